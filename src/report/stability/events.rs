//! Each fault's first failure and its instability as events, which the integrators locate between the outputs.

use std::{collections::BTreeSet, sync::Arc};

use rustc_hash::FxHashMap;

use super::reader::StressReader;
use crate::{
    fem::{Assembly, Space, contact::Contact, nonlinear::NonlinearTerm},
    time::EventFunctions,
};

/// Of the faults that the mesh sees: the failure of each, and then the instability of each that weakens.
pub struct FailureEvents<'a, const D: usize> {
    pub readers: Vec<Arc<StressReader<'a, D>>>,
    /// Those that each reads.
    pub unknowns: Vec<Vec<u32>>,
    /// The reader of each event.
    faults: Vec<usize>,
}

impl<'a, const D: usize> FailureEvents<'a, D> {
    pub(super) fn new(
        space: &Space<'_, D>,
        assembly: &Assembly<'_, D>,
        readers: Vec<Arc<StressReader<'a, D>>>,
    ) -> Self {
        let (patches, all) = (&assembly.system.pencil.patches, assembly.interface.scheme().gauss_points());
        let mut patches_on = FxHashMap::<usize, Vec<usize>>::default();
        for (index, patch) in patches.iter().enumerate().filter(|_| !readers.is_empty()) {
            patch.cells.iter().for_each(|&cell| patches_on.entry(cell).or_default().push(index));
        }
        let unknowns = |reader: &Arc<StressReader<'a, D>>| {
            let faces = reader.gauss_points.iter().map(|&gauss_point| &space.mesh.faces[all[gauss_point].face]);
            let cells: BTreeSet<usize> = faces.flat_map(|face| face.cells).collect();
            let beside = cells.iter().filter_map(|cell| patches_on.get(cell)).flatten();
            let rows = beside.flat_map(|&patch| &patches[patch].unknowns).copied();
            let extra = rows.filter(|&row| row as usize >= space.nodal_unknowns());
            Vec::from_iter(BTreeSet::from_iter(cells.iter().flat_map(|&cell| space.unknowns_of(cell)).chain(extra)))
        };
        let weakening = (0..readers.len()).filter(|&fault| readers[fault].friction.weakens());
        Self {
            unknowns: readers.iter().map(unknowns).collect(),
            faults: (0..readers.len()).chain(weakening).collect(),
            readers,
        }
    }
}

impl<const D: usize> EventFunctions for FailureEvents<'_, D> {
    fn count(&self) -> usize {
        self.faults.len()
    }

    fn unknowns(&self, event: usize) -> &[u32] {
        &self.unknowns[self.faults[event]]
    }

    fn value(&self, event: usize, values: &[f64], rates: &[f64], nonlinear: Option<&dyn NonlinearTerm>) -> f64 {
        let (reader, contact) = (&self.readers[self.faults[event]], Contact::of(nonlinear));
        match event < self.readers.len() {
            true => reader.margin(&reader.changes(values, Some(rates), contact), contact),
            false => reader.instability(contact),
        }
    }
}
