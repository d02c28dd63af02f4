//! One panel on the page: its axes, colour bar, lines and labels.
//!
//! Lengths are in units of the drawing, and are chosen to leave room for type of [`FONT_SIZE`].

use std::borrow::Cow;

use super::{
    axis::{AxisScale, FittedAxis},
    colour::{BLACK, FAINT, WHITE},
    drawing::{Pen, PlacedText, Primitive},
    figure::{Line, Panel},
    font,
    heatmap::Heatmap,
    labels,
    rect::{Point, Rect, distance},
};

pub const FONT_SIZE: f64 = 12.0;
/// The height that the lower axis takes.
pub const LOWER_AXIS_HEIGHT: f64 = 52.0;
const AXIS_PEN: Pen = Pen::new(BLACK, 0.9);
const COLOUR_BAR_WIDTH: f64 = 96.0;
const LONGEST_TICK_LABEL: f64 = 130.0;
/// A map more slender than this is stretched, and says so.
const LARGEST_ASPECT: f64 = 6.0;

pub struct PanelLayout<'a> {
    panel: &'a Panel,
    axes: [FittedAxis; 2],
    /// The rectangle inside the axes.
    pub place: Rect,
}

impl<'a> PanelLayout<'a> {
    /// Fits a panel into a column of this width, whose top left corner is the origin.
    pub fn new(panel: &'a Panel, column: f64, alone: bool) -> Self {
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
        let left = widest(&y).max(42.0) + 36.0;
        let [width, height] = size(left);
        let rough = panel.axes[0].fit(ranges[0], width / 56.0);
        let x = panel.axes[0].fit(ranges[0], width / (widest(&rough) + 16.0).max(56.0));
        if panel.is_map && aspect != up / across {
            y.caption += ", not to scale";
        }
        let left = left + 0.5 * (column - left - right - width);
        Self { panel, axes: [x, y], place: Rect { min: [left, 0.0], max: [left + width, height] } }
    }

    pub fn shift(&mut self, by: Point) {
        self.place = Rect::from_ranges([0, 1].map(|axis| self.place.range(axis).map(|edge| edge + by[axis])));
    }

    pub fn draw(&self, primitives: &mut Vec<Primitive<'a>>) {
        if let Some(heatmap) = &self.panel.heatmap {
            primitives.push(Primitive::Image {
                heatmap: Cow::Borrowed(heatmap),
                window: self.window(),
                place: self.place,
            });
            self.colour_bar(heatmap, primitives);
        }
        self.ticks_and_captions(primitives);
        self.panel.lines.iter().for_each(|line| self.line(line, primitives));
        primitives.push(Primitive::Stroke(AXIS_PEN, vec![self.place.outline()]));
        self.labels(primitives);
    }

    fn window(&self) -> Rect {
        Rect::from_ranges([self.axes[0].range, self.axes[1].range])
    }

    /// From places on the axes to the page.
    fn on_page(&self, places: Point) -> Point {
        let ([across, up], [width, height]) = (self.window().fractions(places), self.place.size());
        [self.place.min[0] + across * width, self.place.max[1] - up * height]
    }

    fn locate(&self, point: Point) -> Point {
        self.on_page([0, 1].map(|axis| self.panel.axes[axis].place(point[axis])))
    }

    fn ticks_and_captions(&self, primitives: &mut Vec<Primitive>) {
        let ([left, top], [right, bottom]) = (self.place.min, self.place.max);
        let (mut grid, mut marks, mut texts) = (Vec::new(), Vec::new(), Vec::new());
        let mut free_from = f64::NEG_INFINITY;
        for (place, label) in &self.axes[0].ticks {
            let ([x, _], label) = (self.on_page([*place, 0.0]), font::fitted(label, FONT_SIZE, LONGEST_TICK_LABEL));
            grid.push(vec![[x, top], [x, bottom]]);
            marks.push(vec![[x, bottom], [x, bottom + 4.0]]);
            let half = 0.5 * font::width(&label, FONT_SIZE) + 3.0;
            if x - half > free_from {
                free_from = x + half;
                texts.push(PlacedText::new(label, [x, bottom + 18.0], FONT_SIZE, 0.5));
            }
        }
        for (place, label) in &self.axes[1].ticks {
            let [_, y] = self.on_page([0.0, *place]);
            grid.push(vec![[left, y], [right, y]]);
            marks.push(vec![[left - 4.0, y], [left, y]]);
            texts.push(PlacedText::new(
                font::fitted(label, FONT_SIZE, LONGEST_TICK_LABEL),
                [left - 7.0, y + 4.0],
                FONT_SIZE,
                1.0,
            ));
        }
        let caption = font::fitted(&self.axes[0].caption, 13.0, right - left + 60.0);
        texts.push(PlacedText::new(caption, [0.5 * (left + right), bottom + 37.0], 13.0, 0.5));
        texts.push(self.side_caption(&self.axes[1], left - widest(&self.axes[1]) - 16.0));
        if !self.panel.is_map {
            primitives.push(Primitive::Stroke(Pen::new(FAINT, 0.8), grid));
        }
        primitives.push(Primitive::Stroke(AXIS_PEN, marks));
        primitives.extend(texts.into_iter().map(Primitive::Text));
    }

