//! Totals, expiry, the trash, and results that are not yet flushed.

use std::{collections::HashMap, time::Duration};

use super::{Store, WorkKind};
use crate::jobs::{Counts, Error};

impl Store {
    /// The jobs of each status, and the bytes of all inputs and results.
    pub async fn totals(&self) -> Result<(Counts, u64), Error> {
        let rows = sqlx::query_as("SELECT name, total FROM totals").fetch_all(&self.readers).await?;
        let totals: HashMap<String, u64> = rows.into_iter().collect();
        Ok((Counts::from_names(&totals), totals.get("bytes").copied().unwrap_or_default()))
    }

    /// The two studies or single jobs that ended longest ago, with the time since then.
    pub async fn oldest(&self) -> Result<Vec<(WorkKind, String, Duration)>, Error> {
        let rows: Vec<(WorkKind, String, f64)> = sqlx::query_as(
            "SELECT kind, id, unixepoch('subsec') - unixepoch(finished_at, 'subsec') FROM (
                SELECT 'Job' AS kind, id, finished_at FROM (
                    SELECT id, finished_at FROM jobs INDEXED BY jobs_single_ended
                    WHERE study IS NULL AND finished_at IS NOT NULL ORDER BY finished_at LIMIT 2)
                UNION ALL
                SELECT 'Study', id, finished_at FROM (
                    SELECT id, finished_at FROM studies WHERE finished_at IS NOT NULL ORDER BY finished_at LIMIT 2))
             ORDER BY finished_at LIMIT 2",
        )
        .fetch_all(&self.readers)
        .await?;
        Ok(rows.into_iter().map(|(kind, id, age)| (kind, id, Duration::from_secs_f64(age.max(0.0)))).collect())
    }

    pub async fn trash(&self) -> Result<Vec<String>, Error> {
        Ok(sqlx::query_scalar("SELECT id FROM trash").fetch_all(&self.readers).await?)
    }

    pub async fn forget_trash(&self, ids: &[String]) -> Result<(), Error> {
        let delete = sqlx::query("DELETE FROM trash WHERE id IN (SELECT value FROM json_each(?))");
        delete.bind(serde_json::to_string(ids)?).execute(&self.writer).await?;
        Ok(())
    }

    /// The jobs whose results were written during this boot of the machine, and are yet to be flushed.
    pub async fn unflushed(&self, boot: &str) -> Result<Vec<String>, Error> {
        Ok(sqlx::query_scalar("SELECT id FROM jobs WHERE unflushed_on = ?").bind(boot).fetch_all(&self.readers).await?)
    }

    pub async fn mark_flushed(&self, ids: &[String]) -> Result<(), Error> {
        let update = sqlx::query("UPDATE jobs SET unflushed_on = NULL WHERE id IN (SELECT value FROM json_each(?))");
        update.bind(serde_json::to_string(ids)?).execute(&self.writer).await?;
        Ok(())
    }

    /// Queues again the jobs whose results a power cut may have torn.
    pub async fn requeue_torn(&self, boot: Option<&str>) -> Result<u64, Error> {
        let update = sqlx::query(
            "UPDATE jobs SET status = 'queued', progress = 0, started_at = NULL, finished_at = NULL, error = NULL,
                residuals = NULL, met = NULL, result_bytes = 0, unflushed_on = NULL
             WHERE unflushed_on IS NOT NULL AND unflushed_on IS NOT ?",
        );
        Ok(update.bind(boot).execute(&self.writer).await?.rows_affected())
    }
}
