//! The response to one drive's changes within one window of lags.

use std::array::from_fn;

use super::{
    basis::{Basis, Gauge},
    modes::Window,
    reduced::{Factors, Reduced},
};
use crate::{
    failure::Failure,
    time::{drive::Drive, engine::Engine, fields::Pair, growing_mode},
};

pub struct Chain<'a> {
    pub window: Window,
    pub basis: Basis,
    drive: &'a Drive,
    /// The small system of the basis as it is, and as it was one vector earlier.
    reduced: [Option<Reduced<'a>>; 2],
    /// The drive's fluid source in the free rows.
    source: f64,
    /// At each of the times that are checked.
    pub flaws: Vec<Flaw>,
}

#[derive(Clone, Copy)]
pub struct Flaw {
    pub errors: Pair,
    /// The fluid volume that the free rows fail to account for.
    pub lost: f64,
}

impl<'a> Chain<'a> {
    pub fn new<const D: usize>(
        engine: &mut Engine<'_, D>,
        gauge: &mut Gauge<'_>,
        drive: &'a Drive,
        window: Window,
        times: &[f64],
    ) -> Result<Self, Failure> {
        let is_free = |row: usize| gauge.fields.of_row(row) == Some(1) && !engine.system.fixed[row];
        let source = drive.force.iter().filter(|entry| is_free(entry.0 as usize)).map(|entry| entry.1).sum();
        let basis = Basis::new(engine, gauge, drive, window.shift)?;
        let reduced = [Reduced::new(&basis, &drive.signal, window), None];
        let mut chain = Self { window, basis, drive, reduced, source, flaws: Vec::new() };
        chain.assess(times);
        Ok(chain)
    }

    pub fn extend<const D: usize>(
        &mut self,
        engine: &mut Engine<'_, D>,
        gauge: &mut Gauge<'_>,
        times: &[f64],
    ) -> Result<(), Failure> {
        self.basis.extend(engine, gauge, self.window.shift)?;
        self.reduced = [Reduced::new(&self.basis, &self.drive.signal, self.window), self.reduced[0].take()];
        if let [Some(Reduced { growth: Some(rate), .. }), Some(Reduced { growth: Some(_), .. })] = self.reduced {
            return Err(growing_mode(rate));
        }
        self.assess(times);
        Ok(())
    }

    pub fn at(&self, time: f64) -> Option<Factors> {
        self.reduced[0].as_ref().map(|reduced| reduced.at(time))
    }

    pub fn assess(&mut self, times: &[f64]) {
        let unknown = Flaw { errors: [f64::INFINITY; 2], lost: 0.0 };
        self.flaws = times.iter().map(|&time| self.flaw(time).unwrap_or(unknown)).collect();
    }

    fn flaw(&self, time: f64) -> Option<Flaw> {
        let Basis { sizes, volumes, .. } = &self.basis;
        let now = self.at(time)?;
        // The bound from the residual assumes that S is symmetric; the last vector's effect guards the rest.
        let before =
            if self.basis.is_complete() { now.values.clone() } else { self.reduced[1].as_ref()?.at(time).values };
        let change = |index: usize| (now.values[index] - before.get(index).unwrap_or(&0.0)).abs();
        let errors = from_fn(|field| {
            let total = |factor: &dyn Fn(usize) -> f64| -> f64 {
                (0..now.values.len()).map(|index| factor(index) * sizes[index][field]).sum()
            };
            (now.residual * sizes[sizes.len() - 1][field]).max(0.2 * total(&change)) + total(&|index| now.doubt[index])
        });
        let sum = |factors: &[f64], part: usize| -> f64 {
            factors.iter().zip(volumes).map(|(factor, volumes)| factor * volumes[part]).sum()
        };
        let (fed, stored, drained) = (self.source * now.area, sum(&now.values, 0), sum(&now.integral, 1));
        let flaw = Flaw { errors, lost: (fed - stored - drained).abs() };
        (flaw.lost + now.values.iter().sum::<f64>()).is_finite().then_some(flaw)
    }
}
