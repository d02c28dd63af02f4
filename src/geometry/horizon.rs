//! A surface with one height over each point of the map: a line in a 2D section, triangles in 3D.

use std::sync::Arc;

use super::{Bounds, BoxTree, Simplex, Vector, facet::Facet, prism::straight_pieces, shape::ROUNDING, simplex::fan};

/// It spans the domain's map, at any height. Clones share their facets.
#[derive(Clone, Debug)]
pub struct Horizon<const D: usize> {
    /// They face up, and in 2D are in order of x.
    facets: Arc<[Simplex<D>]>,
    map_tree: Arc<BoxTree<2>>,
    bounds: Bounds<D>,
    tolerance: f64,
}

impl<const D: usize> Horizon<D> {
    /// The parts of the facets that lie over or under the domain.
    pub fn new(facets: impl IntoIterator<Item = Simplex<D>>, domain: &Bounds<D>) -> Self {
        let upward = |facet: Simplex<D>| match *facet.corners() {
            [a, b, c] if facet.normal_along(D - 1) < 0.0 => Simplex::new(&[a, c, b]),
            _ => facet,
        };
        let facets: Arc<[_]> = facets.into_iter().flat_map(|facet| clipped_on_map(&upward(facet), domain)).collect();
        let bounds = facets.iter().flat_map(Simplex::corners).copied().collect();
        Self { map_tree: map_tree(&facets).into(), facets, bounds, tolerance: ROUNDING * domain.size().amax() }
    }

    /// The plane with this `height` over each position.
    pub fn plane(height: impl Fn(&Vector<D>) -> f64, domain: &Bounds<D>) -> Self {
        let floor = domain.facets(D - 1, 0);
        Self::new(floor.iter().map(|facet| facet.map(|corner| at_height(corner, height(corner)))), domain)
    }

    /// A 2D line through points whose x never falls. It goes on level beyond its ends.
    pub fn line(points: &[Vector<D>], domain: &Bounds<D>) -> Self {
        let (mut first, mut last) = (points[0], points[points.len() - 1]);
        (first[0], last[0]) = (first[0].min(domain.min[0]), last[0].max(domain.max[0]));
        Self::new([&[first], points, &[last]].concat().windows(2).map(Simplex::new), domain)
    }

    /// One that spans the map of `inner`, carried on to that of `domain` at the height of its nearest point.
    pub fn extended(self, inner: &Bounds<D>, domain: &Bounds<D>) -> Self {
        let moved = |mut point: Vector<D>, axis: usize, end: usize| {
            point[axis] = domain.side(axis, end).min[axis];
            point
        };
        let mut facets = self.facets.to_vec();
        // The strips along the second axis also start from those along the first, and so fill the corners.
        for (axis, end) in (0..2 * (D - 1)).map(|side| (side / 2, side % 2)) {
            let level = inner.side(axis, end).min[axis];
            let edges = facets.iter().flat_map(Simplex::edges).filter(|ends| ends.iter().all(|end| end[axis] == level));
            let strips: Vec<_> = edges.map(|[a, b]| [a, b, moved(b, axis, end), moved(a, axis, end)]).collect();
            facets.extend(strips.iter().flat_map(|strip| fan(strip)));
        }
        Self::new(facets, domain)
    }

    /// Over a position, or over the nearest one in the domain.
    pub fn height(&self, position: &Vector<D>) -> f64 {
        let position = self.bounds.clamp(position);
        let near = self.map_tree.touching(&Bounds::of(&[on_map(&position)]).grown(self.tolerance));
        // Rounding may leave a point on a border just outside both facets, so the one that holds it best is taken.
        let (mut best, mut height) = (f64::NEG_INFINITY, self.bounds.min[D - 1]);
        for (least_weight, own) in near.filter_map(|facet| interpolate(&self.facets[facet], &position)) {
            if least_weight >= 0.0 {
                return own;
            } else if least_weight > best {
                (best, height) = (least_weight, own);
            }
        }
        height
    }

    pub fn is_above(&self, position: &Vector<D>) -> bool {
        let ([lowest, highest], level) = (self.heights(), position[D - 1]);
        level < lowest || (level < highest && level < self.height(position))
    }

    /// The lowest and the highest.
    pub fn heights(&self) -> [f64; 2] {
        [self.bounds.min[D - 1], self.bounds.max[D - 1]]
    }

    /// Whether it lies above another by more than rounding, at some corner of the facets of either.
    pub fn rises_above(&self, other: &Self) -> bool {
        let mut corners = self.facets.iter().chain(&*other.facets).flat_map(Simplex::corners);
        corners.any(|corner| self.height(corner) > other.height(corner) + self.tolerance)
    }

    /// Its facets. In 2D they part at its corners, as those of a polygon do.
    pub fn pieces(&self) -> Vec<Vec<Simplex<D>>> {
        if D == 2 { straight_pieces(self.facets.iter().copied()) } else { vec![self.facets.to_vec()] }
    }
}

/// The level coordinates. In 2D the only one is taken twice, so that one kind of tree serves both.
pub(super) fn on_map<const D: usize>(position: &Vector<D>) -> Vector<2> {
    Vector::<2>::new(position[0], position[D - 2])
}

pub(super) fn map_tree<const D: usize>(parts: &[Simplex<D>]) -> BoxTree<2> {
    BoxTree::new(parts.iter().map(Simplex::bounds).map(|all| Bounds { min: on_map(&all.min), max: on_map(&all.max) }))
}

pub(super) fn at_height<const D: usize>(position: &Vector<D>, height: f64) -> Vector<D> {
    let mut moved = *position;
    moved[D - 1] = height;
    moved
}

/// A box with no top and no bottom.
pub(super) fn column<const D: usize>(bounds: &Bounds<D>) -> Bounds<D> {
    Bounds { min: at_height(&bounds.min, f64::NEG_INFINITY), max: at_height(&bounds.max, f64::INFINITY) }
}

fn clipped_on_map<const D: usize>(facet: &Simplex<D>, domain: &Bounds<D>) -> impl Iterator<Item = Simplex<D>> + use<D> {
    let parts = Facet::flat(facet.corners(), Vector::zeros()).clipped(&column(domain), ROUNDING * domain.size().amax());
    parts.into_iter().map(|part| part.simplex)
}

/// The share of the domain's map that the facets cover.
pub fn map_share<'a, const D: usize>(facets: impl IntoIterator<Item = &'a Simplex<D>>, domain: &Bounds<D>) -> f64 {
    let parts = facets.into_iter().flat_map(|facet| clipped_on_map(facet, domain));
    parts.map(|part| part.area_vector()[D - 1].abs()).sum::<f64>() / at_height(&domain.size(), 1.0).product()
}

/// A position's least barycentric weight in a facet on the map, which is negative outside it, and the facet's height
/// there. None for a vertical facet.
pub(super) fn interpolate<const D: usize>(facet: &Simplex<D>, position: &Vector<D>) -> Option<(f64, f64)> {
    let corners = facet.corners();
    let [first, second, to] = [corners[1], corners[D - 1], *position].map(|point| point - corners[0]);
    let area = |a: &Vector<D>, b: &Vector<D>| a[0] * b[1] - a[1] * b[0];
    let [s, t] = match D {
        2 => [to[0] / first[0], 0.0],
        _ => [area(&to, &second), area(&first, &to)].map(|part| part / area(&first, &second)),
    };
    let height = corners[0][D - 1] + s * first[D - 1] + t * second[D - 1];
    height.is_finite().then(|| (s.min(t).min(1.0 - s - t), height))
}
