//! What the time integrators and Newton's method see of a nonlinear term `c(y)`.

use std::any::Any;

use nalgebra::DVector;

use crate::{failure::Failure, linear::Patch};

/// The term `c(y)` of a system, with its internal variables. It acts on a fixed list of patches.
///
/// It holds an accepted state, which time steps start from, and the latest one, which [`Self::residual`] leaves.
/// Several terms act as one whose patches are all of theirs.
pub trait NonlinearTerm: Any + Send + Sync {
    /// The linearization about `change`. `is_first` says that no earlier iterate of this solve precedes it.
    fn linearize(&mut self, stage: ImplicitStage<'_>, change: &[f64], is_first: bool) -> Fallible<Linearization>;

    /// How far `c` at `change` is from the forces that would balance the rest of the equations there.
    fn residual(&mut self, stage: ImplicitStage<'_>, change: &[f64], balance: &PatchForces) -> Fallible<ResidualNorm>;

    /// `c` in the accepted state.
    fn accepted_forces(&self) -> PatchForces;

    /// `target += factor · forces`
    fn scatter(&self, forces: &PatchForces, factor: f64, target: &mut [f64]);

    /// Adds `factor` times the fluid volume that the latest state stores in each row.
    fn add_stored_fluid(&self, factor: f64, target: &mut [f64]);

    /// Lets the flows of the latest state act for this long, towards the next accepted one.
    fn count_flows(&mut self, _duration: f64) {}

    /// Adds `factor` times the fluid volume that those flows have taken out of each row, up to the accepted state.
    fn add_passed_fluid(&self, _factor: f64, _target: &mut [f64]) {}

    /// Starts a Runge–Kutta stage. The internal variables advance from the accepted state by `weights` times their
    /// rates in the step's earlier stages, of which the latest state is the last.
    fn start_stage(&mut self, weights: &[f64]);

    /// Gives the change in pore pressure at each of the scheme's Gauss points for the next solves, where that is no unknown.
    fn give_pressures(&mut self, _at_gauss_point: &dyn Fn(usize) -> f64) {}

    /// Makes the latest state, which was regularized, the start of the next solve.
    fn continue_from_latest(&mut self);

    /// Moves the weakening that a lagged solve holds towards that of the latest state. Gives the share of a law's whole fall by
    /// which they differed.
    fn advance_weakening(&mut self) -> f64 {
        0.0
    }

    /// Notes that the latest state is the stable one which any such advances led to. The next solve assumes its weakening.
    fn settle_weakening(&mut self) {}

    /// Eases the term's law by a further degree for the rest of the run. Gives whether it could.
    fn ease_law(&mut self) -> bool;

    /// Forgets the solves since the accepted state.
    fn rewind(&mut self);

    /// The same, and the latest state too, so that the accepted one can be read.
    fn restore(&mut self);

    /// Accepts the latest state as that at `time`, which is infinite in a steady state.
    fn accept(&mut self, time: f64);

    /// The warning for a step to the latest state, at `time`, that is over the tolerance.
    fn explain_waiver(&self, time: f64, waiver: ToleranceWaiver) -> Option<String>;

    fn activity(&self) -> Activity;

    /// The largest change in rate, from the step's first stage to the latest, of an internal displacement that leaves
    /// no trace in y. The step's error estimate needs it.
    fn internal_rate_change(&self) -> f64;

    /// The step's error in the internal displacements that remember their path. Its first stage `reached` this share of it.
    fn path_error(&self, reached: f64) -> f64;

    /// That of the laws' states in a step of this `length`. Its error is `factor` times the change in rate since its first stage.
    fn state_change(&self, _length: f64, _factor: f64) -> StateChange {
        StateChange::default()
    }

    /// Where the latest state is furthest from its law.
    fn place(&self) -> String;

    /// One for each way in which an accepted state has eased the law, with the place and the remedy.
    fn warnings(&self) -> Vec<String>;

    /// The place, the likely cause and the remedy, after Newton's method has failed for good.
    fn explain_failure(&self) -> String;

    fn boxed_clone(&self) -> Box<dyn NonlinearTerm>;
}

type Fallible<T> = Result<T, Failure>;

/// A vector on the unknowns of each of a term's patches.
pub type PatchForces = Vec<DVector<f64>>;

/// How an implicit solve's unknown gives the solution: `y = base + change` and `ẏ = base_rates + shift · change`.
#[derive(Clone, Copy)]
pub struct ImplicitStage<'a> {
    pub base: &'a [f64],
    pub base_rates: Option<&'a [f64]>,
    pub shift: f64,
    /// Since the accepted state; 0 in a state that takes no time.
    pub elapsed: f64,
    /// The parameter of a continuation: the term is exact at 0, and nearer to linear towards 1.
    pub regularization: f64,
    /// Whether the laws that weaken hold their strength. See [`NonlinearTerm::advance_weakening`].
    pub is_lagged: bool,
    /// Further strength, for those laws.
    pub reserve: f64,
}

impl<'a> ImplicitStage<'a> {
    pub fn new(base: &'a [f64], shift: f64, elapsed: f64) -> Self {
        Self { base, base_rates: None, shift, elapsed, regularization: 0.0, is_lagged: false, reserve: 0.0 }
    }
}

/// `c ≈ intercept + tangent · change`, patch by patch.
pub struct Linearization {
    pub tangent: Vec<Patch>,
    pub intercept: PatchForces,
}

#[derive(Clone, Copy)]
pub struct ResidualNorm {
    pub absolute: f64,
    /// Over the size of the forces at play.
    pub relative: f64,
}

/// What step-size control must know of the latest state.
#[derive(Clone, Copy, Default)]
pub struct Activity {
    /// Whether some point is past the limit of its linear range.
    pub is_active: bool,
    /// Whether some point has returned to that range since the accepted state, and keeps what happened beyond it.
    pub unloads: bool,
    /// Whether the term can store fluid in rows that otherwise store little.
    pub stores_fluid: bool,
    /// Whether some point stands open, and so may store it now.
    pub is_open: bool,
    /// Whether its residual is one of flows too.
    pub conducts: bool,
    /// Whether some law weakens with nothing to slow it, and so may have no equilibrium nearby.
    pub weakens: bool,
    /// How far such a law is from the state that its solve assumed, over what one step may change.
    pub lead: f64,
    /// By how much its shear is over its own strength.
    pub overstress: f64,
    /// Whether one has yet to run away.
    pub may_run_away: bool,
    /// Whether it has passed through an instability since the accepted state.
    pub runs_away: bool,
    /// The largest rate at which slip renews a law's state; 0 if no law depends on the rate.
    pub renewal_rate: f64,
}

/// What a step does to the states of the laws.
#[derive(Clone, Copy, Default)]
pub struct StateChange {
    /// The relative error, which does not fade.
    pub error: f64,
    /// The largest change, over what one step may make.
    pub stride: f64,
}

/// Why a step is accepted although its error estimate is over the tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ToleranceWaiver {
    /// It is at the floor that steps have while the term stores fluid.
    StepFloor,
    /// The solution jumps, however short the step.
    Discontinuity,
}
