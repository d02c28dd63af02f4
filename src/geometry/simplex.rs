//! Points, segments and triangles.

use std::array::from_fn;

use super::{Bounds, Vector, cross, key, turned, unit};

/// A point, a segment or a triangle.
#[derive(Clone, Copy, Debug)]
pub struct Simplex<const D: usize> {
    corners: [Vector<D>; 3],
    count: usize,
}

impl<const D: usize> Simplex<D> {
    /// From one, two or three corners.
    pub fn new(corners: &[Vector<D>]) -> Self {
        Self { corners: from_fn(|place| corners[place.min(corners.len() - 1)]), count: corners.len() }
    }

    pub fn corners(&self) -> &[Vector<D>] {
        &self.corners[..self.count]
    }

    pub fn bounds(&self) -> Bounds<D> {
        Bounds::of(self.corners())
    }

    pub fn map(&self, change: impl Fn(&Vector<D>) -> Vector<D>) -> Self {
        Self { corners: self.corners.each_ref().map(change), count: self.count }
    }

    /// The simplex of the corners that pass a test, if any do.
    pub fn part(&self, keep: impl Fn(&Vector<D>) -> bool) -> Option<Self> {
        let mut part = Self { corners: self.corners, count: 0 };
        for corner in self.corners().iter().filter(|corner| keep(corner)) {
            part.corners[part.count] = *corner;
            part.count += 1;
        }
        (part.count > 0).then(|| Self::new(part.corners()))
    }

    /// A triangle has three, a segment is its own, and a point has none.
    pub fn edges(&self) -> impl Iterator<Item = [Vector<D>; 2]> + use<'_, D> {
        (0..self.count * (self.count - 1) / 2).map(|edge| [self.corners[edge], self.corners[(edge + 1) % 3]])
    }

    /// The ends of a segment or the edges of a triangle; the n-th lies opposite the n-th corner.
    pub fn borders(&self) -> impl Iterator<Item = Self> + use<'_, D> {
        (0..self.count).map(|skipped| {
            let others: [Vector<D>; 2] = from_fn(|step| self.corners[(skipped + 1 + step) % self.count]);
            Self::new(&others[..self.count - 1])
        })
    }

    /// Equal for simplices with the same corners in any order.
    pub(super) fn key(&self) -> [[u64; D]; 3] {
        let mut keys = from_fn(|place| if place < self.count { key(&self.corners[place]) } else { [u64::MAX; D] });
        keys.sort_unstable();
        keys
    }

    /// The normal of a facet times its length or area.
    pub fn area_vector(&self) -> Vector<D> {
        let [a, b, c] = &self.corners;
        if D == 2 { turned(&(b - a)) } else { 0.5 * cross(&(b - a), &(c - a)) }
    }

    pub fn closest(&self, position: &Vector<D>) -> Vector<D> {
        if self.count == 3 {
            let normal = self.area_vector();
            if self.edges().all(|[a, b]| cross(&(b - a), &(position - a)).dot(&normal) > 0.0) {
                return position - normal * ((position - self.corners[0]).dot(&normal) / normal.norm_squared());
            }
        }
        let on_edges = self.edges().map(|[a, b]| a + (b - a) * share(&a, &b, position));
        let distance = |point: &Vector<D>| (point - position).norm_squared();
        on_edges.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(self.corners[0])
    }

    /// By separating axes: those of the box, a facet's normal, and in 3D each edge's cross product with each of the box's.
    pub fn touches(&self, bounds: &Bounds<D>) -> bool {
        let overlaps_along = |direction: Vector<D>| {
            let heights = self.corners.map(|corner| direction.dot(&(corner - bounds.centre())));
            let reach = 0.5 * direction.abs().dot(&bounds.size());
            heights.iter().any(|&height| height <= reach) && heights.iter().any(|&height| height >= -reach)
        };
        let edges_overlap =
            || self.edges().all(|[a, b]| (0..D).all(|axis| overlaps_along(cross(&(b - a), &unit(axis)))));
        self.bounds().touches(bounds)
            && (self.count < D || overlaps_along(self.area_vector()))
            && (D == 2 || edges_overlap())
    }

    /// The weights on a facet's corners that give its closest point to a position.
    pub fn weights(&self, position: &Vector<D>) -> [f64; D] {
        let point = self.closest(position);
        let opposite = |corner: usize| {
            let mut part = *self;
            part.corners[corner] = point;
            part.area_vector().norm().max(f64::MIN_POSITIVE)
        };
        let parts: [f64; D] = from_fn(opposite);
        parts.map(|part| part / parts.iter().sum::<f64>())
    }

    pub fn distance(&self, position: &Vector<D>) -> f64 {
        (self.closest(position) - position).norm()
    }
}

/// How far from `a` to `b` the segment's closest point to `position` lies.
pub fn share<const D: usize>(a: &Vector<D>, b: &Vector<D>, position: &Vector<D>) -> f64 {
    let length_squared = (b - a).norm_squared();
    if length_squared > 0.0 { ((position - a).dot(&(b - a)) / length_squared).clamp(0.0, 1.0) } else { 0.0 }
}

/// Where a linear `height` changes sign between two points. Their order does not change a bit of it, so facets
/// that share an edge stay joined when they are cut.
pub fn root<const D: usize>(ends: [Vector<D>; 2], height: impl Fn(&Vector<D>) -> f64) -> Option<Vector<D>> {
    let [a, b] = if height(&ends[0]) < 0.0 { ends } else { [ends[1], ends[0]] };
    let (below, above) = (height(&a), height(&b));
    (below < 0.0 && above > 0.0).then(|| a + (b - a) * (below / (below - above)))
}

/// The part of a segment or a convex polygon where a linear `height` is not negative, in the same order
/// (Sutherland and Hodgman, 1974).
pub fn clip<const D: usize>(outline: &[Vector<D>], height: impl Fn(&Vector<D>) -> f64) -> Vec<Vector<D>> {
    let mut kept = Vec::with_capacity(outline.len() + 1);
    for (place, corner) in outline.iter().enumerate() {
        if height(corner) >= 0.0 {
            kept.push(*corner);
        }
        if outline.len() > 2 || place == 0 {
            kept.extend(root([*corner, outline[(place + 1) % outline.len()]], &height));
        }
    }
    kept
}

/// The facets that fill a segment in 2D, or a convex polygon in 3D.
pub fn fan<const D: usize>(outline: &[Vector<D>]) -> impl Iterator<Item = Simplex<D>> {
    let rest = outline.get(1..).unwrap_or_default();
    rest.windows(D - 1).map(|others| Simplex::new(&[outline[0], others[0], others[D - 2]][..D]))
}
