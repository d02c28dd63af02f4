//! A value at one point as a weighted sum of samples around it.

use crate::geometry::{Matrix, Vector};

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
        let spread: Matrix<D> = offsets()
            .zip(&terms)
            .map(|(offset, term)| (offset - centre) * (offset - centre).transpose() * term.1)
            .sum();
        let inverse = (spread + Matrix::from_diagonal_element(1e-3)).try_inverse().unwrap_or_else(Matrix::zeros);
        let tilt = inverse * -centre;
        for (offset, term) in offsets().zip(&mut terms) {
            term.1 *= 1.0 + tilt.dot(&(offset - centre));
        }
        Self(terms)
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

    /// The same, but never of a sign that no sample has, so that sides in contact do not seem to overlap.
    pub fn apply_keeping_sign(&self, value: impl Fn(usize) -> f64) -> f64 {
        let sum = self.apply(&value);
        if self.terms().any(|(index, _)| value(index) * sum.signum() > 0.0) { sum } else { 0.0 }
    }
}
