//! The ways in which a run with slip can ease its tolerance or its law, and what the user is told of each.

use crate::fem::nonlinear::ToleranceWaiver;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Easing {
    Tolerance(ToleranceWaiver),
    ViscousPath,
    SlowerSoftening,
    MissedStrength,
    UnresolvedLength,
    ApertureFloor,
}

impl Easing {
    /// For its first occurrence.
    pub fn warning(self, time: f64, crack: &str) -> String {
        let what = match self {
            Self::Tolerance(ToleranceWaiver::StepFloor) => {
                "yielded as a conduit, and steps at their floor were accepted with an error estimate over \
                 time.tolerance; lower time.tolerance, which lowers the floor, and compare the results"
            }
            Self::Tolerance(ToleranceWaiver::Discontinuity) => {
                "moved so abruptly that the shortest step was accepted with an error estimate over time.tolerance, as \
                 when slip jumps to another equilibrium; check the slip on a finer mesh, or with a gentler load"
            }
            Self::ViscousPath => {
                "reached its equilibrium only by sliding against a viscosity that was then taken away. The friction \
                 law holds there, but the slip may depend on that path; ramp the loads in time, and compare the results"
            }
            Self::SlowerSoftening => {
                "found no equilibrium as it opened and lost its cohesion, so from then on all cracks lose theirs over \
                 a wider opening, and keep some where barely open; check the slip on a finer mesh, or with no cohesion"
            }
            Self::MissedStrength => {
                "carried more shear than its strength, since slip unclamps it faster than it unloads it; lower its \
                 coupling_stiffness or its friction coefficient"
            }
            Self::UnresolvedLength => {
                "slid where fewer than three cells span the length over which its friction weakens. Single cells then fail \
                 on their own, so an instability may be false, or come at the wrong time; refine the mesh there, or leave \
                 it out"
            }
            Self::ApertureFloor => {
                "closed to a hundredth of its aperture, below which its conductivity falls no further; if it should not \
                 close so far, raise its aperture or its normal_stiffness"
            }
        };
        let when = if time.is_finite() { format!("at t = {time:.6e}") } else { "in the steady state".to_owned() };
        format!("{when} crack \"{crack}\" {what}")
    }
}
