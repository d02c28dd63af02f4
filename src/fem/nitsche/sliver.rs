//! The bulk forms on the slivers of rock between the surrogate and the true crack.

use std::{collections::BTreeMap, sync::Arc};

use nalgebra::DMatrix;

use crate::{
    fem::{
        bulk::Bulk,
        element::Element,
        face::{FaceView, JUMP_SIGNS},
        fields::Rows,
        quadrature::{GAUSS_2, on_face},
        space::Space,
    },
    geometry::{Matrix, Vector, cross},
    linear::CellMatrices,
    mesh::SplitMesh,
};

/// The cells' matrices, with the storage of the slivers that they gain or lose. Each such cell is a kind of its own.
pub struct WithSlivers<const D: usize> {
    bulk: Arc<Bulk<D>>,
    /// For each kind beyond the bulk's: the kind that it varies, and its volume over that one's.
    variants: Vec<(usize, f64)>,
}

impl<const D: usize> WithSlivers<D> {
    /// Also gives each cell's kind.
    pub fn new(space: &Space<'_, D>) -> (Self, Vec<u32>) {
        let mut volumes = BTreeMap::new();
        for view in (0..space.mesh.faces.len()).map(|face| FaceView::new(space, face)) {
            let thickness = view.gap(&view.middle())[view.face.axis];
            for (side, sign) in JUMP_SIGNS.into_iter().enumerate().filter(|_| thickness != 0.0) {
                *volumes.entry(view.face.cells[side]).or_insert(1.0) -=
                    sign * thickness * view.face.share_of(side) / view.element(side).size[view.face.axis];
            }
        }
        let (mut kinds, mut variants) = (space.kinds.clone(), Vec::new());
        for (cell, volume) in volumes {
            kinds[cell] = (space.bulk.kind_count() + variants.len()) as u32;
            variants.push((space.kinds[cell] as usize, volume));
        }
        (Self { bulk: space.bulk.clone(), variants }, kinds)
    }
}

impl<const D: usize> CellMatrices for WithSlivers<D> {
    fn kind_count(&self) -> usize {
        self.bulk.kind_count()
    }

    fn fill(&self, kind: usize, a: f64, m: f64, matrix: &mut [f64]) {
        let (kind, volume) = kind.checked_sub(self.kind_count()).map_or((kind, 1.0), |variant| self.variants[variant]);
        self.bulk.fill(kind, a, m * volume, matrix);
    }
}

/// Adds both cells' slivers to a face's A.
pub fn add_slivers<const D: usize>(view: &FaceView<'_, D>, stiffness: &mut DMatrix<f64>) {
    let count = Element::<D>::UNKNOWNS;
    for (side, sign) in JUMP_SIGNS.into_iter().enumerate() {
        let (element, first) = (view.element(side), side * count);
        let outward = view.normal() * -sign;
        // With the flux on the face instead of at the centre, open cracks lose stability.
        let fluxes: Vec<_> =
            (0..count).map(|trial| element.test(trial, &Vector::repeat(0.5)).flux(&element.rock)).collect();
        let mut slopes = vec![Rows::zero(); count];
        for (place, weight) in on_face::<D>(GAUSS_2, view.face.axis) {
            let (gap, area) = (view.gap(&place), weight * view.area());
            let thickness = gap.dot(&outward);
            // In 3D, what brings the area `∂₁Δ × ∂₂Δ` once it is integrated by parts: `½ ∂₂v ⊗ Δ × ∂₁Δ − ½ ∂₁v ⊗ Δ × ∂₂Δ`.
            let mut twist = Matrix::<D>::zeros();
            if D == 3 {
                let (slope, [first, second]) = (view.gap_slope(&place, SplitMesh::gap), view.tangent_axes());
                twist.set_row(first, &(cross(&gap, &slope.column(second).into_owned()) * (0.5 * sign)).transpose());
                twist.set_row(second, &(cross(&gap, &slope.column(first).into_owned()) * (-0.5 * sign)).transpose());
            }
            let map = (Matrix::from_diagonal_element(thickness) - gap * outward.transpose() + twist) * area;
            for (test, slope) in slopes.iter_mut().enumerate() {
                // ∫ (Δ·ν) Φc : ∇v − (Φc ν) · (Δ·∇) v = Φc : ∫ (Δ·ν) ∇v − (Δ·∇) v ⊗ ν
                let gradient = element.test(test, &view.place_in(side, &place)).gradient;
                *slope = *slope + Rows { solid: gradient.solid * map, fluid: map.tr_mul(&gradient.fluid) };
            }
        }
        for (trial, flux) in fluxes.iter().enumerate() {
            for (test, slope) in slopes.iter().enumerate() {
                stiffness[(first + test, first + trial)] += flux.contract(slope);
            }
        }
    }
}
