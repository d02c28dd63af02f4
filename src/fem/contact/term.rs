//! The forces `c(y)` that the cracks which slip add to the linear system, their tangent, and the states behind them.

use std::{any::Any, collections::BTreeMap, sync::Arc};

use nalgebra::DMatrix;
use rayon::prelude::*;

use super::{
    build,
    easing::Easing,
    face::ContactFace,
    point::{ContactPoint, ContactState},
};
use crate::{
    failure::Failure,
    fem::{
        ReservoirLoad,
        nitsche::Nitsche,
        nonlinear::{
            Activity, ImplicitStage, Linearization, NonlinearTerm, PatchForces, ResidualNorm, ToleranceWaiver,
        },
        scheme::{Reading, Scheme},
    },
    geometry::Vector,
    linear::Patch,
};

/// Ten times that of any rock. A failure then names it as a likely cause.
const LOCKING_COEFFICIENT: f64 = 10.0;

/// The share of its stiffness that a yielding point keeps in the tangent, so that an iterate in which a whole block
/// slides can be solved. The forces are exact, so the solution does not depend on it.
const RESIDUAL_STIFFNESS: f64 = 1e-9;
/// A cohesion that softens as steeply as the penalty can outrun the rock's unloading, and the crack snaps back. Each
/// easing takes the next of these slopes, in half decades so that the law changes no more than it must.
const SOFTENING_SLOPES: [f64; 5] = [1.0, 0.3, 0.1, 0.03, 0.01];

/// The state of every contact point, face by face.
type ContactStates = Vec<Vec<ContactState>>;

#[derive(Clone)]
pub struct Contact {
    faces: Arc<[ContactFace]>,
    accepted: ContactStates,
    /// What a solve starts from: the accepted states, and any viscous sliding since.
    start: ContactStates,
    /// Those that Newton's last linearization assumed.
    linearized: ContactStates,
    latest: ContactStates,
    /// At the earlier stages of this step.
    stages: Vec<ContactStates>,
    /// The face that was furthest from its law in the latest states.
    worst_face: usize,
    /// An index into [`SOFTENING_SLOPES`].
    softening: usize,
    has_slid_viscously: bool,
    warnings: BTreeMap<Easing, String>,
}

impl Contact {
    /// In the state in situ. Nothing if no crack slips.
    pub fn new<const D: usize>(scheme: &Nitsche<'_, D>, reservoir: Option<&ReservoirLoad>) -> Option<Self> {
        let (cracks, gauss_points) = (&scheme.space.model.cracks, scheme.gauss_points());
        let slipping: Vec<usize> = (0..gauss_points.len())
            .filter(|&gauss_point| cracks[gauss_points[gauss_point].crack].law.slips())
            .collect();
        let groups: Vec<_> = slipping.chunk_by(|&a, &b| gauss_points[a].face == gauss_points[b].face).collect();
        let faces: Vec<ContactFace> =
            groups.into_par_iter().map(|gauss_points| build::face(scheme, reservoir, gauss_points)).collect();
        Self::of_faces(faces)
    }

    fn of_faces(faces: Vec<ContactFace>) -> Option<Self> {
        let in_situ = |point: &ContactPoint| ContactState { sliding: point.law.at_rest(), ..ContactState::default() };
        let states: ContactStates = faces.iter().map(|face| face.points().map(in_situ).collect()).collect();
        (!faces.is_empty()).then(|| Self {
            faces: faces.into(),
            accepted: states.clone(),
            start: states.clone(),
            linearized: states.clone(),
            latest: states,
            stages: Vec::new(),
            worst_face: 0,
            softening: 0,
            has_slid_viscously: false,
            warnings: BTreeMap::new(),
        })
    }

    /// A system's nonlinear term, if that is contact itself. A term that wraps it must be unwrapped here.
    pub fn of(term: Option<&dyn NonlinearTerm>) -> Option<&Self> {
        (term? as &dyn Any).downcast_ref()
    }

    /// The contact point at one of the scheme's Gauss points and its latest state, if its crack slips.
    pub fn at(&self, gauss_point: usize) -> Option<(&ContactPoint, &ContactState)> {
        let starts_before = |face: &ContactFace| face.chords[0].points[0].gauss_point <= gauss_point;
        let face = self.faces.partition_point(starts_before).checked_sub(1)?;
        self.faces[face].points().zip(&self.latest[face]).find(|(point, _)| point.gauss_point == gauss_point)
    }

