//! What the report reads of the nonlinear laws, in their latest state.

use std::any::Any;

use super::{
    Contact,
    face::{ContactFace, FaceState},
    point::{ContactPoint, ContactState},
};
use crate::{
    fem::{nonlinear::NonlinearTerm, scheme::Reading},
    geometry::Vector,
};

/// As a share of that in situ.
const LEAST_COMPRESSION: f64 = 0.01;

impl Contact {
    /// A system's nonlinear term, if that is contact itself.
    pub fn of(term: Option<&dyn NonlinearTerm>) -> Option<&Self> {
        (term? as &dyn Any).downcast_ref()
    }

    fn face_at(&self, gauss_point: usize) -> Option<(&ContactFace, &FaceState)> {
        let face = self.faces.partition_point(|face| face.gauss_point <= gauss_point).checked_sub(1)?;
        Some((&self.faces[face], &self.latest[face]))
    }

    /// The contact point at one of the scheme's Gauss points and its state, if its crack slips.
    pub fn at(&self, gauss_point: usize) -> Option<(&ContactPoint, &ContactState)> {
        let (face, state) = self.face_at(gauss_point)?;
        face.points().zip(&state.points).find(|(point, _)| point.gauss_point == gauss_point)
    }

    /// That at one of the scheme's Gauss points, if it changes.
    pub fn aperture_at(&self, gauss_point: usize) -> Option<f64> {
        let (face, state) = self.face_at(gauss_point)?;
        Some(state.apertures[face.apertures.iter().position(|point| point.gauss_point == gauss_point)?])
    }

    /// Adds what the laws do to the linear scheme's readings.
    pub fn amend<const D: usize>(&self, readings: &mut [Reading<D>]) {
        for (point, state) in self.points() {
            let (reading, moved) = (&mut readings[point.gauss_point], point.blend * state.correction / point.penalty);
            // Under an infinite stiffness the linear scheme reads no jump but for rounding, which must not look like overlap.
            let jump = |axis: usize| match point.blend[(axis, axis)] {
                1.0 => state.jump[axis],
                _ => reading.jump.solid[axis] - moved[axis],
            };
            reading.jump.solid = Vector::from_fn(|axis, _| jump(axis));
            reading.traction = Vector::from_fn(|axis, _| state.traction[axis]);
        }
        for (face, state) in self.faces.iter().zip(&self.latest) {
            for (point, &aperture) in face.apertures.iter().zip(&state.apertures) {
                readings[point.gauss_point].conduit.iter_mut().for_each(|conduit| conduit.flow *= point.gain(aperture));
            }
        }
    }

    /// Positive once the slip of a crack with these Gauss points runs away. Under rate and state, that is when the damping
    /// outgrows the direct effect. A point that is about to open would pass that at any rate, so a little of its stress in situ
    /// is always left to it.
    pub fn instability(&self, crack: usize, gauss_points: &[usize]) -> f64 {
        let excess = |(point, state): (&ContactPoint, &ContactState)| {
            let least = point.rate_state?.seismic_rate(-state.effective.x.min(LEAST_COMPRESSION * point.in_situ.x));
            (least > 0.0).then(|| (state.motion.log_rate.exp() / least - 1.0).min(1e3))
        };
        let of_weakening = if self.run_away.iter().any(|cracks| cracks.contains(&crack)) { 1.0 } else { -1.0 };
        gauss_points.iter().filter_map(|&gauss_point| excess(self.at(gauss_point)?)).fold(of_weakening, f64::max)
    }

    /// Under rate and state: positive once one of these Gauss points has slid by the law's distance.
    pub fn renewal(&self, gauss_points: &[usize]) -> f64 {
        let excess =
            |(point, state): (&ContactPoint, &ContactState)| Some(state.path / point.rate_state?.distance - 1.0);
        gauss_points.iter().filter_map(|&gauss_point| excess(self.at(gauss_point)?)).fold(-1.0, f64::max)
    }
}
