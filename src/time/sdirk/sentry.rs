//! Keeps watch on the faults from step to step, and finds when each first fails.

use crate::fem::contact::Grips;
use crate::time::{
    Watch,
    fields::{Fields, Pair},
    statics::Course,
};

pub struct Sentry<'a> {
    watch: &'a dyn Watch,
    /// Each fault's margin at the last accepted state, until it fails.
    margins: Vec<f64>,
    pub failures: Vec<Option<f64>>,
}

impl<'a> Sentry<'a> {
    /// From the state just before t = 0.
    pub fn new(watch: &'a dyn Watch, start: &Course, grips: Option<&Grips>) -> Self {
        let mut sentry = Self { watch, margins: vec![0.0; watch.count()], failures: vec![None; watch.count()] };
        sentry.accept(sentry.look(start, grips), 0.0, 0.0);
        sentry
    }

    pub fn is_done(&self) -> bool {
        self.failures.iter().all(Option::is_some)
    }

    /// Each field's largest magnitude beside the faults.
    pub fn sizes(&self, fields: &Fields<'_>, vector: &[f64]) -> Pair {
        let mut sizes = [0.0; 2];
        for &row in (0..self.watch.count()).flat_map(|fault| self.watch.unknowns(fault)) {
            if let Some(field) = fields.of_row(row as usize) {
                sizes[field] = vector[row as usize].abs().max(sizes[field]);
            }
        }
        sizes
    }

    /// The margins of the faults that have held so far, and 0 for the others.
    pub fn look(&self, course: &Course, grips: Option<&Grips>) -> Vec<f64> {
        let margin = |(fault, failure): (usize, &Option<f64>)| match failure {
            None => self.watch.margin(fault, &course.values, &course.rates, grips),
            Some(_) => 0.0,
        };
        self.failures.iter().enumerate().map(margin).collect()
    }

    /// Whether a fault would fail somewhere within a step that ends with these margins.
    pub fn is_alarmed(&self, margins: &[f64]) -> bool {
        self.margins.iter().zip(margins).any(|(&before, &after)| before < 0.0 && after > 0.0)
    }

    /// Takes the margins at the end of a step of this `length` from `start`.
    pub fn accept(&mut self, margins: Vec<f64>, start: f64, length: f64) {
        for ((failure, before), &after) in self.failures.iter_mut().zip(&self.margins).zip(&margins) {
            if after > 0.0 {
                *failure = Some(start + length * before / (before - after));
            }
        }
        self.margins = margins;
    }
}
