//! The nonlinear laws at one Gauss point of a chord.
//!
//! The inelastic jump `w`, which is slip and opening, is in series with the crack's springs and dashpots. So the
//! traction is the linear scheme's plus a correction `−B P w − (I − B) H ẇ`, and the law picks `w`.

use nalgebra::{DMatrix, DVector, Matrix3, Matrix3xX, Vector3};

use super::{
    return_mapping::{Trial, return_map_after},
    slip_rate::RateStage,
};
use crate::{
    failure::Failure,
    fem::{
        friction::{FrictionLaw, Motion, RateStateLaw},
        nonlinear::ImplicitStage,
    },
    model::PressureSide,
};

/// Gauss–Seidel sweeps over the cracks that share a point. The count is fixed, so that the result is continuous.
const SWEEPS: usize = 16;
/// B may be singular. This much more makes it invertible, and changes a traction by little more than rounding does.
const LEAST_BLEND: f64 = 1e-13;
/// A shear under this share of the correction is within Newton's tolerance of none.
const LEAST_SHEAR: f64 = 1e-6;
/// The share of its stiffness that a yielding point keeps in the tangent, so that an iterate in which a whole block
/// slides can be solved. The forces are exact, so the solution does not depend on it.
const RESIDUAL_STIFFNESS: f64 = 1e-9;

/// The state of one crack at one point. Vectors are in the crack's frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct ContactState {
    /// w
    pub jump: Vector3<f64>,
    /// ẇ
    pub rate: Vector3<f64>,
    /// In the state that a solve starts from: the `w` for which ẇ is 0.
    pub rate_origin: Vector3<f64>,
    /// In the state that a solve starts from: the slip that the step's earlier stages contribute to it.
    pub explicit_slip: Vector3<f64>,
    /// The change in pore pressure, where a reservoir gives it.
    pub given_pressure: f64,
    /// The change in total traction.
    pub traction: Vector3<f64>,
    /// The full effective traction.
    pub effective: Vector3<f64>,
    /// What the law adds to the linear scheme's traction.
    pub correction: Vector3<f64>,
    /// The slip since the last accepted state.
    pub slip_increment: Vector3<f64>,
    /// The slip so far, summed along its path.
    pub path: f64,
    /// In the state that a solve starts from: that with the step's earlier stages, under rate and state.
    pub path_origin: f64,
    /// In that state: the path whose weakening a lagged solve holds.
    pub assumed_path: f64,
    /// Only under rate and state.
    pub motion: Motion,
    /// Under rate and state: whether it has slid by that law's distance, or stands open.
    pub yields: bool,
    /// See [`super::return_mapping::ReturnedTraction`].
    pub misses_strength: bool,
}

impl ContactState {
    /// None where the crack carries next to no shear: its slip then does not depend on its path.
    fn shear_direction(&self) -> Option<Vector3<f64>> {
        Vector3::new(0.0, self.effective.y, self.effective.z).try_normalize(LEAST_SHEAR * self.correction.amax())
    }

    /// The error in the slip of a step that ends in this state, from the way the slip took. `first` is the state at the
    /// share `reached` of the step.
    pub fn path_error(&self, first: &Self, reached: f64) -> f64 {
        let [Some(earlier), Some(later)] = [first, self].map(Self::shear_direction) else {
            return 0.0;
        };
        // As the step's own estimate, about 0.2 h² ẅ, for the part of ẅ that turns the slip.
        let turned = 0.2 * self.slip_increment.norm() * (later - earlier).norm() / (1.0 - reached);
        // The step's end knows nothing of a peak in the slip within it. A parabola through the stages tells its height.
        let end = self.slip_increment.dot(&earlier).max(0.0);
        let bend = (first.slip_increment.norm() / reached - self.slip_increment.norm()) / (1.0 - reached);
        let lost = if bend > end { (bend - end).powi(2) / (4.0 * bend) } else { 0.0 };
        turned.max(lost)
    }
}

