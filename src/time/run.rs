//! What the two integrators share.

use super::{
    events::EventFunctions,
    history::{Monitor, Readout},
    norms::FieldNorms,
    statics::TimeLevel,
};
use crate::{failure::Failure, fem::nonlinear::NonlinearTerm, model::Transient};

/// What both integrators start from.
pub struct Run<'a> {
    pub transient: &'a Transient,
    /// y just before t = 0, unless that is zero.
    pub initial: Option<&'a [f64]>,
    pub norms: FieldNorms<'a>,
    pub events: Option<&'a dyn EventFunctions>,
    pub monitor: Option<&'a dyn Monitor>,
    /// Whether cracks may grow, which is watched up to the end too.
    pub grows: bool,
}

impl Run<'_> {
    /// Whether anything is read between the outputs.
    pub fn is_watched(&self) -> bool {
        self.grows || self.events.is_some() || self.monitor.is_some()
    }

    /// What its monitor reads, if it has one.
    pub fn read(&self, time: f64, level: &TimeLevel, nonlinear: Option<&dyn NonlinearTerm>) -> Option<Readout> {
        Some(self.monitor?.read(time, &level.values, &level.rates, nonlinear))
    }

    /// The last time that matters.
    pub fn end(&self) -> f64 {
        let last = self.transient.outputs.last().filter(|_| !self.is_watched());
        last.copied().unwrap_or(self.transient.end)
    }
}

/// The failure for a solution that grows by itself.
pub fn growing_mode(rate: f64) -> Failure {
    Failure::Numerical(format!(
        "the discretized problem has a mode that grows by itself, by a factor e in a time of {:.2e}, so its solution \
         means nothing; the published schemes can have one beside a crack: use the default scheme (leave out \
         method.enforcement), or change the count of cells",
        1.0 / rate
    ))
}
