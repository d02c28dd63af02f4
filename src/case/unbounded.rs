//! Rock without sides: how far away those that stand in for it lie, and the cases that have no answer in it.

use serde_json::Value;

use super::{
    keys::{CaseKeys, InitialKeys, MeshKeys, RegionKeys, TimeKeys, UNBOUNDED},
    reader::Node,
    text::alternatives,
};
use crate::{
    geometry::Bounds,
    model::{MeshChoice, Model, Timeline, Unbounded},
};

/// The sides lie at most so many windows away, which leaves the window's coordinates twelve digits.
const FARTHEST: f64 = 1e4;

/// None for a case with sides.
pub fn read(case: &Node) -> Option<Option<Unbounded>> {
    let Some(node) = case.get(CaseKeys::boundaries) else {
        return Some(case.get(CaseKeys::reservoir).map(|_| Unbounded::HalfSpace));
    };
    if !node.value.is_string() {
        return Some(None);
    }
    let chosen = UNBOUNDED.iter().find(|option| node.value == option.0).map(|option| Some(option.1));
    chosen
        .or_else(|| node.expected(&format!("an object with the sides, or {}", alternatives(UNBOUNDED.map(|it| it.0)))))
}

/// How many windows away the sides should be, for their effect to be a small part of the tolerance.
///
/// That effect falls as the square of their distance in 3D. It falls only as the distance in 2D, and in a steady flow that no
/// layer with a held pressure confines. Every position depends on this, so it goes by the case as it is written.
pub fn distance<const D: usize>(case: &Node) -> f64 {
    let tolerance = case.get(CaseKeys::mesh).and_then(|mesh| mesh.get(MeshKeys::tolerance)?.value.as_f64());
    let tolerance = tolerance.unwrap_or(MeshChoice::<D>::TOLERANCE).clamp(1e-8, MeshChoice::<D>::TOLERANCE);
    let list = |key: &str| case.value[key].as_array().map_or(&[][..], Vec::as_slice);
    let held = || list(CaseKeys::regions.name).iter().filter(|region| !region[RegionKeys::pressure.name].is_null());
    let spreads = case.value[CaseKeys::time.name][TimeKeys::steady.name] == Value::Bool(true)
        && list(CaseKeys::wells.name).len() + held().count() > 0
        && held().all(|region| region[RegionKeys::layer.name].is_null());
    if D == 2 || spreads { 10.0 / tolerance } else { (40.0 / tolerance).sqrt() }.min(FARTHEST)
}

pub fn check<const D: usize>(case: &Node, model: &Model<D>) -> Option<()> {
    let Some(unbounded) = model.unbounded else { return Some(()) };
    if model.initial_pressure != 0.0 {
        return case.get(CaseKeys::initial)?.get(InitialKeys::pressure)?.refuse(
            "must be 0 in rock without sides, where pressures are changes from those far away; remove it, and lower the held \
             pressures by as much",
        );
    }
    let rates = || model.wells.iter().map(|well| well.control.rate.last());
    let held = || model.regions.iter().filter(|region| region.pressure.is_some());
    let is_drained = unbounded == Unbounded::HalfSpace || held().any(|region| region.shape.is_layer());
    let is_balanced = rates().sum::<f64>().abs() <= 1e-9 * rates().map(f64::abs).sum::<f64>()
        && model.wells.iter().all(|well| well.control.is_rate_alone());
    if D == 2 && matches!(model.time, Timeline::Steady) && !is_drained && (!is_balanced || held().count() > 0) {
        return case.get(CaseKeys::boundaries)?.refuse(
            "leaves this case no steady state that is at rest far away: in 2D, the pressure of wells whose rates do not sum to 0, \
             of a bore with a pressure or a limit, or of a held box or polygon, spreads for ever; give \"time\" an \"end\", or give the domain sides that hold a pressure",
        );
    }
    let layers = |is_zero: bool| {
        let own =
            held().filter(move |region| region.pressure.as_ref().is_some_and(|held| (held.last() == 0.0) == is_zero));
        own.filter(|region| region.shape.is_layer()).map(|region| region.shape.bounds())
    };
    let is_confined = |layer: &Bounds<D>| {
        layers(true).any(|other| other.max[D - 1] >= layer.max[D - 1])
            && layers(true).any(|other| other.min[D - 1] <= layer.min[D - 1])
    };
    if unbounded != Unbounded::HalfSpace && matches!(model.time, Timeline::Steady) && !layers(false).all(is_confined) {
        return case.get(CaseKeys::boundaries)?.refuse(
            "leaves this case no steady state that is at rest far away: the pressure of a held layer spreads through all the rock \
             above and below it; hold layers on both sides of it at a pressure of 0, or give \"time\" an \"end\"",
        );
    }
    Some(())
}
