//! What the maps of fields and of the mesh share: their planes, and the cracks, edges, wells and probes on them.

use std::f64::consts::TAU;

use super::{
    chart::{BLACK, ChartAxis, Line, Panel, Pen, Point, Rect, extent, format_number},
    options::{PlotOptions, refuse},
    section::{EdgePoint, Plane},
};
use crate::{
    export::{Layout, ReadError},
    report::{Column, Location, RegionMesh},
};

/// More names than this would hide the picture.
const MOST_LABELS: usize = 16;

/// One panel's view of the domain.
#[derive(Clone, Copy)]
pub struct MapView<'a> {
    pub layout: &'a Layout,
    pub plane: Plane,
    pub domain: Rect,
    /// The part that the user asked for.
    pub window: Option<Rect>,
}

impl<'a> MapView<'a> {
    /// One view in 2D; in 3D the slice that is asked for, or one across each of `default_normals`.
    pub fn all(layout: &'a Layout, options: &PlotOptions, default_normals: &[usize]) -> Result<Vec<Self>, ReadError> {
        let view = |plane: Plane| {
            let domain = Rect::from_ranges(plane.axes.map(|axis| layout.mesh.span(axis)));
            Ok(Self { layout, plane, domain, window: options.window_in(&domain)? })
        };
        match options.slice {
            _ if layout.dimension == 2 => Ok(vec![view(Plane { axes: [0, 1], cut: None })?]),
            Some(normal) => Ok(vec![view(slice(layout, normal as usize, options.at)?)?]),
            None if options.window.is_some() => refuse("in 3D, window needs slice, the axis to cut across"),
            None => default_normals.iter().map(|&normal| view(slice(layout, normal, None)?)).collect(),
        }
    }

    /// Such as `z = 100 m`; none in 2D.
    pub fn level(&self) -> Option<String> {
        let (axis, level) = self.plane.cut?;
        let [low, high] = self.layout.mesh.span(axis);
        let resolution = 10_f64.powf((high - low).log10().floor() - 3.0);
        let level = format_number((level / resolution).round() * resolution);
        Some(format!("{} = {level} {}", Column::VECTOR[axis], self.layout.units.length))
    }

    /// An empty map that shows `whole`, unless the user asked for a part.
    pub fn panel(&self, whole: &Rect) -> Panel {
        let window = self.window.as_ref().unwrap_or(whole);
        let axis = |side: usize| ChartAxis::new(Column::VECTOR[self.plane.axes[side]], &self.layout.units.length);
        Panel::map([0, 1].map(|side| axis(side).within(window.range(side))))
    }

    /// The true cracks' segments in the plane, between points of `layout.cracks`, each with its crack.
    pub fn traces(&self) -> impl Iterator<Item = (usize, [EdgePoint; 2])> {
        let cracks = &self.layout.cracks;
        cracks.elements.chunks_exact(self.layout.dimension).filter_map(|ring| {
            Some((cracks.crack_of_point[ring[0] as usize] as usize, self.plane.trace(&cracks.points, ring)?))
        })
    }

    pub fn crack_segments(&self) -> Vec<Vec<Point>> {
        let locate = |end: EdgePoint| self.plane.locate(&end, &self.layout.cracks.points);
        self.traces().map(|(_, ends)| ends.map(locate).to_vec()).collect()
    }

    /// The segments of the regions' true edges in the plane.
    pub fn edge_segments(&self) -> Vec<Vec<Point>> {
        let RegionMesh { points, elements, .. } = &self.layout.regions;
        let traces = elements.chunks_exact(self.layout.dimension).filter_map(|ring| self.plane.trace(points, ring));
        traces.map(|ends| ends.map(|end| self.plane.locate(&end, points)).to_vec()).collect()
    }

    /// Each crack's name, three quarters along its trace, since wells and other cracks tend to meet it midway.
    pub fn crack_labels(&self) -> Vec<(Point, String)> {
        let cracks = &self.layout.cracks;
        let label = |(crack, name): (usize, &String)| {
            let ends = self.traces().filter(|(owner, _)| *owner == crack).map(|(_, [end, _])| end);
            let mut points: Vec<_> = ends.map(|end| self.plane.locate(&end, &cracks.points)).collect();
            if self.plane.cut.is_some() {
                // A slice gives them in no order. The direction is oblique, so that few traces are square to it.
                points.sort_by(|a, b| (a[0] + 0.7 * a[1]).total_cmp(&(b[0] + 0.7 * b[1])));
            }
            Some((*points.get(points.len() * 3 / 4)?, name.clone()))
        };
        cracks.names.iter().enumerate().filter(|_| cracks.names.len() <= MOST_LABELS).filter_map(label).collect()
    }

