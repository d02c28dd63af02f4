//! The cells of a growing crack: narrow ones along its path, which stay, and a patch of much finer ones that moves with each tip.

use super::{
    demand::{Demand, Refiner},
    features::Features,
    start::most_leaves,
};
use crate::{
    geometry::{Simplex, Vector},
    mesh::Forest,
    model::Model,
};

/// The width of a pass's coarser cells along a growing crack, as a share of its length when they were made. The others follow from it.
#[derive(Clone, Copy)]
pub struct PathWidth(f64);

impl PathWidth {
    pub fn first(tolerance: f64) -> Self {
        Self((0.2 * tolerance.sqrt()).clamp(5e-3, 0.04))
    }

    /// That of a pass whose errors are to be less by this factor.
    pub fn reduced(self, factor: f64) -> Self {
        Self(self.0 / factor.sqrt().clamp(1.25, 2.5))
    }

    /// The length of a segment of new crack over that of its crack, on the coarser and the finer mesh.
    pub fn strides(self) -> [f64; 2] {
        [5.0, 2.5].map(|widths| widths * self.0)
    }

    /// The error at a tip is of first order, and that along the path of second. So the tip's cells go as the square of the others.
    fn at_tip<const D: usize>(self, tip: Vector<D>, length: f64) -> Demand<D> {
        Demand::at(tip, 5.0 * self.0 * self.0 * length, (0.05 / self.0).clamp(1.5, 6.0))
    }
}

pub struct TipPatch<const D: usize> {
    /// With the path so far.
    forest: Forest<D>,
    width: PathWidth,
    most_leaves: usize,
    finest: f64,
}

impl<const D: usize> TipPatch<D> {
    pub fn new(features: &Features<'_, D>, forest: Forest<D>, width: PathWidth, most_unknowns: usize) -> Self {
        let mut patch =
            Self { most_leaves: most_leaves(&forest.roots, most_unknowns), forest, width, finest: features.finest };
        let growing = features.model.cracks.iter().enumerate().filter(|(_, crack)| crack.law.grows());
        patch.extend(
            features.model,
            growing.flat_map(|(index, crack)| crack.shape.facets().map(move |&facet| (index, facet))),
        );
        patch
    }

    /// At the limit on unknowns it stops, and the estimates tell.
    fn refined(&self, mut demands: impl Iterator<Item = Demand<D>>) -> Forest<D> {
        let mut refiner = Refiner::new(self.forest.clone(), self.most_leaves, self.finest);
        if self.forest.leaf_count() < self.most_leaves {
            _ = demands.try_for_each(|demand| refiner.meet(&demand));
        }
        refiner.forest
    }

    /// Along segments, each after its crack.
    pub fn extend(&mut self, model: &Model<D>, segments: impl Iterator<Item = (usize, Simplex<D>)>) {
        let width = |crack: usize| self.width.0 * model.cracks[crack].shape.measure();
        self.forest = self.refined(segments.map(|(crack, part)| Demand { part, width: width(crack), reach: 1.5 }));
    }

    /// The forest with a patch at each tip of a model.
    pub fn around_tips(&self, model: &Model<D>) -> Forest<D> {
        let shapes = model.cracks.iter().filter(|crack| crack.law.grows()).map(|crack| &crack.shape);
        self.refined(shapes.flat_map(|shape| {
            shape.tips().into_iter().map(|tip| self.width.at_tip(tip.foot.position, shape.measure()))
        }))
    }
}
