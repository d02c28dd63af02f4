//! Factorizes and solves systems that live on a grid.

mod direct;
mod operator;
mod pencil;
mod problem;
#[cfg(test)]
mod tests;
mod vector;

pub use pencil::{CellMatrices, Lattice, Patch, Pencil};

use self::{direct::Direct, problem::Problem, vector::Spare};
use crate::{control::Control, failure::Failure};

/// A relative residual that needs no refinement.
const SMALL: f64 = 1e-11;
/// The largest that is accepted, once refinement has stalled.
const ACCEPTABLE: f64 = 1e-6;

/// What a solver is expected to take. Work is counted in the multiplications of a large matrix product.
#[derive(Clone, Copy, Debug)]
struct Cost {
    bytes: f64,
    setup: f64,
    solve: f64,
}

/// Solves `(A + σM + tangent) x = b` on the unknowns that are not fixed.
pub struct Solver<'a, const D: usize> {
    problem: Problem<'a, D>,
    direct: Direct,
    cost: Cost,
    residual: Spare<Vec<f64>>,
}

impl<'a, const D: usize> Solver<'a, D> {
    /// Of the `tangent` patches only the stiffness counts.
    pub fn new(
        pencil: &'a Pencil<D>,
        shift: f64,
        fixed: &'a [bool],
        tangent: &[Patch],
        control: &'a Control,
    ) -> Result<Self, Failure> {
        let problem = Problem::new(pencil, shift, fixed, tangent, control)?;
        let direct = Direct::plan(&problem)?;
        direct.factorize(&problem)?;
        let irregular = (pencil.matrices.kind_count() + 2 * pencil.patches.len()) as f64 / pencil.kinds.len() as f64;
        let cost = direct::estimate(pencil.lattice.shape(), irregular);
        Ok(Self { problem, direct, cost, residual: Spare::default() })
    }

    /// Takes new values for the tangent patches (the same cells and unknowns, in the same order), and redoes only
    /// what the changed ones touch.
    pub fn update(&mut self, tangent: &[Patch]) -> Result<(), Failure> {
        let mut changed = vec![false; self.problem.operator.pencil.patches.len()];
        for (old, new) in self.problem.tangent.iter_mut().zip(tangent) {
            changed.push(old.stiffness != new.stiffness);
            old.stiffness.copy_from(&new.stiffness);
        }
        self.direct.forget(|patch| changed[patch]);
        self.direct.factorize(&self.problem)
    }

    /// Ignores `rhs` in the fixed rows and sets `solution` to 0 there. Gives the scaled relative residual,
    /// or fails if that cannot be made small.
    pub fn solve(&self, rhs: &[f64], solution: &mut [f64]) -> Result<f64, Failure> {
        self.direct.solve(&self.problem, rhs, solution)?;
        self.residual.with(|residual| {
            residual.resize(rhs.len(), 0.0);
            let mut size = self.problem.residual(rhs, solution, residual);
            let (mut trial, mut previous) = (Vec::new(), f64::INFINITY);
            while size > SMALL && size < 0.5 * previous {
                trial.resize(rhs.len(), 0.0);
                self.direct.solve(&self.problem, residual, &mut trial)?;
                solution.iter_mut().zip(&trial).for_each(|(value, change)| *value += change);
                (previous, size) = (size, self.problem.residual(rhs, solution, residual));
            }
            if size <= ACCEPTABLE {
                return Ok(size);
            }
            Err(Failure::Numerical(format!(
                "the linear solve left a relative residual of {size:.1e}, so the equations are singular or nearly so. \
                 Hold every block of rock in place, give every sealed compartment a fixed pressure or some storage, \
                 and lessen extreme contrasts of properties"
            )))
        })
    }

    /// `1/√|diagonal|` for each unknown, and 0 for a fixed one. An unknown divided by it has no units.
    pub fn scales(&self) -> &[f64] {
        &self.problem.scales
    }

    /// About how many solves cost as much as one `new`. It depends on the sizes alone, never on a clock.
    pub fn setup_cost(&self) -> f64 {
        self.cost.setup / self.cost.solve
    }

    /// Krylov iterations so far; 0 for a direct solver.
    pub fn iterations(&self) -> usize {
        0
    }
}

/// The bytes that one solver takes at its peak, from the grid's shape alone. It saturates.
/// `irregular` is the share of the cells, from 0 to 1, that have a matrix of their own or touch a patch.
pub fn memory<const D: usize>(cells: [usize; D], irregular: f64) -> u64 {
    direct::estimate(cells, irregular).bytes as u64
}
