//! Reads the stresses along one fault from the scheme's Gauss points.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::{
    moving_mean::MovingMean,
    stress::{FaultPoint, FaultStress},
    vertical::VerticalStress,
};
use crate::{
    fem::{Assembly, Reading, Space, contact::Contact},
    geometry::{Bounds, BoxTree, Foot, Tessellation, Vector, padded, unit},
    model::{FaultPressure, Friction, InSitu, PressureSide, ReservoirShare},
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

pub struct StressReader<'a, const D: usize> {
    space: &'a Space<'a, D>,
    assembly: &'a Assembly<'a, D>,
    pub crack: usize,
    pub friction: &'a Friction,
    /// The points of the crack's tessellation.
    pub feet: Vec<Foot<D>>,
    points: Vec<FaultPoint>,
    /// Where the change in stress is read: at these, or at the `points` if the mesh does not see the crack. They are its samples.
    pub gauss_points: Vec<usize>,
    /// Over the samples, for the change at each point.
    stencils: Vec<Stencil>,
    /// With an `averaging_length`: over the samples.
    pub moving_mean: Option<MovingMean>,
    /// With that too: at each sample.
    samples: Vec<FaultPoint>,
    /// With a reservoir: at each sample, and its share of the state in situ at each point.
    pressures: Vec<FaultPressure>,
    shares: Vec<ReservoirShare>,
    /// With a dip: at each sample.
    verticals: Vec<VerticalStress<D>>,
    /// The size of the margin that was nearest to 0 so far, and the point that had it.
    nearest_to_failure: Mutex<(f64, usize)>,
}

