//! The JSON format, its units and data files, and every check of the input.

mod clock;
mod cracks;
mod dates;
mod files;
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

use serde_json::Value;

pub use files::Files;
pub use json::{Document, has_any_key, pointer_to};
pub use limits::Limits;
pub use reader::{Node, Reader};
pub use schema::schema;

use crate::{failure::InputError, model::AnyModel};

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
    /// About how many bytes it takes to hold.
    pub footprint: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    /// The text is not JSON.
    #[error("line {line}, column {column}: {detail}")]
    Syntax { line: usize, column: usize, detail: String },
    #[error("{}", InputError::list(.0))]
    Invalid(Vec<InputError>),
}

pub fn parse(json: &[u8], files: &Files, limits: &Limits) -> Result<Case, Refusal> {
    let Document { value, text, faults } = Document::read(json, limits)?;
    let mut case = read(&value, text, Reader::new(limits, files, faults)).map_err(Refusal::Invalid)?;
    case.warnings.extend(files.unused([&case]));
    Ok(case)
}

/// For a case that is part of another document.
pub fn from_value(value: &Value, files: &Files, limits: &Limits) -> Result<Case, Vec<InputError>> {
    read(value, value.to_string(), Reader::new(limits, files, Vec::new()))
}

fn read(value: &Value, text: String, reader: Reader) -> Result<Case, Vec<InputError>> {
    let ((name, model), warnings) = reader.finish(whole::read(&reader.root(value)))?;
    let data_files = reader.shelf.take();
    let footprint = text.len() + reader.footprint() + data_files.iter().map(|file| file.1.len()).sum::<usize>();
    Ok(Case { name, model, warnings, json: text.into_bytes(), data_files, footprint })
}
