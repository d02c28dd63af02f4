//! Values on polygons, sampled at pixels.

use std::{io, rc::Rc};

use tiny_skia::{Color, ColorU8, Pixmap};

use super::{
    axis::ChartAxis,
    colour::ColourScale,
    rect::{Point, Rect},
};

/// Polygons that are each star-shaped about their centre.
#[derive(Default)]
pub struct Polygons {
    pub points: Vec<Point>,
    /// The points of one polygon after another, in order around each.
    pub corners: Vec<u32>,
    /// Where in `corners` each polygon ends.
    pub ends: Vec<u32>,
}

#[derive(Clone)]
pub struct Heatmap {
    pub polygons: Rc<Polygons>,
    /// At the polygons' points.
    pub values: Vec<f64>,
    pub scale: ColourScale,
    /// The colour bar's name and unit.
    pub bar: ChartAxis,
}

impl Heatmap {
    pub fn paint(&self, window: &Rect, size: [usize; 2]) -> io::Result<Pixmap> {
        let (mut pixmap, samples) = (blank_pixmap(size)?, self.polygons.sample(&self.values, window, size));
        let colours = samples.chunks(size[0].max(1)).rev().flatten().copied().map(self.scale.painter());
        for (pixel, [red, green, blue]) in pixmap.pixels_mut().iter_mut().zip(colours) {
            *pixel = ColorU8::from_rgba(red, green, blue, u8::MAX).premultiply();
        }
        Ok(pixmap)
    }

    /// The colour bar, as a heatmap on the unit square.
    pub fn ramp(&self) -> Self {
        let points = vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        let [low, high] = self.scale.range;
        let polygons = Rc::new(Polygons { points, corners: vec![0, 1, 2, 3], ends: vec![4] });
        Self { polygons, values: vec![low, low, high, high], scale: self.scale, bar: self.bar.clone() }
    }
}

/// White, and at least one pixel each way.
pub fn blank_pixmap([width, height]: [usize; 2]) -> io::Result<Pixmap> {
    let mut pixmap = Pixmap::new(width.max(1) as u32, height.max(1) as u32).ok_or(io::ErrorKind::OutOfMemory)?;
    pixmap.fill(Color::WHITE);
    Ok(pixmap)
}

impl Polygons {
    /// The value at each pixel's centre, row by row from the bottom; NaN where no polygon lies.
    /// No value is blended across an edge, so a jump stays sharp.
    pub fn sample(&self, values: &[f64], window: &Rect, size: [usize; 2]) -> Vec<f64> {
        let mut samples = vec![f64::NAN; size[0] * size[1]];
        let vertex = |&point: &u32| {
            let [x, y] = window.fractions(self.points[point as usize]);
            [x * size[0] as f64 - 0.5, y * size[1] as f64 - 0.5, values[point as usize]]
        };
        let (mut start, mut ring) = (0, Vec::new());
        for &end in &self.ends {
            ring.clear();
            ring.extend(self.corners[start..end as usize].iter().map(vertex));
            start = end as usize;
            let centre = [0, 1, 2].map(|part| ring.iter().map(|vertex| vertex[part]).sum::<f64>() / ring.len() as f64);
            for (place, &corner) in ring.iter().enumerate() {
                fill([centre, corner, ring[(place + 1) % ring.len()]], size, &mut samples);
            }
        }
        samples
    }
}

/// Interpolates linearly over a triangle, each of whose vertices is a column, a row and a value.
fn fill([a, b, c]: [[f64; 3]; 3], size: [usize; 2], samples: &mut [f64]) {
    // A pixel on an edge belongs to both triangles, so that rounding leaves no hole.
    const SLACK: f64 = 1e-6;
    let span = |axis: usize| {
        let (low, high) = (a[axis].min(b[axis]).min(c[axis]), a[axis].max(b[axis]).max(c[axis]));
        (low + 1.0 - SLACK) as usize..((high + 1.0 + SLACK) as usize).min(size[axis])
    };
    let area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    for row in span(1) {
        for column in span(0) {
            let (x, y) = (column as f64 - a[0], row as f64 - a[1]);
            let to_b = (x * (c[1] - a[1]) - y * (c[0] - a[0])) / area;
            let to_c = (y * (b[0] - a[0]) - x * (b[1] - a[1])) / area;
            if to_b >= -SLACK && to_c >= -SLACK && to_b + to_c <= 1.0 + SLACK {
                samples[row * size[0] + column] = a[2] + to_b * (b[2] - a[2]) + to_c * (c[2] - a[2]);
            }
        }
    }
}
