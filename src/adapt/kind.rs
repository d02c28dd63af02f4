//! The kinds of result that have an estimate. Those of one kind share a scale.

use super::observation::RunScales;
use crate::model::Goal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    ProbePressure,
    ProbeDisplacement,
    ProbeStress,
    /// The displacement on the map above a reservoir.
    Subsidence,
    WellPressure,
    /// Of a well, or of a part of its bore.
    WellRate,
    WellVolume,
    Flow,
    MeanJump,
    PeakJump,
    MeanTraction,
    Coulomb,
    SlippingFraction,
    FailureTime,
    /// Or that of the first growth.
    InstabilityTime,
    SlipRate,
    Moment,
    /// It is of the state in situ, which no refinement aims at.
    PressureToSlip,
    TipFactor,
    /// Of a crack that grows, and the positions of its tips.
    Length,
    /// Along a crack, as its files have them.
    JumpProfile,
    TractionProfile,
    /// In L², at the last output.
    PressureField,
    DisplacementField,
}

impl Kind {
    /// See [`Self::error_per_difference`].
    pub const FIRST_ORDER: f64 = 1.1;

    /// None for the fields.
    pub fn goal(self) -> Option<Goal> {
        match self {
            Self::ProbePressure | Self::ProbeDisplacement | Self::ProbeStress | Self::Subsidence => Some(Goal::Probes),
            Self::WellPressure | Self::WellRate | Self::WellVolume => Some(Goal::Wells),
            Self::PressureField | Self::DisplacementField => None,
            _ => Some(Goal::Cracks),
        }
    }

    /// How many times the tolerance it may be off.
    pub fn slack<const D: usize>(self) -> f64 {
        match self {
            Self::ProbeStress | Self::TipFactor | Self::SlipRate => 10.0,
            Self::SlippingFraction => 3.0,
            Self::JumpProfile => 2.0,
            Self::TractionProfile => 2.0 * Self::MeanTraction.slack::<D>(),
            Self::MeanTraction | Self::Coulomb | Self::FailureTime | Self::InstabilityTime if D == 3 => 5.0,
            _ => 1.0,
        }
    }

    /// Whether it is read from gradients at a point, and so may converge at first order only.
    pub fn is_first_order(self) -> bool {
        use Kind::*;
        matches!(self, ProbeStress | Coulomb | SlippingFraction | FailureTime | TipFactor | TractionProfile)
    }

    pub fn is_profile(self) -> bool {
        matches!(self, Self::JumpProfile | Self::TractionProfile)
    }

    /// Whether it is read from the cells at one place, so that their width counts most.
    pub fn is_local(self) -> bool {
        self.is_first_order() || self.is_profile() || self == Self::PeakJump
    }

    /// Its error on a mesh over its difference from the mesh with cells twice as wide. That is a third at second order and 1
    /// at first; these leave a margin, as the grid convergence index does (Roache, 1994).
    pub fn error_per_difference(self) -> f64 {
        match self {
            // Its largest difference is the scatter along the coarser staircase, which is twice that along the finer.
            Self::TractionProfile => 0.6,
            _ if self.is_first_order() || matches!(self, Self::Flow | Self::Length) => Self::FIRST_ORDER,
            _ => 0.8,
        }
    }

    /// The run's own scale, and what is rounding in it. `extent` and `measure` are those of its crack, if it has one.
    pub fn own_scale(self, run: &RunScales, [extent, measure]: [f64; 2]) -> [f64; 2] {
        let times = |scale: [f64; 2], factor: f64| scale.map(|size| size * factor);
        match self {
            Self::ProbePressure | Self::WellPressure | Self::PressureToSlip => run.pressure,
            Self::ProbeDisplacement | Self::Subsidence | Self::MeanJump | Self::PeakJump | Self::JumpProfile => {
                run.displacement
            }
            Self::ProbeStress | Self::MeanTraction | Self::Coulomb | Self::TractionProfile => run.stress,
            Self::Flow | Self::WellRate => run.flow,
            Self::WellVolume => [run.volume, run.flow[1] * run.duration],
            Self::SlipRate => times(run.displacement, run.duration.recip()),
            Self::FailureTime | Self::InstabilityTime => [run.duration, 0.0],
            Self::Moment => times(run.displacement, run.shear_modulus * measure),
            Self::Length => [extent, 0.0],
            Self::TipFactor => times(run.stress, extent.sqrt()),
            Self::SlippingFraction | Self::PressureField | Self::DisplacementField => [1.0, 0.0],
        }
    }
}
