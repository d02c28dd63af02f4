//! Cuts back the rates of bores to keep their limits on pressure.
//!
//! A solve is made with a guess at each such rate. Its response to each bore whose guess was off then corrects it, so the matrix
//! never changes. The rates solve a small complementarity problem, by principal pivoting (Júdice and Pires, 1994).

use nalgebra::{DMatrix, DVector};

use super::{solver::PencilSolver, vectors};
use crate::{
    failure::Failure,
    fem::{
        System,
        bore::{BoreTerm, mean},
        nonlinear::ImplicitStage,
    },
    model::Schedule,
};

/// All bores that break their conditions change at once in so many rounds. After that only the first does, which cannot cycle.
const BLOCK_ROUNDS: usize = 10;

/// A bore that has limits, and is asked to flow.
#[derive(Clone, Copy)]
pub struct LimitedRate {
    bore: usize,
    /// In full.
    rate: f64,
    /// None while the one for this direction does not apply.
    limit: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Full,
    AtLimit,
    Shut,
}

impl LimitedRate {
    /// Under the limits that apply from `time` on. `value` reads a schedule.
    pub fn all<const D: usize>(system: &System<D>, time: f64, value: impl Fn(&Schedule) -> f64) -> Vec<Self> {
        let limited = |(bore, term): (usize, &BoreTerm)| {
            let rate = value(&term.control.rate);
            (rate != 0.0).then(|| Self { bore, rate, limit: term.control.limit_on(rate, time).map(&value) })
        };
        system.bores.iter().enumerate().filter(|(_, term)| term.control.has_limits()).filter_map(limited).collect()
    }

    /// The mode that it must change to, if any, at this rate and pressure.
    fn next_mode(&self, mode: Mode, rate: f64, pressure: f64) -> Option<Mode> {
        let limit = self.limit?;
        let (over, rounding) = ((pressure - limit) * self.rate.signum(), 1e-10 * (limit.abs() + pressure.abs()));
        match mode {
            Mode::Full if over > rounding => Some(Mode::AtLimit),
            Mode::Shut if over < -rounding => Some(Mode::AtLimit),
            Mode::AtLimit if rate / self.rate > 1.0 => Some(Mode::Full),
            Mode::AtLimit if rate / self.rate < 0.0 => Some(Mode::Shut),
            _ => None,
        }
    }
}

/// As [`PencilSolver::solve_held`], with the rates of the `limited` bores added to `rhs`. It leaves those in the solver.
pub fn solve<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    stage: ImplicitStage<'_>,
    limited: &[LimitedRate],
    mut rhs: Vec<f64>,
    held: &[(u32, f64)],
    guess: Option<&[f64]>,
) -> Result<Vec<f64>, Failure> {
    let (bores, count) = (&solver.system.bores, limited.len());
    let at_start = |own: &LimitedRate| mean(&bores[own.bore].weights, stage.base);
    let guesses = DVector::from_iterator(
        count,
        limited.iter().map(|own| bores[own.bore].within(own.rate, own.limit, at_start(own))),
    );
    limited.iter().zip(&guesses).for_each(|(own, &rate)| vectors::add_sparse(&mut rhs, rate, &bores[own.bore].weights));
    let mut change = solver.solve_held(stage.shift, rhs, held, guess)?;
    let pressure = |(own, rate): (&LimitedRate, &f64)| {
        at_start(own) + mean(&bores[own.bore].weights, &change) + rate / bores[own.bore].index
    };
    let pressures = DVector::from_iterator(count, limited.iter().zip(&guesses).map(pressure));
    let corrections = corrections(solver, stage.shift, limited, &guesses, &pressures)?;
    solver.limited_rates.fill(0.0);
    for ((own, guess), &correction) in limited.iter().zip(&guesses).zip(&corrections) {
        solver.limited_rates[own.bore] = guess + correction;
        if correction != 0.0 {
            vectors::add(&mut change, &[(correction, &solver.response(stage.shift, own.bore)?.values)]);
        }
    }
    Ok(change)
}

/// What each rate lacks of the one that keeps all limits, where the `guesses` give these `pressures`.
fn corrections<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    shift: f64,
    limited: &[LimitedRate],
    guesses: &DVector<f64>,
    pressures: &DVector<f64>,
) -> Result<DVector<f64>, Failure> {
    let count = limited.len();
    let guessed_mode = |(own, &guess): (&LimitedRate, &f64)| match guess {
        0.0 => Mode::Shut,
        _ if guess == own.rate => Mode::Full,
        _ => Mode::AtLimit,
    };
    let mut modes: Vec<_> = limited.iter().zip(guesses).map(guessed_mode).collect();
    // The rise in each one's pressure for a unit of another's rate, once that one has been at its limit.
    let (mut rises, mut is_known) = (DMatrix::zeros(count, count), vec![false; count]);
    for round in 0..=BLOCK_ROUNDS + 50 * count {
        let active: Vec<usize> = (0..count).filter(|&own| modes[own] == Mode::AtLimit).collect();
        for &own in active.iter().filter(|&&own| !std::mem::replace(&mut is_known[own], true)) {
            let response = solver.response(shift, limited[own].bore)?;
            rises.set_column(
                own,
                &DVector::from_iterator(count, limited.iter().map(|other| response.at_bores[other.bore])),
            );
        }
        let mut corrections = DVector::from_fn(count, |own, _| match modes[own] {
            Mode::Full => limited[own].rate - guesses[own],
            Mode::AtLimit => 0.0,
            Mode::Shut => -guesses[own],
        });
        if !active.is_empty() {
            let limits = DVector::from_iterator(count, limited.iter().map(|own| own.limit.unwrap_or_default()));
            let lacking = (limits - pressures - &rises * &corrections).select_rows(&active);
            let Some(rates) = rises.select_rows(&active).select_columns(&active).lu().solve(&lacking) else { break };
            active.iter().zip(&rates).for_each(|(&own, &rate)| corrections[own] = rate);
        }
        let (rates, pressures) = (guesses + &corrections, pressures + &rises * &corrections);
        let switches =
            (0..count).filter_map(|own| Some((own, limited[own].next_mode(modes[own], rates[own], pressures[own])?)));
        let switches: Vec<_> = switches.take(if round < BLOCK_ROUNDS { count } else { 1 }).collect();
        if switches.is_empty() {
            return Ok(corrections);
        }
        switches.into_iter().for_each(|(own, mode)| modes[own] = mode);
    }
    Err(Failure::Numerical(
        "the wells' limits find no rates that keep them all; move apart bores that lie in one place, or hold one at its pressure".into(),
    ))
}
