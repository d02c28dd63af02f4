//! Tables as spreadsheets and scripts save them.

use std::rc::Rc;

use csv::StringRecord;

use super::{DataFile, Place, numbers::Style};
use crate::{
    case::{
        dates,
        limits::Counted,
        quantity::{self, Conversion, Measure},
        text::quoted,
    },
    model::{Dimension, Unit},
};

/// The header is among so many first lines.
const MOST_TITLE_LINES: usize = 200;
const MOST_COLUMNS: usize = 20_000;
pub const NAME: &[&str] = &["name", "faultname", "crackname", "fault", "crack", "faultid", "id", "fid"];

/// A column's heading, such as `Rate [m3/day]`.
#[derive(Clone)]
pub struct Title {
    pub text: String,
    /// Without the unit.
    pub name: String,
    /// The name's letters and digits, in lower case.
    pub key: String,
    pub unit: Option<String>,
}

pub fn fold(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Title {
    pub fn new(text: &str) -> Self {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let split = |(open, close)| text.strip_suffix(close)?.split_once(open);
        let parts = [('[', ']'), ('(', ')')].into_iter().find_map(split);
        let (name, unit) = parts.map_or((&*text, None), |(name, unit)| (name.trim(), Some(unit.trim())));
        let unit = unit.filter(|unit| !matches!(*unit, "" | "-")).map(str::to_owned);
        Self { name: name.into(), key: fold(name), unit, text }
    }

    /// What its unit does to its numbers, if it has one.
    pub fn conversion(&self, wanted: Dimension, file: &DataFile) -> Result<Option<Conversion>, String> {
        let Some(text) = &self.unit else { return Ok(None) };
        let exact = Unit::parse(text).ok().filter(|unit| unit.dimension == wanted);
        let unit = exact.map_or_else(|| Unit::parse_any_case(text), Ok);
        let conversion = unit.and_then(|unit| Conversion::new(unit, text, wanted, file.entry.units()));
        conversion.map(Some).map_err(|fault| format!("in the heading {}, {fault}", quoted(&self.text)))
    }

    /// As [`Title::conversion`], where the `unit` beside `file` may stand in for it.
    pub fn conversion_or_given(&self, wanted: Dimension, file: &DataFile, place: Place) -> Option<Conversion> {
        match (self.conversion(wanted, file), file.entry.conversion(wanted)?) {
            (Ok(Some(own)), Some(given)) if (own.apply(1.0) / given.apply(1.0) - 1.0).abs() > 1e-12 => {
                file.refuse(place, format!("the unit in {} is not the case's \"unit\"; remove one", quoted(&self.text)))
            }
            // What is in the brackets may be a remark.
            (_, Some(given)) => Some(given),
            (own, None) => Some(file.accept(place, own)?.unwrap_or(Conversion::NONE)),
        }
    }
}

pub struct Row {
    pub line: usize,
    cells: StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        unquoted(self.cells.get(column).unwrap_or_default())
    }

    pub fn place(&self, column: usize) -> Place {
        Place::At(self.line, column + 1)
    }
}

/// A space before a quote hides it from the CSV reader.
fn unquoted(cell: &str) -> &str {
    let quoted =
        cell.strip_prefix(char::is_whitespace).and_then(|cell| cell.trim().strip_prefix('"')?.strip_suffix('"'));
    quoted.unwrap_or(cell).trim()
}

pub struct Sheet {
    pub titles: Vec<Title>,
    /// Not empty.
    pub rows: Vec<Row>,
    line: usize,
    style: Style,
}

/// What kind of table is looked for.
pub struct Layout {
    pub is_header: fn(&[Title]) -> bool,
    /// Its columns, in words.
    pub needs: &'static str,
}

impl Sheet {
    pub fn read(file: &DataFile, layout: &Layout) -> Option<Rc<Self>> {
        let (entry, sheets) = (file.entry.value, &file.entry.reader.shelf.sheets);
        let key = format!("{} {} {} {}", entry["file"], entry["encoding"], entry["decimal"], layout.needs);
        if let Some(sheet) = sheets.borrow().get(&key) {
            return file.node.count(Counted::Points, sheet.rows.len()).map(|()| sheet.clone());
        }
        let sheet = Rc::new(Self::parse(file, &file.text()?, layout)?);
        sheets.borrow_mut().insert(key, sheet.clone());
        Some(sheet)
    }

    fn parse(file: &DataFile, text: &str, layout: &Layout) -> Option<Self> {
        let Some((line, start, separator)) = find_header(text, layout) else {
            let first = text.lines().zip(1..).find(|line| !line.0.trim().is_empty());
            let Some((first, line)) = first else { return file.refuse(Place::Whole, "is empty") };
            return file.refuse(
                Place::At(line, 1),
                format!("no header names {}; the file starts with {}", layout.needs, quoted(first)),
            );
        };
        let mut records = records(&text[start..], line, separator);
        let header = records.next()?;
        let mut titles = titles(&header);
        let named_first = NAME.contains(&titles[0].key.as_str());
        let mut rows = Vec::new();
        for row in records {
            let filled = (0..row.cells.len()).rfind(|&column| !row.cell(column).is_empty()).map_or(0, |last| last + 1);
            let remark = row.cell(0).starts_with('#') && !(named_first && filled > 2 && has_number(&row));
            if filled == 0 || remark || row.cells == header.cells {
                continue;
            } else if filled > titles.len() {
                let hint = if separator == b',' {
                    "; if commas mark its decimals, put semicolons between the cells"
                } else {
                    ""
                };
                return file.refuse(
                    row.place(titles.len()),
                    format!("the row has {filled} cells, but the header has {}{hint}", titles.len()),
                );
            } else if rows.is_empty() && take_units(&row, &mut titles) {
                continue;
            }
            file.node.count(Counted::Points, 1)?;
            rows.push(row);
        }
        if rows.is_empty() {
            return file.refuse(Place::Line(line), "no rows follow the header; add some");
        }
        let numeric: Vec<_> =
            (0..titles.len()).filter(|&column| !NAME.contains(&titles[column].key.as_str())).collect();
        let cells = rows.iter().flat_map(|row| {
            numeric.iter().take_while(|&&column| column < row.cells.len()).map(|&column| row.cell(column))
        });
        let style = Style::of(file, cells, separator == b';')?;
        Some(Self { titles, rows, line, style })
    }

