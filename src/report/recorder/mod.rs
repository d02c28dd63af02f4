//! Turns each output time's solution into a frame, and gathers the summary.

mod handover;

use std::sync::OnceLock;

pub use handover::Record;
use rayon::prelude::*;

use super::{
    crack::CrackReader,
    crack_columns, fields,
    frame::{Column, CrackMesh, Frame, Location, OutputSetup},
    histories::Histories,
    laws,
    monitor::RunMonitor,
    probes::ProbeReader,
    projection::Projector,
    published_checks::{LOST_FLUID, PublishedChecks},
    recovery::Recovered,
    regions,
    reservoir::ReservoirReader,
    rock,
    stability::{FailureEvents, Faults, LoadedFault, StressReader},
    summary::{MassBalance, Peak, SolverSummary, Summary},
    wells::WellReader,
    window::Window,
};
use crate::{
    control::Control,
    failure::Failure,
    fem::{Assembly, Space, contact::Contact},
    geometry::{Vector, padded},
    model::{FieldFormat, Timeline, Well, WellControl, WellShape},
    time::{Findings, History, State, Volumes},
    wording::{named, percent},
};

/// All that a solve has found.
pub struct Report {
    pub summary: Summary,
    /// Only if its files are written, and it has something to follow.
    pub histories: Option<Histories>,
    /// The same, for its model's draws.
    pub loaded_faults: Vec<LoadedFault>,
}

pub struct Recorder<'a, const D: usize> {
    space: &'a Space<'a, D>,
    assembly: &'a Assembly<'a, D>,
    projector: Projector<'a, D>,
    probes: Vec<ProbeReader<D>>,
    cracks: Vec<CrackReader<'a, D>>,
    faults: Faults<'a, D>,
    wells: WellReader<'a, D>,
    reservoir: Option<ReservoirReader<'a, D>>,
    times: Vec<f64>,
    volumes: Vec<Volumes>,
    /// Only under a published scheme.
    checks: Option<PublishedChecks>,
    /// Made once the files are asked for.
    window: OnceLock<Option<Window<D>>>,
    warnings: Vec<String>,
    /// That of the first output at which an aperture has changed at a bore.
    of_bores: Option<String>,
}

impl<'a, const D: usize> Recorder<'a, D> {
    pub fn new(
        space: &'a Space<'a, D>,
        assembly: &'a Assembly<'a, D>,
        mut warnings: Vec<String>,
        control: &Control,
    ) -> Result<Self, Failure> {
        let model = space.model;
        let (cracks, projector) =
            rayon::join(|| CrackReader::all(space, assembly, &|_| true, control), || Projector::new(space));
        let cracks = cracks?;
        let probes: Vec<_> = model.probes.iter().map(|probe| ProbeReader::new(space, &assembly.bores, probe)).collect();
        let hidden = model.probes.iter().zip(&probes).filter(|(_, reader)| reader.is_hidden);
        warnings.extend(named("probe", hidden.map(|(probe, _)| &probe.name)).map(|names| {
            format!(
                "{names}: it lies between cracks or edges that the mesh does not separate, and reads the rock beyond one of \
                 them; refine the mesh there"
            )
        }));
        Ok(Self {
            space,
            assembly,
            projector,
            probes,
            faults: Faults::new(space, assembly, &cracks),
            cracks,
            wells: WellReader::new(space, assembly),
            reservoir: assembly.system.reservoir.as_ref().map(|load| ReservoirReader::new(space, load)),
            times: Vec::new(),
            volumes: Vec::new(),
            checks: model.method.enforcement.map(|_| PublishedChecks::default()),
            window: OnceLock::new(),
            warnings,
            of_bores: None,
        })
    }

    /// What the integrator follows between the outputs.
    pub fn watchers(&self) -> (Option<FailureEvents<'a, D>>, Option<RunMonitor<'a, D>>) {
        let events = self.faults.events();
        let monitor = RunMonitor::new(self.space, self.assembly, &self.probes, &events, self.has_draws());
        ((!events.readers.is_empty()).then_some(events), monitor)
    }

