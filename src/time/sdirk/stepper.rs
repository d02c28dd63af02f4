//! Steps from one stop to the next, and judges each step.

use std::collections::BTreeMap;

use super::{
    event_locator::EventLocator,
    growth::GrowthCheck,
    look_ahead,
    peak_tracker::{Bearing, PeakTracker},
    step::{ESTIMATE_FACTOR, Step, TrialStep},
    step_control::{StepControl, StepPosition},
};
use crate::{
    failure::Failure,
    fem::nonlinear::{Activity, NonlinearTerm, ToleranceWaiver},
    model::Transient,
    time::{
        Findings, Readout, balance,
        forcing::{Forcing, Knot},
        newton,
        norms::{self, PerField},
        output::{Observer, State},
        run::Run,
        solver::PencilSolver,
        statics::{self, TimeLevel},
        vectors,
    },
};

/// The most rejected steps in a row. Each is at most about half the last, so they span seven decades or more.
const MOST_REJECTIONS: usize = 25;
/// Events and internal variables remember, so where events are read the solution counts between the outputs too: within
/// this many tolerances, so that no passing peak is stepped over, and within fewer on unloading, since that peak is kept.
const EVENT_SLACK: f64 = 30.0;
const UNLOADING_SLACK: f64 = 4.0;
/// Where only a nonlinear term stores fluid, the pressure jumps in a step of any length, and the shorter the step the
/// harder for Newton. Steps need not go below this share of the time from a knot to a stop, times the tolerance's root.
const STEP_FLOOR: f64 = 0.03;
/// After this many of the shortest steps in a row, they may grow again up to this share of their age.
const MOST_SHORTEST: usize = 8;
const CRAWL_FLOOR: f64 = 0.02;
/// Of a ramp from rest.
const AT_REST_SHARE: f64 = 0.01;

pub struct Stepper<'a, 's, const D: usize> {
    solver: &'a mut PencilSolver<'s, D>,
    run: &'a Run<'a>,
    forcings: &'a [Forcing],
    step_control: StepControl,
    time: f64,
    now: TimeLevel,
    /// ÿ in the last step, under rate and state: creep is smooth enough for that to guide Newton's method.
    acceleration: Option<Vec<f64>>,
    /// Just before t = 0.
    initial_term: Option<Box<dyn NonlinearTerm>>,
    /// When a load last jumped or bent.
    knot: f64,
    /// Whether no step has been taken since a jump.
    jumped: bool,
    /// Those since the knot between which some result may peak.
    peak_ages: Option<[f64; 2]>,
    /// Up to this time, a load that is ramped from rest has moved too little to count at events.
    at_rest_until: f64,
    /// How many steps in a row were over the tolerance at their shortest, and the floor that this has raised.
    crawl: (usize, f64),
    /// Steps do not grow before this time, since a longer one has found trouble there.
    no_growth_until: f64,
    growth: GrowthCheck,
    locator: Option<EventLocator<'a>>,
    tracker: Option<PeakTracker<'a>>,
    /// The fields' largest sizes in the outputs so far.
    output_peaks: PerField,
    /// The same in the steps so far.
    peaks: PerField,
    /// The steps since the last output that passed over the tolerance, with their errors and their warnings.
    waived: Vec<(ToleranceWaiver, PerField, String)>,
    warnings: BTreeMap<ToleranceWaiver, String>,
}

/// Why a step is taken again, shorter.
enum Rejection {
    /// By this multiple of what is allowed.
    Error(f64),
    /// An event lies somewhere in it.
    Event,
    Newton,
}

impl<'a, 's, const D: usize> Stepper<'a, 's, D> {
    /// `base` is one of the sizes of step.
    pub fn new(solver: &'a mut PencilSolver<'s, D>, run: &'a Run<'a>, forcings: &'a [Forcing], base: f64) -> Self {
        let now = TimeLevel::at_rest(run.initial.map_or_else(|| vec![0.0; solver.unknowns()], <[f64]>::to_vec));
        let step_control = StepControl::new(run.transient.tolerance, base);
        Self {
            run,
            forcings,
            step_control: if solver.activity().renewal_rate > 0.0 { step_control.finer() } else { step_control },
            time: 0.0,
            acceleration: None,
            initial_term: solver.nonlinear().map(NonlinearTerm::boxed_clone),
            knot: 0.0,
            jumped: true,
            peak_ages: None,
            at_rest_until: 0.0,
            crawl: (0, 0.0),
            no_growth_until: 0.0,
            growth: GrowthCheck::default(),
            locator: run.events.map(|events| EventLocator::new(events, &now, solver.nonlinear())),
            tracker: run.monitor.map(|monitor| PeakTracker::new(monitor, run, &now, solver.nonlinear())),
            output_peaks: [0.0; 2],
            peaks: run.norms.sizes(&now.values),
            now,
            waived: Vec::new(),
            warnings: BTreeMap::new(),
            solver,
        }
    }

