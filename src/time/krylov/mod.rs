//! Linear cases in a few solves: a small basis for each load, and the solution in it in closed form at any time.

mod basis;
mod chain;
mod modes;
mod probe;
mod reduced;
mod response;
mod scan;
mod search;
mod windows;

use super::{
    FailureTimes, Observer, Run, State,
    drive::{self, Drive},
    engine::Engine,
    statics::{self, Course},
    vectors,
};
use crate::failure::Failure;
pub use probe::refuse_growth;
use response::Response;
use search::Search;

/// About the count of vectors that a basis needs.
const USUAL_BASIS: usize = 16;

/// The most long vectors that the bases may hold: a gigabyte's worth, and enough for a few loads on any mesh.
pub fn most_vectors(unknowns: usize) -> usize {
    ((1 << 27) / unknowns.max(1)).clamp(56, 2000)
}

/// Gives nothing, with no output handed over, if the bases do not converge or stepping is the cheaper way.
pub fn integrate<const D: usize>(
    engine: &mut Engine<'_, D>,
    run: &Run<'_>,
    observer: &mut dyn Observer,
) -> Result<Option<FailureTimes>, Failure> {
    let outputs = &run.transient.outputs;
    let drives = Drive::of_change(engine.system, run.end());
    let knots = drive::knot_times(&drives);
    let (windows, times) = windows::plan(&drives, &knots, run);
    let mut parts: Vec<_> =
        windows.iter().flat_map(|window| drives.iter().map(move |drive| (drive, *window))).collect();
    // A watch looks at every lag.
    parts.retain(|(drive, window)| {
        run.watch.is_some() || times.iter().any(|&time| windows::changes(&drive.signal, time, window))
    });
    if parts.len() * USUAL_BASIS > most_vectors(engine.unknowns()).min(stepping_solves(knots.len(), run)) {
        return Ok(None);
    }

    let mut response = Response { run, chains: Vec::new(), jumps: Vec::new() };
    for drive in drives.iter().filter(|drive| statics::acts_at_once(drive, &run.fields)) {
        if let Some(&time) = outputs.iter().find(|&&time| drive.signal.piece_at(time).jump != 0.0) {
            let mut course = Course::at_rest(vec![0.0; engine.unknowns()]);
            statics::undrained(engine, &run.fields, &[(1.0, drive)], &mut course, [time, run.transient.end])?;
            response.jumps.push((drive, course));
        }
    }
    let mut search = Search::new(engine, run, times, parts.len());
    let failures = match (search.converge(engine, &mut response, &parts)?, run.watch) {
        (false, _) => None,
        (true, None) => Some(Vec::new()),
        (true, Some(watch)) => search.failure_times(engine, &mut response, watch, &knots)?,
    };
    drop(search);
    engine.release();
    if failures.is_some() {
        show(engine, &response, observer)?;
    }
    Ok(failures)
}

/// About how many solves stepping would take, with its factorizations.
fn stepping_solves(knots: usize, run: &Run<'_>) -> usize {
    let steps_after_a_jump = 0.5 / run.transient.tolerance.sqrt();
    let outputs = run.transient.outputs.len();
    3 * (knots + outputs) + 4 * steps_after_a_jump.max(50.0) as usize * (1 + knots.min(outputs))
}

fn show<const D: usize>(
    engine: &Engine<'_, D>,
    response: &Response<'_>,
    observer: &mut dyn Observer,
) -> Result<(), Failure> {
    let outputs = &response.run.transient.outputs;
    for (index, &time) in outputs.iter().enumerate() {
        engine.control.check()?;
        let (values, volumes) = response.evaluate(engine.system, time);
        let rates = engine.system.has_dashpots.then(|| vectors::combine(values.len(), &response.terms(time).rates));
        observer.output(&State { time, values: &values, rates: rates.as_deref(), grips: None, volumes })?;
        engine.advance_to(0.7 + 0.3 * (index + 1) as f64 / outputs.len() as f64);
    }
    Ok(())
}
