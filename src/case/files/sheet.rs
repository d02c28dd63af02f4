//! Tables as spreadsheets and scripts save them.

use std::rc::Rc;

use super::{
    DataFile, Location,
    numbers::Style,
    rows::{MOST_COLUMNS, SheetRow, records},
    title::Title,
};
use crate::{
    case::{
        dates,
        keys::TextFileKeys,
        limits::Counted,
        quantity::{self, Conversion, Measure},
        text::quoted,
    },
    model::Unit,
};

/// The header is among so many first lines.
const MOST_TITLE_LINES: usize = 200;

pub struct Sheet {
    pub titles: Vec<Title>,
    /// Not empty.
    pub rows: Vec<SheetRow>,
    line: usize,
    pub style: Style,
}

/// What kind of table is looked for.
pub struct SheetKind {
    pub is_header: fn(&[Title]) -> bool,
    /// Its columns, in words.
    pub needs: &'static str,
}

impl SheetKind {
    /// Whether a text has such a header.
    pub fn is_in(&self, text: &str) -> bool {
        find_header(text, self).is_some()
    }
}

impl Sheet {
    pub fn read(file: &DataFile, kind: &SheetKind) -> Option<Rc<Self>> {
        let (entry, sheets) = (file.entry.value, &file.entry.reader.cache.parsed);
        let options: Vec<_> = TextFileKeys::OWN.iter().map(|key| &entry[key.name]).collect();
        let key = format!("{:?} {options:?} {}", file.name, kind.needs);
        if let Some(sheet) = sheets.borrow().get(&key).and_then(|parsed| parsed.clone().downcast::<Self>().ok()) {
            return file.node.count(Counted::Points, sheet.rows.len()).map(|()| sheet);
        }
        let sheet = Rc::new(Self::parse(file, &file.text()?, kind)?);
        sheets.borrow_mut().insert(key, sheet.clone());
        Some(sheet)
    }

    fn parse(file: &DataFile, text: &str, kind: &SheetKind) -> Option<Self> {
        let Some((line, start, separator)) = find_header(text, kind) else {
            let first = text.lines().zip(1..).find(|line| !line.0.trim().is_empty());
            let Some((first, line)) = first else { return file.refuse(Location::Whole, "is empty") };
            let detail = format!("no header names {}; the file starts with {}", kind.needs, quoted(first));
            return file.refuse(Location::At(line, 1), detail);
        };
        let mut records = records(&text[start..], line, separator);
        let header = records.next()?;
        let mut titles = titles(&header);
        let named_first = titles[0].is_name();
        let mut rows = Vec::new();
        for row in records {
            let filled = (0..row.cells.len()).rfind(|&column| !row.cell(column).is_empty()).map_or(0, |last| last + 1);
            if filled == 0 || row.cells == header.cells || is_remark(file, &row, named_first) {
                continue;
            } else if filled > titles.len() {
                let hint = "; if commas mark its decimals, put semicolons between the cells";
                let (count, hint) = (titles.len(), if separator == b',' { hint } else { "" });
                let detail = format!("the row has {filled} cells, but the header has {count}{hint}");
                return file.refuse(row.place(count), detail);
            } else if rows.is_empty() && take_units(&row, &mut titles) {
                continue;
            }
            file.node.count(Counted::Points, 1)?;
            rows.push(row);
        }
        if rows.is_empty() {
            return file.refuse(Location::Line(line), "no rows follow the header; add some");
        }
        let numeric: Vec<_> = (0..titles.len()).filter(|&column| !titles[column].is_name()).collect();
        let cells = rows.iter().flat_map(|row| {
            numeric.iter().take_while(|&&column| column < row.cells.len()).map(|&column| row.cell(column))
        });
        let style = Style::of(file, cells, separator == b';')?;
        Some(Self { titles, rows, line, style })
    }

    pub fn heading(&self, column: usize) -> Location {
        Location::At(self.line, column + 1)
    }

    /// The column with the first of these keys that any has. Two columns with it are an error.
    pub fn find(&self, file: &DataFile, keys: &[&str]) -> Option<Option<usize>> {
        let Some(key) = keys.iter().find(|&&key| self.titles.iter().any(|title| title.key == key)) else {
            return Some(None);
        };
        self.only(file, |title| title.key == *key)
    }

