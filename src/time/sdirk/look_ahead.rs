//! Finds out how soon after a knot the results peak. The steps there are sized for the next output, and would pass over a brief peak.

use super::{peak_tracker::PeakTracker, step::TrialStep};
use crate::{
    failure::Failure,
    time::{forcing::Forcing, norms, run::Run, solver::PencilSolver, vectors},
};

/// Each look costs a few factorizations, so only this many knots get one.
const MOST_KNOTS: usize = 40;
/// From one trial to the next shorter one: two sizes of step.
const RATIO: f64 = 9.0;
/// The trials end once the fields change by under this share of what they did in the longest.
const FADED: f64 = 0.05;
/// Backward Euler gives a mean over the past, in which a peak may be this many times too low, too early or too late.
const BLUR: f64 = 3.0;

/// The start, and those of the `knots` at which a load has changed the most.
pub fn chosen_knots(forcings: &[Forcing], knots: &[f64]) -> Vec<f64> {
    let mut changes = Vec::from_iter(knots.iter().map(|&time| (0.0, time)).chain([(f64::INFINITY, 0.0)]));
    for own in forcings.iter().map(|forcing| &forcing.signal.knots) {
        let before = [0.0].into_iter().chain(own.iter().map(|knot| knot.level));
        changes.extend(own.iter().zip(before).map(|(knot, before)| ((knot.level - before).abs(), knot.time)));
    }
    changes.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut chosen = Vec::new();
    for (_, time) in changes {
        if chosen.len() < MOST_KNOTS && !chosen.contains(&time) {
            chosen.push(time);
        }
    }
    chosen
}

/// The ages between which results may reach their peaks and fall back, if any do. `trial` is the longest, from the knot.
pub fn peak_ages<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    run: &Run<'_>,
    tracker: &PeakTracker,
    mut trial: TrialStep<'_>,
) -> Result<Option<[f64; 2]>, Failure> {
    let shortest = (0.3 / run.norms.fastest_rate).max(1e-8 * trial.full);
    let least_share = 0.5 * run.transient.peak_slack() * run.transient.tolerance;
    // For each result: its largest height at the knot and in the trials so far, and the age at which it peaks.
    let mut results = Vec::from_iter(tracker.heights().map(|height| (height, None)));
    let mut first_change = None;
    while trial.full > shortest {
        let (age, state) = (trial.shift().recip(), trial.backward_euler(solver));
        trial.full /= RATIO;
        let state = &match state {
            // What fails here is left to the steps themselves.
            Ok(None) | Err(Failure::Numerical(_)) => continue,
            Ok(Some(state)) => state,
            Err(failure) => return Err(failure),
        };
        let levels =
            run.read((trial.time + age).next_down(), state, solver.nonlinear()).into_iter().flat_map(|it| it.levels);
        let pressure = run.norms.sizes(&state.values)[1];
        for (index, ((highest, peak_age), level)) in results.iter_mut().zip(levels).enumerate() {
            let rise = level.height - *highest;
            if first_change.is_some() && tracker.may_peak(index, *highest, BLUR * rise, least_share, pressure) {
                *peak_age = Some(age);
            }
            *highest = highest.max(level.height);
        }
        let change =
            run.norms.sizes(&vectors::combine(trial.start.len(), &[(1.0, &state.values), (-1.0, trial.start)]));
        if norms::relative(change, *first_change.get_or_insert(change)) < FADED {
            break;
        }
    }
    let ages = results.iter().filter_map(|result| result.1).map(|age| [age / BLUR, age * BLUR]);
    Ok(ages.reduce(|all, own| [all[0].min(own[0]), all[1].max(own[1])]))
}
