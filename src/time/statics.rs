//! States that take no time: the steady one, the initial one, and the undrained response to a jump.

use super::{
    Observer, State, balance,
    drive::Drive,
    engine::Engine,
    fields::{self, Fields},
    newton::{self, Problem},
    vectors,
};
use crate::{
    failure::Failure,
    fem::{Role, contact::Motion},
};

/// The shift of an undrained solve, over the mesh's fastest rate. More would cost digits beside dashpots.
const UNDRAINED_SHIFT: f64 = 3e3;

/// Forces and prescribed values that act together.
struct Loading {
    force: Vec<f64>,
    held: Vec<(u32, f64)>,
}

impl Loading {
    fn none(length: usize) -> Self {
        Self { force: vec![0.0; length], held: Vec::new() }
    }

    fn add(&mut self, factor: f64, force: &[(u32, f64)], prescribed: &[(u32, f64)]) {
        vectors::add_sparse(&mut self.force, factor, force);
        self.held.extend(prescribed.iter().map(|&(row, value)| (row, factor * value)));
    }

    fn scaled(&self, factor: f64) -> Self {
        let held = self.held.iter().map(|&(row, value)| (row, factor * value)).collect();
        Self { force: vectors::combine(self.force.len(), &[(factor, &self.force)]), held }
    }

    /// The y with `A y + c(y) = f`.
    fn equilibrium<const D: usize>(&self, engine: &mut Engine<'_, D>, when: &str) -> Result<Vec<f64>, Failure> {
        let zeros = vec![0.0; self.force.len()];
        let motion = Motion { base: &zeros, base_rates: None, shift: 0.0, elapsed: f64::INFINITY };
        let mut values = zeros.clone();
        newton::in_parts(engine, when, |engine, _, share| {
            let Self { force: rhs, held } = self.scaled(share);
            let found = newton::solve(engine, Problem { motion, rhs, held: &held, guess: Some((1.0, &values)) })?;
            Ok(found.map(|found| values = found).is_some())
        })?;
        engine.release();
        Ok(values)
    }
}

pub fn steady<const D: usize>(engine: &mut Engine<'_, D>, observer: &mut dyn Observer) -> Result<(), Failure> {
    let system = engine.system;
    let mut loading = Loading::none(engine.unknowns());
    for load in &system.loads {
        loading.add(load.schedule.last(), &load.force, &load.prescribed);
    }
    let values = loading.equilibrium(engine, "in the steady state")?;
    let volumes = balance::steady(system, &values);
    observer.output(&State { time: 0.0, values: &values, rates: None, grips: engine.grips(), volumes })
}

/// y just before t = 0, unless that is zero.
pub fn initial<const D: usize>(engine: &mut Engine<'_, D>) -> Result<Option<Vec<f64>>, Failure> {
    let system = engine.system;
    if system.initial_pressure == 0.0 {
        return Ok(None);
    }
    let rows = 0..engine.unknowns();
    let is_pressure = |row: usize| system.roles[row] == Role::Pressure;
    let fixed: Vec<bool> = rows.clone().map(|row| system.fixed[row] || is_pressure(row)).collect();
    let held = rows.filter(|&row| is_pressure(row)).map(|row| (row as u32, system.initial_pressure)).collect();
    let loading = Loading { held, ..Loading::none(fixed.len()) };
    engine.holding(&fixed, |engine| loading.equilibrium(engine, "at t = 0, with the initial pressure")).map(Some)
}

/// y, ẏ, and the integral of y over time.
pub struct Course {
    pub values: Vec<f64>,
    pub rates: Vec<f64>,
    pub integral: Vec<f64>,
}

impl Course {
    pub fn at_rest(values: Vec<f64>) -> Self {
        Self { rates: vec![0.0; values.len()], integral: vec![0.0; values.len()], values }
    }
}

/// Whether a jump in this drive moves anything at once. Fluid that flows into storage does not.
pub fn acts_at_once(drive: &Drive, fields: &Fields<'_>) -> bool {
    let is_stored = |row: usize| fields.of_row(row) == Some(1) && fields.storage[row] > 0.0;
    !drive.prescribed.is_empty() || !drive.force.iter().all(|&(row, _)| is_stored(row as usize))
}

/// Adds to `course` the response to jumps of the given sizes in the given drives, at `time` in a run up to `end`.
pub fn undrained<const D: usize>(
    engine: &mut Engine<'_, D>,
    fields: &Fields<'_>,
    jumps: &[(f64, &Drive)],
    course: &mut Course,
    [time, end]: [f64; 2],
) -> Result<(), Failure> {
    let shift = UNDRAINED_SHIFT * fields.fastest_rate.max(1.0 / end);
    let mut loading = Loading::none(engine.unknowns());
    for &(size, drive) in jumps {
        loading.add(size, &drive.force, &drive.prescribed);
    }
    newton::in_parts(engine, &format!("at t = {time:.6e}"), |engine, from, to| {
        leap(engine, fields, loading.scaled(to - from), shift, course)
    })
}

/// A very short implicit step gives all but a small share of the undrained response. Each further round takes back
/// what flowed in that step, as the method of multipliers does.
fn leap<const D: usize>(
    engine: &mut Engine<'_, D>,
    fields: &Fields<'_>,
    Loading { mut force, held }: Loading,
    shift: f64,
    course: &mut Course,
) -> Result<bool, Failure> {
    let length = force.len();
    if let Some(lips) = &engine.lips {
        lips.contact.spread(&lips.contact.forces(&lips.accepted), 1.0, &mut force);
    }
    let (mut change, mut flowed) = (vec![0.0; length], Vec::new());
    let (mut multiplier_rates, mut rates) = (course.rates.clone(), course.rates.clone());
    for round in 0..5 {
        let motion = Motion { base: &course.values, base_rates: Some(&multiplier_rates), shift, elapsed: 1.0 / shift };
        let problem = Problem { motion, rhs: force.clone(), held: &held, guess: Some((1.0, &change)) };
        let Some(next) = newton::solve(engine, problem)? else { return Ok(false) };
        flowed = vectors::combine(length, &[(1.0, &change), (-1.0, &next)]);
        change = next;
        // In a mode of rate λ, `flowed` is σ xᵏ⁻¹/(λ + σ)² with x = λ/(λ + σ), so this sums to the whole rate.
        vectors::add(&mut rates, &[(f64::from(round) * shift, &flowed)]);
        let sizes = fields.sizes(&change);
        if round > 1 && fields::relative(fields.sizes(&flowed), fields.yardstick(sizes, sizes)) < 1e-6 {
            break;
        }
        vectors::add(&mut force, &[(-1.0, &engine.apply(0.0, shift, &change))]);
        vectors::add(&mut multiplier_rates, &[(shift, &change)]);
    }
    vectors::add(&mut course.values, &[(1.0, &change)]);
    // Next to nothing, but with it the fluid balances to rounding.
    vectors::add(&mut course.integral, &[(-1.0 / shift, &flowed)]);
    course.rates = rates;
    Ok(true)
}
