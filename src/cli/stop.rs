//! Why a command ended early, and the exit status that says so.

use std::{fmt::Display, io, path::Path, process::ExitCode};

use crate::{case::Refusal, failure::Failure};

#[derive(Debug)]
pub enum Stop {
    /// Exit status 2: running it again unchanged cannot help.
    BadInput(String),
    /// Exit status 1.
    Failed(String),
}

impl Stop {
    pub fn failed(cause: impl Display) -> Self {
        Self::Failed(cause.to_string())
    }

    pub fn unwritable(folder: &Path, cause: &io::Error) -> Self {
        Self::Failed(format!("cannot write into {}: {cause}", folder.display()))
    }

    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::BadInput(message) => (message, 2),
            Self::Failed(message) => (message, 1),
        };
        for line in message.lines() {
            eprintln!("error: {line}");
        }
        ExitCode::from(status)
    }
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::BadInput(refusal.to_string())
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::BadCase(_) => Self::BadInput(failure.to_string()),
            _ => Self::failed(failure),
        }
    }
}
