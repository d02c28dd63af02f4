//! The return mapping (Simo and Hughes 1998) onto `σn ≤ 0` and `|τ| ≤ strength`, for any friction law.
//!
//! Vectors are full effective tractions, tension positive, in the crack's frame: the normal, then two tangents, of
//! which the second carries nothing in 2D.

use nalgebra::{Matrix3, Vector3};

use crate::fem::friction::{FrictionLaw, Sliding};

/// A point counts as yielding this near its strength, so that one which has just stopped sliding does not flicker.
const YIELD_TOLERANCE: f64 = 1e-6;
/// The share of the trial stresses by which the shear may miss the strength: far under the global Newton's tolerance.
const RETURN_TOLERANCE: f64 = 1e-12;
/// A law that is linear in the stress and the slip takes one, and Newton's method takes few for a smooth one.
const MOST_ITERATIONS: usize = 20;
/// Where slip unclamps a crack faster than it unloads it, no slip reaches the strength. Slip is then taken to gain at
/// least this share of the shear stiffness, which keeps it finite and forward.
const LEAST_RESISTANCE: f64 = 1e-3;

pub struct ReturnedTraction {
    pub traction: Vector3<f64>,
    /// Its derivative by the trial traction: the consistent tangent.
    pub slope: Matrix3<f64>,
    /// At which the law holds.
    pub sliding: Sliding,
    /// Whether the crack slides or stands open, or is about to.
    pub yields: bool,
    /// Whether no slip was found that brings the shear down to the strength.
    pub misses_strength: bool,
}

impl ReturnedTraction {
    pub fn stick(trial: &Vector3<f64>, sliding: Sliding) -> Self {
        Self { traction: *trial, slope: Matrix3::identity(), sliding, yields: false, misses_strength: false }
    }
}

/// [`return_map`] in a Runge–Kutta stage, where `explicit` slip comes first. Without it all
/// of a step's slip would follow the shear at its end, which is of first order when that turns.
///
/// It takes no more of that slip than the shear's excess allows, so slip that keeps to one line is as without it.
pub fn return_map_after(
    law: &dyn FrictionLaw,
    trial: &Vector3<f64>,
    stiffness: &Matrix3<f64>,
    start: Sliding,
    softening: f64,
    explicit: &Vector3<f64>,
) -> ReturnedTraction {
    let (shear, strength) = (Vector3::new(0.0, trial.y, trial.z), law.strength(trial.x.min(0.0), start));
    let (excess, relief) = (shear.norm() - strength.value, stiffness * explicit);
    if excess <= 0.0 || strength.value <= 0.0 || explicit.cross(&shear) == Vector3::zeros() {
        return return_map(law, trial, stiffness, start, softening);
    }
    let share = (excess / relief.norm()).min(1.0);
    let mut returned = return_map(law, &(trial - relief * share), stiffness, start, softening);
    if share < 1.0 {
        let by_normal = if trial.x < 0.0 { strength.by_normal } else { 0.0 };
        let gradient = shear.normalize() - Vector3::x() * by_normal;
        returned.slope *= Matrix3::identity() - relief.normalize() * gradient.transpose();
    }
    returned.sliding.slip += share * explicit.dot(&shear.normalize());
    returned
}

