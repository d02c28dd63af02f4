//! The whole solution, as the sum of its parts.

use std::collections::BTreeSet;

use super::model::ReducedModel;
use crate::fem::System;
use crate::time::{
    balance,
    forcing::Forcing,
    norms::{self, PerField},
    output::Volumes,
    run::Run,
    statics::TimeLevel,
    vectors,
};

pub struct Superposition<'a> {
    pub run: &'a Run<'a>,
    pub models: Vec<ReducedModel<'a>>,
    /// The response to a unit jump, of each forcing that jumps on an output.
    pub jumps: Vec<(&'a Forcing, TimeLevel)>,
}

/// y, ẏ and the integral of y's change at one time, each as a sum of multiples of long vectors.
#[derive(Default)]
pub struct Terms<'a> {
    pub values: Vec<(f64, &'a [f64])>,
    pub rates: Vec<(f64, &'a [f64])>,
    pub integral: Vec<(f64, &'a [f64])>,
}

impl Superposition<'_> {
    /// Just after any jump at `time` whose response is known.
    pub fn terms(&self, time: f64) -> Terms<'_> {
        let mut terms = Terms::default();
        terms.values.extend(self.run.initial.map(|initial| (1.0, initial)));
        for model in &self.models {
            let Some(factors) = model.at(time) else { continue };
            let basis = model.basis.vectors.iter().map(Vec::as_slice);
            terms.values.extend(factors.values.into_iter().zip(basis.clone()));
            terms.rates.extend(factors.rates.into_iter().zip(basis.clone()));
            terms.integral.extend(factors.integral.into_iter().zip(basis));
        }
        for (forcing, jump) in &self.jumps {
            let size = forcing.signal.piece_at(time).jump;
            terms.values.push((size, &jump.values));
            terms.rates.push((size, &jump.rates));
            terms.integral.push((size, &jump.integral));
        }
        terms
    }

    pub fn evaluate<const D: usize>(&self, system: &System<D>, time: f64) -> (Vec<f64>, Volumes) {
        let terms = self.terms(time);
        let [values, integral] =
            [terms.values, terms.integral].map(|terms| vectors::combine(system.fixed.len(), &terms));
        let volumes = balance::transient(system, time, &values, self.run.initial, &integral, None);
        (values, volumes)
    }

    /// What the errors at each of `times` are measured against. It reads few rows at few times, so it errs low.
    pub fn error_scales(&self, times: &[f64]) -> Vec<PerField> {
        let norms = &self.run.norms;
        let rows: BTreeSet<usize> = self.models.iter().flat_map(|model| &model.basis.peak_rows).copied().collect();
        let mut output_peaks = [0.0; 2];
        let sizes_so_far = times.iter().enumerate().map(|(index, &time)| {
            if index < 16 || index % times.len().div_ceil(32) == 0 || output_peaks == [0.0; 2] {
                let terms = self.terms(time).values;
                for (row, field) in rows.iter().filter_map(|&row| Some((row, norms.of_row(row)?))) {
                    let value: f64 = terms.iter().map(|(factor, vector)| factor * vector[row]).sum();
                    output_peaks[field] = value.abs().max(output_peaks[field]);
                }
            }
            output_peaks
        });
        // b is the size that a forcing's response reaches within its window, whether or not an output sees it.
        let reached = self.models.iter().map(|model| model.basis.sizes[0].map(|size| 1e-3 * size));
        let peaks = reached.fold([0.0; 2], norms::larger);
        sizes_so_far.map(|sizes| norms.error_scale(sizes, peaks)).collect()
    }
}
