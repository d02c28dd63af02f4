//! Cases and their data files, as users write and save them.

mod cracks;
mod decks;
mod errors;
mod fuzz;
mod guard;
mod headings;
mod horizons;
mod meaning;
pub mod planes;
mod read_back;
mod saved;
mod schedules;
mod spellings;
mod tables;
mod wells;

use std::fs;

use poroshift::Case;
use serde_json::{Value, json};

pub type Files<'a> = &'a [(&'a str, &'a [u8])];

/// A small case with a crack, a well and a probe.
pub fn plane() -> Value {
    json!({
        "domain": {"min": [0, 0], "max": [3000, 2000]},
        "mesh": {"cells": [6, 4]},
        "material": {
            "shear_modulus": 1e10, "poisson_ratio": 0.25, "biot_coefficient": 0.8, "compressibility": 1e-10,
            "permeability": 1e-14, "viscosity": 1e-3
        },
        "boundaries": {"xmin": {"displacement": [0, 0]}, "xmax": {"pressure": 0}},
        "wells": [{"name": "w", "box": {"min": [500, 500], "max": [1000, 1000]}, "rate": 1e-5}],
        "cracks": [{"name": "f", "points": [[1400, 0], [1900, 1300]]}],
        "time": {"end": 8_640_000},
        "probes": [{"name": "p", "position": [700, 1200]}]
    })
}

pub fn solid() -> Value {
    with(
        plane(),
        json!({
            "/domain": {"min": [0, 0, -4], "max": [4, 4, 0]},
            "/mesh/cells": [3, 3, 2],
            "/boundaries/xmin/displacement": [0, 0, 0],
            "/wells/0/box": {"min": [0, 0, -4], "max": [1, 2, -2]},
            "/cracks": [],
            "/time": {"steady": true},
            "/probes/0/position": [1, 1, -1]
        }),
    )
}

/// `case` with a value put at each pointer.
pub fn with(mut case: Value, changes: Value) -> Value {
    for (pointer, value) in changes.as_object().unwrap() {
        fn step<'a>(value: &'a mut Value, key: &str) -> &'a mut Value {
            match key.parse::<usize>() {
                Ok(index) => &mut value[index],
                Err(_) => &mut value[key],
            }
        }
        *pointer[1..].split('/').fold(&mut case, step) = value.clone();
    }
    case
}

pub fn load(case: &Value, files: Files) -> Result<Case, String> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    fs::write(folder.path().join("case.json"), case.to_string()).unwrap();
    Case::from_file(folder.path().join("case.json")).map_err(|error| error.to_string())
}

pub fn solve(case: &Value, files: Files) -> Value {
    let shown = || files.iter().map(|file| String::from_utf8_lossy(file.1)).collect::<String>();
    load(case, files).unwrap_or_else(|error| panic!("{error}\nin {case}\n{}", shown())).solve().unwrap()
}

#[track_caller]
pub fn assert_says(message: &str, words: &[&str]) {
    let has_all = |line: &str| words.iter().all(|word| line.contains(word));
    assert!(message.lines().any(has_all), "no line has {words:?} in:\n{message}");
}

#[track_caller]
pub fn assert_refused(case: &Value, files: Files, words: &[&str]) {
    let Err(message) = load(case, files) else { panic!("it was taken, not refused with {words:?}") };
    assert_says(&message, words);
}

#[track_caller]
pub fn assert_warns(result: &Value, words: &[&str]) {
    let warnings: Vec<_> = result["warnings"].as_array().unwrap().iter().map(|line| line.as_str().unwrap()).collect();
    assert_says(&warnings.join("\n"), words);
}

/// Two results have the same cracks, and the same answers at the probe and the wells.
#[track_caller]
pub fn assert_same(got: &Value, want: &Value, what: &str) {
    let names = |result: &Value| result["cracks"].as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    assert_eq!(names(got), names(want), "{what}");
    assert_eq!(got["times"].as_array().unwrap().len(), want["times"].as_array().unwrap().len(), "{what}");
    for pointer in ["/probes/p/pressure/0", "/probes/p/displacement/0/0", "/wells/w/pressure/0", "/wells/w/volume/0"] {
        let [got, want] = [got, want].map(|result| result.pointer(pointer).unwrap().as_f64().unwrap());
        assert!(want != 0.0 && (got / want - 1.0).abs() < 1e-7, "{pointer} is {got}, not {want}, for {what}");
    }
}

/// A text in each way that editors and spreadsheets save it.
pub fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |mark: &str, order: fn(u16) -> [u8; 2]| format!("{mark}{text}").encode_utf16().flat_map(order).collect();
    vec![
        text.into(),
        format!("\u{FEFF}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16("\u{FEFF}", u16::to_le_bytes),
        utf16("\u{FEFF}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ]
}
