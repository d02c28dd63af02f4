//! The flags of `poroshift serve`.

use std::{
    fs,
    net::SocketAddr,
    num::{NonZeroU32, NonZeroU64, NonZeroUsize},
    path::PathBuf,
    thread,
    time::Duration,
};

use axum::http::HeaderValue;
use clap::builder::BoolishValueParser;

use super::{
    Stop,
    values::{address, body_size, duration, origin},
};
use crate::{
    bytes::Bytes,
    case::Limits,
    http::{Access, BodyLimits},
    jobs::{Executor, ServiceSettings, memory::Allowance, slurm},
};

/// Jobs that are in Slurm's hands at once.
const SLURM_WORKERS: usize = 100;
/// The most cores that a job asks for by default; few clusters have smaller nodes.
const SLURM_CPUS: u64 = 16;

#[derive(clap::Args)]
pub struct Flags {
    /// The address and port. Beyond loopback it needs a token
    #[arg(long, env = "POROSHIFT_LISTEN", value_name = "ADDRESS", default_value = "127.0.0.1:8080", value_parser = address)]
    pub listen: SocketAddr,
    /// The folder for the queue and the results
    #[arg(long, env = "POROSHIFT_DATA", value_name = "DIR", default_value = "poroshift-data")]
    pub data: PathBuf,
    /// The database's file, for a data folder on a network file system [default: where it was last, or in the data folder]
    #[arg(long, env = "POROSHIFT_DATABASE", value_name = "FILE")]
    database: Option<PathBuf>,
    /// Jobs that run at once [default: one per core, or 100 under Slurm]
    #[arg(long, env = "POROSHIFT_WORKERS", value_name = "N")]
    workers: Option<NonZeroUsize>,
    /// How the log on standard error is written
    #[arg(long, env = "POROSHIFT_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    pub log_format: LogFormat,
    /// Delete jobs and studies this long after they end, such as 30d [default: never]
    #[arg(long, env = "POROSHIFT_EXPIRE_AFTER", value_name = "TIME", value_parser = duration)]
    expire_after: Option<Duration>,
    /// Delete the oldest jobs and studies while all take more than this, such as 500GB [default: never]
    #[arg(long, env = "POROSHIFT_MAX_STORED", value_name = "SIZE")]
    max_stored: Option<Bytes>,
    #[command(flatten, next_help_heading = "Access")]
    access: AccessFlags,
    #[command(flatten, next_help_heading = "Limits")]
    limits: LimitFlags,
    #[command(flatten, next_help_heading = "Slurm")]
    cluster: ClusterFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum LogFormat {
    Text,
    Json,
}

#[derive(clap::Args)]
struct AccessFlags {
    /// Bearer tokens that the API takes, parted by commas. Other users of this machine can see a flag
    #[arg(long, env = "POROSHIFT_TOKEN", hide_env_values = true, value_delimiter = ',')]
    token: Vec<String>,
    /// A file with one token per line
    #[arg(long, env = "POROSHIFT_TOKEN_FILE", value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// Listen beyond loopback with no token, so that anyone who reaches the port gets in
    #[arg(long, env = "POROSHIFT_ALLOW_ANONYMOUS", value_parser = BoolishValueParser::new())]
    allow_anonymous: bool,
    /// Let pages from these origins use the API, such as https://dashboard.example.com
    #[arg(long, env = "POROSHIFT_ALLOW_ORIGIN", value_name = "ORIGIN", value_delimiter = ',', value_parser = origin)]
    allow_origin: Vec<HeaderValue>,
    /// Names that a server with no token answers to, beside localhost
    #[arg(long, env = "POROSHIFT_ALLOW_HOST", value_name = "NAME", value_delimiter = ',')]
    allow_host: Vec<String>,
}

#[derive(clap::Args)]
struct LimitFlags {
    /// A request, with its data files
    #[arg(long, env = "POROSHIFT_MAX_BODY", value_name = "SIZE", default_value = "900MB", value_parser = body_size)]
    max_body: Bytes,
    /// The time that a request's body may take to arrive
    #[arg(long, env = "POROSHIFT_MAX_BODY_TIME", value_name = "TIME", default_value = "10min", value_parser = duration)]
    max_body_time: Duration,
    /// Jobs that wait
    #[arg(long, env = "POROSHIFT_MAX_QUEUE", value_name = "N", default_value = "100000")]
    max_queue: NonZeroU64,
    /// Tries at a job that a crash or a lost node cuts off
    #[arg(long, env = "POROSHIFT_MAX_ATTEMPTS", value_name = "N", default_value = "20")]
    max_attempts: NonZeroU32,
    /// A job's wall time
    #[arg(long, env = "POROSHIFT_MAX_JOB_TIME", value_name = "TIME", default_value = "24h", value_parser = duration)]
    max_job_time: Duration,
    /// A job's memory, at which a chosen mesh stops refining [default: --max-memory, or under Slurm the largest node's]
    #[arg(long, env = "POROSHIFT_MAX_JOB_MEMORY", value_name = "SIZE")]
    max_job_memory: Option<Bytes>,
    /// The memory of all running jobs [default: 80% of the machine's, or under Slurm no limit]
    #[arg(long, env = "POROSHIFT_MAX_MEMORY", value_name = "SIZE")]
    max_memory: Option<Bytes>,
    #[command(flatten)]
    of_a_case: Limits,
}

#[derive(clap::Args)]
struct ClusterFlags {
    /// Where jobs run
    #[arg(long, env = "POROSHIFT_EXECUTOR", default_value = "local")]
    executor: Executor,
    /// The most cores that a job asks for [default: the largest node's, up to 16]
    #[arg(long, env = "POROSHIFT_SLURM_CPUS", value_name = "N")]
    slurm_cpus: Option<NonZeroU64>,
    /// More options for sbatch, parted by spaces, such as "--partition=long --account=geo"
    #[arg(
        long,
        env = "POROSHIFT_SBATCH_OPTION",
        value_name = "OPTIONS",
        value_delimiter = ' ',
        allow_hyphen_values = true
    )]
    sbatch_option: Vec<String>,
}

