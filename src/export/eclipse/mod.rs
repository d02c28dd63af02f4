//! Eclipse's binary files, for ResInsight, ERT and their kin. They are in its METRIC units: m, bar, day and mD.

mod cell_values;
mod conventions;
mod grid;
mod plain;
mod reservoir;
mod summary;

use std::{
    io::{self, Write},
    path::Path,
};

use self::{
    cell_values::CellValues,
    conventions::{MILLIDARCY, date, date_items, keyword, to_metric},
    grid::CornerPointGrid,
    plain::PlainGrid,
};
use super::{
    face::SplitFace,
    folder::{ECLIPSE_GRID, ECLIPSE_INIT, ECLIPSE_NOTE, ECLIPSE_RESTART, PendingFile, publish},
    grid::ResultGrid,
    layout::nonzero_components,
};
use crate::{
    eclipse::{Records, UnitSystem},
    model::Dimension,
    report::{Column, FieldMesh, Frame, OutputSetup},
};

pub use reservoir::ReservoirRestart;
pub use summary::write as write_summary;

/// The fields at every output time, which are added as they come.
pub struct RestartFile {
    plain: PlainGrid,
    grid: CornerPointGrid,
    cell_values: CellValues,
    file: PendingFile,
}

/// Writes the grid and its rock, and opens the restart file.
pub fn begin(folder: &Path, setup: &OutputSetup) -> io::Result<RestartFile> {
    let mesh = &setup.fields;
    let (cells, faces) = cells_and_faces(mesh)?;
    let plain = PlainGrid::new(&cells);
    let (grid, cell_values) = (CornerPointGrid::new(setup, &plain), CellValues::new(mesh, &cells, &plain, &faces));
    publish(folder, ECLIPSE_GRID, |file| grid.write_grid(&mut Records(file)))?;
    publish(folder, ECLIPSE_INIT, |file| {
        let mut records = Records(file);
        write_headers(setup, &grid, 0, 0.0, &mut records)?;
        grid.write_geometry(&mut records)?;
        records.integers("CRACKED", beside_cracks(&cells, &plain, &faces))?;
        if let Some(column) = &setup.permeability {
            write_column(setup, column, MILLIDARCY, &mut records, |value| cell_values.of_cells(value))?;
        }
        Ok(())
    })?;
    if cells.is_tree() {
        publish(folder, ECLIPSE_NOTE, |file| write_note(cells.cells().len(), grid.shape, file))?;
    }
    Ok(RestartFile { plain, grid, cell_values, file: PendingFile::create(folder, ECLIPSE_RESTART)? })
}

/// The faces are those that part the nodes.
fn cells_and_faces(mesh: &FieldMesh) -> io::Result<(ResultGrid, Vec<SplitFace>)> {
    let cells = ResultGrid::new(&mesh.lines, &mesh.levels).ok_or(io::ErrorKind::InvalidData)?;
    Ok((cells, SplitFace::all(mesh).into_iter().filter(|face| face.sides[0] != face.sides[1]).collect()))
}

/// 1 in each plain cell that a surrogate crack touches, and else 0.
fn beside_cracks(cells: &ResultGrid, plain: &PlainGrid, faces: &[SplitFace]) -> Vec<i32> {
    let mut beside = vec![0; plain.shape().iter().product()];
    for face in faces.iter().filter(|face| face.is_crack) {
        plain.cells_in(cells.face(face.cells).1).for_each(|index| beside[plain.number(index)] = 1);
    }
    beside
}

fn write_note(leaves: usize, [nx, ny, nz]: [usize; 3], file: &mut impl Write) -> io::Result<()> {
    writeln!(
        file,
        "The case was solved on a tree of {leaves} cells, which Eclipse's format cannot hold.\n\
         These files hold means by volume on a plain grid of {nx} x {ny} x {nz} cells, which blur what is finer than that.\n\
         The tree's own values are in the formats \"vtu\" and \"csv\" of output.fields. The series of wells and probes are not averaged."
    )
}

