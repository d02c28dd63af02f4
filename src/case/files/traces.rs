//! 2D cracks from a table of vertices or of segments.

use std::slice;

use super::{
    DataFile,
    attributes::{Ignored, LawColumn, pressure_side},
    axes,
    crack_record::{CrackRecord, flag},
    placing::Claim,
    rows::SheetRow,
    sheet::{Sheet, SheetKind},
    title::Title,
    trace_rows::TraceRows,
};
use crate::{
    case::{
        keys::PRESSURE_SIDES,
        limits::Counted,
        quantity::{Conversion, Measure},
        text::quoted,
    },
    model::{Dimension, Profile},
};

/// The keys of the coordinates' columns: of segments, then of vertices.
const FORMS: [&[&str]; 12] = [
    &["x0", "y0", "x1", "y1"],
    &["x1", "y1", "x2", "y2"],
    &["startx", "starty", "endx", "endy"],
    &["xstart", "ystart", "xend", "yend"],
    &["x", "y"],
    &["easting", "northing"],
    &["east", "north"],
    &["ptx", "pty"],
    &["pointx", "pointy"],
    &["xcoord", "ycoord"],
    &["utmx", "utmy"],
    &["xutm", "yutm"],
];
const KIND: SheetKind = SheetKind {
    is_header: |titles| form(titles).is_some(),
    needs: "the columns \"name, x, y\" (a row per vertex) or \"x0, y0, x1, y1\" (a row per segment)",
};

/// Lengths come before degrees in a table that has both.
fn form(titles: &[Title]) -> Option<Vec<&'static [&'static str]>> {
    let forms = || FORMS.into_iter().map(|keys| keys.iter().map(slice::from_ref).collect::<Vec<_>>());
    forms().find(|keys| axes::are_lengths(titles, keys)).or_else(|| forms().find(|keys| axes::are_named(titles, keys)))
}

struct Columns<'a> {
    file: &'a DataFile<'a>,
    sheet: &'a Sheet,
    coordinates: Vec<usize>,
    properties: Vec<(usize, LawColumn, Conversion)>,
}

pub fn read(file: &DataFile) -> Option<(Vec<CrackRecord>, Claim)> {
    let sheet = Sheet::read(file, &KIND)?;
    let (coordinates, claim) = axes::find(file, &sheet, &form(&sheet.titles)?)?;
    let scales = file.each(&coordinates, |&column| Some((column, axes::scale(file, &sheet, column, &claim)?)))?;
    let bare = coordinates.iter().find(|&&column| sheet.titles[column].unit.is_none());
    if let Some(&column) = bare.filter(|_| claim == Claim::Lengths && file.entry.get(file.unit).is_none()) {
        return file.refuse(sheet.heading(column), axes::MIXED_UNITS);
    }
    let ignored = Ignored::read(file, sheet.titles.iter())?;
    let others: Vec<_> = (0..sheet.titles.len())
        .filter(|column| !coordinates.contains(column) && !ignored.has(&sheet.titles[*column]))
        .collect();
    let numbers = file.each(&sheet.rows, |row| {
        file.each(&scales, |&(column, scale)| sheet.number(file, row, column, (Measure::LENGTH, scale)))
    })?;
    let traces = TraceRows::new(file, &sheet, &others, &numbers)?;
    file.node.count(Counted::Cracks, traces.ranges.len() - 1)?;
    let columns =
        Columns::new(file, &sheet, coordinates, others.into_iter().filter(|column| !traces.used.contains(column)))?;
    let records = file.each(traces.ranges, |range| {
        let rows = &sheet.rows[range.clone()];
        let name = traces.name.map_or("", |column| rows[0].cell(column));
        columns.crack(CrackRecord::new(name, rows[0].place(traces.name.unwrap_or(0))), rows, &numbers[range])
    })?;
    Some((records, claim))
}

impl<'a> Columns<'a> {
    /// `others` are the columns that may hold properties.
    fn new(
        file: &'a DataFile<'a>,
        sheet: &'a Sheet,
        coordinates: Vec<usize>,
        others: impl Iterator<Item = usize>,
    ) -> Option<Self> {
        let mut properties: Vec<(usize, LawColumn, Conversion)> = Vec::new();
        file.each(others, |column| {
            let (title, place) = (&sheet.titles[column], sheet.heading(column));
            let mut cells = sheet.rows.iter().map(|row| row.cell(column));
            if title.text.is_empty() {
                if cells.any(|cell| !cell.is_empty()) {
                    file.warn(place, "this column has no heading, and is not used");
                }
                return Some(());
            }
            let Some(property) = LawColumn::of(title, cells, file, place)? else { return Some(()) };
            if let Some(first) = properties.iter().find(|known| known.1 == property) {
                return file
                    .refuse(place, format!("{} repeats column {}; remove one", quoted(&title.text), first.0 + 1));
            }
            let dimension =
                if let LawColumn::Number(key) = property { key.own_measure().dimension } else { Dimension::NONE };
            let conversion = file.accept(place, title.conversion(dimension, file))?.unwrap_or(Conversion::NONE);
            properties.push((column, property, conversion));
            Some(())
        })?;
        Some(Self { file, sheet, coordinates, properties })
    }

    /// `numbers` are the coordinates in each row.
    fn crack(&self, mut record: CrackRecord, rows: &[SheetRow], numbers: &[Vec<f64>]) -> Option<CrackRecord> {
        for (row, numbers) in rows.iter().zip(numbers) {
            let mut points = numbers.as_chunks().0.iter().map(|&[x, y]| [x, y, 0.0]);
            if numbers.len() == 4 && record.points.last().is_some_and(|&end| points.next() != Some(end)) {
                let detail = "this segment does not start where the one above it ends; give it a name of its own";
                return self.file.refuse(row.place(self.coordinates[0]), detail);
            }
            record.points.extend(points);
        }
        self.add_law(&mut record, rows)?;
        Some(record)
    }

    fn add_law(&self, record: &mut CrackRecord, rows: &[SheetRow]) -> Option<()> {
        let (file, CrackRecord { law, points, varying, .. }) = (self.file, record);
        file.each(&self.properties, |&(column, property, conversion)| {
            let given = rows.iter().filter(|row| !row.cell(column).is_empty());
            let values = file.each(given.clone(), |row| match property {
                LawColumn::Number(key) => self.sheet.number(file, row, column, (key.own_measure(), conversion)),
                LawColumn::Slips => file.accept(row.place(column), flag(row.cell(column))).map(f64::from),
                LawColumn::Pressure => {
                    file.accept(row.place(column), pressure_side(row.cell(column))).map(|side| side as f64)
                }
            })?;
            let Some(&first) = values.first() else { return Some(()) };
            match (property, given.zip(&values).find(|(_, value)| **value != first)) {
                (LawColumn::Slips, None) => law.slips = Some(first == 1.0),
                (LawColumn::Pressure, None) => law.pressure = Some(PRESSURE_SIDES[first as usize].1),
                (LawColumn::Number(key), None) => drop(law.profiles.insert(key.name, Profile::Uniform(first))),
                (LawColumn::Number(key), Some((row, _))) if values.len() == points.len() => {
                    if values.iter().any(|value| value.is_infinite()) {
                        let detail = "cannot be infinite on a part of a crack; give a large value, or split the crack";
                        return file.refuse(row.place(column), detail);
                    }
                    varying.push((key, values));
                }
                (_, Some((row, _))) => {
                    let detail =
                        "differs from the crack's rows above; give one value, or a number at each of its vertices";
                    return file.refuse(row.place(column), detail);
                }
            }
            Some(())
        })?;
        Some(())
    }
}
