//! Starts jobs in the queue's order, while there are workers and memory for them.

use std::{num::NonZeroUsize, sync::Arc, thread, time::Duration};

use tokio_util::sync::CancellationToken;
use tracing::Instrument;

use super::{
    Error, Executor, Service, ServiceSettings, active::Active, ledger::Reservation, local, slurm, solve::AttemptResult,
    store::Claim,
};
use crate::control::Control;

/// After the database or the disk has failed.
pub const RETRY_PAUSE: Duration = Duration::from_secs(1);

fn runs_alone(waiting: &Claim, settings: &ServiceSettings) -> bool {
    let is_last = waiting.attempts > 0 && waiting.attempts + 1 >= settings.max_attempts;
    is_last && settings.executor == Executor::Local
}

/// How many of the first waiting jobs have a worker, by whether each job must run alone.
fn startable(running: &[bool], waiting: &[bool], workers: usize) -> usize {
    let mut together = running.to_vec();
    let fits = |next: &&bool| {
        together.push(**next);
        together.len() == 1 || (together.len() <= workers && !together.contains(&true))
    };
    waiting.iter().take_while(fits).count()
}

impl Service {
    /// The number of workers, and the estimated memory of the jobs that they have.
    pub fn load(&self) -> (usize, u64) {
        (self.settings.workers, self.ledger.held())
    }

    pub(super) async fn dispatch(self: &Arc<Self>) {
        while !self.stopping.is_cancelled() {
            match self.start_waiting_jobs().await {
                Ok(()) => self.stopping.run_until_cancelled(self.dispatch_due.notified()).await,
                Err(cause) => {
                    tracing::error!(%cause, "cannot start jobs");
                    self.stopping.run_until_cancelled(tokio::time::sleep(RETRY_PAUSE)).await
                }
            };
        }
    }

    async fn start_waiting_jobs(self: &Arc<Self>) -> Result<(), Error> {
        let ServiceSettings { workers, executor, .. } = self.settings;
        let running: Vec<_> = self.active().values().map(|active| active.alone).collect();
        if running.len() >= workers {
            return Ok(());
        }
        let mut waiting = self.store.waiting(workers - running.len()).await?;
        // A job that has just been put back is still winding up, and wakes the dispatcher when it has.
        waiting.retain(|job| !self.active().contains_key(&job.id));
        let alone: Vec<_> = waiting.iter().map(|job| runs_alone(job, &self.settings)).collect();
        // None overtakes another, or a large one might wait for ever.
        let starting: Vec<_> = (waiting[..startable(&running, &alone, workers)].iter())
            .map_while(|job| Some((job, self.ledger.admit(job.starting_bytes(executor))?)))
            .collect();
        // A lone job gets every core.
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads = cores.div_ceil((running.len() + starting.len()).max(1));
        for (job, memory) in starting {
            // Active before it is claimed, so that a cancellation always finds it in one place or the other.
            let active = self.activate(job, memory);
            let claimed = self.folder.with_reserve(|| self.store.claim(&job.id, executor)).await;
            if let Ok(Some(claim)) = claimed {
                self.launch(claim, active, threads);
            } else {
                self.active().remove(&job.id);
                claimed?;
                self.dispatch_due.notify_one();
            }
        }
        Ok(())
    }

    pub(super) fn activate(&self, job: &Claim, memory: Reservation) -> Arc<Active> {
        let memory = Arc::new(memory);
        let active = Arc::new(Active {
            study: job.study.clone(),
            control: Control::default().with_memory(memory.clone()),
            cancelled: CancellationToken::new(),
            memory,
            alone: runs_alone(job, &self.settings),
        });
        self.active().insert(job.id.clone(), active.clone());
        active
    }

    pub(super) fn launch(self: &Arc<Self>, claim: Claim, active: Arc<Active>, threads: usize) {
        let span = tracing::info_span!("job", id = claim.id, attempt = claim.attempts);
        let service = self.clone();
        let task = async move {
            let attempt = async {
                match claim.executor {
                    Some(Executor::Slurm) => slurm::run(&service, &claim, &active).await,
                    _ => local::run(&service, &claim, &active, threads).await,
                }
            };
            // When the server stops, the next one takes the job up again.
            let Some(result) = service.stopping.run_until_cancelled(attempt).await else { return };
            if service.stopping.is_cancelled() {
                return;
            }
            let result = result.unwrap_or_else(|cause| match cause {
                Error::Database(_) => AttemptResult::Lost(cause.to_string()),
                _ => AttemptResult::failed(cause),
            });
            service.conclude(&claim, result, active.control.progress()).await;
            service.active().remove(&claim.id);
            // Its memory goes first, or the next job might find a worker and no room.
            drop(active);
            service.dispatch_due.notify_one();
            service.upkeep_due.notify_one();
        };
        tokio::spawn(task.instrument(span));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jobs_start_in_order_while_there_are_workers() {
        // `!` stands for a last attempt. There are three workers.
        let table = [("", "....", 3), ("..", "..", 1), ("", "!.", 1), (".", "!.", 0), ("!", ".", 0), ("", ".!.", 1)];
        let alone = |jobs: &str| -> Vec<bool> { jobs.chars().map(|job| job == '!').collect() };
        for (running, waiting, expected) in table {
            assert_eq!(startable(&alone(running), &alone(waiting), 3), expected, "{running:?} {waiting:?}");
        }
    }
}
