//! Rate-and-state friction (Dieterich, 1979; Ruina, 1983), regularized and with radiation damping (Rice and Ben-Zion, 1996):
//!
//! `τ = σ′ a asinh(V/(2V₀) exp((f₀ + b ln(V₀θ/D))/a)) + ηV`. Both V and θ span tens of decades, so their logarithms are kept.

use crate::model::{RateState, StateLaw};

/// Beyond this, `asinh(eˣ)` is `x + ln 2` to the last bit.
const ASYMPTOTE: f64 = 20.0;

#[derive(Clone, Copy)]
pub struct RateStateLaw {
    pub a: f64,
    pub b: f64,
    /// D
    pub distance: f64,
    reference_velocity: f64,
    pub initial_velocity: f64,
    law: StateLaw,
    /// η, which is `√(Gρ)/2` in one rock.
    pub damping: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Motion {
    /// ln V
    pub log_rate: f64,
    /// ln θ
    pub log_state: f64,
}

impl RateStateLaw {
    pub fn at(given: &RateState, along: f64, damping: f64) -> Self {
        let [a, b, distance, reference_velocity, initial_velocity] = given.profiles().map(|profile| profile.at(along));
        Self { a, b, distance, reference_velocity, initial_velocity, law: given.law, damping }
    }

    /// The motion in which a `shear` beyond the cohesion drives the initial velocity. If no state does, it slides steadily.
    pub fn initial(&self, reference: f64, compression: f64, shear: f64) -> Motion {
        let log_rate = self.initial_velocity.ln();
        let steady = Motion { log_rate, log_state: self.distance.ln() - log_rate };
        let friction = (shear - self.damping * self.initial_velocity) / compression;
        let log_state =
            steady.log_state + (self.log_rate_at(friction, reference, steady.log_state) - log_rate) * self.a / self.b;
        if compression > 0.0 && log_state.is_finite() { Motion { log_rate, log_state } } else { steady }
    }

    /// The coefficient of friction, and its derivative by the `reference` one. Those by ln V and ln θ are a and b times that.
    pub fn coefficient(&self, reference: f64, Motion { log_rate, log_state }: Motion) -> [f64; 2] {
        match log_rate - self.log_rate_scale(reference, log_state) {
            x if x > ASYMPTOTE => [self.a * (x + 2_f64.ln()), 1.0],
            x => [self.a * x.exp().asinh(), x.exp() / x.exp().hypot(1.0)],
        }
    }

    /// The ln V that has this coefficient of `friction`.
    pub fn log_rate_at(&self, friction: f64, reference: f64, log_state: f64) -> f64 {
        let ratio = friction / self.a;
        self.log_rate_scale(reference, log_state)
            + if ratio > ASYMPTOTE { ratio - 2_f64.ln() } else { ratio.sinh().ln() }
    }

    /// The ln V at which the argument of asinh is 1.
    fn log_rate_scale(&self, reference: f64, log_state: f64) -> f64 {
        let of_state = self.b * (log_state + (self.reference_velocity / self.distance).ln());
        (2.0 * self.reference_velocity).ln() - (reference + of_state) / self.a
    }

    /// ln θ after a time of `elapsed`, in which the crack has gained `slip` and reached `rate`.
    ///
    /// Each law is solved exactly at one rate, so healing takes any step. That rate is the mean over the time that the state
    /// remembers, if the true one is linear. This is of second order, and tends to the steady state of the last rate.
    pub fn evolve(&self, log_state: f64, elapsed: f64, slip: f64, rate: f64) -> f64 {
        if elapsed == 0.0 {
            return log_state;
        }
        let renewals = slip / self.distance;
        let remembered = |memory: f64| {
            let weight = 2.0 / (memory + renewals);
            ((1.0 - weight) * rate * elapsed / self.distance + weight * renewals).max(f64::MIN_POSITIVE)
        };
        match self.law {
            // θ̇ = 1 − Vθ/D
            StateLaw::Aging => {
                let [old, new] =
                    [log_state - renewals, (elapsed * -(-remembered(3.0)).exp_m1() / remembered(3.0)).ln()];
                old.max(new) + (-(old - new).abs()).exp().ln_1p()
            }
            // θ̇ = −(Vθ/D) ln(Vθ/D)
            StateLaw::Slip => log_state + (-renewals).exp_m1() * (log_state - elapsed.ln() + remembered(2.0).ln()),
        }
    }

    /// The rate at which the damping outgrows the direct effect (Rubin and Ampuero, 2005).
    pub fn seismic_rate(&self, compression: f64) -> f64 {
        self.a * compression / self.damping
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn law(law: StateLaw) -> RateStateLaw {
        let (a, b, reference_velocity, initial_velocity) = (0.01, 0.015, 1e-6, 1e-9);
        RateStateLaw { a, b, distance: 1.0, reference_velocity, initial_velocity, law, damping: 0.0 }
    }

    #[test]
    fn the_first_state_drives_the_initial_velocity() {
        let law = law(StateLaw::Aging);
        let motion = law.initial(0.6, 10.0, 5.5);
        let friction = 0.6 + 0.01 * 1e-3_f64.ln() + 0.015 * (motion.log_state + 1e-6_f64.ln());
        assert!((friction - 0.55).abs() < 1e-12 && (law.coefficient(0.6, motion)[0] - 0.55).abs() < 1e-12);
    }

    #[test]
    fn the_state_is_of_second_order_under_a_rising_rate() {
        // With V = 1/(2 − t), θ = (2 − t)(θ₀/2 − ln(1 − t/2)) solves the aging law, and ln(Vθ) = 1 + (ln(θ₀/2) − 1)(1 − t/2) the other.
        let wanted = [(0.5 * 3.0 + 2_f64.ln()).ln(), 1.0 + 0.5 * (1.5_f64.ln() - 1.0)];
        for (law, wanted) in [StateLaw::Aging, StateLaw::Slip].map(law).into_iter().zip(wanted) {
            let error = |steps: u16| {
                let step = |state: f64, index: u16| {
                    let [from, to] = [index, index + 1].map(|end| 2.0 - f64::from(end) / f64::from(steps));
                    law.evolve(state, from - to, (from / to).ln(), to.recip())
                };
                ((0..steps).fold(3_f64.ln(), step) - wanted).abs()
            };
            assert!(error(10) < 1e-3 && error(20) < 0.26 * error(10), "{} and {}", error(10), error(20));
        }
    }
}
