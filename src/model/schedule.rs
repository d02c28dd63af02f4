//! A load's history.

use serde::{Deserialize, Serialize};

/// Zero before the first time, and the last value ever after. Continuous from the right.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    /// Not empty, not negative, strictly increasing.
    pub times: Vec<f64>,
    pub values: Vec<f64>,
    pub interpolation: Interpolation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Interpolation {
    Step,
    Linear,
}

impl Schedule {
    pub fn constant(value: f64) -> Self {
        Self { times: vec![0.0], values: vec![value], interpolation: Interpolation::Step }
    }

    /// The value at `time`, after any jump there.
    pub fn at(&self, time: f64) -> f64 {
        self.on_piece(self.times.partition_point(|&start| start <= time), time)
    }

    /// The value just before `time`.
    pub fn before(&self, time: f64) -> f64 {
        self.on_piece(self.times.partition_point(|&start| start < time), time)
    }

    /// The value `elapsed` after `time`, if no jump or bend lay between.
    pub fn ahead(&self, time: f64, elapsed: f64) -> f64 {
        self.on_piece(self.times.partition_point(|&start| start <= time), time + elapsed)
    }

    /// The times at which it jumps.
    pub fn jumps(&self) -> impl Iterator<Item = f64> {
        self.times.iter().copied().filter(|&time| self.at(time) != self.before(time))
    }

    pub fn last(&self) -> f64 {
        self.values[self.values.len() - 1]
    }

    pub fn is_zero(&self) -> bool {
        self.values.iter().all(|&value| value == 0.0)
    }

    /// The last time up to `time` at which it jumped, or else the last before that at which it bent.
    pub fn last_change(&self, time: f64) -> Option<f64> {
        let bends = |knot: f64| self.interpolation == Interpolation::Linear && knot < time;
        let passed = &self.times[..self.times.partition_point(|&knot| knot <= time)];
        passed.iter().rev().copied().find(|&knot| bends(knot) || self.at(knot) != self.before(knot))
    }

    /// Whether two schedules differ at any time by more than rounding.
    pub fn differs_from(&self, other: &Self) -> bool {
        let apart = |a: f64, b: f64| (a - b).abs() > 1e-12 * a.abs().max(b.abs());
        let mut times = self.times.iter().chain(&other.times);
        times.any(|&time| apart(self.at(time), other.at(time)) || apart(self.before(time), other.before(time)))
    }

    /// The integral from 0 to `time`.
    pub fn integral(&self, time: f64) -> f64 {
        let ends = self.times[1..].iter().map(|&end| end.min(time)).chain([time]);
        let pieces = self.times.iter().zip(ends).take_while(|&(&start, _)| start < time);
        pieces.map(|(&start, end)| 0.5 * (self.at(start) + self.before(end)) * (end - start)).sum()
    }

    /// The value at `time` on the piece that follows the first `passed` times.
    fn on_piece(&self, passed: usize, time: f64) -> f64 {
        let Some(start) = passed.checked_sub(1) else { return 0.0 };
        if self.interpolation == Interpolation::Step || passed == self.times.len() {
            return self.values[start];
        }
        let fraction = (time - self.times[start]) / (self.times[passed] - self.times[start]);
        (1.0 - fraction) * self.values[start] + fraction * self.values[passed]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ramp_starts_with_a_jump_and_keeps_its_last_value() {
        let ramp = Schedule { times: vec![1.0, 3.0], values: vec![2.0, 6.0], interpolation: Interpolation::Linear };
        assert_eq!([ramp.before(1.0), ramp.at(1.0), ramp.at(2.0), ramp.at(9.0)], [0.0, 2.0, 4.0, 6.0]);
        assert_eq!([ramp.integral(0.5), ramp.integral(2.0), ramp.integral(4.0)], [0.0, 3.0, 14.0]);
    }

    #[test]
    fn a_pulse_holds_its_exact_volume() {
        let pulse = Schedule { times: vec![1.0, 3.0], values: vec![2.0, 0.0], interpolation: Interpolation::Step };
        assert_eq!([pulse.before(3.0), pulse.at(3.0), pulse.integral(100.0)], [2.0, 0.0, 4.0]);
    }
}