impl<'a, const D: usize> StressReader<'a, D> {
    pub fn new(
        space: &'a Space<'a, D>,
        assembly: &'a Assembly<'a, D>,
        (crack, friction): (usize, &'a Friction),
        sampling: &Sampling<D>,
    ) -> Self {
        let (all, Sampling { tessellation, gauss_points, .. }) = (assembly.interface.scheme().gauss_points(), sampling);
        let (grid, feet, own) =
            (&space.mesh.grid, &tessellation.points, || gauss_points.iter().map(|&index| &all[index]));
        let point_at = |(foot, share): (&Foot<D>, ReservoirShare)| {
            FaultPoint::new(friction, &space.model.in_situ.beside(share), foot)
        };
        let shares = Vec::from_iter(sampling.pressures.iter().map(FaultPressure::in_situ));
        let place = |index: usize| gauss_points.partition_point(|&other| other < index);
        let mut reader = Self {
            space,
            assembly,
            crack,
            friction,
            feet: feet.clone(),
            points: feet.iter().zip(or_none(shares.iter().copied())).map(point_at).collect(),
            gauss_points: gauss_points.clone(),
            stencils: match sampling.is_seen() {
                true => stencils_clear_of_tips(sampling).iter().map(|stencil| stencil.renumbered(place)).collect(),
                false => (0..feet.len()).map(|point| Stencil::mean(&[(point, Vector::<D>::zeros(), 1.0)])).collect(),
            },
            moving_mean: friction.averaging_length.as_ref().map(|length| match sampling.is_seen() {
                true => MovingMean::new(grid, tessellation, length, own().map(|gauss| (gauss.foot, gauss.area))),
                false => MovingMean::of_points(grid, tessellation, length),
            }),
            samples: Vec::new(),
            pressures: match assembly.system.reservoir.as_ref().filter(|_| sampling.is_seen()) {
                Some(load) => gauss_points.iter().map(|&index| load.on_faults[index]).collect(),
                None => sampling.pressures.clone(),
            },
            shares,
            verticals: match (&friction.dip_degrees, sampling.is_seen()) {
                (None, _) => Vec::new(),
                (Some(_), true) => own().map(|gauss| VerticalStress::at_gauss_point(space, gauss)).collect(),
                (Some(_), false) => feet.iter().map(|foot| VerticalStress::in_whole_rock(space, foot)).collect(),
            },
            nearest_to_failure: Mutex::new((f64::INFINITY, 0)),
        };
        if reader.moving_mean.is_some() {
            reader.samples = reader.sample_feet().iter().zip(reader.sample_shares()).map(point_at).collect();
        }
        reader
    }

    /// Whether the mesh sees the crack. If not, it is read from the rock, and only at the outputs.
    pub fn is_meshed(&self) -> bool {
        !self.gauss_points.is_empty()
    }

    fn sample_feet(&self) -> Vec<Foot<D>> {
        let all = self.assembly.interface.scheme().gauss_points();
        if self.is_meshed() {
            self.gauss_points.iter().map(|&index| all[index].foot).collect()
        } else {
            self.feet.clone()
        }
    }

    fn sample_shares(&self) -> impl Iterator<Item = ReservoirShare> {
        or_none(self.pressures.iter().map(FaultPressure::in_situ))
    }

    /// The state in situ at one of its points.
    pub fn in_situ_at(&self, point: usize) -> InSitu<D> {
        self.space.model.in_situ.beside(self.shares.get(point).copied().unwrap_or_default())
    }

    /// The change in effective stress at a sample, as [`FaultPoint::after`] takes it. Each meets its own pressure before any mean.
    pub fn change(&self, sample: usize, values: &[f64], reading: &Reading<D>) -> Vector<3> {
        let side = if reading.conduit.is_some() { PressureSide::Mean } else { self.friction.pressure };
        let pressure = match self.pressures.get(sample) {
            Some(given) => given.acting(self.space.reservoir_changes(values)),
            None => reading.conduit.map_or(side.of(reading.pressures), |conduit| conduit.pressure),
        };
        let mut change = Vector::from(padded(&reading.traction)) + unit::<3>(0) * pressure;
        if let Some(vertical) = self.verticals.get(sample) {
            let (weights, stresses) = (side.weights(reading.pressures), vertical.read(self.space, values, reading));
            change.z = weights[0] * stresses[0] + weights[1] * stresses[1] + pressure;
        }
        change
    }

    /// At each Gauss point, as if the crack were locked.
    pub fn changes(&self, values: &[f64], rates: Option<&[f64]>, contact: Option<&Contact>) -> Vec<Vector<3>> {
        let (scheme, rates) = (self.assembly.interface.scheme(), rates.filter(|_| self.assembly.system.has_dashpots));
        let read = |(sample, &gauss_point): (usize, &usize)| {
            let mut reading = scheme.read_stress(gauss_point, values, rates);
            if let Some((_, state)) = contact.and_then(|contact| contact.at(gauss_point)) {
                let share = if self.friction.is_capped() { OVERSHOOT_SHARE } else { 0.0 };
                reading.traction = Vector::from_fn(|axis, _| state.traction[axis] - share * state.correction[axis]);
            }
            self.change(sample, values, &reading)
        };
        self.gauss_points.par_iter().enumerate().with_min_len(256).map(read).collect()
    }

    /// Positive once the fault has failed. Under rate and state it always creeps, and fails once it has slid by the law's distance.
    pub fn margin(&self, changes: &[Vector<3>], contact: Option<&Contact>) -> f64 {
        let (margin, point) = self.worst(changes);
        let creeping = contact.filter(|_| self.friction.rate_state.is_some() && self.is_meshed());
        let margin = creeping.map_or(margin, |contact| contact.renewal(&self.gauss_points));
        let mut nearest = self.nearest_to_failure.lock().unwrap_or_else(PoisonError::into_inner);
        if margin.abs() < nearest.0 {
            *nearest = (margin.abs(), point);
        }
        margin
    }

    /// Positive once its slip runs away.
    pub fn instability(&self, contact: Option<&Contact>) -> f64 {
        contact.map_or(-1.0, |contact| contact.instability(self.crack, &self.gauss_points))
    }

    /// The point at which the fault first failed, or else came nearest to it.
    pub fn failure_point(&self) -> usize {
        self.nearest_to_failure.lock().unwrap_or_else(PoisonError::into_inner).1
    }

    /// The largest margin, and its point.
    pub fn worst(&self, changes: &[Vector<3>]) -> (f64, usize) {
        let margins = self.margins(changes).into_iter().zip(0..);
        margins.fold((f64::MIN, 0), |worst, next| if next.0 > worst.0 { next } else { worst })
    }

    /// At each point.
    fn margins(&self, changes: &[Vector<3>]) -> Vec<f64> {
        let Some(mean) = &self.moving_mean else {
            return self.stresses(changes).iter().map(|stress| stress.margin).collect();
        };
        let samples = self.at_samples(changes);
        let margins = mean.apply(|sample| samples[sample].margin);
        if !(self.friction.is_capped() && self.is_meshed()) {
            return margins;
        }
        // No point that slips passes its strength, so its mean reaches it only once all of the window has.
        let reserves = mean.apply(|sample| samples[sample].margin.min(0.0));
        reserves.into_iter().zip(margins).map(|(reserve, all)| if reserve < 0.0 { reserve } else { all }).collect()
    }

    /// At each point.
    pub fn stresses(&self, changes: &[Vector<3>]) -> Vec<FaultStress> {
        (0..self.points.len()).map(|point| self.points[point].after(&self.change_at(point, changes))).collect()
    }

    fn change_at(&self, point: usize, changes: &[Vector<3>]) -> Vector<3> {
        self.stencils[point].terms().map(|(sample, weight)| changes[sample] * weight).sum()
    }

    fn at_samples(&self, changes: &[Vector<3>]) -> Vec<FaultStress> {
        self.samples.iter().zip(changes).map(|(sample, change)| sample.after(change)).collect()
    }

    /// At each point, with any mean over the `averaging_length`.
    pub fn judged(&self, changes: &[Vector<3>]) -> Vec<FaultStress> {
        match &self.moving_mean {
            Some(mean) => FaultStress::moving_mean(&self.at_samples(changes), mean),
            None => self.stresses(changes),
        }
    }

    /// The same at one point.
    pub fn judged_at(&self, point: usize, changes: &[Vector<3>]) -> FaultStress {
        let Some(mean) = &self.moving_mean else { return self.points[point].after(&self.change_at(point, changes)) };
        let weighted = |(sample, weight): (usize, f64)| (self.samples[sample].after(&changes[sample]), weight);
        FaultStress::mean(&Vec::from_iter(mean.terms(point).map(weighted)))
    }

    /// At each point, as it is judged in situ.
    pub fn in_situ(&self) -> Vec<FaultStress> {
        self.judged(&vec![Vector::zeros(); self.gauss_points.len().max(self.points.len())])
    }

    /// At each point: the change, with any mean over the `averaging_length`.
    pub fn mean_changes(&self, changes: &[Vector<3>]) -> Vec<Vector<3>> {
        let Some(mean) = &self.moving_mean else {
            return (0..self.points.len()).map(|point| self.change_at(point, changes)).collect();
        };
        let [x, y, z] = [0, 1, 2].map(|part| mean.apply(|sample| changes[sample][part]));
        (0..self.points.len()).map(|point| Vector::from([x[point], y[point], z[point]])).collect()
    }

    /// The same of what is known at any point of the fault.
    pub fn mean_of(&self, value: impl Fn(&Foot<D>, ReservoirShare) -> Vector<3>) -> Vec<Vector<3>> {
        let value = |(foot, share): (&Foot<D>, ReservoirShare)| value(foot, share);
        match self.moving_mean {
            Some(_) => {
                self.mean_changes(&Vec::from_iter(self.sample_feet().iter().zip(self.sample_shares()).map(value)))
            }
            None => self.feet.iter().zip(or_none(self.shares.iter().copied())).map(value).collect(),
        }
    }
}

/// A reservoir's shares, or with none no share at any point.
fn or_none(shares: impl Iterator<Item = ReservoirShare>) -> impl Iterator<Item = ReservoirShare> {
    shares.chain(std::iter::repeat(ReservoirShare::default()))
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
