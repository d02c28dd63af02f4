//! A figure as PNG: a back end for plotters that paints with tiny-skia.
//!
//! plotters' own bitmap back end has no round joins, hardly smooths edges, and spaces letters unevenly.

use std::{convert::Infallible, io};

use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    text_anchor::{HPos, VPos},
};
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Shader, Stroke, Transform,
};

use super::{
    canvas::{ENDLESS, STEPS},
    compose::compose,
    figure::Figure,
    font,
    heatmap::blank_pixmap,
};

/// `density` is the count of pixels to a unit of the page.
pub fn write(figure: &Figure, density: f64) -> io::Result<Vec<u8>> {
    let (mut shapes, identity) = (Vec::new(), Transform::identity());
    let (size, images) = compose(figure, Outliner { shapes: &mut shapes, scale: (density / STEPS) as f32 }, density)?;
    let mut pixmap = blank_pixmap(size.map(|length| (length * density).round() as usize))?;
    for (place, image) in images {
        let [left, top] = place.min.map(|length| (length * density).round() as i32);
        pixmap.draw_pixmap(left, top, image.as_ref(), &PixmapPaint::default(), identity, None);
    }
    for (outline, BackendColor { rgb: (red, green, blue), alpha }) in shapes {
        let shader = Shader::SolidColor(Color::from_rgba8(red, green, blue, (255.0 * alpha) as u8));
        pixmap.fill_path(&outline, &Paint { shader, ..Paint::default() }, FillRule::Winding, identity, None);
    }
    encode_png(&pixmap)
}

/// tiny-skia's own encoder would add an alpha channel, and compress more slowly.
pub fn encode_png(pixmap: &Pixmap) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    let pixels: Vec<_> = pixmap.pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}

/// Turns what plotters draws into outlines, in pixels, to fill once the page's size is known.
struct Outliner<'a> {
    shapes: &'a mut Vec<(Path, BackendColor)>,
    /// Pixels to one of plotters' steps.
    scale: f32,
}

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

impl DrawingBackend for Outliner<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        ENDLESS
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_line(point, point, &colour)
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, points: I, style: &S) -> Drawn {
        let mut path = PathBuilder::new();
        for [x, y] in points.into_iter().map(|(x, y)| [x, y].map(|steps| steps as f32 * self.scale)) {
            if path.is_empty() { path.move_to(x, y) } else { path.line_to(x, y) }
        }
        let width = style.stroke_width() as f32 * self.scale;
        let stroke = Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
        self.shapes.extend(path.finish().and_then(|path| Some((path.stroke(&stroke, 1.0)?, style.color()))));
        Ok(())
    }

    /// Anchored as in plotters' SVG.
    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, (x, y): BackendCoord) -> Drawn {
        let size = style.size() / font::LINE * f64::from(self.scale);
        let before = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => 0.5,
            HPos::Right => 1.0,
        };
        let drop = match style.anchor().v_pos {
            VPos::Top => font::ASCENT,
            VPos::Center => 0.5 * font::X_HEIGHT,
            VPos::Bottom => -0.5 * font::X_HEIGHT,
        };
        let (cos, sin) = style.transform().transform(1, 0);
        let [x, y] = [x, y].map(|steps| steps as f32 * self.scale);
        let mut placement = Transform::from_row(cos as f32, sin as f32, -sin as f32, cos as f32, x, y)
            .pre_translate(-(before * font::width(text, size)) as f32, (drop * size) as f32);
        // A baseline between two pixels would blur the letters.
        (placement.tx, placement.ty) = (placement.tx.round(), placement.ty.round());
        self.shapes.extend(font::outline(text, size).and_then(|it| Some((it.transform(placement)?, style.color()))));
        Ok(())
    }
}
