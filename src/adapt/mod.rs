//! Estimates the error of each result on a tree, and chooses the next mesh. docs/accuracy.md describes the method.
//!
//! A pass solves on a mesh and on the same with every cell halved. The difference gives the errors of the finer one, and
//! dual-weighted residuals on the coarser one say where to refine.

mod assessment;
mod bores;
mod contrasts;
mod demand;
mod dual;
mod estimate;
pub mod far_rock;
mod features;
mod fields;
mod fronts;
mod indicator;
mod kind;
mod marking;
mod observation;
mod plan;
mod profiles;
mod quantities;
mod ramps;
mod refine;
mod reservoir;
mod roots;
mod separation;
mod start;
mod tables;
mod tip_patch;
mod warnings;

pub use assessment::Assessment;
pub use features::Features;
pub use observation::{Observation, Solution};
pub use refine::{Refined, Stop, is_stepped, refine};
pub use start::{expected_unknowns, first_mesh};
pub use tables::edges;
pub use tip_patch::TipPatch;
