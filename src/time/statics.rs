//! States that take no time: the steady one, the initial one, and the undrained response to a jump.

use super::{
    Observer, State, balance,
    drive::Drive,
    engine::Engine,
    fields::{self, Fields},
    newton::{self, Lips, Problem},
    vectors,
};
use crate::{
    failure::Failure,
    fem::{Role, contact::Motion},
};

/// The shift of an undrained solve, over the mesh's fastest rate. More would cost digits beside dashpots.
const UNDRAINED_SHIFT: f64 = 3e3;

/// Lips that are apart or sliding may close or stick part of the way through a jump, so it is then taken in parts.
const PARTS: u8 = 8;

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

    /// The y with `A y + c(y) = f`.
    fn equilibrium<const D: usize>(self, engine: &mut Engine<'_, D>, when: &str) -> Result<Vec<f64>, Failure> {
        let zeros = vec![0.0; self.force.len()];
        let motion = Motion::new(&zeros, 0.0, f64::INFINITY);
        let problem = Problem { motion, rhs: self.force, held: &self.held, guess: None, is_last_resort: true };
        let values = newton::solve(engine, problem)?.ok_or_else(|| newton::stuck(engine, when))?;
        engine.lips.iter_mut().for_each(Lips::accept);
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
    engine.holding(&fixed, |engine| loading.equilibrium(engine, "at t = 0, with the initial pressure,")).map(Some)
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
    let parts = if engine.grips().is_some_and(|grips| grips.yield_anywhere()) { PARTS } else { 1 };
    for _ in 0..parts {
        let mut loading = Loading::none(engine.unknowns());
        for &(size, drive) in jumps {
            loading.add(size / f64::from(parts), &drive.force, &drive.prescribed);
        }
        leap(engine, fields, loading, shift, course)?
            .ok_or_else(|| newton::stuck(engine, &format!("at t = {time:.6e}")))?;
        engine.lips.iter_mut().for_each(Lips::accept);
    }
    Ok(())
}

/// A very short implicit step gives all but a small share of the undrained response. Each further round takes back
/// what flowed in that step, as the method of multipliers does. Gives nothing if Newton does not converge.
fn leap<const D: usize>(
    engine: &mut Engine<'_, D>,
    fields: &Fields<'_>,
    Loading { mut force, held }: Loading,
    shift: f64,
    course: &mut Course,
) -> Result<Option<()>, Failure> {
    let length = force.len();
    let mut earlier = engine.grips().cloned();
    if let Some(lips) = &engine.lips {
        lips.contact.spread(&lips.contact.forces(&lips.accepted), 1.0, &mut force);
    }
    let (mut change, mut flowed) = (vec![0.0; length], Vec::new());
    for round in 0..5 {
        if let Some((lips, earlier)) = engine.lips.as_mut().zip(earlier.as_ref()) {
            lips.anchor(&[(-1.0 / shift, earlier)]);
        }
        let motion = Motion { base_rates: Some(&course.rates), ..Motion::new(&course.values, shift, 1.0 / shift) };
        let problem =
            Problem { motion, rhs: force.clone(), held: &held, guess: Some((1.0, &change)), is_last_resort: true };
        let Some(next) = newton::solve(engine, problem)? else { return Ok(None) };
        flowed = vectors::combine(length, &[(1.0, &change), (-1.0, &next)]);
        (change, earlier) = (next, engine.lips.as_ref().map(|lips| lips.latest.clone()));
        // In a mode of rate λ the change is xᵏ/(λ + σ) with x = λ/(λ + σ), so either sum gives the rate. The first is
        // the one that the lips' own rates match; the second also leaves out what jumps.
        let gained = if earlier.is_some() { (shift, &change[..]) } else { (f64::from(round) * shift, &flowed[..]) };
        vectors::add(&mut course.rates, &[gained]);
        let sizes = fields.sizes(&change);
        if round > 1 && fields::relative(fields.sizes(&flowed), fields.yardstick(sizes, sizes)) < 1e-6 {
            break;
        }
        vectors::add(&mut force, &[(-1.0, &engine.apply(0.0, shift, &change))]);
    }
    vectors::add(&mut course.values, &[(1.0, &change)]);
    // Next to nothing, but with it the fluid balances to rounding.
    vectors::add(&mut course.integral, &[(-1.0 / shift, &flowed)]);
    Ok(Some(()))
}
