//! Integrates a [`System`] in time, and hands over one output time at a time.

use crate::{control::Control, failure::Failure, fem::System, model::Timeline};

/// The solution at one output time. At a load's jump, it is the state just after the jump.
pub struct State<'a> {
    /// 0 in a steady case.
    pub time: f64,
    /// y, fixed unknowns included.
    pub values: &'a [f64],
    /// ẏ, for the dashpots' tractions; may be `None` if there are none.
    pub rates: Option<&'a [f64]>,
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

/// Moves `control`'s progress from 0.05 to 0.95.
pub fn integrate<const D: usize>(
    _system: &System<D>,
    _timeline: &Timeline,
    _force_sdirk2: bool,
    _observer: &mut dyn Observer,
    _control: &Control,
) -> Result<Effort, Failure> {
    todo!()
}
