//! The Q1 element, with or without a bubble in the displacement.
//!
//! A point in a cell is a `place`, from 0 to 1 along each axis. A cell's unknown `corner (D + 1) + field`
//! is one field at one corner.

use super::fields::{Fields, Jet};
use crate::{
    geometry::{Matrix, Vector},
    model::Rock,
};

/// The place of a corner.
pub fn corner_place<const D: usize>(corner: usize) -> Vector<D> {
    Vector::from_fn(|axis, _| (corner >> axis & 1) as f64)
}

/// A corner's shape function, differentiated along the axes whose bits are set in `axes`, on the unit cube.
pub fn shape_derivative<const D: usize>(corner: usize, place: &Vector<D>, axes: usize) -> f64 {
    let factor = |axis: usize| match (axes >> axis & 1, corner >> axis & 1) {
        (0, 0) => 1.0 - place[axis],
        (0, _) => place[axis],
        (_, 0) => -1.0,
        _ => 1.0,
    };
    (0..D).map(factor).product()
}

pub fn shape<const D: usize>(corner: usize, place: &Vector<D>) -> f64 {
    shape_derivative(corner, place, 0)
}

pub fn shape_gradient<const D: usize>(corner: usize, place: &Vector<D>, size: &Vector<D>) -> Vector<D> {
    Vector::from_fn(|axis, _| shape_derivative(corner, place, 1 << axis) / size[axis])
}

pub fn shape_hessian<const D: usize>(corner: usize, place: &Vector<D>, size: &Vector<D>) -> Matrix<D> {
    Matrix::from_fn(
        |i, j| if i == j { 0.0 } else { shape_derivative(corner, place, 1 << i | 1 << j) / (size[i] * size[j]) },
    )
}

/// All that a cell's matrices depend on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element<const D: usize> {
    pub size: Vector<D>,
    pub rock: Rock<D>,
    /// The bubble vanishes on every face, so its equation is local to the cell and gives it from the corners' values.
    /// It is therefore part of the trial functions, and no unknown of its own.
    pub has_bubble: bool,
}

impl<const D: usize> Element<D> {
    pub const CORNERS: usize = 1 << D;
    pub const UNKNOWNS: usize = (D + 1) << D;

    pub fn volume(&self) -> f64 {
        self.size.product()
    }

    /// Its width along a unit vector: the length of the chord of its inscribed ellipsoid.
    pub fn width_along(&self, direction: &Vector<D>) -> f64 {
        direction.component_div(&self.size).norm().recip()
    }

    /// The test function of an unknown.
    pub fn test(&self, unknown: usize, place: &Vector<D>) -> Jet<D> {
        let corner = unknown / (D + 1);
        Jet::product(&Fields::unit(unknown % (D + 1)), shape(corner, place), &shape_gradient(corner, place, &self.size))
    }

    /// The trial function of an unknown.
    pub fn trial(&self, unknown: usize, place: &Vector<D>) -> Jet<D> {
        let plain = self.test(unknown, place);
        if self.has_bubble { plain + self.bubble(self.bubble_amplitude(unknown), place) } else { plain }
    }

    /// The solution at a place, inside the cell or beyond it, from each corner's values.
    pub fn jet(&self, corner_values: impl Fn(usize) -> Fields<D>, place: &Vector<D>) -> Jet<D> {
        let term = |corner| {
            Jet::product(&corner_values(corner), shape(corner, place), &shape_gradient(corner, place, &self.size))
        };
        let plain: Jet<D> = (0..Self::CORNERS).map(term).sum();
        if !self.has_bubble {
            return plain;
        }
        let share = |unknown: usize| {
            self.bubble_amplitude(unknown) * corner_values(unknown / (D + 1)).dot(&Fields::unit(unknown % (D + 1)))
        };
        plain + self.bubble((0..Self::UNKNOWNS).map(share).sum(), place)
    }

    /// `∫ σ(y) ∇b = −∫ b div σ(y)` for an unknown's Q1 function `y`, with the bubble `b = Π 4ξ(1 − ξ)`.
    /// `div σ` is multilinear and `b` is even, so the centre's value serves.
    pub fn bubble_force(&self, unknown: usize) -> Vector<D> {
        let (corner, field, centre) = (unknown / (D + 1), unknown % (D + 1), Vector::repeat(0.5));
        let divergence = if field == D {
            shape_gradient(corner, &centre, &self.size) * -self.rock.biot
        } else {
            shape_hessian(corner, &centre, &self.size).column(field) * (self.rock.lame + self.rock.shear_modulus)
        };
        divergence * -(self.volume() * (2.0_f64 / 3.0).powi(D as i32))
    }

    /// The bubble that balances `bubble_force`. Its own stiffness is diagonal.
    pub fn bubble_amplitude(&self, unknown: usize) -> Vector<D> {
        let scale = self.volume() * 16.0 / 3.0 * (8.0_f64 / 15.0).powi(D as i32 - 1);
        let slopes = self.size.map(|width| scale / (width * width)); // ∫ (∂b/∂x)² along each axis
        let (shear, lame) = (self.rock.shear_modulus, self.rock.lame);
        -self.bubble_force(unknown).component_div(&(slopes * (lame + shear)).add_scalar(shear * slopes.sum()))
    }

    fn bubble(&self, amplitude: Vector<D>, place: &Vector<D>) -> Jet<D> {
        let factors = place.map(|x| 4.0 * x * (1.0 - x));
        let gradient = Vector::from_fn(|axis, _| {
            let others: f64 = (0..D).filter(|&other| other != axis).map(|other| factors[other]).product();
            others * (4.0 - 8.0 * place[axis]) / self.size[axis]
        });
        Jet::product(&Fields { solid: amplitude, fluid: 0.0 }, factors.product(), &gradient)
    }
}
