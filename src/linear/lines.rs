//! Every grid line that has a vertex on it, and the order in which multigrid removes them.
//!
//! A vertex is numbered as in the tensor product of all the lines, of which a tree has only a few vertices. It is interpolated
//! from the lines around it that a limit on the cells' width leaves, so that no coarse level needs cells of its own.

use std::array::from_fn;

use crate::multi_index::unravel;

/// The factor by which the limit on the width rises until more lines go: small, so that no wider cells merge than must.
pub const LIMIT_STEP: f64 = 1.2;

pub struct GridLines<'a, const D: usize> {
    axes: [AxisLines; D],
    /// The axis with the most lines runs slowest, which gives the narrowest band.
    order: [usize; D],
    /// The lowest and the highest corner of each, in whole numbers. Empty on a tensor grid.
    leaves: &'a [[[u64; D]; 2]],
    widths: &'a [Vec<f64>; D],
    root_width: u64,
    narrowest: f64,
}

struct AxisLines {
    /// In whole numbers, ascending.
    places: Vec<u64>,
    removals: Vec<Removal>,
}

/// The interval that a line leaves when it goes.
#[derive(Clone, Copy)]
struct Removal {
    /// Infinite at the ends of the axis.
    width: f64,
    ends: [usize; 2],
    /// How far from the one end to the other the line lies.
    share: f64,
}

impl<'a, const D: usize> GridLines<'a, D> {
    /// A root is `root_width` wide in the leaves' whole numbers.
    pub fn new(widths: &'a [Vec<f64>; D], leaves: &'a [[[u64; D]; 2]], root_width: u64) -> Self {
        let places = |axis: usize| leaves.iter().flatten().map(move |corner| corner[axis]);
        let axes: [_; D] = from_fn(|axis| AxisLines::new(&widths[axis], places(axis), root_width));
        let mut order = from_fn(|axis| axis);
        order.sort_by_key(|&axis| axes[axis].places.len());
        let narrowest = widths.iter().flatten().copied().fold(f64::INFINITY, f64::min);
        Self { axes, order, leaves, widths, root_width, narrowest }
    }

    /// The vertex at each corner of a cell.
    pub fn vertices_of(&self, cell: usize) -> impl Iterator<Item = usize> {
        let ends: [[usize; 2]; D] = match self.leaves.get(cell) {
            Some(corners) => from_fn(|axis| corners.map(|corner| self.axes[axis].line_at(corner[axis]))),
            None => unravel(cell, self.widths.each_ref().map(Vec::len)).map(|line| [line, line + 1]),
        };
        (0..1 << D).map(move |corner| self.vertex(|axis| ends[axis][corner >> axis & 1]))
    }

    /// The width from which coarsening starts at a cell. Each leaf coarsens at once, since all are about as long as wide. On a
    /// tensor grid the narrowest cells go first, so that stretched ones become cubes.
    pub fn starting_width(&self, cell: usize) -> f64 {
        let Some([low, high]) = self.leaves.get(cell) else { return self.narrowest };
        let of_root = |axis: usize| self.widths[axis][(low[axis] / self.root_width) as usize];
        (0..D).map(of_root).fold(f64::INFINITY, f64::min) * ((high[0] - low[0]) as f64 / self.root_width as f64)
    }

    /// A limit that leaves only the domain's corners.
    pub fn extent(&self) -> f64 {
        self.widths.iter().map(|widths| widths.iter().sum::<f64>()).sum()
    }

    /// Whether a vertex remains when cells merge up to the width `limit`.
    pub fn keeps(&self, vertex: usize, limit: f64) -> bool {
        self.axes.iter().zip(self.index(vertex)).all(|(axis, line)| axis.removals[line].width > limit)
    }

    /// The remaining vertices around one, ascending, each with its multilinear weight.
    pub fn interpolation(&self, vertex: usize, limit: f64) -> impl Iterator<Item = (usize, f32)> {
        let index = self.index(vertex);
        let mut around = [([0; 2], 0.0, 0); D];
        for (rank, &axis) in self.order.iter().enumerate() {
            let (ends, share) = self.axes[axis].interval(index[axis], limit);
            around[axis] = (ends, share as f32, rank);
        }
        (0..1 << D).filter_map(move |corner: usize| {
            let end = |axis: usize| corner >> around[axis].2 & 1;
            let weight: f32 = (0..D).map(|axis| [1.0 - around[axis].1, around[axis].1][end(axis)]).product();
            (weight > 0.0).then(|| (self.vertex(|axis| around[axis].0[end(axis)]), weight))
        })
    }

    fn vertex(&self, line: impl Fn(usize) -> usize) -> usize {
        self.order.iter().rev().fold(0, |number, &axis| number * self.axes[axis].places.len() + line(axis))
    }

