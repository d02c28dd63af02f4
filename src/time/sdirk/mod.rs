//! Adaptive SDIRK2, which serves every case.

mod growth;
mod march;
mod pace;
mod sentry;
mod step;

use super::{
    FailureTimes, Observer, Run,
    drive::{self, Drive},
    engine::Engine,
};
use crate::failure::Failure;
use march::March;

pub fn integrate<const D: usize>(
    engine: &mut Engine<'_, D>,
    run: &Run<'_>,
    observer: &mut dyn Observer,
) -> Result<FailureTimes, Failure> {
    let (outputs, end) = (&run.transient.outputs, run.end());
    let drives = Drive::of_loads(engine.system, end);
    let knots = drive::knot_times(&drives);
    let mut stops: Vec<f64> = [0.0, end].iter().chain(&knots).chain(outputs).copied().collect();
    stops.sort_by(f64::total_cmp);
    stops.dedup();

    // With this as a size of step, even outputs take full steps only.
    let interval = outputs.last_chunk().map_or(end, |[before, last]| last - before);
    let mut march = March::new(run, &drives, engine, interval);
    for &stop in &stops {
        let output = outputs.get(outputs.partition_point(|&output| output < stop)).copied();
        march.advance(engine, stop, output)?;
        if output.is_none() && !march.is_watching() {
            break;
        }
        if stop == 0.0 || knots.binary_search_by(|knot| knot.total_cmp(&stop)).is_ok() {
            march.pass_knot(engine, output == Some(stop))?;
        }
        if output == Some(stop) {
            march.show(engine, observer)?;
        }
    }
    Ok(march.failure_times())
}
