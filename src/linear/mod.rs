//! Factorizes and solves systems that live on a grid.

mod cost;
mod direct;
mod dissection;
mod footprint;
mod grid;
mod iterative;
mod lines;
mod operator;
mod pencil;
mod product;
mod system;
#[cfg(test)]
mod tests;
mod vector;

use std::{
    borrow::Cow,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

pub use footprint::{Footprint, Outline};
pub use grid::SolverGrid;
pub use pencil::{CellMatrices, DofMap, Patch, Pencil};
pub use product::multiply;
pub use vector::dot;

use self::{
    cost::SolverKind, direct::DirectSolver, iterative::IterativeSolver, system::SystemMatrix, vector::Workspace,
};
use crate::{
    control::{Control, ExtraMemory},
    failure::Failure,
};

/// The relative residual at which each solver stops. Both lie far below the error of any mesh or time step. The
/// direct one mostly gets there in one pass, while each further digit costs the iterative one iterations.
const DIRECT_GOAL: f64 = 1e-11;
pub const ITERATIVE_GOAL: f64 = 1e-9;
/// The flow through a seal is less than the terms beside it by their contrast. The iterative goal falls so that the
/// residual stays under this share of that flow.
const LEAKAGE_GOAL: f64 = 1e-4;
/// One cycle of GMRES aims for no more than this reduction, since its basis loses its orthogonality beyond.
const CYCLE_REDUCTION: f64 = 1e-10;
/// A residual this small beside the scaled solution is rounding alone, which no refinement removes.
const ROUNDING: f64 = 2e-15;
/// The largest relative residual that is accepted, once it has stopped falling. Beyond it, the error could
/// show in the digits that a user reads.
const ACCEPTABLE: f64 = 1e-6;
/// What the direct solver may take, over what its cost expects. Newton's method also keeps its update matrices.
const FALLBACK_MARGINS: [f64; 2] = [1.5, 4.0];

/// Solves `(A + σM + tangent) x = b` on the unknowns that are not fixed.
pub struct Solver<'a, const D: usize> {
    system: SystemMatrix<'a, D>,
    /// Made at the start if it is the choice, or else when the iterative solver fails.
    direct: OnceLock<DirectSolver>,
    /// What it takes in the second case.
    fallback_memory: OnceLock<ExtraMemory>,
    iterative: Option<IterativeSolver>,
    iterations: AtomicUsize,
    /// The residual and the correction.
    workspace: Workspace<[Vec<f64>; 2]>,
}

impl<'a, const D: usize> Solver<'a, D> {
    /// The `tangent` patches have no storage.
    pub fn new(
        pencil: &'a Pencil<D>,
        shift: f64,
        fixed: &'a [bool],
        tangent: Arc<[Patch]>,
        control: &'a Control,
    ) -> Result<Self, Failure> {
        Self::with(pencil.solver_kind(), SystemMatrix::new(pencil, shift, fixed, tangent, control)?)
    }

    fn with(kind: SolverKind, system: SystemMatrix<'a, D>) -> Result<Self, Failure> {
        let (direct, iterative) = match kind {
            SolverKind::Direct => (DirectSolver::new(&system)?.into(), None),
            SolverKind::Iterative => (OnceLock::new(), Some(IterativeSolver::new(&system)?)),
        };
        let (fallback_memory, iterations, workspace) = Default::default();
        Ok(Self { system, direct, fallback_memory, iterative, iterations, workspace })
    }

    /// Takes new values for the tangent patches (the same cells and unknowns, in the same order), and redoes only
    /// what the changed ones touch.
    pub fn update(&mut self, tangent: Arc<[Patch]>) -> Result<(), Failure> {
        assert_eq!(tangent.len(), self.system.tangent.len());
        let mut changed = vec![false; self.system.operator.pencil.patches.len()];
        for (old, new) in self.system.tangent.iter().zip(tangent.iter()) {
            debug_assert_eq!(old.unknowns, new.unknowns);
            changed.push(old.stiffness != new.stiffness);
        }
        self.system.tangent = tangent;
        if let Some(direct) = self.direct.get_mut() {
            self.iterative = None;
            direct.update(&self.system, |patch| changed[patch])?;
        } else if changed.contains(&true) {
            // The old one goes first, to make room.
            self.iterative = None;
            self.iterative = Some(IterativeSolver::new(&self.system)?);
        }
        Ok(())
    }

