//! Grows the bases until every output's error estimate is within the tolerance.

use super::{
    basis::{Arnoldi, USUAL_BASIS, most_vectors},
    event_search::{self, EventSearch},
    model::ReducedModel,
    modes::LagWindow,
    superposition::Superposition,
};
use crate::{
    failure::Failure,
    time::{
        events::{EventFunctions, EventTimes},
        forcing::Forcing,
        norms,
        solver::PencilSolver,
    },
};

/// The share of the moved fluid that the bases may lose: half the millionth to which a result's balance is held.
const LOST_FLUID: f64 = 5e-7;
/// The length at which a basis is given up: by then its solves and eigenproblems cost about what stepping does.
const LONGEST_BASIS: usize = 120;

pub struct Adaptivity<'a, 'b, 's, const D: usize> {
    arnoldi: Arnoldi<'b, 's, D>,
    solution: &'b mut Superposition<'a>,
    /// At which the solution is checked, in order.
    times: Vec<f64>,
    /// The count of models when all have started.
    models: usize,
    /// The gross volume, once that has been needed.
    gross: Option<f64>,
}

impl<'a, 'b, 's, const D: usize> Adaptivity<'a, 'b, 's, D> {
    pub fn new(
        solver: &'b mut PencilSolver<'s, D>,
        solution: &'b mut Superposition<'a>,
        times: Vec<f64>,
        models: usize,
    ) -> Self {
        Self { arnoldi: Arnoldi::new(solver, &solution.run.norms), solution, times, models, gross: None }
    }

    /// Takes the windows one by one, so that one factorization is alive at a time. Gives whether they converge.
    pub fn converge(&mut self, parts: &[(&'a Forcing, LagWindow)]) -> Result<bool, Failure> {
        for group in parts.chunk_by(|left, right| left.1.shift == right.1.shift) {
            self.arnoldi.solver.release();
            for &(forcing, window) in group {
                self.solution.models.push(ReducedModel::new(&mut self.arnoldi, forcing, window, &self.times)?);
            }
            if !self.refine()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Lengthens the bases of the shortest lags until that no longer changes when the events happen, if it can.
    pub fn event_times(&mut self, events: &dyn EventFunctions, knots: &[f64]) -> Result<Option<EventTimes>, Failure> {
        let times = event_search::times(knots, self.solution.run.end(), self.solution.run.norms.fastest_rate);
        let mut search = EventSearch::new(events, self.arnoldi.solver.system, self.arnoldi.solver.control);
        let mut records = search.scan_all(self.solution, &times)?;
        let live = self.solution.models.last().map(|model| model.window.shift);
        let mut confirmed = false;
        while !confirmed {
            for index in (0..self.solution.models.len()).rev() {
                let ReducedModel { window, basis, .. } = &self.solution.models[index];
                for _ in 0..if Some(window.shift) == live { (basis.order() / 4).max(3) } else { 0 } {
                    if !self.extend(index)? {
                        return Ok(None);
                    }
                }
            }
            // A longer basis may bring a spurious mode with it, so the outputs are checked again.
            if live.is_some() && !self.refine()? {
                return Ok(None);
            }
            confirmed = search.confirms_all(self.solution, &records)?;
            records = search.scan_all(self.solution, &times)?;
        }
        Ok(Some(records.into_iter().map(|record| record.event_time).collect()))
    }

    /// Extends the models that have started until they are within their share of the tolerance.
    fn refine(&mut self) -> Result<bool, Failure> {
        let started = self.solution.models.len();
        let mut shift = self.solution.models[started - 1].window.shift;
        // Going back to an earlier window costs a factorization, so those are left with room to spare.
        let room = if started < self.models { 0.3 } else { 1.0 } / self.models as f64;
        while let Some(excesses) = self.excesses(room * started as f64) {
            let models = &self.solution.models;
            let is_factorized = |index: usize| models[index].window.shift == shift && excesses[index] > 0.5 * room;
            let open = (0..started).filter(|&index| !models[index].basis.is_complete());
            let Some(worst) =
                open.max_by(|&a, &b| is_factorized(a).cmp(&is_factorized(b)).then(excesses[a].total_cmp(&excesses[b])))
            else {
                return Ok(false);
            };
            if models[worst].window.shift != shift {
                shift = models[worst].window.shift;
                self.arnoldi.solver.release();
            }
            if !self.extend(worst)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives whether there was room for another vector.
    fn extend(&mut self, index: usize) -> Result<bool, Failure> {
        let held: usize = self.solution.models.iter().map(|model| model.basis.vectors.len()).sum();
        let weight = if self.arnoldi.solver.system.is_eased { self.relative_error(index) } else { 1.0 };
        let model = &mut self.solution.models[index];
        if model.basis.order() >= LONGEST_BASIS || held >= most_vectors(self.arnoldi.solver.unknowns()) {
            return Ok(false);
        }
        model.extend(&mut self.arnoldi, &self.times, weight)?;
        self.arnoldi.solver.advance_to(0.7 * held as f64 / (held + self.models * USUAL_BASIS / 2) as f64);
        Ok(true)
    }

    /// A model's largest at any of the times.
    fn relative_error(&self, index: usize) -> f64 {
        let errors = self.solution.models[index].estimates.iter().zip(self.solution.error_scales(&self.times));
        errors.map(|(estimate, scale)| norms::relative(estimate.errors, scale)).fold(0.0, f64::max)
    }

    /// Each model's largest error over what is allowed, unless all together are within `share` of that at every time.
    fn excesses(&mut self, share: f64) -> Option<Vec<f64>> {
        let (models, times) = (&self.solution.models, 0..self.times.len());
        let judge = |excess: &dyn Fn(&ReducedModel<'_>, usize) -> f64| {
            let passes = times.clone().all(|time| models.iter().map(|model| excess(model, time)).sum::<f64>() <= share);
            let worst = |model: &ReducedModel<'_>| times.clone().map(|time| excess(model, time)).fold(0.0, f64::max);
            (!passes).then(|| models.iter().map(worst).collect::<Vec<f64>>())
        };
        let error_scales = self.solution.error_scales(&self.times);
        let in_fields = judge(&|model, time| {
            norms::relative(model.estimates[time].errors, error_scales[time]) / self.solution.run.transient.tolerance
        });
        // Rough solves lose more fluid than a longer basis would win back.
        if self.arnoldi.solver.system.is_eased {
            return in_fields;
        }
        in_fields.or_else(|| {
            let gross = *self.gross.get_or_insert_with(|| {
                // At the last output, and at the one that has lost the most.
                let lost = |time: &f64| -> f64 {
                    let index = self.times.partition_point(|other| other < time);
                    models.iter().map(|model| model.estimates[index].lost).sum()
                };
                let (outputs, system) = (&self.solution.run.transient.outputs, self.arnoldi.solver.system);
                let leakiest = outputs.iter().max_by(|a, b| lost(a).total_cmp(&lost(b)));
                let times = outputs.last().into_iter().chain(leakiest.filter(|_| leakiest != outputs.last()));
                times.map(|&time| self.solution.evaluate(system, time).1.gross).fold(0.0, f64::max)
            });
            // A gross volume of 0 says that nothing but rounding has moved, so there is nothing to lose.
            let allowed = if gross > 0.0 { LOST_FLUID * gross } else { f64::INFINITY };
            judge(&|model, time| model.estimates[time].lost / allowed)
        })
    }
}
