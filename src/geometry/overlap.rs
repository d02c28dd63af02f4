//! Measures how much of one facet lies on another.

use super::{
    Simplex, Vector,
    box_tree::BoxTree,
    facet::Facet,
    simplex::{clip, fan},
};

/// Whether a 2D crack runs along a stretch of itself.
pub fn retraces<const D: usize>(facets: &[Facet<D>], tree: &BoxTree<D>, tolerance: f64) -> bool {
    let shared = facets.iter().enumerate().flat_map(|(place, facet)| {
        let turns_back = move |next: usize| facets[next].normals[0].dot(&facet.normals[0]) < 0.0;
        let near = tree.touching(&facet.simplex.bounds().grown(tolerance));
        let later = near.filter(move |&other| other > place + 1 || (other > place && turns_back(other)));
        later.map(move |other| measure_on(&facet.simplex, &facets[other].simplex, tolerance))
    });
    is_overlap::<D>(2.0 * shared.sum::<f64>(), facets.iter().map(Facet::measure).sum(), tolerance)
}

/// Curves that only touch stay within the tolerance for about √(tolerance × size).
pub fn is_overlap<const D: usize>(shared: f64, measure: f64, tolerance: f64) -> bool {
    let size = measure.powf(1.0 / (D - 1) as f64);
    shared > measure * (10.0 * (tolerance / size).sqrt()).min(0.5)
}

/// The measure of the part of `facet` straight above `base`, if all of that part is within `tolerance` of it.
pub fn measure_on<const D: usize>(facet: &Simplex<D>, base: &Simplex<D>, tolerance: f64) -> f64 {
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
