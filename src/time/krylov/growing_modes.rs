//! Looks for growing modes as fast as a cell drains. Both integrators would damp those, and hide them.

use super::{basis::Arnoldi, model::ReducedModel, modes::LagWindow};
use crate::{
    failure::Failure,
    model::Schedule,
    time::{
        forcing::{Forcing, Signal},
        run::Run,
        solver::PencilSolver,
    },
};

/// A growing mode's Ritz value lies apart from all others, so it is among the first to converge.
const SOLVES: usize = 20;
/// They find rates within about this factor of the shift.
const REACH: f64 = 15.0;
/// The shifts, over the rate at which a cell drains.
const SHIFTS: [f64; 2] = [2.0, 0.01];

/// Fails if a load that stirs every mode beside the cracks finds one that grows within the run.
pub fn refuse_growth<const D: usize>(solver: &mut PencilSolver<'_, D>, run: &Run<'_>) -> Result<(), Failure> {
    let (norms, end) = (&run.norms, run.transient.end);
    let beside = solver.system.pencil.patches.iter().flat_map(|patch| &patch.unknowns).map(|&row| row as usize);
    let rows: Vec<usize> = beside.filter(|&row| norms.of_row(row).is_some() && norms.storage[row] != 0.0).collect();
    let mut rates: Vec<f64> = rows.iter().map(|&row| (norms.stiffness[row] / norms.storage[row]).abs()).collect();
    rates.sort_by(f64::total_cmp);
    // The low quartile, since a stiff law raises the rates at the crack's own nodes.
    let (Some(&rate), Some((signal, _))) = (rates.get(rates.len() / 4), Signal::new(&Schedule::constant(1.0), end))
    else {
        return Ok(());
    };
    let scatter = |row: usize| (row as f64).powi(2).sin() * norms.storage[row].abs().sqrt();
    let forcing =
        Forcing { signal, force: rows.iter().map(|&row| (row as u32, scatter(row))).collect(), prescribed: Vec::new() };
    let mut arnoldi = Arnoldi::new(solver, norms);
    // A mode that takes longer than the run to grow does no harm, nor does a shift for it help.
    for shift in SHIFTS.map(|factor| factor * rate).into_iter().filter(|shift| REACH * shift * end > 1.0) {
        let window = LagWindow { near: 0.0, far: f64::INFINITY, shift, lags: [end; 2] };
        let mut model = ReducedModel::new(&mut arnoldi, &forcing, window, &[])?;
        for _ in 0..SOLVES {
            model.basis.extend(&mut arnoldi, shift, 1.0)?;
            model.project(&[])?;
        }
        arnoldi.solver.release();
    }
    Ok(())
}
