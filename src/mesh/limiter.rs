//! Shortens the gaps that would make the scheme unstable. Any continuous gap is consistent.

use super::{
    face::Crossing,
    gap::VertexGap,
    grid::Grid,
    surrogate::{Surrogate, SurrogateVertex},
};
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
    /// The outward normal along the face's axis, times the face's area over the cell's volume.
    outward: f64,
}

/// A link between cells of two levels is slanted, so a crack may cross it from the side that its normal does not show. The
/// face's chord would then run backwards, and count twice. Its vertices go to one point instead.
pub fn close_reversed_chords<const D: usize>(grid: &Grid<D>, surrogate: &Surrogate<D>, gaps: &mut [VertexGap<D>]) {
    for (index, face) in surrogate.faces.iter().enumerate() {
        let is_reversed = |crossing: &Crossing<D>| crossing.normal[face.axis] * crossing.orientation() < 0.0;
        let corners = surrogate.vertices_of(index);
        let position = |corner: usize| grid.position(surrogate.vertices[corner].number);
        let is_plain = |&corner: &usize| {
            let SurrogateVertex { number, cracks, .. } = &surrogate.vertices[corner];
            cracks.len() == 1 && !gaps[corner].is_crack_front && grid.sides_of(*number) == [None; D]
        };
        if face.coarser.is_some() && face.crossings.iter().all(is_reversed) && corners.iter().all(is_plain) {
            let middle = corners.iter().map(|&corner| position(corner) + gaps[corner].full).sum::<Vector<D>>();
            for &corner in corners {
                let gap = middle / corners.len() as f64 - position(corner);
                (gaps[corner].full, gaps[corner].limited) = (gap, gap);
            }
        }
    }
}

/// Each round shortens all the offending gaps at once, so that no numbering shows in the result.
pub fn shorten<const D: usize>(grid: &Grid<D>, surrogate: &Surrogate<D>, gaps: &mut [VertexGap<D>]) {
    let mut sides = Vec::with_capacity(2 * surrogate.faces.len());
    for (index, face) in surrogate.faces.iter().enumerate() {
        sides.extend([1.0, -1.0].into_iter().enumerate().map(|(side, sign)| {
            let cell = face.cells[side];
            CellFace { cell, face: index, outward: sign * face.share_of(side) / grid.size(cell)[face.axis] }
        }));
    }
    sides.sort_by_key(|side| side.cell);
    let sizes: Vec<_> = surrogate.vertices.iter().map(|vertex| grid.size_around(vertex.number)).collect();
    let mut changed = vec![true; gaps.len()];
    while changed.contains(&true) {
        // The chords of the finer faces must meet the straight edge of the coarser one's.
        for &(middle, [one, other]) in &surrogate.midpoints {
            gaps[middle].full = 0.5 * (gaps[one].full + gaps[other].full);
            gaps[middle].limited = 0.5 * (gaps[one].limited + gaps[other].limited);
            gaps[middle].is_lengthened = gaps[one].is_lengthened || gaps[other].is_lengthened;
            changed[middle] |= changed[one] || changed[other];
        }
        let is_long = |vertex: usize| gaps[vertex].limited.component_div(&sizes[vertex]).amax() > LONGEST;
        let mut offending: Vec<bool> = (0..gaps.len()).map(|vertex| changed[vertex] && is_long(vertex)).collect();
        surrogate.midpoints.iter().for_each(|&(middle, _)| offending[middle] = false);
        for of_cell in sides.chunk_by(|a, b| a.cell == b.cell) {
            let vertices = || of_cell.iter().flat_map(|side| surrogate.vertices_of(side.face));
            if vertices().any(|&vertex| changed[vertex]) && is_thin(of_cell, surrogate, gaps) {
                vertices().for_each(|&vertex| offending[vertex] = true);
            }
        }
        for &(middle, ends) in &surrogate.midpoints {
            ends.into_iter().for_each(|end| offending[end] |= offending[middle]);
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
