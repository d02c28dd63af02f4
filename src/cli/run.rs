//! `poroshift run`.

use std::{num::NonZeroUsize, path::PathBuf};

use super::{Stop, answer, check, progress::Bar, study};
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
    let ((json, input), allowance) = (check::read(&arguments.case, &Limits::default())?, Allowance::machine());
    let Input::Case(case) = &input else { return study::run(&json, &input, &arguments.out) };
    input.fit(&allowance, &arguments.out)?;
    let control = allowance.bind(Control::default());
    let progress = || (control.progress(), control.pass());
    let summary = Bar::new().follow(progress, || simulate::run(case, Some(&arguments.out), &control))?;
    let (unknowns, seconds) = (summary.solver.unknowns, summary.solver.seconds.total);
    eprintln!("solved {unknowns} unknowns in {seconds:.2} s; the results are in {}", arguments.out.display());
    answer::say(&summary);
    Ok(())
}
