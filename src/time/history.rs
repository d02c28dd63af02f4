//! Results that are followed between the outputs: their peaks, and their course for plots.

use std::collections::BTreeSet;

use crate::fem::nonlinear::NonlinearTerm;

pub trait Monitor {
    /// All that it reads, in ascending order.
    fn unknowns(&self) -> &[u32];

    /// From y and ẏ. The `time` is infinite in a steady state.
    fn read(&self, time: f64, values: &[f64], rates: &[f64], nonlinear: Option<&dyn NonlinearTerm>) -> Readout;

    /// How many rows are worth keeping.
    fn most_rows(&self) -> usize;
}

pub struct Readout {
    /// Of each result whose peak is sought. All are pressures or stresses.
    pub levels: Vec<Level>,
    /// What is kept of this time.
    pub row: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Level {
    /// The peak is where this is largest. Infinite once a law keeps the result from rising further.
    pub height: f64,
    pub value: f64,
    /// Where on a fault it lies.
    pub point: usize,
}

pub struct Row {
    pub time: f64,
    pub values: Vec<f64>,
    /// The sum of all levels'.
    height: f64,
}

#[derive(Default)]
pub struct History {
    /// At a jump, the state before comes first.
    pub rows: Vec<Row>,
    /// The earliest time at which each level is highest.
    pub peaks: Vec<(f64, Level)>,
    /// Whether rows were dropped.
    pub is_thinned: bool,
    most_rows: usize,
    end: f64,
    /// Those whose rows are never dropped.
    outputs: Vec<f64>,
}

impl History {
    pub fn new(monitor: &dyn Monitor, outputs: &[f64], end: f64) -> Self {
        let most_rows = monitor.most_rows();
        let outputs = if 2 * outputs.len() <= most_rows { outputs.to_vec() } else { Vec::new() };
        Self { most_rows, end, outputs, ..Self::default() }
    }

    /// The times may come in any order.
    pub fn add(&mut self, time: f64, Readout { levels, row }: Readout) {
        if self.peaks.is_empty() {
            self.peaks.extend(levels.iter().map(|&level| (time, level)));
        }
        let height = levels.iter().map(|level| level.height).filter(|height| height.is_finite()).sum();
        for (peak, level) in self.peaks.iter_mut().zip(levels) {
            if level.height > peak.1.height || level.height == peak.1.height && time < peak.0 {
                *peak = (time, level);
            }
        }
        self.rows.push(Row { time, values: row, height });
        if self.rows.len() > 3 * self.most_rows {
            self.sort();
        }
    }

    /// Puts the rows in order. Of too many, it keeps the highest in each even part of the run, the outputs and the peaks.
    pub fn sort(&mut self) {
        self.rows.sort_by(|a, b| a.time.total_cmp(&b.time));
        if self.rows.len() > self.most_rows {
            let part = |time: f64| (time / self.end * (self.most_rows - self.outputs.len()) as f64) as usize;
            // The faults' peaks are the last.
            let peaks = self.peaks.iter().rev().take(self.most_rows / 4).map(|peak| peak.0);
            let kept = BTreeSet::from_iter(peaks.chain(self.outputs.iter().copied()).chain([0.0]).map(f64::to_bits));
            self.rows.dedup_by(|later, earlier| {
                let is_spare = part(later.time) == part(earlier.time)
                    && [later.time, earlier.time].iter().all(|time| !kept.contains(&time.to_bits()));
                if is_spare && later.height > earlier.height {
                    std::mem::swap(later, earlier);
                }
                is_spare
            });
            self.is_thinned = true;
        }
    }
}