/// The solution at a face's unknowns.
pub struct LocalSolution<'a> {
    pub values: DVector<f64>,
    pub rates: DVector<f64>,
    /// Its regularization is the share of what exceeds the law that the crack still carries: the viscous overstress of Duvaut
    /// and Lions.
    pub stage: ImplicitStage<'a>,
    /// See [`Trial`].
    pub softening: f64,
}

/// One crack at a point. Each wide matrix acts on the face's unknowns.
pub struct ContactPoint {
    pub gauss_point: usize,
    pub crack: usize,
    pub crack_name: String,
    /// From 0 to 1 along the crack, or in 3D along the axis on which it is longest.
    pub place: f64,
    /// Its rows are the crack's axes, turned so that the normal points to the upper cell.
    pub frame: Matrix3<f64>,
    /// `B (F̄ + P J)`
    pub elastic: Matrix3xX<f64>,
    /// `(I − B) H J`, for the rates.
    pub viscous: Option<Matrix3xX<f64>>,
    /// On the two sides; in a conduit, both are its own. Zero where a reservoir gives the pressure.
    pub pressures: [DVector<f64>; 2],
    pub pressure_side: PressureSide,
    /// P
    pub penalty: f64,
    /// B
    pub blend: Matrix3<f64>,
    /// `(I − B) H`
    pub damping: Matrix3<f64>,
    /// In a conduit with a Biot coefficient: the fluid that a unit of `w`'s opening stores in each row.
    pub storage: Option<DVector<f64>>,
    /// The effective traction in situ.
    pub in_situ: Vector3<f64>,
    pub law: FrictionLaw,
    pub rate_state: Option<RateStateLaw>,
    /// Whether its cells are too wide for the length over which the law weakens.
    pub is_unresolved: bool,
}

/// The cracks that slip at one point of a chord.
pub struct ChordContact {
    /// `([[v]] + B [[Δ·∇v]]) dA` in the domain's axes.
    pub test: Matrix3xX<f64>,
    pub points: Vec<ContactPoint>,
}

impl ContactPoint {
    pub fn is_cohesive(&self) -> bool {
        self.law.cohesion > 0.0
    }

    pub fn initial_state(&self) -> ContactState {
        let (compression, shear) = (-self.in_situ.x, self.in_situ.y.hypot(self.in_situ.z) - self.law.cohesion);
        let motion = self.rate_state.map(|it| it.initial(self.law.coefficient, compression, shear)).unwrap_or_default();
        ContactState { motion, ..ContactState::default() }
    }

