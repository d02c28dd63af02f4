//! The memory that [`super::integrate`] will take, from the model alone.

use super::{
    earlier_solutions,
    forcing::{self, Signal},
    krylov, solver,
};
use crate::{
    linear::Footprint,
    model::{Model, Timeline},
};

/// The vectors of a solve with its loads and norms, and those of a time step with its stages and its estimate.
const SOLVE_VECTORS: f64 = 10.0;
const STEP_VECTORS: f64 = 24.0;
/// Where the two integrators' costs are within this factor, either may be picked.
const CLOSE: f64 = 1.5;

/// In bytes.
pub struct Peak {
    pub of_mesh: f64,
    /// The bases in time, or the responses of bores, beyond those of one load.
    pub of_loads: f64,
}

/// `must_step` is whether no basis can serve. The `solver` includes its tangent.
pub fn peak<const D: usize>(model: &Model<D>, unknowns: f64, solver: &Footprint, must_step: bool) -> Peak {
    let vector = 8.0 * unknowns;
    let limited = model.wells.iter().filter(|well| well.control.has_limits()).count() as f64;
    let with = |solvers: f64, vectors: f64| Peak {
        of_mesh: solver.peak + (solvers - 1.0) * solver.kept + vectors * vector,
        of_loads: solvers * limited * vector,
    };
    let Timeline::Transient(transient) = &model.time else { return with(1.0, SOLVE_VECTORS) };
    if model.reservoir.is_some() {
        return with(
            1.0,
            SOLVE_VECTORS + if must_step { STEP_VECTORS } else { 2.0 * earlier_solutions::MOST_KEPT as f64 },
        );
    }
    // The true size may be a little less, and let one more be kept.
    let stepped = with(solver::cached::<D>(0.92 * solver.nominal), STEP_VECTORS);
    if must_step {
        return stepped;
    }
    let has_events = model.cracks.iter().any(|crack| crack.law.friction.is_some());
    let mut signals = Vec::<Signal>::new();
    for (signal, _) in model.schedules().filter_map(|schedule| Signal::new(schedule, transient.end)) {
        if !signals.iter().any(|known| known.matches(&signal)) {
            signals.push(signal);
        }
        if !krylov::holds(signals.len(), unknowns as usize) {
            return stepped;
        }
    }
    let knots = forcing::knot_times(&signals);
    let Some(bases) = krylov::forecast(&signals, &knots, transient, has_events, unknowns as usize) else {
        return stepped;
    };
    let of_one = bases.vectors / signals.len().max(1) as f64;
    let by_bases = Peak { of_loads: (bases.vectors - of_one) * vector, ..with(1.0, SOLVE_VECTORS + of_one) };
    let total = |peak: &Peak| peak.of_mesh + peak.of_loads;
    let may_step = bases.over_stepping > 1.0 / CLOSE && total(&stepped) > total(&by_bases);
    if bases.over_stepping > CLOSE || may_step { stepped } else { by_bases }
}
