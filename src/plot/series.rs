//! Series over time, such as those of the probes and of the mass balance.

use super::{
    chart::{AxisScale, ChartAxis, Figure, Line, Panel, Pen, format_number, series_colour},
    options::PlotOptions,
    wording::{format_error, in_words, listed},
};
use crate::{
    export::ReadError,
    export::summary_tables::{self, History, Series},
    report::Summary,
};

/// Ten colours, solid and dashed.
pub const MOST_LINES: usize = 20;

pub fn probes(summary: &Summary, dimension: usize, options: &PlotOptions) -> Result<Figure, ReadError> {
    figure("Probes", summary, summary_tables::probes(summary, dimension), options, &|_, _, _| Vec::new())
}

pub fn mass_balance(summary: &Summary, dimension: usize) -> Figure {
    let balance = &summary.mass_balance;
    let terms =
        [("injected", &balance.injected), ("boundary outflow", &balance.boundary_outflow), ("stored", &balance.stored)];
    let unit = summary.units.label(summary_tables::volume(summary, dimension));
    let axis = ChartAxis::new(if summary.steady { "rate" } else { "volume" }, unit);
    let terms = terms.map(|(name, values)| (name, History { values: values.clone(), error: None }));
    let panel = panel(summary, axis, &terms.each_ref().map(|(name, history)| (*name, history)));
    let notes = vec![format!("relative error {}", format_number(balance.relative_error))];
    Figure { title: title("Mass balance", summary), notes, panels: vec![panel] }
}

/// Those of the `names` that the option `only` picks, by their places.
pub fn picked(names: &[&str], options: &PlotOptions) -> Result<Vec<usize>, ReadError> {
    let Some(only) = &options.only else { return Ok((0..names.len()).collect()) };
    // A name may hold a comma itself.
    let named = |wanted: &str| names.iter().position(|name| *name == wanted);
    let absent = |name| ReadError::BadOption(format!("only: {name:?} is not one of: {}", listed(names.iter())));
    let wanted = if named(only).is_some() { vec![only.as_str()] } else { only.split(',').collect() };
    wanted.into_iter().map(|name| named(name).ok_or_else(|| absent(name))).collect()
}

/// `guides` gives further lines, from the name of a column, the place of a location and the rank of its curve.
pub fn figure(
    subject: &str,
    summary: &Summary,
    series: Series,
    options: &PlotOptions,
    guides: &dyn Fn(&str, usize, usize) -> Vec<Line>,
) -> Result<Figure, ReadError> {
    let limits = options.quantity_limits()?;
    let mut locations = picked(&Vec::from_iter(series.locations.iter().map(|location| location.0)), options)?;
    let mut figure = Figure::new(title(subject, summary), Vec::new());
    if locations.len() > MOST_LINES {
        let note = format!("the first {MOST_LINES} of {}; pick others with the option \"only\"", locations.len());
        figure.notes.push(note);
        locations.truncate(MOST_LINES);
    }
    if let Some(accuracy) = &summary.accuracy {
        let (verdict, tolerance) = (if accuracy.met { "met" } else { "not met" }, format_number(accuracy.tolerance));
        figure.notes.push(format!("with the estimated errors; the tolerance of {tolerance} was {verdict}"));
    }
    for (column, (name, unit)) in options.pick(series.columns.iter().enumerate().collect(), |(_, (name, _))| name)? {
        let curves: Vec<_> =
            locations.iter().map(|&place| (series.locations[place].0, &series.locations[place].1[column])).collect();
        let guides: Vec<_> = locations
            .iter()
            .enumerate()
            .filter(|_| summary.times.len() > 1)
            .flat_map(|(rank, &place)| guides(name, place, rank))
            .collect();
        let name = if summary.steady && name == "volume" { "rate".into() } else { in_words(name) };
        figure
            .panels
            .push_mut(panel(summary, ChartAxis { limits, ..ChartAxis::new(name, unit) }, &curves))
            .lines
            .extend(guides);
    }
    Ok(figure)
}

fn title(subject: &str, summary: &Summary) -> String {
    match summary.times.as_slice() {
        _ if summary.steady => format!("{subject} in the steady state"),
        [time] => format!("{subject} at t = {} {}", format_number(*time), summary.units.time),
        _ => format!("{subject} over time"),
    }
}

/// Curves over time, or with only one output a row for each name.
fn panel(summary: &Summary, axis: ChartAxis, curves: &[(&str, &History)]) -> Panel {
    let times = &summary.times;
    if times.len() == 1 {
        let rows = (0..).map(f64::from).zip(curves.iter().rev());
        let (mut stems, mut dots, mut labels) = (Vec::new(), Vec::new(), Vec::new());
        for (row, value, error) in rows.filter_map(|(row, (_, it))| Some((row, *it.values.first()?, it.error))) {
            stems.push(vec![[0.0, row], [value, row]]);
            dots.push(vec![[value, row]]);
            let error = error.map(|error| format!(" ± {}", format_error(error))).unwrap_or_default();
            labels.push(([value, row], format!("{}{error} {}", format_number(value), axis.unit)));
        }
        let pen = Pen::new(series_colour(0), 1.5);
        let names = AxisScale::Names(curves.iter().rev().map(|(name, _)| (*name).to_owned()).collect());
        let lines = vec![Line::new(stems, pen), Line::new(dots, pen).dotted(8.0)];
        return Panel { labels, ..Panel::chart(axis, ChartAxis::new("", "").with_scale(names), lines) };
    }
    let mut lines = Vec::new();
    for (rank, (name, history)) in curves.iter().enumerate() {
        let path: Vec<_> = times.iter().zip(&history.values).map(|(&time, &value)| [time, value]).collect();
        let bars = history.error.map(|error| error_bars(rank, path.iter().map(|&point| (point, error))));
        lines.push(numbered_line(rank, path).named(*name));
        lines.extend(bars);
    }
    let largest = curves.iter().filter_map(|(_, history)| history.error).reduce(f64::max);
    let title = largest.map(|error| format!("errors up to {} {}", format_error(error), axis.unit)).unwrap_or_default();
    Panel::chart(ChartAxis::new("time", &summary.units.time).suited_to(times, 100.0), axis, lines).titled(title)
}

/// An upright stroke through each point of the curve of this rank, as far each way as its error.
pub fn error_bars(rank: usize, points: impl Iterator<Item = ([f64; 2], f64)>) -> Line {
    let bars = points.map(|([x, y], error)| vec![[x, y - error], [x, y + error]]);
    Line::new(bars.collect(), Pen::new(series_colour(rank), 0.9))
}

/// One of several curves, with a dot on each point while they are few.
pub fn numbered_line(rank: usize, path: Vec<[f64; 2]>) -> Line {
    let (pen, dot) = (Pen::new(series_colour(rank), 1.6), if path.len() <= 30 { 5.0 } else { 0.0 });
    Line::new(vec![path], if rank < MOST_LINES / 2 { pen } else { pen.dashed() }).dotted(dot)
}
