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
mod probability;
mod ranking;
mod rock;
mod run;
mod section;
mod series;
mod site_map;
mod slip_rate;
mod streamlines;
pub mod study;
mod subsidence;
mod sweep;
mod verdicts;
mod wells;
mod wording;

pub use chart::{Figure, Format, format_number};
pub use options::PlotOptions;
pub use run::{Plot, file_names};
pub use wording::format_error;
