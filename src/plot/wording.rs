//! The words and numbers of titles, captions and messages.

use std::fmt::Display;

use super::chart::{AxisScale, ChartAxis, ColourScale, format_number};
use crate::{export::Layout, study::Table};

/// A column's name as words.
pub fn in_words(name: &str) -> String {
    name.replace('_', " ")
        .replace("sqrt j2", "√J₂")
        .replace("darcy", "Darcy")
        .replace("coulomb", "Coulomb")
        .replace("youngs", "Young's")
        .replace("poisson", "Poisson's")
}

pub fn capitalized(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

/// The end of a title, such as `at t = 3 h`.
pub fn at_time(layout: &Layout, output: usize) -> String {
    match layout.steady {
        true => "in the steady state".into(),
        false => {
            let date = layout.dates.get(output).map(|date| format!(" ({date})")).unwrap_or_default();
            format!("at t = {} {}{date}", format_number(layout.times[output]), layout.units.time)
        }
    }
}

/// With dates, if the run has them.
pub fn time_axis(layout: &Layout) -> ChartAxis {
    ChartAxis::new("time", &layout.units.time).with_scale(layout.calendar().map_or(AxisScale::Linear, AxisScale::Dates))
}

/// To two digits, which is all that an estimate has.
pub fn format_error(error: f64) -> String {
    format_number(format!("{error:.1e}").parse().unwrap_or(error))
}

/// Names for a message: the first few dozen.
pub fn listed(names: impl Iterator<Item = impl Display>) -> String {
    const MOST: usize = 48;
    let shown = names.take(MOST + 1).enumerate();
    shown.map(|(place, name)| if place < MOST { name.to_string() } else { "…".into() }).collect::<Vec<_>>().join(", ")
}

/// Such as `from 0 to 2 MPa`. An end that is zero but for rounding shows as 0.
pub fn describe_range(scale: &ColourScale, unit: &str) -> String {
    let noise = 1e-12 * scale.extremes[0].abs().max(scale.extremes[1].abs());
    let [low, high] = scale.extremes.map(|end| format_number(if end.abs() < noise { 0.0 } else { end }));
    let values = if low == high { format!("everywhere {low}") } else { format!("from {low} to {high}") };
    format!("{values} {unit}").trim_end().to_owned()
}

/// An axis for a column of a study's table, named by the last part of its name.
pub fn column_axis(table: &Table, column: &str) -> ChartAxis {
    ChartAxis::new(in_words(column.rsplit('.').next().unwrap_or(column)), table.unit(column))
}
