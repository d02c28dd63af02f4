//! Cracks from a file of any kind.

use std::collections::{HashMap, HashSet};

use super::{
    DataFile, Location,
    crack_record::CrackRecord,
    geojson,
    placing::{Claim, Placing},
    planes, shapefile, stl, traces, tsurf,
};
use crate::case::{coordinates::CoordinateMap, keys::CrackKeys, shapefile_set, text::quoted};

/// The file's cracks, and what takes their points to the case's coordinates.
pub fn read<const D: usize>(file: &DataFile, map: &CoordinateMap<D>) -> Option<(Vec<CrackRecord>, Placing)> {
    let (mut records, claim) = records(file, D == 3)?;
    if D == 3 && records.iter().all(|record| record.plane.is_none()) {
        file.entry.forbid(&[CrackKeys::ignore], "goes only with a file that has columns; remove it");
    }
    if records.is_empty() {
        return file.refuse(Location::Whole, "holds no cracks");
    }
    for record in &records {
        file.doubt_spelling(record.name.as_deref().unwrap_or_default(), record.place);
    }
    number_repeats(file, &mut records);
    let placing = Placing::read(file, map, claim, || records.iter().flat_map(|record| record.points.iter().copied()))?;
    Some((records, placing))
}

/// The kind of file is told from its content, whatever its name.
fn records(file: &DataFile, solid: bool) -> Option<(Vec<CrackRecord>, Claim)> {
    let wrong = |kind: &str| {
        let ours = if solid {
            "a 3D case takes GOCAD TSurf or STL, or a table of planes"
        } else {
            "a 2D case takes CSV, GeoJSON or a shapefile"
        };
        file.refuse(Location::Whole, format!("is {kind}, but {ours}"))
    };
    if let Some(set) = shapefile_set::unpack(&file.bytes) {
        return if solid { wrong("a shapefile") } else { shapefile::read(file, &file.accept(Location::Whole, set)?) };
    } else if stl::is_binary(&file.bytes) && solid {
        return Some((stl::binary(file)?, Claim::Nothing));
    } else if stl::is_whole(&file.bytes) {
        return wrong("STL");
    } else if solid && stl::is_cut_short(&file.bytes) {
        let detail = "is not text, and not as long as a binary STL with its count of triangles; export it again";
        return file.refuse(Location::Whole, detail);
    }
    let text = file.text()?;
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
    let word = first.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
    match (word.as_str(), solid) {
        ("gocad", true) => tsurf::read(file, &text),
        ("solid", true) => Some((stl::text(file, &text)?, Claim::Nothing)),
        ("gocad", false) if text.contains("VRTX") => wrong("a GOCAD file"),
        ("solid", false) if text.contains("endfacet") => wrong("STL"),
        (_, true) if planes::KIND.is_in(&text) => planes::read(file, true),
        (_, true) => wrong("of another kind"),
        _ if first.starts_with('{') => geojson::read(file, &text),
        _ if planes::KIND.is_in(&text) && !traces::KIND.is_in(&text) => planes::read(file, false),
        _ => traces::read(file),
    }
}

/// Surveys give every strand of a fault its name. Such cracks are numbered in the file's order, past the names that it has.
fn number_repeats(file: &DataFile, records: &mut [CrackRecord]) {
    let mut counts = HashMap::<_, usize>::new();
    records.iter().filter_map(CrackRecord::full_name).for_each(|name| *counts.entry(name).or_default() += 1);
    let is_repeated = |record: &&CrackRecord| record.full_name().is_some_and(|name| counts[&name] > 1);
    let mut last: HashMap<_, _> = records.iter().filter(is_repeated).map(|record| (record.name.clone(), 0)).collect();
    let mut taken: HashSet<_> =
        records.iter().filter(|record| !last.contains_key(&record.name)).map(CrackRecord::full_name).collect();
    for record in records {
        let Some(number) = last.get_mut(&record.name) else { continue };
        if *number == 0 {
            let name = quoted(record.name.as_deref().unwrap_or_default());
            file.warn(Location::Whole, format!("several cracks are named {name}, so each gets a number after that"));
        }
        loop {
            *number += 1;
            record.part = Some(*number);
            if taken.insert(record.full_name()) {
                break;
            }
        }
    }
}
