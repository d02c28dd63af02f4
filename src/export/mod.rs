//! The result files: writing them, and reading them back.

mod eclipse;
mod folder;
mod grid;
mod inputs;
mod layout;
mod mesh;
mod reader;
pub mod summary_tables;
mod table;
mod vtk;
mod writer;
pub mod xml;

pub use folder::publish;
pub use layout::{Heading, Layout};
pub use mesh::{ResultMesh, SplitFace, split_faces};
pub use reader::{ReadError, Results};
pub use table::{CsvRows, titled};
pub use writer::{Writer, prepare};
