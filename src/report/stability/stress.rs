//! How near a point of a fault is to its shear strength, on the full state: in situ plus change.

use super::moving_mean::MovingMean;
use crate::{
    fem::friction::{self, FrictionLaw, Sliding},
    geometry::{Foot, Vector},
    model::{Friction, InSitu},
};

/// Where nothing presses the crack shut, the slip tendency has no bound; it is reported as this.
const LARGEST_TENDENCY: f64 = 10.0;
/// A Coulomb stress below this share of the stresses in it is rounding error.
const ROUNDING: f64 = 1e-10;

/// What does not change at a point of a fault.
pub struct FaultPoint<const D: usize> {
    law: Box<dyn FrictionLaw>,
    /// The effective traction in situ.
    in_situ: Vector<D>,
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
}

impl<const D: usize> FaultPoint<D> {
    pub fn new(friction: &Friction, in_situ: &InSitu<D>, foot: &Foot<D>) -> Self {
        Self { law: friction::law_at(friction, foot.along), in_situ: in_situ.effective_traction(foot) }
    }

    /// Locked, under a change in the effective traction.
    pub fn after(&self, change: &Vector<D>) -> FaultStress {
        let effective = self.in_situ + change;
        FaultStress::new(&*self.law, &self.in_situ, &effective, self.law.at_rest())
    }

    pub fn in_situ(&self) -> FaultStress {
        self.after(&Vector::zeros())
    }
}

impl FaultStress {
    /// From the full effective tractions in situ and now.
    pub fn new<const D: usize>(law: &dyn FrictionLaw, in_situ: &Vector<D>, now: &Vector<D>, sliding: Sliding) -> Self {
        let [shear, shear_in_situ] = [now, in_situ].map(|traction| traction.rows(1, D - 1).norm());
        let strength = law.strength(now[0], sliding);
        let coulomb = shear - strength.value;
        let coulomb_change = coulomb - (shear_in_situ - law.strength(in_situ[0], law.at_rest()).value);
        let noise = ROUNDING * (1.0 + strength.by_normal.abs().min(1.0)) * now.norm().max(in_situ.norm());
        Self { normal: now[0], shear, coulomb, coulomb_change, margin: coulomb - noise }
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
        }
    }

    /// At each point of a fault, from the stress at each of the `mean`'s samples.
    pub fn moving_mean(samples: &[Self], mean: &MovingMean) -> Vec<Self> {
        let of = |part: fn(&Self) -> f64| mean.apply(|sample| part(&samples[sample]));
        let (normal, shear, margin) = (of(|at| at.normal), of(|at| at.shear), of(|at| at.margin));
        let (coulomb, change) = (of(|at| at.coulomb), of(|at| at.coulomb_change));
        let at = |point: usize| Self {
            normal: normal[point],
            shear: shear[point],
            coulomb: coulomb[point],
            coulomb_change: change[point],
            margin: margin[point],
        };
        (0..margin.len()).map(at).collect()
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
    fn point() -> FaultPoint<3> {
        let friction = Friction::uniform(0.5, 1.0);
        FaultPoint { law: friction::law_at(&friction, 0.0), in_situ: [-12.0, 3.0, 4.0].into() }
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
