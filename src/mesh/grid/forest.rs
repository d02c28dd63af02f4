//! Quadtrees or octrees on the cells of a tensor grid, which grow by splitting their leaves.
//!
//! Leaves that touch, even at a corner, differ by at most one level. Places are whole numbers, as in p4est (Burstedde,
//! Wilcox and Ghattas, 2011), so that equal leaves are equal to the bit.

use std::array::from_fn;

use super::tensor::TensorGrid;
use crate::geometry::{Bounds, Vector};

/// The deepest level. A root is 2 to this power wide.
const DEPTH: u8 = 32;

/// A root, or a part of one that halving gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block<const D: usize> {
    pub low: [u64; D],
    pub level: u8,
}

impl<const D: usize> Block<D> {
    pub const ROOT_WIDTH: u64 = 1 << DEPTH;

    /// The one of this level that holds a point.
    fn at(point: [u64; D], level: u8) -> Self {
        Self { low: point.map(|place| place >> (DEPTH - level) << (DEPTH - level)), level }
    }

    /// Bit `axis` of `corner` is set at the upper end of that axis.
    pub(super) fn corner(&self, corner: usize) -> [u64; D] {
        from_fn(|axis| self.low[axis] + ((corner as u64 >> axis & 1) << (DEPTH - self.level)))
    }

    pub fn high(&self) -> [u64; D] {
        self.corner((1 << D) - 1)
    }

    /// In the order of its corners.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        let first = Self { level: self.level + 1, ..self };
        (0..1 << D).map(move |corner| Self { low: first.corner(corner), ..first })
    }
}

#[derive(Clone, Debug)]
pub struct Forest<const D: usize> {
    pub roots: TensorGrid<D>,
    /// For each block, the roots first: where its children start, or 0 for a leaf.
    first_child: Vec<u32>,
}

impl<const D: usize> Forest<D> {
    pub fn new(roots: TensorGrid<D>) -> Self {
        Self { first_child: vec![0; roots.cell_count()], roots }
    }

    /// From the level of each leaf, in their order. None if those do not fill the roots.
    pub fn of_levels(roots: TensorGrid<D>, levels: &[u8]) -> Option<Self> {
        let (mut forest, mut levels) = (Self::new(roots), levels.iter().peekable());
        let mut pending: Vec<_> = (0..forest.roots.cell_count()).rev().map(|root| (root, 0)).collect();
        while let Some((index, level)) = pending.pop() {
            if levels.next_if_eq(&&level).is_none() {
                levels.peek().filter(|&&&next| level < next && next <= DEPTH)?;
                let first = forest.add_children(index);
                pending.extend((first..first + (1 << D)).rev().map(|child| (child, level + 1)));
            }
        }
        levels.next().is_none().then_some(forest)
    }

    /// The forest of some leaves that fill a box, on the largest blocks that do. It sorts them from this one's order into its own.
    pub(super) fn part<T>(&self, leaves: &mut [(Block<D>, T)]) -> Option<Self> {
        let ([low, high], all) = ([leaves.first()?.0.low, leaves.last()?.0.high()], u64::from(DEPTH));
        let shift = low.iter().chain(&high).map(|place| u64::from(place.trailing_zeros())).fold(all, u64::min);
        leaves.sort_by_key(|(leaf, _)| from_fn::<_, D, _>(|axis| leaf.low[D - 1 - axis] >> shift));
        let line =
            |axis: usize, place: u64| self.position(from_fn(|other| if other == axis { place } else { 0 }))[axis];
        let lines =
            from_fn(|axis| (low[axis]..=high[axis]).step_by(1 << shift).map(|place| line(axis, place)).collect());
        let levels: Option<Vec<u8>> =
            leaves.iter().map(|(leaf, _)| leaf.level.checked_sub((all - shift) as u8)).collect();
        Self::of_levels(TensorGrid::of_lines(lines), &levels?)
    }

    pub fn leaf_count(&self) -> usize {
        self.block_count() - ((self.block_count() - self.roots.cell_count()) >> D)
    }

    pub(super) fn block_count(&self) -> usize {
        self.first_child.len()
    }

    /// Root by root, and within each in Morton's order.
    pub fn leaves(&self) -> Vec<Block<D>> {
        let mut leaves = Vec::with_capacity(self.leaf_count());
        self.visit(&self.roots.domain(), &|_| true, &mut |_, leaf| leaves.push(leaf));
        leaves
    }

    /// Calls `found` with the index and the block of each leaf, in order, that passes a test, as do all the blocks above
    /// it. Only the roots that touch `near` are tried.
    pub(super) fn visit(
        &self,
        near: &Bounds<D>,
        test: &impl Fn(&Block<D>) -> bool,
        found: &mut impl FnMut(usize, Block<D>),
    ) {
        self.roots_in(near).for_each(|(index, root)| self.visit_below(index, root, test, found));
    }

