//! Cancelling and deleting. Each runs in a task of its own, so that a client who hangs up cannot leave it half done.

use std::sync::Arc;

use super::{Error, Job, Service, WorkKind};

impl Service {
    /// Stops a job, or all of a study's members. Those that have ended stay as they are.
    pub async fn cancel(self: &Arc<Self>, kind: WorkKind, id: &str) -> Result<(), Error> {
        let study = match kind {
            WorkKind::Job => self.store.job(id).await?.study,
            WorkKind::Study => Some(self.store.study(id).await?.id),
        };
        let (service, id) = (self.clone(), id.to_owned());
        tokio::spawn(async move {
            service.halt(kind, &id).await?;
            study.inspect(|study| service.announce(study));
            Ok(())
        })
        .await?
    }

    /// Stops a job or a study, and removes it with its files.
    pub async fn delete(self: &Arc<Self>, kind: WorkKind, id: &str) -> Result<(), Error> {
        if kind == WorkKind::Study {
            self.store.study(id).await?;
        } else if let Job { study: Some(study), .. } = self.store.job(id).await? {
            let advice = format!("the job is a row of the study {study}; cancel the job, or delete the study");
            return Err(Error::Conflict(advice));
        }
        let (service, id) = (self.clone(), id.to_owned());
        tokio::spawn(async move {
            service.halt(kind, &id).await?;
            service.folder.with_reserve(|| service.store.delete(kind, &id)).await?;
            service.announce(&id);
            service.empty_trash().await
        })
        .await?
    }

    async fn halt(&self, kind: WorkKind, id: &str) -> Result<(), Error> {
        let progress = self.active().iter().map(|(id, active)| (id.clone(), active.control.progress())).collect();
        for job in self.folder.with_reserve(|| self.store.cancel(kind, id, &progress)).await? {
            if let Some(active) = self.active().get(&job) {
                active.cancel();
            }
            self.announce(&job);
        }
        // A job that was waiting for memory may have held up others.
        self.dispatch_due.notify_one();
        Ok(())
    }
}
