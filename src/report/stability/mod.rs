//! Fault stability: how near each crack with friction is to failure, when it first fails, and how much it has slipped.

mod draws;
mod events;
mod in_situ;
mod moving_mean;
mod reader;
mod stress;
mod vertical;

use std::sync::Arc;

pub use draws::{DrawResults, LoadedFault, judge_draws};
pub use events::FailureEvents;
pub use in_situ::warnings;
pub use reader::StressReader;

use super::{
    crack::{CrackReader, ProfilePoint},
    frame::Column,
    laws,
    residuals::shear,
    sampling::Sampling,
    summary::{Peak, Stability},
};
use crate::{
    fem::{Assembly, Reading, Space, contact::Contact, face::FaceView},
    geometry::Vector,
    model::Dimension,
    time::{Level, State},
    wording::named,
};
use stress::FaultStress;

/// The cracks with friction.
pub struct Faults<'a, const D: usize> {
    space: &'a Space<'a, D>,
    assembly: &'a Assembly<'a, D>,
    faults: Vec<Fault<'a, D>>,
}

struct Fault<'a, const D: usize> {
    crack: usize,
    reader: Arc<StressReader<'a, D>>,
    record: FaultRecord,
}

/// What the outputs so far have shown of a fault.
#[derive(Default)]
pub struct FaultRecord {
    peaks_at_a_tip: bool,
    /// With no `averaging_length`.
    peaks_at_an_edge: bool,
    /// Whether its stress has peaked where the cells are too large for its `averaging_length`.
    peaks_in_large_cells: bool,
    /// The time and the margin of the state in situ, then of the last output.
    last: (f64, f64),
    /// With the first failure as the outputs alone tell it.
    summary: Stability,
    instability_time: Option<f64>,
}

/// A fault at one output.
struct FaultState {
    /// At each point of its tessellation.
    stresses: Vec<FaultStress>,
    /// The same, or their means over its `averaging_length`.
    judged: Vec<FaultStress>,
    /// The share of it that is past failure, or that yields.
    fraction: f64,
}

impl<'a, const D: usize> Faults<'a, D> {
    pub fn new(space: &'a Space<'a, D>, assembly: &'a Assembly<'a, D>, readers: &[CrackReader<'a, D>]) -> Self {
        let fault = |(crack, own): (usize, &CrackReader<'a, D>)| {
            let friction = own.crack.law.friction.as_ref()?;
            let reader = Arc::new(StressReader::new(space, assembly, (crack, friction), &own.sampling));
            let margin = in_situ::worst(space.model, &space.mesh.grid, own.crack, friction).margin;
            let margin = if friction.rate_state.is_some() { -1.0 } else { margin };
            let in_situ = reader.in_situ();
            let summary = Stability {
                first_failure_time: (margin > 0.0).then_some(0.0),
                pressure_to_slip: in_situ.iter().filter_map(FaultStress::pressure_to_slip).reduce(f64::min),
                in_situ_coulomb_stress: in_situ.iter().map(|stress| stress.coulomb).fold(f64::MIN, f64::max),
                ..Stability::default()
            };
            Some(Fault {
                crack,
                reader,
                record: FaultRecord { last: (0.0, margin), summary, ..FaultRecord::default() },
            })
        };
        Self { space, assembly, faults: readers.iter().enumerate().filter_map(fault).collect() }
    }

    /// The faults that the mesh sees, each after its index among the cracks.
    pub fn meshed(&self) -> impl Iterator<Item = (usize, &Arc<StressReader<'a, D>>)> {
        self.faults.iter().filter(|fault| fault.reader.is_meshed()).map(|fault| (fault.crack, &fault.reader))
    }

    pub fn into_records(self) -> Vec<FaultRecord> {
        self.faults.into_iter().map(|fault| fault.record).collect()
    }

    /// Goes on from the records of an earlier mesh. `renumbered` gives the point that stands for one of a crack's points there.
    pub fn resume(&mut self, records: Vec<FaultRecord>, renumbered: &dyn Fn(usize, usize) -> usize) {
        for (fault, mut record) in self.faults.iter_mut().zip(records) {
            record.summary.peak_points.iter_mut().for_each(|point| *point = renumbered(fault.crack, *point));
            fault.record = record;
        }
    }

    pub fn events(&self) -> FailureEvents<'a, D> {
        FailureEvents::new(self.space, self.assembly, self.meshed().map(|fault| fault.1.clone()).collect())
    }

