//! The state that the results are changes from.

use crate::geometry::{Foot, Matrix, Vector, unit};

/// All zero if the case gives none.
#[derive(Clone, Debug)]
pub struct InSitu<const D: usize> {
    /// Total stress where the last coordinate is the domain's lowest.
    pub stress: Matrix<D>,
    pub stress_gradient: Matrix<D>,
    /// At the same place as `stress`.
    pub pressure: f64,
    pub pressure_gradient: f64,
    /// In 2D: the total normal stress across the plane, which on a map is the vertical one.
    pub out_of_plane: f64,
}

/// The part of the pressure in situ on a piece of a fault that is a reservoir's own.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReservoirShare {
    pub share: f64,
    /// The share times the reservoir's mean pressure there.
    pub pressure: f64,
}

impl<const D: usize> InSitu<D> {
    /// The state on such a piece.
    pub fn beside(&self, ReservoirShare { share, pressure }: ReservoirShare) -> Self {
        let rest = 1.0 - share;
        Self { pressure: rest * self.pressure + pressure, pressure_gradient: rest * self.pressure_gradient, ..*self }
    }

    /// How many numbers it consists of.
    pub const TERMS: usize = 2 * D * D + 3;

    pub fn terms(&self) -> Vec<f64> {
        let scalars = [self.pressure, self.pressure_gradient, self.out_of_plane];
        [&scalars, self.stress.as_slice(), self.stress_gradient.as_slice()].concat()
    }

    /// From each of its [`Self::terms`].
    pub fn from_terms(term: impl Fn(usize) -> f64) -> Self {
        let [stress, stress_gradient] =
            [3, 3 + D * D].map(|first| Matrix::from_fn(|row, column| term(first + D * column + row)));
        Self { stress, stress_gradient, pressure: term(0), pressure_gradient: term(1), out_of_plane: term(2) }
    }

    pub fn stress_at(&self, position: &Vector<D>) -> Matrix<D> {
        self.stress + self.stress_gradient * position[D - 1]
    }

    /// `σ n + p n` on a crack, in its frame.
    pub fn effective_traction(&self, foot: &Foot<D>) -> Vector<D> {
        foot.frame * self.stress_at(&foot.position) * foot.normal() + unit::<D>(0) * self.pressure_at(&foot.position)
    }

    /// The same, followed in 2D by the effective stress across the plane.
    pub fn on_fault(&self, foot: &Foot<D>) -> Vector<3> {
        let traction = self.effective_traction(foot);
        Vector::from_fn(|row, _| if row < D { traction[row] } else { self.out_of_plane + self.pressure })
    }

    pub fn pressure_at(&self, position: &Vector<D>) -> f64 {
        self.pressure + self.pressure_gradient * position[D - 1]
    }
}
