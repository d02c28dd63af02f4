//! Cuts back the rates of bores to keep their limits on pressure.
//!
//! A solve is made with every rate in full. Its response to each bore that must give way then corrects it, so the matrix never
//! changes. How much each gives is a small complementarity problem, solved by principal pivoting (Júdice and Pires, 1994).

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

/// A bore that is under a limit.
#[derive(Clone, Copy)]
pub struct LimitedRate {
    pub bore: usize,
    /// In full. Not 0.
    pub rate: f64,
    pub limit: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Full,
    AtLimit,
    Shut,
}

impl LimitedRate {
    /// Under the limits that apply from `time` on. `rate` and `limit` read a schedule of each kind.
    pub fn all<const D: usize>(
        system: &System<D>,
        time: f64,
        rate: impl Fn(&Schedule) -> f64,
        limit: impl Fn(&Schedule) -> f64,
    ) -> Vec<Self> {
        let limited = |(bore, term): (usize, &BoreTerm)| {
            let rate = rate(&term.control.rate);
            Some(Self { bore, rate, limit: limit(term.control.limit_on(rate, time)?) })
        };
        system.bores.iter().enumerate().filter(|(_, term)| term.control.has_limits()).filter_map(limited).collect()
    }
}

/// Corrects a `change` that was solved for with the full rates, and leaves the rates that were withheld in the solver.
pub fn cut_back<const D: usize>(
    solver: &mut PencilSolver<'_, D>,
    stage: ImplicitStage<'_>,
    limited: &[LimitedRate],
    change: &mut [f64],
) -> Result<(), Failure> {
    let bores = &solver.system.bores;
    // By how much each one's pressure is above its limit at full rates.
    let excess = |&LimitedRate { bore, rate, limit }: &LimitedRate| {
        let BoreTerm { weights, index, .. } = &bores[bore];
        mean(weights, stage.base) + mean(weights, change) + rate / index - limit
    };
    let (count, excesses) = (limited.len(), DVector::from_iterator(limited.len(), limited.iter().map(excess)));
    // The drop in each one's pressure for a unit of rate that another withholds.
    let (mut drops, mut is_known) = (DMatrix::zeros(count, count), vec![false; count]);
    let (mut modes, mut withheld) = (vec![Mode::Full; count], DVector::<f64>::zeros(count));
    for round in 0..=BLOCK_ROUNDS + 50 * count {
        let left = &excesses - &drops * &withheld;
        let next_mode = |own: usize| {
            let LimitedRate { rate, limit, .. } = limited[own];
            let (over, rounding) = (left[own] * rate.signum(), 1e-10 * (limit.abs() + excesses[own].abs()));
            match modes[own] {
                Mode::Full if over > rounding => Some((own, Mode::AtLimit)),
                Mode::Shut if over < -rounding => Some((own, Mode::AtLimit)),
                Mode::AtLimit if withheld[own] / rate < 0.0 => Some((own, Mode::Full)),
                Mode::AtLimit if withheld[own] / rate > 1.0 => Some((own, Mode::Shut)),
                _ => None,
            }
        };
        let switches: Vec<_> =
            (0..count).filter_map(next_mode).take(if round < BLOCK_ROUNDS { count } else { 1 }).collect();
        if switches.is_empty() {
            solver.withheld.fill(0.0);
            for (&LimitedRate { bore, .. }, &rate) in limited.iter().zip(&withheld).filter(|(_, rate)| **rate != 0.0) {
                solver.withheld[bore] = rate;
                vectors::add(change, &[(-rate, &solver.response(stage.shift, bore)?.values)]);
            }
            return Ok(());
        }
        for (own, mode) in switches {
            modes[own] = mode;
            if !std::mem::replace(&mut is_known[own], true) {
                let response = solver.response(stage.shift, limited[own].bore)?;
                drops.set_column(
                    own,
                    &DVector::from_iterator(count, limited.iter().map(|other| response.at_bores[other.bore])),
                );
            }
        }
        withheld = DVector::from_fn(count, |own, _| if modes[own] == Mode::Shut { limited[own].rate } else { 0.0 });
        let active: Vec<usize> = (0..count).filter(|&own| modes[own] == Mode::AtLimit).collect();
        if !active.is_empty() {
            let left = (&excesses - &drops * &withheld).select_rows(&active);
            let Some(rates) = drops.select_rows(&active).select_columns(&active).lu().solve(&left) else { break };
            active.iter().zip(&rates).for_each(|(&own, &rate)| withheld[own] = rate);
        }
    }
    Err(Failure::Numerical(
        "the wells' limits find no rates that keep them all; move apart bores that lie in one place, or hold one at its pressure".into(),
    ))
}
