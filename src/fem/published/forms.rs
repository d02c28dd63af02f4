//! The matrices of one surrogate face.
//!
//! Both schemes add `∫ [[(Φ ν) · v]] dS`, with `Φ ν` split into `cos φ` times the true crack's `Φ n` and the
//! corrections. They differ in what stands for that `Φ n`: the law itself, or unknowns that obey it at the corners.

use nalgebra::DMatrix;

use super::{
    point::{FacePoint, sided_unknowns},
    unknowns,
};
use crate::{
    fem::{
        element::{Element, corner_place, shape},
        face::{FaceView, JUMP_SIGNS},
        fields::Fields,
    },
    linear::Patch,
};

/// A point with its part of the face's area.
pub struct WeightedPoint<const D: usize> {
    pub local: FacePoint<D>,
    pub weight: f64,
}

impl<const D: usize> WeightedPoint<D> {
    /// Adds `force · v dS` to a column, for one side's test functions.
    fn add_force(
        &self,
        view: &FaceView<'_, D>,
        side: usize,
        force: &Fields<D>,
        matrix: &mut DMatrix<f64>,
        column: usize,
    ) {
        let place = view.place_in(side, &self.local.place);
        for corner in 0..Element::<D>::CORNERS {
            let first = side * Element::<D>::UNKNOWNS + corner * (D + 1);
            add(matrix, first, column, &(*force * (shape(corner, &place) * self.weight)));
        }
    }
}

/// The law substituted into the shifted forms.
pub fn weak<const D: usize>(view: &FaceView<'_, D>, points: &[WeightedPoint<D>]) -> Patch {
    let unknowns = view.unknowns();
    let mut stiffness = corrections(view, points, unknowns.len());
    let mut storage = DMatrix::zeros(unknowns.len(), unknowns.len());
    for point in points {
        let local = &point.local;
        for (column, jump) in local.trial_jumps(view).iter().enumerate() {
            for (side, sign) in JUMP_SIGNS.into_iter().enumerate() {
                // ∫ cos φ (L J + H ∂J/∂t) · [[v]] dS
                let jump = *jump * (sign * local.cosine);
                point.add_force(view, side, &local.elastic_force(&jump), &mut stiffness, column);
                point.add_force(view, side, &local.viscous_force(&jump), &mut storage, column);
            }
        }
    }
    patch(view, unknowns, stiffness, storage)
}

/// The one-sided tractions and fluxes `λ± = ±Φ± n` as unknowns, from `first` on, with the law at the face's corners.
pub fn strong<const D: usize>(view: &FaceView<'_, D>, points: &[WeightedPoint<D>], first: usize) -> Patch {
    let mut numbers = view.unknowns();
    let nodal = numbers.len();
    numbers.extend((first..first + unknowns::per_face(D)).map(|unknown| unknown as u32));
    let mut stiffness = corrections(view, points, numbers.len());
    let mut storage = DMatrix::zeros(numbers.len(), numbers.len());
    for (node, corner) in view.corners().enumerate() {
        let local = FacePoint::new(view, corner_place(corner));
        let jumps = local.trial_jumps(view);
        // The closure's rows take the size of the rows that their unknowns load.
        let solid_scale = view.area() / (local.cell_stiffness + local.stiffness.amax());
        let fluid_scale = view.area() / (local.cell_transmissivity + local.transmissivity);
        let scaled = |row: Fields<D>| Fields { solid: row.solid * solid_scale, fluid: row.fluid * fluid_scale };
        for (side, sign) in JUMP_SIGNS.into_iter().enumerate() {
            let own = nodal + unknowns::offset(D, node, side);
            for field in 0..=D {
                add(&mut stiffness, own, own + field, &scaled(Fields::unit(field)));
                for point in points {
                    // ∫ cos φ (½ [[λ]] · [[v]] + 2 ⟨λ⟩ · ⟨v⟩) dS = ∫ cos φ (λ⁺ · v⁺ + λ⁻ · v⁻) dS
                    let force = Fields::unit(field) * (point.local.cosine * shape(corner, &point.local.place));
                    point.add_force(view, side, &force, &mut stiffness, own + field);
                }
            }
            // ⟨λ⟩ = 0 and [[λ]] = 2 (L J + H ∂J/∂t), solved for each side.
            for (column, jump) in jumps.iter().enumerate() {
                add(&mut stiffness, own, column, &scaled(local.elastic_force(jump) * -sign));
                add(&mut storage, own, column, &scaled(local.viscous_force(jump) * -sign));
            }
        }
    }
    patch(view, numbers, stiffness, storage)
}

/// `∫ [[(Φ (ν − cos φ n) − cos φ (Δ·∇Φ) n) · v]] dS`, in a square matrix of `size`.
fn corrections<const D: usize>(view: &FaceView<'_, D>, points: &[WeightedPoint<D>], size: usize) -> DMatrix<f64> {
    let mut matrix = DMatrix::zeros(size, size);
    for point in points {
        for (column, (side, unknown)) in sided_unknowns::<D>().enumerate() {
            let force = point.local.correction(view, side, unknown) * JUMP_SIGNS[side];
            point.add_force(view, side, &force, &mut matrix, column);
        }
    }
    matrix
}

/// Adds one value for each field to a column, from row `first` on.
fn add<const D: usize>(matrix: &mut DMatrix<f64>, first: usize, column: usize, fields: &Fields<D>) {
    for (field, value) in fields.solid.iter().chain([&fields.fluid]).enumerate() {
        matrix[(first + field, column)] += value;
    }
}

fn patch<const D: usize>(
    view: &FaceView<'_, D>,
    unknowns: Vec<u32>,
    stiffness: DMatrix<f64>,
    storage: DMatrix<f64>,
) -> Patch {
    let has_dashpots = storage.iter().any(|&entry| entry != 0.0);
    Patch { cells: view.face.cells.to_vec(), unknowns, stiffness, storage: has_dashpots.then_some(storage) }
}
