//! Starts each solve with one matrix from the best combination of the earlier ones (Fischer, 1998).
//!
//! A reservoir's pressures change in few patterns, so most of its steps then need no iteration at all.

use super::{solver::PencilSolver, vectors};
use crate::failure::Failure;

/// So many are kept, each with two vectors. Then it starts again from the latest.
pub const MOST_KEPT: usize = 24;
/// A solve that must iterate goes on to this share of its residual, so that those after it need not.
const HEADROOM: f64 = 0.3;

pub struct EarlierSolutions {
    /// Those of the solver's norm: 0 in the rows that are fixed or hang.
    weights: Vec<f64>,
    /// Orthonormal, with `A solution = load`.
    loads: Vec<Vec<f64>>,
    solutions: Vec<Vec<f64>>,
}

impl EarlierSolutions {
    pub fn new<const D: usize>(solver: &PencilSolver<'_, D>) -> Self {
        let (system, mut diagonal) = (solver.system, solver.system.pencil.diagonal(1.0, 0.0));
        system.pencil.dofs.condense(&mut diagonal);
        let weight =
            |(entry, &is_fixed): (f64, &bool)| if is_fixed || entry == 0.0 { 0.0 } else { entry.abs().recip() };
        Self {
            weights: diagonal.into_iter().zip(&system.fixed).map(weight).collect(),
            loads: Vec::new(),
            solutions: Vec::new(),
        }
    }

    /// The y with `A y = force` in the free rows and `held` in the others, to about this relative `residual`.
    pub fn solve<const D: usize>(
        &mut self,
        solver: &mut PencilSolver<'_, D>,
        mut force: Vec<f64>,
        held: &[(u32, f64)],
        residual: f64,
    ) -> Result<Vec<f64>, Failure> {
        let (pencil, lift, length) = (&solver.system.pencil, solver.lift(held), force.len());
        vectors::add(&mut force, &[(-1.0, &pencil.apply(1.0, 0.0, &lift))]);
        pencil.dofs.condense(&mut force);
        let shares = vectors::weighted_dots(&force, &self.weights, &self.loads);
        let start = vectors::combine(length, &terms(&shares, &self.solutions, 1.0));
        let (square, covered) =
            (shares[self.loads.len()], shares[..self.loads.len()].iter().map(|it| it * it).sum::<f64>());
        let is_near = square - covered <= residual * residual * square;
        let (before, goal) = (solver.effort.iterations, if is_near { 2.0 * residual } else { HEADROOM * residual });
        let mut solution = solver.solve_roughly(&force, start.clone(), goal)?;
        if solver.effort.iterations > before {
            let is_full = self.loads.len() == MOST_KEPT;
            if is_full {
                (self.loads, self.solutions) = Default::default();
            }
            let mut new = vectors::combine(length, &[(1.0, &solution), (-f64::from(!is_full), &start)]);
            let mut load = pencil.apply(1.0, 0.0, &new);
            pencil.dofs.condense(&mut load);
            let shares = vectors::weighted_dots(&load, &self.weights, &self.loads);
            vectors::add(&mut load, &terms(&shares, &self.loads, -1.0));
            vectors::add(&mut new, &terms(&shares, &self.solutions, -1.0));
            let size = vectors::weighted_dots(&load, &self.weights, &[])[0].sqrt();
            if size.is_normal() {
                [&mut load, &mut new].into_iter().for_each(|vector| vectors::scale(vector, size.recip()));
                self.loads.push(load);
                self.solutions.push(new);
            }
        }
        vectors::add(&mut solution, &[(1.0, &lift)]);
        Ok(solution)
    }
}

fn terms<'a>(shares: &[f64], vectors: &'a [Vec<f64>], sign: f64) -> Vec<(f64, &'a [f64])> {
    shares.iter().zip(vectors).map(|(share, vector)| (sign * share, &vector[..])).collect()
}
