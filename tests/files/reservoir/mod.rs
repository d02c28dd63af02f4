//! A reservoir simulator's results: its files, its faults, and what its pressures do to the rock.

mod faults;
mod formats;
mod mechanics;
pub mod writer;

use std::fs;

use poroshift::{Case, Error};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::reading::with;

pub type Files = Vec<(&'static str, Vec<u8>)>;

/// α Δp/(λ + 2G) for a fall of one bar in the rock of [`boxed`].
const STRAIN_PER_BAR: f64 = 0.8 * 1e5 / 3e10;

/// Rock with λ = G = 10 GPa between rollers, from the origin to `size` on the map and 1000 m deep, on a coarse mesh.
pub fn boxed([x, y]: [f64; 2]) -> Value {
    let roller = |axis: usize| json!({"displacement": ([0, 1, 2].map(|it| (it == axis).then_some(0)))});
    json!({
        "reservoir": {"grid": "R.EGRID", "restart": "R.UNRST"},
        "domain": {"min": [0, 0, -1000], "max": [x, y, 0]},
        "mesh": {"cells": [4, 3, 7]},
        "material": {"shear_modulus": 1e10, "poisson_ratio": 0.25, "biot_coefficient": 0.8},
        "boundaries": {"xmin": roller(0), "xmax": roller(0), "ymin": roller(1), "ymax": roller(1), "zmin": roller(2)},
        "output": {"fields": []}
    })
}

pub fn pair(grid: &writer::Arrays, restart: &writer::Arrays) -> Files {
    vec![("R.EGRID", writer::binary(grid)), ("R.UNRST", writer::binary(restart))]
}

fn open(case: &Value, files: &Files) -> (TempDir, Result<Case, Error>) {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files.iter().cloned().chain([("case.json", case.to_string().into())]) {
        let path = folder.path().join("site").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let case = Case::from_file(folder.path().join("site/case.json"));
    (folder, case)
}

/// The result, and the folder that holds its files under `out`.
#[track_caller]
fn run(case: &Value, files: &Files) -> (Value, TempDir) {
    let (folder, case) = open(case, files);
    (case.and_then(|case| case.run(folder.path().join("out"))).unwrap_or_else(|error| panic!("{error}")), folder)
}

#[track_caller]
fn assert_refused(case: &Value, files: &Files, words: &[&str]) {
    let error = open(case, files).1.err().unwrap_or_else(|| panic!("it must be refused with {words:?}"));
    assert!(
        error.is_bad_input() && words.iter().all(|word| error.to_string().contains(word)),
        "{error}\nlacks {words:?}"
    );
}

#[track_caller]
fn assert_near(got: &Value, want: f64, share: f64) {
    let got = got.as_f64().unwrap_or_else(|| panic!("{got} is no number"));
    assert!((got - want).abs() <= share * want.abs(), "got {got:e}, want {want:e} within {share} of it");
}

#[track_caller]
fn assert_warns(result: &Value, words: &str) {
    assert!(result["warnings"].to_string().contains(words), "{} lacks {words:?}", result["warnings"]);
}

/// The columns of a table in the folder of [`run`], by the first word of their titles. An empty cell is NaN.
fn columns<const N: usize>(folder: &TempDir, table: &str, names: [&str; N]) -> Vec<[f64; N]> {
    let mut reader = csv::Reader::from_path(folder.path().join("out").join(table)).unwrap();
    let titles = reader.headers().unwrap().clone();
    let places = names.map(|name| titles.iter().position(|title| title.split(' ').next() == Some(name)).unwrap());
    reader.records().map(|row| places.map(|place| row.as_ref().unwrap()[place].parse().unwrap_or(f64::NAN))).collect()
}
