//! What a case would take, found before anything is allocated for it.

use crate::{
    geometry::Shape,
    linear,
    mesh::Grid,
    model::{Edges, Enforcement, Model, Timeline},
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
    let [crossings, on_edges] = match shape.iter().all(|&count| count <= MOST_CELLS_PER_AXIS) {
        true => {
            let grid = Grid::new(&model.size, model.mesh.cells, &refinement.bounds, refinement.growth);
            let cracks = crossed_links(model.cracks.iter().map(|crack| &crack.shape), &grid);
            [cracks, crossed_links(Edges::of(model, shape).shapes.iter(), &grid)]
        }
        false => [0.0; 2],
    };
    let faces = (crossings + on_edges).min(cells * D as f64);
    let nodes = product(shape, 1.0) + faces;
    let own_per_face =
        if model.method.enforcement == Some(Enforcement::Strong) { fields * (1 << D) as f64 } else { 0.0 };
    let unknowns = nodes * fields + faces * own_per_face;

    let table = model.materials().map(|material| material.table_size()).max().unwrap_or(1);
    let kinds = if table > 1 { cells } else { cells - product(model.mesh.cells, 0.0) };
    let solver = linear::memory(shape, ((kinds + 2.0 * faces) / cells).min(1.0));
    let patch_bytes = 8.0 * (2.0 * fields * (1 << D) as f64 + own_per_face).powi(2);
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
        + (faces + crossings) * patch_bytes // a crack's may have storage too
        + crossings * site_bytes
        + series_bytes(model);
    Size { unknowns: unknowns as u64, memory_bytes: bytes as u64 }
}

fn crossed_links<'a, const D: usize>(shapes: impl Iterator<Item = &'a Shape<D>>, grid: &Grid<D>) -> f64 {
    shapes.flat_map(Shape::facets).map(|facet| grid.count_links_through(facet)).sum()
}

/// The summary's series, and their text.
fn series_bytes<const D: usize>(model: &Model<D>) -> f64 {
    let Timeline::Transient(transient) = &model.time else { return 0.0 };
    let series = model.probes.len() + model.cracks.len() + model.wells.len();
    600.0 * series as f64 * transient.outputs.len() as f64
}
