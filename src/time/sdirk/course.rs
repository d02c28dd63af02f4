//! All that time steps carry from one to the next. It borrows no mesh, so it outlasts one that a growing crack replaces.

use std::collections::BTreeMap;

use super::{
    event_locator::EventLocator, growing_modes::GrowingModeCheck, peak_tracker::PeakTracker, step_control::StepControl,
};
use crate::{
    fem::nonlinear::{NonlinearTerm, ToleranceWaiver},
    time::{
        Findings, History, Readout, balance,
        norms::{self, FieldNorms, PerField},
        output::{State, Volumes},
        run::Run,
        solver::PencilSolver,
        statics::TimeLevel,
        vectors,
    },
};

pub struct Course {
    pub(super) step_control: StepControl,
    pub(super) time: f64,
    pub(super) now: TimeLevel,
    /// ÿ in the last step, under rate and state: creep is smooth enough for that to guide Newton's method.
    pub(super) acceleration: Option<Vec<f64>>,
    /// What the volumes are counted from.
    origin: Origin,
    /// The last stop that is done with, and the last knot whose jumps have acted.
    pub(super) passed: [f64; 2],
    /// When a load last jumped or bent.
    pub(super) knot: f64,
    /// Whether no step has been taken since a jump.
    pub(super) jumped: bool,
    /// Those since the knot between which some result may peak.
    pub(super) peak_ages: Option<[f64; 2]>,
    /// Up to this time, a load that is ramped from rest has moved too little to count at events.
    pub(super) at_rest_until: f64,
    /// How many steps in a row were over the tolerance at their shortest, and the floor that this has raised.
    pub(super) crawl: (usize, f64),
    /// Steps do not grow before this time, since a longer one has found trouble there.
    pub(super) no_lengthening_until: f64,
    pub(super) growing_modes: GrowingModeCheck,
    pub(super) locator: Option<EventLocator>,
    pub(super) tracker: Option<PeakTracker>,
    /// The fields' largest sizes in the outputs so far.
    pub(super) output_peaks: PerField,
    /// The same in the steps so far.
    pub(super) peaks: PerField,
    /// The steps since the last output that passed over the tolerance, with their errors and their warnings.
    pub(super) waived: Vec<(ToleranceWaiver, PerField, String)>,
    pub(super) warnings: BTreeMap<ToleranceWaiver, String>,
}

/// y and the system's term just before t = 0. On any later mesh, some volumes stand in for those and for all steps before.
#[derive(Default)]
struct Origin {
    values: Option<Vec<f64>>,
    term: Option<Box<dyn NonlinearTerm>>,
    volumes: Volumes,
}

impl Course {
    /// Just before t = 0.
    pub fn new<const D: usize>(solver: &PencilSolver<'_, D>, run: &Run<'_>) -> Self {
        let (values, term) = (run.initial.map(<[f64]>::to_vec), solver.nonlinear());
        let now = TimeLevel::at_rest(values.clone().unwrap_or_else(|| vec![0.0; solver.unknowns()]));
        // With this as a size of step, even outputs take full steps only.
        let interval = run.transient.outputs.last_chunk().map_or(run.end(), |[before, last]| last - before);
        let step_control = StepControl::new(run.transient.tolerance, interval);
        Self {
            step_control: if solver.activity().renewal_rate > 0.0 { step_control.finer() } else { step_control },
            time: 0.0,
            acceleration: None,
            origin: Origin { values, term: term.map(NonlinearTerm::boxed_clone), volumes: Volumes::default() },
            passed: [f64::NEG_INFINITY; 2],
            knot: 0.0,
            jumped: true,
            peak_ages: None,
            at_rest_until: 0.0,
            crawl: (0, 0.0),
            no_lengthening_until: 0.0,
            growing_modes: GrowingModeCheck::default(),
            locator: run.events.map(|events| EventLocator::new(events, &now, term)),
            tracker: run.monitor.map(|monitor| PeakTracker::new(monitor, run, &now, term)),
            output_peaks: [0.0; 2],
            peaks: run.norms.sizes(&now.values),
            now,
            waived: Vec::new(),
            warnings: BTreeMap::new(),
        }
    }

