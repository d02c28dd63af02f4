//! A value at one point as a weighted sum of samples around it.

use nalgebra::Cholesky;

use crate::geometry::{Matrix, Vector};

/// Tikhonov's regularization of a fit, in cells squared. Samples that spread by less than 3% of a cell give no slope,
/// while those that spread over a cell lose about 1% of theirs.
const RIDGE: f64 = 1e-3;

/// Not a `sprs` vector, which with its two allocations and sorted indices takes nearly twice the instructions.
#[derive(Clone, Debug, Default)]
pub struct Stencil(Vec<(u32, f64)>);

/// A sample's index, its offset from the point in cells, and its weight, which is positive.
pub type StencilSample<const D: usize> = (usize, Vector<D>, f64);

impl Stencil {
    /// The weighted mean.
    pub fn mean<const D: usize>(samples: &[StencilSample<D>]) -> Self {
        let total: f64 = samples.iter().map(|sample| sample.2).sum();
        Self(samples.iter().map(|&(index, _, weight)| (index as u32, weight / total)).collect())
    }

    /// The weighted least-squares plane. Along a direction in which the samples hardly spread, it is level.
    pub fn plane<const D: usize>(samples: &[StencilSample<D>]) -> Self {
        let Self(mut terms) = Self::mean(samples);
        let offsets = || samples.iter().map(|sample| sample.1);
        let centre: Vector<D> = offsets().zip(&terms).map(|(offset, term)| offset * term.1).sum();
        let square = |offset: Vector<D>| offset * offset.transpose();
        let spread: Matrix<D> = offsets().zip(&terms).map(|(offset, term)| square(offset - centre) * term.1).sum();
        // A covariance plus the ridge is positive definite, whatever the samples.
        let tilt = Cholesky::new_unchecked(spread + Matrix::from_diagonal_element(RIDGE)).solve(&-centre);
        for (offset, term) in offsets().zip(&mut terms) {
            term.1 *= 1.0 + tilt.dot(&(offset - centre));
        }
        Self(terms)
    }

    /// The same, with each sample at another index.
    pub fn renumbered(&self, index: impl Fn(usize) -> usize) -> Self {
        Self(self.terms().map(|(old, weight)| (index(old) as u32, weight)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.0.iter().map(|&(index, weight)| (index as usize, weight))
    }

    pub fn apply(&self, value: impl Fn(usize) -> f64) -> f64 {
        self.terms().map(|(index, weight)| weight * value(index)).sum::<f64>() + 0.0
    }

    /// The same, with a limiter against the undershoot of a fit beside a kink: the value has no sign that no sample
    /// has.
    /// A single sample of the wrong sign lifts the limit, so this cannot hide an overlap that the solution holds.
    pub fn apply_keeping_sign(&self, value: impl Fn(usize) -> f64) -> f64 {
        let sum = self.apply(&value);
        if self.terms().any(|(index, _)| value(index) * sum.signum() > 0.0) { sum } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_a_line(offsets: &[f64]) -> Vec<StencilSample<2>> {
        offsets.iter().enumerate().map(|(index, &x)| (index, Vector::<2>::new(x, 0.0), 1.0)).collect()
    }

    #[test]
    fn a_mean_weighs_its_samples() {
        let mean = Stencil::mean(&[(4, Vector::<2>::zeros(), 1.0), (8, Vector::zeros(), 3.0)]);
        assert_eq!(mean.apply(|index| index as f64), 7.0);
    }

    #[test]
    fn a_plane_extrapolates_a_linear_field_but_for_the_ridge() {
        // The corners of a square around (2, 3), whose variance is 1 along each axis.
        let corners = [[1.0, 2.0], [3.0, 2.0], [1.0, 4.0], [3.0, 4.0]].map(Vector::<2>::from);
        let samples: Vec<_> = corners.iter().enumerate().map(|(index, &offset)| (index, offset, 0.7)).collect();
        let value = Stencil::plane(&samples).apply(|index| 5.0 + 2.0 * corners[index][0] - 3.0 * corners[index][1]);
        assert!((value - 5.0 / (1.0 + RIDGE)).abs() < 1e-13, "{value}");
    }

    #[test]
    fn samples_on_a_line_or_at_a_point_still_give_a_fit() {
        let line = Stencil::plane(&on_a_line(&[1.0, 3.0]));
        assert!((line.apply(|index| [11.0, 13.0][index]) - 10.0).abs() < 3.0 * RIDGE);
        assert_eq!(Stencil::plane(&on_a_line(&[2.0, 2.0])).apply(|index| [1.0, 2.0][index]), 1.5);
    }

    #[test]
    fn the_limiter_removes_an_undershoot_but_no_overlap_of_the_samples() {
        let line = Stencil::plane(&on_a_line(&[1.0, 3.0]));
        assert!(line.apply(|index| [0.0, 2.0][index]) < -0.9);
        assert_eq!(line.apply_keeping_sign(|index| [0.0, 2.0][index]), 0.0);
        assert!(line.apply_keeping_sign(|index| [-1e-9, 2.0][index]) < -0.9);
    }
}
