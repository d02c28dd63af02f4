//! Gradients, stresses and fluxes at the nodes, by L² projection (section 4.5.1 of the paper).

use std::sync::Arc;

use nalgebra::Matrix3;
use rayon::prelude::*;

use super::projection::{CornerValues, Projector};
use crate::{
    fem::{
        Fields, Jet, Rows, Space, elastic_stress,
        element::{Element, corner_place},
    },
    geometry::{Matrix, Vector, padded},
    model::Rock,
};

/// The stress and the flux at a point, in three dimensions.
#[derive(Clone, Copy, Debug)]
pub struct StressAndFlux {
    /// `λ tr(ε) I + 2 G ε`, in the order of `Column::TENSOR`.
    pub effective_stress: [f64; 6],
    /// `α p`
    pub pore_stress: f64,
    pub darcy_flux: [f64; 3],
}

impl StressAndFlux {
    const COMPONENTS: usize = 10;

    pub fn of<const D: usize>(jet: &Jet<D>, rock: &Rock<D>) -> Self {
        let stress = elastic_stress(rock, &jet.gradient.solid);
        // In plane strain the third direction carries λ tr(ε).
        let (zz, yz, xz) = match D {
            2 => (rock.lame * jet.gradient.solid.trace(), 0.0, 0.0),
            _ => (stress[(2, 2)], stress[(1, 2)], stress[(0, 2)]),
        };
        Self {
            effective_stress: [stress[(0, 0)], stress[(1, 1)], zz, stress[(0, 1)], yz, xz],
            pore_stress: rock.biot * jet.value.fluid,
            darcy_flux: padded(&-rock.mobility.component_mul(&jet.gradient.fluid)),
        }
    }

    pub fn total_stress(&self) -> [f64; 6] {
        std::array::from_fn(|entry| self.effective_stress[entry] - if entry < 3 { self.pore_stress } else { 0.0 })
    }

    /// `Φ`
    pub fn flux<const D: usize>(&self) -> Rows<D> {
        let [xx, yy, zz, xy, yz, xz] = self.total_stress();
        let stress = Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz);
        Rows { solid: Matrix::from_fn(|i, j| stress[(i, j)]), fluid: Vector::from_fn(|axis, _| -self.darcy_flux[axis]) }
    }

    fn component(&self, index: usize) -> f64 {
        match index {
            0..6 => self.effective_stress[index],
            6 => self.pore_stress,
            _ => self.darcy_flux[index - 7],
        }
    }

    fn from_components(component: impl Fn(usize) -> f64) -> Self {
        Self {
            effective_stress: std::array::from_fn(&component),
            pore_stress: component(6),
            darcy_flux: std::array::from_fn(|axis| component(7 + axis)),
        }
    }
}

/// Whether the stress in two rocks side by side differs by at most 5%, about the error of a recovered stress.
pub fn is_alike<const D: usize>(one: &Rock<D>, other: &Rock<D>) -> bool {
    let ratios = [one.shear_modulus / other.shear_modulus, one.constrained_modulus() / other.constrained_modulus()];
    [ratios[0] - 1.0, ratios[1] - 1.0, one.biot - other.biot].iter().all(|difference| difference.abs() < 0.05)
}

/// One solution with its derivatives at every node.
pub struct Recovered<'a, const D: usize> {
    pub space: &'a Space<'a, D>,
    pub values: &'a [f64],
    /// By field, then axis.
    gradients: Vec<Vec<f64>>,
    /// With a reservoir: its load at each node, by [`Projector::of_cell_means`].
    loads: Vec<f64>,
    stresses: NodalStresses,
}

enum NodalStresses {
    /// They follow from the projected gradient, with the rock of this kind of cell at each node.
    FromGradients(Arc<[u32]>),
    /// By component, if unlike rocks share a node. The strain jumps there, but the traction does not, so the stress and
    /// the flux are projected themselves.
    Projected(Vec<Vec<f64>>),
}

