//! Lays a figure out from the top down: its heading, its legends, and its panels in rows.

use std::io;

use plotters::backend::DrawingBackend;
use tiny_skia::Pixmap;

use super::{
    canvas::Canvas,
    colour::{BLACK, GREY},
    figure::{Figure, Line, Panel},
    font::{self, FONT_SIZE},
    panel::{self, PanelLayout},
    rect::{Point, Rect},
};

const MARGIN: f64 = 14.0;
const LEGEND_ROW: f64 = 18.0;

/// Gives the page's size, and the images that belong below what the back end has drawn.
pub fn compose(
    figure: &Figure,
    backend: impl DrawingBackend,
    density: f64,
) -> io::Result<(Point, Vec<(Rect, Pixmap)>)> {
    let (mut canvas, columns) = (Canvas::new(backend, density), figure.columns());
    let (room, mut top) = (figure.width() - 2.0 * MARGIN, MARGIN + 16.0);
    canvas.text(&figure.title, [MARGIN, top], 17.0, room, BLACK)?;
    for note in &figure.notes {
        top += 18.0;
        canvas.text(note, [MARGIN, top], FONT_SIZE, room, GREY)?;
    }
    top += 10.0;

    let names = |panel| entries(panel).map(|line| &line.name).collect::<Vec<_>>();
    let shared = figure.panels.first().filter(|first| figure.panels.iter().all(|panel| names(panel) == names(first)));
    if let Some(panel) = shared {
        top = legend(&canvas, panel, [MARGIN, top], room)?;
    }
    let cell = room / columns as f64;
    for row in figure.panels.chunks(columns) {
        // The panels of a row start level, below the tallest of their headings.
        let (mut layouts, mut start) = (Vec::new(), top);
        for (column, panel) in row.iter().enumerate() {
            let edge = MARGIN + column as f64 * cell;
            let layout = PanelLayout::new(panel, edge, cell, columns == 1);
            let (left, below_title) = (layout.place.min[0], if panel.title.is_empty() { top } else { top + 21.0 });
            let room = edge + cell - left - 8.0;
            canvas.text(&panel.title, [left, below_title - 4.0], 13.5, room, BLACK)?;
            let below = if shared.is_none() { legend(&canvas, panel, [left, below_title], room)? } else { below_title };
            start = start.max(below);
            layouts.push(layout);
        }
        for layout in layouts {
            top = top.max(layout.draw(&mut canvas, start + 6.0)?);
        }
    }
    Ok(([figure.width(), (top + 6.0).ceil()], canvas.images))
}

fn entries(panel: &Panel) -> impl Iterator<Item = &Line> {
    panel.lines.iter().filter(|line| !line.name.is_empty())
}

/// Sets the entries like words on a page, and gives the level below them. plotters' own legend would cover the curves.
fn legend(canvas: &Canvas<impl DrawingBackend>, panel: &Panel, [left, top]: Point, room: f64) -> io::Result<f64> {
    const KEY: f64 = 22.0;
    const LONGEST_NAME: f64 = 240.0;
    let (mut x, mut bottom) = (f64::INFINITY, top);
    for line in entries(panel) {
        let length = KEY + 6.0 + font::width(&line.name, FONT_SIZE).min(LONGEST_NAME);
        if x + length > left + room {
            (x, bottom) = (left, bottom + LEGEND_ROW);
        }
        let y = bottom - 8.0;
        if line.dot == 0.0 || line.paths.iter().any(|path| path.len() > 1) {
            canvas.stroke(line.pen, &[[x + 1.0, y], [x + KEY, y]])?;
        }
        panel::dot(canvas, line, [x + KEY / 2.0, y])?;
        canvas.text(&line.name, [x + KEY + 6.0, y + 4.0], FONT_SIZE, LONGEST_NAME, BLACK)?;
        x += length + 14.0;
    }
    Ok(bottom)
}
