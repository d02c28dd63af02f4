//! Locates events from step to step, by linear interpolation of their functions.

use crate::{
    fem::nonlinear::NonlinearTerm,
    time::{
        events::EventFunctions,
        norms::{FieldNorms, PerField},
        statics::TimeLevel,
    },
};

pub struct EventLocator {
    /// Each function at the last accepted state, until its event.
    values: Vec<f64>,
    pub event_times: Vec<Option<f64>>,
}

impl EventLocator {
    /// From the state just before t = 0.
    pub fn new(events: &dyn EventFunctions, start: &TimeLevel, nonlinear: Option<&dyn NonlinearTerm>) -> Self {
        let mut locator = Self { values: vec![0.0; events.count()], event_times: vec![None; events.count()] };
        locator.accept(locator.evaluate(events, start, nonlinear), 0.0, 0.0);
        locator
    }

    pub fn is_done(&self) -> bool {
        self.event_times.iter().all(Option::is_some)
    }

    /// Each field's largest magnitude among the unknowns that the events read.
    pub fn sizes(events: &dyn EventFunctions, norms: &FieldNorms<'_>, vector: &[f64]) -> PerField {
        let mut sizes = [0.0; 2];
        for &row in (0..events.count()).flat_map(|event| events.unknowns(event)) {
            if let Some(field) = norms.of_row(row as usize) {
                sizes[field] = vector[row as usize].abs().max(sizes[field]);
            }
        }
        sizes
    }

    /// The functions of the events that are still to come, and 0 for the others.
    pub fn evaluate(
        &self,
        events: &dyn EventFunctions,
        level: &TimeLevel,
        nonlinear: Option<&dyn NonlinearTerm>,
    ) -> Vec<f64> {
        let value = |(event, event_time): (usize, &Option<f64>)| match event_time {
            None => events.value(event, &level.values, &level.rates, nonlinear),
            Some(_) => 0.0,
        };
        self.event_times.iter().enumerate().map(value).collect()
    }

    /// Whether an event lies within a step that ends with these values.
    pub fn changes_sign(&self, values: &[f64]) -> bool {
        self.values.iter().zip(values).any(|(&before, &after)| before < 0.0 && after > 0.0)
    }

    /// Takes the values at the end of a step of this `length` from `start`.
    pub fn accept(&mut self, values: Vec<f64>, start: f64, length: f64) {
        for ((event_time, before), &after) in self.event_times.iter_mut().zip(&self.values).zip(&values) {
            if after > 0.0 {
                debug_assert!(event_time.is_none(), "an event happens once");
                *event_time = Some(start + length * before / (before - after));
            }
        }
        self.values = values;
    }
}
