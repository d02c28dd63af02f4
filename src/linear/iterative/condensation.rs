//! Static condensation: eliminates the unknowns that belong to one patch alone.
//! They may be tractions or fluxes, which no multigrid suits.

use super::lists::Lists;
use crate::linear::{pencil::Patch, system::SystemMatrix};

pub struct Condensation {
    /// For each patch, the rows that are eliminated. None of them is coupled to another.
    rows: Lists<usize>,
}

impl Condensation {
    pub fn new<const D: usize>(system: &SystemMatrix<D>) -> Self {
        let nodal = system.dofs().nodes * (D + 1);
        let mut touches = vec![0u32; system.dofs().unknowns - nodal];
        let own = system.patches().flat_map(|patch| &patch.unknowns).filter_map(|&i| (i as usize).checked_sub(nodal));
        own.for_each(|own| touches[own] += 1);
        let mut pairs = Vec::new();
        for (index, patch) in system.patches().enumerate().filter(|(_, patch)| !system.dofs().has_means(patch)) {
            let (first, entry) = (pairs.len(), |i: usize, j: usize| patch.entry(1.0, system.shift(), i, j));
            for (row, &unknown) in patch.unknowns.iter().enumerate() {
                let unknown = unknown as usize;
                if unknown.checked_sub(nodal).is_some_and(|own| touches[own] == 1 && !system.fixed[unknown])
                    && entry(row, row) != 0.0
                    && pairs[first..].iter().all(|&(_, other)| entry(row, other) == 0.0 && entry(other, row) == 0.0)
                {
                    pairs.push((index, row));
                }
            }
        }
        Self { rows: Lists::gather(system.patches().count(), pairs.into_iter()) }
    }

    /// Each eliminated row, with its patch and its unknown.
    pub fn eliminated<'p, const D: usize>(
        &self,
        system: &'p SystemMatrix<D>,
    ) -> impl Iterator<Item = (&'p Patch, usize, usize)> {
        system.patches().enumerate().flat_map(|(index, patch)| {
            self.rows[index].iter().map(move |&row| (patch, row, patch.unknowns[row] as usize))
        })
    }

    /// One row of a patch after the elimination, unless that leaves the patch as it is.
    pub fn row<const D: usize>(&self, system: &SystemMatrix<D>, index: usize, row: usize) -> Option<Vec<f64>> {
        self.rows[index].first()?;
        let patch = system.patch(index);
        let entry = |i: usize, j: usize| patch.entry(1.0, system.shift(), i, j);
        let mut entries: Vec<f64> = (0..patch.unknowns.len()).map(|column| entry(row, column)).collect();
        for &pivot in self.rows[index].iter().filter(|&&pivot| entry(row, pivot) != 0.0) {
            let factor = entry(row, pivot) / entry(pivot, pivot);
            entries.iter_mut().enumerate().for_each(|(column, value)| *value -= factor * entry(pivot, column));
        }
        Some(entries)
    }

    /// Calls `add(unknown, load)` with what the eliminated rows of `rhs` pass on to the others.
    pub fn condense_rhs<const D: usize>(&self, system: &SystemMatrix<D>, rhs: &[f64], mut add: impl FnMut(usize, f64)) {
        for (patch, pivot, unknown) in self.eliminated(system).filter(|&(.., unknown)| rhs[unknown] != 0.0) {
            let entry = |row: usize| patch.entry(1.0, system.shift(), row, pivot);
            let value = rhs[unknown] / entry(pivot);
            shares(system, patch).for_each(|(row, other, share)| add(other, -share * entry(row) * value));
        }
    }

    /// Completes a solution that is 0 in the eliminated unknowns.
    pub fn back_substitute<const D: usize>(&self, system: &SystemMatrix<D>, rhs: &[f64], solution: &mut [f64]) {
        for (patch, pivot, unknown) in self.eliminated(system) {
            let entry = |column: usize| patch.entry(1.0, system.shift(), pivot, column);
            let known = shares(system, patch).map(|(column, other, share)| share * entry(column) * solution[other]);
            solution[unknown] = (rhs[unknown] - known.sum::<f64>()) / entry(pivot);
        }
    }
}

/// Each row of a patch, with an unknown that has a share in it. One that hangs stands for its parents.
fn shares<const D: usize>(system: &SystemMatrix<D>, patch: &Patch) -> impl Iterator<Item = (usize, usize, f64)> {
    patch.unknowns.iter().enumerate().flat_map(|(row, &unknown)| {
        let sources = system.dofs().sources_of(unknown);
        let share = (sources.len() as f64).recip();
        sources.map(move |source| (row, source as usize, share))
    })
}
