//! A tensor-product grid. Cells and vertices are numbered with x fastest.

use std::{array::from_fn, ops::Range};

use super::axis::Axis;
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
    pub fn new(size: &Vector<D>, cells: [usize; D], core: &Bounds<D>, growth: f64) -> Self {
        let axes: [Axis; D] = from_fn(|axis| Axis::new(size, cells, core, growth, axis));
        let widths = axes.each_ref().map(Axis::widths);
        Self { lines: from_fn(|axis| axes[axis].lines(&widths[axis])), widths }
    }

    /// The shape that `new` would give, in constant time and memory. It saturates.
    pub fn planned_shape(size: &Vector<D>, cells: [usize; D], core: &Bounds<D>, growth: f64) -> [usize; D] {
        from_fn(|axis| Axis::new(size, cells, core, growth, axis).count())
    }

    pub fn domain(&self) -> Bounds<D> {
        Bounds { min: Vector::zeros(), max: self.position(self.vertex_count() - 1) }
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

    /// The vertex at a corner of a cell. Bit `axis` of `corner` is set at the upper end of that axis.
    pub fn corner_vertex(&self, cell: usize, corner: usize) -> usize {
        let index = self.cell_index(cell);
        self.vertex_at(from_fn(|axis| index[axis] + (corner >> axis & 1)))
    }

    /// The cell that has `vertex` at the given corner, unless it would lie outside.
    pub fn cell_with_corner(&self, vertex: usize, corner: usize) -> Option<usize> {
        let vertex = self.vertex_index(vertex);
        let index: [usize; D] = from_fn(|axis| vertex[axis].wrapping_sub(corner >> axis & 1));
        (0..D).all(|axis| index[axis] < self.widths[axis].len()).then(|| self.cell_at(index))
    }

    /// The mean size of the cells around a vertex.
    pub fn size_around(&self, vertex: usize) -> Vector<D> {
        let index = self.vertex_index(vertex);
        Vector::from_fn(|axis, _| {
            let widths = &self.widths[axis];
            0.5 * (widths[index[axis].saturating_sub(1)] + widths[index[axis].min(widths.len() - 1)])
        })
    }

    /// The size of the cell at a position. Within rounding of a grid line, it is always the lower cell's.
    pub fn size_near(&self, position: &Vector<D>) -> Vector<D> {
        self.size(self.cell_near(position))
    }

    /// As `locate`, but within rounding of a grid line it is always the lower cell.
    pub fn cell_near(&self, position: &Vector<D>) -> usize {
        self.locate(&(position - 1e-7 * self.size(self.locate(position))))
    }

    /// Along each axis, whether a vertex lies on the lower (0) or the upper (1) side of the domain.
    pub fn sides_of(&self, vertex: usize) -> [Option<usize>; D] {
        let index = self.vertex_index(vertex);
        from_fn(|axis| [0, self.widths[axis].len()].iter().position(|&end| end == index[axis]))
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
        self.indices_in(bounds, 0).map(|index| self.cell_at(index))
    }

    /// The vertices of the cells that touch a box.
    pub fn vertices_around(&self, bounds: &Bounds<D>) -> impl Iterator<Item = usize> + use<'_, D> {
        self.indices_in(bounds, 1).map(|index| self.vertex_at(index))
    }

    /// Those of the cells that touch a box, and `more` beyond them along each axis.
    fn indices_in(&self, bounds: &Bounds<D>, more: usize) -> impl Iterator<Item = [usize; D]> + use<D> {
        let [low, high] = [bounds.min, bounds.max].map(|corner| self.cell_index(self.locate(&corner)));
        indices(from_fn(|axis| low[axis]..high[axis] + 1 + more))
    }
}

/// Every index within the ranges, with the first axis fastest.
pub fn indices<const D: usize>(ranges: [Range<usize>; D]) -> impl Iterator<Item = [usize; D]> {
    let mut next = ranges.iter().all(|range| !range.is_empty()).then(|| ranges.each_ref().map(|range| range.start));
    std::iter::from_fn(move || {
        let index = next?;
        next = (0..D).find(|&axis| index[axis] + 1 < ranges[axis].end).map(|stepped| {
            from_fn(|axis| if axis < stepped { ranges[axis].start } else { index[axis] + usize::from(axis == stepped) })
        });
        Some(index)
    })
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
