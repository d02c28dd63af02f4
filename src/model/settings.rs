//! How a problem is to be discretized and written.

use super::Schedule;
use crate::geometry::Bounds;

#[derive(Clone, Debug)]
pub enum MeshPlan<const D: usize> {
    Given(GridPlan<D>),
    Chosen(MeshChoice<D>),
}

#[derive(Clone, Debug)]
pub struct GridPlan<const D: usize> {
    pub cells: [usize; D],
    /// The box that the cells fill evenly, which may be the domain, and the growth of those outside it.
    pub refine: Refinement<D>,
}

/// What a mesh that the program chooses must achieve.
#[derive(Clone, Debug)]
pub struct MeshChoice<const D: usize> {
    pub tolerance: f64,
    /// Whose results must meet it.
    pub goals: Vec<Goal>,
    pub max_unknowns: usize,
    pub start: Option<GridPlan<D>>,
}

impl<const D: usize> MeshChoice<D> {
    /// The defaults.
    pub const TOLERANCE: f64 = 1e-2;
    pub const MAX_UNKNOWNS: usize = if D == 2 { 2_000_000 } else { 4_000_000 };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Probes,
    Wells,
    Cracks,
}

#[derive(Clone, Debug)]
pub struct Refinement<const D: usize> {
    /// Inside the domain.
    pub bounds: Bounds<D>,
    /// At least 1.
    pub growth: f64,
}

impl<const D: usize> Refinement<D> {
    /// The default.
    pub const GROWTH: f64 = 1.2;
}

#[derive(Clone, Debug)]
pub enum Timeline {
    /// Every load at its last value.
    Steady,
    Transient(Transient),
}

#[derive(Clone, Debug)]
pub struct Transient {
    pub end: f64,
    /// Not empty, strictly increasing, within `0..=end`. One that is a schedule's time but for rounding equals it.
    pub outputs: Vec<f64>,
    pub tolerance: f64,
    /// That of the results on a chosen mesh.
    pub result_tolerance: Option<f64>,
    /// The calendar time of t = 0, in UTC.
    pub start: Option<jiff::Timestamp>,
}

impl Transient {
    /// The default.
    pub const TOLERANCE: f64 = 1e-4;
    /// The least of [`Self::peak_slack`].
    pub const PEAK_SLACK: f64 = 3.0;
    /// See [`Self::event_step`].
    const EVENT_SHARE: f64 = 0.25;

    /// On a chosen mesh, the longest step that may hold an event at this `age`: a share of what the `tolerance` allows the time
    /// of a failure. Slip holds the Coulomb stress at 0, so nothing tells where in a step a fault fails. In 3D steps are so dear
    /// that it goes by all that is allowed: five times as much, and for an age of at least a hundredth of the run.
    pub fn event_step<const D: usize>(&self, tolerance: f64, age: f64) -> f64 {
        Self::EVENT_SHARE * tolerance * if D == 2 { age } else { 5.0 * age.max(0.01 * self.end) }
    }

    /// By this many tolerances, time steps may miss a peak between the outputs. That is 0.3% by default, on a chosen mesh too.
    pub fn peak_slack(&self) -> f64 {
        if self.result_tolerance.is_some() {
            Self::PEAK_SLACK
        } else {
            (3e-3 / self.tolerance).clamp(Self::PEAK_SLACK, 30.0)
        }
    }

    /// The shortest time to an output from the start, or from a jump in one of these. None if the only output is at 0.
    pub fn shortest_lag<'a>(&self, schedules: impl Iterator<Item = &'a Schedule>) -> Option<f64> {
        let lag = |start: f64| Some(self.outputs.get(self.outputs.partition_point(|&time| time <= start))? - start);
        schedules.flat_map(Schedule::jumps).chain([0.0]).filter_map(lag).reduce(f64::min)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Method {
    /// A published scheme, or none for the default one.
    pub enforcement: Option<Enforcement>,
    pub hessian_terms: bool,
    pub force_sdirk2: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enforcement {
    Weak,
    Strong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldFormat {
    Vtu,
    Csv,
    Eclipse,
}
