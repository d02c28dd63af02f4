//! Hands what has been recorded to the recorder of the next mesh, where cracks grow.

use super::Recorder;
use crate::{
    geometry::{Bounds, BoxTree, Vector},
    report::{CrackSummary, ProbeSummary, stability::FaultRecord, wells::WellRecord},
    time::{History, State, Volumes},
};

pub struct Record<const D: usize> {
    times: Vec<f64>,
    volumes: Vec<Volumes>,
    probes: Vec<(ProbeSummary, Vec<f64>)>,
    cracks: Vec<CrackSummary>,
    /// Those of each crack's tessellation, which the summaries and the peaks name by their numbers.
    points: Vec<Vec<Vector<D>>>,
    faults: Vec<FaultRecord>,
    wells: WellRecord,
    of_bores: Option<String>,
}

impl<const D: usize> Recorder<'_, D> {
    fn points(&self) -> Vec<Vec<Vector<D>>> {
        self.cracks
            .iter()
            .map(|it| it.sampling.tessellation.points.iter().map(|foot| foot.position).collect())
            .collect()
    }

    /// With the `state` in which its mesh is left.
    pub fn suspend(self, state: &State<'_>) -> Record<D> {
        Record {
            points: self.points(),
            times: self.times,
            volumes: self.volumes,
            probes: self.probes.into_iter().map(|reader| (reader.summary, reader.corrections)).collect(),
            cracks: self.cracks.into_iter().map(|reader| reader.finish()).collect(),
            faults: self.faults.into_records(),
            wells: self.wells.suspend(state),
            of_bores: self.of_bores,
        }
    }

    /// It also renumbers the points at which the faults peak in the `history`.
    pub fn resume(&mut self, record: Record<D>, history: Option<&mut History>) {
        let own = self.points();
        let trees = Vec::from_iter(own.iter().map(|points| BoxTree::new(points.iter().map(|&it| Bounds::of(&[it])))));
        let renumbered = |crack: usize, point: usize| {
            let position = record.points[crack].get(point)?;
            trees[crack].nearest(position, |other| (own[crack][other] - position).norm())
        };
        let renumbered = |crack: usize, point: usize| renumbered(crack, point).unwrap_or(0);
        (self.times, self.volumes, self.of_bores) = (record.times, record.volumes, record.of_bores);
        self.probes.iter_mut().zip(record.probes).for_each(|(reader, own)| (reader.summary, reader.corrections) = own);
        for (crack, (reader, summary)) in self.cracks.iter_mut().zip(record.cracks).enumerate() {
            reader.resume(summary, |point| renumbered(crack, point));
        }
        self.faults.resume(record.faults, &renumbered);
        self.wells.resume(record.wells);
        let of_faults =
            history.into_iter().flat_map(|it| &mut it.peaks).skip(self.probes.len() + self.wells.summaries.len());
        of_faults
            .zip(self.faults.meshed())
            .for_each(|((_, level), (crack, _))| level.point = renumbered(crack, level.point));
    }
}
