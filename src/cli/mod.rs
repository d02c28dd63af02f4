//! The commands.

mod check;
mod input;
mod progress;
mod run;
mod stop;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use stop::Stop;

/// Fluid pressure and deformation in cracked and faulted rock, on a grid that need not fit the cracks.
#[derive(Parser)]
#[command(version, after_help = "Exit status: 0 done, 2 bad input, 1 anything else.")]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a case or a study here, and write its result files
    Run(run::Arguments),
    /// List the faults of a case or a study, or its warnings and the memory that it would take
    Check(check::Arguments),
}

pub fn main() -> ExitCode {
    let outcome = match CommandLine::parse().command {
        Command::Run(arguments) => run::main(&arguments),
        Command::Check(arguments) => check::main(&arguments),
    };
    outcome.map_or_else(Stop::report, |()| ExitCode::SUCCESS)
}
