//! The parts of the domain with their own rock or a held pressure.

use super::{
    beside,
    clock::Clock,
    coordinates::CoordinateMap,
    keys::{BoxKeys, RegionKeys},
    layers,
    limits::Counted,
    material::{self, Base},
    reader::{Names, Node},
    schedule,
};
use crate::{
    geometry::{Bounds, Vector, crosses_itself},
    model::{Crack, Material, Region, RegionShape},
};

/// The search for crossed edges takes the square of their count.
const MOST_EDGES_SEARCHED: usize = 200;

pub fn read<const D: usize>(
    node: &Node,
    map: &CoordinateMap<D>,
    clock: &Clock,
    base: Option<&Material<D>>,
    cracks: Option<&[Crack<D>]>,
) -> Option<Vec<Region<D>>> {
    let mut names = Names::default();
    node.list(Counted::Regions, |node| {
        node.object(RegionKeys::ALL)?;
        let name = if node.get(RegionKeys::name).is_some() {
            names.read(node, RegionKeys::name)
        } else {
            Some(node.pointer.clone())
        };
        let shape = match (shape(node, map), node.get(RegionKeys::beside)) {
            (whole, Some(node)) => beside::read(&node, whole, cracks, map),
            (whole, None) => whole,
        };
        let material = node.optional(RegionKeys::material, |node| material::read(node, Base::Case(base)));
        let pressure = node.optional(RegionKeys::pressure, |node| schedule::read(node, clock));
        if let (Some(None), Some(None)) = (&material, &pressure) {
            node.warn("has no effect; give it a \"material\" or a \"pressure\"");
        }
        Some(Region { name: name?, shape: shape?, material: material?, pressure: pressure? })
    })
}

fn shape<const D: usize>(region: &Node, map: &CoordinateMap<D>) -> Option<RegionShape<D>> {
    let (kind, node) = region.one_of(&[RegionKeys::r#box, RegionKeys::polygon, RegionKeys::layer])?;
    if kind != RegionKeys::polygon || D == 2 {
        region.forbid(&[RegionKeys::z_range], "goes only with a \"polygon\" in a 3D case; remove it");
    }
    if kind == RegionKeys::layer {
        return layers::read(&node, map);
    } else if kind == RegionKeys::r#box {
        let bounds = map.bounds(&node, BoxKeys::ALL)?;
        return map.clip(&node, bounds).map(|_| RegionShape::Box(bounds));
    }
    let heights = if D == 2 { Some(None) } else { region.optional(RegionKeys::z_range, |node| z_range(node, map)) };
    let mut outline = node.list(Counted::Points, |corner| map.leading::<2>(corner))?;
    outline.dedup();
    if outline.len() > 1 && outline.first() == outline.last() {
        outline.pop();
    }
    let corners: Vec<_> = outline.iter().map(|&corner| Vector::from(corner)).collect();
    if outline.len() < 3 {
        return node.refuse("needs at least 3 different corners");
    } else if outline.len() <= MOST_EDGES_SEARCHED && crosses_itself(&corners, [0, 1]) {
        return node.refuse("crosses itself; give its corners in order around it");
    }
    let mut bounds = map.domain?;
    let (around, window) = (Bounds::of(&corners), map.window?.size());
    if area_within(corners, [bounds.max[0], bounds.max[1]]) <= 1e-14 * window[0] * window[1] {
        return node.refuse("has no area, or lies outside the domain; move it inside");
    }
    // Its top and its base span these bounds, so they must not reach to the far sides.
    for axis in (0..2).filter(|_| map.unbounded.is_some()) {
        (bounds.min[axis], bounds.max[axis]) =
            (around.min[axis] - window[axis] / 64.0, around.max[axis] + window[axis] / 64.0);
    }
    if let Some([low, high]) = heights? {
        (bounds.min[D - 1], bounds.max[D - 1]) = (low, high);
    }
    Some(RegionShape::Polygon { outline, bounds })
}

fn z_range<const D: usize>(node: &Node, map: &CoordinateMap<D>) -> Option<[f64; 2]> {
    let [low, high] = node.array("coordinates, the lowest z and the highest", |end| map.coordinate(end, D - 1))?;
    if high <= low {
        return node.refuse("must rise: give the lowest z first");
    }
    let mut slab = map.domain?;
    (slab.min[D - 1], slab.max[D - 1]) = (low, high);
    map.clip(node, slab).map(|_| [low, high])
}

/// The area of an outline's part between the origin and `size`.
fn area_within(mut part: Vec<Vector<2>>, size: [f64; 2]) -> f64 {
    for axis in 0..2 {
        part = crate::geometry::clip(&part, |corner| corner[axis]);
        part = crate::geometry::clip(&part, |corner| size[axis] - corner[axis]);
    }
    0.5 * part.array_windows().map(|[a, b]| (a - part[0]).perp(&(b - part[0]))).sum::<f64>().abs()
}