    /// The scheme's readings, with the slip of the cracks that slip.
    pub fn read(&self, state: &State<'_>) -> Vec<Reading<D>> {
        let mut readings = self.assembly.interface.scheme().read(state.values, state.rates);
        Contact::of(state.nonlinear).inspect(|contact| contact.amend(&mut readings));
        readings
    }

    /// Adds one output time to the summaries, and gives the cracks' columns. `profile` holds every crack's, in order.
    pub fn record(
        &mut self,
        state: &State<'_>,
        readers: &[CrackReader<'_, D>],
        readings: &[Reading<D>],
        profile: &[ProfilePoint<D>],
    ) -> Vec<Column> {
        if self.faults.is_empty() {
            return Vec::new();
        }
        let contact = Contact::of(state.nonlinear);
        let mut all: Vec<Option<FaultStress>> = Vec::new();
        let mut faults = std::mem::take(&mut self.faults);
        let mut pending = faults.iter_mut().peekable();
        for (crack, CrackReader { sampling, .. }) in readers.iter().enumerate() {
            let profile = &profile[all.len()..][..sampling.tessellation.points.len()];
            match pending.next_if(|fault| fault.crack == crack) {
                Some(fault) => {
                    let reader = fault.reader.clone();
                    let changes = match reader.is_meshed() {
                        true => reader.changes(state.values, state.rates, contact),
                        false => {
                            (0..).zip(profile).map(|(at, it)| reader.change(at, state.values, &it.reading)).collect()
                        }
                    };
                    fault.note_margin(state.time, reader.margin(&changes, contact));
                    if reader.instability(contact) > 0.0 {
                        fault.record.instability_time.get_or_insert(state.time);
                    }
                    let rate = reader
                        .friction
                        .rate_state
                        .as_ref()
                        .map(|_| laws::largest_slip_rate(contact, &sampling.gauss_points));
                    fault.record.summary.max_slip_rate.extend(rate);
                    let FaultState { stresses, judged, fraction } =
                        match contact.filter(|_| reader.is_meshed() && reader.friction.slips) {
                            Some(contact) => self.slipping(&reader, sampling, contact),
                            None => fault.locked(sampling, &changes),
                        };
                    let largest = judged.iter().map(|stress| stress.coulomb).fold(f64::MIN, f64::max);
                    if let Some(mean) = &fault.reader.moving_mean {
                        let mut peaks = judged.iter().zip(&mean.is_widened).filter(|(at, _)| at.coulomb == largest);
                        fault.record.peaks_in_large_cells |= peaks.all(|(_, &is_widened)| is_widened);
                    } else {
                        fault.record.peaks_at_an_edge |=
                            reader::peaks_within(reader::EDGE_ROUNDING, &sampling.edge_distances, &judged);
                    }
                    let changes = judged.iter().map(|stress| stress.coulomb_change.abs());
                    fault.record.summary.largest_change = changes.fold(fault.record.summary.largest_change, f64::max);
                    fault.record.summary.max_coulomb_stress.push(largest + 0.0);
                    fault
                        .record
                        .summary
                        .peak_points
                        .push(judged.iter().position(|at| at.coulomb == largest).unwrap_or(0));
                    fault.record.summary.slipping_fraction.push(fraction + 0.0);
                    fault.record.summary.seismic_moment.push(self.moment(sampling, readings) + 0.0);
                    all.extend(stresses.into_iter().map(Some));
                }
                None => all.extend(profile.iter().map(|_| None)),
            }
        }
        self.faults = faults;
        columns(&all)
    }

    /// One for each way in which the mesh or a mean has rounded off a peak in the stress.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let names = |concerns: fn(&&Fault<'a, D>) -> bool| {
            named("crack", self.faults.iter().filter(concerns).map(|fault| &self.space.model.cracks[fault.crack].name))
        };
        let at_tips = names(|fault| fault.record.peaks_at_a_tip).map(|names| {
            format!(
                "the Coulomb stress on {names} is largest within a few cells of a tip, where the mesh rounds it off, so \
                 failure may come earlier than reported; refine the mesh there"
            )
        });
        let in_large_cells = names(|fault| fault.record.peaks_in_large_cells).map(|names| {
            format!(
                "friction.averaging_length of {names} is under {0} cells where the Coulomb stress is largest, so the mean \
                 there is over {0} cells, and failure may come earlier than reported; refine the mesh there",
                moving_mean::FEWEST_CELLS
            )
        });
        let at_edges = names(|fault| fault.record.peaks_at_an_edge).map(|names| {
            format!(
                "the Coulomb stress on {names} is largest where the edge of a region meets it. It may have no finite peak \
                 there, so that a finer mesh reports an ever earlier failure; give friction.averaging_length"
            )
        });
        let slips_unfailed = |fault: &&Fault<'a, D>| {
            let Stability { first_failure_time, slipping_fraction, .. } = &fault.record.summary;
            first_failure_time.is_none() && slipping_fraction.iter().any(|&fraction| fraction > 0.0)
        };
        let short_patches = names(slips_unfailed).map(|names| {
            format!(
                "part of {names} slides, but at no output over all of the length that its Coulomb stress is averaged over, so \
                 first_failure_time may not count that slip; read max_slip, or set friction.slips to false"
            )
        });
        // On a chosen mesh, the estimates count what its cells round off.
        let in_large_cells = in_large_cells.filter(|_| self.space.mesh.grid.leaves().is_none());
        let at_tips = at_tips.filter(|_| self.space.mesh.grid.leaves().is_none());
        [at_tips, in_large_cells, at_edges, short_patches].into_iter().flatten()
    }

    /// Each fault's index among the cracks, its summary, and when it runs away. Of those that the mesh sees, the integrator has found the `events`
    /// and the `peaks` between the `outputs`, unless the case is steady.
    pub fn finish(
        self,
        outputs: &[f64],
        events: &[Option<f64>],
        peaks: &[(f64, Level)],
        contact: Option<&Contact>,
    ) -> Vec<(usize, Stability, Option<f64>)> {
        let (model, mut found) = (self.space.model, events.iter().zip(peaks));
        let mut instabilities = events.iter().skip(self.meshed().count());
        let finish = |Fault { crack, reader, record }: Fault<'a, D>| {
            let FaultRecord { mut summary, mut instability_time, .. } = record;
            let (failure, between) = reader.is_meshed().then(|| found.next()).flatten().unzip();
            summary.failure_point = reader.failure_point();
            if summary.first_failure_time != Some(0.0) {
                let by_peak = between
                    .filter(|(_, level)| level.height > 0.0 && reader.friction.rate_state.is_none())
                    .map(|peak| peak.0);
                summary.first_failure_time = failure.copied().flatten().or(summary.first_failure_time).or(by_peak);
            }
            if let Some(&Some(time)) =
                (reader.is_meshed() && reader.friction.weakens()).then(|| instabilities.next()).flatten()
            {
                instability_time = Some(time);
            }
            // A patch that runs away has failed, however long the window that its stress is averaged over.
            summary.first_failure_time =
                summary.first_failure_time.into_iter().chain(instability_time).reduce(f64::min);
            let record = contact.and_then(|contact| contact.rate_records.get(&crack));
            summary.peak_slip_rate = record.map(|record| Peak::new(record.peak.0, record.peak.1));
            let in_situ = summary.in_situ_coulomb_stress;
            let mut peak = Peak::among(outputs, &summary.max_coulomb_stress, |value| value);
            summary.peak_point = summary.peak_points[outputs.partition_point(|&time| time < peak.time)];
            match (between, summary.first_failure_time.filter(|_| reader.friction.is_capped())) {
                // Its law holds it there from then on.
                (Some(_), Some(time)) => (peak, summary.peak_point) = (Peak::new(0.0, time), summary.failure_point),
                (Some(&(time, Level { value, point, .. })), None) => {
                    let is_clear =
                        value - peak.value > Peak::DISTINCT * (value - in_situ).abs().max(1e-5 * value.abs());
                    if is_clear || value > 0.0 && peak.value <= 0.0 {
                        (peak, summary.peak_point) = (Peak::new(value, time), point);
                    }
                }
                (None, _) => {}
            }
            peak.position = Some((model.origin + reader.feet[summary.peak_point].position).as_slice().to_vec());
            summary.peak_coulomb_stress = Some(peak);
            (crack, summary, instability_time)
        };
        self.faults.into_iter().map(finish).collect()
    }

    /// A crack that slips. Each Gauss point's stress is taken against its own strength before any averaging, so a
    /// stretch that slides reads a Coulomb stress of 0 by its law.
    fn slipping(&self, reader: &StressReader<'_, D>, sampling: &Sampling<D>, contact: &Contact) -> FaultState {
        let at =
            |gauss_point: usize| contact.at(gauss_point).expect("a slipping crack has contact at each Gauss point");
        let stress = |gauss_point: usize| {
            let (point, state) = at(gauss_point);
            FaultStress::new(&point.law, &point.in_situ, &state.effective, state.path)
        };
        let weighted = |(gauss_point, weight)| (stress(gauss_point), weight);
        let stresses: Vec<_> = sampling
            .smooth
            .iter()
            .map(|stencil| FaultStress::mean(&stencil.terms().map(weighted).collect::<Vec<_>>()))
            .collect();
        let samples = || sampling.gauss_points.iter().copied().map(stress).collect::<Vec<_>>();
        let judged = reader
            .moving_mean
            .as_ref()
            .map_or_else(|| stresses.clone(), |mean| FaultStress::moving_mean(&samples(), mean));
        let gauss_points = self.assembly.interface.scheme().gauss_points();
        let area = |counts: &dyn Fn(usize) -> bool| -> f64 {
            let counted = sampling.gauss_points.iter().filter(|&&gauss_point| counts(gauss_point));
            counted.map(|&gauss_point| gauss_points[gauss_point].area).sum()
        };
        FaultState { stresses, judged, fraction: area(&|gauss_point| at(gauss_point).1.yields) / area(&|_| true) }
    }

    /// `∫ G |slip| dA`, with the harmonic mean of the two sides' moduli.
    fn moment(&self, sampling: &Sampling<D>, readings: &[Reading<D>]) -> f64 {
        let gauss_points = self.assembly.interface.scheme().gauss_points();
        let of_site = |&gauss_point: &usize| {
            let view = FaceView::new(self.space, gauss_points[gauss_point].face);
            let modulus = 2.0 / (0..2).map(|side| view.element(side).rock.shear_modulus.recip()).sum::<f64>();
            modulus * shear(&readings[gauss_point].jump.solid).abs() * gauss_points[gauss_point].area
        };
        sampling.gauss_points.iter().map(of_site).sum()
    }
}