    /// Whether some event has not happened yet.
    pub fn has_pending_events(&self) -> bool {
        self.locator.as_ref().is_some_and(|locator| !locator.is_done())
    }

    /// With the first warning of each kind.
    pub fn finish(mut self) -> Findings {
        self.judge_waived(self.peaks);
        Findings {
            event_times: self.locator.map(|locator| locator.event_times).unwrap_or_default(),
            history: self.tracker.map(|tracker| tracker.history).unwrap_or_default(),
            warnings: self.warnings.into_values().collect(),
            nonlinear: None,
        }
    }

    /// Warns of the waived steps whose error counts against fields of these `sizes`. Where a field has only just left
    /// zero, any step is over the tolerance, yet its error is nothing by the next output.
    fn judge_waived(&mut self, sizes: PerField) {
        let scale = self.run.norms.error_scale(sizes, self.peaks);
        for (waiver, errors, warning) in self.waived.drain(..) {
            if self.step_control.excess_now(norms::relative(errors, scale)) > 1.0 {
                self.warnings.entry(waiver).or_insert(warning);
            }
        }
    }

    fn pieces(&self) -> Vec<(Knot, &'a Forcing)> {
        self.forcings.iter().map(|forcing| (forcing.signal.piece_at(self.time), forcing)).collect()
    }

    /// Steps to `stop`, on the way to the next `output`.
    pub fn advance(&mut self, stop: f64, output: Option<f64>) -> Result<(), Failure> {
        let lag = output.unwrap_or(self.run.end()) - self.knot;
        if self.jumped && self.time < stop {
            let for_peaks = self.peak_ages.map(|ages| ages[0] * self.run.transient.peak_slack().sqrt());
            self.step_control.restart(lag.min(for_peaks.unwrap_or(lag)));
        }
        let floor = STEP_FLOOR * self.run.transient.tolerance.sqrt() * (stop - self.knot);
        let floor = if self.solver.activity().stores_fluid { floor } else { 0.0 };
        // Counting from the last stop keeps the digits of short steps at a late time.
        let (start, mut done, mut rejections) = (self.time, 0.0, 0);
        while self.time < stop {
            let left = (stop - start) - done;
            let (length, full) = self.step_control.propose(left);
            let floor = floor.max(self.crawl.1);
            let Activity { renewal_rate, weakens, .. } = self.solver.activity();
            let mut position =
                StepPosition::new(start - self.knot + done + length, lag, stop - self.knot, floor).under(renewal_rate);
            // Dilation may hold slip that weakens for as long as the fluid takes to follow, which only shorter steps show.
            if weakens {
                position.resort = self.crawl.1;
            }
            let until = if length == left { stop } else { (start + (done + length)).min(stop.next_down()) };
            let Some(rejection) = self.try_step([length, full, until], position)? else {
                (done, rejections, self.time) = (done + length, 0, until);
                self.solver.effort.steps += 1;
                self.solver.advance_to(self.time / self.run.end());
                continue;
            };
            rejections += 1;
            match rejection {
                Rejection::Newton if position.is_shortest(length) => {
                    return Err(newton::no_equilibrium(self.solver, &format!("at t = {:.6e}", self.time)));
                }
                _ if rejections > MOST_REJECTIONS || length < 1e-9 * position.shortest.min(1e-5 * position.age) => {
                    return Err(stalled(self.time, self.solver.nonlinear()));
                }
                Rejection::Error(excess) => {
                    self.step_control.reject(excess, length);
                    // Steps that shrink far must not crawl all the way to trouble that a long one found.
                    self.no_growth_until = self.no_growth_until.min(self.time + length);
                }
                Rejection::Event | Rejection::Newton => {
                    // An event in the first step after a jump mostly comes far sooner, and each try of an eased system is dear.
                    let is_early = self.jumped && self.solver.system.is_eased;
                    self.step_control.reject(if is_early { 36.0 } else { 4.0 }, length);
                    self.no_growth_until = self.time + length;
                }
            }
        }
        Ok(())
    }

