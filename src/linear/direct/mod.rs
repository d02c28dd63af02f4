//! Nested dissection of the grid with dense fronts. Equal boxes share one factor.

mod assembly;
mod dense;
mod estimate;
mod front;
mod pattern;
mod span;
mod sweep;
mod tree;

use std::sync::{
    Arc, Mutex, MutexGuard, OnceLock, PoisonError,
    atomic::{AtomicUsize, Ordering::AcqRel},
};

pub use estimate::estimate;
pub use front::DenseSolver;
use rayon::prelude::*;

use self::{
    assembly::{assemble, scalar_weight},
    dense::{Dense, Pool},
    front::Factor,
    pattern::{Pattern, Source},
    sweep::Sweep,
    tree::Tree,
};
use super::problem::Problem;
use crate::failure::Failure;

pub struct Direct {
    patterns: Vec<Pattern>,
    slots: Vec<Slot>,
    sweep: Sweep,
    pool: Pool,
}

/// The numbers of one pattern.
struct Slot {
    /// Whether it has several boxes.
    shared: bool,
    /// Where its first box's pivots start.
    first_pivot: usize,
    factor: OnceLock<Factor>,
    /// The Schur complement on its rim.
    remainder: Mutex<Option<Arc<Dense>>>,
    /// How many fronts have yet to read the remainder. One that an update may read again never gets to 0.
    readers: AtomicUsize,
}

impl Slot {
    fn remainder(&self) -> MutexGuard<'_, Option<Arc<Dense>>> {
        self.remainder.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn read_remainder(&self) -> Arc<Dense> {
        let mut remainder = self.remainder();
        if self.readers.fetch_sub(1, AcqRel) == 1 { remainder.take() } else { remainder.clone() }.unwrap_or_default()
    }
}

impl Direct {
    pub fn new<const D: usize>(problem: &Problem<D>) -> Result<Self, Failure> {
        let mut tree = Tree::new(problem)?;
        let (sweep, uses) = Sweep::new(&mut tree, problem.lattice().unknowns);
        let slot = |(boxes, first_pivot): (usize, usize)| Slot {
            shared: boxes > 1,
            first_pivot,
            factor: OnceLock::new(),
            remainder: Mutex::default(),
            readers: AtomicUsize::new(0),
        };
        let mut direct =
            Self { patterns: tree.patterns, slots: uses.into_iter().map(slot).collect(), sweep, pool: Pool::default() };
        let first_tangent = problem.operator.pencil.patches.len();
        let may_change = direct.above(|patch| patch >= first_tangent);
        for (pattern, may_change) in direct.patterns.iter().zip(may_change) {
            for half in pattern.halves() {
                let readers = direct.slots[half].readers.get_mut();
                *readers = if may_change { usize::MAX } else { readers.saturating_add(1) };
            }
        }
        direct.factorize(problem)?;
        direct.pool = Pool::default();
        Ok(direct)
    }

    /// Redoes the factors that depend on the patches for which `changed` holds.
    pub fn update<const D: usize>(
        &mut self,
        problem: &Problem<D>,
        changed: impl Fn(usize) -> bool,
    ) -> Result<(), Failure> {
        let stale = self.above(changed);
        for (slot, _) in self.slots.iter_mut().zip(stale).filter(|(_, stale)| *stale) {
            slot.factor.take();
            slot.remainder().take().and_then(Arc::into_inner).into_iter().for_each(|spent| self.pool.give(spent));
        }
        self.make(problem, self.slots.len() - 1)
    }

    /// Makes the factors: the shared ones by height, then the others depth first, which keeps few
    /// remainders alive.
    fn factorize<const D: usize>(&self, problem: &Problem<D>) -> Result<(), Failure> {
        let mut shared: Vec<usize> = (0..self.slots.len()).filter(|&index| self.slots[index].shared).collect();
        shared.sort_by_key(|&index| (self.patterns[index].height, self.slots[index].first_pivot));
        for level in shared.chunk_by(|&a, &b| self.patterns[a].height == self.patterns[b].height) {
            let results: Vec<_> = level.par_iter().with_max_len(1).map(|&index| self.make(problem, index)).collect();
            results.into_iter().collect::<Result<(), _>>()?;
        }
        self.make(problem, self.slots.len() - 1)
    }

    /// One pass through the factors, unchecked.
    pub fn solve<const D: usize>(
        &self,
        problem: &Problem<D>,
        rhs: &[f64],
        solution: &mut [f64],
    ) -> Result<(), Failure> {
        if self.slots.last().is_none_or(|root| root.factor.get().is_none()) {
            return Err(Failure::Numerical("the last factorization failed, so nothing can be solved".into()));
        }
        let (weight, lattice, none) = (scalar_weight(problem), problem.lattice(), Factor::default());
        let load = |unknown: usize| rhs[unknown] * if lattice.is_scalar(unknown) { weight } else { 1.0 };
        let factor = |index: usize| self.slots[index].factor.get().unwrap_or(&none);
        self.sweep.solve(&self.patterns, factor, load, solution, problem.control);
        problem.control.check()
    }

    /// For each pattern, whether its box holds a patch for which `marked` holds.
    fn above(&self, marked: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut above = Vec::with_capacity(self.patterns.len());
        for pattern in &self.patterns {
            above.push(pattern.parts.iter().any(|part| match part.source {
                Source::Half(half) => above[half],
                Source::Cell(_) => false,
                Source::Patch(patch) => marked(patch),
            }));
        }
        above
    }

    fn make<const D: usize>(&self, problem: &Problem<D>, index: usize) -> Result<(), Failure> {
        let (pattern, slot) = (&self.patterns[index], &self.slots[index]);
        if slot.factor.get().is_some() {
            return Ok(());
        }
        let halves: Vec<usize> = pattern.halves().collect();
        if let [low, high] = halves[..] {
            let (low, high) = rayon::join(|| self.make(problem, low), || self.make(problem, high));
            low.and(high)?;
        }
        problem.control.check()?;
        let remainders: Vec<_> = halves.iter().map(|&half| self.slots[half].read_remainder()).collect();
        let symmetric = halves.iter().map(|&half| self.slots[half].factor.get().is_some_and(Factor::is_symmetric));
        let halves: Vec<_> = remainders.iter().map(Arc::as_ref).zip(symmetric).collect();
        let front = assemble(problem, pattern, &halves, &self.pool);
        remainders.into_iter().filter_map(Arc::into_inner).for_each(|spent| self.pool.give(spent));
        let pivots = &self.sweep.pivots()[slot.first_pivot..][..pattern.pivots];
        let weight = scalar_weight(problem).abs();
        let scales = pivots.iter().map(|&unknown| unknown as usize).map(|unknown| {
            let weight = if problem.lattice().is_scalar(unknown) { weight } else { 1.0 };
            [problem.row_scales[unknown] / weight, problem.column_scale(unknown)]
        });
        let eliminated = front.eliminate(&scales.collect::<Vec<_>>(), problem.control);
        problem.control.check()?;
        let (factor, remainder) = eliminated.map_err(|pivot| problem.singular(pivots[pivot] as usize))?;
        *slot.remainder() = Some(Arc::new(remainder));
        slot.factor.get_or_init(|| factor);
        Ok(())
    }
}
