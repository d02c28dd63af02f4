//! The size of a run's files, from their formats.

use std::{collections::BTreeSet, io, path::Path};

use super::{Need, need::Cause, outputs};
use crate::{
    bytes::Bytes,
    export,
    model::{CrackLaw, FieldFormat, MeshPlan, Model},
    report::{OutputSetup, RIM_POINTS, map_points, monitor},
};

/// A number in a table, with its comma, and one on its own line of `result.json`.
const CSV_BYTES: f64 = 19.0;
const JSON_BYTES: f64 = 32.0;
/// A number of six digits in `histories.json`.
const HISTORY_BYTES: f64 = 10.0;
/// The header of a VTU file, and its line in the collection.
const VTU_HEADER_BYTES: f64 = 3e3;
/// `result.json` and `layout.json` of a case with nothing to report.
const BASE_BYTES: f64 = 3e3;
/// With more output times than this, a refusal blames their number and not the mesh.
const MANY_OUTPUTS: f64 = 20.0;
/// A disk with less room than this is full, which is no fault of a case. Its writes fail, with that reason.
const SMALL_BYTES: u64 = 10_000_000;

/// What the files of one output time hold values for.
#[derive(Clone, Copy)]
pub struct Points {
    pub(super) cells: f64,
    pub(super) nodes: f64,
    pub(super) on_cracks: f64,
}

impl Points {
    pub fn of(OutputSetup { dimension, fields, cracks, .. }: &OutputSetup) -> Self {
        let counts = [fields.corners.len() >> dimension, fields.points.len(), cracks.points.len()];
        let [cells, nodes, on_cracks] = counts.map(|count| count as f64);
        Self { cells, nodes, on_cracks }
    }
}

/// Beside its own corners, a curve has a point for every half cell, and a surface for every cell.
pub(super) fn points_on_cracks<const D: usize>(model: &Model<D>, faces: f64) -> f64 {
    let corners = model.cracks.iter().map(|crack| crack.shape.corner_count()).sum::<usize>() as f64;
    [1.5, 1.0][D - 2] * faces + corners
}

/// The numbers that `result.json` has for the probes, the wells and the cracks, over all output times.
pub(super) fn series<const D: usize>(model: &Model<D>) -> [f64; 3] {
    let of_wells =
        model.wells.iter().map(|well| if well.bore().is_some() { 5 + 2 * model.regions.len().min(5) } else { 3 });
    let at_tips = [4, 3 * RIM_POINTS][D - 2];
    let of_cracks = model.cracks.iter().map(|crack| 7 + at_tips + 3 * usize::from(crack.law.friction.is_some()));
    [model.probes.len() * (1 + 3 * D), of_wells.sum(), of_cracks.sum()].map(|count| count as f64 * outputs(model))
}

/// About how many times the results are read at between the outputs.
pub(super) fn history_rows<const D: usize>(model: &Model<D>) -> f64 {
    let knots = BTreeSet::from_iter(model.schedules().flat_map(|schedule| &schedule.times).map(|time| time.to_bits()));
    model.transient().map_or(2.0, |_| (70.0 + outputs(model) + 25.0 * knots.len() as f64).min(monitor::ROWS[1] as f64))
}

/// The components of the displacement on the map above a reservoir, over all output times.
pub(super) fn map_numbers<const D: usize>(model: &Model<D>) -> f64 {
    model.reservoir.as_ref().map_or(0.0, |_| 3.0 * map_points(model).len() as f64 * outputs(model))
}

/// The numbers in `histories.json`.
fn history<const D: usize>(model: &Model<D>) -> f64 {
    let faults = model.cracks.iter().filter(|crack| crack.law.friction.is_some()).count();
    let columns = (model.probes.len().min(monitor::MOST_PROBES) * monitor::widths(D)[0]
        + 3 * (model.wells.len() + faults)) as f64;
    let most = (monitor::MOST_NUMBERS[0] as f64).max(columns * monitor::ROWS[0] as f64);
    if columns > 0.0 { ((columns + 2.0) * history_rows(model)).min(most) } else { 0.0 }
}

