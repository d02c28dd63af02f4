//! Why the service did not do what it was asked.

use std::io::{self, ErrorKind};

use crate::case::Refusal;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("there is no {0} with this id; it may have been deleted, or have expired")]
    NotFound(&'static str),
    /// What is asked does not fit the state that the job is in.
    #[error("{0}")]
    Conflict(String),
    #[error("the queue is full: it holds at most {0} jobs (--max-queue); try again later")]
    QueueFull(u64),
    #[error("this Idempotency-Key was used for another body; use a new key for each new job or study")]
    KeyReused,
    #[error("the database failed: {0}")]
    Database(#[from] sqlx::Error),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Json(#[from] serde_json::Error),
}

impl Error {
    pub fn is_disk_full(&self) -> bool {
        // SQLITE_FULL and SQLITE_IOERR_SHMSIZE.
        const NO_ROOM: [&str; 2] = ["13", "4874"];
        match self {
            Self::Database(sqlx::Error::Database(cause)) => cause.code().is_some_and(|code| NO_ROOM.contains(&&*code)),
            Self::Io(cause) => matches!(cause.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded),
            _ => false,
        }
    }
}

impl From<tokio::task::JoinError> for Error {
    fn from(cause: tokio::task::JoinError) -> Self {
        Self::Io(cause.into())
    }
}
