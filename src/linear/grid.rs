//! All that the solvers know of the grid's structure.

use std::{array::from_fn, ops::Range, sync::Arc};

use rayon::iter::Either;

use super::{dissection::LeafDissection, lines::GridLines};
use crate::multi_index::{ravel, unravel};

/// The most cells in a subdomain that is not bisected: 3³ or 5², so that even a leaf's front fills the dense kernels.
const LEAF: usize = 27;

/// A tensor-product grid. Cells and vertices are numbered with x fastest, which keeps neighbours within a band.
///
/// If it has leaves, those are its cells.
#[derive(Clone, Debug)]
pub struct SolverGrid<const D: usize> {
    widths: [Vec<f64>; D],
    leaves: Option<Arc<LeafDissection>>,
    /// Each leaf's lowest and highest corner, in whole numbers of which a root has `root_width`.
    leaf_corners: Arc<[[[u64; D]; 2]]>,
    root_width: u64,
}

/// A node of the dissection: the cells from `low` up to `high`. Leaves lie along the first axis, in their dissection's order.
#[derive(Clone, Copy)]
pub(super) struct Subdomain<const D: usize> {
    low: [usize; D],
    high: [usize; D],
}

/// Consecutive cells, and a range that holds most of their vertices.
pub(super) struct Slab {
    pub cells: Range<usize>,
    pub vertices: Range<usize>,
}

/// What a solver's cost depends on. Floats, since a case may ask for more cells than can be counted.
pub(super) struct GridCounts {
    pub cells: f64,
    pub vertices: f64,
    /// From the root of the dissection down: the count of subdomains, and the vertices on the separator and on the
    /// boundary of a typical one.
    pub levels: Vec<[f64; 3]>,
}

impl<const D: usize> SolverGrid<D> {
    /// From each cell's width along each axis.
    pub fn new(widths: [Vec<f64>; D]) -> Self {
        Self { widths, leaves: None, leaf_corners: Arc::default(), root_width: 1 }
    }

    /// With the leaves of trees on its cells, by their lowest and highest corners in whole numbers, of which a cell has
    /// `root_width`. `corners` are their vertices, which are numbered in the order in which they first appear there.
    pub fn with_leaves(self, leaf_corners: Arc<[[[u64; D]; 2]]>, root_width: u64, corners: &[u32]) -> Self {
        let leaves = Some(Arc::new(LeafDissection::new(leaf_corners.iter().copied(), corners)));
        Self { leaves, leaf_corners, root_width, ..self }
    }

    /// The domain's length along the axis with the most cells, and a mean cell's volume over its least width squared. On
    /// trees they are the length that the narrowest roots fill, and the same ratio of the median leaf.
    pub fn length_scales(&self) -> [f64; 2] {
        if self.leaves.is_some() {
            let narrowest = self.widths.each_ref().map(|widths| widths.iter().copied().fold(f64::INFINITY, f64::min));
            let filled =
                |axis: usize| self.widths[axis].iter().filter(|&&width| width < 1.5 * narrowest[axis]).sum::<f64>();
            let mut sides: Vec<u64> = self.leaf_corners.iter().map(|[low, high]| high[0] - low[0]).collect();
            let share = *sides.select_nth_unstable(self.leaf_corners.len() / 2).1 as f64 / self.root_width as f64;
            return [(0..D).map(filled).fold(0.0, f64::max), volume_per_square(narrowest.map(|width| share * width))];
        }
        let (lengths, shape) = (self.widths.each_ref().map(|widths| widths.iter().sum::<f64>()), self.shape());
        let widths: [f64; D] = from_fn(|axis| lengths[axis] / shape[axis] as f64);
        let finest = (0..D).rev().max_by_key(|&axis| shape[axis]).unwrap_or_default();
        [lengths[finest], volume_per_square(widths)]
    }

    /// Leaves count as a cube of as many cells.
    fn shape(&self) -> [usize; D] {
        match &self.leaves {
            Some(leaves) => [(leaves.order.len() as f64).powf(1.0 / D as f64).ceil() as usize; D],
            None => from_fn(|axis| self.widths[axis].len()),
        }
    }

