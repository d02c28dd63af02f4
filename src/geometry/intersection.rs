//! Where cracks meet, and where they lie on each other.

use super::{
    Bounds, Shape, Simplex, Vector,
    box_tree::BoxTree,
    overlap::{is_overlap, measure_on},
    simplex::root,
};

/// The points, or in 3D also the segments, near `bounds` where all the shapes come within `tolerance` of each other.
pub fn common_parts<const D: usize>(shapes: &[&Shape<D>], bounds: &Bounds<D>, tolerance: f64) -> Vec<Simplex<D>> {
    let Some((first, others)) = shapes.split_first() else { return Vec::new() };
    others.iter().fold(first.facets_in(bounds).collect(), |parts: Vec<_>, shape| {
        let tolerance = tolerance + first.tolerance() + shape.tolerance();
        let intersections = parts.iter().flat_map(|part| {
            let near = bounds.part_of(&part.bounds().grown(tolerance));
            shape.facets_in(&near).filter_map(move |facet| intersection(part, &facet, tolerance))
        });
        intersections.collect()
    })
}

/// The point or segment in which a simplex touches a facet.
fn intersection<const D: usize>(part: &Simplex<D>, facet: &Simplex<D>, tolerance: f64) -> Option<Simplex<D>> {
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
    let tree = BoxTree::new(boxes.iter().copied());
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

/// Whether none of the shapes lies between two points.
pub fn is_clear<const D: usize>(shapes: &[&Shape<D>], from: &Vector<D>, to: &Vector<D>) -> bool {
    let path = Bounds::of(&[*from, *to]);
    !shapes.iter().any(|shape| shape.facets_in(&path).any(|facet| facet.parts(from, to)))
}
