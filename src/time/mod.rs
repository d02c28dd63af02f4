//! Integrates a [`System`] in time, and hands over one output time at a time.

mod balance;
mod earlier_solutions;
mod events;
mod forcing;
mod given_pressure;
mod history;
mod krylov;
mod leg;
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
mod weakening;

pub use events::{EventFunctions, EventTimes};
pub use history::{History, Level, Monitor, Readout};
pub use leg::{Leg, LongerStep, StepStart, steady_state, stored_fluid};
pub use memory::peak;
pub use output::{Effort, Observer, State, Volumes};
pub use sdirk::{Course, Pause, TipWatch};
use tracing::field::Empty;

use crate::{
    control::Control,
    failure::Failure,
    fem::{System, nonlinear::NonlinearTerm},
    model::Timeline,
};
use run::Run;
use solver::PencilSolver;

pub struct Integration {
    pub effort: Effort,
    pub findings: Findings,
}

/// What an integrator finds beside the outputs.
#[derive(Default)]
pub struct Findings {
    pub event_times: EventTimes,
    /// Empty without a monitor. In a steady case it has the state at rest, and the steady one.
    pub history: History,
    /// One for each way in which the tolerance or a law was eased.
    pub warnings: Vec<String>,
    /// The system's term, as the run has left it.
    pub nonlinear: Option<Box<dyn NonlinearTerm>>,
}

/// Moves `control`'s progress from 0.05 to 0.95.
///
/// The tolerance bounds the error of each output, in the pressure and in the displacement each, as a fraction of that
/// field's largest magnitude in the outputs so far.
pub fn integrate<const D: usize>(
    system: &System<D>,
    timeline: &Timeline,
    force_sdirk2: bool,
    (events, monitor): (Option<&dyn EventFunctions>, Option<&dyn Monitor>),
    observer: &mut Observer<'_>,
    control: &Control,
) -> Result<Integration, Failure> {
    let mut solver = PencilSolver::new(system, control);
    let (integrator, findings) = match timeline {
        Timeline::Steady => {
            if system.is_eased {
                solver.newton_tolerance = newton::EASED_STEADY_TOLERANCE;
            }
            let values = statics::steady(&mut solver)?;
            let history = statics::observe_steady(&solver, values, monitor, observer)?;
            ("steady", Findings { history, ..Findings::default() })
        }
        Timeline::Transient(transient) => {
            solver.newton_tolerance = newton::tolerance(transient, solver.activity(), system.is_eased);
            let initial = statics::initial(&mut solver)?;
            let run = Run {
                transient,
                initial: initial.as_deref(),
                norms: norms::FieldNorms::new(system),
                events,
                monitor,
                grows: false,
            };
            if system.may_grow {
                krylov::refuse_growth(&mut solver, &run)?;
            }
            let has_limits = system.bores.iter().any(|bore| bore.control.has_limits());
            let findings = if let Some(load) = &system.reservoir {
                Some((
                    "static",
                    traced("static", &mut solver, |it| given_pressure::integrate(it, load, &run, observer))?,
                ))
            } else if force_sdirk2 || system.nonlinear.is_some() || has_limits {
                None
            } else {
                traced("krylov", &mut solver, |solver| {
                    solver.roughly(transient.result_tolerance, |it| krylov::integrate(it, &run, observer))
                })?
                .map(|it| ("krylov", it))
            };
            match findings {
                Some(findings) => findings,
                None => ("sdirk2", traced("sdirk2", &mut solver, |solver| sdirk::integrate(solver, &run, observer))?),
            }
        }
    };
    Ok(conclude(&solver, integrator, findings))
}

fn conclude<const D: usize>(
    solver: &PencilSolver<'_, D>,
    integrator: &'static str,
    mut findings: Findings,
) -> Integration {
    solver.advance_to(1.0);
    findings.history.sort();
    findings.warnings.extend(solver.nonlinear().iter().flat_map(|term| term.warnings()));
    findings.nonlinear = solver.nonlinear().map(NonlinearTerm::boxed_clone);
    Integration { effort: Effort { integrator, ..solver.effort }, findings }
}

/// Runs one integrator in a span, which records the work that it took.
fn traced<'a, const D: usize, T>(
    method: &str,
    solver: &mut PencilSolver<'a, D>,
    work: impl FnOnce(&mut PencilSolver<'a, D>) -> T,
) -> T {
    let span = tracing::info_span!(
        "integrator",
        method,
        factorizations = Empty,
        solves = Empty,
        iterations = Empty,
        steps = Empty
    );
    let before = solver.effort;
    let result = span.in_scope(|| work(solver));
    span.record("factorizations", solver.effort.factorizations - before.factorizations);
    span.record("iterations", solver.effort.iterations - before.iterations);
    span.record("solves", solver.effort.solves - before.solves).record("steps", solver.effort.steps);
    result
}
