//! The changes in a crack's law along it. The Gauss points of two meshes may both step over a short stretch.

use crate::model::{Crack, Profile};

/// A change by less than this factor has no effect that the default tolerance would see.
const LEAST_CHANGE: f64 = 1.01;
/// One by more than this acts like a tip.
const SHARP_CHANGE: f64 = 4.0;

/// A stretch over which one property only rises, or only falls.
pub struct Ramp {
    /// As fractions of the crack's length.
    pub span: [f64; 2],
    /// The length from its middle to that of the nearest other one, or to an end of the crack.
    pub room: f64,
    pub length: f64,
    pub is_sharp: bool,
}

impl Ramp {
    pub fn all<const D: usize>(crack: &Crack<D>) -> Vec<Self> {
        let mut all = Vec::new();
        for profile in crack.law.profiles() {
            let Profile::Along { fractions, values } = profile else { continue };
            let (whole, intervals) = (crack.shape.given_length(), Vec::from_iter(1..values.len()));
            let way = |end: usize| values[end].total_cmp(&values[end - 1]);
            let runs = intervals.chunk_by(|&a, &b| way(a) == way(b)).map(|run| [run[0] - 1, run[run.len() - 1]]);
            let passes = |ends: &[usize; 2], factor: f64| {
                let [a, b] = ends.map(|knot| values[knot]);
                (a - b).abs() * factor > (factor - 1.0) * a.abs().max(b.abs())
            };
            let runs: Vec<_> = runs.filter(|ends| passes(ends, LEAST_CHANGE)).collect();
            let middles = runs.iter().map(|ends| fractions[ends[0]].midpoint(fractions[ends[1]]));
            let middles: Vec<f64> = [0.0].into_iter().chain(middles).chain([1.0]).collect();
            all.extend(runs.iter().zip(middles.array_windows()).map(|(ends, [before, own, after])| {
                let span = ends.map(|knot| fractions[knot]);
                let (room, length) = (whole * (own - before).min(after - own), whole * (span[1] - span[0]));
                Self { span, room, length, is_sharp: passes(ends, SHARP_CHANGE) && length < 0.5 * room }
            }));
        }
        all
    }

    /// That of the cells on it. The Gauss points place a sharp one only to a fraction of that.
    pub fn width(&self, tolerance: f64) -> f64 {
        if self.is_sharp { (0.25 * self.length).max(2.0 * tolerance * self.room) } else { 0.5 * self.room }
    }
}
