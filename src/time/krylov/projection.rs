//! The system projected on a basis: its solution at any time, and the error of that.

use faer::{Mat, c64, linalg::solvers::Solve};

use super::{
    basis::ArnoldiBasis,
    modes::{LagWindow, Modes},
};
use crate::time::forcing::Signal;

/// A Ritz value below this is the null space of S, which responds at once.
const NULL_RITZ_VALUE: f64 = 1e-10;

pub struct ProjectedSystem<'a> {
    /// The Ritz modes, then trial modes that stand in for the spectrum which the basis has not found.
    modes: Modes<'a>,
    /// Each mode's eigenvalue of `σS`, which is `σ/(λ + σ)`.
    eigenvalues: Vec<c64>,
    /// Column i is Ritz mode i's part of `σS b`, in the basis.
    shapes: Mat<c64>,
    /// The size of what the basis leaves out.
    subdiagonal: f64,
    /// The Ritz modes that would grow, and are made to decay instead.
    reflected: Vec<usize>,
    /// The rate of a growing mode that has converged, and so is the problem's own.
    pub growth: Option<f64>,
}

/// The factors of b and of the basis vectors at one time.
pub struct Coordinates {
    pub values: Vec<f64>,
    pub rates: Vec<f64>,
    /// That of b is the integral of the signal's part in this window.
    pub integral: Vec<f64>,
    /// A bound on the error, as a factor of the basis's last vector.
    pub residual: f64,
    /// The magnitude of what the reflected modes add to each value.
    pub reflected_part: Vec<f64>,
}

impl<'a> ProjectedSystem<'a> {
    /// Gives nothing if the small matrix has no usable eigenvectors.
    pub fn new(basis: &ArnoldiBasis, signal: &'a Signal, window: LagWindow) -> Option<Self> {
        let (order, shift) = (basis.order(), window.shift);
        let subdiagonal = basis.columns[order][order];
        let (mut eigenvalues, mut shapes) = (Vec::new(), Mat::zeros(0, 0));
        let (mut rates, mut reflected, mut growth) = (Vec::new(), Vec::new(), None);
        if order > 0 {
            let entry = |row: usize, column: usize| basis.columns[column + 1].get(row).copied().unwrap_or(0.0);
            let eigen = Mat::from_fn(order, order, entry).eigen().ok()?;
            let start = Mat::from_fn(order, 1, |row, _| c64::from(if row == 0 { basis.columns[0][0] } else { 0.0 }));
            let amplitudes = eigen.U().partial_piv_lu().solve(&start);
            shapes = Mat::from_fn(order, order, |row, mode| eigen.U()[(row, mode)] * amplitudes[(mode, 0)]);
            // Nearly parallel eigenvectors cancel, and take the digits with them.
            if !shapes.norm_max().is_finite() || shapes.norm_max() > 1e6 * basis.columns[0][0] {
                return None;
            }
            for mode in 0..order {
                let found = eigen.S()[mode];
                let value = if found.norm() < NULL_RITZ_VALUE { c64::from(NULL_RITZ_VALUE) } else { found };
                let mut rate = (value.inv() - 1.0) * shift;
                if rate.re * window.lags[1] < -1.0 {
                    // The eigenvalues of decaying modes fill the disc from 0 to 1.
                    let outside = (value - 0.5).norm() - 0.5;
                    let residual = subdiagonal * eigen.U()[(order - 1, mode)].norm() / eigen.U().col(mode).norm_l2();
                    if outside > 1e-6 && residual < 1e-3 * outside {
                        growth = Some(-rate.re);
                    }
                    rate.re = -rate.re;
                    reflected.push(mode);
                }
                eigenvalues.push(value);
                rates.push(rate);
            }
        }
        let [shortest, longest] = window.lags;
        let trials = std::iter::successors(Some(0.1 / longest), |rate| Some(2.5 * rate));
        for rate in [0.0, 1e4 / shortest].into_iter().chain(trials.take_while(|rate| rate * shortest < 100.0)) {
            eigenvalues.push(c64::from(shift / (rate + shift)));
            rates.push(c64::from(rate));
        }
        Some(Self { modes: Modes::new(rates, signal, window), eigenvalues, shapes, subdiagonal, reflected, growth })
    }

    /// Just before any jump at `time`.
    pub fn at(&self, time: f64) -> Coordinates {
        let (state, order) = (self.modes.at(time), self.shapes.nrows());
        let shift = self.modes.window.shift;
        // A mode's part of z is (λ + σ) w times its part of S b.
        let gain = |mode: usize| self.modes.rates[mode] / shift + 1.0;
        let values: Vec<c64> = state.modes.iter().enumerate().map(|(mode, [value, _])| gain(mode) * value).collect();
        let forcing = shift * state.level - state.slope;
        let spread = |first: f64, amplitude: &dyn Fn(usize) -> c64| {
            let amplitudes: Vec<c64> = (0..order).map(amplitude).collect();
            let row = |row: usize| (0..order).map(|mode| (self.shapes[(row, mode)] * amplitudes[mode]).re).sum();
            [first].into_iter().chain((0..order).map(row)).collect::<Vec<f64>>()
        };
        let reflected_part =
            |row: usize| self.reflected.iter().map(|&mode| (self.shapes[(row, mode)] * values[mode]).norm()).sum();
        Coordinates {
            values: spread(state.level, &|mode| values[mode]),
            rates: spread(state.slope, &|mode| gain(mode) * (forcing - self.modes.rates[mode] * state.modes[mode][0])),
            integral: spread(state.area, &|mode| gain(mode) * state.modes[mode][1]),
            residual: (order..values.len()).map(|trial| self.error_in(trial, &values)).fold(0.0, f64::max),
            reflected_part: [0.0].into_iter().chain((0..order).map(reflected_part)).collect(),
        }
    }

    /// The basis interpolates the response at the Ritz values. Its error in another mode is a divided difference.
    fn error_in(&self, trial: usize, values: &[c64]) -> f64 {
        let order = self.shapes.nrows();
        let mut sum = c64::ZERO;
        for mode in 0..order {
            let distance = self.eigenvalues[mode] - self.eigenvalues[trial];
            if distance.norm() < 1e-7 * self.eigenvalues[trial].re {
                return 0.0;
            }
            sum += self.shapes[(order - 1, mode)] * (values[mode] - values[trial]) / distance;
        }
        self.subdiagonal * sum.norm()
    }
}