    /// A caption that is too long is set smaller, since its unit stands at its end.
    fn side_caption(&self, fitted: &FittedAxis, x: f64) -> PlacedText {
        let room = self.place.size()[1] + 50.0;
        let size = (room / font::width(&fitted.caption, 1.0)).clamp(8.0, 13.0).floor();
        let at = [x, 0.5 * (self.place.min[1] + self.place.max[1])];
        PlacedText { turned: true, ..PlacedText::new(font::fitted(&fitted.caption, size, room), at, size, 0.5) }
    }

    fn colour_bar(&self, heatmap: &Heatmap, primitives: &mut Vec<Primitive>) {
        let ([low, high], [least, most]) = (heatmap.scale.range, heatmap.scale.extremes);
        let (left, right) = (self.place.max[0] + 12.0, self.place.max[0] + 26.0);
        let mut bar = Rect { min: [left, self.place.min[1]], max: [right, self.place.max[1]] };
        // A point at an end of the bar says that some values lie beyond it.
        let mut marks = Vec::new();
        for (beyond, edge, inward) in [(most > high, &mut bar.min[1], 10.0), (least < low, &mut bar.max[1], -10.0)] {
            if beyond {
                marks.push(vec![[left, *edge + inward], [left + 7.0, *edge], [right, *edge + inward]]);
                *edge += inward;
            }
        }
        let fitted = heatmap.bar.fit([low, high], (bar.size()[1] / 32.0).min(10.0));
        let window = Rect { min: [0.0; 2], max: [1.0; 2] };
        primitives.push(Primitive::Image { heatmap: Cow::Owned(heatmap.ramp()), window, place: bar });
        for (place, label) in &fitted.ticks {
            let y = bar.max[1] - (place - low) / (high - low) * bar.size()[1];
            marks.push(vec![[right, y], [right + 3.0, y]]);
            primitives.push(Primitive::Text(PlacedText::new(label, [right + 6.0, y + 4.0], FONT_SIZE, 0.0)));
        }
        marks.push(bar.outline());
        primitives.push(Primitive::Stroke(AXIS_PEN, marks));
        primitives.push(Primitive::Text(self.side_caption(&fitted, right + widest(&fitted) + 23.0)));
    }

    fn line(&self, line: &Line, primitives: &mut Vec<Primitive>) {
        let inside = self.place.grown(0.01);
        let located: Vec<Vec<_>> =
            line.paths.iter().map(|path| path.iter().map(|&it| self.locate(it)).collect()).collect();
        let mut paths: Vec<_> = located.iter().flat_map(|path| inside.clip(path)).collect();
        if line.arrows {
            paths.extend(paths.iter().enumerate().filter_map(|(rank, path)| arrowhead(path, rank)).collect::<Vec<_>>());
        }
        if line.halo {
            primitives
                .push(Primitive::Stroke(Pen { colour: WHITE, width: line.pen.width + 1.6, ..line.pen }, paths.clone()));
        }
        primitives.push(Primitive::Stroke(line.pen, paths));
        primitives.extend(dots(line, located.into_iter().flatten().filter(|&point| inside.contains(point))));
    }

    fn labels(&self, primitives: &mut Vec<Primitive>) {
        let labels = self.panel.labels.iter().map(|(point, text)| (self.locate(*point), text.as_str()));
        let bold = self.panel.lines.iter().filter(|line| line.pen.width > 1.0);
        let paths = bold.flat_map(|line| &line.paths).map(|path| path.iter().map(|&it| self.locate(it)).collect());
        labels::place(&labels.collect::<Vec<_>>(), &self.place, paths, primitives);
    }
}

/// A line's dots at these points of the page.
pub fn dots(line: &Line, points: impl Iterator<Item = Point>) -> Vec<Primitive<'static>> {
    if line.dot == 0.0 {
        return Vec::new();
    }
    let dots: Vec<_> = points.map(|point| vec![point; 2]).collect();
    let halo = line.halo.then(|| Primitive::Stroke(Pen::new(WHITE, line.dot + 2.5), dots.clone()));
    halo.into_iter().chain([Primitive::Stroke(Pen::new(line.pen.colour, line.dot), dots)]).collect()
}

fn widest(fitted: &FittedAxis) -> f64 {
    fitted.ticks.iter().map(|(_, label)| font::width(label, FONT_SIZE)).fold(0.0, f64::max).min(LONGEST_TICK_LABEL)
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
