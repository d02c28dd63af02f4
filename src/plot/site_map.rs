//! The faults from above, each in one colour, framed with the wells.

use std::{collections::HashMap, rc::Rc};

use super::{
    chart::{BLACK, ChartAxis, ColourScale, GREY, Heatmap, Line, Panel, Pen, Point, Rect},
    map::MapView,
    options::PlotOptions,
    section::Plane,
};
use crate::export::{Layout, ReadError};

/// So many faults are named, from the first on.
const MOST_LABELS: usize = 12;
/// The frame reaches beyond what it shows by this share of that.
const MARGIN: f64 = 0.08;

/// `faults` are names with their values, the most important first. The other cracks are grey.
pub fn panel(
    layout: &Layout,
    faults: &[(&str, f64)],
    scale: ColourScale,
    bar: ChartAxis,
    options: &PlotOptions,
) -> Result<Panel, ReadError> {
    let domain = Rect::from_ranges([0, 1].map(|axis| layout.mesh.span(axis)));
    let view =
        MapView { layout, plane: Plane { axes: [0, 1], cut: None }, domain, window: options.window_in(&domain)? };
    let mut outlines = outlines(layout);
    let shown: Vec<_> =
        faults.iter().filter_map(|&(name, value)| Some((name, value, outlines.remove(name)?))).collect();
    let of_wells = layout.wells.iter().flat_map(|well| &well.points).map(|&[x, y, _]| [x, y]);
    let bounds = Rect::around(shown.iter().flat_map(|fault| fault.2.iter().flatten()).copied().chain(of_wells));
    let [across, up] = bounds.size();
    // No frame is slimmer than two by one.
    let range = |axis: usize| {
        let room = MARGIN * across.max(up) + (0.25 * across.max(up) - 0.5 * bounds.size()[axis]).max(0.0);
        [bounds.min[axis] - room, bounds.max[axis] + room]
    };
    let mut panel = view.panel(&Rect::from_ranges([range(0), range(1)]));
    if layout.dimension == 2 {
        panel.lines.push(Line::new(view.edge_segments(), Pen::new(GREY, 0.5)));
    }
    let others = layout.cracks.names.iter().filter_map(|name| outlines.remove(name.as_str())).flatten();
    panel.lines.push(Line::new(others.collect(), Pen::new(GREY, 1.0)));
    let paint = scale.painter();
    for (_, value, paths) in shown.iter().rev() {
        panel
            .lines
            .extend([Pen::new(BLACK, 5.0), Pen::new(paint(*value), 3.6)].map(|pen| Line::new(paths.clone(), pen)));
    }
    for (name, _, paths) in shown.iter().take(MOST_LABELS) {
        let northmost = paths.iter().flatten().max_by(|a, b| a[1].total_cmp(&b[1]).then(a[0].total_cmp(&b[0])));
        panel.labels.extend(northmost.map(|&point| (point, (*name).to_owned())));
    }
    view.add_wells(&mut panel, &|point| point);
    Ok(Panel { heatmap: Some(Heatmap { polygons: Rc::default(), values: Vec::new(), scale, bar }), ..panel })
}

/// By its name, each crack's line in 2D, or its rim in 3D.
pub fn outlines(layout: &Layout) -> HashMap<&str, Vec<Vec<Point>>> {
    let cracks = &layout.cracks;
    let sides = if layout.dimension == 2 { 1 } else { 3 };
    let edges = || {
        let elements = cracks.elements.chunks_exact(layout.dimension);
        elements.flat_map(|ring| (0..sides).map(move |side| [ring[side], ring[(side + 1) % ring.len()]]))
    };
    let mut uses = HashMap::new();
    edges().for_each(|[from, to]| *uses.entry([from.min(to), from.max(to)]).or_insert(0) += 1);
    let mut outlines = HashMap::<_, Vec<Vec<Point>>>::new();
    for ends in edges().filter(|&[from, to]| uses[&[from.min(to), from.max(to)]] == 1) {
        let [from, to] = ends.map(|end| cracks.points[end as usize]).map(|[x, y, _]| [x, y]);
        let paths =
            outlines.entry(cracks.names[cracks.crack_of_point[ends[0] as usize] as usize].as_str()).or_default();
        match paths.last_mut().filter(|path| path.last() == Some(&from)) {
            Some(path) => path.push(to),
            None => paths.push(vec![from, to]),
        }
    }
    outlines
}
