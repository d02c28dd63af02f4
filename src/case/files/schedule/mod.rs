//! A load's history from a table.

mod times;

use std::collections::HashSet;

use self::times::Times;
use super::{
    DataFile, Location,
    rows::SheetRow,
    sheet::Sheet,
    title::{Title, WELL_NAME, fold},
    well_table::rows_by_name,
};
use crate::{
    case::{
        clock::Clock,
        keys::ScheduleKeys,
        limits::Counted,
        quantity::Conversion,
        reader::Node,
        text::{alternatives, quoted},
    },
    model::{Interpolation, Schedule},
    wording::listed,
};

/// Words in the heading of a column that gives each row's unit.
const UNIT: &str = "unit units uom";

pub fn read(entry: &Node, interpolation: Interpolation, clock: &Clock, well: Option<&str>) -> Option<Schedule> {
    let file = DataFile::open(entry, ScheduleKeys::file, ScheduleKeys::unit)?;
    let sheet = times::sheet(&file)?;
    // A column "name" or "id" beside one schedule may only label its rows.
    let names = sheet.titles.iter().position(|title| title.is_name() && title.key.starts_with("well"));
    let history = History { file: &file, sheet: &sheet, times: Times::read(&file, &sheet, clock)?, interpolation };
    let column = history.value_column(names)?;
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
    history.schedule(&rows, column, well)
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
    let sheet = times::sheet(&file)?;
    let history = History { file: &file, sheet: &sheet, times: Times::read(&file, &sheet, clock)?, interpolation };
    let wanted: HashSet<&str> = wells.iter().copied().collect();
    let found: Vec<(&str, Vec<&SheetRow>, usize)> = if let Some(names) = sheet.find(&file, WELL_NAME)? {
        let column = history.value_column(Some(names))?;
        rows_by_name(&file, &sheet, names)?.into_iter().map(|(name, rows)| (name, rows, column)).collect()
    } else if entry.get(ScheduleKeys::column).is_some() {
        let schedule = history.schedule(&Vec::from_iter(&sheet.rows), history.value_column(None)?, None)?;
        file.node.count(Counted::Points, wells.len() * schedule.times.len())?;
        return Some(wells.iter().map(|&name| (name.to_owned(), schedule.clone())).collect());
    } else {
        let columns = history.others().map(|column| (column, &sheet.titles[column]));
        file.each(columns, |(column, title)| {
            let own = well_name(title, &wanted);
            sheet.only(&file, |other| {
                other.text == title.text || wanted.contains(own) && well_name(other, &wanted) == own
            })?;
            file.node.count(Counted::Points, sheet.rows.len())?;
            // The cells before a well's first are empty while it is not yet drilled.
            let rows = sheet.rows.iter().skip_while(|row| row.cell(column).is_empty());
            Some((own, rows.collect(), column))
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
    file.each(used, |(name, rows, column)| Some((name.to_owned(), history.schedule(&rows, column, Some(name))?)))
}

/// A well's name may end in what looks like a unit.
fn well_name<'a>(title: &'a Title, wells: &HashSet<&str>) -> &'a str {
    if wells.contains(&*title.text) { &title.text } else { &title.name }
}

/// A table with its times read.
struct History<'a> {
    file: &'a DataFile<'a>,
    sheet: &'a Sheet,
    times: Times,
    interpolation: Interpolation,
}

impl History<'_> {
    fn schedule(&self, rows: &[&SheetRow], column: usize, well: Option<&str>) -> Option<Schedule> {
        let Self { file, sheet, interpolation, times: Times { ref columns, of_rows: ref times } } = *self;
        let (measure, time_column) = (file.entry.measure, columns[0]);
        let conversion = self.conversion(rows, column, well)?;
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

    /// By the unit in the column's heading, in a column of units, or in the case.
    fn conversion(&self, rows: &[&SheetRow], column: usize, well: Option<&str>) -> Option<Conversion> {
        let Self { file, sheet, .. } = *self;
        let (wanted, place) = (file.entry.measure.dimension, sheet.heading(column));
        let title = sheet.titles[column].of_well(well.unwrap_or_default());
        if title.unit.is_none() && file.entry.get(file.unit).is_none() {
            let unit = file.entry.units().label(wanted);
            let read_in = format!("{} is read in the case's units, {unit}", quoted(&title.text));
            let mut units = (0..sheet.titles.len()).filter(|&column| sheet.titles[column].has_word(UNIT));
            let naming = |units: usize| Some((units, rows.iter().find(|row| Title::new(row.cell(units)).is_bare)?));
            if let Some((units, row)) = units.find_map(naming) {
                let detail =
                    "a column of units is not read; end the heading of the values with theirs, or give \"unit\"";
                return file.refuse(row.place(units), detail);
            } else if title.may_hide_unit() {
                file.warn(place, format!("{read_in}; if its heading means another, give \"unit\""));
            }
        }
        title.conversion_or_given(wanted, file, place)
    }

    /// The columns that have a heading and give no time.
    fn others(&self) -> impl Iterator<Item = usize> {
        let titles = &self.sheet.titles;
        (0..titles.len()).filter(|column| !self.times.columns.contains(column) && !titles[*column].text.is_empty())
    }

    /// `names` is a column that holds no values.
    fn value_column(&self, names: Option<usize>) -> Option<usize> {
        let Self { file, sheet, .. } = *self;
        let others: Vec<_> = self.others().filter(|&column| Some(column) != names).collect();
        match (&others[..], file.entry.get(ScheduleKeys::column)) {
            ([], _) => file.refuse(sheet.heading(0), "has no column of values; add one"),
            ([only], None) => Some(*only),
            (_, None) => {
                file.entry.missing(ScheduleKeys::column, &format!("the column of values: {}", headings(sheet, &others)))
            }
            (_, Some(node)) => named_column(file, sheet, &node, &others),
        }
    }
}

fn headings(sheet: &Sheet, columns: &[usize]) -> String {
    alternatives(columns.iter().map(|&column| &sheet.titles[column].name))
}

/// The ways in which a heading may be the `wanted` one, the closest first.
fn likenesses(title: &Title, wanted: &str, key: &str) -> [bool; 4] {
    let has_key = !title.key.is_empty();
    [title.text == wanted, title.name == wanted, has_key && fold(&title.text) == key, has_key && title.key == key]
}

/// The one of `columns` that a key of the case names.
fn named_column(file: &DataFile, sheet: &Sheet, node: &Node, columns: &[usize]) -> Option<usize> {
    let (wanted, key) = node.text().map(|text| (text, fold(text)))?;
    let likeness =
        |&column: &usize| Some((likenesses(&sheet.titles[column], wanted, &key).iter().position(|&is| is)?, column));
    let mut found: Vec<_> = columns.iter().filter_map(likeness).collect();
    found.sort_unstable();
    match found[..] {
        [] => {
            let (place, names) = (file.describe(sheet.heading(0)), headings(sheet, columns));
            node.refuse(format!("{place}: there is no column {}; give {names}", quoted(wanted)))
        }
        [(best, first), (next, second), ..] if best == next => sheet.refuse_repeat(file, first, second),
        [(_, column), ..] => Some(column),
    }
}
