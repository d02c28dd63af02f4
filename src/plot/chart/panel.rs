//! One panel on the page: its axes, colour bar, lines and labels.
//!
//! Lengths are in units of the page, and are chosen to leave room for the type.

use std::io;

use plotters::{backend::DrawingBackend, chart::LabelAreaPosition};

use super::{
    axis::{AxisScale, FittedAxis},
    canvas::{AXIS_PEN, Canvas},
    colour::WHITE,
    figure::{Line, Panel, Pen},
    heatmap::Heatmap,
    labels,
    rect::{Point, Rect, distance},
};

const LOWER_AXIS_HEIGHT: f64 = 52.0;
const COLOUR_BAR_WIDTH: f64 = 96.0;
/// A map more slender than this is stretched, and says so.
const LARGEST_ASPECT: f64 = 6.0;

pub struct PanelLayout<'a> {
    panel: &'a Panel,
    axes: [FittedAxis; 2],
    /// The rectangle inside the axes.
    pub place: Rect,
}

impl<'a> PanelLayout<'a> {
    /// Fits a panel into a column of this width, which starts at `edge`.
    pub fn new(panel: &'a Panel, edge: f64, column: f64, alone: bool) -> Self {
        let points = || panel.lines.iter().flat_map(|line| line.paths.iter().flatten());
        let ranges = [0, 1].map(|axis| panel.axes[axis].range(points().map(|point| point[axis])));
        let [across, up] = Rect::from_ranges(ranges).size();
        let aspect = (up / across).clamp(1.0 / LARGEST_ASPECT, LARGEST_ASPECT);
        let right = if panel.heatmap.is_some() { COLOUR_BAR_WIDTH } else { 24.0 };
        let size = |left: f64| {
            let width = column - left - right;
            match &panel.axes[1].scale {
                AxisScale::Names(names) => [width, 22.0 * names.len() as f64 + 14.0],
                _ if panel.is_map => [width.min(1.1 * width / aspect), (width * aspect).min(1.1 * width)],
                _ => [width, if alone { 400.0 } else { 220.0 }],
            }
        };
        let mut y = panel.axes[1].fit(ranges[1], (size(80.0)[1] / 36.0).min(12.0));
        let left = y.widest_label().max(42.0) + 36.0;
        let [width, height] = size(left);
        let rough = panel.axes[0].fit(ranges[0], width / 56.0);
        let x = panel.axes[0].fit(ranges[0], width / (rough.widest_label() + 16.0).max(56.0)).thinned(width);
        if panel.is_map && aspect != up / across {
            y.caption += ", not to scale";
        }
        let left = edge + left + 0.5 * (column - left - right - width);
        Self { panel, axes: [x, y], place: Rect { min: [left, 0.0], max: [left + width, height] } }
    }

    /// Draws it from `top` downwards, and gives the level below it.
    pub fn draw(mut self, canvas: &mut Canvas<impl DrawingBackend>, top: f64) -> io::Result<f64> {
        (self.place.min[1], self.place.max[1]) = (top, top + self.place.size()[1]);
        let (panel, place) = (self.panel, self.place);
        if let Some(heatmap) = &panel.heatmap {
            canvas.image(heatmap, &self.window(), place)?;
            colour_bar(canvas, heatmap, &place)?;
        }
        canvas.axis(&self.axes[0], &place, LabelAreaPosition::Bottom, !panel.is_map)?;
        canvas.axis(&self.axes[1], &place, LabelAreaPosition::Left, !panel.is_map)?;
        let mut bold_paths = Vec::new();
        for line in &panel.lines {
            let paths = self.line(canvas, line)?;
            bold_paths.extend(paths.into_iter().filter(|_| line.pen.width > 1.0));
        }
        canvas.stroke(AXIS_PEN, &place.outline())?;
        let labels: Vec<_> = panel.labels.iter().map(|(point, text)| (self.locate(point), text.as_str())).collect();
        labels::draw(canvas, &labels, &place, &bold_paths, matches!(panel.axes[1].scale, AxisScale::Names(_)))?;
        Ok(place.max[1] + LOWER_AXIS_HEIGHT)
    }

