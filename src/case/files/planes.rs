//! Faults from a table of their centres, strikes and dips.

use super::{
    DataFile, Location,
    attributes::{DIP, Ignored},
    axes,
    crack_record::CrackRecord,
    law_columns::LawColumns,
    placing::Claim,
    sheet::{Sheet, SheetKind},
    title::{NAME, Title},
};
use crate::{
    case::{
        declaration::Key,
        keys::{CrackKeys, PlaneKeys},
        limits::Counted,
        plane::Plane,
        quantity::{Conversion, Measure},
        text::quoted,
    },
    model::{Dimension, Profile},
};

/// A plain x and y could be a vertex, or an end.
const CENTRE: [&[&str]; 3] = [
    &["centerx", "centrex", "xcenter", "xcentre"],
    &["centery", "centrey", "ycenter", "ycentre"],
    &["centerz", "centrez", "zcenter", "zcentre"],
];

pub const KIND: SheetKind = SheetKind {
    is_header: |titles| axes::are_named(titles, &CENTRE[..2]),
    needs: "the columns \"center_x, center_y, strike, length\"",
};

pub fn read(file: &DataFile, solid: bool) -> Option<(Vec<CrackRecord>, Claim)> {
    if file.entry.reader.site.get().is_section {
        return file.refuse(Location::Whole, Plane::NEEDS_MAP);
    }
    let sheet = Sheet::read(file, &KIND)?;
    file.node.count(Counted::Cracks, sheet.rows.len() - 1)?;
    let ignored = Ignored::read(file, sheet.titles.iter())?;
    let find =
        |keys: &[&str]| sheet.only(file, |title| keys.contains(&axes::without_degrees(title)) && !ignored.has(title));
    let need = |keys: &[&str], name: &str| {
        let all = if solid {
            "center_x, center_y, center_z, strike, dip, length, width"
        } else {
            "center_x, center_y, strike, length"
        };
        find(keys)?
            .or_else(|| file.refuse(sheet.heading(0), format!("no column is named {name:?}; planes need {all:?}")))
    };
    let angle = |column: usize, key: Key| {
        file.accept(sheet.heading(column), axes::in_degrees(&sheet.titles[column]))?;
        Some((column, (key.own_measure(), Conversion::NONE)))
    };
    let length = |keys: &[&str], name: &str, measure: Measure| {
        let column = need(keys, name)?;
        Some((
            column,
            (measure, sheet.titles[column].conversion_or_given(Dimension::LENGTH, file, sheet.heading(column))?),
        ))
    };

    let (on_map, claim) = axes::find(file, &sheet, &CENTRE[..2])?;
    let mut columns =
        file.each(on_map, |column| Some((column, (Measure::LENGTH, axes::scale(file, &sheet, column, &claim)?))))?;
    let bare = columns.iter().find(|it| sheet.titles[it.0].unit.is_none());
    if let Some(&(column, _)) = bare.filter(|_| claim == Claim::Lengths && file.entry.get(file.unit).is_none()) {
        return file.refuse(sheet.heading(column), axes::MIXED_UNITS);
    }
    columns.push(angle(need(&["strike"], "strike")?, PlaneKeys::strike_degrees)?);
    columns.push(length(&["length"], "length", Measure::RADIUS)?);
    if let Some(column) = if solid { Some(need(&DIP, "dip")?) } else { find(&DIP)? } {
        columns.push(angle(column, PlaneKeys::dip_degrees)?);
    }
    if solid {
        columns
            .extend([length(CENTRE[2], "center_z", Measure::LENGTH)?, length(&["width"], "width", Measure::RADIUS)?]);
    }
    doubt_units(file, &sheet, columns.iter().filter(|it| it.1.0.dimension == Dimension::LENGTH).map(|it| it.0), &claim);

    let name = sheet.find(file, NAME)?;
    let is_other = |column: &usize| Some(*column) != name && columns.iter().all(|it| it.0 != *column);
    let others = (0..sheet.titles.len()).filter(is_other).filter(|&column| !ignored.has(&sheet.titles[column]));
    let laws = LawColumns::new(file, &sheet, others)?;
    let records = file.each(&sheet.rows, |row| {
        let numbers = file.each(&columns, |&(column, kind)| sheet.number(file, row, column, kind))?;
        let [z, width] = [5, 6].map(|place| numbers.get(place).copied().unwrap_or_default());
        let plane =
            Plane { strike_degrees: numbers[2], dip_degrees: numbers.get(4).copied(), length: numbers[3], width };
        let mut record = CrackRecord::new(name.map_or("", |column| row.cell(column)), row.place(name.unwrap_or(0)));
        (record.points, record.plane) = (vec![[numbers[0], numbers[1], z]], Some(plane));
        let dip = plane.dip_degrees.filter(|_| !solid);
        record.law.profiles.extend(dip.map(|dip| (CrackKeys::dip_degrees.name, Profile::Uniform(dip))));
        laws.add_law(&mut record, std::slice::from_ref(row)).map(|()| record)
    })?;
    Some((records, claim))
}

/// Warns of a column of `lengths` that has no unit, where the others suggest that it is not in the case's.
fn doubt_units(file: &DataFile, sheet: &Sheet, lengths: impl Iterator<Item = usize>, claim: &Claim) {
    let titles: Vec<&Title> =
        lengths.skip(2 * usize::from(*claim == Claim::Degrees)).map(|it| &sheet.titles[it]).collect();
    if file.entry.get(file.unit).is_none() && titles.iter().any(|title| title.unit.is_some()) {
        for title in titles.iter().filter(|title| title.unit.is_none()) {
            let (heading, unit) = (quoted(&title.text), &file.entry.units().length);
            file.warn(Location::Whole, format!("{heading} has no unit, unlike other lengths, and is read in {unit}"));
        }
    }
}