impl Flags {
    pub fn access(&self) -> Result<Access, Stop> {
        let AccessFlags { token, token_file, allow_anonymous, allow_origin, allow_host } = &self.access;
        let unreadable = |cause| Stop::BadInput(format!("cannot read --token-file: {cause}"));
        let filed = token_file.as_ref().map(fs::read_to_string).transpose().map_err(unreadable)?;
        let given = token.iter().map(String::as_str).chain(filed.iter().flat_map(|text| text.lines()));
        let tokens: Vec<_> = given.map(str::trim).filter(|token| !token.is_empty()).map(str::to_owned).collect();
        let on_loopback = self.listen.ip().to_canonical().is_loopback();
        let objection = if !tokens.iter().all(|token| token.bytes().all(|byte| byte.is_ascii_graphic())) {
            "a token may hold only ASCII letters, digits and punctuation"
        } else if tokens.is_empty() && (token_file.is_some() || !token.is_empty()) && !allow_anonymous {
            "the token is empty; give one, or leave out --token, --token-file and their variables"
        } else if tokens.is_empty() && !on_loopback && !allow_anonymous {
            "listening beyond loopback needs a token; set POROSHIFT_TOKEN, or let anyone in with --allow-anonymous"
        } else {
            return Ok(Access::new(&tokens, allow_origin.clone(), allow_host.clone(), on_loopback));
        };
        Err(Stop::BadInput(objection.into()))
    }

    pub fn body_limits(&self) -> BodyLimits {
        BodyLimits { size: self.limits.max_body, time: self.limits.max_body_time }
    }

    pub async fn settings(&self) -> Result<ServiceSettings, Stop> {
        let (limits, cluster) = (&self.limits, &self.cluster);
        let options: Vec<_> = cluster.sbatch_option.iter().filter(|option| !option.is_empty()).cloned().collect();
        let (workers, all_jobs, partition) = match cluster.executor {
            Executor::Local => {
                let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
                (cores, Bytes(Allowance::machine().bytes.0 / 5 * 4), slurm::Partition::default())
            }
            Executor::Slurm => {
                let unusable = |cause| Stop::Failed(format!("--executor slurm needs a working Slurm: {cause}"));
                (SLURM_WORKERS, Bytes(u64::MAX), slurm::Partition::ask(&options).await.map_err(unusable)?)
            }
        };
        let max_memory = limits.max_memory.unwrap_or(all_jobs);
        let max_job_memory = match limits.max_job_memory.or(partition.node_memory) {
            Some(bytes) if bytes <= max_memory => Allowance { bytes, reason: "a job may take here (--max-job-memory)" },
            _ => Allowance { bytes: max_memory, reason: "this server may take (--max-memory)" },
        };
        let program = std::env::current_exe().map_err(Stop::failed)?;
        let cpus = cluster.slurm_cpus.map_or(partition.node_cpus.min(SLURM_CPUS), NonZeroU64::get);
        Ok(ServiceSettings {
            data: self.data.clone(),
            database: self.database.clone(),
            executor: cluster.executor,
            slurm: slurm::SlurmSettings { program, cpus, partition, options },
            workers: self.workers.map_or(workers, NonZeroUsize::get),
            limits: limits.of_a_case.clone(),
            max_queue: limits.max_queue.get(),
            max_attempts: limits.max_attempts.get(),
            max_job_time: partition.job_time(limits.max_job_time),
            max_job_memory,
            max_memory,
            expire_after: self.expire_after,
            max_stored: self.max_stored,
        })
    }
}

#[cfg(test)]
mod tests {
    use clap::{Args, Command, FromArgMatches};

    use super::*;

    /// Nothing listens here: the flags are judged before any socket is opened.
    #[test]
    fn listening_beyond_loopback_needs_a_token_or_an_opt_out() {
        for (line, objection) in [
            ("--listen=[::1]:0", None),
            ("--listen=0.0.0.0:0", Some("--allow-anonymous")),
            ("--listen=[::]:0", Some("--allow-anonymous")),
            ("--listen=0.0.0.0:0 --token=secret", None),
            ("--listen=0.0.0.0:0 --allow-anonymous", None),
            ("--token=", Some("empty")),
        ] {
            let command = Flags::augment_args(Command::new("serve")).no_binary_name(true).mut_args(|arg| arg.env(None));
            let flags = Flags::from_arg_matches(&command.get_matches_from(line.split(' '))).unwrap();
            match (flags.access(), objection) {
                (Ok(_), None) => {}
                (Err(Stop::BadInput(message)), Some(words)) if message.contains(words) => {}
                _ => panic!("{line} is misjudged"),
            }
        }
    }
}
