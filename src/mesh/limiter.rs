//! Shortens the gaps that would make the scheme unstable. Any continuous gap is consistent.

use super::{gap::VertexGap, grid::Grid, surrogate::Surrogate};
use crate::geometry::Vector;

/// The least part of its volume and of its widths that a cell keeps. A plane crack leaves it half, so only kinks,
/// junctions and sides are limited; near 0 the cell would lose its stiffness. The offsets keep rounding from deciding.
const LEAST_KEPT: f64 = 0.3 - 1e-6;
/// The longest gap along an axis, in cells. Further out, the Taylor expansion magnifies a cell's own error.
const LONGEST: f64 = 1.0 + 1e-6;
/// The factor of one round. It only decides how closely the limits are met.
const SHORTENING: f64 = 0.8;

/// A surrogate face as one of its cells sees it.
struct CellFace {
    cell: usize,
    face: usize,
    /// The outward normal along the face's axis, over the cell's width.
    outward: f64,
}

/// Each round shortens all the offending gaps at once, so that no numbering shows in the result.
pub fn shorten<const D: usize>(grid: &Grid<D>, surrogate: &Surrogate<D>, gaps: &mut [VertexGap<D>]) {
    let mut sides = Vec::with_capacity(2 * surrogate.faces.len());
    for (index, face) in surrogate.faces.iter().enumerate() {
        let side = |(cell, sign): (_, f64)| CellFace { cell, face: index, outward: sign / grid.size(cell)[face.axis] };
        sides.extend(face.cells.into_iter().zip([1.0, -1.0]).map(side));
    }
    sides.sort_by_key(|side| side.cell);
    let sizes: Vec<_> = surrogate.vertices.iter().map(|vertex| grid.size_around(vertex.number)).collect();
    let mut changed = vec![true; gaps.len()];
    while changed.contains(&true) {
        let is_long = |vertex: usize| gaps[vertex].limited.component_div(&sizes[vertex]).amax() > LONGEST;
        let mut offending: Vec<bool> = (0..gaps.len()).map(|vertex| changed[vertex] && is_long(vertex)).collect();
        for of_cell in sides.chunk_by(|a, b| a.cell == b.cell) {
            let vertices = || of_cell.iter().flat_map(|side| surrogate.vertices_of(side.face));
            if vertices().any(|&vertex| changed[vertex]) && is_thin(of_cell, surrogate, gaps) {
                vertices().for_each(|&vertex| offending[vertex] = true);
            }
        }
        for (gap, _) in gaps.iter_mut().zip(&offending).filter(|(_, offends)| **offends) {
            gap.limited *= SHORTENING;
        }
        changed = offending;
    }
}

/// A cell's width grows by Σ mean(Δ)·ν / h over the faces of that axis, and its volume by the sum over all.
fn is_thin<const D: usize>(sides: &[CellFace], surrogate: &Surrogate<D>, gaps: &[VertexGap<D>]) -> bool {
    let mut gained = Vector::<D>::zeros();
    for side in sides {
        let (axis, vertices) = (surrogate.faces[side.face].axis, surrogate.vertices_of(side.face));
        let sum: f64 = vertices.iter().map(|&vertex| gaps[vertex].limited[axis]).sum();
        gained[axis] += side.outward * sum / vertices.len() as f64;
    }
    1.0 + gained.min().min(gained.sum()) < LEAST_KEPT
}
