//! Lines, text and axes, drawn by plotters on any of its back ends. The origin is at the top left.

use std::io;

use plotters::{coord::Shift, element::DashedPathElement, prelude::*};
use tiny_skia::Pixmap;

use super::{
    axis::FittedAxis,
    colour::{BLACK, FAINT, Rgb},
    figure::Pen,
    font::{self, FONT_SIZE},
    heatmap::Heatmap,
    rect::{Point, Rect},
};

/// plotters counts in whole steps, so a unit of the page has enough of them to keep a curve smooth.
pub const STEPS: f64 = 10.0;
/// The size that a back end claims, in steps. The page's own is known only once it has been drawn.
pub const ENDLESS: (u32, u32) = (1 << 30, 1 << 30);
pub const AXIS_PEN: Pen = Pen::new(BLACK, 0.9);

pub struct Canvas<B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    /// The pixels to a unit in the images.
    density: f64,
    /// The heatmaps, each with its place. They lie below all that plotters draws.
    pub images: Vec<(Rect, Pixmap)>,
}

impl<B: DrawingBackend> Canvas<B> {
    pub fn new(backend: B, density: f64) -> Self {
        Self { area: backend.into_drawing_area(), density, images: Vec::new() }
    }

    /// The part of a heatmap in `window`, which fills `place`.
    pub fn image(&mut self, heatmap: &Heatmap, window: &Rect, place: Rect) -> io::Result<()> {
        let pixels = |[from, to]: [f64; 2]| ((to * self.density).round() - (from * self.density).round()) as usize;
        self.images.push((place, heatmap.paint(window, [0, 1].map(|axis| pixels(place.range(axis))))?));
        Ok(())
    }

    /// With round ends, so that a path from a point to itself is a dot.
    pub fn stroke(&self, pen: Pen, path: &[Point]) -> io::Result<()> {
        let (path, dash): (Vec<_>, _) = (path.iter().map(|&[x, y]| (steps(x), steps(y))).collect(), steps(5.0));
        match pen.dashed {
            true => self.area.draw(&DashedPathElement::new(path, dash, dash, pen)),
            false => self.area.draw(&PathElement::new(path, pen)),
        }
        .map_err(failed)
    }

    /// As much of a text as fits in `room`, on a baseline that starts at the point.
    pub fn text(&self, text: &str, [x, y]: Point, size: f64, room: f64, colour: Rgb) -> io::Result<()> {
        let top_left = (steps(x), steps(y - font::ASCENT * size));
        self.area.draw_text(&font::fitted(text, size, room), &lettering(size, colour), top_left).map_err(failed)
    }

    /// An axis along one side of `place`: its ticks, labels and caption, and grid lines if asked for.
    pub fn axis(&self, axis: &FittedAxis, place: &Rect, side: LabelAreaPosition, grid: bool) -> io::Result<()> {
        let (mut outer, along) = (*place, usize::from(!matches!(side, LabelAreaPosition::Bottom)));
        let depth = [41.0, axis.widest_label() + 29.0][along];
        match side {
            LabelAreaPosition::Left => outer.min[0] -= depth,
            _ => outer.max[1 - along] += depth,
        }
        let ([left, top], [width, height]) = (outer.min.map(steps), outer.size().map(steps));
        let area = self.area.clone().shrink((left, top), (width, height));

        let ([low, high], length) = (axis.range, place.size()[along]);
        let offsets: Vec<_> = axis.ticks.iter().map(|(at, _)| steps((at - low) / (high - low) * length)).collect();
        let label = |offset: &i32| offsets.iter().position(|it| it == offset).map(|it| axis.ticks[it].1.clone());
        let label = |offset: &i32| label(offset).unwrap_or_default();
        let ticks = |of| (0..steps(length)).with_key_points(if of == along { offsets.clone() } else { Vec::new() });
        // A caption that is too long is set smaller, since its unit stands at its end.
        let size = ((length + 50.0) / font::width(&axis.caption, 1.0)).clamp(8.0, 13.0).floor();
        let caption = font::fitted(&axis.caption, size, length + 50.0);
        ChartBuilder::on(&area)
            .set_label_area_size(side, steps(depth))
            .build_cartesian_2d(ticks(0), ticks(1))
            .map_err(failed)?
            .configure_mesh()
            .bold_line_style(if grid { Pen::new(FAINT, 0.8).into() } else { ShapeStyle::from(TRANSPARENT) })
            .axis_style(AXIS_PEN)
            .set_all_tick_mark_size(steps(4.0))
            .label_style(lettering(FONT_SIZE, BLACK))
            .x_label_formatter(&label)
            .y_label_formatter(&label)
            .axis_desc_style(lettering(size, BLACK))
            .x_desc(&caption)
            .y_desc(&caption)
            .draw()
            .map_err(failed)
    }
}

impl From<Pen> for ShapeStyle {
    fn from(Pen { colour: [red, green, blue], width, .. }: Pen) -> Self {
        RGBColor(red, green, blue).stroke_width(steps(width) as u32)
    }
}

fn lettering(size: f64, [red, green, blue]: Rgb) -> TextStyle<'static> {
    (font::FAMILY, size * STEPS * font::LINE).into_font().color(&RGBColor(red, green, blue))
}

fn steps(length: f64) -> i32 {
    (length * STEPS).round() as i32
}

fn failed(cause: impl ToString) -> io::Error {
    io::Error::other(cause.to_string())
}
