//! Names beside their points, where they hide the least.

use std::io;

use plotters::backend::DrawingBackend;

use super::{
    canvas::Canvas,
    colour::{BLACK, WHITE},
    figure::Pen,
    font,
    rect::{Point, Rect, distance},
};

const LONGEST: f64 = 160.0;
const SIZE: f64 = 11.5;
const HEIGHT: f64 = 14.0;

/// All places are on the page. A label that would cover another, or leave the frame, is left out. `in_rows` keeps each level with
/// its point.
pub fn draw(
    canvas: &Canvas<impl DrawingBackend>,
    labels: &[(Point, &str)],
    frame: &Rect,
    paths: &[Vec<Point>],
    in_rows: bool,
) -> io::Result<()> {
    let mut taken: Vec<Rect> = Vec::new();
    for &(point, text) in labels.iter().filter(|(point, _)| frame.grown(0.01).contains(*point)) {
        let width = font::width(text, SIZE).min(LONGEST) + 8.0;
        let is_free = |it: &Rect| {
            let is_placed = frame.contains(it.min)
                && frame.contains(it.max)
                && (!in_rows || it.min[1] < point[1] && point[1] < it.max[1]);
            is_placed && !taken.iter().any(|other| other.overlaps(it))
        };
        // A label that is nearer to another label's point would pass for that one's.
        let overlap = |label_box: &Rect| {
            let mistaken = labels.iter().any(|(other, _)| gap(label_box, *other) + 0.1 < gap(label_box, point));
            (mistaken, paths.iter().any(|path| !label_box.clip(path).is_empty()))
        };
        let Some(label_box) = candidate_boxes(point, width).into_iter().filter(is_free).min_by_key(overlap) else {
            continue;
        };
        let ([left, right], middle) = (label_box.range(0), label_box.min[1] + 0.5 * HEIGHT);
        canvas.stroke(Pen::new(WHITE, HEIGHT), &[[left + 0.5 * HEIGHT, middle], [right - 0.5 * HEIGHT, middle]])?;
        canvas.text(text, [left + 4.0, middle + 4.0], SIZE, LONGEST, BLACK)?;
        taken.push(label_box);
    }
    Ok(())
}

/// At the four corners of a point, and to its sides.
fn candidate_boxes([x, y]: Point, width: f64) -> [Rect; 6] {
    let (left, above, level) = (-4.0 - width, -4.0 - HEIGHT, -0.5 * HEIGHT);
    let corners = [[4.0, above], [4.0, 4.0], [left, above], [left, 4.0], [6.0, level], [left - 2.0, level]];
    corners.map(|[dx, dy]| Rect { min: [x + dx, y + dy], max: [x + dx + width, y + dy + HEIGHT] })
}

fn gap(label_box: &Rect, point: Point) -> f64 {
    distance(point, [0, 1].map(|axis| point[axis].max(label_box.min[axis]).min(label_box.max[axis])))
}
