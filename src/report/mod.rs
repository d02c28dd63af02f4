//! What a user reads from a solution: recovered fields, probes, cracks and balances.

mod crack;
mod crack_columns;
mod doubts;
mod fields;
mod frame;
mod lips;
mod probes;
mod projection;
mod recorder;
mod recovery;
mod residuals;
pub mod stability;
mod stencil;
mod summary;
mod survey;
mod tips;

pub use frame::{Column, CrackMesh, FieldMesh, Frame, Location, Scene};
pub use recorder::Recorder;
pub use summary::*;
