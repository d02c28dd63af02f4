//! One step of a singly diagonally implicit Runge-Kutta method of second order.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::{
    failure::Failure,
    fem::contact::Motion,
    time::{
        drive::{Drive, Knot},
        engine::Engine,
        newton::{self, Lips, Problem},
        statics::Course,
        vectors,
    },
};

const GAMMA: f64 = 1.0 - FRAC_1_SQRT_2;

pub struct Step {
    /// Its integral is over the step alone.
    pub end: Course,
    /// The difference from a step of first order: about `0.2 h² ÿ`.
    pub estimate: Vec<f64>,
    /// The same for the jumps of cracks that slip behind a dashpot.
    pub hidden: f64,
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

/// A step to try.
pub struct Attempt<'a> {
    /// Each drive, straight from the start on.
    pub pieces: Vec<(Knot, &'a Drive)>,
    pub start: &'a [f64],
    /// ẏ at the start, if that is a guide.
    pub trend: Option<&'a [f64]>,
    pub length: f64,
    /// The length of the full step whose factorization it takes.
    pub full: f64,
    /// Whether there is no shorter step to try instead.
    pub is_last_resort: bool,
}

impl Attempt<'_> {
    pub fn shift(&self) -> f64 {
        1.0 / (GAMMA * self.full)
    }

    /// Gives nothing if Newton does not converge.
    pub fn take<const D: usize>(&self, engine: &mut Engine<'_, D>) -> Result<Option<Step>, Failure> {
        let Self { start, length, full, .. } = *self;
        let gamma = if (length / full - 1.0).abs() < 1e-13 { GAMMA } else { GAMMA * full / length };
        let rows = tableau(gamma);
        let weights = rows[rows.len() - 1].iter().chain([&gamma]);
        let (mut slopes, mut grips) = (Vec::<Vec<f64>>::new(), Vec::new());
        let (mut values, mut integral) = (Vec::new(), vec![0.0; start.len()]);
        engine.lips.iter_mut().for_each(Lips::rewind);
        for (row, weight) in rows.iter().zip(weights) {
            let spans = row.iter().map(|entry| length * entry);
            let terms = [(1.0, start)].into_iter().chain(spans.clone().zip(slopes.iter().map(Vec::as_slice)));
            values = vectors::combine(start.len(), &terms.collect::<Vec<_>>());
            if let Some(lips) = &mut engine.lips {
                lips.anchor(&spans.zip(&grips).collect::<Vec<_>>());
            }
            let elapsed = length * (gamma + row.iter().sum::<f64>());
            let trend = slopes.first().map(Vec::as_slice).or(self.trend);
            let Some(slope) = self.stage(engine, &mut values, trend, elapsed)? else { return Ok(None) };
            vectors::add(&mut integral, &[(length * weight, &values)]);
            slopes.push(slope);
            grips.extend(engine.lips.as_ref().map(|lips| lips.latest.clone()));
        }
        let rates = slopes.pop().unwrap_or_default();
        let factor = GAMMA * (1.0 - GAMMA) * length / (1.0 - gamma);
        let estimate = vectors::combine(start.len(), &[(factor, &rates), (-factor, &slopes[0])]);
        let hidden =
            engine.lips.as_ref().map_or(0.0, |lips| factor * lips.contact.hidden_change(&grips[0], &lips.latest));
        Ok(Some(Step { end: Course { values, rates, integral }, estimate, hidden }))
    }

    /// Moves `values` from z to the y with `σ M (y − z) + A y + c(y) = f`, at `elapsed` into the step. Gives `σ (y − z)`.
    fn stage<const D: usize>(
        &self,
        engine: &mut Engine<'_, D>,
        values: &mut [f64],
        trend: Option<&[f64]>,
        elapsed: f64,
    ) -> Result<Option<Vec<f64>>, Failure> {
        let mut rhs = engine.apply(-1.0, 0.0, values);
        let mut targets = vec![0.0; values.len()];
        for (piece, drive) in &self.pieces {
            let level = piece.level + piece.slope * elapsed;
            vectors::add_sparse(&mut rhs, level, &drive.force);
            vectors::add_sparse(&mut targets, level, &drive.prescribed);
        }
        let moving = (0..values.len()).filter(|&row| engine.system.fixed[row] && targets[row] != values[row]);
        let held: Vec<_> = moving.map(|row| (row as u32, targets[row] - values[row])).collect();
        let problem = Problem {
            motion: Motion::new(values, self.shift(), elapsed),
            rhs,
            held: &held,
            guess: trend.map(|trend| (1.0 / self.shift(), trend)),
            is_last_resort: self.is_last_resort,
        };
        let Some(mut change) = newton::solve(engine, problem)? else { return Ok(None) };
        vectors::add(values, &[(1.0, &change)]);
        for &(row, _) in &held {
            values[row as usize] = targets[row as usize];
        }
        vectors::scale(&mut change, self.shift());
        Ok(Some(change))
    }
}
