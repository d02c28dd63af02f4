//! Friction laws, one to a file.
//!
//! To add one, implement [`FrictionLaw`] in a file beside `coulomb.rs`, give [`Friction`] its parameters, and pick it
//! in [`law_at`]. Its keys are declared in `case/keys/`, and read in `case/law.rs`.

mod coulomb;
mod law;

#[cfg(test)]
pub use law::ShearStrength;
pub use law::{FrictionLaw, Sliding};

use crate::model::Friction;

/// On a crack that slips, a larger coefficient locks no better, and would only cost the linear solver its digits.
pub const LARGEST_COEFFICIENT: f64 = 1e3;

/// The law at the fraction `along` of a crack's length.
pub fn law_at(friction: &Friction, along: f64) -> Box<dyn FrictionLaw> {
    let coefficient = friction.coefficient.at(along);
    let coefficient = if friction.slips { coefficient.min(LARGEST_COEFFICIENT) } else { coefficient };
    Box::new(coulomb::Coulomb { coefficient, cohesion: friction.cohesion.at(along) })
}