    /// Adds the wells that the plane meets, each moved by `displace`.
    pub fn add_wells(&self, panel: &mut Panel, displace: &dyn Fn(Point) -> Point) {
        let wells: Vec<_> = self.layout.wells.iter().filter(|well| self.meets(well, 0.0)).collect();
        let (mut rims, mut paths) = (Vec::new(), Vec::new());
        for well in &wells {
            let points: Vec<_> = well.points.iter().map(|point| self.plane.project(point)).collect();
            match (points.as_slice(), well.radius) {
                (&[[x, y]], Some(radius)) => {
                    let turns = (0..=48).map(|step| (f64::from(step) * TAU / 48.0).sin_cos());
                    rims.push(turns.map(|(sin, cos)| displace([x + radius * cos, y + radius * sin])).collect());
                }
                (&[min, max], None) => rims.push(Rect { min, max }.outline().into_iter().map(displace).collect()),
                _ => paths.push(points.into_iter().map(displace).collect()),
            }
        }
        panel.lines.push(Line::new(rims, Pen::new(BLACK, 0.8).dashed()).haloed());
        panel.lines.push(Line::new(paths, Pen::new(BLACK, 2.5)).haloed());
        let marks = self.marks(panel, &wells, displace);
        panel.lines.push(Line::new(marks, Pen::new(BLACK, 1.0)).dotted(6.0).haloed());
    }

    /// Labels the locations, and gives their centres as paths of one point.
    pub fn marks(
        &self,
        panel: &mut Panel,
        locations: &[&Location],
        displace: &dyn Fn(Point) -> Point,
    ) -> Vec<Vec<Point>> {
        let centres: Vec<_> =
            locations.iter().map(|location| displace(self.plane.project(&middle(location)))).collect();
        if locations.len() <= MOST_LABELS {
            panel.labels.extend(centres.iter().copied().zip(locations.iter().map(|location| location.name.clone())));
        }
        centres.into_iter().map(|centre| vec![centre]).collect()
    }

    /// Whether a location reaches to within `margin` of the plane.
    pub fn meets(&self, location: &Location, margin: f64) -> bool {
        let Some((axis, level)) = self.plane.cut else { return true };
        let reach = location.radius.unwrap_or_default() + margin;
        extent(location.points.iter().map(|point| point[axis]))
            .is_some_and(|[low, high]| low - reach <= level && level <= high + reach)
    }
}

/// A point of a location: the centre of a box, or halfway through the points of a path.
fn middle(location: &Location) -> [f64; 3] {
    let ends = [location.points.len().saturating_sub(1) / 2, location.points.len() / 2];
    let [from, to] = ends.map(|end| location.points.get(end).copied().unwrap_or_default());
    [0, 1, 2].map(|axis| 0.5 * (from[axis] + to[axis]))
}

fn slice(layout: &Layout, normal: usize, at: Option<f64>) -> Result<Plane, ReadError> {
    let [low, high] = layout.mesh.span(normal);
    if at.is_some_and(|at| at < low || at > high) {
        let axis = Column::VECTOR[normal];
        return refuse(format!("at lies outside the domain, whose {axis} runs from {low} to {high}"));
    }
    let cracks = &layout.cracks;
    let first_crack = cracks.points.iter().zip(&cracks.crack_of_point).take_while(|(_, crack)| **crack == 0);
    let [from, to] = extent(first_crack.map(|(point, _)| point[normal])).unwrap_or([low, high]);
    let level = at.or(layout.wells.first().map(|well| middle(well)[normal])).unwrap_or(0.5 * (from + to));
    // Just above, so that a plane on a layer of points or on a crack shows one side only.
    let nudge = 1e-6 * (high - low);
    let level = (level.max(low) + nudge).min(high - nudge);
    Ok(Plane { axes: [[1, 2], [0, 2], [0, 1]][normal], cut: Some((normal, level)) })
}
