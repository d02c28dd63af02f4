//! The one typeface, which is built into the program.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId, OutlinedGlyph, ScaleFont, point};

pub const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

static FONT: LazyLock<FontRef> =
    LazyLock::new(|| FontRef::try_from_slice(dejavu::sans::regular()).expect("the built-in font is valid"));

/// ab_glyph measures a font by its line, and SVG by its em.
fn scale(size: f64) -> f32 {
    size as f32 * FONT.height_unscaled() / FONT.units_per_em().unwrap_or(1.0)
}

/// Each glyph, with where it starts and ends.
fn set(text: &str, size: f64) -> impl Iterator<Item = (GlyphId, f32, f32)> {
    let font = FONT.as_scaled(scale(size));
    text.chars().scan((None, 0.0), move |(previous, end), letter| {
        let glyph = font.glyph_id(if letter.is_control() { ' ' } else { letter });
        let start = *end + previous.replace(glyph).map_or(0.0, |previous| font.kern(previous, glyph));
        *end = start + font.h_advance(glyph);
        Some((glyph, start, *end))
    })
}

pub fn width(text: &str, size: f64) -> f64 {
    set(text, size).last().map_or(0.0, |(_, _, end)| end.into())
}

/// The glyphs of a text whose baseline starts at the origin.
pub fn outlines(text: &str, size: f64) -> impl Iterator<Item = OutlinedGlyph> {
    set(text, size).filter_map(move |(glyph, start, _)| {
        FONT.outline_glyph(glyph.with_scale_and_position(scale(size), point(start, 0.0)))
    })
}

/// The text, or as much of it as fits before an ellipsis.
pub fn fitted(text: &str, size: f64, room: f64) -> String {
    let fitting = |room: f64| set(text, size).take(400).take_while(|&(_, _, end)| f64::from(end) <= room).count();
    match text.chars().nth(fitting(room)) {
        None => text.to_owned(),
        Some(_) => text.chars().take(fitting(room - size)).chain(['…']).collect(),
    }
}
