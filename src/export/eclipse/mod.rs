//! Eclipse's binary files, for ResInsight, ERT and their kin. They are in its METRIC units: m, bar, day and mD.
//!
//! The keywords and the places of the header items are those of the OPM Flow Reference Manual's appendix on output files.

mod cell_values;
mod conventions;
mod grid;
mod records;
mod summary;

use std::{io, path::Path};

use self::{
    cell_values::CellValues,
    conventions::{MILLIDARCY, date, date_items, keyword, to_metric},
    grid::CornerPointGrid,
    records::Records,
};
use super::{
    folder::{ECLIPSE_GRID, ECLIPSE_INIT, ECLIPSE_RESTART, PendingFile, publish},
    layout::nonzero_components,
    mesh::split_faces,
};
use crate::{
    model::Dimension,
    report::{Column, Frame, OutputSetup},
};

pub use summary::write as write_summary;

/// The fields at every output time, which are added as they come.
pub struct RestartFile {
    grid: CornerPointGrid,
    cell_values: CellValues,
    file: PendingFile,
}

/// Writes the grid and its rock, and opens the restart file.
pub fn begin(folder: &Path, setup: &OutputSetup) -> io::Result<RestartFile> {
    let grid = CornerPointGrid::new(setup);
    let faces = split_faces(&grid.grid, &setup.fields.corners, &setup.fields.edge_faces);
    publish(folder, ECLIPSE_GRID, |file| grid.write_grid(&mut Records(file)))?;
    publish(folder, ECLIPSE_INIT, |file| {
        let mut records = Records(file);
        write_headers(setup, &grid, 0, 0.0, &mut records)?;
        grid.write_geometry(&faces, &mut records)?;
        if let Some(column) = &setup.permeability {
            write_column(setup, &grid, column, MILLIDARCY, &mut records, |cell, value| value(cell))?;
        }
        Ok(())
    })?;
    let cell_values = CellValues::new(&setup.fields, &grid.grid, &faces);
    Ok(RestartFile { grid, cell_values, file: PendingFile::create(folder, ECLIPSE_RESTART)? })
}

impl RestartFile {
    /// Adds one report step.
    pub fn append(&mut self, setup: &OutputSetup, output: usize, frame: &Frame) -> io::Result<()> {
        let (mut records, step, corners) = (Records(&mut self.file), output as i32 + 1, 1 << setup.dimension);
        records.integers("SEQNUM", [step])?;
        write_headers(setup, &self.grid, step, frame.time, &mut records)?;
        records.message("STARTSOL")?;
        for column in &frame.fields {
            write_column(setup, &self.grid, column, 1.0, &mut records, |cell, value| {
                let points = &setup.fields.corners[cell * corners..][..corners];
                self.cell_values.at(cell, points.iter().map(|&point| value(point as usize)))
            })?;
        }
        records.message("ENDSOL")
    }

    pub fn publish(self) -> io::Result<()> {
        self.file.publish()
    }
}

/// `in_cell` gives a cell's value from those of the column, which are written in multiples of `unit`.
fn write_column(
    setup: &OutputSetup,
    grid: &CornerPointGrid,
    column: &Column,
    unit: f64,
    records: &mut Records,
    in_cell: impl Fn(usize, &dyn Fn(usize) -> f64) -> f64,
) -> io::Result<()> {
    let width = column.components.len();
    let factor = to_metric(&setup.units, column.dimension) / unit;
    for (place, part) in nonzero_components(column.components, setup.dimension) {
        let value = |point: usize| factor * column.values[point * width + place];
        records.reals(&keyword(column.name, part), grid.mesh_cells.iter().map(|&cell| in_cell(cell, &value)))?;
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
    const METRIC: i32 = 1;
    const WATER_ONLY: i32 = 2;
    const ECLIPSE_100: i32 = 100;
    let [nx, ny, nz] = grid.shape.map(|count| count as i32);
    let [day, month, year, hour, minute, microseconds] = date_items(date(setup, time));
    let mut integers = [0; 411];
    integers[2] = METRIC;
    integers[8..12].copy_from_slice(&[nx, ny, nz, nx * ny * nz]);
    integers[14] = WATER_ONLY;
    integers[64..69].copy_from_slice(&[day, month, year, step, step]);
    integers[94] = ECLIPSE_100;
    [integers[206], integers[207], integers[410]] = [hour, minute, microseconds];
    let mut doubles = [0.0; 229];
    doubles[0] = time * to_metric(&setup.units, Dimension::TIME);
    records.integers("INTEHEAD", integers)?;
    records.flags("LOGIHEAD", [false; 121])?;
    records.doubles("DOUBHEAD", doubles)
}
