//! The multifrontal method (Duff and Reid, 1983; Liu, 1992) on a nested dissection of the grid (George, 1973).
//!
//! Each subdomain of the elimination tree has a dense frontal matrix. Its pivots are the unknowns on its separator, and
//! eliminating them leaves an update matrix on its boundary, which its parent sums. Equal subdomains share one factor.

mod assembly;
mod dense;
mod front;
mod pattern;
mod substitution;
mod tree;

use std::sync::{
    Arc, Mutex, MutexGuard, OnceLock, PoisonError,
    atomic::{AtomicUsize, Ordering::AcqRel},
};

pub use front::DenseSolver;
use rayon::prelude::*;

use self::{
    assembly::{assemble, scalar_weight},
    dense::{Dense, MatrixPool},
    front::FrontFactor,
    pattern::{FrontPattern, Origin},
    substitution::Substitution,
    tree::EliminationTree,
};
use super::system::SystemMatrix;
use crate::failure::Failure;

pub struct DirectSolver {
    patterns: Vec<FrontPattern>,
    fronts: Vec<NumericFront>,
    substitution: Substitution,
    pool: MatrixPool,
}

/// The numbers of one pattern.
#[derive(Default)]
struct NumericFront {
    /// Whether it has several subdomains.
    shared: bool,
    /// Where its first subdomain's pivots start.
    first_pivot: usize,
    factor: OnceLock<FrontFactor>,
    /// The update matrix: the Schur complement on its boundary.
    update: Mutex<Option<Arc<Dense>>>,
    /// How many fronts have yet to read the update matrix. One that a new tangent may need again never gets to 0.
    readers: AtomicUsize,
    /// The blocks of a stale factor, which the next one is assembled in. Fresh pages would cost more than that.
    spent: Mutex<Vec<Dense>>,
}

impl NumericFront {
    fn update(&self) -> MutexGuard<'_, Option<Arc<Dense>>> {
        self.update.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn read_update(&self) -> Arc<Dense> {
        let mut update = self.update();
        if self.readers.fetch_sub(1, AcqRel) == 1 { update.take() } else { update.clone() }.unwrap_or_default()
    }
}

impl DirectSolver {
    pub fn new<const D: usize>(system: &SystemMatrix<D>) -> Result<Self, Failure> {
        let mut tree = EliminationTree::new(system)?;
        let (substitution, uses) = Substitution::new(&mut tree, system.dofs().unknowns);
        let unfactorized = |(count, first_pivot)| NumericFront { shared: count > 1, first_pivot, ..Default::default() };
        let fronts = uses.into_iter().map(unfactorized).collect();
        let mut direct = Self { patterns: tree.patterns, fronts, substitution, pool: MatrixPool::default() };
        let first_tangent = system.operator.pencil.patches.len();
        let may_change = direct.depends_on(|patch| patch >= first_tangent);
        for (pattern, may_change) in direct.patterns.iter().zip(may_change) {
            for child in pattern.children() {
                let readers = direct.fronts[child].readers.get_mut();
                *readers = if may_change { usize::MAX } else { readers.saturating_add(1) };
            }
        }
        direct.factorize(system)?;
        direct.pool = MatrixPool::default();
        Ok(direct)
    }

    /// Redoes the factors that depend on the patches for which `changed` holds.
    pub fn update<const D: usize>(
        &mut self,
        system: &SystemMatrix<D>,
        changed: impl Fn(usize) -> bool,
    ) -> Result<(), Failure> {
        let stale = self.depends_on(changed);
        for (numeric, _) in self.fronts.iter_mut().zip(stale).filter(|(_, stale)| *stale) {
            let update = numeric.update().take().and_then(Arc::into_inner);
            let blocks = numeric.factor.take().into_iter().flat_map(FrontFactor::into_blocks);
            numeric.spent = Mutex::new(blocks.chain(update).collect());
        }
        self.eliminate(system, self.fronts.len() - 1)
    }

