//! A field on the domain or on slices of it, with its cracks and wells.

use super::{
    Options, PlotError, capitalized,
    map::View,
    moment,
    overlay::{Overlay, magnitude},
    spoken,
};
use crate::export::{
    Results,
    chart::{Axis, ColourScale, Figure, Surface, short},
    layout::Heading,
};

pub fn figure(
    results: &Results,
    heading: &Heading,
    component: Option<usize>,
    options: &Options,
) -> Result<Figure, PlotError> {
    let layout = &results.layout;
    let output = options.output(&layout.times)?;
    let parts = scalars(heading, component, layout.dimension, &results.field(output, &heading.name)?);
    let views = View::all(layout, options, if parts.len() > 1 { &[2] } else { &[0, 1, 2] })?;
    let mesh = results.mesh()?;
    let overlay = Overlay::read(results, output, &mesh, &views[0], options)?;
    let sheets: Vec<_> = views.iter().map(|view| overlay.sheet(view, &mesh)).collect();

    let name = if let [(name, _)] = parts.as_slice() { name.clone() } else { spoken(&heading.name) };
    let mut figure = Figure::new(format!("{} {}", capitalized(&name), moment(layout, output)), Vec::new());
    for (name, at_points) in &parts {
        let values: Vec<_> = sheets.iter().map(|sheet| sheet.section.values(|point| at_points[point])).collect();
        let shown = sheets.iter().zip(&values).flat_map(|(sheet, values)| sheet.shown(values)).collect();
        // Gradients are singular at a crack's tips.
        let spiky = !matches!(heading.name.as_str(), "pressure" | "displacement");
        let scale = ColourScale::fit(shown, spiky).limited(options.limits());
        let range = describe_range(&scale, &heading.unit);
        for (sheet, values) in sheets.iter().zip(values) {
            let bar = Axis::new(name, &heading.unit);
            let surface = Surface { patches: sheet.patches.clone(), values, scale, bar };
            let title = if parts.len() > 1 { Some(format!("{name}: {range}")) } else { sheet.view.level() };
            figure.panels.push(sheet.panel(surface).titled(title.unwrap_or_default()));
        }
        if parts.len() == 1 {
            figure.notes.push(range);
        }
    }
    figure.notes.extend(views[0].level().filter(|_| parts.len() > 1));
    if heading.unit == layout.units.pressure {
        let signs = if heading.name.contains("stress") { ", tension positive" } else { "" };
        figure.notes.push(format!("change from the in-situ state{signs}"));
    }
    figure.notes.extend(overlay.notes(layout.dimension));
    figure.notes = vec![figure.notes.join("; ")];
    figure.notes.retain(|note| !note.is_empty());
    Ok(figure)
}

pub fn describe_range(scale: &ColourScale, unit: &str) -> String {
    let noise = 1e-12 * scale.extremes[0].abs().max(scale.extremes[1].abs());
    let [low, high] = scale.extremes.map(|end| short(if end.abs() < noise { 0.0 } else { end }));
    let values = if low == high { format!("everywhere {low}") } else { format!("from {low} to {high}") };
    format!("{values} {unit}").trim_end().to_owned()
}

/// What to colour by, with its name: a component, a vector's magnitude, or each component of a tensor.
fn scalars(heading: &Heading, component: Option<usize>, dimension: usize, values: &[f64]) -> Vec<(String, Vec<f64>)> {
    let width = heading.components.len();
    if width == 3 && component.is_none() {
        return vec![(format!("{} magnitude", spoken(&heading.name)), values.chunks(3).map(magnitude).collect())];
    }
    let parts = heading.parts(dimension).filter(|(place, _)| component.is_none_or(|wanted| wanted == *place));
    parts.map(|(place, name)| (spoken(&name), values.iter().skip(place).step_by(width).copied().collect())).collect()
}
