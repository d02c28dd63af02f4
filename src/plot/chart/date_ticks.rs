//! Ticks at round dates.

use jiff::{Timestamp, civil, tz::TimeZone};

use crate::model::Calendar;

const DAY: i64 = 86_400;
const MONTH_SECONDS: f64 = 2_629_746.0;
const STEPS_IN_SECONDS: [i64; 15] =
    [1, 5, 15, 60, 300, 900, 1800, 3600, 10_800, 21_600, 43_200, DAY, 2 * DAY, 7 * DAY, 14 * DAY];
const STEPS_IN_MONTHS: [i64; 14] = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 12_000, 60_000];

/// About `count` or fewer, each a time with its label. None if the range leaves the calendar, or holds no two whole seconds.
pub fn date_ticks(calendar: &Calendar, range: [f64; 2], count: f64) -> Option<Vec<(f64, String)>> {
    let [first, last] = [calendar.instant(range[0])?, calendar.instant(range[1])?];
    let span = last.as_second() - first.as_second();
    let least = span as f64 / count;
    let (instants, format): (Vec<_>, _) = match STEPS_IN_SECONDS.into_iter().find(|&step| step as f64 >= least) {
        _ if span < 2 => return None,
        Some(step) => {
            let multiples = first.as_second().div_euclid(step)..=last.as_second().div_euclid(step);
            let format = if step >= DAY {
                "%Y-%m-%d"
            } else if step >= 60 {
                "%Y-%m-%d %H:%M"
            } else {
                "%Y-%m-%d %H:%M:%S"
            };
            (multiples.filter_map(|multiple| Timestamp::from_second(multiple * step).ok()).collect(), format)
        }
        None => {
            let step = STEPS_IN_MONTHS.into_iter().find(|&step| step as f64 * MONTH_SECONDS >= least)?;
            let [first, last] = [first, last]
                .map(|end| TimeZone::UTC.to_datetime(end))
                .map(|it| 12 * i64::from(it.year()) + i64::from(it.month()) - 1);
            let start_of = |month: i64| {
                let day = civil::Date::new(month.div_euclid(12) as i16, month.rem_euclid(12) as i8 + 1, 1).ok()?;
                TimeZone::UTC.to_timestamp(day.at(0, 0, 0, 0)).ok()
            };
            let multiples = first.div_euclid(step)..=last.div_euclid(step);
            (
                multiples.filter_map(|multiple| start_of(multiple * step)).collect(),
                if step < 12 { "%Y-%m" } else { "%Y" },
            )
        }
    };
    Some(instants.into_iter().map(|instant| (calendar.time(instant), instant.strftime(format).to_string())).collect())
}
