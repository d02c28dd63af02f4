//! What an operator chooses about the queue.

use std::{path::PathBuf, time::Duration};

use super::{memory::Allowance, slurm};
use crate::{bytes::Bytes, case::Limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, sqlx::Type)]
#[sqlx(rename_all = "lowercase")]
pub enum Executor {
    /// Threads of the server
    Local,
    /// One sbatch job each, on a data folder that the nodes share
    Slurm,
}

#[derive(Clone, Debug)]
pub struct ServiceSettings {
    pub data: PathBuf,
    pub database: Option<PathBuf>,
    pub executor: Executor,
    pub slurm: slurm::SlurmSettings,
    /// Jobs that run at once.
    pub workers: usize,
    pub limits: Limits,
    pub max_queue: u64,
    pub max_attempts: u32,
    pub max_job_time: Duration,
    pub max_job_memory: Allowance,
    /// For all running jobs together.
    pub max_memory: Bytes,
    pub expire_after: Option<Duration>,
    pub max_stored: Option<Bytes>,
}
