//! Integrates a [`System`] in time, and hands over one output time at a time.

mod balance;
mod events;
mod forcing;
mod krylov;
mod limits;
mod memory;
mod newton;
mod norms;
mod output;
mod run;
mod sdirk;
mod solver;
mod statics;
#[cfg(test)]
mod tests;
mod vectors;

pub use events::{EventFunctions, EventTimes};
pub use memory::peak;
pub use output::{Effort, Observer, State, Volumes};
use tracing::field::Empty;

use crate::{control::Control, failure::Failure, fem::System, model::Timeline};
use run::Run;
use solver::PencilSolver;

pub struct Integration {
    pub effort: Effort,
    pub event_times: EventTimes,
    /// One for each way in which the tolerance or a law was eased.
    pub warnings: Vec<String>,
}

/// Moves `control`'s progress from 0.05 to 0.95.
///
/// The tolerance bounds the error of each output, in the pressure and in the displacement each, as a fraction of that
/// field's largest magnitude in the outputs so far.
pub fn integrate<const D: usize>(
    system: &System<D>,
    timeline: &Timeline,
    force_sdirk2: bool,
    events: Option<&dyn EventFunctions>,
    observer: &mut Observer<'_>,
    control: &Control,
) -> Result<Integration, Failure> {
    let mut solver = PencilSolver::new(system, control);
    let (integrator, (event_times, mut warnings)) = match timeline {
        Timeline::Steady => {
            if system.is_eased {
                solver.newton_tolerance = newton::EASED_STEADY_TOLERANCE;
            }
            statics::steady(&mut solver, observer)?;
            ("steady", Default::default())
        }
        Timeline::Transient(transient) => {
            if transient.result_tolerance.is_some() {
                solver.newton_tolerance = solver.newton_tolerance.max(newton::EASED_TOLERANCE * transient.tolerance);
            }
            let initial = statics::initial(&mut solver)?;
            let run = Run { transient, initial: initial.as_deref(), norms: norms::FieldNorms::new(system), events };
            if system.may_grow {
                krylov::refuse_growth(&mut solver, &run)?;
            }
            let has_limits = system.bores.iter().any(|bore| bore.control.has_limits());
            let event_times = match force_sdirk2 || system.nonlinear.is_some() || has_limits {
                true => None,
                false => traced("krylov", &mut solver, |solver| krylov::integrate(solver, &run, observer))?,
            };
            match event_times {
                Some(event_times) => ("krylov", (event_times, Vec::new())),
                None => ("sdirk2", traced("sdirk2", &mut solver, |solver| sdirk::integrate(solver, &run, observer))?),
            }
        }
    };
    solver.advance_to(1.0);
    warnings.extend(solver.nonlinear().iter().flat_map(|term| term.warnings()));
    Ok(Integration { effort: Effort { integrator, ..solver.effort }, event_times, warnings })
}

/// Runs one integrator in a span, which records the work that it took.
fn traced<'a, const D: usize, T>(
    method: &str,
    solver: &mut PencilSolver<'a, D>,
    work: impl FnOnce(&mut PencilSolver<'a, D>) -> T,
) -> T {
    let span = tracing::info_span!("integrator", method, factorizations = Empty, solves = Empty, steps = Empty);
    let before = solver.effort;
    let result = span.in_scope(|| work(solver));
    span.record("factorizations", solver.effort.factorizations - before.factorizations);
    span.record("solves", solver.effort.solves - before.solves).record("steps", solver.effort.steps);
    result
}
