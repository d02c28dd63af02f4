//! Which columns of a table give its times, and the time of each row.

use std::rc::Rc;

use super::{headings, likenesses, named_column};
use crate::{
    case::{
        clock::Clock,
        dates::{self, Date, DateOrder},
        files::{
            DataFile,
            rows::SheetRow,
            sheet::Sheet,
            title::{Title, fold},
        },
        keys::ScheduleKeys,
        quantity::Measure,
        text::quoted,
    },
    model::{Dimension, Unit},
};

const TIME: &[&str] = &["time", "t", "elapsedtime"];
const DATE: &[&str] = &["date", "datetime", "timestamp", "dates"];
/// Words of other headings over dates, and keys of others over times.
const DATE_WORDS: &str =
    "date dates dateprd datetime timestamp datum dato fecha month period yearmonth yyyymm yyyymmdd";
const TIME_KEYS: &str = "time t elapsedtime elapsed timeelapsed simtime simulationtime timesincestart zeit months";
/// The keys of a column that gives the time of day beside a date.
const TIMES_OF_DAY: &str = "time t elapsedtime timeofday starttime localtime clock hour zeit uhrzeit hora heure tid";
/// Words of headings that may tell a part of the time.
const PART_WORDS: &str = "time hour minute day doy";
/// The keys of a date's parts, if each has a column.
const PARTS: [&str; 3] = ["year", "month", "day"];

pub struct Times {
    /// The one that gives them, then any others that hold no values since they tell the time too.
    pub columns: Vec<usize>,
    /// Negative before the start.
    pub of_rows: Vec<f64>,
}

fn is_plain_clock(title: &Title) -> bool {
    !title.is_bare && [TIME, DATE].iter().any(|keys| keys.contains(&title.key.as_str()))
}

fn may_be_date(title: &Title) -> bool {
    title.has_word(DATE_WORDS) || title.key.starts_with("date") || title.key.ends_with("date")
}

/// As `time_h`, `Elapsed` and `days` are.
fn may_be_time(title: &Title) -> bool {
    let is_span =
        || Unit::is_spelling(&title.key) && Unit::parse(&title.key).is_ok_and(|it| it.dimension == Dimension::TIME);
    TIME_KEYS.split(' ').any(|key| key == title.key) || title.key.len() > 1 && is_span()
}

/// A table with a column of times or dates.
pub fn sheet(file: &DataFile) -> Option<Rc<Sheet>> {
    let has = |titles: &[Title], is_clock: &dyn Fn(&Title) -> bool| titles.len() > 1 && titles.iter().any(is_clock);
    let Some(name) = file.entry.optional(ScheduleKeys::time_column, |node| node.text())? else {
        let needs = "a \"time\" or a \"date\" column, or the \"time_column\" that you may give, and a column of values";
        let likely = |title: &Title| may_be_date(title) || may_be_time(title);
        return Sheet::read_by(file, &[&|titles| has(titles, &is_plain_clock), &|titles| has(titles, &likely)], needs);
    };
    let key = fold(name);
    let is_named = |title: &Title| likenesses(title, name, &key).contains(&true);
    Sheet::read_by(file, &[&|titles| has(titles, &is_named)], &format!("the column {name:?} and a column of values"))
}

impl Times {
    pub fn read(file: &DataFile, sheet: &Sheet, clock: &Clock) -> Option<Self> {
        let mut columns = clock_columns(file, sheet)?;
        let (column, title) = (columns[0], &sheet.titles[columns[0]]);
        let of_rows = match dates(file, sheet, &columns)? {
            Some(dates) => {
                file.entry.forbid(&[ScheduleKeys::time_unit], "does not go with a column of dates; remove it");
                let times = dates.into_iter().map(|date| clock.since_start(date, &file.node)).collect();
                file.accept(sheet.rows[0].place(column), times)?
            }
            None => {
                file.entry.forbid(&[ScheduleKeys::date_order], "goes only with a column of dates; remove it");
                // Over times, even a last `h` or `d` is a unit.
                let timed = Title::new(&format!("time {}", title.text));
                let title = if title.unit.is_none() && timed.is_bare { &timed } else { title };
                let scale =
                    title.conversion_or(ScheduleKeys::time_unit, Dimension::TIME, file, sheet.heading(column))?;
                file.each(&sheet.rows, |row| sheet.number(file, row, column, (Measure::TIME, scale)))?
            }
        };
        doubt_unused(file, sheet, &columns);
        columns.extend((0..sheet.titles.len()).filter(|&column| is_plain_clock(&sheet.titles[column])));
        Some(Self { columns, of_rows })
    }
}

