//! The pipeline from a case to its files.

use std::path::Path;

use crate::{case::Case, control::Control, failure::Failure, report::Summary};

/// What a case would take.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub unknowns: u64,
    pub memory_bytes: u64,
}

/// Estimates a case's size without building anything. Call it before `inspect` or `run`.
pub fn size(_case: &Case) -> Size {
    Size { unknowns: 0, memory_bytes: 0 }
}

/// Builds the mesh and makes the checks that need it. Gives all the warnings that are known before solving.
pub fn inspect(case: &Case, _control: &Control) -> Result<Vec<String>, Failure> {
    Ok(case.warnings.clone())
}

/// Solves a case on the current rayon pool, and writes its files into `folder` if there is one.
pub fn run(_case: &Case, _folder: Option<&Path>, _control: &Control) -> Result<Summary, Failure> {
    todo!()
}
