//! Wells whose position lies on a conduit, and so feed it instead of the rock.

use std::collections::BTreeMap;

use super::Conduits;
use crate::{
    fem::{
        face::FaceView,
        quadrature::{GAUSS_3, on_face},
        wells::{conduits_near, normalized, wendland},
    },
    geometry::Vector,
    model::{Well, WellShape},
};

/// Each face is integrated in this many parts along each of its axes, since a well may be narrower than a cell.
const PARTS: usize = 4;

impl<const D: usize> Conduits<'_, D> {
    /// The well's density along the conduits that it lies on, as weights on their pressures.
    pub fn fed_by(&self, well: &Well<D>) -> Option<Vec<(u32, f64)>> {
        let WellShape::Path { points, radius } = &well.shape else { return None };
        let fed: Vec<_> =
            conduits_near(self.space.model, well).filter(|near| near.is_fed).map(|near| near.crack).collect();
        let grid = &self.space.mesh.grid;
        let cell = grid.size(grid.locate(&points[0]));
        let mut samples = Vec::new();
        for element in self.elements.iter().filter(|element| fed.contains(&element.crack)) {
            let view = FaceView::new(self.space, element.face);
            if (grid.centre(view.face.cells[0]) - points[0]).norm() > radius + 3.0 * cell.norm() {
                continue;
            }
            let parts = (0..PARTS.pow(D as u32))
                .map(|part| Vector::from_fn(|axis, _| (part / PARTS.pow(axis as u32) % PARTS) as f64));
            for part in parts.filter(|part| part[view.face.axis] == 0.0) {
                for (place, weight) in on_face::<D>(GAUSS_3, view.face.axis) {
                    let place = (part + place) / PARTS as f64;
                    let distance = (view.position(&place) + view.gap(&place) - points[0]).norm();
                    samples.push((
                        element,
                        place,
                        distance,
                        weight * view.area() * view.chord_area(&place).norm().max(1e-9),
                    ));
                }
            }
        }
        // A well narrower than the samples' spacing still reaches the nearest few.
        let nearest = samples.iter().map(|sample| sample.2).reduce(f64::min)?;
        let radius = radius.max(1.5 * nearest + 0.5 * cell.max());
        let mut weights = BTreeMap::new();
        for (element, place, distance, area) in samples.into_iter().filter(|sample| sample.2 < radius) {
            for (unknown, weight) in self.weights(element, place) {
                *weights.entry(unknown).or_default() += weight * area * wendland(distance / radius);
            }
        }
        Some(normalized(weights))
    }
}
