//! Stress intensity factors at the tips of a 2D crack, and along the rim of a 3D one.

mod interaction;
mod rim;
mod williams;

use std::{collections::BTreeSet, f64::consts::PI};

use interaction::{IntegralWeights, InteractionIntegral, TractionReference};
pub use rim::{RIM_POINTS, RimReader};
use williams::WilliamsField;

use super::{recovery::is_alike, summary::TipSummary};
use crate::{
    fem::{PointLaw, Reading, Space},
    geometry::{Bounds, Tessellation, Tip, Vector},
};

/// In cells: the integral needs this much plain rock around a tip to be accurate.
const LEAST_CLEARANCE: f64 = 4.0;
/// In cells. In a smaller disc, the weight `q` would fall within one cell.
const SMALLEST_RADIUS: f64 = 2.0;
/// In cells. The integral resolves a bridged stretch only if it is longer than this.
const LONGEST_BRIDGE: f64 = 12.0;
/// How many cells behind a tip the traction is sound. That of contact scatters with the singular stress beside it.
const SPRING_REFERENCE: f64 = 3.0;
const CONTACT_REFERENCE: f64 = 6.0;
/// No true factor is this many times that which the jump behind the tip gives.
const MOST_OVER_JUMP: f64 = 2.0;
/// The share by which a factor may be off if the disc is crowded, and if the traction is read at the stretch's own length.
const CROWDED_ERROR: f64 = 0.5;
const BRIDGED_ERROR: f64 = 0.06;

pub struct TipReader<const D: usize> {
    /// For opening and for sliding.
    modes: [FactorFormula<D>; 2],
    /// On a chosen mesh, a point just behind the tip of a crack that slips. A mode that is stuck there has no singularity.
    behind: Option<usize>,
    /// If its crack grows: a point near it, and the largest factor that a unit of jump there allows. Where fluid has yet to reach a shut
    /// tip, the integral is the scatter of large terms.
    bound: Option<(usize, f64)>,
    /// Whether something lies too close to the tip for its factors to be accurate.
    pub is_crowded: bool,
    pub tip: Tip<D>,
    pub summary: TipSummary,
}

enum FactorFormula<const D: usize> {
    /// The tessellation's point that gives the traction, and its [`bridged_factor`].
    Bridged(usize, f64),
    Integral(IntegralWeights<D>),
}

impl<const D: usize> TipReader<D> {
    /// None for an end that lies on another crack. `faces` are the crack's surrogate faces.
    pub fn new(
        space: &Space<'_, D>,
        crack: usize,
        tip: &Tip<D>,
        tessellation: &Tessellation<D>,
        faces: &[usize],
    ) -> Option<Self> {
        let (grid, position) = (&space.mesh.grid, tip.foot.position);
        let element = space.element(grid.locate(&position));
        let (rock, cell) = (element.rock, element.size.max());
        let own = &space.model.cracks[crack];
        // The disc grows as the geometric mean of the cell and the crack, so it holds more cells as the mesh is
        // refined, and it stops short of the other tip.
        let radius_wanted = (8.0 * cell).max(2.0 * (cell * own.shape.measure()).sqrt()).min(0.9 * own.shape.measure());
        let clear = clearance(space, crack, tip, tessellation, radius_wanted)?;
        let point_at = |reach: f64| {
            let miss = |point: &usize| ((tessellation.points[*point].position - position).norm() - reach).abs();
            (0..tessellation.points.len()).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(0)
        };

        let modulus = rock.plane_strain_modulus();
        let stiffness = PointLaw::at(&own.law, tip.foot.along).stiffness;
        // A traction that is read farther from the tip would feel the other one.
        let (farthest, radius) = (0.25 * own.shape.measure(), clear.max(SMALLEST_RADIUS * cell));
        // And one beyond the kink of a wing would be that of another plane.
        let farthest = if own.law.grows() { farthest.min(0.6 * radius) } else { farthest };
        let is_crowded = clear < LEAST_CLEARANCE * cell;
        let mut formula_errors = [if is_crowded { CROWDED_ERROR } else { 0.0 }; 2];
        let modes = [0, 1].map(|mode| {
            let stretch = modulus / [stiffness.normal, stiffness.shear][mode].abs();
            if !own.law.slips() && stretch < LONGEST_BRIDGE * cell && 1.5 * stretch < farthest {
                let reach = (1.5 * stretch).max(3.0 * cell).min(farthest);
                formula_errors[mode] = BRIDGED_ERROR * (stretch / reach);
                return FactorFormula::Bridged(point_at(reach), bridged_factor(stretch, reach));
            }
            // Beyond the stretch, the integral's terms grow and cancel. A tree has the cells for a disc within it.
            let within = (8.0 * cell).max(2.0 * (cell * stretch).sqrt());
            let radius = if grid.leaves().is_some() && stretch > 0.0 { radius.min(within) } else { radius };
            let field = WilliamsField::new(tip, &rock, mode, 0.5 * modulus);
            let reach = cell * if own.law.slips() { CONTACT_REFERENCE } else { SPRING_REFERENCE };
            let reference = TractionReference { point: point_at(reach.min(farthest)), is_level: own.law.slips() };
            let integral = InteractionIntegral { space, crack, tip, rock, field, radius, reference };
            FactorFormula::Integral(integral.weights(tessellation, faces))
        });
        let integrates = modes.iter().any(|mode| matches!(mode, FactorFormula::Integral(_)));
        let position = (space.model.origin + position).iter().copied().collect();
        let summary = TipSummary { position, is_last: tip.is_last(), formula_errors, ..TipSummary::default() };
        let behind =
            (own.law.slips() && grid.leaves().is_some()).then(|| point_at((CONTACT_REFERENCE * cell).min(farthest)));
        let near = point_at((2.0 * cell).min(farthest).max(cell));
        let distance = (tessellation.points[near].position - tip.foot.position).norm();
        let bound = own.law.grows().then(|| (near, MOST_OVER_JUMP * modulus * (PI / (32.0 * distance)).sqrt()));
        Some(Self { modes, behind, bound, is_crowded: integrates && is_crowded, tip: *tip, summary })
    }

