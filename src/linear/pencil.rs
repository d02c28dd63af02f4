//! Two matrices, A and M, as sums of small dense ones.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::grid::SolverGrid;
use crate::hanging::HangingNodes;

/// The degrees of freedom: which unknowns each cell touches.
///
/// Node `n` has the `D + 1` unknowns from `n (D + 1)`: a vector, then a scalar. The first nodes are the grid's
/// vertices; the others are further copies of vertices. After them come unknowns that only patches touch.
#[derive(Clone, Debug)]
pub struct DofMap<const D: usize> {
    pub grid: SolverGrid<D>,
    /// The 2^D nodes of each cell, with x fastest among its corners.
    pub corners: Arc<[u32]>,
    pub nodes: usize,
    /// They have their places in every vector, but no equations of their own.
    pub hanging: Arc<HangingNodes>,
    pub unknowns: usize,
    /// How many of the last ones are weighted means of scalars that may lie far apart, or of earlier means.
    pub means: usize,
}

/// The matrices of each kind of cell, made on demand since every cell may be a kind of its own.
pub trait CellMatrices: Send + Sync {
    /// Of those that cells may share. A higher kind is that of one cell beside a patch.
    fn kind_count(&self) -> usize;

    /// Overwrites `matrix` with `a A + m M`: square, column-major, unknown `corner (D + 1) + field`.
    fn fill(&self, kind: usize, a: f64, m: f64, matrix: &mut [f64]);
}

/// A contribution beside the cells' own.
#[derive(Clone, Debug)]
pub struct Patch {
    /// The neighbouring cells that it lies on. Each of its nodal unknowns is at a corner of one of them.
    pub cells: Vec<usize>,
    /// One may stand here twice.
    pub unknowns: Vec<u32>,
    /// Added to A.
    pub stiffness: DMatrix<f64>,
    /// Added to M.
    pub storage: Option<DMatrix<f64>>,
}

/// The matrix pencil `A + σM`.
pub struct Pencil<const D: usize> {
    pub dofs: DofMap<D>,
    /// Each cell's kind.
    pub kinds: Vec<u32>,
    pub matrices: Arc<dyn CellMatrices>,
    pub patches: Vec<Patch>,
    /// Whether the iterative solver is known to take hundreds of iterations on it, or to stall.
    pub stalls_multigrid: bool,
}

impl<const D: usize> Pencil<D> {
    pub fn unknowns(&self) -> usize {
        self.dofs.unknowns
    }

    /// The share of the cells that have a matrix of their own, or touch a patch or a hanging node.
    pub fn irregular(&self) -> f64 {
        let patches = self.patches.iter().filter(|patch| !self.dofs.has_means(patch)).count();
        ((self.matrices.kind_count() + 2 * patches + self.dofs.hanging.count()) as f64 / self.kinds.len() as f64)
            .min(1.0)
    }
}

impl<const D: usize> DofMap<D> {
    /// The unknowns of one cell.
    pub(super) const CELL: usize = (D + 1) << D;

    /// The count of the unknowns that do not hang.
    pub fn independent_unknowns(&self) -> usize {
        self.unknowns - self.hanging.count() * (D + 1)
    }

    /// Gives a solution its values at the hanging nodes.
    pub fn interpolate(&self, values: &mut [f64]) {
        self.hanging.interpolate(values, D + 1);
    }

    /// Moves the forces at the hanging nodes to their parents.
    pub fn condense(&self, forces: &mut [f64]) {
        self.hanging.condense(forces, D + 1);
    }

    /// The unknowns whose mean an unknown is: itself, unless it hangs.
    pub(super) fn sources_of(&self, unknown: u32) -> impl ExactSizeIterator<Item = u32> + Clone {
        let fields = D as u32 + 1;
        let parents = self.hanging.parents_of((unknown / fields) as usize);
        (0..parents.len().max(1))
            .map(move |index| parents.get(index).map_or(unknown, |parent| parent * fields + unknown % fields))
    }

    pub(super) fn has_means(&self, patch: &Patch) -> bool {
        patch.unknowns.last().is_some_and(|&unknown| unknown as usize >= self.unknowns - self.means)
    }

    pub(super) fn nodes_of(&self, cell: usize) -> &[u32] {
        &self.corners[cell << D..(cell + 1) << D]
    }

    pub(super) fn is_scalar(&self, unknown: usize) -> bool {
        unknown < self.nodes * (D + 1) && unknown % (D + 1) == D
    }
}

impl Patch {
    /// An entry of `a A + m M`.
    pub(super) fn entry(&self, a: f64, m: f64, row: usize, column: usize) -> f64 {
        a * self.stiffness[(row, column)] + self.storage.as_ref().map_or(0.0, |storage| m * storage[(row, column)])
    }
}
