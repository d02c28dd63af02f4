//! A load's history from a table.

use std::collections::HashSet;

use super::{
    DataFile, Location,
    rows::SheetRow,
    sheet::{Sheet, SheetKind},
    title::{Title, WELL_NAME, fold},
    well_table::rows_by_name,
};
use crate::{
    case::{
        clock::Clock,
        dates::{self, Date, DateOrder},
        keys::ScheduleKeys,
        limits::Counted,
        quantity::{Conversion, Measure},
        reader::Node,
        text::{alternatives, quoted},
    },
    model::{Dimension, Interpolation, Schedule},
    wording::listed,
};

const TIME: &[&str] = &["time", "t", "elapsedtime"];
const DATE: &[&str] = &["date", "datetime", "timestamp", "dates"];
const KIND: SheetKind = SheetKind {
    is_header: |titles| titles.len() > 1 && titles.iter().any(is_clock),
    needs: "a \"time\" or a \"date\" column and a column of values",
};

fn is_clock(title: &Title) -> bool {
    [TIME, DATE].iter().any(|keys| keys.contains(&title.key.as_str()))
}

pub fn read(entry: &Node, interpolation: Interpolation, clock: &Clock, well: Option<&str>) -> Option<Schedule> {
    let file = DataFile::open(entry, ScheduleKeys::file, ScheduleKeys::unit)?;
    let sheet = Sheet::read(&file, &KIND)?;
    // A column "name" or "id" beside one schedule may only label its rows.
    let names = sheet.titles.iter().position(|title| title.is_name() && title.key.starts_with("well"));
    let (times, column) = (times(&file, &sheet, clock), value_column(&file, &sheet, names));
    let has_several =
        |&names: &usize| sheet.rows.iter().any(|row| ![sheet.rows[0].cell(names), ""].contains(&row.cell(names)));
    let rows = match well.zip(names.filter(has_several)) {
        None => Vec::from_iter(&sheet.rows),
        Some((well, names)) => rows_by_name(&file, &sheet, names)?.swap_remove(well).or_else(|| {
            file.refuse(
                sheet.heading(names),
                format!("no row is that of well {}; add its rows, or name it as they do", quoted(well)),
            )
        })?,
    };
    History { file: &file, sheet: &sheet, times: times?, interpolation }.schedule(&rows, column?)
}

/// Those of the `wells` that a table has: in a column for each, or in rows that name them. A `column` of the first kind of
/// table serves them all.
pub fn read_each(
    entry: &Node,
    interpolation: Interpolation,
    clock: &Clock,
    wells: &[&str],
) -> Option<Vec<(String, Schedule)>> {
    let file = DataFile::open(entry, ScheduleKeys::file, ScheduleKeys::unit)?;
    let sheet = Sheet::read(&file, &KIND)?;
    let history = History { file: &file, sheet: &sheet, times: times(&file, &sheet, clock)?, interpolation };
    let wanted: HashSet<&str> = wells.iter().copied().collect();
    let found: Vec<(&str, Vec<&SheetRow>, usize)> = if let Some(names) = sheet.find(&file, WELL_NAME)? {
        let column = value_column(&file, &sheet, Some(names))?;
        rows_by_name(&file, &sheet, names)?.into_iter().map(|(name, rows)| (name, rows, column)).collect()
    } else if entry.get(ScheduleKeys::column).is_some() {
        let schedule = history.schedule(&Vec::from_iter(&sheet.rows), value_column(&file, &sheet, None)?)?;
        file.node.count(Counted::Points, wells.len() * schedule.times.len())?;
        return Some(wells.iter().map(|&name| (name.to_owned(), schedule.clone())).collect());
    } else {
        let columns = sheet.titles.iter().enumerate().filter(|(_, title)| !is_clock(title) && !title.text.is_empty());
        file.each(columns, |(column, title)| {
            sheet.only(&file, |other| {
                other.text == title.text || wanted.contains(&*title.name) && other.name == title.name
            })?;
            file.node.count(Counted::Points, sheet.rows.len())?;
            // The cells before a well's first are empty while it is not yet drilled.
            let rows = sheet.rows.iter().skip_while(|row| row.cell(column).is_empty());
            Some((if wanted.contains(&*title.text) { &*title.text } else { &*title.name }, rows.collect(), column))
        })?
    };
    let (used, unused): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|(name, rows, _)| wanted.contains(name) && !rows.is_empty());
    if let Some(names) = listed(unused.iter().map(|it| quoted(it.0))) {
        file.warn(Location::Whole, format!("not used, since it is empty, or no well of that name needs it: {names}"));
    }
    let has_own = |name: &str| used.iter().any(|it| it.0 == name);
    if let Some(names) = listed(wells.iter().filter(|name| !has_own(name)).map(|name| quoted(name))) {
        file.warn(Location::Whole, format!("has no values for {names}"));
    }
    file.each(used, |(name, rows, column)| Some((name.to_owned(), history.schedule(&rows, column)?)))
}

/// A table with its times read.
struct History<'a> {
    file: &'a DataFile<'a>,
    sheet: &'a Sheet,
    /// Their column, and the time of each row.
    times: (usize, Vec<f64>),
    interpolation: Interpolation,
}

