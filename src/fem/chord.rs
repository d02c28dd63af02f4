//! The crack's law at one Gauss point of a chord, which is a surrogate face's image on the true crack.
//!
//! It is Nitsche's method for a Robin condition, after Juntunen and Stenberg (2009), which holds from a zero law to an
//! infinite one. With the penalty `P`, the law `L` and the blend `B = L (P + L)⁻¹`, the traction and minus the flux are
//! `F = B (F̄ + P J) + (I − B) H ∂J/∂t`. Vectors are in the crack's frame, and jumps are upper minus lower.

use crate::{
    fem::{
        element::Element,
        face::{FaceView, JUMP_SIGNS},
        fields::{Fields, Jet, Rows, vector_space},
        law::{FrameTensor, PointLaw},
    },
    geometry::{Foot, Matrix, Vector},
};

/// The penalty in units of a cell's own stiffness. The trace inequality of Q1 asks for about 1 over the share of its
/// volume that the cell keeps, which the limiter holds above 0.3. More would begin to lock the crack.
const PENALTY: f64 = 4.0;

/// What the law sees of a solution, or of one basis function.
#[derive(Clone, Copy, Debug)]
pub struct Trace<const D: usize> {
    /// `[[y]]` on the surrogate.
    pub jump: Fields<D>,
    /// `[[Δ·∇y]]`
    pub shift: Fields<D>,
    /// `F̄ = ⟨Φc⟩ n`
    pub mean_flux: Fields<D>,
}

vector_space!(Trace { jump, shift, mean_flux });

impl<const D: usize> Trace<D> {
    pub fn zero() -> Self {
        Self { jump: Fields::zero(), shift: Fields::zero(), mean_flux: Fields::zero() }
    }

    /// `J`, the jump on the true crack.
    pub fn shifted_jump(&self) -> Fields<D> {
        self.jump + self.shift
    }
}

/// What one cell brings to a chord point, of a solution or of one basis function.
#[derive(Clone, Copy, Debug)]
pub struct SideValues<const D: usize> {
    pub side: usize,
    /// `y` on the surrogate.
    pub value: Fields<D>,
    /// `Δ·∇y`
    pub shift: Fields<D>,
    /// `Φc`, the flux at the cell's centre, as in its sliver. With the flux on the face, the hourglass modes of a soft or
    /// tight cell can grow, since its side has all the weight in the mean.
    pub flux: Rows<D>,
}

impl<const D: usize> SideValues<D> {
    /// On the true crack.
    pub fn pressure(&self) -> f64 {
        self.value.fluid + self.shift.fluid
    }
}

#[derive(Clone, Debug)]
pub struct ChordPoint<const D: usize> {
    pub face: usize,
    pub place: Vector<D>,
    /// Δ
    pub gap: Vector<D>,
    /// dA, with the point's weight.
    pub area: f64,
    /// The part of `n dA` that is only there because a tip is lengthened.
    pub excess_area: Vector<D>,
    /// The chord's unit normal, oriented as the face is.
    pub normal: Vector<D>,
    /// The true crack's frame, or its opposite, whichever faces as the chord does. In the chord's own frame, a crack that
    /// is stiffer across than along itself would lock at every kink of the chords.
    pub frame: Matrix<D>,
    /// The weight of each side in the mean traction.
    pub traction_weights: [f64; 2],
    /// The weight of each side in the mean flux.
    pub flux_weights: [f64; 2],
    /// P for the pressure, if both sides had the one side's rock.
    pub side_penalties: [f64; 2],
    /// P for the displacement.
    pub stiffness_penalty: f64,
    /// P for the pressure.
    pub flow_penalty: f64,
    /// B for the displacement.
    pub stiffness_blend: Matrix<D>,
    /// B for the pressure.
    pub flow_blend: f64,
    /// H
    pub viscosity: Matrix<D>,
    /// That of each of the face's crossings, if one is a conduit.
    pub conduit_laws: Vec<PointLaw>,
}

