//! Boundary conditions and wells.

use std::array::from_fn;

use super::{
    clock::Clock,
    coordinates::CoordinateMap,
    keys::{BoundaryKeys, BoxKeys, SideKeys, WellKeys},
    limits::Counted,
    reader::{Names, Node},
    schedule,
};
use crate::model::{Side, Well, WellShape};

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

pub fn wells<const D: usize>(node: &Node, map: &CoordinateMap<D>, clock: &Clock) -> Option<Vec<Well<D>>> {
    let mut names = Names::default();
    node.list(Counted::Wells, |node| {
        node.object(WellKeys::ALL)?;
        let name = names.read(node, WellKeys::name);
        let rate = node.need(WellKeys::rate, |node| {
            // In 2D it is per unit thickness.
            let mut node = node.clone();
            node.measure.dimension.length = D as i32;
            schedule::read(&node, clock)
        });
        let shape = well_shape(node, map);
        Some(Well { name: name?, rate: rate?, shape: shape? })
    })
}

fn well_shape<const D: usize>(well: &Node, map: &CoordinateMap<D>) -> Option<WellShape<D>> {
    let (kind, node) = well.one_of(&[WellKeys::position, WellKeys::r#box, WellKeys::path])?;
    if kind == WellKeys::r#box {
        well.forbid(&[WellKeys::radius], "goes only with \"position\" or \"path\"; remove it");
        let bounds = map.bounds(&node, BoxKeys::ALL)?;
        let part = map.clip(&node, bounds)?;
        node.accept(map.admit(part.min).and(map.admit(part.max)))?;
        if part.size().component_div(&bounds.size()).min() < 1.0 - 1e-9 {
            node.warn("reaches outside the domain; the whole rate goes into the part inside");
        }
        return Some(WellShape::Box(part));
    }
    let points = if kind == WellKeys::position {
        map.inside(&node).map(|position| vec![position])
    } else {
        node.list(Counted::Points, |point| map.inside(point)).and_then(|mut points| {
            points.dedup();
            if points.len() < 2 { node.refuse("needs at least 2 different points") } else { Some(points) }
        })
    };
    let radius = well.need(WellKeys::radius, Node::quantity);
    Some(WellShape::Path { points: points?, radius: radius? })
}
