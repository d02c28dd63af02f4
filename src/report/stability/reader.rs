//! Reads the stresses along one fault from the scheme's Gauss points.

use super::stress::{FaultPoint, FaultStress};
use crate::{
    fem::{Reading, Space, contact::Contact},
    geometry::Vector,
    model::Friction,
    report::{sampling::Sampling, stencil::Stencil},
};

/// Within this many cells of a tip, the traction depends on the mesh more than on the problem.
const TIP_REACH: f64 = 1.5;

/// Within this many, the mesh rounds off a peak in the stress.
const TIP_ROUNDING: f64 = 4.0;
/// Where a crack has begun to slip, its own traction only touches the strength, and the linear scheme's overshoots it
/// by the penalty. This share of the way from the one to the other is about what the rock around would carry.
const OVERSHOOT_SHARE: f64 = 0.04;

pub struct StressReader<const D: usize> {
    /// At each point of the crack's tessellation.
    pub points: Vec<FaultPoint<D>>,
    /// Beside a tip, that of the nearest point that is not.
    tractions: Vec<Stencil>,
    pressures: Vec<Stencil>,
}

impl<const D: usize> StressReader<D> {
    pub fn new(space: &Space<'_, D>, friction: &Friction, sampling: &Sampling<D>) -> Self {
        let points = &sampling.tessellation.points;
        let clear: Vec<usize> = (0..points.len()).filter(|&point| sampling.tip_distances[point] > TIP_REACH).collect();
        let nearest_clear = |point: usize| {
            let distance = |other: &usize| (points[*other].position - points[point].position).norm_squared();
            let nearest = || clear.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)));
            // A crack too short to have a clear point is read at its middle.
            let deepest = || {
                (0..points.len())
                    .max_by(|&a, &b| sampling.tessellation.depths[a].total_cmp(&sampling.tessellation.depths[b]))
            };
            if clear.binary_search(&point).is_ok() { point } else { nearest().or_else(deepest).unwrap_or(point) }
        };
        Self {
            points: points.iter().map(|foot| FaultPoint::new(friction, &space.model.in_situ, foot)).collect(),
            tractions: (0..points.len()).map(|point| sampling.smooth[nearest_clear(point)].clone()).collect(),
            pressures: sampling.sharp.clone(),
        }
    }

    /// Positive once the fault has failed, from the linear scheme's reading at each Gauss point.
    pub fn margin<'a>(&self, reading: impl Fn(usize) -> &'a Reading<D>, contact: Option<&Contact>) -> f64 {
        let as_if_locked = |gauss_point: usize| {
            let mut reading = *reading(gauss_point);
            if let Some((_, state)) = contact.and_then(|contact| contact.at(gauss_point)) {
                reading.traction =
                    Vector::from_fn(|axis, _| state.traction[axis] - OVERSHOOT_SHARE * state.correction[axis]);
            }
            reading
        };
        self.stresses(as_if_locked).map(|stress| stress.margin).fold(f64::MIN, f64::max)
    }

    /// At each point, from the reading at each Gauss point.
    pub fn stresses(&self, reading: impl Fn(usize) -> Reading<D>) -> impl Iterator<Item = FaultStress> {
        (0..self.points.len()).map(move |point| {
            let traction =
                self.tractions[point].terms().map(|(gauss_point, weight)| reading(gauss_point).traction * weight).sum();
            let on_side = |side: usize| {
                self.pressures[point].apply(|gauss_point| {
                    let Reading { conduit, pressures, .. } = reading(gauss_point);
                    conduit.map_or(pressures[side], |conduit| conduit.pressure)
                })
            };
            self.points[point].after(&traction, on_side(0).max(on_side(1)))
        })
    }
}

/// Whether the load makes a place beside a tip the most critical one, by more than 2% of its change.
pub fn peaks_at_a_tip<const D: usize>(sampling: &Sampling<D>, stresses: &[FaultStress]) -> bool {
    let worst = |beside_tip: bool| {
        let points = stresses
            .iter()
            .zip(&sampling.tip_distances)
            .filter(|(_, distance)| (**distance < TIP_ROUNDING) == beside_tip);
        points.map(|(stress, _)| stress).max_by(|a, b| a.coulomb.total_cmp(&b.coulomb))
    };
    worst(true).zip(worst(false)).is_some_and(|(near, far)| {
        let lead = (near.coulomb - far.coulomb).min(near.coulomb_change - far.coulomb_change);
        // It matters only if the load goes a good part of the way to failure.
        near.coulomb_change > -near.coulomb && lead > 0.02 * near.coulomb_change.abs().max(1e-6 * near.normal.abs())
    })
}
