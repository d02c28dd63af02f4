//! The structure of a front: its rows, and the matrices that add up to it.

/// The place of a fixed unknown.
pub const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub enum Source {
    /// What is left of a half, by its pattern.
    Half(usize),
    /// A cell, by its kind.
    Cell(usize),
    Patch(usize),
}

/// One of the matrices that add up to a front.
pub struct Part {
    pub source: Source,
    /// The front's row for each of its own.
    pub places: Vec<u32>,
}

/// The front that equal boxes share. Its rows are the pivots, then the rim.
pub struct Pattern {
    pub pivots: usize,
    pub rim: usize,
    /// The halves, if any, come first.
    pub parts: Vec<Part>,
    /// 0 for a leaf, and above that of its halves otherwise.
    pub height: usize,
}

impl Pattern {
    pub fn size(&self) -> usize {
        self.pivots + self.rim
    }

    pub fn halves(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().map_while(|part| if let Source::Half(half) = part.source { Some(half) } else { None })
    }
}
