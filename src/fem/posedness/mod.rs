//! Finds, before any solve, the cases whose answer is not unique.

mod blocks;
mod bores;
mod constraints;
mod motion;
mod pressure;

pub use blocks::RockBlocks;

use crate::{failure::InputError, mesh::SplitMesh, model::Model};

/// Every rigid motion and every level of pressure that nothing fixes, each with its cause, place and remedy.
pub fn check<const D: usize>(model: &Model<D>, mesh: &SplitMesh<D>) -> Vec<InputError> {
    let blocks = RockBlocks::new(mesh);
    let of_pressure = if model.reservoir.is_some() { Vec::new() } else { pressure::errors(model, &blocks) };
    [motion::errors(model, &blocks), of_pressure, bores::errors(model, mesh)].concat()
}
