//! `poroshift check`, and the reading that `run` and `submit` also start with.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use super::Stop;
use crate::{
    case::{Files, Limits},
    control::Control,
    jobs::{
        admit::{Input, Validation},
        memory::{Allowance, Bytes},
    },
};

#[derive(clap::Args)]
pub struct Arguments {
    /// A case or a study, as JSON. The data files that it names lie beside it
    case: PathBuf,
}

pub fn main(arguments: &Arguments) -> Result<(), Stop> {
    let (_, input) = read(&arguments.case, &Limits::default())?;
    let forecasts = input.inspect(&Allowance::machine(), &Control::default())?;
    let Validation { warnings, unknowns, unknowns_range: [_, most], memory_bytes, members, .. } =
        Validation::new(&input, &forecasts);
    let mut report: String = warnings.iter().map(|warning| format!("warning: {warning}\n")).collect();
    let largest = members.map(|count| format!("{count} members, the largest with ")).unwrap_or_default();
    let later =
        if most > unknowns { format!(" at first; later passes may reach {most} unknowns") } else { String::new() };
    report += &format!("valid: {largest}{unknowns} unknowns, about {} of memory{later}\n", Bytes(memory_bytes));
    io::stdout().write_all(report.as_bytes()).map_err(Stop::failed)
}

/// Gives the file's bytes and what they mean.
pub fn read(path: &Path, limits: &Limits) -> Result<(Vec<u8>, Input), Stop> {
    let json = fs::read(path).map_err(|cause| Stop::BadInput(format!("cannot read {}: {cause}", path.display())))?;
    let input = Input::parse(&json, &Files::beside(path), limits)?;
    Ok((json, input))
}
