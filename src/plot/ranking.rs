//! A row for each of some names, with a stem out to its value.

use super::{
    chart::{AxisScale, ChartAxis, Line, Panel, Pen, Rgb, extent, format_number, series_colour},
    wording::format_error,
};

/// The axis goes on by this share of the stems' span, for the labels.
const LABEL_ROOM: f64 = 0.35;

pub struct Row {
    pub name: String,
    pub value: f64,
    /// To the right of its stem.
    pub label: String,
    pub colour: Rgb,
}

impl Row {
    pub fn new(name: &str, value: f64, error: Option<f64>, unit: &str) -> Self {
        let error = error.map(|error| format!(" ± {}", format_error(error))).unwrap_or_default();
        Self {
            name: name.into(),
            value,
            label: format!("{}{error} {unit}", format_number(value)),
            colour: series_colour(0),
        }
    }
}

/// The first row is on top.
pub fn panel(axis: ChartAxis, rows: Vec<Row>) -> Panel {
    let names = AxisScale::Names(rows.iter().rev().map(|row| row.name.clone()).collect());
    let [low, high] = extent(rows.iter().map(|row| row.value).chain([0.0])).unwrap_or_default();
    let room = Line::new(vec![vec![[high + LABEL_ROOM * (high - low), 0.0]]], Pen::new(series_colour(0), 0.0));
    let mut panel = Panel::chart(axis, ChartAxis::new("", "").with_scale(names), vec![room]);
    for (level, Row { value, label, colour, .. }) in (0..).map(f64::from).zip(rows.into_iter().rev()) {
        let pen = Pen::new(colour, 1.5);
        panel.lines.extend([
            Line::new(vec![vec![[0.0, level], [value, level]]], pen),
            Line::new(vec![vec![[value, level]]], pen).dotted(8.0),
        ]);
        panel.labels.push(([value.max(0.0), level], label));
    }
    panel
}