/// `trial` is the traction if the crack neither slides further nor opens; a further jump `w` takes `stiffness · w` off
/// it. `start` has no slip. An open crack loses `softening` of its cohesion for each unit of tension that it relieves.
fn return_map(
    law: &dyn FrictionLaw,
    trial: &Vector3<f64>,
    stiffness: &Matrix3<f64>,
    start: Sliding,
    softening: f64,
) -> ReturnedTraction {
    let (normal, shear) = (Vector3::x(), trial.y.hypot(trial.z));
    let direction = if shear > 0.0 { Vector3::new(0.0, trial.y, trial.z) / shear } else { Vector3::y() };
    // The derivative of the direction by the trial traction, times the shear.
    let across = normal.cross(&direction);
    let turning = across * across.transpose();
    let mut strength = law.strength(trial.x, start);
    let mut excess = shear - strength.value;

    let mut closed = ReturnedTraction::stick(trial, start);
    closed.yields = excess > -YIELD_TOLERANCE * shear;
    if excess > 0.0 {
        // Slip along the shear until |τ| is the strength. A coupling stiffness makes it change σn too.
        let unloading = stiffness * direction;
        let allowed = RETURN_TOLERANCE * (shear + strength.value.abs() + (strength.by_normal * trial.x).abs());
        for _ in 0..MOST_ITERATIONS {
            let gradient = direction - normal * strength.by_normal;
            let (resistance, least) = (gradient.dot(&unloading) + strength.by_slip, LEAST_RESISTANCE * stiffness.m22);
            closed.sliding.slip += excess / resistance.max(least);
            closed.traction = trial - unloading * closed.sliding.slip;
            closed.slope = Matrix3::identity() - unloading * gradient.transpose() / resistance.max(least);
            strength = law.strength(closed.traction.x, closed.sliding);
            excess = direction.dot(&closed.traction) - strength.value;
            if excess.abs() <= allowed || resistance < least {
                break;
            }
        }
        closed.misses_strength = excess > allowed;
        if shear > 0.0 {
            closed.slope -= turning * (closed.sliding.slip * stiffness.m22 / shear);
        }
    }
    if closed.traction.x <= 0.0 {
        return closed;
    }

    // The crack opens. The cohesion softens over a small opening, which keeps the law continuous.
    let carried = (law.strength(0.0, closed.sliding).value - softening * closed.traction.x).clamp(0.0, shear);
    let slope = match carried {
        0.0 => Matrix3::zeros(),
        _ if carried == shear => Matrix3::identity() - normal * normal.transpose(),
        _ => turning * (carried / shear) - direction * closed.slope.row(0) * softening,
    };
    ReturnedTraction { traction: direction * carried, slope, yields: true, misses_strength: false, ..closed }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        fem::friction::{ShearStrength, law_at},
        model::Friction,
    };

    fn coulomb(coefficient: f64, cohesion: f64) -> Box<dyn FrictionLaw> {
        law_at(&Friction::uniform(coefficient, cohesion), 0.0)
    }

    #[test]
    fn the_traction_stays_in_the_cone_and_the_slope_is_its_derivative() {
        let mut random = fastrand::Rng::with_seed(5);
        for round in 0..400 {
            let coupled = round % 2 == 0;
            let coupling = if coupled { 0.4 } else { 0.0 };
            let stiffness = Matrix3::new(3.0, coupling, 0.0, coupling, 2.0, 0.0, 0.0, 0.0, 2.0);
            let (coefficient, cohesion) = (random.f64(), 0.5 * random.f64());
            let (law, softening) = (coulomb(coefficient, cohesion), if round % 3 == 0 { 0.3 } else { 1.0 });
            let trial = Vector3::from_fn(|axis, _| if coupled && axis == 2 { 0.0 } else { 2.0 * random.f64() - 1.0 });
            let explicit =
                Vector3::from_fn(|axis, _| if axis == 0 || round % 4 != 1 { 0.0 } else { 0.2 * random.f64() });
            let map = |trial| return_map_after(&*law, &trial, &stiffness, law.at_rest(), softening, &explicit);
            let ReturnedTraction { traction, slope, misses_strength, .. } = map(trial);
            assert!(traction.x <= 0.0 && !misses_strength);
            assert!(traction.y.hypot(traction.z) <= cohesion - coefficient * traction.x + 1e-12);
            for axis in 0..if coupled { 2 } else { 3 } {
                let change = (map(trial + Vector3::ith(axis, 1e-8)).traction - traction) / 1e-8;
                assert!((change - slope.column(axis)).norm() < 1e-5, "{trial} along {axis}");
            }
        }
    }

    #[test]
    fn a_law_that_weakens_with_slip_needs_only_its_strength() {
        /// `μ = 1 / (1 + δ)`, with δ the slip so far.
        struct Weakening;
        impl FrictionLaw for Weakening {
            fn strength(&self, normal: f64, sliding: Sliding) -> ShearStrength {
                let state = sliding.state + sliding.slip;
                let friction = 1.0 / (1.0 + state);
                ShearStrength {
                    value: -friction * normal,
                    by_normal: -friction,
                    by_slip: normal * friction.powi(2),
                    state,
                }
            }

            fn initial_state(&self) -> f64 {
                0.0
            }
        }
        // 5 − 4 δ = 2 / (1 + δ) at δ = 1, where dτ/dτ_trial = 1 − 4 / (4 − 1/2).
        let stiffness = Matrix3::from_diagonal_element(4.0);
        let found = return_map(&Weakening, &Vector3::new(-2.0, 5.0, 0.0), &stiffness, Weakening.at_rest(), 1.0);
        assert!((found.traction - Vector3::new(-2.0, 1.0, 0.0)).norm() < 1e-10);
        assert!((found.sliding.slip - 1.0).abs() < 1e-10 && (found.slope.m22 + 1.0 / 7.0).abs() < 1e-5);
    }

    #[test]
    fn slip_that_unclamps_faster_than_it_unloads_is_flagged() {
        let (law, stiffness) = (coulomb(2.0, 0.0), Matrix3::new(3.0, -1.5, 0.0, -1.5, 2.0, 0.0, 0.0, 0.0, 2.0));
        assert!(return_map(&*law, &Vector3::new(-1.0, 2.0001, 0.0), &stiffness, law.at_rest(), 1.0).misses_strength);
    }
}
