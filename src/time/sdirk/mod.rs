//! Adaptive SDIRK2, which serves every case.

mod pace;
mod step;

use super::{
    Observer, Run, State, balance,
    drive::{self, Drive, Knot},
    engine::Engine,
    fields::{self, Pair},
    growing_mode, statics, vectors,
};
use crate::failure::Failure;
use pace::{Pace, Reach};
use step::{GAMMA, Step};

/// Under straight loads `ÿ` only decays. Growth by this factor is a mode of the discretization.
const RUNAWAY: f64 = 1e4;
/// The most rejected steps in a row.
const MOST_REJECTIONS: usize = 25;

pub fn integrate<const D: usize>(
    engine: &mut Engine<'_, D>,
    run: &Run<'_>,
    observer: &mut dyn Observer,
) -> Result<(), Failure> {
    let outputs = &run.transient.outputs;
    let end = outputs[outputs.len() - 1];
    let drives = Drive::of_loads(engine.system, end);
    let knots = drive::knot_times(&drives);
    let mut stops: Vec<f64> = [0.0].iter().chain(&knots).chain(outputs).copied().collect();
    stops.sort_by(f64::total_cmp);
    stops.dedup();

    let zeros = vec![0.0; engine.unknowns()];
    let values = run.initial.unwrap_or(&zeros).to_vec();
    let mut march = March {
        run,
        drives: &drives,
        // Even outputs then take full steps only.
        pace: Pace::new(run.transient.tolerance, end - stops[stops.len().saturating_sub(2)]),
        knot: 0.0,
        jumped: true,
        calmest: None,
        shown: [0.0; 2],
        peaks: run.fields.sizes(&values),
        now: Moment { time: 0.0, values, rates: zeros.clone(), integral: zeros },
    };
    for (index, &stop) in stops.iter().enumerate() {
        let horizon = outputs[outputs.partition_point(|&output| output < stop)];
        march.advance(engine, stop, horizon)?;
        if knots.binary_search_by(|knot| knot.total_cmp(&stop)).is_ok() {
            (march.knot, march.calmest) = (stop, None);
            march.jumped |= march.pieces().iter().any(|(piece, _)| piece.jump != 0.0);
        }
        if stop == horizon {
            march.jump(engine)?;
            march.show(engine, observer)?;
        }
        engine.advance_to(index as f64 / stops.len() as f64);
    }
    Ok(())
}

struct Moment {
    time: f64,
    values: Vec<f64>,
    rates: Vec<f64>,
    integral: Vec<f64>,
}

struct March<'a> {
    run: &'a Run<'a>,
    drives: &'a [Drive],
    pace: Pace,
    now: Moment,
    /// When a load last jumped or bent.
    knot: f64,
    /// Whether no step has been taken since a jump.
    jumped: bool,
    /// The time and the size of the smallest `ÿ` since the knot.
    calmest: Option<(f64, Pair)>,
    /// The fields' largest sizes in the outputs so far.
    shown: Pair,
    /// The same in the steps so far.
    peaks: Pair,
}

impl<'a> March<'a> {
    fn pieces(&self) -> Vec<(Knot, &'a Drive)> {
        self.drives.iter().map(|drive| (drive.signal.piece_at(self.now.time), drive)).collect()
    }