/// Warns of other columns that seem to tell the time, or a part of it, unless the case has named its own.
fn doubt_unused(file: &DataFile, sheet: &Sheet, used: &[usize]) {
    let is_chosen = file.entry.get(ScheduleKeys::time_column).is_some();
    let values = file.entry.value[ScheduleKeys::column.name].as_str();
    for (column, title) in sheet.titles.iter().enumerate().filter(|(column, _)| !used.contains(column)) {
        let cell = sheet.rows[0].cell(column);
        let is_rival = may_be_time(title) || may_be_date(title) && dates::looks_like_one(cell);
        let is_part = title.has_word(PART_WORDS) && !title.may_hide_unit();
        let holds_values =
            sheet.titles.len() == used.len() + 1 || values.is_some_and(|it| fold(it) == fold(&title.text));
        if !holds_values && (cell.contains(':') && is_part || !is_chosen && (is_rival || is_part)) {
            let (taken, left) = (quoted(&sheet.titles[used[0]].text), quoted(&title.text));
            let remedy = "if it belongs to them, join the two in one column, or choose with \"time_column\"";
            file.warn(
                sheet.heading(column),
                format!("the times are taken from {taken}, and {left} is not used; {remedy}"),
            );
        }
    }
}

/// That of the times or the dates; or a date's and its time of day's; or a year's, a month's and perhaps a day's.
fn clock_columns(file: &DataFile, sheet: &Sheet) -> Option<Vec<usize>> {
    let all =
        |fits: &dyn Fn(&Title) -> bool| Vec::from_iter((0..sheet.titles.len()).filter(|&it| fits(&sheet.titles[it])));
    let plain = |keys: &[&str]| {
        let key = keys.iter().find(|&&key| sheet.titles.iter().any(|title| !title.is_bare && title.key == key));
        sheet.only(file, |title| !title.is_bare && key == Some(&&*title.key))
    };
    let has_colons = |&column: &usize| sheet.rows.iter().any(|row| row.cell(column).contains(':'));
    let is_dated = |&column: &usize| dates::looks_like_one(sheet.rows[0].cell(column));
    let with_hours = |date: usize| {
        let hours = all(&|title| TIMES_OF_DAY.split(' ').any(|key| key == title.key));
        let of_day = hours.into_iter().find(|time| *time != date && has_colons(time) && !is_dated(time));
        Some([date].into_iter().chain(of_day.filter(|_| !has_colons(&date))).collect())
    };
    if let Some(node) = file.entry.get(ScheduleKeys::time_column) {
        return with_hours(named_column(file, sheet, &node, &all(&|_| true))?);
    }
    let mut dated = all(&may_be_date);
    match (plain(DATE)?, plain(TIME)?) {
        (Some(date), Some(time)) if has_colons(&time) => return Some(vec![date, time]),
        (None, Some(time)) if is_dated(&time) || !has_colons(&time) || dated.is_empty() => return Some(vec![time]),
        (Some(_), Some(time)) => return Some(vec![time]),
        (Some(date), None) => return with_hours(date),
        (None, _) => {}
    }
    let parts: Vec<_> = PARTS.iter().map_while(|&part| sheet.titles.iter().position(|it| it.key == part)).collect();
    if dated.iter().any(is_dated) {
        dated.retain(is_dated);
    } else if parts.len() > 1 {
        return Some(parts);
    }
    // A month's number or name says too little, and `day` beside it is no time since the start.
    let timed = all(&may_be_time);
    let has_dates =
        dated.iter().any(|date| is_dated(date) || dates::read_month(sheet.rows[0].cell(*date), true).is_some());
    let is_rival = |time: &&usize| !dated.contains(time) && !has_colons(time);
    let found = if has_dates {
        Vec::from_iter(dated.iter().chain(timed.iter().filter(is_rival)).copied())
    } else {
        all(&|title| may_be_date(title) || may_be_time(title))
    };
    match found[..] {
        [only] if timed == [only] => Some(found),
        [only] => with_hours(only),
        _ => {
            file.entry.missing(ScheduleKeys::time_column, &format!("the column of times: {}", headings(sheet, &found)))
        }
    }
}

