//! Exact tests of points and lines against a facet, on Shewchuk's (1997) adaptive predicates.
//!
//! A tie is settled as if the point had moved by (ε, ε², ε³), so that all answers describe one real arrangement: the
//! simulation of simplicity of Edelsbrunner and Mücke (1990).

use robust::{Coord, Coord3D, orient2d, orient3d};

use super::{Simplex, Vector};

impl<const D: usize> Simplex<D> {
    /// Whether the facet's normal points to the side that `position` is on.
    pub fn faces(&self, position: &Vector<D>) -> bool {
        let corners = self.corners();
        let height = match D {
            2 => turn([0, 1], &corners[0], &corners[1], position),
            _ => volume(&corners[0], &corners[1], &corners[2], position),
        };
        height > 0.0 || (height == 0.0 && is_positive((0..D).map(|axis| self.normal_along(axis))))
    }

    /// A number with the exact sign of one component of the facet's normal.
    pub fn normal_along(&self, axis: usize) -> f64 {
        let corners = self.corners();
        match D {
            2 => self.area_vector()[axis],
            _ => turn([(axis + 1) % D, (axis + 2) % D], &corners[0], &corners[1], &corners[2]),
        }
    }

    /// Whether the line through `position` along `axis` passes through the facet.
    pub fn covers(&self, axis: usize, position: &Vector<D>) -> bool {
        let corners = self.corners();
        if D == 2 {
            return (corners[0][1 - axis] > position[1 - axis]) != (corners[1][1 - axis] > position[1 - axis]);
        }
        let [x, y] = [[1, 2], [0, 2], [0, 1]][axis];
        let mut sides =
            self.edges().map(|[a, b]| is_positive([turn([x, y], &a, &b, position), a[y] - b[y], b[x] - a[x]]));
        let first = sides.next();
        sides.all(|side| Some(side) == first) && self.normal_along(axis) != 0.0
    }

    /// Whether the segment between two points passes through the facet or its border.
    pub fn parts(&self, from: &Vector<D>, to: &Vector<D>) -> bool {
        if self.faces(from) == self.faces(to) {
            return false;
        }
        let corners = self.corners();
        let twists: [f64; D] = std::array::from_fn(|place| match D {
            2 => turn([0, 1], from, to, &corners[place]) * [1.0, -1.0][place],
            _ => volume(from, to, &corners[place], &corners[(place + 1) % D]),
        });
        twists.iter().all(|&twist| twist >= 0.0) || twists.iter().all(|&twist| twist <= 0.0)
    }
}

/// Positive if the three points run anticlockwise in the plane of two axes.
pub fn turn<const D: usize>([x, y]: [usize; 2], a: &Vector<D>, b: &Vector<D>, c: &Vector<D>) -> f64 {
    let [a, b, c] = [a, b, c].map(|point| Coord { x: point[x], y: point[y] });
    orient2d(a, b, c)
}

/// Positive if the right-hand normal of `a`, `b`, `c` points towards `d`.
fn volume<const D: usize>(a: &Vector<D>, b: &Vector<D>, c: &Vector<D>, d: &Vector<D>) -> f64 {
    let [a, b, c, d] = [a, b, c, d].map(|point| Coord3D { x: point[0], y: point[1], z: point[D - 1] });
    -orient3d(a, b, c, d)
}

/// The sign of a series whose every term dwarfs the next.
fn is_positive(terms: impl IntoIterator<Item = f64>) -> bool {
    terms.into_iter().find(|&term| term != 0.0).is_some_and(|term| term > 0.0)
}
