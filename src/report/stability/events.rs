//! Each fault's first failure as an event, which the integrators locate between the outputs.

use std::{collections::BTreeSet, sync::Arc};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::reader::StressReader;
use crate::{
    fem::{Assembly, Space, contact::Contact, nonlinear::NonlinearTerm},
    time::EventFunctions,
};

pub struct FailureEvents<'a, const D: usize> {
    assembly: &'a Assembly<'a, D>,
    faults: Vec<FaultEvent<D>>,
}

struct FaultEvent<const D: usize> {
    stress_reader: Arc<StressReader<D>>,
    /// Ascending.
    gauss_points: Vec<usize>,
    unknowns: Vec<u32>,
}

impl<'a, const D: usize> FailureEvents<'a, D> {
    /// Each fault comes with its Gauss points.
    pub(super) fn new(
        space: &Space<'_, D>,
        assembly: &'a Assembly<'a, D>,
        faults: Vec<(Arc<StressReader<D>>, Vec<usize>)>,
    ) -> Self {
        let (patches, all) = (&assembly.system.pencil.patches, assembly.interface.scheme().gauss_points());
        let mut patches_on = FxHashMap::<usize, Vec<usize>>::default();
        for (index, patch) in patches.iter().enumerate() {
            patch.cells.iter().for_each(|&cell| patches_on.entry(cell).or_default().push(index));
        }
        let event = |(stress_reader, gauss_points): (_, Vec<usize>)| {
            let cells: BTreeSet<usize> =
                gauss_points.iter().flat_map(|&gauss_point| space.mesh.faces[all[gauss_point].face].cells).collect();
            let beside = cells.iter().filter_map(|cell| patches_on.get(cell)).flatten();
            let rows = beside.flat_map(|&patch| &patches[patch].unknowns).copied();
            let extra = rows.filter(|&row| row as usize >= space.nodal_unknowns());
            let unknowns: BTreeSet<u32> = cells.iter().flat_map(|&cell| space.unknowns_of(cell)).chain(extra).collect();
            FaultEvent { stress_reader, gauss_points, unknowns: unknowns.into_iter().collect() }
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
        let FaultEvent { stress_reader, gauss_points, .. } = &self.faults[fault];
        let rates = self.assembly.system.has_dashpots.then_some(rates);
        let scheme = self.assembly.interface.scheme();
        let read = |&gauss_point: &usize| scheme.read_stress(gauss_point, values, rates);
        let readings: Vec<_> = gauss_points.par_iter().with_min_len(256).map(read).collect();
        let reading = |gauss_point: usize| &readings[gauss_points.partition_point(|&other| other < gauss_point)];
        stress_reader.margin(reading, Contact::of(nonlinear))
    }
}
