//! Lengthens the cracks that grow, on the grid as it is. docs/growth.md describes the method.
//!
//! A step tries lengths until each tip is at its toughness, or at rest below it. Each try splits the grid anew, carries the state of
//! the step's start over, and solves.

mod advance;
mod obstacles;
mod step;
mod tip;
mod transfer;

pub use step::{Geometry, Grower, Mesher};
pub use tip::{TipGauge, Tips};
pub use transfer::Transfer;

/// On a given mesh with this time tolerance: the length of a segment of new crack, over that of its crack.
pub fn stride(tolerance: f64) -> f64 {
    (5.0 * tolerance.sqrt()).clamp(2e-3, 0.1)
}
