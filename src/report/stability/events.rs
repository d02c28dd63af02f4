//! Each fault's first failure as an event, which the integrators locate between the outputs.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::reader::StressReader;
use crate::{
    fem::{Assembly, Interface, Space, contact::Contact, nonlinear::NonlinearTerm},
    time::EventFunctions,
};

pub struct FailureEvents<'a, const D: usize> {
    assembly: &'a Assembly<'a, D>,
    faults: Vec<FaultEvent<D>>,
}

struct FaultEvent<const D: usize> {
    stress_reader: Arc<StressReader<D>>,
    /// Ascending.
    sites: Vec<usize>,
    unknowns: Vec<u32>,
}

impl<'a, const D: usize> FailureEvents<'a, D> {
    /// Each fault comes with its sites.
    pub(super) fn new(
        space: &Space<'_, D>,
        assembly: &'a Assembly<'a, D>,
        faults: Vec<(Arc<StressReader<D>>, Vec<usize>)>,
    ) -> Self {
        let (patches, all) = (&assembly.system.pencil.patches, assembly.interface.scheme().sites());
        let mut patches_on = FxHashMap::<usize, Vec<usize>>::default();
        for (index, patch) in patches.iter().enumerate() {
            patch.cells.iter().for_each(|&cell| patches_on.entry(cell).or_default().push(index));
        }
        let event = |(stress_reader, sites): (_, Vec<usize>)| {
            let mut cells: Vec<usize> = sites.iter().flat_map(|&site| space.mesh.faces[all[site].face].cells).collect();
            cells.sort_unstable();
            cells.dedup();
            let beside = cells.iter().filter_map(|cell| patches_on.get(cell)).flatten();
            let extra = beside
                .flat_map(|&patch| &patches[patch].unknowns)
                .filter(|&&row| row as usize >= space.nodal_unknowns());
            let mut unknowns: Vec<u32> =
                cells.iter().flat_map(|&cell| space.unknowns_of(cell)).chain(extra.copied()).collect();
            unknowns.sort_unstable();
            unknowns.dedup();
            FaultEvent { stress_reader, sites, unknowns }
        };
        Self { assembly, faults: faults.into_iter().map(event).collect() }
    }
}

impl<const D: usize> EventFunctions for FailureEvents<'_, D> {
    fn count(&self) -> usize {
        self.faults.len()
    }

    fn unknowns(&self, fault: usize) -> &[u32] {
        &self.faults[fault].unknowns
    }

    fn value(&self, fault: usize, values: &[f64], rates: &[f64], nonlinear: Option<&dyn NonlinearTerm>) -> f64 {
        let FaultEvent { stress_reader, sites, .. } = &self.faults[fault];
        let rates = self.assembly.system.has_dashpots.then_some(rates);
        let readings: Vec<_> = match &self.assembly.interface {
            Interface::Default(scheme) => {
                sites.par_iter().with_min_len(256).map(|&site| scheme.read_site(site, values, rates)).collect()
            }
            other => {
                let all = other.scheme().read(values, rates);
                sites.iter().map(|&site| all[site]).collect()
            }
        };
        let reading = |site: usize| &readings[sites.partition_point(|&other| other < site)];
        stress_reader.margin(reading, Contact::of(nonlinear))
    }
}
