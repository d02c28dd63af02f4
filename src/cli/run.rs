//! `poroshift run`.

use std::{num::NonZeroUsize, path::PathBuf};

use super::{Stop, check, progress::Bar, study};
use crate::{
    case::Limits,
    control::Control,
    jobs::{admit::Input, memory::Allowance},
    simulate,
};

#[derive(clap::Args)]
pub struct Arguments {
    /// A case or a study, as JSON. The data files that it names lie beside it
    case: PathBuf,
    /// The folder for the result files
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Threads to solve with [default: one per core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

pub fn main(arguments: &Arguments) -> Result<(), Stop> {
    let threads = arguments.threads.map_or(0, NonZeroUsize::get);
    rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build_global().map_err(Stop::failed)?;
    let case = match check::read(&arguments.case, &Limits::default())? {
        (_, Input::Case(case)) => case,
        (json, study) => return study::run(&json, &study, &arguments.out),
    };
    Allowance::machine().fit(&case)?;
    let control = Control::default();
    let summary = Bar::new().follow(|| control.progress(), || simulate::run(&case, Some(&arguments.out), &control))?;
    for warning in &summary.warnings {
        eprintln!("warning: {warning}");
    }
    eprintln!(
        "solved {} unknowns in {:.2} s; the results are in {}",
        summary.solver.unknowns,
        summary.solver.seconds.total,
        arguments.out.display()
    );
    Ok(())
}
