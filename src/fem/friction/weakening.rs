//! Linear slip weakening (Ida, 1972; Palmer and Rice, 1973).

use crate::model::Weakening;

/// The coefficient falls to `residual`, and the cohesion to 0, over `distance`.
#[derive(Clone, Copy)]
pub struct SlipWeakening {
    pub residual: f64,
    pub distance: f64,
}

impl SlipWeakening {
    /// None where the peak has nothing to lose.
    pub fn at(weakening: &Weakening, along: f64, coefficient: f64, cohesion: f64) -> Option<Self> {
        let (residual, distance) = (weakening.residual.at(along).min(coefficient), weakening.distance.at(along));
        (residual < coefficient || cohesion > 0.0).then_some(Self { residual, distance })
    }

    /// How much of the fall is done after this much slip.
    pub fn share(&self, path: f64) -> f64 {
        (path / self.distance).clamp(0.0, 1.0)
    }
}
