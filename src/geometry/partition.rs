//! Cuts surfaces where they meet each other, and keeps some of the parts.

use rayon::prelude::*;

use super::{
    Bounds, BoxTree, Simplex, Vector,
    simplex::{clip, fan},
};

/// The share of the domain's least side within which two surfaces count as one. Far above rounding, and thinner than any bed.
const COINCIDENT: f64 = 1e-7;

/// The parts of the surfaces inside the domain that `keep` accepts, each after the index of its surface.
///
/// `keep` gets that index and a point just off each side. Along a surface its answer may change only where another one meets it.
pub fn parts_where<const D: usize>(
    surfaces: &[Vec<Simplex<D>>],
    domain: &Bounds<D>,
    keep: impl Fn(usize, [Vector<D>; 2]) -> bool + Sync,
) -> Vec<(usize, Simplex<D>)> {
    let margin = COINCIDENT * domain.size().min();
    let numbered = surfaces.iter().enumerate().flat_map(|(surface, facets)| facets.iter().map(move |it| (surface, it)));
    let facets: Vec<_> = numbered.filter_map(|(surface, facet)| Some((surface, FlatFacet::new(facet)?))).collect();
    let tree = BoxTree::new(facets.iter().map(|(_, facet)| facet.bounds));
    let kept_parts = |&(surface, ref facet): &(usize, FlatFacet<D>)| {
        let near = tree.touching(&facet.bounds.grown(margin)).map(|other| &facets[other]);
        let cutters = near.filter(|(owner, other)| *owner != surface && facet.reaches(other.corners, margin));
        let whole = clip_to(facet.corners, domain);
        let parts = partition(whole.clone(), cutters.map(|(_, other)| other).collect(), margin);
        let is_kept = |part: &Vec<Vector<D>>| {
            let centre = part.iter().sum::<Vector<D>>() / part.len() as f64;
            let sides = [-margin, margin].map(|offset| centre + offset * facet.normal);
            part.len() >= D && sides.iter().all(|side| domain.contains(side)) && keep(surface, sides)
        };
        let (kept, dropped): (Vec<_>, Vec<_>) = parts.into_iter().partition(is_kept);
        let outlines = if dropped.is_empty() { vec![whole] } else { kept };
        outlines.iter().flat_map(|outline| fan(outline)).map(|part| (surface, part)).collect::<Vec<_>>()
    };
    facets.par_iter().flat_map_iter(kept_parts).collect()
}

/// A facet with its plane.
struct FlatFacet<'a, const D: usize> {
    corners: &'a [Vector<D>],
    normal: Vector<D>,
    bounds: Bounds<D>,
}

impl<'a, const D: usize> FlatFacet<'a, D> {
    fn new(facet: &'a Simplex<D>) -> Option<Self> {
        Some(Self { corners: facet.corners(), normal: facet.area_vector().try_normalize(0.0)?, bounds: facet.bounds() })
    }

    fn height(&self, point: &Vector<D>) -> f64 {
        self.normal.dot(&(point - self.corners[0]))
    }

    /// Whether its plane comes within `margin` of an outline. With a negative margin, it must pass through by that much.
    fn reaches(&self, outline: &[Vector<D>], margin: f64) -> bool {
        [-1.0, 1.0].iter().all(|sign| outline.iter().any(|corner| sign * self.height(corner) < margin))
    }
}

fn clip_to<const D: usize>(outline: &[Vector<D>], domain: &Bounds<D>) -> Vec<Vector<D>> {
    (0..D).fold(outline.to_vec(), |outline, axis| {
        clip(&clip(&outline, |point| point[axis] - domain.min[axis]), |point| domain.max[axis] - point[axis])
    })
}

/// Splits a convex outline by the planes of the facets that may cross it: a binary space partition.
fn partition<const D: usize>(whole: Vec<Vector<D>>, cutters: Vec<&FlatFacet<D>>, margin: f64) -> Vec<Vec<Vector<D>>> {
    let (mut parts, mut pending) = (Vec::new(), vec![(whole, cutters)]);
    while let Some((outline, mut cutters)) = pending.pop() {
        let bounds = Bounds::of(&outline).grown(margin);
        cutters.retain(|cutter| cutter.bounds.touches(&bounds) && cutter.reaches(&outline, -margin));
        if cutters.is_empty() {
            parts.push(outline);
            continue;
        }
        // Neighbours in the list are neighbours in space, so the middle one halves the rest.
        let cutter = cutters.remove(cutters.len() / 2);
        pending.extend([-1.0, 1.0].map(|sign| (clip(&outline, |point| sign * cutter.height(point)), cutters.clone())));
    }
    parts
}
