//! What a figure shows, in the data's own coordinates.

use super::{axis::ChartAxis, colour::Rgb, heatmap::Heatmap, rect::Point};

pub struct Figure {
    pub title: String,
    /// In smaller type below the title.
    pub notes: Vec<String>,
    pub panels: Vec<Panel>,
}

impl Figure {
    pub fn new(title: impl Into<String>, panels: Vec<Panel>) -> Self {
        Self { title: title.into(), notes: Vec::new(), panels }
    }

    pub fn columns(&self) -> usize {
        match self.panels.len() {
            0 | 1 => 1,
            3 | 5.. if self.panels[0].is_map => 3,
            2..=8 => 2,
            _ => 3,
        }
    }

    pub fn width(&self) -> f64 {
        [800.0, 1100.0, 1500.0][self.columns() - 1]
    }
}

#[derive(Clone)]
pub struct Panel {
    pub title: String,
    pub axes: [ChartAxis; 2],
    /// A map has one scale on both axes, and no grid.
    pub is_map: bool,
    pub heatmap: Option<Heatmap>,
    /// Later ones lie on top.
    pub lines: Vec<Line>,
    /// Each is set beside its point, if there is room.
    pub labels: Vec<(Point, String)>,
}

impl Panel {
    pub fn chart(x: ChartAxis, y: ChartAxis, lines: Vec<Line>) -> Self {
        Self { title: String::new(), axes: [x, y], is_map: false, heatmap: None, lines, labels: Vec::new() }
    }

    pub fn map([x, y]: [ChartAxis; 2]) -> Self {
        Self { is_map: true, ..Self::chart(x, y, Vec::new()) }
    }

    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }
}

#[derive(Clone)]
pub struct Line {
    /// For the legend; empty to stay out of it.
    pub name: String,
    /// A point that the axes cannot show, such as NaN, breaks its path.
    pub paths: Vec<Vec<Point>>,
    pub pen: Pen,
    /// The diameter of a dot on each point; 0 for none.
    pub dot: f64,
    /// A white edge, to stand out on any colour.
    pub halo: bool,
    /// An arrowhead midway along each path.
    pub arrows: bool,
}

impl Line {
    pub fn new(paths: Vec<Vec<Point>>, pen: Pen) -> Self {
        Self { name: String::new(), paths, pen, dot: 0.0, halo: false, arrows: false }
    }

    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub fn dotted(self, dot: f64) -> Self {
        Self { dot, ..self }
    }

    pub fn haloed(self) -> Self {
        Self { halo: true, ..self }
    }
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
