//! Evenly spaced streamlines of the Darcy flux, which no sealing crack lets through.

use super::map::View;
use crate::export::chart::{Patches, Point, Rect};

/// The samples along each side of a window.
const SAMPLES: usize = 512;
/// The streamlines that fit side by side along the longer side of a window.
const LANES: f64 = 34.0;
/// A flux below this share of the largest is rounding noise.
const STILL: f64 = 1e-7;

/// A vector field at the centres of a fine, even grid, on which a look-up needs no search.
pub struct Sampled {
    window: Rect,
    parts: [Vec<f64>; 2],
}

impl Sampled {
    pub fn new(patches: &Patches, parts: &[Vec<f64>; 2], window: Rect) -> Self {
        Self { window, parts: [0, 1].map(|axis| patches.sample(&parts[axis], &window, [SAMPLES; 2])) }
    }

    /// At the nearest sample.
    pub fn near(&self, point: Point) -> Option<Point> {
        let sample = slot(&self.window, point, [SAMPLES; 2]);
        Some([self.parts[0][sample], self.parts[1][sample]]).filter(|vector| vector[0].is_finite())
    }
}

/// The cell of an even grid over `window` that is nearest to a point.
fn slot(window: &Rect, point: Point, counts: [usize; 2]) -> usize {
    let fractions = window.fractions(point);
    let [column, row] = [0, 1].map(|axis| ((fractions[axis] * counts[axis] as f64) as usize).min(counts[axis] - 1));
    row * counts[0] + column
}

/// `flux` is at the patches' points, and `through` is the flux across the cracks at theirs.
pub fn trace(view: &View, patches: &Patches, flux: &[Vec<f64>; 2], through: &[f64]) -> Vec<Vec<Point>> {
    let shown = view.window.unwrap_or(view.domain);
    let range = |axis: usize| [shown.min[axis].max(view.domain.min[axis]), shown.max[axis].min(view.domain.max[axis])];
    let window = Rect::from_ranges([0, 1].map(range));
    let flux = Sampled::new(patches, flux, window);
    let size = window.size();
    let lanes = size.map(|side| (LANES * side / size[0].max(size[1])).ceil().max(6.0) as usize);
    let fastest = flux.parts.iter().flatten().fold(0.0, |most: f64, part| most.max(part.abs()));
    let passed = passed_by_cracks(view, &window, through);
    let mut tracer = Tracer { flux, passed, still: STILL * fastest, lanes, taken: vec![false; lanes[0] * lanes[1]] };

    // The slowest flow is seeded first: its lines run on into the fast flow, where lines crowd.
    let centre = |lane: usize| {
        let index = [lane % lanes[0], lane / lanes[0]];
        [0, 1].map(|axis| window.min[axis] + (index[axis] as f64 + 0.5) / lanes[axis] as f64 * size[axis])
    };
    let mut seeds: Vec<_> = (0..tracer.taken.len()).map(centre).collect();
    let speed = |seed: &Point| tracer.flux.near(*seed).map_or(0.0, |[x, y]| x.hypot(y));
    seeds.sort_by(|a, b| speed(a).total_cmp(&speed(b)));
    seeds.into_iter().filter_map(|seed| tracer.through(seed)).collect()
}

/// At each sample, the least flux that a crack there lets through; infinite away from the cracks.
fn passed_by_cracks(view: &View, window: &Rect, through: &[f64]) -> Vec<f64> {
    let mut passed = vec![f64::INFINITY; SAMPLES * SAMPLES];
    for (_, ends) in view.traces() {
        let flux = ends.iter().map(|end| end.of(|point| through[point].abs())).fold(0.0, f64::max);
        let flux = if ends[0].of(|point| through[point]).is_nan() { f64::INFINITY } else { flux };
        for piece in window.clip(&ends.map(|end| view.plane.locate(&end, &view.layout.cracks.points))) {
            let [from, to] = [piece[0], piece[1]].map(|end| window.fractions(end).map(|share| share * SAMPLES as f64));
            let steps = (2.0 * (to[0] - from[0]).hypot(to[1] - from[1])).ceil().max(1.0);
            for step in 0..=steps as u32 {
                let along = |axis: usize| from[axis] + f64::from(step) / steps * (to[axis] - from[axis]);
                // Two samples thick, so that no step of a streamline jumps it.
                for nudge in [[-0.5, -0.5], [-0.5, 0.5], [0.5, -0.5], [0.5, 0.5]] {
                    let [column, row] = [0, 1].map(|axis| ((along(axis) + nudge[axis]) as usize).min(SAMPLES - 1));
                    passed[row * SAMPLES + column] = passed[row * SAMPLES + column].min(flux);
                }
            }
        }
    }
    passed
}

struct Tracer {
    flux: Sampled,
    passed: Vec<f64>,
    still: f64,
    lanes: [usize; 2],
    /// Each cell of the coarse grid of lanes holds one streamline at most.
    taken: Vec<bool>,
}

impl Tracer {
    /// The streamline through a seed, unless it would be a stub.
    fn through(&mut self, seed: Point) -> Option<Vec<Point>> {
        let lane = slot(&self.flux.window, seed, self.lanes);
        if std::mem::replace(&mut self.taken[lane], true) {
            return None;
        }
        let mut claimed = vec![lane];
        let mut path = self.follow(seed, -1.0, &mut claimed);
        path.reverse();
        path.extend(self.follow(seed, 1.0, &mut claimed).into_iter().skip(1));
        if claimed.len() < 5 {
            claimed.into_iter().for_each(|lane| self.taken[lane] = false);
            return None;
        }
        Some(path.chunks(3).map(|few| few[0]).chain(path.last().copied()).collect())
    }

    /// The midpoint rule, with the flow or against it, until the line meets another, a barrier, a side or a sink.
    fn follow(&mut self, seed: Point, sign: f64, claimed: &mut Vec<usize>) -> Vec<Point> {
        let (window, mut path, mut point) = (self.flux.window, vec![seed], seed);
        let advance = |from: Point, step: Point, share: f64| [0, 1].map(|axis| from[axis] + sign * share * step[axis]);
        while path.len() < 8 * SAMPLES
            && let Some(first) = self.step(point)
            && let Some(second) = self.step(advance(point, first, 0.5))
            && let next = advance(point, second, 1.0)
            && self.step(next).is_some_and(|third| first[0] * third[0] + first[1] * third[1] > 0.0)
        {
            let lane = slot(&window, next, self.lanes);
            if lane != slot(&window, point, self.lanes) {
                if std::mem::replace(&mut self.taken[lane], true) {
                    break;
                }
                claimed.push(lane);
            }
            point = next;
            path.push(point);
        }
        path
    }

    /// One sample's length along the flow, if a streamline may pass here.
    fn step(&self, point: Point) -> Option<Point> {
        let window = &self.flux.window;
        let [x, y] = self.flux.near(point).filter(|_| window.contains(point))?;
        let speed = x.hypot(y);
        let passes = self.passed[slot(window, point, [SAMPLES; 2])] > 0.02 * speed;
        let pace = SAMPLES as f64 * (x / window.size()[0]).hypot(y / window.size()[1]);
        (speed > self.still && passes).then(|| [x / pace, y / pace])
    }
}
