//! What an integration hands over.

use crate::{failure::Failure, fem::nonlinear::NonlinearTerm};

/// The solution at one output time. At a load's jump, it is the state just after the jump.
pub struct State<'a> {
    /// 0 in a steady case.
    pub time: f64,
    /// y, fixed unknowns included. With a reservoir, the changes in its cells follow.
    pub values: &'a [f64],
    /// ẏ, for the dashpots' tractions; may be `None` if there are none.
    pub rates: Option<&'a [f64]>,
    /// The integral of y since t = 0. In a steady case it is y, as every volume is then a rate.
    pub integral: &'a [f64],
    /// What each bore with limits has injected. May be empty if there are none.
    pub limited_volumes: &'a [f64],
    /// With its internal variables at this time.
    pub nonlinear: Option<&'a dyn NonlinearTerm>,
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

impl Volumes {
    /// `self + factor · other`
    pub fn plus(self, factor: f64, other: Self) -> Self {
        Self {
            injected: self.injected + factor * other.injected,
            boundary_outflow: self.boundary_outflow + factor * other.boundary_outflow,
            stored: self.stored + factor * other.stored,
            gross: (self.gross + factor * other.gross).max(0.0),
        }
    }
}

/// What the integration cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// "steady", "krylov", "sdirk2" or "static".
    pub integrator: &'static str,
    pub factorizations: usize,
    pub solves: usize,
    pub iterations: usize,
    pub steps: usize,
    /// The largest of any solve.
    pub linear_residual: f64,
    pub factorize_seconds: f64,
}

impl Effort {
    pub fn add(&mut self, other: Self) {
        self.factorizations += other.factorizations;
        self.solves += other.solves;
        self.iterations += other.iterations;
        self.steps += other.steps;
        self.linear_residual = self.linear_residual.max(other.linear_residual);
        self.factorize_seconds += other.factorize_seconds;
    }
}

/// Called once for each output time, in order.
pub type Observer<'a> = dyn FnMut(&State<'_>) -> Result<(), Failure> + 'a;