    /// Whether its files are written, which [`Self::setup`] is called for.
    fn has_files(&self) -> bool {
        self.window.get().is_some()
    }

    fn has_draws(&self) -> bool {
        self.has_files() && self.space.model.draws.is_some()
    }

    /// The points of the frames' crack columns.
    pub fn crack_mesh(&self) -> CrackMesh {
        crack_columns::mesh(&self.space.model.origin, &self.cracks)
    }

    pub fn setup(&self) -> OutputSetup {
        let model = self.space.model;
        let location = |name: &str, points: &[Vector<D>], radius| Location {
            name: name.to_owned(),
            points: points.iter().map(|point| padded(&(model.origin + point))).collect(),
            radius,
            control: None,
        };
        let total_rate = |well: &Well<D>| {
            let mut rate = well.control.rate.clone();
            rate.values.iter_mut().for_each(|value| *value *= model.thickness.unwrap_or(1.0));
            rate
        };
        let wells = model.wells.iter().map(|well| match &well.shape {
            WellShape::Path { radius, .. } => location(&well.name, &well.points(), Some(*radius)),
            WellShape::Box(_) => location(&well.name, &well.points(), None),
            WellShape::Bore(bore) => Location {
                control: Some(WellControl { rate: total_rate(well), ..well.control.clone() }),
                ..location(&well.name, &well.points(), Some(bore.radius))
            },
        });
        let writes = |format| model.field_formats.contains(&format);
        let mut setup = OutputSetup {
            dimension: D,
            units: model.units.clone(),
            start: model.transient().and_then(|transient| transient.start),
            dates: model
                .calendar()
                .zip(model.transient())
                .map(|(it, time)| it.dates(&time.outputs))
                .unwrap_or_default(),
            thickness: model.thickness,
            formats: model.field_formats.clone(),
            fields: fields::mesh(self.space),
            rock: if writes(FieldFormat::Vtu) { rock::columns(self.space) } else { Vec::new() },
            permeability: writes(FieldFormat::Eclipse).then(|| rock::permeability(self.space)).flatten(),
            cracks: self.crack_mesh(),
            regions: regions::mesh(self.space),
            reservoir: model.reservoir.clone(),
            wells: wells.collect(),
            well_rates: model.wells.iter().map(total_rate).collect(),
            probes: model.probes.iter().map(|probe| location(&probe.name, &[probe.position], Some(0.0))).collect(),
            steady: self.is_steady(),
            starts_at_rest: self.space.model.initial_pressure == 0.0,
        };
        if let Some(window) = self.window.get_or_init(|| Window::new(self.space)) {
            setup.fields = window.crop(&setup.fields, self.space);
            setup.rock.iter_mut().chain(&mut setup.permeability).for_each(|column| window.keep_cells(column));
        }
        setup
    }

    /// Adds an output time to the summary. The frame holds the fields only if they are asked for.
    pub fn record(&mut self, state: &State<'_>, with_fields: bool) -> Result<Frame, Failure> {
        if state.values.iter().any(|value| value.is_nan() || value.abs() > LARGEST_VALUE) {
            return Err(Failure::Numerical(format!(
                "the solution at time {} is too large to represent; check the case's magnitudes and units",
                state.time
            )));
        }
        self.times.push(state.time);
        self.volumes.push(state.volumes);
        self.wells.record(state);
        let is_probed = self.probes.iter().any(|probe| probe.reads_nodes(self.space)) || self.reservoir.is_some();
        let is_read = with_fields || is_probed || !self.cracks.is_empty() || self.checks.is_some();
        let recovered = Recovered::new(self.space, &self.projector, state.values, is_read);
        self.probes.iter_mut().for_each(|probe| probe.record(&recovered, &self.wells.piece_rates));
        let fixed = &self.assembly.system.fixed;
        let (cracks, mut fields) = rayon::join(
            || self.record_cracks(state, &recovered),
            || if with_fields { fields::columns(&recovered, fixed) } else { Vec::new() },
        );
        let (has_files, mut on_reservoir) = (self.has_files(), Vec::new());
        if let Some(reservoir) = &mut self.reservoir {
            reservoir.record(state.time, &recovered);
            if has_files {
                reservoir.amend_fields(&recovered, &self.projector, &mut fields);
                on_reservoir = reservoir.cell_columns(&recovered);
            }
        }
        if let Some(Some(window)) = self.window.get() {
            fields.iter_mut().for_each(|column| window.keep_nodes(column));
        }
        Ok(Frame { time: state.time, fields, cracks, on_reservoir })
    }

