//! Why a plot was not drawn.

use std::io;

use crate::export::ReadError;

#[derive(Debug, thiserror::Error)]
pub enum PlotError {
    #[error("{0}")]
    BadOption(String),
    /// No plot has that name, or the run kept nothing to draw it from.
    #[error("{0}")]
    Absent(String),
    #[error("cannot make the plot: {0}")]
    Io(#[from] io::Error),
}

impl From<ReadError> for PlotError {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Absent(detail) => Self::Absent(detail),
            ReadError::Io(cause) => Self::Io(cause),
        }
    }
}

pub fn refuse<T>(detail: impl Into<String>) -> Result<T, PlotError> {
    Err(PlotError::BadOption(detail.into()))
}
