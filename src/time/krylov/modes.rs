//! The closed-form response of single modes to a signal: `ẇ + λ w = σ s − ṡ`.

use std::sync::{Mutex, PoisonError};

use faer::c64;

use crate::time::forcing::Signal;

/// The most states that are kept along one signal, to propagate from. It bounds their memory.
const CHECKPOINTS: usize = 128;
/// A window with at most this many knots is followed anew for each time.
const FEW_KNOTS: usize = 8;
/// How many spans keep their φ-functions. Even schedules, and the times sought in them, repeat only a few.
const KEPT_SPANS: usize = 8;
/// Spans that differ by this share differ only by the rounding of their ends.
const SAME_SPAN: f64 = 1e-11;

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
    recent: Mutex<Recent>,
}

/// What makes a time cheap that lies just after the last one.
#[derive(Default)]
struct Recent {
    /// Towards each end of the window: the time from which the signal was followed, and the state just before the last knot.
    states: [Option<(f64, ModalState)>; 2],
    /// Spans, each with its φ-functions for every mode. The latest comes last.
    spans: Vec<(f64, Vec<[c64; 4]>)>,
}

impl<'a> Modes<'a> {
    pub fn new(rates: Vec<c64>, signal: &'a Signal, window: LagWindow) -> Self {
        let mut modes = Self { rates, signal, window, checkpoints: Vec::new(), recent: Mutex::default() };
        if window.far.is_infinite() {
            let (mut state, mut recent) = (modes.at_rest(0.0), Recent::default());
            for knot in signal.knots.iter().step_by(signal.knots.len().div_ceil(CHECKPOINTS)) {
                modes.follow(&mut state, knot.time, &mut recent);
                modes.checkpoints.push(state.clone());
            }
        }
        modes
    }

    /// The state just before any jump at `time`.
    pub fn at(&self, time: f64) -> ModalState {
        let (LagWindow { near, far, .. }, recent) =
            (self.window, &mut *self.recent.lock().unwrap_or_else(PoisonError::into_inner));
        let (stop, start) = (time - near, (time - far).max(0.0).min(time - near));
        // A window that slides over many knots is the difference of two that grow from one origin. That origin moves on in
        // steps, so that no mode is followed for much longer than the window was made for.
        let slides = start > 0.0 && self.signal.passed(stop) - self.signal.passed(start) > FEW_KNOTS;
        let origin = if slides { ((start / far).floor() * far).min(start) } else { start };
        let mut followed = |end: usize, until: f64| {
            let mut state = self.followed(origin, until, end, recent);
            if until < time {
                state.slope = 0.0;
                self.propagate(&mut state, time, recent);
            }
            state
        };
        let mut state = followed(0, stop);
        if slides {
            let left = followed(1, start);
            (state.level, state.area) = (state.level - left.level, state.area - left.area);
            state
                .modes
                .as_flattened_mut()
                .iter_mut()
                .zip(left.modes.as_flattened())
                .for_each(|(own, left)| *own -= left);
        }
        state
    }

    /// The state just before `until`, from rest at `origin`. It is for this `end` of the window.
    fn followed(&self, origin: f64, until: f64, end: usize, recent: &mut Recent) -> ModalState {
        let checkpoint = self.checkpoints[..self.checkpoints.partition_point(|state| state.time < until)].last();
        let is_nearer =
            |state: &ModalState| state.time < until && checkpoint.is_none_or(|kept| kept.time <= state.time);
        let last =
            recent.states[end].take().filter(|(from, state)| *from == origin && is_nearer(state)).map(|last| last.1);
        let mut state = last.or_else(|| checkpoint.cloned()).unwrap_or_else(|| self.at_rest(origin));
        if let Some(knot) = self.signal.knots[..self.signal.passed(until)].last().filter(|knot| knot.time > state.time)
        {
            self.follow(&mut state, knot.time, recent);
        }
        recent.states[end] = Some((origin, state.clone()));
        self.follow(&mut state, until, recent);
        state
    }

    /// A mode's part of z, over its part of `S b`, is this times w: `λ + σ`, over σ.
    pub fn gain(&self, mode: usize) -> c64 {
        self.rates[mode] / self.window.shift + 1.0
    }

    /// That part, or its rate of change.
    pub fn amplitude(&self, state: &ModalState, mode: usize, of_rate: bool) -> c64 {
        let value = state.modes[mode][0];
        self.gain(mode)
            * if of_rate { self.window.shift * state.level - state.slope - self.rates[mode] * value } else { value }
    }

    fn at_rest(&self, time: f64) -> ModalState {
        let slope = self.signal.slope_after(self.signal.passed(time));
        ModalState { time, level: 0.0, slope, area: 0.0, modes: vec![[c64::ZERO; 2]; self.rates.len()] }
    }

    /// Follows the signal from just before the state's time to just before `time`.
    fn follow(&self, state: &mut ModalState, time: f64, recent: &mut Recent) {
        for knot in &self.signal.knots[self.signal.passed(state.time)..self.signal.passed(time)] {
            self.propagate(state, knot.time, recent);
            state.level += knot.jump;
            state.slope = knot.slope;
            state.modes.iter_mut().for_each(|[value, _]| *value -= knot.jump);
        }
        self.propagate(state, time, recent);
    }

    /// Goes on to `time` under a straight signal.
    fn propagate(&self, state: &mut ModalState, time: f64, Recent { spans, .. }: &mut Recent) {
        let span = time - state.time;
        state.time = time;
        if span <= 0.0 {
            return;
        }
        let constant = span * (self.window.shift * state.level - state.slope);
        let linear = span * span * self.window.shift * state.slope;
        if constant != 0.0 || linear != 0.0 || state.modes.iter().any(|[value, _]| *value != c64::ZERO) {
            let known =
                spans.iter().rposition(|(other, _)| (other - span).abs() <= SAME_SPAN * span).unwrap_or_else(|| {
                    spans.drain(..spans.len().saturating_sub(KEPT_SPANS - 1));
                    spans.push((span, self.rates.iter().map(|rate| phi(-rate * span)).collect()));
                    spans.len() - 1
                });
            for ([value, integral], phi) in state.modes.iter_mut().zip(&spans[known].1) {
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
