//! Coarsens the grid for the vector field.
//!
//! A coarse vertex gets one point for each connected part of its support, so that every level keeps the cracks' jumps.

use rustc_hash::FxHashSet;

use super::{
    multigrid::Coarsening,
    numbering::{COMPONENTS, PointNumbering},
    stencil_matrix::StencilMatrix,
    transfer::{self, Transfer},
};
use crate::{
    control::Control,
    disjoint_sets::DisjointSets,
    failure::Failure,
    linear::{
        grid::{CoarseGrid, SolverGrid},
        pencil::DofMap,
    },
};

pub struct GeometricCoarsening<const D: usize> {
    grid: SolverGrid<D>,
    /// The vertex of each point.
    vertices: Vec<u32>,
    /// The points at the corners of each piece of a cell. A coarse cell that cracks cut has several pieces.
    pieces: Vec<u32>,
}

impl<const D: usize> GeometricCoarsening<D> {
    pub fn new(dofs: &DofMap<D>, numbering: &PointNumbering) -> Self {
        let pieces = dofs.corners.iter().map(|&node| numbering.of_node(node) as u32).collect();
        Self { grid: dofs.grid.clone(), vertices: numbering.vertices.clone(), pieces }
    }

    /// The multilinear weights of each point on the coarse vertices. A point in no cell has none.
    fn on_vertices(&self, coarse: &CoarseGrid<D>, control: &Control) -> Result<Transfer, Failure> {
        let mut in_cell = vec![false; self.vertices.len()];
        self.pieces.iter().for_each(|&point| in_cell[point as usize] = true);
        let fill = |(): &mut (), point: usize, entries: &mut Vec<(u32, f32)>| {
            let weights = coarse.interpolation(self.vertices[point] as usize).filter(|entry| entry.1 > 0.0);
            entries.extend(weights.filter(|_| in_cell[point]));
        };
        transfer::from_rows((self.vertices.len(), coarse.grid.vertex_count()), || (), fill, control)
    }

    /// Joins the entries that one piece has on one coarse vertex. Also gives one entry for each corner of each piece's
    /// coarse cell.
    fn connect(
        &self,
        coarse: &CoarseGrid<D>,
        weights: &Transfer,
        control: &Control,
    ) -> Result<(DisjointSets, Vec<u32>), Failure> {
        let (mut sets, mut corners) = (DisjointSets::new(weights.nnz()), vec![u32::MAX; self.pieces.len()]);
        let mut vertices = Vec::new();
        for (points, corners) in self.pieces.chunks_exact(1 << D).zip(corners.chunks_exact_mut(1 << D)) {
            control.check()?;
            vertices.clear();
            vertices.extend(coarse.interpolation(self.vertices[points[0] as usize] as usize).map(|entry| entry.0));
            for entry in points.iter().flat_map(|&point| weights.indptr().outer_inds_sz(point as usize)) {
                let corner = &mut corners[vertices.partition_point(|&vertex| vertex < weights.indices()[entry])];
                *corner = sets.join(entry, if *corner == u32::MAX { entry } else { *corner as usize }) as u32;
            }
        }
        Ok((sets, corners))
    }
}

impl<const D: usize> Coarsening<COMPONENTS, 3> for GeometricCoarsening<D> {
    fn vertices(&self) -> &[u32] {
        &self.vertices
    }

    fn coarsen(&mut self, _: &StencilMatrix<COMPONENTS, 3>, control: &Control) -> Result<Option<Transfer>, Failure> {
        let Some(coarse) = self.grid.coarsened() else { return Ok(None) };
        let on_vertices = self.on_vertices(&coarse, control)?;
        let (mut sets, corners) = self.connect(&coarse, &on_vertices, control)?;
        // Each set becomes a coarse point, in the order of the vertices, and its entries take that column.
        let (starts, mut columns, weights) = on_vertices.into_raw_storage();
        let mut roots: Vec<usize> = (0..columns.len()).filter(|&entry| sets.find(entry) == entry).collect();
        roots.sort_by_key(|&root| columns[root]);
        self.vertices = roots.iter().map(|&root| columns[root]).collect();
        roots.iter().zip(0..).for_each(|(&root, point)| columns[root] = point);
        (0..columns.len()).for_each(|entry| columns[entry] = columns[sets.find(entry)]);
        let corners: Vec<u32> = corners.iter().map(|&entry| columns[entry as usize]).collect();
        let mut seen = FxHashSet::default();
        self.pieces = corners.chunks_exact(1 << D).filter(|&piece| seen.insert(piece)).flatten().copied().collect();
        self.grid = coarse.grid;
        Ok(Some(Transfer::new((starts.len() - 1, roots.len()), starts, columns, weights)))
    }
}
