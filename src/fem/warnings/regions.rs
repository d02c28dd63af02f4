//! Regions and tables that the mesh is too coarse for.

use std::collections::BTreeSet;

use crate::{
    fem::{face::FaceView, space::Space},
    geometry::{Bounds, Vector},
    model::{Edges, Property, Region},
    wording::{coordinates, named},
};

/// The share of a region's volume by which the mesh may miss it.
const MISFIT: f64 = 0.1;
/// A region's true volume is counted at about this many points.
const SAMPLES: f64 = 2e4;

pub fn warnings<const D: usize>(space: &Space<'_, D>, edges: &Edges<D>) -> Vec<Option<String>> {
    let (model, grid) = (space.model, &space.mesh.grid);
    let volumes: Vec<f64> = model.regions.iter().map(|region| meshed_volume(space, region)).collect();
    let unseen: BTreeSet<usize> = (0..volumes.len()).filter(|&region| volumes[region] == 0.0).collect();
    let misfits = match model.method.enforcement {
        None => misplaced_volumes(space, edges),
        Some(_) => (model.regions.iter().zip(&volumes))
            .map(|(region, meshed)| (meshed - true_volume(space, region)).abs())
            .collect(),
    };
    let rough =
        (0..volumes.len()).filter(|region| !unseen.contains(region) && misfits[*region] > MISFIT * volumes[*region]);
    let name = |region: usize| &model.regions[region].name;

    let (thin, place) = thin_beds(space, edges);
    let widest =
        (0..grid.cell_count()).fold(Vector::<D>::zeros(), |widest, cell| widest.sup(&space.element(cell).size));
    let is_finer = |property: &Property<D>| match property {
        Property::Uniform(_) => false,
        Property::Cells { counts, .. } => {
            (0..D).any(|axis| counts[axis] > 1 && widest[axis] * counts[axis] as f64 > 1.001 * model.size[axis])
        }
    };
    let has_fine_table = model.materials().flat_map(|material| material.properties()).any(is_finer);
    let effect = match model.method.enforcement {
        None => "all that it can do is resist flow across itself",
        Some(_) => "it has no effect",
    };
    vec![
        named("region", unseen.iter().map(|&region| name(region)))
            .map(|names| format!("{names}: no cell's centre lies in it, so {effect}; refine the mesh there")),
        named("region", rough.map(name)).map(|names| {
            format!("{names}: the mesh misplaces over {:.0}% of its volume; refine the mesh there", 100.0 * MISFIT)
        }),
        named("region", thin.into_iter().map(name)).zip(place).map(|(list, place)| {
            format!(
                "rock at the edge of {list} is thinner than about a cell, as near {}: there it still resists flow across \
                 itself, but what it conducts along itself, what it stores and its stiffness are rough or lost; refine the \
                 mesh across it, or close the gap if none is meant",
                coordinates(&(model.origin + place), grid.size_near(&place).min())
            )
        }),
        has_fine_table.then(|| {
            "a table of material values has narrower cells than the mesh, whose cells each take the value at their centre. \
             A thin seal in it mostly still seals, but the other values are missed; refine the mesh to the table's cells"
                .to_owned()
        }),
        edges.unsplit_contrast.map(|contrast| {
            format!(
                "a table has too many sharp changes to split the mesh at them all, so those by a factor of up to {contrast:.1e} \
                 are smeared over half a cell; give the main seals as regions, or compare with a finer mesh"
            )
        }),
    ]
}

/// That of the cells whose centres it holds.
fn meshed_volume<const D: usize>(space: &Space<'_, D>, region: &Region<D>) -> f64 {
    let cells = space.mesh.grid.cells_in(region.shape.bounds());
    cells.filter(|&cell| region.shape.contains(&space.rock_point(cell))).map(|cell| space.element(cell).volume()).sum()
}

/// By the points of an additive recurrence (Roberts's R-sequence), which no edge lines up with.
fn true_volume<const D: usize>(space: &Space<'_, D>, region: &Region<D>) -> f64 {
    let inside = space.model.domain().part_of(region.shape.bounds());
    let step =
        Vector::<D>::from_fn(|axis, _| [1.324_717_957_244_746_f64, 1.220_744_084_605_76][D - 2].powi(-1 - axis as i32));
    let point = |index: usize| inside.min + (step * index as f64).map(f64::fract).component_mul(&inside.size());
    let count = (1..=SAMPLES as usize).filter(|&index| region.shape.contains(&point(index))).count();
    inside.size().product() * count as f64 / SAMPLES
}

/// For each region, about the volume between its true edges and the chords that stand for them.
fn misplaced_volumes<const D: usize>(space: &Space<'_, D>, edges: &Edges<D>) -> Vec<f64> {
    let (mesh, mut volumes) = (space.mesh, vec![0.0; space.model.regions.len()]);
    for view in (0..mesh.faces.len()).map(|face| FaceView::new(space, face)) {
        let [first, last] =
            [0, (1 << (D - 1)) - 1].map(|corner| view.corners().nth(corner).map_or(0, |corner| view.vertex(corner)));
        let middle = view.middle();
        for &edge in mesh
            .edges_at(first)
            .collect::<Vec<_>>()
            .iter()
            .filter(|&&edge| mesh.edges_at(last).any(|other| other == edge))
        {
            if let Some(region) = edges.regions[edge] {
                let distance = edges.shapes[edge].distance(&(view.position(&middle) + view.gap(&middle)));
                volumes[region] += distance * view.area() * view.chord_area(&middle).norm();
            }
        }
    }
    volumes
}

/// The regions whose edges lie too near another edge, a crack or a side, and one such place. A table's thin beds come
/// under the warning of its narrow cells.
fn thin_beds<const D: usize>(space: &Space<'_, D>, edges: &Edges<D>) -> (BTreeSet<usize>, Option<Vector<D>>) {
    let (model, mesh, grid) = (space.model, space.mesh, &space.mesh.grid);
    let (mut owners, mut place) = (BTreeSet::new(), None);
    for (pair, &vertex) in mesh.shortfalls.crowded.iter().filter(|(pair, _)| pair[1] >= model.cracks.len()) {
        for region in pair.iter().filter_map(|surface| edges.regions[surface.checked_sub(model.cracks.len())?]) {
            owners.insert(region);
            place.get_or_insert(grid.position(vertex));
        }
    }
    // No link reaches between a side and the centres beside it. An edge that leaves by that side splits a vertex there.
    for (axis, end, _) in model.sides().filter(|_| !edges.shapes.is_empty()) {
        for cell in grid.boundary_cells(axis, end) {
            let (centre, size) = (space.rock_point(cell), grid.size(cell));
            let mut outer = centre;
            outer[axis] = [1e-6 * size[axis], model.size[axis] - 1e-6 * size[axis]][end];
            let is_split = || {
                grid.vertices_around(&Bounds::around(&centre, &(4.0 * size))).any(|vertex| {
                    grid.sides_of(vertex)[axis] == Some(end)
                        && mesh.edges_at(vertex).count() + mesh.cracks_at(vertex).len() > 0
                })
            };
            let regions = [centre, outer].map(|point| model.region_at(&point));
            if regions[0] != regions[1] && model.differs(&centre, &outer) && !is_split() {
                owners.extend(regions[0].max(regions[1]));
                place.get_or_insert(outer);
            }
        }
    }
    (owners, place)
}
