//! Adaptive SDIRK2 (Alexander 1977), which serves every case.

mod event_locator;
mod growth;
mod look_ahead;
mod peak_tracker;
mod step;
mod step_control;
mod stepper;

use super::{
    Findings,
    forcing::{self, Forcing},
    output::Observer,
    run::Run,
    solver::PencilSolver,
};
use crate::failure::Failure;
use stepper::Stepper;

pub fn integrate<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    run: &Run<'_>,
    observer: &mut Observer<'_>,
) -> Result<Findings, Failure> {
    let (outputs, end) = (&run.transient.outputs, run.end());
    let forcings = Forcing::of_loads(solver.system, end);
    let limits = solver.system.bores.iter().flat_map(|bore| bore.control.limits()).flat_map(|limit| &limit.times);
    let mut knots: Vec<f64> = forcing::knot_times(forcings.iter().map(|forcing| &forcing.signal))
        .into_iter()
        .chain(limits.copied().filter(|&time| time <= end))
        .collect();
    knots.sort_by(f64::total_cmp);
    let mut stops: Vec<f64> = [0.0, end].iter().chain(&knots).chain(outputs).copied().collect();
    stops.sort_by(f64::total_cmp);
    stops.dedup();

    // With this as a size of step, even outputs take full steps only.
    let interval = outputs.last_chunk().map_or(end, |[before, last]| last - before);
    let mut stepper = Stepper::new(solver, run, &forcings, interval);
    let chosen = look_ahead::chosen_knots(&forcings, &knots);
    for &stop in &stops {
        let output = outputs.get(outputs.partition_point(|&output| output < stop)).copied();
        let is_knot = stop == 0.0 || knots.binary_search_by(|knot| knot.total_cmp(&stop)).is_ok();
        let next = knots.get(knots.partition_point(|&knot| knot <= stop)).copied().unwrap_or(end);
        let mut reached = stepper.advance(stop, output);
        if is_knot {
            reached = reached.and_then(|()| stepper.pass_knot(output == Some(stop), next));
        }
        match reached {
            // All else is known by now, and worth more than the rest of the peaks.
            Err(Failure::Numerical(reason)) if output.is_none() && !stepper.has_pending_events() => {
                let mut findings = stepper.finish();
                findings.warnings.push(format!(
                    "the peaks cover the run only up to where it stopped, after its last output: {reason}"
                ));
                return Ok(findings);
            }
            reached => reached?,
        }
        if output == Some(stop) {
            stepper.output(observer)?;
        }
        if chosen.contains(&stop) {
            stepper.look_ahead(next)?;
        }
    }
    Ok(stepper.finish())
}
