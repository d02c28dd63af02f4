//! The dates of a case's times, in UTC.

use jiff::{SignedDuration, Timestamp};

use super::{Dimension, Units};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calendar {
    pub start: Timestamp,
    /// In one unit of time.
    seconds: f64,
}

impl Calendar {
    pub fn new(start: Timestamp, units: &Units) -> Self {
        Self { start, seconds: units.in_si(Dimension::TIME) }
    }

    /// To the millisecond. None after the year 9999.
    pub fn instant(&self, time: f64) -> Option<Timestamp> {
        let milliseconds = (time * self.seconds * 1e3).round();
        self.start.checked_add(SignedDuration::from_millis(milliseconds as i64)).ok().filter(|_| time.is_finite())
    }

    pub fn time(&self, instant: Timestamp) -> f64 {
        instant.duration_since(self.start).as_secs_f64() / self.seconds
    }

    /// To the second, as in `2025-01-31T14:30:00Z`.
    pub fn date(&self, time: f64) -> Option<String> {
        Some(self.instant(time)?.round(jiff::Unit::Second).ok()?.to_string())
    }

    /// All in one form: as in `2025-01-31` if each is a midnight, and else with the time of day.
    pub fn dates(&self, times: &[f64]) -> Vec<String> {
        let full: Vec<_> = times.iter().filter_map(|&time| Some(self.instant(time)?.to_string())).collect();
        let days: Option<Vec<_>> = full.iter().map(|date| Some(date.strip_suffix("T00:00:00Z")?.to_owned())).collect();
        days.unwrap_or(full)
    }
}
