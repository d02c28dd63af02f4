//! Names beside their points, where they hide the least.

use super::{
    Pen, Point, Rect, WHITE,
    drawing::{Shape, Text, distance},
    font,
};

const SIZE: f64 = 11.5;
const HEIGHT: f64 = 14.0;

/// All places are on the page. A label that would cover another, or leave the frame, is left out.
pub fn set(labels: &[(Point, &str)], frame: &Rect, paths: impl Iterator<Item = Vec<Point>>, shapes: &mut Vec<Shape>) {
    if labels.is_empty() {
        return;
    }
    let (paths, mut taken): (Vec<_>, Vec<Rect>) = (paths.collect(), Vec::new());
    for &(point, text) in labels.iter().filter(|(point, _)| frame.grown(0.01).contains(*point)) {
        let text = font::fitted(text, SIZE, 160.0);
        let width = font::width(&text, SIZE) + 8.0;
        let is_free = |plate: &Rect| {
            frame.contains(plate.min) && frame.contains(plate.max) && !taken.iter().any(|other| other.overlaps(plate))
        };
        // A plate that is nearer to another label's point would pass for that one's.
        let harm = |plate: &Rect| {
            let mistaken = labels.iter().any(|(other, _)| gap(plate, *other) + 0.1 < gap(plate, point));
            (mistaken, paths.iter().any(|path| !plate.clip(path).is_empty()))
        };
        let Some(plate) = plates(point, width).into_iter().filter(is_free).min_by_key(harm) else { continue };
        let ([left, right], middle) = (plate.range(0), plate.min[1] + 0.5 * HEIGHT);
        let spine = vec![[left + 0.5 * HEIGHT, middle], [right - 0.5 * HEIGHT, middle]];
        shapes.push(Shape::Stroke(Pen::new(WHITE, HEIGHT), vec![spine]));
        shapes.push(Shape::Text(Text::new(text, [0.5 * (left + right), middle + 4.0], SIZE, 0.5)));
        taken.push(plate);
    }
}

/// At the four corners of a point, and to its sides.
fn plates([x, y]: Point, width: f64) -> [Rect; 6] {
    let (left, above, level) = (-4.0 - width, -4.0 - HEIGHT, -0.5 * HEIGHT);
    let corners = [[4.0, above], [4.0, 4.0], [left, above], [left, 4.0], [6.0, level], [left - 2.0, level]];
    corners.map(|[dx, dy]| Rect { min: [x + dx, y + dy], max: [x + dx + width, y + dy + HEIGHT] })
}

fn gap(plate: &Rect, point: Point) -> f64 {
    distance(point, [0, 1].map(|axis| point[axis].max(plate.min[axis]).min(plate.max[axis])))
}
