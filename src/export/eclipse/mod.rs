//! Eclipse's binary files, for ResInsight, ERT and their kin. They are in its METRIC units: m, bar, day and mD.

mod grid;
mod records;
mod summary;

use std::{io, path::Path};

use jiff::{SignedDuration, Timestamp, civil::DateTime, tz::TimeZone};

use self::{grid::Cells, records::Records};
use super::folder::{Draft, publish};
use crate::{
    model::{Dimension, Units},
    report::{Column, Frame, OutputSetup},
};

pub use summary::write as write_summary;

pub const FILES: [&str; 5] = [GRID, INIT, RESTART, SPECIFICATION, SUMMARY];
const GRID: &str = "POROSHIFT.EGRID";
const INIT: &str = "POROSHIFT.INIT";
const RESTART: &str = "POROSHIFT.UNRST";
const SPECIFICATION: &str = "POROSHIFT.SMSPEC";
const SUMMARY: &str = "POROSHIFT.UNSMRY";

/// The format needs a date: 1 January 2000, where the case has none.
const DEFAULT_START: Timestamp = Timestamp::constant(946_684_800, 0);
const BAR: f64 = 1e5;
const DAY: f64 = 86_400.0;
const MILLIDARCY: f64 = 9.869_233e-16;

/// Writes the grid and its rock, and opens the restart file for [`append`].
pub fn begin(folder: &Path, setup: &OutputSetup) -> io::Result<Draft> {
    let cells = Cells::new(setup);
    publish(folder, GRID, |file| cells.write_grid(&mut Records(file)))?;
    publish(folder, INIT, |file| {
        let mut records = Records(file);
        write_headers(setup, 0, 0.0, &mut records)?;
        cells.write_geometry(&mut records)?;
        for column in &setup.fields.rock {
            let unit = if column.name == "permeability" { MILLIDARCY } else { 1.0 };
            write_column(setup, column, unit, &mut records, |cell, value| value(cell))?;
        }
        Ok(())
    })?;
    Draft::create(folder, RESTART)
}

/// Adds one report step, in which each cell has the mean of its corners.
pub fn append(setup: &OutputSetup, output: usize, frame: &Frame, restart: &mut Draft) -> io::Result<()> {
    let (mut records, step, corners) = (Records(restart), output as i32 + 1, 1 << setup.dimension);
    records.integers("SEQNUM", [step])?;
    write_headers(setup, step, frame.time, &mut records)?;
    records.message("STARTSOL")?;
    for column in &frame.fields {
        write_column(setup, column, 1.0, &mut records, |cell, value| {
            let points = &setup.fields.corners[cell * corners..][..corners];
            points.iter().map(|&point| value(point as usize)).sum::<f64>() / corners as f64
        })?;
    }
    records.message("ENDSOL")
}

/// `in_cell` gives a cell's value from those of the column, which are written in multiples of `unit`.
fn write_column(
    setup: &OutputSetup,
    column: &Column,
    unit: f64,
    records: &mut Records,
    in_cell: impl Fn(usize, &dyn Fn(usize) -> f64) -> f64,
) -> io::Result<()> {
    let (cells, width) = (Cells::new(setup), column.components.len());
    let factor = to_metric(&setup.units, column.dimension) / unit;
    for (place, part) in super::layout::live_components(column.components, setup.dimension) {
        let value = |point: usize| factor * column.values[point * width + place];
        records.reals(&keyword(column.name, part), cells.in_order().map(|cell| in_cell(cell, &value)))?;
    }
    Ok(())
}

/// At most eight letters.
fn keyword(column: &str, component: &str) -> String {
    let stem = match column {
        "displacement" => "disp",
        "darcy_flux" => "flux",
        "effective_stress" => "effstr",
        "mean_effective_stress" => "meaneffs",
        "permeability" => "perm",
        other => other,
    };
    let letters = stem.chars().filter(char::is_ascii_alphanumeric).take(8 - component.len());
    letters.chain(component.chars()).collect::<String>().to_uppercase()
}

/// The factor from a case's units to m, bar and day.
fn to_metric(units: &Units, dimension: Dimension) -> f64 {
    units.in_si(dimension) / BAR.powi(dimension.pressure) / DAY.powi(dimension.time)
}

/// In UTC. The calendar ends with the year 9999; the count of days, which readers prefer, does not.
fn date(setup: &OutputSetup, time: f64) -> DateTime {
    let seconds = (time * setup.units.in_si(Dimension::TIME) * 1e3).round() / 1e3;
    let elapsed = SignedDuration::try_from_secs_f64(seconds).unwrap_or(SignedDuration::MAX);
    TimeZone::UTC.to_datetime(setup.start.unwrap_or(DEFAULT_START).checked_add(elapsed).unwrap_or(Timestamp::MAX))
}

/// The day, month, year, hour, minute, and the microseconds within the minute.
fn date_items(date: DateTime) -> [i32; 6] {
    let microseconds = i32::from(date.second()) * 1_000_000 + date.subsec_nanosecond() / 1000;
    [date.day().into(), date.month().into(), date.year().into(), date.hour().into(), date.minute().into(), microseconds]
}

fn write_headers(setup: &OutputSetup, step: i32, time: f64, records: &mut Records) -> io::Result<()> {
    const METRIC: i32 = 1;
    const WATER_ONLY: i32 = 2;
    const ECLIPSE_100: i32 = 100;
    let [nx, ny, nz] = Cells::new(setup).shape.map(|count| count as i32);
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
