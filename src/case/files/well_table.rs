//! Many wells from one table: a row for each, or for each point of its path.

use indexmap::IndexMap;

use super::{
    DataFile, Location, axes,
    crack_record::flag,
    rows::SheetRow,
    sheet::{Sheet, SheetKind},
    title::{Title, WELL_NAME, fold},
    well_path::Coordinates,
    xyz::AXES,
};
use crate::{
    case::{
        coordinates::CoordinateMap,
        keys::WellKeys,
        limits::Counted,
        quantity::{Conversion, Measure},
        text::{nearest, quoted},
        well_path::open_part,
        wells::{CONTROLS, Width},
    },
    model::{Dimension, Station, WellPath},
};

const KIND: SheetKind = SheetKind {
    is_header: |titles| {
        axes::are_named(titles, &AXES[..2]) && titles.iter().any(|title| WELL_NAME.contains(&title.key.as_str()))
    },
    needs: "the columns \"name, x, y\"",
};
/// The keys of the two heights between which an upright well is open.
const UPRIGHT: [&[&str]; 2] = [&["top"], &["base", "bottom"]];
/// The columns of a well's width, before those of [`CONTROLS`].
const WIDTHS: [(&str, Measure); 3] =
    [("radius", Measure::RADIUS), ("bore_radius", Measure::RADIUS), ("skin", Measure::NUMBER)];
const OPEN: &str = "open";

/// One well as its table gives it.
pub struct WellRecord<const D: usize> {
    pub name: String,
    pub place: Location,
    pub path: WellPath<D>,
    pub width: Width,
    /// As [`CONTROLS`].
    pub controls: [Option<f64>; 4],
}

type Property = (usize, (Measure, Conversion));

pub fn read<const D: usize>(file: &DataFile, map: &CoordinateMap<D>) -> Option<Vec<WellRecord<D>>> {
    let sheet = Sheet::read(file, &KIND)?;
    let (names, open) = (sheet.find(file, WELL_NAME)??, sheet.find(file, &[OPEN])?.filter(|_| D == 3));
    let is_upright = D == 3 && sheet.find(file, UPRIGHT[0])?.is_some();
    let heights = if is_upright { &UPRIGHT } else { &AXES[2..D] };
    if D == 2 {
        file.entry.forbid(&[WellKeys::depth], "goes only with a 3D case; remove it");
    }
    let wells = rows_by_name(file, &sheet, names)?;
    file.each(wells.iter().filter(|(_, rows)| D == 2 && rows.len() > 1), |(name, rows)| {
        file.refuse::<()>(rows[1].place(names), format!("{} has a row already; in 2D a well has one", quoted(name)))
    })?;
    let depth = file.entry.optional(WellKeys::depth, |node| node.flag())?;
    let coordinates = Coordinates::new(file, &sheet, depth, heights, map)?;
    let properties = properties(file, &sheet, &Vec::from_iter(coordinates.columns().chain([names]).chain(open)))?;
    file.node.count(Counted::Wells, wells.len() - 1)?;
    file.each(wells, |(name, rows)| {
        let place = rows[0].place(names);
        file.doubt_spelling(name, place);
        let stations = coordinates.stations(rows.iter().copied(), map)?;
        let is_open =
            |row: &&SheetRow| open.map_or(Some(true), |column| file.accept(row.place(column), flag(row.cell(column))));
        // A row's flag holds down to the next row, so the last needs none.
        let flags = file.each(&rows[..rows.len() - usize::from(!is_upright)], is_open)?;
        let ranges = open_ranges(&stations, &flags, is_upright);
        let path = if ranges.is_empty() {
            Err("it is open nowhere; open a stretch, or remove its rows".into())
        } else {
            open_part(&stations, &ranges, map)
        };
        let path = file.accept(place, path.map_err(|error| format!("well {}: {error}", quoted(name))))?;
        let values = file.each(&properties, |property| {
            property.map_or(Some(None), |property| value(file, &sheet, &rows, property))
        })?;
        let width = Width { source_radius: values[0], bore_radius: values[1], skin: values[2] };
        Some(WellRecord {
            name: name.into(),
            place,
            path,
            width,
            controls: std::array::from_fn(|index| values[WIDTHS.len() + index]),
        })
    })
}

