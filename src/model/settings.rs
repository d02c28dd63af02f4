//! How a problem is to be discretized and written.

use crate::geometry::Bounds;

#[derive(Clone, Debug)]
pub struct MeshPlan<const D: usize> {
    /// They fill the refined box if there is one, else the domain.
    pub cells: [usize; D],
    pub refine: Option<Refinement<D>>,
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
    /// The calendar time of t = 0, in UTC.
    pub start: Option<jiff::Timestamp>,
}

impl Transient {
    /// The default.
    pub const TOLERANCE: f64 = 1e-4;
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
