//! Steps from one stop to the next, and judges each step.

use super::{
    growth::Growth,
    pace::{Pace, Reach},
    sentry::Sentry,
    step::{Attempt, Step},
};
use crate::{
    failure::Failure,
    fem::contact::Grips,
    time::{
        FailureTimes, Observer, Run, State, balance,
        drive::{Drive, Knot},
        engine::Engine,
        fields::{self, Pair},
        newton::{self, Lips},
        statics::{self, Course},
        vectors,
    },
};

/// The most rejected steps in a row.
const MOST_REJECTIONS: usize = 25;
/// A fault remembers, so beside it the solution counts between the outputs too: within this many tolerances, so that
/// no passing peak is stepped over, and within fewer where slip comes to an end, since that peak is kept.
const WATCH_SLACK: f64 = 30.0;
const STICKING_SLACK: f64 = 4.0;
/// A shut conduit stores nothing, so its pressure leaps in a step of any length, and the shorter the step the harder
/// for Newton. Steps need not go below this share of the time from a knot to a stop, times the tolerance's root.
const CONDUIT_FLOOR: f64 = 0.03;

pub struct March<'a> {
    run: &'a Run<'a>,
    drives: &'a [Drive],
    pace: Pace,
    time: f64,
    now: Course,
    /// Just before t = 0.
    first_grips: Option<Grips>,
    /// When a load last jumped or bent.
    knot: f64,
    /// Whether no step has been taken since a jump.
    jumped: bool,
    /// Steps do not grow before this time, since a longer one has found trouble there.
    wary_until: f64,
    growth: Growth,
    sentry: Option<Sentry<'a>>,
    /// The fields' largest sizes in the outputs so far.
    shown: Pair,
    /// The same in the steps so far.
    peaks: Pair,
}

/// Why a step is taken again, shorter.
enum Rejection {
    /// By this multiple of what is allowed.
    Error(f64),
    /// A fault fails somewhere in it.
    Alarm,
    Newton,
}

impl<'a> March<'a> {
    /// `base` is one of the sizes of step.
    pub fn new<const D: usize>(run: &'a Run<'a>, drives: &'a [Drive], engine: &Engine<'_, D>, base: f64) -> Self {
        let now = Course::at_rest(run.initial.map_or_else(|| vec![0.0; engine.unknowns()], <[f64]>::to_vec));
        Self {
            run,
            drives,
            pace: Pace::new(run.transient.tolerance, base),
            time: 0.0,
            first_grips: engine.grips().cloned(),
            knot: 0.0,
            jumped: true,
            wary_until: 0.0,
            growth: Growth::default(),
            sentry: run.watch.map(|watch| Sentry::new(watch, &now, engine.grips())),
            shown: [0.0; 2],
            peaks: run.fields.sizes(&now.values),
            now,
        }
    }

    /// Whether some fault has held so far.
    pub fn is_watching(&self) -> bool {
        self.sentry.as_ref().is_some_and(|sentry| !sentry.is_done())
    }

    pub fn failure_times(self) -> FailureTimes {
        self.sentry.map(|sentry| sentry.failures).unwrap_or_default()
    }

    fn pieces(&self) -> Vec<(Knot, &'a Drive)> {
        self.drives.iter().map(|drive| (drive.signal.piece_at(self.time), drive)).collect()
    }

