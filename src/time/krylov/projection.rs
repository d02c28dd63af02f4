//! The system projected on a basis: its solution at any time, and the error of that.

use faer::{Mat, c64, linalg::solvers::Solve};

use super::{
    basis::ArnoldiBasis,
    modes::{LagWindow, Modes},
};
use crate::{linear, time::forcing::Signal};

/// A Ritz value below this is the null space of S, which responds at once.
const NULL_RITZ_VALUE: f64 = 1e-10;

pub struct ProjectedSystem<'a> {
    /// The Ritz modes.
    pub modes: Modes<'a>,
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
    /// The magnitude of what the reflected modes add to each value.
    pub reflected_part: Vec<f64>,
    /// Each Ritz mode's.
    amplitudes: Vec<c64>,
}

/// Modes that stand in for the spectrum which a basis has not found.
pub fn trial_modes(signal: &Signal, window: LagWindow) -> Modes<'_> {
    let [shortest, longest] = window.lags;
    let between = std::iter::successors(Some(0.1 / longest), |rate| Some(2.5 * rate));
    let rates = [0.0, 1e4 / shortest].into_iter().chain(between.take_while(|rate| rate * shortest < 100.0));
    Modes::new(rates.map(c64::from).collect(), signal, window)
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
        Some(Self { modes: Modes::new(rates, signal, window), eigenvalues, shapes, subdiagonal, reflected, growth })
    }

    /// Just before any jump at `time`.
    pub fn at(&self, time: f64) -> Coordinates {
        let (state, order) = (self.modes.at(time), self.shapes.nrows());
        let values: Vec<c64> = (0..order).map(|mode| self.modes.amplitude(&state, mode, false)).collect();
        let spread = |first: f64, amplitude: &dyn Fn(usize) -> c64| {
            let amplitudes: Vec<c64> = (0..order).map(amplitude).collect();
            let row = |row: usize| (0..order).map(|mode| (self.shapes[(row, mode)] * amplitudes[mode]).re).sum();
            [first].into_iter().chain((0..order).map(row)).collect::<Vec<f64>>()
        };
        let reflected_part =
            |row: usize| self.reflected.iter().map(|&mode| (self.shapes[(row, mode)] * values[mode]).norm()).sum();
        Coordinates {
            values: spread(state.level, &|mode| values[mode]),
            rates: spread(state.slope, &|mode| self.modes.amplitude(&state, mode, true)),
            integral: spread(state.area, &|mode| self.modes.gain(mode) * state.modes[mode][1]),
            reflected_part: [0.0].into_iter().chain((0..order).map(reflected_part)).collect(),
            amplitudes: values,
        }
    }

    /// The values or the rates of [`Self::at`] alone, in a column for each of many times.
    pub fn sample(&self, times: &[f64], of_rates: bool) -> Mat<f64> {
        let order = self.shapes.nrows();
        let (mut factors, mut amplitudes) = (Mat::zeros(order + 1, times.len()), Mat::zeros(2 * order, times.len()));
        for (column, state) in times.iter().map(|&time| self.modes.at(time)).enumerate() {
            factors[(0, column)] = if of_rates { state.slope } else { state.level };
            for (mode, parts) in amplitudes.col_as_slice_mut(column).as_chunks_mut().0.iter_mut().enumerate() {
                let amplitude = self.modes.amplitude(&state, mode, of_rates);
                *parts = [amplitude.re, -amplitude.im];
            }
        }
        let part = |shape: c64, part: usize| [shape.re, shape.im][part];
        let shapes = Mat::from_fn(order, 2 * order, |row, column| part(self.shapes[(row, column / 2)], column % 2));
        linear::multiply(factors.subrows_mut(1, order), shapes.as_ref(), amplitudes.as_ref());
        factors
    }

    /// A bound on the error in the `coordinates` of this `time`, as a factor of the basis's last vector.
    ///
    /// The basis interpolates the response at the Ritz values. Its error in another mode is a divided difference.
    pub fn residual(&self, coordinates: &Coordinates, trials: &Modes<'_>, time: f64) -> f64 {
        let (order, state) = (self.shapes.nrows(), trials.at(time));
        let error_in = |trial: usize| {
            let (eigenvalue, amplitude, mut sum) =
                (trials.gain(trial).inv(), trials.amplitude(&state, trial, false), c64::ZERO);
            for mode in 0..order {
                let distance = self.eigenvalues[mode] - eigenvalue;
                if distance.norm_sqr() < (1e-7 * eigenvalue.re).powi(2) {
                    return 0.0;
                }
                sum += self.shapes[(order - 1, mode)] * (coordinates.amplitudes[mode] - amplitude) / distance;
            }
            self.subdiagonal * sum.norm()
        };
        (0..trials.rates.len()).map(error_in).fold(0.0, f64::max)
    }
}
