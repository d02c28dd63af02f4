//! What conduits take of a well's source.

use std::collections::BTreeMap;

use super::Conduits;
use crate::{
    fem::{
        face::FaceView,
        source::{Density, Kernel, fine_rule},
    },
    geometry::Bounds,
};

/// The least widths of a source, in cells, to try in turn. The first holds some Gauss points of a chord that it meets. The
/// others reach a chord that the limiter has left a cell or two from its crack.
const WIDTHS: [f64; 3] = [1.1, 3.0, 6.0];

impl<const D: usize> Conduits<'_, D> {
    /// `∫ s (C/η) N dA / ∫ s dV` on the pressures of these cracks: a mobility, as the rock's own share is. The source is
    /// taken at least a cell wide, and wider if only that reaches the chords.
    pub fn intake(&self, density: &Density<D>, cracks: &[usize]) -> BTreeMap<u32, f64> {
        let grid = &self.space.mesh.grid;
        let mass = |(kernel, weight): &(Kernel<D>, f64)| weight * kernel.integral(&grid.domain());
        let masses: Vec<f64> = density.0.iter().map(mass).collect();
        let total: f64 = masses.iter().sum();
        let within = |cells: f64| {
            // Each part keeps its share of the source.
            let widened = |((kernel, _), mass): (&(Kernel<D>, f64), &f64)| {
                let wide = kernel.widened(&(cells * grid.size_near(&kernel.support.centre())));
                (wide, mass / total / wide.integral(&grid.domain()))
            };
            let kernels: Vec<_> = density.0.iter().zip(&masses).map(widened).filter(|part| part.1 > 0.0).collect();
            self.conductances(&kernels, cracks)
        };
        let found = WIDTHS.into_iter().map(within).find(|weights| !weights.is_empty());
        found.into_iter().flatten().map(|(unknown, (_, weight))| (unknown, weight)).collect()
    }

    /// `∫ s (C/η) N dA` on the pressures of these cracks, each with a cell beside it. `s` is a weighted sum of kernels.
    pub fn conductances(&self, kernels: &[(Kernel<D>, f64)], cracks: &[usize]) -> BTreeMap<u32, (usize, f64)> {
        let (grid, mut weights) = (&self.space.mesh.grid, BTreeMap::new());
        for element in self.elements.iter().filter(|element| cracks.contains(&element.crack)) {
            let view = FaceView::new(self.space, element.face);
            let around = Bounds::around(&grid.centre(view.face.cells[0]), &(3.0 * view.element(0).size));
            let near: Vec<_> = kernels.iter().filter(|(kernel, _)| kernel.support.touches(&around)).collect();
            if near.is_empty() {
                continue;
            }
            for (place, weight) in fine_rule(Some(view.face.axis)) {
                let position = view.position(&place) + view.gap(&place);
                let value: f64 = near.iter().map(|(kernel, share)| share * kernel.at(&position)).sum();
                if value > 0.0 {
                    let conductance = self.conductance(&view, element, &view.laws_at(&position).1);
                    // Chords may vanish at a tip, and a conductivity at one end of a crack.
                    let area = weight * view.area() * view.chord_area(&place).norm().max(1e-9);
                    let amount = value * area * conductance.max(1e-200);
                    for (unknown, weight) in self.weights(element, place) {
                        weights.entry(unknown).or_insert((view.face.cells[0], 0.0)).1 += weight * amount;
                    }
                }
            }
        }
        weights
    }
}
