//! Ordinary input that has broken other simulators.

mod cracks;
mod loads;
mod refusals;

use serde_json::{Value, json};

use crate::support::with;

/// A steady bar of 2 × 1 in cells of 0.1, with a pressure of 1 over its length and a tension of 1 along it.
/// Its plane-strain Young's modulus is 8/3, and its pressure does not load it.
fn bar(changes: Value) -> Value {
    let bar = json!({
        "domain": {"min": [0, 0], "max": [2, 1]},
        "mesh": {"cells": [20, 10]},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1, "viscosity": 1
        },
        "boundaries": {
            "xmin": {"displacement": [0, null], "pressure": 1},
            "xmax": {"traction": [1, 0], "pressure": 0},
            "ymin": {"displacement": [null, 0]}
        },
        "probes": [{"name": "left", "position": [0.25, 0.45]}, {"name": "right", "position": [1.75, 0.45]}],
        "time": {"steady": true}
    });
    with(bar, changes)
}

/// The bar, sealed and between rollers, with pressure and deformation coupled.
fn sealed_box(changes: Value) -> Value {
    let mut case = bar(json!({"material": {"biot_coefficient": 0.8}, "time": {"steady": null, "end": 1}}));
    let (x, y) = (json!({"displacement": [0, null]}), json!({"displacement": [null, 0]}));
    case["boundaries"] = json!({"xmin": x, "xmax": x, "ymin": y, "ymax": y});
    with(case, changes)
}

fn sealing(name: &str, points: Value) -> Value {
    json!({"name": name, "points": points})
}

fn open(name: &str, points: Value) -> Value {
    json!({"name": name, "points": points, "transmissivity": "infinite", "normal_stiffness": 0, "shear_stiffness": 0})
}
