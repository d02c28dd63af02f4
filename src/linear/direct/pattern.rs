//! The structure of a front: its rows, and the matrices that add up to it.

/// The row of a fixed unknown.
pub const NO_ROW: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub enum Origin {
    /// A child's update matrix, by its pattern.
    Child(usize),
    /// A cell, by its kind. Two bits for each corner hold the logarithm of the count of nodes that it stands for.
    Cell {
        kind: usize,
        hanging: u16,
    },
    Patch(usize),
}

/// One of the matrices that add up to a front.
pub struct Contribution {
    pub origin: Origin,
    /// The front's row for each of its own. A hanging unknown has a row for each of its parents.
    pub places: Vec<u32>,
}

/// The front that equal subdomains share. Its rows are the pivots, then the boundary.
pub struct FrontPattern {
    pub pivots: usize,
    pub boundary: usize,
    /// The children, if any, come first.
    pub contributions: Vec<Contribution>,
    /// 0 for a leaf, and above that of its children otherwise.
    pub height: usize,
}

impl FrontPattern {
    pub fn size(&self) -> usize {
        self.pivots + self.boundary
    }

    pub fn children(&self) -> impl Iterator<Item = usize> {
        self.contributions
            .iter()
            .map_while(|contribution| if let Origin::Child(child) = contribution.origin { Some(child) } else { None })
    }
}
