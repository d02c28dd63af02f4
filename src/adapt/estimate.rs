//! One result's estimated error, beside what the tolerance allows it.

use super::{features::Features, quantities::Quantity};
use crate::model::Goal;

/// The next mesh aims at this share of the tolerance, since a near miss costs a whole pass. It aims lower for a result that
/// scatters with the way in which a crack crosses its cells.
const AIM: f64 = 0.7;
const SCATTERED_AIM: f64 = 0.55;
/// A pass makes headway on a result if it takes its estimate below this share of the least so far.
const HEADWAY: f64 = 0.8;
/// After so many passes without, a result is given up: at a corner, and elsewhere.
const MOST_STALLS: [usize; 2] = [2, 4];

pub struct Estimate<const D: usize> {
    pub quantity: Quantity<D>,
    pub error: f64,
    /// The part of it that the cells' widths cause. Thin fronts and time steps have remedies of their own.
    pub of_cells: f64,
    /// The part that the far rock causes, where there are no sides.
    pub of_far_rock: f64,
    pub allowed: f64,
    /// The scale of its kind, over the run's own.
    pub scale_share: f64,
    /// Whether it must meet the tolerance.
    pub is_goal: bool,
    pub headway: Headway,
}

/// How a result has fared from pass to pass.
#[derive(Default)]
pub struct Headway {
    /// The least excess in any pass, and the count of passes since that have aimed at it.
    least_excess: f64,
    stalls: usize,
    /// Whether finer meshes have stopped bringing its error down.
    pub is_unsettled: bool,
    pub is_at_corner: bool,
}

impl<const D: usize> Estimate<D> {
    /// Over 1 if it does not meet the tolerance.
    pub fn excess(&self) -> f64 {
        if self.error == 0.0 { 0.0 } else { self.error / self.allowed }
    }

    /// The factor by which the next mesh should lower it.
    pub fn reduction(&self) -> f64 {
        let kind = self.quantity.kind;
        let aim = if kind.is_local() || kind.goal() == Some(Goal::Cracks) { SCATTERED_AIM } else { AIM };
        let left = (1.0 - self.of_far_rock / self.allowed).clamp(0.5, 1.0);
        if self.of_cells == 0.0 { 0.0 } else { self.of_cells / (aim * left * self.allowed) }
    }

    /// Whether the next mesh is chosen for it, among others.
    pub fn is_pursued(&self) -> bool {
        self.is_goal && !self.headway.is_unsettled
    }

    /// Counts the passes that have made no headway on it. No mesh takes its relative error below `lasting_error`,
    /// and none lowers that of the far rock unless it `has_far_beds`.
    pub fn follow(
        &mut self,
        before: Option<&Self>,
        features: &Features<'_, D>,
        lasting_error: f64,
        has_far_beds: bool,
    ) {
        let (excess, is_at_corner) = (self.excess(), self.quantity.is_at_corner(features));
        let (least_excess, stalls) = match before.filter(|before| before.excess() > 1.0).map(|before| &before.headway) {
            None => (excess, 0),
            Some(&Headway { least_excess, stalls, .. }) => {
                (least_excess.min(excess), if excess > (HEADWAY * least_excess).max(1.0) { stalls + 1 } else { 0 })
            }
        };
        let is_out_of_reach = self.quantity.formula_error > self.allowed
            && self.quantity.needed_width.is_some_and(|width| width <= features.finest);
        let is_held_up = excess > 1.0 && lasting_error * self.quantity.size > self.allowed;
        let is_too_far = !has_far_beds && self.of_far_rock > self.allowed;
        let is_unsettled =
            is_out_of_reach || is_held_up || is_too_far || stalls >= MOST_STALLS[usize::from(!is_at_corner)];
        self.headway = Headway { least_excess, stalls, is_unsettled, is_at_corner };
    }
}
