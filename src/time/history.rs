//! Results that are followed between the outputs: their peaks, and their course for plots.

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
    /// Whether a load of its own keeps it rising up to the next knot, as a flowing well's rate does.
    pub is_driven: bool,
}

#[derive(Default)]
pub struct History {
    /// Each with its time. At a jump, the state before comes first.
    pub rows: Vec<(f64, Vec<f64>)>,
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
        for (peak, level) in self.peaks.iter_mut().zip(levels) {
            if level.height > peak.1.height || level.height == peak.1.height && time < peak.0 {
                *peak = (time, level);
            }
        }
        self.rows.push((time, row));
        if self.rows.len() > 3 * self.most_rows {
            self.sort();
        }
    }

    /// Puts the rows in order. Of too many, it keeps one for each even part of the run.
    pub fn sort(&mut self) {
        self.rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        if self.rows.len() > self.most_rows {
            let part = |time: f64| (time / self.end * (self.most_rows - self.outputs.len()) as f64) as usize;
            let is_output = |time: f64| self.outputs.binary_search_by(|output| output.total_cmp(&time)).is_ok();
            self.rows.dedup_by(|later, earlier| part(later.0) == part(earlier.0) && !is_output(later.0));
            self.is_thinned = true;
        }
    }
}
