//! Names beside their points, where they hide the least.

use super::{
    colour::WHITE,
    drawing::{Pen, PlacedText, Primitive},
    font,
    rect::{Point, Rect, distance},
};

const SIZE: f64 = 11.5;
const HEIGHT: f64 = 14.0;

/// All places are on the page. A label that would cover another, or leave the frame, is left out.
pub fn place(
    labels: &[(Point, &str)],
    frame: &Rect,
    paths: impl Iterator<Item = Vec<Point>>,
    primitives: &mut Vec<Primitive>,
) {
    if labels.is_empty() {
        return;
    }
    let (paths, mut taken): (Vec<_>, Vec<Rect>) = (paths.collect(), Vec::new());
    for &(point, text) in labels.iter().filter(|(point, _)| frame.grown(0.01).contains(*point)) {
        let text = font::fitted(text, SIZE, 160.0);
        let width = font::width(&text, SIZE) + 8.0;
        let is_free = |label_box: &Rect| {
            frame.contains(label_box.min)
                && frame.contains(label_box.max)
                && !taken.iter().any(|other| other.overlaps(label_box))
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
        let spine = vec![[left + 0.5 * HEIGHT, middle], [right - 0.5 * HEIGHT, middle]];
        primitives.push(Primitive::Stroke(Pen::new(WHITE, HEIGHT), vec![spine]));
        primitives.push(Primitive::Text(PlacedText::new(text, [0.5 * (left + right), middle + 4.0], SIZE, 0.5)));
        taken.push(label_box);
    }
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
