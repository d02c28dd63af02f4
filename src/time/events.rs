//! Events: the first times at which functions of the solution become positive.

use crate::fem::nonlinear::NonlinearTerm;

/// The integrators locate each event between the outputs, and up to the end.
pub trait EventFunctions {
    fn count(&self) -> usize;

    /// All that an event's function reads.
    fn unknowns(&self, event: usize) -> &[u32];

    /// Continuous in y and ẏ, and positive once the event has happened.
    fn value(&self, event: usize, values: &[f64], rates: &[f64], nonlinear: Option<&dyn NonlinearTerm>) -> f64;
}

/// When each event first happens, if it does. Empty in a steady case.
pub type EventTimes = Vec<Option<f64>>;
