//! The grid, split along the faces that stand in for the cracks.
//!
//! Only `grid/` knows how the cells are laid out. Another kind of mesh, such as a quadtree, answers the same queries
//! there; everything else here and in `fem/` asks through them.

mod face;
mod gap;
mod grid;
mod isolated;
mod limiter;
mod links;
mod split;
mod surrogate;
#[cfg(test)]
mod tests;
mod tips;
mod visibility;
mod warnings;

pub use face::{Crossing, SurrogateFace};
pub use grid::Grid;
pub use split::{Cut, SplitMesh};
