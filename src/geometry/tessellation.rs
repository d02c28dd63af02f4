//! Cuts a crack into elements of the size that a report wants.

use std::array::from_fn;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{BoxTree, Foot, Shape, Simplex, Vector, facet::Facet, key};

/// The most that a smooth curve turns within one element, in radians. The element then falls 0.2% short of its arc.
const TURN: f64 = 0.2;
/// Keeps a length that is a whole number of spacings, but for rounding, from gaining an element.
const SLACK: f64 = 1.0 - 1e-6;

/// The lengths that are wanted along each axis at some position: `lengths`, halved `level` times.
#[derive(Clone, Copy)]
pub struct Spacing<const D: usize> {
    /// They change gradually from place to place, while the level may rise and fall.
    pub lengths: Vector<D>,
    pub level: u8,
}

impl<const D: usize> Spacing<D> {
    pub fn even(length: f64) -> Self {
        Self { lengths: Vector::repeat(length), level: 0 }
    }

    /// How many of them a vector is long: before the halvings, and after.
    fn counts(&self, vector: &Vector<D>) -> [f64; 2] {
        let count = vector.component_div(&self.lengths).norm();
        [count, count * (1_u64 << self.level) as f64]
    }
}

type SpacingAt<'a, const D: usize> = &'a dyn Fn(&Vector<D>) -> Spacing<D>;

/// A crack cut into segments or triangles, for reporting.
#[derive(Clone, Debug)]
pub struct Tessellation<const D: usize> {
    /// In 2D, in order along the crack.
    pub points: Vec<Foot<D>>,
    /// Each point's distance from the nearest end or rim (those on the domain's sides included), as a fraction
    /// of the length, or in 3D of twice the largest such distance. 0.5 on a closed crack.
    pub depths: Vec<f64>,
    pub elements: Vec<[usize; D]>,
}

impl<const D: usize> Shape<D> {
    /// Elements about as long as `spacing` asks at their place; an arc's many facets do not force small ones.
    pub fn tessellate(&self, spacing: SpacingAt<D>) -> Tessellation<D> {
        let mut tessellation = Tessellation { points: Vec::new(), depths: Vec::new(), elements: Vec::new() };
        if D == 2 {
            let joined = |a: &Facet<D>, b: &Facet<D>| a.simplex.corners()[1] == b.simplex.corners()[0];
            // A closed crack that the domain cuts begins at a cut.
            let mut facets = self.facets.to_vec();
            if joined(&facets[facets.len() - 1], &facets[0]) {
                let cut = facets.windows(2).position(|pair| !joined(&pair[0], &pair[1]));
                facets.rotate_left(cut.map_or(0, |last| last + 1));
            }
            facets.chunk_by(joined).for_each(|piece| tessellation.add_curve(piece, spacing));
        } else {
            tessellation.add_triangles(&self.facets, spacing);
            tessellation.depths = self.depths_from_rim(&tessellation.points);
        }
        tessellation
    }

    fn depths_from_rim(&self, points: &[Foot<D>]) -> Vec<f64> {
        let distance = |point: &Foot<D>| {
            let distance = |part: usize| self.rim[part].distance(&point.position);
            self.rim_tree.nearest(&point.position, distance).map(distance)
        };
        let distances: Vec<_> = points.iter().map(distance).collect();
        let largest = distances.iter().flatten().copied().fold(self.tolerance(), f64::max);
        distances.iter().map(|distance| distance.map_or(0.5, |distance| 0.5 * distance / largest)).collect()
    }
}

/// Interpolates between the points of segments or triangles.
pub struct Interpolator<const D: usize> {
    elements: Vec<([usize; D], Simplex<D>)>,
    tree: BoxTree<D>,
}

impl<const D: usize> Interpolator<D> {
    pub fn new(elements: impl Iterator<Item = [usize; D]>, position: impl Fn(usize) -> Vector<D>) -> Self {
        let elements: Vec<_> = elements.map(|points| (points, Simplex::new(&points.map(&position)))).collect();
        Self { tree: BoxTree::new(elements.iter().map(|element| element.1.bounds())), elements }
    }

    /// The points of the nearest element, each with its weight.
    pub fn at(&self, position: &Vector<D>) -> [(usize, f64); D] {
        let nearest = self.tree.nearest(position, |element| self.elements[element].1.distance(position));
        let (points, simplex) = &self.elements[nearest.unwrap_or(0)];
        let weights = simplex.weights(position);
        from_fn(|corner| (points[corner], weights[corner]))
    }
}

