//! The JSON format, its units and data files, and every check of the input.

use std::path::Path;

use crate::{failure::Fault, model::AnyModel};

/// A case that passed every check that needs no mesh.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: Option<String>,
    pub model: AnyModel,
    pub warnings: Vec<String>,
    /// The case as clean UTF-8 JSON.
    pub json: Vec<u8>,
    /// The data files that it read, by the names that it gives them.
    pub data_files: Vec<(String, Vec<u8>)>,
}

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    /// The text is not JSON.
    #[error("line {line}, column {column}: {detail}")]
    Syntax { line: usize, column: usize, detail: String },
    #[error("{}", Fault::list(.0))]
    Invalid(Vec<Fault>),
}

/// Where the files that a case names come from.
pub struct Files;

impl Files {
    pub fn none() -> Self {
        Self
    }

    /// The folder of a case file.
    pub fn beside(_case: &Path) -> Self {
        Self
    }

    /// The parts of a request, by name. No path is ever opened.
    pub fn attached(_parts: Vec<(String, Vec<u8>)>) -> Self {
        Self
    }
}

/// The largest case that is taken. A refusal names the flag of `poroshift serve`: `--max-` and the field's name.
#[derive(Clone, Debug)]
pub struct Limits {
    pub nesting: usize,
    pub cracks: usize,
    /// Over all shapes, schedules and profiles.
    pub points: usize,
    pub probes: usize,
    pub wells: usize,
    pub regions: usize,
    pub outputs: usize,
    /// In a material's table, after repeats are expanded.
    pub values: usize,
    pub study_members: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 32,
            cracks: 100_000,
            points: 5_000_000,
            probes: 100_000,
            wells: 10_000,
            regions: 10_000,
            outputs: 10_000,
            values: 50_000_000,
            study_members: 10_000,
        }
    }
}

pub fn parse(_json: &[u8], _files: &Files, _limits: &Limits) -> Result<Case, Refusal> {
    todo!()
}

/// The JSON Schema of a case.
pub fn schema() -> serde_json::Value {
    todo!()
}
