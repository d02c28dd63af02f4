//! The lines of an ESRI shapefile, as in its Technical Description (1998). Each count is held against the bytes that are there.

use serde_json::Value;

use super::{
    DataFile, Location,
    crack_record::CrackRecord,
    dbase::Table,
    features::{self, Feature},
    placing::Claim,
};
use crate::case::{
    keys::{MapFileKeys, TextFileKeys},
    limits::Counted,
    shapefile_set::ShapefileSet,
    text,
};

/// In bytes, of the `.shp` and of the `.shx`.
const HEADER: usize = 100;
const DAMAGED: &str = "is cut short or damaged; export it again";

pub fn read(file: &DataFile, set: &ShapefileSet) -> Option<(Vec<CrackRecord>, Claim)> {
    file.scan()?;
    file.entry.forbid(&[TextFileKeys::decimal], "does not go with a shapefile; remove it");
    let Some(records) = records(set) else { return file.refuse(Location::Whole, DAMAGED) };
    file.accept(Location::Whole, file.entry.reader.limits.admit(Counted::Cracks, records.len()))?;
    let table = match &set.table {
        Some(bytes) => Some(Table::read(file, bytes, set.code_page.as_deref(), records.len())?),
        None => {
            file.warn(Location::Whole, "has no .dbf with it, so its cracks have no names and no attributes");
            None
        }
    };
    let features = file.each(records.into_iter().enumerate(), |(index, record)| {
        let place = Location::Record(index + 1);
        let Some(attributes) = table.as_ref().map_or(Some(Some(Vec::new())), |table| table.row(file, index))? else {
            file.warn(place, "is marked as deleted, and is left out");
            return Some(None);
        };
        Some(Some(Feature { place, id: &Value::Null, lines: lines(file, record, place)?, attributes }))
    })?;
    let features: Vec<_> = features.into_iter().flatten().collect();
    let cracks = features::cracks(file, &features, table.as_ref().map_or(&[], |table| &table.unread))?;

    let system =
        set.system.as_deref().map(|bytes| text::unicode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes)));
    let system = system.filter(|text| !text.trim().is_empty());
    if system.is_none() && file.entry.get(MapFileKeys::crs).is_none() && file.entry.get(file.unit).is_none() {
        file.warn(
            Location::Whole,
            "has no .prj with it to name its system; add that, or give \"crs\" or \"unit\" beside \"file\"",
        );
    }
    Some((cracks, system.map_or(Claim::Nothing, |text| Claim::System(text.into()))))
}

/// A length or an offset, which is big-endian and counts pairs of bytes.
fn size_at(bytes: &[u8], offset: usize) -> Option<usize> {
    (u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?) as usize).checked_mul(2)
}

fn count_at(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}

/// The content of each record. An edited file may hold old ones too, which only its index leaves out.
fn records(set: &ShapefileSet) -> Option<Vec<&[u8]>> {
    let shapes = set.shapes.get(..size_at(&set.shapes, 24)?.max(HEADER))?;
    let content = |offset: usize| shapes.get(offset.checked_add(8)?..)?.get(..size_at(shapes, offset + 4)?);
    if let Some(index) = &set.index {
        let entries = index.get(HEADER..size_at(index, 24)?)?.as_chunks::<8>().0;
        let record = |entry: &[u8; 8]| content(size_at(entry, 0).filter(|&offset| offset >= HEADER)?);
        let records: Vec<_> = entries.iter().map(record).collect::<Option<_>>()?;
        // No two entries may point at the same bytes.
        return (records.iter().map(|record| 8 + record.len()).sum::<usize>() <= shapes.len()).then_some(records);
    }
    let (mut records, mut offset) = (Vec::new(), HEADER);
    while offset < shapes.len() {
        let record = content(offset).filter(|record| record.len() >= 4)?;
        offset += 8 + record.len();
        records.push(record);
    }
    Some(records)
}

fn lines(file: &DataFile, record: &[u8], place: Location) -> Option<Vec<Vec<[f64; 3]>>> {
    let refuse = |what: &str| file.refuse(place, format!("is {what}, and not a crack; export the faults as lines"));
    let has_heights = match count_at(record, 0) {
        Some(0) => return Some(Vec::new()),
        Some(3 | 23) => false,
        Some(13) => true,
        Some(1 | 11 | 21 | 8 | 18 | 28) => return refuse("a point"),
        Some(5 | 15 | 25 | 31) => return refuse("a polygon"),
        _ => return file.refuse(place, DAMAGED),
    };
    let Some(lines) = polyline(record, has_heights) else { return file.refuse(place, DAMAGED) };
    file.node.count(Counted::Points, lines.iter().map(Vec::len).sum())?;
    Some(lines)
}

/// After its type and its box come the counts of parts and of points, each part's first point, the points, and the heights
/// after their range.
fn polyline(record: &[u8], has_heights: bool) -> Option<Vec<Vec<[f64; 3]>>> {
    let (parts, count) = (count_at(record, 36)?, count_at(record, 40)?);
    let (starts, rest) = record[44..].split_at_checked(parts.checked_mul(4)?)?;
    let numbers = rest.as_chunks::<8>().0;
    let (places, rest) = numbers.split_at_checked(count.checked_mul(2)?)?;
    let heights = if has_heights && count > 0 { rest.get(2..2 + count)? } else { &[] };
    let point = |index: usize| {
        let [x, y] = [0, 1].map(|axis| f64::from_le_bytes(places[2 * index + axis]));
        (x.is_finite() && y.is_finite()).then(|| [x, y, heights.get(index).map_or(0.0, |z| f64::from_le_bytes(*z))])
    };
    let starts = starts.as_chunks().0.iter().map(|start| u32::from_le_bytes(*start) as usize);
    let ends: Vec<_> = starts.chain([count]).collect();
    if ends[0] != 0 || !ends.is_sorted() {
        return None;
    }
    ends.array_windows()
        .filter(|[start, end]| start < end)
        .map(|&[start, end]| (start..end).map(point).collect())
        .collect()
}