    /// Makes the factors: the shared ones by height, then the others depth first, which keeps few
    /// update matrices alive.
    fn factorize<const D: usize>(&self, system: &SystemMatrix<D>) -> Result<(), Failure> {
        let mut shared: Vec<usize> = (0..self.fronts.len()).filter(|&index| self.fronts[index].shared).collect();
        shared.sort_by_key(|&index| (self.patterns[index].height, self.fronts[index].first_pivot));
        for level in shared.chunk_by(|&a, &b| self.patterns[a].height == self.patterns[b].height) {
            let results: Vec<_> =
                level.par_iter().with_max_len(1).map(|&index| self.eliminate(system, index)).collect();
            results.into_iter().collect::<Result<(), _>>()?;
        }
        self.eliminate(system, self.fronts.len() - 1)
    }

    /// One pass through the factors, unchecked.
    pub fn solve<const D: usize>(
        &self,
        system: &SystemMatrix<D>,
        rhs: &[f64],
        solution: &mut [f64],
    ) -> Result<(), Failure> {
        if self.fronts.last().is_none_or(|root| root.factor.get().is_none()) {
            return Err(Failure::Numerical("the last factorization failed, so nothing can be solved".into()));
        }
        let (weight, dofs, none) = (scalar_weight(system), system.dofs(), FrontFactor::default());
        let load = |unknown: usize| rhs[unknown] * if dofs.is_scalar(unknown) { weight } else { 1.0 };
        let factor = |index: usize| self.fronts[index].factor.get().unwrap_or(&none);
        self.substitution.solve(&self.patterns, factor, load, solution, system.control);
        system.control.check()
    }

    /// For each pattern, whether its subdomain holds a patch for which `marked` holds.
    fn depends_on(&self, marked: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut depends_on = Vec::with_capacity(self.patterns.len());
        for pattern in &self.patterns {
            depends_on.push(pattern.contributions.iter().any(|contribution| match contribution.origin {
                Origin::Child(child) => depends_on[child],
                Origin::Cell { .. } => false,
                Origin::Patch(patch) => marked(patch),
            }));
        }
        depends_on
    }

    /// Factorizes a pattern's front, after those below it.
    fn eliminate<const D: usize>(&self, system: &SystemMatrix<D>, index: usize) -> Result<(), Failure> {
        let (pattern, numeric) = (&self.patterns[index], &self.fronts[index]);
        if numeric.factor.get().is_some() {
            return Ok(());
        }
        let children: Vec<usize> = pattern.children().collect();
        if let [low, high] = children[..] {
            let (low, high) = rayon::join(|| self.eliminate(system, low), || self.eliminate(system, high));
            low.and(high)?;
        }
        system.control.check()?;
        let updates: Vec<_> = children.iter().map(|&child| self.fronts[child].read_update()).collect();
        let is_symmetric = |&child: &usize| self.fronts[child].factor.get().is_some_and(FrontFactor::is_symmetric);
        let children: Vec<_> = updates.iter().map(Arc::as_ref).zip(children.iter().map(is_symmetric)).collect();
        let spent = std::mem::take(&mut *numeric.spent.lock().unwrap_or_else(PoisonError::into_inner));
        let front = assemble(system, pattern, &children, spent, &self.pool);
        updates.into_iter().filter_map(Arc::into_inner).for_each(|used| self.pool.give(used));
        let pivots = &self.substitution.pivots[numeric.first_pivot..][..pattern.pivots];
        let weight = scalar_weight(system).abs();
        let scales = pivots.iter().map(|&unknown| unknown as usize).map(|unknown| {
            let weight = if system.dofs().is_scalar(unknown) { weight } else { 1.0 };
            [system.row_scales[unknown] / weight, system.column_scale(unknown)]
        });
        let eliminated = front.eliminate(&scales.collect::<Vec<_>>(), system.control);
        system.control.check()?;
        let (factor, update) = eliminated.map_err(|pivot| system.singular(pivots[pivot] as usize))?;
        *numeric.update() = Some(Arc::new(update));
        numeric.factor.get_or_init(|| factor);
        Ok(())
    }
}
