//! Locates events in the closed-form solution, which it evaluates only at the unknowns that they read.

use super::superposition::Superposition;
use crate::{control::Control, failure::Failure, fem::System, time::events::EventFunctions};

/// The ratio of one lag to the next. A diffusive peak is about as wide as its lag, so several samples fall on it.
const LAG_RATIO: f64 = 1.3;
/// About the most times that are looked at, when the loads have many knots.
const MOST_SAMPLES: usize = 3000;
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
        self.control.check()?;
        let (terms, rows) = (solution.terms(time), self.events.unknowns(event));
        let rates = if self.reads_rates { terms.rates } else { Vec::new() };
        for (target, terms) in [(&mut self.values, terms.values), (&mut self.rates, rates)] {
            for &row in rows {
                target[row as usize] =
                    terms.iter().fold(0.0, |sum, (factor, vector)| sum + factor * vector[row as usize]);
            }
        }
        Ok(self.events.value(event, &self.values, &self.rates, None))
    }

    pub fn scan_all(&mut self, solution: &Superposition<'_>, times: &[f64]) -> Result<Vec<EventSamples>, Failure> {
        (0..self.events.count()).map(|event| self.scan(solution, event, times)).collect()
    }

    fn scan(&mut self, solution: &Superposition<'_>, event: usize, times: &[f64]) -> Result<EventSamples, Failure> {
        let mut value = |time: f64| self.value(solution, event, time);
        let mut samples: Vec<(f64, f64)> = Vec::new();
        for &time in times {
            samples.push((time, value(time)?));
            if let [.., before, middle, after] = samples[..] {
                // A peak between two samples may just pass 0.
                if middle.1 > before.1.max(after.1) && 3.0 * middle.1 > before.1 + after.1 {
                    let peak = maximum(&mut value, before.0, after.0)?;
                    if peak.1 > 0.0 {
                        samples.retain(|sample| sample.0 < peak.0);
                        samples.push(peak);
                    }
                }
            }
            match samples[..] {
                [(time, first)] if first > 0.0 => return Ok(EventSamples { event_time: Some(time), samples }),
                [.., below, above] if above.1 > 0.0 => {
                    let time = bisect(&mut value, below.0, above.0)?;
                    let last = samples.len() - 1;
                    samples[last] = (time, value(time)?);
                    // One that close to a sample is the undrained response to a jump there.
                    let event_time = Some(if time - below.0 < 1e-6 * (above.0 - below.0) { below.0 } else { time });
                    return Ok(EventSamples { event_time, samples });
                }
                _ => {}
            }
        }
        Ok(EventSamples { event_time: None, samples })
    }

    /// Whether each event's record from shorter bases still stands.
    pub fn confirms_all(&mut self, solution: &Superposition<'_>, records: &[EventSamples]) -> Result<bool, Failure> {
        for (event, EventSamples { samples, .. }) in records.iter().enumerate() {
            let start = samples[0].1;
            let reached = samples.iter().map(|sample| (sample.1 - start).abs()).fold(0.0, f64::max);
            let in_the_end = (self.value(solution, event, solution.run.end())? - start).abs();
            let allowed = 2.0 * solution.run.transient.tolerance * reached.max(0.1 * in_the_end);
            for &(time, value) in samples {
                if (self.value(solution, event, time)? - value).abs() > allowed.max(AGREEMENT * value.abs()) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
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
