//! The three kinds of shape that a figure comes down to. The origin is at the top left.

use super::{
    colour::{BLACK, Rgb},
    heatmap::Heatmap,
    rect::{Point, Rect},
};

/// A dash and the gap after it.
pub const DASH: [f32; 2] = [5.0, 5.0];

pub struct Drawing<'a> {
    pub title: &'a str,
    pub size: Point,
    pub primitives: Vec<Primitive<'a>>,
}

pub enum Primitive<'a> {
    /// With round ends, so that a path from a point to itself is a dot.
    Stroke(Pen, Vec<Vec<Point>>),
    Text(PlacedText),
    /// The part of a heatmap in `window`, which fills `place`.
    Image {
        heatmap: std::borrow::Cow<'a, Heatmap>,
        window: Rect,
        place: Rect,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    pub colour: Rgb,
    pub width: f64,
    pub dashed: bool,
}

impl Pen {
    pub const fn new(colour: Rgb, width: f64) -> Self {
        Self { colour, width, dashed: false }
    }

    pub const fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}

#[derive(Clone)]
pub struct PlacedText {
    pub text: String,
    /// On the baseline.
    pub at: Point,
    pub size: f64,
    pub colour: Rgb,
    /// The share of the text that comes before `at`: 0, 0.5 or 1.
    pub anchor: f64,
    /// Whether it reads upwards.
    pub turned: bool,
}

impl PlacedText {
    pub fn new(text: impl Into<String>, at: Point, size: f64, anchor: f64) -> Self {
        Self { text: text.into(), at, size, colour: BLACK, anchor, turned: false }
    }
}
