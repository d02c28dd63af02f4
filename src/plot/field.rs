//! A field on the domain or on slices of it, with its cracks, edges and wells.

use super::{
    chart::{ChartAxis, ColourScale, Figure, Heatmap, extent, magnitude},
    map::MapView,
    options::PlotOptions,
    overlay::Overlay,
    wording::{at_time, capitalized, describe_range, in_words},
};
use crate::export::{Heading, ReadError, Results};

pub fn figure(
    results: &Results,
    heading: &Heading,
    component: Option<usize>,
    options: &PlotOptions,
) -> Result<Figure, ReadError> {
    let layout = &results.layout;
    let output = options.output(&layout.times)?;
    let parts = scalars(heading, component, layout.dimension, &results.field(output, &heading.name)?);
    let views = MapView::all(layout, options, if parts.len() > 1 { &[2] } else { &[0, 1, 2] })?;
    let mesh = results.mesh()?;
    let overlay = Overlay::read(results, output, &mesh, &views[0], options)?;
    let maps: Vec<_> = views.iter().map(|view| overlay.base_map(view, &mesh)).collect();

    let name = if let [(name, _)] = parts.as_slice() { name.clone() } else { in_words(&heading.name) };
    let mut figure = Figure::new(format!("{} {}", capitalized(&name), at_time(layout, output)), Vec::new());
    for (name, at_points) in &parts {
        let values: Vec<_> = maps.iter().map(|map| map.section.values(|point| at_points[point])).collect();
        let shown: Vec<_> = maps.iter().zip(&values).flat_map(|(map, values)| map.shown(values)).collect();
        // Gradients are singular at a crack's tips.
        let singular = !matches!(heading.name.as_str(), "pressure" | "displacement");
        let scale = if singular && mesh.grid.is_tree() {
            // A tree's points crowd at the tips, so the bulk of the values is told by area.
            let mut even: Vec<_> = maps.iter().zip(&values).flat_map(|(map, values)| map.sampled(values)).collect();
            even.extend(extent(shown).into_iter().flatten());
            ColourScale::fit(even, singular)
        } else {
            ColourScale::fit(shown, singular)
        };
        let scale = scale.limited(options.limits());
        let range = describe_range(&scale, &heading.unit);
        for (map, values) in maps.iter().zip(values) {
            let bar = ChartAxis::new(name, &heading.unit);
            let heatmap = Heatmap { polygons: map.polygons.clone(), values, scale, bar };
            let title = if parts.len() > 1 { Some(format!("{name}: {range}")) } else { map.view.level() };
            figure.panels.push(map.panel(heatmap).titled(title.unwrap_or_default()));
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

/// What to colour by, with its name: a component, a vector's magnitude, or each component of a tensor.
fn scalars(heading: &Heading, component: Option<usize>, dimension: usize, values: &[f64]) -> Vec<(String, Vec<f64>)> {
    if heading.components.len() == 3 && component.is_none() {
        return vec![(format!("{} magnitude", in_words(&heading.name)), values.chunks(3).map(magnitude).collect())];
    }
    components(heading, component, dimension, values)
}

/// The one component, or else each, with its name.
pub fn components(
    heading: &Heading,
    component: Option<usize>,
    dimension: usize,
    values: &[f64],
) -> Vec<(String, Vec<f64>)> {
    let width = heading.components.len();
    let parts = heading.parts(dimension).filter(|(place, _)| component.is_none_or(|wanted| wanted == *place));
    parts.map(|(place, name)| (in_words(&name), values.iter().skip(place).step_by(width).copied().collect())).collect()
}
