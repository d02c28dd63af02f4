//! Slurm's commands. `sacct` is not among them, since a cluster may have none.

use std::{
    collections::HashMap,
    ffi::OsString,
    io::{self, ErrorKind},
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    process::Stdio,
    time::{Duration, Instant},
};

use tokio::{process::Command, sync::Mutex};

use super::{PAUSE, Partition, node};
use crate::{
    bytes::Bytes,
    jobs::{Executor, store::Claim},
};

/// All jobs share one call of `squeue` in this time.
const SQUEUE_PERIOD: Duration = Duration::from_secs(2);
/// A busy controller can take a minute to answer, so only a longer silence counts as a failure.
const COMMAND_TIMEOUT: Duration = Duration::from_secs(120);
/// A job asks for one core for so many unknowns.
const UNKNOWNS_PER_CORE: u64 = 100_000;
/// For the program itself, beyond the estimate for the solve.
const BASE_MEMORY: u64 = 200_000_000;
pub(super) const MEBIBYTE: u64 = 1 << 20;

const ENDED: [&str; 9] =
    ["BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"];
/// The reasons for waiting that no amount of waiting removes.
const HOPELESS: [&str; 3] = ["PartitionConfig", "PartitionTimeLimit", "MaxMemPerLimit"];
/// Those that Slurm also gives for a while to jobs that it then starts. A cluster with no accounting shows
/// `InvalidAccount` until its backfill scheduler comes round.
const DOUBTFUL: [&str; 3] = ["BadConstraints", "InvalidAccount", "InvalidQOS"];
const DOUBTFUL_PATIENCE: Duration = Duration::from_secs(15 * 60);
/// The starts of the variables that would filter or reword a listing, aim `scancel` elsewhere, or make `sbatch` wait or
/// send an array. Slurm also hands the environment on to the job and keeps it on disk, so the token goes too.
const WITHHELD: [&str; 6] = ["SQUEUE_", "SINFO_", "SCANCEL_", "SBATCH_WAIT", "SBATCH_ARRAY", "POROSHIFT_TOKEN"];

#[derive(Clone, Debug)]
pub struct SlurmSettings {
    /// This program, at the path that the nodes also have it at.
    pub program: PathBuf,
    /// The most cores that one job asks for.
    pub cpus: u64,
    pub partition: Partition,
    /// Passed to `sbatch` after ours, so that they win.
    pub options: Vec<String>,
}

/// What Slurm says about a job.
#[derive(Clone, Debug, PartialEq)]
pub enum SlurmState {
    /// It waits or runs, or Slurm has not said otherwise.
    Alive,
    /// It would wait for ever, if this reason stands for so long.
    Stuck(String, Duration),
    /// In this state.
    Ended(String),
    Absent,
}

pub struct Cluster {
    settings: SlurmSettings,
    queue: Mutex<Option<Snapshot>>,
}

struct Snapshot {
    asked_at: Instant,
    /// By name. None if Slurm did not answer.
    jobs: Option<HashMap<String, SlurmState>>,
}

impl Cluster {
    pub fn new(settings: SlurmSettings) -> Self {
        Self { settings, queue: Mutex::default() }
    }

    /// What a chosen mesh may take, where a job may take `allowed`. None if only the node's own memory limits it.
    pub(super) fn memory_limit(&self, allowed: Bytes) -> Option<u64> {
        let on_node = self.settings.partition.node_memory.map_or(u64::MAX, |most| most.0.saturating_sub(BASE_MEMORY));
        Some(allowed.0.min(on_node)).filter(|&bytes| bytes < u64::MAX)
    }

    /// Gives Slurm's id of the job.
    pub(super) async fn submit(&self, claim: &Claim, work: &Path, time_limit: Duration) -> io::Result<String> {
        // A pass on a chosen mesh makes two solves side by side.
        let fewest = if claim.most_memory_bytes.is_some() { 2 } else { 1 };
        let cores = claim.unknowns.div_ceil(UNKNOWNS_PER_CORE).max(fewest).min(self.settings.cpus);
        let mut script = OsString::from("--wrap=exec ");
        script.push(quoted(&self.settings.program));
        script.push(format!(" node --threads {cores} "));
        script.push(quoted(work));
        let mut sbatch = Command::new("sbatch");
        // The server decides whether a lost job runs again.
        sbatch.args(["--parsable", "--no-requeue", "--nodes=1", "--ntasks=1"]);
        sbatch.arg(format!("--cpus-per-task={cores}"));
        let needed = claim.starting_bytes(Executor::Slurm).saturating_add(BASE_MEMORY);
        let memory = self.settings.partition.node_memory.map(|most| needed.min(most.0));
        sbatch.args(memory.map(|bytes| format!("--mem={}M", bytes.div_ceil(MEBIBYTE))));
        sbatch.arg(format!("--time={}", self.settings.partition.minutes_for(time_limit)));
        sbatch.args(&self.settings.options);
        sbatch.arg(format!("--job-name={}", name(work))).arg(format!("--output={}", node::LOG));
        Ok(output(sbatch.arg("--chdir").arg(work).arg(script)).await?.trim().to_owned())
    }

