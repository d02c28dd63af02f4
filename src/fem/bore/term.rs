//! A bore in the system of equations.
//!
//! With `T = Σ Tⱼ` and `w̄ = Σ Tⱼ wⱼ / T`, its rate is `Q = T (P − w̄·p)`, and each piece takes `Tⱼ (w̄·p − wⱼ·p) + Q Tⱼ/T`. So
//! the flow between its pieces is a part of the matrix, and its rate a load like any other well's.

use std::collections::BTreeMap;

use nalgebra::DMatrix;

use super::cylinder::Cylinder;
use crate::{
    fem::system::{Load, Source},
    linear::Patch,
    model::{Schedule, WellControl},
};

pub struct Piece<const D: usize> {
    /// Its stretch, or after those its conduit.
    pub part: usize,
    /// `Tⱼ`
    pub index: f64,
    /// `wⱼ`, in ascending order. They sum to 1.
    pub weights: Vec<(u32, f64)>,
    /// One that has each of those unknowns.
    pub cells: Vec<usize>,
    /// In rock: its source, and `2π k h/η` at the bore.
    pub source: Option<(Cylinder<D>, f64)>,
}

/// A bore as the integrators see it.
pub struct BoreTerm {
    /// `w̄`
    pub weights: Vec<(u32, f64)>,
    /// `T`
    pub index: f64,
    pub control: WellControl,
}

/// `weights · values`
pub fn mean(weights: &[(u32, f64)], values: &[f64]) -> f64 {
    weights.iter().map(|&(unknown, weight)| weight * values[unknown as usize]).sum()
}

impl<const D: usize> Piece<D> {
    /// `weights` come each with a cell, and at any scale.
    pub(super) fn new(
        part: usize,
        index: f64,
        weights: BTreeMap<u32, (usize, f64)>,
        source: Option<(Cylinder<D>, f64)>,
    ) -> Self {
        let total: f64 = weights.values().map(|weight| weight.1).sum();
        let (cells, weights) =
            weights.into_iter().map(|(unknown, (cell, weight))| (cell, (unknown, weight / total))).unzip();
        Self { part, index, weights, cells, source }
    }
}

impl BoreTerm {
    pub fn new<const D: usize>(pieces: &[Piece<D>], control: &WellControl) -> Self {
        let (index, mut weights) = (pieces.iter().map(|piece| piece.index).sum::<f64>(), BTreeMap::new());
        for piece in pieces {
            piece
                .weights
                .iter()
                .for_each(|&(unknown, weight)| *weights.entry(unknown).or_default() += weight * piece.index / index);
        }
        Self { weights: weights.into_iter().collect(), index, control: control.clone() }
    }

    /// Appends its part of A, and gives the count of the unknowns that this takes from `first` on.
    ///
    /// They are each `wⱼ·p`, and then `w̄·p` unless the pressure is held. With them no patch has more than three rows.
    pub fn add_patches<const D: usize>(&self, pieces: &[Piece<D>], first: usize, patches: &mut Vec<Patch>) -> usize {
        let size = if self.control.pressure.is_some() { 2 } else { 3 };
        if size == 3 && pieces.len() == 1 {
            return 0;
        }
        let coupling =
            DMatrix::from_row_slice(3, 3, &[0.0, 1.0, -1.0, -1.0, 1.0, 0.0, 0.0, -1.0, 1.0]).resize(size, size, 0.0);
        for (own, piece) in (first..).zip(pieces) {
            patches.extend(piece.weights.iter().zip(&piece.cells).map(|(&(unknown, weight), &cell)| Patch {
                cells: vec![cell],
                unknowns: [unknown, own as u32, (first + pieces.len()) as u32][..size].to_vec(),
                stiffness: &coupling * (piece.index * weight),
                storage: None,
            }));
        }
        pieces.len() + size - 2
    }

    pub fn load(&self) -> Load {
        let (source, schedule, factor) = match &self.control.pressure {
            Some(pressure) => (Source::HeldBore, pressure, self.index),
            None if self.control.has_limits() => (Source::LimitedBore, &self.control.rate, 1.0),
            None => (Source::Well, &self.control.rate, 1.0),
        };
        let force = self.weights.iter().map(|&(unknown, weight)| (unknown, factor * weight)).collect();
        Load { source, schedule: schedule.clone(), force, prescribed: Vec::new() }
    }

    /// What is left of a `rate` under a `limit`, with the rock at this `mean` pressure.
    pub fn within(&self, rate: f64, limit: Option<f64>, mean: f64) -> f64 {
        limit.map_or(rate, |limit| (self.index * (limit - mean)).clamp(rate.min(0.0), rate.max(0.0)))
    }

    /// The rate just before `time`, which is infinite in a steady state.
    pub fn rate_before(&self, time: f64, mean: f64) -> f64 {
        let rate = self.control.rate.before(time);
        match &self.control.pressure {
            Some(pressure) if time > 0.0 => self.index * (pressure.before(time) - mean),
            _ => self.within(rate, self.control.limit_on(rate, time.next_down()).map(|limit| limit.before(time)), mean),
        }
    }

    /// The pressure and the rate at `time`. Of the two, the one that is set jumps with its schedule, and the other only follows.
    /// A rate that a limit cuts back follows too.
    pub fn state(&self, time: f64, mean: f64) -> [f64; 2] {
        let (before, wanted) = (self.rate_before(time, mean), self.control.rate.at(time));
        if let Some(pressure) = &self.control.pressure {
            return [pressure.at(time), before];
        }
        let limit = |rate: f64| self.control.limit_on(rate, time).map(|limit| limit.at(time));
        let (kept, asked) = (self.within(before, limit(before), mean), self.control.rate.before(time));
        let is_cut = kept != asked && wanted * asked > 0.0 && wanted.abs() > kept.abs() && limit(wanted).is_some()
            || self.within(wanted, limit(wanted), mean) != wanted;
        [mean + kept / self.index, if is_cut { kept.clamp(wanted.min(0.0), wanted.max(0.0)) } else { wanted }]
    }

    /// The volume that it has injected, where `amount` gives the integral of a schedule and `integral` is that of y. Under
    /// limits only the integrator knows it, as `within_limits`. At a held pressure, that is what its steps add to the exact integral.
    pub fn volume(&self, amount: impl Fn(&Schedule) -> f64, integral: &[f64], within_limits: f64) -> f64 {
        match &self.control.pressure {
            Some(pressure) => self.index * (amount(pressure) - mean(&self.weights, integral)) + within_limits,
            None if self.control.has_limits() => within_limits,
            None => amount(&self.control.rate),
        }
    }
}
