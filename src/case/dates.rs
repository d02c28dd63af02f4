//! Dates in their usual spellings. No time zone is ever looked up, so a day is always 24 hours.

use std::sync::LazyLock;

use jiff::{SignedDuration, Timestamp, civil, tz::Offset};

use super::text::quoted;

/// Their English names, in lower case.
static MONTHS: LazyLock<Vec<String>> = LazyLock::new(|| {
    (1..=12).map(|month| civil::date(2000, month, 1).strftime("%B").to_string().to_lowercase()).collect()
});

/// How to read a date like 03/04/25.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Day,
    Month,
    Year,
}

/// By what comes first.
pub const ORDERS: [(&str, DateOrder); 3] =
    [("dmy", DateOrder::Day), ("mdy", DateOrder::Month), ("ymd", DateOrder::Year)];

/// An instant. One that was written without an offset counts as UTC.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub instant: Timestamp,
    offset_minutes: Option<f64>,
}

impl Date {
    pub fn in_utc(instant: Timestamp) -> Self {
        Self { instant, offset_minutes: None }
    }

    pub fn seconds_since(self, start: Self) -> f64 {
        self.instant.duration_since(start.instant).as_secs_f64()
    }

    /// Whether one is in a zone other than UTC and the other names none.
    pub fn is_zoned_unlike(self, other: Self) -> bool {
        self.offset_minutes.xor(other.offset_minutes).is_some_and(|minutes| minutes != 0.0)
    }
}

/// Whether a text is meant as a date, not as a quantity.
pub fn looks_like_one(text: &str) -> bool {
    let (day, _) = split_clock(text.trim());
    let words = words(day);
    let number = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    words.len() == 3 && words.iter().all(|word| number(word) || month(word).is_some())
}

/// Reads a date that stands alone. One that could be read in two ways is refused.
pub fn read(text: &str) -> Result<Date, String> {
    let mut readings = ORDERS.iter().filter_map(|order| read_as(text, order.1));
    let date = readings.next().ok_or_else(|| unreadable(text))?;
    if readings.any(|other| other != date) {
        let text = quoted(text);
        return Err(format!("{text} is ambiguous: the day or the month may come first; write it like 2025-03-31"));
    }
    Ok(date)
}

pub fn unreadable(text: &str) -> String {
    format!("{} is not a date; write it like 2025-03-31 or 2025-03-31T14:30:00+02:00", quoted(text))
}

pub fn read_as(text: &str, order: DateOrder) -> Option<Date> {
    let (day, clock) = split_clock(text.trim());
    let midnight = Offset::UTC.to_timestamp(calendar_day(day, order)?.at(0, 0, 0, 0)).ok()?;
    let (seconds, offset_minutes) = if clock.is_empty() { (0.0, None) } else { time_of_day(clock)? };
    let since_midnight = SignedDuration::from_secs_f64(seconds - 60.0 * offset_minutes.unwrap_or(0.0));
    Some(Date { instant: midnight.checked_add(since_midnight).ok()?, offset_minutes })
}

/// The first day of a month like `2025-03`, `3/2025` or `March 2025`. With `short`, also of `Mar-25` and `202503`.
pub fn read_month(text: &str, short: bool) -> Option<Date> {
    let is_year = |word: &str| word.len() == 4 && word.bytes().all(|byte| byte.is_ascii_digit());
    let (month_word, year) = match words(text)[..] {
        // `2025.10` may be a decimal year.
        [year, month] if is_year(year) && !text.contains(['.', ',']) => (month, year),
        [month, year] if is_year(year) => (month, year),
        [name, year] if short && month(name).is_some() => (name, year),
        [packed] if short && packed.len() == 6 && packed.is_ascii() => (&packed[4..], &packed[..4]),
        _ => return None,
    };
    read_as(&format!("1/{month_word}/{year}"), DateOrder::Day).filter(|_| !text.trim().starts_with('-'))
}

/// The day, and the time of day that starts with the hour before the first colon.
fn split_clock(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text, "") };
    let (day, clock) = text.split_at(text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
    (day.trim_end_matches(['T', 't']), clock)
}

