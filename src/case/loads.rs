//! Boundary conditions and wells.

use std::array::from_fn;

use super::{
    clock::Clock,
    keys,
    limits::Counted,
    quantity::Measure,
    reader::{Names, Node},
    schedule,
    space::Space,
};
use crate::model::{Dimension, Side, Well, WellShape};

pub fn sides<const D: usize>(node: &Node, clock: &Clock) -> Option<[[Side<D>; 2]; D]> {
    node.object(keys::BOUNDARIES)?;
    node.forbid(&keys::BOUNDARIES[2 * D..], "a 2D case has no such side; remove it, or give the domain a third axis");
    let mut sides: [[Side<D>; 2]; D] = from_fn(|_| Default::default());
    let mut sound = true;
    for (name, slot) in keys::BOUNDARIES.iter().zip(sides.as_flattened_mut()) {
        match node.optional(name, |node| side(node, clock)) {
            Some(side) => *slot = side.unwrap_or_default(),
            None => sound = false,
        }
    }

    sound.then_some(sides)
}

fn side<const D: usize>(node: &Node, clock: &Clock) -> Option<Side<D>> {
    node.object(keys::SIDE)?;
    let vector = |key, measure| {
        let component = |node: &Node| {
            if node.value.is_null() { Some(None) } else { schedule::read(node, measure, clock).map(Some) }
        };
        let given = node.optional(key, |node| node.array("components (null leaves one out)", component))?;
        Some(given.unwrap_or([const { None }; D]))
    };
    let (displacement, traction) = (vector("displacement", Measure::LENGTH), vector("traction", Measure::PRESSURE));
    let pressure = node.optional("pressure", |node| schedule::read(node, Measure::PRESSURE, clock));
    let flux = node.optional("flux", |node| schedule::read(node, Measure::any(Dimension::VELOCITY), clock));
    if node.get("pressure").is_some() {
        node.forbid(&["flux"], "cannot go with \"pressure\" on one side; give one of them");
    }
    let mut side = Side { displacement: displacement?, traction: traction?, pressure: pressure?, flux: flux? };
    for axis in (0..D).filter(|&axis| side.displacement[axis].is_some()) {
        if side.traction[axis].take().is_some_and(|traction| !traction.is_zero()) {
            let detail = "has no effect, since this component's displacement is fixed; make one of the two null";
            node.reader.warn(&format!("{}/traction/{axis}", node.pointer), detail);
        }
    }
    Some(side)
}

pub fn wells<const D: usize>(node: &Node, space: &Space<D>, clock: &Clock) -> Option<Vec<Well<D>>> {
    let mut names = Names::default();
    node.list(Counted::Wells, |node| {
        node.object(keys::WELL)?;
        let name = names.read(node);
        let rate = node.need("rate", "the volume per time that it injects");
        let rate = rate.and_then(|node| schedule::read(&node, Measure::any(Dimension::new(D as i32, 0, -1)), clock));
        let shape = well_shape(node, space);
        Some(Well { name: name?, rate: rate?, shape: shape? })
    })
}

fn well_shape<const D: usize>(well: &Node, space: &Space<D>) -> Option<WellShape<D>> {
    let (kind, node) = well.one_of(&["position", "box", "path"])?;
    if kind == "box" {
        well.forbid(&["radius"], "goes only with \"position\" or \"path\"; remove it");
        let bounds = space.bounds(&node, keys::BOX)?;
        let part = space.clip(&node, bounds)?;
        if part.size().component_div(&bounds.size()).min() < 1.0 - 1e-9 {
            node.warn("reaches outside the domain; the whole rate goes into the part inside");
        }
        return Some(WellShape::Box(part));
    }
    let points = if kind == "position" {
        space.inside(&node).map(|position| vec![position])
    } else {
        node.list(Counted::Points, |point| space.inside(point)).and_then(|mut points| {
            points.dedup();
            if points.len() < 2 { node.refuse("needs at least 2 different points") } else { Some(points) }
        })
    };
    let radius = well.need("radius", "the distance over which its rate is spread")?.quantity(Measure::RADIUS);
    Some(WellShape::Path { points: points?, radius: radius? })
}
