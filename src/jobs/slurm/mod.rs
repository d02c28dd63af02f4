//! The executor that sends each job through `sbatch`.
//!
//! The server and the node talk through the attempt's work folder, and the Slurm job is named after that folder.
//! So a server needs no memory of what it has submitted: after a restart it looks at both, and goes on.

mod cluster;
pub mod node;
mod partition;

use std::{
    io,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use tokio::task::spawn_blocking;

use cluster::SlurmState;
pub use cluster::{Cluster, SlurmSettings};
use node::NodeReport;
pub use node::was_ordered;
pub use partition::Partition;

use super::{Error, Service, active::Active, solve::AttemptResult, store::Claim};

/// Between two looks at the work folder.
const GLANCE: Duration = Duration::from_millis(200);
/// After Slurm has not answered.
const PAUSE: Duration = Duration::from_secs(2);
/// How long a shared file system may take to show a file that a node has written.
const FILE_DELAY: Duration = Duration::from_secs(70);

pub(super) async fn run(service: &Service, claim: &Claim, active: &Active) -> Result<AttemptResult, Error> {
    let work = service.folder.work(&claim.id, claim.attempts);
    let mut attempt = SlurmAttempt { service, claim, active, work, sent: None, running: false, since: Instant::now() };
    let result = attempt.follow().await;
    // The node ends by itself once it has written its result. In every other case it may still be waiting or running.
    if was_ordered(&attempt.work) && !attempt.report().await.is_ok_and(|report| report.result.is_some()) {
        service.cluster.cancel(&attempt.work).await;
    }
    result
}

struct SlurmAttempt<'a> {
    service: &'a Service,
    claim: &'a Claim,
    active: &'a Active,
    work: PathBuf,
    /// Whether this server's `sbatch` was taken, if it has called one.
    sent: Option<bool>,
    running: bool,
    /// Slurm's answers from before this moment say nothing about the job.
    since: Instant,
}

impl SlurmAttempt<'_> {
    async fn follow(&mut self) -> Result<AttemptResult, Error> {
        let is_resumed = was_ordered(&self.work);
        if !is_resumed {
            let submission = self.service.store.submission(self.claim).await?;
            let (work, time_limit) = (self.work.clone(), self.service.settings.max_job_time);
            let memory_limit = self.service.cluster.memory_limit(self.service.settings.max_job_memory.bytes);
            spawn_blocking(move || node::order(&work, &submission, time_limit, memory_limit)).await??;
            if let Some(refused) = self.submit().await {
                return Ok(refused);
            }
        }
        let mut completed_at = None;
        while !self.active.cancelled.is_cancelled() {
            // Slurm is asked first, so that a job which it has seen end has written all that it ever will.
            let slurm_state = self.service.cluster.slurm_state(&self.work, self.since).await;
            let report = self.report().await?;
            self.note(&report).await;
            if let Some(result) = report.result {
                return Ok(result);
            }
            match slurm_state {
                SlurmState::Alive => {}
                SlurmState::Absent if report.started || self.sent == Some(true) => {
                    return Ok(AttemptResult::Lost("Slurm no longer knows the job, and it left no outcome".into()));
                }
                SlurmState::Absent => {
                    if let Some(refused) = self.submit().await {
                        return Ok(refused);
                    }
                }
                SlurmState::Stuck(_, patience) if self.since.elapsed() < patience => {}
                SlurmState::Stuck(reason, _) => {
                    return Ok(AttemptResult::failed(format!(
                        "Slurm can never start it ({reason}); see --slurm-cpus, --max-job-time and --sbatch-option"
                    )));
                }
                SlurmState::Ended(state) if state == "COMPLETED" => {
                    if completed_at.get_or_insert_with(Instant::now).elapsed() > FILE_DELAY {
                        let error = "it left no outcome; the nodes must share the server's --data";
                        return Ok(AttemptResult::failed(error));
                    }
                }
                SlurmState::Ended(state) => return Ok(self.result_of(&state, report.started)),
            }
            self.active.cancelled.run_until_cancelled(tokio::time::sleep(GLANCE)).await;
        }
        Ok(AttemptResult::Cancelled)
    }

    async fn report(&self) -> io::Result<NodeReport> {
        let work = self.work.clone();
        spawn_blocking(move || NodeReport::read(&work)).await?
    }

    async fn note(&mut self, report: &NodeReport) {
        self.active.control.advance_to(report.progress);
        if report.started && !self.running {
            self.running = self.service.store.mark_running(&self.claim.id).await.is_ok();
            self.service.announce(&self.claim.id);
        }
    }

    /// Gives a result if Slurm refuses the job. If it does not answer, it may have taken the job or not.
    async fn submit(&mut self) -> Option<AttemptResult> {
        let answer = self.service.cluster.submit(self.claim, &self.work, self.service.settings.max_job_time).await;
        self.sent = Some(answer.is_ok());
        match answer {
            Ok(slurm_job) => tracing::info!(slurm_job, "submitted"),
            Err(cause) if cluster::may_pass(&cause) => {
                tracing::warn!(%cause, "Slurm does not take jobs now");
                self.active.cancelled.run_until_cancelled(tokio::time::sleep(PAUSE)).await;
            }
            Err(cause) => return Some(AttemptResult::failed(format!("Slurm refused the job: {cause}"))),
        }
        self.since = Instant::now();
        None
    }

    /// For a job that Slurm has seen end, and that wrote no result. Its exit code says less than its state.
    fn result_of(&self, state: &str, started: bool) -> AttemptResult {
        let reason = format!("Slurm ended it as {state}{}", last_words(&self.work));
        match state {
            "CANCELLED" => AttemptResult::Cancelled,
            "TIMEOUT" | "DEADLINE" => AttemptResult::failed(format!("it reached Slurm's time limit; {reason}")),
            "OUT_OF_MEMORY" => AttemptResult::failed(format!("it ran out of memory; {reason}")),
            "FAILED" if !started => AttemptResult::failed(format!(
                "it could not start; the nodes need the server's program and --data at the same paths. {reason}"
            )),
            _ => AttemptResult::Lost(reason),
        }
    }
}

fn last_words(work: &Path) -> String {
    let log = std::fs::read_to_string(work.join(node::LOG)).unwrap_or_default();
    log.lines().next_back().map(|line| format!(": {line}")).unwrap_or_default()
}