    /// Adds what the laws do to the linear scheme's readings.
    pub fn amend<const D: usize>(&self, readings: &mut [Reading<D>]) {
        for (point, state) in self.points().zip(self.latest.iter().flatten()) {
            let (reading, moved) = (&mut readings[point.gauss_point], point.blend * state.correction / point.penalty);
            // Under an infinite stiffness the linear scheme reads no jump but for rounding, which must not look like overlap.
            let jump = |axis: usize| match point.blend[(axis, axis)] {
                1.0 => state.jump[axis],
                _ => reading.jump.solid[axis] - moved[axis],
            };
            reading.jump.solid = Vector::from_fn(|axis, _| jump(axis));
            reading.traction = Vector::from_fn(|axis, _| state.traction[axis]);
        }
    }

    fn points(&self) -> impl Iterator<Item = &ContactPoint> {
        self.faces.iter().flat_map(ContactFace::points)
    }

    /// Each point with its state in `earlier` and its latest one.
    fn since<'a>(
        &'a self,
        earlier: &'a ContactStates,
    ) -> impl Iterator<Item = (&'a ContactPoint, [&'a ContactState; 2])> {
        self.points().zip(earlier.iter().flatten().zip(self.latest.iter().flatten()).map(Into::into))
    }

    /// Names the crack that has moved furthest among the points that it `concerns`, if there are any.
    fn warning(&self, easing: Easing, time: f64, concerns: fn(&ContactPoint, &ContactState) -> bool) -> Option<String> {
        let concerned = self.since(&self.accepted).filter(|(point, [_, now])| concerns(point, now));
        let moves = concerned.map(|(point, [before, now])| (point, (now.jump - before.jump).norm()));
        moves.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(point, _)| easing.warning(time, &point.crack_name))
    }

    /// Keeps the first warning of each kind.
    fn warn(&mut self, easing: Easing, time: f64, concerns: fn(&ContactPoint, &ContactState) -> bool) {
        if let Some(warning) = self.warning(easing, time, concerns) {
            self.warnings.entry(easing).or_insert(warning);
        }
    }
}

impl NonlinearTerm for Contact {
    fn linearize(
        &mut self,
        stage: ImplicitStage<'_>,
        change: &[f64],
        is_first: bool,
    ) -> Result<Linearization, Failure> {
        if is_first {
            self.linearized.iter_mut().for_each(|states| states.fill(ContactState::default()));
        }
        let of_face = |((face, start), last): ((&ContactFace, &Vec<_>), &mut Vec<_>)| {
            let local = face.local(stage, SOFTENING_SLOPES[self.softening], change);
            let (states, slope) = face.update(&local, start, Some(last))?;
            let count = face.unknowns.len();
            let stiffness =
                slope.map_or_else(|| DMatrix::zeros(count, count), |slope| slope * (1.0 - RESIDUAL_STIFFNESS));
            let intercept = face.forces(&states) - &stiffness * face.gather(change);
            *last = states;
            let patch = Patch { cells: face.cells.clone(), unknowns: face.unknowns.clone(), stiffness, storage: None };
            Ok((patch, intercept))
        };
        let faces = self.faces.par_iter().zip(&self.start).zip(&mut self.linearized);
        let (tangent, intercept) = faces.map(of_face).collect::<Result<_, Failure>>()?;
        Ok(Linearization { tangent, intercept })
    }

