//! Eclipse's units, dates and keywords.

use jiff::{SignedDuration, Timestamp, civil::DateTime, tz::TimeZone};

use crate::{
    eclipse::{DAY, UnitSystem},
    model::{Dimension, Units},
    report::OutputSetup,
};

/// The format needs a date: 1 January 2000, where the case has none.
const DEFAULT_START: Timestamp = Timestamp::constant(946_684_800, 0);
pub const MILLIDARCY: f64 = 9.869_233e-16;

/// At most eight letters.
pub fn keyword(column: &str, component: &str) -> String {
    let stem = match column {
        "displacement" => "disp",
        "darcy_flux" => "flux",
        "effective_stress" => "effstr",
        "mean_effective_stress" => "meaneffs",
        "permeability" => "perm",
        other => other,
    };
    let letters = stem.chars().filter(char::is_ascii_alphanumeric).take(8 - component.len());
    letters.chain(component.chars()).collect::<String>().to_uppercase()
}

/// The factor from a case's units to m, bar and day.
pub fn to_metric(units: &Units, dimension: Dimension) -> f64 {
    units.in_si(dimension) / UnitSystem::Metric.pascals().powi(dimension.pressure) / DAY.powi(dimension.time)
}

/// In UTC. The calendar ends with the year 9999; the count of days, which readers prefer, does not.
pub fn date(setup: &OutputSetup, time: f64) -> DateTime {
    let seconds = (time * setup.units.in_si(Dimension::TIME) * 1e3).round() / 1e3;
    let elapsed = SignedDuration::try_from_secs_f64(seconds).unwrap_or(SignedDuration::MAX);
    TimeZone::UTC.to_datetime(setup.start.unwrap_or(DEFAULT_START).checked_add(elapsed).unwrap_or(Timestamp::MAX))
}

/// The day, month, year, hour, minute, and the microseconds within the minute.
pub fn date_items(date: DateTime) -> [i32; 6] {
    let microseconds = i32::from(date.second()) * 1_000_000 + date.subsec_nanosecond() / 1000;
    [date.day().into(), date.month().into(), date.year().into(), date.hour().into(), date.minute().into(), microseconds]
}
