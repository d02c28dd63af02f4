//! How near a point of a fault is to its shear strength, on the full state: in situ plus change.

use crate::{
    fem::friction::{self, FrictionLaw, LARGEST_COEFFICIENT, Sliding},
    geometry::{Foot, Vector, unit},
    mesh::Grid,
    model::{Friction, InSitu, Model},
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

    /// Locked, under a change in the total traction and in the pressure.
    pub fn after(&self, traction: &Vector<D>, pressure: f64) -> FaultStress {
        let effective = self.in_situ + traction + unit::<D>(0) * pressure;
        FaultStress::new(&*self.law, &self.in_situ, &effective, self.law.at_rest())
    }

    pub fn in_situ(&self) -> FaultStress {
        self.after(&Vector::zeros(), 0.0)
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

    /// `|τ| / −σn`
    pub fn tendency(&self) -> f64 {
        if self.shear == 0.0 { 0.0 } else { self.shear / (-self.normal).max(self.shear / LARGEST_TENDENCY) }
    }
}

/// One for each fault that is past failure before any load, and for each whose coefficient is capped.
pub fn warnings<const D: usize>(model: &Model<D>, grid: &Grid<D>) -> Vec<String> {
    let spacing = |position: &Vector<D>| 0.5 * grid.size(grid.locate(position));
    let mut warnings = Vec::new();
    for crack in &model.cracks {
        let Some(friction) = &crack.law.friction else { continue };
        if friction.slips && friction.coefficient.values().iter().any(|&value| value > LARGEST_COEFFICIENT) {
            warnings.push(format!(
                "from t = 0 the friction coefficient of crack \"{}\" is capped at {LARGEST_COEFFICIENT}, in its slip and \
                 in its Coulomb stress; give a smaller one, or set friction.slips to false to lock the crack",
                crack.name
            ));
        }
        let points = crack.shape.tessellate(&spacing).points;
        let stresses = points.iter().map(|foot| FaultPoint::new(friction, &model.in_situ, foot).in_situ());
        let Some(worst) = stresses.max_by(|a, b| a.margin.total_cmp(&b.margin)).filter(|worst| worst.margin > 0.0)
        else {
            continue;
        };
        warnings.push(format!(
            "crack \"{}\" is already past failure in situ: its Coulomb stress reaches {:.3e} {} before any load, so its \
             first failure time is 0{}; check in_situ (tension is positive) and the crack's friction",
            crack.name,
            worst.coulomb,
            model.units.pressure,
            if friction.slips { " and it slips at once" } else { "" },
        ));
    }
    warnings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Profile;

    /// μ is 0.5 and the cohesion 1. In situ the shear is 5 and the effective compression 12.
    fn point() -> FaultPoint<3> {
        let friction = Friction { coefficient: Profile::Uniform(0.5), cohesion: Profile::Uniform(1.0), slips: false };
        FaultPoint { law: friction::law_at(&friction, 0.0), in_situ: [-12.0, 3.0, 4.0].into() }
    }

    #[test]
    fn pressure_and_shear_bring_a_fault_to_failure() {
        assert_eq!((point().in_situ().coulomb, point().in_situ().coulomb_change), (-2.0, 0.0));
        let stress = point().after(&[-1.0, 3.0, 4.0].into(), 5.0);
        assert_eq!([stress.normal, stress.shear, stress.coulomb, stress.coulomb_change], [-8.0, 10.0, 5.0, 7.0]);
        assert_eq!(stress.tendency(), 1.25);
        let [at_the_limit, past_it] = [4.0, 4.000_001].map(|pressure| point().after(&Vector::zeros(), pressure));
        assert!(at_the_limit.margin < 0.0 && past_it.margin > 0.0);
        assert_eq!(point().after(&Vector::zeros(), 13.0).tendency(), LARGEST_TENDENCY);
    }

    #[test]
    fn a_mean_keeps_a_coulomb_stress_above_zero() {
        let [low, high] = [0.0, 8.0].map(|pressure| point().after(&Vector::zeros(), pressure));
        let mean = FaultStress::mean(&[(low, 0.25), (high, 0.75)]);
        assert_eq!([mean.normal, mean.shear, mean.coulomb, mean.coulomb_change], [-6.0, 5.0, 1.0, 3.0]);
    }
}
