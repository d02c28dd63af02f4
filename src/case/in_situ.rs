//! The state that the results are changes from.

use super::{
    coordinates::CoordinateMap,
    keys::{CaseKeys, InSituKeys, StressKeys},
    material::plausibility::STRESS,
    reader::Node,
};
use crate::{
    geometry::Matrix,
    model::{Dimension, InSitu},
};

pub fn read<const D: usize>(case: &Node, map: &CoordinateMap<D>) -> Option<InSitu<D>> {
    let Some(node) = case.get(CaseKeys::in_situ) else {
        let zero = Matrix::zeros();
        return Some(InSitu { stress: zero, stress_gradient: zero, pressure: 0.0, pressure_gradient: 0.0 });
    };
    node.object(InSituKeys::ALL)?;
    let [stress, stress_gradient] =
        [InSituKeys::stress, InSituKeys::stress_gradient].map(|key| node.or(key, Matrix::zeros(), tensor));
    let [pressure, pressure_gradient] =
        [InSituKeys::pressure, InSituKeys::pressure_gradient].map(|key| node.or(key, 0.0, quantity));
    let (stress_gradient, pressure_gradient) = (stress_gradient?, pressure_gradient?);
    let at_origin = InSitu { stress: stress?, stress_gradient, pressure: pressure?, pressure_gradient };
    let (stress, pressure) = (at_origin.stress_at(&map.origin), at_origin.pressure_at(&map.origin));
    let state = InSitu { stress, pressure, ..at_origin };
    let centre = map.window?.centre();
    if state.stress_at(&centre).diagonal().min() > 0.0 {
        let remedy = "tension is positive, so give compression as negative";
        node.warn(&format!("the stress is tensile along every axis at the domain's centre; {remedy}"));
    }
    if state.pressure_at(&centre) < -1e-9 * state.pressure.abs() {
        node.warn(
            "the pressure is negative at the domain's centre; \"pressure\" holds where the last coordinate is 0, \
                   and its gradient is negative if that axis points up",
        );
    }
    Some(state)
}

fn quantity(node: &Node) -> Option<f64> {
    let is_stress = node.measure.dimension == Dimension::PRESSURE;
    node.quantity().inspect(|&value| {
        if is_stress {
            STRESS.doubt(node, value)
        }
    })
}

fn tensor<const D: usize>(node: &Node) -> Option<Matrix<D>> {
    node.object(StressKeys::ALL)?;
    let mut tensor = Matrix::zeros();
    let mut sound = true;
    let entries = [StressKeys::xx, StressKeys::yy, StressKeys::zz, StressKeys::xy, StressKeys::xz, StressKeys::yz];
    for (key, (row, column)) in entries.into_iter().zip([(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)]) {
        let Some(entry) = node.get(key) else { continue };
        match quantity(&entry) {
            None => sound = false,
            Some(value) if column < D => (tensor[(row, column)], tensor[(column, row)]) = (value, value),
            Some(value) if row != column && value != 0.0 => {
                entry.warn("has no effect in 2D, where faults slip only in the plane; use a 3D case for it");
            }
            // In plane strain zz puts no traction on any crack.
            Some(_) => {}
        }
    }
    sound.then_some(tensor)
}
