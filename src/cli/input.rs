//! Reads the file that a command is given.

use std::{fs, path::Path};

use super::Stop;
use crate::case::{self, Case, Files, Limits};

pub fn read(path: &Path) -> Result<Case, Stop> {
    let json = fs::read(path).map_err(|cause| Stop::BadInput(format!("cannot read {}: {cause}", path.display())))?;
    Ok(case::parse(&json, &Files::beside(path), &Limits::default())?)
}
