//! The grid, split along the faces that stand in for the cracks.

mod grid;

use std::sync::Arc;

pub use grid::Grid;

use crate::{
    control::Control,
    failure::Failure,
    geometry::{Shape, Vector},
};

/// Nodes are numbered as the grid's vertices, followed by the further copies of those that cracks split.
#[derive(Debug)]
pub struct SplitMesh<const D: usize> {
    pub grid: Grid<D>,
    /// The 2^D nodes of each cell. Bit `axis` of a corner's place is set at the upper end of that axis.
    pub corners: Arc<[u32]>,
    /// The grid vertex of each further copy.
    pub copies: Vec<u32>,
    pub faces: Vec<Face>,
    pub warnings: Vec<String>,
}

/// A surrogate face: the link between its cells' centres crosses a crack.
#[derive(Clone, Debug)]
pub struct Face {
    pub axis: usize,
    /// The lower and the upper cell along `axis`.
    pub cells: [usize; 2],
    /// Not empty; in order from the lower cell to the upper. A crack that folds may stand here more than once.
    pub crossings: Vec<Crossing>,
}

#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub crack: usize,
    /// Whether the crack's normal points to the upper cell.
    pub upward: bool,
    /// Where on the link: 0 at the lower centre, 1 at the upper.
    pub fraction: f64,
}

impl<const D: usize> SplitMesh<D> {
    /// Each crack comes with its name, for the warnings.
    pub fn new(_grid: Grid<D>, _cracks: &[(&str, &Shape<D>)], _control: &Control) -> Result<Self, Failure> {
        todo!()
    }

    pub fn node_count(&self) -> usize {
        self.grid.vertex_count() + self.copies.len()
    }

    pub fn nodes_of(&self, cell: usize) -> &[u32] {
        &self.corners[cell << D..(cell + 1) << D]
    }

    pub fn vertex_of(&self, node: usize) -> usize {
        node.checked_sub(self.grid.vertex_count()).map_or(node, |copy| self.copies[copy] as usize)
    }

    /// From a grid vertex to its landing on the true crack, after the limiter. Zero off the surrogate.
    pub fn gap(&self, _vertex: usize) -> Vector<D> {
        todo!()
    }

    /// The same before the limiter: it always ends on a crack.
    pub fn full_gap(&self, _vertex: usize) -> Vector<D> {
        todo!()
    }

    /// The nearest cell whose centre `position` reaches without crossing a crack. On a crack, the plus side's.
    pub fn cell_seen_from(&self, _position: &Vector<D>) -> usize {
        todo!()
    }
}
