//! Carries a crack on beyond its tips or its rim.

use rustc_hash::FxHashMap;

use super::{Shape, Simplex, Vector, box_tree::BoxTree, cross, facet::Facet, key};

/// How far to go on from a point of the rim, along a unit direction.
type Reach<'a, const D: usize> = &'a dyn Fn(&Vector<D>, &Vector<D>) -> f64;

impl<const D: usize> Shape<D> {
    /// The shape with a flat strip added to its rim, whose width may change once in each `spacing` of the rim. Its measure stays.
    pub fn lengthened(&self, reach: Reach<D>, spacing: &dyn Fn(&Vector<D>) -> f64) -> Self {
        let (facets, rim) = if D == 2 { self.beyond_tips(reach) } else { self.beyond_rim(reach, spacing) };
        let mut shape = self.clone();
        if facets.len() > self.facets.len() {
            shape.tree = BoxTree::new(facets.iter().map(|facet| facet.simplex.bounds())).into();
            shape.rim_tree = BoxTree::new(rim.iter().map(Simplex::bounds)).into();
            (shape.facets, shape.rim) = (facets.into(), rim.into());
        }
        shape
    }

    fn beyond_tips(&self, reach: Reach<D>) -> (Vec<Facet<D>>, Vec<Simplex<D>>) {
        let (mut facets, mut rim) = (self.facets.to_vec(), Vec::new());
        for tip in self.tips() {
            let length = reach(&tip.foot.position, &tip.outward);
            rim.push(Simplex::new(&[tip.foot.position + length * tip.outward]));
            if length > 0.0 {
                let simplex = tip.extension(length);
                let facet = Facet { simplex, normals: [tip.foot.normal(); 2], along: [tip.foot.along; 2] };
                facets.insert(if tip.is_last() { facets.len() } else { 0 }, facet);
            }
        }
        (facets, rim)
    }

    fn beyond_rim(&self, reach: Reach<D>, spacing: &dyn Fn(&Vector<D>) -> f64) -> (Vec<Facet<D>>, Vec<Simplex<D>>) {
        // The rim's edges run as their facets do, so that direction × normal points out.
        let (mut edges, mut outward) = (Vec::new(), FxHashMap::default());
        for edge in self.free_rim_in(&self.bounds()) {
            let mut pending: Vec<_> = edge.edges().collect();
            let normal = self.closest(&(0.5 * (pending[0][0] + pending[0][1]))).normal();
            while let Some([a, b]) = pending.pop() {
                let middle = 0.5 * (a + b);
                if (b - a).norm() > (1.0 + 1e-6) * spacing(&middle) {
                    pending.extend([[a, middle], [middle, b]]);
                    continue;
                }
                for end in [a, b] {
                    *outward.entry(key(&end)).or_insert_with(Vector::zeros) += cross(&(b - a).normalize(), &normal);
                }
                edges.push(([a, b], normal));
            }
        }
        let moved = |point: Vector<D>| match outward[&key(&point)].try_normalize(1e-6) {
            Some(direction) => self.snapped(&(point + reach(&point, &direction) * direction)),
            None => point,
        };
        let (mut facets, mut rim) = (self.facets.to_vec(), Vec::new());
        for ([a, b], normal) in edges {
            let [far_a, far_b] = [a, b].map(moved);
            // At a fold the strip is twisted, so its diagonal must not depend on the edge's direction.
            let rises = (b - a).dot(&Vector::from_fn(|axis, _| (axis as f64).exp())) > 0.0;
            let halves = if rises { [[b, a, far_a], [b, far_a, far_b]] } else { [[b, a, far_b], [a, far_a, far_b]] };
            let has_area = |half: &&[Vector<D>; 3]| Simplex::new(*half).edges().all(|[start, end]| start != end);
            facets.extend(halves.iter().filter(has_area).map(|half| Facet::flat(half, normal)));
            rim.push(Simplex::new(&[far_a, far_b]));
        }
        (facets, rim)
    }
}
