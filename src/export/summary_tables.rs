//! The series of `result.json` as tables.

use std::io::{self, Write};

use super::{
    layout::Heading,
    table::{Rows, titled},
};
use crate::{
    model::Dimension,
    report::{Column, Residuals, Summary},
};

pub fn probes(summary: &Summary, dimension: usize, file: &mut impl Write) -> io::Result<()> {
    let units = &summary.units;
    let columns = [
        Heading::new("pressure", units.pressure.clone(), Column::SCALAR),
        Heading::new("displacement", units.length.clone(), Column::VECTOR),
        Heading::new("stress", units.pressure.clone(), Column::TENSOR),
    ];
    let parts = columns.iter().flat_map(|column| column.parts(dimension).map(|(_, name)| titled(&name, &column.unit)));
    file.write_all(
        &Rows::with_header(["probe".to_owned(), titled("time", &units.time)].into_iter().chain(parts)).bytes,
    )?;
    for (name, probe) in &summary.probes {
        let mut rows = Rows::default();
        for (index, time) in summary.times.iter().enumerate() {
            let stress = &probe.stress[index];
            rows.text(name);
            rows.numbers([time, &probe.pressure[index]]);
            rows.numbers(&probe.displacement[index]);
            rows.numbers([stress.xx, stress.yy, stress.zz, stress.xy].iter().chain(&stress.yz).chain(&stress.xz));
            rows.end_row();
        }
        file.write_all(&rows.bytes)?;
    }
    Ok(())
}

/// The name and unit of what a well's `volume` holds: in a steady case it is a rate.
pub fn well_volume(summary: &Summary, dimension: usize) -> (&'static str, String) {
    let unit = summary.units.label(Dimension::new(dimension as i32, 0, -i32::from(summary.steady)));
    (if summary.steady { "rate" } else { "volume" }, unit)
}

pub fn wells(summary: &Summary, dimension: usize, file: &mut impl Write) -> io::Result<()> {
    let (units, (_, volume)) = (&summary.units, well_volume(summary, dimension));
    let titles = [("well", ""), ("time", &units.time), ("pressure", &units.pressure), ("volume", &volume)];
    file.write_all(&Rows::with_header(titles.map(|(name, unit)| titled(name, unit))).bytes)?;
    for (name, well) in &summary.wells {
        let mut rows = Rows::default();
        for (index, time) in summary.times.iter().enumerate() {
            rows.text(name);
            rows.numbers([time, &well.pressure[index], &well.volume[index]]);
            rows.end_row();
        }
        file.write_all(&rows.bytes)?;
    }
    Ok(())
}

pub fn residuals(summary: &Summary, dimension: usize, file: &mut impl Write) -> io::Result<()> {
    let (length, pressure, time) = (&summary.units.length, &summary.units.pressure, &summary.units.time);
    // An L² norm carries the square root of the crack's length or area.
    let (flux, traction) = match dimension {
        2 => (format!("{length}1.5/{time}"), format!("{pressure} {length}0.5")),
        _ => (format!("{length}2/{time}"), format!("{pressure} {length}")),
    };
    let norms = Residuals::NAMES.map(|name| titled(name, if name.starts_with("flux") { &flux } else { &traction }));
    let mut rows = Rows::with_header(["crack".to_owned(), titled("trimmed", "%")].into_iter().chain(norms));
    for (name, crack) in &summary.cracks {
        let trimmed = crack.trimmed_residuals.iter().map(|(percent, norms)| (percent.as_str(), norms));
        for (percent, norms) in [("0", &crack.residuals)].into_iter().chain(trimmed) {
            rows.text(name);
            rows.text(percent);
            rows.numbers(&norms.values());
            rows.end_row();
        }
    }
    file.write_all(&rows.bytes)
}
