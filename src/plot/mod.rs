//! The pictures of a run and of a study, drawn from the result files.

mod chart;
mod convergence;
mod crack;
mod crack_quantity;
mod fault_map;
mod field;
mod map;
mod mesh;
mod options;
mod overlay;
mod rock;
mod run;
mod section;
mod series;
mod streamlines;
pub mod study;
mod sweep;
mod wells;
mod wording;

pub use chart::{Figure, Format};
pub use options::PlotOptions;
pub use run::{Plot, file_names};
