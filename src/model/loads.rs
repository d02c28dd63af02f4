//! What drives a problem: its sides and its wells.

use super::Schedule;
use crate::geometry::{Bounds, Vector};

/// The conditions on one side of the domain. With none, it is free and sealed.
#[derive(Clone, Debug)]
pub struct Side<const D: usize> {
    pub displacement: [Option<Schedule>; D],
    /// Total traction, only on components with no displacement.
    pub traction: [Option<Schedule>; D],
    pub pressure: Option<Schedule>,
    /// Outward; only where there is no pressure.
    pub flux: Option<Schedule>,
}

impl<const D: usize> Default for Side<D> {
    fn default() -> Self {
        Self { displacement: [const { None }; D], traction: [const { None }; D], pressure: None, flux: None }
    }
}

impl<const D: usize> Side<D> {
    /// What it holds in each field.
    pub fn held_values(&self) -> impl Iterator<Item = Option<&Schedule>> {
        self.displacement.iter().chain([&self.pressure]).map(Option::as_ref)
    }
}

/// The case's name for the lower (0) or upper (1) side along an axis.
pub fn side_name(axis: usize, end: usize) -> &'static str {
    [["xmin", "xmax"], ["ymin", "ymax"], ["zmin", "zmax"]][axis][end]
}

#[derive(Clone, Debug)]
pub struct Well<const D: usize> {
    pub name: String,
    /// Positive injects.
    pub rate: Schedule,
    pub shape: WellShape<D>,
}

#[derive(Clone, Debug)]
pub enum WellShape<const D: usize> {
    /// A Wendland density in the distance from a polyline. One point is a well with a `position`.
    Path { points: Vec<Vector<D>>, radius: f64 },
    /// A uniform density.
    Box(Bounds<D>),
}
