//! Factorizes and solves systems that live on a grid.

mod pencil;

pub use pencil::{CellMatrices, Lattice, Patch, Pencil};

use crate::{control::Control, failure::Failure};

/// Solves `(A + σM + tangent) x = b` on the unknowns that are not fixed.
pub struct Solver<'a, const D: usize> {
    pencil: &'a Pencil<D>,
}

impl<'a, const D: usize> Solver<'a, D> {
    /// Of the `tangent` patches only the stiffness counts.
    pub fn new(
        _pencil: &'a Pencil<D>,
        _shift: f64,
        _fixed: &'a [bool],
        _tangent: &[Patch],
        _control: &'a Control,
    ) -> Result<Self, Failure> {
        todo!()
    }

    /// Takes new values for the tangent patches (the same cells and unknowns, in the same order), and redoes only
    /// what the changed ones touch.
    pub fn update(&mut self, _tangent: &[Patch]) -> Result<(), Failure> {
        todo!()
    }

    /// Ignores `rhs` in the fixed rows and sets `solution` to 0 there. Gives the scaled relative residual,
    /// or fails if that cannot be made small.
    pub fn solve(&self, _rhs: &[f64], _solution: &mut [f64]) -> Result<f64, Failure> {
        todo!()
    }

    /// `1/√|diagonal|` for each unknown, and 0 for a fixed one. An unknown divided by it has no units.
    pub fn scales(&self) -> &[f64] {
        todo!()
    }

    /// About how many solves cost as much as one `new`. It depends on the sizes alone, never on a clock.
    pub fn setup_cost(&self) -> f64 {
        todo!()
    }

    /// Krylov iterations so far; 0 for a direct solver.
    pub fn iterations(&self) -> usize {
        todo!()
    }
}

/// The bytes that one solver takes at its peak, from the grid's shape alone. It saturates.
/// `irregular` is the share of the cells, from 0 to 1, that have a matrix of their own or touch a patch.
pub fn memory<const D: usize>(_cells: [usize; D], _irregular: f64) -> u64 {
    todo!()
}