fn words(day: &str) -> Vec<&str> {
    let parts = day.split(|letter: char| letter.is_whitespace() || "-/.,'".contains(letter));
    parts.filter(|word| !word.is_empty()).take(5).collect()
}

fn month(word: &str) -> Option<i8> {
    // Eclipse decks spell July JLY.
    let word = word.to_lowercase().replace("jly", "jul");
    (1..).zip(&*MONTHS).find(|(_, name)| word.len() >= 3 && name.starts_with(&word)).map(|(number, _)| number)
}

fn calendar_day(text: &str, order: DateOrder) -> Option<civil::Date> {
    let mut words = words(text);
    let weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
    if words.len() == 4 && weekdays.iter().any(|day| words[0].to_lowercase().starts_with(day)) {
        words.remove(0);
    }
    // No country writes the month first with dots.
    let dotted = text.contains('.');
    let [year, month_word, day] = match (&words[..], order) {
        (&[packed], _) if packed.len() == 8 && packed.is_ascii() => [&packed[..4], &packed[4..6], &packed[6..]],
        (&[year, month, day], _) if year.len() == 4 && year.parse::<u16>().is_ok() => [year, month, day],
        (&[first, day, year], _) if month(first).is_some() => [year, first, day],
        (&[day, second, year], _) if month(second).is_some() => [year, second, day],
        (&[day, month, year], DateOrder::Day) => [year, month, day],
        (&[month, day, year], DateOrder::Month) if !dotted => [year, month, day],
        // A year comes first only where the others are padded, as in 25-03-04.
        (&[year, month, day], DateOrder::Year) if month.len() == 2 && day.len() == 2 => [year, month, day],
        _ => return None,
    };
    let day = ["st", "nd", "rd", "th"].iter().find_map(|ending| day.strip_suffix(ending)).unwrap_or(day);
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year) => year,
        // As POSIX reads them: from 1969 to 2068.
        (2, year) => 1969 + (year + 31) % 100,
        _ => return None,
    };
    civil::Date::new(year, month(month_word).or_else(|| month_word.parse().ok())?, day.parse().ok()?).ok()
}

/// The seconds since midnight and the offset in a text like `14:30`, `2:30:00 PM` or `14:30:00.5+02:00`.
fn time_of_day(text: &str) -> Option<(f64, Option<f64>)> {
    let lower = text.to_lowercase();
    let (clock, rest) =
        lower.split_at(lower.find(|letter| !matches!(letter, '0'..='9' | ':' | '.')).unwrap_or(lower.len()));
    let mut parts = clock.split(':');
    let (mut hour, minute) = (parts.next()?.parse::<u8>().ok()?, parts.next()?.parse::<u8>().ok()?);
    let second = parts.next().map_or(Some(0.0), |second| second.parse::<f64>().ok())?;
    let mut zone = rest.trim();
    if let Some((half, hours)) = [("am", 0), ("pm", 12)].into_iter().find(|(half, _)| zone.starts_with(half)) {
        hour = (1..=12).contains(&hour).then_some(hour % 12 + hours)?;
        zone = zone[half.len()..].trim();
    }
    let seconds = 3600.0 * f64::from(hour) + 60.0 * f64::from(minute) + second;
    let valid = parts.next().is_none() && minute < 60 && second < 60.0 && seconds <= 86_400.0;
    valid.then_some((seconds, if zone.is_empty() { None } else { Some(offset_minutes(zone)?) }))
}

fn offset_minutes(zone: &str) -> Option<f64> {
    let offset = ["utc", "gmt", "z"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    if offset.is_empty() {
        return Some(0.0);
    }
    let digits = offset.strip_prefix(['+', '-'])?.replace(':', "");
    let number: u16 = digits.parse().ok()?;
    let (hours, minutes) = if digits.len() <= 2 { (number, 0) } else { (number / 100, number % 100) };
    let sign = if offset.starts_with('-') { -1.0 } else { 1.0 };
    (hours <= 14 && minutes < 60).then(|| sign * f64::from(60 * hours + minutes))
}