    /// The state of a work folder's job, by an answer that was asked for after `since`.
    pub(super) async fn slurm_state(&self, work: &Path, since: Instant) -> SlurmState {
        // While another job waits for Slurm, this one goes on watching its files.
        let Ok(mut queue) = self.queue.try_lock() else { return SlurmState::Alive };
        if queue.as_ref().is_none_or(|snapshot| snapshot.asked_at.elapsed() > SQUEUE_PERIOD) {
            let asked_at = Instant::now();
            let mut squeue = Command::new("squeue");
            let listed =
                output(squeue.args(["--me", "--all", "--noheader", "--states=all", "--format=%T|%r|%j"])).await;
            let listed = listed.inspect_err(|cause| tracing::warn!(%cause, "Slurm does not answer"));
            *queue = Some(Snapshot { asked_at, jobs: listed.ok().as_deref().map(slurm_states) });
        }
        match queue.as_ref() {
            Some(Snapshot { asked_at, jobs: Some(jobs) }) if *asked_at > since => {
                jobs.get(&name(work)).cloned().unwrap_or(SlurmState::Absent)
            }
            _ => SlurmState::Alive,
        }
    }

    /// Returns once Slurm has taken the request, so that no job is left behind.
    pub async fn cancel(&self, work: &Path) {
        let user = format!("--user={}", rustix::process::getuid().as_raw());
        while let Err(cause) = output(Command::new("scancel").arg(&user).arg(format!("--name={}", name(work)))).await {
            tracing::warn!(%cause, "cannot cancel a Slurm job");
            if cause.kind() == ErrorKind::NotFound {
                return;
            }
            tokio::time::sleep(PAUSE).await;
        }
    }
}

/// Whether a failure of `sbatch` is about the moment, and not about the job.
pub fn may_pass(cause: &io::Error) -> bool {
    let text = cause.to_string().to_lowercase();
    let signs = ["unable to contact", "timed out", "temporarily", "connection", "try again", "submitjob", "zero bytes"];
    signs.iter().any(|sign| text.contains(sign))
}

fn name(work: &Path) -> String {
    format!("poroshift-{}", work.file_name().unwrap_or_default().display())
}

/// A path as one word of a shell script.
fn quoted(path: &Path) -> OsString {
    let parts: Vec<_> = path.as_os_str().as_bytes().split(|&byte| byte == b'\'').collect();
    std::ffi::OsStr::from_bytes(&[b"'", &parts.join(&b"'\\''"[..])[..], b"'"].concat()).to_owned()
}

fn slurm_states(listing: &str) -> HashMap<String, SlurmState> {
    let mut jobs = HashMap::new();
    for line in listing.lines() {
        let [state, reason, name] = line.splitn(3, '|').collect::<Vec<_>>()[..] else { continue };
        let slurm_state = match state {
            _ if ENDED.contains(&state) => SlurmState::Ended(state.into()),
            "PENDING" if HOPELESS.contains(&reason) || reason.contains("PerJob") => {
                SlurmState::Stuck(reason.into(), Duration::ZERO)
            }
            "PENDING" if DOUBTFUL.contains(&reason) => SlurmState::Stuck(reason.into(), DOUBTFUL_PATIENCE),
            _ => SlurmState::Alive,
        };
        // If a crash made a server submit twice, the twin ends at once, and the other one counts.
        let known = jobs.entry(name.to_owned()).or_insert(SlurmState::Absent);
        if *known != SlurmState::Alive && (*known == SlurmState::Absent || state != "COMPLETED") {
            *known = slurm_state;
        }
    }
    jobs
}

pub(super) async fn output(command: &mut Command) -> io::Result<String> {
    let program = command.as_std().get_program().display().to_string();
    for (name, _) in std::env::vars_os() {
        if WITHHELD.iter().any(|start| name.as_bytes().starts_with(start.as_bytes())) {
            command.env_remove(name);
        }
    }
    let running = command.stdin(Stdio::null()).kill_on_drop(true).output();
    let output = (tokio::time::timeout(COMMAND_TIMEOUT, running).await)
        .map_err(|_| io::Error::other(format!("{program} timed out")))?
        .map_err(|cause| io::Error::new(cause.kind(), format!("cannot run {program}: {cause}")))?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    Err(io::Error::other(String::from_utf8_lossy(&output.stderr).lines().collect::<Vec<_>>().join("; ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_twin_that_ended_at_once_does_not_hide_its_original() {
        let jobs = slurm_states(
            "COMPLETED|None|a\nRUNNING|None|a\nNODE_FAIL|NodeDown|b\nCOMPLETED|None|b\n\
             PENDING|Resources|c\nPENDING|PartitionConfig|d|e\n",
        );
        assert_eq!(jobs["a"], SlurmState::Alive);
        assert_eq!(jobs["b"], SlurmState::Ended("NODE_FAIL".into()));
        assert_eq!(jobs["c"], SlurmState::Alive);
        assert_eq!(jobs["d|e"], SlurmState::Stuck("PartitionConfig".into(), Duration::ZERO));
    }

    #[test]
    fn a_path_is_one_word_to_the_shell() {
        let path = "/data/Ann's $HOME `runs`; 2";
        let mut script = OsString::from("printf %s ");
        script.push(quoted(Path::new(path)));
        assert_eq!(std::process::Command::new("sh").arg("-c").arg(script).output().unwrap().stdout, path.as_bytes());
    }
}
