//! Reads the stresses along one fault from the scheme's sites.

use super::stress::{Strength, Stress};
use crate::{
    fem::{
        Reading, Space,
        contact::{Contact, Grips},
    },
    geometry::Vector,
    model::Friction,
    report::{sampling::Sampling, stencil::Stencil},
};

/// Within this many cells of a tip, the traction depends on the mesh more than on the problem.
const TIP_REACH: f64 = 1.5;

/// Within this many, the mesh rounds off a peak in the stress.
const TIP_BLUR: f64 = 4.0;
/// Where a crack has begun to slip, its own traction only touches the strength, and the linear scheme's overshoots it
/// by the penalty. This share of the way from the one to the other is about what the rock around would carry.
const ONSET: f64 = 0.04;

pub struct Gauge<const D: usize> {
    /// At each point of the crack's sketch.
    pub strengths: Vec<Strength<D>>,
    /// Beside a tip, that of the nearest point that is not.
    tractions: Vec<Stencil>,
    pressures: Vec<Stencil>,
}

impl<const D: usize> Gauge<D> {
    pub fn new(space: &Space<'_, D>, friction: &Friction, sampling: &Sampling<D>) -> Self {
        let points = &sampling.tessellation.points;
        let clear: Vec<usize> = (0..points.len()).filter(|&point| sampling.tip_distances[point] > TIP_REACH).collect();
        let stand_in = |point: usize| {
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
            strengths: points.iter().map(|foot| Strength::new(friction, &space.model.in_situ, foot)).collect(),
            tractions: (0..points.len()).map(|point| sampling.smooth[stand_in(point)].clone()).collect(),
            pressures: sampling.sharp.clone(),
        }
    }

    /// Positive once the fault has failed, from the linear scheme's reading at each site.
    pub fn margin<'a>(&self, reading: impl Fn(usize) -> &'a Reading<D>, slip: Option<(&Contact, &Grips)>) -> f64 {
        let eased = |site: usize| {
            let mut reading = *reading(site);
            if let Some(grip) = slip.and_then(|(contact, grips)| contact.grip_at(grips, site)) {
                reading.traction = Vector::from_fn(|axis, _| grip.traction[axis] - ONSET * grip.relief[axis]);
            }
            reading
        };
        self.stresses(eased).map(|stress| stress.margin).fold(f64::MIN, f64::max)
    }

    /// At each point, from the reading at each site.
    pub fn stresses(&self, reading: impl Fn(usize) -> Reading<D>) -> impl Iterator<Item = Stress> {
        (0..self.strengths.len()).map(move |point| {
            let traction = self.tractions[point].terms().map(|(site, weight)| reading(site).traction * weight).sum();
            let on_side = |side: usize| {
                self.pressures[point].apply(|site| {
                    let Reading { conduit, pressures, .. } = reading(site);
                    conduit.map_or(pressures[side], |conduit| conduit.pressure)
                })
            };
            self.strengths[point].after(&traction, on_side(0).max(on_side(1)))
        })
    }
}

/// Whether the load makes a place beside a tip the most critical one, by more than a trifle.
pub fn peaks_at_a_tip<const D: usize>(sampling: &Sampling<D>, stresses: &[Stress]) -> bool {
    let worst = |beside_tip: bool| {
        let points =
            stresses.iter().zip(&sampling.tip_distances).filter(|(_, distance)| (**distance < TIP_BLUR) == beside_tip);
        points.map(|(stress, _)| stress).max_by(|a, b| a.coulomb.total_cmp(&b.coulomb))
    };
    worst(true).zip(worst(false)).is_some_and(|(near, far)| {
        let lead = (near.coulomb - far.coulomb).min(near.coulomb_change - far.coulomb_change);
        // It matters only if the load goes a good part of the way to failure.
        near.coulomb_change > -near.coulomb && lead > 0.02 * near.coulomb_change.abs().max(1e-6 * near.normal.abs())
    })
}
