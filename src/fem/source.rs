//! A well's source as a density in space.

use std::f64::consts::PI;

use crate::{
    geometry::{Bounds, Shape, Vector, is_clear},
    mesh::Grid,
    model::{Crack, Well, WellShape},
};

/// Rock that is this many times tighter than the mean over a source takes only its share by permeability. Fed by volume,
/// it would reach a pressure that no well could apply.
pub const FED_CONTRAST: f64 = 100.0;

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
    let WellShape::Path { points, radius } = &well.shape else { return false };
    let reach = (0.01 * radius).max(crack.shape.tolerance());
    crack.law.is_conduit() && matches!(points[..], [position] if crack.shape.distance(&position) <= reach)
}

impl<const D: usize> Kernel<D> {
    pub fn at(&self, position: &Vector<D>) -> f64 {
        if !self.is_ball {
            return f64::from(self.support.contains(position));
        }
        let distance = 2.0 * (position - self.support.centre()).component_div(&self.support.size()).norm();
        (1.0 - distance).max(0.0).powi(4) * (1.0 + 4.0 * distance)
    }

    pub fn integral(&self) -> f64 {
        self.support.size().product() * if self.is_ball { [PI / 28.0, PI / 84.0][D - 2] } else { 1.0 }
    }

    /// The same, but at least `least` wide along each axis.
    pub fn widened(&self, least: &Vector<D>) -> Self {
        Self { support: Bounds::around(&self.support.centre(), &(0.5 * self.support.size().sup(least))), ..*self }
    }
}

impl<const D: usize> Density<D> {
    /// A path is a row of balls, each with its share of the length.
    pub fn new(well: &Well<D>, grid: &Grid<D>) -> Self {
        let (points, radius) = match &well.shape {
            WellShape::Box(bounds) => return Self(vec![(Kernel { support: *bounds, is_ball: false }, 1.0)]),
            // Any narrower, and the ball's quadrature points would round to its centre.
            WellShape::Path { points, radius } => (points, radius.max(1e-9 * grid.domain().max.max())),
        };
        let ball =
            |centre: Vector<D>| Kernel { support: Bounds::around(&centre, &Vector::repeat(radius)), is_ball: true };
        let mut balls = Vec::new();
        for pair in points.windows(2) {
            let (length, mut done) = ((pair[1] - pair[0]).norm(), 0.0);
            while done < length {
                let cell = grid.size(grid.locate(&pair[0].lerp(&pair[1], done / length)));
                let (rest, cell) = (length - done, length / (pair[1] - pair[0]).component_div(&cell).norm());
                let step = rest / (rest / (0.25 * radius.max(cell))).ceil();
                balls.push((ball(pair[0].lerp(&pair[1], (done + 0.5 * step) / length)), step));
                done = if step < rest { done + step } else { length };
            }
        }
        Self(if balls.is_empty() { vec![(ball(points[0]), 1.0)] } else { balls })
    }

    /// Whether a crack passes through the inside of a box, or within this share of the radius of a path.
    pub fn meets(&self, shape: &Shape<D>, share: f64) -> bool {
        let centres: Vec<_> = self.0.iter().map(|(kernel, _)| kernel.support.centre()).collect();
        let touches = |(Kernel { support, is_ball }, _): &(Kernel<D>, f64)| match is_ball {
            true => shape
                .facets_in(support)
                .any(|facet| facet.distance(&support.centre()) < 0.5 * share * support.size()[0]),
            false => shape.enters(&Bounds::around(&support.centre(), &(0.499 * support.size()))),
        };
        self.0.iter().any(touches) || centres.windows(2).any(|pair| !is_clear(&[shape], &pair[0], &pair[1]))
    }

    /// Points on a coarse lattice in each part, with their weights.
    pub fn samples(&self) -> impl Iterator<Item = (Vector<D>, f64)> {
        const ALONG: usize = 8;
        self.0.iter().flat_map(|(kernel, weight)| {
            (0..ALONG.pow(D as u32)).map(move |index| {
                let place = Vector::<D>::from_fn(|axis, _| {
                    ((index / ALONG.pow(axis as u32) % ALONG) as f64 + 0.5) / ALONG as f64
                });
                let position = kernel.support.min + place.component_mul(&kernel.support.size());
                (position, weight * kernel.at(&position))
            })
        })
    }
}
