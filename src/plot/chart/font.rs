//! The one typeface, which is built into the program.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId, OutlineCurve, ScaleFont};
use tiny_skia::{Path, PathBuilder};

use crate::export::xml;

pub const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";
pub const FONT_SIZE: f64 = 12.0;

/// In ems: the size by which plotters names a font, its top of a text, and the height of this font's x.
pub const LINE: f64 = 1.24;
pub const ASCENT: f64 = 0.76;
pub const X_HEIGHT: f64 = 0.547;

/// plotters measures the labels of a colour bar, so it gets the font too.
static FONT: LazyLock<FontRef> = LazyLock::new(|| {
    let registered =
        plotters::style::register_font(FAMILY, plotters::style::FontStyle::Normal, dejavu::sans::regular());
    registered.ok().and(FontRef::try_from_slice(dejavu::sans::regular()).ok()).expect("the built-in font is valid")
});

/// ab_glyph measures a font by its line, and SVG by its em.
fn scale(size: f64) -> f32 {
    size as f32 * FONT.height_unscaled() / FONT.units_per_em().unwrap_or(1.0)
}

/// Each glyph, with where it starts and ends.
fn lay_out(text: &str, size: f64) -> impl Iterator<Item = (GlyphId, f32, f32)> {
    let font = FONT.as_scaled(scale(size));
    text.chars().scan((None, 0.0), move |(previous, end), letter| {
        let glyph = font.glyph_id(if letter.is_control() { ' ' } else { letter });
        let start = *end + previous.replace(glyph).map_or(0.0, |previous| font.kern(previous, glyph));
        *end = start + font.h_advance(glyph);
        Some((glyph, start, *end))
    })
}

pub fn width(text: &str, size: f64) -> f64 {
    lay_out(text, size).last().map_or(0.0, |(_, _, end)| end.into())
}

/// The outline of a text whose baseline starts at the origin, with y downwards. None if it is blank.
pub fn outline(text: &str, size: f64) -> Option<Path> {
    let (mut path, factor) = (PathBuilder::new(), FONT.as_scaled(scale(size)).h_scale_factor());
    for (glyph, start, _) in lay_out(text, size) {
        let place = |point: ab_glyph::Point| tiny_skia::Point::from_xy(start + factor * point.x, -factor * point.y);
        for curve in FONT.outline(glyph).into_iter().flat_map(|outline| outline.curves) {
            let [from, control, to] = match curve {
                OutlineCurve::Line(from, to) => [from, from, to].map(place),
                OutlineCurve::Quad(from, control, to) => [from, control, to].map(place),
                OutlineCurve::Cubic(..) => unreachable!("a TrueType font has no cubic curves"),
            };
            if path.last_point() != Some(from) {
                path.move_to(from.x, from.y);
            }
            path.quad_to(control.x, control.y, to.x, to.y);
        }
    }
    path.finish()
}

/// The text, or as much of it as fits before an ellipsis. Letters that XML cannot hold become spaces.
pub fn fitted(text: &str, size: f64, room: f64) -> String {
    let text = &xml::legal(text);
    // Letters without width would fit without end, so their count is bounded too.
    let fitting = |room: f64| lay_out(text, size).take(400).take_while(|&(_, _, end)| f64::from(end) <= room).count();
    match text.chars().nth(fitting(room)) {
        None => text.to_owned(),
        Some(_) => text.chars().take(fitting(room - size)).chain(['…']).collect(),
    }
}
