//! The map of how far the ground sinks above a reservoir, with its faults from above.

use std::rc::Rc;

use super::{
    chart::{BLACK, ChartAxis, ColourScale, Figure, Heatmap, Line, Pen, Polygons, Rect, format_number},
    map::MapView,
    options::PlotOptions,
    section::Plane,
    site_map::outlines,
    wording::{at_time, describe_range, format_error},
};
use crate::export::{ReadError, Results, summary_tables::error};

pub fn figure(results: &Results, options: &PlotOptions) -> Result<Figure, ReadError> {
    let layout = &results.layout;
    let output = options.output(&layout.times)?;
    let (points, values): (Vec<_>, Vec<_>) = results.subsidence(output)?.into_iter().unzip();
    let domain = Rect::around(points.iter().copied());
    let view =
        MapView { layout, plane: Plane { axes: [0, 1], cut: None }, domain, window: options.window_in(&domain)? };

    let across = points.iter().take_while(|point| point[1] == points[0][1]).count() as u32;
    let firsts = (0..(points.len() as u32).saturating_sub(across + 1)).filter(|first| (first + 1) % across != 0);
    let corners = Vec::from_iter(firsts.flat_map(|first| [first, first + 1, first + across + 1, first + across]));
    let polygons = Rc::new(Polygons { ends: (4..=corners.len() as u32).step_by(4).collect(), points, corners });
    let (scale, unit) = (ColourScale::fit(values.clone(), false).limited(options.limits()), &layout.units.length);
    let mut panel = view.panel(&domain);
    panel.heatmap = Some(Heatmap { polygons, values, scale, bar: ChartAxis::new("subsidence", unit) });
    let mut faults = outlines(layout);
    let rims = layout.cracks.names.iter().filter_map(|name| faults.remove(name.as_str())).flatten();
    panel.lines.push(Line::new(rims.collect(), Pen::new(BLACK, 0.8)));

    let error = error(&results.summary()?, &["reservoir", "max_subsidence"]);
    let error = error.map(|error| format!(", ± {} {unit}", format_error(error))).unwrap_or_default();
    let (range, top) = (describe_range(&scale, unit), format_number(layout.mesh.span(2)[1]));
    let note = format!("{range}{error}; at z = {top} {unit}, downwards positive");
    Ok(Figure { title: format!("Subsidence {}", at_time(layout, output)), notes: vec![note], panels: vec![panel] })
}
