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
    /// Those of them whose patches Newton's method changes.
    pub tangent_faces: f64,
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

/// What the direct solver keeps, over its cost's bytes. In a solid with no patch it is half of this, since every front is
/// then symmetric.
const KEPT: f64 = 0.8;
/// Faces that cover this share of a section meet nearly every large front.
const MEETS_ALL_FRONTS: f64 = 0.55;
/// What its peak adds to that cost in a solid, whose largest fronts are at work all at once. A thin slab is as a plane.
const IN_A_SOLID: f64 = 0.35;
/// Where a tangent reaches, it also keeps every update matrix that the next one may need, and the room of those that it
/// redoes. They take this much beside the cost's bytes.
const OF_A_TANGENT: f64 = 0.9;

impl Footprint {
    pub fn new<const D: usize>(cells: [usize; D], outline: Outline) -> Self {
        let Outline { irregular_volume: volume, faces, tangent_faces, stalls_multigrid } = outline;
        let grid = GridCounts::of_shape(cells);
        let kind = cost::choose_by_shape::<D>(&grid, stalls_multigrid);
        let bytes =
            |volume: f64, faces: f64| cost::bytes::<D>(kind, &grid, (volume + 2.0 * faces / grid.cells).min(1.0));
        let whole = (1.0 - volume) * bytes(0.0, faces) + volume * bytes(1.0, 0.0);
        let split = 1.0 + faces / grid.vertices;
        let sides = nalgebra::SVector::<f64, D>::from(cells.map(|count| count as f64));
        let solidity = if D == 2 { 0.0 } else { (2.0 * sides.min() / sides.max()).min(1.0) };
        let symmetric = solidity * (1.0 - faces / (MEETS_ALL_FRONTS * grid.cells / sides.max())).max(0.0);
        let [peak, kept] = match kind {
            SolverKind::Direct if tangent_faces > 0.0 => [whole + OF_A_TANGENT * bytes(0.0, tangent_faces); 2],
            SolverKind::Direct => {
                [1.0 + IN_A_SOLID * solidity, KEPT * (1.0 - 0.5 * symmetric)].map(|factor| factor * whole)
            }
            SolverKind::Iterative => [whole; 2],
        };
        // A front's entries grow as the square of its nodes, and stencils as their count. Patches widen both a little more.
        let growth = split.powf(if kind == SolverKind::Direct { 2.4 } else { 1.5 });
        Self { peak: growth * peak, kept: growth * kept, nominal: bytes(volume, faces) }
    }
}
