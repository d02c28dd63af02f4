//! A nested dissection of the leaves of trees.
//!
//! Halving the roots would not do: where small cells line a level edge, a cut along it has them all on its separator. So
//! each cut is the one, among a few coarse grid lines, that meets the fewest cells for the balance that it gives.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// The most cells in a subdomain that is not cut. Few are equal on a tree, so small fronts pay.
const LEAF: usize = 14;

/// The most cells whose centres choose the lines to try.
const SAMPLES: usize = 24;
/// The fewest cells whose halves are two tasks.
const TASK: usize = 1 << 12;

#[derive(Debug)]
pub struct LeafDissection {
    /// The cells, so that those of each subdomain are consecutive, and in their own order where it is not cut.
    pub order: Vec<u32>,
    /// Each cell's place in that order.
    pub places: Vec<u32>,
    /// For each cell, and after the last: how many vertices the cells before it have.
    pub vertices_before: Vec<u32>,
    /// By a subdomain's places: the first place of its upper half.
    cuts: FxHashMap<Range<usize>, usize>,
}

#[derive(Clone, Copy)]
struct Leaf<const D: usize> {
    cell: u32,
    low: [u64; D],
    high: [u64; D],
}

impl<const D: usize> Leaf<D> {
    fn centre(&self, axis: usize) -> u64 {
        self.low[axis].midpoint(self.high[axis])
    }
}

impl LeafDissection {
    /// See [`super::SolverGrid::with_leaves`].
    pub fn new<const D: usize>(leaves: impl Iterator<Item = [[u64; D]; 2]>, corners: &[u32]) -> Self {
        let mut leaves: Vec<_> = leaves.zip(0..).map(|([low, high], cell)| Leaf { cell, low, high }).collect();
        let cuts = dissect(&mut leaves, 0).into_iter().collect();
        let mut places = vec![0; leaves.len()];
        leaves.iter().zip(0..).for_each(|(leaf, place)| places[leaf.cell as usize] = place);
        let mut vertices_before = vec![0];
        for (cell, vertices) in corners.chunks_exact(1 << D).enumerate() {
            vertices_before
                .push(vertices.iter().fold(vertices_before[cell], |count: u32, vertex| count.max(vertex + 1)));
        }
        Self { order: leaves.iter().map(|leaf| leaf.cell).collect(), places, vertices_before, cuts }
    }

    /// Where the upper half of a subdomain starts, unless it is not cut.
    pub fn cut(&self, places: Range<usize>) -> Option<usize> {
        self.cuts.get(&places).copied()
    }
}

/// Sorts the leaves, of which the first has the place `start`, and gives their cuts.
fn dissect<const D: usize>(leaves: &mut [Leaf<D>], start: usize) -> Vec<(Range<usize>, usize)> {
    let count = leaves.len();
    let Some((axis, line)) = (count > LEAF).then(|| best_line(leaves)).flatten() else { return Vec::new() };
    leaves.sort_by_key(|leaf| leaf.centre(axis) >= line);
    let below = leaves.partition_point(|leaf| leaf.centre(axis) < line);
    let (lower, upper) = leaves.split_at_mut(below);
    let (mut cuts, more) = match count < TASK {
        true => (dissect(lower, start), dissect(upper, start + below)),
        false => rayon::join(|| dissect(lower, start), || dissect(upper, start + below)),
    };
    cuts.extend(more);
    cuts.push((start..start + count, start + below));
    cuts
}

/// The axis and the coordinate of the best cut. It has a centre on each side.
fn best_line<const D: usize>(leaves: &[Leaf<D>]) -> Option<(usize, u64)> {
    let mut best = (f64::INFINITY, None);
    for axis in 0..D {
        // Steps of the golden ratio follow no pattern of the tree.
        let sample = |step: usize| &leaves[((step as f64 * 0.618_033_988_75).fract() * leaves.len() as f64) as usize];
        let mut centres: [u64; SAMPLES] = std::array::from_fn(|step| sample(step).centre(axis));
        centres.sort_unstable();
        let spans = [[5, 10], [9, 14], [13, 18], [0, SAMPLES - 1]].map(|span| span.map(|sample| centres[sample]));
        let mut tried = None;
        for [low, high] in spans.into_iter().filter(|[low, high]| low < high) {
            // The multiple of the highest power of two that lies above the one centre, and not above the other.
            let line = high >> (low ^ high).ilog2() << (low ^ high).ilog2();
            if tried.replace(line) != Some(line) {
                let below = leaves.iter().filter(|leaf| leaf.centre(axis) < line).count();
                let met = leaves.iter().filter(|leaf| leaf.low[axis] <= line && line <= leaf.high[axis]).count();
                let cost = met as f64 / (below * (leaves.len() - below)) as f64;
                if cost < best.0 {
                    best = (cost, Some((axis, line)));
                }
            }
        }
    }
    best.1
}
