//! The forces `c(y)` that the nonlinear laws add to the linear system, their tangent, and the states behind them.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use nalgebra::DVector;
use rayon::prelude::*;

use super::{
    aperture, build,
    easing::Easing,
    face::{ContactFace, FaceState},
    point::{ContactPoint, ContactState},
    rate_record::RateRecord,
    runaway::{self, LONGEST_STRIDE, Runaway},
};
use crate::{
    failure::Failure,
    fem::{
        ReservoirLoad,
        nitsche::Nitsche,
        nonlinear::{
            Activity, ImplicitStage, Linearization, NonlinearTerm, PatchForces, ResidualNorm, StateChange,
            ToleranceWaiver,
        },
        scheme::Scheme,
    },
    linear::Patch,
};

/// Ten times that of any rock. A failure then names it as a likely cause.
const LOCKING_COEFFICIENT: f64 = 10.0;

/// A cohesion that softens as steeply as the penalty can outrun the rock's unloading, and the crack snaps back. Each
/// easing takes the next of these slopes, in half decades so that the law changes no more than it must.
const SOFTENING_SLOPES: [f64; 5] = [1.0, 0.3, 0.1, 0.03, 0.01];

/// ln θ changes by about this much where slip passes. Its error is measured against that, as a field's is against its peak.
const STATE_SCALE: f64 = 10.0;
/// As a share of the flow along a conduit: small, yet far over what the linear solver takes for singular.
const LEAK: f64 = 1e-9;
/// The records of the slip rate show none under this share of the initial one.
const SLOWEST_SHOWN: f64 = 0.01;

#[derive(Clone)]
pub struct Contact {
    pub(super) faces: Arc<[ContactFace]>,
    /// By the crack.
    names: Arc<[String]>,
    accepted: Vec<FaceState>,
    /// What a solve starts from: the accepted states, and any viscous sliding since.
    start: Vec<FaceState>,
    /// Those that Newton's last linearization assumed.
    linearized: Vec<FaceState>,
    pub(super) latest: Vec<FaceState>,
    /// At the earlier stages of this step.
    stages: Vec<Vec<FaceState>>,
    /// The volumes that the apertures have added to the flow out of each row: up to the accepted state, and since.
    passed: [PatchForces; 2],
    runaway: Runaway,
    /// The cracks whose weakening has run away: up to the accepted state, and since.
    pub(super) run_away: [BTreeSet<usize>; 2],
    /// Of the cracks with rate and state.
    pub rate_records: BTreeMap<usize, RateRecord>,
    /// The face that was furthest from its law in the latest states.
    worst_face: usize,
    /// An index into [`SOFTENING_SLOPES`].
    softening: usize,
    has_slid_viscously: bool,
    /// Whether the accepted apertures are a guess for the next solve, which its first iterate takes as they are.
    holds_apertures: bool,
    warnings: BTreeMap<Easing, String>,
}

fn of_points(states: &[FaceState]) -> impl Iterator<Item = &ContactState> {
    states.iter().flat_map(|face| &face.points)
}

fn of_points_mut(states: &mut [FaceState]) -> impl Iterator<Item = &mut ContactState> {
    states.iter_mut().flat_map(|face| &mut face.points)
}

impl Contact {
    /// In the state in situ. Nothing if all laws are linear.
    pub fn new<const D: usize>(scheme: &Nitsche<'_, D>, reservoir: Option<&ReservoirLoad>) -> Option<Self> {
        let (cracks, gauss_points) = (&scheme.space.model.cracks, scheme.gauss_points());
        let nonlinear: Vec<usize> = (0..gauss_points.len())
            .filter(|&gauss_point| cracks[gauss_points[gauss_point].crack].law.is_nonlinear())
            .collect();
        let groups: Vec<_> = nonlinear.chunk_by(|&a, &b| gauss_points[a].face == gauss_points[b].face).collect();
        let faces: Vec<ContactFace> =
            groups.into_par_iter().map(|gauss_points| build::face(scheme, reservoir, gauss_points)).collect();
        Self::of_faces(faces, cracks.iter().map(|crack| crack.name.clone()).collect())
    }

