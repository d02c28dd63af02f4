//! The nonlinear laws at one Gauss point of a chord.
//!
//! The lips' own jump `w`, their slip and their opening, is in series with the crack's springs and dashpots. So the
//! traction is the linear scheme's plus a relief `−B P w − (I − B) H ẇ`, and the law picks `w`.

use nalgebra::{DMatrix, DVector, Matrix3, Matrix3xX, Vector3};

use super::law::{Law, Response};

/// Rounds over the cracks that share a point. The count is fixed, so that the result is continuous.
const SWEEPS: usize = 16;

/// The state of one crack at one point. Vectors are in the crack's frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct Grip {
    /// w
    pub jump: Vector3<f64>,
    /// ẇ
    pub rate: Vector3<f64>,
    /// In the state that a solve starts from: the `w` for which ẇ is 0.
    pub anchor: Vector3<f64>,
    /// The change in total traction.
    pub traction: Vector3<f64>,
    /// The full effective traction.
    pub effective: Vector3<f64>,
    /// What the law adds to the linear scheme's traction.
    pub relief: Vector3<f64>,
    /// The slip since the last accepted state.
    pub slide: Vector3<f64>,
    pub state: f64,
    pub yields: bool,
}

/// The solution at a face's unknowns.
pub struct Local {
    pub values: DVector<f64>,
    pub rates: DVector<f64>,
    /// The derivative of the rates by the values.
    pub shift: f64,
    /// Since the last accepted state.
    pub elapsed: f64,
    /// The share of what exceeds the law that the lips still carry.
    pub drag: f64,
    /// See [`Law::respond`].
    pub fading: f64,
}

/// One crack at a point. Each wide matrix acts on the face's unknowns.
pub struct Slider {
    pub site: usize,
    pub crack: usize,
    /// Its rows are the crack's axes, turned so that the normal points to the upper cell.
    pub frame: Matrix3<f64>,
    /// `B (F̄ + P J)`
    pub elastic: Matrix3xX<f64>,
    /// `(I − B) H J`, for the rates.
    pub viscous: Option<Matrix3xX<f64>>,
    /// The pressure that acts on the lips is the larger of these two.
    pub pressures: [DVector<f64>; 2],
    /// P
    pub penalty: f64,
    /// B
    pub blend: Matrix3<f64>,
    /// `(I − B) H`
    pub damping: Matrix3<f64>,
    /// In a conduit with a Biot coefficient: the fluid that a unit of `w`'s opening stores in each row.
    pub storage: Option<DVector<f64>>,
    /// The effective traction in situ.
    pub rest: Vector3<f64>,
    pub law: Box<dyn Law>,
}

pub struct Point {
    /// `([[v]] + B [[Δ·∇v]]) dA` in the domain's axes.
    pub test: Matrix3xX<f64>,
    pub sliders: Vec<Slider>,
}

impl Slider {
    /// The state under `local` with the other cracks' relief `beside`, and the relief's derivative by the trial traction.
    ///
    /// A point that slid one way in Newton's `last` iterate and would now slide back is held instead: the narrow
    /// range in which it sticks would else be jumped over for ever.
    fn respond(&self, local: &Local, beside: Vector3<f64>, before: &Grip, last: Option<&Grip>) -> (Grip, Matrix3<f64>) {
        let viscous = self.viscous.as_ref().map_or_else(Vector3::zeros, |viscous| viscous * &local.rates);
        let linear = &self.elastic * &local.values + viscous + beside;
        let unrelieved = linear + self.rest + Vector3::x() * self.pressure(local).dot(&local.values);

        // Slip is kept, and an opening is not.
        let kept = Vector3::new(0.0, before.jump.y, before.jump.z);
        let (spring, dashpot) = (self.blend * self.penalty, self.damping * local.shift);
        let trial = unrelieved - spring * kept + dashpot * (before.anchor - kept);
        let (stiffness, compliance) = self.resistance(local);
        let mut response = self.law.respond(&trial, &stiffness, before.state, local.elapsed, local.fading);
        response.traction += (trial - response.traction) * local.drag;
        response.slope += (Matrix3::identity() - response.slope) * local.drag;
        let mut further = compliance * (trial - response.traction);
        if last.is_some_and(|last| last.slide.dot(&further) < 0.0 && last.effective.x < 0.0) && trial.x < 0.0 {
            (response, further) = (Response::stuck(&trial, before.state), Vector3::zeros());
        }

        let relief = response.traction - unrelieved;
        let grip = Grip {
            jump: kept + further,
            rate: (kept + further - before.anchor) * local.shift,
            anchor: before.anchor,
            traction: linear + relief,
            effective: response.traction,
            relief,
            slide: Vector3::new(0.0, further.y, further.z),
            state: response.state,
            yields: response.yields,
        };
        (grip, response.slope - Matrix3::identity())
    }

