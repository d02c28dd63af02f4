//! The series of `result.json` as tables.

use std::io::{self, Write};

use super::table::{CsvRows, titled};
use crate::{
    failure::pointer_to,
    model::{Dimension, Units},
    report::{GroundMap, ProbeSummary, Residuals, Summary},
};

/// The same quantities at several wells or probes, over the output times.
pub struct Series<'a> {
    /// Each quantity's name and unit.
    pub columns: Vec<(String, String)>,
    /// Each location's name, and the history of each quantity.
    pub locations: Vec<(&'a str, Vec<History>)>,
}

pub struct History {
    pub values: Vec<f64>,
    /// Only on a chosen mesh: the estimate of the largest at any time.
    pub error: Option<f64>,
}

/// The estimated error of the result that these keys lead to, if it has one.
pub fn error(summary: &Summary, keys: &[&str]) -> Option<f64> {
    let errors = &summary.accuracy.as_ref()?.errors;
    errors.get(&keys.iter().fold(String::new(), |pointer, key| pointer_to(&pointer, key))).copied()
}

/// The name of the column that holds another's error.
pub fn error_column(column: &str) -> String {
    format!("{column}_error")
}

impl Series<'_> {
    /// `kind` heads the column of names. On a chosen mesh, the errors follow the values.
    pub fn write(&self, kind: &str, summary: &Summary, file: &mut impl Write) -> io::Result<()> {
        let has_errors = summary.accuracy.is_some();
        let titles = self.columns.iter().map(|(name, unit)| titled(name, unit));
        let errors = self.columns.iter().filter(|_| has_errors).map(|(name, unit)| titled(&error_column(name), unit));
        let keys = [kind.to_owned(), titled("time", &summary.units.time)];
        file.write_all(
            &CsvRows::with_header(keys.into_iter().chain(titles).chain(errors).chain(date_title(summary))).bytes,
        )?;
        for (name, columns) in &self.locations {
            let mut rows = CsvRows::default();
            for (output, &time) in summary.times.iter().enumerate() {
                rows.text(name);
                rows.number(time);
                rows.numbers(columns.iter().map(|column| &column.values[output]));
                if has_errors {
                    columns.iter().for_each(|column| rows.number(column.error.unwrap_or(f64::NAN)));
                }
                rows.end_with(summary.dates.get(output));
            }
            file.write_all(&rows.bytes)?;
        }
        Ok(())
    }
}

fn date_title(summary: &Summary) -> Option<String> {
    (!summary.dates.is_empty()).then(|| "date".into())
}

/// Point by point with x fastest, for each output time.
pub fn subsidence(summary: &Summary, map: &GroundMap, file: &mut impl Write) -> io::Result<()> {
    let (Units { length, time, .. }, error) = (&summary.units, error(summary, &["reservoir", "max_subsidence"]));
    let lengths = ["x", "y", "subsidence", "displacement_x", "displacement_y"].map(String::from);
    let lengths =
        lengths.into_iter().chain(error.map(|_| error_column("subsidence"))).map(|name| titled(&name, length));
    file.write_all(
        &CsvRows::with_header([titled("time", time)].into_iter().chain(lengths).chain(date_title(summary))).bytes,
    )?;
    for (output, (&time, displacements)) in summary.times.iter().zip(&map.displacements).enumerate() {
        let (mut rows, [xs, ys]) = (CsvRows::default(), &map.lines);
        for ((&x, &y), &[east, north, up]) in ys.iter().flat_map(|y| xs.iter().map(move |x| (x, y))).zip(displacements)
        {
            rows.numbers([time, x, y, -up, east, north].iter().chain(&error));
            rows.end_with(summary.dates.get(output));
        }
        file.write_all(&rows.bytes)?;
    }
    Ok(())
}

pub fn probes(summary: &Summary, dimension: usize) -> Series<'_> {
    let unit = |key: &str| if key == "displacement" { &summary.units.length } else { &summary.units.pressure };
    let columns =
        ProbeSummary::default().columns(dimension).into_iter().map(|(key, name, _)| (name, unit(key).clone()));
    let locations = summary.probes.iter().map(|(name, probe)| {
        let history = |(key, _, values)| History { values, error: error(summary, &["probes", name, key]) };
        (name.as_str(), probe.columns(dimension).into_iter().map(history).collect())
    });
    Series { columns: columns.collect(), locations: locations.collect() }
}

