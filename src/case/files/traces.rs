//! 2D cracks from a table of vertices or of segments.

use std::slice;

use super::{
    DataFile,
    attributes::Ignored,
    axes,
    crack_record::CrackRecord,
    law_columns::LawColumns,
    placing::Claim,
    sheet::{Sheet, SheetKind},
    title::Title,
    trace_rows::TraceRows,
};
use crate::case::{limits::Counted, quantity::Measure};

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
pub const KIND: SheetKind = SheetKind {
    is_header: |titles| form(titles).is_some(),
    needs: "the columns \"name, x, y\" (a row per vertex) or \"x0, y0, x1, y1\" (a row per segment) or \"center_x, center_y, strike, length\"",
};

/// Lengths come before degrees in a table that has both.
fn form(titles: &[Title]) -> Option<Vec<&'static [&'static str]>> {
    let forms = || FORMS.into_iter().map(|keys| keys.iter().map(slice::from_ref).collect::<Vec<_>>());
    forms().find(|keys| axes::are_lengths(titles, keys)).or_else(|| forms().find(|keys| axes::are_named(titles, keys)))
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
    let has_strikes = sheet.titles.iter().any(|title| axes::without_degrees(title) == "strike");
    if has_strikes && coordinates.len() == 2 && traces.ranges.iter().all(|rows| rows.len() == 1) {
        let detail =
            "each crack has one point; if those are centres, head them center_x, center_y or center_lon, center_lat";
        return file.refuse(sheet.heading(coordinates[0]), detail);
    }
    let laws = LawColumns::new(file, &sheet, others.into_iter().filter(|column| !traces.used.contains(column)))?;
    let records = file.each(traces.ranges, |range| {
        let rows = &sheet.rows[range.clone()];
        let name = traces.name.map_or("", |column| rows[0].cell(column));
        let mut record = CrackRecord::new(name, rows[0].place(traces.name.unwrap_or(0)));
        for (row, numbers) in rows.iter().zip(&numbers[range]) {
            let mut points = numbers.as_chunks().0.iter().map(|&[x, y]| [x, y, 0.0]);
            if numbers.len() == 4 && record.points.last().is_some_and(|&end| points.next() != Some(end)) {
                let detail = "this segment does not start where the one above it ends; give it a name of its own";
                return file.refuse(row.place(coordinates[0]), detail);
            }
            record.points.extend(points);
        }
        laws.add_law(&mut record, rows).map(|()| record)
    })?;
    Some((records, claim))
}
