//! A fault by its strike and dip.

use super::{coordinates::CoordinateMap, keys::PlaneKeys, reader::Node};
use crate::geometry::{Outline, Vector};

/// A rectangle that dips to the right of its strike.
#[derive(Clone, Copy)]
pub struct Plane {
    pub strike_degrees: f64,
    /// Always there in 3D.
    pub dip_degrees: Option<f64>,
    pub length: f64,
    /// 0 in 2D.
    pub width: f64,
}

impl Plane {
    pub const NEEDS_MAP: &str = "a strike needs a map, but \"in_situ.principal\" with no \"depth\" makes this case a section; \
        give that depth, or give the fault by its points";

    /// With its centre.
    pub fn read<const D: usize>(node: &Node, map: &CoordinateMap<D>) -> Option<(Self, Vector<D>)> {
        node.object(PlaneKeys::ALL)?;
        if node.reader.site.get().is_section {
            return node.refuse(Self::NEEDS_MAP);
        }
        let centre = node.need(PlaneKeys::center, |node| map.point(node));
        let [strike, length] = [PlaneKeys::strike_degrees, PlaneKeys::length].map(|key| node.need(key, Node::quantity));
        let (dip, width) = if D == 3 {
            (node.need(PlaneKeys::dip_degrees, Node::quantity).map(Some), node.need(PlaneKeys::width, Node::quantity))
        } else {
            node.forbid(&[PlaneKeys::width], "goes only with a 3D case; remove it");
            (node.optional(PlaneKeys::dip_degrees, Node::quantity), Some(0.0))
        };
        Some((Self { strike_degrees: strike?, dip_degrees: dip?, length: length?, width: width? }, centre?))
    }

    /// In 3D its normal points up, into the hanging wall. In 2D it is the trace, along the strike.
    pub fn outline<const D: usize>(&self, centre: &Vector<D>) -> Outline<D> {
        // A right angle is exact, so that such a fault lies along the grid and not next to it.
        let sin_cos = |degrees: f64| {
            <[f64; 2]>::from(degrees.to_radians().sin_cos()).map(|part| if part.abs() < 1e-14 { 0.0 } else { part })
        };
        let ([east, north], [rise, run]) = (sin_cos(self.strike_degrees), sin_cos(self.dip_degrees.unwrap_or(90.0)));
        let half = |direction: [f64; 3], extent: f64| Vector::<D>::from_fn(|axis, _| 0.5 * extent * direction[axis]);
        let (along, up) = (half([east, north, 0.0], self.length), half([-north * run, east * run, rise], self.width));
        match D {
            2 => Outline::Polyline(vec![centre - along, centre + along]),
            _ => Outline::Polygon([-along - up, along - up, along + up, up - along].map(|to| centre + to).into()),
        }
    }
}
