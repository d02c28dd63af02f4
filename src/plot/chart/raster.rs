//! A drawing as pixels, which tiny-skia paints, and pixels as PNG.

use std::io;

use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Stroke, StrokeDash, Transform,
};

use super::{
    colour::Rgb,
    drawing::{DASH, Drawing, Pen, PlacedText, Primitive},
    font,
    heatmap::blank_pixmap,
    rect::Point,
};

/// `density` is the count of pixels to a unit of the drawing.
pub fn paint(drawing: &Drawing, density: f64) -> io::Result<Pixmap> {
    let in_pixels = |point: Point| point.map(|length| (length * density).round() as usize);
    let mut pixmap = blank_pixmap(in_pixels(drawing.size))?;
    for primitive in &drawing.primitives {
        match primitive {
            Primitive::Stroke(pen, paths) => {
                let Some(path) = polylines(paths) else { continue };
                let scale = Transform::from_scale(density as f32, density as f32);
                pixmap.stroke_path(&path, &solid(pen.colour), &stroke(pen), scale, None);
            }
            Primitive::Text(text) => write(text, density, &mut pixmap),
            Primitive::Image { heatmap, window, place } => {
                let ([left, top], [right, bottom]) = (in_pixels(place.min), in_pixels(place.max));
                let image = heatmap.paint(window, [right - left, bottom - top])?;
                pixmap.draw_pixmap(
                    left as i32,
                    top as i32,
                    image.as_ref(),
                    &PixmapPaint::default(),
                    Transform::identity(),
                    None,
                );
            }
        }
    }
    Ok(pixmap)
}

/// tiny-skia's own encoder would add an alpha channel, and compress more slowly.
pub fn encode_png(pixmap: &Pixmap) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    let pixels: Vec<Rgb> = pixmap.pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}

fn polylines(paths: &[Vec<Point>]) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for (index, &[x, y]) in paths.iter().flat_map(|path| path.iter().enumerate()) {
        if index == 0 { builder.move_to(x as f32, y as f32) } else { builder.line_to(x as f32, y as f32) }
    }
    builder.finish()
}

fn solid([red, green, blue]: Rgb) -> Paint<'static> {
    Paint { shader: tiny_skia::Shader::SolidColor(Color::from_rgba8(red, green, blue, u8::MAX)), ..Paint::default() }
}

fn stroke(pen: &Pen) -> Stroke {
    let dash = StrokeDash::new(DASH.into(), 0.0).filter(|_| pen.dashed);
    Stroke { width: pen.width as f32, line_cap: LineCap::Round, line_join: LineJoin::Round, dash, ..Stroke::default() }
}

fn write(text: &PlacedText, density: f64, pixmap: &mut Pixmap) {
    let size = text.size * density;
    let Some(outline) = font::outline(&text.text, size) else { return };
    // A baseline between two pixels would blur the letters.
    let [x, y] = text.at.map(|length| (length * density).round() as f32);
    let placement = Transform::from_translate(-(text.anchor * font::width(&text.text, size)) as f32, 0.0)
        .post_rotate(if text.turned { -90.0 } else { 0.0 })
        .post_translate(x, y);
    pixmap.fill_path(&outline, &solid(text.colour), FillRule::Winding, placement, None);
}
