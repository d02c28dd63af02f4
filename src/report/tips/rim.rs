//! Stress intensity factors along the rim of a 3D crack, by displacement correlation (Chan, Tuba and Wilson, 1970).
//!
//! At a distance `r` behind the rim, each jump is `8 K/E′ √(r/2π)`, with `2G` for `E′` in tearing. It is read at two
//! distances, and carried on to the rim in a straight line.

use std::f64::consts::TAU;

use super::{BRIDGED_ERROR, CROWDED_ERROR, LONGEST_BRIDGE, bridged_factor};
use crate::{
    fem::{PointLaw, Reading, Space},
    geometry::{Bounds, Interpolator, Tessellation, Tip, Vector, cross},
    report::{recovery::is_alike, summary::RimSummary},
};

/// About how many points a rim has.
pub const RIM_POINTS: usize = 32;
/// In cells: the nearer distance is at least this, and its factor is rough if the crack has no room for the second.
const NEAREST: f64 = 1.5;
const SOUND: f64 = 2.0;
/// In cells: a rim is stuck if it has no jump this far behind it.
const STUCK: f64 = 0.5;

pub struct RimReader<const D: usize> {
    points: Vec<RimPoint<D>>,
    pub summary: RimSummary,
}

struct RimPoint<const D: usize> {
    /// For opening, sliding across the rim, and tearing along it.
    modes: [RimFormula<D>; 3],
    is_crowded: bool,
}

/// Weights on a vector in the crack's frame, at some of the tessellation's points.
type Weights<const D: usize> = [(usize, Vector<D>); D];

enum RimFormula<const D: usize> {
    /// On the traction, with the share by which it may be off. See [`bridged_factor`].
    Bridged(Weights<D>, f64),
    /// On the jump: just behind the rim, where a mode that is stuck has none, and at the nearer and the farther distance.
    Correlated([Weights<D>; 3]),
}

impl<const D: usize> RimReader<D> {
    pub fn new(space: &Space<'_, D>, crack: usize, tessellation: &Tessellation<D>) -> Self {
        let (model, shape) = (space.model, &space.model.cracks[crack].shape);
        let is_free = |tip: &Tip<D>| {
            let others = model.cracks.iter().enumerate().filter(|&(other, _)| other != crack);
            others.into_iter().all(|(_, other)| other.shape.distance(&tip.foot.position) > 1e-6 * shape.mean_length())
        };
        let tips: Vec<_> = shape.rim_points(RIM_POINTS).into_iter().filter(is_free).collect();
        let between =
            Interpolator::new(tessellation.elements.iter().copied(), |point| tessellation.points[point].position);
        let summary = RimSummary {
            positions: tips.iter().map(|tip| (model.origin + tip.foot.position).as_slice().to_vec()).collect(),
            formula_errors: vec![[0.0; 3]; tips.len()],
            ..RimSummary::default()
        };
        Self {
            points: tips.iter().map(|tip| RimPoint::new(space, crack, tip, tessellation, &between)).collect(),
            summary,
        }
    }

    /// Whether the mesh is too coarse for a factor that is not 0.
    pub fn is_crowded(&self) -> bool {
        self.points
            .iter()
            .zip(&self.summary.formula_errors)
            .any(|(point, errors)| point.is_crowded && *errors != [0.0; 3])
    }

    pub fn record(&mut self, readings: &[Reading<D>]) {
        let RimSummary { k_i, k_ii, k_iii, formula_errors, .. } = &mut self.summary;
        for (mode, series) in [k_i, k_ii, k_iii].into_iter().enumerate() {
            let of_point = |(point, errors): (&RimPoint<D>, &mut [f64; 3])| {
                let (factor, error) = point.modes[mode].apply(readings);
                errors[mode] = errors[mode].max(error.max(f64::from(point.is_crowded) * CROWDED_ERROR * factor.abs()));
                factor + 0.0
            };
            series.push(self.points.iter().zip(&mut *formula_errors).map(of_point).collect());
        }
    }
}

