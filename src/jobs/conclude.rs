//! Records how an attempt ended: first the files, then the database, then those who wait.

use std::{io, sync::Arc};

use super::{
    Executor, Service,
    dispatch::RETRY_PAUSE,
    folder,
    solve::{AttemptResult, OUTPUT},
    store::{Claim, FinalRecord},
};

impl Service {
    /// Does not give up: the job stays claimed until the database has taken the result.
    pub(super) async fn conclude(self: &Arc<Self>, claim: &Claim, result: AttemptResult, progress: f64) {
        let record = match result {
            AttemptResult::Lost(reason) if claim.attempts < self.settings.max_attempts => {
                tracing::warn!(id = claim.id, reason, "cut off; it will be tried again");
                None
            }
            AttemptResult::Lost(reason) => {
                let error = format!("it was given up after {} attempts (--max-attempts): {reason}", claim.attempts);
                Some(self.final_record(claim, AttemptResult::failed(error), progress).await)
            }
            result => Some(self.final_record(claim, result, progress).await),
        };
        let recorded = loop {
            let write = || async {
                match &record {
                    Some(record) => self.store.finish(&claim.id, record).await,
                    None => self.store.requeue(&claim.id).await.map(|()| false),
                }
            };
            match self.folder.with_reserve(write).await {
                Ok(recorded) => break recorded,
                Err(cause) => tracing::error!(%cause, "cannot record the end of a job; trying again"),
            }
            tokio::time::sleep(RETRY_PAUSE).await;
        };
        self.announce(&claim.id);
        if let Some(study) = &claim.study {
            self.announce(study);
        }
        if let Some((status, error)) = record.as_ref().filter(|_| recorded).map(|record| record.result.verdict()) {
            tracing::info!(status = status.name(), error, "ended");
        } else {
            self.discard(self.folder.results(&claim.id)).await;
        }
        self.discard(self.folder.work(&claim.id, claim.attempts)).await;
    }

    /// Moves the files that are worth keeping into place, and says what to store.
    async fn final_record(self: &Arc<Self>, claim: &Claim, result: AttemptResult, progress: f64) -> FinalRecord {
        let keep = matches!(result, AttemptResult::Succeeded { .. } | AttemptResult::Failed { keep: true, .. });
        let (service, job) = (self.clone(), claim.clone());
        let stored = tokio::task::spawn_blocking(move || service.store_files(&job, keep)).await;
        let (result, result_bytes) = match stored.map_err(io::Error::from).flatten() {
            Ok(bytes) => (result, bytes),
            Err(cause) => (AttemptResult::failed(format!("cannot store the results: {cause}")), 0),
        };
        FinalRecord { result, progress, result_bytes, unflushed_on: self.boot.clone().filter(|_| result_bytes > 0) }
    }

    /// Gives the size of the results.
    fn store_files(&self, claim: &Claim, keep: bool) -> io::Result<u64> {
        let output = self.folder.work(&claim.id, claim.attempts).join(OUTPUT);
        let results = self.folder.results(&claim.id);
        // A server may have died between moving a Slurm job's files and recording it. Those files stay.
        let is_moved = keep && claim.executor == Some(Executor::Slurm) && !output.exists();
        if !is_moved {
            folder::remove(&results)?;
            if !keep || !output.exists() {
                // On a full disk this makes the room to record the failure.
                return folder::remove(&output).map(|()| 0);
            }
            std::fs::rename(output, &results)?;
        }
        // Flushing waits until the job has been answered, where a later start can tell that it was cut short.
        if self.boot.is_none() {
            self.folder.flush_results(&claim.id)?;
        }
        Ok(folder::list(&results)?.iter().map(|file| file.bytes).sum())
    }
}
