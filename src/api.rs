//! The library's public face. Everything here keeps working in every later release.

use std::{fmt, path::Path};

use crate::{case, control::Control, failure::Failure, jobs::memory::Allowance, simulate};

/// A case that has passed every input check.
pub struct Case(case::Case);

impl Case {
    /// Reads a case from JSON text. A case that names data files needs [`Case::from_file`].
    ///
    /// # Errors
    /// Lists every error of the case, each with its JSON pointer and a remedy.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::parse(json.as_ref(), &case::Files::none())
    }

    /// Reads a case from a file, with the data files that it names beside it.
    ///
    /// # Errors
    /// As [`Case::from_json`], or if a file cannot be read.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let json = std::fs::read(path)
            .map_err(|cause| Error::bad_input(format_args!("cannot read {}: {cause}", path.display())))?;
        Self::parse(&json, &case::Files::beside(path))
    }

    /// Solves the case and returns what `result.json` would hold. Writes nothing.
    ///
    /// # Errors
    /// If the case has no unique solution, or a solve fails.
    pub fn solve(&self) -> Result<serde_json::Value, Error> {
        self.simulate(None)
    }

    /// Solves the case, writes the result files into `folder`, and returns what `result.json` holds.
    ///
    /// # Errors
    /// As [`Case::solve`], or if a file cannot be written.
    pub fn run(&self, folder: impl AsRef<Path>) -> Result<serde_json::Value, Error> {
        self.simulate(Some(folder.as_ref()))
    }

    fn parse(json: &[u8], files: &case::Files) -> Result<Self, Error> {
        case::parse(json, files, &case::Limits::default()).map(Self).map_err(Error::bad_input)
    }

    fn simulate(&self, folder: Option<&Path>) -> Result<serde_json::Value, Error> {
        let control = Allowance::machine().bind(Control::default());
        let summary = simulate::run(&self.0, folder, &control).map_err(|failure| Error {
            bad_input: matches!(failure, Failure::BadCase(_)),
            message: failure.to_string(),
        })?;
        serde_json::to_value(summary).map_err(|cause| Error { bad_input: false, message: cause.to_string() })
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Case").field("name", &self.0.name).finish_non_exhaustive()
    }
}

/// Why a case was refused or could not be solved. Its text names the place and the remedy.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    bad_input: bool,
}

impl Error {
    /// Whether the case is to blame, so that trying it again unchanged cannot help.
    pub fn is_bad_input(&self) -> bool {
        self.bad_input
    }

    fn bad_input(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), bad_input: true }
    }
}
