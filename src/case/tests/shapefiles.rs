//! Shapefiles: a sample that GDAL wrote, and what becomes of one that is incomplete or damaged.

use std::{
    fs,
    io::{Cursor, Write},
};

use zip::{ZipWriter, write::SimpleFileOptions};

use super::{
    systems::{METRES, zone},
    *,
};
use crate::model::Profile;

pub type Parts = Vec<(String, Vec<u8>)>;

/// Two faults in longitude and latitude, with the attributes `Name`, `slip`, `friction` and `transmissi`.
pub fn sample() -> Parts {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/reading/data/shapefile");
    let part = |ending| (format!("faults.{ending}"), fs::read(format!("{folder}/faults.{ending}")).unwrap());
    ["shp", "shx", "dbf", "prj", "cpg"].map(part).into()
}

fn naming(name: &str) -> Value {
    let mut case = zone(json!({}));
    case["cracks"][0]["file"] = name.into();
    case
}

pub fn zipped(parts: &Parts) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        archive.start_file(format!("survey/{name}"), SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn edited(edit: impl FnOnce(&mut Parts)) -> Result<Case, String> {
    let mut parts = sample();
    edit(&mut parts);
    try_attached(&naming("faults.shp"), parts)
}

fn replace(bytes: &mut Vec<u8>, old: &[u8], new: &[u8]) {
    let start = bytes.windows(old.len()).position(|part| part == old).unwrap();
    bytes.splice(start..start + old.len(), new.iter().copied());
}

#[track_caller]
fn assert_is_sample(case: &Case) {
    assert_traces(case, &[("Süd", &METRES[..]), ("b", &[[394_542.076, 5_260_568.229], METRES[1]])], 2e-3);
    let [first, second] = [0, 1].map(|index| &plane(case).cracks[index].law);
    assert!(matches!(first.transmissivity, Profile::Uniform(2.5e-14)) && second.friction.is_none());
    assert_eq!(first.friction.as_ref().unwrap().coefficient.values(), [0.6]);
}

#[test]
fn its_files_are_found_and_stay_together() {
    let case = edited(|_| {}).unwrap();
    assert_is_sample(&case);
    assert_warns(&case, &["\"transmissi\" is taken to be short for \"transmissivity\""]);
    assert_warns(&case, &["\"slip\"", "not used"]);
    let extra = [sample(), vec![("faults.sbn".into(), vec![0]), ("other.dbf".into(), vec![0])]].concat();
    let [unused] = &Files::attached(extra).unused([&case])[..] else { panic!() };
    assert!(unused.contains("other.dbf"));

    // What a job stores is all that it needs, under any name.
    let [(_, stored)] = &case.data_files[..] else { panic!() };
    assert_is_sample(&read(&naming("data"), &stored.to_vec().unwrap()));
    let capitals = sample().into_iter().map(|(name, bytes)| (name.to_uppercase(), bytes)).collect();
    assert_is_sample(&read(&naming("data"), &zipped(&capitals)));
    assert_is_sample(&try_attached(&naming("FAULTS.SHP"), capitals).unwrap());
    let twice = [sample(), vec![("wells.shp".into(), vec![0])]].concat();
    assert_refused(&naming("data"), &zipped(&twice), &["several shapefiles", "survey/wells.shp"]);
}

#[test]
fn a_missing_file_is_named() {
    assert_is_sample(&edited(|parts| parts.retain(|part| !["faults.shx", "faults.cpg"].contains(&&*part.0))).unwrap());
    assert_warns(&edited(|parts| drop(parts.remove(2))).unwrap(), &["no .dbf"]);
    let case = edited(|parts| drop(parts.remove(3))).unwrap();
    assert_is_sample(&case);
    assert_warns(&case, &["no .prj"]);
    let mut case = naming("faults.shp");
    case["crs"].take();
    assert_says(&try_attached(&case, sample()).unwrap_err(), &["says that it is in degrees", "\"crs\""]);
}

#[test]
fn names_are_in_its_code_page() {
    let named = |code_page: &str| {
        edited(|parts| {
            replace(&mut parts[2].1, "Süd".as_bytes(), b"S\xFCd ");
            parts[4].1 = code_page.into();
        })
        .unwrap()
    };
    for (code_page, name) in [("1252", "Süd"), ("ANSI 1251\r\n", "Sьd"), ("88597", "Sόd"), ("ISO-8859-1", "Süd")] {
        assert_eq!(plane(&named(code_page)).cracks[0].name, name);
    }
    assert_warns(&named(""), &["\"Süd\" was read as Windows-1252"]);
}

#[test]
fn a_deleted_row_is_left_out() {
    let case = edited(|parts| replace(&mut parts[2].1, b" b ", b"*b ")).unwrap();
    assert_traces(&case, &[("Süd", METRES)], 2e-3);
    assert_warns(&case, &["record 2", "deleted"]);
}

#[test]
fn counts_are_held_against_the_bytes() {
    let huge = [0xFF, 0xFF, 0xFF, 0x7F];
    for (part, offset, new, words) in [
        (0, 24, huge, "damaged"),
        (0, 104, huge, "damaged"),
        (0, 108, [5, 0, 0, 0], "record 1: is a polygon"),
        (0, 144, huge, "record 1: is cut short"),
        (0, 148, huge, "record 1: is cut short"),
        (0, 152, huge, "record 1: is cut short"),
        (1, 100, huge, "damaged"),
        (2, 4, huge, "2 shapes, but its .dbf has 2147483647 rows"),
        (2, 8, huge, ".dbf is cut short"),
    ] {
        assert_says(&edited(|parts| parts[part].1[offset..offset + 4].copy_from_slice(&new)).unwrap_err(), &[words]);
    }
    let ambiguous = edited(|parts| replace(&mut parts[2].1, b"transmissi", b"friction_c"));
    assert_says(&ambiguous.unwrap_err(), &["\"friction_coefficient\" or \"friction_cohesion\""]);
}
