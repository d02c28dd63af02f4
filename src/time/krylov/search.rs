//! Grows the bases until every output is trusted.

use super::{
    USUAL_BASIS,
    basis::Gauge,
    chain::Chain,
    modes::Window,
    most_vectors,
    response::Response,
    scan::{self, Scanner},
};
use crate::{
    failure::Failure,
    time::{FailureTimes, Run, Watch, drive::Drive, engine::Engine, fields},
};

/// The share of the moved fluid that the bases may lose.
const LOST_FLUID: f64 = 5e-7;
/// The length at which a basis is given up.
const LONGEST_BASIS: usize = 120;

pub struct Search<'a> {
    gauge: Gauge<'a>,
    /// At which the solution is checked, in order.
    times: Vec<f64>,
    /// The count of chains when all have started.
    chains: usize,
    /// The gross volume, once that has been needed.
    gross: Option<f64>,
}

impl<'a> Search<'a> {
    pub fn new<const D: usize>(engine: &Engine<'_, D>, run: &'a Run<'a>, times: Vec<f64>, chains: usize) -> Self {
        Self { gauge: Gauge::new(engine.system, &run.fields), times, chains, gross: None }
    }

    /// Takes the windows one by one, so that one factorization is alive at a time. Gives whether they converge.
    pub fn converge<const D: usize>(
        &mut self,
        engine: &mut Engine<'_, D>,
        response: &mut Response<'a>,
        parts: &[(&'a Drive, Window)],
    ) -> Result<bool, Failure> {
        for group in parts.chunk_by(|left, right| left.1.shift == right.1.shift) {
            engine.release();
            for &(drive, window) in group {
                response.chains.push(Chain::new(engine, &mut self.gauge, drive, window, &self.times)?);
            }
            if !self.refine(engine, response)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Lengthens the bases of the shortest lags until that no longer changes when the faults fail, if it can.
    pub fn failure_times<const D: usize>(
        &mut self,
        engine: &mut Engine<'_, D>,
        response: &mut Response<'a>,
        watch: &dyn Watch,
        knots: &[f64],
    ) -> Result<Option<FailureTimes>, Failure> {
        let times = scan::times(knots, response.run.end(), response.run.fields.fastest_rate);
        let mut scanner = Scanner::new(watch, engine.unknowns(), engine.control);
        let scan_all = |scanner: &mut Scanner<'_>, response: &Response<'_>| -> Result<Vec<_>, Failure> {
            (0..watch.count()).map(|fault| scanner.scan(response, fault, &times)).collect()
        };
        let mut records = scan_all(&mut scanner, response)?;
        let live = response.chains.last().map(|chain| chain.window.shift);
        let mut confirmed = false;
        while !confirmed {
            for index in (0..response.chains.len()).rev() {
                let Chain { window, basis, .. } = &response.chains[index];
                for _ in 0..if Some(window.shift) == live { (basis.order() / 4).max(3) } else { 0 } {
                    if !self.extend(engine, response, index)? {
                        return Ok(None);
                    }
                }
            }
            // A longer basis may bring a spurious mode with it, so the outputs are checked again.
            if live.is_some() && !self.refine(engine, response)? {
                return Ok(None);
            }
            confirmed = true;
            for (fault, record) in records.iter().enumerate() {
                confirmed = confirmed && scanner.confirms(response, fault, record)?;
            }
            records = scan_all(&mut scanner, response)?;
        }
        Ok(Some(records.into_iter().map(|record| record.failure).collect()))
    }

    /// Extends the chains that have started until they are within their share of the tolerance.
    fn refine<const D: usize>(
        &mut self,
        engine: &mut Engine<'_, D>,
        response: &mut Response<'a>,
    ) -> Result<bool, Failure> {
        let started = response.chains.len();
        let mut shift = response.chains[started - 1].window.shift;
        // Going back to an earlier window costs a factorization, so those are left with room to spare.
        let room = if started < self.chains { 0.3 } else { 1.0 } / self.chains as f64;
        while let Some(excesses) = self.excesses(engine, response, room * started as f64) {
            let chains = &response.chains;
            let is_handy = |index: usize| chains[index].window.shift == shift && excesses[index] > 0.5 * room;
            let open = (0..started).filter(|&index| !chains[index].basis.is_complete());
            let Some(worst) =
                open.max_by(|&a, &b| is_handy(a).cmp(&is_handy(b)).then(excesses[a].total_cmp(&excesses[b])))
            else {
                return Ok(false);
            };
            if chains[worst].window.shift != shift {
                shift = chains[worst].window.shift;
                engine.release();
            }
            if !self.extend(engine, response, worst)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives whether there was room for another vector.
    fn extend<const D: usize>(
        &mut self,
        engine: &mut Engine<'_, D>,
        response: &mut Response<'a>,
        index: usize,
    ) -> Result<bool, Failure> {
        let held: usize = response.chains.iter().map(|chain| chain.basis.vectors.len()).sum();
        let chain = &mut response.chains[index];
        if chain.basis.order() >= LONGEST_BASIS || held >= most_vectors(engine.unknowns()) {
            return Ok(false);
        }
        chain.extend(engine, &mut self.gauge, &self.times)?;
        engine.advance_to(0.7 * held as f64 / (held + self.chains * USUAL_BASIS / 2) as f64);
        Ok(true)
    }

    /// Each chain's largest error over what is allowed, unless all together are within `share` of that at every time.
    fn excesses<const D: usize>(
        &mut self,
        engine: &Engine<'_, D>,
        response: &Response<'_>,
        share: f64,
    ) -> Option<Vec<f64>> {
        let (chains, times) = (&response.chains, 0..self.times.len());
        let judge = |excess: &dyn Fn(&Chain<'_>, usize) -> f64| {
            let passes = times.clone().all(|time| chains.iter().map(|chain| excess(chain, time)).sum::<f64>() <= share);
            let worst = |chain: &Chain<'_>| times.clone().map(|time| excess(chain, time)).fold(0.0, f64::max);
            (!passes).then(|| chains.iter().map(worst).collect::<Vec<f64>>())
        };
        let yardsticks = response.yardsticks(&self.times);
        let in_fields = judge(&|chain, time| {
            fields::relative(chain.flaws[time].errors, yardsticks[time]) / response.run.transient.tolerance
        });
        in_fields.or_else(|| {
            let gross = *self.gross.get_or_insert_with(|| {
                // At the last output, and at the one that has lost the most.
                let lost = |time: &f64| {
                    chains
                        .iter()
                        .map(|chain| chain.flaws[self.times.partition_point(|other| other < time)].lost)
                        .sum::<f64>()
                };
                let outputs = &response.run.transient.outputs;
                let mut times: Vec<f64> = outputs
                    .last()
                    .into_iter()
                    .chain(outputs.iter().max_by(|a, b| lost(a).total_cmp(&lost(b))))
                    .copied()
                    .collect();
                times.dedup();
                times.into_iter().map(|time| response.evaluate(engine.system, time).1.gross).fold(0.0, f64::max)
            });
            // A gross volume of 0 says that nothing but rounding has moved, so there is nothing to lose.
            let allowed = if gross > 0.0 { LOST_FLUID * gross } else { f64::INFINITY };
            judge(&|chain, time| chain.flaws[time].lost / allowed)
        })
    }
}