impl<const D: usize> Tessellation<D> {
    /// Adds an unbroken run of segments, with a point at every kink.
    fn add_curve(&mut self, piece: &[Facet<D>], spacing: SpacingAt<D>) {
        let first = self.points.len();
        self.points.push(piece[0].foot(piece[0].simplex.corners()[0]));
        for smooth in piece.chunk_by(Facet::runs_smoothly_into) {
            let last = self.points.len() - 1;
            let kink = self.points[last];
            if let Some(normal) = (kink.normal() + smooth[0].normals[0]).try_normalize(1e-6) {
                self.points[last] = Foot::new(kink.position, &normal, kink.along);
            }
            self.points.extend(subdivide(smooth, spacing));
        }
        self.elements.extend((first..self.points.len() - 1).map(|start| from_fn(|end| start + end)));

        let points = &self.points[first..];
        let mut passed = vec![0.0];
        for pair in points.windows(2) {
            passed.push(passed[passed.len() - 1] + (pair[1].position - pair[0].position).norm());
        }
        let (length, closed) = (passed[points.len() - 1], points[0].position == points[points.len() - 1].position);
        self.depths.extend(passed.iter().map(|passed| if closed { 0.5 } else { passed.min(length - passed) / length }));
    }

    fn add_triangles(&mut self, facets: &[Facet<D>], spacing: SpacingAt<D>) {
        let mut numbers = FxHashMap::default();
        for (facet, corners) in bisect(facets, spacing) {
            self.elements.push(from_fn(|corner| {
                *numbers.entry(key(&corners[corner])).or_insert_with(|| {
                    self.points.push(facet.foot(corners[corner]));
                    self.points.len() - 1
                })
            }));
        }
    }
}

/// Halves the longest edge of each triangle that has one too long, or one that its neighbour has halved (Rivara, 1984). The
/// level has no say in which is the longest, or the triangles could get ever thinner.
fn bisect<'a, const D: usize>(facets: &'a [Facet<D>], spacing: SpacingAt<D>) -> Vec<(&'a Facet<D>, [Vector<D>; 3])> {
    let mut triangles: Vec<_> = facets.iter().map(|it| (it, from_fn(|corner| it.simplex.corners()[corner]))).collect();
    // The middles of the edges that were halved although they were short enough.
    let mut middles = FxHashSet::default();
    loop {
        let (known, mut pending) = (middles.len(), std::mem::take(&mut triangles));
        pending.reverse();
        while let Some((facet, corners)) = pending.pop() {
            let edges = [0, 1, 2].map(|start| {
                let [a, b, c]: [Vector<D>; 3] = [0, 1, 2].map(|step| corners[(start + step) % 3]);
                let middle = 0.5 * (a + b);
                let [length, count] = spacing(&middle).counts(&(b - a));
                (length, SLACK * count > 1.5 || middles.contains(&key(&middle)), [a, middle, b, c])
            });
            // Of edges that are equally long but for rounding, the first is halved.
            let longest = edges.into_iter().reduce(|first, next| if SLACK * next.0 > first.0 { next } else { first });
            match longest.filter(|_| edges.iter().any(|edge| edge.1)) {
                Some((_, is_due, [a, middle, b, c])) => {
                    middles.extend((!is_due).then(|| key(&middle)));
                    pending.extend([(facet, [a, middle, c]), (facet, [middle, b, c])]);
                }
                None => triangles.push((facet, corners)),
            }
        }
        if middles.len() == known {
            return triangles;
        }
    }
}

/// The points after the first that cut a smooth run of segments into equal numbers of spacings.
fn subdivide<const D: usize>(facets: &[Facet<D>], spacing: SpacingAt<D>) -> Vec<Foot<D>> {
    // Stretches over which the spacing is about constant, each with the count of elements up to its end.
    let (mut stretches, mut total) = (Vec::new(), 0.0);
    for facet in facets {
        let turn_per_length = (facet.normals[1] - facet.normals[0]).norm() / facet.measure();
        let mut pending: Vec<_> = facet.simplex.edges().collect();
        while let Some([a, b]) = pending.pop() {
            let middle = 0.5 * (a + b);
            let elements = spacing(&middle).counts(&(b - a))[1].max((b - a).norm() * turn_per_length / TURN);
            if SLACK * elements > 1.0 && middle != a && middle != b {
                pending.extend([[middle, b], [a, middle]]);
            } else {
                total += elements;
                stretches.push((facet, [a, b], elements, total));
            }
        }
    }
    let count = (SLACK * total).ceil();
    let inner = (1..count as usize).map(|step| {
        let wanted = total * step as f64 / count;
        let (facet, [a, b], elements, end) = stretches[stretches.partition_point(|stretch| stretch.3 < wanted)];
        facet.foot(b + (a - b) * ((end - wanted) / elements))
    });
    let last = &facets[facets.len() - 1];
    inner.chain([last.foot(last.simplex.corners()[1])]).collect()
}
