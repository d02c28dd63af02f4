//! The leaves of a forest as a grid. [`super::Grid`] describes the queries.

use std::array::from_fn;

use rustc_hash::FxHashMap;

use super::{
    NUDGE,
    forest::{Block, Forest},
};
use crate::geometry::{Bounds, Simplex, Vector};

/// In the place of a cell beyond a side.
const OUTSIDE: u32 = u32::MAX;

/// Cells are in the forest's order, and vertices in the order in which the cells' corners first name them.
#[derive(Debug)]
pub struct LeafGrid<const D: usize> {
    pub(super) forest: Forest<D>,
    pub(super) leaves: Vec<Block<D>>,
    pub(super) hanging: Vec<HangingVertex>,
    /// By the index of a leaf among the forest's blocks.
    cell_of_block: Vec<u32>,
    corners: Vec<u32>,
    /// Each vertex in whole numbers.
    points: Vec<[u64; D]>,
    positions: Vec<Vector<D>>,
    /// 2^D for each vertex.
    cells_around: Vec<u32>,
}

/// A vertex in the middle of an edge or a face of a cell.
#[derive(Debug)]
pub struct HangingVertex {
    pub vertex: usize,
    pub cell: usize,
    /// A bit for each corner of that edge or face.
    corners: u8,
}

impl HangingVertex {
    /// The cell's corners that it is the mean of.
    pub fn corners<const D: usize>(&self) -> impl Iterator<Item = usize> {
        (0..1 << D).filter(|corner| self.corners >> corner & 1 == 1)
    }
}

impl<const D: usize> LeafGrid<D> {
    pub fn new(forest: Forest<D>) -> Self {
        let (mut leaves, mut cell_of_block) = (Vec::with_capacity(forest.leaf_count()), vec![0; forest.block_count()]);
        forest.visit(&forest.roots.domain(), &|_| true, &mut |index, leaf| {
            cell_of_block[index] = leaves.len() as u32;
            leaves.push(leaf);
        });
        let (mut points, mut cells_around, mut corners) =
            (Vec::new(), Vec::new(), Vec::with_capacity(leaves.len() << D));
        let mut numbers = FxHashMap::with_capacity_and_hasher(leaves.len() * 5 / 4, Default::default());
        for (cell, leaf) in leaves.iter().enumerate() {
            for corner in 0..1 << D {
                let vertex = *numbers.entry(leaf.corner(corner)).or_insert_with_key(|&point| {
                    points.push(point);
                    cells_around.resize(points.len() << D, OUTSIDE);
                    points.len() - 1
                });
                cells_around[(vertex << D) + corner] = cell as u32;
                corners.push(vertex as u32);
            }
        }
        let mut hanging = Vec::<HangingVertex>::new();
        for (slot, around) in cells_around.iter_mut().enumerate().filter(|(_, cell)| **cell == OUTSIDE) {
            let (vertex, point) = (slot >> D, points[slot >> D]);
            let inside = from_fn(|axis| point[axis].wrapping_sub(slot as u64 >> axis & 1));
            let Some(block) = forest.leaf_at(inside) else { continue };
            *around = cell_of_block[block];
            let (cell, leaf) = (*around as usize, &leaves[*around as usize]);
            if !hanging.iter().rev().take_while(|other| other.vertex == vertex).any(|other| other.cell == cell) {
                // A corner counts unless the vertex lies on the face opposite to it.
                let counts = |&corner: &usize| (0..D).all(|axis| leaf.corner(!corner)[axis] != point[axis]);
                let corners = (0..1 << D).filter(counts).map(|corner| 1 << corner).sum();
                hanging.push(HangingVertex { vertex, cell, corners });
            }
        }
        let positions = points.iter().map(|&point| forest.position(point)).collect();
        Self { forest, leaves, hanging, cell_of_block, corners, points, positions, cells_around }
    }

    pub fn cell_count(&self) -> usize {
        self.leaves.len()
    }

    pub fn vertex_count(&self) -> usize {
        self.points.len()
    }

    pub fn position(&self, vertex: usize) -> Vector<D> {
        self.positions[vertex]
    }

    pub fn low_corner(&self, cell: usize) -> Vector<D> {
        self.position(self.corner_vertex(cell, 0))
    }

    pub fn size(&self, cell: usize) -> Vector<D> {
        self.forest.size(&self.leaves[cell])
    }

    pub fn nudged_centre(&self, cell: usize) -> Vector<D> {
        self.low_corner(cell) + Vector::<D>::from_fn(|axis, _| 0.5 + NUDGE[axis]).component_mul(&self.size(cell))
    }

    pub fn corner_vertex(&self, cell: usize, corner: usize) -> usize {
        self.corners[(cell << D) + corner] as usize
    }

    pub fn corner_vertices(&self) -> Vec<u32> {
        self.corners.clone()
    }

    pub fn cell_around(&self, vertex: usize, corner: usize) -> Option<usize> {
        Some(self.cells_around[(vertex << D) + corner]).filter(|&cell| cell != OUTSIDE).map(|cell| cell as usize)
    }

    pub fn size_around(&self, vertex: usize) -> Vector<D> {
        let cells = || (0..1 << D).filter_map(|corner| self.cell_around(vertex, corner));
        cells().map(|cell| self.size(cell)).sum::<Vector<D>>() / cells().count() as f64
    }

    pub fn sides_of(&self, vertex: usize) -> [Option<usize>; D] {
        from_fn(|axis| [0, self.forest.extent()[axis]].iter().position(|&end| end == self.points[vertex][axis]))
    }