    /// The relief's loss with a further jump, and the inverse of that.
    fn resistance(&self, local: &Local) -> (Matrix3<f64>, Matrix3<f64>) {
        let stiffness =
            (self.blend + Matrix3::from_diagonal_element(1e-13)) * self.penalty + self.damping * local.shift;
        (stiffness, stiffness.try_inverse().unwrap_or_else(Matrix3::zeros))
    }

    fn pressure(&self, local: &Local) -> &DVector<f64> {
        let [lower, upper] = &self.pressures;
        if upper.dot(&local.values) > lower.dot(&local.values) { upper } else { lower }
    }

    /// The derivative of the trial traction by the values.
    fn trial_slope(&self, local: &Local) -> Matrix3xX<f64> {
        let mut slope = &self.elastic + Vector3::<f64>::x() * self.pressure(local).transpose();
        if let Some(viscous) = &self.viscous {
            slope += viscous * local.shift;
        }
        slope
    }
}

impl Point {
    /// Fills `grips`, one for each slider. With Newton's `last` iterate, it also gives the derivative of the forces by
    /// the values; or nothing if all is stuck.
    pub fn respond(
        &self,
        local: &Local,
        before: &[Grip],
        last: Option<&[Grip]>,
        grips: &mut [Grip],
    ) -> Option<DMatrix<f64>> {
        let count = self.sliders.len();
        let mut slopes: Vec<Option<Matrix3xX<f64>>> = vec![None; count];
        grips.copy_from_slice(before);
        for index in (0..count).cycle().take(if count == 1 { 1 } else { SWEEPS * count }) {
            let slider = &self.sliders[index];
            let others = (0..count).filter(|&other| other != index);
            let beside: Vector3<f64> =
                others.clone().map(|other| self.sliders[other].frame.tr_mul(&grips[other].relief)).sum();
            let (grip, slope) = slider.respond(
                local,
                slider.frame * beside,
                &before[index],
                last.filter(|_| count == 1).map(|last| &last[index]),
            );
            grips[index] = grip;
            slopes[index] = (last.is_some() && slope != Matrix3::zeros()).then(|| {
                let theirs = others.filter_map(|other| slopes[other].as_ref());
                slider.frame.tr_mul(&slope)
                    * theirs.fold(slider.trial_slope(local), |sum, slope| sum + slider.frame * slope)
            });
        }
        let tangent = |(slider, slope): (&Slider, Option<Matrix3xX<f64>>)| {
            let slope = slope?;
            let mut tangent = self.test.tr_mul(&slope);
            if let Some(storage) = &slider.storage {
                tangent -= storage * ((slider.resistance(local).1 * slider.frame).row(0) * slope * local.shift);
            }
            Some(tangent)
        };
        self.sliders.iter().zip(slopes).filter_map(tangent).reduce(|sum, tangent| sum + tangent)
    }

    /// The forces of the sliders' relief on the face's unknowns, and the fluid that they take in.
    pub fn forces(&self, grips: &[Grip]) -> DVector<f64> {
        let reliefs = self.sliders.iter().zip(grips).map(|(slider, grip)| slider.frame.tr_mul(&grip.relief));
        self.test.tr_mul(&reliefs.sum::<Vector3<f64>>()) + self.fluid(grips, |grip| grip.rate.x)
    }

    /// What the sliders store, for the given `opening` of each.
    pub fn fluid(&self, grips: &[Grip], opening: fn(&Grip) -> f64) -> DVector<f64> {
        let stores =
            self.sliders.iter().zip(grips).filter_map(|(slider, grip)| Some(slider.storage.as_ref()? * opening(grip)));
        stores.fold(DVector::zeros(self.test.ncols()), |sum, stored| sum + stored)
    }
}