impl<const D: usize> ChordPoint<D> {
    /// `foot` is the point of the true crack that the frame follows. An edge has none, and its law needs no frame.
    pub fn new(
        view: &FaceView<'_, D>,
        face: usize,
        (place, weight): (Vector<D>, f64),
        foot: Option<&Foot<D>>,
        law: &PointLaw,
    ) -> Self {
        let chord = view.chord_area(&place);
        let frame = foot.map_or_else(Matrix::identity, |foot| foot.frame);
        let normal = chord.try_normalize(1e-12).unwrap_or_else(|| foot.map_or(view.normal(), Foot::normal));
        let [lower, upper] = [0, 1].map(|side| view.element(side));
        let per_modulus = PENALTY / lower.width_along(&normal).min(upper.width_along(&normal));
        let (traction_weights, modulus) = harmonic([lower, upper].map(|cell| cell.rock.constrained_modulus()));
        let mobilities = [lower, upper].map(|cell| cell.rock.mobility_along(&normal));
        // A held pressure acts as rock of infinite mobility: the flux is that of the other side.
        let (flux_weights, mobility) = harmonic(match view.held_regions().map(|region| region.is_some()) {
            [true, false] => [f64::INFINITY, mobilities[1]],
            [false, true] => [mobilities[0], f64::INFINITY],
            _ => mobilities,
        });
        let (stiffness_penalty, flow_penalty) = (per_modulus * modulus, per_modulus * mobility);
        Self {
            face,
            place,
            gap: view.gap(&place),
            area: chord.norm() * weight * view.area(),
            excess_area: view.excess_chord_area(&place) * (view.area() * weight),
            normal,
            frame: if frame.row(0).tr_dot(&normal) < 0.0 { -frame } else { frame },
            traction_weights,
            flux_weights,
            side_penalties: mobilities.map(|mobility| per_modulus * mobility),
            stiffness_penalty,
            flow_penalty,
            stiffness_blend: tensor_blend(&law.stiffness, stiffness_penalty).matrix(),
            flow_blend: scalar_blend(law.transmissivity, flow_penalty),
            viscosity: law.viscosity.matrix(),
            conduit_laws: Vec::new(),
        }
    }

    /// `jet_at` gives the function at a place in that side's cell.
    fn side_values(&self, view: &FaceView<'_, D>, side: usize, jet_at: impl Fn(&Vector<D>) -> Jet<D>) -> SideValues<D> {
        let on_face = jet_at(&view.place_in(side, &self.place));
        let flux = jet_at(&Vector::repeat(0.5)).flux(&view.element(side).rock);
        SideValues { side, value: on_face.value, shift: on_face.gradient.along(&self.gap), flux }
    }

    /// Each side's solution.
    pub fn sides(&self, view: &FaceView<'_, D>, values: &[f64]) -> [SideValues<D>; 2] {
        [0, 1].map(|side| self.side_values(view, side, |place| view.space.jet(values, view.face.cells[side], place)))
    }

    /// The function of one of the face's unknowns.
    pub fn basis_function(&self, view: &FaceView<'_, D>, unknown: usize) -> SideValues<D> {
        let (side, own) = (unknown / Element::<D>::UNKNOWNS, unknown % Element::<D>::UNKNOWNS);
        self.side_values(view, side, |place| view.element(side).test(own, place))
    }

    /// The trace of each of the face's unknowns.
    pub fn basis(&self, view: &FaceView<'_, D>) -> Vec<Trace<D>> {
        (0..2 * Element::<D>::UNKNOWNS).map(|unknown| self.side_trace(&self.basis_function(view, unknown))).collect()
    }

    /// One side's part of the mean `⟨Φc⟩`.
    pub fn weighted_flux(&self, &SideValues { side, flux, .. }: &SideValues<D>) -> Rows<D> {
        Rows { solid: flux.solid * self.traction_weights[side], fluid: flux.fluid * self.flux_weights[side] }
    }

    /// One side's part of the trace.
    pub fn side_trace(&self, values: &SideValues<D>) -> Trace<D> {
        Trace {
            jump: values.value.in_frame(&self.frame) * JUMP_SIGNS[values.side],
            shift: values.shift.in_frame(&self.frame) * JUMP_SIGNS[values.side],
            mean_flux: self.weighted_flux(values).along(&self.normal).in_frame(&self.frame),
        }
    }

    pub fn trace(&self, [lower, upper]: &[SideValues<D>; 2]) -> Trace<D> {
        self.side_trace(lower) + self.side_trace(upper)
    }

    /// `B x`
    pub fn blend(&self, fields: &Fields<D>) -> Fields<D> {
        Fields { solid: self.stiffness_blend * fields.solid, fluid: self.flow_blend * fields.fluid }
    }

    /// `F̄ + P J`
    pub fn trial_force(&self, trace: &Trace<D>) -> Fields<D> {
        let jump = trace.shifted_jump();
        trace.mean_flux + Fields { solid: jump.solid * self.stiffness_penalty, fluid: jump.fluid * self.flow_penalty }
    }