    pub fn locate(&self, position: &Vector<D>) -> usize {
        self.forest.leaf_at(self.forest.point(position)).map_or(0, |block| self.cell_of_block[block] as usize)
    }

    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..2 * D).flat_map(move |side| self.beyond(cell, side / 2, side % 2).map(move |other| (side / 2, other)))
    }

    /// The cells beyond a cell's lower (0) or upper (1) face along an axis: one, or a finer one at each corner.
    fn beyond(&self, cell: usize, axis: usize, end: usize) -> impl Iterator<Item = usize> {
        let at = move |corner: usize| self.cell_around(self.corner_vertex(cell, corner), corner ^ 1 << axis);
        let is_finer = at(end << axis).is_some_and(|other| self.leaves[other].level > self.leaves[cell].level);
        let corners = (0..1 << D).filter(move |corner| corner >> axis & 1 == end);
        corners.take(if is_finer { 1 << D } else { 1 }).filter_map(at)
    }

    pub fn inner_faces(&self) -> impl Iterator<Item = [usize; 2]> {
        let mut faces = Vec::with_capacity(D * self.cell_count());
        for cell in 0..self.cell_count() {
            let first = faces.len();
            faces.extend((0..D).flat_map(|axis| self.beyond(cell, axis, 1)).map(|upper| [cell, upper]));
            faces[first..].sort_unstable();
        }
        faces.into_iter()
    }

    pub fn cells_in(&self, bounds: &Bounds<D>) -> std::vec::IntoIter<usize> {
        let [low, high] = [bounds.min, bounds.max].map(|corner| self.forest.point(&corner));
        self.cells_where(bounds, |block| {
            (0..D).all(|axis| block.low[axis] <= high[axis] && low[axis] < block.high()[axis])
        })
    }

    pub fn vertices_around(&self, bounds: &Bounds<D>) -> impl Iterator<Item = usize> + use<'_, D> {
        self.cells_in(bounds).flat_map(|cell| self.corners[cell << D..][..1 << D].iter().map(|&vertex| vertex as usize))
    }

    /// A link lies within its two cells, so it passes through a facet only if one of them touches that.
    pub fn links_through(&self, facet: &Simplex<D>) -> impl Iterator<Item = (usize, [usize; 2])> {
        let rounding = 1e-12 * self.forest.roots.domain().max.amax();
        let touches = |block: &Block<D>| facet.touches(&self.forest.bounds(block).grown(rounding));
        let mut links = Vec::new();
        for cell in self.cells_where(&facet.bounds(), touches) {
            for (axis, other) in self.neighbours(cell) {
                if facet.parts(&self.nudged_centre(cell), &self.nudged_centre(other)) {
                    links.push((axis, [cell.min(other), cell.max(other)]));
                }
            }
        }
        links.sort_unstable();
        links.dedup();
        links.into_iter()
    }

    fn cells_where(&self, near: &Bounds<D>, test: impl Fn(&Block<D>) -> bool) -> std::vec::IntoIter<usize> {
        let mut cells = Vec::new();
        self.forest.visit(near, &test, &mut |block, _| cells.push(self.cell_of_block[block] as usize));
        cells.into_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::TensorGrid;

    fn random_grid<const D: usize>(seed: u64) -> LeafGrid<D> {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut forest = Forest::new(TensorGrid::of_lines(from_fn(|axis| vec![0.0, 1.0, 2.5 + axis as f64])));
        for _ in 0..8 {
            let leaves = forest.leaves();
            let deep = [0; 3].map(|_| leaves[rng.usize(..leaves.len())]).into_iter().max_by_key(|leaf| leaf.level);
            forest.split(&deep.unwrap());
        }
        LeafGrid::new(forest)
    }

    /// Against a search through all pairs.
    fn check<const D: usize>(grid: &LeafGrid<D>) {
        let mut faces = Vec::new();
        for (cell, own) in grid.leaves.iter().enumerate() {
            assert_eq!(grid.locate(&grid.nudged_centre(cell)), cell);
            for (other, theirs) in grid.leaves.iter().enumerate() {
                let shared = |axis: usize| {
                    own.high()[axis].min(theirs.high()[axis]) as i64 - own.low[axis].max(theirs.low[axis]) as i64
                };
                if (0..D).all(|axis| shared(axis) >= 0) {
                    assert!(own.level.abs_diff(theirs.level) <= 1);
                    let flat: Vec<_> = (0..D).filter(|&axis| shared(axis) == 0).collect();
                    faces.extend(
                        matches!(flat[..], [axis] if own.low[axis] < theirs.low[axis]).then_some([cell, other]),
                    );
                }
            }
            let touches =
                |point: &[u64; D]| (0..D).all(|axis| (own.low[axis]..=own.high()[axis]).contains(&point[axis]));
            let hanging = grid.hanging.iter().filter(|it| it.cell == cell);
            assert_eq!(grid.points.iter().filter(|point| touches(point)).count(), (1 << D) + hanging.count());
        }
        assert_eq!(Vec::from_iter(grid.inner_faces()), faces);
        for hanging in &grid.hanging {
            let parents =
                || hanging.corners::<D>().map(|corner| grid.position(grid.corner_vertex(hanging.cell, corner)));
            let mean = parents().sum::<Vector<D>>() / parents().count() as f64;
            assert!((mean - grid.position(hanging.vertex)).norm() < 1e-14);
        }
        let levels: Vec<_> = grid.leaves.iter().map(|leaf| leaf.level).collect();
        assert_eq!(Forest::of_levels(grid.forest.roots.clone(), &levels).unwrap().leaves(), grid.leaves);
    }

    #[test]
    fn leaves_are_balanced_and_know_their_faces_and_hanging_vertices() {
        (0..20).for_each(|seed| check(&random_grid::<2>(seed)));
        (0..5).for_each(|seed| check(&random_grid::<3>(seed)));
    }
}
