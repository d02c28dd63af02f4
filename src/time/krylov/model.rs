//! A reduced model of the response to one forcing's changes within one window of lags.

use std::array::from_fn;

use faer::Mat;

use super::{
    basis::{Arnoldi, ArnoldiBasis},
    modes::{LagWindow, Modes},
    projection::{Coordinates, ProjectedSystem, trial_modes},
};
use crate::{
    failure::Failure,
    time::{forcing::Forcing, norms::PerField, run::growing_mode},
};

pub struct ReducedModel<'a> {
    pub window: LagWindow,
    pub basis: ArnoldiBasis,
    forcing: &'a Forcing,
    /// The small system of the basis as it is, and as it was one vector earlier.
    projected: [Option<ProjectedSystem<'a>>; 2],
    trials: Modes<'a>,
    /// The forcing's fluid source in the free rows.
    source: f64,
    /// At each of the times that are checked.
    pub estimates: Vec<ErrorEstimate>,
}

#[derive(Clone, Copy)]
pub struct ErrorEstimate {
    pub errors: PerField,
    /// The fluid volume that the free rows fail to account for.
    pub lost: f64,
}

impl<'a> ReducedModel<'a> {
    pub fn new<const D: usize>(
        arnoldi: &mut Arnoldi<D>,
        forcing: &'a Forcing,
        window: LagWindow,
        times: &[f64],
    ) -> Result<Self, Failure> {
        let is_free = |row: usize| arnoldi.norms.of_row(row) == Some(1) && !arnoldi.solver.system.fixed[row];
        let source = forcing.force.iter().filter(|entry| is_free(entry.0 as usize)).map(|entry| entry.1).sum();
        let basis = ArnoldiBasis::new(arnoldi, forcing, window.shift)?;
        let projected = [ProjectedSystem::new(&basis, &forcing.signal, window), None];
        let mut model = Self {
            window,
            basis,
            forcing,
            projected,
            trials: trial_modes(&forcing.signal, window),
            source,
            estimates: Vec::new(),
        };
        model.assess(times);
        Ok(model)
    }

    /// Catches up with a basis that has one more vector.
    pub fn project(&mut self, times: &[f64]) -> Result<(), Failure> {
        self.projected =
            [ProjectedSystem::new(&self.basis, &self.forcing.signal, self.window), self.projected[0].take()];
        if let [Some(ProjectedSystem { growth: Some(rate), .. }), Some(ProjectedSystem { growth: Some(_), .. })] =
            self.projected
        {
            return Err(growing_mode(rate));
        }
        self.assess(times);
        Ok(())
    }

    /// The time after which it is not zero.
    pub fn start(&self) -> f64 {
        self.forcing.signal.knots.first().map_or(f64::INFINITY, |knot| knot.time + self.window.near)
    }

    pub fn at(&self, time: f64) -> Option<Coordinates> {
        self.projected[0].as_ref().map(|projected| projected.at(time))
    }

    /// See [`ProjectedSystem::sample`].
    pub fn sample(&self, times: &[f64], of_rates: bool) -> Option<Mat<f64>> {
        self.projected[0].as_ref().map(|projected| projected.sample(times, of_rates))
    }

    /// Another model takes those.
    pub fn leave_lags_under(&mut self, near: f64) {
        let modes = self.projected.iter_mut().flatten().map(|projected| &mut projected.modes.window);
        modes.chain([&mut self.trials.window, &mut self.window]).for_each(|window| window.near = near);
    }

    pub fn assess(&mut self, times: &[f64]) {
        let unknown = ErrorEstimate { errors: [f64::INFINITY; 2], lost: 0.0 };
        self.estimates = times.iter().map(|&time| self.estimate(time).unwrap_or(unknown)).collect();
    }

    fn estimate(&self, time: f64) -> Option<ErrorEstimate> {
        let ArnoldiBasis { sizes, volumes, .. } = &self.basis;
        let now = self.at(time)?;
        let residual = self.projected[0].as_ref()?.residual(&now, &self.trials, time);
        // The bound from the residual assumes that S is symmetric; the last vector's effect guards the rest. A fifth of
        // that is what is left if each vector cuts the error sixfold.
        let before =
            if self.basis.is_complete() { now.values.clone() } else { self.projected[1].as_ref()?.at(time).values };
        let change = |index: usize| (now.values[index] - before.get(index).unwrap_or(&0.0)).abs();
        let errors = from_fn(|field| {
            let total = |factor: &dyn Fn(usize) -> f64| -> f64 {
                (0..now.values.len()).map(|index| factor(index) * sizes[index][field]).sum()
            };
            (residual * sizes[sizes.len() - 1][field]).max(0.2 * total(&change))
                + total(&|index| now.reflected_part[index])
        });
        let sum = |factors: &[f64], part: usize| -> f64 {
            factors.iter().zip(volumes).map(|(factor, volumes)| factor * volumes[part]).sum()
        };
        let (fed, stored, drained) = (self.source * now.integral[0], sum(&now.values, 0), sum(&now.integral, 1));
        let estimate = ErrorEstimate { errors, lost: (fed - stored - drained).abs() };
        (estimate.lost + now.values.iter().sum::<f64>()).is_finite().then_some(estimate)
    }
}
