//! What a case would take, found before anything is allocated for it.

use crate::{
    adapt::{self, Features},
    geometry::Shape,
    linear,
    mesh::TensorGrid,
    model::{Edges, Enforcement, GridPlan, MeshPlan, Model, Timeline},
    report::RIM_POINTS,
    time,
};

#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// On a chosen mesh, those of its first pass, as is the memory.
    pub unknowns: u64,
    pub memory_bytes: u64,
    /// On a chosen mesh: the case's limit on the unknowns, and the memory that so many take.
    pub most: Option<[u64; 2]>,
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
    match &model.mesh {
        MeshPlan::Given(plan) => of_given(model, plan),
        MeshPlan::Chosen(choice) => {
            let edges = adapt::edges(model);
            let start = adapt::first_mesh(&Features::new(model, &edges), choice, choice.max_unknowns);
            let unknowns = adapt::expected_unknowns(&start.forest).min(choice.max_unknowns);
            let most = Some([choice.max_unknowns as u64, pass_bytes(model, choice.max_unknowns)]);
            Size { unknowns: unknowns as u64, memory_bytes: pass_bytes(model, unknowns), most }
        }
    }
}

/// The peak of a pass on a chosen mesh with this many unknowns.
pub fn pass_bytes<const D: usize>(model: &Model<D>, unknowns: usize) -> u64 {
    (BASE_BYTES + 2.0 * series_bytes(model) + unknowns as f64 * bytes_per_tree_unknown(model)) as u64
}

/// The most unknowns whose pass fits in this memory.
pub fn most_unknowns<const D: usize>(model: &Model<D>, bytes: u64) -> usize {
    (bytes.saturating_sub(pass_bytes(model, 0)) as f64 / bytes_per_tree_unknown(model)) as usize
}

/// Of both solves of a pass. Newton's method keeps a factorization's update matrices, and stepping keeps several of those.
/// In 3D the solver is the iterative one.
fn bytes_per_tree_unknown<const D: usize>(model: &Model<D>) -> f64 {
    let by_dimension = match (&model.time, adapt::is_stepped(model)) {
        (Timeline::Steady, true) => [8e3, 6e3],
        (Timeline::Steady, false) => [4e3, 3e3],
        (Timeline::Transient(_), true) => [26e3, 12e3],
        (Timeline::Transient(_), false) => [4.5e3, 4e3].map(|bytes| bytes + 400.0 * model.wells.len().min(10) as f64),
    };
    by_dimension[D - 2]
}

fn of_given<const D: usize>(model: &Model<D>, GridPlan { cells: even, refine }: &GridPlan<D>) -> Size {
    let shape = TensorGrid::planned_shape(&model.size, *even, &refine.bounds, refine.growth);
    let product = |counts: [usize; D], more: f64| counts.iter().map(|&count| count as f64 + more).product::<f64>();
    let (cells, fields) = (product(shape, 0.0), D as f64 + 1.0);
    let [crossings, on_edges] = match shape.iter().all(|&count| count <= MOST_CELLS_PER_AXIS) {
        true => {
            let grid = TensorGrid::new(&model.size, *even, &refine.bounds, refine.growth);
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
    let kinds = if table > 1 { cells } else { cells - product(*even, 0.0) };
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
    Size { unknowns: unknowns as u64, memory_bytes: bytes as u64, most: None }
}

fn crossed_links<'a, const D: usize>(shapes: impl Iterator<Item = &'a Shape<D>>, grid: &TensorGrid<D>) -> f64 {
    shapes.flat_map(Shape::facets).map(|facet| grid.count_links_through(facet)).sum()
}

/// The summary's series, and their text.
fn series_bytes<const D: usize>(model: &Model<D>) -> f64 {
    let Timeline::Transient(transient) = &model.time else { return 0.0 };
    let series = model.probes.len() + model.cracks.len() * (1 + (D - 2) * RIM_POINTS / 4) + model.wells.len();
    600.0 * series as f64 * transient.outputs.len() as f64
}