/// None if the column holds times since the start.
fn dates(file: &DataFile, sheet: &Sheet, columns: &[usize]) -> Option<Option<Vec<Date>>> {
    let (column, title) = (columns[0], &sheet.titles[columns[0]]);
    let cells = || sheet.rows.iter().map(|row| row.cell(column));
    let first = sheet.rows[0].cell(column);
    let is_year = |cell: &str| cell.parse().is_ok_and(|year: f64| (1800.0..2200.0).contains(&year));
    let is_packed = |cell: &str| cell.get(..4).is_some_and(is_year) && dates::read(cell).is_ok();
    let is_number = !matches!(sheet.style.read(first), Ok(None));
    let are_years = (title.has_word("year years yr") || may_be_date(title)) && cells().all(is_year);
    let is_dated = columns.len() > 1
        || are_years
        || may_be_date(title) && !TIME_KEYS.split(' ').any(|key| key == title.key)
        || dates::looks_like_one(first)
        || !is_number && dates::read_month(first, true).is_some()
        || !TIME.contains(&title.key.as_str()) && cells().all(is_packed);
    if !is_dated {
        return Some(None);
    }
    let text = |row: &SheetRow| match *columns {
        [year] if are_years => format!("{}-01-01", row.cell(year)),
        [year, month, ref day @ ..] if sheet.titles[month].key == PARTS[1] => {
            format!("{}-{}-{}", row.cell(year), row.cell(month), day.first().map_or("01", |&day| row.cell(day)))
        }
        _ => columns.iter().map(|&column| row.cell(column)).collect::<Vec<_>>().join(" ").trim().to_owned(),
    };
    let order = file.entry.optional(ScheduleKeys::date_order, |node| node.choice(&dates::ORDERS))?;
    let months = |short| sheet.rows.iter().map(|row| dates::read_month(&text(row), short)).collect::<Option<Vec<_>>>();
    // `Mar-25` and `202503` may be days, unless the heading, the case or the next row shows that they are months.
    let are_monthly = |dates: &Vec<Date>| {
        let is_next = |[one, other]: &[Date; 2]| (28.0..=31.0).contains(&(other.seconds_since(*one).abs() / 86_400.0));
        title.has_word("month yearmonth yyyymm")
            || !is_number && (order.is_some() || dates.array_windows().any(is_next))
    };
    match months(false).or_else(|| months(true).filter(are_monthly)) {
        Some(months) => Some(Some(months)),
        None => days(file, sheet, column, order, &text).map(Some),
    }
}

/// The whole column settles whether the day or the month comes first, or else the `given` order must.
fn days(
    file: &DataFile,
    sheet: &Sheet,
    column: usize,
    given: Option<DateOrder>,
    text: &dyn Fn(&SheetRow) -> String,
) -> Option<Vec<Date>> {
    let orders = dates::ORDERS.iter().map(|order| order.1).filter(|&order| given.is_none_or(|given| given == order));
    let reading =
        |order: DateOrder| sheet.rows.iter().map_while(|row| dates::read_as(&text(row), order)).collect::<Vec<_>>();
    let mut readings: Vec<_> = orders.map(reading).collect();
    readings.sort_by_key(|dates| std::cmp::Reverse(dates.len()));
    let best = readings.remove(0);
    if best.len() < sheet.rows.len() {
        // In a column of months, the first row that is none is at fault.
        let months = sheet.rows.iter().take_while(|row| dates::read_month(&text(row), false).is_some()).count();
        let row = &sheet.rows[best.len().max(months).min(sheet.rows.len() - 1)];
        let text = text(row);
        let is_date = dates::ORDERS.iter().any(|order| dates::read_as(&text, order.1).is_some());
        let misfit = "does not fit the order of day and month of the other dates, or \"date_order\"";
        let detail = if is_date { format!("{} {misfit}", quoted(&text)) } else { dates::unreadable(&text) };
        return file.refuse(row.place(column), detail);
    }
    let rivals = readings.iter().filter(|other| other.len() == best.len());
    if let Some(index) = rivals.filter_map(|other| other.iter().zip(&best).position(|(one, other)| one != other)).min()
    {
        let row = &sheet.rows[index];
        let remedy = r#"give "date_order": "dmy" or "mdy" beside "file", or write dates like 2025-03-31"#;
        return file.refuse(row.place(column), format!("{} is ambiguous; {remedy}", quoted(&text(row))));
    }
    Some(best)
}