    /// Steps to `stop`, on the way to the next `output`. After the last one, it goes on only while a fault holds.
    pub fn advance<const D: usize>(
        &mut self,
        engine: &mut Engine<'_, D>,
        stop: f64,
        output: Option<f64>,
    ) -> Result<(), Failure> {
        let lag = output.unwrap_or(self.run.end()) - self.knot;
        if self.jumped && self.time < stop {
            self.pace.restart(lag);
        }
        let floor = CONDUIT_FLOOR * self.run.transient.tolerance.sqrt() * (stop - self.knot);
        let floor = if engine.lips_store_fluid() { floor } else { 0.0 };
        // Counting from the last stop keeps the digits of short steps at a late time.
        let (start, mut done, mut rejections) = (self.time, 0.0, 0);
        while self.time < stop && (output.is_some() || self.is_watching()) {
            let left = (stop - start) - done;
            let (length, full) = self.pace.propose(left);
            let reach = Reach { age: start - self.knot + done + length, lag, floor };
            let Some(rejection) = self.try_step(engine, length, full, reach)? else {
                (done, rejections) = (done + length, 0);
                self.time = if length == left { stop } else { (start + done).min(stop.next_down()) };
                engine.effort.steps += 1;
                engine.advance_to(self.time / self.run.end());
                continue;
            };
            rejections += 1;
            match rejection {
                Rejection::Newton if reach.is_shortest(length) => {
                    return Err(newton::stuck(engine, &format!("at t = {:.6e}", self.time)));
                }
                _ if rejections > MOST_REJECTIONS || length < 1e-14 * reach.age => return Err(stalled(self.time)),
                Rejection::Error(excess) => {
                    self.pace.reject(excess, length);
                    // Steps that shrink far must not crawl all the way to trouble that a long one found.
                    self.wary_until = self.wary_until.min(self.time + length);
                }
                Rejection::Alarm | Rejection::Newton => {
                    self.pace.reject(4.0, length);
                    self.wary_until = self.time + length;
                }
            }
        }
        Ok(())
    }

    /// Takes one step, unless it is rejected.
    fn try_step<const D: usize>(
        &mut self,
        engine: &mut Engine<'_, D>,
        length: f64,
        full: f64,
        reach: Reach,
    ) -> Result<Option<Rejection>, Failure> {
        let trend = (!self.jumped).then_some(self.now.rates.as_slice());
        let is_last_resort = reach.is_shortest(length) || length < reach.floor;
        let attempt = Attempt { pieces: self.pieces(), start: &self.now.values, trend, length, full, is_last_resort };
        let Some(Step { end, estimate, hidden }) = attempt.take(engine)? else { return Ok(Some(Rejection::Newton)) };
        // A jump's undrained response is no error, nor is the kink where a point starts to slip. This keeps of the
        // estimate only what is stored and carried on.
        let yields = engine.lips.as_ref().is_some_and(|lips| lips.latest.yield_anywhere());
        let shift = attempt.shift();
        let stored = (self.jumped || yields && !engine.lips_store_fluid())
            .then(|| engine.solve(shift, &engine.apply(0.0, shift, &estimate)))
            .transpose()?;
        let stored = stored.as_ref().unwrap_or(&estimate);

        let fields = &self.run.fields;
        let (sizes, errors) = (fields.sizes(&end.values), fields::larger(fields.sizes(stored), [hidden, 0.0]));
        let yardstick = fields.yardstick(fields::larger(sizes, self.shown), self.peaks);
        let error = fields::relative(errors, yardstick);
        let beside_faults =
            self.excess_beside_faults(engine, if self.jumped { stored } else { &estimate }, hidden, sizes);
        let sticks = engine.lips.as_ref().is_some_and(|lips| lips.latest.stick_after(&lips.accepted));
        let slack = if sticks { STICKING_SLACK } else { WATCH_SLACK };
        let excess = self.pace.excess(error, length, reach).max(beside_faults / slack);
        let excess = if yields { excess.min((length / reach.floor).powi(2)) } else { excess };
        // Slip that runs on to another equilibrium is as large in any step.
        if excess > 1.0 && !(yields && is_last_resort) {
            return Ok(Some(Rejection::Error(excess)));
        }
        // A margin is taken as straight within a step. It bends sharply where a crack starts to slip.
        if !self.passes_watch(engine, &end, length, reach, engine.lips.is_none() && beside_faults <= 1.0) {
            return Ok(Some(Rejection::Alarm));
        }
        // A small estimate may be rounding error alone.
        if !self.jumped && engine.lips.is_none() && error > 0.01 * self.run.transient.tolerance.max(1e-6) {
            self.growth.check(self.time, errors.map(|error| error / length.powi(2)), yardstick)?;
        }

        if self.time + length >= self.wary_until {
            self.pace.accept(excess, length);
        }
        engine.lips.iter_mut().for_each(Lips::accept);
        vectors::add(&mut self.now.integral, &[(1.0, &end.integral)]);
        (self.now.values, self.now.rates) = (end.values, end.rates);
        (self.jumped, self.peaks) = (false, fields::larger(self.peaks, sizes));
        Ok(None)
    }

