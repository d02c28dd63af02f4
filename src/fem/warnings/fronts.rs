//! Pressure that has soaked too little into the rock, at some output, for the mesh to hold it.

use std::collections::BTreeSet;

use crate::{
    fem::space::Space,
    geometry::{Vector, unit},
    model::{CrackLaw, MODERATE_CONTRAST, Model, Timeline},
    wording::{coordinates, listed, named},
};

/// In cells. A cell's node stores half of it, so a thinner front is mostly lost or mostly overfilled.
const THINNEST: f64 = 0.25;
/// Between these depths, in cells, a front matters to what is read in its cell, but one cell cannot follow its shape.
const MISREAD: [f64; 2] = [0.01, 0.5];

pub fn warnings<const D: usize>(space: &Space<'_, D>) -> Vec<Option<String>> {
    let (model, mesh) = (space.model, space.mesh);
    let Some(lags @ [lag, _]) = lags(model) else { return Vec::new() };
    let is_thin = |cell: usize, normal: &Vector<D>| front_depth(space, cell, normal, lag) < THINNEST;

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

    let (mut spreading, mut misread, mut smeared) = (BTreeSet::new(), BTreeSet::new(), None);
    for (tight, feeding, axis) in fronts(space) {
        let [least, most] = lags.map(|lag| front_depth(space, tight, &unit(axis), lag));
        let is_split = mesh.faces.binary_search_by_key(&[tight.min(feeding), tight.max(feeding)], |face| face.cells);
        if model.method.enforcement.is_some() {
            // The published schemes keep the pressure continuous across the edge of a region.
            spreading.extend(space.held_region(feeding).filter(|_| least < THINNEST));
        } else if is_split.is_ok() {
            misread.extend((least < MISREAD[1] && most > MISREAD[0]).then_some(tight));
        } else if least < THINNEST && !is_thin(feeding, &unit(axis)) {
            smeared.get_or_insert(tight);
        }
    }
    let regions = spreading.iter().map(|&region| &model.regions[region].name);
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
        listed(readers(space, &misread)).map(|list| {
            format!(
                "pressure has soaked under half a cell into tight rock beside a permeable or a held region, so the pressure \
                 and the effective stress in those cells depend on the mesh, as at {list}; refine the mesh across that edge"
            )
        }),
        smeared.map(|cell| {
            format!(
                "where a table's permeability falls by a factor of {MODERATE_CONTRAST} or more, as near {}, pressure has \
                 soaked under a quarter of a cell into the tight side, but the mesh fills half of that cell and so takes \
                 pressure from the permeable side; give the main beds as regions, or refine the mesh",
                coordinates(&(model.origin + mesh.grid.centre(cell)), mesh.grid.size(cell).min())
            )
        }),
    ]
}

/// The diffusion length along a normal, over the cell's width that way.
fn front_depth<const D: usize>(space: &Space<'_, D>, cell: usize, normal: &Vector<D>, lag: f64) -> f64 {
    let element = space.element(cell);
    (element.rock.mobility_along(normal) / element.rock.storage() * lag).sqrt() / element.width_along(normal)
}

/// Each free cell beside a held or a much more permeable one, with that cell and the axis between them.
fn fronts<const D: usize>(space: &Space<'_, D>) -> impl Iterator<Item = (usize, usize, usize)> {
    let has_held = space.model.regions.iter().any(|region| region.pressure.is_some());
    let cells = 0..if has_held || !space.has_one_rock() { space.mesh.grid.cell_count() } else { 0 };
    let is_held: Vec<bool> = cells.clone().map(|cell| has_held && space.held_region(cell).is_some()).collect();
    let pairs = cells.flat_map(|cell| space.mesh.grid.neighbours(cell).map(move |(axis, other)| (cell, other, axis)));
    pairs.filter(move |&(cell, other, axis)| {
        let [own, beside] = [cell, other].map(|cell| space.element(cell).rock.mobility[axis]);
        !is_held[cell] && (is_held[other] || beside >= MODERATE_CONTRAST * own)
    })
}

/// The probes in these cells, and the faults that run along them for over a quarter of their faces. A fault reads a more
/// permeable side in the place of a tight one.
fn readers<const D: usize>(space: &Space<'_, D>, cells: &BTreeSet<usize>) -> Vec<String> {
    let model = space.model;
    let is_read = |position| !cells.is_empty() && space.cell_at(position).is_some_and(|cell| cells.contains(&cell));
    let probes = model.probes.iter().filter(|probe| is_read(&probe.position));
    let mut faces = vec![[0; 2]; model.cracks.len()];
    for face in space.mesh.faces.iter().filter(|_| !cells.is_empty()) {
        let rock = |side: usize| (space.element(face.cells[side]).rock, space.held_region(face.cells[side]));
        let is_misread = face.cells.iter().any(|cell| cells.contains(cell)) && rock(0) == rock(1);
        face.crossings.iter().for_each(|crossing| faces[crossing.crack][usize::from(is_misread)] += 1);
    }
    let along = model.cracks.iter().zip(faces).filter(|(_, [sound, misread])| 3 * misread > *sound);
    let faults = along.map(|(crack, _)| crack).filter(|crack| crack.law.friction.is_some());
    let faults = faults.map(|fault| format!("crack \"{}\"", fault.name));
    faults.chain(probes.map(|probe| format!("probe \"{}\"", probe.name))).collect()
}

/// The shortest time to an output from the last sudden change in a well's rate or a held pressure, or from the start,
/// and the length of the run.
fn lags<const D: usize>(model: &Model<D>) -> Option<[f64; 2]> {
    let Timeline::Transient(transient) = &model.time else { return None };
    let sides = model.sides.iter().flatten().flat_map(|side| side.pressure.iter().chain(&side.flux));
    let regions = model.regions.iter().flat_map(|region| &region.pressure);
    let schedules = model.wells.iter().flat_map(|well| well.control.schedules()).chain(sides).chain(regions);
    Some([transient.shortest_lag(schedules)?, transient.end])
}
