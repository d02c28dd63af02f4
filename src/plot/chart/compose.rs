//! Lays a figure out: its heading, its legends, and its panels in rows.

use super::{
    colour::GREY,
    drawing::{Drawing, PlacedText, Primitive},
    figure::{Figure, Line, Panel},
    font,
    panel_layout::{self, FONT_SIZE, PanelLayout},
    rect::Point,
};

const MARGIN: f64 = 14.0;
const LEGEND_ROW: f64 = 18.0;

pub fn compose(figure: &Figure) -> Drawing<'_> {
    let (width, columns) = (figure.width(), figure.columns());
    let room = width - 2.0 * MARGIN;
    let mut top = MARGIN + 16.0;
    let mut primitives =
        vec![Primitive::Text(PlacedText::new(font::fitted(&figure.title, 17.0, room), [MARGIN, top], 17.0, 0.0))];
    for note in &figure.notes {
        top += 18.0;
        let text = PlacedText::new(font::fitted(note, FONT_SIZE, room), [MARGIN, top], FONT_SIZE, 0.0);
        primitives.push(Primitive::Text(PlacedText { colour: GREY, ..text }));
    }
    top += 10.0;

    let names = |panel| entries(panel).map(|line| &line.name).collect::<Vec<_>>();
    let shared = figure.panels.first().filter(|first| figure.panels.iter().all(|panel| names(panel) == names(first)));
    if let Some(panel) = shared {
        top += legend(panel, [MARGIN, top], room, &mut primitives);
    }
    let cell = room / columns as f64;
    for row in figure.panels.chunks(columns) {
        let mut layouts: Vec<_> = row.iter().map(|panel| PanelLayout::new(panel, cell, columns == 1)).collect();
        // The layouts of a row start level, below the tallest of their headings.
        let mut heading: f64 = 0.0;
        for (column, (panel, layout)) in row.iter().zip(&mut layouts).enumerate() {
            layout.shift([MARGIN + column as f64 * cell, 0.0]);
            let left = layout.place.min[0];
            let (room, mut height) = (MARGIN + (column + 1) as f64 * cell - left - 8.0, 0.0);
            if !panel.title.is_empty() {
                height += 21.0;
                let title = font::fitted(&panel.title, 13.5, room);
                primitives.push(Primitive::Text(PlacedText::new(title, [left, top + height - 4.0], 13.5, 0.0)));
            }
            if shared.is_none() {
                height += legend(panel, [left, top + height], room, &mut primitives);
            }
            heading = heading.max(height);
        }
        let start = top + heading + 6.0;
        for layout in &mut layouts {
            layout.shift([0.0, start]);
            layout.draw(&mut primitives);
            top = top.max(layout.place.max[1] + panel_layout::LOWER_AXIS_HEIGHT);
        }
    }
    Drawing { title: &figure.title, size: [width, (top + 6.0).ceil()], primitives }
}

fn entries(panel: &Panel) -> impl Iterator<Item = &Line> {
    panel.lines.iter().filter(|line| !line.name.is_empty())
}

/// Sets the entries like words on a page, and gives the height that they take.
fn legend(panel: &Panel, [left, top]: Point, room: f64, primitives: &mut Vec<Primitive>) -> f64 {
    const KEY: f64 = 22.0;
    let (mut x, mut height) = (f64::INFINITY, 0.0);
    for line in entries(panel) {
        let name = font::fitted(&line.name, FONT_SIZE, 240.0);
        let length = KEY + 6.0 + font::width(&name, FONT_SIZE);
        if x + length > left + room {
            (x, height) = (left, height + LEGEND_ROW);
        }
        let y = top + height - 8.0;
        if line.dot == 0.0 || line.paths.iter().any(|path| path.len() > 1) {
            primitives.push(Primitive::Stroke(line.pen, vec![vec![[x + 1.0, y], [x + KEY, y]]]));
        }
        primitives.extend(panel_layout::dots(line, [[x + KEY / 2.0, y]].into_iter()));
        primitives.push(Primitive::Text(PlacedText::new(name, [x + KEY + 6.0, y + 4.0], FONT_SIZE, 0.0)));
        x += length + 14.0;
    }
    height
}