    /// `B (F̄ + P J)`, the part of `F` that the springs and the transmissivity give.
    pub fn elastic_force(&self, trace: &Trace<D>) -> Fields<D> {
        self.blend(&self.trial_force(trace))
    }

    /// `(I − B) t`, the part of `F` that a traction beside the springs gives.
    pub fn inelastic_force(&self, traction: &Vector<D>) -> Fields<D> {
        Fields { solid: traction - self.stiffness_blend * traction, fluid: 0.0 }
    }

    /// `[[v]] + B [[Δ·∇v]]`, on which `F` does work.
    pub fn test_jump(&self, test: &Trace<D>) -> Fields<D> {
        test.jump + self.test_shift(test)
    }

    /// `B [[Δ·∇v]]`. Any factor is consistent, and beside a dashpot it is 1: the dashpot then works on the same jump
    /// that it resists, so it only ever takes energy out. With `B`, very fast modes can grow.
    pub fn test_shift(&self, test: &Trace<D>) -> Fields<D> {
        let blended = self.blend(&test.shift);
        if self.viscosity == Matrix::<D>::zeros() { blended } else { Fields { solid: test.shift.solid, ..blended } }
    }

    /// `J + B (F̄ − F) / P`: as consistent as `J`, but exactly 0 where the crack is welded, and `F / L` where it is stiff.
    pub fn reported_jump(&self, trace: &Trace<D>, force: &Fields<D>) -> Fields<D> {
        let excess = self.blend(&(trace.mean_flux - *force));
        let jump = trace.shifted_jump();
        // Where the law allows no jump, the two terms cancel but for rounding.
        let sum = |jump: f64, excess: f64, flux: f64, penalty: f64| {
            let sum = jump + excess / penalty;
            if sum.abs() <= 8.0 * f64::EPSILON * (jump.abs() + flux.abs() / penalty) { 0.0 } else { sum }
        };
        let solid = |axis: usize| {
            sum(jump.solid[axis], excess.solid[axis], trace.mean_flux.solid[axis], self.stiffness_penalty)
        };
        Fields {
            solid: Vector::from_fn(|axis, _| solid(axis)),
            fluid: sum(jump.fluid, excess.fluid, trace.mean_flux.fluid, self.flow_penalty),
        }
    }

    /// The pressure on the lower and the upper side of the true crack, from each cell's `shifted` one. Where the law ties
    /// them, the more permeable side decides both: a tight cell cannot follow the thin front at its face.
    pub fn side_pressures(&self, shifted: [f64; 2], trace: &Trace<D>) -> [f64; 2] {
        let ([lower, upper], jump) = (self.flux_weights, self.reported_jump(trace, &self.elastic_force(trace)).fluid);
        let mean = upper * shifted[0] + lower * shifted[1];
        if self.flow_blend == 0.0 { shifted } else { [mean - lower * jump, mean + upper * jump] }
    }
}

/// Beyond this ratio of law to penalty, `B` is 1 to the last bit.
const RIGID: f64 = 1e100;

/// `L / (P + L)`
pub fn scalar_blend(law: f64, penalty: f64) -> f64 {
    let ratio = (law / penalty).min(RIGID);
    ratio / (1.0 + ratio)
}

/// `L (P + L)⁻¹`, which holds for an infinite diagonal too.
fn tensor_blend(law: &FrameTensor, penalty: f64) -> FrameTensor {
    let [normal, shear, coupling] =
        [law.normal, law.shear, law.coupling].map(|entry| (entry / penalty).clamp(-RIGID, RIGID));
    let product = (normal * shear - coupling * coupling).max(0.0);
    let determinant = 1.0 + normal + shear + product;
    FrameTensor {
        normal: (normal + product) / determinant,
        shear: (shear + product) / determinant,
        coupling: coupling / determinant,
    }
}

/// The weights of two sides in a mean, each by the other's modulus, and the harmonic mean of the moduli. With them the
/// scheme is as stable at any contrast as in one rock (Dryja, 2003; Burman and Zunino, 2006). Only the mobility along the
/// normal counts (Ern, Stephansen and Zunino, 2009).
fn harmonic([lower, upper]: [f64; 2]) -> ([f64; 2], f64) {
    ([1.0 / (1.0 + lower / upper), 1.0 / (1.0 + upper / lower)], 2.0 / (lower.recip() + upper.recip()))
}
