//! Friction laws, one to a file. They combine: each changes what the one before it gives.
//!
//! Coulomb's coefficient and cohesion may weaken with slip. That coefficient is the reference of rate and state.

mod coulomb;
mod rate_state;
mod weakening;

pub use coulomb::{FrictionLaw, LARGEST_COEFFICIENT};
pub use rate_state::{Motion, RateStateLaw};
pub use weakening::SlipWeakening;
