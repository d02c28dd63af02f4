//! Warnings for what a case asks that its mesh cannot hold, or that it asks twice. Each kind gives at most one.

mod anisotropy;
mod cracks;
mod fronts;
mod regions;
mod sides;
mod wells;

use super::space::Space;
use crate::model::Edges;

pub fn all<const D: usize>(space: &Space<'_, D>, edges: &Edges<D>) -> Vec<String> {
    let kinds = [
        cracks::warnings(space),
        sides::warnings(space),
        wells::warnings(space),
        regions::warnings(space, edges),
        fronts::warnings(space),
        anisotropy::warnings(space),
    ];
    kinds.into_iter().flatten().flatten().collect()
}
