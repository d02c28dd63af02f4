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
            let mut cells: Vec<usize> =
                gauss_points.iter().flat_map(|&gauss_point| space.mesh.faces[all[gauss_point].face].cells).collect();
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
            FaultEvent { stress_reader, gauss_points, unknowns }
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
        let readings: Vec<_> = match &self.assembly.interface {
            Interface::Default(scheme) => gauss_points
                .par_iter()
                .with_min_len(256)
                .map(|&gauss_point| scheme.read_gauss_point(gauss_point, values, rates))
                .collect(),
            other => {
                let all = other.scheme().read(values, rates);
                gauss_points.iter().map(|&gauss_point| all[gauss_point]).collect()
            }
        };
        let reading = |gauss_point: usize| &readings[gauss_points.partition_point(|&other| other < gauss_point)];
        stress_reader.margin(reading, Contact::of(nonlinear))
    }
}
