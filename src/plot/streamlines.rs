//! Evenly spaced streamlines of the Darcy flux, which no sealing crack lets through.
//!
//! A line ends where it comes near another (Jobard and Lefer 1997, "Creating evenly-spaced streamlines of arbitrary
//! density"). As in matplotlib's `streamplot`, a coarse occupancy grid stands in for their test of the distance.

use rstar::{
    RTree,
    primitives::{GeomWithData, Line},
};

use super::{
    chart::{Point, Polygons, Rect},
    map::MapView,
};

/// The samples along each side of a window: about one to each unit of the drawing.
const SAMPLES: usize = 512;
/// The cells of the occupancy grid along the longer side of a window, which sets the streamlines some 20 units apart.
const OCCUPANCY_CELLS: f64 = 34.0;
/// A streamline that crosses fewer of them is a stub, and is left out.
const FEWEST_CELLS: usize = 5;
/// A flux below this share of the largest is rounding noise.
const NOISE: f64 = 1e-7;
/// A crack stops a streamline if it lets less than this share of the flux beside it through. The recovered flux is not
/// exactly parallel to a sealing crack, so a streamline would otherwise drift across.
const SEALING: f64 = 0.02;

/// A segment of a crack in fractions of the window, with the flux across it.
type CrackSegment = GeomWithData<Line<Point>, f64>;

/// A vector field at the centres of a fine, even grid, on which a look-up needs no search.
pub struct SampledVectors {
    window: Rect,
    parts: [Vec<f64>; 2],
}

impl SampledVectors {
    pub fn new(polygons: &Polygons, parts: &[Vec<f64>; 2], window: Rect) -> Self {
        Self { window, parts: [0, 1].map(|axis| polygons.sample(&parts[axis], &window, [SAMPLES; 2])) }
    }

    /// At the nearest sample.
    pub fn near(&self, point: Point) -> Option<Point> {
        let sample = cell_at(&self.window, point, [SAMPLES; 2]);
        Some([self.parts[0][sample], self.parts[1][sample]]).filter(|vector| vector[0].is_finite())
    }
}

/// The cell of an even grid over `window` that is nearest to a point.
fn cell_at(window: &Rect, point: Point, counts: [usize; 2]) -> usize {
    let fractions = window.fractions(point);
    let [column, row] = [0, 1].map(|axis| ((fractions[axis] * counts[axis] as f64) as usize).min(counts[axis] - 1));
    row * counts[0] + column
}

/// `flux` is at the polygons' points, and `through` is the flux across the cracks at theirs.
pub fn trace(view: &MapView, polygons: &Polygons, flux: &[Vec<f64>; 2], through: &[f64]) -> Vec<Vec<Point>> {
    let shown = view.window.unwrap_or(view.domain);
    let range = |axis: usize| [shown.min[axis].max(view.domain.min[axis]), shown.max[axis].min(view.domain.max[axis])];
    let window = Rect::from_ranges([0, 1].map(range));
    let flux = SampledVectors::new(polygons, flux, window);
    let size = window.size();
    let counts = size.map(|side| (OCCUPANCY_CELLS * side / size[0].max(size[1])).ceil().max(6.0) as usize);
    let fastest = flux.parts.iter().flatten().fold(0.0, |most: f64, part| most.max(part.abs()));
    let cracks = crack_segments(view, &window, through);
    let mut tracer =
        Tracer { flux, cracks, noise: NOISE * fastest, counts, occupied: vec![false; counts[0] * counts[1]] };

    // The slowest flow is seeded first: its lines run on into the fast flow, where lines crowd.
    let centre = |cell: usize| {
        let index = [cell % counts[0], cell / counts[0]];
        [0, 1].map(|axis| window.min[axis] + (index[axis] as f64 + 0.5) / counts[axis] as f64 * size[axis])
    };
    let mut seeds: Vec<_> = (0..tracer.occupied.len()).map(centre).collect();
    let speed = |seed: &Point| tracer.flux.near(*seed).map_or(0.0, |[x, y]| x.hypot(y));
    seeds.sort_by(|a, b| speed(a).total_cmp(&speed(b)));
    seeds.into_iter().filter_map(|seed| tracer.through(seed)).collect()
}

/// The segments in the window across which the flux is known.
fn crack_segments(view: &MapView, window: &Rect, through: &[f64]) -> RTree<CrackSegment> {
    let mut segments = Vec::new();
    for (_, ends) in view.traces() {
        let [first, second] = ends.map(|end| end.of(|point| through[point].abs()));
        for piece in window.clip(&ends.map(|end| view.plane.locate(&end, &view.layout.cracks.points))) {
            let [from, to] = [piece[0], piece[1]].map(|end| window.fractions(end));
            if from != to && !first.is_nan() {
                segments.push(CrackSegment::new(Line::new(from, to), first.max(second)));
            }
        }
    }
    RTree::bulk_load(segments)
}

struct Tracer {
    flux: SampledVectors,
    cracks: RTree<CrackSegment>,
    noise: f64,
    counts: [usize; 2],
    /// Each cell of the occupancy grid holds one streamline at most.
    occupied: Vec<bool>,
}

impl Tracer {
    /// The streamline through a seed, unless it would be a stub.
    fn through(&mut self, seed: Point) -> Option<Vec<Point>> {
        let cell = cell_at(&self.flux.window, seed, self.counts);
        if std::mem::replace(&mut self.occupied[cell], true) {
            return None;
        }
        let mut claimed = vec![cell];
        let mut path = self.follow(seed, -1.0, &mut claimed);
        path.reverse();
        path.extend(self.follow(seed, 1.0, &mut claimed).into_iter().skip(1));
        if claimed.len() < FEWEST_CELLS {
            claimed.into_iter().for_each(|cell| self.occupied[cell] = false);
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
            let cell = cell_at(&window, next, self.counts);
            if cell != cell_at(&window, point, self.counts) {
                if std::mem::replace(&mut self.occupied[cell], true) {
                    break;
                }
                claimed.push(cell);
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
        // A step is one sample long, so none can jump a crack that is looked for within that distance.
        let mut near = self.cracks.locate_within_distance(window.fractions(point), (SAMPLES as f64).powi(-2));
        let passes = near.all(|segment| segment.data > SEALING * speed);
        let samples_per_time = SAMPLES as f64 * (x / window.size()[0]).hypot(y / window.size()[1]);
        (speed > self.noise && passes).then(|| [x / samples_per_time, y / samples_per_time])
    }
}
