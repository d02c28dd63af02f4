//! Follows the monitored results from step to step, and tells which steps bear on their peaks.

use crate::{
    fem::nonlinear::NonlinearTerm,
    time::{
        history::{History, Monitor, Readout},
        run::Run,
        statics::TimeLevel,
    },
};

/// A result is measured against its own rise, or against this share of the pressure field if that is more.
const LEAST_SCALE: f64 = 0.01;

pub struct PeakTracker {
    pub history: History,
    trends: Vec<Trend>,
}

/// Of one result's height.
struct Trend {
    first: f64,
    last: f64,
    /// Over the last step.
    slope: f64,
}

/// What a step does to the peaks. Each is the largest over all results, as a share of its scale.
#[derive(Default)]
pub struct Bearing {
    /// By how much it ends above the peak so far.
    pub gain: f64,
    /// By how much a peak within it may pass that and its end.
    pub hidden: f64,
}

impl PeakTracker {
    /// From the state just before t = 0.
    pub fn new(monitor: &dyn Monitor, run: &Run<'_>, start: &TimeLevel, nonlinear: Option<&dyn NonlinearTerm>) -> Self {
        let readout = monitor.read(0.0_f64.next_down(), &start.values, &start.rates, nonlinear);
        let trends = readout.levels.iter().map(|it| Trend { first: it.height, last: it.height, slope: 0.0 }).collect();
        let mut history = History::new(monitor, &run.transient.outputs, run.end());
        history.add(0.0, readout);
        Self { history, trends }
    }

    /// Those of now.
    pub fn heights(&self) -> impl Iterator<Item = f64> {
        self.trends.iter().map(|trend| trend.last)
    }

    /// Whether a `rise` from a `height` would be a result's peak, and counts for more than a `share` of its scale.
    pub fn may_peak(&self, result: usize, height: f64, rise: f64, share: f64, pressure: f64) -> bool {
        let scale = (height - self.trends[result].first).max(LEAST_SCALE * pressure);
        rise > share * scale && height + rise > self.history.peaks[result].1.height
    }

    /// Of a step of this `length` with this `end`, in a field of this `pressure`.
    pub fn bearing(&self, end: &Readout, length: f64, pressure: f64) -> Bearing {
        let mut bearing = Bearing::default();
        for ((trend, (_, peak)), level) in self.trends.iter().zip(&self.history.peaks).zip(&end.levels) {
            let highest = peak.height.max(level.height);
            let scale = (highest - trend.first).max(LEAST_SCALE * pressure);
            if highest.is_infinite() || scale == 0.0 {
                continue;
            }
            bearing.gain = bearing.gain.max((level.height - peak.height) / scale);
            // The parabola that starts with the last slope and passes through the end.
            let (straight, change) = (trend.slope * length, level.height - trend.last);
            if straight > 0.0 && change < 0.5 * straight {
                let top = trend.last + straight.powi(2) / (4.0 * (straight - change));
                bearing.hidden = bearing.hidden.max((top - highest) / scale);
            }
        }
        bearing
    }

    /// Takes the end of a step of this `length`, which is 0 at a knot.
    pub fn accept(&mut self, time: f64, readout: Readout, length: f64) {
        for (trend, level) in self.trends.iter_mut().zip(&readout.levels) {
            if length > 0.0 {
                trend.slope = (level.height - trend.last) / length;
            }
            trend.last = level.height;
        }
        self.history.add(time, readout);
    }
}
