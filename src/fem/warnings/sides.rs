//! Sides and regions that hold different values where they meet.

use std::collections::BTreeSet;

use crate::{
    fem::space::Space,
    model::{Schedule, side_name},
    wording::listed,
};

pub fn warnings<const D: usize>(space: &Space<'_, D>) -> Vec<Option<String>> {
    let model = space.model;
    let differ =
        |one: Option<&Schedule>, other: Option<&Schedule>| one.zip(other).is_some_and(|(a, b)| a.differs_from(b));
    let (mut corners, mut overridden) = (Vec::new(), BTreeSet::new());
    for (axis, end, side) in model.sides().filter(|&(axis, end, _)| !model.is_far(axis, end)) {
        for (other_axis, other_end, other) in model.sides().filter(|&(other_axis, ..)| other_axis > axis) {
            let held = side.held_values().zip(other.held_values()).enumerate();
            corners.extend(held.filter(|(_, (one, other))| differ(*one, *other)).map(|(field, _)| {
                let quantity =
                    if field == D { "pressure" } else { ["x displacement", "y displacement", "z displacement"][field] };
                format!("the {quantity} of {} and {}", side_name(axis, end), side_name(other_axis, other_end))
            }));
        }
        let holders: BTreeSet<_> =
            space.mesh.grid.boundary_cells(axis, end).filter_map(|cell| space.held_region(cell)).collect();
        let others = holders
            .into_iter()
            .filter(|&region| differ(model.regions[region].pressure.as_ref(), side.pressure.as_ref()));
        overridden.extend(others.map(|region| (region, side_name(axis, end))));
    }
    let overridden =
        overridden.into_iter().map(|(region, side)| format!("\"{}\" and {side}", model.regions[region].name));
    vec![
        listed(corners)
            .map(|list| format!("two sides fix different values at their shared corner, which takes the mean: {list}")),
        listed(overridden).map(|list| {
            format!("a region and a side hold different pressures, and the region's holds where they meet: {list}")
        }),
    ]
}
