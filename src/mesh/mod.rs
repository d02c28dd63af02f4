//! The grid, split along the faces that stand in for the cracks and for the edges of regions.
//!
//! Only `grid/` knows how the cells are laid out; everything else here and in `fem/` asks through its queries.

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
pub use grid::{Block, Forest, Grid, TensorGrid};
pub use split::{Cut, SplitMesh};
pub use visibility::Surroundings;
