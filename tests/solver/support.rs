//! Helpers that every group of tests shares.
#![allow(dead_code)]

use serde_json::Value;

pub fn solve(case: &Value) -> Value {
    try_solve(case).unwrap_or_else(|error| panic!("{error}\nin {case}"))
}

/// The message of a case that must be refused as bad input.
pub fn refusal(case: &Value) -> String {
    let error = try_solve(case).expect_err("the case must be refused");
    assert!(error.is_bad_input(), "{error}");
    error.to_string()
}

pub fn try_solve(case: &Value) -> Result<Value, poroshift::Error> {
    poroshift::Case::from_json(case.to_string())?.solve()
}

/// `base` with `changes` laid over it, key by key. A null removes its key.
pub fn with(mut base: Value, changes: Value) -> Value {
    let (Some(keys), Value::Object(changed)) = (base.as_object_mut(), &changes) else { return changes };
    for (key, change) in changed {
        let old = keys.shift_remove(key).unwrap_or_default();
        if !change.is_null() {
            keys.insert(key.clone(), with(old, change.clone()));
        }
    }
    base
}

/// Every number in a value, in order.
pub fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        Value::Object(keys) => keys.values().flat_map(numbers).collect(),
        _ => vec![value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))],
    }
}

/// The last number of a series.
pub fn last(series: &Value) -> f64 {
    *numbers(series).last().unwrap()
}

/// The largest difference, as a fraction of the largest wanted value.
pub fn relative_error(got: &[f64], want: &[f64]) -> f64 {
    assert_eq!(got.len(), want.len());
    let worst = got.iter().zip(want).map(|(got, want)| (got - want).abs()).fold(0.0, f64::max);
    worst / want.iter().map(|want| want.abs()).fold(0.0, f64::max)
}

#[track_caller]
pub fn assert_near(got: f64, want: f64, tolerance: f64) {
    assert!((got - want).abs() <= tolerance, "got {got:e}, want {want:e} within {tolerance:e}");
}

/// Whether some warning holds all of `words`.
pub fn warns(result: &Value, words: &[&str]) -> bool {
    let warnings = result["warnings"].as_array().unwrap();
    warnings.iter().any(|warning| words.iter().all(|word| warning.as_str().unwrap().contains(word)))
}

/// A steady unit square on rollers, with λ = G = 1, α = 0, β = 1 and k/η = 1, sealed but for a pressure of 0 on xmax.
pub fn unit_square(cells: usize) -> Value {
    serde_json::json!({
        "domain": {"min": [0, 0], "max": [1, 1]},
        "mesh": {"cells": [cells, cells]},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1, "viscosity": 1
        },
        "boundaries": {"xmin": {"displacement": [0, null]}, "ymin": {"displacement": [null, 0]}, "xmax": {"pressure": 0}},
        "time": {"steady": true}
    })
}

/// Probes named "0", "1", ... at these positions.
pub fn probes_at<const D: usize>(positions: &[[f64; D]]) -> Value {
    let probe = |(index, position): (usize, &[f64; D])| serde_json::json!({"name": index.to_string(), "position": position.to_vec()});
    positions.iter().enumerate().map(probe).collect()
}

/// One quantity of every probe, flattened.
pub fn at_probes(result: &Value, quantity: &str) -> Vec<f64> {
    result["probes"].as_object().unwrap().values().flat_map(|probe| numbers(&probe[quantity])).collect()
}

/// A case of `tests/reference` or `examples`, with its expected values.
pub fn reference(name: &str) -> (Value, Value) {
    let read = |folder: &str| {
        let text = std::fs::read_to_string(format!("{}/{folder}/{name}.json", env!("CARGO_MANIFEST_DIR"))).ok()?;
        Some(serde_json::from_str(&text).unwrap())
    };
    (read("tests/reference/cases").or_else(|| read("examples")).unwrap(), read("tests/reference/expected").unwrap())
}

/// The result, and the columns of `cracks.csv` by their names without units.
pub fn crack_columns(case: &Value) -> (Value, impl Fn(&str) -> Vec<f64> + use<>) {
    let folder = tempfile::tempdir().unwrap();
    let result = poroshift::Case::from_json(case.to_string()).and_then(|case| case.run(folder.path()));
    let result = result.unwrap_or_else(|error| panic!("{error}\nin {case}"));
    let mut reader = csv::Reader::from_path(folder.path().join("cracks.csv")).unwrap();
    let titles = reader.headers().unwrap().clone();
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    let column = move |name: &str| {
        let column = titles.iter().position(|title| title.split(' ').next() == Some(name));
        let column = column.unwrap_or_else(|| panic!("no {name} in {titles:?}"));
        rows.iter().map(|row| row[column].parse().unwrap()).collect()
    };
    (result, column)
}
