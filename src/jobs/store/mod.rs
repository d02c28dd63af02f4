//! All of the SQL. Writes go through one connection, so none waits on a lock; reads never wait for a write.

mod accept;
mod jobs;
mod queue;
mod studies;
mod upkeep;

use std::{io, path::Path};

use sqlx::{
    QueryBuilder, Row, Sqlite, SqlitePool,
    migrate::MigrateError,
    sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteRow, SqliteSynchronous},
};

pub use accept::{IdempotencyKey, NewJob, NewWork, WorkKind};
pub use queue::{Claim, FinalRecord};

use super::{Error, Page, Status, Submission};

/// Queries are short, so a few connections keep a slow listing from holding up the rest.
const READERS: u32 = 4;
/// The present, in the form of the stored times.
const NOW: &str = "strftime('%Y-%m-%dT%H:%M:%fZ')";

pub struct Store {
    writer: SqlitePool,
    readers: SqlitePool,
}

/// Which stretch of a listing is wanted.
#[derive(Clone, Copy, Debug)]
pub struct Filter {
    pub status: Option<Status>,
    pub cursor: Option<i64>,
    pub limit: u32,
}

impl Store {
    /// Creates or migrates the database.
    pub async fn open(path: &Path) -> Result<Self, Error> {
        let options = SqliteConnectOptions::new().filename(path);
        let writing = (options.clone().create_if_missing(true))
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full)
            .pragma("journal_size_limit", "16000000");
        let pool = |size| SqlitePoolOptions::new().max_connections(size).test_before_acquire(false);
        let writer = pool(1).idle_timeout(None).max_lifetime(None).connect_with(writing).await?;
        if let Err(cause) = sqlx::migrate!().run(&writer).await {
            writer.close().await;
            return Err(match cause {
                MigrateError::VersionMissing(_) => {
                    io::Error::other("its database is from a newer release; upgrade poroshift").into()
                }
                MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _) => cause.into(),
                other => sqlx::Error::from(other).into(),
            });
        }
        Ok(Self { writer, readers: pool(READERS).connect_with(options.read_only(true)).await? })
    }

    pub async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }

    /// The JSON of a job or a study, as it was sent.
    pub async fn json(&self, owner: &str) -> Result<Option<Vec<u8>>, Error> {
        let query = sqlx::query_scalar("SELECT content FROM inputs WHERE owner = ? AND name = ''");
        Ok(query.bind(owner).fetch_optional(&self.readers).await?)
    }

    /// What a claimed job is to solve.
    pub async fn submission(&self, claim: &Claim) -> Result<Submission, Error> {
        let json = self.json(&claim.id).await?.ok_or(Error::NotFound("job"))?;
        let files = sqlx::query_as("SELECT name, content FROM inputs WHERE owner = ? AND name != '' ORDER BY rowid")
            .bind(claim.study.as_ref().unwrap_or(&claim.id));
        Ok(Submission { json, files: files.fetch_all(&self.readers).await? })
    }

    /// Completes a query that ends in a `WHERE` clause, and reads one page of it.
    async fn page<T>(
        &self,
        mut query: QueryBuilder<Sqlite>,
        filter: Filter,
        read: fn(&SqliteRow) -> Result<T, Error>,
    ) -> Result<Page<T>, Error> {
        if let Some(status) = filter.status {
            query.push(" AND status = ").push_bind(status);
        }
        query.push(" AND seq < ").push_bind(filter.cursor.unwrap_or(i64::MAX));
        // One row more tells whether there is another page.
        query.push(" ORDER BY seq DESC LIMIT ").push_bind(filter.limit + 1);
        let rows = query.build().fetch_all(&self.readers).await?;
        let (shown, beyond) = rows.split_at(rows.len().min(filter.limit as usize));
        let last: Option<i64> =
            shown.last().filter(|_| !beyond.is_empty()).map(|row| row.try_get("seq")).transpose()?;
        let next_cursor = last.map(|seq| seq.to_string());
        Ok(Page { items: shown.iter().map(read).collect::<Result<_, _>>()?, next_cursor })
    }
}
