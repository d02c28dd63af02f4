//! Lays a figure out: its heading, its legends, and its panels in rows.

use super::{
    Figure, GREY, Line, Panel, Point,
    drawing::{Drawing, Shape, Text},
    font,
    frame::{self, Frame, TYPE_SIZE},
};

const MARGIN: f64 = 14.0;
const LEGEND_ROW: f64 = 18.0;

pub fn compose(figure: &Figure) -> Drawing<'_> {
    let (width, columns) = (figure.width(), figure.columns());
    let room = width - 2.0 * MARGIN;
    let mut top = MARGIN + 16.0;
    let mut shapes = vec![Shape::Text(Text::new(font::fitted(&figure.title, 17.0, room), [MARGIN, top], 17.0, 0.0))];
    for note in &figure.notes {
        top += 18.0;
        let text = Text::new(font::fitted(note, TYPE_SIZE, room), [MARGIN, top], TYPE_SIZE, 0.0);
        shapes.push(Shape::Text(Text { colour: GREY, ..text }));
    }
    top += 10.0;

    let names = |panel| entries(panel).map(|line| &line.name).collect::<Vec<_>>();
    let shared = figure.panels.first().filter(|first| figure.panels.iter().all(|panel| names(panel) == names(first)));
    if let Some(panel) = shared {
        top += legend(panel, [MARGIN, top], room, &mut shapes);
    }
    let cell = room / columns as f64;
    for row in figure.panels.chunks(columns) {
        let mut frames: Vec<_> = row.iter().map(|panel| Frame::new(panel, cell, columns == 1)).collect();
        // The frames of a row start level, below the tallest of their headings.
        let mut heading: f64 = 0.0;
        for (column, (panel, frame)) in row.iter().zip(&mut frames).enumerate() {
            frame.shift([MARGIN + column as f64 * cell, 0.0]);
            let left = frame.place.min[0];
            let (room, mut height) = (MARGIN + (column + 1) as f64 * cell - left - 8.0, 0.0);
            if !panel.title.is_empty() {
                height += 21.0;
                let title = font::fitted(&panel.title, 13.5, room);
                shapes.push(Shape::Text(Text::new(title, [left, top + height - 4.0], 13.5, 0.0)));
            }
            if shared.is_none() {
                height += legend(panel, [left, top + height], room, &mut shapes);
            }
            heading = heading.max(height);
        }
        let start = top + heading + 6.0;
        for frame in &mut frames {
            frame.shift([0.0, start]);
            frame.draw(&mut shapes);
            top = top.max(frame.place.max[1] + frame::FOOT);
        }
    }
    Drawing { title: &figure.title, size: [width, (top + 6.0).ceil()], shapes }
}

fn entries(panel: &Panel) -> impl Iterator<Item = &Line> {
    panel.lines.iter().filter(|line| !line.name.is_empty())
}

/// Sets the entries like words on a page, and gives the height that they take.
fn legend(panel: &Panel, [left, top]: Point, room: f64, shapes: &mut Vec<Shape>) -> f64 {
    const KEY: f64 = 22.0;
    let (mut x, mut height) = (f64::INFINITY, 0.0);
    for line in entries(panel) {
        let name = font::fitted(&line.name, TYPE_SIZE, 240.0);
        let length = KEY + 6.0 + font::width(&name, TYPE_SIZE);
        if x + length > left + room {
            (x, height) = (left, height + LEGEND_ROW);
        }
        let y = top + height - 8.0;
        if line.dot == 0.0 || line.paths.iter().any(|path| path.len() > 1) {
            shapes.push(Shape::Stroke(line.pen, vec![vec![[x + 1.0, y], [x + KEY, y]]]));
        }
        shapes.extend(frame::dots(line, [[x + KEY / 2.0, y]].into_iter()));
        shapes.push(Shape::Text(Text::new(name, [x + KEY + 6.0, y + 4.0], TYPE_SIZE, 0.0)));
        x += length + 14.0;
    }
    height
}
