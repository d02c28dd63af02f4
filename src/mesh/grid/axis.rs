//! The cells along one axis: an even core, and cells that grow from it to each side.

use crate::geometry::{Bounds, Vector};

/// A margin thinner than this part of a cell joins the core, so that no very thin cell spoils the matrices.
const THINNEST_MARGIN: f64 = 0.01;

pub struct GradedAxis {
    length: f64,
    core: [f64; 2],
    cells: usize,
    growth: f64,
}

impl GradedAxis {
    pub fn all<const D: usize>(size: &Vector<D>, cells: [usize; D], core: &Bounds<D>, growth: f64) -> [Self; D] {
        std::array::from_fn(|axis| {
            let (length, cells) = (size[axis], cells[axis]);
            let thinnest = THINNEST_MARGIN * core.size()[axis] / cells as f64;
            let start = if core.min[axis] < thinnest { 0.0 } else { core.min[axis] };
            let end = if length - core.max[axis] < thinnest { length } else { core.max[axis] };
            Self { length, core: [start, end], cells, growth }
        })
    }

    pub fn count(&self) -> usize {
        self.margins().iter().fold(self.cells, |count, &span| count.saturating_add(self.count_across(span)))
    }

    pub fn widths(&self) -> Vec<f64> {
        let [below, above] = self.margins().map(|span| self.widths_across(span));
        below.into_iter().rev().chain(std::iter::repeat_n(self.width(), self.cells)).chain(above).collect()
    }

    /// The ends of the core and of the axis are exact.
    pub fn lines(&self, widths: &[f64]) -> Vec<f64> {
        let first = self.count_across(self.core[0]);
        let mut lines = vec![0.0; widths.len() + 1];
        for line in 1..widths.len() {
            lines[line] = match line.checked_sub(first).filter(|&step| step <= self.cells) {
                Some(step) => self.core[0] + (self.core[1] - self.core[0]) * step as f64 / self.cells as f64,
                None => lines[line - 1] + widths[line - 1],
            };
        }
        lines[widths.len()] = self.length;
        lines
    }

    fn width(&self) -> f64 {
        (self.core[1] - self.core[0]) / self.cells as f64
    }

    fn margins(&self) -> [f64; 2] {
        [self.core[0], self.length - self.core[1]]
    }

    /// The least n with h (g + g² + … + gⁿ) ≥ span, but for rounding.
    fn count_across(&self, span: f64) -> usize {
        let (cells, excess) = (span / self.width(), self.growth - 1.0);
        let count = if excess > 0.0 { (cells * excess / self.growth).ln_1p() / excess.ln_1p() } else { cells };
        if span > 0.0 { ((count - 1e-6).ceil() as usize).max(1) } else { 0 }
    }

    /// Outwards from the core: the full growth, all scaled down to fit.
    fn widths_across(&self, span: f64) -> Vec<f64> {
        let count = self.count_across(span);
        let shares: Vec<f64> = (1..=count).map(|step| self.growth.powf(step as f64 - count as f64)).collect();
        let total: f64 = shares.iter().sum();
        shares.iter().map(|share| span * share / total).collect()
    }
}