    /// The state under `local`, and its correction's derivative by the trial traction. `beside` is the other cracks'.
    ///
    /// A point that slid one way in Newton's `last` iterate and would now slide back is held instead: the narrow
    /// range in which it sticks would else be jumped over for ever.
    fn update(
        &self,
        local: &LocalSolution,
        beside: Vector3<f64>,
        before: &ContactState,
        last: Option<&ContactState>,
    ) -> Result<(ContactState, Matrix3<f64>), Failure> {
        let viscous = self.viscous.as_ref().map_or_else(Vector3::zeros, |viscous| viscous * &local.rates);
        let linear = &self.elastic * &local.values + viscous + beside;
        let pressure = self.pressure_side.of(self.side_pressures(local)) + before.given_pressure;
        let uncorrected = linear + self.in_situ + Vector3::x() * pressure;

        // Slip and its dilation are kept, and any other opening is not. Slip at a rate also has that of the earlier stages.
        let &ImplicitStage { shift, elapsed, regularization, is_lagged, reserve, .. } = &local.stage;
        let has_rate = self.rate_state.is_some() && elapsed > 0.0;
        let (slip, path) = if has_rate { (before.rate_origin, before.path_origin) } else { (before.jump, before.path) };
        let kept = Vector3::new(self.law.dilatancy * path, slip.y, slip.z);
        let (spring, dashpot) = (self.blend * self.penalty, self.damping * shift);
        let traction = uncorrected - spring * kept + dashpot * (before.rate_origin - kept);
        let (stiffness, compliance) = self.stiffness_and_compliance(local)?;
        let (trial, law) = (Trial { traction, stiffness, path, softening: local.softening }, &self.law);
        let (mut returned, motion) = match &self.rate_state {
            Some(rate_state) => {
                let (earlier_path, earlier_log_state) = (before.path, before.motion.log_state);
                let duration = if has_rate { shift.recip() } else { 0.0 };
                RateStage { law, rate_state, trial: &trial, earlier_path, earlier_log_state, elapsed, duration }.solve()
            }
            None => {
                let law = FrictionLaw { reserve: if law.weakening.is_some() { reserve } else { 0.0 }, ..*law };
                let law = if is_lagged { law.after(before.assumed_path) } else { law };
                (return_map_after(&law, &trial, &before.explicit_slip), before.motion)
            }
        };
        returned.traction += (traction - returned.traction) * regularization;
        returned.slope += (Matrix3::identity() - returned.slope) * regularization;
        returned.path += (path - returned.path) * regularization;
        let mut further = compliance * (traction - returned.traction);
        let turns_back = |last: &ContactState| last.slip_increment.dot(&further) < 0.0 && last.effective.x < 0.0;
        if self.rate_state.is_none() && last.is_some_and(turns_back) && traction.x < 0.0 {
            (returned, further) = (trial.stick(), Vector3::zeros());
        }

        let correction = returned.traction - uncorrected;
        let state = ContactState {
            jump: kept + further,
            rate: (kept + further - before.rate_origin) * shift,
            explicit_slip: Vector3::zeros(),
            traction: linear + correction,
            effective: returned.traction,
            correction,
            slip_increment: Vector3::new(0.0, further.y, further.z),
            path: returned.path,
            motion,
            misses_strength: returned.misses_strength,
            yields: returned.yields,
            ..*before
        };
        Ok((state, returned.slope - Matrix3::identity()))
    }

    /// The correction's loss with a further jump, and the inverse of that.
    fn stiffness_and_compliance(&self, local: &LocalSolution) -> Result<(Matrix3<f64>, Matrix3<f64>), Failure> {
        let blend = self.blend + Matrix3::from_diagonal_element(LEAST_BLEND);
        let stiffness = blend * self.penalty + self.damping * local.stage.shift;
        let singular = || {
            Failure::Numerical(format!(
                "the contact stiffness of crack \"{}\" cannot be inverted; check the magnitudes and units of the rock's \
                 moduli and of the crack's stiffness and viscosity",
                self.crack_name
            ))
        };
        let compliance = stiffness.try_inverse().filter(|inverse| inverse.sum().is_finite() && inverse.m11 != 0.0);
        Ok((stiffness, compliance.ok_or_else(singular)?))
    }

    fn side_pressures(&self, local: &LocalSolution) -> [f64; 2] {
        self.pressures.each_ref().map(|pressure| pressure.dot(&local.values))
    }

    /// The derivative of the trial traction by the values.
    fn trial_slope(&self, local: &LocalSolution) -> Matrix3xX<f64> {
        let [lower, upper] = self.pressure_side.weights(self.side_pressures(local));
        let pressure = &self.pressures[0] * lower + &self.pressures[1] * upper;
        let mut slope = &self.elastic + Vector3::<f64>::x() * pressure.transpose();
        if let Some(viscous) = &self.viscous {
            slope += viscous * local.stage.shift;
        }
        slope
    }
}

impl ChordContact {
    /// Fills `states`, one for each contact point. With Newton's `last` iterate, it also gives the derivative of each one's
    /// correction by the values, in the domain's axes; or nothing if it is stuck.
    pub fn update(
        &self,
        local: &LocalSolution,
        before: &[ContactState],
        last: Option<&[ContactState]>,
        states: &mut [ContactState],
    ) -> Result<Vec<Option<Matrix3xX<f64>>>, Failure> {
        let count = self.points.len();
        let mut slopes: Vec<Option<Matrix3xX<f64>>> = vec![None; count];
        states.copy_from_slice(before);
        for index in (0..count).cycle().take(if count == 1 { 1 } else { SWEEPS * count }) {
            let point = &self.points[index];
            let others = (0..count).filter(|&other| other != index);
            let beside: Vector3<f64> =
                others.clone().map(|other| self.points[other].frame.tr_mul(&states[other].correction)).sum();
            let alone = last.filter(|_| count == 1).map(|last| &last[index]);
            let (state, slope) = point.update(local, point.frame * beside, &before[index], alone)?;
            states[index] = state;
            slopes[index] = (last.is_some() && slope != Matrix3::zeros()).then(|| {
                let theirs = others.filter_map(|other| slopes[other].as_ref());
                point.frame.tr_mul(&slope)
                    * theirs.fold(point.trial_slope(local), |sum, slope| sum + point.frame * slope)
            });
        }
        Ok(slopes)
    }

