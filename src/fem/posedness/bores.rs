//! Finds bores that are open to a held pressure, which would take any rate.

use super::blocks::MOST_ERRORS;
use crate::{
    failure::InputError,
    fem::bore,
    mesh::SplitMesh,
    model::{Model, Well, side_name},
};

pub fn errors<const D: usize>(model: &Model<D>, mesh: &SplitMesh<D>) -> Vec<InputError> {
    let of_well = |well: &Well<D>| {
        let bore = well.bore()?;
        let place =
            bore::stretches(model, bore, &mesh.surfaces()).iter().map(bore::Stretch::middle).find_map(|middle| {
                let mut sides = model.sides().filter(|(axis, end, side)| {
                    side.pressure.is_some() && (middle[*axis] - *end as f64 * model.size[*axis]).abs() < bore.radius
                });
                let region =
                    model.held_region_at(&middle).map(|region| format!("in region \"{}\"", model.regions[region].name));
                region.or_else(|| sides.next().map(|(axis, end, _)| format!("on the side {}", side_name(axis, end))))
            })?;
        let detail = format!(
            "the bore of well \"{}\" is open {place}, which holds its pressure and so would take any rate; move the bore, open \
             only its other stretches, or let the pressure there be free",
            well.name
        );
        Some(InputError::new(&well.pointer, detail))
    };
    model.wells.iter().filter_map(of_well).take(MOST_ERRORS).collect()
}
