//! Reads studies, whose state follows from their members'.

use sqlx::{AssertSqlSafe, FromRow, QueryBuilder, Row, sqlite::SqliteRow};

use super::{Filter, Store};
use crate::jobs::{Counts, Error, Page, Status, Study};

const STUDIES: &str = "SELECT * FROM (
    SELECT seq, id, name, created_at, started_at, finished_at,
        CASE WHEN finished_at IS NULL THEN iif(started_at IS NULL, 'queued', 'running')
             WHEN EXISTS (SELECT 1 FROM jobs WHERE study = studies.id AND status = 'cancelled') THEN 'cancelled'
             WHEN EXISTS (SELECT 1 FROM jobs WHERE study = studies.id AND status = 'failed') THEN 'failed'
             ELSE 'succeeded' END AS status,
        (SELECT json_group_object(status, members)
         FROM (SELECT status, count(*) AS members FROM jobs WHERE study = studies.id GROUP BY status)) AS counts
    FROM studies)";

impl Store {
    pub async fn study(&self, id: &str) -> Result<Study, Error> {
        let query = sqlx::query(AssertSqlSafe(format!("{STUDIES} WHERE id = ?"))).bind(id);
        read(&query.fetch_optional(&self.readers).await?.ok_or(Error::NotFound("study"))?)
    }

    pub async fn studies(&self, filter: Filter) -> Result<Page<Study>, Error> {
        self.page(QueryBuilder::new(format!("{STUDIES} WHERE TRUE")), filter, read).await
    }

    /// Each member's id, status and error, in the study's order.
    pub async fn members(&self, study: &str) -> Result<Vec<(String, Status, Option<String>)>, Error> {
        let query = sqlx::query_as("SELECT id, status, error FROM jobs WHERE study = ? ORDER BY seq");
        Ok(query.bind(study).fetch_all(&self.readers).await?)
    }

    /// Those of an uncertainty study, as JSON.
    pub async fn draws(&self, study: &str) -> Result<Option<String>, Error> {
        let query = sqlx::query_scalar("SELECT draws FROM studies WHERE id = ?").bind(study);
        query.fetch_optional(&self.readers).await?.ok_or(Error::NotFound("study"))
    }

    pub async fn final_table(&self, study: &str) -> Result<Option<String>, Error> {
        let query = sqlx::query_scalar("SELECT final_table FROM studies WHERE id = ?").bind(study);
        query.fetch_optional(&self.readers).await?.ok_or(Error::NotFound("study"))
    }

    pub async fn keep_final_table(&self, study: &str, table: &str) -> Result<(), Error> {
        let update = sqlx::query("UPDATE studies SET final_table = ? WHERE id = ?");
        update.bind(table).bind(study).execute(&self.writer).await?;
        Ok(())
    }
}

fn read(row: &SqliteRow) -> Result<Study, Error> {
    let counts = Counts::from_names(&serde_json::from_str(row.try_get("counts")?)?);
    let progress = counts.ended() as f64 / counts.total().max(1) as f64;
    let error = (counts.failed > 0).then(|| format!("{} of {} members failed", counts.failed, counts.total()));
    Ok(Study { progress, error, counts, ..Study::from_row(row)? })
}
