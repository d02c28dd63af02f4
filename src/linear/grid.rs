//! All that the solvers know of the grid's structure. A tree of cells can stand in by answering the same queries.

use std::{array::from_fn, ops::Range};

use crate::multi_index::{ravel, unravel};

/// The most cells in a subdomain that is not bisected: 3³ or 5², so that even a leaf's front fills the dense kernels.
const LEAF: usize = 27;
/// A coarse grid keeps at most this share of the vertices, which bounds a cycle's work by five times the finest
/// level's.
const LEAST_GAIN: f64 = 0.8;
/// The first merge limit, in the narrowest cell's widths. Cells up to about √2 times as wide coarsen with that cell.
const FIRST_LIMIT: f64 = 2.9;

/// A tensor-product grid. Cells and vertices are numbered with x fastest, which keeps neighbours within a band.
#[derive(Clone, Debug)]
pub struct SolverGrid<const D: usize> {
    widths: [Vec<f64>; D],
    /// In the next coarser grid, two cells merge if together they are no wider than this.
    merge_limit: f64,
}

/// A node of the dissection: the cells from `low` up to `high`.
#[derive(Clone, Copy)]
pub(super) struct Subdomain<const D: usize> {
    low: [usize; D],
    high: [usize; D],
}

/// Consecutive cells, and the range that holds all their vertices.
pub(super) struct Slab {
    pub cells: Range<usize>,
    pub vertices: Range<usize>,
}

/// The next coarser grid, and how the finer one lies in it.
pub(super) struct CoarseGrid<const D: usize> {
    pub grid: SolverGrid<D>,
    /// For each fine line of each axis: the coarse line at or below it, and its weight on the one after that.
    lines: [Vec<(usize, f32)>; D],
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
        let narrowest = widths.iter().flatten().copied().fold(f64::INFINITY, f64::min);
        Self { widths, merge_limit: FIRST_LIMIT * narrowest.max(f64::MIN_POSITIVE) }
    }

    /// The domain's length along the axis with the most cells, and a mean cell's volume over its least width squared.
    pub fn length_scales(&self) -> [f64; 2] {
        let (lengths, shape) = (self.widths.each_ref().map(|widths| widths.iter().sum::<f64>()), self.shape());
        let widths: [f64; D] = from_fn(|axis| lengths[axis] / shape[axis] as f64);
        let finest = (0..D).rev().max_by_key(|&axis| shape[axis]).unwrap_or_default();
        [lengths[finest], widths.iter().product::<f64>() / widths.into_iter().fold(f64::INFINITY, f64::min).powi(2)]
    }

    fn shape(&self) -> [usize; D] {
        from_fn(|axis| self.widths[axis].len())
    }

    fn vertex_shape(&self) -> [usize; D] {
        self.shape().map(|count| count + 1)
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.vertex_shape().iter().product()
    }

    pub(super) fn counts(&self) -> GridCounts {
        GridCounts::of_shape(self.shape())
    }

    /// A cell's place, for a message.
    pub(super) fn describe(&self, cell: usize) -> String {
        format!("{:?}", unravel(cell, self.shape()))
    }

    /// The vertices at a cell's corners, ascending.
    pub(super) fn vertices_of(&self, cell: usize) -> impl Iterator<Item = usize> + use<D> {
        corner_vertices(unravel(cell, self.shape()), self.vertex_shape())
    }

    /// The smallest subdomain that holds these cells; the whole grid if there are none.
    pub(super) fn enclosing(&self, cells: &[usize]) -> Subdomain<D> {
        let shape = self.shape();
        let along = |axis: usize| cells.iter().map(move |&cell| unravel(cell, shape)[axis]);
        Subdomain {
            low: from_fn(|axis| along(axis).min().unwrap_or(0)),
            high: from_fn(|axis| along(axis).max().map_or(shape[axis], |last| last + 1)),
        }
    }

    /// A subdomain's cells, in an order that congruent subdomains share.
    pub(super) fn cells_in(&self, subdomain: Subdomain<D>) -> impl Iterator<Item = usize> + use<D> {
        let (whole, shape) = (self.shape(), subdomain.shape());
        (0..subdomain.cell_count()).step_by(shape[0]).flat_map(move |first| {
            let index = unravel(first, shape);
            let first = ravel(from_fn(|axis| subdomain.low[axis] + index[axis]), whole);
            first..first + shape[0]
        })
    }

    /// All the cells in ascending slabs of about `least_cells` or more. Only successive slabs share vertices.
    pub(super) fn slabs(&self, least_cells: usize) -> impl Iterator<Item = Slab> + use<D> {
        let layers = self.shape()[D - 1];
        let [cells, vertices] = [self.shape(), self.vertex_shape()].map(|shape| shape[..D - 1].iter().product());
        let thickness = least_cells.div_ceil(cells);
        (0..layers).step_by(thickness).map(move |low| {
            let high = layers.min(low + thickness);
            Slab { cells: low * cells..high * cells, vertices: low * vertices..(high + 1) * vertices }
        })
    }

    /// Semi-coarsening: only the narrowest cells merge, so that stretched ones become cubes before they coarsen in
    /// every direction. `None` for a single cell.
    pub(super) fn coarsened(&self) -> Option<CoarseGrid<D>> {
        let mut limit = self.merge_limit;
        while limit.is_finite() && self.widths.iter().any(|widths| widths.len() > 1) {
            let mut lines = from_fn(|_| vec![(0, 0.0)]);
            let widths: [_; D] = from_fn(|axis| merge_pairs(&self.widths[axis], limit, &mut lines[axis]));
            let kept: f64 = (0..D).map(|axis| (widths[axis].len() + 1) as f64 / lines[axis].len() as f64).product();
            if kept <= LEAST_GAIN {
                return Some(CoarseGrid { grid: Self { widths, merge_limit: 2.0 * limit }, lines });
            }
            // In small steps, so that no wider cells merge than must.
            limit *= 1.2;
        }
        None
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
    pub fn bisect(&self) -> Option<[Self; 2]> {
        let axis = (0..D).max_by_key(|&axis| self.shape()[axis]).filter(|_| self.cell_count() > LEAF)?;
        let mut halves = [*self; 2];
        halves[0].high[axis] = self.low[axis].midpoint(self.high[axis]);
        halves[1].low[axis] = halves[0].high[axis];
        Some(halves)
    }

    pub fn contains(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }
}

