//! What is read of the probes, the wells and the faults between the outputs.

use std::{collections::BTreeSet, sync::Arc};

use rayon::prelude::*;

use super::{
    probes::{ProbePoint, ProbeReader},
    stability::{FailureEvents, StressReader},
    wells,
};
use crate::{
    fem::{Assembly, Space, contact::Contact, nonlinear::NonlinearTerm},
    time::{Level, Monitor, Readout},
};

/// Only so many probes have a place in the rows. All have their peaks.
pub const MOST_PROBES: usize = 100;
/// The rows hold about so many numbers together, for plots and with draws, within these bounds on their count.
pub const MOST_NUMBERS: [usize; 2] = [200_000, 20_000_000];
pub const ROWS: [usize; 2] = [100, 4000];

/// Its levels are those of the probes, the wells and the faults. A row has the columns of each in that order, and then for draws the
/// mean change at each point of each locked fault.
pub struct RunMonitor<'a, const D: usize> {
    space: &'a Space<'a, D>,
    assembly: &'a Assembly<'a, D>,
    probes: Vec<ProbePoint<D>>,
    faults: Vec<Arc<StressReader<'a, D>>>,
    unknowns: Vec<u32>,
    has_draws: bool,
}

/// How many columns a probe, a well and a fault have.
pub const fn widths(dimension: usize) -> [usize; 3] {
    [1 + 3 * dimension, 2, 3]
}

impl<'a, const D: usize> RunMonitor<'a, D> {
    /// None if there is nothing to read.
    pub fn new(
        space: &'a Space<'a, D>,
        assembly: &'a Assembly<'a, D>,
        probes: &[ProbeReader<D>],
        faults: &FailureEvents<'a, D>,
        has_draws: bool,
    ) -> Option<Self> {
        let probes: Vec<_> = probes.iter().map(|probe| probe.point.clone()).collect();
        let of_wells = assembly.wells.iter().chain(assembly.system.bores.iter().map(|bore| &bore.weights)).flatten();
        let of_others =
            probes.iter().flat_map(|probe| space.unknowns_of(probe.cell)).chain(of_wells.map(|weight| weight.0));
        let unknowns = Vec::from_iter(BTreeSet::from_iter(faults.unknowns.iter().flatten().copied().chain(of_others)));
        (!unknowns.is_empty()).then(|| Self {
            space,
            assembly,
            probes,
            faults: faults.readers.clone(),
            unknowns,
            has_draws,
        })
    }

    fn is_drawn(&self, fault: &StressReader<'_, D>) -> bool {
        self.has_draws && !fault.friction.slips
    }
}

impl<const D: usize> Monitor for RunMonitor<'_, D> {
    fn unknowns(&self) -> &[u32] {
        &self.unknowns
    }

    fn read(&self, time: f64, values: &[f64], rates: &[f64], nonlinear: Option<&dyn NonlinearTerm>) -> Readout {
        let (&Self { space, assembly, .. }, mut levels, mut row) = (self, Vec::new(), Vec::new());
        let in_size = |value: f64| Level { height: value.abs(), value, point: 0 };
        let needs_pieces = self.probes.iter().any(ProbePoint::is_near_a_bore);
        let piece_rates = if needs_pieces { wells::piece_rates(assembly, time, values) } else { Vec::new() };
        for (index, probe) in self.probes.iter().enumerate() {
            let (fields, stress) = probe.read(space, values, &piece_rates);
            levels.push(in_size(fields.fluid));
            if index < MOST_PROBES {
                row.extend([fields.fluid].iter().chain(&fields.solid).chain(&stress[..2 * D]));
            }
        }
        for [pressure, rate] in wells::pressures_and_rates(space, assembly, time, values) {
            levels.push(in_size(pressure));
            row.extend([pressure, rate]);
        }
        let contact = Contact::of(nonlinear);
        let of_fault = |fault: &Arc<StressReader<'_, D>>| {
            let changes = fault.changes(values, Some(rates), contact);
            let (margin, point) = fault.worst(&changes);
            // These changes are as if it were locked, but its law keeps a fault that slips at its strength.
            let (height, value) =
                if fault.friction.is_capped() && margin > 0.0 { (f64::INFINITY, 0.0) } else { (margin, margin) };
            let stress = fault.judged_at(point, &changes);
            let is_open = fault.friction.slips && stress.normal > 0.0;
            let [normal, shear] = if is_open { [0.0; 2] } else { [stress.normal, stress.shear - (margin - value)] };
            let means = if self.is_drawn(fault) { fault.mean_changes(&changes) } else { Vec::new() };
            (Level { height, value, point }, [value, normal, shear], means)
        };
        let faults: Vec<_> = self.faults.par_iter().map(of_fault).collect();
        levels.extend(faults.iter().map(|fault| fault.0));
        row.extend(faults.iter().flat_map(|fault| fault.1));
        row.extend(faults.iter().flat_map(|fault| &fault.2).flatten());
        Readout { levels, row }
    }

    fn most_rows(&self) -> usize {
        let counts = [self.probes.len().min(MOST_PROBES), self.space.model.wells.len(), self.faults.len()];
        let of_draws: usize = self.faults.iter().filter(|it| self.is_drawn(it)).map(|it| 3 * it.feet.len()).sum();
        let columns = of_draws + counts.iter().zip(widths(D)).map(|(count, width)| count * width).sum::<usize>();
        (MOST_NUMBERS[usize::from(self.has_draws)] / columns).clamp(ROWS[0], ROWS[1])
    }
}
