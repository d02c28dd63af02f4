//! Reads, cancels and deletes jobs.

use std::collections::HashMap;

use sqlx::{AssertSqlSafe, FromRow, QueryBuilder, Row, sqlite::SqliteRow};

use super::{Filter, NOW, Store, WorkKind};
use crate::jobs::{Error, Job, Page, record::Answer};

impl Store {
    pub async fn job(&self, id: &str) -> Result<Job, Error> {
        let row = sqlx::query("SELECT * FROM jobs WHERE id = ?").bind(id).fetch_optional(&self.readers).await?;
        read(&row.ok_or(Error::NotFound("job"))?)
    }

    /// `study` picks the members of one study, or with `Some(None)` the jobs of none.
    pub async fn jobs(&self, filter: Filter, study: Option<Option<&str>>) -> Result<Page<Job>, Error> {
        let mut query = QueryBuilder::new("SELECT * FROM jobs WHERE TRUE");
        if let Some(study) = study {
            query.push(" AND study IS ").push_bind(study);
        }
        self.page(query, filter, read).await
    }

    /// Cancels a job, or a study's members, as far as they have not ended. Gives the ids of those jobs.
    /// `progress` has how far the running jobs have come.
    pub async fn cancel(
        &self,
        kind: WorkKind,
        id: &str,
        progress: &HashMap<String, f64>,
    ) -> Result<Vec<String>, Error> {
        let column = if kind == WorkKind::Job { "id" } else { "study" };
        let update = format!(
            "UPDATE jobs SET status = 'cancelled', finished_at = {NOW}, executor = NULL,
                progress = coalesce((SELECT value FROM json_each(?2) WHERE key = jobs.id), progress)
             WHERE {column} = ?1 AND finished_at IS NULL RETURNING id"
        );
        let query = sqlx::query_scalar(AssertSqlSafe(update)).bind(id).bind(serde_json::to_string(progress)?);
        Ok(query.fetch_all(&self.writer).await?)
    }

    /// Deletes the records and inputs, and puts the folders in the trash.
    pub async fn delete(&self, kind: WorkKind, id: &str) -> Result<(), Error> {
        let delete = match kind {
            WorkKind::Job => "DELETE FROM jobs WHERE id = ?",
            WorkKind::Study => "DELETE FROM studies WHERE id = ?",
        };
        sqlx::query(delete).bind(id).execute(&self.writer).await?;
        Ok(())
    }
}

fn read(row: &SqliteRow) -> Result<Job, Error> {
    let warnings = serde_json::from_str(row.try_get("warnings")?)?;
    // Norms that cannot be read back, such as a NaN, must not take a whole listing with them.
    let residuals = row.try_get::<Option<&str>, _>("residuals")?.and_then(|text| serde_json::from_str(text).ok());
    let answer = row.try_get::<Option<&str>, _>("verdicts")?.and_then(|text| serde_json::from_str(text).ok());
    let (units, verdicts) = answer.map(|Answer { units, verdicts }| (units, verdicts)).unzip();
    Ok(Job { warnings, residuals, verdicts, units, ..Job::from_row(row)? })
}
