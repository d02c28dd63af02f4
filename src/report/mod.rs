//! What a user reads from a solution: recovered fields, probes, cracks and balances.

mod conclusion;
mod crack;
mod crack_columns;
mod fields;
mod frame;
mod histories;
mod laws;
pub mod monitor;
mod probes;
mod projection;
mod published_checks;
mod recorder;
mod recovery;
mod regions;
mod reservoir;
mod residuals;
mod rock;
mod sampling;
pub mod stability;
mod stencil;
mod summary;
mod tensor_grid;
#[cfg(test)]
mod tests;
mod tips;
mod traces;
mod wells;
mod window;

pub use conclusion::conclude;
pub use crack::CrackReader;
pub use frame::{Column, CrackMesh, FieldMesh, Frame, Location, OutputSetup, RegionMesh};
pub use histories::{Curves, FaultHistory, Histories, SlipRates};
pub use recorder::{Record, Recorder, Report};
pub use recovery::StressAndFlux;
pub use regions::region_edges;
pub use reservoir::map_points;
pub use summary::*;
pub use tips::RIM_POINTS;
