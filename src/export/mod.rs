//! The result files: writing them, and reading them back.

mod folder;
mod inputs;
mod layout;
mod reader;
mod summary_tables;
mod table;
mod vtk;
mod writer;

pub use reader::{ReadError, Results};
pub use table::{Rows, guard_text, titled};
pub use writer::Writer;