    /// Ignores `rhs` in the fixed rows and sets `solution` to 0 there. The iterative solver starts from its other rows, and
    /// stops at `slack` times its goal. Gives the scaled relative residual, or fails if that cannot be made small.
    pub fn solve(&self, rhs: &[f64], solution: &mut [f64], slack: f64) -> Result<f64, Failure> {
        let (system, pencil, mut rhs) = (&self.system, self.system.operator.pencil, Cow::from(rhs));
        if pencil.dofs.hanging.count() > 0 {
            pencil.dofs.condense(rhs.to_mut());
        }
        let rhs = &rhs[..];
        if let Some(iterative) = self.iterative.as_ref().filter(|_| self.direct.get().is_none()) {
            let before = self.iterations();
            let goal = (slack * ITERATIVE_GOAL.min(LEAKAGE_GOAL / iterative.contrast)).max(ROUNDING);
            solution.iter_mut().zip(&system.fixed[..]).filter(|row| *row.1).for_each(|row| *row.0 = 0.0);
            let has_start = solution.iter().any(|&value| value != 0.0);
            let residual = self.refine(rhs, solution, has_start, goal, |rhs, x, size| {
                // It aims a little below the goal, since GMRES only estimates the true residual.
                let reduction = (0.8 * goal / size).max(CYCLE_REDUCTION);
                self.iterations.fetch_add(iterative.solve(system, rhs, x, reduction)?, Relaxed);
                Ok(())
            })?;
            if residual <= ACCEPTABLE.max(2.0 * goal) {
                return Ok(residual);
            }
            let margin = FALLBACK_MARGINS[usize::from(!system.tangent.is_empty())];
            let bytes = margin * cost::direct::<D>(&pencil.dofs.grid.counts(), pencil.irregular()).bytes;
            let memory = if bytes <= cost::FALLBACK_BYTES { system.control.reserve_more(bytes as u64)? } else { None };
            let Some(memory) = memory else {
                return Err(Failure::Numerical(format!(
                    "the iterative solver did not converge: its relative residual stalled at {residual:.1e} after {} \
                     iterations, and the job cannot give the direct solver the {:.1} GB that it would need. Check that \
                     every block of rock is held in place; use the default scheme, a Poisson's ratio further from 0.5, \
                     fewer cells, or more memory",
                    self.iterations() - before,
                    bytes / 1e9
                )));
            };
            self.fallback_memory.get_or_init(|| memory);
        }
        let direct = match self.direct.get() {
            Some(direct) => direct,
            None => DirectSolver::new(system).map(|direct| self.direct.get_or_init(|| direct))?,
        };
        match self.refine(rhs, solution, false, DIRECT_GOAL, |rhs, x, _| direct.solve(system, rhs, x))? {
            residual if residual <= ACCEPTABLE => Ok(residual),
            residual => Err(Failure::Numerical(format!(
                "the linear solve left a relative residual of {residual:.1e}, so the equations are singular or nearly \
                 so. Hold every block of rock in place, give every sealed compartment a fixed pressure or some \
                 storage, and lessen extreme contrasts of properties, or cells that are hundreds of times as wide as thick"
            ))),
        }
    }

    /// Krylov iterations so far; 0 for a direct solver.
    pub fn iterations(&self) -> usize {
        self.iterations.load(Relaxed)
    }

    /// Iterative refinement (Wilkinson, 1963).
    /// Applies `approximate(load, answer, the load's relative size)` to the true residual, until that reaches `goal` or
    /// stops falling. Gives its relative size.
    fn refine(
        &self,
        rhs: &[f64],
        solution: &mut [f64],
        has_start: bool,
        goal: f64,
        approximate: impl Fn(&[f64], &mut [f64], f64) -> Result<(), Failure>,
    ) -> Result<f64, Failure> {
        if !has_start {
            approximate(rhs, solution, 1.0)?;
        }
        self.workspace.with(|[residual, correction]| {
            residual.resize(rhs.len(), 0.0);
            let mut previous = f64::INFINITY;
            loop {
                self.system.dofs().interpolate(solution);
                let [size, answer] = self.system.residual(rhs, solution, residual);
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

impl<const D: usize> Pencil<D> {
    fn solver_kind(&self) -> SolverKind {
        match self.dofs.hanging.count() {
            0 => cost::choose_by_shape::<D>(&self.dofs.grid.counts(), self.stalls_multigrid),
            _ => cost::choose::<D>(&self.dofs.grid.counts(), self.irregular()),
        }
    }

    /// About the bytes of one solver of this pencil.
    pub fn solver_bytes(&self) -> f64 {
        cost::bytes::<D>(self.solver_kind(), &self.dofs.grid.counts(), self.irregular())
    }
}