/// In a steady case a volume is a rate.
pub fn volume(summary: &Summary, dimension: usize) -> Dimension {
    Dimension { time: -i32::from(summary.steady), ..rate(summary, dimension) }
}

/// In 2D it is per unit thickness, unless the domain has one.
pub fn rate(summary: &Summary, dimension: usize) -> Dimension {
    Dimension::new(if summary.thickness.is_some() { 3 } else { dimension as i32 }, 0, -1)
}

pub fn wells(summary: &Summary, dimension: usize) -> Series<'_> {
    let units = &summary.units;
    let columns = [
        ("pressure", units.pressure.clone()),
        ("volume", units.label(volume(summary, dimension))),
        ("rate", units.label(rate(summary, dimension))),
    ];
    // Older results have no rates.
    let count = 2 + usize::from(summary.wells.values().all(|well| !well.rate.is_empty()));
    let locations = summary.wells.iter().map(|(name, well)| {
        let history = |(key, values): (&str, &Vec<f64>)| History {
            values: values.clone(),
            error: error(summary, &["wells", name, key]),
        };
        (
            name.as_str(),
            columns
                .iter()
                .map(|column| column.0)
                .zip([&well.pressure, &well.volume, &well.rate])
                .take(count)
                .map(history)
                .collect(),
        )
    });
    Series {
        locations: locations.collect(),
        columns: columns.into_iter().take(count).map(|(name, unit)| (name.to_owned(), unit)).collect(),
    }
}

/// What each stretch and each conduit takes from each bore.
pub fn intakes(summary: &Summary, dimension: usize, file: &mut impl Write) -> io::Result<()> {
    let (units, has_errors) = (&summary.units, summary.accuracy.is_some());
    let series = [("rate", units.label(rate(summary, dimension))), ("volume", units.label(volume(summary, dimension)))];
    let depths = ["from_measured_depth", "to_measured_depth"].into_iter().take(2 * (dimension - 2));
    let titles = ["well", "stretch", "region", "conduit"]
        .map(String::from)
        .into_iter()
        .chain(depths.map(|name| titled(name, &units.length)));
    let errors = series.iter().filter(|_| has_errors).map(|(name, unit)| titled(&error_column(name), unit));
    let values = series.iter().map(|(name, unit)| titled(name, unit)).chain(errors);
    file.write_all(
        &CsvRows::with_header(titles.chain([titled("time", &units.time)]).chain(values).chain(date_title(summary)))
            .bytes,
    )?;
    for (name, well) in &summary.wells {
        for (part, ([kind, key], intake)) in well.intakes().enumerate() {
            let (stretch, mut rows) = (well.stretches.get(part), CsvRows::default());
            let texts = match stretch {
                Some(stretch) => [name, &key, stretch.region.as_deref().unwrap_or_default(), ""],
                None => [name, "", "", &key],
            };
            let depths = stretch.and_then(|stretch| stretch.measured_depths.as_deref()).unwrap_or(&[f64::NAN; 2]);
            let errors = series.each_ref().map(|(quantity, _)| error(summary, &["wells", name, &kind, &key, quantity]));
            for (output, &time) in summary.times.iter().enumerate() {
                texts.iter().for_each(|text| rows.text(text));
                rows.numbers(&depths[..2 * (dimension - 2)]);
                rows.numbers(&[time, intake.rate[output], intake.volume[output]]);
                rows.numbers(errors.iter().flatten());
                rows.end_with(summary.dates.get(output));
            }
            file.write_all(&rows.bytes)?;
        }
    }
    Ok(())
}

/// The unit of a residual's L² norm, which carries the square root of the crack's length or area.
pub fn norm_unit(residual: &str, units: &Units, dimension: usize) -> String {
    let Units { length, pressure, time } = units;
    match (residual.starts_with("flux"), dimension) {
        (true, 2) => format!("{length}^1.5/{time}"),
        (true, _) => format!("{length}2/{time}"),
        (false, 2) => format!("{pressure} {length}^0.5"),
        (false, _) => format!("{pressure} {length}"),
    }
}

pub fn residuals(summary: &Summary, dimension: usize, file: &mut impl Write) -> io::Result<()> {
    let norms = Residuals::NAMES.map(|name| titled(name, &norm_unit(name, &summary.units, dimension)));
    let mut rows = CsvRows::with_header(["crack".to_owned(), titled("trimmed", "%")].into_iter().chain(norms));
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
