//! What the service knows about jobs and studies.

use std::collections::HashMap;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

use crate::{
    model::Units,
    report::{Residuals, Verdict},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(rename_all = "lowercase")]
pub enum Status {
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

impl Status {
    const ALL: [Self; 5] = [Self::Queued, Self::Running, Self::Succeeded, Self::Failed, Self::Cancelled];

    pub fn name(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Running => "running",
            Self::Succeeded => "succeeded",
            Self::Failed => "failed",
            Self::Cancelled => "cancelled",
        }
    }

    pub fn has_ended(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }
}

#[derive(Clone, Debug, Serialize, ToSchema, sqlx::FromRow)]
#[schema(as = JobState)]
pub struct Job {
    #[schema(format = "uuid")]
    pub id: String,
    /// The case's name.
    #[schema(required)]
    pub name: Option<String>,
    pub status: Status,
    #[schema(minimum = 0, maximum = 1)]
    pub progress: f64,
    #[schema(format = DateTime)]
    pub created_at: String,
    #[schema(required, format = DateTime)]
    pub started_at: Option<String>,
    #[schema(required, format = DateTime)]
    pub finished_at: Option<String>,
    #[sqlx(skip)]
    pub warnings: Vec<String>,
    /// Why it failed.
    #[schema(required)]
    pub error: Option<String>,
    /// Each crack's six norms, once the job has succeeded.
    #[schema(required)]
    #[sqlx(skip)]
    pub residuals: Option<IndexMap<String, Residuals>>,
    /// The first ten of its result's, once the job has succeeded.
    #[schema(required)]
    #[sqlx(skip)]
    pub verdicts: Option<Vec<Verdict>>,
    /// Those of the verdicts.
    #[schema(required)]
    #[sqlx(skip)]
    pub units: Option<Units>,
    /// What a chosen mesh is refined to. Null on a given mesh.
    #[schema(required)]
    pub tolerance: Option<f64>,
    /// Whether the estimates meet the tolerance, once the job has succeeded. Null on a given mesh.
    #[schema(required)]
    pub met: Option<bool>,
    /// The study that it is a member of.
    #[schema(required, format = "uuid")]
    pub study: Option<String>,
}

/// What a job keeps of its result for listings.
#[derive(Debug, Serialize, Deserialize)]
pub struct Answer {
    pub units: Units,
    pub verdicts: Vec<Verdict>,
}

impl Answer {
    pub const MOST_VERDICTS: usize = 10;
}

#[derive(Clone, Debug, Serialize, ToSchema, sqlx::FromRow)]
#[schema(as = StudyState)]
pub struct Study {
    #[schema(format = "uuid")]
    pub id: String,
    #[schema(required)]
    pub name: Option<String>,
    /// Once all members have ended: `cancelled` if any was, else `failed` if any did, else `succeeded`.
    pub status: Status,
    #[schema(minimum = 0, maximum = 1)]
    #[sqlx(skip)]
    pub progress: f64,
    #[schema(format = DateTime)]
    pub created_at: String,
    #[schema(required, format = DateTime)]
    pub started_at: Option<String>,
    #[schema(required, format = DateTime)]
    pub finished_at: Option<String>,
    /// How many members failed. The table has each one's reason.
    #[schema(required)]
    #[sqlx(skip)]
    pub error: Option<String>,
    #[sqlx(skip)]
    pub counts: Counts,
}

/// The number of jobs of each status.
#[derive(Clone, Copy, Debug, Default, Serialize, ToSchema)]
pub struct Counts {
    pub queued: u64,
    pub running: u64,
    pub succeeded: u64,
    pub failed: u64,
    pub cancelled: u64,
}

impl Counts {
    /// From the counts by the statuses' names. A status that is missing has none.
    pub fn from_names(counts: &HashMap<String, u64>) -> Self {
        let count = |status: Status| counts.get(status.name()).copied().unwrap_or_default();
        let [queued, running, succeeded, failed, cancelled] = Status::ALL.map(count);
        Self { queued, running, succeeded, failed, cancelled }
    }

    pub fn by_status(&self) -> impl Iterator<Item = (Status, u64)> {
        Status::ALL.into_iter().zip([self.queued, self.running, self.succeeded, self.failed, self.cancelled])
    }

    pub fn ended(&self) -> u64 {
        self.succeeded + self.failed + self.cancelled
    }

    pub fn total(&self) -> u64 {
        self.queued + self.running + self.ended()
    }
}

/// A stretch of a listing, newest first.
pub struct Page<T> {
    pub items: Vec<T>,
    pub next_cursor: Option<String>,
}

/// A case or a study as it was sent, with its data files by name.
#[derive(Clone, Debug, Default)]
pub struct Submission {
    pub json: Vec<u8>,
    pub files: Vec<(String, Vec<u8>)>,
}

impl Submission {
    /// The same for the same content, whatever the order of the files.
    pub fn fingerprint(&self) -> Vec<u8> {
        let mut files: Vec<_> = self.files.iter().collect();
        files.sort_by_key(|(name, _)| name);
        let parts = files.into_iter().flat_map(|(name, content)| [name.as_bytes(), content]);
        let mut hash = Sha256::new();
        for part in parts.chain([self.json.as_slice()]) {
            hash.update((part.len() as u64).to_le_bytes());
            hash.update(part);
        }
        hash.finalize().to_vec()
    }
}
