//! Adaptive SDIRK2 (Alexander 1977), which serves every case.

mod course;
mod event_locator;
mod growing_modes;
mod look_ahead;
mod peak_tracker;
mod step;
mod step_control;
mod stepper;
mod tip_watch;

use std::ops::ControlFlow;

pub use course::Course;
pub use step::{GAMMA, TrialStep};
pub use tip_watch::{Pause, TipWatch};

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
    let mut course = Course::new(solver, run);
    Ok(go_on(solver, run, &mut course, None, observer)?.continue_value().unwrap_or_default())
}

/// From where the `course` stands to the end, unless the `tips` pause it.
pub fn go_on<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    run: &Run<'_>,
    course: &mut Course,
    tips: Option<TipWatch<'_>>,
    observer: &mut Observer<'_>,
) -> Result<ControlFlow<Pause, Findings>, Failure> {
    let (outputs, end) = (&run.transient.outputs, run.end());
    let forcings = Forcing::of_loads(solver.system, end);
    let limits = solver.system.bores.iter().flat_map(|bore| bore.control.limits()).flat_map(|limit| &limit.times);
    let mut knots: Vec<f64> = forcing::knot_times(forcings.iter().map(|forcing| &forcing.signal))
        .into_iter()
        .chain(limits.copied().filter(|&time| time <= end))
        .collect();
    knots.sort_by(f64::total_cmp);
    let mut stops: Vec<f64> = [0.0, end].iter().chain(&knots).chain(outputs).copied().collect();
    stops.retain(|&stop| stop > course.passed[0]);
    stops.sort_by(f64::total_cmp);
    stops.dedup();

    let mut stepper = Stepper::new(solver, run, course, &forcings, tips);
    // A look ahead would hold the cracks at their present length.
    let chosen = if run.grows { Vec::new() } else { look_ahead::chosen_knots(&forcings, &knots) };
    stepper.check_tips();
    for &stop in &stops {
        let output = outputs.get(outputs.partition_point(|&output| output < stop)).copied();
        let is_knot = stop == 0.0 || knots.binary_search_by(|knot| knot.total_cmp(&stop)).is_ok();
        let next = knots.get(knots.partition_point(|&knot| knot <= stop)).copied().unwrap_or(end);
        let mut reached = stepper.advance(stop, output);
        if is_knot && stop > stepper.course.passed[1] && matches!(reached, Ok(None)) {
            stepper.course.passed[1] = stop;
            reached = stepper.pass_knot(output == Some(stop), next).map(|()| stepper.check_tips());
        }
        match reached {
            Ok(None) => {}
            Ok(Some(pause)) => return Ok(ControlFlow::Break(pause)),
            // All else is known by now, and worth more than the rest of the peaks.
            Err(Failure::Numerical(reason))
                if output.is_none() && !run.grows && !stepper.course.has_pending_events() =>
            {
                let mut findings = stepper.course.findings(&run.norms);
                findings.warnings.push(format!(
                    "the peaks cover the run only up to where it stopped, after its last output: {reason}"
                ));
                return Ok(ControlFlow::Continue(findings));
            }
            Err(failure) => return Err(failure),
        }
        if output == Some(stop) {
            stepper.course.note_output(&run.norms);
            observer(&stepper.course.state(stepper.solver))?;
        }
        if chosen.contains(&stop) {
            stepper.look_ahead(next)?;
        }
        stepper.course.passed[0] = stop;
    }
    Ok(ControlFlow::Continue(stepper.course.findings(&run.norms)))
}
