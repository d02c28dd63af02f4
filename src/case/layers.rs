//! A layer, and each form of its two horizons.

use std::rc::Rc;

use serde_json::Value;

use super::{
    coordinates::CoordinateMap,
    files::{self, DataFile, Location},
    keys::{HorizonKeys, LayerKeys},
    limits::Counted,
    reader::Node,
    text::shown,
};
use crate::{
    geometry::{Horizon, Vector},
    model::RegionShape,
    wording::{coordinates, percent},
};

/// A smaller share of the domain's map that a horizon leaves open is rounding.
const NO_GAP: f64 = 1e-6;

pub fn read<const D: usize>(node: &Node, map: &CoordinateMap<D>) -> Option<RegionShape<D>> {
    node.object(LayerKeys::ALL)?;
    let [top, base] = [LayerKeys::top, LayerKeys::base].map(|key| node.need(key, |node| horizon(node, map)));
    let (top, base, mut bounds) = (top?, base?, map.domain?);
    if !top.rises_above(&base) {
        return node.refuse(format!(
            "its top ({}) lies nowhere above its base ({}); swap them, or check their signs: heights point up, and a \
             file of depths needs \"depth\": true",
            span(top.heights(), map),
            span(base.heights(), map)
        ));
    }
    (bounds.min[D - 1], bounds.max[D - 1]) = (base.heights()[0], top.heights()[1]);
    Some(RegionShape::Layer { top, base, bounds: map.clip(node, bounds)? })
}

/// A range of heights, in the user's coordinates.
fn span<const D: usize>(heights: [f64; 2], map: &CoordinateMap<D>) -> String {
    let [low, high] = heights.map(|height| shown(height + map.origin[D - 1]));
    if low == high { format!("at {low}") } else { format!("from {low} to {high}") }
}

/// A range of heights, with their signs turned in the user's coordinates.
fn mirrored<const D: usize>([low, high]: [f64; 2], map: &CoordinateMap<D>) -> [f64; 2] {
    [high, low].map(|height| -height - 2.0 * map.origin[D - 1])
}

fn horizon<const D: usize>(node: &Node, map: &CoordinateMap<D>) -> Option<Horizon<D>> {
    let horizon = match node.value {
        Value::Array(_) if D == 2 => line(node, map),
        Value::Array(_) => node.refuse("is a list only in 2D; put the points in a file, as rows of x, y, z"),
        Value::Object(_) => {
            node.object(HorizonKeys::ALL)?;
            match node.one_of(&[HorizonKeys::point, HorizonKeys::file])? {
                (kind, point) if kind == HorizonKeys::point => plane(node, &point, map),
                (_, file) if D == 2 => file.refuse("goes only with a 3D case; give a list of points"),
                _ => return shared_file(node, map),
            }
        }
        _ => {
            let height = map.coordinate(node, D - 1)?;
            Some(Horizon::plane(|_| height, &map.domain?))
        }
    }?;
    let (heights, floor, ceiling) = (horizon.heights(), map.window?.min[D - 1], map.window?.max[D - 1]);
    let [low, high] = mirrored(heights, map);
    if heights[0] > ceiling && low < ceiling && high > floor {
        node.warn(&format!(
            "lies above the domain, {}, but would lie in it as a depth; heights point up, so give a depth as a negative one",
            span(heights, map)
        ));
    }
    Some(horizon)
}

fn plane<const D: usize>(node: &Node, point: &Node, map: &CoordinateMap<D>) -> Option<Horizon<D>> {
    let degrees = |node: &Node, most: f64| {
        let angle = node.value.as_f64().filter(|angle| angle.abs() <= most);
        angle.map(f64::to_radians).or_else(|| node.expected(&format!("a number of degrees from -{most} to {most}")))
    };
    let point = map.point(point);
    // A vertical plane has no height.
    let dip = node.need(HorizonKeys::dip_degrees, |node| degrees(node, 89.9));
    let (east, north) = if D == 2 {
        let reason = "goes only with a 3D case; in 2D a plane dips towards +x, or towards -x if its dip is negative";
        node.forbid(&[HorizonKeys::dip_direction_degrees], reason);
        (1.0, 0.0)
    } else {
        node.need(HorizonKeys::dip_direction_degrees, |node| degrees(node, 360.0))?.sin_cos()
    };
    let (point, slope) = (point?, dip?.tan());
    let downdip = Vector::<D>::from_fn(|axis, _| [east, north, 0.0][axis]);
    Some(Horizon::plane(|position| point[D - 1] - slope * downdip.dot(&(position - point)), &map.domain?))
}

