//! The ways in which a run ends without numbers.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::bytes::Bytes;

/// One thing wrong with a case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
// Generated clients know it by its released name.
#[schema(as = Fault)]
pub struct InputError {
    /// The place in the case, as a JSON pointer.
    pub pointer: String,
    /// What is wrong, and the remedy.
    pub detail: String,
}

impl InputError {
    pub fn new(pointer: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { pointer: pointer.into(), detail: detail.into() }
    }

    /// One error per line.
    pub fn list(errors: &[Self]) -> String {
        errors.iter().map(Self::to_string).collect::<Vec<_>>().join("\n")
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.pointer.as_str() {
            "" => formatter.write_str(&self.detail),
            pointer => write!(formatter, "{pointer}: {}", self.detail),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Errors that show only on the mesh, such as a block that nothing holds.
    #[error("{}", InputError::list(.0))]
    BadCase(Vec<InputError>),
    /// A solve that gave no answer to trust, with the reason and the remedy.
    #[error("{0}")]
    Numerical(String),
    /// A data file that was sound when the case was read, but cannot be read now.
    #[error("{0}")]
    Input(String),
    /// The run took more memory than its limit, which is given.
    #[error(
        "it outgrew the {0} of memory that it may take; raise `mesh.tolerance` or give fewer `mesh.cells`, or allow more \
         memory (--max-job-memory)"
    )]
    OutOfMemory(Bytes),
    /// The run took more memory than was forecast, and other runs hold the rest. It may fit later.
    #[error("it outgrew its forecast of memory while other jobs held the rest")]
    Crowded,
    #[error("cannot write the results: {0}")]
    Write(#[from] std::io::Error),
    #[error("cancelled")]
    Cancelled,
}

/// The JSON pointer to a key or an index of the value at `parent`.
pub fn pointer_to(parent: &str, key: &str) -> String {
    format!("{parent}/{}", key.replace('~', "~0").replace('/', "~1"))
}
