//! The conditions on the sides.

use std::array::from_fn;

use super::Schedule;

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

/// Rock that has no sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unbounded {
    FullSpace,
    /// Below a free and drained surface.
    HalfSpace,
}

impl Unbounded {
    /// Whether the rock goes on beyond the lower (0) or the upper (1) side along an axis.
    pub fn is_far<const D: usize>(self, axis: usize, end: usize) -> bool {
        self == Self::FullSpace || (axis, end) != (D - 1, 1)
    }

    /// The far ones are fixed, and all are drained.
    pub fn sides<const D: usize>(self) -> [[Side<D>; 2]; D] {
        let zero = || Some(Schedule::constant(0.0));
        let side = |is_far: bool| Side {
            displacement: from_fn(|_| zero().filter(|_| is_far)),
            pressure: zero(),
            ..Side::default()
        };
        from_fn(|axis| from_fn(|end| side(self.is_far::<D>(axis, end))))
    }
}

/// The case's name for the lower (0) or upper (1) side along an axis.
pub fn side_name(axis: usize, end: usize) -> &'static str {
    [["xmin", "xmax"], ["ymin", "ymax"], ["zmin", "zmax"]][axis][end]
}
