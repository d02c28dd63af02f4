//! A box of cells, and how it is cut.

use std::array::from_fn;

/// The most cells in a box that is not bisected.
pub const LEAF: usize = 27;

/// The cells from `low` up to `high`.
#[derive(Clone, Copy)]
pub struct Span<const D: usize> {
    pub low: [usize; D],
    pub high: [usize; D],
}

impl<const D: usize> Span<D> {
    pub fn shape(&self) -> [usize; D] {
        from_fn(|axis| self.high[axis] - self.low[axis])
    }

    pub fn cells(&self) -> usize {
        self.shape().iter().fold(1, |cells, &count| cells.saturating_mul(count))
    }

    /// Cuts the longest axis, unless this is a leaf.
    pub fn halves(&self) -> Option<[Self; 2]> {
        let axis = (0..D).max_by_key(|&axis| self.shape()[axis]).filter(|_| self.cells() > LEAF)?;
        let mut halves = [*self; 2];
        halves[0].high[axis] = self.low[axis].midpoint(self.high[axis]);
        halves[1].low[axis] = halves[0].high[axis];
        Some(halves)
    }

    pub fn holds(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }
}
