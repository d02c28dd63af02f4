//! Steps from one stop to the next, and judges each step.

use super::{
    course::Course,
    event_locator::EventLocator,
    growing_modes::GrowingModeCheck,
    look_ahead,
    peak_tracker::Bearing,
    step::{ESTIMATE_FACTOR, Step, TrialStep},
    step_control::StepPosition,
    tip_watch::{Pause, TipWatch},
};
use crate::{
    failure::Failure,
    fem::nonlinear::{Activity, NonlinearTerm, ToleranceWaiver},
    model::Transient,
    time::{
        forcing::{Forcing, Knot},
        newton,
        norms::{self, PerField},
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
/// Where cracks grow, it is at least this share of their age, times that root. A smooth solution loses little by it.
const FRONT_FLOOR: f64 = 15.0;
/// After this many of the shortest steps in a row, they may grow again up to this share of their age.
const MOST_SHORTEST: usize = 8;
const CRAWL_FLOOR: f64 = 0.02;
/// Of a ramp from rest.
const AT_REST_SHARE: f64 = 0.01;

pub struct Stepper<'a, 's, const D: usize> {
    pub solver: &'a mut PencilSolver<'s, D>,
    run: &'a Run<'a>,
    forcings: &'a [Forcing],
    pub course: &'a mut Course,
    /// Only if cracks may grow.
    tips: Option<TipWatch<'a>>,
    /// Theirs, now.
    tip_excess: f64,
}

/// Why a step is taken again, shorter.
enum Rejection {
    /// By this multiple of what is allowed.
    Error(f64),
    /// An event lies somewhere in it.
    Event,
    Newton,
    /// A tip reaches its toughness after this share of it. It is left to be taken with a longer crack.
    Growth(f64),
}

impl<'a, 's, const D: usize> Stepper<'a, 's, D> {
    pub fn new(
        solver: &'a mut PencilSolver<'s, D>,
        run: &'a Run<'a>,
        course: &'a mut Course,
        forcings: &'a [Forcing],
        tips: Option<TipWatch<'a>>,
    ) -> Self {
        Self { solver, run, forcings, course, tips, tip_excess: 0.0 }
    }

    fn pieces(&self) -> Vec<(Knot, &'a Forcing)> {
        self.forcings.iter().map(|forcing| (forcing.signal.piece_at(self.course.time), forcing)).collect()
    }

    fn pause(&self, [length, onset, stop]: [f64; 3]) -> Pause {
        Pause { length, onset, stop, follows_knot: self.course.knot == self.course.time }
    }

    /// The pause for a tip that is past its toughness now.
    pub fn check_tips(&mut self) -> Option<Pause> {
        self.tip_excess = self.tips.as_ref()?.read(&self.course.now, self.solver.nonlinear());
        (self.tip_excess > 0.0).then(|| self.pause([0.0, 0.0, self.course.time]))
    }

    /// Steps to `stop`, on the way to the next `output`.
    pub fn advance(&mut self, stop: f64, output: Option<f64>) -> Result<Option<Pause>, Failure> {
        if let Some(length) = self.tips.as_ref().and_then(|tips| tips.next_step).filter(|_| self.course.time < stop) {
            return Ok(Some(self.pause([length, 0.0, stop])));
        }
        let lag = output.unwrap_or(self.run.end()) - self.course.knot;
        if self.course.jumped && self.course.time < stop {
            let for_peaks = self.course.peak_ages.map(|ages| ages[0] * self.run.transient.peak_slack().sqrt());
            self.course.step_control.restart(lag.min(for_peaks.unwrap_or(lag)));
        }
        let floor = STEP_FLOOR * self.run.transient.tolerance.sqrt() * (stop - self.course.knot);
        let floor = if self.solver.activity().stores_fluid { floor } else { 0.0 };
        // Counting from the last stop keeps the digits of short steps at a late time.
        let (start, mut done, mut rejections) = (self.course.time, 0.0, 0);
        while self.course.time < stop {
            let left = (stop - start) - done;
            let (length, full) = self.course.step_control.propose(left);
            let floor = floor.max(self.course.crawl.1);
            let Activity { renewal_rate, weakens, .. } = self.solver.activity();
            let mut position =
                StepPosition::new(start - self.course.knot + done + length, lag, stop - self.course.knot, floor)
                    .under(renewal_rate);
            // A front of fluid in a shut crack jolts the pressure at each cell, however short the steps.
            if self.run.grows {
                position.floor =
                    position.floor.max(FRONT_FLOOR * self.run.transient.tolerance.sqrt() * position.age.max(0.3 * lag));
            }
            // Dilation may hold slip that weakens for as long as the fluid takes to follow, which only shorter steps show.
            if weakens {
                position.resort = self.course.crawl.1;
            }
            let until = if length == left { stop } else { (start + (done + length)).min(stop.next_down()) };
            let Some(rejection) = self.try_step([length, full, until], position)? else {
                (done, rejections, self.course.time) = (done + length, 0, until);
                self.solver.effort.steps += 1;
                self.solver.advance_to(self.course.time / self.run.end());
                continue;
            };
            rejections += 1;
            match rejection {
                Rejection::Growth(onset) => return Ok(Some(self.pause([length, onset, stop]))),
                Rejection::Newton if position.is_shortest(length) => {
                    return Err(newton::no_equilibrium(self.solver, &format!("at t = {:.6e}", self.course.time)));
                }
                _ if rejections > MOST_REJECTIONS || length < 1e-9 * position.shortest.min(1e-5 * position.age) => {
                    return Err(stalled(self.course.time, self.solver.nonlinear()));
                }
                Rejection::Error(excess) => {
                    self.course.step_control.reject(excess, length);
                    // Steps that shrink far must not crawl all the way to trouble that a long one found.
                    self.course.no_lengthening_until = self.course.no_lengthening_until.min(self.course.time + length);
                }
                Rejection::Event | Rejection::Newton => {
                    // An event in the first step after a jump mostly comes far sooner, and each try of an eased system is dear.
                    let is_early = self.course.jumped && self.solver.system.is_eased;
                    self.course.step_control.reject(if is_early { 36.0 } else { 4.0 }, length);
                    self.course.no_lengthening_until = self.course.time + length;
                }
            }
        }
        Ok(None)
    }

    /// Takes one step up to the time `until`, unless it is rejected.
    fn try_step(
        &mut self,
        [length, full, until]: [f64; 3],
        position: StepPosition,
    ) -> Result<Option<Rejection>, Failure> {
        let predictor = (!self.course.jumped).then_some(self.course.now.rates.as_slice());
        let trial = TrialStep {
            pieces: self.pieces(),
            time: self.course.time,
            start: &self.course.now.values,
            predictor,
            acceleration: predictor.and(self.course.acceleration.as_deref()),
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
        let stored = (self.course.jumped || is_active && may_filter)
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
        let error_scale = norms.error_scale(norms::larger(sizes, self.course.output_peaks), self.course.peaks);
        let error = norms::relative(errors, error_scale);
        let at_events =
            self.excess_at_events(if self.course.jumped { stored } else { &estimate }, internal_error, sizes);
        let peak_slack = self.run.transient.peak_slack();
        let slack = match (is_linear, unloads) {
            (true, _) => peak_slack,
            (false, true) => UNLOADING_SLACK,
            (false, false) => EVENT_SLACK,
        };
        // A field that grows from 0 as a power of the time has the same relative error in any first step.
        let of_events = if until <= self.course.at_rest_until { 0.0 } else { at_events / slack };
        let of_events = if is_last_resort && !is_active { of_events.min(1.0) } else { of_events };
        let excess = self.course.step_control.excess(error, length, position).max(of_events);
        let reason = if position.is_shortest(length) || self.course.crawl.1 > 0.0 {
            ToleranceWaiver::Discontinuity
        } else {
            ToleranceWaiver::StepFloor
        };
        let waiver = Some(reason).filter(|&it| excess > 1.0 && !(self.run.grows && it == ToleranceWaiver::StepFloor));
        // A jump in the slip looks like a peak in it, so this asks for no step under the shortest.
        let of_path = self
            .course
            .step_control
            .excess_now(norms::relative([path_error, 0.0], error_scale).max(of_state.error))
            .max(of_state.stride.powi(2));
        let readout = self.run.read(until.next_down(), &end, self.solver.nonlinear());
        let bearing =
            self.course.tracker.as_ref().zip(readout.as_ref()).map(|(it, end)| it.bearing(end, length, error_scale[1]));
        let of_peaks = self.excess_at_peaks(&bearing.unwrap_or_default(), error, length, position) / peak_slack;
        let excess = excess.max(of_path.max(of_peaks).min(if is_last_resort { 1.0 } else { f64::INFINITY }));
        let (is_held_down, has_floor) = (is_last_resort && excess >= 1.0, is_active || self.course.crawl.1 > 0.0);
        let excess = if has_floor { excess.min((length / position.floor).powi(2)) } else { excess };
        let excess = if is_last_resort { excess } else { excess.max(of_state.stride.powi(2)) };
        tracing::debug!(time = self.course.time, length, excess, "step");
        // A jump to another equilibrium is as large in any step.
        if excess > 1.0 && !(is_active && is_last_resort) {
            return Ok(Some(Rejection::Error(excess)));
        }
        if let Some(rejection) = self.watch_tips(&end, length, position) {
            return Ok(Some(rejection));
        }
        // An event function is taken as straight within a step. It bends sharply where a nonlinear term becomes active.
        if !self.locate_events(&end, length, position, is_linear && at_events <= 1.0) {
            return Ok(Some(Rejection::Event));
        }
        // A small estimate may be rounding error alone.
        if !self.course.jumped && is_linear && error > 0.01 * self.run.transient.tolerance.max(1e-6) {
            self.course.growing_modes.check(
                self.course.time,
                errors.map(|error| error / length.powi(2)),
                error_scale,
            )?;
        }

        if self.course.time + length >= self.course.no_lengthening_until {
            self.course.step_control.accept(excess, length);
        }
        // Slip that chatters has the same estimate in any short step, and would hold the steps there for ever.
        let count = if is_held_down && (position.is_shortest(length) || self.course.crawl.1 > 0.0) {
            self.course.crawl.0 + 1
        } else {
            0
        };
        self.course.crawl =
            (count, if count > MOST_SHORTEST { (9.0 * length).min(CRAWL_FLOOR * position.age) } else { 0.0 });
        debug_assert!(has_floor || waiver.is_none(), "only a floor waives the tolerance");
        if let Some((waiver, term)) = waiver.zip(self.solver.nonlinear()) {
            // The filter hides a jump that stores nothing, so the whole estimate counts too, as it does at events.
            let whole = norms.sizes(if self.course.jumped { stored } else { &estimate });
            let errors = norms::larger(errors, whole.map(|error| error / slack));
            self.course
                .waived
                .extend(term.explain_waiver(self.course.time + length, waiver).map(|text| (waiver, errors, text)));
        }
        let per_estimate = (ESTIMATE_FACTOR * length * length).recip();
        self.course.acceleration = (renewal_rate > 0.0 && !self.course.jumped)
            .then(|| vectors::combine(estimate.len(), &[(per_estimate, &estimate)]));
        self.course.accept(self.solver, self.run, end, readout, [length, until]);
        Ok(None)
    }

    /// Slip that runs away is no error, but a jump in the solution. So the next step is as after one in a load.
    fn pass_instability(
        &mut self,
        end: TimeLevel,
        [length, until]: [f64; 2],
        position: StepPosition,
    ) -> Option<Rejection> {
        if let Some(rejection) = self.watch_tips(&end, length, position) {
            return Some(rejection);
        } else if !self.locate_events(&end, length, position, false) {
            return Some(Rejection::Event);
        }
        let readout = self.run.read(until.next_down(), &end, self.solver.nonlinear());
        self.course.accept(self.solver, self.run, end, readout, [length, until]);
        (self.course.jumped, self.course.no_lengthening_until) = (true, 0.0);
        None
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
        let at_knot = self.course.step_control.excess(error, length, StepPosition { lag: position.span, ..position });
        let ages = self.course.peak_ages.filter(|ages| position.age - length < ages[1]);
        let now = ages.map_or(0.0, |ages| self.course.step_control.excess_at_age(length, position.age.max(ages[0])));
        (hidden / tolerance).max(now).max(if gain > tolerance { at_knot } else { 0.0 })
    }

    /// A step's error in the unknowns that events read, over the target.
    fn excess_at_events(&self, estimate: &[f64], internal_error: f64, sizes: PerField) -> f64 {
        let (norms, Some(events)) = (&self.run.norms, self.run.events) else { return 0.0 };
        let errors = norms::larger(EventLocator::sizes(events, norms, estimate), [internal_error, 0.0]);
        self.course.step_control.excess_now(norms::relative(errors, norms.error_scale(sizes, self.course.peaks)))
    }

    /// Rejects a step in which a tip passes its toughness: for a shorter one, unless it tells when that happens.
    fn watch_tips(&mut self, end: &TimeLevel, length: f64, position: StepPosition) -> Option<Rejection> {
        let (before, after) = (self.tip_excess, self.tips.as_ref()?.read(end, self.solver.nonlinear()));
        // A straight line between the two errs by about a quarter of the square of the rise.
        let share = 10.0 * self.run.transient.tolerance.sqrt();
        let is_short =
            length <= (0.3 * share * position.age).max(1e-2 * share * position.lag) || position.is_last_resort(length);
        match after > 0.0 {
            true if after - before <= share || is_short => Some(Rejection::Growth(before / (before - after))),
            true => Some(Rejection::Event),
            false => {
                self.tip_excess = after;
                None
            }
        }
    }

    /// Notes the events within a step, unless it is too long to tell when they happen.
    fn locate_events(&mut self, end: &TimeLevel, length: f64, position: StepPosition, is_straight: bool) -> bool {
        let Some((locator, events)) = self.course.locator.as_mut().zip(self.run.events) else { return true };
        // Interpolation errs by about the square of the step over its age, which this keeps to a tenth of the tolerance.
        let &Transient { tolerance, result_tolerance, .. } = self.run.transient;
        let on_chosen_mesh =
            result_tolerance.map(|tolerance| self.run.transient.event_step::<D>(tolerance, position.age));
        let is_short =
            length <= on_chosen_mesh.unwrap_or(0.3 * tolerance.sqrt() * position.age).max(1e-7 * position.lag);
        let values = locator.evaluate(events, end, self.solver.nonlinear());
        let passes = is_straight || is_short || !locator.changes_sign(&values);
        if passes {
            locator.accept(values, self.course.time, length);
        }
        passes
    }

    /// Notes that the loads start, jump or bend now, and not again before `next`.
    ///
    /// The next step needs only `M y`, which a jump leaves as it was. So the undrained response is worked out only for
    /// an output, or for a peak, an event or a nonlinear term, which may come of it.
    pub fn pass_knot(&mut self, is_output: bool, next: f64) -> Result<(), Failure> {
        let norms = &self.run.norms;
        (self.course.knot, self.course.growing_modes) = (self.course.time, GrowingModeCheck::default());
        let at_start = (self.course.time == 0.0).then(|| Forcing::of_change(self.solver.system, 0.0));
        let forcings = at_start.as_deref().unwrap_or(self.forcings).iter();
        let mut jumps: Vec<_> =
            forcings.map(|forcing| (forcing.signal.piece_at(self.course.time).jump, forcing)).collect();
        jumps.retain(|&(size, _)| size != 0.0);
        let mut limits = self.solver.system.bores.iter().flat_map(|bore| bore.control.limits());
        self.course.jumped |= !jumps.is_empty()
            || limits.any(|limit| {
                limit.times[0] == self.course.time || limit.at(self.course.time) != limit.before(self.course.time)
            });
        if jumps.is_empty() && self.course.peaks == [0.0; 2] {
            self.course.at_rest_until = self.course.time + AT_REST_SHARE * (next - self.course.time);
        }
        jumps.retain(|(_, forcing)| statics::acts_at_once(forcing, self.run));

        let is_nonlinear = self.solver.nonlinear.is_some();
        // A nonlinear term may be out of equilibrium at the start, with no load at all.
        let may_move = !jumps.is_empty() || is_nonlinear && self.course.time == 0.0;
        if may_move && (is_output || is_nonlinear || self.run.is_watched()) {
            statics::undrained(
                self.solver,
                norms,
                &jumps,
                &mut self.course.now,
                [self.course.time, self.run.transient.end],
            )?;
            self.course.peaks = norms::larger(self.course.peaks, norms.sizes(&self.course.now.values));
            if let Some((locator, events)) = self.course.locator.as_mut().zip(self.run.events) {
                locator.accept(
                    locator.evaluate(events, &self.course.now, self.solver.nonlinear()),
                    self.course.time,
                    0.0,
                );
            }
        }
        let readout = self.run.read(self.course.time, &self.course.now, self.solver.nonlinear());
        if let Some((tracker, readout)) = self.course.tracker.as_mut().zip(readout) {
            tracker.accept(self.course.time, readout, 0.0);
        }
        self.course.peak_ages = None;
        Ok(())
    }

    /// From a knot towards the `next`. It leaves the nonlinear term in a trial's state, so any output comes first.
    pub fn look_ahead(&mut self, next: f64) -> Result<(), Failure> {
        if let Some(tracker) = self.course.tracker.as_ref().filter(|_| next > self.course.time) {
            // Its first stage reaches most of the way to the next knot.
            let (full, start) =
                (self.course.step_control.size_below(3.0 * (next - self.course.time)), &self.course.now.values);
            let trial = TrialStep {
                pieces: self.pieces(),
                time: self.course.time,
                start,
                predictor: None,
                acceleration: None,
                length: full,
                full,
                is_last_resort: false,
            };
            self.course.peak_ages = look_ahead::peak_ages(self.solver, self.run, tracker, trial)?;
        }
        Ok(())
    }
}

fn stalled(time: f64, term: Option<&dyn NonlinearTerm>) -> Failure {
    let place = term.map(|term| format!(", above all on {}", term.place())).unwrap_or_default();
    Failure::Numerical(format!(
        "no time step from t = {time:.6e} meets the tolerance, however short; raise time.tolerance, and check the \
         case for values of extreme size{place}"
    ))
}
