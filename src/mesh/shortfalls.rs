//! What the mesh is too coarse to show of the cracks and the edges.

use std::collections::{BTreeMap, BTreeSet};

use super::{crowding, gap::VertexGap, grid::Grid, surrogate::Surrogate};
use crate::geometry::Shape;

/// Edges are numbered after the cracks.
#[derive(Debug)]
pub struct Shortfalls {
    /// The cracks that split no node.
    pub unseen: BTreeSet<usize>,
    /// The cracks that the mesh carries on to a side that they do not reach, with that side's axis and end.
    pub extended: BTreeSet<(usize, (usize, usize))>,
    /// The pairs that the mesh does not separate, each with a vertex at which it does not. A fold is a pair too.
    pub crowded: BTreeMap<[usize; 2], usize>,
}

impl Shortfalls {
    pub(super) fn new<const D: usize>(
        grid: &Grid<D>,
        shapes: &[Shape<D>],
        cracks: usize,
        surrogate: &Surrogate<D>,
        gaps: &[VertexGap<D>],
    ) -> Self {
        let (mut unseen, mut extended) = ((0..cracks).collect::<BTreeSet<_>>(), BTreeSet::new());
        for (vertex, gap) in surrogate.vertices.iter().zip(gaps).filter(|(_, gap)| !gap.is_crack_front) {
            vertex.cracks.iter().for_each(|crack| _ = unseen.remove(crack));
            let sides = grid.sides_of(vertex.number);
            let side = (0..D).find_map(|axis| Some((axis, sides[axis]?)));
            extended
                .extend(gap.extended.iter().filter(|&&crack| crack < cracks).filter_map(|&crack| Some((crack, side?))));
        }
        Self { unseen, extended, crowded: crowding::pairs(grid, shapes, surrogate) }
    }
}