    fn of_faces(faces: Vec<ContactFace>, names: Arc<[String]>) -> Option<Self> {
        let states = Vec::from_iter(faces.iter().map(ContactFace::in_situ));
        let none = Vec::from_iter(states.iter().map(|state| state.flows.clone()));
        (!faces.is_empty()).then(|| Self {
            faces: faces.into(),
            names,
            accepted: states.clone(),
            start: states.clone(),
            linearized: states.clone(),
            latest: states,
            stages: Vec::new(),
            passed: [none.clone(), none],
            runaway: Runaway::default(),
            run_away: Default::default(),
            rate_records: BTreeMap::new(),
            worst_face: 0,
            softening: 0,
            has_slid_viscously: false,
            holds_apertures: false,
            warnings: BTreeMap::new(),
        })
    }

    /// Takes over the accepted state of the same cracks on an `earlier` mesh. For each Gauss point, `source` gives the one that it
    /// follows there, unless it lies on new crack, and `aperture` any guess for the next solve.
    pub fn inherit(
        &mut self,
        earlier: &Self,
        source: &dyn Fn(usize) -> Option<usize>,
        aperture: &dyn Fn(usize) -> Option<f64>,
    ) {
        for (face, own) in self.faces.iter().zip(&mut self.accepted) {
            for (point, state) in face.points().zip(&mut own.points) {
                *state = source(point.gauss_point).and_then(|it| earlier.at(it)).map_or(*state, |theirs| *theirs.1);
            }
            for (point, value) in face.apertures.iter().zip(&mut own.apertures) {
                *value = aperture(point.gauss_point).unwrap_or(*value);
            }
        }
        (self.softening, self.holds_apertures) = (earlier.softening, true);
        (self.run_away, self.rate_records) = (earlier.run_away.clone(), earlier.rate_records.clone());
        self.warnings.clone_from(&earlier.warnings);
        self.restore();
    }

    /// Nothing fixes the pressure of a sealed conduit while all of it is shut. A leak in the tangent alone then keeps that
    /// pressure as it is, or lets what flows in raise it until the conduit opens.
    fn add_leaks(&self, Linearization { tangent, intercept }: &mut Linearization, change: &[f64]) {
        let points = self.faces.iter().flat_map(ContactFace::points).zip(of_points(&self.linearized));
        let open =
            BTreeSet::from_iter(points.filter(|(_, state)| state.correction.x < 0.0).map(|(point, _)| point.crack));
        for ((face, patch), intercept) in self.faces.iter().zip(tangent).zip(intercept) {
            let leak = LEAK * face.sealed_conduction;
            for row in (face.nodal..face.unknowns.len()).filter(|_| leak > 0.0 && !open.contains(&face.crack)) {
                patch.stiffness[(row, row)] += leak;
                intercept[row] -= leak * change[face.unknowns[row] as usize];
            }
        }
    }

    /// Each with its latest state.
    pub(super) fn points(&self) -> impl Iterator<Item = (&ContactPoint, &ContactState)> {
        self.faces.iter().flat_map(ContactFace::points).zip(of_points(&self.latest))
    }

