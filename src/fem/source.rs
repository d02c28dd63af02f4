//! A well's source as a density in space.

use super::quadrature::{GAUSS_3, on_cube, on_face};
use crate::{
    geometry::{Bounds, Shape, Vector, is_clear},
    mesh::Grid,
    model::{Bore, Crack, Well, WellShape},
    multi_index,
};

/// Rock that is this many times tighter than what a source mostly feeds takes only its share by permeability. Fed by volume,
/// it would reach a pressure that no well could apply.
pub const FED_CONTRAST: f64 = 100.0;

/// Within this share of its width, a source meets a crack that only touches it.
pub const TOUCHING: f64 = 1.0 + 1e-6;
/// A source is integrated over a face or its own support in this many parts along each axis. Wendland's density is then right to about 0.1%.
const PARTS: usize = 4;

/// A sum of parts, each with its weight.
pub struct Density<const D: usize>(pub Vec<(Kernel<D>, f64)>);

#[derive(Clone, Copy)]
pub struct Kernel<const D: usize> {
    pub support: Bounds<D>,
    /// Wendland's (1995) `(1 − r)⁴ (1 + 4r)` in the ellipsoid that fills the support, or else 1 in all of it.
    pub is_ball: bool,
}

/// Whether a well's position lies on a conduit, to a hundredth of its radius. It then feeds that alone.
pub fn lies_on<const D: usize>(well: &Well<D>, crack: &Crack<D>) -> bool {
    let WellShape::Path { path, radius } = &well.shape else { return false };
    let reach = (0.01 * radius).max(crack.shape.tolerance());
    crack.law.is_conduit() && matches!(path.0[0][..], [only] if crack.shape.distance(&only.position) <= reach)
}

impl<const D: usize> Kernel<D> {
    pub fn at(&self, position: &Vector<D>) -> f64 {
        if !self.is_ball {
            return f64::from(self.support.contains(position));
        }
        let distance = 2.0 * (position - self.support.centre()).component_div(&self.support.size()).norm();
        (1.0 - distance).max(0.0).powi(4) * (1.0 + 4.0 * distance)
    }

    /// Over its part in the domain.
    pub fn integral(&self, domain: &Bounds<D>) -> f64 {
        let Bounds { min: low, max: high } = domain.part_of(&self.support);
        let term = |(place, weight): (Vector<D>, f64)| weight * self.at(&(low + place.component_mul(&(high - low))));
        (high - low).product() * fine_rule(None).map(term).sum::<f64>()
    }

    /// The same, but at least `least` wide along each axis, and by a little more, so that it holds what touches it.
    pub fn widened(&self, least: &Vector<D>) -> Self {
        Self {
            support: Bounds::around(&self.support.centre(), &(0.5 * TOUCHING * self.support.size().sup(least))),
            ..*self
        }
    }
}

impl<const D: usize> Density<D> {
    /// A path is a row of balls, each with its share of the length.
    pub fn new(well: &Well<D>, grid: &Grid<D>) -> Self {
        let (path, radius) = match &well.shape {
            WellShape::Box(bounds) => return Self(vec![(Kernel { support: *bounds, is_ball: false }, 1.0)]),
            // Any narrower, and the ball's quadrature points would round to its centre.
            WellShape::Path { path, radius } | WellShape::Bore(Bore { path, radius, .. }) => {
                (path, radius.max(1e-12 * grid.domain().max.max()))
            }
        };
        let ball =
            |centre: Vector<D>| Kernel { support: Bounds::around(&centre, &Vector::repeat(radius)), is_ball: true };
        let mut balls = Vec::new();
        for pair in path.segments() {
            let (length, mut done) = ((pair[1] - pair[0]).norm(), 0.0);
            while done < length {
                let cell = grid.size(grid.locate(&pair[0].lerp(&pair[1], done / length)));
                let (rest, cell) = (length - done, length / (pair[1] - pair[0]).component_div(&cell).norm());
                let step = rest / (rest / (0.25 * radius.max(cell))).ceil();
                balls.push((ball(pair[0].lerp(&pair[1], (done + 0.5 * step) / length)), step));
                done = if step < rest { done + step } else { length };
            }
        }
        Self(if balls.is_empty() { vec![(ball(path.0[0][0].position), 1.0)] } else { balls })
    }

    /// Whether a crack passes within this share of a box's width, or of a path's radius.
    pub fn meets(&self, shape: &Shape<D>, share: f64) -> bool {
        let centres: Vec<_> = self.0.iter().map(|(kernel, _)| kernel.support.centre()).collect();
        let touches = |(Kernel { support, is_ball }, _): &(Kernel<D>, f64)| match is_ball {
            true => shape
                .facets_in(support)
                .any(|facet| facet.distance(&support.centre()) < 0.5 * share * support.size()[0]),
            false => shape.enters(&Bounds::around(&support.centre(), &(0.5 * share * support.size()))),
        };
        self.0.iter().any(touches) || centres.windows(2).any(|pair| !is_clear(&[shape], &pair[0], &pair[1]))
    }
}

/// A Gauss rule on each part of the unit cube, or of its face at 0 along an axis.
pub fn fine_rule<const D: usize>(face: Option<usize>) -> impl Iterator<Item = (Vector<D>, f64)> {
    let rule: Vec<_> = face.map_or_else(|| on_cube(GAUSS_3).collect(), |axis| on_face(GAUSS_3, axis).collect());
    let counts: [usize; D] = std::array::from_fn(|axis| if face == Some(axis) { 1 } else { PARTS });
    let share = (counts.iter().product::<usize>() as f64).recip();
    multi_index::indices(counts.map(|count| 0..count)).flat_map(move |part| {
        let corner = Vector::from(part.map(|index| index as f64));
        rule.clone().into_iter().map(move |(place, weight)| ((corner + place) / PARTS as f64, weight * share))
    })
}
