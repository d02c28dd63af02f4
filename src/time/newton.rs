//! Semismooth Newton (Qi and Sun 1993) for one implicit solve, with a line search and a continuation to fall back on.
//!
//! Only the nonlinear term's patches change from one iterate to the next.

use nalgebra::DVector;
use rayon::prelude::*;

use super::{
    limits::{self, LimitedRate},
    solver::PencilSolver,
    vectors, weakening,
};
use crate::{
    failure::Failure,
    fem::nonlinear::{Activity, ImplicitStage, Linearization, NonlinearTerm, PatchForces, ResidualNorm},
    linear::Patch,
    model::Transient,
};

/// The relative residual at which Newton stops: the tightest that the iterative linear solver leaves room for. For a
/// piecewise linear term it ends exact.
pub const TOLERANCE: f64 = 1e-7;
/// Rounding alone may leave more where a shut conduit stores nothing. So an iteration that has stalled ends at this.
const STALLED_TOLERANCE: f64 = 1e-6;
/// On a chosen mesh the first is this many time tolerances instead. The iterations that this saves only settle single points at a
/// front of slip.
const EASED_TOLERANCE: f64 = 8.0;
/// In a steady state it is this, if the system is eased.
pub const EASED_STEADY_TOLERANCE: f64 = 1e-3;
/// Under rate and state it is the time tolerance, up to this: a small change in the traction is a large one in the rate.
const MOST_CREEP_TOLERANCE: f64 = 1e-3;
/// And this share of that while an opening stores fluid, which must balance more closely.
const OPEN_SHARE: f64 = 0.03;
/// That law is smooth, and its tangent changes at every point in every iteration. So a factorized one is kept while it leaves at most
/// this many tolerances, and what it gives is dropped beyond the second.
const KEPT_RESIDUALS: [f64; 2] = [20.0, 1e3];
/// A bound on the work. The count of stalled iterations nearly always ends a solve first.
pub(super) const MOST_ITERATIONS: usize = 60;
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

/// The relative residual at which a run in time stops it.
pub fn tolerance(transient: &Transient, laws: Activity, is_eased: bool) -> f64 {
    let eased = match laws {
        _ if laws.renewal_rate > 0.0 => transient.tolerance.min(MOST_CREEP_TOLERANCE),
        _ if transient.result_tolerance.is_none() => 0.0,
        // What a rough solve leaves of weakening is kept, and looks like a fault that has stopped short of its strength.
        Activity { weakens: true, .. } if !is_eased => 0.0,
        // An error in the flows is one in the results, and not at single points.
        Activity { conducts: true, .. } => transient.tolerance,
        _ => EASED_TOLERANCE * transient.tolerance,
    };
    eased.max(TOLERANCE)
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
    let mut change = iterate(solver, &mut *term, &equations, equations.stage, guess.clone(), MOST_ITERATIONS)?;
    if equations.is_last_resort {
        let Activity { weakens, lead, .. } = term.activity();
        if weakens && (lead > 1.0 || change.is_none()) {
            change = weakening::by_degrees(solver, &mut term, &equations, guess)?;
        } else if change.is_none() {
            change = eased(solver, &mut term, &equations, equations.stage, guess)?;
        }
    }
    solver.nonlinear = Some(term);
    Ok(change)
}

/// By continuation, and if that fails too with the law eased, degree by degree.
pub(super) fn eased<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    term: &mut Box<dyn NonlinearTerm>,
    equations: &StageEquations<'_>,
    stage: ImplicitStage<'_>,
    guess: Vec<f64>,
) -> Result<Option<Vec<f64>>, Failure> {
    let mut start = term.boxed_clone();
    let mut change = continuation(solver, &mut **term, equations, stage, guess.clone())?;
    while change.is_none() && start.ease_law() {
        *term = start.boxed_clone();
        change = continuation(solver, &mut **term, equations, stage, guess.clone())?;
    }
    Ok(change)
}

/// Solves with the term regularized, which Newton copes with, and takes the regularization down to nothing. It falls
/// faster after a success than it rises after a failure, so that no value is tried for ever.
fn continuation<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    term: &mut dyn NonlinearTerm,
    equations: &StageEquations<'_>,
    stage: ImplicitStage<'_>,
    mut reached: Vec<f64>,
) -> Result<Option<Vec<f64>>, Failure> {
    let mut regularization = FIRST_REGULARIZATION;
    for _ in 0..MOST_CONTINUATION_STEPS {
        match iterate(
            solver,
            term,
            equations,
            ImplicitStage { regularization, ..stage },
            reached.clone(),
            MOST_ITERATIONS,
        )? {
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

pub(super) fn iterate<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    term: &mut dyn NonlinearTerm,
    StageEquations { rhs, held, limited, .. }: &StageEquations<'_>,
    stage: ImplicitStage<'_>,
    guess: Vec<f64>,
    most_iterations: usize,
) -> Result<Option<Vec<f64>>, Failure> {
    let lift = solver.lift(held);
    let unknown = ResidualNorm { absolute: f64::INFINITY, relative: f64::INFINITY };
    let mut current = Iterate { change: guess, balance: Vec::new(), residual: unknown };
    let (mut lowest, mut last, mut stalls) = (f64::INFINITY, f64::INFINITY, 0);
    let Activity { renewal_rate, stores_fluid, is_open, .. } = term.activity();
    let is_smooth = stage.elapsed > 0.0 && renewal_rate > 0.0;
    let share = if is_smooth && stores_fluid && is_open { OPEN_SHARE } else { 1.0 };
    for iteration in 0..most_iterations {
        let Linearization { tangent, mut intercept } =
            term.linearize(stage, &current.change, current.balance.is_empty())?;
        let is_kept = solver.tangent_serves.take() == Some(stage.shift);
        if is_kept {
            let back = vectors::combine(lift.len(), &[(-1.0, &current.change)]);
            intercept =
                linearized_forces(&solver.tangent, &linearized_forces(&tangent, &intercept, &current.change), &back);
        } else {
            solver.set_tangent(tangent);
        }
        let mut rhs = rhs.clone();
        term.scatter(&linearized_forces(&solver.tangent, &intercept, &lift), -1.0, &mut rhs);
        let change = match limits::solve(solver, stage, limited, rhs, held, Some(&current.change)) {
            // A tangent that makes the system singular belongs to a bad iterate. The term notes where that is worst.
            Err(Failure::Numerical(reason)) if solver.tangent.iter().any(|patch| patch.stiffness.amax() != 0.0) => {
                tracing::trace!(iteration, reason, "newton");
                term.residual(stage, &current.change, &term.accepted_forces())?;
                break;
            }
            other => other?,
        };
        let balance = linearized_forces(&solver.tangent, &intercept, &change);
        let residual = term.residual(stage, &change, &balance)?;
        tracing::trace!(iteration, residual = residual.relative, is_kept, "newton");
        let excess = residual.relative / (share * solver.newton_tolerance).max(TOLERANCE);
        let serves = excess <= KEPT_RESIDUALS[0] && (iteration == 0 || !is_kept || excess <= 0.3);
        solver.tangent_serves = (is_smooth && serves).then_some(stage.shift);
        if excess <= 1.0 || stalls >= STALLS_BEFORE_LINE_SEARCH && residual.relative <= STALLED_TOLERANCE {
            return Ok(Some(change));
        } else if is_kept && excess > KEPT_RESIDUALS[1] {
            continue;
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