    /// A step's error beside the faults that may still slip or fail, over the target.
    fn excess_beside_faults<const D: usize>(
        &self,
        engine: &Engine<'_, D>,
        estimate: &[f64],
        hidden: f64,
        sizes: Pair,
    ) -> f64 {
        let fields = &self.run.fields;
        self.sentry.as_ref().filter(|sentry| engine.lips.is_some() || !sentry.is_done()).map_or(0.0, |sentry| {
            self.pace.excess_now(fields::relative(
                fields::larger(sentry.sizes(fields, estimate), [hidden, 0.0]),
                fields.yardstick(sizes, self.peaks),
            ))
        })
    }

    /// Notes the failures within a step, unless it is too long to tell when they happen.
    fn passes_watch<const D: usize>(
        &mut self,
        engine: &Engine<'_, D>,
        end: &Course,
        length: f64,
        reach: Reach,
        is_straight: bool,
    ) -> bool {
        let Some(sentry) = &mut self.sentry else { return true };
        let is_short = length <= (0.3 * self.run.transient.tolerance.sqrt() * reach.age).max(1e-7 * reach.lag);
        let margins = sentry.look(end, engine.lips.as_ref().map(|lips| &lips.latest));
        let passes = is_straight || is_short || !sentry.is_alarmed(&margins);
        if passes {
            sentry.accept(margins, self.time, length);
        }
        passes
    }

    /// Notes that the loads start, jump or bend now.
    ///
    /// The next step needs only `M y`, which a jump leaves as it was. So the undrained response is worked out only for
    /// an output, or for a fault, which may fail or slip in it.
    pub fn pass_knot<const D: usize>(&mut self, engine: &mut Engine<'_, D>, is_output: bool) -> Result<(), Failure> {
        let fields = &self.run.fields;
        (self.knot, self.growth) = (self.time, Growth::default());
        let at_start = (self.time == 0.0).then(|| Drive::of_change(engine.system, 0.0));
        let drives = at_start.as_deref().unwrap_or(self.drives).iter();
        let mut jumps: Vec<_> = drives.map(|drive| (drive.signal.piece_at(self.time).jump, drive)).collect();
        jumps.retain(|&(size, _)| size != 0.0);
        self.jumped |= !jumps.is_empty();
        jumps.retain(|(_, drive)| statics::acts_at_once(drive, fields));

        let slips = engine.lips.is_some();
        // A crack that is past failure in situ slips at the start, with no load at all.
        if (!jumps.is_empty() || slips && self.time == 0.0) && (is_output || slips || self.is_watching()) {
            statics::undrained(engine, fields, &jumps, &mut self.now, [self.time, self.run.transient.end])?;
            self.peaks = fields::larger(self.peaks, fields.sizes(&self.now.values));
            if let Some(sentry) = &mut self.sentry {
                sentry.accept(sentry.look(&self.now, engine.grips()), self.time, 0.0);
            }
        }
        Ok(())
    }

    pub fn show<const D: usize>(&mut self, engine: &Engine<'_, D>, observer: &mut dyn Observer) -> Result<(), Failure> {
        let Course { values, rates, integral } = &self.now;
        self.shown = fields::larger(self.shown, self.run.fields.sizes(values));
        let volumes = balance::transient(
            engine.system,
            self.time,
            values,
            self.run.initial,
            integral,
            self.first_grips.as_ref().zip(engine.grips()).map(Into::into),
        );
        observer.output(&State { time: self.time, values, rates: Some(rates), grips: engine.grips(), volumes })
    }
}

fn stalled(time: f64) -> Failure {
    Failure::Numerical(format!(
        "no time step from t = {time:.6e} meets the tolerance, however short; raise time.tolerance, and check the \
         case for values of extreme size"
    ))
}
