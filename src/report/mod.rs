//! What a user reads from a solution: recovered fields, probes, cracks and balances.

mod frame;
mod summary;

pub use frame::{Column, CrackMesh, FieldMesh, Frame, Scene, Site};
pub use summary::*;
