//! What a mesh misses of rock without sides: all beyond its far sides, and thin beds beyond where it follows them.
//!
//! One more solve holds the rock still well inside those limits. Its difference shows how much the results depend on them.

use rustc_hash::FxHashMap;

use super::{features::Features, observation::Solution, quantities, separation::Separation};
use crate::{
    fem::{Assembly, Space, unknown},
    geometry::Bounds,
    mesh::Forest,
    model::Timeline,
};

/// The rock is held from this share of the way to the far sides on. The first roots' line there is at most halfway.
const SIDES_SHARE: f64 = 0.24;
/// Its pressure is held from this share of the way from the core's centre to where the thin beds end.
const BEDS_SHARE: f64 = 0.7;
/// A pressure spreads no further than this many times √(c t).
const DIFFUSION_LENGTHS: f64 = 4.0;
/// The bounds on the factor by which one pass follows the thin beds further.
const EXTENSIONS: [f64; 2] = [1.2, 8.0];

/// Holds the far rock at rest. `reach` is how far beyond the core the thin beds are followed.
pub fn hold<const D: usize>(
    features: &Features<'_, D>,
    space: &Space<'_, D>,
    assembly: &mut Assembly<'_, D>,
    reach: f64,
) {
    let (mesh, system, half) = (space.mesh, &mut assembly.system, 0.5 * features.core.size().max());
    let of_solid = SIDES_SHARE * features.core.min.min();
    let of_fluid = of_solid.min(BEDS_SHARE * (reach + half) - half).max(features.finest);
    let mut is_held = vec![false; system.fixed.len()];
    for node in (0..mesh.node_count()).filter(|&node| mesh.hanging.parents_of(node).is_empty()) {
        let away = features.core.gap_to(&Bounds::of(&[mesh.grid.position(mesh.vertex_of(node))]));
        for field in (0..=D).filter(|&field| away > if field == D { of_fluid } else { of_solid }) {
            is_held[unknown::<D>(node as u32, field) as usize] = true;
        }
    }
    system.fixed.iter_mut().zip(&is_held).for_each(|(fixed, held)| *fixed |= held);
    system.loads.iter_mut().for_each(|load| load.prescribed.retain(|&(unknown, _)| !is_held[unknown as usize]));
}

/// By each result's pointer, from the solves on one mesh with the far rock held and free. The errors are taken to fall as
/// the inverse of the distance, which is the slowest that any does.
pub fn errors<const D: usize>(
    features: &Features<'_, D>,
    solutions: &[Solution<'_, D>; 2],
    reach: f64,
) -> FxHashMap<String, f64> {
    let per_difference = if reach.is_finite() { BEDS_SHARE / (1.0 - BEDS_SHARE) } else { 1.0 };
    quantities::all(features, solutions).into_iter().map(|it| (it.pointer, per_difference * it.difference)).collect()
}

/// Follows the thin beds far enough for their error to fall by `reduction`, or as far as the leaves allow. Gives the forest
/// with its new reach.
pub fn extend<const D: usize>(
    features: &Features<'_, D>,
    space: &Space<'_, D>,
    (forest, reach): (Forest<D>, f64),
    reduction: f64,
    (tolerance, most_leaves): (f64, usize),
) -> (Forest<D>, f64) {
    let half = 0.5 * features.core.size().max();
    let diffusivities = space.bulk.elements.iter().map(|it| it.rock.mobility.max() / it.rock.storage());
    let spread = match &features.model.time {
        Timeline::Transient(transient) => {
            DIFFUSION_LENGTHS * (diffusivities.fold(0.0, f64::max) * transient.end).sqrt()
        }
        Timeline::Steady => f64::INFINITY,
    };
    // An error that spreads with the pressure falls much faster than the distance grows.
    let mut factor = reduction.min(EXTENSIONS[1]).min(((spread + half) / (reach + half)).max(1.5)).max(1.5);
    while factor >= EXTENSIONS[0] {
        match Separation::new(features, tolerance).extend(&forest, most_leaves, factor * (reach + half) - half) {
            Some(extended) => return extended,
            None => factor = factor.sqrt(),
        }
    }
    (forest, reach)
}
