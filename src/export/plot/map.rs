//! What the maps of fields and of the mesh share: their planes, and the cracks, wells and probes on them.

use std::f64::consts::TAU;

use super::{
    Options, PlotError,
    options::refuse,
    section::{Blend, Plane},
};
use crate::{
    export::{
        chart::{Axis, BLACK, Line, Panel, Pen, Point, Rect, extent, short},
        layout::Layout,
    },
    report::{Column, Location},
};

/// More names than this would hide the picture.
const MOST_LABELS: usize = 16;

/// One panel's view of the domain.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub layout: &'a Layout,
    pub plane: Plane,
    pub domain: Rect,
    /// The part that the user asked for.
    pub window: Option<Rect>,
}

impl<'a> View<'a> {
    /// One view in 2D; in 3D the slice that is asked for, or one across each of `default_normals`.
    pub fn all(layout: &'a Layout, options: &Options, default_normals: &[usize]) -> Result<Vec<Self>, PlotError> {
        let view = |plane: Plane| {
            let domain = Rect::from_ranges(plane.axes.map(|axis| span(layout, axis)));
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
        let [low, high] = span(self.layout, axis);
        let grain = 10_f64.powf((high - low).log10().floor() - 3.0);
        Some(format!(
            "{} = {} {}",
            Column::VECTOR[axis],
            short((level / grain).round() * grain),
            self.layout.units.length
        ))
    }

    /// An empty map that shows `whole`, unless the user asked for a part.
    pub fn panel(&self, whole: &Rect) -> Panel {
        let window = self.window.as_ref().unwrap_or(whole);
        let axis = |side: usize| Axis::new(Column::VECTOR[self.plane.axes[side]], &self.layout.units.length);
        Panel::map([0, 1].map(|side| axis(side).within(window.range(side))))
    }

    /// The true cracks' segments in the plane, between points of `layout.cracks`, each with its crack.
    pub fn traces(&self) -> impl Iterator<Item = (usize, [Blend; 2])> {
        let cracks = &self.layout.cracks;
        cracks.elements.chunks_exact(self.layout.dimension).filter_map(|ring| {
            Some((cracks.crack_of_point[ring[0] as usize] as usize, self.plane.trace(&cracks.points, ring)?))
        })
    }

    pub fn crack_segments(&self) -> Vec<Vec<Point>> {
        let locate = |end: Blend| self.plane.locate(&end, &self.layout.cracks.points);
        self.traces().map(|(_, ends)| ends.map(locate).to_vec()).collect()
    }

    /// Each crack's name, at the point of its trace that is nearest to the trace's middle.
    pub fn crack_labels(&self) -> Vec<(Point, String)> {
        let cracks = &self.layout.cracks;
        let label = |(crack, name): (usize, &String)| {
            let ends = self.traces().filter(|(owner, _)| *owner == crack).map(|(_, [end, _])| end);
            let mut points: Vec<_> = ends.map(|end| self.plane.locate(&end, &cracks.points)).collect();
            if self.plane.cut.is_some() {
                points.sort_by(|a, b| (a[0] + 0.7 * a[1]).total_cmp(&(b[0] + 0.7 * b[1])));
            }
            Some((*points.get(points.len() * 3 / 4)?, name.clone()))
        };
        cracks.names.iter().enumerate().filter(|_| cracks.names.len() <= MOST_LABELS).filter_map(label).collect()
    }

    /// Adds the wells that the plane meets, each moved by `carry`.
    pub fn add_wells(&self, panel: &mut Panel, carry: &dyn Fn(Point) -> Point) {
        let wells: Vec<_> = self.layout.wells.iter().filter(|well| self.meets(well, 0.0)).collect();
        let (mut rims, mut paths) = (Vec::new(), Vec::new());
        for well in &wells {
            let points: Vec<_> = well.points.iter().map(|point| self.plane.project(point)).collect();
            match (points.as_slice(), well.radius) {
                (&[[x, y]], Some(radius)) => {
                    let turns = (0..=48).map(|step| (f64::from(step) * TAU / 48.0).sin_cos());
                    rims.push(turns.map(|(sin, cos)| carry([x + radius * cos, y + radius * sin])).collect());
                }
                (&[min, max], None) => rims.push(Rect { min, max }.outline().into_iter().map(carry).collect()),
                _ => paths.push(points.into_iter().map(carry).collect()),
            }
        }
        panel.lines.push(Line::new(rims, Pen::new(BLACK, 0.8).dashed()).haloed());
        panel.lines.push(Line::new(paths, Pen::new(BLACK, 2.5)).haloed());
        let marks = self.marks(panel, &wells, carry);
        panel.lines.push(Line::new(marks, Pen::new(BLACK, 1.0)).dotted(6.0).haloed());
    }

    /// Labels the sites, and gives their centres as paths of one point.
    pub fn marks(&self, panel: &mut Panel, sites: &[&Location], carry: &dyn Fn(Point) -> Point) -> Vec<Vec<Point>> {
        let centres: Vec<_> = sites.iter().map(|site| carry(self.plane.project(&middle(site)))).collect();
        if sites.len() <= MOST_LABELS {
            panel.labels.extend(centres.iter().copied().zip(sites.iter().map(|site| site.name.clone())));
        }
        centres.into_iter().map(|centre| vec![centre]).collect()
    }

    /// Whether a site reaches to within `margin` of the plane.
    pub fn meets(&self, site: &Location, margin: f64) -> bool {
        let Some((axis, level)) = self.plane.cut else { return true };
        let reach = site.radius.unwrap_or_default() + margin;
        extent(site.points.iter().map(|point| point[axis]))
            .is_some_and(|[low, high]| low - reach <= level && level <= high + reach)
    }
}

fn span(layout: &Layout, axis: usize) -> [f64; 2] {
    let line = &layout.mesh.lines[axis];
    [line[0], line[line.len() - 1]]
}

/// A point of a site: the centre of a box, or halfway through the points of a path.
fn middle(site: &Location) -> [f64; 3] {
    let ends = [site.points.len().saturating_sub(1) / 2, site.points.len() / 2];
    let [from, to] = ends.map(|end| site.points.get(end).copied().unwrap_or_default());
    [0, 1, 2].map(|axis| 0.5 * (from[axis] + to[axis]))
}

fn slice(layout: &Layout, normal: usize, at: Option<f64>) -> Result<Plane, PlotError> {
    let [low, high] = span(layout, normal);
    if at.is_some_and(|at| at < low || at > high) {
        return refuse(format!(
            "at lies outside the domain, whose {} runs from {low} to {high}",
            Column::VECTOR[normal]
        ));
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
