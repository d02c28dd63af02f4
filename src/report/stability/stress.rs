//! How near a point of a fault is to its shear strength, on the full state: in situ plus change.

use super::moving_mean::MovingMean;
use crate::{
    fem::friction::FrictionLaw,
    geometry::{Foot, Matrix, Vector},
    model::{Friction, InSitu},
};

/// Where nothing presses the crack shut, the slip tendency has no bound; it is reported as this.
const LARGEST_TENDENCY: f64 = 10.0;
/// A Coulomb stress below this share of the stresses in it is rounding error.
pub const ROUNDING: f64 = 1e-10;

/// What does not change at a point of a fault.
pub struct FaultPoint {
    law: FrictionLaw,
    /// See [`InSitu::on_fault`]. Changes come in the same form.
    in_situ: Vector<3>,
    /// See [`on_plane`].
    on_plane: Matrix<3>,
}

/// Takes what [`InSitu::on_fault`] gives to the effective traction on the plane that is judged: the normal one, and two of shear.
/// On a map that plane may dip.
pub fn on_plane<const D: usize>(dip_degrees: Option<f64>) -> Matrix<3> {
    let (sin, cos) = dip_degrees.map_or((1.0, 0.0), |dip| dip.to_radians().sin_cos());
    match D {
        2 => Matrix::<3>::new(sin * sin, 0.0, cos * cos, 0.0, sin, 0.0, sin * cos, 0.0, -sin * cos),
        _ => Matrix::identity(),
    }
}

#[derive(Clone, Copy)]
pub struct FaultStress {
    /// Effective, and negative in compression.
    pub normal: f64,
    /// The magnitude.
    pub shear: f64,
    /// The shear less the strength.
    pub coulomb: f64,
    /// From the state in situ.
    pub coulomb_change: f64,
    /// The Coulomb stress less its rounding error: positive at failure, and not where there is no stress at all.
    pub margin: f64,
    /// By how much the strength falls for a rise in pressure.
    pub coefficient: f64,
}

impl FaultPoint {
    pub fn new<const D: usize>(friction: &Friction, in_situ: &InSitu<D>, foot: &Foot<D>) -> Self {
        let on_plane = on_plane::<D>(friction.dip_degrees.as_ref().map(|dip| dip.at(foot.along)));
        Self { law: FrictionLaw::at(friction, foot.along), in_situ: in_situ.on_fault(foot), on_plane }
    }

    /// Locked, under a change in the effective stress.
    pub fn after(&self, change: &Vector<3>) -> FaultStress {
        let [in_situ, now] = [self.in_situ, self.in_situ + change].map(|stress| self.on_plane * stress);
        FaultStress::new(&self.law, &in_situ, &now, 0.0)
    }

    pub fn in_situ(&self) -> FaultStress {
        self.after(&Vector::zeros())
    }
}

impl FaultStress {
    /// From the full effective tractions in situ and now, after slip along this `path`.
    pub fn new<const D: usize>(law: &FrictionLaw, in_situ: &Vector<D>, now: &Vector<D>, path: f64) -> Self {
        let [shear, shear_in_situ] = [now, in_situ].map(|traction| traction.rows(1, D - 1).norm());
        let strength = law.strength(now[0], path);
        let coulomb = shear - strength.value;
        let coulomb_change = coulomb - (shear_in_situ - law.strength(in_situ[0], 0.0).value);
        let noise = ROUNDING * (1.0 + strength.by_normal.abs().min(1.0)) * now.norm().max(in_situ.norm());
        Self {
            normal: now[0],
            shear,
            coulomb,
            coulomb_change,
            margin: coulomb - noise,
            coefficient: -strength.by_normal,
        }
    }

    /// Of stresses with weights that sum to 1.
    pub fn mean(terms: &[(Self, f64)]) -> Self {
        let mean = |part: fn(&Self) -> f64| terms.iter().map(|(stress, weight)| weight * part(stress)).sum();
        Self {
            normal: mean(|stress| stress.normal),
            shear: mean(|stress| stress.shear),
            coulomb: mean(|stress| stress.coulomb),
            coulomb_change: mean(|stress| stress.coulomb_change),
            margin: mean(|stress| stress.margin),
            coefficient: mean(|stress| stress.coefficient),
        }
    }

    /// At each point of a fault, from the stress at each of the `mean`'s samples.
    pub fn moving_mean(samples: &[Self], mean: &MovingMean) -> Vec<Self> {
        let of = |part: fn(&Self) -> f64| mean.apply(|sample| part(&samples[sample]));
        let (normal, shear, margin) = (of(|at| at.normal), of(|at| at.shear), of(|at| at.margin));
        let (coulomb, change, coefficient) = (of(|at| at.coulomb), of(|at| at.coulomb_change), of(|at| at.coefficient));
        let at = |point: usize| Self {
            normal: normal[point],
            shear: shear[point],
            coulomb: coulomb[point],
            coulomb_change: change[point],
            margin: margin[point],
            coefficient: coefficient[point],
        };
        (0..margin.len()).map(at).collect()
    }

    /// The rise in pore pressure that brings it to failure, with the total stress held; negative past that. None if no rise does.
    pub fn pressure_to_slip(&self) -> Option<f64> {
        Some(-self.coulomb / self.coefficient + 0.0).filter(|pressure| pressure.is_finite())
    }

    /// `|τ| / −σn`
    pub fn tendency(&self) -> f64 {
        if self.shear == 0.0 { 0.0 } else { self.shear / (-self.normal).max(self.shear / LARGEST_TENDENCY) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// μ is 0.5 and the cohesion 1. In situ the shear is 5 and the effective compression 12.
    fn point() -> FaultPoint {
        let friction = Friction::uniform(0.5, 1.0);
        FaultPoint {
            law: FrictionLaw::at(&friction, 0.0),
            in_situ: [-12.0, 3.0, 4.0].into(),
            on_plane: on_plane::<3>(None),
        }
    }

    #[test]
    fn pressure_and_shear_bring_a_fault_to_failure() {
        assert_eq!((point().in_situ().coulomb, point().in_situ().coulomb_change), (-2.0, 0.0));
        let stress = point().after(&[4.0, 3.0, 4.0].into());
        assert_eq!([stress.normal, stress.shear, stress.coulomb, stress.coulomb_change], [-8.0, 10.0, 5.0, 7.0]);
        assert_eq!(stress.tendency(), 1.25);
        let [at_the_limit, past_it] = [4.0, 4.000_001].map(|pressure| point().after(&[pressure, 0.0, 0.0].into()));
        assert!(at_the_limit.margin < 0.0 && past_it.margin > 0.0);
        assert_eq!(point().after(&[13.0, 0.0, 0.0].into()).tendency(), LARGEST_TENDENCY);
    }

    #[test]
    fn a_mean_keeps_a_coulomb_stress_above_zero() {
        let [low, high] = [0.0, 8.0].map(|pressure| point().after(&[pressure, 0.0, 0.0].into()));
        let mean = FaultStress::mean(&[(low, 0.25), (high, 0.75)]);
        assert_eq!([mean.normal, mean.shear, mean.coulomb, mean.coulomb_change], [-6.0, 5.0, 1.0, 3.0]);
    }
}
