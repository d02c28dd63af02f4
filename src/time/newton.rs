//! Semismooth Newton (Qi and Sun 1993) for one implicit solve, with a line search and a continuation to fall back on.
//!
//! Only the nonlinear term's patches change from one iterate to the next.

use nalgebra::DVector;
use rayon::prelude::*;

use super::{
    limits::{self, LimitedRate},
    solver::PencilSolver,
    vectors,
};
use crate::{
    failure::Failure,
    fem::nonlinear::{ImplicitStage, Linearization, NonlinearTerm, PatchForces, ResidualNorm},
    linear::Patch,
};

/// The relative residual at which Newton stops: the tightest that the iterative linear solver leaves room for. For a
/// piecewise linear term it ends exact.
pub const TOLERANCE: f64 = 1e-7;
/// On a chosen mesh it is this many time tolerances instead. The iterations that this saves only settle single points at a
/// front of slip.
pub const EASED_TOLERANCE: f64 = 8.0;
/// In a steady state it is this, if the system is eased.
pub const EASED_STEADY_TOLERANCE: f64 = 1e-3;
/// A bound on the work. The count of stalled iterations nearly always ends a solve first.
const MOST_ITERATIONS: usize = 60;
/// The residual may rise while an active set settles. So, as in the watchdog technique of Chamberlain et al. (1982),
/// steps are full until this many iterations have passed without a new lowest residual.
const STALLS_BEFORE_LINE_SEARCH: usize = 4;
/// Ten line searches more with no new lowest residual, and a shorter time step is the cheaper way.
const MOST_STALLS: usize = 14;
/// Armijo's constant, at its customary value.
const SUFFICIENT_DECREASE: f64 = 1e-4;
/// The line search halves a step this often. The last is taken in any case: at a kink no step need descend, and the
/// next tangent must come from beyond it.
const MOST_HALVINGS: i32 = 2;
/// The regularization, a share from 0 to 1, starts here: enough to make the tangent regular, and still near the true term.
const FIRST_REGULARIZATION: f64 = 0.1;
/// Below this the true term is tried, since the active set has mostly settled. A setback starts again above it.
const LEAST_REGULARIZATION: f64 = 1e-4;
/// At 1 the term would be linear, and a solve would make no headway.
const MOST_REGULARIZATION: f64 = 0.9;
/// A continuation with no setback takes 7 solves, so this leaves room for a dozen setbacks.
const MOST_CONTINUATION_STEPS: usize = 40;

/// `(A + σM) change + c(base + change) = rhs` in the free rows, with `change` fixed to `held`.
pub struct StageEquations<'a> {
    pub stage: ImplicitStage<'a>,
    pub rhs: Vec<f64>,
    pub held: &'a [(u32, f64)],
    /// The bores whose rates are still to be added to `rhs`, within their limits.
    pub limited: &'a [LimitedRate],
    /// Newton starts from this multiple of a vector, or from 0.
    pub guess: Option<(f64, &'a [f64])>,
    /// Whether there is no shorter step to try instead.
    pub is_last_resort: bool,
}

struct Iterate {
    change: Vec<f64>,
    /// `rhs − (A + σM) change`. Once a linearized system has been solved, it lies on the term's patches alone.
    balance: PatchForces,
    residual: ResidualNorm,
}

/// Gives the change, or nothing if Newton does not converge. A linear system takes one solve.
pub fn solve<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    equations: StageEquations<'_>,
) -> Result<Option<Vec<f64>>, Failure> {
    let Some(mut term) = solver.nonlinear.take() else {
        return limits::solve(solver, equations.stage, equations.limited, equations.rhs, equations.held, None)
            .map(Some);
    };
    let guess = vectors::combine(equations.rhs.len(), equations.guess.as_slice());
    let mut change = iterate(solver, &mut *term, &equations, 0.0, guess.clone())?;
    if change.is_none() && equations.is_last_resort {
        let mut start = term.boxed_clone();
        change = continuation(solver, &mut *term, &equations, guess.clone())?;
        while change.is_none() && start.ease_law() {
            term = start.boxed_clone();
            change = continuation(solver, &mut *term, &equations, guess.clone())?;
        }
    }
    solver.nonlinear = Some(term);
    Ok(change)
}