impl RestartFile {
    /// The plain grid stays that of the first mesh.
    pub fn change_mesh(&mut self, setup: &OutputSetup) -> io::Result<()> {
        let (cells, faces) = cells_and_faces(&setup.fields)?;
        self.cell_values = CellValues::new(&setup.fields, &cells, &self.plain, &faces);
        Ok(())
    }

    /// Adds one report step, and before the first the initial state as step 0, from whose date ResInsight counts.
    /// It shows one step for each time, so an output at time 0 stands in for that state.
    pub fn append(&mut self, setup: &OutputSetup, output: usize, frame: &Frame) -> io::Result<()> {
        let Self { grid, cell_values, file, .. } = self;
        let mut records = Records(file);
        let initial = Some((0, 0.0)).filter(|_| output == 0 && frame.time > 0.0 && setup.starts_at_rest);
        for (step, time) in initial.into_iter().chain([(output as i32 + 1, frame.time)]) {
            records.integers("SEQNUM", [step])?;
            write_headers(setup, grid, step, time, &mut records)?;
            records.message("STARTSOL")?;
            for column in &frame.fields {
                write_column(setup, column, 1.0, &mut records, |value| match step {
                    0 => vec![0.0; grid.shape.iter().product()],
                    _ => cell_values.of_points(value),
                })?;
            }
            records.message("ENDSOL")?;
        }
        Ok(())
    }

    pub fn publish(self) -> io::Result<()> {
        self.file.publish()
    }
}

/// `in_cells` gives the plain cells' values from those of the column, which are written in multiples of `unit`.
fn write_column(
    setup: &OutputSetup,
    column: &Column,
    unit: f64,
    records: &mut Records,
    in_cells: impl Fn(&dyn Fn(usize) -> f64) -> Vec<f64>,
) -> io::Result<()> {
    let width = column.components.len();
    let factor = to_metric(&setup.units, column.dimension) / unit;
    for (place, part) in nonzero_components(column.components, setup.dimension) {
        let value = |point: usize| factor * column.values[point * width + place];
        records.reals(&keyword(column.name, part), in_cells(&value))?;
    }
    Ok(())
}

fn write_headers(
    setup: &OutputSetup,
    grid: &CornerPointGrid,
    step: i32,
    time: f64,
    records: &mut Records,
) -> io::Result<()> {
    let (shape, days) = (grid.shape, time * to_metric(&setup.units, Dimension::TIME));
    let (active_cells, units) = (shape.iter().product(), UnitSystem::Metric);
    Header { shape, active_cells, units, has_dual_porosity: false, step, date: date(setup, time), days }.write(records)
}

/// What the headers of one grid say at one report step.
struct Header {
    shape: [usize; 3],
    active_cells: usize,
    units: UnitSystem,
    has_dual_porosity: bool,
    step: i32,
    date: jiff::civil::DateTime,
    days: f64,
}

impl Header {
    fn write(&self, records: &mut Records) -> io::Result<()> {
        const WATER_ONLY: i32 = 2;
        const ECLIPSE_100: i32 = 100;
        let [nx, ny, nz] = self.shape.map(|count| count as i32);
        let [day, month, year, hour, minute, microseconds] = date_items(self.date);
        let (mut integers, mut flags, mut doubles) = ([0; 411], [false; 121], [0.0; 229]);
        integers[2] = self.units as i32;
        integers[8..12].copy_from_slice(&[nx, ny, nz, self.active_cells as i32]);
        integers[14] = WATER_ONLY;
        integers[64..69].copy_from_slice(&[day, month, year, self.step, self.step]);
        integers[94] = ECLIPSE_100;
        [integers[206], integers[207], integers[410]] = [hour, minute, microseconds];
        (flags[14], doubles[0]) = (self.has_dual_porosity, self.days);
        records.integers("INTEHEAD", integers)?;
        records.flags("LOGIHEAD", flags)?;
        records.doubles("DOUBHEAD", doubles)
    }
}
