//! The grid of a run's results: [`Grid`] without the dimension in its type.

use std::{array::from_fn, ops::Range};

use crate::{
    geometry::{Vector, padded},
    mesh::{Forest, Grid, TensorGrid},
};

/// The cells before any crack splits or moves them, in the user's coordinates. In 2D the third coordinate is 0.
///
/// Bit `axis` of a corner's number is set on the cell's upper side.
pub enum ResultGrid {
    Plane(Grid<2>),
    Solid(Grid<3>),
}

/// Evaluates the same expression in either dimension.
macro_rules! ask {
    ($own:expr, $grid:ident => $answer:expr) => {
        match $own {
            ResultGrid::Plane($grid) => $answer,
            ResultGrid::Solid($grid) => $answer,
        }
    };
}

impl ResultGrid {
    /// From rising lines, and the levels of the leaves on them if there are any. None if those do not fit together.
    pub fn new(lines: &[Vec<f64>], levels: &[u8]) -> Option<Self> {
        fn build<const D: usize>(lines: &[Vec<f64>], levels: &[u8]) -> Option<Grid<D>> {
            let roots = TensorGrid::of_lines(lines.to_vec().try_into().ok()?);
            if levels.is_empty() { Some(Grid::Tensor(roots)) } else { Forest::of_levels(roots, levels).map(Grid::from) }
        }
        if lines.len() == 2 { build(lines, levels).map(Self::Plane) } else { build(lines, levels).map(Self::Solid) }
    }

    pub fn dimension(&self) -> usize {
        self.lines().len()
    }

    pub fn is_tree(&self) -> bool {
        ask!(self, grid => grid.leaves().is_some())
    }

    /// Along each axis: those of the cells, or of the trees' roots.
    pub fn lines(&self) -> &[Vec<f64>] {
        ask!(self, grid => grid.roots().lines())
    }

    /// The count of cells or roots between those lines.
    pub fn shape(&self) -> [usize; 3] {
        from_fn(|axis| self.lines().get(axis).map_or(1, |line| line.len() - 1))
    }

    /// Every coordinate at which a cell ends, in rising order.
    pub fn cell_ends(&self, axis: usize) -> Vec<f64> {
        if !self.is_tree() {
            return self.lines()[axis].clone();
        }
        let mut ends: Vec<_> = self.vertices().map(|vertex| vertex[axis]).collect();
        ends.sort_unstable_by(f64::total_cmp);
        ends.dedup();
        ends
    }

    pub fn cells(&self) -> Range<usize> {
        0..ask!(self, grid => grid.cell_count())
    }

    /// How often a root was halved to give this cell.
    pub fn level(&self, cell: usize) -> u8 {
        ask!(self, grid => grid.level(cell))
    }

    pub fn vertices(&self) -> impl ExactSizeIterator<Item = [f64; 3]> {
        (0..ask!(self, grid => grid.vertex_count()))
            .map(move |vertex| ask!(self, grid => padded(&grid.position(vertex))))
    }

    /// The vertex at each corner of each cell.
    pub fn corner_vertices(&self) -> Vec<u32> {
        ask!(self, grid => grid.corner_vertices())
    }

    pub fn corner(&self, cell: usize, corner: usize) -> [f64; 3] {
        ask!(self, grid => padded(&grid.position(grid.corner_vertex(cell, corner))))
    }

    /// A cell's lowest and highest corner.
    pub fn bounds(&self, cell: usize) -> [[f64; 3]; 2] {
        [0, (1 << self.dimension()) - 1].map(|corner| self.corner(cell, corner))
    }

    /// The cell that holds a position, or else the nearest one.
    pub fn locate(&self, position: &[f64]) -> usize {
        ask!(self, grid => grid.locate(&Vector::from_fn(|axis, _| position[axis])))
    }

    /// The lower and the upper cell of every face inside the domain, in ascending order.
    pub fn inner_faces(&self) -> Box<dyn Iterator<Item = [usize; 2]> + '_> {
        ask!(self, grid => Box::new(grid.inner_faces()))
    }

    /// The axis across the face that two neighbours share, and its lowest and highest corner.
    pub fn face(&self, cells: [usize; 2]) -> (usize, [[f64; 3]; 2]) {
        let [one, other] = cells.map(|cell| self.bounds(cell));
        let low: [f64; 3] = from_fn(|axis| one[0][axis].max(other[0][axis]));
        let high: [f64; 3] = from_fn(|axis| one[1][axis].min(other[1][axis]));
        ((0..self.dimension()).find(|&axis| high[axis] <= low[axis]).unwrap_or_default(), [low, high])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn corners_vertices_and_locate_agree() {
        let lines = [vec![0.0, 1.0, 2.0, 5.0], vec![-1.0, 0.0, 3.0], vec![10.0, 11.0, 13.0]];
        for (dimension, is_tree) in [(2, false), (3, false), (2, true), (3, true)] {
            // The first root is split.
            let levels = [vec![1; 1 << dimension], vec![0; (3 << (dimension - 1)) - 1]].concat();
            let grid = ResultGrid::new(&lines[..dimension], if is_tree { &levels } else { &[] }).unwrap();
            let vertices: Vec<_> = grid.vertices().collect();
            for (place, &vertex) in grid.corner_vertices().iter().enumerate() {
                assert_eq!(vertices[vertex as usize], grid.corner(place >> dimension, place % (1 << dimension)));
            }
            assert!(grid.cells().all(|cell| grid.locate(&grid.corner(cell, 0)) == cell));
        }
    }

    #[test]
    fn a_face_between_two_levels_is_the_finer_cell_s() {
        let grid = ResultGrid::new(&[vec![0.0, 4.0], vec![0.0, 8.0]], &[1, 2, 2, 2, 2, 1, 1]).unwrap();
        assert_eq!(grid.face([0, 3]), (0, [[2.0, 2.0, 0.0], [2.0, 4.0, 0.0]]));
        assert_eq!(grid.cell_ends(0), [0.0, 2.0, 3.0, 4.0]);
        assert!(ResultGrid::new(grid.lines(), &[1, 2, 1, 1]).is_none());
    }
}