    /// Takes one step up to the time `until`, unless it is rejected.
    fn try_step(
        &mut self,
        [length, full, until]: [f64; 3],
        position: StepPosition,
    ) -> Result<Option<Rejection>, Failure> {
        let predictor = (!self.jumped).then_some(self.now.rates.as_slice());
        let trial = TrialStep {
            pieces: self.pieces(),
            time: self.time,
            start: &self.now.values,
            predictor,
            acceleration: predictor.and(self.acceleration.as_deref()),
            length,
            full,
            is_last_resort: position.is_last_resort(length),
        };
        let Some(Step { end, estimate, internal_error, path_error, of_state }) = trial.take(self.solver)? else {
            return Ok(Some(Rejection::Newton));
        };
        let Activity { is_active, unloads, stores_fluid, is_open, runs_away, renewal_rate, .. } =
            self.solver.activity();
        if runs_away {
            return Ok(self.pass_instability(end, [length, until], position));
        }
        let position = position.under(renewal_rate);
        let is_last_resort = position.is_last_resort(length);
        // A jump's undrained response is no error, nor is the kink where a nonlinear term becomes active. Shampine's
        // filter (Hairer and Wanner 1996, IV.8) keeps of the estimate only what is stored and carried on.
        let (shift, is_linear) = (trial.shift(), self.solver.nonlinear.is_none());
        // The filter misses what the term stores. An eased system keeps it while that is nothing, since its rough solves would
        // pass for errors.
        let may_filter = !stores_fluid || self.solver.system.is_eased && !is_open;
        let stored = (self.jumped || is_active && may_filter)
            .then(|| {
                self.solver.solve(
                    shift,
                    &self.solver.system.pencil.apply(0.0, shift, &estimate),
                    self.run.transient.tolerance.powi(2),
                )
            })
            .transpose()?;
        let stored = stored.as_ref().unwrap_or(&estimate);

        let norms = &self.run.norms;
        let (sizes, errors) = (norms.sizes(&end.values), norms::larger(norms.sizes(stored), [internal_error, 0.0]));
        let error_scale = norms.error_scale(norms::larger(sizes, self.output_peaks), self.peaks);
        let error = norms::relative(errors, error_scale);
        let at_events = self.excess_at_events(if self.jumped { stored } else { &estimate }, internal_error, sizes);
        let peak_slack = self.run.transient.peak_slack();
        let slack = match (is_linear, unloads) {
            (true, _) => peak_slack,
            (false, true) => UNLOADING_SLACK,
            (false, false) => EVENT_SLACK,
        };
        // A field that grows from 0 as a power of the time has the same relative error in any first step.
        let of_events = if until <= self.at_rest_until { 0.0 } else { at_events / slack };
        let of_events = if is_last_resort && !is_active { of_events.min(1.0) } else { of_events };
        let excess = self.step_control.excess(error, length, position).max(of_events);
        let reason = if position.is_shortest(length) || self.crawl.1 > 0.0 {
            ToleranceWaiver::Discontinuity
        } else {
            ToleranceWaiver::StepFloor
        };
        let waiver = (excess > 1.0).then_some(reason);
        // A jump in the slip looks like a peak in it, so this asks for no step under the shortest.
        let of_path = self
            .step_control
            .excess_now(norms::relative([path_error, 0.0], error_scale).max(of_state.error))
            .max(of_state.stride.powi(2));
        let readout = self.tracker.as_ref().map(|it| it.read(until.next_down(), &end, self.solver.nonlinear()));
        let bearing =
            self.tracker.as_ref().zip(readout.as_ref()).map(|(it, end)| it.bearing(end, length, error_scale[1]));
        let of_peaks = self.excess_at_peaks(&bearing.unwrap_or_default(), error, length, position) / peak_slack;
        let excess = excess.max(of_path.max(of_peaks).min(if is_last_resort { 1.0 } else { f64::INFINITY }));
        let (is_held_down, has_floor) = (is_last_resort && excess >= 1.0, is_active || self.crawl.1 > 0.0);
        let excess = if has_floor { excess.min((length / position.floor).powi(2)) } else { excess };
        let excess = if is_last_resort { excess } else { excess.max(of_state.stride.powi(2)) };
        tracing::debug!(time = self.time, length, excess, "step");
        // A jump to another equilibrium is as large in any step.
        if excess > 1.0 && !(is_active && is_last_resort) {
            return Ok(Some(Rejection::Error(excess)));
        }
        // An event function is taken as straight within a step. It bends sharply where a nonlinear term becomes active.
        if !self.locate_events(&end, length, position, is_linear && at_events <= 1.0) {
            return Ok(Some(Rejection::Event));
        }
        // A small estimate may be rounding error alone.
        if !self.jumped && is_linear && error > 0.01 * self.run.transient.tolerance.max(1e-6) {
            self.growth.check(self.time, errors.map(|error| error / length.powi(2)), error_scale)?;
        }

        if self.time + length >= self.no_growth_until {
            self.step_control.accept(excess, length);
        }
        // Slip that chatters has the same estimate in any short step, and would hold the steps there for ever.
        let count =
            if is_held_down && (position.is_shortest(length) || self.crawl.1 > 0.0) { self.crawl.0 + 1 } else { 0 };
        self.crawl = (count, if count > MOST_SHORTEST { (9.0 * length).min(CRAWL_FLOOR * position.age) } else { 0.0 });
        debug_assert!(has_floor || waiver.is_none(), "only a floor waives the tolerance");
        if let Some((waiver, term)) = waiver.zip(self.solver.nonlinear()) {
            // The filter hides a jump that stores nothing, so the whole estimate counts too, as it does at events.
            let whole = norms.sizes(if self.jumped { stored } else { &estimate });
            let errors = norms::larger(errors, whole.map(|error| error / slack));
            self.waived.extend(term.explain_waiver(self.time + length, waiver).map(|text| (waiver, errors, text)));
        }
        let per_estimate = (ESTIMATE_FACTOR * length * length).recip();
        self.acceleration = (renewal_rate > 0.0 && !self.jumped)
            .then(|| vectors::combine(estimate.len(), &[(per_estimate, &estimate)]));
        self.accept(end, readout, [length, until]);
        Ok(None)
    }

