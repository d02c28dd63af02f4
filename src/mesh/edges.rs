//! Adds the edges of regions to the cracks' surrogate. An edge is meshed as a welded crack, numbered after the true ones.

use rayon::prelude::*;

use super::{
    face::{Crossing, SurrogateFace, ThinBed},
    grid::Grid,
    links::JOINT,
};
use crate::geometry::{Shape, Vector};

/// Surfaces within this part of a cell of each other differ by rounding alone.
const COINCIDENT: f64 = 1e-7;

/// The surfaces across which the rock may change.
pub struct RockEdges<'a, const D: usize> {
    pub shapes: &'a [Shape<D>],
    /// For each shape, what it bounds. However near two shapes of one owner lie, the rock between them is meant.
    pub owners: &'a [Option<usize>],
    /// Whether the rock differs between two points. Where it does not, a shape is no edge.
    pub differs: &'a (dyn Fn(&Vector<D>, &Vector<D>) -> bool + Sync),
}

impl<const D: usize> RockEdges<'_, D> {
    /// Merges the faces of `cracks` cracks with those of the edges. Each crossing that is left has unlike rock on its two
    /// sides or is a crack's; an edge that lies on a crack, or on an earlier edge, gives way to it.
    pub(super) fn merge(
        &self,
        grid: &Grid<D>,
        cracks: usize,
        mut faces: Vec<SurrogateFace<D>>,
    ) -> Vec<SurrogateFace<D>> {
        faces.sort_by_key(|face| face.cells);
        let merged = |same: &[SurrogateFace<D>]| {
            let mut face = same[0].clone();
            face.crossings.extend(same[1..].iter().flat_map(|face| &face.crossings));
            if face.crossings.iter().any(|crossing| crossing.crack >= cracks) {
                self.sift(grid, cracks, &mut face);
            }
            (!face.crossings.is_empty()).then_some(face)
        };
        faces.par_chunk_by(|a, b| a.cells == b.cells).filter_map(merged).collect()
    }

    fn sift(&self, grid: &Grid<D>, cracks: usize, face: &mut SurrogateFace<D>) {
        let mut crossings = std::mem::take(&mut face.crossings);
        crossings.sort_by(|a, b| a.fraction.total_cmp(&b.fraction));
        let [lower, upper] = face.cells.map(|cell| grid.nudged_centre(cell));
        let (link, size) = (upper - lower, grid.size(face.cells[0]));
        let owner = |crossing: &Crossing<D>| crossing.crack.checked_sub(cracks).map(|edge| self.owners[edge]);
        let coincide = |one: &Crossing<D>, next: &Crossing<D>| {
            let apart =
                (next.fraction - one.fraction) * link.dot(&one.normal).abs() / one.normal.component_mul(&size).norm();
            apart < if owner(one) == owner(next) { COINCIDENT } else { JOINT }
        };
        let groups: Vec<_> = crossings.chunk_by(coincide).collect();
        let span = |group: &[Crossing<D>]| [group[0].fraction, group[group.len() - 1].fraction];
        let mut last: Option<(f64, &Crossing<D>)> = None;
        for (index, group) in groups.iter().enumerate() {
            let [start, end] = span(group);
            let before = index.checked_sub(1).map_or(0.0, |previous| 0.5 * (start + span(groups[previous])[1]));
            let after = groups.get(index + 1).map_or(1.0, |next| 0.5 * (end + next[0].fraction));
            let [before, after] = [before.max(start - JOINT), after.min(end + JOINT)].map(|at| lower.lerp(&upper, at));
            let first = group.iter().min_by_key(|crossing| crossing.crack).unwrap_or(&group[0]);
            if first.crack >= cracks && !(self.differs)(&before, &after) {
                continue;
            }
            face.crossings.extend(group.iter().filter(|other| other.crack < cracks || std::ptr::eq(*other, first)));
            if let Some((from, earlier)) = last.replace((end, first))
                && earlier.crack.max(first.crack) >= cracks
                && earlier.crack != first.crack
            {
                let normal = if earlier.crack >= cracks { earlier.normal } else { first.normal };
                let thickness = (start - from) * link.dot(&normal).abs();
                face.beds.push(ThinBed { position: lower.lerp(&upper, 0.5 * (from + start)), normal, thickness });
            }
        }
    }
}
