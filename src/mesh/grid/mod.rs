//! The cells and the vertices of the mesh, behind queries that name no row or column.
//!
//! The cells are those of a tensor-product grid, or the leaves of trees that have those cells for roots. Either way, the
//! lower of two neighbours has the lower number.

mod axis;
mod forest;
mod leaves;
mod links;
mod tensor;

use std::sync::Arc;

pub use forest::{Block, Forest};
pub use leaves::HangingVertex;
use leaves::LeafGrid;
use rayon::iter::Either;
pub use tensor::TensorGrid;

use crate::geometry::{Bounds, Simplex, Spacing, Vector};

/// A link joins two neighbouring cells' centres, each moved by this part of its cell. Cracks through centres, and joints
/// on links, are ordinary input; off the centres in an irrational direction (powers of the plastic number), neither
/// rounding nor the order of a crack's points decides which links it crosses. The scheme is consistent on any surrogate,
/// so this costs no accuracy.
pub const NUDGE: [f64; 3] = [3e-3 * 0.754_877_666_2, 3e-3 * 0.569_840_291_0, 3e-3 * 0.430_159_709_0];

#[derive(Clone, Debug)]
pub enum Grid<const D: usize> {
    Tensor(TensorGrid<D>),
    Tree(Arc<LeafGrid<D>>),
}

/// Declares the queries that both kinds of grid answer, in their own ways.
macro_rules! queries {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),*) -> $answer:ty $(, by $left:path, $right:path)?;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name(&self $(, $argument: $kind)*) -> $answer {
            match self {
                Self::Tensor(grid) => $($left)?(grid.$name($($argument),*)),
                Self::Tree(grid) => $($right)?(grid.$name($($argument),*)),
            }
        }
    )*};
}

impl<const D: usize> From<Forest<D>> for Grid<D> {
    fn from(forest: Forest<D>) -> Self {
        Self::Tree(Arc::new(LeafGrid::new(forest)))
    }
}

impl<const D: usize> Grid<D> {
    queries! {
        fn cell_count() -> usize;
        fn vertex_count() -> usize;
        fn position(vertex: usize) -> Vector<D>;
        /// A cell's lowest corner.
        fn low_corner(cell: usize) -> Vector<D>;
        fn size(cell: usize) -> Vector<D>;
        /// The point of a cell at which its links end.
        fn nudged_centre(cell: usize) -> Vector<D>;
        /// The vertex at a corner of a cell. Bit `axis` of `corner` is set at the upper end of that axis.
        fn corner_vertex(cell: usize, corner: usize) -> usize;
        /// The vertices at the corners of each cell in turn.
        fn corner_vertices() -> Vec<u32>;
        /// The cell that has `vertex` at the given corner, or a larger one that lies in its place. None outside.
        fn cell_around(vertex: usize, corner: usize) -> Option<usize>;
        /// The mean size of the cells around a vertex.
        fn size_around(vertex: usize) -> Vector<D>;
        /// Along each axis, whether a vertex lies on the lower (0) or the upper (1) side of the domain.
        fn sides_of(vertex: usize) -> [Option<usize>; D];
        /// The cell that holds `position`, or the nearest one.
        fn locate(position: &Vector<D>) -> usize;
        /// The cells that share a face with this one, each after the face's axis.
        fn neighbours(cell: usize) -> impl Iterator<Item = (usize, usize)>, by Either::Left, Either::Right;
        /// The lower and the upper cell of every face inside the domain, in ascending order.
        fn inner_faces() -> impl Iterator<Item = [usize; 2]>, by Either::Left, Either::Right;
        /// The cells that touch a box, in ascending order.
        fn cells_in(bounds: &Bounds<D>) -> impl Iterator<Item = usize> + use<'_, D>, by Either::Left, Either::Right;
        /// The vertices of the cells that touch a box. One may come more than once.
        fn vertices_around(bounds: &Bounds<D>) -> impl Iterator<Item = usize> + use<'_, D>, by Either::Left, Either::Right;
        /// The axis, the lower cell and the upper cell of each link that passes through a facet.
        fn links_through(facet: &Simplex<D>) -> impl Iterator<Item = (usize, [usize; 2])>, by Either::Left, Either::Right;
    }

    /// The cells themselves, unless they are leaves.
    pub fn roots(&self) -> &TensorGrid<D> {
        match self {
            Self::Tensor(grid) => grid,
            Self::Tree(grid) => &grid.forest.roots,
        }
    }

    /// The cells, if they are those of trees.
    pub fn leaves(&self) -> Option<&[Block<D>]> {
        if let Self::Tree(grid) = self { Some(&grid.leaves) } else { None }
    }

    /// How often a root was halved to give this cell.
    pub fn level(&self, cell: usize) -> u8 {
        self.leaves().map_or(0, |leaves| leaves[cell].level)
    }

    /// Each vertex that lies on a cell between its corners, once for each such cell.
    pub fn hanging_vertices(&self) -> &[HangingVertex] {
        if let Self::Tree(grid) = self { &grid.hanging } else { &[] }
    }

    /// The leaves in a box as a grid of their own, and which cell of this one each is. None unless they are leaves, and fill it
    /// with blocks of one level.
    pub fn part(&self, bounds: &Bounds<D>) -> Option<(Self, Vec<usize>)> {
        let Self::Tree(grid) = self else { return None };
        let inside = self.cells_in(bounds).filter(|&cell| bounds.contains(&self.centre(cell)));
        let mut leaves: Vec<_> = inside.map(|cell| (grid.leaves[cell], cell)).collect();
        let forest = grid.forest.part(&mut leaves)?;
        Some((forest.into(), leaves.into_iter().map(|(_, cell)| cell).collect()))
    }

    pub fn domain(&self) -> Bounds<D> {
        self.roots().domain()
    }

    pub fn centre(&self, cell: usize) -> Vector<D> {
        self.low_corner(cell) + 0.5 * self.size(cell)
    }

    /// The cells on the lower (0) or the upper (1) side of the domain along an axis, in ascending order.
    pub fn boundary_cells(&self, axis: usize, end: usize) -> impl Iterator<Item = usize> + use<'_, D> {
        self.cells_in(&self.domain().side(axis, end))
    }

    pub fn is_boundary_cell(&self, cell: usize, axis: usize, end: usize) -> bool {
        self.sides_of(self.corner_vertex(cell, end << axis))[axis] == Some(end)
    }

    /// The size of the cell at a position. Within rounding of a grid line, it is always the lower cell's.
    pub fn size_near(&self, position: &Vector<D>) -> Vector<D> {
        self.size(self.cell_near(position))
    }

    /// A share of the size of the cell at a position.
    pub fn spacing(&self, position: &Vector<D>, share: f64) -> Spacing<D> {
        let cell = self.locate(position);
        Spacing { lengths: self.size(cell) * (share * (1_u64 << self.level(cell)) as f64), level: self.level(cell) }
    }

    /// As `locate`, but within rounding of a grid line it is always the lower cell.
    pub fn cell_near(&self, position: &Vector<D>) -> usize {
        self.locate(&(position - 1e-7 * self.size(self.locate(position))))
    }
}