    /// Each point with its state in `earlier` and its latest one.
    fn since<'a>(
        &'a self,
        earlier: &'a [FaceState],
    ) -> impl Iterator<Item = (&'a ContactPoint, [&'a ContactState; 2])> {
        self.points().zip(of_points(earlier)).map(|((point, now), before)| (point, [before, now]))
    }

    fn record_rates(&mut self, time: f64) {
        let mut by_crack = BTreeMap::<_, (Vec<_>, f64)>::new();
        for (point, state, law) in self.points().filter_map(|(point, state)| Some((point, state, point.rate_state?))) {
            let (rates, slowest) = by_crack.entry(point.crack).or_insert((Vec::new(), f64::INFINITY));
            rates.push((point.place, state.motion.log_rate.exp()));
            *slowest = slowest.min(SLOWEST_SHOWN * law.initial_velocity);
        }
        for (crack, (rates, slowest)) in by_crack {
            self.rate_records.entry(crack).or_default().add(time, rates.into_iter(), slowest);
        }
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
            of_points_mut(&mut self.linearized).for_each(|state| *state = ContactState::default());
            self.linearized
                .iter_mut()
                .zip(&self.start)
                .for_each(|(own, start)| own.apertures.clone_from(&start.apertures));
        }
        let holds_apertures = std::mem::take(&mut self.holds_apertures);
        let of_face = |((face, start), last): ((&ContactFace, _), &mut _)| {
            let stiffness = face.linearize(
                &face.local(stage, SOFTENING_SLOPES[self.softening], change),
                start,
                last,
                holds_apertures,
            )?;
            let intercept = face.forces(last) - &stiffness * face.gather(change);
            let patch = Patch { cells: face.cells.clone(), unknowns: face.unknowns.clone(), stiffness, storage: None };
            Ok((patch, intercept))
        };
        let faces = self.faces.par_iter().zip(&self.start).zip(&mut self.linearized);
        let (tangent, intercept) = faces.map(of_face).collect::<Result<_, Failure>>()?;
        let mut linearization = Linearization { tangent, intercept };
        self.add_leaks(&mut linearization, change);
        Ok(linearization)
    }

    /// The largest unbalanced traction on any face, or the largest unbalanced flow if that is more beside the flows.
    fn residual(
        &mut self,
        stage: ImplicitStage<'_>,
        change: &[f64],
        balance: &PatchForces,
    ) -> Result<ResidualNorm, Failure> {
        let of_face = |(((face, start), assumed), balance): (((&ContactFace, _), _), _)| {
            let local = face.local(stage, SOFTENING_SLOPES[self.softening], change);
            let state = face.update(&local, start)?;
            let unbalanced: DVector<f64> = face.forces(&state) - balance;
            let flow = if face.apertures.is_empty() { 0.0 } else { unbalanced.rows_range(face.nodal..).norm() };
            let norms = [unbalanced.rows(0, face.nodal).norm() / face.area, flow];
            Ok((
                state,
                (norms.map(|it| if it.is_nan() { f64::INFINITY } else { it }), face.flow_scale(&local, assumed)),
            ))
        };
        let norms: Vec<([f64; 2], f64)>;
        let faces = self.faces.par_iter().zip(&self.start).zip(&self.linearized).zip(balance);
        (self.latest, norms) = faces.map(of_face).collect::<Result<_, Failure>>()?;
        // The tractions' changes set the scale, down to what rounding leaves of the larger terms in them. The friction
        // coefficient multiplies the rounding error of the normal stress. Times Newton's tolerance, the two floors are 1e-11 of
        // the stress, which is the direct solver's goal, and 1e-13 of the correction, which is some hundred roundings.
        let size = |(point, state): (&ContactPoint, &ContactState)| {
            let gain = point.law.coefficient.max(1.0);
            state.traction.amax() + 1e-4 * state.effective.amax() + 1e-6 * gain * state.correction.amax()
        };
        let scale = self.points().map(size).reduce(f64::max).map_or(1.0, |most| most.max(f64::MIN_POSITIVE));
        let flow_scale = norms.iter().map(|face| face.1).fold(f64::MIN_POSITIVE, f64::max);
        let norms = norms.iter().map(|([traction, flow], _)| traction.max(flow / flow_scale * scale));
        let absolute;
        (self.worst_face, absolute) = norms.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        Ok(ResidualNorm { absolute, relative: absolute / scale })
    }

    fn accepted_forces(&self) -> PatchForces {
        self.faces.iter().zip(&self.accepted).map(|(face, state)| face.forces(state)).collect()
    }

    fn scatter(&self, forces: &PatchForces, factor: f64, target: &mut [f64]) {
        for (face, force) in self.faces.iter().zip(forces) {
            face.unknowns.iter().zip(force).for_each(|(&row, value)| target[row as usize] += factor * value);
        }
    }

    fn add_stored_fluid(&self, factor: f64, target: &mut [f64]) {
        let of_face = |(face, own): (&ContactFace, &FaceState)| {
            let stored = face.spans().map(|(chord, span)| chord.fluid(&own.points[span], |state| state.jump.x));
            stored.reduce(|sum, next| sum + next).unwrap_or_default()
        };
        self.scatter(&self.faces.iter().zip(&self.latest).map(of_face).collect(), factor, target);
    }

    fn count_flows(&mut self, duration: f64) {
        self.passed[1].iter_mut().zip(&self.latest).for_each(|(sum, state)| sum.axpy(duration, &state.flows, 1.0));
    }

    fn add_passed_fluid(&self, factor: f64, target: &mut [f64]) {
        self.scatter(&self.passed[0], factor, target);
    }

    fn start_stage(&mut self, weights: &[f64]) {
        self.stages.truncate(weights.len().saturating_sub(1));
        self.stages.extend(weights.last().map(|_| self.latest.clone()));
        debug_assert_eq!(self.stages.len(), weights.len(), "stages come in order");
        for (face, states) in self.start.iter_mut().enumerate() {
            for (index, state) in states.points.iter_mut().enumerate() {
                let accepted = &self.accepted[face].points[index];
                (state.rate_origin, state.path_origin) = (accepted.jump, accepted.path);
                for (&weight, stage) in weights.iter().zip(self.stages.iter().map(|stage| &stage[face].points[index])) {
                    state.rate_origin += stage.rate * weight;
                    state.path_origin += stage.motion.log_rate.exp() * weight;
                }
                state.explicit_slip = state.rate_origin - accepted.jump;
                state.explicit_slip.x = 0.0;
            }
        }
    }

    fn give_pressures(&mut self, at_gauss_point: &dyn Fn(usize) -> f64) {
        self.rewind();
        let points = self.faces.iter().flat_map(ContactFace::points).zip(of_points_mut(&mut self.start));
        points.for_each(|(point, state)| state.given_pressure = at_gauss_point(point.gauss_point));
    }

    fn continue_from_latest(&mut self) {
        let points = self.faces.iter().flat_map(ContactFace::points).zip(of_points(&self.latest));
        // Slip at a rate has its time only once.
        for ((_, latest), start) in points.zip(of_points_mut(&mut self.start)).filter(|it| it.0.0.rate_state.is_none())
        {
            *start = *latest;
            self.has_slid_viscously = true;
        }
    }

    fn advance_weakening(&mut self) -> f64 {
        self.start
            .iter_mut()
            .zip(&self.latest)
            .for_each(|(start, latest)| start.apertures.clone_from(&latest.apertures));
        let states = of_points_mut(&mut self.start).zip(of_points(&self.latest));
        let points = self.faces.iter().flat_map(ContactFace::points).zip(states);
        self.runaway.advance(&mut Vec::from_iter(points.map(|(point, (start, latest))| (point, start, latest))))
    }

    fn settle_weakening(&mut self) {
        let cracks = std::mem::take(&mut self.runaway).cracks(self.points());
        self.run_away[1].extend(cracks);
        let states = of_points_mut(&mut self.start).zip(of_points(&self.latest));
        states.for_each(|(start, latest)| start.assumed_path = latest.path);
    }

    fn ease_law(&mut self) -> bool {
        let can_ease =
            self.softening + 1 < SOFTENING_SLOPES.len() && self.points().any(|(point, _)| point.is_cohesive());
        self.softening += usize::from(can_ease);
        can_ease
    }

    fn rewind(&mut self) {
        self.start.clone_from(&self.accepted);
        self.passed[1].iter_mut().for_each(|volumes| volumes.fill(0.0));
        self.run_away[1].clear();
        (self.runaway, self.has_slid_viscously) = Default::default();
    }

    fn restore(&mut self) {
        self.latest.clone_from(&self.accepted);
        self.rewind();
    }

    fn accept(&mut self, time: f64) {
        debug_assert!(of_points(&self.latest).all(|state| state.effective.x <= 0.0), "no crack carries tension");
        if self.has_slid_viscously {
            self.warn(Easing::ViscousPath, time, |_, _| true);
        }
        if self.softening > 0 {
            self.warn(Easing::SlowerSoftening, time, |point, _| point.is_cohesive());
        }
        self.warn(Easing::MissedStrength, time, |_, state| state.misses_strength);
        self.warn(Easing::UnresolvedLength, time, |point, state| point.is_unresolved && state.yields);
        let mut apertures =
            self.faces.iter().zip(&self.latest).flat_map(|it| it.0.apertures.iter().zip(&it.1.apertures));
        if let Some((point, _)) = apertures.find(|(point, now)| **now <= aperture::FLOOR * point.at_rest) {
            let warning = || Easing::ApertureFloor.warning(time, &self.names[point.crack]);
            self.warnings.entry(Easing::ApertureFloor).or_insert_with(warning);
        }
        self.record_rates(time);
        of_points_mut(&mut self.latest).for_each(|state| state.assumed_path = state.path);
        self.accepted.clone_from(&self.latest);
        let ([passed, passing], [earlier, now]) = (&mut self.passed, &mut self.run_away);
        passed.iter_mut().zip(passing).for_each(|(sum, further)| *sum += &*further);
        earlier.append(now);
        self.rewind();
    }

    fn explain_waiver(&self, time: f64, waiver: ToleranceWaiver) -> Option<String> {
        self.warning(Easing::Tolerance(waiver), time, |_, state| state.yields)
    }

    fn activity(&self) -> Activity {
        let (mut activity, mut fastest) = (Activity::default(), f64::NEG_INFINITY);
        for ((point, [before, now]), start) in self.since(&self.accepted).zip(of_points(&self.start)) {
            activity.is_active |= now.yields;
            activity.stores_fluid |= point.storage.is_some();
            activity.is_open |= now.effective.x >= 0.0 || point.law.dilatancy * now.path > 0.0;
            if let Some(law) = &point.rate_state {
                fastest = fastest.max(now.motion.log_rate - law.distance.ln());
            } else {
                activity.unloads |= !now.yields && before.slip_increment.amax() > 0.0;
            }
            if point.rate_state.is_none() && point.law.weakening.is_some() {
                let lead = runaway::stride(point, start.assumed_path, now).abs() / LONGEST_STRIDE;
                let overstress = now.effective.yz().norm() - point.law.strength(now.effective.x, now.path).value;
                (activity.weakens, activity.lead) = (true, activity.lead.max(lead));
                activity.overstress = activity.overstress.max(overstress);
                activity.may_run_away |= !self.run_away.iter().any(|cracks| cracks.contains(&point.crack));
            }
        }
        activity.conducts = self.faces.iter().any(|face| !face.apertures.is_empty());
        Activity { runs_away: !self.run_away[1].is_empty(), renewal_rate: fastest.exp(), ..activity }
    }

    fn state_change(&self, length: f64, factor: f64) -> StateChange {
        let (mut change, longest) = (StateChange::default(), self.points().map(|it| it.1.path).fold(0.0, f64::max));
        for ((point, [before, now]), first) in self.since(&self.accepted).zip(of_points(&self.stages[0])) {
            let is_shut = now.effective.x < 0.0 && before.effective.x < 0.0;
            let Some(law) = &point.rate_state else {
                let stride = if now.effective.x < 0.0 { runaway::stride(point, before.path, now) } else { 0.0 };
                change.stride = change.stride.max(stride / LONGEST_STRIDE);
                continue;
            };
            // An error in the slip is one in ln θ too, unless the step is so long that the state forgets it.
            let (rate, error) = (now.motion.log_rate.exp(), factor * (now.rate - first.rate).yz().norm());
            let (renewals, is_shut) = (rate * length / law.distance, f64::from(is_shut));
            let of_state = is_shut / (STATE_SCALE * law.distance * (1.0 + renewals).powi(2));
            change.error = change.error.max(error * of_state.max((longest + law.distance).recip()));
            // A long implicit step would damp the growing oscillation by which steady sliding turns unstable.
            if law.a < law.b && rate < law.seismic_rate(-now.effective.x) {
                change.stride = change.stride.max(is_shut * renewals);
            }
        }
        change
    }

    /// That of ẇ behind a dashpot, where the spring relaxes with no trace in y.
    fn internal_rate_change(&self) -> f64 {
        let viscous = self.since(&self.stages[0]).filter(|(point, _)| point.viscous.is_some());
        viscous.map(|(_, [first, last])| (last.rate - first.rate).amax()).fold(0.0, f64::max)
    }

    /// That of slip that turns or reverses.
    fn path_error(&self, reached: f64) -> f64 {
        let own = self.since(&self.stages[0]).filter(|(point, _)| point.rate_state.is_none());
        own.map(|(_, [first, last])| last.path_error(first, reached)).fold(0.0, f64::max)
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.values().cloned().collect()
    }

    fn place(&self) -> String {
        let face = &self.faces[self.worst_face];
        format!("crack \"{}\" near {}", self.names[face.crack], face.place)
    }

    fn explain_failure(&self) -> String {
        let ContactFace { crack, place, chords, .. } = &self.faces[self.worst_face];
        let crack = &self.names[*crack];
        if chords.is_empty() {
            return format!(
                "the flow in crack \"{crack}\" and its aperture find no balance near {place}. Most often more is drawn from it \
                 than it can pass as it closes: lower that rate, hold a pressure instead, or raise its normal_stiffness"
            );
        }
        // Where slip unclamps a crack, or friction multiplies every change of the normal stress, there may be none.
        let locks =
            |(point, _): (&ContactPoint, _)| point.blend.m12 != 0.0 || point.law.coefficient > LOCKING_COEFFICIENT;
        let hint = if self.activity().stores_fluid {
            ". If fluid is forced into a shut conduit, give that a finite normal_stiffness, such as 100 GPa/m"
        } else if self.points().any(locks) {
            ". If every block is held, the cause is a coupling_stiffness or a very large friction coefficient; lower it"
        } else {
            ""
        };
        format!(
            "contact and friction on crack \"{crack}\" find no equilibrium near {place}. Most often a block slides or lifts off \
             with nothing to stop it: hold it with a displacement on a side, let the crack end inside the rock, or, unless it \
             grows, set friction.slips to false to learn when it fails{hint}"
        )
    }

    fn boxed_clone(&self) -> Box<dyn NonlinearTerm> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{Matrix3xX, Vector3};

    use super::*;
    use crate::fem::contact::point::ChordContact;

    /// One point, which a tension of 1 opens.
    fn opened(cohesion: f64) -> Contact {
        let point = ContactPoint { in_situ: Vector3::new(1.0, 4.0, 0.0), ..ContactPoint::sheared(cohesion) };
        let chords = vec![ChordContact { test: Matrix3xX::zeros(1), points: vec![point] }];
        let (cells, unknowns, place, apertures) = (vec![0], vec![0], String::new(), Vec::new());
        let face = ContactFace {
            cells,
            area: 1.0,
            gauss_point: 0,
            crack: 0,
            place,
            unknowns,
            nodal: 1,
            sealed_conduction: 0.0,
            chords,
            apertures,
        };
        Contact::of_faces(vec![face], ["fault".to_owned()].into()).unwrap()
    }

    #[test]
    fn a_widened_loss_of_cohesion_keeps_more_of_it_and_warns() {
        let mut contact = opened(2.0);
        let shear_at = |contact: &mut Contact, time: f64| {
            contact.residual(ImplicitStage::new(&[0.0], 0.0, 1.0), &[0.0], &vec![DVector::zeros(1)]).unwrap();
            let mut accepted = contact.clone();
            accepted.accept(time);
            (contact.latest[0].points[0].effective.y, accepted.warnings())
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
        contact.latest[0].points[0].misses_strength = true;
        contact.accept(1.0);
        assert!(contact.warnings()[0].contains("\"fault\" carried more shear than its strength"));
    }
}
