//! The keys that mean nothing where a simulator gives the pressure.

use serde_json::Value;

use crate::case::{
    keys::{BoundaryKeys, CaseKeys, RegionKeys, SideKeys},
    reader::Node,
};

pub const REFUSAL: &str =
    "cannot go with \"reservoir\", whose pressures are given, so that no flow is solved; remove it";
pub const WARNING: &str = "has no effect with \"reservoir\", since no flow is solved";

/// Those of the rock and of the cracks are checked where they are read.
pub fn check(case: &Node) {
    let is_given = |node: &Node| node.value.as_array().is_none_or(|items| !items.is_empty());
    case.get(CaseKeys::wells).filter(is_given).inspect(|wells| wells.error(REFUSAL));
    case.forbid(&[CaseKeys::initial, CaseKeys::method], REFUSAL);
    if let Some(regions) = case.get(CaseKeys::regions).filter(|it| matches!(it.value, Value::Array(_))) {
        regions.each(|region| {
            region.forbid(&[RegionKeys::pressure], REFUSAL);
            Some(())
        });
    }
    let sides = case.get(CaseKeys::boundaries);
    for side in BoundaryKeys::OWN.iter().filter_map(|&key| sides.as_ref()?.get(key)) {
        side.forbid(&[SideKeys::pressure, SideKeys::flux], REFUSAL);
    }
}