/// Solves with the term regularized, which Newton copes with, and takes the regularization down to nothing. It falls
/// faster after a success than it rises after a failure, so that no value is tried for ever.
fn continuation<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    term: &mut dyn NonlinearTerm,
    equations: &StageEquations<'_>,
    mut reached: Vec<f64>,
) -> Result<Option<Vec<f64>>, Failure> {
    let mut regularization = FIRST_REGULARIZATION;
    for _ in 0..MOST_CONTINUATION_STEPS {
        match iterate(solver, term, equations, regularization, reached.clone())? {
            Some(change) if regularization == 0.0 => return Ok(Some(change)),
            Some(change) => {
                term.continue_from_latest();
                (reached, regularization) =
                    (change, if regularization > LEAST_REGULARIZATION { 0.25 * regularization } else { 0.0 });
            }
            None => regularization = (3.0 * regularization).clamp(2.0 * LEAST_REGULARIZATION, MOST_REGULARIZATION),
        }
    }
    Ok(None)
}

fn iterate<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    term: &mut dyn NonlinearTerm,
    StageEquations { stage, rhs, held, limited, .. }: &StageEquations<'_>,
    regularization: f64,
    guess: Vec<f64>,
) -> Result<Option<Vec<f64>>, Failure> {
    let stage = ImplicitStage { regularization, ..*stage };
    let lift = solver.lift(held);
    let unknown = ResidualNorm { absolute: f64::INFINITY, relative: f64::INFINITY };
    let mut current = Iterate { change: guess, balance: Vec::new(), residual: unknown };
    let (mut lowest, mut last, mut stalls) = (f64::INFINITY, f64::INFINITY, 0);
    for iteration in 0..MOST_ITERATIONS {
        let Linearization { tangent, intercept } = term.linearize(stage, &current.change, iteration == 0)?;
        let mut rhs = rhs.clone();
        term.scatter(&linearized_forces(&tangent, &intercept, &lift), -1.0, &mut rhs);
        solver.set_tangent(tangent);
        let change = match limits::solve(solver, stage, limited, rhs, held, Some(&current.change)) {
            // A tangent that makes the system singular belongs to a bad iterate. The term notes where that is worst.
            Err(Failure::Numerical(_)) if solver.tangent.iter().any(|patch| patch.stiffness.amax() != 0.0) => {
                term.residual(stage, &current.change, &term.accepted_forces())?;
                break;
            }
            other => other?,
        };
        let balance = linearized_forces(&solver.tangent, &intercept, &change);
        let residual = term.residual(stage, &change, &balance)?;
        if residual.relative <= solver.newton_tolerance {
            return Ok(Some(change));
        }

        // The same residual twice means a cycle, or a load that nothing can balance: more full steps would not help.
        let weight = if (residual.relative / last - 1.0).abs() < 1e-3 { STALLS_BEFORE_LINE_SEARCH } else { 1 };
        (lowest, stalls) =
            if residual.relative < 0.9 * lowest { (residual.relative, 0) } else { (lowest, stalls + weight) };
        if stalls > MOST_STALLS {
            break;
        }
        let full = Iterate { change, balance, residual };
        current = if stalls > STALLS_BEFORE_LINE_SEARCH { line_search(term, stage, &current, full)? } else { full };
        last = residual.relative;
    }
    Ok(None)
}

/// Backtracks from the `full` step until the residual has fallen enough (Armijo 1966). It takes no linear solve, since
/// the balance is linear along the step.
fn line_search(
    term: &mut dyn NonlinearTerm,
    stage: ImplicitStage<'_>,
    start: &Iterate,
    full: Iterate,
) -> Result<Iterate, Failure> {
    debug_assert_eq!(start.balance.len(), full.balance.len(), "the search starts from a solved iterate");
    let mut trial = full;
    for halvings in 0..MOST_HALVINGS {
        if trial.residual.absolute <= (1.0 - SUFFICIENT_DECREASE * 0.5_f64.powi(halvings)) * start.residual.absolute {
            break;
        }
        let change = vectors::combine(start.change.len(), &[(0.5, &start.change), (0.5, &trial.change)]);
        let balance = start.balance.iter().zip(&trial.balance).map(|(start, end)| (start + end) * 0.5).collect();
        trial = Iterate { residual: term.residual(stage, &change, &balance)?, change, balance };
    }
    Ok(trial)
}

/// `intercept + tangent · change`
fn linearized_forces(tangent: &[Patch], intercept: &PatchForces, change: &[f64]) -> PatchForces {
    let gather = |rows: &[u32]| DVector::from_iterator(rows.len(), rows.iter().map(|&row| change[row as usize]));
    tangent.par_iter().zip(intercept).map(|(patch, force)| force + &patch.stiffness * gather(&patch.unknowns)).collect()
}

/// The failure of a last resort.
pub fn no_equilibrium<const D: usize>(solver: &PencilSolver<'_, D>, when: &str) -> Failure {
    Failure::Numerical(format!("{when} {}", solver.nonlinear().map(NonlinearTerm::explain_failure).unwrap_or_default()))
}