impl History<'_> {
    fn schedule(&self, rows: &[&SheetRow], column: usize) -> Option<Schedule> {
        let (&Self { file, sheet, interpolation, .. }, (time_column, times)) = (self, &self.times);
        let (measure, time_column) = (file.entry.measure, *time_column);
        let conversion = sheet.titles[column].conversion_or_given(measure.dimension, file, sheet.heading(column))?;
        let values = file.each(rows, |row| sheet.number(file, row, column, (measure, conversion)))?;
        let times = rows.iter().map(|row| times[sheet.rows.partition_point(|other| other.line < row.line)]).collect();
        let mut schedule = Schedule { times, values, interpolation };
        if schedule.times.is_sorted_by(|newer, older| newer > older) {
            schedule.times.reverse();
            schedule.values.reverse();
        } else if let Some(index) = schedule.times.array_windows().position(|[before, time]| time <= before) {
            let (before, row) = (rows[index], rows[index + 1]);
            let time = quoted(row.cell(time_column));
            let detail =
                format!("{time} is not after the time on line {}; sort the rows, with one for each time", before.line);
            return file.refuse(row.place(time_column), detail);
        }
        let early = schedule.times.partition_point(|&time| time < 0.0);
        if early > 0 {
            let detail = format!("{early} of its rows are before the start, and only set the value at the start");
            file.warn(Location::Whole, detail);
            let replaced = early + usize::from(schedule.times.get(early) == Some(&0.0));
            let value = schedule.at(0.0);
            schedule.times.splice(..replaced, [0.0]);
            schedule.values.splice(..replaced, [value]);
        }
        Some(schedule)
    }
}

/// `names` is a column that holds no values.
fn value_column(file: &DataFile, sheet: &Sheet, names: Option<usize>) -> Option<usize> {
    let others: Vec<_> = (0..sheet.titles.len())
        .filter(|&column| {
            Some(column) != names && !is_clock(&sheet.titles[column]) && !sheet.titles[column].text.is_empty()
        })
        .collect();
    let names = || alternatives(others.iter().map(|&column| &sheet.titles[column].name));
    if let ([only], None) = (&others[..], file.entry.get(ScheduleKeys::column)) {
        return Some(*only);
    } else if others.is_empty() {
        return file.refuse(sheet.heading(0), "has no column of values; add one");
    }
    let missing = || file.entry.missing(ScheduleKeys::column, &format!("the column of values: {}", names()));
    let node = file.entry.get(ScheduleKeys::column).or_else(missing)?;
    let wanted = node.text()?;
    let key = fold(wanted);
    let matches: [&dyn Fn(&Title) -> bool; 4] =
        [&|title| title.text == wanted, &|title| title.name == wanted, &|title| fold(&title.text) == key, &|title| {
            title.key == key
        }];
    for fits in matches {
        if let Some(column) = sheet.only(file, |title| !is_clock(title) && !title.key.is_empty() && fits(title))? {
            return Some(column);
        }
    }
    node.refuse(format!("{}: there is no column {}; give {}", file.describe(sheet.heading(0)), quoted(wanted), names()))
}

/// The column that gives the times, and the times. Those before the start are negative.
fn times(file: &DataFile, sheet: &Sheet, clock: &Clock) -> Option<(usize, Vec<f64>)> {
    let first = &sheet.rows[0];
    let (column, of_day) = match (sheet.find(file, DATE)?, sheet.find(file, TIME)?) {
        (Some(date), Some(time)) if sheet.rows.iter().any(|row| row.cell(time).contains(':')) => (date, Some(time)),
        (None, Some(time)) if dates::looks_like_one(first.cell(time)) => (time, None),
        (date, Some(time)) => {
            if date.is_some() {
                file.warn(sheet.heading(time), "the times are taken from this column, and the dates are not used");
            }
            file.entry.forbid(&[ScheduleKeys::date_order], "goes only with a column of dates; remove it");
            let conversion = file.accept(sheet.heading(time), sheet.titles[time].conversion(Dimension::TIME, file))?;
            let reading = (Measure::TIME, conversion.unwrap_or(Conversion::NONE));
            return Some((time, file.each(&sheet.rows, |row| sheet.number(file, row, time, reading))?));
        }
        (date, None) => (date?, None),
    };
    let text =
        |row: &SheetRow| format!("{} {}", row.cell(column), of_day.map_or("", |time| row.cell(time))).trim().to_owned();
    let dates = read_dates(file, sheet, column, &text)?;
    let times = dates.into_iter().map(|date| clock.since_start(date, &file.node)).collect();
    Some((column, file.accept(first.place(column), times)?))
}

/// The whole column settles whether the day or the month comes first, or else the case must.
fn read_dates(file: &DataFile, sheet: &Sheet, column: usize, text: &dyn Fn(&SheetRow) -> String) -> Option<Vec<Date>> {
    let given = file.entry.optional(ScheduleKeys::date_order, |node| node.choice(&dates::ORDERS))?;
    let orders = dates::ORDERS.iter().map(|order| order.1).filter(|&order| given.is_none_or(|given| given == order));
    let reading =
        |order: DateOrder| sheet.rows.iter().map_while(|row| dates::read_as(&text(row), order)).collect::<Vec<_>>();
    let mut readings: Vec<_> = orders.map(reading).collect();
    readings.sort_by_key(|dates| std::cmp::Reverse(dates.len()));
    let best = readings.remove(0);
    if let Some(row) = sheet.rows.get(best.len()) {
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