    /// Whether some event has not happened yet.
    pub(super) fn has_pending_events(&self) -> bool {
        self.locator.as_ref().is_some_and(|locator| !locator.is_done())
    }

    pub fn history(&mut self) -> Option<&mut History> {
        self.tracker.as_mut().map(|tracker| &mut tracker.history)
    }

    /// Takes the `end` of a step of some length, up to some time.
    pub(super) fn accept<const D: usize>(
        &mut self,
        solver: &mut PencilSolver<'_, D>,
        run: &Run<'_>,
        end: TimeLevel,
        readout: Option<Readout>,
        [length, until]: [f64; 2],
    ) {
        self.tracker.iter_mut().zip(readout).for_each(|(tracker, readout)| tracker.accept(until, readout, length));
        solver.accept(self.time + length);
        vectors::add(&mut self.now.integral, &[(1.0, &end.integral)]);
        self.now.limited_volumes.resize(end.limited_volumes.len(), 0.0);
        vectors::add(&mut self.now.limited_volumes, &[(1.0, &end.limited_volumes)]);
        (self.now.values, self.now.rates) = (end.values, end.rates);
        (self.jumped, self.peaks) = (false, norms::larger(self.peaks, run.norms.sizes(&self.now.values)));
    }

    /// Takes the `end` of a step that was taken on a new mesh, where these `volumes` count as the origin.
    pub(in crate::time) fn change_mesh<const D: usize>(
        &mut self,
        solver: &mut PencilSolver<'_, D>,
        run: &Run<'_>,
        (end, volumes): (TimeLevel, Volumes),
        until: f64,
    ) {
        let (length, term) = (until - self.time, solver.nonlinear());
        if let Some((locator, events)) = self.locator.as_mut().zip(run.events) {
            locator.accept(locator.evaluate(events, &end, term), self.time, length);
        }
        let readout = run.read(if length > 0.0 { until.next_down() } else { until }, &end, term);
        (self.origin, self.now.integral) = (Origin { volumes, ..Origin::default() }, vec![0.0; end.values.len()]);
        self.accept(solver, run, end, readout, [length, until]);
        (self.time, self.acceleration, self.jumped) = (until, None, true);
    }

    pub fn state<'a, const D: usize>(&'a self, solver: &'a PencilSolver<'_, D>) -> State<'a> {
        let (TimeLevel { values, rates, integral, limited_volumes }, time) = (&self.now, self.time);
        let (nonlinear, Origin { values: initial, term, volumes }) = (solver.nonlinear(), &self.origin);
        let (terms, integrals) = ([term.as_deref(), nonlinear], [&integral[..], limited_volumes]);
        let volumes =
            balance::transient(solver.system, time, values, initial.as_deref(), integrals, terms).plus(1.0, *volumes);
        State { time, values, rates: Some(rates), integral, limited_volumes, nonlinear, volumes }
    }

    /// Notes that now is an output time.
    pub(super) fn note_output(&mut self, norms: &FieldNorms<'_>) {
        self.output_peaks = norms::larger(self.output_peaks, norms.sizes(&self.now.values));
        self.judge_waived(norms, self.output_peaks);
    }

    /// With the first warning of each kind.
    pub fn findings(&mut self, norms: &FieldNorms<'_>) -> Findings {
        self.judge_waived(norms, self.peaks);
        Findings {
            event_times: self.locator.take().map(|locator| locator.event_times).unwrap_or_default(),
            history: self.tracker.take().map(|tracker| tracker.history).unwrap_or_default(),
            warnings: std::mem::take(&mut self.warnings).into_values().collect(),
            nonlinear: None,
        }
    }

    /// Warns of the waived steps whose error counts against fields of these `sizes`. Where a field has only just left
    /// zero, any step is over the tolerance, yet its error is nothing by the next output.
    fn judge_waived(&mut self, norms: &FieldNorms<'_>, sizes: PerField) {
        let scale = norms.error_scale(sizes, self.peaks);
        for (waiver, errors, warning) in self.waived.drain(..) {
            if self.step_control.excess_now(norms::relative(errors, scale)) > 1.0 {
                self.warnings.entry(waiver).or_insert(warning);
            }
        }
    }
}