    /// The largest unbalanced traction on any face.
    fn residual(
        &mut self,
        stage: ImplicitStage<'_>,
        change: &[f64],
        balance: &PatchForces,
    ) -> Result<ResidualNorm, Failure> {
        let of_face = |((face, start), balance): ((&ContactFace, &Vec<_>), _)| {
            let (states, _) = face.update(&face.local(stage, SOFTENING_SLOPES[self.softening], change), start, None)?;
            let unbalanced: nalgebra::DVector<f64> = face.forces(&states) - balance;
            let norm = unbalanced.rows(0, face.nodal).norm() / face.area;
            Ok((states, if norm.is_nan() { f64::INFINITY } else { norm }))
        };
        let norms: Vec<f64>;
        (self.latest, norms) =
            self.faces.par_iter().zip(&self.start).zip(balance).map(of_face).collect::<Result<_, Failure>>()?;
        self.worst_face = (0..norms.len()).max_by(|&a, &b| norms[a].total_cmp(&norms[b])).unwrap_or_default();
        // The tractions' changes set the scale, down to what rounding leaves of the larger terms in them. The friction
        // coefficient multiplies the rounding error of the normal stress. Times Newton's tolerance, the two floors are 1e-11 of
        // the stress, which is the direct solver's goal, and 1e-13 of the correction, which is some hundred roundings.
        let size = |(point, state): (&ContactPoint, &ContactState)| {
            let gain = point.law.strength(state.effective.x, state.sliding).by_normal.abs().max(1.0);
            state.traction.amax() + 1e-4 * state.effective.amax() + 1e-6 * gain * state.correction.amax()
        };
        let scale = self.points().zip(self.latest.iter().flatten()).map(size).fold(f64::MIN_POSITIVE, f64::max);
        Ok(ResidualNorm { absolute: norms[self.worst_face], relative: norms[self.worst_face] / scale })
    }

    fn accepted_forces(&self) -> PatchForces {
        self.faces.iter().zip(&self.accepted).map(|(face, states)| face.forces(states)).collect()
    }

    fn scatter(&self, forces: &PatchForces, factor: f64, target: &mut [f64]) {
        for (face, force) in self.faces.iter().zip(forces) {
            face.unknowns.iter().zip(force).for_each(|(&row, value)| target[row as usize] += factor * value);
        }
    }

    fn add_stored_fluid(&self, factor: f64, target: &mut [f64]) {
        let of_face = |(face, states): (&ContactFace, &Vec<ContactState>)| {
            face.spans().map(|(chord, span)| chord.fluid(&states[span], |state| state.jump.x)).sum()
        };
        self.scatter(&self.faces.iter().zip(&self.latest).map(of_face).collect(), factor, target);
    }

    fn start_stage(&mut self, weights: &[f64]) {
        self.stages.truncate(weights.len().saturating_sub(1));
        self.stages.extend(weights.last().map(|_| self.latest.clone()));
        debug_assert_eq!(self.stages.len(), weights.len(), "stages come in order");
        for (face, states) in self.start.iter_mut().enumerate() {
            for (index, state) in states.iter_mut().enumerate() {
                let advances =
                    weights.iter().zip(&self.stages).map(|(&weight, stage)| stage[face][index].rate * weight);
                state.rate_origin = advances.fold(self.accepted[face][index].jump, |sum, advance| sum + advance);
                state.explicit_slip = state.rate_origin - self.accepted[face][index].jump;
                state.explicit_slip.x = 0.0;
            }
        }
    }

    fn give_pressures(&mut self, at_gauss_point: &dyn Fn(usize) -> f64) {
        self.rewind();
        let points = self.faces.iter().flat_map(ContactFace::points);
        points
            .zip(self.start.iter_mut().flatten())
            .for_each(|(point, state)| state.given_pressure = at_gauss_point(point.gauss_point));
    }

    fn continue_from_latest(&mut self) {
        self.start.clone_from(&self.latest);
        self.has_slid_viscously = true;
    }

    fn ease_law(&mut self) -> bool {
        let can_ease = self.softening + 1 < SOFTENING_SLOPES.len() && self.points().any(ContactPoint::is_cohesive);
        self.softening += usize::from(can_ease);
        can_ease
    }

    fn rewind(&mut self) {
        self.start.clone_from(&self.accepted);
        self.has_slid_viscously = false;
    }

    fn accept(&mut self, time: f64) {
        debug_assert!(self.latest.iter().flatten().all(|state| state.effective.x <= 0.0), "no crack carries tension");
        if self.has_slid_viscously {
            self.warn(Easing::ViscousPath, time, |_, _| true);
        }
        if self.softening > 0 {
            self.warn(Easing::SlowerSoftening, time, |point, _| point.is_cohesive());
        }
        self.warn(Easing::MissedStrength, time, |_, state| state.misses_strength);
        self.accepted.clone_from(&self.latest);
        self.rewind();
    }

    fn explain_waiver(&self, time: f64, waiver: ToleranceWaiver) -> Option<String> {
        self.warning(Easing::Tolerance(waiver), time, |_, state| state.yields)
    }

