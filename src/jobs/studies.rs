//! What can be read about studies.

use std::time::Duration;

use super::{Error, Filter, Page, Service, Status, Study};
use crate::study::{self, Outcome, Table};

impl Service {
    pub async fn study(&self, id: &str) -> Result<Study, Error> {
        Ok(self.with_running_members(self.store.study(id).await?))
    }

    pub async fn studies(&self, filter: Filter) -> Result<Page<Study>, Error> {
        let Page { items, next_cursor } = self.store.studies(filter).await?;
        let listed = |study: Study| self.with_running_members(Study { name: self.listed_name(&study.name), ..study });
        Ok(Page { items: items.into_iter().map(listed).collect(), next_cursor })
    }

    /// The study, once it has ended or `patience` has run out.
    pub async fn await_study(&self, id: &str, patience: Duration) -> Result<Study, Error> {
        self.await_end(id, patience, || self.study(id), |study| study.status).await
    }

    /// The study as it was sent.
    pub async fn study_json(&self, id: &str) -> Result<Vec<u8>, Error> {
        self.store.json(&self.store.study(id).await?.id).await?.ok_or(Error::NotFound("study"))
    }

    /// The members' ids, and their table so far. It is kept once it can no longer change.
    pub async fn table(&self, id: &str) -> Result<(Vec<String>, Table), Error> {
        let kept = self.store.final_table(id).await?;
        let members = self.store.members(id).await?;
        let ids = members.iter().map(|(job, ..)| job.clone()).collect();
        if let Some(kept) = kept {
            return Ok((ids, self.compute(move || serde_json::from_str(&kept)).await??));
        }
        let is_final = members.iter().all(|(_, status, _)| status.has_ended());
        let outcome = |(job, status, error): (String, Status, _)| Outcome {
            folder: (status == Status::Succeeded).then(|| self.folder.results(&job)),
            job,
            status: status.name(),
            error,
        };
        let outcomes: Vec<_> = members.into_iter().map(outcome).collect();
        let (json, draws) = (self.study_json(id).await?, self.store.draws(id).await?);
        let tabulate =
            move || study::tabulate(&json, draws.as_deref().map(serde_json::from_str).transpose()?.as_ref(), &outcomes);
        let table = match self.compute(tabulate).await? {
            Ok(table) => table,
            // Its files vanish if it is deleted meanwhile.
            Err(cause) => return self.store.study(id).await.and(Err(cause.into())),
        };
        if is_final && let Err(cause) = self.store.keep_final_table(id, &serde_json::to_string(&table)?).await {
            tracing::warn!(study = id, %cause, "cannot keep the table");
        }
        Ok((ids, table))
    }

    fn with_running_members(&self, mut study: Study) -> Study {
        let active = self.active();
        let members = active.values().filter(|active| active.study.as_ref() == Some(&study.id));
        // A member stays active for a moment after it has been counted as ended.
        let under_way = members.map(|active| active.control.progress()).sum::<f64>().min(study.counts.running as f64);
        study.progress = (study.progress + under_way / study.counts.total().max(1) as f64).min(1.0);
        study
    }
}
