//! Contact with Coulomb's friction: `σn ≤ 0` and `|τ| ≤ cohesion − μ σn`.

use nalgebra::{Matrix3, Vector3};

use super::law::{Law, Response};

/// A larger coefficient locks a crack no better, and would only cost the linear solver its digits.
const ROUGHEST: f64 = 1e3;
/// A point counts as yielding this near its strength, so that one which has just stopped sliding does not flicker.
const BRINK: f64 = 1e-6;

pub struct Coulomb {
    coefficient: f64,
    cohesion: f64,
}

impl Coulomb {
    pub fn new(coefficient: f64, cohesion: f64) -> Self {
        Self { coefficient: coefficient.min(ROUGHEST), cohesion }
    }
}

impl Law for Coulomb {
    fn respond(
        &self,
        trial: &Vector3<f64>,
        stiffness: &Matrix3<f64>,
        state: f64,
        _elapsed: f64,
        fading: f64,
    ) -> Response {
        let (normal, shear) = (Vector3::x(), trial.y.hypot(trial.z));
        let direction = if shear > 0.0 { Vector3::new(0.0, trial.y, trial.z) / shear } else { Vector3::y() };
        // The derivative of the direction by the trial traction, times the shear.
        let across = normal.cross(&direction);
        let turning = across * across.transpose();
        let excess = shear + self.coefficient * trial.x - self.cohesion;

        let mut closed = Response { yields: excess > -BRINK * shear, ..Response::stuck(trial, state) };
        if excess > 0.0 {
            // Slip along the shear until |τ| + μ σn is the cohesion. A coupling stiffness makes it change σn too.
            let (gradient, push) = (direction + normal * self.coefficient, stiffness * direction);
            let resistance = gradient.dot(&push).max(1e-3 * stiffness.m22);
            let slip = excess / resistance;
            closed.traction -= push * slip;
            closed.slope -= push * gradient.transpose() / resistance;
            if shear > 0.0 {
                closed.slope -= turning * (slip * stiffness.m22 / shear);
            }
        }
        if closed.traction.x <= 0.0 {
            return closed;
        }

        // The lips part. The cohesion fades over a small opening, which keeps the law continuous.
        let strength = (self.cohesion - fading * closed.traction.x).clamp(0.0, shear);
        let slope = match strength {
            0.0 => Matrix3::zeros(),
            _ if strength == shear => Matrix3::identity() - normal * normal.transpose(),
            _ => turning * (strength / shear) - direction * closed.slope.row(0) * fading,
        };
        Response { traction: direction * strength, slope, state, yields: true }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_traction_stays_in_the_cone_and_the_slope_is_its_derivative() {
        let mut random = fastrand::Rng::with_seed(5);
        for round in 0..400 {
            let coupled = round % 2 == 0;
            let coupling = if coupled { 0.4 } else { 0.0 };
            let stiffness = Matrix3::new(3.0, coupling, 0.0, coupling, 2.0, 0.0, 0.0, 0.0, 2.0);
            let law = Coulomb::new(random.f64(), 0.5 * random.f64());
            let trial = Vector3::from_fn(|axis, _| if coupled && axis == 2 { 0.0 } else { 2.0 * random.f64() - 1.0 });
            let respond = |trial| law.respond(&trial, &stiffness, 0.0, 1.0, if round % 3 == 0 { 0.3 } else { 1.0 });
            let Response { traction, slope, .. } = respond(trial);
            assert!(traction.x <= 0.0);
            assert!(traction.y.hypot(traction.z) <= law.cohesion - law.coefficient * traction.x + 1e-12);
            for axis in 0..if coupled { 2 } else { 3 } {
                let change = (respond(trial + Vector3::ith(axis, 1e-8)).traction - traction) / 1e-8;
                assert!((change - slope.column(axis)).norm() < 1e-5, "{trial} along {axis}");
            }
        }
    }
}
