//! The slip rate along one fault, step by step. An earthquake is over in seconds, so no output would show it.

use serde::{Deserialize, Serialize};

/// Each place has the largest rate in its stretch of the fault.
const PLACES: usize = 100;
/// Beyond so many times, those that differ least from the one before are dropped.
const MOST_TIMES: usize = 300;
/// In decades.
const LEAST_CHANGE: f64 = 0.05;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct RateRecord {
    pub times: Vec<f64>,
    /// log₁₀ of the slip rate, by time and then by place. The places are even.
    pub log_rates: Vec<Vec<f64>>,
    /// How many times the least change has been raised.
    #[serde(skip)]
    thinnings: i32,
    /// The largest rate, and its time.
    #[serde(skip)]
    pub peak: (f64, f64),
}

impl RateRecord {
    /// `points` have their place from 0 to 1, and their rate. No rate is shown as under `slowest`.
    pub fn add(&mut self, time: f64, points: impl Iterator<Item = (f64, f64)>, slowest: f64) {
        let mut row = [None::<f64>; PLACES];
        for (place, rate) in points {
            let own = &mut row[((place * PLACES as f64) as usize).min(PLACES - 1)];
            *own = Some(own.unwrap_or(slowest).max(rate));
            if rate > self.peak.0 {
                self.peak = (rate, time);
            }
        }
        let nearest = |place: usize| {
            (0..PLACES).find_map(|way| row[place.saturating_sub(way)].or_else(|| *row.get(place + way)?))
        };
        let rounded = |place: usize| (100.0 * nearest(place).unwrap_or(slowest).log10()).round() / 100.0;
        self.push(time, (0..PLACES).map(rounded).collect());
        while self.times.len() > MOST_TIMES {
            self.thinnings += 1;
            let rows = std::mem::take(&mut self.times).into_iter().zip(std::mem::take(&mut self.log_rates));
            rows.for_each(|(time, row)| self.push(time, row));
        }
    }

    /// The last row makes way for it, unless that differs enough from the one before.
    fn push(&mut self, time: f64, row: Vec<f64>) {
        let least = LEAST_CHANGE * 1.3_f64.powi(self.thinnings);
        if let [.., before, last] = &self.log_rates[..]
            && before.iter().zip(last).all(|(before, last)| (before - last).abs() < least)
        {
            self.times.pop();
            self.log_rates.pop();
        }
        self.times.push(time);
        self.log_rates.push(row);
    }
}
