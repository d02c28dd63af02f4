//! One solve, on threads of its own, to a result that can be stored.

use std::{
    any::Any,
    panic::{self, AssertUnwindSafe},
    path::Path,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Status, Submission, admit::Input, record::Answer};
use crate::{
    case::{Files, Limits},
    control::Control,
    failure::Failure,
    heap::Meter,
    report::{Residuals, Summary},
    simulate,
};

/// The subfolder of a work folder that takes the result files.
pub const OUTPUT: &str = "out";
/// Twice a main thread's, where a spawned one has a quarter: what `poroshift run` solves, a job must solve too.
const STACK_BYTES: usize = 16 << 20;

/// How an attempt at a job ended.
#[derive(Debug, Serialize, Deserialize)]
pub enum AttemptResult {
    Succeeded {
        warnings: Vec<String>,
        residuals: IndexMap<String, Residuals>,
        /// None on a given mesh.
        met: Option<bool>,
        #[serde(default)]
        answer: Option<Answer>,
    },
    /// With `keep`, the outputs that it reached are whole and worth serving.
    Failed {
        error: String,
        keep: bool,
    },
    Cancelled,
    /// It was cut off, for the given reason, and may be tried again.
    Lost(String),
}

impl AttemptResult {
    pub fn failed(error: impl ToString) -> Self {
        Self::Failed { error: error.to_string(), keep: false }
    }

    /// The status and the error of a job that ends with it.
    pub fn verdict(&self) -> (Status, Option<&str>) {
        match self {
            Self::Succeeded { .. } => (Status::Succeeded, None),
            Self::Failed { error, .. } | Self::Lost(error) => (Status::Failed, Some(error)),
            Self::Cancelled => (Status::Cancelled, None),
        }
    }

    pub fn out_of_time(limit: Duration, keep: bool) -> Self {
        let error = format!(
            "it was stopped at the time limit of {} s (--max-job-time); raise `mesh.tolerance` or give fewer \
             `mesh.cells`, ask for fewer outputs, or raise the limit",
            limit.as_secs_f64()
        );
        Self::Failed { error, keep }
    }
}

impl From<Result<Summary, Failure>> for AttemptResult {
    fn from(outcome: Result<Summary, Failure>) -> Self {
        match outcome {
            Ok(Summary { warnings, cracks, accuracy, units, mut verdicts, .. }) => {
                verdicts.truncate(Answer::MOST_VERDICTS);
                let residuals = cracks.into_iter().map(|(name, crack)| (name, crack.residuals)).collect();
                Self::Succeeded {
                    warnings,
                    residuals,
                    met: accuracy.map(|accuracy| accuracy.met),
                    answer: Some(Answer { units, verdicts }),
                }
            }
            Err(Failure::Cancelled) => Self::Cancelled,
            Err(failure @ Failure::Crowded) => Self::Lost(failure.to_string()),
            Err(failure @ Failure::OutOfMemory(_)) => Self::Failed { error: failure.to_string(), keep: true },
            Err(Failure::Numerical(error)) => Self::Failed { error, keep: true },
            Err(failure) => Self::failed(failure),
        }
    }
}

/// Solves a stored job into the work folder's [`OUTPUT`]. It is a case, or a study whose draws share one solve.
pub fn stored(submission: Submission, work: &Path, threads: usize, control: &Control) -> AttemptResult {
    let output = work.join(OUTPUT);
    isolated(threads, || match Input::parse(&submission.json, &Files::attached(submission.files), &no_limits()) {
        Ok(input) => match simulate::run(input.cases()[0], Some(&output), control) {
            // The server's paths are of no use to a client.
            Err(failure @ Failure::Write(_)) => {
                AttemptResult::failed(failure.to_string().replace(&format!("{}/", output.display()), ""))
            }
            outcome => outcome.into(),
        },
        Err(refusal) => AttemptResult::failed(refusal),
    })
}

/// For input that a server has taken, or will judge, by limits of its own.
pub fn no_limits() -> Limits {
    let any = u32::MAX as usize;
    Limits {
        nesting: 128,
        cracks: any,
        points: any,
        probes: any,
        wells: any,
        regions: any,
        outputs: any,
        values: any,
        reservoir_cells: any,
        study_members: any,
        name: any,
    }
}

/// Runs `work` on a pool of its own, since on a shared one a short solve could come to wait inside a long one.
/// A panic fails this solve alone, and its memory is counted apart.
pub fn isolated(threads: usize, work: impl FnOnce() -> AttemptResult + Send) -> AttemptResult {
    // With no handler, a panic in a detached task would abort the process.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).panic_handler(drop);
    let meter = Meter::default();
    let pool = pool.start_handler(move |_| meter.attach());
    let span = tracing::Span::current();
    let work = move || span.in_scope(work);
    match pool.build() {
        Ok(pool) => panic::catch_unwind(AssertUnwindSafe(|| pool.install(work))).unwrap_or_else(|panic| {
            AttemptResult::failed(format!("poroshift has a bug; please report it with this case: {}", message(&*panic)))
        }),
        Err(cause) => AttemptResult::failed(format!("cannot start the solver's threads: {cause}")),
    }
}

/// Does `work`, while another thread calls `look` once in each `period`.
pub fn watched<T>(period: Duration, look: impl Fn() + Send, work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        let (_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            while ended.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                look();
            }
        });
        work()
    })
}

fn message(panic: &(dyn Any + Send)) -> &str {
    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}

#[cfg(test)]
mod tests {
    use std::{hint::black_box, sync::Arc};

    use super::*;
    use crate::jobs::ledger::Ledger;

    #[test]
    fn a_panic_on_any_thread_fails_only_its_solve() {
        let result =
            isolated(2, || rayon::join(|| AttemptResult::Cancelled, || panic!("index {} is out of range", 7)).0);
        assert!(
            matches!(result, AttemptResult::Failed { error, keep: false } if error.ends_with("index 7 is out of range"))
        );
        assert!(matches!(isolated(2, || AttemptResult::Cancelled), AttemptResult::Cancelled));
    }

    /// Reserves 10 MB, and takes so many on another of its threads.
    fn outgrow(ledger: &Arc<Ledger>, megabytes: usize) -> AttemptResult {
        let control = Control::default().with_memory(Arc::new(ledger.admit(10_000_000).unwrap()));
        isolated(2, || {
            let _taken = rayon::broadcast(|thread| black_box(vec![0_u8; (1 - thread.index()) * megabytes * 1_000_000]));
            control.check().and(Err(Failure::Cancelled)).into()
        })
    }

    #[test]
    fn a_solve_that_outgrows_its_forecast_goes_on_or_is_tried_again_or_fails_by_the_room_that_there_is() {
        let ledger = Ledger::new(100_000_000, 80_000_000, || ());
        assert!(matches!(outgrow(&ledger, 70), AttemptResult::Cancelled));
        let over = outgrow(&ledger, 90);
        assert!(
            matches!(&over, AttemptResult::Failed { error, .. } if error.contains("outgrew the 80 MB")),
            "{over:?}"
        );
        let _other = ledger.admit(50_000_000).unwrap();
        assert!(matches!(outgrow(&ledger, 40), AttemptResult::Cancelled));
        assert!(matches!(outgrow(&ledger, 70), AttemptResult::Lost(_)));
        assert_eq!(ledger.held(), 50_000_000);
    }
}
