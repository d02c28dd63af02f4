//! Coulomb's law: `|τ| ≤ cohesion − μ σn`.

use super::law::{FrictionLaw, ShearStrength, Sliding};

pub struct Coulomb {
    pub coefficient: f64,
    pub cohesion: f64,
}

impl FrictionLaw for Coulomb {
    fn strength(&self, normal: f64, sliding: Sliding) -> ShearStrength {
        let value = self.cohesion - self.coefficient * normal;
        ShearStrength { value, by_normal: -self.coefficient, by_slip: 0.0, state: sliding.state }
    }

    fn initial_state(&self) -> f64 {
        0.0
    }
}