    fn index(&self, vertex: usize) -> [usize; D] {
        let (ranked, mut index) = (unravel(vertex, self.order.map(|axis| self.axes[axis].places.len())), [0; D]);
        self.order.iter().zip(ranked).for_each(|(&axis, line)| index[axis] = line);
        index
    }
}

impl AxisLines {
    /// The lines of the roots, and those of the leaves.
    fn new(widths: &[f64], of_leaves: impl Iterator<Item = u64>, root_width: u64) -> Self {
        let of_roots = || (0..=widths.len() as u64).map(|root| root * root_width);
        let mut places: Vec<u64> = of_roots().chain(of_leaves).collect();
        places.sort_unstable();
        places.dedup();
        let mut axis = Self { places, removals: Vec::new() };
        let within_root = |&place: &u64| {
            if place.is_multiple_of(root_width) {
                return Removal { width: f64::INFINITY, ends: [0; 2], share: 0.0 };
            }
            let half = 1 << place.trailing_zeros();
            let width = widths[(place / root_width) as usize] * (2.0 * half as f64 / root_width as f64);
            Removal { width, ends: [place - half, place + half].map(|end| axis.line_at(end)), share: 0.5 }
        };
        axis.removals = axis.places.iter().map(within_root).collect();
        let lines: Vec<_> = of_roots().map(|place| axis.line_at(place)).collect();
        axis.merge_roots(lines.array_windows().copied().zip(widths.iter().copied()).collect());
        axis
    }

    /// Merges pairs of neighbours, the narrowest first. Each cell is given by its lines and its width.
    fn merge_roots(&mut self, mut cells: Vec<([usize; 2], f64)>) {
        let mut limit = 2.0 * cells.iter().map(|cell| cell.1).fold(f64::INFINITY, f64::min).max(f64::MIN_POSITIVE);
        while cells.len() > 1 {
            let (mut merged, mut rest) = (Vec::new(), cells.into_iter().peekable());
            while let Some(([low, middle], first)) = rest.next() {
                merged.push(match rest.next_if(|(_, second)| first + second <= limit) {
                    Some(([_, high], second)) => {
                        let (ends, width) = ([low, high], first + second);
                        self.removals[middle] = Removal { width, ends, share: first / width };
                        (ends, width)
                    }
                    None => ([low, middle], first),
                });
            }
            (cells, limit) = (merged, LIMIT_STEP * limit);
        }
    }

    fn line_at(&self, place: u64) -> usize {
        self.places.partition_point(|&other| other < place)
    }

    /// The remaining lines on each side of one, and how far between them it lies. One that remains is the first of its two.
    fn interval(&self, line: usize, limit: f64) -> ([usize; 2], f64) {
        let (mut ends, mut share) = ([line; 2], 0.0);
        loop {
            let [low, high] = ends.map(|end| self.removals[end]);
            let next = if high.width < low.width { high } else { low };
            if next.width > limit {
                return (ends, share);
            }
            share = if high.width < low.width { share * next.share } else { next.share + share * (1.0 - next.share) };
            ends = next.ends;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_limit_interpolates_a_linear_field() {
        let widths = [vec![1.0; 7], vec![1.0, 1.0, 1.5, 4.0, 9.0], vec![2.0; 3]];
        // Leaves of three levels, in roots that are 8 wide.
        let leaves = [[[8, 24, 0], [12, 28, 4]], [[12, 28, 4], [14, 30, 6]], [[14, 30, 6], [15, 31, 7]]];
        for leaves in [&leaves[..], &[]] {
            let lines = GridLines::new(&widths, leaves, 8);
            let field = |vertex: usize| {
                let along = |axis: usize| {
                    let place = lines.axes[axis].places[lines.index(vertex)[axis]] as f64 / 8.0;
                    (0..)
                        .zip(&widths[axis])
                        .map(|(root, width)| width * (place - f64::from(root)).clamp(0.0, 1.0))
                        .sum::<f64>()
                };
                1.0 + along(0) - 2.0 * along(1) + 3.0 * along(2)
            };
            let vertices = 0..lines.axes.iter().map(|axis| axis.places.len()).product();
            for (limit, vertex) in
                [0.3, 1.1, 2.9, 6.0, 20.0].into_iter().flat_map(|it| vertices.clone().map(move |at| (it, at)))
            {
                let weights: Vec<_> = lines.interpolation(vertex, limit).collect();
                assert!(weights.is_sorted_by_key(|entry| entry.0) && weights.iter().all(|at| lines.keeps(at.0, limit)));
                let sum: f64 = weights.iter().map(|&(at, weight)| f64::from(weight) * field(at)).sum();
                assert!((sum - field(vertex)).abs() < 1e-5);
            }
            assert_eq!(vertices.filter(|&vertex| lines.keeps(vertex, lines.extent())).count(), 8);
        }
    }
}
