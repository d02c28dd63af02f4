//! Pressure that has soaked too little into the rock, at some output, for the mesh to hold it.

use crate::{
    fem::space::Space,
    geometry::{Vector, unit},
    model::{CrackLaw, Model, Schedule, Timeline},
    wording::named,
};

/// In cells. A cell's node stores half of it, so a thinner front is mostly lost or mostly overfilled.
const THINNEST: f64 = 0.25;

pub fn warnings<const D: usize>(space: &Space<'_, D>) -> Vec<Option<String>> {
    let (model, mesh) = (space.model, space.mesh);
    let Some(lag) = shortest_lag(model) else { return Vec::new() };
    // The diffusion length along a normal, against the cell's width that way.
    let is_thin = |cell: usize, normal: &Vector<D>| {
        let element = space.element(cell);
        let diffusivity = element.rock.mobility_along(normal) / element.rock.storage();
        (diffusivity * lag).sqrt() < THINNEST * element.width_along(normal)
    };

    // Leak-off goes mostly to the more permeable rock, so a conduit is judged where the front is thickest.
    let leaks = |law: &CrackLaw| law.is_conduit() && law.transmissivity.values().iter().any(|&value| value > 0.0);
    let mut all_thin = vec![None; model.cracks.len()];
    for face in &mesh.faces {
        for crossing in face.crossings.iter().filter(|crossing| leaks(&model.cracks[crossing.crack].law)) {
            *all_thin[crossing.crack].get_or_insert(true) &=
                face.cells.iter().all(|&cell| is_thin(cell, &crossing.normal));
        }
    }
    let conduits = model.cracks.iter().zip(all_thin).filter(|pair| pair.1 == Some(true)).map(|pair| &pair.0.name);

    // The published schemes keep the pressure continuous across the edge of a region.
    let mut spreads = vec![false; model.regions.len()];
    for cell in (0..mesh.grid.cell_count()).filter(|_| model.method.enforcement.is_some()) {
        if let Some(region) = space.holder(cell) {
            let mut free = mesh.grid.neighbours(cell).filter(|&(_, other)| space.holder(other).is_none());
            spreads[region] |= free.any(|(axis, other)| is_thin(other, &unit(axis)));
        }
    }
    let regions = model.regions.iter().zip(spreads).filter(|pair| pair.1).map(|pair| &pair.0.name);
    vec![
        named("conduit", conduits).map(|names| {
            format!(
                "by the earliest output after a load changes, fluid from {names} has soaked under a quarter of a cell into \
                 the rock, so the leak-off and the pressure in and beside the conduit depend on the mesh; refine the mesh across it"
            )
        }),
        named("region", regions).map(|names| {
            format!(
                "by the earliest output after a load changes, the pressure of {names} has spread under a quarter of a cell, \
                 but the published schemes carry it half a cell beyond the region; use the default scheme, or refine the mesh"
            )
        }),
    ]
}

/// The shortest time to an output from the last sudden change in a well's rate or a held pressure, or from the start.
fn shortest_lag<const D: usize>(model: &Model<D>) -> Option<f64> {
    let Timeline::Transient(transient) = &model.time else { return None };
    let sides = model.sides.iter().flatten().flat_map(|side| side.pressure.iter().chain(&side.flux));
    let regions = model.regions.iter().flat_map(|region| &region.pressure);
    let schedules = model.wells.iter().map(|well| &well.rate).chain(sides).chain(regions);
    let jumps = |schedule: &Schedule| -> Vec<f64> {
        schedule.times.iter().copied().filter(|&time| schedule.at(time) != schedule.before(time)).collect()
    };
    let lag =
        |start: f64| Some(transient.outputs.get(transient.outputs.partition_point(|&time| time <= start))? - start);
    schedules.flat_map(jumps).chain([0.0]).filter_map(lag).reduce(f64::min)
}
