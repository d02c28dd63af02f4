//! The result files: writing them, and reading them back.

mod eclipse;
mod face;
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

pub use face::SplitFace;
pub use folder::{DRAWS, publish, room};
pub use grid::ResultGrid;
pub use layout::{Heading, Layout};
pub use mesh::ResultMesh;
pub use reader::{ReadError, Results};
pub use table::{CsvRows, titled};
pub use writer::{Writer, finish, prepare};
