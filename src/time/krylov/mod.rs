//! Linear cases in a few solves: a small basis for each load, and the solution in it in closed form at any time.

mod basis;
mod chain;
mod modes;
mod reduced;
mod response;
mod windows;

use super::{Observer, Run, State, Volumes, balance, drive::Drive, engine::Engine, fields, statics, vectors};
use crate::failure::Failure;
use basis::Gauge;
use chain::Chain;
use modes::Window;
use response::Response;

/// The share of the moved fluid that the basis may lose.
const LOST_FLUID: f64 = 5e-7;
/// The length at which a basis is given up.
const LONGEST_BASIS: usize = 100;
/// About what a basis needs.
const USUAL_BASIS: usize = 16;

/// The most long vectors that the bases may hold: a gigabyte's worth, and enough for a few loads on any mesh.
pub fn most_vectors(unknowns: usize) -> usize {
    ((1 << 27) / unknowns.max(1)).clamp(56, 2000)
}

/// Gives `false`, with no output handed over, if the bases do not converge or would not fit.
pub fn integrate<const D: usize>(
    engine: &mut Engine<'_, D>,
    run: &Run<'_>,
    observer: &mut dyn Observer,
) -> Result<bool, Failure> {
    let outputs = &run.transient.outputs;
    let drives = Drive::of_change(engine.system, outputs[outputs.len() - 1]);
    let windows = windows::plan(&drives, outputs, run.transient.tolerance);
    let pairs = windows.iter().flat_map(|window| drives.iter().map(move |drive| (drive, *window)));
    let parts: Vec<_> = pairs
        .filter(|(drive, window)| outputs.iter().any(|&time| windows::changes(&drive.signal, time, window)))
        .collect();
    if parts.len() * USUAL_BASIS > most_vectors(engine.unknowns()).min(stepping_solves(&drives, run)) {
        return Ok(false);
    }

    let mut response = Response { run, chains: Vec::new(), jumps: Vec::new() };
    for drive in drives.iter().filter(|drive| statics::acts_at_once(drive, &run.fields)) {
        if outputs.iter().any(|&time| drive.signal.piece_at(time).jump != 0.0) {
            response.jumps.push((drive, statics::undrained(engine, &run.fields, &[(1.0, drive)], run.transient.end)?));
        }
    }
    if !parts.is_empty() && !Search::new(engine, run, parts.len()).converge(engine, &mut response, &parts)? {
        engine.release();
        return Ok(false);
    }
    engine.release();

    let has_dashpots = (0..engine.unknowns())
        .any(|row| run.fields.of_row(row) != Some(1) && run.fields.storage[row] != 0.0)
        || engine.system.pencil.patches.iter().any(|patch| patch.storage.is_some());
    for (index, &time) in outputs.iter().enumerate() {
        engine.control.check()?;
        let (values, volumes) = evaluate(engine, &response, time);
        let rates = has_dashpots.then(|| vectors::combine(values.len(), &response.terms(time).rates));
        observer.output(&State { time, values: &values, rates: rates.as_deref(), volumes })?;
        engine.advance_to(0.7 + 0.3 * (index + 1) as f64 / outputs.len() as f64);
    }
    Ok(true)
}

/// About how many solves stepping would take, with its factorizations.
fn stepping_solves(drives: &[Drive], run: &Run<'_>) -> usize {
    let steps_after_a_jump = 0.5 / run.transient.tolerance.sqrt();
    let knots = super::drive::knot_times(drives).len();
    let outputs = run.transient.outputs.len();
    3 * (knots + outputs) + 4 * steps_after_a_jump.max(50.0) as usize * (1 + knots.min(outputs))
}

fn evaluate<const D: usize>(engine: &Engine<'_, D>, response: &Response<'_>, time: f64) -> (Vec<f64>, Volumes) {
    let terms = response.terms(time);
    let [values, integral] = [terms.values, terms.integral].map(|terms| vectors::combine(engine.unknowns(), &terms));
    let volumes = balance::transient(engine.system, time, &values, response.run.initial, &integral);
    (values, volumes)
}

/// Grows the bases until every output is trusted.
struct Search<'a> {
    gauge: Gauge<'a>,
    times: Vec<f64>,
    tolerance: f64,
    /// The count of chains when all have started.
    chains: usize,
    /// The gross volume at the last output, once that has been needed.
    gross: Option<f64>,
}

impl<'a> Search<'a> {
    fn new<const D: usize>(engine: &Engine<'_, D>, run: &'a Run<'a>, chains: usize) -> Self {
        let (times, tolerance) = (run.transient.outputs.clone(), run.transient.tolerance);
        Self { gauge: Gauge::new(engine.system, &run.fields), times, tolerance, chains, gross: None }
    }

    /// Takes the windows one by one, so that one factorization is alive at a time.
    fn converge<const D: usize>(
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

    /// Extends the chains that have started until they are within their share of the tolerance.
    fn refine<const D: usize>(
        &mut self,
        engine: &mut Engine<'_, D>,
        response: &mut Response<'a>,
    ) -> Result<bool, Failure> {
        let mut shift = response.chains[response.chains.len() - 1].window.shift;
        loop {
            // Going back to an earlier window costs a factorization, so those are left with room to spare.
            let room =
                if response.chains.len() < self.chains { 0.3 / self.chains as f64 } else { 1.0 / self.chains as f64 };
            let Some(excesses) = self.excesses(engine, response, room * response.chains.len() as f64) else {
                return Ok(true);
            };
            let open = (0..excesses.len()).filter(|&index| !response.chains[index].basis.is_complete());
            let urgency = |index: usize| {
                (response.chains[index].window.shift == shift && excesses[index] > 0.5 * room, excesses[index])
            };
            let worst = open.max_by(|&a, &b| urgency(a).partial_cmp(&urgency(b)).unwrap_or(std::cmp::Ordering::Equal));
            let held: usize = response.chains.iter().map(|chain| chain.basis.vectors.len()).sum();
            let Some(chain) = worst.map(|index| &mut response.chains[index]) else { return Ok(false) };
            if chain.basis.order() >= LONGEST_BASIS || held >= most_vectors(engine.unknowns()) {
                return Ok(false);
            }
            if chain.window.shift != shift {
                shift = chain.window.shift;
                engine.release();
            }
            chain.extend(engine, &mut self.gauge, &self.times)?;
            engine.advance_to(0.7 * held as f64 / (held + self.chains * USUAL_BASIS / 2) as f64);
        }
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
        if std::env::var("TRACE").is_ok() {
            eprintln!(
                "{:?}",
                chains
                    .iter()
                    .map(|c| format!(
                        "m{} s{:.1e} e{:.1e} lost{:.1e}",
                        c.basis.order(),
                        c.window.shift,
                        times.clone().map(|t| fields::relative(c.flaws[t].errors, yardsticks[t])).fold(0.0, f64::max),
                        times.clone().map(|t| c.flaws[t].lost).fold(0.0, f64::max)
                            / times.clone().map(|t| c.flaws[t].moved).fold(0.0, f64::max)
                    ))
                    .collect::<Vec<_>>()
            );
        }
        let in_fields =
            judge(&|chain, time| fields::relative(chain.flaws[time].errors, yardsticks[time]) / self.tolerance);
        in_fields.or_else(|| {
            let last = self.times[self.times.len() - 1];
            let gross = *self.gross.get_or_insert_with(|| evaluate(engine, response, last).1.gross);
            judge(&|chain, time| fields::relative([chain.flaws[time].lost, 0.0], [LOST_FLUID * gross; 2]))
        })
    }
}
