//! The whole solution, as the sum of its parts.

use std::collections::BTreeSet;

use faer::Mat;
use rayon::prelude::*;

use super::model::ReducedModel;
use crate::time::{
    balance,
    forcing::Forcing,
    norms::{self, PerField},
    output::Volumes,
    run::Run,
    solver::PencilSolver,
    statics::{self, TimeLevel},
    vectors,
};
use crate::{failure::Failure, fem::System, linear};

pub struct Superposition<'a> {
    pub run: &'a Run<'a>,
    pub models: Vec<ReducedModel<'a>>,
    /// The response to a unit jump, of each forcing that jumps on an output or at a peak.
    pub jumps: Vec<(&'a Forcing, TimeLevel)>,
}

/// y, ẏ and the integral of y at one time, each as a sum of multiples of long vectors.
#[derive(Default)]
pub struct Terms<'a> {
    pub values: Vec<(f64, &'a [f64])>,
    pub rates: Vec<(f64, &'a [f64])>,
    pub integral: Vec<(f64, &'a [f64])>,
}

/// y or ẏ at several times, as sums of multiples of long vectors.
pub struct Samples<'a> {
    vectors: Vec<&'a [f64]>,
    /// A row for each vector, and a column for each time.
    factors: Mat<f64>,
}

/// The scales of the errors are read at no more rows than this.
const MOST_PEAK_ROWS: usize = 128;
/// So many rows of the vectors are gathered at once.
const GATHERED_ROWS: usize = 128;

impl Samples<'_> {
    /// A column for each time.
    pub fn at(&self, rows: &[u32]) -> Mat<f64> {
        let mut values = Mat::zeros(rows.len(), self.factors.ncols());
        let parts = values.par_row_chunks_mut(GATHERED_ROWS).zip(rows.par_chunks(GATHERED_ROWS));
        parts.for_each(|(values, rows)| {
            let gathered =
                Mat::from_fn(rows.len(), self.vectors.len(), |row, vector| self.vectors[vector][rows[row] as usize]);
            linear::multiply(values, gathered.as_ref(), self.factors.as_ref());
        });
        values
    }
}

impl<'a> Superposition<'a> {
    /// Solves for the responses to the jumps at these `times`. Gives whether any was new.
    pub fn add_jumps<const D: usize>(
        &mut self,
        solver: &mut PencilSolver<'_, D>,
        forcings: &'a [Forcing],
        times: &[f64],
    ) -> Result<bool, Failure> {
        let (run, known) = (self.run, self.jumps.len());
        for forcing in forcings.iter().filter(|forcing| statics::acts_at_once(forcing, run)) {
            let is_new = self.jumps.iter().all(|jump| !std::ptr::eq(jump.0, forcing));
            if let Some(&time) = times.iter().find(|&&time| is_new && forcing.signal.piece_at(time).jump != 0.0) {
                let mut level = TimeLevel::at_rest(vec![0.0; solver.unknowns()]);
                statics::undrained(solver, &run.norms, &[(1.0, forcing)], &mut level, [time, run.transient.end])?;
                self.jumps.push((forcing, level));
            }
        }
        Ok(self.jumps.len() > known)
    }

    /// The values or the rates of [`Self::terms`] at many times, at far less cost for each. It is least if they rise.
    pub fn sample(&self, times: &[f64], of_rates: bool) -> Samples<'_> {
        let of_models: Vec<_> =
            self.models.par_iter().map(|model| Some((model, model.sample(times, of_rates)?))).collect();
        let initial = self.run.initial.filter(|_| !of_rates).map(|initial| (vec![initial], Mat::ones(1, times.len())));
        let of_models = of_models.into_iter().flatten().map(|(model, factors)| {
            (model.basis.vectors.iter().take(factors.nrows()).map(Vec::as_slice).collect(), factors)
        });
        let of_jumps = self.jumps.iter().map(|(forcing, jump)| {
            let sizes = Mat::from_fn(1, times.len(), |_, column| forcing.signal.piece_at(times[column]).jump);
            (vec![if of_rates { &jump.rates[..] } else { &jump.values }], sizes)
        });
        let parts: Vec<(Vec<&[f64]>, Mat<f64>)> = initial.into_iter().chain(of_models).chain(of_jumps).collect();
        let (mut vectors, mut factors) =
            (Vec::new(), Mat::zeros(parts.iter().map(|part| part.0.len()).sum(), times.len()));
        for (own, part) in parts {
            factors.subrows_mut(vectors.len(), own.len()).copy_from(&part);
            vectors.extend(own);
        }
        Samples { vectors, factors }
    }

    /// Just after any jump at `time` whose response is known.
    pub fn terms(&self, time: f64) -> Terms<'_> {
        let mut terms = Terms::default();
        terms.values.extend(self.run.initial.map(|initial| (1.0, initial)));
        terms.integral.extend(self.run.initial.map(|initial| (time, initial)));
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

    /// y and its integral, and the volumes.
    pub fn evaluate<const D: usize>(&self, system: &System<D>, time: f64) -> ([Vec<f64>; 2], Volumes) {
        let terms = self.terms(time);
        let [values, integral] =
            [terms.values, terms.integral].map(|terms| vectors::combine(system.fixed.len(), &terms));
        let volumes = balance::transient(system, time, &values, self.run.initial, [&integral, &[]], [None; 2]);
        ([values, integral], volumes)
    }

    /// What the errors at each of `times` are measured against. It reads few rows at few times, so it errs low.
    pub fn error_scales(&self, times: &[f64]) -> Vec<PerField> {
        let norms = &self.run.norms;
        let rows: BTreeSet<usize> = self.models.iter().flat_map(|model| &model.basis.peak_rows).copied().collect();
        let rows: Vec<u32> =
            rows.iter().step_by(rows.len().div_ceil(MOST_PEAK_ROWS).max(1)).map(|&row| row as u32).collect();
        // From the first time at which anything has moved.
        let first = self.models.iter().map(|model| model.start()).fold(f64::INFINITY, f64::min);
        let first = times.partition_point(|&time| time <= first);
        let is_read = |index: &usize| *index < 16 || *index == first || index.is_multiple_of(times.len().div_ceil(32));
        let read: Vec<f64> = (0..times.len()).filter(is_read).map(|index| times[index]).collect();
        let (values, mut column, mut output_peaks) = (self.sample(&read, false).at(&rows), 0, [0.0; 2]);
        let sizes_so_far = (0..times.len()).map(|index| {
            if is_read(&index) {
                for (value, field) in values
                    .col(column)
                    .iter()
                    .zip(&rows)
                    .filter_map(|(value, &row)| Some((value, norms.of_row(row as usize)?)))
                {
                    output_peaks[field] = value.abs().max(output_peaks[field]);
                }
                column += 1;
            }
            output_peaks
        });
        // b is the size that a forcing's response reaches within its window, whether or not an output sees it.
        let reached = self.models.iter().map(|model| model.basis.sizes[0].map(|size| 1e-3 * size));
        let peaks = reached.fold([0.0; 2], norms::larger);
        sizes_so_far.map(|sizes| norms.error_scale(sizes, peaks)).collect()
    }
}
