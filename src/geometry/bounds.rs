//! Axis-aligned boxes.

use super::{Vector, padded};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<const D: usize> {
    pub min: Vector<D>,
    pub max: Vector<D>,
}

impl<const D: usize> FromIterator<Vector<D>> for Bounds<D> {
    fn from_iter<I: IntoIterator<Item = Vector<D>>>(points: I) -> Self {
        let empty = Self { min: Vector::repeat(f64::INFINITY), max: Vector::repeat(f64::NEG_INFINITY) };
        points
            .into_iter()
            .fold(empty, |bounds, point| Self { min: bounds.min.inf(&point), max: bounds.max.sup(&point) })
    }
}

impl<const D: usize> Bounds<D> {
    /// The box that reaches `reach` to each side of `centre`.
    pub fn around(centre: &Vector<D>, reach: &Vector<D>) -> Self {
        Self { min: centre - reach, max: centre + reach }
    }

    /// The smallest box that holds the points.
    pub fn of(points: &[Vector<D>]) -> Self {
        points.iter().copied().collect()
    }

    /// With three axes.
    pub fn in_space(&self) -> Bounds<3> {
        Bounds { min: padded(&self.min).into(), max: padded(&self.max).into() }
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { min: self.min.add_scalar(-margin), max: self.max.add_scalar(margin) }
    }

    /// The nearest point of the box.
    pub fn clamp(&self, position: &Vector<D>) -> Vector<D> {
        position.sup(&self.min).inf(&self.max)
    }

    /// Moves a point onto each side that it is within `tolerance` of.
    pub fn snap(&self, position: &Vector<D>, tolerance: f64) -> Vector<D> {
        Vector::from_fn(|axis, _| {
            let mut sides = [self.min[axis], self.max[axis]].into_iter();
            sides.find(|side| (side - position[axis]).abs() <= tolerance).unwrap_or(position[axis])
        })
    }

    /// Its lower (0) or upper (1) side along an axis.
    pub fn side(mut self, axis: usize, end: usize) -> Self {
        let level = [self.min[axis], self.max[axis]][end];
        (self.min[axis], self.max[axis]) = (level, level);
        self
    }

    /// Whether two boxes share a point.
    pub fn touches(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    /// The widest gap between two boxes along any axis. Negative if they overlap.
    pub fn gap_to(&self, other: &Self) -> f64 {
        (other.min - self.max).sup(&(self.min - other.max)).max()
    }

    /// The part of another box in this one. It is flat where they do not overlap.
    pub fn part_of(&self, other: &Self) -> Self {
        Self { min: self.clamp(&other.min), max: self.clamp(&other.max) }
    }

    pub fn centre(&self) -> Vector<D> {
        self.min.lerp(&self.max, 0.5)
    }

    /// Whether all the points lie exactly on one and the same side.
    pub fn has_on_a_side(&self, points: &[Vector<D>]) -> bool {
        let on = |axis: usize, level: f64| points.iter().all(|point| point[axis] == level);
        (0..D).any(|axis| on(axis, self.min[axis]) || on(axis, self.max[axis]))
    }

    /// Its sides count as inside.
    pub fn contains(&self, position: &Vector<D>) -> bool {
        (0..D).all(|axis| self.min[axis] <= position[axis] && position[axis] <= self.max[axis])
    }

    pub fn size(&self) -> Vector<D> {
        self.max - self.min
    }
}
