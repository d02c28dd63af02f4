//! Grows the bases until every output's error estimate is within the tolerance.

use rayon::prelude::*;

use super::{
    basis::{Arnoldi, USUAL_BASIS, most_vectors},
    event_search::{self, EventSearch},
    holds,
    model::ReducedModel,
    modes::LagWindow,
    peak_search::PeakSearch,
    superposition::Superposition,
    windows,
};
use crate::{
    failure::Failure,
    model::Transient,
    time::{
        Findings,
        events::{EventFunctions, EventTimes},
        forcing::Forcing,
        history::{History, Monitor},
        norms::{self, PerField},
        solver::PencilSolver,
    },
};

/// The share of the moved fluid that the bases may lose: half the millionth to which a result's balance is held.
const LOST_FLUID: f64 = 5e-7;
/// The length at which a basis is given up: by then its solves and eigenproblems cost about what stepping does.
const LONGEST_BASIS: usize = 120;
/// Up to this many models grow one at a time. Of more, a share of 1 over this do at once, since judging them all for each
/// vector would cost their count squared.
const FEW_MODELS: usize = 4;
/// Peaks that still move after so many rounds of longer bases are left to time steps.
const MOST_PEAK_ROUNDS: usize = 8;
/// A peak within this share of the bases' shortest lag after a knot may be the response to its jump.
const AT_ONCE: f64 = 1e-3;

pub struct Adaptivity<'a, 'b, 's, const D: usize> {
    arnoldi: Arnoldi<'b, 's, D>,
    solution: &'b mut Superposition<'a>,
    /// At which the solution is checked, in order.
    times: Vec<f64>,
    /// Those of them that stand for peaks, which are held less tightly.
    peak_times: Vec<f64>,
    /// The count of models when all have started.
    models: usize,
    /// The gross volume, once that has been needed.
    gross: Option<f64>,
    /// What the errors at each time are measured against, and the count of vectors that it was found with.
    scales: (Vec<PerField>, usize),
}

