//! Helpers for the runs that choose their mesh.

use serde_json::{Value, json};

use crate::support::{assert_near, last, solve, with};

pub fn chosen(case: Value, mesh: Value) -> Value {
    with(with(case, json!({"mesh": null})), json!({"mesh": mesh}))
}

pub fn met(case: &Value) -> Value {
    let result = solve(case);
    assert_eq!(result["accuracy"]["met"], true, "{}", result["warnings"]);
    result
}

pub fn estimate(result: &Value, pointer: &str) -> f64 {
    last(&result["accuracy"]["errors"][pointer])
}

/// The result's last number is within its estimate of `want`, and the estimate within `allowed`.
#[track_caller]
pub fn assert_covered(result: &Value, pointer: &str, want: f64, allowed: f64) {
    assert_near(last(result.pointer(pointer).unwrap()), want, estimate(result, pointer) + 1e-9 * want.abs());
    assert!(estimate(result, pointer) <= allowed, "{}", result["accuracy"]);
}
