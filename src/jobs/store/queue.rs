//! A job's way from the queue to its end. Each step is one statement, and none revives a job that has ended.

use serde_json::to_string;
use sqlx::AssertSqlSafe;

use super::{NOW, Store};
use crate::jobs::{Error, Executor, solve::AttemptResult};

/// What it takes to schedule and run a job.
#[derive(Clone, Debug, sqlx::FromRow)]
pub struct Claim {
    pub id: String,
    pub study: Option<String>,
    /// How often it has been claimed.
    pub attempts: u32,
    pub unknowns: u64,
    /// On a chosen mesh, that of its first pass.
    pub memory_bytes: u64,
    /// On a chosen mesh, the most that any pass may take.
    pub most_memory_bytes: Option<u64>,
    pub executor: Option<Executor>,
}

impl Claim {
    /// The memory that it starts with. A Slurm job cannot ask for more later.
    pub fn starting_bytes(&self, executor: Executor) -> u64 {
        self.most_memory_bytes.filter(|_| executor == Executor::Slurm).unwrap_or(self.memory_bytes)
    }
}

const CLAIM: &str = "id, study, attempts, unknowns, memory_bytes, most_memory_bytes, executor";

/// What is stored about a job that has ended.
pub struct FinalRecord {
    pub result: AttemptResult,
    /// How far it came, if it did not succeed.
    pub progress: f64,
    pub result_bytes: u64,
    pub unflushed_on: Option<String>,
}

impl Store {
    /// The first jobs in the queue.
    pub async fn waiting(&self, limit: usize) -> Result<Vec<Claim>, Error> {
        let query = format!(
            "SELECT {CLAIM} FROM jobs INDEXED BY jobs_waiting WHERE status = 'queued' AND executor IS NULL
             ORDER BY turn, study IS NOT NULL, seq LIMIT ?"
        );
        Ok(sqlx::query_as(AssertSqlSafe(query)).bind(limit as i64).fetch_all(&self.readers).await?)
    }

    /// The jobs that have been claimed and have not ended.
    pub async fn claimed(&self) -> Result<Vec<Claim>, Error> {
        let query = format!("SELECT {CLAIM} FROM jobs INDEXED BY jobs_claimed WHERE executor IS NOT NULL");
        Ok(sqlx::query_as(AssertSqlSafe(query)).fetch_all(&self.readers).await?)
    }

    /// Takes a job out of the queue, unless it has been cancelled since. A local job is running from then on.
    pub async fn claim(&self, id: &str, executor: Executor) -> Result<Option<Claim>, Error> {
        let update = format!(
            "UPDATE jobs SET executor = ?2, attempts = attempts + 1,
                status = iif(?2 = 'local', 'running', status), started_at = iif(?2 = 'local', {NOW}, NULL)
             WHERE id = ?1 AND status = 'queued' AND executor IS NULL RETURNING {CLAIM}"
        );
        // The statement commits at its end, so reading only its first row would hide a failure to commit.
        Ok(sqlx::query_as(AssertSqlSafe(update)).bind(id).bind(executor).fetch_all(&self.writer).await?.pop())
    }

    pub async fn mark_running(&self, id: &str) -> Result<(), Error> {
        let update =
            format!("UPDATE jobs SET status = 'running', started_at = {NOW} WHERE id = ? AND status = 'queued'");
        sqlx::query(AssertSqlSafe(update)).bind(id).execute(&self.writer).await?;
        Ok(())
    }

    /// Puts a claimed job back at its old place.
    pub async fn requeue(&self, id: &str) -> Result<(), Error> {
        let update = "UPDATE jobs SET status = 'queued', executor = NULL, started_at = NULL
                      WHERE id = ? AND finished_at IS NULL";
        sqlx::query(update).bind(id).execute(&self.writer).await?;
        Ok(())
    }

    /// Puts back the jobs that a server stops in good order, which costs them no attempt.
    pub async fn release_local(&self) -> Result<(), Error> {
        let update = "UPDATE jobs SET status = 'queued', executor = NULL, started_at = NULL, attempts = attempts - 1
                      WHERE executor = 'local'";
        sqlx::query(update).execute(&self.writer).await?;
        Ok(())
    }

    /// False if the job was cancelled or deleted first.
    pub async fn finish(&self, id: &str, record: &FinalRecord) -> Result<bool, Error> {
        let (progress, [warnings, residuals, verdicts], met) = match &record.result {
            AttemptResult::Succeeded { warnings, residuals, met, answer } => {
                (1.0, [to_string(warnings), to_string(residuals), to_string(answer)].map(Result::ok), *met)
            }
            // The warnings from before the solve stay.
            _ => (record.progress, Default::default(), None),
        };
        let (status, error) = record.result.verdict();
        let update = format!(
            "UPDATE jobs SET status = ?, progress = ?, error = ?, warnings = coalesce(?, warnings), residuals = ?,
                verdicts = ?, met = ?, result_bytes = ?, unflushed_on = ?, finished_at = {NOW}, executor = NULL
             WHERE id = ? AND finished_at IS NULL"
        );
        let done = sqlx::query(AssertSqlSafe(update))
            .bind(status)
            .bind(progress)
            .bind(error)
            .bind(warnings)
            .bind(residuals)
            .bind(verdicts)
            .bind(met)
            .bind(record.result_bytes as i64)
            .bind(&record.unflushed_on)
            .bind(id)
            .execute(&self.writer)
            .await?;
        Ok(done.rows_affected() > 0)
    }
}
