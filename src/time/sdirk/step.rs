//! One step of a singly diagonally implicit Runge-Kutta method of second order (Alexander 1977).

use std::f64::consts::FRAC_1_SQRT_2;

use crate::{
    failure::Failure,
    fem::nonlinear::{ImplicitStage, StateChange},
    model::Schedule,
    time::{
        forcing::{Forcing, Knot},
        limits::LimitedRate,
        newton::{self, StageEquations},
        solver::PencilSolver,
        statics::TimeLevel,
        vectors,
    },
};

pub const GAMMA: f64 = 1.0 - FRAC_1_SQRT_2;

/// A step's estimate over `h² ÿ`.
pub const ESTIMATE_FACTOR: f64 = GAMMA * (1.0 - GAMMA);

pub struct Step {
    /// Its integrals are over the step alone.
    pub end: TimeLevel,
    /// The difference from a step of first order: about `0.2 h² ÿ`.
    pub estimate: Vec<f64>,
    /// The same for a nonlinear term's internal displacements.
    pub internal_error: f64,
    /// The error in those that remember their path, which does not fade.
    pub path_error: f64,
    pub of_state: StateChange,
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
pub struct TrialStep<'a> {
    /// Each forcing, straight from the start on.
    pub pieces: Vec<(Knot, &'a Forcing)>,
    pub time: f64,
    pub start: &'a [f64],
    /// ẏ at the start, if that is a guide.
    pub predictor: Option<&'a [f64]>,
    /// The same of ÿ.
    pub acceleration: Option<&'a [f64]>,
    pub length: f64,
    /// The length of the full step whose factorization it takes.
    pub full: f64,
    /// Whether there is no shorter step to try instead.
    pub is_last_resort: bool,
}

impl TrialStep<'_> {
    pub fn shift(&self) -> f64 {
        1.0 / (GAMMA * self.full)
    }

    /// Gives nothing if Newton does not converge.
    pub fn take<const D: usize>(&self, solver: &mut PencilSolver<'_, D>) -> Result<Option<Step>, Failure> {
        let Self { start, length, full, .. } = *self;
        let gamma = if (length / full - 1.0).abs() < 1e-13 { GAMMA } else { GAMMA * full / length };
        let rows = tableau(gamma);
        let weights = rows[rows.len() - 1].iter().chain([&gamma]);
        let mut slopes = Vec::<Vec<f64>>::new();
        let (mut values, mut integral) = (Vec::new(), vec![0.0; start.len()]);
        let mut limited_volumes = vec![0.0; solver.limited_rates.len()];
        solver.nonlinear.iter_mut().for_each(|term| term.rewind());
        for (row, weight) in rows.iter().zip(weights) {
            let spans: Vec<f64> = row.iter().map(|entry| length * entry).collect();
            let terms = [(1.0, start)].into_iter().chain(spans.iter().copied().zip(slopes.iter().map(Vec::as_slice)));
            values = vectors::combine(start.len(), &terms.collect::<Vec<_>>());
            solver.nonlinear.iter_mut().for_each(|term| term.start_stage(&spans));
            let elapsed = length * (gamma + row.iter().sum::<f64>());
            let (known, age) = slopes.first().map_or((self.predictor, 0.0), |first| (Some(first), gamma * length));
            let carried = known.zip(self.acceleration).map(|(rates, acceleration)| {
                vectors::combine(start.len(), &[(1.0, rates), (elapsed - age, acceleration)])
            });
            let predictor = carried.as_deref().or(known);
            let Some(slope) = self.stage(solver, &mut values, predictor, elapsed)? else { return Ok(None) };
            vectors::add(&mut integral, &[(length * weight, &values)]);
            vectors::add(&mut limited_volumes, &[(length * weight, &solver.limited_rates)]);
            solver.nonlinear.iter_mut().for_each(|term| term.count_flows(length * weight));
            slopes.push(slope);
        }
        let rates = slopes.pop().unwrap_or_default();
        let factor = ESTIMATE_FACTOR * length / (1.0 - gamma);
        let estimate = vectors::combine(start.len(), &[(factor, &rates), (-factor, &slopes[0])]);
        let internal_error = solver.nonlinear().map_or(0.0, |term| factor * term.internal_rate_change());
        let path_error = solver.nonlinear().map_or(0.0, |term| term.path_error(gamma));
        Ok(Some(Step {
            end: TimeLevel { values, rates, integral, limited_volumes },
            estimate,
            internal_error,
            path_error,
            of_state: solver.nonlinear().map(|term| term.state_change(length, factor)).unwrap_or_default(),
        }))
    }

