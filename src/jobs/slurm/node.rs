//! The files through which a server and a compute node talk, and the node's side of it.

use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    path::Path,
    sync::Arc,
    time::{Duration, Instant},
};

use serde::{Deserialize, Serialize};

use crate::{
    bytes::Bytes,
    control::Control,
    jobs::{
        Submission,
        folder::{self, write_whole},
        memory::Allowance,
        solve::{self, AttemptResult},
    },
};

pub const LOG: &str = "slurm.log";
const ORDER: &str = "order.json";
const STARTED: &str = "started";
const PROGRESS: &str = "progress";
const RESULT: &str = "ending.json";
/// Often enough for a progress bar, and light on a shared file system.
const REPORT_PERIOD: Duration = Duration::from_millis(250);

/// The case lies beside it as `input-0`, and the data files as `input-1` and so on: their names never reach a path.
#[derive(Serialize, Deserialize)]
struct NodeInput {
    data_files: Vec<String>,
    time_limit: Duration,
    /// In bytes, for a chosen mesh. With none it is the node's memory.
    memory_limit: Option<u64>,
}

/// Writes all that a node needs.
pub(super) fn order(
    work: &Path,
    submission: &Submission,
    time_limit: Duration,
    memory_limit: Option<u64>,
) -> io::Result<()> {
    fs::create_dir_all(work)?;
    let contents = [&submission.json].into_iter().chain(submission.files.iter().map(|(_, content)| content));
    for (index, content) in contents.enumerate() {
        write_whole(&work.join(format!("input-{index}")), content)?;
    }
    let data_files = submission.files.iter().map(|(name, _)| name.clone()).collect();
    let order = NodeInput { data_files, time_limit, memory_limit };
    write_whole(&work.join(ORDER), &serde_json::to_vec(&order)?)
}

/// Whether Slurm may have a job for this work folder.
pub fn was_ordered(work: &Path) -> bool {
    work.join(ORDER).exists()
}

/// What the node has written so far.
pub(super) struct NodeReport {
    pub started: bool,
    pub progress: f64,
    pub result: Option<AttemptResult>,
}

impl NodeReport {
    pub fn read(work: &Path) -> io::Result<Self> {
        let result = folder::if_found(fs::read(work.join(RESULT)))?;
        let result = result.map(|json| serde_json::from_slice(&json)).transpose()?;
        // A reading in mid-write is empty or cut short, and so too low, and progress never goes back.
        let progress = fs::read_to_string(work.join(PROGRESS)).ok().and_then(|text| text.parse().ok());
        Ok(Self { started: work.join(STARTED).exists(), progress: progress.unwrap_or_default(), result })
    }
}

/// Solves the job that a work folder holds, unless that has been started before.
pub fn run(work: &Path, threads: usize) -> io::Result<()> {
    match File::create_new(work.join(STARTED)) {
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists => return Ok(()),
        created => created?,
    };
    let _span = tracing::info_span!("job", ?work, threads).entered();
    let order: NodeInput = serde_json::from_slice(&fs::read(work.join(ORDER))?)?;
    let input = |index: usize| fs::read(work.join(format!("input-{index}")));
    let files = (1..).zip(order.data_files).map(|(index, name)| Ok((name, input(index)?)));
    let submission = Submission { json: input(0)?, files: files.collect::<io::Result<_>>()? };
    let memory = order.memory_limit.map_or_else(|| Allowance::machine().bytes, Bytes);
    let result = solve_and_report(submission, work, threads, order.time_limit, memory);
    let output = work.join(solve::OUTPUT);
    if matches!(result, AttemptResult::Failed { keep: false, .. }) {
        folder::remove(&output)?;
    }
    folder::list(&output)?.iter().try_for_each(|file| File::open(&file.path)?.sync_all())?;
    write_whole(&work.join(RESULT), &serde_json::to_vec(&result)?)
}

fn solve_and_report(
    submission: Submission,
    work: &Path,
    threads: usize,
    time_limit: Duration,
    memory: Bytes,
) -> AttemptResult {
    let (control, start) = (&Control::default().with_memory(Arc::new(memory)), Instant::now());
    let report = || {
        // Progress that cannot be written is no reason to stop.
        fs::write(work.join(PROGRESS), format!("{:.4}", control.progress())).ok();
        if start.elapsed() > time_limit {
            control.cancel();
        }
    };
    let result = solve::watched(REPORT_PERIOD, report, || solve::stored(submission, work, threads, control));
    if matches!(result, AttemptResult::Cancelled) { AttemptResult::out_of_time(time_limit, true) } else { result }
}
