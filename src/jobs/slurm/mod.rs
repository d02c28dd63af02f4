//! The executor that sends each job through `sbatch`.
//!
//! The server and the node talk through the attempt's work folder, and the Slurm job is named after that folder.
//! So a server needs no memory of what it has submitted: after a restart it looks at both, and goes on.

mod cluster;
pub mod node;

use std::{
    io,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use tokio::task::spawn_blocking;

pub use cluster::{Cluster, Settings, largest_node};
use cluster::{Request, Standing};
use node::Signs;
pub use node::was_ordered;

use super::{Error, Service, dispatch::Active, solve::Ending, store::Claim};

/// Between two looks at the work folder.
const GLANCE: Duration = Duration::from_millis(200);
/// After Slurm has not answered.
const PAUSE: Duration = Duration::from_secs(2);
/// How long a shared file system may take to show a file that a node has written.
const FILE_DELAY: Duration = Duration::from_secs(70);
/// A job asks for one core for so many unknowns.
const UNKNOWNS_PER_CORE: u64 = 100_000;
/// For the program itself, beyond the estimate for the solve.
const BASE_MEMORY: u64 = 200_000_000;

pub(super) async fn run(service: &Service, claim: &Claim, active: &Active) -> Result<Ending, Error> {
    let work = service.folder.work(&claim.id, claim.attempts);
    let mut attempt = Attempt { service, claim, active, work, sent: None, running: false, since: Instant::now() };
    let ending = attempt.follow().await;
    // The node ends by itself once it has written its ending. In every other case it may still be waiting or running.
    if was_ordered(&attempt.work) && !attempt.signs().await.is_ok_and(|signs| signs.ending.is_some()) {
        service.cluster.cancel(&attempt.work).await;
    }
    ending
}

struct Attempt<'a> {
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

impl Attempt<'_> {
    async fn follow(&mut self) -> Result<Ending, Error> {
        let is_resumed = was_ordered(&self.work);
        if !is_resumed {
            let submission = self.service.store.submission(self.claim).await?;
            let (work, time_limit) = (self.work.clone(), self.service.settings.max_job_time);
            spawn_blocking(move || node::order(&work, &submission, time_limit)).await??;
            if let Some(refused) = self.submit().await {
                return Ok(refused);
            }
        }
        let mut completed_at = None;
        while !self.active.cancelled.is_cancelled() {
            // Slurm is asked first, so that a job which it has seen end has written all that it ever will.
            let standing = self.service.cluster.standing(&self.work, self.since).await;
            let signs = self.signs().await?;
            self.note(&signs).await;
            if let Some(ending) = signs.ending {
                return Ok(ending);
            }
            match standing {
                Standing::Alive => {}
                Standing::Absent if signs.started || self.sent == Some(true) => {
                    return Ok(Ending::Lost("Slurm no longer knows the job, and it left no outcome".into()));
                }
                Standing::Absent => {
                    if let Some(refused) = self.submit().await {
                        return Ok(refused);
                    }
                }
                Standing::Stuck(reason) => {
                    return Ok(Ending::failed(format!(
                        "Slurm can never start it ({reason}); see --slurm-cpus, --max-job-time and --sbatch-option"
                    )));
                }
                Standing::Ended(state) if state == "COMPLETED" => {
                    if completed_at.get_or_insert_with(Instant::now).elapsed() > FILE_DELAY {
                        return Ok(Ending::failed("it left no outcome; the nodes must share the server's --data"));
                    }
                }
                Standing::Ended(state) => return Ok(self.ending_of(&state, signs.started)),
            }
            self.active.cancelled.run_until_cancelled(tokio::time::sleep(GLANCE)).await;
        }
        Ok(Ending::Cancelled)
    }

    async fn signs(&self) -> io::Result<Signs> {
        let work = self.work.clone();
        spawn_blocking(move || Signs::read(&work)).await?
    }

    async fn note(&mut self, signs: &Signs) {
        self.active.control.advance_to(signs.progress);
        if signs.started && !self.running {
            self.running = self.service.store.mark_running(&self.claim.id).await.is_ok();
            self.service.announce(&self.claim.id);
        }
    }

    /// Gives an ending if Slurm refuses the job. If it does not answer, it may have taken the job or not.
    async fn submit(&mut self) -> Option<Ending> {
        let request = Request {
            work: &self.work,
            cores: self.claim.unknowns.div_ceil(UNKNOWNS_PER_CORE),
            memory_bytes: self.claim.memory_bytes + BASE_MEMORY,
            time_limit: self.service.settings.max_job_time,
        };
        let answer = self.service.cluster.submit(&request).await;
        self.sent = Some(answer.is_ok());
        match answer {
            Ok(slurm_job) => tracing::info!(slurm_job, "submitted"),
            Err(cause) if cluster::may_pass(&cause) => {
                tracing::warn!(%cause, "Slurm does not take jobs now");
                self.active.cancelled.run_until_cancelled(tokio::time::sleep(PAUSE)).await;
            }
            Err(cause) => return Some(Ending::failed(format!("Slurm refused the job: {cause}"))),
        }
        self.since = Instant::now();
        None
    }

    /// For a job that Slurm has seen end, and that wrote no ending. Its exit code says less than its state.
    fn ending_of(&self, state: &str, started: bool) -> Ending {
        let reason = format!("Slurm ended it as {state}{}", last_words(&self.work));
        match state {
            "CANCELLED" => Ending::Cancelled,
            "TIMEOUT" | "DEADLINE" => Ending::failed(format!("it reached Slurm's time limit; {reason}")),
            "OUT_OF_MEMORY" => Ending::failed(format!("it ran out of memory; {reason}")),
            "FAILED" if !started => Ending::failed(format!(
                "it could not start; the nodes need the server's program and --data at the same paths. {reason}"
            )),
            _ => Ending::Lost(reason),
        }
    }
}

fn last_words(work: &Path) -> String {
    let log = std::fs::read_to_string(work.join(node::LOG)).unwrap_or_default();
    log.lines().next_back().map(|line| format!(": {line}")).unwrap_or_default()
}
