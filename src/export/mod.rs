//! The result files: writing them, and reading them back.

mod chart;
mod eclipse;
mod faces;
mod folder;
mod inputs;
mod layout;
mod plot;
mod reader;
mod summary_tables;
mod table;
mod vtk;
mod writer;
mod xml;

pub use chart::{Figure, Format};
pub use plot::{Options as PlotOptions, Plot, PlotError, StudyPlots};
pub use reader::{ReadError, Results};
pub use summary_tables::norm_unit;
pub use table::{Rows, titled};
pub use writer::{Writer, prepare};