    /// Slip that runs away is no error, but a jump in the solution. So the next step is as after one in a load.
    fn pass_instability(
        &mut self,
        end: TimeLevel,
        [length, until]: [f64; 2],
        position: StepPosition,
    ) -> Option<Rejection> {
        if !self.locate_events(&end, length, position, false) {
            return Some(Rejection::Event);
        }
        let readout = self.tracker.as_ref().map(|it| it.read(until.next_down(), &end, self.solver.nonlinear()));
        self.accept(end, readout, [length, until]);
        (self.jumped, self.no_growth_until) = (true, 0.0);
        None
    }

    fn accept(&mut self, end: TimeLevel, readout: Option<Readout>, [length, until]: [f64; 2]) {
        self.tracker.iter_mut().zip(readout).for_each(|(tracker, readout)| tracker.accept(until, readout, length));
        self.solver.accept(self.time + length);
        vectors::add(&mut self.now.integral, &[(1.0, &end.integral)]);
        self.now.limited_volumes.resize(end.limited_volumes.len(), 0.0);
        vectors::add(&mut self.now.limited_volumes, &[(1.0, &end.limited_volumes)]);
        (self.now.values, self.now.rates) = (end.values, end.rates);
        (self.jumped, self.peaks) = (false, norms::larger(self.peaks, self.run.norms.sizes(&self.now.values)));
    }

    /// While a result rises to new heights, the next knot may be its peak, and counts as an output does. So do the `peak_ages`.
    fn excess_at_peaks(
        &self,
        &Bearing { gain, hidden }: &Bearing,
        error: f64,
        length: f64,
        position: StepPosition,
    ) -> f64 {
        let tolerance = self.run.transient.tolerance;
        let at_knot = self.step_control.excess(error, length, StepPosition { lag: position.span, ..position });
        let ages = self.peak_ages.filter(|ages| position.age - length < ages[1]);
        let now = ages.map_or(0.0, |ages| self.step_control.excess_at_age(length, position.age.max(ages[0])));
        (hidden / tolerance).max(now).max(if gain > tolerance { at_knot } else { 0.0 })
    }

    /// A step's error in the unknowns that events read, over the target.
    fn excess_at_events(&self, estimate: &[f64], internal_error: f64, sizes: PerField) -> f64 {
        let (norms, Some(locator)) = (&self.run.norms, &self.locator) else { return 0.0 };
        let errors = norms::larger(locator.sizes(norms, estimate), [internal_error, 0.0]);
        self.step_control.excess_now(norms::relative(errors, norms.error_scale(sizes, self.peaks)))
    }

    /// Notes the events within a step, unless it is too long to tell when they happen.
    fn locate_events(&mut self, end: &TimeLevel, length: f64, position: StepPosition, is_straight: bool) -> bool {
        let Some(locator) = &mut self.locator else { return true };
        // Interpolation errs by about the square of the step over its age, which this keeps to a tenth of the tolerance.
        let &Transient { tolerance, result_tolerance, .. } = self.run.transient;
        let on_chosen_mesh =
            result_tolerance.map(|tolerance| self.run.transient.event_step::<D>(tolerance, position.age));
        let is_short =
            length <= on_chosen_mesh.unwrap_or(0.3 * tolerance.sqrt() * position.age).max(1e-7 * position.lag);
        let values = locator.evaluate(end, self.solver.nonlinear());
        let passes = is_straight || is_short || !locator.changes_sign(&values);
        if passes {
            locator.accept(values, self.time, length);
        }
        passes
    }