    /// Steps to `stop`, on the way to the output at `horizon`.
    fn advance<const D: usize>(&mut self, engine: &mut Engine<'_, D>, stop: f64, horizon: f64) -> Result<(), Failure> {
        let lag = horizon - self.knot;
        if self.jumped && self.now.time < stop {
            self.pace.restart(lag);
        }
        let mut rejections = 0;
        // Counting from the last stop keeps the digits of short steps at a late time.
        let (start, mut done) = (self.now.time, 0.0);
        while self.now.time < stop {
            let left = (stop - start) - done;
            let (length, full) = self.pace.propose(left);
            let mut step = Step::take(engine, &self.pieces(), &self.now.values, length, full)?;
            if self.jumped {
                // The first stage's slope holds the undrained response, which is no error.
                let shift = 1.0 / (GAMMA * full);
                step.estimate = engine.solve(shift, &engine.apply(0.0, shift, &step.estimate))?;
            }
            let fields = &self.run.fields;
            let (sizes, errors) = (fields.sizes(&step.values), fields.sizes(&step.estimate));
            let yardstick = fields.yardstick(fields::larger(sizes, self.shown), self.peaks);
            let estimate = fields::relative(errors, yardstick);
            let excess = self.pace.excess(estimate, length, Reach { age: start - self.knot + done + length, lag });
            if excess > 1.0 {
                rejections += 1;
                if rejections > MOST_REJECTIONS {
                    return Err(stalled(self.now.time));
                }
                self.pace.reject(excess, length);
                continue;
            }
            self.pace.accept(excess, length);
            if !self.jumped {
                self.check_growth(errors.map(|error| error / length.powi(2)), estimate, yardstick)?;
            }
            done += length;
            self.now.time = if length == left { stop } else { (start + done).min(stop.next_down()) };
            vectors::add(&mut self.now.integral, &[(1.0, &step.integral)]);
            (self.now.values, self.now.rates) = (step.values, step.rates);
            (self.jumped, self.peaks, rejections) = (false, fields::larger(self.peaks, sizes), 0);
            engine.effort.steps += 1;
        }
        Ok(())
    }

    fn check_growth(&mut self, bend: Pair, estimate: f64, yardstick: Pair) -> Result<(), Failure> {
        // A small estimate may be rounding error alone.
        if estimate < 0.01 * self.run.transient.tolerance.max(1e-6) {
            return Ok(());
        }
        let (since, calm) = self.calmest.unwrap_or((self.now.time, bend));
        let growth = fields::relative(bend, yardstick) / fields::relative(calm, yardstick);
        if growth > RUNAWAY {
            return Err(growing_mode(growth.ln() / (self.now.time - since)));
        }
        if growth <= 1.0 {
            self.calmest = Some((self.now.time, bend));
        }
        Ok(())
    }

    /// Adds the undrained response to the loads that jump now.
    fn jump<const D: usize>(&mut self, engine: &mut Engine<'_, D>) -> Result<(), Failure> {
        let (system, fields) = (engine.system, &self.run.fields);
        let at_start = (self.now.time == 0.0).then(|| Drive::of_change(system, 0.0));
        let drives = at_start.as_deref().unwrap_or(self.drives).iter();
        let sized = drives.map(|drive| (drive.signal.piece_at(self.now.time).jump, drive));
        let jumps: Vec<_> =
            sized.filter(|&(size, drive)| size != 0.0 && statics::acts_at_once(drive, fields)).collect();
        if !jumps.is_empty() {
            let jump = statics::undrained(engine, fields, &jumps, self.run.transient.end)?;
            vectors::add(&mut self.now.values, &[(1.0, &jump.values)]);
            vectors::add(&mut self.now.rates, &[(1.0, &jump.rates)]);
            vectors::add(&mut self.now.integral, &[(1.0, &jump.integral)]);
        }
        Ok(())
    }

    fn show<const D: usize>(&mut self, engine: &Engine<'_, D>, observer: &mut dyn Observer) -> Result<(), Failure> {
        let Moment { time, values, rates, integral } = &self.now;
        self.shown = fields::larger(self.shown, self.run.fields.sizes(values));
        let volumes = balance::transient(engine.system, *time, values, self.run.initial, integral);
        observer.output(&State { time: *time, values, rates: Some(rates), volumes })
    }
}

fn stalled(time: f64) -> Failure {
    Failure::Numerical(format!(
        "no time step from t = {time:.6e} meets the tolerance, however short; raise time.tolerance, and check the \
         case for values of extreme size"
    ))
}