pub(super) fn of_files<const D: usize>(model: &Model<D>, points: Points, input_bytes: usize) -> Need {
    let (outputs, d, has) = (outputs(model), D as f64, |format| f64::from(model.field_formats.contains(&format)));
    // A position, the pressure, two vectors, two tensors and two invariants. A VTU file pads them to three dimensions.
    let columns = |d: f64| 3.0 + 7.0 * d;
    let rock_columns = if model.regions.is_empty() && model.material.table_size() == 1 { 0.0 } else { 7.0 };
    let vtu = VTU_HEADER_BYTES
        + points.nodes * 8.0 * columns(3.0)
        + points.cells * (f64::from(5 + (4 << D)) + 8.0 * rock_columns);
    let date_bytes = model.calendar().map_or(0.0, |_| 16.0);
    let csv = points.nodes * (CSV_BYTES * columns(d) + date_bytes);
    let [restart, grid] = [4.0 * (columns(d) - d), 120.0].map(|bytes| bytes * points.cells * has(FieldFormat::Eclipse));
    let fields = outputs * (has(FieldFormat::Vtu) * vtu + has(FieldFormat::Csv) * csv + restart) + grid;

    let any = |holds: fn(&CrackLaw) -> bool| f64::from(model.cracks.iter().any(|crack| holds(&crack.law)));
    let crack_columns = 21.0
        + 3.0 * d
        + 5.0 * any(|law| law.friction.is_some())
        + (1.0 + d) * any(|law| law.is_conduit())
        + 2.0 * any(|law| law.rate_state().is_some())
        + any(|law| law.aperture.is_some());
    let per_output = points.on_cracks * crack_columns * (CSV_BYTES + 9.0 * has(FieldFormat::Vtu))
        + any(|_| true) * has(FieldFormat::Vtu) * 2.0 * VTU_HEADER_BYTES;
    // Each row of a table starts with a name.
    let crack_name = model.cracks.iter().map(|crack| crack.name.len()).sum::<usize>() / model.cracks.len().max(1);
    let per_output = per_output + points.on_cracks * (crack_name as f64 + date_bytes);
    let probe_names = outputs * model.probes.iter().map(|probe| probe.name.len()).sum::<usize>() as f64;
    let layout = points.on_cracks * 100.0 + model.cracks.len() as f64 * 2.5e3; // with their residuals

    // On a chosen mesh the tables have an error beside each value.
    let is_chosen = matches!(model.mesh, MeshPlan::Chosen(_));
    let in_both = JSON_BYTES + CSV_BYTES * if is_chosen { 2.4 } else { 1.4 };
    let [probes, wells, cracks] = series(model);
    // Its grid, and 15 numbers in single precision for each of its cells.
    let of_reservoir = model.reservoir.as_ref().map_or(0.0, |reservoir| {
        let items: usize = reservoir.listing.grids.iter().map(|grid| grid.cells.len()).sum();
        reservoir.listing.grid_file.content.size() as f64 + (outputs + 1.0) * (60.0 * items as f64 + 5e3)
    });
    let mesh = if is_chosen { Cause::FirstPass } else { Cause::Cells };
    Need::new(if outputs > MANY_OUTPUTS { Cause::Outputs } else { mesh }, fields)
        .and(Cause::Cracks, outputs * per_output + layout + cracks * JSON_BYTES)
        .and(Cause::Probes, probes * in_both + probe_names + model.probes.len() as f64 * 350.0)
        .and(Cause::Reservoir, of_reservoir + map_numbers(model) * 2.4 * CSV_BYTES)
        .and(Cause::Wells, wells * in_both + model.wells.len() as f64 * 500.0)
        .and(
            Cause::Cracks,
            model.draws.as_ref().map_or(0, |it| it.all.len() * model.cracks.len()) as f64 * 1.5 * CSV_BYTES,
        )
        .and(Cause::Data, history(model) * HISTORY_BYTES + BASE_BYTES + outputs * 2.0 * JSON_BYTES + input_bytes as f64)
}

/// Why files of this size cannot be written into a folder, if they cannot.
pub fn excess(bytes: u64, folder: &Path) -> Option<String> {
    let room = Some(folder).filter(|_| bytes > SMALL_BYTES).and_then(export::room).filter(|&room| bytes > room)?;
    Some(format!(
        "the results would take about {}, more than the {} that are free on their disk",
        Bytes(bytes),
        Bytes(room)
    ))
}

/// Fails before the first file of a mesh is written, where the last would not fit.
pub fn check<const D: usize>(model: &Model<D>, points: Points, folder: &Path) -> io::Result<()> {
    let need = of_files(model, points, 0);
    let full = |excess: String| io::Error::new(io::ErrorKind::StorageFull, need.refusal(&excess).detail);
    excess(need.bytes(), folder).map(full).map_or(Ok(()), Err)
}
