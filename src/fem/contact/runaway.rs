//! Takes slip that weakens to its next stable state, and tells whether it ran away.
//!
//! Each solve holds the strength that is left after an assumed slip, which then catches up with the slip found. That rises to
//! the first stable state ahead, as a vanishing drag would. Slip has run away if it ever gained on what was assumed.

use std::collections::{BTreeMap, BTreeSet};

use super::point::{ContactPoint, ContactState};

/// A time step weakens no point by more of its whole fall, so that none passes an instability unseen.
pub const LONGEST_STRIDE: f64 = 0.1;
/// Near an instability the slip found hardly gains on that assumed, so the latter advances by at least this share of the fall.
const LEAST_ADVANCE: f64 = 0.004;

#[derive(Clone)]
pub struct Runaway {
    least_advance: f64,
    /// The slip that each point assumed at first.
    first_paths: Vec<f64>,
    /// By the crack: its first lead, which is the sum over its points, and whether a later one was larger.
    leads: BTreeMap<usize, (f64, bool)>,
}

impl Default for Runaway {
    fn default() -> Self {
        Self { least_advance: LEAST_ADVANCE, first_paths: Vec::new(), leads: BTreeMap::new() }
    }
}

/// How much further a point has weakened in a `state` than after an `earlier` slip, as a share of its whole fall.
pub fn stride(point: &ContactPoint, earlier: f64, state: &ContactState) -> f64 {
    let weakening = point.law.weakening.filter(|_| point.rate_state.is_none());
    weakening.map_or(0.0, |weakening| weakening.share(state.path) - weakening.share(earlier))
}

impl Runaway {
    /// Moves the slip that each point's start assumes towards that of its latest state. Gives the largest lead of the latter.
    pub fn advance(&mut self, points: &mut [(&ContactPoint, &mut ContactState, &ContactState)]) -> f64 {
        if self.first_paths.is_empty() {
            self.first_paths.extend(points.iter().map(|point| point.1.assumed_path));
        }
        let (mut sums, mut largest) = (BTreeMap::<_, f64>::new(), 0.0_f64);
        for (point, start, latest) in &*points {
            let lead = stride(point, start.assumed_path, latest);
            *sums.entry(point.crack).or_default() += lead;
            largest = largest.max(lead.abs());
        }
        // It has been pushed past a stable state.
        if sums.values().sum::<f64>() < 0.0 {
            self.least_advance *= 0.25;
        }
        for (crack, sum) in sums {
            let (first, has_grown) = self.leads.entry(crack).or_insert((sum, false));
            *has_grown |= sum > *first;
        }
        let factor = (self.least_advance / largest.max(f64::MIN_POSITIVE)).max(1.0);
        for (point, start, latest) in points {
            let push = (factor - 1.0) * stride(point, start.assumed_path, latest);
            start.assumed_path =
                (latest.path + point.law.weakening.map_or(0.0, |it| push * it.distance)).max(start.path);
        }
        largest
    }

    /// Those that have run away, by each point's last state.
    pub fn cracks<'a>(&self, points: impl Iterator<Item = (&'a ContactPoint, &'a ContactState)>) -> BTreeSet<usize> {
        let far = points
            .zip(&self.first_paths)
            .filter(|&((point, state), &first)| stride(point, first, state) > 0.5 * LONGEST_STRIDE);
        far.map(|it| it.0.0.crack).filter(|crack| self.leads.get(crack).is_some_and(|lead| lead.1)).collect()
    }
}
