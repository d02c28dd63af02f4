//! The rock's properties and its regions, cell by cell.

use std::rc::Rc;

use super::{
    chart::{AxisScale, ChartAxis, ColourScale, Figure, Heatmap, Line, Pen, extent},
    map::MapView,
    options::PlotOptions,
    overlay::Overlay,
    wording::{at_time, capitalized, describe_range, in_words},
};
use crate::{
    export::{Heading, ReadError, Results},
    report::Column,
};

/// With more regions than this, the legend would crowd out the map.
const MOST_NAMES: usize = 24;
/// A logarithmic bar over less than a decade has next to no ticks.
const LEAST_LOGARITHMIC_RATIO: f64 = 10.0;

pub fn figure(
    results: &Results,
    heading: &Heading,
    component: Option<usize>,
    options: &PlotOptions,
) -> Result<Figure, ReadError> {
    let layout = &results.layout;
    let output = options.output(&layout.times)?;
    let parts = scalars(heading, component, layout.dimension, &results.rock(output, heading)?);
    let views = MapView::all(layout, options, if parts.len() > 1 { &[1] } else { &[0, 1, 2] })?;
    let mesh = results.mesh()?;
    let overlay = Overlay::read(results, output, &mesh, &views[0], options)?;
    let maps: Vec<_> = views.iter().map(|view| overlay.base_map(view, &mesh).cell_by_cell()).collect();

    let mut panels = Vec::new();
    // The components share their colours, so that they can be compared.
    let of_part = |at_cells: &[f64]| -> Vec<Vec<f64>> { maps.iter().map(|map| map.of_cells(at_cells)).collect() };
    let values: Vec<_> = parts.iter().map(|(_, at_cells)| of_part(at_cells)).collect();
    let shown = values.iter().flat_map(|part| maps.iter().zip(part)).flat_map(|(map, values)| map.shown(values));
    let colours = match heading.name.as_str() {
        Column::REGION => Colours::of_regions(&layout.regions.names, &parts[0].1),
        _ => Colours::of_property(heading, shown.collect(), options.limits()),
    };
    for ((name, _), values) in parts.iter().zip(values) {
        for (map, values) in maps.iter().zip(values) {
            let values = values.into_iter().map(|value| colours.bar.place(value + colours.offset)).collect();
            let bar = ChartAxis { name: name.clone(), ..colours.bar.clone() };
            let mut panel =
                map.panel(Heatmap { polygons: Rc::clone(&map.polygons), values, scale: colours.scale, bar });
            panel.lines.extend(colours.legend.iter().cloned());
            let title = if parts.len() > 1 { Some(name.clone()) } else { map.view.level() };
            panels.push(panel.titled(title.unwrap_or_default()));
        }
    }

    let mut title =
        capitalized(&if let [(name, _)] = parts.as_slice() { name.clone() } else { in_words(&heading.name) });
    let additions: Vec<_> = overlay.notes(layout.dimension).collect();
    if !additions.is_empty() {
        title = format!("{title}, {}", at_time(layout, output));
    }
    let level = views[0].level().filter(|_| parts.len() > 1);
    let notes: Vec<_> = colours.note.into_iter().chain(level).chain(additions).collect();
    Ok(Figure { notes: Vec::from_iter((!notes.is_empty()).then(|| notes.join("; "))), ..Figure::new(title, panels) })
}

/// The components to draw, with their names: only one if they are all the same.
fn scalars(heading: &Heading, component: Option<usize>, dimension: usize, values: &[f64]) -> Vec<(String, Vec<f64>)> {
    let mut parts = super::field::components(heading, component, dimension, values);
    if component.is_none() && parts.iter().all(|part| part.1 == parts[0].1) {
        parts.truncate(1);
        parts[0].0 = in_words(&heading.name);
    }
    parts
}

struct Colours {
    /// Over the places on the bar.
    scale: ColourScale,
    bar: ChartAxis,
    /// Added to a value before it is placed on the bar.
    offset: f64,
    legend: Vec<Line>,
    note: Option<String>,
}

impl Colours {
    fn of_property(heading: &Heading, shown: Vec<f64>, limits: [Option<f64>; 2]) -> Self {
        let linear = ColourScale::fit(shown, false);
        let [least, most] = extent(linear.extremes.into_iter().chain(limits.into_iter().flatten())).unwrap_or_default();
        let mut bar = ChartAxis::new("", &heading.unit);
        let mut scale = linear.limited(limits);
        if heading.name == Column::PERMEABILITY && least > 0.0 && most >= LEAST_LOGARITHMIC_RATIO * least {
            bar = bar.with_scale(AxisScale::Logarithmic);
            let extremes = linear.extremes.map(f64::log10);
            let whole = ColourScale { range: [least, most].map(f64::log10), diverging: false, extremes };
            scale = ColourScale { diverging: false, ..whole.limited(limits.map(|limit| limit.map(f64::log10))) };
        }
        Self { scale, bar, offset: 0.0, legend: Vec::new(), note: Some(describe_range(&linear, &heading.unit)) }
    }

    /// `regions` holds each cell's index into `names`, or −1.
    fn of_regions(names: &[String], regions: &[f64]) -> Self {
        let first = if regions.contains(&-1.0) { -1.0 } else { 0.0 };
        let last = names.len() as f64 - 1.0;
        let spanning = |range| ColourScale { range, diverging: false, extremes: range };
        let bar = ChartAxis::new("", "");
        if names.len() > MOST_NAMES {
            let note = Some("by place in the case's regions, from 0; −1 is the rock outside them".into());
            return Self { scale: spanning([first, last]), bar, offset: 0.0, legend: Vec::new(), note };
        }
        let outside = (first < 0.0).then(|| ("–".to_owned(), "outside the regions".to_owned()));
        let own = names.iter().enumerate().map(|(index, name)| (index.to_string(), format!("{index}: {name}")));
        let (ticks, entries): (Vec<_>, Vec<_>) = outside.into_iter().chain(own).unzip();
        let scale = spanning([-0.5, last - first + 0.5]);
        let colour = scale.painter();
        let key =
            |(place, entry)| Line::new(Vec::new(), Pen::new(colour(f64::from(place)), 1.0)).dotted(11.0).named(entry);
        let legend = (0_u32..).zip(entries).map(key).collect();
        Self { scale, bar: bar.with_scale(AxisScale::Names(ticks)), offset: -first, legend, note: None }
    }
}
