//! A tensor-product grid. Cells and vertices are numbered with x fastest.

use std::array::from_fn;

use crate::geometry::{Bounds, Vector};

#[derive(Clone, Debug)]
pub struct Grid<const D: usize> {
    /// The coordinates of the vertices along each axis.
    pub lines: [Vec<f64>; D],
    /// Evenly spaced cells have exactly equal widths, so that they can share their matrices.
    pub widths: [Vec<f64>; D],
}

impl<const D: usize> Grid<D> {
    /// `cells` fill `core` evenly; outside it they grow by at most `growth` each, out to `0` and `size`.
    pub fn new(_size: &Vector<D>, _cells: [usize; D], _core: &Bounds<D>, _growth: f64) -> Self {
        todo!()
    }

    /// The shape that `new` would give, in constant time and memory. It saturates.
    pub fn planned_shape(_size: &Vector<D>, _cells: [usize; D], _core: &Bounds<D>, _growth: f64) -> [usize; D] {
        todo!()
    }

    /// The count of cells along each axis.
    pub fn shape(&self) -> [usize; D] {
        from_fn(|axis| self.widths[axis].len())
    }

    pub fn cell_count(&self) -> usize {
        self.widths.iter().map(Vec::len).product()
    }

    pub fn vertex_count(&self) -> usize {
        self.lines.iter().map(Vec::len).product()
    }

    pub fn cell_index(&self, cell: usize) -> [usize; D] {
        unravel(cell, &self.widths)
    }

    pub fn vertex_index(&self, vertex: usize) -> [usize; D] {
        unravel(vertex, &self.lines)
    }

    pub fn cell_at(&self, index: [usize; D]) -> usize {
        ravel(index, &self.widths)
    }

    pub fn vertex_at(&self, index: [usize; D]) -> usize {
        ravel(index, &self.lines)
    }

    pub fn position(&self, vertex: usize) -> Vector<D> {
        let index = self.vertex_index(vertex);
        Vector::from_fn(|axis, _| self.lines[axis][index[axis]])
    }

    /// A cell's lowest corner.
    pub fn low_corner(&self, cell: usize) -> Vector<D> {
        let index = self.cell_index(cell);
        Vector::from_fn(|axis, _| self.lines[axis][index[axis]])
    }

    pub fn size(&self, cell: usize) -> Vector<D> {
        let index = self.cell_index(cell);
        Vector::from_fn(|axis, _| self.widths[axis][index[axis]])
    }

    pub fn centre(&self, cell: usize) -> Vector<D> {
        self.low_corner(cell) + 0.5 * self.size(cell)
    }

    /// The cell that holds `position`, or the nearest one.
    pub fn locate(&self, position: &Vector<D>) -> usize {
        self.cell_at(from_fn(|axis| {
            let inner = &self.lines[axis][1..self.widths[axis].len()];
            inner.partition_point(|&line| line <= position[axis])
        }))
    }

    /// The cells that touch a box, in ascending order.
    pub fn cells_in(&self, bounds: &Bounds<D>) -> impl Iterator<Item = usize> + use<'_, D> {
        let [low, high] = [bounds.min, bounds.max].map(|corner| self.cell_index(self.locate(&corner)));
        let counts: [usize; D] = from_fn(|axis| high[axis] + 1 - low[axis]);
        (0..counts.iter().product()).map(move |mut rest: usize| {
            self.cell_at(from_fn(|axis| {
                let step = rest % counts[axis];
                rest /= counts[axis];
                low[axis] + step
            }))
        })
    }
}

fn unravel<const D: usize>(mut number: usize, axes: &[Vec<f64>; D]) -> [usize; D] {
    from_fn(|axis| {
        let index = number % axes[axis].len();
        number /= axes[axis].len();
        index
    })
}

fn ravel<const D: usize>(index: [usize; D], axes: &[Vec<f64>; D]) -> usize {
    (0..D).rev().fold(0, |number, axis| number * axes[axis].len() + index[axis])
}
