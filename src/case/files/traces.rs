//! 2D cracks from a table of vertices or of segments.

use super::{
    DataFile,
    crack_record::{CrackRecord, LawColumn, flag, pressure_side},
    rows::SheetRow,
    sheet::{Sheet, SheetKind},
    title::{NAME, Title},
};
use crate::{
    case::{
        keys::PRESSURE_SIDES,
        law::GivenLaw,
        limits::Counted,
        quantity::{Conversion, Measure},
        text::quoted,
    },
    model::{Dimension, Profile},
};

/// The keys of the coordinates' columns: of segments, then of vertices.
const FORMS: [&[&str]; 6] = [
    &["x0", "y0", "x1", "y1"],
    &["x1", "y1", "x2", "y2"],
    &["startx", "starty", "endx", "endy"],
    &["xstart", "ystart", "xend", "yend"],
    &["x", "y"],
    &["easting", "northing"],
];
const KIND: SheetKind = SheetKind {
    is_header: |titles| form(titles).is_some(),
    needs: "the columns \"name, x, y\" (a row per vertex) or \"x0, y0, x1, y1\" (a row per segment)",
};

fn form(titles: &[Title]) -> Option<&'static [&'static str]> {
    FORMS.into_iter().find(|keys| keys.iter().all(|key| titles.iter().any(|title| title.key == *key)))
}

struct Columns<'a> {
    file: &'a DataFile<'a>,
    sheet: &'a Sheet,
    name: Option<usize>,
    coordinates: Vec<(usize, Conversion)>,
    properties: Vec<(usize, LawColumn, Conversion)>,
}

pub fn read(file: &DataFile) -> Option<Vec<CrackRecord>> {
    let sheet = Sheet::read(file, &KIND)?;
    let columns = Columns::new(file, &sheet)?;
    let name = |row| columns.name.map_or("", |column| SheetRow::cell(row, column));
    if let Some(row) = sheet.rows.iter().find(|row| columns.name == Some(0) && row.cell(0).starts_with('#')) {
        let name = quoted(row.cell(0));
        file.warn(row.place(0), format!("{name} is read as a crack's name; if the row is a remark, remove it"));
    }
    let segments = columns.coordinates.len() == 4;
    if !segments && name(&sheet.rows[0]).is_empty() {
        let place = columns.name.map_or(sheet.heading(0), |column| sheet.rows[0].place(column));
        return file.refuse(place, "a vertex needs its crack's \"name\", so that it is plain where each crack ends");
    }
    // An empty name is that of the row above, as in merged cells. Segments with no name stand alone.
    let mut current = name(&sheet.rows[0]);
    let mut starts = vec![0];
    for (index, row) in sheet.rows.iter().enumerate().skip(1) {
        if if name(row).is_empty() { segments } else { name(row) != current } {
            current = name(row);
            starts.push(index);
        }
    }
    file.node.count(Counted::Cracks, starts.len() - 1)?;
    starts.push(sheet.rows.len());
    file.each(starts.array_windows(), |&[start, end]| columns.crack(name(&sheet.rows[start]), &sheet.rows[start..end]))
}

impl<'a> Columns<'a> {
    fn new(file: &'a DataFile<'a>, sheet: &'a Sheet) -> Option<Self> {
        let name = sheet.find(file, NAME)?;
        let coordinates = file.each(form(&sheet.titles)?, |key| {
            let column = sheet.find(file, &[key])??;
            Some((column, sheet.titles[column].conversion_or_given(Dimension::LENGTH, file, sheet.heading(column))?))
        })?;
        let has_unit = |&(column, _): &(usize, _)| sheet.titles[column].unit.is_some();
        if let Some(&(column, _)) =
            coordinates.iter().find(|bare| !has_unit(bare) && file.entry.get(file.unit).is_none())
            && coordinates.iter().any(has_unit)
        {
            return file.refuse(sheet.heading(column), "has no unit, but another coordinate has; give each its unit");
        }
        let mut properties: Vec<(usize, LawColumn, Conversion)> = Vec::new();
        let taken = |column| name == Some(column) || coordinates.iter().any(|known| known.0 == column);
        file.each(sheet.titles.iter().enumerate().filter(|(column, _)| !taken(*column)), |(column, title)| {
            let place = sheet.heading(column);
            if title.text.is_empty() {
                if sheet.rows.iter().any(|row| !row.cell(column).is_empty()) {
                    file.warn(place, "this column has no heading, and is not used");
                }
                return Some(());
            }
            let Some(property) = LawColumn::of(title, file, place)? else { return Some(()) };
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
        Some(Self { file, sheet, name, coordinates, properties })
    }

    fn crack(&self, name: &str, rows: &[SheetRow]) -> Option<CrackRecord> {
        let mut record = CrackRecord::new(name, rows[0].place(self.name.unwrap_or(0)));
        let number = |row, &(column, scale): &_| self.sheet.number(self.file, row, column, (Measure::LENGTH, scale));
        let numbers = self.file.each(rows, |row| self.file.each(&self.coordinates, |column| number(row, column)))?;
        for (row, numbers) in rows.iter().zip(numbers) {
            let mut points = numbers.as_chunks().0.iter().map(|&[x, y]| [x, y, 0.0]);
            if numbers.len() == 4 && record.points.last().is_some_and(|&end| points.next() != Some(end)) {
                let detail = "this segment does not start where the one above it ends; give it a name of its own";
                return self.file.refuse(row.place(self.coordinates[0].0), detail);
            }
            record.points.extend(points);
        }
        record.law = self.law(rows, &record.points)?;
        Some(record)
    }

    fn law(&self, rows: &[SheetRow], points: &[[f64; 3]]) -> Option<GivenLaw> {
        let (file, mut law) = (self.file, GivenLaw::default());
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
                    law.profiles.insert(key.name, file.accept(row.place(column), along(points, values))?);
                }
                (_, Some((row, _))) => {
                    let detail =
                        "differs from the crack's rows above; give one value, or a number at each of its vertices";
                    return file.refuse(row.place(column), detail);
                }
            }
            Some(())
        })?;
        Some(law)
    }
}

/// A property that is linear from vertex to vertex.
fn along(points: &[[f64; 3]], values: Vec<f64>) -> Result<Profile, String> {
    let mut lengths = vec![0.0];
    for [a, b] in points.array_windows() {
        lengths.push(lengths[lengths.len() - 1] + (b[0] - a[0]).hypot(b[1] - a[1]));
    }
    let fractions: Vec<f64> = lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect();
    if values.iter().any(|value| value.is_infinite()) {
        Err("cannot be infinite on a part of a crack; give a large value, or split the crack".into())
    } else if !fractions.is_sorted_by(|before, after| before < after) {
        Err("varies along a crack that has the same vertex twice in a row; remove one".into())
    } else {
        Ok(Profile::Along { fractions, values })
    }
}
