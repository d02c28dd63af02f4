//! Linear cases in a few solves: a small basis for each load, and the solution in it in closed form at any time.
//!
//! The bases are those of the shift-and-invert Krylov method (Moret and Novati 2004; van den Eshof and Hochbruck 2006).

mod adaptivity;
mod basis;
mod cost;
mod event_search;
mod growing_modes;
mod model;
mod modes;
mod peak_search;
mod projection;
mod superposition;
mod windows;

use super::{
    Findings,
    forcing::{self, Forcing, Signal},
    output::{Observer, State},
    run::Run,
    solver::PencilSolver,
    vectors,
};
use crate::{failure::Failure, model::Transient};
use adaptivity::Adaptivity;
use basis::{USUAL_BASIS, most_vectors};
pub use growing_modes::refuse_growth;
use superposition::Superposition;

/// Whether so many bases fit in memory.
pub fn holds(bases: usize, unknowns: usize) -> bool {
    bases * USUAL_BASIS <= most_vectors(unknowns)
}

/// What [`integrate`] will find, as far as that is known before there is a mesh.
pub struct Forecast {
    pub vectors: f64,
    /// See [`cost::over_stepping`].
    pub over_stepping: f64,
}

/// None if the bases would not fit.
pub fn forecast(
    signals: &[Signal],
    knots: &[f64],
    transient: &Transient,
    has_events: bool,
    unknowns: usize,
) -> Option<Forecast> {
    let windows = windows::count(windows::lags(signals, &transient.outputs, transient.tolerance));
    let parts = Vec::from_iter(signals.iter().cycle().take(windows * signals.len()));
    let samples = if has_events { event_search::times(knots, transient.end, f64::INFINITY).len() } else { 0 };
    // A basis grows with the digits that are asked of it.
    let digits = (transient.tolerance.ln() / Transient::TOLERANCE.ln()).max(1.0);
    holds(parts.len(), unknowns).then(|| Forecast {
        vectors: (digits * (parts.len() * USUAL_BASIS) as f64).min(most_vectors(unknowns) as f64),
        over_stepping: cost::over_stepping(&parts, knots.len(), samples, transient, unknowns),
    })
}

/// Gives nothing, with no output handed over, if the bases do not converge or stepping is the cheaper way.
pub fn integrate<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    run: &Run<'_>,
    observer: &mut Observer<'_>,
) -> Result<Option<Findings>, Failure> {
    let outputs = &run.transient.outputs;
    let forcings = Forcing::of_change(solver.system, run.end());
    let knots = forcing::knot_times(forcings.iter().map(|forcing| &forcing.signal));
    let (windows, times) = windows::plan(&forcings, &knots, run);
    let mut parts: Vec<_> =
        windows.iter().flat_map(|window| forcings.iter().map(move |forcing| (forcing, *window))).collect();
    // Events and peaks are sought at every lag.
    parts.retain(|(forcing, window)| {
        run.is_watched() || times.iter().any(|&time| windows::changes(&forcing.signal, time, window))
    });
    let signals = Vec::from_iter(parts.iter().map(|(forcing, _)| &forcing.signal));
    let samples = run.events.map_or(0, |_| event_search::times(&knots, run.end(), run.norms.fastest_rate).len());
    if !holds(parts.len(), solver.unknowns())
        || cost::over_stepping(&signals, knots.len(), samples, run.transient, solver.unknowns()) > 1.0
    {
        return Ok(None);
    }

    let mut solution = Superposition { run, models: Vec::new(), jumps: Vec::new() };
    solution.add_jumps(solver, &forcings, outputs)?;
    let mut adaptivity = Adaptivity::new(solver, &mut solution, times, parts.len());
    let findings = if adaptivity.converge(&parts)? { adaptivity.findings(&forcings, &knots)? } else { None };
    drop(adaptivity);
    solver.release();
    if findings.is_some() {
        output(solver, &solution, observer)?;
    }
    Ok(findings)
}

fn output<const D: usize>(
    solver: &PencilSolver<'_, D>,
    solution: &Superposition<'_>,
    observer: &mut Observer<'_>,
) -> Result<(), Failure> {
    let outputs = &solution.run.transient.outputs;
    for (index, &time) in outputs.iter().enumerate() {
        solver.control.check()?;
        let ([values, integral], volumes) = solution.evaluate(solver.system, time);
        let rates = solver.system.has_dashpots.then(|| vectors::combine(values.len(), &solution.terms(time).rates));
        observer(&State {
            time,
            values: &values,
            rates: rates.as_deref(),
            integral: &integral,
            limited_volumes: &[],
            nonlinear: None,
            volumes,
        })?;
        solver.advance_to(0.7 + 0.3 * (index + 1) as f64 / outputs.len() as f64);
    }
    Ok(())
}
