//! Coarsens the scalar field from its matrix, since permeability, barriers and conduits follow no grid.
//!
//! This is classical algebraic multigrid (Ruge and Stüben, 1987), with the "extended+i" interpolation of De Sterck,
//! Falgout, Nolting and Yang (2008). The coarse points are a greedy independent set of the strong connections.

use rayon::prelude::*;

use super::{
    multigrid::Coarsening,
    stencil_matrix::{RowAccumulator, StencilMatrix},
    transfer::{self, Transfer},
};
use crate::{control::Control, failure::Failure};

/// A connection is strong from this share of its row's strongest, and in a row of stretched cells from the second. Those have
/// false connections across their diagonals, of a quarter on an even grid and up to a half on a graded one.
const STRONG: [f64; 2] = [0.25, 0.55];
/// Such a row shows by a positive entry of this share of its strongest.
const STRETCHED: f64 = 0.15;
/// A row whose connections sum to less than this share of its diagonal needs no coarse level: one sweep
/// of the smoother at least halves its error.
const DOMINANT: f64 = 0.5;
/// The most coarse points that a fine one is interpolated from. Truncating so keeps the coarse matrices sparse.
const MOST_WEIGHTS: usize = 4;
const FINE: u32 = u32::MAX;

pub struct AlgebraicCoarsening<'a> {
    pub vertices: &'a [usize],
}

impl Coarsening<1, 1> for AlgebraicCoarsening<'_> {
    /// The flow through a seal would be lost in the rounding of the entries beside it.
    const IS_ROUNDED: bool = false;

    fn vertices(&self) -> &[usize] {
        self.vertices
    }

    fn coarsen(&mut self, matrix: &StencilMatrix<1, 1>, control: &Control) -> Result<Option<Transfer>, Failure> {
        self.vertices = &[];
        let size = matrix.size();
        let thresholds = (0..size).into_par_iter().map(|row| threshold(matrix, row)).collect();
        let mut level = Splitting { matrix, thresholds, numbers: vec![FINE; size] };
        let mut count = 0;
        for row in 0..size {
            if level.thresholds[row].is_finite() && level.strong(row).all(|other| level.numbers[other] == FINE) {
                level.numbers[row] = count;
                count += 1;
            }
        }
        // A level that is hardly smaller would cost more than it gains.
        if count == 0 || count as usize * 10 > size * 9 {
            return Ok(None);
        }
        let scratch = || (RowAccumulator::new(size, 0.0), Vec::new());
        let fill = |(sum, shares): &mut (_, _), row, all: &mut _| level.interpolate(row, sum, shares, all);
        transfer::from_rows((size, count as usize), scratch, fill, control).map(Some)
    }
}

fn entries(matrix: &StencilMatrix<1, 1>, row: usize) -> impl Iterator<Item = (usize, f64)> {
    matrix.entries(row).map(|(column, block)| (column, block[0][0]))
}

/// The entries of a row up to this are strong connections. It is −∞ if the row has none.
fn threshold(matrix: &StencilMatrix<1, 1>, row: usize) -> f64 {
    let (mut diagonal, mut sum, mut strongest, mut most_positive) = (0.0, 0.0, 0.0f64, 0.0f64);
    for (column, entry) in entries(matrix, row) {
        if column == row {
            diagonal = entry;
        } else if entry < 0.0 {
            (sum, strongest) = (sum - entry, strongest.min(entry));
        } else {
            most_positive = most_positive.max(entry);
        }
    }
    let strong = STRONG[usize::from(most_positive > -STRETCHED * strongest)];
    if diagonal > 0.0 && sum > DOMINANT * diagonal { strong * strongest } else { f64::NEG_INFINITY }
}

struct Splitting<'a> {
    matrix: &'a StencilMatrix<1, 1>,
    thresholds: Vec<f64>,
    /// Each point's number on the coarse level, or `FINE`.
    numbers: Vec<u32>,
}

impl Splitting<'_> {
    fn strong(&self, row: usize) -> impl Iterator<Item = usize> {
        let threshold = self.thresholds[row];
        entries(self.matrix, row).filter(move |&(_, entry)| entry <= threshold).map(|(column, _)| column)
    }

    /// Appends one row's weights. Its sources are the coarse points within two strong connections.
    fn interpolate(
        &self,
        row: usize,
        sum: &mut RowAccumulator<f64>,
        shares: &mut Vec<(usize, f64)>,
        weights: &mut Vec<(u32, f32)>,
    ) {
        if self.numbers[row] != FINE {
            return weights.push((self.numbers[row], 1.0));
        }
        sum.clear();
        sum.at(row);
        for near in self.strong(row) {
            if self.numbers[near] != FINE {
                sum.at(near);
            } else {
                self.strong(near).filter(|&far| self.numbers[far] != FINE).for_each(|far| _ = sum.at(far));
            }
        }
        for (near, entry) in entries(self.matrix, row) {
            shares.clear();
            let place = sum.place(near);
            if place.is_none() && entry <= self.thresholds[row] {
                // A fine neighbour is taken as the mean of what it is connected to among the sources and this row.
                let couplings = entries(self.matrix, near).filter(|coupling| coupling.1 < 0.0);
                shares.extend(couplings.filter_map(|(far, coupling)| Some((sum.place(far)?, coupling))));
            }
            if shares.is_empty() {
                shares.push((place.unwrap_or(0), 1.0));
            }
            let factor = entry / shares.iter().map(|share| share.1).sum::<f64>();
            shares.iter().for_each(|&(place, share)| sum.entries[place].1 += factor * share);
        }
        let (diagonal, sources) = (sum.entries[0].1, &sum.entries[1..]);
        let total = -sources.iter().map(|source| source.1).sum::<f64>() / diagonal;
        shares.clear();
        shares.extend(sources.iter().filter(|source| source.1 < 0.0));
        shares.sort_by(|a, b| a.1.total_cmp(&b.1));
        shares.truncate(MOST_WEIGHTS);
        // The weights that are kept make up for the others, so that a constant is still interpolated exactly.
        let total = if (0.0..1.0).contains(&total) { total } else { 1.0 };
        let factor = total / shares.iter().map(|share| share.1).sum::<f64>();
        weights.extend(shares.iter().map(|&(source, share)| (self.numbers[source], (factor * share) as f32)));
    }
}
