//! Figures as PNG and SVG. It knows no physics: a `Figure` is laid out here, and drawn by plotters.

mod axis;
mod canvas;
mod colour;
mod compose;
mod date_ticks;
mod figure;
mod font;
mod heatmap;
mod labels;
mod panel;
mod raster;
mod rect;
mod svg;

use std::io;

pub use axis::{AxisScale, ChartAxis, extent, format_number};
pub use colour::{BLACK, ColourScale, GREY, Rgb, WHITE, series_colour};
pub use figure::{Figure, Line, Panel, Pen};
pub use heatmap::{Heatmap, Polygons};
pub use rect::{Point, Rect, magnitude};

/// Pixels to a unit of the page, unless a width is asked for. With fewer, small type is hard to read.
const DENSITY: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Png,
    Svg,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Png, Self::Svg];

    /// Splits `pressure.png` into its name and format.
    pub fn split(file: &str) -> Option<(&str, Self)> {
        let (name, extension) = file.rsplit_once('.')?;
        Self::ALL.into_iter().find(|format| format.extension() == extension).map(|format| (name, format))
    }

    pub fn file_name(self, stem: &str) -> String {
        format!("{stem}.{}", self.extension())
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Svg => "image/svg+xml",
        }
    }
}

impl Figure {
    /// `width` is in pixels; the height follows.
    pub fn render(&self, format: Format, width: Option<u32>) -> io::Result<Vec<u8>> {
        let density = |default: f64| width.map_or(default, |width| f64::from(width) / self.width());
        match format {
            Format::Png => raster::write(self, density(DENSITY)),
            Format::Svg => svg::write(self, density(1.0), density(1.0).max(DENSITY)),
        }
    }
}