    fn record_cracks(&mut self, state: &State<'_>, recovered: &Recovered<'_, D>) -> Vec<Column> {
        let scheme = self.assembly.interface.scheme();
        let readings = self.faults.read(state);
        let record = |crack: &mut CrackReader<D>| crack.record(recovered, scheme.gauss_points(), &readings);
        let profile: Vec<_> = self.cracks.par_iter_mut().flat_map_iter(record).collect();
        self.checks.iter_mut().for_each(|checks| checks.record(recovered, &self.cracks, &profile));
        let closures = scheme.closure_residuals(state.values, state.rates).unwrap_or_default();
        for (crack, residual) in self.cracks.iter_mut().zip(closures) {
            crack.summary.closure_residual = Some(residual);
        }
        let mut columns =
            crack_columns::columns(&profile, self.cracks.iter().any(|reader| reader.crack.law.is_conduit()));
        columns.extend(self.faults.record(state, &self.cracks, &readings, &profile));
        let contact = Contact::of(state.nonlinear);
        columns.extend(laws::columns(&self.cracks, contact));
        if self.of_bores.is_none() {
            self.of_bores = contact.and_then(|contact| laws::opened_bores(self.space, self.assembly, contact));
        }
        let own = scheme.columns(state.values);
        columns.extend(own.iter().map(|column| crack_columns::from_gauss_points(column, &self.cracks)));
        columns
    }

    pub fn finish(mut self, solver: SolverSummary, findings: Findings) -> Report {
        let Findings { event_times, history, warnings, nonlinear } = findings;
        let contact = Contact::of(nonlinear.as_deref());
        let (model, steady, mass_balance) = (self.space.model, self.is_steady(), mass_balance(&self.volumes));
        // On a chosen mesh, the factors' estimates say so.
        self.warnings.extend(crowded_tips(&self.cracks).filter(|_| self.space.mesh.grid.leaves().is_none()));
        self.warnings.extend(self.assembly.interface.scheme().warnings());
        let (loads, lost_fluid) = (&self.assembly.system.loads, mass_balance.relative_error);
        self.warnings.extend(self.checks.iter().flat_map(|checks| checks.warnings(self.space, loads, lost_fluid)));
        if self.checks.is_none() && lost_fluid > LOST_FLUID {
            self.warnings.push(format!(
                "the mass balance is off by {}, so the solve has lost digits that the flows need; lessen the largest contrast \
                 of permeability, or lower time.tolerance",
                percent(lost_fluid)
            ));
        }
        self.warnings.extend(self.faults.warnings());
        self.warnings.extend(warnings.into_iter().chain(self.of_bores.take()));
        let (has_files, has_draws, times) = (self.has_files(), self.has_draws(), self.times);
        let faults: Vec<_> = self.faults.meshed().map(|(crack, reader)| (crack, reader.clone())).collect();
        let faults = Vec::from_iter(faults.iter().map(|(crack, reader)| (*crack, &**reader)));

        let mut peaks = if steady { [].iter() } else { history.peaks.iter() };
        let probes = model.probes.iter().zip(self.probes);
        let probes = probes.map(|(probe, reader)| (probe.name.clone(), reader.finish(&times, peaks.next()))).collect();
        for well in &mut self.wells.summaries {
            let between = peaks.next().map(|(time, level)| Peak::new(level.value, *time));
            well.peak_pressure = Some(Peak::in_size(&times, &well.pressure, between));
        }
        for (crack, stability, instability_time) in self.faults.finish(&times, &event_times, peaks.as_slice(), contact)
        {
            let summary = &mut self.cracks[crack].summary;
            (summary.stability, summary.instability_time) = (Some(stability), instability_time);
        }
        if has_draws && history.is_thinned {
            self.warnings.push(format!(
                "the draws are judged at only {} times, which hold the peaks of the median case but may miss a draw's; give fewer changes of rate, or a \
                 coarser mesh",
                history.rows.len()
            ));
        }
        let summary = Summary {
            units: model.units.clone(),
            steady,
            times,
            dates: Vec::new(),
            thickness: None,
            warnings: self.warnings,
            verdicts: Vec::new(),
            probes,
            cracks: self.cracks.into_iter().map(|reader| (reader.crack.name.clone(), reader.finish())).collect(),
            wells: model.wells.iter().map(|well| well.name.clone()).zip(self.wells.summaries).collect(),
            reservoir: self.reservoir.map(|reader| reader.summary),
            mass_balance,
            solver,
            accuracy: None,
        };
        let is_worth_a_file = has_files && !history.rows.is_empty() && !(steady && faults.is_empty());
        Report {
            histories: is_worth_a_file.then(|| Histories::new(model, &history, &summary, &faults, contact)),
            loaded_faults: if has_draws { loaded_faults(&history, &faults, steady) } else { Vec::new() },
            summary,
        }
    }