    /// Adds the derivative of the forces by the values, from the `slopes` that [`Self::update`] gives.
    pub fn add_tangent(
        &self,
        local: &LocalSolution,
        slopes: &[Option<Matrix3xX<f64>>],
        tangent: &mut DMatrix<f64>,
    ) -> Result<(), Failure> {
        for (point, slope) in self.points.iter().zip(slopes).filter_map(|(point, slope)| Some((point, slope.as_ref()?)))
        {
            let slope = slope * (1.0 - RESIDUAL_STIFFNESS);
            tangent.gemm_tr(1.0, &self.test, &slope, 1.0);
            if let Some(storage) = &point.storage {
                let compliance = point.stiffness_and_compliance(local)?.1;
                *tangent -= storage * ((compliance * point.frame).row(0) * slope * local.stage.shift);
            }
        }
        Ok(())
    }

    /// The forces of the contact points' correction on the face's unknowns, and the fluid that they take in.
    pub fn forces(&self, states: &[ContactState]) -> DVector<f64> {
        let corrections = self.points.iter().zip(states).map(|(point, state)| point.frame.tr_mul(&state.correction));
        self.test.tr_mul(&corrections.sum::<Vector3<f64>>()) + self.fluid(states, |state| state.rate.x)
    }

    /// What the contact points store, for the given `opening` of each.
    pub fn fluid(&self, states: &[ContactState], opening: fn(&ContactState) -> f64) -> DVector<f64> {
        let stores =
            self.points.iter().zip(states).filter_map(|(point, state)| Some(point.storage.as_ref()? * opening(state)));
        stores.fold(DVector::zeros(self.test.ncols()), |sum, stored| sum + stored)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Friction;

    impl ContactPoint {
        /// With one unknown that does nothing, under a shear of 4 and a compression of 2. μ is 0.5.
        pub fn sheared(cohesion: f64) -> Self {
            Self {
                gauss_point: 0,
                crack: 0,
                crack_name: "fault".to_owned(),
                place: 0.0,
                frame: Matrix3::identity(),
                elastic: Matrix3xX::zeros(1),
                viscous: None,
                pressures: [DVector::zeros(1), DVector::zeros(1)],
                pressure_side: PressureSide::Max,
                penalty: 1.0,
                blend: Matrix3::identity(),
                damping: Matrix3::zeros(),
                storage: None,
                in_situ: Vector3::new(-2.0, 4.0, 0.0),
                law: FrictionLaw::at(&Friction::uniform(0.5, cohesion), 0.0),
                rate_state: None,
                is_unresolved: false,
            }
        }
    }

    #[test]
    fn a_stiffness_that_cannot_be_inverted_is_an_error_and_not_a_locked_crack() {
        let none = || DVector::zeros(1);
        let local =
            LocalSolution { values: none(), rates: none(), stage: ImplicitStage::new(&[], 0.0, 0.0), softening: 1.0 };
        let slip = |penalty: f64| {
            let point = ContactPoint { penalty, ..ContactPoint::sheared(0.0) };
            point.update(&local, Vector3::zeros(), &ContactState::default(), None).map(|(state, _)| state.jump.y)
        };
        assert!((slip(6.0).unwrap() - 0.5).abs() < 1e-12);
        for penalty in [0.0, 1e-120, 1e120] {
            assert!(slip(penalty).unwrap_err().to_string().contains("\"fault\" cannot be inverted"));
        }
    }
}
