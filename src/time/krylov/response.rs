//! The whole solution, as the sum of its parts.

use super::chain::Chain;
use crate::fem::System;
use crate::time::{
    Run, Volumes, balance,
    drive::Drive,
    fields::{self, Pair},
    statics::Course,
    vectors,
};

pub struct Response<'a> {
    pub run: &'a Run<'a>,
    pub chains: Vec<Chain<'a>>,
    /// The response to a unit jump, of each drive that jumps on an output.
    pub jumps: Vec<(&'a Drive, Course)>,
}

/// y, ẏ and the integral of y's change at one time, each as a sum of multiples of long vectors.
#[derive(Default)]
pub struct Terms<'a> {
    pub values: Vec<(f64, &'a [f64])>,
    pub rates: Vec<(f64, &'a [f64])>,
    pub integral: Vec<(f64, &'a [f64])>,
}

impl Response<'_> {
    /// Just after any jump at `time` whose response is known.
    pub fn terms(&self, time: f64) -> Terms<'_> {
        let mut terms = Terms::default();
        terms.values.extend(self.run.initial.map(|initial| (1.0, initial)));
        for chain in &self.chains {
            let Some(factors) = chain.at(time) else { continue };
            let basis = chain.basis.vectors.iter().map(Vec::as_slice);
            terms.values.extend(factors.values.into_iter().zip(basis.clone()));
            terms.rates.extend(factors.rates.into_iter().zip(basis.clone()));
            terms.integral.extend(factors.integral.into_iter().zip(basis));
        }
        for (drive, jump) in &self.jumps {
            let size = drive.signal.piece_at(time).jump;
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
    pub fn yardsticks(&self, times: &[f64]) -> Vec<Pair> {
        let fields = &self.run.fields;
        let mut rows: Vec<usize> = self.chains.iter().flat_map(|chain| &chain.basis.landmarks).copied().collect();
        rows.sort_unstable();
        rows.dedup();
        let (mut shown, mut peaks) = ([0.0; 2], [0.0; 2]);
        let sizes_so_far = times.iter().enumerate().map(|(index, &time)| {
            if index < 16 || index % times.len().div_ceil(32) == 0 || shown == [0.0; 2] {
                let terms = self.terms(time).values;
                for (row, field) in rows.iter().filter_map(|&row| Some((row, fields.of_row(row)?))) {
                    let value: f64 = terms.iter().map(|(factor, vector)| factor * vector[row]).sum();
                    shown[field] = value.abs().max(shown[field]);
                }
            }
            shown
        });
        let sizes: Vec<Pair> = sizes_so_far.collect();
        // b is the size that a drive's response reaches within its window, whether or not an output sees it.
        for chain in &self.chains {
            peaks = fields::larger(peaks, chain.basis.sizes[0].map(|size| 1e-3 * size));
        }
        sizes.into_iter().map(|sizes| fields.yardstick(sizes, peaks)).collect()
    }
}
