//! Tables as spreadsheets and scripts save them.

mod header;

use std::rc::Rc;

pub use self::header::HeaderTest;
use self::header::{find_header, join_units, take_units, titles};
use super::{
    DataFile, Location,
    numbers::Style,
    rows::{SheetRow, records},
    title::Title,
};
use crate::case::{
    keys::TextFileKeys,
    limits::Counted,
    quantity::{self, Conversion, Measure},
    text::quoted,
};

/// So many letters above the header are searched for units.
const LONGEST_CAPTION: usize = 2000;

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
        find_header(text, &[&self.is_header]).is_some()
    }
}

impl Sheet {
    pub fn read(file: &DataFile, kind: &SheetKind) -> Option<Rc<Self>> {
        Self::read_by(file, &[&kind.is_header], kind.needs)
    }

    /// The header is a line that passes one of the `tests`, of which the surest comes first. `needs` tells them in words.
    pub fn read_by(file: &DataFile, tests: &[HeaderTest], needs: &str) -> Option<Rc<Self>> {
        let (entry, sheets) = (file.entry.value, &file.entry.reader.cache.parsed);
        let options: Vec<_> = TextFileKeys::OWN.iter().map(|key| &entry[key.name]).collect();
        let key = format!("{:?} {options:?} {needs}", file.name);
        if let Some(sheet) = sheets.borrow().get(&key).and_then(|parsed| parsed.clone().downcast::<Self>().ok()) {
            return file.node.count(Counted::Points, sheet.rows.len()).map(|()| sheet);
        }
        let sheet = Rc::new(Self::parse(file, &file.text()?, tests, needs)?);
        sheets.borrow_mut().insert(key, sheet.clone());
        Some(sheet)
    }

    fn parse(file: &DataFile, text: &str, tests: &[HeaderTest], needs: &str) -> Option<Self> {
        let Some((line, start, separator)) = find_header(text, tests) else {
            let first = text.lines().zip(1..).find(|line| !line.0.trim().is_empty());
            let Some((first, line)) = first else { return file.refuse(Location::Whole, "is empty") };
            let detail = format!("no header names {needs}; the file starts with {}", quoted(first));
            return file.refuse(Location::At(line, 1), detail);
        };
        let all = || records(&text[start..], line, separator);
        let mut records = all();
        let header = records.next()?;
        let mut titles = titles(&header, Title::new);
        if separator == b' ' {
            let rows = all().skip(1).filter(|row| !row.cell(0).starts_with('#'));
            join_units(&mut titles, rows.map(|row| row.cells.len()).max().unwrap_or(0));
        }
        if !tests.iter().any(|test| test(&titles)) {
            let detail = format!("without its units, the header does not name {needs}; put each unit in brackets");
            return file.refuse(Location::Line(line), detail);
        }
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
        let caption: Rc<str> = text[..start].chars().take(LONGEST_CAPTION).collect::<String>().into();
        titles.iter_mut().for_each(|title| title.caption = caption.clone());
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
            (Some(first), Some(second)) => self.refuse_repeat(file, first, second),
            (first, _) => Some(first),
        }
    }

    pub fn refuse_repeat<T>(&self, file: &DataFile, first: usize, second: usize) -> Option<T> {
        let name = quoted(&self.titles[second].text);
        file.refuse(self.heading(second), format!("{name} repeats column {}; rename or remove one", first + 1))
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
