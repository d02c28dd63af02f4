//! Locates events in the closed-form solution, which it evaluates only at the unknowns that they read.

use faer::Mat;

use super::superposition::Superposition;
use crate::{control::Control, failure::Failure, fem::System, time::events::EventFunctions};

/// The ratio of one lag to the next. A diffusive peak is about as wide as its lag, so several samples fall on it.
const LAG_RATIO: f64 = 1.3;
/// About the most times that are looked at, when the loads have many knots.
const MOST_SAMPLES: usize = 3000;
/// The most times that are evaluated together, and the most values of one event's unknowns at all of them.
pub const BATCH: [usize; 2] = [256, 1 << 21];
/// Between two bases, a value that is clear of 0 may differ by this share of itself, which leaves its sign sure.
const AGREEMENT: f64 = 0.03;

/// Times that crowd after each of the `knots`, down to lags that the mesh cannot resolve, up to `end`.
pub fn times(knots: &[f64], end: f64, fastest_rate: f64) -> Vec<f64> {
    let most = (MOST_SAMPLES / knots.len().max(1)).max(2);
    let mut times = vec![0.0];
    for (index, &knot) in knots.iter().enumerate() {
        let next = knots.get(index + 1).copied().unwrap_or(end);
        // As a share of the span: a third of a cell's time to drain, but from two to six decades below the span, and with
        // lags at most fivefold apart.
        let shortest = (0.3 / fastest_rate / (next - knot)).clamp(1e-6, 1e-2).max(0.2_f64.powi(most.min(99) as i32));
        let count = (-shortest.log(LAG_RATIO)).ceil().min(most as f64 - 1.0) as usize;
        times.push(knot);
        times.extend((0..count).map(|step| knot + (next - knot) * shortest.powf(1.0 - step as f64 / count as f64)));
    }
    times.push(end);
    times.dedup();
    times
}

/// One event's function, up to the event.
#[derive(Clone, Default)]
pub struct EventSamples {
    pub event_time: Option<f64>,
    /// Times and values.
    samples: Vec<(f64, f64)>,
}

pub struct EventSearch<'a> {
    events: &'a dyn EventFunctions,
    control: &'a Control,
    /// Only the events' rows are filled.
    values: Vec<f64>,
    rates: Vec<f64>,
    reads_rates: bool,
}

impl<'a> EventSearch<'a> {
    pub fn new<const D: usize>(events: &'a dyn EventFunctions, system: &System<D>, control: &'a Control) -> Self {
        let (unknowns, reads_rates) = (system.roles.len(), system.has_dashpots);
        Self { events, control, values: vec![0.0; unknowns], rates: vec![0.0; unknowns], reads_rates }
    }

    fn value(&mut self, solution: &Superposition<'_>, event: usize, time: f64) -> Result<f64, Failure> {
        let (terms, rows) = (solution.terms(time), self.events.unknowns(event));
        let at_rows = |terms: &[(f64, &[f64])]| {
            Mat::from_fn(rows.len(), 1, |row, _| {
                terms.iter().map(|(factor, vector)| factor * vector[rows[row] as usize]).sum()
            })
        };
        self.value_from(event, &at_rows(&terms.values), self.reads_rates.then(|| at_rows(&terms.rates)).as_ref(), 0)
    }

    /// From one column of the values and the rates of its unknowns.
    fn value_from(
        &mut self,
        event: usize,
        values: &Mat<f64>,
        rates: Option<&Mat<f64>>,
        column: usize,
    ) -> Result<f64, Failure> {
        self.control.check()?;
        for (target, source) in [(&mut self.values, Some(values)), (&mut self.rates, rates)] {
            let source = source.map_or(&[][..], |source| source.col_as_slice(column));
            self.events.unknowns(event).iter().zip(source).for_each(|(&row, &value)| target[row as usize] = value);
        }
        Ok(self.events.value(event, &self.values, &self.rates, None))
    }