impl<const D: usize> RimPoint<D> {
    fn new(
        space: &Space<'_, D>,
        crack: usize,
        tip: &Tip<D>,
        tessellation: &Tessellation<D>,
        between: &Interpolator<D>,
    ) -> Self {
        let (own, position) = (&space.model.cracks[crack], tip.foot.position);
        let element = space.element(space.mesh.grid.locate(&position));
        let (rock, cell) = (element.rock, element.size.max());
        let weights = |distance: f64, direction: &Vector<D>, factor: f64| {
            let around = between.at(&(position - distance * tip.outward));
            // Rounding must not let an opening pass for slip.
            let in_frame = |point: usize| {
                (tessellation.points[point].frame * direction).map(|part| part * f64::from(part.abs() > 1e-9))
            };
            around.map(|(point, weight)| (point, in_frame(point) * (factor * weight)))
        };
        // The distances grow as the geometric mean of the cell and the crack, so they span more cells on a finer mesh.
        let wanted = (1.5 * SOUND * cell).max(0.5 * (cell * own.shape.mean_length()).sqrt());
        let mut shorter = std::iter::successors(Some(wanted), |distance| Some(0.8 * distance));
        let room = shorter.find(|&distance| distance < NEAREST * cell || has_room(space, crack, tip, 2.0 * distance));
        let room = room.unwrap_or(wanted);

        let (stiffness, normal) = (PointLaw::at(&own.law, 0.0).stiffness, tip.foot.normal());
        let modes = [
            (normal, rock.plane_strain_modulus(), stiffness.normal),
            (tip.outward, rock.plane_strain_modulus(), stiffness.shear),
            (cross(&tip.outward, &normal), 2.0 * rock.shear_modulus, stiffness.shear),
        ];
        let formula = |(direction, modulus, stiffness): (Vector<D>, f64, f64)| {
            let stretch = if own.law.slips() { f64::INFINITY } else { modulus / stiffness.abs() };
            if stretch < LONGEST_BRIDGE * cell && 6.0 * stretch < own.shape.mean_length() {
                let reach = (1.5 * stretch).max(3.0 * cell).min(0.25 * own.shape.mean_length());
                return RimFormula::Bridged(
                    weights(reach, &direction, bridged_factor(stretch, reach)),
                    BRIDGED_ERROR * stretch / reach,
                );
            }
            let near = room.min(0.125 * stretch).max(NEAREST * cell);
            let read = |distance: f64| weights(distance, &direction, 0.125 * modulus * (TAU / distance).sqrt());
            RimFormula::Correlated([if own.law.slips() { STUCK } else { NEAREST } * cell, near, 2.0 * near].map(read))
        };
        Self { modes: modes.map(formula), is_crowded: room < SOUND * cell }
    }
}

impl<const D: usize> RimFormula<D> {
    /// The factor, and by how much the formula may be off.
    fn apply(&self, readings: &[Reading<D>]) -> (f64, f64) {
        let read = |weights: &Weights<D>, vector: fn(&Reading<D>) -> Vector<D>| -> f64 {
            weights.iter().map(|(point, weight)| weight.dot(&vector(&readings[*point]))).sum()
        };
        match self {
            Self::Bridged(weights, share) => {
                let factor = read(weights, |reading| reading.traction - reading.inelastic_traction);
                (factor, share * factor.abs())
            }
            Self::Correlated(weights) => {
                match weights.each_ref().map(|weights| read(weights, |reading| reading.jump.solid)) {
                    [0.0, ..] => (0.0, 0.0),
                    // The next term of the series is about the square of the first.
                    [_, near, far] => {
                        (2.0 * near - far, (near - far).powi(2) / near.abs().max(far.abs()).max(f64::MIN_POSITIVE))
                    }
                }
            }
        }
    }
}

/// Whether the crack goes on flat to a distance behind a point of its rim, in like rock, and with no other part of a rim, no
/// other crack and no side much nearer.
fn has_room<const D: usize>(space: &Space<'_, D>, crack: usize, tip: &Tip<D>, distance: f64) -> bool {
    let (model, shape) = (space.model, &space.model.cracks[crack].shape);
    let end = tip.foot.position - distance * tip.outward;
    let (around, middle) = (Bounds::of(&[end]).grown(distance), tip.foot.position.lerp(&end, 0.5));
    let mut others = model.cracks.iter().enumerate().filter(|&(other, _)| other != crack);
    shape.distance(&end) < 0.2 * distance
        && shape.free_rim_in(&around).all(|part| part.distance(&end) > 0.8 * distance)
        && others.all(|(_, other)| other.shape.distance(&middle) > 0.5 * distance)
        && middle.min().min((model.size - middle).min()) > 0.5 * distance
        && is_alike(&model.rock_at(&end), &model.rock_at(&tip.foot.position))
}