    fn vertex_shape(&self) -> [usize; D] {
        self.shape().map(|count| count + 1)
    }

    pub(super) fn counts(&self) -> GridCounts {
        GridCounts::of_shape(self.shape())
    }

    /// A cell's place, for a message.
    pub(super) fn describe(&self, cell: usize) -> String {
        if self.leaves.is_some() { cell.to_string() } else { format!("{:?}", unravel(cell, self.shape())) }
    }

    pub(super) fn lines(&self) -> GridLines<'_, D> {
        GridLines::new(&self.widths, &self.leaf_corners, self.root_width)
    }

    /// The smallest subdomain that holds these cells; the whole grid if there are none.
    pub(super) fn enclosing(&self, cells: &[usize]) -> Subdomain<D> {
        let in_a_row = |leaves: &Arc<LeafDissection>| from_fn(|axis| if axis == 0 { leaves.order.len() } else { 1 });
        let shape: [usize; D] = self.leaves.as_ref().map_or_else(|| self.shape(), in_a_row);
        let place = |cell: usize| self.leaves.as_ref().map_or(cell, |leaves| leaves.places[cell] as usize);
        let along = |axis: usize| cells.iter().map(move |&cell| unravel(place(cell), shape)[axis]);
        Subdomain {
            low: from_fn(|axis| along(axis).min().unwrap_or(0)),
            high: from_fn(|axis| along(axis).max().map_or(shape[axis], |last| last + 1)),
        }
    }

    /// None for a subdomain that is not cut.
    pub(super) fn bisect(&self, subdomain: Subdomain<D>) -> Option<[Subdomain<D>; 2]> {
        match &self.leaves {
            Some(leaves) => leaves.cut(subdomain.low[0]..subdomain.high[0]).map(|cut| subdomain.cut_at(0, cut)),
            None => subdomain.bisect(),
        }
    }

    /// A subdomain's cells, in an order that congruent subdomains share.
    pub(super) fn cells_in(&self, subdomain: Subdomain<D>) -> impl Iterator<Item = usize> {
        if let Some(leaves) = &self.leaves {
            return Either::Left(leaves.order[subdomain.low[0]..subdomain.high[0]].iter().map(|&cell| cell as usize));
        }
        let (whole, shape) = (self.shape(), subdomain.shape());
        Either::Right((0..subdomain.cell_count()).step_by(shape[0]).flat_map(move |first| {
            let index = unravel(first, shape);
            let first = ravel(from_fn(|axis| subdomain.low[axis] + index[axis]), whole);
            first..first + shape[0]
        }))
    }

    /// All the cells in ascending slabs of about `least_cells` or more. Only the ranges of successive slabs overlap.
    pub(super) fn slabs(&self, least_cells: usize) -> impl Iterator<Item = Slab> {
        if let Some(leaves) = &self.leaves {
            return Either::Left((0..leaves.order.len()).step_by(least_cells).map(move |first| {
                let cells = first..leaves.order.len().min(first + least_cells);
                let [start, end] = [cells.start, cells.end].map(|cell| leaves.vertices_before[cell] as usize);
                Slab { cells, vertices: start..end }
            }));
        }
        let layers = self.shape()[D - 1];
        let [cells, vertices] = [self.shape(), self.vertex_shape()].map(|shape| shape[..D - 1].iter().product());
        let thickness = least_cells.div_ceil(cells);
        Either::Right((0..layers).step_by(thickness).map(move |low| {
            let high = layers.min(low + thickness);
            Slab { cells: low * cells..high * cells, vertices: low * vertices..(high + 1) * vertices }
        }))
    }
}

impl<const D: usize> Subdomain<D> {
    fn shape(&self) -> [usize; D] {
        from_fn(|axis| self.high[axis] - self.low[axis])
    }

    /// It saturates.
    pub fn cell_count(&self) -> usize {
        self.shape().iter().fold(1, |cells, &count| cells.saturating_mul(count))
    }