    /// Notes that the loads start, jump or bend now, and not again before `next`.
    ///
    /// The next step needs only `M y`, which a jump leaves as it was. So the undrained response is worked out only for
    /// an output, or for a peak, an event or a nonlinear term, which may come of it.
    pub fn pass_knot(&mut self, is_output: bool, next: f64) -> Result<(), Failure> {
        let norms = &self.run.norms;
        (self.knot, self.growth) = (self.time, GrowthCheck::default());
        let at_start = (self.time == 0.0).then(|| Forcing::of_change(self.solver.system, 0.0));
        let forcings = at_start.as_deref().unwrap_or(self.forcings).iter();
        let mut jumps: Vec<_> = forcings.map(|forcing| (forcing.signal.piece_at(self.time).jump, forcing)).collect();
        jumps.retain(|&(size, _)| size != 0.0);
        let mut limits = self.solver.system.bores.iter().flat_map(|bore| bore.control.limits());
        self.jumped |= !jumps.is_empty()
            || limits.any(|limit| limit.times[0] == self.time || limit.at(self.time) != limit.before(self.time));
        if jumps.is_empty() && self.peaks == [0.0; 2] {
            self.at_rest_until = self.time + AT_REST_SHARE * (next - self.time);
        }
        jumps.retain(|(_, forcing)| statics::acts_at_once(forcing, norms));

        let is_nonlinear = self.solver.nonlinear.is_some();
        // A nonlinear term may be out of equilibrium at the start, with no load at all.
        let may_move = !jumps.is_empty() || is_nonlinear && self.time == 0.0;
        if may_move && (is_output || is_nonlinear || self.run.is_watched()) {
            statics::undrained(self.solver, norms, &jumps, &mut self.now, [self.time, self.run.transient.end])?;
            self.peaks = norms::larger(self.peaks, norms.sizes(&self.now.values));
            if let Some(locator) = &mut self.locator {
                locator.accept(locator.evaluate(&self.now, self.solver.nonlinear()), self.time, 0.0);
            }
        }
        if let Some(tracker) = &mut self.tracker {
            tracker.accept(self.time, tracker.read(self.time, &self.now, self.solver.nonlinear()), 0.0);
        }
        self.peak_ages = None;
        Ok(())
    }

    /// From a knot towards the `next`. It leaves the nonlinear term in a trial's state, so any output comes first.
    pub fn look_ahead(&mut self, next: f64) -> Result<(), Failure> {
        if let Some(tracker) = self.tracker.as_ref().filter(|_| next > self.time) {
            // Its first stage reaches most of the way to the next knot.
            let (full, start) = (self.step_control.size_below(3.0 * (next - self.time)), &self.now.values);
            let trial = TrialStep {
                pieces: self.pieces(),
                time: self.time,
                start,
                predictor: None,
                acceleration: None,
                length: full,
                full,
                is_last_resort: false,
            };
            self.peak_ages = look_ahead::peak_ages(self.solver, self.run, tracker, trial)?;
        }
        Ok(())
    }

    pub fn output(&mut self, observer: &mut Observer<'_>) -> Result<(), Failure> {
        self.output_peaks = norms::larger(self.output_peaks, self.run.norms.sizes(&self.now.values));
        self.judge_waived(self.output_peaks);
        let TimeLevel { values, rates, integral, limited_volumes } = &self.now;
        let (time, nonlinear) = (self.time, self.solver.nonlinear());
        let terms = self.initial_term.as_deref().zip(nonlinear).map(Into::into);
        let volumes =
            balance::transient(self.solver.system, time, values, self.run.initial, [integral, limited_volumes], terms);
        observer(&State { time, values, rates: Some(rates), integral, limited_volumes, nonlinear, volumes })
    }
}

fn stalled(time: f64, term: Option<&dyn NonlinearTerm>) -> Failure {
    let place = term.map(|term| format!(", above all on {}", term.place())).unwrap_or_default();
    Failure::Numerical(format!(
        "no time step from t = {time:.6e} meets the tolerance, however short; raise time.tolerance, and check the \
         case for values of extreme size{place}"
    ))
}
