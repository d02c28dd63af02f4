//! Reads the file that a command is given.

use std::{fs, path::Path};

use super::Stop;
use crate::{
    case::{Files, Limits},
    jobs::admit::Input,
};

/// Gives the file's bytes and what they mean.
pub fn read(path: &Path, limits: &Limits) -> Result<(Vec<u8>, Input), Stop> {
    let json = fs::read(path).map_err(|cause| Stop::BadInput(format!("cannot read {}: {cause}", path.display())))?;
    let input = Input::parse(&json, &Files::beside(path), limits)?;
    Ok((json, input))
}
