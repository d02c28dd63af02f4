//! What the partition that jobs go to can give one job.

use std::{io, time::Duration};

use tokio::process::Command;

use super::cluster::{MEBIBYTE, output};
use crate::bytes::Bytes;

/// The node stops itself at a job's limit. Slurm's limit comes this much later, for when it cannot.
const WINDING_UP: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Partition {
    pub node_cpus: u64,
    /// Of the largest node, if the cluster keeps track of memory.
    pub node_memory: Option<Bytes>,
    longest_job: Option<Duration>,
}

impl Partition {
    /// The one that `sbatch` picks with these options.
    pub async fn ask(options: &[String]) -> io::Result<Self> {
        let listing =
            output(Command::new("sinfo").args(["--all", "--noheader", "--exact", "--format=%c %m %l %P"])).await?;
        let named = named_in(options).or_else(|| std::env::var("SBATCH_PARTITION").ok());
        Self::read(&listing, named.as_deref()).ok_or_else(|| io::Error::other("sinfo lists no nodes"))
    }

    /// Of several partitions, the most that any gives. With none that is known, `sbatch` will say what is wrong.
    fn read(listing: &str, named: Option<&str>) -> Option<Self> {
        let all: Vec<Vec<_>> = listing.lines().map(|line| line.split_whitespace().collect()).collect();
        let is_picked = |name: &&str| match named {
            Some(names) => names.split(',').any(|named| named == name.trim_end_matches('*')),
            None => name.ends_with('*'),
        };
        let picked: Vec<_> = all.iter().filter(|row| row.get(3).is_some_and(is_picked)).cloned().collect();
        let rows = if picked.is_empty() { all } else { picked };
        let largest = |column: usize| rows.iter().filter_map(|row| row.get(column)?.parse::<u64>().ok()).max();
        let times: Option<Vec<_>> = rows.iter().map(|row| time_span(row.get(2)?)).collect();
        Some(Self {
            node_cpus: largest(0)?,
            // A cluster that does not track memory reports 1 MiB.
            node_memory: Some(Bytes(largest(1)?.saturating_mul(MEBIBYTE))).filter(|memory| memory.0 > MEBIBYTE),
            longest_job: times.into_iter().flatten().max(),
        })
    }

    /// The time that a job gets, where the operator allows it `wanted`.
    pub fn job_time(&self, wanted: Duration) -> Duration {
        let Some(longest) = self.longest_job else { return wanted };
        let allowed = longest - WINDING_UP.min(longest / 4);
        if wanted > longest {
            tracing::warn!(seconds = allowed.as_secs(), "the partition's time limit lowers --max-job-time");
        }
        wanted.min(allowed)
    }

    /// What to ask Slurm for.
    pub(super) fn minutes_for(&self, job_time: Duration) -> u64 {
        job_time.saturating_add(WINDING_UP).min(self.longest_job.unwrap_or(Duration::MAX)).as_secs().div_ceil(60)
    }
}

/// The last one wins.
fn named_in(options: &[String]) -> Option<String> {
    let named = |(index, option): (usize, &String)| match option.as_str() {
        "-p" | "--partition" => options.get(index + 1).cloned(),
        _ => option.strip_prefix("--partition=").or(option.strip_prefix("-p")).map(str::to_owned),
    };
    options.iter().enumerate().rev().find_map(named)
}

/// Reads `[[days-]hours:]minutes:seconds`. None for `infinite`.
fn time_span(text: &str) -> Option<Duration> {
    let seconds = |(part, unit): (&str, u64)| Some(u64::from(part.parse::<u32>().ok()?) * unit);
    text.rsplit(['-', ':']).zip([1, 60, 3600, 86_400]).map(seconds).sum::<Option<_>>().map(Duration::from_secs)
}

#[cfg(test)]
mod tests {
    use super::*;

    const LISTING: &str = "8 4000 1-00:00:00 day*\n16 9000 1-00:00:00 day*\n2 1 5:00 short\n64 500000 infinite big\n";

    fn picked(options: &str) -> Partition {
        let options: Vec<_> = options.split(' ').map(str::to_owned).collect();
        Partition::read(LISTING, named_in(&options).as_deref()).unwrap()
    }

    #[test]
    fn a_job_asks_for_no_more_than_its_partition_gives() {
        let asked = |options| {
            let partition = picked(options);
            let time = partition.job_time(Duration::from_secs(86_400));
            (partition.node_cpus, time.as_secs() / 60, partition.minutes_for(time))
        };
        assert_eq!(asked("--account=geo"), (16, 1439, 1440));
        for options in ["-p short", "-pshort", "--partition short", "-p big --partition=short"] {
            assert_eq!(asked(options), (2, 4, 5), "{options}");
        }
        assert_eq!(asked("--partition=short,big"), (64, 1440, 1441));
        assert_eq!([picked("").node_memory, picked("-pshort").node_memory], [Some(Bytes(9000 << 20)), None]);
    }
}
