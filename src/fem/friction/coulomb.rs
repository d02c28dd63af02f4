//! Coulomb's law, `|τ| ≤ cohesion − μ σn`, with slip that may dilate.

use super::SlipWeakening;
use crate::model::Friction;

/// On a crack that slips, a larger coefficient locks no better, and would only cost the linear solver its digits.
pub const LARGEST_COEFFICIENT: f64 = 1e3;

/// At one point of a crack. The return mapping and the report of fault stability both call it.
#[derive(Clone, Copy)]
pub struct FrictionLaw {
    pub coefficient: f64,
    pub cohesion: f64,
    pub weakening: Option<SlipWeakening>,
    /// The opening that a unit of slip gains.
    pub dilatancy: f64,
    /// Strength that is lent to it while a sudden load is taken by degrees.
    pub reserve: f64,
}

pub struct ShearStrength {
    pub value: f64,
    /// The derivative by the normal stress.
    pub by_normal: f64,
    /// The derivative by the slip.
    pub by_path: f64,
}

impl FrictionLaw {
    /// At the fraction `along` of a crack's length.
    pub fn at(friction: &Friction, along: f64) -> Self {
        let (coefficient, cohesion) = (friction.coefficient.at(along), friction.cohesion.at(along));
        let coefficient = if friction.slips { coefficient.min(LARGEST_COEFFICIENT) } else { coefficient };
        Self {
            coefficient,
            cohesion,
            weakening: friction.weakening.as_ref().and_then(|it| SlipWeakening::at(it, along, coefficient, cohesion)),
            dilatancy: friction.dilation_degrees.at(along).to_radians().tan(),
            reserve: 0.0,
        }
    }

    /// The law that is left after this much slip, summed along its `path`. It weakens no further.
    pub fn after(&self, path: f64) -> Self {
        let Some(weakening) = self.weakening else { return *self };
        let left = 1.0 - weakening.share(path);
        let coefficient = weakening.residual + left * (self.coefficient - weakening.residual);
        Self { coefficient, cohesion: left * self.cohesion, weakening: None, ..*self }
    }

    /// The derivatives of the coefficient and of the cohesion by further slip.
    pub fn slopes(&self, path: f64) -> [f64; 2] {
        let falling = self.weakening.filter(|weakening| path < weakening.distance);
        falling.map_or([0.0; 2], |it| [it.residual - self.coefficient, -self.cohesion].map(|fall| fall / it.distance))
    }

    /// Under the effective `normal` stress, which is negative in compression.
    pub fn strength(&self, normal: f64, path: f64) -> ShearStrength {
        let (Self { coefficient, cohesion, .. }, slopes) = (self.after(path), self.slopes(path));
        ShearStrength {
            value: self.reserve + cohesion - coefficient * normal,
            by_normal: -coefficient,
            by_path: slopes[1] - slopes[0] * normal,
        }
    }
}
