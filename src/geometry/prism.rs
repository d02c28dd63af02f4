//! Closed outlines in the first two coordinates, which in 3D stand for vertical prisms, and the sides of boxes.

use super::{Bounds, Simplex, Vector, simplex::fan};

/// A piece of wall ends once it has turned by 40° (this is the cosine), so that no piece faces itself across the prism.
const STRAIGHT: f64 = 0.766;

fn sides(outline: &[[f64; 2]]) -> impl Iterator<Item = (&[f64; 2], &[f64; 2])> {
    outline.iter().zip(outline.iter().cycle().skip(1))
}

/// The x at which each side of an outline crosses the level `y`.
pub fn outline_crossings(outline: &[[f64; 2]], y: f64) -> impl Iterator<Item = f64> {
    let crossed = sides(outline).filter(move |(a, b)| (a[1] > y) != (b[1] > y));
    crossed.map(move |(a, b)| a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))
}

/// An outline's sides in nearly straight pieces. In 3D they have the height of `bounds`.
pub fn outline_walls<const D: usize>(outline: &[[f64; 2]], bounds: &Bounds<D>) -> Vec<Vec<Simplex<D>>> {
    let at =
        |corner: &[f64; 2], level: Vector<D>| Vector::<D>::from_fn(|axis, _| *corner.get(axis).unwrap_or(&level[axis]));
    straight_pieces(sides(outline).flat_map(|(a, b)| {
        let wall = [at(a, bounds.min), at(b, bounds.min), at(b, bounds.max), at(a, bounds.max)];
        fan(&wall[..2 * (D - 1)]).collect::<Vec<_>>()
    }))
}

/// Parts a run of facets into nearly straight pieces.
pub fn straight_pieces<const D: usize>(facets: impl Iterator<Item = Simplex<D>>) -> Vec<Vec<Simplex<D>>> {
    let (mut pieces, mut heading) = (Vec::<Vec<_>>::new(), Vector::zeros());
    for facet in facets {
        let normal = facet.area_vector().normalize();
        match pieces.last_mut().filter(|_| normal.dot(&heading) > STRAIGHT) {
            Some(piece) => piece.push(facet),
            None => {
                pieces.push(vec![facet]);
                heading = normal;
            }
        }
    }
    pieces
}

impl<const D: usize> Bounds<D> {
    /// The facets of its lower (0) or upper (1) side along an axis.
    pub fn facets(&self, axis: usize, end: usize) -> Vec<Simplex<D>> {
        let side = self.side(axis, end);
        let with = |mut corner: Vector<D>, from: &Vector<D>| {
            corner[(axis + 1) % D] = from[(axis + 1) % D];
            corner
        };
        fan(&[side.min, with(side.min, &side.max), side.max, with(side.max, &side.min)][..2 * (D - 1)]).collect()
    }
}
