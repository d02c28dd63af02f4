//! The differences of the two fields between a pass's solves, in L² over the window at the last output.

use super::{features::Features, kind::Kind, observation::Solution, quantities::Quantity};
use crate::{
    failure::pointer_to,
    fem::{
        element::corner_place,
        quadrature::{GAUSS_2, on_cube},
    },
    geometry::{Bounds, Vector, is_clear},
};

/// Takes a cell of the finer solve, one of the coarser, and the map from places in the first to those in the second.
type Visitor<'a, const D: usize> = dyn FnMut(usize, usize, &dyn Fn(&Vector<D>) -> Vector<D>) + 'a;

/// Each cell that lies on the same side of every surface as its parent. On two equal meshes, each is its own parent.
fn visit_nested<const D: usize>(
    features: &Features<'_, D>,
    [coarse, fine]: &[Solution<'_, D>; 2],
    visit: &mut Visitor<'_, D>,
) {
    let (grid, parents) = (&fine.space.mesh.grid, &coarse.space.mesh.grid);
    let children = grid.cell_count() / parents.cell_count();
    for parent in (0..parents.cell_count()).filter(|&cell| features.model.window.contains(&parents.centre(cell))) {
        let from = parents.nudged_centre(parent);
        let around = coarse.space.mesh.touches_surrogate(parent).then(|| {
            let bounds = Bounds::around(&from, &(0.5 * coarse.space.element(parent).size));
            features.surfaces_in(&bounds).into_iter().map(|surface| features.surfaces[surface]).collect::<Vec<_>>()
        });
        for (child, cell) in (0..children).map(|child| (child, parent * children + child)) {
            if around.as_ref().is_none_or(|surfaces| is_clear(surfaces, &from, &grid.nudged_centre(cell))) {
                visit(cell, parent, &|place| if children == 1 { *place } else { 0.5 * (place + corner_place(child)) });
            }
        }
    }
}

/// Each cell of meshes that have no cells in common.
fn visit_any<const D: usize>(
    features: &Features<'_, D>,
    [coarse, fine]: &[Solution<'_, D>; 2],
    visit: &mut Visitor<'_, D>,
) {
    let grid = &fine.space.mesh.grid;
    for cell in (0..grid.cell_count()).filter(|&cell| features.model.window.contains(&grid.centre(cell))) {
        let (other, low) = (coarse.space.cell_for(&grid.nudged_centre(cell)), grid.low_corner(cell));
        if grid.level(cell) >= coarse.space.mesh.grid.level(other) {
            visit(cell, other, &|place| coarse.space.place(other, &(low + place.component_mul(&grid.size(cell)))));
        }
    }
}

/// Each is relative to its field.
pub fn differences<const D: usize>(
    features: &Features<'_, D>,
    solutions @ [coarse, fine]: &[Solution<'_, D>; 2],
) -> [Quantity<D>; 2] {
    let (mut sums, window, points) = ([[0.0; 2]; 2], features.model.window, Vec::from_iter(on_cube::<D>(GAUSS_2)));
    let visit = if features.model.grows() { visit_any } else { visit_nested };
    visit(features, solutions, &mut |cell, other, in_other| {
        for (place, weight) in &points {
            let value = fine.space.value(fine.observation.last_values(), cell, place);
            let difference = value - coarse.space.value(coarse.observation.last_values(), other, &in_other(place));
            for (sums, fields) in sums.iter_mut().zip([difference, value]) {
                sums[0] += fields.fluid.powi(2) * weight * fine.space.element(cell).volume();
                sums[1] += fields.solid.norm_squared() * weight * fine.space.element(cell).volume();
            }
        }
    });
    let (scales, volume) = (fine.observation.scales(fine.space), window.size().product());
    let kinds = [
        (Kind::PressureField, "pressure", scales.pressure),
        (Kind::DisplacementField, "displacement", scales.displacement),
    ];
    std::array::from_fn(|field| {
        let ((kind, key, [peak, noise]), [difference, size]) =
            (kinds[field], sums.map(|sums| (sums[field] / volume).sqrt()));
        // A field that has died away is measured against a millionth of its peak.
        let difference = if difference > noise { difference / size.max(1e-6 * peak) } else { 0.0 };
        let time = fine.observation.samples.last().map_or(0.0, |sample| sample.time);
        Quantity { size: 1.0, difference, time, ..Quantity::new(kind, 0, pointer_to("/fields", key)) }
    })
}
