//! The grid of a run's results. Only this file knows that it is a tensor product of lines.

use std::{array::from_fn, ops::Range};

use serde::{Deserialize, Serialize};

use crate::{
    multi_index::{indices, ravel, unravel},
    report::FieldMesh,
};

/// The cells before any crack splits or moves them, in the user's coordinates. In 2D the third coordinate is 0.
///
/// Cells and vertices are numbered with x fastest. Bit `axis` of a corner's number is set on the cell's upper side.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ResultGrid {
    lines: Vec<Vec<f64>>,
}

impl ResultGrid {
    pub fn of(mesh: &FieldMesh) -> Self {
        Self { lines: mesh.lines.clone() }
    }

    /// Whether a grid that was read from a file can answer the queries.
    pub fn is_valid(&self) -> bool {
        matches!(self.dimension(), 2 | 3) && self.lines.iter().all(|line| line.len() > 1 && line.is_sorted())
    }

    pub fn dimension(&self) -> usize {
        self.lines.len()
    }

    /// The domain's lowest and highest coordinate.
    pub fn span(&self, axis: usize) -> [f64; 2] {
        [0, self.cells_along(axis)].map(|line| self.coordinate(axis, line))
    }

    /// The most cells that a line along this axis crosses.
    pub fn cells_along(&self, axis: usize) -> usize {
        self.lines.get(axis).map_or(1, |line| line.len() - 1)
    }

    /// Every coordinate at which a cell ends, in rising order.
    pub fn cell_ends(&self, axis: usize) -> impl DoubleEndedIterator<Item = f64> {
        self.lines[axis].iter().copied()
    }

    pub fn cells(&self) -> Range<usize> {
        0..self.stride(3)
    }

    pub fn vertex_count(&self) -> usize {
        self.lines.iter().map(Vec::len).product()
    }

    pub fn vertices(&self) -> impl Iterator<Item = [f64; 3]> {
        let ranges: [_; 3] = from_fn(|axis| 0..self.lines.get(axis).map_or(1, Vec::len));
        indices(ranges).map(|index| from_fn(|axis| self.coordinate(axis, index[axis])))
    }

    /// The vertex at each corner of each cell.
    pub fn corner_vertices(&self) -> impl Iterator<Item = u32> {
        let (row, layer) = (self.lines[0].len(), self.lines[0].len() * self.lines[1].len());
        let vertex = move |[i, j, k]: [usize; 3]| (i + row * j + layer * k) as u32;
        indices(self.shape().map(|count| 0..count)).flat_map(move |cell| {
            (0..1 << self.dimension()).map(move |corner| vertex(from_fn(|axis| cell[axis] + (corner >> axis & 1))))
        })
    }

    pub fn corner(&self, cell: usize, corner: usize) -> [f64; 3] {
        let index = self.index(cell);
        from_fn(|axis| self.coordinate(axis, index[axis] + (corner >> axis & 1)))
    }

    /// The cell that holds a position, or else the nearest one.
    pub fn locate(&self, position: &[f64]) -> usize {
        let index = |line: &[f64], coordinate: f64| line[1..line.len() - 1].partition_point(|&end| end <= coordinate);
        self.lines.iter().enumerate().map(|(axis, line)| index(line, position[axis]) * self.stride(axis)).sum()
    }

    /// The cells at most `reach` cells away along each axis, from the lowest to the highest.
    pub fn cells_around(&self, cell: usize, reach: usize) -> impl Iterator<Item = usize> {
        let index = self.index(cell);
        let near = |axis: usize| index[axis].saturating_sub(reach)..self.cells_along(axis).min(index[axis] + reach + 1);
        indices(from_fn(near)).map(|index| ravel(index, self.shape()))
    }

    /// The lower and the upper cell of each face across this axis.
    pub fn neighbours(&self, axis: usize) -> impl Iterator<Item = [usize; 2]> {
        let (stride, count) = (self.stride(axis), self.cells_along(axis));
        self.cells().filter(move |cell| cell / stride % count + 1 < count).map(move |cell| [cell, cell + stride])
    }

    /// Segments that together draw the cells' edges in a plane with these axes.
    pub fn edges_in_plane(&self, [right, up]: [usize; 2]) -> impl Iterator<Item = [[f64; 2]; 2]> {
        let vertical = self.cell_ends(right).map(move |x| self.span(up).map(|y| [x, y]));
        vertical.chain(self.cell_ends(up).map(move |y| self.span(right).map(|x| [x, y])))
    }

    /// The usual width along x: on a graded mesh, that of the cells in the refined box.
    pub fn usual_cell_size(&self) -> f64 {
        let widths: Vec<f64> = self.lines[0].array_windows().map(|[low, high]| high - low).collect();
        let even = widths.chunk_by(|a, b| (a - b).abs() < 1e-6 * a).max_by_key(|run| run.len()).unwrap_or(&widths);
        even.iter().sum::<f64>() / even.len() as f64
    }

    fn coordinate(&self, axis: usize, line: usize) -> f64 {
        self.lines.get(axis).map_or(0.0, |lines| lines[line])
    }

    fn stride(&self, axis: usize) -> usize {
        (0..axis).map(|faster| self.cells_along(faster)).product()
    }

    fn index(&self, cell: usize) -> [usize; 3] {
        debug_assert!(self.cells().contains(&cell));
        unravel(cell, self.shape())
    }

    fn shape(&self) -> [usize; 3] {
        from_fn(|axis| self.cells_along(axis))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 3 × 2 × 2 uneven cells.
    fn solid() -> ResultGrid {
        ResultGrid { lines: vec![vec![0.0, 1.0, 2.0, 5.0], vec![-1.0, 0.0, 3.0], vec![10.0, 11.0, 13.0]] }
    }

    #[test]
    fn corners_vertices_and_locate_agree() {
        for grid in [solid(), ResultGrid { lines: solid().lines[..2].to_vec() }] {
            let (vertices, corners): (Vec<_>, Vec<_>) = (grid.vertices().collect(), grid.corner_vertices().collect());
            let per_cell = 1 << grid.dimension();
            assert_eq!((vertices.len(), corners.len()), (grid.vertex_count(), per_cell * grid.cells().len()));
            for (place, &vertex) in corners.iter().enumerate() {
                assert_eq!(vertices[vertex as usize], grid.corner(place / per_cell, place % per_cell));
            }
            assert!(grid.cells().all(|cell| grid.locate(&grid.corner(cell, 0)) == cell));
        }
        assert_eq!(solid().locate(&[99.0, -99.0, 12.0]), 8);
    }

    #[test]
    fn neighbours_stop_at_the_boundary() {
        assert_eq!(Vec::from_iter(solid().cells_around(2, 1)), [1, 2, 4, 5, 7, 8, 10, 11]);
        assert_eq!(Vec::from_iter(solid().neighbours(1)), [[0, 3], [1, 4], [2, 5], [6, 9], [7, 10], [8, 11]]);
    }
}
