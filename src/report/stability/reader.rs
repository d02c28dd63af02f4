//! Reads the stresses along one fault from the scheme's Gauss points.

use std::sync::{Mutex, PoisonError};

use super::{
    moving_mean::MovingMean,
    stress::{FaultPoint, FaultStress},
};
use crate::{
    fem::{GaussPoint, Reading, Space, contact::Contact},
    geometry::{Bounds, BoxTree, Foot, Tessellation, Vector, unit},
    model::{Friction, PressureSide},
    report::{sampling::Sampling, stencil::Stencil},
};

/// Within this many cells of a tip, the traction depends on the mesh more than on the problem.
const TIP_REACH: f64 = 1.5;

/// Within this many, the mesh rounds off a peak in the stress.
pub const TIP_ROUNDING: f64 = 4.0;
/// Within this many cells of an edge lie the points that read the last cell before it.
pub const EDGE_ROUNDING: f64 = 1.5;
/// Where a crack has begun to slip, its own traction only touches the strength, and the linear scheme's overshoots it
/// by the penalty. This share of the way from the one to the other is about what the rock around would carry. It is
/// a rough figure, which shifts a first failure only by the time that slip takes to spread over one stencil.
const OVERSHOOT_SHARE: f64 = 0.04;

pub struct StressReader<const D: usize> {
    /// At each point of the crack's tessellation.
    pub points: Vec<FaultPoint<D>>,
    /// For the change in effective traction at each of them.
    stencils: Vec<Stencil>,
    pressure_side: PressureSide,
    /// With an `averaging_length`. Its samples are `gauss_points`, or `points` if the mesh does not see the crack.
    pub moving_mean: Option<MovingMean>,
    /// With an `averaging_length`: the crack's Gauss points, each with its index.
    gauss_points: Vec<(usize, FaultPoint<D>)>,
    /// The size of the margin that was nearest to 0 so far, and the point that had it.
    nearest_to_failure: Mutex<(f64, usize)>,
}

impl<const D: usize> StressReader<D> {
    pub fn new(space: &Space<'_, D>, friction: &Friction, sampling: &Sampling<D>, all: &[GaussPoint<D>]) -> Self {
        let (grid, tessellation) = (&space.mesh.grid, &sampling.tessellation);
        let point_at = |foot: &Foot<D>| FaultPoint::new(friction, &space.model.in_situ, foot);
        let sampled = if friction.averaging_length.is_some() { &sampling.gauss_points[..] } else { &[] };
        let samples = sampled.iter().map(|&index| (all[index].foot, all[index].area));
        Self {
            points: tessellation.points.iter().map(point_at).collect(),
            stencils: stencils_clear_of_tips(sampling),
            pressure_side: friction.pressure,
            moving_mean: friction.averaging_length.as_ref().map(|length| match sampling.is_seen() {
                true => MovingMean::new(grid, tessellation, length, samples),
                false => MovingMean::of_points(grid, tessellation, length),
            }),
            gauss_points: sampled.iter().map(|&index| (index, point_at(&all[index].foot))).collect(),
            nearest_to_failure: Mutex::new((f64::INFINITY, 0)),
        }
    }

