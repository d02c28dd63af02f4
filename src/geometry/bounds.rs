//! Axis-aligned boxes.

use super::Vector;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<const D: usize> {
    pub min: Vector<D>,
    pub max: Vector<D>,
}

impl<const D: usize> Bounds<D> {
    /// Its sides count as inside.
    pub fn contains(&self, position: &Vector<D>) -> bool {
        (0..D).all(|axis| self.min[axis] <= position[axis] && position[axis] <= self.max[axis])
    }

    pub fn size(&self) -> Vector<D> {
        self.max - self.min
    }
}
