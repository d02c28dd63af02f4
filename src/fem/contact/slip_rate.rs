//! The return mapping under rate-and-state friction. A point always slides, and its unknown is the logarithm of its rate.

use nalgebra::{Matrix3, Vector3};

use super::return_mapping::{LEAST_RESISTANCE, RETURN_TOLERANCE, ReturnedTraction, Trial};
use crate::fem::friction::{FrictionLaw, Motion, RateStateLaw};

/// Newton's method takes about five. Bisection, which guards it, takes no more than this.
const MOST_ITERATIONS: usize = 80;
/// The ln V of a point that its cohesion holds. It is 0 as a rate, yet may be averaged.
const AT_REST: f64 = -1e3;
/// In ln V, for the derivative of the state.
const DIFFERENCE_STEP: f64 = 1e-5;

/// An implicit stage, at one point. In an instant both of its times are 0.
pub struct RateStage<'a> {
    pub law: &'a FrictionLaw,
    pub rate_state: &'a RateStateLaw,
    /// Its path holds the slip of the step's earlier stages.
    pub trial: &'a Trial,
    /// Those of the accepted state.
    pub earlier_path: f64,
    pub earlier_log_state: f64,
    /// Since that state.
    pub elapsed: f64,
    /// For which the stage's own rate acts.
    pub duration: f64,
}

/// At one rate.
struct Balance {
    motion: Motion,
    slip: f64,
    /// The normal stress if the crack did not open.
    normal: f64,
    strength: f64,
    by_normal: f64,
    /// The derivative of the strength by ln V, with the normal stress held.
    by_log_rate: f64,
}

impl RateStage<'_> {
    pub fn solve(&self) -> (ReturnedTraction, Motion) {
        let (trial, (shear, direction, turning)) = (self.trial, self.trial.shear());
        let unloading = trial.relief(self.law, &direction);
        let (stiffness, gradient) = (direction.dot(&unloading), |it: &Balance| direction - Vector3::x() * it.by_normal);
        let excess = |it: &Balance| shear - stiffness * it.slip - it.strength;
        let resistance = |it: &Balance| it.slip * gradient(it).dot(&unloading) + it.by_log_rate;

        let mut balance = self.balance(AT_REST, unloading.x);
        let (driving, is_held) = (excess(&balance), excess(&balance) <= 0.0);
        if !is_held {
            // The rate at which nothing is left for the friction, and that at which nothing relieves it.
            let mut bracket = [AT_REST, (shear / (stiffness * self.duration + self.rate_state.damping)).ln()];
            let reference = self.law.after(trial.path).coefficient;
            let unrelieved =
                self.rate_state.log_rate_at(driving / -balance.normal, reference, balance.motion.log_state);
            let mut log_rate = unrelieved.min(bracket[1]).max(AT_REST);
            for _ in 0..MOST_ITERATIONS {
                balance = self.balance(log_rate, unloading.x);
                if excess(&balance).abs() <= 0.01 * RETURN_TOLERANCE * shear {
                    break;
                }
                bracket[usize::from(excess(&balance) < 0.0)] = log_rate;
                let next = log_rate + excess(&balance) / resistance(&balance);
                // A rate's logarithm has no natural lower end, so a bisection stays near the upper one.
                let middle = (0.5 * (bracket[0] + bracket[1])).max(bracket[1] - 5.0);
                let next = if bracket[0] < next && next < bracket[1] { next } else { middle };
                if std::mem::replace(&mut log_rate, next) == next {
                    break;
                }
            }
        }

        let Balance { motion, slip, normal, .. } = balance;
        let (mut traction, mut slope) = (trial.traction - unloading * slip, Matrix3::identity());
        if slip > 0.0 {
            let per_excess = slip / resistance(&balance).max(LEAST_RESISTANCE * slip * stiffness);
            slope -= unloading * gradient(&balance).transpose() * per_excess + turning * (slip * stiffness / shear);
        }
        if normal > 0.0 {
            traction.x = 0.0;
            slope.row_mut(0).fill(0.0);
        }
        let path = trial.path + slip;
        let yields = normal > 0.0 || path >= self.rate_state.distance;
        (ReturnedTraction { traction, slope, path, yields, ..trial.stick() }, motion)
    }

    /// A unit of slip takes `clamping` off the normal stress.
    fn balance(&self, log_rate: f64, clamping: f64) -> Balance {
        let (&Self { law, rate_state, trial, .. }, rate) = (self, log_rate.exp());
        let log_state = |rate: f64| {
            let slid = (trial.path - self.earlier_path + self.duration * rate).max(0.0);
            rate_state.evolve(self.earlier_log_state, self.elapsed, slid, rate)
        };
        let [faster, slower] = [1.0, -1.0].map(|way| log_state(rate * (1.0 + way * DIFFERENCE_STEP)));
        let (motion, slip) = (Motion { log_rate, log_state: log_state(rate) }, self.duration * rate);
        let (normal, path) = (trial.traction.x - clamping * slip, trial.path + slip);
        let (FrictionLaw { coefficient: reference, cohesion, .. }, slopes) = (law.after(path), law.slopes(path));
        let [coefficient, gain] = rate_state.coefficient(reference, motion);
        let by_state = rate_state.b * (faster - slower) / (2.0 * DIFFERENCE_STEP);
        let (compression, cohesion) = ((-normal).max(0.0), (cohesion - trial.softening * normal.max(0.0)).max(0.0));
        let is_cohesive = f64::from(cohesion > 0.0);
        Balance {
            motion,
            slip,
            normal,
            strength: compression * coefficient + cohesion + rate_state.damping * rate,
            by_normal: if normal > 0.0 { -trial.softening * is_cohesive } else { -coefficient },
            by_log_rate: compression * gain * (rate_state.a + by_state + slopes[0] * slip)
                + is_cohesive * slopes[1] * slip
                + rate_state.damping * rate,
        }
    }
}
