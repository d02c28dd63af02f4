//! The paper's shift and law at one point of a surrogate face.

use crate::{
    fem::{
        element::Element,
        face::{FaceView, JUMP_SIGNS},
        fields::{Fields, Jet},
        law::{FrameTensor, PointLaw},
    },
    geometry::{Matrix, Vector, unit},
    model::Rock,
};

/// No law is stiffer or more transmissive than a layer of the rock that is this part of a cell thick.
/// That is what `"infinite"` means in the published schemes, which have no limit of their own for it.
const THINNEST_LAYER: f64 = 1e-6;

/// Vectors are in the domain's axes, and jumps are upper minus lower.
pub struct FacePoint<const D: usize> {
    pub place: Vector<D>,
    /// Δ, to the closest point.
    pub gap: Vector<D>,
    /// The true crack's frame there, or its opposite, so that its normal `n` points as the face's `ν` does.
    pub frame: Matrix<D>,
    /// `cos φ = ν·n`
    pub cosine: f64,
    /// K
    pub stiffness: Matrix<D>,
    /// H
    pub viscosity: Matrix<D>,
    /// T
    pub transmissivity: f64,
    /// `(λ + 2G) / h`
    pub cell_stiffness: f64,
    /// `(k/η) / h`
    pub cell_transmissivity: f64,
}

/// The crossing whose crack takes the most of the jump. Where cracks share a face, the shift goes to that one.
fn leading_crossing<const D: usize>(view: &FaceView<'_, D>) -> usize {
    let count = view.face.crossings.len();
    if count == 1 {
        return 0;
    }
    let (_, laws) = view.laws_at(&view.position(&(Vector::repeat(0.5) - view.normal() * 0.5)));
    let share = |index: &usize| {
        let share = PointLaw::share_of_jump::<D>(&laws, *index);
        share.solid.mean() + share.fluid
    };
    (0..count).rev().max_by(|a, b| share(a).total_cmp(&share(b))).unwrap_or(0)
}

impl<const D: usize> FacePoint<D> {
    pub fn new(view: &FaceView<'_, D>, place: Vector<D>) -> Self {
        let leader = leading_crossing(view);
        let (feet, laws) = view.laws_at(&view.position(&place));
        let law = PointLaw::in_series(&laws);
        let frame = feet[leader].frame * view.face.crossings[leader].orientation();
        let in_axes = |tensor: FrameTensor| frame.transpose() * tensor.matrix() * frame;
        let per_width = |modulus: fn(&Rock<D>) -> f64| {
            modulus(&view.element(0).rock).max(modulus(&view.element(1).rock)) / view.smallest_width()
        };
        let cell_stiffness = per_width(Rock::constrained_modulus);
        let cell_transmissivity = per_width(|rock| rock.mobility.max());
        Self {
            place,
            gap: feet[leader].position - view.position(&place),
            frame,
            cosine: frame[(0, view.face.axis)],
            stiffness: in_axes(capped(&law.stiffness, cell_stiffness / THINNEST_LAYER)),
            viscosity: in_axes(law.viscosity),
            transmissivity: law.transmissivity.min(cell_transmissivity / THINNEST_LAYER),
            cell_stiffness,
            cell_transmissivity,
        }
    }

    pub fn normal(&self) -> Vector<D> {
        self.frame.row(0).transpose()
    }

    /// Each side's solution here.
    pub fn jets(&self, view: &FaceView<'_, D>, values: &[f64]) -> [Jet<D>; 2] {
        [0, 1].map(|side| view.space.jet(values, view.face.cells[side], &view.place_in(side, &self.place)))
    }

    /// `J = [[y + Δ·∇y]]`
    pub fn shifted_jump(&self, jets: &[Jet<D>; 2]) -> Fields<D> {
        jets[1].shifted(&self.gap) - jets[0].shifted(&self.gap)
    }

    /// `J` of each of the face's unknowns.
    pub fn trial_jumps(&self, view: &FaceView<'_, D>) -> Vec<Fields<D>> {
        let jump = |(side, unknown): (usize, usize)| {
            view.element(side).trial(unknown, &view.place_in(side, &self.place)).shifted(&self.gap) * JUMP_SIGNS[side]
        };
        sided_unknowns::<D>().map(jump).collect()
    }

    /// `K [[u]]` and `T [[p]]`: the traction, and minus the flux.
    pub fn elastic_force(&self, jump: &Fields<D>) -> Fields<D> {
        Fields { solid: self.stiffness * jump.solid, fluid: self.transmissivity * jump.fluid }
    }

    /// `H [[∂u/∂t]]`
    pub fn viscous_force(&self, rate: &Fields<D>) -> Fields<D> {
        Fields { solid: self.viscosity * rate.solid, fluid: 0.0 }
    }

    /// What `Φ ν` holds beside `cos φ` times the true crack's `Φ n`, for one side's trial function:
    /// the mismatch `Φ (ν − cos φ n)`, and with the Hessian terms `−cos φ (Δ·∇Φ) n`.
    pub fn correction(&self, view: &FaceView<'_, D>, side: usize, unknown: usize) -> Fields<D> {
        let (element, place) = (view.element(side), view.place_in(side, &self.place));
        let flux = |place: Vector<D>| element.trial(unknown, &place).flux(&element.rock);
        let projection = self.normal() * self.cosine;
        let mismatch = flux(place).along(&(view.normal() - projection));
        if !view.space.model.method.hessian_terms {
            return mismatch;
        }
        // Φ is at most quadratic along each axis, so a central difference is its exact derivative.
        let change = |axis: usize| {
            let half = unit::<D>(axis) * 0.5;
            (flux(place + half) - flux(place - half)).along(&projection) * (self.gap[axis] / element.size[axis])
        };
        mismatch - (0..D).map(change).sum()
    }
}

/// The side and the cell's unknown of each of a face's unknowns.
pub fn sided_unknowns<const D: usize>() -> impl Iterator<Item = (usize, usize)> {
    (0..2).flat_map(|side| (0..Element::<D>::UNKNOWNS).map(move |unknown| (side, unknown)))
}

/// The coupling shrinks with the diagonal, so that the tensor stays positive semi-definite.
fn capped(tensor: &FrameTensor, cap: f64) -> FrameTensor {
    let kept = |entry: f64| (cap / entry.abs()).min(1.0);
    FrameTensor {
        normal: tensor.normal.min(cap),
        shear: tensor.shear.min(cap),
        coupling: tensor.coupling * (kept(tensor.normal) * kept(tensor.shear)).sqrt(),
    }
}
