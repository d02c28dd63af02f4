//! The bulk forms on the slivers of rock between the surrogate and the true crack.

use nalgebra::DMatrix;

use crate::{
    fem::{
        element::Element,
        face::{FaceView, JUMP_SIGNS},
        fields::Rows,
        quadrature::{GAUSS_2, on_face},
    },
    geometry::{Matrix, Vector, cross},
    linear::CellMatrices,
    mesh::SplitMesh,
};

/// Adds both cells' slivers to a face's A and M.
pub fn add_slivers<const D: usize>(view: &FaceView<'_, D>, stiffness: &mut DMatrix<f64>, storage: &mut DMatrix<f64>) {
    let count = Element::<D>::UNKNOWNS;
    let mut cell_storage = DMatrix::zeros(count, count);
    for (side, sign) in JUMP_SIGNS.into_iter().enumerate() {
        let (element, first) = (view.element(side), side * count);
        let outward = view.normal() * -sign;
        // With the flux on the face instead of at the centre, open cracks lose stability.
        let fluxes: Vec<_> =
            (0..count).map(|trial| element.test(trial, &Vector::repeat(0.5)).flux(&element.rock)).collect();
        let mut gained_volume = 0.0;
        let mut slopes = vec![Rows::zero(); count];
        for (place, weight) in on_face::<D>(GAUSS_2, view.face.axis) {
            let (gap, area) = (view.gap(&place), weight * view.area());
            let thickness = gap.dot(&outward);
            gained_volume += thickness * area;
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
        let kind = view.space.kinds[view.face.cells[side]] as usize;
        view.space.bulk.fill(kind, 0.0, gained_volume / element.volume(), cell_storage.as_mut_slice());
        let mut block = storage.view_mut((first, first), (count, count));
        block += &cell_storage;
    }
}