/// The rows under each name, in the order of their first. An empty name is that of the row above, as in merged cells.
pub fn rows_by_name<'a>(
    file: &DataFile,
    sheet: &'a Sheet,
    column: usize,
) -> Option<IndexMap<&'a str, Vec<&'a SheetRow>>> {
    let (mut groups, mut name) = (IndexMap::<_, Vec<_>>::new(), None);
    for row in &sheet.rows {
        name = Some(row.cell(column)).filter(|own| !own.is_empty()).or(name);
        groups
            .entry(name.or_else(|| file.refuse(row.place(column), "the name is empty; give one"))?)
            .or_default()
            .push(row);
    }
    Some(groups)
}

/// In measured depth. An upright well has two stations to a row, and is closed between its rows.
fn open_ranges<const D: usize>(stations: &[Station<D>], flags: &[bool], is_upright: bool) -> Vec<[f64; 2]> {
    let mut ranges: Vec<[f64; 2]> = Vec::new();
    let segments = Station::segments(stations).step_by(1 + usize::from(is_upright)).zip(flags.iter().chain([&true]));
    for ([from, to], _) in segments.filter(|(_, is_open)| **is_open) {
        match ranges.last_mut() {
            Some(last) if last[1] == from.depth => last[1] = to.depth,
            _ => ranges.push([from.depth, to.depth]),
        }
    }
    ranges
}

/// The column of each of [`WIDTHS`] and [`CONTROLS`]. Any other that is not `taken` gets a warning, or an error if it is nearly one.
fn properties(file: &DataFile, sheet: &Sheet, taken: &[usize]) -> Option<Vec<Option<Property>>> {
    let mut known = [&WIDTHS[..], &CONTROLS.map(|key| (key.name, key.own_measure()))].concat();
    known[WIDTHS.len()].1.dimension = file.entry.reader.site.get().rate();
    let is_known = |title: &Title| title.text.is_empty() || known.iter().any(|(name, _)| fold(name) == title.key);
    file.each(
        sheet.titles.iter().enumerate().filter(|(column, title)| !taken.contains(column) && !is_known(title)),
        |(column, title)| match nearest(&title.name, known.iter().map(|it| it.0))? {
            (name, 0.8..) => file.refuse(
                sheet.heading(column),
                format!("{} is not a property; did you mean {name:?}? A unit goes in brackets", quoted(&title.text)),
            ),
            _ => {
                file.warn(
                    Location::Whole,
                    format!("{} is not a property of a well, and is not used", quoted(&title.text)),
                );
                Some(())
            }
        },
    )?;
    file.each(&known, |&(name, measure)| {
        let Some(column) = sheet.find(file, &[&fold(name)])? else { return Some(None) };
        let (title, place) = (&sheet.titles[column], sheet.heading(column));
        let conversion = match title.unit.is_none() && measure.dimension == Dimension::LENGTH {
            true => Some(title.conversion_or_given(measure.dimension, file, place)?),
            false => file.accept(place, title.conversion(measure.dimension, file))?,
        };
        Some(Some((column, (measure, conversion.unwrap_or(Conversion::NONE)))))
    })
}

/// The one that a well's rows give, if any does.
fn value(file: &DataFile, sheet: &Sheet, rows: &[&SheetRow], (column, reading): Property) -> Option<Option<f64>> {
    let mut first = None;
    file.each(rows.iter().filter(|row| !row.cell(column).is_empty()), |row| {
        match sheet.number(file, row, column, reading)? {
            value if *first.get_or_insert(value) == value => Some(()),
            _ => file.refuse(row.place(column), "differs from the well's rows above; give a well one value"),
        }
    })?;
    Some(first)
}