    fn is_steady(&self) -> bool {
        matches!(self.space.model.time, Timeline::Steady)
    }
}

/// From the ends of the monitor's rows. Of a steady case only the steady state counts.
fn loaded_faults<const D: usize>(
    history: &History,
    faults: &[(usize, &StressReader<'_, D>)],
    is_steady: bool,
) -> Vec<LoadedFault> {
    let locked = || faults.iter().filter(|fault| !fault.1.friction.slips);
    let rows = history.rows.get(usize::from(is_steady)..).unwrap_or_default();
    let (times, mut left) =
        (Vec::from_iter(rows.iter().map(|row| row.time)), locked().map(|it| 3 * it.1.feet.len()).sum::<usize>());
    let load = |&(crack, reader): &(usize, &StressReader<'_, D>)| {
        let own = Vec::from_iter(rows.iter().map(|row| &row.values[row.values.len() - left..]));
        left -= 3 * reader.feet.len();
        LoadedFault::new(crack, reader, &times, &own)
    };
    locked().map(load).collect()
}

/// One warning for all the cracks whose stress intensity factors are rough.
fn crowded_tips<const D: usize>(cracks: &[CrackReader<'_, D>]) -> Option<String> {
    named("crack", cracks.iter().filter(|reader| reader.has_crowded_tip()).map(|reader| &reader.crack.name)).map(|names| {
        format!(
            "the stress intensity factors of {names} are rough: a tip or a rim lies within a few cells of a side, another rock, a \
             bend, another crack or its own other end; refine the mesh there if you need them"
        )
    })
}

/// Beyond this, squares of the solution and its derivatives could overflow.
const LARGEST_VALUE: f64 = 1e100;

fn mass_balance(volumes: &[Volumes]) -> MassBalance {
    let series = |value: fn(&Volumes) -> f64| volumes.iter().map(|volumes| value(volumes) + 0.0).collect::<Vec<_>>();
    let largest = |value: fn(&Volumes) -> f64| volumes.iter().map(value).fold(0.0, f64::max);
    let (lost, gross) = (largest(|at| (at.injected - at.boundary_outflow - at.stored).abs()), largest(|at| at.gross));
    MassBalance {
        injected: series(|at| at.injected),
        boundary_outflow: series(|at| at.boundary_outflow),
        stored: series(|at| at.stored),
        relative_error: if gross > 0.0 { lost / gross } else { 0.0 },
    }
}
