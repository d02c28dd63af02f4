//! Takes in a job or a study, whole or not at all.

use sqlx::SqliteConnection;
use uuid::Uuid;

use super::Store;
use crate::jobs::{Error, admit::Forecast};

#[derive(Clone, Copy, Debug, PartialEq, Eq, sqlx::Type)]
pub enum WorkKind {
    Job,
    Study,
}

/// An `Idempotency-Key`, with the fingerprint of the body that came with it.
#[derive(Clone)]
pub struct IdempotencyKey {
    pub text: String,
    pub fingerprint: Vec<u8>,
}

pub struct NewJob {
    pub name: Option<String>,
    pub json: Vec<u8>,
    pub forecast: Forecast,
}

pub struct NewWork {
    /// The name and the JSON of the study that the jobs are members of. With none, there is one job.
    pub study: Option<(Option<String>, Vec<u8>)>,
    /// Those of an uncertainty study, as JSON.
    pub draws: Option<String>,
    pub jobs: Vec<NewJob>,
    pub files: Vec<(String, Vec<u8>)>,
}

impl Store {
    /// What an earlier request with this key made. Refuses early what [`Store::accept`] would refuse.
    pub async fn precheck(
        &self,
        kind: WorkKind,
        key: Option<&IdempotencyKey>,
        max_queue: u64,
    ) -> Result<Option<String>, Error> {
        screen(&mut *self.readers.acquire().await?, kind, key, 1, max_queue).await
    }

    /// Gives the id of the job or study, once it is on disk.
    pub async fn accept(&self, work: &NewWork, key: Option<&IdempotencyKey>, max_queue: u64) -> Result<String, Error> {
        let kind = if work.study.is_some() { WorkKind::Study } else { WorkKind::Job };
        let mut database = self.writer.begin().await?;
        if let Some(earlier) = screen(&mut database, kind, key, work.jobs.len() as u64, max_queue).await? {
            return Ok(earlier);
        }
        let id = Uuid::now_v7().to_string();
        let first_turn = first_turn(&mut database, kind).await?;
        if let Some((name, json)) = &work.study {
            sqlx::query("INSERT INTO studies (id, name, draws, idempotency_key, fingerprint) VALUES (?, ?, ?, ?, ?)")
                .bind(&id)
                .bind(name)
                .bind(&work.draws)
                .bind(key.map(|key| &key.text))
                .bind(key.map(|key| &key.fingerprint))
                .execute(&mut *database)
                .await?;
            add_input(&mut database, &id, "", json).await?;
        }
        for (turn, job) in (first_turn..).zip(&work.jobs) {
            let (own_id, study, key) = match kind {
                WorkKind::Job => (id.clone(), None, key),
                WorkKind::Study => (Uuid::now_v7().to_string(), Some(id.as_str()), None),
            };
            add_job(&mut database, &own_id, study, turn, job, key).await?;
        }
        for (name, content) in &work.files {
            add_input(&mut database, &id, name, content).await?;
        }
        database.commit().await?;
        Ok(id)
    }
}

/// A repeated request finds what it made before, even when the queue is full.
async fn screen(
    database: &mut SqliteConnection,
    kind: WorkKind,
    key: Option<&IdempotencyKey>,
    jobs: u64,
    max_queue: u64,
) -> Result<Option<String>, Error> {
    if let Some(key) = key {
        let query = sqlx::query_as::<_, (String, Vec<u8>)>(match kind {
            WorkKind::Job => "SELECT id, fingerprint FROM jobs WHERE idempotency_key = ?",
            WorkKind::Study => "SELECT id, fingerprint FROM studies WHERE idempotency_key = ?",
        });
        if let Some((id, fingerprint)) = query.bind(&key.text).fetch_optional(&mut *database).await? {
            return if fingerprint == key.fingerprint { Ok(Some(id)) } else { Err(Error::KeyReused) };
        }
    }
    let queued: u64 = sqlx::query_scalar("SELECT total FROM totals WHERE name = 'queued'").fetch_one(database).await?;
    if queued + jobs > max_queue { Err(Error::QueueFull(max_queue)) } else { Ok(None) }
}

/// Fair queueing. A study starts at the turn that is being served and takes one turn per member. Single jobs take
/// turns in the same way, as one more family, so that neither kind can starve the other.
async fn first_turn(database: &mut SqliteConnection, kind: WorkKind) -> Result<i64, Error> {
    let (present, after_singles): (i64, i64) = sqlx::query_as(
        "SELECT coalesce(
            (SELECT min(turn) FROM jobs INDEXED BY jobs_waiting WHERE status = 'queued' AND executor IS NULL),
            (SELECT max(turn) FROM jobs INDEXED BY jobs_claimed WHERE executor IS NOT NULL),
            0),
         (SELECT coalesce(max(turn) + 1, 0) FROM jobs INDEXED BY jobs_single_open
          WHERE study IS NULL AND finished_at IS NULL)",
    )
    .fetch_one(database)
    .await?;
    Ok(if kind == WorkKind::Job { present.max(after_singles) } else { present })
}

async fn add_job(
    database: &mut SqliteConnection,
    id: &str,
    study: Option<&str>,
    turn: i64,
    job: &NewJob,
    key: Option<&IdempotencyKey>,
) -> Result<(), Error> {
    sqlx::query(
        "INSERT INTO jobs (id, study, name, turn, unknowns, memory_bytes, most_memory_bytes, tolerance, warnings,
            idempotency_key, fingerprint)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
    )
    .bind(id)
    .bind(study)
    .bind(&job.name)
    .bind(turn)
    .bind(job.forecast.size.unknowns as i64)
    .bind(job.forecast.size.memory.bytes() as i64)
    .bind(job.forecast.size.most.map(|[_, bytes]| i64::try_from(bytes).unwrap_or(i64::MAX)))
    .bind(job.forecast.tolerance)
    .bind(serde_json::to_string(&job.forecast.warnings)?)
    .bind(key.map(|key| &key.text))
    .bind(key.map(|key| &key.fingerprint))
    .execute(&mut *database)
    .await?;
    add_input(database, id, "", &job.json).await
}

async fn add_input(database: &mut SqliteConnection, owner: &str, name: &str, content: &[u8]) -> Result<(), Error> {
    let insert = sqlx::query("INSERT INTO inputs (owner, name, content) VALUES (?, ?, ?)");
    insert.bind(owner).bind(name).bind(content).execute(database).await?;
    Ok(())
}
