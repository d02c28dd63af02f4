//! States that take no time: the steady one, the initial one, and the undrained response to a jump.

use super::{
    Observer, State, balance,
    drive::Drive,
    engine::Engine,
    fields::{self, Fields},
    vectors,
};
use crate::{failure::Failure, fem::Role};

/// The shift of an undrained solve, over the mesh's fastest rate. More would cost digits beside dashpots.
const UNDRAINED_SHIFT: f64 = 3e3;

pub fn steady<const D: usize>(engine: &mut Engine<'_, D>, observer: &mut dyn Observer) -> Result<(), Failure> {
    let system = engine.system;
    let mut force = vec![0.0; engine.unknowns()];
    let mut held = Vec::new();
    for load in &system.loads {
        let level = load.schedule.last();
        vectors::add_sparse(&mut force, level, &load.force);
        held.extend(load.prescribed.iter().map(|&(row, value)| (row, level * value)));
    }
    let values = engine.solve_held(0.0, force, &held)?;
    engine.release();
    observer.output(&State { time: 0.0, values: &values, rates: None, volumes: balance::steady(system, &values) })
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
    let held: Vec<_> = rows.filter(|&row| is_pressure(row)).map(|row| (row as u32, system.initial_pressure)).collect();
    engine.holding(&fixed, |engine| engine.solve_held(0.0, vec![0.0; fixed.len()], &held)).map(Some)
}

/// What a jump in the loads changes at once.
pub struct Jump {
    pub values: Vec<f64>,
    pub rates: Vec<f64>,
    /// In the integral of y: next to nothing, but with it the fluid balances to rounding.
    pub integral: Vec<f64>,
}

/// Whether a jump in this drive moves anything at once. Fluid that flows into storage does not.
pub fn acts_at_once(drive: &Drive, fields: &Fields<'_>) -> bool {
    let is_stored = |row: usize| fields.of_row(row) == Some(1) && fields.storage[row] > 0.0;
    !drive.prescribed.is_empty() || !drive.force.iter().all(|&(row, _)| is_stored(row as usize))
}

/// The response to jumps of the given sizes in the given drives.
///
/// A very short implicit step gives all but a small share of it. Each further solve takes back what flowed in that step.
pub fn undrained<const D: usize>(
    engine: &mut Engine<'_, D>,
    fields: &Fields<'_>,
    jumps: &[(f64, &Drive)],
    end: f64,
) -> Result<Jump, Failure> {
    let shift = UNDRAINED_SHIFT * fields.fastest_rate.max(1.0 / end);
    let length = engine.unknowns();
    let mut force = vec![0.0; length];
    let mut held = Vec::new();
    for &(size, drive) in jumps {
        vectors::add_sparse(&mut force, size, &drive.force);
        held.extend(drive.prescribed.iter().map(|&(row, value)| (row, size * value)));
    }
    let values = engine.solve_held(shift, force, &held)?;
    let sizes = fields.sizes(&values);
    let mut jump = Jump { values, rates: vec![0.0; length], integral: Vec::new() };
    for round in 1..=4 {
        let mut flowed = engine.solve(shift, &engine.apply(0.0, shift, &jump.values))?;
        vectors::add(&mut jump.values, &[(-1.0, &flowed)]);
        // In a mode of rate λ, `flowed` is σ xᵏ⁻¹/(λ + σ)² with x = λ/(λ + σ), so this sums to the whole rate.
        vectors::add(&mut jump.rates, &[(f64::from(round) * shift, &flowed)]);
        let settled = fields::relative(fields.sizes(&flowed), fields.yardstick(sizes, sizes)) < 1e-6;
        vectors::scale(&mut flowed, -1.0 / shift);
        jump.integral = flowed;
        if settled && round > 1 {
            break;
        }
    }
    Ok(jump)
}