impl<'a, const D: usize> Recovered<'a, D> {
    /// Unless `is_read`, nothing is projected, and only `values` may be used.
    pub fn new(space: &'a Space<'a, D>, projector: &Projector<'_, D>, values: &'a [f64], is_read: bool) -> Self {
        let project = |mut moments: Vec<f64>| {
            if moments.iter().any(|&moment| moment != 0.0) {
                projector.solve(&mut moments);
            }
            moments
        };
        let has_flow = space.model.reservoir.is_none();
        let gradient = |index: usize| match index / D {
            field if field == D && !has_flow => vec![0.0; space.mesh.node_count()],
            field => project(gradient_moments(space, projector, values, field, index % D)),
        };
        // Where the stress is projected itself, only the shift over the gaps reads the gradients.
        let has_gaps = !space.mesh.faces.is_empty() || !space.model.cracks.is_empty();
        let count = if is_read && (projector.node_kinds.is_some() || has_gaps) { D * (D + 1) } else { 0 };
        let stresses = || match &projector.node_kinds {
            Some(kinds) => NodalStresses::FromGradients(kinds.clone()),
            None if is_read => NodalStresses::Projected(
                stress_moments(space, projector, values).into_par_iter().map(project).collect(),
            ),
            None => NodalStresses::Projected(Vec::new()),
        };
        let (gradients, stresses) = rayon::join(|| (0..count).into_par_iter().map(gradient).collect(), stresses);
        let loads =
            if has_flow { Vec::new() } else { projector.of_cell_means(space, |node| values[node * (D + 1) + D]) };
        Self { space, values, gradients, loads, stresses }
    }

    pub fn jet(&self, node: usize) -> Jet<D> {
        let entry = |field: usize, axis: usize| self.gradients[field * D + axis][node];
        let gradient = Rows { solid: Matrix::from_fn(entry), fluid: Vector::from_fn(|axis, _| entry(D, axis)) };
        let value = Fields::at_node(self.values, node);
        Jet { value: Fields { fluid: self.loads.get(node).copied().unwrap_or(value.fluid), ..value }, gradient }
    }

    /// Whether each node has one rock, so that the gradient is smooth around it.
    pub fn has_smooth_gradients(&self) -> bool {
        matches!(self.stresses, NodalStresses::FromGradients(_))
    }

    pub fn stress_and_flux(&self, node: usize) -> StressAndFlux {
        match &self.stresses {
            NodalStresses::Projected(components) => {
                let projected = StressAndFlux::from_components(|index| components[index][node]);
                self.loads.get(node).map_or(projected, |&pore_stress| StressAndFlux {
                    pore_stress,
                    darcy_flux: [0.0; 3],
                    ..projected
                })
            }
            NodalStresses::FromGradients(kinds) => {
                StressAndFlux::of(&self.jet(node), &self.space.bulk.elements[kinds[node] as usize].rock)
            }
        }
    }
}

/// `∫ N ∂y/∂x` for one field and one axis.
fn gradient_moments<const D: usize>(
    space: &Space<'_, D>,
    projector: &Projector<'_, D>,
    values: &[f64],
    field: usize,
    axis: usize,
) -> Vec<f64> {
    let mut sums = vec![0.0; space.mesh.node_count()];
    for (cell, nodes) in space.mesh.corners.chunks_exact(1 << D).enumerate() {
        let element = space.element(cell);
        let value = |corner: usize| values[nodes[corner] as usize * (D + 1) + field];
        let mut rises: CornerValues = [0.0; 8];
        for (corner, rise) in rises[..1 << D].iter_mut().enumerate() {
            *rise = value(corner | 1 << axis) - value(corner & !(1 << axis));
        }
        for (&node, moment) in nodes.iter().zip(projector.moments(rises, &element.size, element.size[axis])) {
            sums[node as usize] += moment;
        }
    }
    sums
}

/// `∫ N r` for each component `r` of the stress and the flux. Like the gradient, it leaves out any bubble.
fn stress_moments<const D: usize>(space: &Space<'_, D>, projector: &Projector<'_, D>, values: &[f64]) -> Vec<Vec<f64>> {
    let mut sums = vec![vec![0.0; space.mesh.node_count()]; StressAndFlux::COMPONENTS];
    for (cell, nodes) in space.mesh.corners.chunks_exact(1 << D).enumerate() {
        let element = Element { has_bubble: false, ..*space.element(cell) };
        let mut components: [CornerValues; StressAndFlux::COMPONENTS] = Default::default();
        for corner in 0..1 << D {
            let jet = element.jet(|corner| Fields::at_node(values, nodes[corner] as usize), &corner_place(corner));
            let at_corner = StressAndFlux::of(&jet, &element.rock);
            components.iter_mut().enumerate().for_each(|(index, values)| values[corner] = at_corner.component(index));
        }
        for (sums, component) in sums.iter_mut().zip(components) {
            for (&node, moment) in nodes.iter().zip(projector.moments(component, &element.size, 1.0)) {
                sums[node as usize] += moment;
            }
        }
    }
    sums
}
