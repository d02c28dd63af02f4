//! The closed-form response of single modes to a signal: `ẇ + λ w = σ s − ṡ`.

use faer::c64;

use crate::time::forcing::Signal;

/// The most states that are kept along one signal, to propagate from. It bounds their memory.
const CHECKPOINTS: usize = 2048;

/// The changes in a signal that lie more than `near` and at most `far` before the present, and the shift for them.
#[derive(Clone, Copy, Debug)]
pub struct LagWindow {
    pub near: f64,
    pub far: f64,
    pub shift: f64,
    /// The shortest and the longest lag that matter in it.
    pub lags: [f64; 2],
}

/// The part of a signal that lies in a window, and the modes that it has driven.
#[derive(Clone)]
pub struct ModalState {
    time: f64,
    pub level: f64,
    pub slope: f64,
    /// The integral of the level.
    pub area: f64,
    /// Each mode's w and the integral of w.
    pub modes: Vec<[c64; 2]>,
}

pub struct Modes<'a> {
    /// Each mode's λ.
    pub rates: Vec<c64>,
    signal: &'a Signal,
    pub window: LagWindow,
    /// In a window with no far end: the states just before some of the knots.
    checkpoints: Vec<ModalState>,
}

impl<'a> Modes<'a> {
    pub fn new(rates: Vec<c64>, signal: &'a Signal, window: LagWindow) -> Self {
        let mut modes = Self { rates, signal, window, checkpoints: Vec::new() };
        if window.far.is_infinite() {
            let mut state = modes.at_rest(0.0);
            for knot in signal.knots.iter().step_by(signal.knots.len().div_ceil(CHECKPOINTS)) {
                modes.follow(&mut state, knot.time);
                modes.checkpoints.push(state.clone());
            }
        }
        modes
    }

    /// The state just before any jump at `time`.
    pub fn at(&self, time: f64) -> ModalState {
        let (start, stop) = (time - self.window.far, time - self.window.near);
        let mut state = match self.checkpoints.partition_point(|state| state.time < stop).checked_sub(1) {
            Some(index) => self.checkpoints[index].clone(),
            None => self.at_rest(start.max(0.0).min(stop)),
        };
        self.follow(&mut state, stop);
        if self.window.near > 0.0 {
            state.slope = 0.0;
            self.propagate(&mut state, time);
        }
        state
    }

    fn at_rest(&self, time: f64) -> ModalState {
        let slope = self.signal.passed(time).checked_sub(1).map_or(0.0, |index| self.signal.knots[index].slope);
        ModalState { time, level: 0.0, slope, area: 0.0, modes: vec![[c64::ZERO; 2]; self.rates.len()] }
    }

    /// Follows the signal from just before the state's time to just before `time`.
    fn follow(&self, state: &mut ModalState, time: f64) {
        for knot in &self.signal.knots[self.signal.passed(state.time)..self.signal.passed(time)] {
            self.propagate(state, knot.time);
            state.level += knot.jump;
            state.slope = knot.slope;
            state.modes.iter_mut().for_each(|[value, _]| *value -= knot.jump);
        }
        self.propagate(state, time);
    }

    /// Goes on to `time` under a straight signal.
    fn propagate(&self, state: &mut ModalState, time: f64) {
        let span = time - state.time;
        state.time = time;
        if span <= 0.0 {
            return;
        }
        let constant = span * (self.window.shift * state.level - state.slope);
        let linear = span * span * self.window.shift * state.slope;
        for ([value, integral], &rate) in state.modes.iter_mut().zip(&self.rates) {
            if *value != c64::ZERO || constant != 0.0 || linear != 0.0 {
                let phi = phi(-rate * span);
                *integral += (*value * phi[1] + phi[2] * constant + phi[3] * linear) * span;
                *value = *value * phi[0] + phi[1] * constant + phi[2] * linear;
            }
        }
        state.area += span * (state.level + 0.5 * state.slope * span);
        state.level += state.slope * span;
    }
}

/// The φ-functions of exponential integrators (Hochbruck and Ostermann 2010):
/// `φ₀ = exp z` and `φₖ₊₁ = (φₖ − 1/k!)/z`, which stay accurate where a sealed compartment makes z zero.
fn phi(z: c64) -> [c64; 4] {
    if z.norm_sqr() < 0.25 {
        let third = (4..=16).rev().fold(c64::ONE, |sum, term| sum * z / f64::from(term) + 1.0) / 6.0;
        let second = third * z + 0.5;
        let first = second * z + 1.0;
        return [first * z + 1.0, first, second, third];
    }
    let inverse = z.inv();
    let zeroth = if z.re < -700.0 { c64::ZERO } else { z.exp() };
    let first = (zeroth - 1.0) * inverse;
    let second = (first - 1.0) * inverse;
    [zeroth, first, second, (second - 0.5) * inverse]
}
