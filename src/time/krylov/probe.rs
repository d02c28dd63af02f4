//! Looks for growing modes as fast as a cell drains. Both integrators would damp those, and hide them.

use super::{basis::Gauge, chain::Chain, modes::Window};
use crate::{
    failure::Failure,
    model::Schedule,
    time::{
        Run,
        drive::{Drive, Signal},
        engine::Engine,
    },
};

/// A growing mode's Ritz value lies apart from all others, so it is among the first to converge.
const SOLVES: usize = 20;
/// They find rates within about this factor of the shift.
const REACH: f64 = 15.0;
/// The shifts, over the rate at which a cell drains.
const SHIFTS: [f64; 2] = [2.0, 0.01];

/// Fails if a load that stirs every mode beside the cracks finds one that grows within the run.
pub fn refuse_growth<const D: usize>(engine: &mut Engine<'_, D>, run: &Run<'_>) -> Result<(), Failure> {
    let (fields, end) = (&run.fields, run.transient.end);
    let beside = engine.system.pencil.patches.iter().flat_map(|patch| &patch.unknowns).map(|&row| row as usize);
    let rows: Vec<usize> = beside.filter(|&row| fields.of_row(row).is_some() && fields.storage[row] != 0.0).collect();
    let mut rates: Vec<f64> = rows.iter().map(|&row| (fields.stiffness[row] / fields.storage[row]).abs()).collect();
    rates.sort_by(f64::total_cmp);
    // The low quartile, since a stiff law raises the rates at the crack's own nodes.
    let (Some(&rate), Some((signal, _))) = (rates.get(rates.len() / 4), Signal::new(&Schedule::constant(1.0), end))
    else {
        return Ok(());
    };
    let scatter = |row: usize| (row as f64).powi(2).sin() * fields.storage[row].abs().sqrt();
    let drive =
        Drive { signal, force: rows.iter().map(|&row| (row as u32, scatter(row))).collect(), prescribed: Vec::new() };
    let mut gauge = Gauge::new(engine.system, fields);
    // A mode that takes longer than the run to grow does no harm, nor does a shift for it help.
    for shift in SHIFTS.map(|factor| factor * rate).into_iter().filter(|shift| REACH * shift * end > 1.0) {
        let window = Window { near: 0.0, far: f64::INFINITY, shift, lags: [end; 2] };
        let mut chain = Chain::new(engine, &mut gauge, &drive, window, &[])?;
        for _ in 0..SOLVES {
            chain.extend(engine, &mut gauge, &[])?;
        }
        engine.release();
    }
    Ok(())
}