    /// For opening and for sliding. `readings` are those at the tessellation's points.
    pub fn factors(&self, values: &[f64], readings: &[Reading<D>]) -> [f64; 2] {
        [0, 1].map(|mode| match &self.modes[mode] {
            FactorFormula::Bridged(point, factor) => {
                let reading = &readings[*point];
                factor * (reading.traction - reading.inelastic_traction)[mode] + 0.0
            }
            _ if self.behind.is_some_and(|point| readings[point].jump.solid[mode] == 0.0) => 0.0,
            FactorFormula::Integral(weights) => {
                let most =
                    self.bound.map_or(f64::INFINITY, |(point, factor)| factor * readings[point].jump.solid[mode].abs());
                let factor = weights.apply(values, readings);
                factor.abs().min(most).copysign(factor) + 0.0
            }
        })
    }
}

/// Springs of stiffness `k` confine the singularity to a stretch `ℓ = E'/k`. Where that is a few cells or less, the mesh
/// misses it, but the balance of energy gives `K = t √(ℓ/2)` (Rose, 1987), with the traction `t` beyond it. This is `K` over
/// the traction at the distance `reach`, and 0 for a welded crack.
fn bridged_factor(stretch: f64, reach: f64) -> f64 {
    // The tip acts as a dislocation of the springs' opening, which eases the traction at a distance r by ℓ/4πr.
    (0.5 * stretch).sqrt() / (1.0 - stretch / (4.0 * PI * reach))
}

/// How far around a tip, up to `wanted`, there is one rock with no side, no other crack and no sharp bend of its own.
/// None if the tip lies on another crack.
fn clearance<const D: usize>(
    space: &Space<'_, D>,
    crack: usize,
    tip: &Tip<D>,
    tessellation: &Tessellation<D>,
    wanted: f64,
) -> Option<f64> {
    let (mesh, position) = (space.mesh, tip.foot.position);
    let element = space.element(mesh.grid.locate(&position));
    let margin = element.size.max();
    let mut clear = wanted.min(position.min()).min((space.model.size - position).min());
    let mut others = BTreeSet::<usize>::new();
    for cell in mesh.grid.cells_in(&Bounds::around(&position, &Vector::repeat(clear + 2.0 * margin))) {
        let cracks = mesh.nodes_of(cell).iter().flat_map(|&node| mesh.cracks_at(mesh.vertex_of(node as usize)));
        others.extend(cracks.filter(|&&other| other != crack));
        if !is_alike(&space.element(cell).rock, &element.rock) {
            clear = clear.min((mesh.grid.centre(cell) - position).norm() - margin);
        }
    }
    for other in others {
        let distance = space.model.cracks[other].shape.distance(&position);
        if distance < 1e-3 * margin {
            return None;
        }
        clear = clear.min(distance - margin);
    }
    // A turn of 45° is a sharp bend. Where the crack grows it is one of 14°, since the error would steer the next piece.
    let least = if space.model.cracks[crack].law.grows() { 0.97 } else { 0.7 };
    let bent = tessellation.points.iter().filter(|point| point.normal().dot(&tip.foot.normal()) < least);
    Some(bent.fold(clear, |clear, point| clear.min((point.position - position).norm())))
}