impl<'a, 'b, 's, const D: usize> Adaptivity<'a, 'b, 's, D> {
    pub fn new(
        solver: &'b mut PencilSolver<'s, D>,
        solution: &'b mut Superposition<'a>,
        times: Vec<f64>,
        models: usize,
    ) -> Self {
        Self {
            arnoldi: Arnoldi::new(solver, &solution.run.norms),
            solution,
            times,
            peak_times: Vec::new(),
            models,
            gross: None,
            scales: Default::default(),
        }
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

    /// What lies between the outputs, unless the bases do not converge for it.
    pub fn findings(&mut self, forcings: &'a [Forcing], knots: &[f64]) -> Result<Option<Findings>, Failure> {
        let (run, mut findings) = (self.solution.run, Findings::default());
        // A short pulse may be all but lost in bases for long lags, and its peak and its events with it.
        let pulse = windows::shortest_pulse(forcings).filter(|_| run.monitor.is_some());
        if !self.check_also(forcings, pulse.map(|[_, end]| end).into_iter().collect())? {
            return Ok(None);
        }
        if let Some(events) = run.events {
            let Some(event_times) = self.event_times(events, knots)? else { return Ok(None) };
            findings.event_times = event_times;
        }
        if let Some(monitor) = run.monitor {
            let Some(history) = self.history(monitor, forcings, knots)? else { return Ok(None) };
            findings.history = history;
        }
        Ok(Some(findings))
    }

    /// Seeks the peaks, until the solution is within the tolerance at the time of each.
    fn history(
        &mut self,
        monitor: &dyn Monitor,
        forcings: &'a [Forcing],
        knots: &[f64],
    ) -> Result<Option<History>, Failure> {
        let mut search = PeakSearch::new(monitor, self.arnoldi.solver.system, self.arnoldi.solver.control, knots);
        for _ in 0..MOST_PEAK_ROUNDS {
            let pressure = self.scales.0.last().map_or(0.0, |scale| scale[1]);
            let negligible = Transient::PEAK_SLACK * self.solution.run.transient.tolerance * pressure;
            let (scan, held) = (search.scan(self.solution, &self.times, negligible)?, self.held());
            let (peaks, times) = scan.unchecked_peaks();
            // One solve gives an undrained response, which bases would chase through ever shorter lags.
            let soon = self.solution.models.last().map_or(0.0, |model| AT_ONCE * model.window.lags[0]);
            let is_at_once = |knot: &f64| peaks.iter().any(|peak| *peak > *knot && peak - knot < soon);
            let jumps = Vec::from_iter(knots.iter().copied().filter(is_at_once));
            if self.solution.add_jumps(self.arnoldi.solver, forcings, &jumps)? {
                self.arnoldi.solver.release();
            } else if !self.check_also(forcings, times)? {
                break;
            } else if self.held() == held {
                return Ok(Some(scan.history));
            }
        }
        Ok(None)
    }

    /// Brings the solution within the tolerance at more times. Those that follow a change too soon get bases of their own.
    fn check_also(&mut self, forcings: &'a [Forcing], mut times: Vec<f64>) -> Result<bool, Failure> {
        times.retain(|time| !self.times.contains(time));
        let Some(live) = self.solution.models.last().map(|model| model.window).filter(|_| !times.is_empty()) else {
            return Ok(true);
        };
        let signals = forcings.iter().map(|forcing| &forcing.signal);
        let added = windows::below(&live, windows::lags(signals, &times, self.solution.run.transient.tolerance)[0]);
        self.peak_times.extend(&times);
        self.times.append(&mut times);
        self.times.sort_by(f64::total_cmp);
        self.times.dedup();
        self.scales = Default::default();
        self.solution.models.par_iter_mut().for_each(|model| {
            if let Some(next) = added.first().filter(|_| model.window.near == 0.0) {
                model.leave_lags_under(next.far);
            }
            model.assess(&self.times);
        });
        let parts =
            Vec::from_iter(added.iter().flat_map(|window| forcings.iter().map(move |forcing| (forcing, *window))));
        self.models += parts.len();
        if parts.is_empty() {
            self.refine()
        } else {
            Ok(holds(self.models, self.arnoldi.solver.unknowns()) && self.converge(&parts)?)
        }
    }

    /// Lengthens the bases of the shortest lags until that no longer changes when the events happen, if it can.
    fn event_times(&mut self, events: &dyn EventFunctions, knots: &[f64]) -> Result<Option<EventTimes>, Failure> {
        let times = event_search::times(knots, self.solution.run.end(), self.solution.run.norms.fastest_rate);
        let mut search = EventSearch::new(events, self.arnoldi.solver.system, self.arnoldi.solver.control);
        let mut records = search.scan_all(self.solution, &times)?;
        let live = self.solution.models.last().map(|model| model.window.shift);
        let mut confirmed = false;
        while !confirmed {
            let models = self.solution.models.iter().enumerate().filter(|(_, model)| Some(model.window.shift) == live);
            let more: Vec<_> = models.map(|(index, model)| (index, (model.basis.order() / 4).max(3))).collect();
            for round in 0..more.iter().map(|more| more.1).max().unwrap_or(0) {
                if !self.extend(&Vec::from_iter(more.iter().filter(|more| more.1 > round).map(|more| more.0)))? {
                    return Ok(None);
                }
            }
            // A longer basis may bring a spurious mode with it, so the outputs are checked again.
            if live.is_some() && !self.refine()? {
                return Ok(None);
            }
            let longer = search.scan_all(self.solution, &times)?;
            confirmed = search.confirms_all(self.solution, &records, &longer)?;
            records = longer;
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
            let mut open: Vec<_> = (0..started).rev().filter(|&index| !models[index].basis.is_complete()).collect();
            open.sort_by(|&a, &b| is_factorized(b).cmp(&is_factorized(a)).then(excesses[b].total_cmp(&excesses[a])));
            let Some(&worst) = open.first() else { return Ok(false) };
            open.truncate(started.div_ceil(FEW_MODELS));
            open.retain(|&index| {
                index == worst
                    || models[index].window.shift == models[worst].window.shift
                        && excesses[index] > 0.1 * excesses[worst]
            });
            if models[worst].window.shift != shift {
                shift = models[worst].window.shift;
                self.arnoldi.solver.release();
            }
            if !self.extend(&open)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds a vector to each of some models. Gives whether there was room.
    fn extend(&mut self, chosen: &[usize]) -> Result<bool, Failure> {
        let held = self.held();
        if held + chosen.len() > most_vectors(self.arnoldi.solver.unknowns()) {
            return Ok(false);
        }
        for &index in chosen {
            let model = &mut self.solution.models[index];
            if model.basis.order() >= LONGEST_BASIS {
                return Ok(false);
            }
            let errors = model
                .estimates
                .iter()
                .zip(&self.scales.0)
                .map(|(estimate, &scale)| norms::relative(estimate.errors, scale));
            model.basis.extend(&mut self.arnoldi, model.window.shift, errors.fold(0.0, f64::max))?;
        }
        let longer: Vec<_> =
            self.solution.models.iter_mut().enumerate().filter(|(index, _)| chosen.contains(index)).collect();
        let projected: Vec<_> = longer.into_par_iter().map(|(_, model)| model.project(&self.times)).collect();
        projected.into_iter().collect::<Result<(), _>>()?;
        self.arnoldi.solver.advance_to(0.7 * held as f64 / (held + self.models * USUAL_BASIS / 2) as f64);
        Ok(true)
    }

    /// The count of vectors in all the bases.
    fn held(&self) -> usize {
        self.solution.models.iter().map(|model| model.basis.vectors.len()).sum()
    }

    /// Each model's largest error over what is allowed, unless all together are within `share` of that at every time.
    fn excesses(&mut self, share: f64) -> Option<Vec<f64>> {
        // The scales change little, so many models keep them for a while. But none passes by old ones.
        let (held, is_few) = (self.held(), self.solution.models.len() <= FEW_MODELS);
        let by_old = if !is_few && 2 * held < 3 * self.scales.1 { self.excesses_by_scales(share) } else { None };
        by_old.or_else(|| {
            self.scales = (self.solution.error_scales(&self.times), held);
            let slack = self.solution.run.transient.peak_slack();
            let at_peaks = self.scales.0.iter_mut().zip(&self.times).filter(|(_, time)| self.peak_times.contains(time));
            at_peaks.for_each(|(scales, _)| *scales = scales.map(|scale| slack * scale));
            self.excesses_by_scales(share)
        })
    }

    fn excesses_by_scales(&mut self, share: f64) -> Option<Vec<f64>> {
        let (models, times) = (&self.solution.models, 0..self.times.len());
        let judge = |excess: &dyn Fn(&ReducedModel<'_>, usize) -> f64| {
            let passes = times.clone().all(|time| models.iter().map(|model| excess(model, time)).sum::<f64>() <= share);
            let worst = |model: &ReducedModel<'_>| times.clone().map(|time| excess(model, time)).fold(0.0, f64::max);
            (!passes).then(|| models.iter().map(worst).collect::<Vec<f64>>())
        };
        let error_scales = &self.scales.0;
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