impl<const D: usize> Fault<'_, D> {
    /// Takes the margin at an output.
    fn note_margin(&mut self, time: f64, margin: f64) {
        let (then, before) = std::mem::replace(&mut self.record.last, (time, margin));
        if margin > 0.0 {
            self.record.summary.first_failure_time.get_or_insert(then + (time - then) * before / (before - margin));
        }
    }

    /// A crack that does not slip.
    fn locked(&mut self, sampling: &Sampling<D>, changes: &[Vector<3>]) -> FaultState {
        let (stresses, judged) = (self.reader.stresses(changes), self.reader.judged(changes));
        self.record.peaks_at_a_tip |= reader::peaks_within(reader::TIP_ROUNDING, &sampling.tip_distances, &judged);
        let (mut failed, mut whole) = (0.0, 0.0);
        for element in &sampling.tessellation.elements {
            // Exact for a margin that is linear along a segment.
            let margins = element.map(|point| judged[point].margin);
            let above: f64 = margins.iter().map(|margin| margin.max(0.0)).sum();
            let share = if above > 0.0 { above / margins.iter().map(|margin| margin.abs()).sum::<f64>() } else { 0.0 };
            failed += share * sampling.measure(element);
            whole += sampling.measure(element);
        }
        FaultState { stresses, judged, fraction: failed / whole }
    }
}

fn columns(stresses: &[Option<FaultStress>]) -> Vec<Column> {
    let column = |name, dimension, value: fn(&FaultStress) -> f64| {
        Column::scalars(name, dimension, stresses.iter().map(|stress| stress.as_ref().map_or(f64::NAN, value) + 0.0))
    };
    vec![
        column("effective_normal_stress", Dimension::PRESSURE, |stress| stress.normal),
        column("shear_stress", Dimension::PRESSURE, |stress| stress.shear),
        column("slip_tendency", Dimension::NONE, FaultStress::tendency),
        column("coulomb_stress", Dimension::PRESSURE, |stress| stress.coulomb),
        column("coulomb_stress_change", Dimension::PRESSURE, |stress| stress.coulomb_change),
        column("pressure_to_slip", Dimension::PRESSURE, |stress| stress.pressure_to_slip().unwrap_or(f64::NAN)),
    ]
}
