//! Finds, before any solve, the cases whose answer is not unique.

mod blocks;
mod motion;
mod pressure;
mod ties;

use blocks::Blocks;

use crate::{failure::InputError, mesh::SplitMesh, model::Model};

/// How many faults of one kind are listed: a dense network may cut hundreds of blocks loose.
const MOST: usize = 5;

/// Every rigid motion and every level of pressure that nothing fixes, each with its cause, place and remedy.
pub fn check<const D: usize>(model: &Model<D>, mesh: &SplitMesh<D>) -> Vec<InputError> {
    let blocks = Blocks::new(mesh);
    [motion::faults(model, &blocks), pressure::faults(model, &blocks)].concat()
}
