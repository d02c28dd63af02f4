//! A sweep's results against one of its parameters, with a curve for each combination of the others.

use indexmap::{IndexMap, IndexSet};
use serde_json::Value;

use super::{
    chart::{AxisScale, ChartAxis, Figure, Line, Panel, Pen, Point, extent, format_number, series_colour},
    series::{MOST_LINES, error_bars, numbered_line},
    wording::column_axis,
};
use crate::{export::summary_tables::error_column, study::Table};

/// The starts and ends of the columns that are drawn unless one is picked, the most important first.
const MAIN_COLUMNS: [(&str, &str); 8] = [
    ("cracks.", ".first_failure_time"),
    ("cracks.", ".peak_coulomb_stress"),
    ("wells.", ".pressure"),
    ("probes.", ".pressure"),
    ("cracks.", ".flow_across"),
    ("cracks.", ".max_slip"),
    ("cracks.", ".max_opening"),
    ("probes.", ".displacement_y"),
];
/// Two columns of four fill a page.
const MOST_PANELS: usize = 8;

/// The first column of each kind, then the second, and so on. Those that the sweep leaves unchanged come last.
pub fn main_columns<'a>(study: &Table, results: &[&'a str]) -> Vec<&'a str> {
    let of_kind = |(start, end)| results.iter().copied().filter(move |it| it.starts_with(start) && it.ends_with(end));
    let mut ranked: Vec<_> = MAIN_COLUMNS.into_iter().flat_map(|kind| of_kind(kind).take(100).enumerate()).collect();
    ranked.sort_by_cached_key(|&(rank, column)| {
        let [low, high] = extent(study.numbers(column)).unwrap_or_default();
        (high - low <= 1e-9 * high.abs(), rank)
    });
    let columns: Vec<_> = ranked.into_iter().map(|(_, column)| column).take(MOST_PANELS).collect();
    if columns.is_empty() { vec!["seconds"] } else { columns }
}

/// `rank` says which parameter runs along the lower axis.
pub fn figure(study: &Table, rank: usize, columns: Vec<&str>) -> Figure {
    let mut others: Vec<_> = study.parameters().collect();
    let swept = others.remove(rank);
    let value = |member: usize, pointer: &str| study.rows[member].get(pointer).unwrap_or(&Value::Null);
    let (axis, places) =
        parameter_axis(swept, &(0..study.rows.len()).map(|member| value(member, swept)).collect::<Vec<_>>());
    let mut curves: IndexMap<Vec<String>, Vec<usize>> = IndexMap::new();
    for member in 0..study.rows.len() {
        curves.entry(others.iter().map(|other| value(member, other).to_string()).collect()).or_default().push(member);
    }
    curves.values_mut().for_each(|members| members.sort_by(|&a, &b| places[a].total_cmp(&places[b])));

    let panel = |column: &str| {
        let (results, errors) = (study.numbers(column), study.numbers(&error_column(column)));
        let path = |members: &Vec<usize>| members.iter().map(|&it| [places[it], results[it]]).collect::<Vec<Point>>();
        let line = |(rank, members): (usize, &Vec<usize>)| {
            let name: Vec<_> = others.iter().map(|other| label(value(members[0], other))).collect();
            numbered_line(rank, path(members)).dotted(5.0).named(name.join("; "))
        };
        let bars = |(rank, members): (usize, &Vec<usize>)| {
            let known = members.iter().filter(|&&it| errors[it].is_finite());
            error_bars(rank, known.map(|&it| ([places[it], results[it]], errors[it])))
        };
        let ranked = || curves.values().enumerate();
        let lines = match curves.len() {
            ..=MOST_LINES => ranked().map(line).chain(ranked().map(bars)).collect(),
            _ => vec![Line::new(curves.values().map(path).collect(), Pen::new(series_colour(0), 0.5)).dotted(3.0)],
        };
        Panel::chart(axis.clone(), column_axis(study, column), lines).titled(column)
    };
    let mut figure = Figure::new(format!("Sweep over {swept}"), columns.into_iter().map(panel).collect());
    figure.notes.extend((!others.is_empty()).then(|| format!("a curve for each {}", others.join("; "))));
    let verdicts: Vec<_> = study.rows.iter().filter_map(|row| row.get("met")?.as_bool()).collect();
    let missed = verdicts.iter().filter(|&&met| !met).count();
    if missed > 0 {
        figure.notes.push(format!("{missed} of {} members did not meet their tolerance", study.rows.len()));
    }
    figure
}

fn label(value: &Value) -> String {
    value.as_str().map(str::to_owned).or(value.as_f64().map(format_number)).unwrap_or_else(|| value.to_string())
}

/// The axis and each member's place on it: numbers if all are in one unit, else names in the order given.
fn parameter_axis(pointer: &str, values: &[&Value]) -> (ChartAxis, Vec<f64>) {
    let quantity = |value: &Value| match value {
        Value::String(text) => {
            let (number, unit) = text.trim().split_once(' ')?;
            Some((number.parse::<f64>().ok().filter(|number| number.is_finite())?, unit.trim().to_owned()))
        }
        other => Some((other.as_f64()?, String::new())),
    };
    let quantities: Option<Vec<_>> = values.iter().map(|value| quantity(value)).collect();
    if let Some(quantities) = quantities.filter(|all| all.iter().all(|(_, unit)| *unit == all[0].1)) {
        let places: Vec<_> = quantities.iter().map(|(number, _)| *number).collect();
        let positive: Vec<_> = places.iter().copied().filter(|&place| place > 0.0).collect();
        let unit = if quantities[0].1.is_empty() { "the case's units" } else { &quantities[0].1 };
        let axis = ChartAxis::new(pointer, unit).suited_to(&positive, 50.0);
        // A zero has no place among decades.
        if axis.scale == AxisScale::Linear || positive.len() == places.len() {
            return (axis, places);
        }
    }
    let mut seen = IndexSet::new();
    let places = values.iter().map(|value| seen.insert_full(*value).0 as f64).collect();
    (ChartAxis::new(pointer, "").with_scale(AxisScale::Names(seen.into_iter().map(label).collect())), places)
}
