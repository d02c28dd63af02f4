//! A figure as SVG. Lines and text stay vectors; a field is an embedded PNG, so its size does not grow with the mesh.

use std::io::{self, Write};

use base64::{Engine, engine::general_purpose::STANDARD};
use plotters::backend::SVGBackend;

use super::{
    canvas::{ENDLESS, STEPS},
    compose::compose,
    figure::Figure,
    raster::encode_png,
};
use crate::export::xml::escape;

/// `zoom` sets the size at which it is shown, and `density` the pixels to a unit in its images.
pub fn write(figure: &Figure, zoom: f64, density: f64) -> io::Result<Vec<u8>> {
    let (mut svg, mut drawn) = (Vec::new(), String::new());
    let ([width, height], images) = compose(figure, SVGBackend::with_string(&mut drawn, ENDLESS), density)?;
    let ([shown_width, shown_height], title) = ([width * zoom, height * zoom], escape(&figure.title));
    writeln!(
        svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{shown_width:.0}\" height=\"{shown_height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\">\n\
         <title>{title}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>"
    )?;
    for (place, image) in images {
        let ([x, y], [width, height], png) = (place.min, place.size(), STANDARD.encode(encode_png(&image)?));
        writeln!(
            svg,
            "<image x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
             preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{png}\"/>"
        )?;
    }
    // plotters' elements, without its root element, and with each text on the line of its tags.
    let elements = drawn.split_once('\n').map_or("", |(_, rest)| rest.trim_end_matches("</svg>\n"));
    let elements = elements.replace("\">\n", "\">").replace("\n</text>", "</text>");
    let style = format!(r#"transform="scale({})" stroke-linecap="round" stroke-linejoin="round""#, STEPS.recip());
    writeln!(svg, "<g {style}>\n{elements}</g>\n</svg>")?;
    Ok(svg)
}