    /// The index and the block of each root that touches a box.
    pub fn roots_in(&self, bounds: &Bounds<D>) -> impl Iterator<Item = (usize, Block<D>)> + use<'_, D> {
        let block =
            |root: usize| Block { low: self.roots.cell_index(root).map(|index| (index as u64) << DEPTH), level: 0 };
        self.roots.cells_in(bounds).map(move |root| (root, block(root)))
    }

    fn visit_below(
        &self,
        index: usize,
        block: Block<D>,
        test: &impl Fn(&Block<D>) -> bool,
        found: &mut impl FnMut(usize, Block<D>),
    ) {
        match self.first_child[index] as usize {
            _ if !test(&block) => {}
            0 => found(index, block),
            first => {
                (first..).zip(block.children()).for_each(|(index, child)| self.visit_below(index, child, test, found))
            }
        }
    }

    /// The index and the level of the deepest block, down to `deepest`, that holds a point.
    fn descend(&self, point: [u64; D], deepest: u8) -> (usize, u8) {
        let (mut index, mut level) = (self.roots.cell_at(point.map(|place| (place >> DEPTH) as usize)), 0);
        while level < deepest && self.first_child[index] != 0 {
            level += 1;
            let child: u64 = (0..D).map(|axis| (point[axis] >> (DEPTH - level) & 1) << axis).sum();
            index = self.first_child[index] as usize + child as usize;
        }
        (index, level)
    }

    /// The index of the leaf that holds a point, if that is inside.
    pub(super) fn leaf_at(&self, point: [u64; D]) -> Option<usize> {
        self.holds(point).then(|| self.descend(point, DEPTH).0)
    }

    fn holds(&self, point: [u64; D]) -> bool {
        (0..D).all(|axis| point[axis] < self.extent()[axis])
    }

    /// The domain's highest corner.
    pub(super) fn extent(&self) -> [u64; D] {
        self.roots.shape().map(|count| (count as u64) << DEPTH)
    }

    pub fn is_split(&self, block: &Block<D>) -> bool {
        let (index, level) = self.descend(block.low, block.level);
        level == block.level && self.first_child[index] != 0
    }

    /// Splits a block, after those above and around it that must be split first. The deepest level is left to [`Self::halved`].
    pub fn split(&mut self, block: &Block<D>) {
        if self.is_split(block) || block.level + 1 >= DEPTH {
            return;
        }
        for corner in (0..1 << D).filter(|_| block.level > 0) {
            let beyond = from_fn(|axis| block.corner(corner)[axis].wrapping_sub(!corner as u64 >> axis & 1));
            if self.holds(beyond) {
                self.split(&Block::at(beyond, block.level - 1));
            }
        }
        self.add_children(self.descend(block.low, block.level).0);
    }

    /// With every leaf split once, so that the children of leaf `n` are the leaves from `n 2^D`.
    pub fn halved(&self) -> Self {
        let mut halved = self.clone();
        for leaf in (0..self.block_count()).filter(|&index| self.first_child[index] == 0) {
            halved.add_children(leaf);
        }
        halved
    }

    /// Gives the index of the first.
    fn add_children(&mut self, index: usize) -> usize {
        let first = self.block_count();
        self.first_child[index] = first as u32;
        self.first_child.resize(first + (1 << D), 0);
        first
    }

    pub(super) fn position(&self, point: [u64; D]) -> Vector<D> {
        Vector::from_fn(|axis, _| {
            let (root, within) = ((point[axis] >> DEPTH) as usize, point[axis] & ((1 << DEPTH) - 1));
            let width = if within == 0 { 0.0 } else { self.roots.widths()[axis][root] };
            self.roots.lines()[axis][root] + width * (within as f64 / (1_u64 << DEPTH) as f64)
        })
    }

    /// The point at or just below a position, or the nearest one inside.
    pub(super) fn point(&self, position: &Vector<D>) -> [u64; D] {
        from_fn(|axis| {
            let (lines, widths) = (&self.roots.lines()[axis], &self.roots.widths()[axis]);
            let root = lines[1..widths.len()].partition_point(|&line| line <= position[axis]);
            let within = (position[axis] - lines[root]) / widths[root] * (1_u64 << DEPTH) as f64;
            ((root as u64) << DEPTH) + (within as u64).min((1 << DEPTH) - 1)
        })
    }

    pub fn size(&self, block: &Block<D>) -> Vector<D> {
        let share = ((1_u64 << block.level) as f64).recip();
        Vector::from_fn(|axis, _| self.roots.widths()[axis][(block.low[axis] >> DEPTH) as usize] * share)
    }

    pub fn bounds(&self, block: &Block<D>) -> Bounds<D> {
        Bounds { min: self.position(block.low), max: self.position(block.high()) }
    }
}
