//! One step of a singly diagonally implicit Runge-Kutta method of second order.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::{
    failure::Failure,
    fem::contact::Motion,
    time::{
        drive::{Drive, Knot},
        engine::Engine,
        newton::{self, Problem},
        statics::Course,
        vectors,
    },
};

pub const GAMMA: f64 = 1.0 - FRAC_1_SQRT_2;

pub struct Step {
    /// Its integral is over the step alone.
    pub end: Course,
    /// The difference from a step of first order: about `0.2 h² ÿ`.
    pub estimate: Vec<f64>,
}

/// The rows of the Butcher tableau below its diagonal `gamma`. The last row with `gamma` gives the weights.
///
/// A full step is SDIRK2. A shorter one has the same factorization, so a larger `gamma`, and needs a third stage to
/// stay of second order. That is L-stable for `gamma` from 0.19 to 2.18.
fn tableau(gamma: f64) -> Vec<Vec<f64>> {
    if gamma == GAMMA {
        return vec![vec![], vec![1.0 - gamma]];
    }
    let second = 4.0 - 2.0 * gamma - 1.0 / gamma;
    vec![vec![], vec![-0.5 * gamma], vec![1.0 - gamma - second, second]]
}

impl Step {
    /// Goes `length` on from `start`, with the factorization of a `full` step. No drive has a knot within it.
    ///
    /// `trend` is ẏ at the start, if that is a guide. Gives nothing if Newton does not converge.
    pub fn take<const D: usize>(
        engine: &mut Engine<'_, D>,
        pieces: &[(Knot, &Drive)],
        start: &[f64],
        trend: Option<&[f64]>,
        [length, full]: [f64; 2],
    ) -> Result<Option<Self>, Failure> {
        let shift = 1.0 / (GAMMA * full);
        let gamma = if (length / full - 1.0).abs() < 1e-13 { GAMMA } else { GAMMA * full / length };
        let rows = tableau(gamma);
        let weights = rows[rows.len() - 1].iter().chain([&gamma]);
        let mut slopes: Vec<Vec<f64>> = Vec::new();
        let (mut values, mut integral) = (Vec::new(), vec![0.0; start.len()]);
        for (row, weight) in rows.iter().zip(weights) {
            let earlier = row.iter().zip(&slopes).map(|(entry, slope)| (length * entry, slope.as_slice()));
            values = vectors::combine(start.len(), &[(1.0, start)].into_iter().chain(earlier).collect::<Vec<_>>());
            let elapsed = length * (gamma + row.iter().sum::<f64>());
            let trend = slopes.first().map(Vec::as_slice).or(trend);
            let Some(slope) = stage(engine, pieces, &mut values, trend, elapsed, shift)? else { return Ok(None) };
            vectors::add(&mut integral, &[(length * weight, &values)]);
            slopes.push(slope);
        }
        let rates = slopes.pop().unwrap_or_default();
        let factor = GAMMA * (1.0 - GAMMA) * length / (1.0 - gamma);
        let estimate = vectors::combine(start.len(), &[(factor, &rates), (-factor, &slopes[0])]);
        Ok(Some(Self { end: Course { values, rates, integral }, estimate }))
    }
}

/// Moves `values` from z to the y with `σ M (y − z) + A y + c(y) = f`, at `elapsed` into the step. Gives `σ (y − z)`.
fn stage<const D: usize>(
    engine: &mut Engine<'_, D>,
    pieces: &[(Knot, &Drive)],
    values: &mut [f64],
    trend: Option<&[f64]>,
    elapsed: f64,
    shift: f64,
) -> Result<Option<Vec<f64>>, Failure> {
    let mut rhs = engine.apply(-1.0, 0.0, values);
    let mut targets = vec![0.0; values.len()];
    for (piece, drive) in pieces {
        let level = piece.level + piece.slope * elapsed;
        vectors::add_sparse(&mut rhs, level, &drive.force);
        vectors::add_sparse(&mut targets, level, &drive.prescribed);
    }
    let moving = (0..values.len()).filter(|&row| engine.system.fixed[row] && targets[row] != values[row]);
    let held: Vec<_> = moving.map(|row| (row as u32, targets[row] - values[row])).collect();
    let motion = Motion { base: values, base_rates: None, shift, elapsed };
    let problem = Problem { motion, rhs, held: &held, guess: trend.map(|trend| (1.0 / shift, trend)) };
    let Some(mut change) = newton::solve(engine, problem)? else { return Ok(None) };
    vectors::add(values, &[(1.0, &change)]);
    for &(row, _) in &held {
        values[row as usize] = targets[row as usize];
    }
    vectors::scale(&mut change, shift);
    Ok(Some(change))
}
