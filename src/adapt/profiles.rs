//! Compares the jumps and the tractions along a crack between the two solves of a pass.

use std::ops::Range;

use super::{
    features::{CLEARANCE, Features},
    kind::Kind,
    observation::{Sample, Solution},
    quantities::Quantity,
    reservoir,
};
use crate::{
    failure::pointer_to,
    geometry::{Bounds, BoxTree, Interpolator, Vector},
    model::Model,
    report::CrackMesh,
};

pub fn points_of(cracks: &CrackMesh, crack: usize) -> Range<usize> {
    let before = |crack: usize| cracks.crack_of_point.partition_point(|&other| (other as usize) < crack);
    before(crack)..before(crack + 1)
}

fn elements_of<const D: usize>(cracks: &CrackMesh, crack: usize) -> impl Iterator<Item = [usize; D]> {
    let elements = cracks.elements.as_chunks::<D>().0;
    let before =
        |crack: usize| elements.partition_point(|points| (cracks.crack_of_point[points[0] as usize] as usize) < crack);
    elements[before(crack)..before(crack + 1)].iter().map(|points| points.map(|point| point as usize))
}

pub fn position<const D: usize>(model: &Model<D>, cracks: &CrackMesh, point: usize) -> Vector<D> {
    Vector::from_column_slice(&cracks.points[point][..D]) - model.origin
}

/// The jumps and the tractions, and the largest change in the Coulomb stress. All leave out the points near a corner, a
/// table's edge, a jump in a reservoir's load or a front of slip, where no mesh would do.
pub fn of_crack<const D: usize>(
    features: &Features<'_, D>,
    [coarse, fine]: &[Solution<'_, D>; 2],
    crack: usize,
    pointer: &str,
) -> ([Quantity<D>; 2], f64) {
    let (model, shape) = (features.model, &features.model.cracks[crack].shape);
    let (at, extent) = (|point: usize| position(model, fine.cracks, point), shape.extent());
    let is_clear = |&point: &usize| {
        let grid = &coarse.space.mesh.grid;
        let cells = Bounds::around(&at(point), &grid.size(grid.locate(&at(point))));
        let jumps = |reservoir| reservoir::jumps_near(reservoir, &shape.closest(&at(point)), CLEARANCE * extent);
        features.is_clear(&at(point), extent)
            && !features.has_table_edge_in(&cells)
            && !model.reservoir.as_deref().is_some_and(jumps)
    };
    let clear: Vec<usize> = points_of(fine.cracks, crack).filter(is_clear).collect();
    let theirs = Interpolator::new(elements_of(coarse.cracks, crack), |point| position(model, coarse.cracks, point));
    let weights: Vec<_> = clear.iter().map(|&point| theirs.at(&at(point))).collect();

    let mut profiles = [(Kind::JumpProfile, "jump"), (Kind::TractionProfile, "traction")].map(|(kind, key)| Quantity {
        places: clear.iter().map(|&point| (at(point), 0.0)).collect(),
        ..Quantity::new(kind, crack, pointer_to(pointer, key))
    });
    let mut coulomb_change = 0.0_f64;
    for (theirs, own) in coarse.observation.samples.iter().zip(&fine.observation.samples) {
        let fronts = if model.cracks[crack].law.slips() { fronts::<D>(own, fine.cracks, crack) } else { Vec::new() };
        let reach = CLEARANCE * shape.mean_length();
        let tree = BoxTree::new(fronts.iter().map(|&front| Bounds::of(&[at(front)]).grown(reach)));
        let is_behind = |&point: &usize| {
            tree.touching(&Bounds::of(&[at(point)])).all(|it| (at(fronts[it]) - at(point)).norm() > reach)
        };
        let counts: Vec<bool> = clear.iter().map(is_behind).collect();
        let changes = clear.iter().filter_map(|&point| own.profiles[4].get(point));
        coulomb_change = changes.fold(coulomb_change, |most, change| most.max(change.abs()));
        for (profile, first) in profiles.iter_mut().zip([0, 2]) {
            let (mut differences, mut worst) = (Vec::with_capacity(clear.len()), 0.0_f64);
            for (((&point, weights), &counts), place) in
                clear.iter().zip(&weights).zip(&counts).zip(&mut profile.places)
            {
                let difference = [first, first + 1].map(|column| {
                    let (value, coarse) = (own.profiles[column][point], &theirs.profiles[column]);
                    profile.size = profile.size.max(value.abs());
                    if counts {
                        value - weights.iter().map(|&(at, weight)| weight * coarse[at]).sum::<f64>()
                    } else {
                        0.0
                    }
                });
                let size = difference[0].abs().max(difference[1].abs());
                (place.1, worst) = (place.1.max(size), worst.max(size));
                differences.push(difference);
            }
            if worst > profile.difference {
                (profile.difference, profile.time, profile.along) = (worst, own.time, differences);
            }
        }
    }
    (profiles, coulomb_change)
}

/// The points at which a crack passes from sticking to sliding or to standing open, or at which its slip ends.
fn fronts<const D: usize>(sample: &Sample, cracks: &CrackMesh, crack: usize) -> Vec<usize> {
    let [_, slip, .., coulomb, normal] = &sample.profiles;
    let rounding = 1e-6 * normal[points_of(cracks, crack)].iter().fold(0.0, |most: f64, stress| most.max(stress.abs()));
    let state = |point: usize| [coulomb[point] > -rounding, normal[point] >= -rounding, slip[point] == 0.0];
    let mixed =
        elements_of::<D>(cracks, crack).filter(|points| points.iter().any(|&point| state(point) != state(points[0])));
    mixed.map(|points| points[D - 1]).collect()
}
