//! A tensor-product grid, numbered with x fastest: a given mesh, or the roots of a chosen one.

use std::array::from_fn;

use super::{axis::GradedAxis, links};
use crate::{
    geometry::{Bounds, Vector},
    multi_index::{indices, ravel, unravel},
};

#[derive(Clone, Debug)]
pub struct TensorGrid<const D: usize> {
    lines: [Vec<f64>; D],
    widths: [Vec<f64>; D],
    /// The coordinates of the nudged centres along each axis.
    pub(super) link_ends: [Vec<f64>; D],
}

impl<const D: usize> TensorGrid<D> {
    /// `cells` fill `core` evenly; outside it they grow by at most `growth` each, out to `0` and `size`.
    pub fn new(size: &Vector<D>, cells: [usize; D], core: &Bounds<D>, growth: f64) -> Self {
        let axes = GradedAxis::all(size, cells, core, growth);
        let widths = axes.each_ref().map(GradedAxis::widths);
        let lines: [_; D] = from_fn(|axis| axes[axis].lines(&widths[axis]));
        Self { link_ends: from_fn(|axis| links::ends(axis, &lines[axis], &widths[axis])), lines, widths }
    }

    /// From the coordinates of the vertices along each axis.
    pub fn of_lines(lines: [Vec<f64>; D]) -> Self {
        let widths: [Vec<f64>; D] = from_fn(|axis| lines[axis].array_windows().map(|[low, high]| high - low).collect());
        Self { link_ends: from_fn(|axis| links::ends(axis, &lines[axis], &widths[axis])), lines, widths }
    }

    /// The shape that `new` would give, in constant time and memory. It saturates.
    pub fn planned_shape(size: &Vector<D>, cells: [usize; D], core: &Bounds<D>, growth: f64) -> [usize; D] {
        GradedAxis::all(size, cells, core, growth).map(|axis| axis.count())
    }

    pub fn domain(&self) -> Bounds<D> {
        Bounds { min: self.position(0), max: self.position(self.vertex_count() - 1) }
    }

    /// The coordinates of the vertices along each axis.
    pub fn lines(&self) -> &[Vec<f64>; D] {
        &self.lines
    }

    /// Evenly spaced cells have exactly equal widths, so that they can share their matrices.
    pub fn widths(&self) -> &[Vec<f64>; D] {
        &self.widths
    }

    /// The count of cells along each axis.
    pub fn shape(&self) -> [usize; D] {
        lengths(&self.widths)
    }

    pub fn cell_count(&self) -> usize {
        self.widths.iter().map(Vec::len).product()
    }

    pub fn vertex_count(&self) -> usize {
        self.lines.iter().map(Vec::len).product()
    }

    pub(super) fn cell_index(&self, cell: usize) -> [usize; D] {
        unravel(cell, lengths(&self.widths))
    }

    fn vertex_index(&self, vertex: usize) -> [usize; D] {
        unravel(vertex, lengths(&self.lines))
    }

    pub(super) fn cell_at(&self, index: [usize; D]) -> usize {
        ravel(index, lengths(&self.widths))
    }

    fn vertex_at(&self, index: [usize; D]) -> usize {
        ravel(index, lengths(&self.lines))
    }

    pub fn position(&self, vertex: usize) -> Vector<D> {
        pick(&self.lines, self.vertex_index(vertex))
    }

    /// A cell's lowest corner.
    pub fn low_corner(&self, cell: usize) -> Vector<D> {
        pick(&self.lines, self.cell_index(cell))
    }

    pub fn size(&self, cell: usize) -> Vector<D> {
        pick(&self.widths, self.cell_index(cell))
    }

    /// The vertex at a corner of a cell. Bit `axis` of `corner` is set at the upper end of that axis.
    pub fn corner_vertex(&self, cell: usize, corner: usize) -> usize {
        let index = self.cell_index(cell);
        self.vertex_at(from_fn(|axis| index[axis] + (corner >> axis & 1)))
    }

    /// The vertices at the corners of each cell in turn.
    pub fn corner_vertices(&self) -> Vec<u32> {
        let offsets: Vec<usize> = (0..1 << D).map(|corner| self.corner_vertex(0, corner)).collect();
        let (mut corners, row) = (Vec::with_capacity(self.cell_count() << D), self.widths[0].len());
        for start in (0..self.cell_count()).step_by(row).map(|cell| self.corner_vertex(cell, 0)) {
            for lowest in start..start + row {
                corners.extend(offsets.iter().map(|offset| (lowest + offset) as u32));
            }
        }
        corners
    }

    /// The cells that share a face with this one, each after the face's axis.
    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..2 * D).filter_map(move |side| {
            let (axis, mut index) = (side / 2, self.cell_index(cell));
            let next = index[axis].checked_add_signed([-1, 1][side % 2]);
            index[axis] = next.filter(|&next| next < self.widths[axis].len())?;
            Some((axis, self.cell_at(index)))
        })
    }

    /// The lower and the upper cell of every face inside the domain, in ascending order.
    pub fn inner_faces(&self) -> impl Iterator<Item = [usize; 2]> {
        let counts = lengths(&self.widths);
        let strides: [usize; D] = from_fn(|axis| counts[..axis].iter().product());
        indices(counts.map(|count| 0..count)).enumerate().flat_map(move |(cell, index)| {
            (0..D).filter(move |&axis| index[axis] + 1 < counts[axis]).map(move |axis| [cell, cell + strides[axis]])
        })
    }

    /// The cell that has `vertex` at the given corner, unless it would lie outside.
    pub fn cell_around(&self, vertex: usize, corner: usize) -> Option<usize> {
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

fn lengths<const D: usize>(lists: &[Vec<f64>; D]) -> [usize; D] {
    from_fn(|axis| lists[axis].len())
}

/// One entry of each axis's list.
pub(super) fn pick<const D: usize>(lists: &[Vec<f64>; D], index: [usize; D]) -> Vector<D> {
    Vector::from_fn(|axis, _| lists[axis][index[axis]])
}
