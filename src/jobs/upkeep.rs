//! What the service does unasked: recovery at the start, then flushing, expiry and clearing away.

use std::{collections::HashSet, fs, path::PathBuf, sync::Arc, time::Duration};

use tokio::task::spawn_blocking;

use super::{Error, Executor, Service, folder, slurm, solve::AttemptResult};

/// The longest time between two rounds.
const PERIOD: Duration = Duration::from_secs(60);
/// The shortest, so that under load one round serves many jobs.
const REST: Duration = Duration::from_millis(200);

pub fn boot_id() -> Option<String> {
    Some(fs::read_to_string("/proc/sys/kernel/random/boot_id").ok()?.trim().to_owned())
}

impl Service {
    pub(super) async fn recover(self: &Arc<Self>) -> Result<(), Error> {
        let torn = self.store.requeue_torn(self.boot.as_deref()).await?;
        if torn > 0 {
            tracing::warn!(jobs = torn, "the machine went down before some results were safe; solving them again");
        }
        let claims = self.store.claimed().await?;
        let (remote, local): (Vec<_>, _) = claims.into_iter().partition(|job| job.executor == Some(Executor::Slurm));
        for claim in &local {
            let reason =
                "the server went down while it ran; if nobody killed the server, it may have run out of memory";
            self.conclude(claim, AttemptResult::Lost(reason.into()), 0.0).await;
        }
        let in_use: HashSet<_> = remote.iter().map(|job| self.folder.work(&job.id, job.attempts)).collect();
        for work in self.folder.work_folders()?.into_iter().filter(|work| !in_use.contains(work)) {
            if slurm::was_ordered(&work) {
                let service = self.clone();
                tokio::spawn(async move {
                    service.cluster.cancel(&work).await;
                    service.discard(work).await;
                });
            } else {
                self.discard(work).await;
            }
        }
        for claim in remote {
            let active = self.activate(&claim, self.ledger.take(claim.starting_bytes(Executor::Slurm)));
            self.launch(claim, active, 1);
        }
        Ok(())
    }

    pub(super) async fn keep_up(self: &Arc<Self>) {
        let period = self.settings.expire_after.map_or(PERIOD, |age| PERIOD.min(age / 4));
        loop {
            for chore in [self.expire().await, self.empty_trash().await, self.flush_results().await] {
                if let Err(cause) = chore {
                    tracing::error!(%cause, "upkeep failed");
                }
            }
            tokio::time::timeout(period, self.upkeep_due.notified()).await.ok();
            tokio::time::sleep(REST).await;
        }
    }

    /// Deletes the oldest jobs and studies that have ended. Size alone never takes the last of them.
    async fn expire(&self) -> Result<(), Error> {
        let (max_age, max_stored) = (self.settings.expire_after, self.settings.max_stored);
        if max_age.is_none() && max_stored.is_none() {
            return Ok(());
        }
        while let [(kind, id, age), newer @ ..] = self.store.oldest().await?.as_slice() {
            let (_, stored) = self.store.totals().await?;
            let is_crowded = !newer.is_empty() && max_stored.is_some_and(|max| stored > max.0);
            if !is_crowded && max_age.is_none_or(|max| *age < max) {
                break;
            }
            self.folder.with_reserve(|| self.store.delete(*kind, id)).await?;
            tracing::info!(id, ?kind, "expired");
        }
        Ok(())
    }

    /// Removes the files of deleted jobs. One that is still winding up keeps its entry until the next round.
    pub(super) async fn empty_trash(&self) -> Result<(), Error> {
        let mut ids = self.store.trash().await?;
        let folders: Vec<_> = ids.iter().map(|id| self.folder.results(id)).collect();
        ids.retain(|id| !self.active().contains_key(id));
        spawn_blocking(move || folders.iter().try_for_each(|results| folder::remove(results))).await??;
        if ids.is_empty() { Ok(()) } else { self.store.forget_trash(&ids).await }
    }

    pub(super) async fn flush_results(self: &Arc<Self>) -> Result<(), Error> {
        let ids = match &self.boot {
            Some(boot) => self.store.unflushed(boot).await?,
            None => Vec::new(),
        };
        let service = self.clone();
        let flushed = spawn_blocking(move || {
            service.folder.keep_reserve();
            // One that is not found has been deleted meanwhile.
            ids.iter().try_for_each(|id| folder::if_found(service.folder.flush_results(id)).map(drop)).map(|()| ids)
        });
        let ids = flushed.await??;
        if ids.is_empty() { Ok(()) } else { self.store.mark_flushed(&ids).await }
    }

    /// Removes a folder. What cannot be removed now is no reason to fail a job.
    pub(super) async fn discard(&self, path: PathBuf) {
        let removed = spawn_blocking(move || folder::remove(&path).map_err(|cause| (path, cause))).await;
        if let Ok(Err((path, cause))) = removed {
            tracing::warn!(?path, %cause, "cannot remove a folder");
        }
    }
}