    /// Positive once the fault has failed, from the linear scheme's reading at each Gauss point.
    pub fn margin<'a>(&self, reading: impl Fn(usize) -> &'a Reading<D>, contact: Option<&Contact>) -> f64 {
        let margins = self.margins(reading, contact).into_iter().zip(0..);
        let (margin, point) = margins.fold((f64::MIN, 0), |worst, next| if next.0 > worst.0 { next } else { worst });
        let mut nearest = self.nearest_to_failure.lock().unwrap_or_else(PoisonError::into_inner);
        if margin.abs() < nearest.0 {
            *nearest = (margin.abs(), point);
        }
        margin
    }

    /// The size of the margin where the fault first failed, or else came nearest to it, and that point.
    pub fn nearest_to_failure(&self) -> (f64, usize) {
        *self.nearest_to_failure.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// At each point.
    fn margins<'a>(&self, reading: impl Fn(usize) -> &'a Reading<D>, contact: Option<&Contact>) -> Vec<f64> {
        let as_if_locked = |gauss_point: usize| {
            let mut reading = *reading(gauss_point);
            if let Some((_, state)) = contact.and_then(|contact| contact.at(gauss_point)) {
                reading.traction =
                    Vector::from_fn(|axis, _| state.traction[axis] - OVERSHOOT_SHARE * state.correction[axis]);
            }
            reading
        };
        let Some(mean) = &self.moving_mean else {
            return self.stresses(as_if_locked).map(|stress| stress.margin).collect();
        };
        let samples = self.at_gauss_points(as_if_locked);
        let margins = mean.apply(|sample| samples[sample].margin);
        // No point that slips passes its strength, so its mean reaches it only once all of the window has.
        let slips = |&(gauss_point, _): &(usize, _)| contact.is_some_and(|contact| contact.at(gauss_point).is_some());
        if !self.gauss_points.first().is_some_and(slips) {
            return margins;
        }
        let reserves = mean.apply(|sample| samples[sample].margin.min(0.0));
        reserves.into_iter().zip(margins).map(|(reserve, all)| if reserve < 0.0 { reserve } else { all }).collect()
    }

    /// At each point, from the reading at each Gauss point. Each of those meets its own pressure before any mean.
    pub fn stresses(&self, reading: impl Fn(usize) -> Reading<D>) -> impl Iterator<Item = FaultStress> {
        self.points.iter().zip(&self.stencils).map(move |(point, stencil)| {
            point.after(&stencil.terms().map(|(index, weight)| self.effective(&reading(index)) * weight).sum())
        })
    }

    /// At the Gauss points that the moving mean samples.
    pub fn at_gauss_points(&self, reading: impl Fn(usize) -> Reading<D>) -> Vec<FaultStress> {
        self.gauss_points.iter().map(|(index, point)| point.after(&self.effective(&reading(*index)))).collect()
    }

    /// The change in effective traction.
    pub fn effective(&self, reading: &Reading<D>) -> Vector<D> {
        let pressure = reading.conduit.map_or(self.pressure_side.of(reading.pressures), |conduit| conduit.pressure);
        reading.traction + unit::<D>(0) * pressure
    }
}

/// Each point's stencil for tractions. Beside a tip it is that of the nearest point that is not, if that has its rock.
fn stencils_clear_of_tips<const D: usize>(sampling: &Sampling<D>) -> Vec<Stencil> {
    let Sampling { tessellation: Tessellation { points, depths, .. }, smooth, tip_distances, .. } = sampling;
    let clear: Vec<usize> = (0..points.len()).filter(|&point| tip_distances[point] > TIP_REACH).collect();
    let tree = BoxTree::new(clear.iter().map(|&point| Bounds::of(&[points[point].position])));
    let nearest_clear = |point: usize| {
        let distance = |other: usize| (points[clear[other]].position - points[point].position).norm();
        let nearest = tree.nearest(&points[point].position, distance).map(|other| clear[other]);
        // A crack too short to have a clear point is read at its middle.
        let deepest = || (0..points.len()).max_by(|&a, &b| depths[a].total_cmp(&depths[b]));
        // Stencils keep to their own rock, so two that share a Gauss point share their rock.
        let overlaps =
            |other: &usize| smooth[*other].terms().any(|theirs| smooth[point].terms().any(|own| own.0 == theirs.0));
        nearest.or_else(deepest).filter(overlaps).unwrap_or(point)
    };
    let source = |point: usize| if tip_distances[point] > TIP_REACH { point } else { nearest_clear(point) };
    (0..points.len()).map(|point| smooth[source(point)].clone()).collect()
}

/// Whether the load makes a point within `reach` of a tip or an edge the most critical one, by more than 2% of its change.
pub fn peaks_within(reach: f64, distances: &[f64], stresses: &[FaultStress]) -> bool {
    // On a short crack no point is that far, so its middle stands for the rest.
    let reach = distances.iter().copied().fold(0.0, f64::max).min(reach);
    let worst = |is_near: bool| {
        let points = stresses.iter().zip(distances).filter(|(_, distance)| (**distance < reach) == is_near);
        points.map(|(stress, _)| stress).max_by(|a, b| a.coulomb.total_cmp(&b.coulomb))
    };
    worst(true).zip(worst(false)).is_some_and(|(near, far)| {
        let lead = (near.coulomb - far.coulomb).min(near.coulomb_change - far.coulomb_change);
        // It matters only if the load goes a good part of the way to failure.
        near.coulomb_change > -near.coulomb && lead > 0.02 * near.coulomb_change.abs().max(1e-6 * near.normal.abs())
    })
}
