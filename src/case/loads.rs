//! Boundary conditions.

use std::array::from_fn;

use super::{
    clock::Clock,
    keys::{BoundaryKeys, SideKeys},
    reader::Node,
    schedule,
};
use crate::model::Side;

pub fn sides<const D: usize>(node: &Node, clock: &Clock) -> Option<[[Side<D>; 2]; D]> {
    use BoundaryKeys as Keys;
    node.object(Keys::ALL)?;
    let keys = [Keys::xmin, Keys::xmax, Keys::ymin, Keys::ymax, Keys::zmin, Keys::zmax];
    node.forbid(&keys[2 * D..], "a 2D case has no such side; remove it, or give the domain a third axis");
    let mut sides: [[Side<D>; 2]; D] = from_fn(|_| Default::default());
    let mut sound = true;
    for (key, slot) in keys.into_iter().zip(sides.as_flattened_mut()) {
        sound &= node.or(key, Side::default(), |node| side(node, clock)).map(|side| *slot = side).is_some();
    }
    sound.then_some(sides)
}

fn side<const D: usize>(node: &Node, clock: &Clock) -> Option<Side<D>> {
    node.object(SideKeys::ALL)?;
    let component = |node: &Node| if node.value.is_null() { Some(None) } else { schedule::read(node, clock).map(Some) };
    let [displacement, traction] = [SideKeys::displacement, SideKeys::traction]
        .map(|key| node.or(key, [const { None }; D], |node| node.array("components (null leaves one out)", component)));
    let [pressure, flux] =
        [SideKeys::pressure, SideKeys::flux].map(|key| node.optional(key, |node| schedule::read(node, clock)));
    let mut side = Side { displacement: displacement?, traction: traction?, pressure: pressure?, flux: flux? };
    for axis in (0..D).filter(|&axis| side.displacement[axis].is_some()) {
        if side.traction[axis].take().is_some_and(|traction| !traction.is_zero()) {
            let detail = "has no effect, since this component's displacement is fixed; make one of the two null";
            node.reader.warn(&format!("{}/traction/{axis}", node.pointer), detail);
        }
    }
    Some(side)
}
