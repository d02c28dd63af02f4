//! The grid, with the true cracks and edges, and the surrogate ones that stand in for them.

use super::{
    chart::{BLACK, Figure, Line, Panel, Pen, Point, Rect, series_colour},
    map::MapView,
    options::PlotOptions,
};
use crate::export::{ReadError, ResultMesh, Results, SplitFace, split_faces};

/// A close-up shows this many cells to each side of its centre.
const CLOSE_UP: usize = 8;

pub fn figure(results: &Results, options: &PlotOptions) -> Result<Figure, ReadError> {
    let (layout, mesh) = (&results.layout, results.mesh()?);
    let faces = split_faces(&mesh.grid, &mesh.corners, &layout.mesh.edge_faces);
    let views = MapView::all(layout, options, &[0, 1, 2])?;
    let mut panels: Vec<_> = views.iter().map(|view| panel(view, &mesh, &faces)).collect();
    if let [view] = views.as_slice()
        && let Some(window) = close_up(view, &mesh)
    {
        panels[0].lines.push(Line::new(vec![window.outline()], Pen::new(BLACK, 0.9)));
        panels[0].title = view.level().unwrap_or_else(|| "The domain".into());
        panels.push(panel(&MapView { window: Some(window), ..*view }, &mesh, &faces).titled("Close-up"));
    }
    let counts: Vec<_> = (0..layout.dimension).map(|axis| mesh.grid.cells_along(axis).to_string()).collect();
    Ok(Figure::new(format!("Mesh of {} cells", counts.join(" × ")), panels))
}

fn panel(view: &MapView, mesh: &ResultMesh, faces: &[SplitFace]) -> Panel {
    let mut panel = view.panel(&view.domain).titled(view.level().unwrap_or_default());
    let (plane, domain, shown) = (&view.plane, &view.domain, view.window.unwrap_or(view.domain));
    // Many lines are drawn thinner, lest they merge into grey.
    let in_sight = mesh.grid.cell_ends(plane.axes[0]).filter(|&x| shown.contains([x, shown.min[1]])).count();
    let pen = Pen::new([0xb8; 3], if in_sight > 100 { 0.3 } else { 0.6 });
    panel.lines.push(Line::new(mesh.grid.edges_in_plane(plane.axes).map(Vec::from).collect(), pen));

    let trace = |face: &SplitFace| plane.trace(&face.vertices, &[0, 1, 2, 3][..face.vertices.len()]);
    if !view.layout.mesh.edge_faces.is_empty() {
        let segment = |face| Some(trace(face)?.map(|end| plane.locate(&end, &face.vertices)).to_vec());
        let surrogate = faces.iter().filter(|face| !face.is_crack).filter_map(segment).collect();
        panel.lines.push(Line::new(surrogate, Pen::new(series_colour(9), 1.2)).named("surrogate edge"));
    }
    if !view.layout.regions.elements.is_empty() {
        panel.lines.push(Line::new(view.edge_segments(), Pen::new(series_colour(5), 0.9)).named("true edge"));
    }
    if !view.layout.cracks.names.is_empty() {
        let (mut surrogate, mut gaps) = (Vec::new(), Vec::new());
        for face in faces.iter().filter(|face| face.is_crack) {
            let Some(ends) = trace(face) else { continue };
            let on_crack: Vec<_> = face.sides[0].iter().map(|&point| mesh.points[point as usize]).collect();
            surrogate.push(ends.map(|end| plane.locate(&end, &face.vertices)).to_vec());
            gaps.extend(ends.map(|end| vec![plane.locate(&end, &face.vertices), plane.locate(&end, &on_crack)]));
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

/// A window near the start of the first crack, or else the middle of an edge, where the whole mesh is too fine to show its cells.
fn close_up(view: &MapView, mesh: &ResultMesh) -> Option<Rect> {
    let lines = view.plane.axes.map(|axis| Vec::from_iter(mesh.grid.cell_ends(axis)));
    if view.window.is_some() || lines.iter().all(|line| line.len() <= 6 * CLOSE_UP) {
        return None;
    }
    let segments = view.crack_segments();
    let on_edge = || view.edge_segments().first().map(|ends| [0, 1].map(|axis| ends[0][axis].midpoint(ends[1][axis])));
    let centre: Point = segments.get(CLOSE_UP / 2).or(segments.first()).map(|ends| ends[0]).or_else(on_edge)?;
    Some(Rect::from_ranges([0, 1].map(|axis| {
        let (line, last) = (&lines[axis], lines[axis].len() - 1);
        let end = (line.partition_point(|&it| it < centre[axis]).saturating_sub(CLOSE_UP) + 2 * CLOSE_UP).min(last);
        [line[end.saturating_sub(2 * CLOSE_UP)], line[end]]
    })))
}
