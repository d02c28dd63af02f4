//! The sources and the well indices where a bore meets a conduit.

use std::f64::consts::PI;

use super::{
    EQUIVALENT_RADIUS,
    cylinder::{cell_size, cuts},
    reach_in_cells,
    stretches::ConduitContact,
    term::Piece,
};
use crate::{
    fem::{conduit::Conduits, source::Kernel, space::Space},
    geometry::{Bounds, Vector},
    model::{Bore, Station},
};

/// The mean distance along one axis between two points of Wendland's density on a line, and of that in a disc, over its radius.
const MEAN_DISTANCES: [f64; 2] = [0.3027, 0.2989];
/// What square cells miss of the mean pressure under the disc, in units of `q η/(2π k)`, times its radius in cells squared.
const MISSED: f64 = 0.433;
/// The index holds a conduit's conductivity at rest. Where the mesh follows an aperture to the bore, it is raised by this factor, so
/// that it never chokes the flow.
const UNCHOKED: f64 = 1e4;

/// In 3D the flow is radial around a short contact, and runs straight away from a long one, as it does in 2D.
pub fn pieces<const D: usize>(
    space: &Space<'_, D>,
    conduits: &Conduits<'_, D>,
    bore: &Bore<D>,
    contact: &ConduitContact<D>,
    part: usize,
) -> Vec<Piece<D>> {
    let (grid, shape, stations) = (&space.mesh.grid, &space.model.cracks[contact.crack].shape, &contact.stations);
    let piece = |stations: &[Station<D>], may_be_radial: bool| {
        let foot = shape.closest(&Station::middle(stations));
        let sines = foot.normal().map(|cosine| (1.0 - cosine * cosine).max(0.0).sqrt());
        let widths = cell_size(grid, &foot.position).component_mul(&sines);
        let (reach, length) =
            ((reach_in_cells(space.model) * widths.max()).max(bore.least_reach()), Station::length(stations));
        if may_be_radial && length > reach {
            return None;
        }
        let kernel = Kernel { support: Bounds::around(&foot.position, &Vector::repeat(reach)), is_ball: true };
        let weights = conduits.conductances(&[(kernel, 1.0)], &[contact.crack]);
        // That of a whole conduit which would take as much, so that a tip, a side or a junction counts.
        let conductance = weights.values().map(|weight| weight.1).sum::<f64>()
            / if D == 2 { 2.0 / 3.0 * reach } else { PI / 7.0 * reach * reach };
        let index = if may_be_radial {
            let wall = bore.effective_radius().max(0.5 * (bore.radius + 0.5 * length));
            let missed = 0.5 * MISSED * widths.component_mul(&sines).norm_squared() / reach.powi(2);
            2.0 * PI * conductance / ((EQUIVALENT_RADIUS * reach / wall).ln() + bore.skin.max(0.0) + missed)
        } else {
            let gain = if contact.is_followed(space.model) { UNCHOKED } else { 1.0 };
            2.0 * gain * conductance * length / (MEAN_DISTANCES[D - 2] * reach)
        };
        Some((index > 0.0).then(|| Piece::new(part, index, weights, None)))
    };
    if let Some(radial) = (D == 3).then(|| piece(stations, true)).flatten() {
        return radial.into_iter().collect();
    }
    let depths = cuts(grid, stations, 2.0);
    depths.array_windows().filter_map(|&ends| piece(&Station::between(stations, ends), false).flatten()).collect()
}
