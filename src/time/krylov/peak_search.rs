//! Reads the monitored results from the closed-form solution, and closes in on their peaks.

use super::{
    event_search::{self, BATCH},
    superposition::Superposition,
};
use crate::{
    control::Control,
    failure::Failure,
    fem::System,
    time::history::{History, Monitor, Readout},
};

/// The run is also read at the ends of this many even parts, so that a plot shows no corners.
const EVEN_PARTS: u32 = 48;
/// Up to this many knots are read just after their jumps too.
const FEW_KNOTS: usize = 400;
/// The gaps beside each peak are halved this often. That leaves under 1e-4 of a diffusive one.
const HALVINGS: usize = 4;

pub struct PeakSearch<'a> {
    monitor: &'a dyn Monitor,
    control: &'a Control,
    knots: &'a [f64],
    /// Only the monitor's rows are filled.
    values: Vec<f64>,
    rates: Vec<f64>,
    reads_rates: bool,
}

/// A history, with each result's largest height at the times whose error is known.
pub struct Scan {
    pub history: History,
    checked_heights: Vec<f64>,
    /// For each result, what may be checked in place of its peak.
    stand_ins: Vec<StandIn>,
    /// A difference in height that does not count.
    negligible: f64,
}

/// Of the times at which a result is as good as at its peak, the one that is longest after a knot. A short lag takes many solves.
#[derive(Clone, Copy)]
struct StandIn {
    time: f64,
    lag: f64,
    height: f64,
}

impl Scan {
    /// The time of each peak that passes all that was checked, and the time to check for it.
    pub fn unchecked_peaks(&self) -> (Vec<f64>, Vec<f64>) {
        let peaks = self.history.peaks.iter().zip(&self.checked_heights).zip(&self.stand_ins);
        let unchecked = peaks.filter(|(((_, peak), checked), _)| peak.height - *checked > self.negligible);
        unchecked.map(|((peak, _), stand_in)| (peak.0, stand_in.time)).unzip()
    }

    fn add(&mut self, [time, lag]: [f64; 2], readout: Readout, is_checked: bool) {
        let heights = Vec::from_iter(readout.levels.iter().map(|level| level.height));
        self.history.add(time, readout);
        self.checked_heights.resize(heights.len(), f64::NEG_INFINITY);
        self.stand_ins.resize(heights.len(), StandIn { time, lag, height: f64::NEG_INFINITY });
        for (index, height) in heights.into_iter().enumerate() {
            let (least, old) = (self.history.peaks[index].1.height - 0.5 * self.negligible, self.stand_ins[index]);
            if height >= least && (lag > old.lag || old.height < least) {
                self.stand_ins[index] = StandIn { time, lag, height };
            }
            if is_checked {
                self.checked_heights[index] = self.checked_heights[index].max(height);
            }
        }
    }
}

impl<'a> PeakSearch<'a> {
    pub fn new<const D: usize>(
        monitor: &'a dyn Monitor,
        system: &System<D>,
        control: &'a Control,
        knots: &'a [f64],
    ) -> Self {
        let (values, reads_rates) = (vec![0.0; system.roles.len()], system.has_dashpots);
        Self { monitor, control, knots, rates: values.clone(), values, reads_rates }
    }

    /// `checked` are the times whose error is known, in order.
    pub fn scan(&mut self, solution: &Superposition<'_>, checked: &[f64], negligible: f64) -> Result<Scan, Failure> {
        let (run, end) = (solution.run, solution.run.end());
        let mut times = event_search::times(self.knots, end, run.norms.fastest_rate);
        if self.knots.len() > FEW_KNOTS {
            times.retain(|time| *time == 0.0 || !is_among(self.knots, *time));
        }
        times.extend(self.knots.iter().map(|knot| knot.next_down()).filter(|&time| time > 0.0));
        times.extend((1..EVEN_PARTS).map(|part| end * f64::from(part) / f64::from(EVEN_PARTS)));
        times.extend(checked);
        let history = History::new(self.monitor, &run.transient.outputs, end);
        let (mut scan, mut all) =
            (Scan { history, checked_heights: Vec::new(), stand_ins: Vec::new(), negligible }, Vec::new());
        for _ in 0..=HALVINGS {
            times.sort_by(f64::total_cmp);
            times.dedup();
            self.read(solution, &times, checked, &mut scan)?;
            all.append(&mut times);
            all.sort_by(f64::total_cmp);
            for &(peak, _) in &scan.history.peaks {
                let before = all[..all.partition_point(|&time| time < peak.next_down())].last();
                let after = all.get(all.partition_point(|&time| time <= peak));
                times.extend(before.into_iter().chain(after).map(|other| 0.5 * (peak + other)));
            }
        }
        Ok(scan)
    }

    fn read(
        &mut self,
        solution: &Superposition<'_>,
        times: &[f64],
        checked: &[f64],
        scan: &mut Scan,
    ) -> Result<(), Failure> {
        let rows = self.monitor.unknowns();
        for batch in times.chunks((BATCH[1] / rows.len().max(1)).clamp(1, BATCH[0])) {
            let at_rows = |of_rates: bool| solution.sample(batch, of_rates).at(rows);
            let sources = [Some(at_rows(false)), self.reads_rates.then(|| at_rows(true))];
            for (column, &time) in batch.iter().enumerate() {
                self.control.check()?;
                for (target, source) in [&mut self.values, &mut self.rates].into_iter().zip(sources.iter().flatten()) {
                    rows.iter().zip(source.col(column).iter()).for_each(|(&row, &value)| target[row as usize] = value);
                }
                let readout = self.monitor.read(time, &self.values, &self.rates, None);
                // The instant before a jump goes by the jump's time.
                let time = if is_among(self.knots, time.next_up()) { time.next_up() } else { time };
                let knot = self.knots[..self.knots.partition_point(|&knot| knot < time)].last().unwrap_or(&0.0);
                scan.add([time, time - knot], readout, time == 0.0 || is_among(checked, time));
            }
        }
        Ok(())
    }
}

fn is_among(times: &[f64], time: f64) -> bool {
    times.binary_search_by(|other| other.total_cmp(&time)).is_ok()
}
