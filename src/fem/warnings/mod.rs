//! Warnings for what a case asks that its mesh cannot hold, or that it asks twice. Each kind gives at most one.

mod anisotropy;
mod bores;
mod cracks;
mod fronts;
mod regions;
mod sides;
mod wells;

use super::space::Space;
use crate::model::Edges;

/// A chosen mesh gets none of those that ask for a finer one: its estimates count what it misses.
pub fn all<const D: usize>(space: &Space<'_, D>, edges: &Edges<D>) -> Vec<String> {
    let if_given =
        |warnings: &dyn Fn() -> Vec<_>| if space.mesh.grid.leaves().is_none() { warnings() } else { Vec::new() };
    let kinds = [
        if_given(&|| cracks::warnings(space)),
        sides::warnings(space),
        wells::warnings(space),
        bores::warnings(space),
        if_given(&|| regions::warnings(space, edges)),
        if_given(&|| if space.model.reservoir.is_some() { Vec::new() } else { fronts::warnings(space) }),
        anisotropy::warnings(space),
    ];
    kinds.into_iter().flatten().flatten().collect()
}
