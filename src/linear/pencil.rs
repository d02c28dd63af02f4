//! Two matrices, A and M, as sums of small dense ones.

use std::sync::Arc;

use nalgebra::DMatrix;

/// Which unknowns each cell touches.
///
/// Node `n` has the `D + 1` unknowns from `n (D + 1)`: a vector, then a scalar. The first nodes are the grid's
/// vertices, x fastest; the others are further copies of vertices. After them come unknowns that only patches touch.
#[derive(Clone, Debug)]
pub struct Lattice<const D: usize> {
    /// Each cell's width along each axis.
    pub widths: [Vec<f64>; D],
    /// The 2^D nodes of each cell, x fastest in cells and in corners.
    pub corners: Arc<[u32]>,
    pub nodes: usize,
    pub unknowns: usize,
}

/// The matrices of each kind of cell, made on demand since every cell may be a kind of its own.
pub trait CellMatrices: Send + Sync {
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

pub struct Pencil<const D: usize> {
    pub lattice: Lattice<D>,
    /// Each cell's kind.
    pub kinds: Vec<u32>,
    pub matrices: Arc<dyn CellMatrices>,
    pub patches: Vec<Patch>,
}

impl<const D: usize> Pencil<D> {
    pub fn new(lattice: Lattice<D>, kinds: Vec<u32>, matrices: Arc<dyn CellMatrices>, patches: Vec<Patch>) -> Self {
        Self { lattice, kinds, matrices, patches }
    }

    pub fn unknowns(&self) -> usize {
        self.lattice.unknowns
    }

    /// `product = (a A + m M) x`, in every row.
    pub fn apply(&self, _a: f64, _m: f64, _x: &[f64], _product: &mut [f64]) {
        todo!()
    }

    /// `product = (a A + m M)ᵀ x`, in every row.
    pub fn apply_transposed(&self, _a: f64, _m: f64, _x: &[f64], _product: &mut [f64]) {
        todo!()
    }

    /// The diagonal of `a A + m M`.
    pub fn diagonal(&self, _a: f64, _m: f64) -> Vec<f64> {
        todo!()
    }
}