impl<const D: usize> CoarseGrid<D> {
    /// The corners of the coarse cell that holds the fine one whose lowest corner is `vertex`, ascending, each with its
    /// multilinear weight at `vertex`. On the upper sides, the corners beyond the grid have a weight of 0.
    pub fn interpolation(&self, vertex: usize) -> impl Iterator<Item = (u32, f32)> + use<D> {
        let index: [usize; D] = unravel(vertex, from_fn(|axis| self.lines[axis].len()));
        let lines: [_; D] = from_fn(|axis| self.lines[axis][index[axis]]);
        corner_vertices(lines.map(|line| line.0), self.grid.vertex_shape()).enumerate().map(move |(corner, vertex)| {
            let along = |axis: usize| if corner >> axis & 1 == 1 { lines[axis].1 } else { 1.0 - lines[axis].1 };
            (vertex as u32, (0..D).map(along).product())
        })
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

/// Gives the coarse widths of one axis, and appends where each fine line after the first lies among them.
fn merge_pairs(mut fine: &[f64], limit: f64, lines: &mut Vec<(usize, f32)>) -> Vec<f64> {
    let mut widths = Vec::new();
    while let [first, rest @ ..] = fine {
        let second = rest.first().filter(|&second| first + second <= limit);
        lines.extend(second.map(|second| (widths.len(), (first / (first + second)) as f32)));
        widths.push(first + second.unwrap_or(&0.0));
        lines.push((widths.len(), 0.0));
        fine = &rest[usize::from(second.is_some())..];
    }
    widths
}

fn corner_vertices<const D: usize>(lowest: [usize; D], shape: [usize; D]) -> impl Iterator<Item = usize> {
    (0..1 << D).map(move |corner| ravel(from_fn(|axis| lowest[axis] + (corner >> axis & 1)), shape))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn graded() -> SolverGrid<3> {
        SolverGrid::new([vec![1.0; 7], vec![1.0, 1.0, 1.5, 4.0, 9.0], vec![2.0; 6]])
    }

    fn position(grid: &SolverGrid<3>, vertex: usize) -> [f64; 3] {
        let index = unravel(vertex, grid.vertex_shape());
        from_fn(|axis| grid.widths[axis][..index[axis]].iter().sum())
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
                assert!(cells.flat_map(|cell| grid.vertices_of(cell)).all(|vertex| vertices.contains(&vertex)));
            }
        }
    }

    #[test]
    fn every_coarse_grid_interpolates_a_linear_field() {
        let field = |[x, y, z]: [f64; 3]| 1.0 + x - 2.0 * y + 3.0 * z;
        let mut fine = graded();
        while let Some(coarse) = fine.coarsened() {
            for vertex in 0..fine.vertex_count() {
                let weights = coarse.interpolation(vertex).filter(|&(_, weight)| weight > 0.0);
                let sum: f64 =
                    weights.map(|(at, weight)| f64::from(weight) * field(position(&coarse.grid, at as usize))).sum();
                assert!((sum - field(position(&fine, vertex))).abs() < 1e-5);
            }
            fine = coarse.grid;
        }
        assert_eq!(fine.shape(), [1; 3]);
    }

    #[test]
    fn the_first_separator_of_a_cube_is_a_plane() {
        let counts = GridCounts::of_shape([8; 3]);
        assert_eq!((counts.cells, counts.vertices, counts.levels[0]), (512.0, 729.0, [1.0, 81.0, 0.0]));
    }
}
