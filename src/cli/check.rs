//! `poroshift check`.

use std::path::PathBuf;

use super::{Stop, input};
use crate::{
    control::Control,
    jobs::memory::{Allowance, Bytes},
    simulate,
};

#[derive(clap::Args)]
pub struct Arguments {
    /// A case or a study, as JSON. The data files that it names lie beside it
    case: PathBuf,
}

pub fn main(arguments: &Arguments) -> Result<(), Stop> {
    let case = input::read(&arguments.case)?;
    let size = Allowance::machine().fit(&case)?;
    for warning in simulate::inspect(&case, &Control::default())? {
        println!("warning: {warning}");
    }
    println!("valid: {} unknowns, about {} of memory", size.unknowns, Bytes(size.memory_bytes));
    Ok(())
}
