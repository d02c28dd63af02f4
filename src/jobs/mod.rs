//! The store, the queue and the executors.
//!
//! The database is the truth about every job. A job's files are written under `work/`, moved to `results/` in one
//! step, and served only once the database says that it has ended, so a crash at any moment loses nothing.

mod active;
pub mod admit;
mod conclude;
mod database_file;
mod dispatch;
mod error;
pub mod folder;
mod intake;
pub mod ledger;
mod local;
pub mod memory;
mod outlines;
mod record;
mod service;
mod settings;
pub mod slurm;
pub mod solve;
mod store;
mod studies;
mod upkeep;
mod withdraw;

pub use error::Error;
pub use record::{Counts, Job, Page, Status, Study, Submission};
pub use service::{Service, Subscription};
pub use settings::{Executor, ServiceSettings};
pub use store::{Filter, WorkKind};
