//! Finds the cracks and edges that lie too close for the mesh to separate.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{
    gap::{Neighbourhood, REACH},
    grid::Grid,
    surrogate::Surrogate,
};
use crate::geometry::{Shape, Vector};

/// Cracks that meet within this many cells share vertices because they meet.
const NEAR_JUNCTION: f64 = 2.0 * REACH;
/// Cracks under this many cells apart leave the cell between them less than the limiter lets it keep.
const SQUEEZED: f64 = 0.3;

/// The pairs that share a vertex or squeeze a cell, away from any junction of theirs, each with one such vertex. A fold is
/// a pair too.
pub fn pairs<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    surrogate: &Surrogate<D>,
) -> BTreeMap<[usize; 2], usize> {
    // Two cracks share several vertices at a junction, so the last one found is kept.
    let (mut pairs, mut junctions) = (BTreeMap::new(), FxHashMap::default());
    let mut suspect = |one: usize, other: usize, vertex: usize| {
        let pair = [one.min(other), one.max(other)];
        let mut meet = || {
            let cells_to =
                |point: &Vector<D>| (point - grid.position(vertex)).component_div(&grid.size_around(vertex)).norm();
            junctions.get(&pair).is_some_and(|point| cells_to(point) <= NEAR_JUNCTION)
                || (Neighbourhood::new(grid, shapes, vertex).junction(&pair, NEAR_JUNCTION))
                    .map(|point| junctions.insert(pair, point))
                    .is_some()
        };
        if !pairs.contains_key(&pair) && (one == other || !meet()) {
            pairs.insert(pair, vertex);
        }
    };
    for vertex in &surrogate.vertices {
        for (place, &one) in vertex.cracks.iter().enumerate() {
            vertex.cracks[..place].iter().for_each(|&other| suspect(one, other, vertex.number));
        }
    }
    for (index, face) in surrogate.faces.iter().enumerate() {
        let (upper, last) = (face.cells[1], face.crossings[face.crossings.len() - 1].fraction);
        let beyond = grid.neighbours(upper).filter(|&(axis, cell)| axis == face.axis && cell > upper);
        let next = beyond.filter_map(|(_, cell)| Some(&surrogate.face(upper, cell)?.crossings[0]));
        let next = next.filter(|first| 1.0 - last + first.fraction < SQUEEZED);
        for (one, other) in face.crossings.iter().zip(face.crossings[1..].iter().chain(next)) {
            let side_by_side = one.upward == other.upward && one.normal.dot(&other.normal) > 0.9;
            if one.crack != other.crack || side_by_side || one.folds_into(other) {
                suspect(one.crack, other.crack, surrogate.vertices[surrogate.vertices_of(index)[0]].number);
            }
        }
    }
    pairs
}
