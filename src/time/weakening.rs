//! Finds the next stable state of a law that weakens, where no shorter step is left. Newton's method alone may find no equilibrium,
//! an unstable one, or one beyond the next.

use super::{
    newton::{MOST_ITERATIONS, StageEquations, eased, iterate},
    solver::PencilSolver,
};
use crate::{
    failure::Failure,
    fem::nonlinear::{ImplicitStage, NonlinearTerm},
};

/// Slip spreads by about its law's length in every few solves, so this is room for a thousand of those.
const MOST_SOLVES: usize = 5000;
/// Lagged solves tell an instability only if their first changes the weakening by little: by this share of what a step may.
const FIRST_LEAD: f64 = 0.2;
/// Once they change it by under this share of its fall, and by less each time, Newton's method gets so many iterations.
const NEAR_LEAD: f64 = 0.02;
const FEW_ITERATIONS: usize = 6;

type Change = Result<Option<Vec<f64>>, Failure>;

/// A load that comes at once could carry slip past an instability unseen. So the laws get a reserve of strength that holds
/// them, and that is taken away in steps as short as those of a slow load.
pub fn by_degrees<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    term: &mut Box<dyn NonlinearTerm>,
    equations: &StageEquations<'_>,
    mut reached: Vec<f64>,
) -> Change {
    let with = |reserve: f64, is_lagged: bool| ImplicitStage { reserve, is_lagged, ..equations.stage };
    let (mut reserve, mut step) = (None, f64::INFINITY);
    for _ in 0..MOST_SOLVES {
        let next = reserve.filter(|_| term.activity().may_run_away).map_or(0.0, |now: f64| (now - step).max(0.0));
        let most = 2 * FEW_ITERATIONS;
        let mut change = match reserve {
            Some(_) => iterate(solver, &mut **term, equations, with(next, false), reached.clone(), most)?,
            None => None,
        };
        if change.is_none() || term.activity().lead > 1.0 {
            let Some(lagged) = held(solver, term, equations, with(next, true), reached.clone())? else { break };
            let activity = term.activity();
            if activity.may_run_away && activity.lead > FIRST_LEAD && reserve.is_none_or(|now| now - next > 1e-9 * now)
            {
                if reserve.is_none() {
                    let Some(locked) = held(solver, term, equations, with(f64::INFINITY, true), reached)? else {
                        break;
                    };
                    (reached, reserve) = (locked, Some(term.activity().overstress));
                }
                step = reserve.map_or(step, |now| now - next) * 0.5 * FIRST_LEAD / activity.lead;
                continue;
            }
            change = next_stable_state(solver, term, equations, with(next, false), lagged)?;
        }
        let Some(change) = change else { break };
        let growth = (0.7 / term.activity().lead).clamp(1.0, 3.0);
        term.settle_weakening();
        if next == 0.0 {
            return Ok(Some(change));
        }
        (reached, reserve, step) = (change, Some(next), growth * step);
    }
    Ok(None)
}

/// A solve in which the strength is held, and which may be eased as any other.
fn held<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    term: &mut Box<dyn NonlinearTerm>,
    equations: &StageEquations<'_>,
    lagged: ImplicitStage<'_>,
    guess: Vec<f64>,
) -> Change {
    match iterate(solver, &mut **term, equations, lagged, guess.clone(), MOST_ITERATIONS)? {
        None => eased(solver, term, equations, lagged, guess),
        change => Ok(change),
    }
}

/// Lagged solves lead to it, of which the first has given this `change`. Newton's method ends them once they draw near.
fn next_stable_state<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    term: &mut Box<dyn NonlinearTerm>,
    equations: &StageEquations<'_>,
    stage: ImplicitStage<'_>,
    mut change: Vec<f64>,
) -> Change {
    let (lagged, mut last_lead, mut next_try) = (ImplicitStage { is_lagged: true, ..stage }, 0.0, 0);
    for round in 0..MOST_SOLVES {
        let lead = term.advance_weakening();
        tracing::debug!(round, lead, "lagged");
        if lead <= solver.newton_tolerance {
            return Ok(Some(change));
        } else if lead < NEAR_LEAD.min(last_lead) && round >= next_try {
            let end = iterate(solver, &mut **term, equations, stage, change.clone(), FEW_ITERATIONS)?;
            if end.is_some() && term.activity().lead <= 1.0 {
                return Ok(end);
            }
            next_try = round + 3;
        }
        let Some(next) = held(solver, term, equations, lagged, change)? else { break };
        (change, last_lead) = (next, lead);
    }
    Ok(None)
}
