//! What a case would take, found before anything is allocated for it.

use crate::{
    geometry::Vector,
    linear,
    mesh::Grid,
    model::{Enforcement, Model, Timeline},
    time,
};

#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub unknowns: u64,
    pub memory_bytes: u64,
}

/// The program itself, with its threads and buffers.
const BASE_BYTES: f64 = 24e6;
/// A node's recovered gradients, its values in a frame, and its position.
const REPORT_BYTES_PER_NODE: f64 = 400.0;
/// The bytes of a kind of cell, and of its entry in the index that finds equal ones.
const BYTES_PER_KIND: f64 = 250.0;
/// Beyond this count of cells along an axis, no machine holds the case, and the cracks' share is not worth finding.
const MOST_CELLS_PER_AXIS: usize = 10_000_000;

pub fn size<const D: usize>(model: &Model<D>) -> Size {
    let refinement = model.refinement();
    let shape = Grid::planned_shape(&model.size, model.mesh.cells, &refinement.bounds, refinement.growth);
    let product = |counts: [usize; D], more: f64| counts.iter().map(|&count| count as f64 + more).product::<f64>();
    let (cells, fields) = (product(shape, 0.0), D as f64 + 1.0);
    let crossings = match shape.iter().all(|&count| count <= MOST_CELLS_PER_AXIS) {
        true => crossed_links(model, &Grid::new(&model.size, model.mesh.cells, &refinement.bounds, refinement.growth)),
        false => 0.0,
    };
    let faces = crossings.min(cells * D as f64);
    let nodes = product(shape, 1.0) + faces;
    let own_per_face =
        if model.method.enforcement == Some(Enforcement::Strong) { fields * (1 << D) as f64 } else { 0.0 };
    let unknowns = nodes * fields + faces * own_per_face;

    let table = model.materials().map(|material| material.table_size()).max().unwrap_or(1);
    let kinds = if table > 1 { cells } else { cells - product(model.mesh.cells, 0.0) };
    let solver = linear::memory(shape, ((kinds + 2.0 * faces) / cells).min(1.0));
    let patch_bytes = 2.0 * 8.0 * (2.0 * fields * (1 << D) as f64 + own_per_face).powi(2);
    let site_bytes = 3e3 * (1 << (D - 1)) as f64; // with the stencils of the points that report it
    let loads = match model.time {
        Timeline::Steady => 0,
        Timeline::Transient(_) => 1 + model.wells.len() as u64,
    };
    let bytes = BASE_BYTES
        + solver as f64
        + time::memory(unknowns as u64, loads) as f64
        + nodes * REPORT_BYTES_PER_NODE
        + kinds * BYTES_PER_KIND
        + faces * patch_bytes
        + crossings * site_bytes
        + series_bytes(model);
    Size { unknowns: unknowns as u64, memory_bytes: bytes as u64 }
}

/// A facet crosses about as many links along an axis as it covers cells when seen along it.
fn crossed_links<const D: usize>(model: &Model<D>, grid: &Grid<D>) -> f64 {
    let in_cells = |position: &Vector<D>| {
        let cell = grid.locate(position);
        let (index, place) =
            (grid.cell_index(cell), (position - grid.low_corner(cell)).component_div(&grid.size(cell)));
        Vector::from_fn(|axis, _| index[axis] as f64 + place[axis])
    };
    let facets = model.cracks.iter().flat_map(|crack| crack.shape.facets());
    facets.map(|facet| facet.map(in_cells).area_vector().abs().sum()).sum()
}

/// The summary's series, and their text.
fn series_bytes<const D: usize>(model: &Model<D>) -> f64 {
    let Timeline::Transient(transient) = &model.time else { return 0.0 };
    let series = model.probes.len() + model.cracks.len() + model.wells.len();
    600.0 * series as f64 * transient.outputs.len() as f64
}
