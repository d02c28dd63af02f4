//! A drawing as SVG. Lines and text stay vectors; a field is an embedded PNG, so its size does not grow with the mesh.

use std::io::{self, Write};

use base64::{Engine, engine::general_purpose::STANDARD};

use super::{
    colour::Rgb,
    drawing::{DASH, Drawing, Pen, PlacedText, Primitive},
    font,
    raster::encode_png,
    rect::Point,
};
use crate::export::xml::escape;

/// `zoom` sets the size at which it is shown, and `density` the pixels to a unit in its images.
pub fn write(drawing: &Drawing, zoom: f64, density: f64) -> io::Result<Vec<u8>> {
    let (mut svg, [width, height]) = (Vec::new(), drawing.size);
    writeln!(
        svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{:.0}\" \
         height=\"{:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"{}\" stroke-linecap=\"round\" \
         stroke-linejoin=\"round\">\n<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>",
        width * zoom,
        height * zoom,
        font::FAMILY,
        escape(drawing.title),
    )?;
    for primitive in &drawing.primitives {
        match primitive {
            Primitive::Stroke(pen, paths) => stroke(pen, paths, &mut svg)?,
            Primitive::Text(text) => label(text, &mut svg)?,
            Primitive::Image { heatmap, window, place } => {
                let ([x, y], [width, height]) = (place.min, place.size());
                let png =
                    encode_png(&heatmap.paint(window, [width, height].map(|it| (it * density).ceil() as usize))?)?;
                writeln!(
                    svg,
                    "<image x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
                     preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{}\"/>",
                    STANDARD.encode(png)
                )?;
            }
        }
    }
    writeln!(svg, "</svg>")?;
    Ok(svg)
}

fn stroke(pen: &Pen, paths: &[Vec<Point>], svg: &mut Vec<u8>) -> io::Result<()> {
    if paths.is_empty() {
        return Ok(());
    }
    write!(svg, "<path fill=\"none\" stroke=\"{}\" stroke-width=\"{:.1}\"", hex(pen.colour), pen.width)?;
    if pen.dashed {
        write!(svg, " stroke-dasharray=\"{} {}\"", DASH[0], DASH[1])?;
    }
    write!(svg, " d=\"")?;
    for (place, [x, y]) in paths.iter().flat_map(|path| path.iter().enumerate()) {
        write!(svg, "{}{x:.1},{y:.1}", if place == 0 { 'M' } else { ' ' })?;
    }
    writeln!(svg, "\"/>")
}

fn label(text: &PlacedText, svg: &mut Vec<u8>) -> io::Result<()> {
    let ([x, y], anchor) = (text.at, ["start", "middle", "end"][(2.0 * text.anchor) as usize]);
    write!(svg, "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{}\" text-anchor=\"{anchor}\"", text.size)?;
    if text.turned {
        write!(svg, " transform=\"rotate(-90 {x:.1} {y:.1})\"")?;
    }
    writeln!(svg, " fill=\"{}\">{}</text>", hex(text.colour), escape(&text.text))
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
