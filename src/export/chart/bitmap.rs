//! A drawing as pixels, and pixels as PNG.

use std::io;

use super::{
    Pen, Point,
    colour::{Rgb, WHITE},
    drawing::{DASH, Drawing, Shape, Text, between, distance},
    font,
};

pub struct Bitmap {
    pub size: [usize; 2],
    /// Row by row from the top.
    pub pixels: Vec<Rgb>,
}

impl Bitmap {
    pub fn to_png(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(bytes)
    }
}

/// `density` is the count of pixels to a unit of the drawing.
pub fn paint(drawing: &Drawing, density: f64) -> Bitmap {
    let whole = |point: Point| point.map(|length| (length * density).round() as usize);
    let size = whole(drawing.size);
    let bitmap = Bitmap { size, pixels: vec![WHITE; size[0] * size[1]] };
    let mut canvas = Canvas { cover: vec![0; bitmap.pixels.len()], bitmap, density, covered: Vec::new() };
    for shape in &drawing.shapes {
        match shape {
            Shape::Stroke(pen, paths) => canvas.stroke(pen, paths),
            Shape::Text(text) => canvas.write(text),
            Shape::Image { surface, window, place } => {
                let (from, to) = (whole(place.min), whole(place.max));
                let image = surface.paint(window, [0, 1].map(|axis| to[axis].min(size[axis]) - from[axis]));
                for (row, pixels) in image.pixels.chunks(image.size[0].max(1)).enumerate() {
                    canvas.bitmap.pixels[(from[1] + row) * size[0] + from[0]..][..pixels.len()].copy_from_slice(pixels);
                }
            }
        }
    }
    canvas.bitmap
}

/// A shape first marks how much of each pixel it covers, so that its overlapping parts are inked once.
struct Canvas {
    bitmap: Bitmap,
    density: f64,
    cover: Vec<u8>,
    covered: Vec<usize>,
}

impl Canvas {
    fn mark(&mut self, [column, row]: [i64; 2], share: f64) {
        let ([width, height], cover) = (self.bitmap.size, (255.0 * share) as u8);
        if cover > 0 && (0..width as i64).contains(&column) && (0..height as i64).contains(&row) {
            let pixel = row as usize * width + column as usize;
            if self.cover[pixel] == 0 {
                self.covered.push(pixel);
            }
            self.cover[pixel] = self.cover[pixel].max(cover);
        }
    }

    fn ink(&mut self, colour: Rgb) {
        for pixel in self.covered.drain(..) {
            let cover = u16::from(std::mem::take(&mut self.cover[pixel]));
            for (old, new) in self.bitmap.pixels[pixel].iter_mut().zip(colour) {
                *old = ((u16::from(*old) * (255 - cover) + u16::from(new) * cover) / 255) as u8;
            }
        }
    }

    fn stroke(&mut self, pen: &Pen, paths: &[Vec<Point>]) {
        for path in paths {
            let mut travelled = 0.0;
            for ends in path.windows(2) {
                // Short pieces have small boxes to search, and are each a dash or a gap.
                let length = distance(ends[0], ends[1]);
                let pieces = (length / if pen.dashed { 0.5 } else { 6.0 }).ceil().max(1.0);
                for piece in (0..pieces as u32).map(f64::from) {
                    if !pen.dashed || (travelled + length * piece / pieces) % (DASH[0] + DASH[1]) < DASH[0] {
                        let ends = [piece, piece + 1.0].map(|end| between(ends[0], ends[1], end / pieces));
                        self.mark_segment(ends.map(|end| end.map(|it| it * self.density)), pen.width * self.density);
                    }
                }
                travelled += length;
            }
        }
        self.ink(pen.colour);
    }

    fn mark_segment(&mut self, [from, to]: [Point; 2], width: f64) {
        let reach = 0.5 * width.max(1.0) + 0.5;
        let span = |axis: usize| (from[axis].min(to[axis]) - reach) as i64..=(from[axis].max(to[axis]) + reach) as i64;
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        let square = (dx * dx + dy * dy).max(1e-12);
        for row in span(1) {
            for column in span(0) {
                let (x, y) = (column as f64 + 0.5 - from[0], row as f64 + 0.5 - from[1]);
                let nearest = ((x * dx + y * dy) / square).clamp(0.0, 1.0);
                let away = distance([x, y], [nearest * dx, nearest * dy]);
                self.mark([column, row], (reach - away).min(1.0) * width.min(1.0));
            }
        }
    }

    fn write(&mut self, text: &Text) {
        let size = text.size * self.density;
        let before = (text.anchor * font::width(&text.text, size)) as i64;
        let [x, y] = text.at.map(|length| (length * self.density).round() as i64);
        for glyph in font::outlines(&text.text, size) {
            let corner = glyph.px_bounds().min;
            glyph.draw(|column, row, share| {
                let (along, down) = (corner.x as i64 + i64::from(column) - before, corner.y as i64 + i64::from(row));
                self.mark(if text.turned { [x + down, y - along] } else { [x + along, y + down] }, f64::from(share));
            });
        }
        self.ink(text.colour);
    }
}
