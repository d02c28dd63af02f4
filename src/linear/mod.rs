//! Factorizes and solves systems that live on a grid.

mod direct;
mod iterative;
mod operator;
mod pencil;
mod problem;
mod product;
#[cfg(test)]
mod tests;
mod vector;

use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

pub use pencil::{CellMatrices, Lattice, Patch, Pencil};
pub use vector::dot;

use self::{direct::Direct, iterative::Iterative, problem::Problem, vector::Spare};
use crate::{control::Control, failure::Failure};

/// The relative residual at which each method stops.
const DIRECT_GOAL: f64 = 1e-11;
const ITERATIVE_GOAL: f64 = 1e-9;
/// A residual this small beside the scaled solution is rounding alone, which no refinement removes.
const ROUNDING: f64 = 2e-15;
/// The largest relative residual that is accepted, once it has stopped falling.
const ACCEPTABLE: f64 = 1e-6;
/// The solves for each matrix that the choice of method reckons with.
const SOLVES: f64 = 15.0;
/// About a second and a half of one core.
const QUICK: f64 = 3e10;
/// The most bytes that the direct solver may take when the iterative one has failed.
const FALLBACK_BYTES: f64 = 6e9;

/// What a method is expected to take. Work is counted in the multiplications of a large matrix product.
#[derive(Clone, Copy, Debug)]
struct Cost {
    bytes: f64,
    setup: f64,
    solve: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Direct,
    Iterative,
}

impl Method {
    /// The faster one, unless the direct one is quick anyway: it is exact to rounding, and takes any matrix. In a plane
    /// it is the faster at any size that fits in memory.
    fn choose<const D: usize>(cells: [usize; D], irregular: f64) -> Self {
        let work = |cost: Cost| cost.setup + SOLVES * cost.solve;
        let [direct, iterative] = [Self::Direct, Self::Iterative].map(|method| method.cost(cells, irregular));
        if D > 2 && work(direct) > work(iterative).max(QUICK) { Self::Iterative } else { Self::Direct }
    }

    fn cost<const D: usize>(self, cells: [usize; D], irregular: f64) -> Cost {
        match self {
            Self::Direct => direct::estimate(cells, irregular),
            Self::Iterative => iterative::estimate(cells, irregular),
        }
    }
}

