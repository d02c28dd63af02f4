//! The shapes that regions get from a case.

mod beside;
mod horizon_files;
mod layers;

use serde_json::{Value, json};

use super::{Case, Files, Limits, from_value};
use crate::{
    geometry::Vector,
    model::{AnyModel, Model, RegionShape},
};

/// A case with one region, which holds its pressure.
fn case(min: &[f64], max: &[f64], mut region: Value, cracks: Value) -> Value {
    region["pressure"] = 1.into();
    json!({
        "domain": {"min": min, "max": max},
        "mesh": {"cells": vec![2; min.len()]},
        "material": {
            "shear_modulus": 1e9, "poisson_ratio": 0.25, "biot_coefficient": 1, "compressibility": 1e-10,
            "permeability": 1e-15, "viscosity": 1e-3
        },
        "regions": [region],
        "cracks": cracks,
        "time": {"steady": true}
    })
}

/// From 100 to 200 along x, and from -100 to 0 in height.
fn section(region: Value, cracks: Value) -> Value {
    case(&[100.0, -100.0], &[200.0, 0.0], region, cracks)
}

/// The map of the files in `tests/files/reading/data/horizons`.
fn block(region: Value, cracks: Value) -> Value {
    case(&[1000.0, 5000.0, -3000.0], &[1400.0, 5300.0, -1000.0], region, cracks)
}

/// `file` is attached as "data". The errors come a line each.
fn try_read(case: &Value, file: &[u8]) -> Result<Case, String> {
    from_value(case, &Files::Attached(vec![("data".into(), file.into())]), &Limits::default())
        .map_err(|errors| errors.iter().map(|error| format!("{}: {}\n", error.pointer, error.detail)).collect())
}

#[track_caller]
fn read(case: &Value, file: &[u8]) -> Case {
    try_read(case, file).unwrap_or_else(|errors| panic!("{errors}in {}", String::from_utf8_lossy(file)))
}

#[track_caller]
fn assert_says(lines: &str, words: &[&str]) {
    assert!(lines.lines().any(|line| words.iter().all(|word| line.contains(word))), "no {words:?} in:\n{lines}");
}

#[track_caller]
fn assert_refused(case: &Value, file: &[u8], words: &[&str]) {
    let Err(errors) = try_read(case, file) else { panic!("it was taken, not refused with {words:?}") };
    assert_says(&errors, words);
}

#[track_caller]
fn assert_warns(case: &Case, words: &[&str]) {
    assert_says(&case.warnings.join("\n"), words);
}

/// Whether the region holds a position in the user's coordinates.
fn holds(case: &Case, position: &[f64]) -> bool {
    fn holds<const D: usize>(model: &Model<D>, position: &[f64]) -> bool {
        model.regions[0].shape.contains(&(Vector::from_column_slice(position) - model.origin))
    }
    match &case.model {
        AnyModel::Plane(model) => holds(model, position),
        AnyModel::Solid(model) => holds(model, position),
    }
}

/// The height of the layer's top over a place on the map, in the user's coordinates.
fn top(case: &Case, place: &[f64]) -> f64 {
    fn top<const D: usize>(model: &Model<D>, place: &[f64]) -> f64 {
        let RegionShape::Layer { top, .. } = &model.regions[0].shape else { panic!("it is no layer") };
        let position = Vector::from_fn(|axis, _| place.get(axis).copied().unwrap_or_default());
        top.height(&(position - model.origin)) + model.origin[D - 1]
    }
    match &case.model {
        AnyModel::Plane(model) => top(model, place),
        AnyModel::Solid(model) => top(model, place),
    }
}

/// The layer's top passes through each of the points.
#[track_caller]
fn assert_top<const D: usize>(case: &Case, points: &[[f64; D]]) {
    for point in points {
        let height = top(case, &point[..D - 1]);
        assert!((height - point[D - 1]).abs() < 1e-6, "the top is at {height}, not at {point:?}");
    }
}
