//! Starts jobs in the queue's order, while there are workers and memory for them.

use std::{num::NonZeroUsize, sync::Arc, thread, time::Duration};

use tokio_util::sync::CancellationToken;
use tracing::Instrument;

use super::{
    Error, Executor, Service, ServiceSettings,
    active::{Active, Demand},
    local, slurm,
    solve::AttemptResult,
    store::Claim,
};
use crate::control::Control;

/// After the database or the disk has failed.
pub const RETRY_PAUSE: Duration = Duration::from_secs(1);

impl Demand {
    fn of(waiting: &Claim, settings: &ServiceSettings) -> Self {
        let is_last = waiting.attempts > 0 && waiting.attempts + 1 >= settings.max_attempts;
        Self { memory_bytes: waiting.memory_bytes, alone: is_last && settings.executor == Executor::Local }
    }
}

/// How many of the first waiting jobs can start. None overtakes another, or a large one might wait for ever.
fn startable(running: &[Demand], waiting: &[Demand], workers: usize, max_memory: u64) -> usize {
    let mut together = running.to_vec();
    let fits = |next: &&Demand| {
        together.push(**next);
        let memory = together.iter().fold(0_u64, |sum, demand| sum.saturating_add(demand.memory_bytes));
        together.len() == 1
            || (together.len() <= workers && memory <= max_memory && together.iter().all(|demand| !demand.alone))
    };
    waiting.iter().take_while(fits).count()
}

impl Service {
    /// The number of workers, and the estimated memory of the jobs that they have.
    pub fn load(&self) -> (usize, u64) {
        (self.settings.workers, self.active().values().map(|active| active.demand.memory_bytes).sum())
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
        let ServiceSettings { workers, max_memory, executor, .. } = self.settings;
        let running: Vec<_> = self.active().values().map(|active| active.demand).collect();
        if running.len() >= workers {
            return Ok(());
        }
        let mut waiting = self.store.waiting(workers - running.len()).await?;
        // A job that has just been put back is still winding up, and wakes the dispatcher when it has.
        waiting.retain(|job| !self.active().contains_key(&job.id));
        let demands: Vec<_> = waiting.iter().map(|job| Demand::of(job, &self.settings)).collect();
        let starting = startable(&running, &demands, workers, max_memory.0);
        // A lone job gets every core.
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads = cores.div_ceil((running.len() + starting).max(1));
        for job in &waiting[..starting] {
            // Active before it is claimed, so that a cancellation always finds it in one place or the other.
            let active = self.activate(job);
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

    pub(super) fn activate(&self, job: &Claim) -> Arc<Active> {
        let active = Arc::new(Active {
            study: job.study.clone(),
            control: Control::default(),
            cancelled: CancellationToken::new(),
            demand: Demand::of(job, &self.settings),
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
    fn jobs_start_in_order_while_they_fit() {
        // A negative size stands for a last attempt. There are three workers and 100 bytes.
        let table: [(&[i64], &[i64], usize); 8] = [
            (&[], &[10, 10, 10, 10], 3),
            (&[10, 10], &[10, 10], 1),
            (&[60], &[40, 1], 1),
            (&[60], &[41, 1], 0),
            (&[], &[500, 1], 1),
            (&[], &[-10, 10], 1),
            (&[10], &[-10, 10], 0),
            (&[-10], &[10], 0),
        ];
        let demands = |sizes: &[i64]| -> Vec<Demand> {
            sizes.iter().map(|&size| Demand { memory_bytes: size.unsigned_abs(), alone: size < 0 }).collect()
        };
        for (running, waiting, expected) in table {
            assert_eq!(startable(&demands(running), &demands(waiting), 3, 100), expected, "{running:?} {waiting:?}");
        }
    }
}
