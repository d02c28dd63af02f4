//! What conduits take of a well's source.

use std::collections::BTreeMap;

use super::Conduits;
use crate::{
    fem::{
        face::FaceView,
        quadrature::{GAUSS_3, on_face},
        source::Density,
    },
    geometry::{Bounds, Vector},
};

/// Each face is integrated in this many parts along each of its axes, since a well may be narrower than a cell.
const PARTS: usize = 4;

impl<const D: usize> Conduits<'_, D> {
    /// `∫ s (C/η) N dA / ∫ s dV` on the pressures of these cracks: a mobility, as the rock's own share is. The source is
    /// taken at least a cell wide, and wider if only that reaches the chords.
    pub fn intake(&self, density: &Density<D>, cracks: &[usize]) -> BTreeMap<u32, f64> {
        let grid = &self.space.mesh.grid;
        let within = |cells: f64| {
            let widened = density
                .0
                .iter()
                .map(|(kernel, weight)| (kernel.widened(&(cells * grid.size_near(&kernel.support.centre()))), *weight));
            let kernels: Vec<_> = widened.collect();
            let total: f64 = density.0.iter().map(|part| part.1).sum();
            let mut weights = BTreeMap::new();
            for element in self.elements.iter().filter(|element| cracks.contains(&element.crack)) {
                let view = FaceView::new(self.space, element.face);
                let around = Bounds::around(&grid.centre(view.face.cells[0]), &(3.0 * view.element(0).size));
                let near: Vec<_> = kernels.iter().filter(|(kernel, _)| kernel.support.touches(&around)).collect();
                for (place, weight) in fine_rule(view.face.axis).filter(|_| !near.is_empty()) {
                    let position = view.position(&place) + view.gap(&place);
                    let value: f64 =
                        near.iter().map(|(kernel, share)| share * kernel.at(&position) / kernel.integral()).sum();
                    if value > 0.0 {
                        let conductance = self.conductance(&view, element, &view.laws_at(&position).1);
                        // Chords may vanish at a tip, and a conductivity at one end of a crack.
                        let area = weight * view.area() * view.chord_area(&place).norm().max(1e-9);
                        let amount = value / total * area * conductance.max(1e-200);
                        for (unknown, weight) in self.weights(element, place) {
                            *weights.entry(unknown).or_default() += weight * amount;
                        }
                    }
                }
            }
            weights
        };
        [1.1, 3.0, 6.0].into_iter().map(within).find(|weights| !weights.is_empty()).unwrap_or_default()
    }
}

/// A Gauss rule on each part of a face.
fn fine_rule<const D: usize>(axis: usize) -> impl Iterator<Item = (Vector<D>, f64)> {
    let corner = |part: usize| Vector::<D>::from_fn(|axis, _| (part / PARTS.pow(axis as u32) % PARTS) as f64);
    let parts = (0..PARTS.pow(D as u32)).map(corner).filter(move |part| part[axis] == 0.0);
    let share = (PARTS as f64).powi(1 - D as i32);
    parts.flat_map(move |part| {
        on_face(GAUSS_3, axis).map(move |(place, weight)| ((part + place) / PARTS as f64, weight * share))
    })
}