    pub fn only(&self, file: &DataFile, wanted: impl Fn(&Title) -> bool) -> Option<Option<usize>> {
        let mut found = (0..self.titles.len()).filter(|&column| wanted(&self.titles[column]));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                let name = quoted(&self.titles[second].text);
                file.refuse(self.heading(second), format!("{name} repeats column {}; rename or remove one", first + 1))
            }
            (first, _) => Some(first),
        }
    }

    /// A cell that must hold a number, which may carry its own unit.
    pub fn number(
        &self,
        file: &DataFile,
        row: &SheetRow,
        column: usize,
        (measure, conversion): (Measure, Conversion),
    ) -> Option<f64> {
        let cell = row.cell(column);
        let is_unit = |rest: &str| rest.starts_with(|next: char| !next.is_ascii_punctuation() || next == '%');
        let has_unit = || self.style.has_points() && quantity::split(cell).is_some_and(|(_, rest)| is_unit(rest));
        let number = self.style.read(cell).and_then(|number| match number {
            Some(number) => measure.check(conversion.apply(number)),
            None if cell.is_empty() => Err("the cell is empty; give a number, or remove the row".into()),
            None if quantity::is_infinite(cell) || has_unit() => quantity::read(cell, measure, file.entry.units()),
            None => {
                Err(format!("{} is not a number; write it like 1234.5, with its unit in the heading", quoted(cell)))
            }
        });
        let about = |error| format!("under {}, {error}", quoted(&self.titles[column].name));
        file.accept(row.place(column), number.map_err(about))
    }
}

/// A row that starts with `#` is a remark, unless that is a name or a spreadsheet's error, such as `#DIV/0!`.
fn is_remark(file: &DataFile, row: &SheetRow, named_first: bool) -> bool {
    let Some(rest) = row.cell(0).strip_prefix('#') else { return false };
    if !(1..row.cells.len()).any(|column| starts_with_digit(row.cell(column).trim_start_matches(['-', '+', '.']))) {
        return true;
    } else if named_first || !rest.starts_with(' ') && rest.contains(char::is_uppercase) || rest.ends_with('#') {
        return false;
    }
    file.warn(Location::Line(row.line), "is passed over as a remark, although it has numbers");
    true
}

fn starts_with_digit(cell: &str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit())
}

fn titles(header: &SheetRow) -> Vec<Title> {
    let mut titles: Vec<_> =
        (0..header.cells.len().min(MOST_COLUMNS)).map(|column| Title::new(header.cell(column))).collect();
    while titles.pop_if(|title| title.text.is_empty()).is_some() {}
    titles
}

/// Takes a row of units under the header into the titles.
fn take_units(row: &SheetRow, titles: &mut [Title]) -> bool {
    let unit = |column| {
        let cell = row.cell(column);
        let inner =
            [('[', ']'), ('(', ')')].iter().find_map(|&(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
        Some(inner.unwrap_or(cell)).filter(|unit| !matches!(*unit, "" | "-"))
    };
    let units = || (0..titles.len()).filter_map(unit);
    let numbers =
        units().any(|unit| starts_with_digit(unit.trim_start_matches(['-', '+', '.'])) && !unit.starts_with("1/"));
    let known = units().next().is_none() || units().any(|unit| Unit::parse_any_case(unit).is_ok());
    let clash = (0..titles.len()).any(|column| unit(column).is_some() && titles[column].unit.is_some());
    if numbers || clash || !known {
        return false;
    }
    for (column, title) in titles.iter_mut().enumerate() {
        if let Some(unit) = unit(column) {
            *title = Title::new(&format!("{} [{unit}]", title.text));
        }
    }
    true
}

/// The header's line, the place of its first byte, and the separator.
fn find_header(text: &str, kind: &SheetKind) -> Option<(usize, usize, u8)> {
    let starts: Vec<_> =
        [0].into_iter().chain(text.match_indices('\n').map(|end| end.0 + 1)).take(MOST_TITLE_LINES + 4).collect();
    // A title or a remark may hold the same words, so the least likely forms are tried last.
    for (separators, remark) in [(&b"\t;,|"[..], false), (b"\t;,|", true), (b" ", false), (b" ", true)] {
        for (index, &start) in starts.iter().enumerate().take(MOST_TITLE_LINES) {
            // A heading in quotes may run over a few lines.
            let lines = &text[start..starts.get(index + 4).copied().unwrap_or(text.len())];
            let fits = |&&separator: &&u8| {
                let header = records(lines, 0, separator).next().map(|row| titles(&row)).unwrap_or_default();
                (kind.is_header)(&header) && !header.iter().any(|title| dates::looks_like_one(&title.text))
            };
            if lines.starts_with('#') == remark
                && !lines.starts_with('\n')
                && let Some(&separator) = separators.iter().find(fits)
            {
                return Some((index + 1, start, separator));
            }
        }
    }
    None
}