    fn activity(&self) -> Activity {
        let unloads = |[before, now]: [&ContactState; 2]| !now.yields && before.slip_increment.amax() > 0.0;
        Activity {
            is_active: self.latest.iter().flatten().any(|state| state.yields),
            unloads: self.since(&self.accepted).any(|(_, states)| unloads(states)),
            stores_fluid: self.points().any(|point| point.storage.is_some()),
            is_open: self.latest.iter().flatten().any(|state| state.effective.x >= 0.0),
        }
    }

    /// That of ẇ behind a dashpot, where the spring relaxes with no trace in y.
    fn internal_rate_change(&self) -> f64 {
        let viscous = self.since(&self.stages[0]).filter(|(point, _)| point.viscous.is_some());
        viscous.map(|(_, [first, last])| (last.rate - first.rate).amax()).fold(0.0, f64::max)
    }

    /// That of slip that turns or reverses.
    fn path_error(&self, reached: f64) -> f64 {
        self.since(&self.stages[0]).map(|(_, [first, last])| last.path_error(first, reached)).fold(0.0, f64::max)
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.values().cloned().collect()
    }

    fn explain_failure(&self) -> String {
        let crack = &self.faces[self.worst_face].chords[0].points[0].crack_name;
        // Where slip unclamps a crack, or friction multiplies every change of the normal stress, there may be none.
        let locks = |point: &ContactPoint| {
            point.blend.m12 != 0.0
                || point.law.strength(-1.0, point.law.at_rest()).by_normal.abs() > LOCKING_COEFFICIENT
        };
        let hint = if self.activity().stores_fluid {
            ". If fluid is forced into a shut conduit, give that a finite normal_stiffness, such as 100 GPa/m"
        } else if self.points().any(locks) {
            ". If every block is held, the cause is a coupling_stiffness or a very large friction coefficient; lower it"
        } else {
            ""
        };
        format!(
            "contact and friction on crack \"{crack}\" find no equilibrium. Most often a block slides or lifts off \
             with nothing to stop it: hold it with a displacement on a side, let the crack end inside the rock, or set \
             friction.slips to false to learn when it fails{hint}"
        )
    }

    fn boxed_clone(&self) -> Box<dyn NonlinearTerm> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DVector, Matrix3xX, Vector3};

    use super::*;
    use crate::fem::contact::point::ChordContact;

    /// One point, which a tension of 1 opens.
    fn opened(cohesion: f64) -> Contact {
        let point = ContactPoint { in_situ: Vector3::new(1.0, 4.0, 0.0), ..ContactPoint::sheared(cohesion) };
        let chords = vec![ChordContact { test: Matrix3xX::zeros(1), points: vec![point] }];
        Contact::of_faces(vec![ContactFace { cells: vec![0], area: 1.0, unknowns: vec![0], nodal: 1, chords }]).unwrap()
    }

    #[test]
    fn a_widened_loss_of_cohesion_keeps_more_of_it_and_warns() {
        let mut contact = opened(2.0);
        let shear_at = |contact: &mut Contact, time: f64| {
            contact.residual(ImplicitStage::new(&[0.0], 0.0, 1.0), &[0.0], &vec![DVector::zeros(1)]).unwrap();
            let mut accepted = contact.clone();
            accepted.accept(time);
            (contact.latest[0][0].effective.y, accepted.warnings())
        };
        assert_eq!(shear_at(&mut contact, 1.0), (1.0, Vec::new()));
        assert!(contact.ease_law());
        let (shear, warnings) = shear_at(&mut contact, 2.0);
        assert!((shear - 1.7).abs() < 1e-12);
        assert!(
            warnings[0].starts_with("at t = 2.0")
                && warnings[0].contains("\"fault\" found no equilibrium as it opened")
        );
        assert!(!opened(0.0).ease_law());
    }

    #[test]
    fn a_missed_strength_and_a_waived_tolerance_name_their_crack() {
        let mut contact = opened(0.0);
        let waiver = |contact: &Contact| contact.explain_waiver(1.0, ToleranceWaiver::Discontinuity);
        contact.residual(ImplicitStage::new(&[0.0], 0.0, 1.0), &[0.0], &vec![DVector::zeros(1)]).unwrap();
        assert!(waiver(&contact).unwrap().contains("\"fault\" moved so abruptly"));
        contact.latest[0][0].misses_strength = true;
        contact.accept(1.0);
        assert!(contact.warnings()[0].contains("\"fault\" carried more shear than its strength"));
    }
}