    pub fn scan_all(&mut self, solution: &Superposition<'_>, times: &[f64]) -> Result<Vec<EventSamples>, Failure> {
        let (events, mut records) = (self.events, vec![EventSamples::default(); self.events.count()]);
        let rows = (0..events.count()).map(|event| events.unknowns(event).len()).max().unwrap_or(0);
        for batch in times.chunks((BATCH[1] / rows.max(1)).clamp(1, BATCH[0])) {
            if records.iter().all(|record| record.event_time.is_some()) {
                break;
            }
            let (values, rates) =
                (solution.sample(batch, false), self.reads_rates.then(|| solution.sample(batch, true)));
            for (event, record) in records.iter_mut().enumerate().filter(|(_, record)| record.event_time.is_none()) {
                let (values, rates) =
                    (values.at(events.unknowns(event)), rates.as_ref().map(|rates| rates.at(events.unknowns(event))));
                for (column, &time) in batch.iter().enumerate() {
                    let sample = (time, self.value_from(event, &values, rates.as_ref(), column)?);
                    if record.add(sample, &mut |time| self.value(solution, event, time))? {
                        break;
                    }
                }
            }
        }
        Ok(records)
    }

    /// Whether each event's record from shorter bases still stands. The `longer` ones are the solution's own.
    pub fn confirms_all(
        &mut self,
        solution: &Superposition<'_>,
        records: &[EventSamples],
        longer: &[EventSamples],
    ) -> Result<bool, Failure> {
        for (event, (EventSamples { samples, .. }, longer)) in records.iter().zip(longer).enumerate() {
            let mut value_now = |time: f64| match longer.samples.binary_search_by(|sample| sample.0.total_cmp(&time)) {
                Ok(index) => Ok(longer.samples[index].1),
                Err(_) => self.value(solution, event, time),
            };
            let start = samples[0].1;
            let reached = samples.iter().map(|sample| (sample.1 - start).abs()).fold(0.0, f64::max);
            let in_the_end = (value_now(solution.run.end())? - start).abs();
            let allowed = 2.0 * solution.run.transient.tolerance * reached.max(0.1 * in_the_end);
            for &(time, value) in samples {
                if (value_now(time)? - value).abs() > allowed.max(AGREEMENT * value.abs()) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

impl EventSamples {
    /// Takes the next sample, and gives whether the event has happened by then.
    fn add(&mut self, sample: (f64, f64), value: &mut EventFunction<'_>) -> Result<bool, Failure> {
        let Self { event_time, samples } = self;
        samples.push(sample);
        if let [.., before, middle, after] = samples[..] {
            // A peak between two samples may just pass 0.
            if middle.1 > before.1.max(after.1) && 3.0 * middle.1 > before.1 + after.1 {
                let peak = maximum(value, before.0, after.0)?;
                if peak.1 > 0.0 {
                    samples.retain(|sample| sample.0 < peak.0);
                    samples.push(peak);
                }
            }
        }
        match samples[..] {
            [(time, first)] if first > 0.0 => *event_time = Some(time),
            [.., below, above] if above.1 > 0.0 => {
                let time = bisect(value, below.0, above.0)?;
                let last = samples.len() - 1;
                samples[last] = (time, value(time)?);
                // One that close to a sample is the undrained response to a jump there.
                *event_time = Some(if time - below.0 < 1e-6 * (above.0 - below.0) { below.0 } else { time });
            }
            _ => {}
        }
        Ok(event_time.is_some())
    }
}

type EventFunction<'a> = dyn FnMut(f64) -> Result<f64, Failure> + 'a;

/// The first time found with a positive value, by bisection to 1e-7 of the bracket.
fn bisect(value: &mut EventFunction<'_>, mut below: f64, mut above: f64) -> Result<f64, Failure> {
    for _ in 0..24 {
        let middle = 0.5 * (below + above);
        *(if value(middle)? > 0.0 { &mut above } else { &mut below }) = middle;
    }
    Ok(above)
}

/// The time and the height of a peak, by ternary search to 2e-4 of the bracket.
fn maximum(value: &mut EventFunction<'_>, mut early: f64, mut late: f64) -> Result<(f64, f64), Failure> {
    for _ in 0..14 {
        let (first, second) = (early + 0.45 * (late - early), early + 0.55 * (late - early));
        (early, late) = if value(first)? > value(second)? { (early, second) } else { (first, late) };
    }
    let time = 0.5 * (early + late);
    Ok((time, value(time)?))
}
