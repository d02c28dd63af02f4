//! The JSON format, its units and data files, and every check of the input.

mod beside;
mod clock;
mod coordinates;
mod cracks;
mod crs;
mod dates;
mod declaration;
mod draws;
mod files;
mod hints;
mod in_situ;
mod json;
mod keys;
mod law;
mod layers;
mod limits;
mod loads;
mod material;
mod mesh;
mod nonlinear_laws;
mod plane;
mod projection;
mod quantity;
mod reader;
mod regions;
mod reservoir;
mod schedule;
mod settings;
mod shapefile_set;
mod source;
#[cfg(test)]
mod tests;
mod text;
mod unbounded;
mod warnings;
mod well_path;
mod wells;
mod whole;

use std::collections::HashSet;

use serde_json::Value;

pub use declaration::Key;
pub(crate) use declaration::objects;
pub use draws::share_solve;
pub use in_situ::is_gradient;
pub use json::{Document, Refusal, has_any_key};
pub use keys::schema;
pub use limits::Limits;
pub use quantity::split as split_quantity;
pub use reader::{Node, Reader};
pub use source::Files;

use crate::{content::Content, failure::InputError, model::AnyModel};

/// A case that passed every check that needs no mesh.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: Option<String>,
    pub model: AnyModel,
    pub warnings: Vec<String>,
    /// The case as clean UTF-8 JSON.
    pub json: Vec<u8>,
    /// The data files that it read, by the names that it gives them.
    pub data_files: Vec<(String, Content)>,
    /// The files that a deck among those includes.
    included: Vec<String>,
    /// About how many bytes it takes to hold.
    pub footprint: usize,
}

impl Files {
    /// A warning for the attached files that none of these cases read.
    pub fn unused<'a>(&self, cases: impl IntoIterator<Item = &'a Case>) -> Vec<String> {
        let Self::Attached(parts) = self else { return Vec::new() };
        let names = |case: &'a Case| case.data_files.iter().map(|file| &file.0).chain(&case.included);
        let used: HashSet<_> = cases.into_iter().flat_map(names).collect();
        let mut warnings = warnings::Warnings::default();
        let companions: HashSet<_> = used.iter().flat_map(|name| shapefile_set::companions(name)).collect();
        for (name, _) in parts.iter().filter(|part| !used.contains(&part.0) && !companions.contains(&part.0)) {
            warnings.add("", &format!("the attached file {} is not used: no \"file\" names it", text::quoted(name)));
        }
        warnings.gathered()
    }
}

pub fn parse(json: &[u8], files: &Files, limits: &Limits) -> Result<Case, Refusal> {
    let Document { value, text, errors } = Document::read(json, limits)?;
    let mut case = read(&value, text, Reader::new(limits, files, errors)).map_err(Refusal::Invalid)?;
    case.warnings.extend(files.unused([&case]));
    Ok(case)
}

/// For a case that is part of another document.
pub fn from_value(value: &Value, files: &Files, limits: &Limits) -> Result<Case, Vec<InputError>> {
    read(value, value.to_string(), Reader::new(limits, files, Vec::new()))
}

fn read(value: &Value, text: String, reader: Reader) -> Result<Case, Vec<InputError>> {
    let _span = tracing::info_span!("read_case", bytes = text.len()).entered();
    let ((name, model), warnings) = reader.finish(whole::read(&reader.root(value)))?;
    let footprint = text.len() + reader.footprint() + reader.cache.bytes_held();
    let (data_files, included) = (reader.cache.take(), reader.cache.included.take());
    Ok(Case { name, model, warnings, json: text.into_bytes(), data_files, included, footprint })
}