fn line<const D: usize>(node: &Node, map: &CoordinateMap<D>) -> Option<Horizon<D>> {
    let (mut points, window) = (map.points(node)?, map.window?);
    let way = match &points[..] {
        [first, .., last] if first[0] != last[0] => (last[0] - first[0]).signum(),
        _ => return node.refuse("needs at least 2 points, from one end to the other, whose x differs"),
    };
    if let Some(before) = points.array_windows().position(|[a, b]| way * (b[0] - a[0]) < 0.0) {
        let detail = "turns back, but a horizon has one height at each x; list its points in order of x, or give an \
                      overhang as a \"polygon\"";
        node.reader.error(&format!("{}/{}", node.pointer, before + 1), detail);
        return None;
    } else if way < 0.0 {
        points.reverse();
    }
    let mut reach = window;
    (reach.min[0], reach.max[0]) = (points[0][0], points[points.len() - 1][0]);
    let open = 1.0 - map.clip_to(node, reach, &window)?.size()[0] / window.size()[0];
    if open > NO_GAP {
        node.warn(&format!("leaves {} of the domain's width open, and goes on level from its ends", percent(open)));
    }
    Some(Horizon::line(&points, &map.domain?))
}

/// The base of one layer is often the top of the next, and is then read and held once.
fn shared_file<const D: usize>(node: &Node, map: &CoordinateMap<D>) -> Option<Horizon<D>> {
    let (cache, key) = (&node.reader.cache.parsed, format!("horizon {}", node.value));
    if let Some(known) = cache.borrow().get(&key).and_then(|parsed| parsed.downcast_ref::<Option<Horizon<D>>>()) {
        return known.clone();
    }
    let horizon = from_file(node, map);
    cache.borrow_mut().insert(key, Rc::new(horizon.clone()));
    horizon
}

fn from_file<const D: usize>(node: &Node, map: &CoordinateMap<D>) -> Option<Horizon<D>> {
    let depth = node.optional(HorizonKeys::depth, Node::flag);
    let file = DataFile::open(node, HorizonKeys::file, HorizonKeys::unit)?;
    let (depth, domain) = (depth?, map.window?);
    let surface = files::horizon::read(&file, depth, map)?;
    node.count(Counted::Points, surface.triangles.len())?;
    if let Some((share, place)) = surface.filled.filter(|(share, _)| *share > NO_GAP) {
        let place = Vector::<2>::from_fn(|axis, _| map.origin[axis] + place[axis]);
        let detail = format!(
            "has no heights over {} of the domain's map, as near {}: holes are bridged, and beyond its convex hull it has the \
             height of the nearest point; map it there if that is not meant",
            percent(share),
            coordinates(&place, 0.1 * domain.size().amax())
        );
        file.warn(Location::Whole, detail);
    }
    let mut horizon = Horizon::new(surface.triangles, &surface.span);
    if map.unbounded.is_some() {
        horizon = horizon.extended(&surface.span, &map.domain?);
    }
    let heights = horizon.heights();
    let misses = |[low, high]: [f64; 2]| high < domain.min[D - 1] || low > domain.max[D - 1];
    if misses(heights) {
        let (own, ours) = (span(heights, map), span([domain.min[D - 1], domain.max[D - 1]], map));
        let detail = format!("lies wholly outside the domain: its z runs {own}, and the domain's {ours}");
        let remedy = match (misses(mirrored(heights, map)), depth, surface.downward) {
            (false, None, false) => "give \"depth\": true if its values point down, or false if this is meant",
            (false, Some(true), _) => "remove \"depth\" if its values are heights",
            _ => {
                file.warn(Location::Whole, format!("{detail}; check its unit and its sign if this is not meant"));
                return Some(horizon);
            }
        };
        return file.accept(Location::Whole, Err(format!("{detail}; {remedy}")));
    }
    Some(horizon)
}