/// Solves `(A + σM + tangent) x = b` on the unknowns that are not fixed.
pub struct Solver<'a, const D: usize> {
    problem: Problem<'a, D>,
    /// Made at the start if it is the choice, or else when the iterative solver fails.
    direct: OnceLock<Direct>,
    iterative: Option<Iterative>,
    iterations: AtomicUsize,
    /// The residual and the correction.
    workspace: Spare<[Vec<f64>; 2]>,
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
        let method = Method::choose(pencil.lattice.shape(), pencil.irregular());
        Self::with(method, Problem::new(pencil, shift, fixed, tangent, control)?)
    }

    fn with(method: Method, problem: Problem<'a, D>) -> Result<Self, Failure> {
        let (direct, iterative) = match method {
            Method::Direct => (Direct::new(&problem)?.into(), None),
            Method::Iterative => (OnceLock::new(), Some(Iterative::new(&problem)?)),
        };
        Ok(Self { problem, direct, iterative, iterations: AtomicUsize::new(0), workspace: Spare::default() })
    }

    /// Takes new values for the tangent patches (the same cells and unknowns, in the same order), and redoes only
    /// what the changed ones touch.
    pub fn update(&mut self, tangent: &[Patch]) -> Result<(), Failure> {
        let mut changed = vec![false; self.problem.operator.pencil.patches.len()];
        for (old, new) in self.problem.tangent.iter_mut().zip(tangent) {
            changed.push(old.stiffness != new.stiffness);
            old.stiffness.copy_from(&new.stiffness);
        }
        if let Some(direct) = self.direct.get_mut() {
            self.iterative = None;
            direct.update(&self.problem, |patch| changed[patch])?;
        } else if changed.contains(&true) {
            // The old one goes first, to make room.
            self.iterative = None;
            self.iterative = Some(Iterative::new(&self.problem)?);
        }
        Ok(())
    }

    /// Ignores `rhs` in the fixed rows and sets `solution` to 0 there. Gives the scaled relative residual,
    /// or fails if that cannot be made small.
    pub fn solve(&self, rhs: &[f64], solution: &mut [f64]) -> Result<f64, Failure> {
        let problem = &self.problem;
        if let Some(iterative) = self.iterative.as_ref().filter(|_| self.direct.get().is_none()) {
            let before = self.iterations();
            let residual = self.refine(rhs, solution, ITERATIVE_GOAL, |rhs, x, size| {
                self.iterations.fetch_add(iterative.solve(problem, rhs, x, 0.8 * ITERATIVE_GOAL / size)?, Relaxed);
                Ok(())
            })?;
            if residual <= ACCEPTABLE {
                return Ok(residual);
            } else if self.cost(Method::Direct).bytes > FALLBACK_BYTES {
                return Err(Failure::Numerical(format!(
                    "the iterative solver did not converge: its relative residual stalled at {residual:.1e} after {} \
                     iterations, and the grid is too large for the direct solver. Check that every block of rock is \
                     held in place; use the default scheme, a Poisson's ratio further from 0.5, or fewer cells",
                    self.iterations() - before
                )));
            }
        }
        let direct = match self.direct.get() {
            Some(direct) => direct,
            None => Direct::new(problem).map(|direct| self.direct.get_or_init(|| direct))?,
        };
        match self.refine(rhs, solution, DIRECT_GOAL, |rhs, x, _| direct.solve(problem, rhs, x))? {
            residual if residual <= ACCEPTABLE => Ok(residual),
            residual => Err(Failure::Numerical(format!(
                "the linear solve left a relative residual of {residual:.1e}, so the equations are singular or nearly \
                 so. Hold every block of rock in place, give every sealed compartment a fixed pressure or some \
                 storage, and lessen extreme contrasts of properties"
            ))),
        }
    }

    /// Krylov iterations so far; 0 for a direct solver.
    pub fn iterations(&self) -> usize {
        self.iterations.load(Relaxed)
    }

    fn cost(&self, method: Method) -> Cost {
        method.cost(self.problem.lattice().shape(), self.problem.operator.pencil.irregular())
    }

    /// Applies `approximate(load, answer, the load's relative size)` to the true residual, until that reaches `goal` or
    /// stops falling. Gives its relative size.
    fn refine(
        &self,
        rhs: &[f64],
        solution: &mut [f64],
        goal: f64,
        approximate: impl Fn(&[f64], &mut [f64], f64) -> Result<(), Failure>,
    ) -> Result<f64, Failure> {
        approximate(rhs, solution, 1.0)?;
        self.workspace.with(|[residual, correction]| {
            residual.resize(rhs.len(), 0.0);
            let mut previous = f64::INFINITY;
            loop {
                let [size, answer] = self.problem.residual(rhs, solution, residual);
                let is_improvable =
                    size > goal.max((ROUNDING * answer).min(0.01 * ACCEPTABLE)) && size < 0.5 * previous;
                if !is_improvable {
                    return Ok(size);
                }
                correction.resize(rhs.len(), 0.0);
                approximate(residual, correction, size)?;
                solution.iter_mut().zip(&*correction).for_each(|(value, change)| *value += change);
                previous = size;
            }
        })
    }
}

/// The bytes that one solver takes at its peak, from the grid's shape alone. It saturates.
/// `irregular` is the share of the cells, from 0 to 1, that have a matrix of their own or touch a patch.
pub fn memory<const D: usize>(cells: [usize; D], irregular: f64) -> u64 {
    Method::choose(cells, irregular).cost(cells, irregular).bytes as u64
}
