//! The peak of a run's memory. `benches/forecasts.py` holds it against measured peaks.

use super::{MeshCounts, Need, disk, need::Cause};
use crate::{
    adapt,
    case::Case,
    linear::{Footprint, Outline},
    model::{Enforcement, Model, Reservoir, Timeline},
    report::monitor,
    time,
};

/// The program itself as a server, with its threads and buffers.
const BASE_BYTES: f64 = 36e6;
/// A node's recovered gradients, its values in a frame, and its position.
const REPORT_BYTES_PER_NODE: f64 = 400.0;
/// The bytes of a kind of cell, and of its entry in the index that finds equal ones.
const BYTES_PER_KIND: f64 = 250.0;
/// What a cell may take beyond that, where a table makes its rock differ from its neighbours'.
const BYTES_PER_TABLED_CELL: f64 = 1.8e3;
/// Where a face meets its crack.
const GAUSS_POINT_BYTES: f64 = 1e3;
/// A point of a crack's profile with its stencils, in 2D and in 3D.
const CRACK_POINT_BYTES: [f64; 2] = [1.5e3, 2.5e3];
/// The tree of a case's JSON, which has 72 bytes for a number.
const PARSED_OVER_TEXT: f64 = 10.0;
/// A number of the summary's series.
const SERIES_BYTES: f64 = 60.0;
/// A reservoir's cell in one solve, with its weights on the nodes; and in the two frames that are being made and written.
const RESERVOIR_CELL_BYTES: f64 = 350.0;
const RESERVOIR_OUTPUT_BYTES: f64 = 320.0;
/// About how many points a fault is judged at, in 2D and in 3D.
const FAULT_POINTS: [f64; 2] = [200.0, 2000.0];

/// The strong scheme's own, on a face.
fn per_face<const D: usize>(model: &Model<D>) -> f64 {
    if model.method.enforcement == Some(Enforcement::Strong) { ((D + 1) << D) as f64 } else { 0.0 }
}

pub(super) fn unknowns<const D: usize>(model: &Model<D>, counts: &MeshCounts<D>) -> f64 {
    counts.nodes() * (D + 1) as f64 + counts.faces() * per_face(model)
}

pub(super) fn of_given<const D: usize>(model: &Model<D>, counts: &MeshCounts<D>, case: &Case) -> Need {
    let table = model.materials().map(|material| material.table_size()).max().unwrap_or(1);
    // The cells of one entry of a table are equal, but the solver's smallest boxes hold about so many.
    let tabled = (16.0 * (table - 1) as f64).min(counts.cells());
    let (kinds, faces) = (tabled.max(counts.graded_cells), counts.faces() + counts.bore_faces);
    let footprint = |faces| {
        let (irregular_volume, tangent_faces) = (kinds / counts.cells(), counts.slipping_faces);
        let stalls_multigrid = model.is_nearly_incompressible();
        Footprint::new(counts.shape, Outline { irregular_volume, faces, tangent_faces, stalls_multigrid })
    };
    let patch_bytes = 8.0 * (2.0 * ((D + 1) << D) as f64 + per_face(model)).powi(2);
    let (mut solver, tangent) = (footprint(faces), counts.slipping_faces * patch_bytes);
    (solver.peak, solver.kept) = (solver.peak + 2.0 * tangent, solver.kept + tangent);
    let time = time::peak(model, unknowns(model, counts), &solver, adapt::is_stepped(model));
    // What the faces add to the solvers is shared out among them.
    let added = time.of_mesh * (1.0 - footprint(0.0).peak / solver.peak);
    let face_bytes = patch_bytes + added / (counts.crack_faces + counts.edge_faces + counts.bore_faces).max(1.0);

    let of_cells = BASE_BYTES + time.of_mesh - added
        + counts.nodes() * REPORT_BYTES_PER_NODE
        + kinds * BYTES_PER_KIND
        + tabled * BYTES_PER_TABLED_CELL;
    // A crack's patch may have storage too.
    let of_cracks = counts.crack_faces * (face_bytes + patch_bytes + GAUSS_POINT_BYTES * f64::from(1 << (D - 1)))
        + disk::points_on_cracks(model, counts.crack_faces) * CRACK_POINT_BYTES[D - 2];
    let need = Need::new(Cause::Cells, of_cells)
        .and(Cause::Cracks, of_cracks)
        .and(Cause::Regions, counts.edge_faces * face_bytes)
        .and(Cause::Wells, time.of_loads + counts.bore_faces * face_bytes)
        .and(Cause::Data, case.footprint as f64 + PARSED_OVER_TEXT * case.json.len() as f64);
    with_series(model, need, 1.0)
}

/// Of a pass on a chosen mesh with this many unknowns.
pub fn of_pass<const D: usize>(model: &Model<D>, unknowns: usize) -> Need {
    with_series(model, Need::new(Cause::FirstPass, BASE_BYTES + unknowns as f64 * bytes_per_tree_unknown(model)), 2.0)
}

/// The most unknowns whose pass fits in this memory.
pub fn most_unknowns<const D: usize>(model: &Model<D>, bytes: u64) -> usize {
    (bytes.saturating_sub(of_pass(model, 0).bytes()) as f64 / bytes_per_tree_unknown(model)) as usize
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

fn with_series<const D: usize>(model: &Model<D>, need: Need, solves: f64) -> Need {
    let [probes, wells, cracks] = disk::series(model).map(|numbers| solves * numbers * SERIES_BYTES);
    // For draws the change at each point of each fault is kept at each time, and then sorted by point.
    let changes = 3.0 * FAULT_POINTS[D - 2] * model.cracks.len() as f64 * disk::history_rows(model);
    let of_draws = model.draws.as_ref().map_or(0.0, |draws| {
        20.0 * changes.min(monitor::MOST_NUMBERS[1] as f64)
            + draws.all.len() as f64 * (300.0 + 24.0 * model.cracks.len() as f64)
    });
    // A given mesh counts the cells themselves with the case's data.
    let per_cell = RESERVOIR_CELL_BYTES * (2.0 * solves - 1.0) + (solves - 1.0) * Reservoir::BYTES_PER_CELL as f64;
    let of_reservoir = model.reservoir.as_ref().map_or(0.0, |reservoir| {
        reservoir.cells.len() as f64 * (per_cell + RESERVOIR_OUTPUT_BYTES) + disk::map_numbers(model) * 24.0 * solves
    });
    need.and(Cause::Probes, probes)
        .and(Cause::Wells, wells)
        .and(Cause::Cracks, cracks + of_draws)
        .and(Cause::Reservoir, of_reservoir)
}
