//! The JSON format, its units and data files, and every check of the input.

mod clock;
mod cracks;
mod dates;
mod in_situ;
mod json;
mod keys;
mod law;
mod limits;
mod loads;
mod material;
mod quantity;
mod reader;
mod regions;
mod schedule;
mod schema;
mod settings;
mod space;
mod text;
mod whole;

use std::path::Path;

pub use limits::Limits;
pub use schema::schema;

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

pub fn parse(json: &[u8], _files: &Files, limits: &Limits) -> Result<Case, Refusal> {
    let document = json::Document::read(json, limits)?;
    let reader = reader::Reader::new(limits, document.faults);
    let read = whole::read(&reader.root(&document.value));
    let ((name, model), warnings) = reader.finish(read).map_err(Refusal::Invalid)?;
    Ok(Case { name, model, warnings, json: document.text.into_bytes(), data_files: Vec::new() })
}
