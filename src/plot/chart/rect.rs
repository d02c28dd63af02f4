//! Points and rectangles of a plane, and paths clipped to them.

use super::axis::extent;

pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn from_ranges([x, y]: [[f64; 2]; 2]) -> Self {
        Self { min: [x[0], y[0]], max: [x[1], y[1]] }
    }

    /// The smallest that holds the points; the unit square if there are none.
    pub fn around(points: impl Iterator<Item = Point> + Clone) -> Self {
        Self::from_ranges([0, 1].map(|axis| extent(points.clone().map(|point| point[axis])).unwrap_or([0.0, 1.0])))
    }

    pub fn range(&self, axis: usize) -> [f64; 2] {
        [self.min[axis], self.max[axis]]
    }

    pub fn size(&self) -> Point {
        [0, 1].map(|axis| self.max[axis] - self.min[axis])
    }

    pub fn contains(&self, point: Point) -> bool {
        (0..2).all(|axis| self.min[axis] <= point[axis] && point[axis] <= self.max[axis])
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.min[axis] < other.max[axis] && other.min[axis] < self.max[axis])
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { min: self.min.map(|low| low - margin), max: self.max.map(|high| high + margin) }
    }

    /// 0 at `min` and 1 at `max`, along each axis.
    pub fn fractions(&self, point: Point) -> Point {
        [0, 1].map(|axis| (point[axis] - self.min[axis]) / (self.max[axis] - self.min[axis]))
    }

    pub fn outline(&self) -> Vec<Point> {
        vec![self.min, [self.max[0], self.min[1]], self.max, [self.min[0], self.max[1]], self.min]
    }

    /// The pieces of a path that lie inside. A point that is not finite breaks the path.
    pub fn clip(&self, path: &[Point]) -> Vec<Vec<Point>> {
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        for [from, to] in path.windows(2).filter_map(|ends| self.clip_segment(ends[0], ends[1])) {
            match pieces.last_mut() {
                Some(piece) if piece.last() == Some(&from) => piece.push(to),
                _ => pieces.push(vec![from, to]),
            }
        }
        pieces
    }

    /// The method of Liang and Barsky (1984, ACM Trans. Graph. 3, 1).
    fn clip_segment(&self, from: Point, to: Point) -> Option<[Point; 2]> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            let step = to[axis] - from[axis];
            if !step.is_finite() {
                return None;
            }
            // A step of zero gives infinities of the right signs.
            let [low, high] = self.range(axis).map(|edge| (edge - from[axis]) / step);
            (enter, leave) = (enter.max(low.min(high)), leave.min(low.max(high)));
        }
        (enter <= leave).then(|| [between(from, to, enter), between(from, to, leave)])
    }
}

/// Exact at both ends.
fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| (1.0 - share) * from[axis] + share * to[axis])
}

pub fn distance(from: Point, to: Point) -> f64 {
    magnitude(&[to[0] - from[0], to[1] - from[1]])
}

pub fn magnitude(vector: &[f64]) -> f64 {
    vector.iter().map(|part| part * part).sum::<f64>().sqrt()
}