    pub fn heading(&self, column: usize) -> Place {
        Place::At(self.line, column + 1)
    }

    /// The column with the first of these keys that any has. Two columns with it are a fault.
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
        row: &Row,
        column: usize,
        (measure, conversion): (Measure, Conversion),
    ) -> Option<f64> {
        let cell = row.cell(column);
        let number = self.style.read(cell).and_then(|number| match number {
            Some(number) => measure.check(conversion.apply(number)),
            None if cell.is_empty() => Err("the cell is empty; give a number, or remove the row".into()),
            None if quantity::is_infinite(cell) => quantity::read(cell, measure, file.entry.units()),
            None => match (quantity::split(cell), self.style.has_points()) {
                (Some((_, unit)), true)
                    if unit.starts_with(|next: char| !next.is_ascii_punctuation() || next == '%') =>
                {
                    quantity::read(cell, measure, file.entry.units())
                }
                _ => {
                    Err(format!("{} is not a number; write it like 1234.5, with its unit in the heading", quoted(cell)))
                }
            },
        });
        file.accept(
            row.place(column),
            number.map_err(|fault| format!("under {}, {fault}", quoted(&self.titles[column].name))),
        )
    }
}

fn has_number(row: &Row) -> bool {
    row.cells.iter().any(|cell| quantity::split(cell.trim()).is_some())
}

fn titles(header: &Row) -> Vec<Title> {
    let mut titles: Vec<_> =
        (0..header.cells.len().min(MOST_COLUMNS)).map(|column| Title::new(header.cell(column))).collect();
    while titles.pop_if(|title| title.text.is_empty()).is_some() {}
    titles
}

/// Takes a row of units under the header into the titles.
fn take_units(row: &Row, titles: &mut [Title]) -> bool {
    let unit = |column| {
        let cell = row.cell(column);
        let inner =
            [('[', ']'), ('(', ')')].iter().find_map(|&(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
        Some(inner.unwrap_or(cell)).filter(|unit| !matches!(*unit, "" | "-"))
    };
    let units = || (0..titles.len()).filter_map(unit);
    let numbers = units().any(|unit| unit.starts_with(|first: char| first.is_ascii_digit()) && !unit.starts_with("1/"));
    let clash = (0..titles.len()).any(|column| unit(column).is_some() && titles[column].unit.is_some());
    if numbers
        || clash
        || !units().any(|unit| Unit::parse_any_case(unit).is_ok())
        || units().any(|unit| quantity::split(unit).is_some_and(|(_, rest)| rest.is_empty()))
    {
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
fn find_header(text: &str, layout: &Layout) -> Option<(usize, usize, u8)> {
    let starts: Vec<_> =
        [0].into_iter().chain(text.match_indices('\n').map(|end| end.0 + 1)).take(MOST_TITLE_LINES + 4).collect();
    // A title or a remark may hold the same words, so the least likely forms are tried last.
    for (separators, remark) in [(&b"\t;,|"[..], false), (b"\t;,|", true), (b" ", false), (b" ", true)] {
        for (index, &start) in starts.iter().enumerate().take(MOST_TITLE_LINES) {
            // A heading in quotes may run over a few lines.
            let lines = &text[start..starts.get(index + 4).copied().unwrap_or(text.len())];
            let fits = |&&separator: &&u8| {
                let header = records(lines, 0, separator).next().map(|row| titles(&row)).unwrap_or_default();
                (layout.is_header)(&header) && !header.iter().any(|title| dates::looks_like_one(&title.text))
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

/// The rows of a text that starts on `first_line`.
fn records(text: &str, first_line: usize, separator: u8) -> Box<dyn Iterator<Item = Row> + '_> {
    if separator == b' ' {
        return Box::new(
            text.lines()
                .zip(first_line..)
                .map(move |(text, line)| Row { line, cells: words(text, line == first_line) }),
        );
    }
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    Box::new(reader.into_records().map_while(Result::ok).map(move |cells| {
        // A record's position is that of the empty lines before it.
        let (byte, line) = cells.position().map_or((0, 1), |start| (start.byte() as usize, start.line() as usize));
        let empty = text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        Row { line: first_line + line - 1 + empty, cells }
    }))
}

/// Cells that spaces part. In a header, a unit in brackets stays with its name.
fn words(line: &str, header: bool) -> StringRecord {
    let mut cells: Vec<String> = Vec::new();
    for word in line.trim_start_matches(|first| header && first == '#').split_whitespace().take(MOST_COLUMNS + 1) {
        match cells.last_mut() {
            Some(last) if header && (word.starts_with(['[', '(']) || last.contains('[') && !last.ends_with(']')) => {
                last.extend([" ", word]);
            }
            _ => cells.push(word.trim_matches('"').into()),
        }
    }
    cells.into()
}
