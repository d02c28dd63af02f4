//! The columns of a table of cracks that give their laws.

use super::{
    DataFile,
    attributes::{LawColumn, pressure_side},
    crack_record::{CrackRecord, flag},
    rows::SheetRow,
    sheet::Sheet,
};
use crate::{
    case::{keys::PRESSURE_SIDES, quantity::Conversion, text::quoted},
    model::Profile,
};

pub struct LawColumns<'a> {
    file: &'a DataFile<'a>,
    sheet: &'a Sheet,
    properties: Vec<(usize, LawColumn, Conversion)>,
}

impl<'a> LawColumns<'a> {
    /// `others` are the columns that may hold properties.
    pub fn new(file: &'a DataFile<'a>, sheet: &'a Sheet, others: impl Iterator<Item = usize>) -> Option<Self> {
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
            let conversion = file.accept(place, property.conversion(title, file))?.unwrap_or(Conversion::NONE);
            properties.push((column, property, conversion));
            Some(())
        })?;
        Some(Self { file, sheet, properties })
    }

    /// `rows` are those of the record.
    pub fn add_law(&self, record: &mut CrackRecord, rows: &[SheetRow]) -> Option<()> {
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