    /// Cuts the longest axis, which gives the smallest separator. `None` for a leaf.
    fn bisect(&self) -> Option<[Self; 2]> {
        let axis = (0..D).max_by_key(|&axis| self.shape()[axis]).filter(|_| self.cell_count() > LEAF)?;
        Some(self.cut_at(axis, self.low[axis].midpoint(self.high[axis])))
    }

    fn cut_at(&self, axis: usize, line: usize) -> [Self; 2] {
        let mut halves = [*self; 2];
        (halves[0].high[axis], halves[1].low[axis]) = (line, line);
        halves
    }

    pub fn contains(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }
}

impl GridCounts {
    /// Follows one subdomain of each level down the tree, so it needs no grid.
    pub fn of_shape<const D: usize>(cells: [usize; D]) -> Self {
        let product = |shape: [usize; D], more: f64| shape.iter().map(|&count| count as f64 + more).product::<f64>();
        let (all, mut levels) = (product(cells, 0.0), Vec::new());
        let mut next = Some(Subdomain { low: [0; D], high: cells });
        while let Some(subdomain) = next {
            let shape = subdomain.shape();
            // Along an axis cut into n pieces, a subdomain has 2 (n − 1) / n inner sides on average.
            let along = |axis: usize| shape[axis] as f64 - 1.0 + 2.0 * shape[axis] as f64 / cells[axis].max(1) as f64;
            let interior: f64 = (0..D).map(along).product();
            next = subdomain.bisect().map(|halves| halves[1]);
            let cut = next.and_then(|half| (0..D).find(|&axis| half.low[axis] != subdomain.low[axis]));
            levels.push([all / product(shape, 0.0), interior / cut.map_or(1.0, along), product(shape, 1.0) - interior]);
        }
        Self { cells: all, vertices: product(cells, 1.0), levels }
    }
}

fn volume_per_square<const D: usize>(widths: [f64; D]) -> f64 {
    widths.iter().product::<f64>() / widths.into_iter().fold(f64::INFINITY, f64::min).powi(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn graded() -> SolverGrid<3> {
        SolverGrid::new([vec![1.0; 7], vec![1.0, 1.0, 1.5, 4.0, 9.0], vec![2.0; 6]])
    }

    #[test]
    fn the_leaves_of_the_dissection_hold_each_cell_once() {
        let grid = graded();
        let (mut pending, mut cells) = (vec![grid.enclosing(&[])], Vec::new());
        while let Some(subdomain) = pending.pop() {
            assert!(grid.cells_in(subdomain).all(|cell| subdomain.contains(&grid.enclosing(&[cell]))));
            match subdomain.bisect() {
                Some(halves) => pending.extend(halves),
                None => cells.extend(grid.cells_in(subdomain)),
            }
        }
        cells.sort_unstable();
        assert!(cells.into_iter().eq(0..7 * 5 * 6));
    }

    #[test]
    fn slabs_cover_the_grid_and_meet_only_their_neighbours() {
        let grid = graded();
        for least_cells in [1, 36, 150, 1000] {
            let slabs: Vec<_> = grid.slabs(least_cells).collect();
            assert!(slabs.iter().flat_map(|slab| slab.cells.clone()).eq(0..7 * 5 * 6));
            assert!(slabs.windows(3).all(|three| three[0].vertices.end <= three[2].vertices.start));
            for Slab { cells, vertices } in slabs {
                let corner = |cell: usize, end: usize| {
                    ravel(unravel(cell, grid.shape()).map(|at| at + end), grid.vertex_shape())
                };
                assert!(
                    cells.flat_map(|cell| [corner(cell, 0), corner(cell, 1)]).all(|vertex| vertices.contains(&vertex))
                );
            }
        }
    }

    #[test]
    fn the_first_separator_of_a_cube_is_a_plane() {
        let counts = GridCounts::of_shape([8; 3]);
        assert_eq!((counts.cells, counts.vertices, counts.levels[0]), (512.0, 729.0, [1.0, 81.0, 0.0]));
    }
}
