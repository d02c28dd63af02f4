//! The memory that a solver will take, from its grid's shape alone.

use super::{
    cost::{self, SolverKind},
    grid::GridCounts,
};

/// What is known of a pencil before it is assembled.
pub struct Outline {
    /// The share of the volume in which cells have matrices of their own.
    pub irregular_volume: f64,
    /// The count of the faces that have a patch. Each also splits about one vertex.
    pub faces: f64,
    /// Whether Newton's method changes some of the patches.
    pub has_tangent: bool,
    pub stalls_multigrid: bool,
}

/// In bytes.
pub struct Footprint {
    /// While it is made.
    pub peak: f64,
    /// Afterwards.
    pub kept: f64,
    /// What [`super::Pencil::solver_bytes`] will be.
    pub nominal: f64,
}

/// What the direct solver keeps, over its cost's bytes. Symmetric fronts keep half of what that counts.
const KEPT: f64 = 0.8;
/// What its peak adds to that cost in a solid, whose largest fronts are at work all at once. A thin slab is as a plane.
const IN_A_SOLID: f64 = 0.35;
/// With a tangent it also keeps every update matrix that the next one may need, and the room of those that it redoes.
const WITH_TANGENT: f64 = 1.9;

impl Footprint {
    pub fn new<const D: usize>(
        cells: [usize; D],
        Outline { irregular_volume: volume, faces, has_tangent, stalls_multigrid }: Outline,
    ) -> Self {
        let grid = GridCounts::of_shape(cells);
        let kind = cost::choose_by_shape::<D>(&grid, stalls_multigrid);
        let (bytes, on_faces) =
            (|irregular: f64| cost::bytes::<D>(kind, &grid, irregular.min(1.0)), 2.0 * faces / grid.cells);
        let whole = (1.0 - volume) * bytes(on_faces) + volume * bytes(1.0);
        let split = 1.0 + faces / grid.vertices;
        let sides = nalgebra::SVector::<f64, D>::from(cells.map(|count| count as f64));
        let solidity = if D == 2 { 0.0 } else { (2.0 * sides.min() / sides.max()).min(1.0) };
        let [peak, kept] = match kind {
            // A front's entries grow as the square of its nodes.
            SolverKind::Direct if has_tangent => [WITH_TANGENT * whole * split * split; 2],
            SolverKind::Direct => [1.0 + IN_A_SOLID * solidity, KEPT].map(|factor| factor * whole * split * split),
            SolverKind::Iterative => [whole * split; 2],
        };
        Self { peak, kept, nominal: bytes(volume + on_faces) }
    }
}
