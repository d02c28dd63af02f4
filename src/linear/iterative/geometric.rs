//! Coarsens the grid for the vector field.
//!
//! A coarse vertex gets one point for each connected part of its support, so that every level keeps the cracks' jumps.

use rustc_hash::FxHashSet;

use super::{
    lists::Lists,
    multigrid::Coarsening,
    numbering::{COMPONENTS, PointNumbering},
    stencil_matrix::StencilMatrix,
    transfer::Transfer,
};
use crate::{
    control::Control,
    disjoint_sets::DisjointSets,
    failure::Failure,
    linear::{
        lines::{GridLines, LIMIT_STEP},
        pencil::DofMap,
    },
};

/// A coarse level keeps at most this share of the points, which bounds a cycle's work by five times the finest level's.
const LEAST_GAIN: f64 = 0.8;
/// The first limit on the width, in that of the narrowest cell. Cells up to about √2 times as wide coarsen with that cell.
const FIRST_LIMIT: f64 = 2.9;

pub struct GeometricCoarsening<'a, const D: usize> {
    lines: &'a GridLines<'a, D>,
    /// The vertex of each point.
    vertices: Vec<usize>,
    /// The width up to which the cells at each point merge next. Infinite for a point in no cell, which has no weights.
    limits: Vec<f64>,
    /// The points of each piece of a cell. A coarse cell that cracks cut has several pieces.
    pieces: Lists<u32>,
}

/// The multilinear weights of the points on the coarse vertices, row by row.
struct VertexWeights {
    starts: Vec<usize>,
    vertices: Vec<usize>,
    weights: Vec<f32>,
}

impl<'a, const D: usize> GeometricCoarsening<'a, D> {
    pub fn new(dofs: &DofMap<D>, lines: &'a GridLines<'a, D>, numbering: &PointNumbering) -> Self {
        let (mut limits, mut pieces) = (vec![f64::INFINITY; numbering.count()], Lists::default());
        for (cell, nodes) in dofs.corners.chunks_exact(1 << D).enumerate() {
            let points =
                nodes.iter().flat_map(|node| dofs.hanging.sources_of(node)).map(|&node| numbering.of_node(node));
            pieces.push(points.map(|point| point as u32));
            let limit = FIRST_LIMIT * lines.starting_width(cell);
            pieces[cell].iter().for_each(|&point| limits[point as usize] = limits[point as usize].min(limit));
        }
        Self { lines, vertices: numbering.vertices.clone(), limits, pieces }
    }

    /// Raises the limits until enough points go. Gives whether any would.
    fn raise_limits(&mut self) -> bool {
        loop {
            let in_cells = || self.vertices.iter().zip(&self.limits).filter(|(_, limit)| limit.is_finite());
            let kept = in_cells().filter(|&(&vertex, &limit)| self.lines.keeps(vertex, limit)).count();
            if (kept as f64) < LEAST_GAIN * in_cells().count() as f64 {
                return true;
            } else if self.limits.iter().copied().fold(f64::INFINITY, f64::min) > self.lines.extent() {
                return false;
            }
            self.limits.iter_mut().for_each(|limit| *limit *= LIMIT_STEP);
        }
    }

    fn on_vertices(&self) -> VertexWeights {
        let (mut starts, mut entries) = (vec![0], (Vec::new(), Vec::new()));
        for (&vertex, &limit) in self.vertices.iter().zip(&self.limits) {
            if limit.is_finite() {
                entries.extend(self.lines.interpolation(vertex, limit));
            }
            starts.push(entries.0.len());
        }
        VertexWeights { starts, vertices: entries.0, weights: entries.1 }
    }

    /// Joins the entries that one piece has on one coarse vertex. Also gives each piece's first entry on each of its own.
    fn connect(&self, weights: &VertexWeights, control: &Control) -> Result<(DisjointSets, Lists<u32>), Failure> {
        let (mut sets, mut firsts, mut own) = (DisjointSets::new(weights.vertices.len()), Lists::default(), Vec::new());
        for points in self.pieces.iter() {
            control.check()?;
            for entry in
                points.iter().flat_map(|&point| weights.starts[point as usize]..weights.starts[point as usize + 1])
            {
                match own.iter().find(|&&(vertex, _)| vertex == weights.vertices[entry]) {
                    Some(&(_, first)) => _ = sets.join(entry, first),
                    None => own.push((weights.vertices[entry], entry)),
                }
            }
            own.sort_unstable();
            firsts.push(own.drain(..).map(|(_, first)| first as u32));
        }
        Ok((sets, firsts))
    }
}

impl<const D: usize> Coarsening<COMPONENTS, 3> for GeometricCoarsening<'_, D> {
    const IS_ROUNDED: bool = true;

    fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    fn coarsen(&mut self, _: &StencilMatrix<COMPONENTS, 3>, control: &Control) -> Result<Option<Transfer>, Failure> {
        if !self.raise_limits() {
            return Ok(None);
        }
        let on_vertices = self.on_vertices();
        let (mut sets, mut pieces) = self.connect(&on_vertices, control)?;
        // Each set becomes a coarse point, in the order of the vertices, and its entries take that column.
        let VertexWeights { starts, vertices, weights } = on_vertices;
        let mut roots: Vec<usize> = (0..vertices.len()).filter(|&entry| sets.find(entry) == entry).collect();
        roots.sort_by_key(|&root| vertices[root]);
        let mut columns = vec![0_u32; vertices.len()];
        roots.iter().zip(0..).for_each(|(&root, point)| columns[root] = point);
        (0..columns.len()).for_each(|entry| columns[entry] = columns[sets.find(entry)]);

        let mut limits = vec![f64::INFINITY; roots.len()];
        for (&[start, end], limit) in starts.array_windows().zip(&self.limits) {
            columns[start..end]
                .iter()
                .for_each(|&point| limits[point as usize] = limits[point as usize].min(2.0 * limit));
        }
        pieces.items.iter_mut().for_each(|entry| *entry = columns[*entry as usize]);
        (self.vertices, self.limits) = (roots.iter().map(|&root| vertices[root]).collect(), limits);
        let mut seen = FxHashSet::default();
        self.pieces = Lists::default();
        pieces.iter().filter(|&piece| seen.insert(piece)).for_each(|piece| self.pieces.push(piece.iter().copied()));
        Ok(Some(Transfer::new((starts.len() - 1, roots.len()), starts, columns, weights)))
    }
}
