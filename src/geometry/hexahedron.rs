//! The cell of a corner-point grid: the trilinear image of the unit cube.

use std::array::from_fn;

use super::{Bounds, Matrix, Vector};

/// Bit `axis` of a corner's index is set at the far end of that axis of the cube. Corners may coincide.
#[derive(Clone, Copy, Debug)]
pub struct Hexahedron(pub [Vector<3>; 8]);

impl Hexahedron {
    pub fn bounds(&self) -> Bounds<3> {
        Bounds::of(&self.0)
    }

    pub fn centre(&self) -> Vector<3> {
        self.0.iter().sum::<Vector<3>>() / 8.0
    }

    /// The image of a place in the cube, and its derivative.
    pub fn at(&self, place: &Vector<3>) -> (Vector<3>, Matrix<3>) {
        let edges: [_; 4] = from_fn(|edge| self.0[2 * edge + 1] - self.0[2 * edge]);
        let on_edges: [_; 4] = from_fn(|edge| self.0[2 * edge] + edges[edge] * place.x);
        let [near, far] = [0, 2].map(|first| on_edges[first].lerp(&on_edges[first + 1], place.y));
        let along_first = edges[0].lerp(&edges[1], place.y).lerp(&edges[2].lerp(&edges[3], place.y), place.z);
        let along_second = (on_edges[1] - on_edges[0]).lerp(&(on_edges[3] - on_edges[2]), place.z);
        (near.lerp(&far, place.z), Matrix::from_columns(&[along_first, along_second, far - near]))
    }

    /// From the centre of each face to that of the opposite one.
    pub fn axes(&self) -> Matrix<3> {
        self.at(&Vector::repeat(0.5)).1
    }

    /// Negative if its axes are left-handed. Two Gauss points along each axis make it exact.
    pub fn signed_volume(&self) -> f64 {
        let offset = 0.5 / 3_f64.sqrt();
        let point = |corner: usize| Vector::from_fn(|axis, _| 0.5 + [-offset, offset][corner >> axis & 1]);
        (0..8).map(|corner| self.at(&point(corner)).1.determinant()).sum::<f64>() / 8.0
    }

    pub fn halves(&self, axis: usize) -> [Self; 2] {
        let middle = |corner: usize| self.0[corner].lerp(&self.0[corner ^ 1 << axis], 0.5);
        [0, 1]
            .map(|end| Self(from_fn(|corner| if corner >> axis & 1 == end { self.0[corner] } else { middle(corner) })))
    }

    /// The place in the cube whose image is `position`, by Newton's method. None if it lies outside.
    pub fn place_of(&self, position: &Vector<3>) -> Option<Vector<3>> {
        let mut place = Vector::repeat(0.5);
        for _ in 0..20 {
            let (image, slope) = self.at(&place);
            let step = slope.try_inverse()? * (position - image);
            // The map may fold far outside the cube. An iterate that is drawn out there twice belongs there.
            let next = (place + step).map(|along| along.clamp(-0.25, 1.25));
            let stays_out = |axis: usize| next[axis] == place[axis] && (next[axis] - 0.5).abs() == 0.75;
            if (next - place).amax() < 1e-7 || (0..3).any(stays_out) && (next - place).amax() < 0.05 {
                return next.iter().all(|along| (-1e-6..=1.0 + 1e-6).contains(along)).then_some(next);
            }
            place = next;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A frustum of a pyramid, 4 and 2 wide and 3 high.
    fn frustum() -> Hexahedron {
        Hexahedron(from_fn(|corner| {
            let [x, y, z] = from_fn(|axis| (corner >> axis & 1) as f64);
            Vector::from([(x - 0.5) * (4.0 - 2.0 * z), (y - 0.5) * (4.0 - 2.0 * z), 3.0 * z])
        }))
    }

    #[test]
    fn a_frustum_and_its_halves_have_their_volumes() {
        let volumes = [frustum(), frustum().halves(2)[1]].map(|it| it.signed_volume());
        assert!((volumes[0] - 28.0).abs() < 1e-12 && (volumes[1] - 9.5).abs() < 1e-12, "{volumes:?}");
    }

    #[test]
    fn a_point_is_found_only_inside() {
        let place = frustum().place_of(&[0.75, -0.3, 1.5].into()).unwrap();
        assert!((place - Vector::from([0.75, 0.4, 0.5])).norm() < 1e-9);
        assert!(frustum().place_of(&[1.6, 0.0, 1.5].into()).is_none());
    }
}
