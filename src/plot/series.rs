//! Series over time, such as those of the probes and of the mass balance.

use indexmap::IndexMap;

use super::{
    chart::{AxisScale, ChartAxis, Figure, Line, Panel, Pen, extent, format_number, series_colour},
    options::PlotOptions,
    ranking::{self, Row},
    wording::{at_time, format_error, in_words, listed, time_axis},
};
use crate::{
    export::{
        Layout, ReadError, Results,
        summary_tables::{self, History, Series},
    },
    report::{Curves, Histories, Summary},
};

/// Ten colours, solid and dashed.
pub const MOST_LINES: usize = 20;

/// A run's results over time.
pub struct Course<'a> {
    pub layout: &'a Layout,
    pub summary: Summary,
    pub histories: Histories,
}

impl<'a> Course<'a> {
    pub fn read(results: &'a Results) -> Result<Self, ReadError> {
        Ok(Self { layout: &results.layout, summary: results.summary()?, histories: results.histories()? })
    }

    /// The first and the last time that its curves have, unless that is one time.
    pub fn span(&self) -> Option<[f64; 2]> {
        extent(self.summary.times.iter().chain(&self.histories.times).copied()).filter(|[first, last]| first < last)
    }

    /// Curves over time, or with only one time a row for each name. Each may have its values between the outputs too.
    pub fn panel(&self, axis: ChartAxis, curves: &[(&str, &History, Option<&Vec<f64>>)]) -> Panel {
        let times = &self.summary.times;
        if times.len() == 1 && (self.summary.steady || curves.iter().any(|curve| curve.2.is_none())) {
            let row =
                |&(name, it, _): &(&str, &History, _)| Some(Row::new(name, *it.values.first()?, it.error, &axis.unit));
            return ranking::panel(axis.clone(), curves.iter().filter_map(row).collect());
        }
        let time_axis = time_axis(self.layout);
        let time_axis = if self.layout.start.is_some() { time_axis } else { time_axis.suited_to(times, 100.0) };
        let first = if time_axis.scale == AxisScale::Logarithmic { times[0] } else { 0.0 };
        let points = |times: &[f64], values: &[f64]| {
            Vec::from_iter(times.iter().zip(values).map(|(&time, &value)| [time, value]))
        };
        let mut lines = Vec::new();
        for (rank, (name, history, between)) in curves.iter().enumerate() {
            let at_outputs = points(times, &history.values);
            let bars = history.error.map(|error| error_bars(rank, at_outputs.iter().map(|&point| (point, error))));
            let line = numbered_line(rank, at_outputs);
            if let Some(values) = between {
                let path =
                    points(&self.histories.times, values).into_iter().filter(|point| point[0] >= first).collect();
                lines.push(Line::new(vec![path], line.pen).named(*name));
                lines.push(Line { paths: line.paths[0].iter().map(|&point| vec![point]).collect(), ..line });
            } else {
                lines.push(line.named(*name));
            }
            lines.extend(bars);
        }
        let largest = curves.iter().filter_map(|(_, history, _)| history.error).reduce(f64::max);
        let title =
            largest.map(|error| format!("errors up to {} {}", format_error(error), axis.unit)).unwrap_or_default();
        Panel::chart(time_axis, axis, lines).titled(title)
    }

    /// `is_dense` says that the subject is known between the outputs.
    pub fn title(&self, subject: &str, is_dense: bool) -> String {
        match self.summary.times.len() == 1 && (self.summary.steady || !is_dense) {
            true => format!("{subject} {}", at_time(self.layout, 0)),
            false => format!("{subject} over time"),
        }
    }
}

pub fn probes(course: &Course, options: &PlotOptions) -> Result<Figure, ReadError> {
    let series = summary_tables::probes(&course.summary, course.layout.dimension);
    figure("Probes", course, (series, &course.histories.probes), options, &|_, _, _| Vec::new())
}

pub fn mass_balance(course: &Course) -> Figure {
    let (summary, balance) = (&course.summary, &course.summary.mass_balance);
    let terms =
        [("injected", &balance.injected), ("boundary outflow", &balance.boundary_outflow), ("stored", &balance.stored)];
    let unit = summary.units.label(summary_tables::volume(summary, course.layout.dimension));
    let axis = ChartAxis::new(if summary.steady { "rate" } else { "volume" }, unit);
    let terms = terms.map(|(name, values)| (name, History { values: values.clone(), error: None }));
    let panel = course.panel(axis, &terms.each_ref().map(|(name, history)| (*name, history, None)));
    let notes = vec![format!("relative error {}", format_number(balance.relative_error))];
    Figure { title: course.title("Mass balance", false), notes, panels: vec![panel] }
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
    course: &Course,
    (series, between): (Series, &IndexMap<String, Curves>),
    options: &PlotOptions,
    guides: &dyn Fn(&str, usize, usize) -> Vec<Line>,
) -> Result<Figure, ReadError> {
    let (summary, limits) = (&course.summary, options.quantity_limits()?);
    let mut locations = picked(&Vec::from_iter(series.locations.iter().map(|location| location.0)), options)?;
    let is_dense = locations.iter().take(MOST_LINES).all(|&place| between.contains_key(series.locations[place].0));
    let mut figure = Figure::new(course.title(subject, is_dense), Vec::new());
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
        let curve = |&place: &usize| {
            let (location, columns) = &series.locations[place];
            (*location, &columns[column], between.get(*location).and_then(|curves| curves.get(name)))
        };
        let curves: Vec<_> = locations.iter().map(curve).collect();
        let guides: Vec<_> = locations
            .iter()
            .enumerate()
            .filter(|_| course.span().is_some())
            .flat_map(|(rank, &place)| guides(name, place, rank))
            .collect();
        let name = if summary.steady && name == "volume" { "rate".into() } else { in_words(name) };
        figure
            .panels
            .push_mut(course.panel(ChartAxis { limits, ..ChartAxis::new(name, unit) }, &curves))
            .lines
            .extend(guides);
    }
    Ok(figure)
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
