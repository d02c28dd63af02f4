//! Stops the steps before a crack's tip passes its toughness.

use crate::{fem::nonlinear::NonlinearTerm, time::statics::TimeLevel};

/// From y and ẏ: the largest share by which a tip's stress intensity is over that at which it advances.
pub type TipExcess<'a> = dyn Fn(&[f64], &[f64], Option<&dyn NonlinearTerm>) -> f64 + 'a;

pub struct TipWatch<'a> {
    pub excess: &'a TipExcess<'a>,
    /// While cracks grow: the length of the next step, which is then not the stepper's to take.
    pub next_step: Option<f64>,
}

/// The steps have stopped, since cracks are to grow.
#[derive(Clone, Copy)]
pub struct Pause {
    /// Of the step in which they do. It is 0 at a jump in a load.
    pub length: f64,
    /// The share of it that passes before the first does.
    pub onset: f64,
    /// The next output, knot or end, which no step may pass.
    pub stop: f64,
    /// Whether a load has just jumped or bent.
    pub follows_knot: bool,
}

impl TipWatch<'_> {
    pub fn read(&self, level: &TimeLevel, nonlinear: Option<&dyn NonlinearTerm>) -> f64 {
        (self.excess)(&level.values, &level.rates, nonlinear)
    }
}
