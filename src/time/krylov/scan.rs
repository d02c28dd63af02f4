//! Finds when each fault first fails, from the closed-form solution at the unknowns beside it.

use super::response::Response;
use crate::{control::Control, failure::Failure, time::Watch};

/// The ratio of one lag to the next.
const STRIDE: f64 = 1.3;
/// About the most times that are looked at, when the loads have many knots.
const BUDGET: usize = 3000;
/// Between two bases, a margin that is clear of 0 may differ by this share of itself.
const LEEWAY: f64 = 0.03;

/// Times that crowd after each of the `knots`, down to lags that the mesh cannot resolve, up to `end`.
pub fn times(knots: &[f64], end: f64, fastest_rate: f64) -> Vec<f64> {
    let most = (BUDGET / knots.len().max(1)).max(2);
    let mut times = vec![0.0];
    for (index, &knot) in knots.iter().enumerate() {
        let next = knots.get(index + 1).copied().unwrap_or(end);
        let shortest = (0.3 / fastest_rate / (next - knot)).clamp(1e-6, 1e-2).max(0.2_f64.powi(most.min(99) as i32));
        let count = (-shortest.log(STRIDE)).ceil().min(most as f64 - 1.0) as usize;
        times.push(knot);
        times.extend((0..count).map(|step| knot + (next - knot) * shortest.powf(1.0 - step as f64 / count as f64)));
    }
    times.push(end);
    times.dedup();
    times
}

/// One fault's margins, up to its failure.
pub struct Record {
    pub failure: Option<f64>,
    /// Times and margins.
    samples: Vec<(f64, f64)>,
}

pub struct Scanner<'a> {
    watch: &'a dyn Watch,
    control: &'a Control,
    /// Only the watched rows are filled.
    values: Vec<f64>,
    rates: Vec<f64>,
}

impl<'a> Scanner<'a> {
    pub fn new(watch: &'a dyn Watch, unknowns: usize, control: &'a Control) -> Self {
        Self { watch, control, values: vec![0.0; unknowns], rates: vec![0.0; unknowns] }
    }

    fn margin(&mut self, response: &Response<'_>, fault: usize, time: f64) -> Result<f64, Failure> {
        self.control.check()?;
        let (terms, rows) = (response.terms(time), self.watch.unknowns(fault));
        for (target, terms) in [(&mut self.values, terms.values), (&mut self.rates, terms.rates)] {
            rows.iter().for_each(|&row| target[row as usize] = 0.0);
            for (factor, vector) in terms {
                rows.iter().for_each(|&row| target[row as usize] += factor * vector[row as usize]);
            }
        }
        Ok(self.watch.margin(fault, &self.values, &self.rates, None))
    }

    pub fn scan(&mut self, response: &Response<'_>, fault: usize, times: &[f64]) -> Result<Record, Failure> {
        let mut margin = |time: f64| self.margin(response, fault, time);
        let mut samples: Vec<(f64, f64)> = Vec::new();
        for &time in times {
            samples.push((time, margin(time)?));
            if let [.., before, middle, after] = samples[..] {
                // A peak between two samples may just reach failure.
                if middle.1 > before.1.max(after.1) && 3.0 * middle.1 > before.1 + after.1 {
                    let peak = summit(&mut margin, before.0, after.0)?;
                    if peak.1 > 0.0 {
                        samples.retain(|sample| sample.0 < peak.0);
                        samples.push(peak);
                    }
                }
            }
            match samples[..] {
                [(time, first)] if first > 0.0 => return Ok(Record { failure: Some(time), samples }),
                [.., holds, fails] if fails.1 > 0.0 => {
                    let time = crossing(&mut margin, holds.0, fails.0)?;
                    let last = samples.len() - 1;
                    samples[last] = (time, margin(time)?);
                    // One that close to a sample is the undrained response to a jump there.
                    let failure = Some(if time - holds.0 < 1e-6 * (fails.0 - holds.0) { holds.0 } else { time });
                    return Ok(Record { failure, samples });
                }
                _ => {}
            }
        }
        Ok(Record { failure: None, samples })
    }

    /// Whether a record from shorter bases still stands.
    pub fn confirms(&mut self, response: &Response<'_>, fault: usize, record: &Record) -> Result<bool, Failure> {
        let start = record.samples[0].1;
        let reached = record.samples.iter().map(|sample| (sample.1 - start).abs()).fold(0.0, f64::max);
        let in_the_end = (self.margin(response, fault, response.run.end())? - start).abs();
        let allowed = 2.0 * response.run.transient.tolerance * reached.max(0.1 * in_the_end);
        for &(time, margin) in &record.samples {
            if (self.margin(response, fault, time)? - margin).abs() > allowed.max(LEEWAY * margin.abs()) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

type Margin<'a> = dyn FnMut(f64) -> Result<f64, Failure> + 'a;

/// The first time found with a positive margin, by bisection.
fn crossing(margin: &mut Margin<'_>, mut holds: f64, mut fails: f64) -> Result<f64, Failure> {
    for _ in 0..24 {
        let middle = 0.5 * (holds + fails);
        *(if margin(middle)? > 0.0 { &mut fails } else { &mut holds }) = middle;
    }
    Ok(fails)
}

/// The time and the height of a peak, by ternary search.
fn summit(margin: &mut Margin<'_>, mut early: f64, mut late: f64) -> Result<(f64, f64), Failure> {
    for _ in 0..14 {
        let (first, second) = (early + 0.45 * (late - early), early + 0.55 * (late - early));
        (early, late) = if margin(first)? > margin(second)? { (early, second) } else { (first, late) };
    }
    let time = 0.5 * (early + late);
    Ok((time, margin(time)?))
}
