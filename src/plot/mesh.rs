//! The grid, with the true cracks and edges, and the surrogate ones that stand in for them.

use super::{
    chart::{BLACK, Figure, Line, Panel, Pen, Point, Rect, extent, format_number, series_colour},
    map::MapView,
    options::PlotOptions,
    section::Plane,
};
use crate::export::{ReadError, ResultGrid, ResultMesh, Results, SplitFace};

/// A close-up shows this many cells to each side of its centre.
const CLOSE_UP: usize = 8;

pub fn figure(results: &Results, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (layout, mesh) = (&results.layout, results.mesh()?);
    let faces = layout.mesh.faces(&mesh);
    let views = MapView::all(layout, options, &[0, 1, 2])?;
    let mut panels: Vec<_> = views.iter().map(|view| panel(view, &mesh, &faces)).collect();
    if let [view] = views.as_slice()
        && let Some(window) = close_up(view, &mesh.grid)
    {
        panels[0].lines.push(Line::new(vec![window.outline()], Pen::new(BLACK, 0.9)));
        panels[0].title = view.level().unwrap_or_else(|| "The domain".into());
        panels.push(panel(&MapView { window: Some(window), ..*view }, &mesh, &faces).titled("Close-up"));
    }
    if !mesh.grid.is_tree() {
        let counts: Vec<_> = mesh.grid.shape()[..layout.dimension].iter().map(usize::to_string).collect();
        return Ok(Figure::new(format!("Mesh of {} cells", counts.join(" × ")), panels));
    }
    let widths = mesh.grid.cells().map(|cell| mesh.grid.bounds(cell)).map(|[low, high]| high[0] - low[0]);
    let [least, most] = extent(widths).unwrap_or_default().map(format_number);
    let widths = if least == most { least } else { format!("from {least} to {most}") };
    let notes = vec![format!("chosen by the program; the cells are {widths} {} wide", layout.units.length)];
    Ok(Figure { notes, ..Figure::new(format!("Mesh of {} cells", mesh.grid.cells().len()), panels) })
}

fn panel(view: &MapView, mesh: &ResultMesh, faces: &[SplitFace]) -> Panel {
    let mut panel = view.panel(&view.domain).titled(view.level().unwrap_or_default());
    let (plane, domain, shown) = (&view.plane, &view.domain, view.window.unwrap_or(view.domain));
    // Many lines are drawn thinner, lest they merge into grey. A tree's are darker, so that its large cells still show.
    let in_sight = mesh.grid.cell_ends(plane.axes[0]).iter().filter(|&&x| shown.contains([x, shown.min[1]])).count();
    let pen = Pen::new([if mesh.grid.is_tree() { 0x98 } else { 0xb8 }; 3], if in_sight > 100 { 0.3 } else { 0.6 });
    panel.lines.push(Line::new(grid_lines(&mesh.grid, plane), pen));

    let trace = |vertices: &[[f64; 3]]| plane.trace(vertices, &[0, 1, 2, 3][..vertices.len()]);
    if faces.iter().any(|face| !face.is_crack) {
        let segment = |face: &SplitFace| {
            let vertices = face.vertices(&mesh.grid);
            Some(trace(&vertices)?.map(|end| plane.locate(&end, &vertices)).to_vec())
        };
        let surrogate = faces.iter().filter(|face| !face.is_crack).filter_map(segment).collect();
        panel.lines.push(Line::new(surrogate, Pen::new(series_colour(9), 1.2)).named("surrogate edge"));
    }
    if !view.layout.regions.elements.is_empty() {
        panel.lines.push(Line::new(view.edge_segments(), Pen::new(series_colour(5), 0.9)).named("true edge"));
    }
    if !view.layout.cracks.names.is_empty() {
        let (mut surrogate, mut gaps) = (Vec::new(), Vec::new());
        for face in faces.iter().filter(|face| face.is_crack) {
            let vertices = face.vertices(&mesh.grid);
            let Some(ends) = trace(&vertices) else { continue };
            // The points of a coarser cell may hang, off the crack.
            let [lower, upper] = face.cells.map(|cell| mesh.grid.level(cell));
            let on_crack: Vec<_> =
                face.sides[usize::from(upper > lower)].iter().map(|&point| mesh.points[point as usize]).collect();
            surrogate.push(ends.map(|end| plane.locate(&end, &vertices)).to_vec());
            gaps.extend(ends.map(|end| vec![plane.locate(&end, &vertices), plane.locate(&end, &on_crack)]));
        }
        panel.lines.push(Line::new(surrogate, Pen::new(series_colour(0), 2.0)).named("surrogate crack"));
        panel.lines.push(Line::new(gaps, Pen::new(series_colour(1), 1.0)).named("gap"));
        panel.lines.push(Line::new(view.crack_segments(), Pen::new(series_colour(3), 1.4)).named("true crack"));
    }
    view.add_wells(&mut panel, &|point| point);
    panel.labels.extend(view.crack_labels());
    if !view.layout.probes.is_empty() {
        let margin = 1e-3 * domain.size()[0];
        let probes: Vec<_> = view.layout.probes.iter().filter(|probe| view.meets(probe, margin)).collect();
        let marks = view.marks(&mut panel, &probes, &|point| point);
        panel.lines.push(Line::new(marks, Pen::new(series_colour(2), 1.0)).dotted(5.0).haloed().named("probe"));
    }
    panel
}