    fn window(&self) -> Rect {
        Rect::from_ranges([self.axes[0].range, self.axes[1].range])
    }

    /// From the data's coordinates to the page.
    fn locate(&self, point: &Point) -> Point {
        let places = [0, 1].map(|axis| self.panel.axes[axis].place(point[axis]));
        let ([across, up], [width, height]) = (self.window().fractions(places), self.place.size());
        [self.place.min[0] + across * width, self.place.max[1] - up * height]
    }

    /// Gives the paths as they lie on the page. They are clipped here, since plotters would bend them along the edge.
    fn line(&self, canvas: &Canvas<impl DrawingBackend>, line: &Line) -> io::Result<Vec<Vec<Point>>> {
        let inside = self.place.grown(0.01);
        let located: Vec<Vec<_>> =
            line.paths.iter().map(|path| path.iter().map(|it| self.locate(it)).collect()).collect();
        let mut paths: Vec<_> = located.iter().flat_map(|path| inside.clip(path)).collect();
        if line.arrows {
            paths.extend(paths.iter().enumerate().filter_map(|(rank, path)| arrowhead(path, rank)).collect::<Vec<_>>());
        }
        let halo = line.halo.then_some(Pen { colour: WHITE, width: line.pen.width + 1.6, ..line.pen });
        for pen in halo.into_iter().chain([line.pen]) {
            paths.iter().try_for_each(|path| canvas.stroke(pen, path))?;
        }
        located.into_iter().flatten().filter(|&it| inside.contains(it)).try_for_each(|it| dot(canvas, line, it))?;
        Ok(paths)
    }
}

/// To the right of a panel.
fn colour_bar(canvas: &mut Canvas<impl DrawingBackend>, heatmap: &Heatmap, panel: &Rect) -> io::Result<()> {
    let ([low, high], [least, most]) = (heatmap.scale.range, heatmap.scale.extremes);
    let (left, right) = (panel.max[0] + 12.0, panel.max[0] + 26.0);
    let mut bar = Rect::from_ranges([[left, right], panel.range(1)]);
    // A point at an end of the bar says that some values lie beyond it.
    for (beyond, edge, inward) in [(most > high, &mut bar.min[1], 10.0), (least < low, &mut bar.max[1], -10.0)] {
        if beyond {
            canvas.stroke(AXIS_PEN, &[[left, *edge + inward], [left + 7.0, *edge], [right, *edge + inward]])?;
            *edge += inward;
        }
    }
    canvas.image(&heatmap.ramp(), &Rect { min: [0.0; 2], max: [1.0; 2] }, bar)?;
    let axis = heatmap.bar.fit([low, high], (bar.size()[1] / 32.0).min(10.0));
    canvas.axis(&axis, &bar, LabelAreaPosition::Right, false)?;
    canvas.stroke(AXIS_PEN, &bar.outline())
}

/// A line's dot, if it has them, at a point of the page.
pub fn dot(canvas: &Canvas<impl DrawingBackend>, line: &Line, point: Point) -> io::Result<()> {
    let pens = line.halo.then_some(Pen::new(WHITE, line.dot + 2.5)).into_iter();
    let mut pens = pens.chain([Pen::new(line.pen.colour, line.dot)]).filter(|_| line.dot > 0.0);
    pens.try_for_each(|pen| canvas.stroke(pen, &[point; 2]))
}

/// Near the middle, and staggered by `rank` so that the heads of parallel lines do not crowd.
fn arrowhead(path: &[Point], rank: usize) -> Option<Vec<Point>> {
    let place = path.len() * (3 + rank * 2 % 5) / 10;
    let (from, tip) = (path[place.checked_sub(1)?], path[place]);
    let length = distance(from, tip);
    let [x, y] = [0, 1].map(|axis| (tip[axis] - from[axis]) / length);
    let barb = |side: f64| [tip[0] - 6.0 * x - side * y, tip[1] - 6.0 * y + side * x];
    (length > 0.0).then(|| vec![barb(2.8), tip, barb(-2.8)])
}
