//! The grid, split along the faces that stand in for the cracks and for the edges of regions.
//!
//! Only `grid/` knows how the cells are laid out. Another kind of mesh, such as a quadtree, answers the same queries
//! there; everything else here and in `fem/` asks through them. Surrogate faces assume that their two cells match.

mod crowding;
mod edges;
mod face;
mod gap;
mod grid;
mod isolated;
mod limiter;
mod links;
mod shortfalls;
mod split;
mod surrogate;
#[cfg(test)]
mod tests;
mod tips;
mod visibility;

pub use edges::RockEdges;
pub use face::{Crossing, SurrogateFace, ThinBed};
pub use grid::Grid;
pub use split::{Cut, SplitMesh};
pub use visibility::Surroundings;
