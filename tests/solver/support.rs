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
