//! Where cracks meet, and where they lie on each other.

use super::{
    Bounds, Shape, Simplex, Vector,
    simplex::{clip, fan, root},
    tree::Tree,
};

/// The points, or in 3D also the segments, near `bounds` where all the shapes come within `tolerance` of each other.
pub fn common_parts<const D: usize>(shapes: &[&Shape<D>], bounds: &Bounds<D>, tolerance: f64) -> Vec<Simplex<D>> {
    let Some((first, others)) = shapes.split_first() else { return Vec::new() };
    others.iter().fold(first.facets_in(bounds).collect(), |parts: Vec<_>, shape| {
        let tolerance = tolerance + first.tolerance() + shape.tolerance();
        let contacts = parts.iter().flat_map(|part| {
            let reach = part.bounds().grown(tolerance);
            let near = Bounds { min: bounds.clamp(&reach.min), max: bounds.clamp(&reach.max) };
            shape.facets_in(&near).filter_map(move |facet| contact(part, &facet, tolerance))
        });
        contacts.collect()
    })
}

/// The point or segment in which a simplex touches a facet.
fn contact<const D: usize>(part: &Simplex<D>, facet: &Simplex<D>, tolerance: f64) -> Option<Simplex<D>> {
    // Each simplex gives at most three corners and three piercings.
    let (mut points, mut count) = ([Vector::zeros(); 12], 0);
    for (one, other) in [(part, facet), (facet, part)] {
        let normal = if other.corners().len() == D { other.area_vector() } else { Vector::zeros() };
        let height = |point: &Vector<D>| (point - other.corners()[0]).dot(&normal);
        let clearance = tolerance * normal.norm();
        if [-1.0, 1.0].iter().any(|sign| one.corners().iter().all(|corner| sign * height(corner) > clearance)) {
            return None;
        }
        let piercings = one.edges().filter_map(|edge| root(edge, height));
        let candidates = one.corners().iter().copied().chain(piercings);
        for point in candidates.filter(|point| height(point).abs() <= clearance && other.distance(point) <= tolerance) {
            points[count] = point;
            count += 1;
        }
    }
    let points = &points[..count];
    let pairs = points.iter().flat_map(|a| points.iter().map(move |b| [*a, *b]));
    let ends = pairs.max_by(|[a, b], [c, d]| (b - a).norm_squared().total_cmp(&(d - c).norm_squared()))?;
    Some(Simplex::new(&ends))
}

/// The pairs of shapes, earlier first, that share a stretch of line or a piece of surface.
pub fn overlaps<const D: usize>(shapes: &[&Shape<D>]) -> Vec<[usize; 2]> {
    let boxes: Vec<_> = shapes.iter().map(|shape| shape.bounds()).collect();
    let tree = Tree::new(boxes.iter().copied());
    let mut pairs = Vec::new();
    for (later, bounds) in boxes.iter().enumerate() {
        let earlier = tree.touching(bounds).filter(|&earlier| earlier < later);
        // One pair is enough to refuse a crack, and many copies of one would give their square.
        let first = earlier.filter(|&earlier| overlap(shapes[earlier], shapes[later], bounds)).min();
        pairs.extend(first.map(|earlier| [earlier, later]));
    }
    pairs
}

fn overlap<const D: usize>(one: &Shape<D>, other: &Shape<D>, bounds: &Bounds<D>) -> bool {
    let tolerance = one.tolerance() + other.tolerance();
    let shared = one.facets_in(bounds).flat_map(|facet| {
        other.facets_in(&facet.bounds().grown(tolerance)).map(move |base| measure_on(&facet, &base, tolerance))
    });
    is_overlap::<D>(shared.sum(), one.measure().min(other.measure()), tolerance)
}

/// Whether a 2D crack runs along a stretch of itself.
pub fn retraces<const D: usize>(curve: &Shape<D>) -> bool {
    let (facets, tolerance) = (&curve.facets, 2.0 * curve.tolerance());
    let shared = facets.iter().enumerate().flat_map(|(place, facet)| {
        let turns_back = move |next: usize| facets[next].normals[0].dot(&facet.normals[0]) < 0.0;
        let near = curve.tree.touching(&facet.simplex.bounds().grown(tolerance));
        let later = near.filter(move |&other| other > place + 1 || (other > place && turns_back(other)));
        later.map(move |other| measure_on(&facet.simplex, &facets[other].simplex, tolerance))
    });
    is_overlap::<D>(2.0 * shared.sum::<f64>(), curve.measure(), tolerance)
}

/// Curves that only touch stay within the tolerance for about √(tolerance × size).
fn is_overlap<const D: usize>(shared: f64, measure: f64, tolerance: f64) -> bool {
    let size = measure.powf(1.0 / (D - 1) as f64);
    shared > measure * (10.0 * (tolerance / size).sqrt()).min(0.5)
}

/// The measure of the part of `facet` straight above `base`, if all of that part is within `tolerance` of it.
fn measure_on<const D: usize>(facet: &Simplex<D>, base: &Simplex<D>, tolerance: f64) -> f64 {
    let Some(normal) = base.area_vector().try_normalize(0.0) else { return 0.0 };
    let own = facet.area_vector();
    if own.dot(&normal).abs() < 0.99 * own.norm() {
        return 0.0;
    }
    let mut outline = facet.corners().to_vec();
    for (border, opposite) in base.borders().zip(base.corners()) {
        let start = border.corners()[0];
        let direction = (border.corners()[D - 2] - start).try_normalize(0.0).unwrap_or_else(Vector::zeros);
        let inward = (opposite - start) - direction * (opposite - start).dot(&direction);
        outline = clip(&outline, |point| (point - start).dot(&inward));
    }
    let lies_on = outline.iter().all(|point| (point - base.corners()[0]).dot(&normal).abs() <= tolerance);
    if lies_on { fan(&outline).map(|part| part.area_vector().norm()).sum() } else { 0.0 }
}
