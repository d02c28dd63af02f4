//! `poroshift check`, and the reading that `run` and `submit` also start with.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use super::Stop;
use crate::{
    bytes::Bytes,
    case::{Files, Limits},
    control::Control,
    jobs::{
        admit::{Input, Validation},
        memory::Allowance,
    },
};

#[derive(clap::Args)]
pub struct Arguments {
    /// A case or a study, as JSON. The data files that it names lie beside it
    case: PathBuf,
    /// The folder whose disk must hold the result files. Nothing is written
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
}

pub fn main(arguments: &Arguments) -> Result<(), Stop> {
    let (_, input) = read(&arguments.case, &Limits::default())?;
    let forecasts = input.inspect(&Allowance::machine(), &arguments.out, &Control::default())?;
    let Validation { warnings, unknowns, unknowns_range: [_, most], memory_bytes, disk_bytes, members, .. } =
        Validation::new(&input, &forecasts);
    let mut report: String = warnings.iter().map(|warning| format!("warning: {warning}\n")).collect();
    let (largest, whose) = match members {
        Some(count) => (format!("{count} members, the largest with "), " of all members"),
        None => (String::new(), ""),
    };
    let (at_first, later) = match most > unknowns {
        true => (" at first", format!("; later passes may reach {most} unknowns")),
        false => ("", String::new()),
    };
    let (memory, disk) = (Bytes(memory_bytes), Bytes(disk_bytes));
    report += &format!("the result files{whose} take about {disk}{at_first}\n");
    report += &format!("valid: {largest}{unknowns} unknowns, about {memory} of memory{at_first}{later}\n");
    io::stdout().write_all(report.as_bytes()).map_err(Stop::failed)
}

/// Gives the file's bytes and what they mean.
pub fn read(path: &Path, limits: &Limits) -> Result<(Vec<u8>, Input), Stop> {
    let json = fs::read(path).map_err(|cause| Stop::BadInput(format!("cannot read {}: {cause}", path.display())))?;
    let input = Input::parse(&json, &Files::beside(path), limits)?;
    Ok((json, input))
}
