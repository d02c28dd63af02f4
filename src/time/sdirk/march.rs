//! Steps from one stop to the next, and judges each step.

use super::{
    growth::Growth,
    pace::{Pace, Reach},
    sentry::Sentry,
    step::{GAMMA, Step},
};
use crate::{
    failure::Failure,
    time::{
        FailureTimes, Observer, Run, State, balance,
        drive::{Drive, Knot},
        engine::Engine,
        fields::{self, Pair},
        newton,
        statics::{self, Course},
        vectors,
    },
};

/// The most rejected steps in a row.
const MOST_REJECTIONS: usize = 25;
/// A fault remembers, so beside it the solution counts between the outputs too: within this many tolerances while it
/// is stuck, so that no passing peak is stepped over, and within fewer while it slides.
const STUCK_SLACK: f64 = 30.0;
const SLIDING_SLACK: f64 = 4.0;

pub struct March<'a> {
    run: &'a Run<'a>,
    drives: &'a [Drive],
    pace: Pace,
    time: f64,
    now: Course,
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
    pub fn new(run: &'a Run<'a>, drives: &'a [Drive], unknowns: usize, base: f64) -> Self {
        let now = Course::at_rest(run.initial.map_or_else(|| vec![0.0; unknowns], <[f64]>::to_vec));
        Self {
            run,
            drives,
            pace: Pace::new(run.transient.tolerance, base),
            time: 0.0,
            knot: 0.0,
            jumped: true,
            wary_until: 0.0,
            growth: Growth::default(),
            sentry: run.watch.map(|watch| Sentry::new(watch, &now)),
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
        // Counting from the last stop keeps the digits of short steps at a late time.
        let (start, mut done, mut rejections) = (self.time, 0.0, 0);
        while self.time < stop && (output.is_some() || self.is_watching()) {
            let left = (stop - start) - done;
            let (length, full) = self.pace.propose(left);
            let reach = Reach { age: start - self.knot + done + length, lag };
            let Some(rejection) = self.try_step(engine, length, full, reach)? else {
                (done, rejections) = (done + length, 0);
                self.time = if length == left { stop } else { (start + done).min(stop.next_down()) };
                engine.effort.steps += 1;
                engine.advance_to(self.time / self.run.end());
                continue;
            };
            rejections += 1;
            match rejection {
                Rejection::Newton if length < (1e-5 * reach.age).max(1e-8 * lag) || rejections > MOST_REJECTIONS => {
                    return Err(newton::stuck(engine, &format!("at t = {:.6e}", self.time)));
                }
                _ if rejections > MOST_REJECTIONS || length < 1e-14 * reach.age => return Err(stalled(self.time)),
                Rejection::Error(excess) => self.pace.reject(excess, length),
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
        let Some(Step { end, mut estimate }) =
            Step::take(engine, &self.pieces(), &self.now.values, trend, [length, full])?
        else {
            return Ok(Some(Rejection::Newton));
        };
        if self.jumped {
            // The first stage's slope holds the undrained response, which is no error.
            let shift = 1.0 / (GAMMA * full);
            estimate = engine.solve(shift, &engine.apply(0.0, shift, &estimate))?;
        }
        let (fields, tolerance) = (&self.run.fields, self.run.transient.tolerance);
        let (sizes, errors) = (fields.sizes(&end.values), fields.sizes(&estimate));
        let yardstick = fields.yardstick(fields::larger(sizes, self.shown), self.peaks);
        let error = fields::relative(errors, yardstick);

        let slides = engine.lips.as_ref().map(|lips| lips.latest.slide() || lips.accepted.slide());
        let sentry = self.sentry.as_ref().filter(|sentry| slides.is_some() || !sentry.is_done());
        let beside_faults = sentry.map_or(0.0, |sentry| {
            self.pace.excess_now(fields::relative(sentry.sizes(fields, &estimate), fields.yardstick(sizes, self.peaks)))
        });
        let slack = if slides == Some(true) { SLIDING_SLACK } else { STUCK_SLACK };
        let excess = self.pace.excess(error, length, reach).max(beside_faults / slack);
        if std::env::var("TRACE").is_ok() {
            eprintln!("t {:.3e} h {length:.2e} excess {excess:.2} beside {beside_faults:.2} {slides:?}", self.time);
        }
        if excess > 1.0 {
            return Ok(Some(Rejection::Error(excess)));
        }
        if let Some(sentry) = &mut self.sentry {
            // The margin is taken as straight within a step. It bends sharply where a crack starts to slip.
            let is_straight = slides.is_none() && beside_faults <= 1.0;
            let is_short = length <= (0.3 * tolerance.sqrt() * reach.age).max(1e-7 * reach.lag);
            let margins = sentry.look(&end);
            if sentry.is_alarmed(&margins) && !is_straight && !is_short {
                return Ok(Some(Rejection::Alarm));
            }
            sentry.accept(margins, self.time, length);
        }

        // A small estimate may be rounding error alone.
        if !self.jumped && slides.is_none() && error > 0.01 * tolerance.max(1e-6) {
            self.growth.check(self.time, errors.map(|error| error / length.powi(2)), yardstick)?;
        }
        if self.time + length >= self.wary_until {
            self.pace.accept(excess, length);
        }
        engine.accept();
        vectors::add(&mut self.now.integral, &[(1.0, &end.integral)]);
        (self.now.values, self.now.rates) = (end.values, end.rates);
        (self.jumped, self.peaks) = (false, fields::larger(self.peaks, sizes));
        Ok(None)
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
                sentry.accept(sentry.look(&self.now), self.time, 0.0);
            }
        }
        Ok(())
    }

    pub fn show<const D: usize>(&mut self, engine: &Engine<'_, D>, observer: &mut dyn Observer) -> Result<(), Failure> {
        let Course { values, rates, integral } = &self.now;
        self.shown = fields::larger(self.shown, self.run.fields.sizes(values));
        let volumes = balance::transient(engine.system, self.time, values, self.run.initial, integral);
        observer.output(&State { time: self.time, values, rates: Some(rates), grips: engine.grips(), volumes })
    }
}

fn stalled(time: f64) -> Failure {
    Failure::Numerical(format!(
        "no time step from t = {time:.6e} meets the tolerance, however short; raise time.tolerance, and check the \
         case for values of extreme size"
    ))
}