    /// The first stage of the full step. Unlike a step, it never overshoots.
    pub fn backward_euler<const D: usize>(
        &self,
        solver: &mut PencilSolver<'_, D>,
    ) -> Result<Option<TimeLevel>, Failure> {
        if let Some(term) = &mut solver.nonlinear {
            term.rewind();
            term.start_stage(&[]);
        }
        let mut values = self.start.to_vec();
        let rates = self.stage(solver, &mut values, self.predictor, self.shift().recip())?;
        Ok(rates.map(|rates| TimeLevel { rates, ..TimeLevel::at_rest(values) }))
    }

    /// Moves `values` from z to the y with `σ M (y − z) + A y + c(y) = f`, at `elapsed` into the step. Gives `σ (y − z)`.
    fn stage<const D: usize>(
        &self,
        solver: &mut PencilSolver<'_, D>,
        values: &mut [f64],
        predictor: Option<&[f64]>,
        elapsed: f64,
    ) -> Result<Option<Vec<f64>>, Failure> {
        let mut rhs = solver.system.pencil.apply(-1.0, 0.0, values);
        let mut targets = vec![0.0; values.len()];
        for (piece, forcing) in &self.pieces {
            let level = piece.level + piece.slope * elapsed;
            vectors::add_sparse(&mut rhs, level, &forcing.force);
            vectors::add_sparse(&mut targets, level, &forcing.prescribed);
        }
        let moving = (0..values.len()).filter(|&row| solver.system.fixed[row] && targets[row] != values[row]);
        let held: Vec<_> = moving.map(|row| (row as u32, targets[row] - values[row])).collect();
        let now = |schedule: &Schedule| schedule.ahead(self.time, elapsed);
        let limited = LimitedRate::all(solver.system, self.time, now);
        let equations = StageEquations {
            stage: ImplicitStage::new(values, self.shift(), elapsed),
            rhs,
            held: &held,
            limited: &limited,
            guess: predictor.map(|predictor| (1.0 / self.shift(), predictor)),
            is_last_resort: self.is_last_resort,
        };
        let Some(mut change) = newton::solve(solver, equations)? else { return Ok(None) };
        vectors::add(values, &[(1.0, &change)]);
        for &(row, _) in &held {
            values[row as usize] = targets[row as usize];
        }
        vectors::scale(&mut change, self.shift());
        Ok(Some(change))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        control::Control,
        time::tests::{TANKS, filling, tanks},
    };

    /// Each tank's error at t = 1 after even steps, which take the factorization of steps `ratio` times as long.
    fn errors(steps: u16, ratio: f64) -> [f64; 3] {
        let (system, control, length) = (tanks(Schedule::constant(1.0)), Control::default(), 1.0 / f64::from(steps));
        let (forcings, mut solver) = (Forcing::of_loads(&system, 1.0), PencilSolver::new(&system, &control));
        let end = (0..steps).fold(vec![0.0; 12], |start, _| {
            let (pieces, full) = (vec![(forcings[0].signal.piece_at(0.0), &forcings[0])], ratio * length);
            let step = TrialStep {
                pieces,
                time: 0.0,
                start: &start,
                predictor: None,
                acceleration: None,
                length,
                full,
                is_last_resort: false,
            };
            step.take(&mut solver).unwrap().unwrap().end.values
        });
        TANKS.map(|(row, rate)| (end[row] / filling(rate, 1.0) - 1.0).abs())
    }

    #[test]
    fn full_and_shortened_steps_are_of_second_order_and_damp_stiff_modes() {
        for ratio in [1.0, 1.2, 3.0] {
            let order = (errors(200, ratio)[0] / errors(400, ratio)[0]).log2();
            assert!((order - 2.0).abs() < 0.05, "{order} at {ratio}");
            // One step of 400 time constants. The trapezoidal rule would be off by all of the value.
            assert!(errors(1, ratio)[2] < 0.02);
        }
    }
}
