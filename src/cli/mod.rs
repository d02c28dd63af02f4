//! The commands.

mod answer;
mod check;
mod client;
mod flags;
mod log;
mod plot;
mod progress;
mod run;
mod serve;
mod stop;
mod study;
mod submit;
mod values;

use std::{
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
};

use clap::{Parser, Subcommand};

use stop::Stop;

use crate::jobs::slurm;

const NOTICES: &str = concat!(include_str!("../../NOTICES.txt"), "\n", include_str!("../../web/dist/licences.txt"));

/// Fluid pressure and deformation in cracked and faulted rock, on a grid that need not fit the cracks.
#[derive(Parser)]
#[command(version, after_help = "Exit status: 0 done, 2 bad input, 1 anything else.")]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Run the service. This is also what runs with no command
    Serve(Box<flags::Flags>),
    /// Solve a case or a study here, and write its result files
    Run(run::Arguments),
    /// List the errors of a case or a study, or its warnings and the memory and disk that it would take
    Check(check::Arguments),
    /// Draw the pictures of a finished run or study into its folder
    Plot(Box<plot::Arguments>),
    /// Send a case or a study to a server, wait for it, and download its result files
    Submit(submit::Arguments),
    /// Print the licences of the libraries, the font and the web pages that are built into the program
    Notices,
    /// What the Slurm executor runs on a compute node
    #[command(hide = true)]
    Node {
        work: PathBuf,
        #[arg(long)]
        threads: usize,
    },
}

/// The `poroshift` program. It is public only so that the binary can call it.
pub fn main() -> ExitCode {
    execute(CommandLine::parse()).map_or_else(Stop::report, |()| ExitCode::SUCCESS)
}

fn execute(line: CommandLine) -> Result<(), Stop> {
    if !matches!(line.command, None | Some(Command::Serve(_))) {
        log::start(flags::LogFormat::Text, "off");
    }
    match line.command {
        None => execute(CommandLine::parse_from(["poroshift", "serve"])),
        Some(Command::Serve(flags)) => serve::main(&flags),
        Some(Command::Run(arguments)) => run::main(&arguments),
        Some(Command::Check(arguments)) => check::main(&arguments),
        Some(Command::Plot(arguments)) => plot::main(&arguments),
        Some(Command::Submit(arguments)) => submit::main(&arguments),
        Some(Command::Notices) => io::stdout().write_all(NOTICES.as_bytes()).map_err(Stop::failed),
        Some(Command::Node { work, threads }) => slurm::node::run(&work, threads).map_err(Stop::failed),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_flag_of_serve_reads_its_variable() {
        let command = super::CommandLine::command();
        for flag in command.find_subcommand("serve").unwrap().get_arguments() {
            let variable = format!("POROSHIFT_{}", flag.get_long().unwrap().to_uppercase().replace('-', "_"));
            assert_eq!(flag.get_env(), Some(variable.as_ref()));
        }
    }
}
