//! Finds things by their bounding boxes, in an R-tree.

use rstar::{
    AABB, RTree,
    primitives::{GeomWithData, Rectangle},
};

use super::{Bounds, Vector};

/// The boxes of a list's items. It answers with their places in the list.
#[derive(Debug)]
pub struct BoxTree<const D: usize>(RTree<GeomWithData<Rectangle<[f64; D]>, usize>>);

impl<const D: usize> BoxTree<D> {
    pub fn new(boxes: impl Iterator<Item = Bounds<D>>) -> Self {
        let entry = |(item, bounds)| GeomWithData::new(Rectangle::from_aabb(envelope(&bounds)), item);
        Self(RTree::bulk_load(boxes.enumerate().map(entry).collect()))
    }

    /// The box around all the others.
    pub fn bounds(&self) -> Bounds<D> {
        let envelope = self.0.root().envelope();
        Bounds { min: envelope.lower().into(), max: envelope.upper().into() }
    }

    pub fn touching(&self, bounds: &Bounds<D>) -> impl Iterator<Item = usize> + use<'_, D> {
        self.0.locate_in_envelope_intersecting(envelope(bounds)).map(|entry| entry.data)
    }

    /// The item at the least `distance`, which is never less than that of the item's box.
    pub fn nearest(&self, position: &Vector<D>, distance: impl Fn(usize) -> f64) -> Option<usize> {
        let (mut nearest, mut least) = (None, f64::INFINITY);
        for (entry, bound_squared) in self.0.nearest_neighbor_iter_with_distance_2((*position).into()) {
            if bound_squared >= least * least {
                break;
            }
            let distance = distance(entry.data);
            if distance < least {
                (nearest, least) = (Some(entry.data), distance);
            }
        }
        nearest
    }
}

fn envelope<const D: usize>(bounds: &Bounds<D>) -> AABB<[f64; D]> {
    AABB::from_corners(bounds.min.into(), bounds.max.into())
}
