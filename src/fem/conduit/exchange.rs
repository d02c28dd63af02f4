//! The flow across a face that conduits cross.
//!
//! Along the link lies a chain of pressures: the lower cell's, each conduit's, the upper cell's. Each two neighbours
//! exchange fluid by Nitsche's method, as the two sides of a plain crack do.

use std::ops::Range;

use nalgebra::DVector;

use super::network::ConduitElement;
use crate::fem::{
    chord::{ChordPoint, scalar_blend},
    element::{Element, shape},
    face::FaceView,
    law::{PointLaw, in_series},
};

/// One step of the chain, at one chord point. Its vectors are rows over the face's unknowns, then its conduit elements'.
pub struct Exchange {
    /// The crossings that resist it: the conduits at its ends, and the cracks between them.
    pub crossings: Range<usize>,
    /// Their transmissivities, a conduit's being that of one of its faces.
    pub transmissivities: Vec<f64>,
    /// `[[v]] + B [[Δ·∇v]]`
    pub test_jump: DVector<f64>,
    /// `B [[Δ·∇v]]`
    pub test_shift: DVector<f64>,
    /// `F̄`
    pub mean_flux: DVector<f64>,
    /// `F = B (F̄ + P J)`
    pub force: DVector<f64>,
    /// `J + B (F̄ − F) / P`
    pub reported_jump: DVector<f64>,
}

/// A pressure of the chain.
struct ChainPressure {
    value: DVector<f64>,
    shift: DVector<f64>,
    /// `(k/η) ∇p · n` and the penalty, if it is the rock's.
    rock: Option<(DVector<f64>, f64)>,
}

/// The count of a face's unknowns with those of its conduit elements.
pub fn unknown_count<const D: usize>(elements: &[ConduitElement]) -> usize {
    2 * Element::<D>::UNKNOWNS + elements.len() * Element::<D>::CORNERS / 2
}

/// The pressure of one of a face's conduit elements at a chord point.
pub fn element_pressure<const D: usize>(
    view: &FaceView<'_, D>,
    point: &ChordPoint<D>,
    elements: &[ConduitElement],
    element: usize,
) -> DVector<f64> {
    let mut row = DVector::zeros(unknown_count::<D>(elements));
    for (slot, corner) in view.corners().enumerate() {
        row[unknown_count::<D>(&elements[..element]) + slot] = shape(corner, &point.place);
    }
    row
}

/// `laws` are those of the face's crossings.
pub fn chain<const D: usize>(
    view: &FaceView<'_, D>,
    point: &ChordPoint<D>,
    elements: &[ConduitElement],
    laws: &[PointLaw],
) -> Vec<Exchange> {
    let zeros = || DVector::zeros(unknown_count::<D>(elements));
    let rock = |side: usize| {
        let (mut value, mut shift, mut flux) = (zeros(), zeros(), zeros());
        for row in (D..Element::<D>::UNKNOWNS).step_by(D + 1).map(|unknown| side * Element::<D>::UNKNOWNS + unknown) {
            let function = point.basis_function(view, row);
            (value[row], shift[row]) = (function.value.fluid, function.shift.fluid);
            flux[row] = function.flux.fluid.dot(&point.normal);
        }
        // One side alone must hold what two share across a plain crack.
        ChainPressure { value, shift, rock: Some((flux, 2.0 * point.side_penalties[side])) }
    };
    let conduits = (0..elements.len()).map(|element| ChainPressure {
        value: element_pressure(view, point, elements, element),
        shift: zeros(),
        rock: None,
    });
    let pressures: Vec<_> = [rock(0)].into_iter().chain(conduits).chain([rock(1)]).collect();
    let both_sides = || {
        let sides = pressures.iter().filter_map(|pressure| pressure.rock.as_ref()).zip(point.flux_weights);
        (sides.fold(zeros(), |sum, ((flux, _), weight)| sum + flux * weight), point.flow_penalty)
    };

    let exchange = |step: usize| {
        let (lower, upper) = (&pressures[step], &pressures[step + 1]);
        let start = step.checked_sub(1).map_or(0, |element| elements[element].crossing);
        let crossings = start..elements.get(step).map_or(laws.len(), |element| element.crossing + 1);
        let faces =
            |crossing: usize| if elements.iter().any(|element| element.crossing == crossing) { 2.0 } else { 1.0 };
        let transmissivities: Vec<_> =
            crossings.clone().map(|crossing| faces(crossing) * laws[crossing].transmissivity).collect();
        let (mean_flux, penalty) = lower.rock.clone().or_else(|| upper.rock.clone()).unwrap_or_else(both_sides);
        let blend = scalar_blend(in_series(transmissivities.iter().copied()), penalty);
        let (jump, shift) = (&upper.value - &lower.value, &upper.shift - &lower.shift);
        let force = (&mean_flux + (&jump + &shift) * penalty) * blend;
        let reported_jump = &jump + &shift + (&mean_flux - &force) * (blend / penalty);
        let test_shift = shift * blend;
        let test_jump = jump + &test_shift;
        Exchange { crossings, transmissivities, test_jump, test_shift, mean_flux, force, reported_jump }
    };
    (0..=elements.len()).map(exchange).collect()
}