/// The sides of the cells in a plane, joined where one goes on from another.
fn grid_lines(grid: &ResultGrid, plane: &Plane) -> Vec<Vec<Point>> {
    let is_cut = |[low, high]: &[[f64; 3]; 2]| plane.cut.is_none_or(|(axis, at)| (low[axis]..high[axis]).contains(&at));
    let cells = grid.cells().map(|cell| grid.bounds(cell)).filter(is_cut);
    let cells: Vec<_> = cells.map(|ends| ends.map(|end| plane.project(&end))).collect();
    let mut lines = Vec::new();
    for [across, along] in [[0, 1], [1, 0]] {
        let sides_of = |&[low, high]: &[Point; 2]| [low, high].map(|end| [end[across], low[along], high[along]]);
        let mut sides: Vec<_> = cells.iter().flat_map(sides_of).collect();
        sides.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        sides.dedup_by(|next, run| {
            let goes_on = next[0] == run[0] && next[1] <= run[2];
            if goes_on {
                run[2] = run[2].max(next[2]);
            }
            goes_on
        });
        let point = |level: f64, end: f64| if across == 0 { [level, end] } else { [end, level] };
        lines.extend(sides.iter().map(|&[level, from, to]| vec![point(level, from), point(level, to)]));
    }
    lines
}

/// A window near the start of the first crack, or else the middle of an edge, where the whole mesh is too fine to show its cells.
fn close_up(view: &MapView, grid: &ResultGrid) -> Option<Rect> {
    let lines = view.plane.axes.map(|axis| grid.cell_ends(axis));
    if view.window.is_some() || lines.iter().all(|line| line.len() <= 6 * CLOSE_UP) {
        return None;
    }
    let segments = view.crack_segments();
    let on_edge = || view.edge_segments().first().map(|ends| [0, 1].map(|axis| ends[0][axis].midpoint(ends[1][axis])));
    let centre: Point = segments.get(CLOSE_UP / 2).or(segments.first()).map(|ends| ends[0]).or_else(on_edge)?;
    if grid.is_tree() {
        return leaves_around(view, grid, centre);
    }
    Some(Rect::from_ranges([0, 1].map(|axis| {
        let (line, last) = (&lines[axis], lines[axis].len() - 1);
        let end = (line.partition_point(|&it| it < centre[axis]).saturating_sub(CLOSE_UP) + 2 * CLOSE_UP).min(last);
        [line[end.saturating_sub(2 * CLOSE_UP)], line[end]]
    })))
}

/// Twice as wide as on a given mesh, to show how the leaves grow. None if that is most of the domain.
fn leaves_around(view: &MapView, grid: &ResultGrid, centre: Point) -> Option<Rect> {
    let mut position = [view.plane.cut.map_or(0.0, |(_, level)| level); 3];
    (0..2).for_each(|side| position[view.plane.axes[side]] = centre[side]);
    let [min, max] = grid.bounds(grid.locate(&position)).map(|end| view.plane.project(&end));
    let window = Rect::from_ranges([0, 1].map(|axis| {
        let ([low, high], reach) = (view.domain.range(axis), (2 * CLOSE_UP) as f64 * (max[axis] - min[axis]));
        let start = (min[axis] - reach).min(high - 2.0 * reach).max(low);
        [start, high.min(start + 2.0 * reach)]
    }));
    (0..2).any(|axis| window.size()[axis] < 0.7 * view.domain.size()[axis]).then_some(window)
}
