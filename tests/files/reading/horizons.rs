//! Layers from a case's keys to its answers, against closed forms.

use super::*;

macro_rules! samples {
    ($($name:literal),*) => { &[$(include_bytes!(concat!("data/horizons/", $name))),*] };
}

/// One surface in every format, as depths. The first is binary.
pub const SAMPLES: &[&[u8]] = samples![
    "irap.gri",
    "irap.txt",
    "zmap.txt",
    "tsurf.txt",
    "bare.xyz",
    "headed.csv",
    "petrel.txt",
    "earthvision.txt",
    "rms.txt",
    "seismic.txt"
];

/// A sealed and rigid box with β = 1, which takes a volume of 1 and is left to settle.
fn tank(min: &[f64], max: &[f64], cells: &[usize], regions: Value) -> Value {
    json!({
        "domain": {"min": min, "max": max},
        "mesh": {"cells": cells},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1e6, "viscosity": 1
        },
        "regions": regions,
        "boundaries": {"xmin": {"displacement": vec![0; min.len()]}},
        "wells": [{"name": "w", "box": {"min": min, "max": max}, "rate": {"times": [0, 1], "values": [1, 0]}}],
        "time": {"end": 100}
    })
}

/// A layer with β = 2.
fn layer(top: Value, base: Value) -> Value {
    json!({"layer": {"top": top, "base": base}, "material": {"compressibility": 2}})
}

/// The pressure settles at 1 over the volumes of the tank and of its layers.
#[track_caller]
fn assert_layers_hold(case: &Value, files: Files, [whole, layers]: [f64; 2], tolerance: f64) {
    let found = 1.0 / solve(case, files)["wells"]["w"]["pressure"][0].as_f64().unwrap() - whole;
    assert!((found / layers - 1.0).abs() < tolerance, "the layers hold {found}, not {layers}");
}

pub fn from_file() -> Value {
    let regions = json!([layer(json!({"file": "data", "depth": true}), json!(-2400))]);
    tank(&[1000.0, 5000.0, -2400.0], &[1400.0, 5300.0, -1800.0], &[4, 3, 5], regions)
}

#[test]
fn a_mapped_layer_has_its_true_volume() {
    // Four triangles of 30,000 m², each as thick as the mean of its corners.
    let corners =
        [[2010.5, 2020.5, 2150.5], [2010.5, 2110.5, 2150.5], [2020.5, 2040.5, 2190.5], [2020.5, 2150.5, 2190.5]];
    let volume: f64 = corners.as_flattened().iter().map(|depth| 1e4 * (2400.0 - depth)).sum();
    assert_layers_hold(&from_file(), &[("data", SAMPLES[0])], [7.2e7, volume], 5e-3);
}

#[test]
fn every_format_is_read_however_it_is_saved() {
    for sample in &SAMPLES[1..] {
        for bytes in savings(str::from_utf8(sample).unwrap()) {
            load(&from_file(), &[("data", &bytes)]).unwrap();
        }
    }
}

#[test]
fn a_wedge_has_its_true_volume() {
    // A triangle, 6.3 high at the left side, that pinches out at x = 8.4.
    let top = json!({"point": [0, 8.4], "dip_degrees": 0.75_f64.atan().to_degrees()});
    let case = tank(&[0.0; 2], &[10.0; 2], &[20, 20], json!([layer(top, json!(2.1))]));
    assert_layers_hold(&case, &[], [100.0, 0.5 * 6.3 * 8.4], 5e-3);
}

#[test]
fn a_thrown_layer_has_its_true_volume() {
    let beside = |side: &str, top: f64, base: f64| {
        with(layer(json!(top), json!(base)), json!({"/beside": {"crack": "f", "side": side}}))
    };
    let case = tank(&[0.0; 2], &[10.0; 2], &[20, 20], json!([beside("minus", 7.1, 4.9), beside("plus", 5.9, 2.3)]));
    let case =
        with(case, json!({"/cracks": [{"name": "f", "points": [[3, 10], [6, 0]], "transmissivity": "infinite"}]}));
    // At their middle heights, the fault lies at x = 4.2 and 4.77.
    assert_layers_hold(&case, &[], [100.0, 2.2 * 4.2 + 3.6 * 5.23], 5e-3);
}

#[test]
fn flow_through_a_layer_in_series_is_exact() {
    let regions = json!([{"layer": {"top": [[0, 5.8], [10, 5.8]], "base": 3.3}, "material": {"permeability": 1e5}}]);
    let changes = json!({
        "/wells": null,
        "/time": {"steady": true},
        "/boundaries/ymin": {"pressure": 1},
        "/boundaries/ymax": {"pressure": 0},
        "/probes": [{"name": "p", "position": [5, 5]}]
    });
    let result = solve(&with(tank(&[0.0; 2], &[10.0; 2], &[2, 10], regions), changes), &[]);
    // The layer resists as ten times as much of the other rock.
    let wanted = (4.2 + 8.0) / (7.5 + 25.0);
    assert!((result["probes"]["p"]["pressure"][0].as_f64().unwrap() - wanted).abs() < 1e-9);
}
