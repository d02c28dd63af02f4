//! Tidy CSV: one header row, units in the column names, and numbers that read back exactly.

use std::{
    borrow::Cow,
    io::{self, Write},
    ops::Range,
};

use rayon::prelude::*;

use super::layout::{Heading, Layout};
use crate::{model::Units, report::Column};

/// How many rows of a field table are held as text at once: about 1 MB in 3D.
pub const ROWS_PER_PIECE: usize = 2048;

/// Puts an apostrophe before a text that a spreadsheet would run as a formula. It does not quote.
fn guard_text(text: &str) -> Cow<'_, str> {
    if text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Such as `pressure [MPa]`.
pub fn titled(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} [{unit}]") }
}

/// Rows of a table, built cell by cell and quoted as RFC 4180 says.
#[derive(Default)]
pub struct CsvRows {
    pub bytes: Vec<u8>,
}

impl CsvRows {
    pub fn with_header(titles: impl IntoIterator<Item = String>) -> Self {
        let mut rows = Self::default();
        titles.into_iter().for_each(|title| rows.text(&title));
        rows.end_row();
        rows
    }

    pub fn text(&mut self, text: &str) {
        let text = guard_text(text);
        // Where the decimal mark is a comma, spreadsheets split at semicolons or tabs.
        if text.contains([',', '"', '\n', '\r', ';', '\t']) {
            self.bytes.extend(format!("\"{}\"", text.replace('"', "\"\"")).bytes());
        } else {
            self.bytes.extend(text.bytes());
        }
        self.bytes.push(b',');
    }

    /// The shortest digits that read back the same; nothing for NaN.
    pub fn number(&mut self, value: f64) {
        if value == 0.0 {
            self.bytes.extend_from_slice(b"0.0");
        } else if !value.is_nan() {
            self.bytes.extend_from_slice(ryu::Buffer::new().format(value).as_bytes());
        }
        self.bytes.push(b',');
    }

    pub fn numbers<'a>(&mut self, values: impl IntoIterator<Item = &'a f64>) {
        values.into_iter().for_each(|&value| self.number(value));
    }

    /// Ends a row of a table over time.
    pub fn end_with(&mut self, date: Option<&String>) {
        date.inspect(|date| self.text(date));
        self.end_row();
    }

    pub fn end_row(&mut self) {
        self.bytes.pop();
        self.bytes.push(b'\n');
    }
}

/// The titles of the coordinates, and then of each part of each column.
fn point_titles(units: &Units, dimension: usize, columns: &[Heading]) -> Vec<String> {
    let coordinates = Column::VECTOR[..dimension].iter().map(|axis| titled(axis, &units.length));
    let parts = columns.iter().flat_map(|column| column.parts(dimension).map(|(_, name)| titled(&name, &column.unit)));
    coordinates.chain(parts).collect()
}

/// Points with the values of some columns at them.
pub struct PointValues<'a> {
    dimension: usize,
    points: &'a [[f64; 3]],
    /// Each part's column, that column's width, and the part's place in it.
    parts: Vec<(&'a [f64], usize, usize)>,
    date: Option<&'a String>,
}

impl<'a> PointValues<'a> {
    pub fn new(
        dimension: usize,
        points: &'a [[f64; 3]],
        headings: &[Heading],
        columns: &[&'a [f64]],
        date: Option<&'a String>,
    ) -> Self {
        let parts = headings.iter().zip(columns).flat_map(|(heading, &values)| {
            heading.parts(dimension).map(move |(place, _)| (values, heading.components.len(), place))
        });
        Self { dimension, points, parts: parts.collect(), date }
    }

    fn append(&self, point: usize, rows: &mut CsvRows) {
        rows.numbers(&self.points[point][..self.dimension]);
        rows.numbers(self.parts.iter().map(|&(values, width, place)| &values[point * width + place]));
        rows.end_with(self.date);
    }

    pub fn field_rows(&self, time: f64, points: Range<usize>) -> Vec<u8> {
        let mut rows = CsvRows::default();
        for point in points {
            rows.number(time);
            self.append(point, &mut rows);
        }
        rows.bytes
    }

    /// Formats a few pieces at a time, in parallel.
    pub fn write_field_rows(&self, time: f64, file: &mut impl Write) -> io::Result<()> {
        let count = self.points.len();
        let starts: Vec<_> = (0..count).step_by(ROWS_PER_PIECE).collect();
        for batch in starts.chunks(16) {
            let format = |&start: &usize| self.field_rows(time, start..count.min(start + ROWS_PER_PIECE));
            batch.par_iter().map(format).collect::<Vec<_>>().iter().try_for_each(|piece| file.write_all(piece))?;
        }
        Ok(())
    }

    pub fn write_crack_rows(&self, time: f64, layout: &Layout, file: &mut impl Write) -> io::Result<()> {
        let (cracks, mut rows) = (&layout.cracks, CsvRows::default());
        for (point, &crack) in cracks.crack_of_point.iter().enumerate() {
            rows.text(&cracks.names[crack as usize]);
            rows.number(time);
            if self.dimension == 2 {
                rows.number(cracks.along[point]);
            }
            self.append(point, &mut rows);
            file.write_all(&rows.bytes)?;
            rows.bytes.clear();
        }
        Ok(())
    }
}

pub fn field_header(layout: &Layout) -> Vec<u8> {
    let titles = point_titles(&layout.units, layout.dimension, &layout.field_columns);
    CsvRows::with_header([titled("time", &layout.units.time)].into_iter().chain(titles).chain(layout.date_title()))
        .bytes
}

pub fn crack_header(layout: &Layout) -> Vec<u8> {
    let along = (layout.dimension == 2).then(|| "along".to_owned());
    let keys = ["crack".to_owned(), titled("time", &layout.units.time)].into_iter().chain(along);
    CsvRows::with_header(
        keys.chain(point_titles(&layout.units, layout.dimension, &layout.crack_columns)).chain(layout.date_title()),
    )
    .bytes
}
