//! Integrates a [`System`] in time, and hands over one output time at a time.

mod balance;
mod drive;
mod engine;
mod fields;
mod krylov;
mod newton;
mod sdirk;
mod statics;
mod vectors;

use crate::{
    control::Control,
    failure::Failure,
    fem::{System, contact::Grips},
    model::{Timeline, Transient},
};
use engine::Engine;

/// The solution at one output time. At a load's jump, it is the state just after the jump.
pub struct State<'a> {
    /// 0 in a steady case.
    pub time: f64,
    /// y, fixed unknowns included.
    pub values: &'a [f64],
    /// ẏ, for the dashpots' tractions; may be `None` if there are none.
    pub rates: Option<&'a [f64]>,
    /// Only if some crack slips.
    pub grips: Option<&'a Grips>,
    pub volumes: Volumes,
}

/// Fluid volumes since just before t = 0. In a steady case they are rates, and nothing is stored.
#[derive(Clone, Copy, Debug, Default)]
pub struct Volumes {
    pub injected: f64,
    /// Through the sides, and into regions that hold their pressure.
    pub boundary_outflow: f64,
    pub stored: f64,
    /// All that moved: each well, each side and the storage at each node, by magnitude.
    pub gross: f64,
}

/// What the integration cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// "steady", "krylov" or "sdirk2".
    pub integrator: &'static str,
    pub factorizations: usize,
    pub solves: usize,
    pub iterations: usize,
    pub steps: usize,
    /// The largest of any solve.
    pub linear_residual: f64,
    pub factorize_seconds: f64,
}

pub trait Observer {
    /// Called once for each output time, in order.
    fn output(&mut self, state: &State<'_>) -> Result<(), Failure>;
}

/// Faults whose first failure is to be found, between the outputs and up to the end.
pub trait Watch {
    fn count(&self) -> usize;

    /// All that a fault's margin reads.
    fn unknowns(&self, fault: usize) -> &[u32];

    /// Continuous in y and ẏ, and positive once the fault fails.
    fn margin(&self, fault: usize, values: &[f64], rates: &[f64], grips: Option<&Grips>) -> f64;
}

/// When each watched fault first fails, if it does. Empty in a steady case.
pub type FailureTimes = Vec<Option<f64>>;

/// Moves `control`'s progress from 0.05 to 0.95.
///
/// The tolerance bounds the error of each output, in the pressure and in the displacement each, as a fraction of that
/// field's largest magnitude in the outputs so far.
pub fn integrate<const D: usize>(
    system: &System<D>,
    timeline: &Timeline,
    force_sdirk2: bool,
    watch: Option<&dyn Watch>,
    observer: &mut dyn Observer,
    control: &Control,
) -> Result<(Effort, FailureTimes), Failure> {
    let mut engine = Engine::new(system, control);
    let (integrator, failures) = match timeline {
        Timeline::Steady => {
            statics::steady(&mut engine, observer)?;
            ("steady", Vec::new())
        }
        Timeline::Transient(transient) => {
            let initial = statics::initial(&mut engine)?;
            let run = Run { transient, initial: initial.as_deref(), fields: fields::Fields::new(system), watch };
            if system.may_grow {
                krylov::refuse_growth(&mut engine, &run)?;
            }
            let must_step = force_sdirk2 || system.contact.is_some();
            match if must_step { None } else { krylov::integrate(&mut engine, &run, observer)? } {
                Some(failures) => ("krylov", failures),
                None => ("sdirk2", sdirk::integrate(&mut engine, &run, observer)?),
            }
        }
    };
    engine.advance_to(1.0);
    Ok((Effort { integrator, ..engine.effort }, failures))
}

/// The most bytes that `integrate` takes beside one solver. `schedules` counts the loads that differ in time.
pub fn memory(unknowns: u64, schedules: u64) -> u64 {
    let vectors = schedules.max(1).saturating_mul(40).min(krylov::most_vectors(unknowns as usize) as u64);
    unknowns.saturating_mul(8 * (vectors + 8))
}

/// What both integrators start from.
struct Run<'a> {
    transient: &'a Transient,
    /// y just before t = 0, unless that is zero.
    initial: Option<&'a [f64]>,
    fields: fields::Fields<'a>,
    watch: Option<&'a dyn Watch>,
}

impl Run<'_> {
    /// The last time that matters: after the last output, only a watch has anything to learn.
    fn end(&self) -> f64 {
        let last = self.transient.outputs.last().filter(|_| self.watch.is_none());
        last.copied().unwrap_or(self.transient.end)
    }
}

/// The failure for a solution that grows by itself.
fn growing_mode(rate: f64) -> Failure {
    Failure::Numerical(format!(
        "the discretized problem has a mode that grows by itself, by a factor e in a time of {:.2e}, so its solution \
         means nothing; the published schemes can have one beside a crack: use the default scheme (leave out \
         method.enforcement), or change the count of cells",
        1.0 / rate
    ))
}
