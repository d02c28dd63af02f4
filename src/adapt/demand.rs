//! Splits the leaves of a forest, within a limit on their count.

use crate::{
    geometry::{Bounds, Simplex, Vector},
    mesh::{Block, Forest},
};

/// A forest that is being refined.
pub struct Refiner<const D: usize> {
    pub forest: Forest<D>,
    most_leaves: usize,
    finest: f64,
}

/// The forest has more leaves than it may.
pub struct TooManyLeaves;

/// Cells no wider than `width`, wherever a part comes within `reach` times their own width.
#[derive(Clone, Copy)]
pub struct Demand<const D: usize> {
    pub part: Simplex<D>,
    pub width: f64,
    pub reach: f64,
}

impl<const D: usize> Demand<D> {
    pub fn at(position: Vector<D>, width: f64, reach: f64) -> Self {
        Self { part: Simplex::new(&[position]), width, reach }
    }
}

impl<const D: usize> Refiner<D> {
    /// No block narrower than `finest` is split.
    pub fn new(forest: Forest<D>, most_leaves: usize, finest: f64) -> Self {
        Self { forest, most_leaves, finest }
    }

    /// Gives whether the block is split now.
    pub fn split(&mut self, block: &Block<D>) -> Result<bool, TooManyLeaves> {
        if self.forest.size(block).max() >= self.finest {
            self.forest.split(block);
        }
        if self.forest.leaf_count() > self.most_leaves { Err(TooManyLeaves) } else { Ok(self.forest.is_split(block)) }
    }

    /// From the roots that touch `near` down, splits each block whose box `needs` it.
    pub fn split_where(
        &mut self,
        near: &Bounds<D>,
        mut needs: impl FnMut(&Bounds<D>) -> bool,
    ) -> Result<(), TooManyLeaves> {
        let mut pending: Vec<_> = self.forest.roots_in(near).map(|(_, root)| root).collect();
        while let Some(block) = pending.pop() {
            if needs(&self.forest.bounds(&block)) && self.split(&block)? {
                pending.extend(block.children());
            }
        }
        Ok(())
    }

    pub fn meet(&mut self, demand: &Demand<D>) -> Result<(), TooManyLeaves> {
        self.meet_in(&self.forest.roots.domain(), demand)
    }

    /// Only in the roots that touch a box.
    pub fn meet_in(
        &mut self,
        within: &Bounds<D>,
        &Demand { part, width, reach }: &Demand<D>,
    ) -> Result<(), TooManyLeaves> {
        let roots = &self.forest.roots;
        let near = part.bounds().grown(reach * roots.size(roots.locate(&part.corners()[0])).max());
        self.split_where(&within.part_of(&near), |bounds| {
            let own = bounds.size().max();
            own > width && part.touches(&bounds.grown(reach * own))
        })
    }
}
