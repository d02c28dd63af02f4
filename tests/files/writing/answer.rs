//! The verdicts on the screen and in pictures, and dates in the tables.

use std::fs;

use serde_json::{Value, json};

use super::{Desk, plots::check_texts};
use crate::reading::assert_says;

/// The pressure rises to 6 on day 300 and is gone by day 500. A fault with the cohesion c fails at a pressure of 2 + 2c.
fn site() -> Value {
    let fault = |(name, height, cohesion): (&str, f64, f64)| json!({"name": name, "points": [[0, height], [1, height]], "friction": {"coefficient": 0.5, "cohesion": cohesion}});
    json!({
        "units": {"pressure": "MPa", "time": "day"},
        "domain": {"min": [0, 0], "max": [1, 1]},
        "mesh": {"cells": [3, 7]},
        "material": {
            "shear_modulus": 1000, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1e-4,
            "permeability": "1 mD", "viscosity": "1 cP"
        },
        "regions": [{
            "box": {"min": [0, 0], "max": [1, 1]},
            "pressure": {"times": [0, 300, 500], "values": [0, 6, 0], "interpolation": "linear"}
        }],
        "boundaries": {"ymin": {"displacement": [0, 0]}},
        "in_situ": {"stress": {"xx": -20, "yy": -13, "xy": 4}, "pressure": 3},
        "cracks": ([("<strong>", 0.3, 3.0), ("weak", 0.7, 1.005)].map(fault)),
        "probes": [{"name": "p", "position": [0.5, 0.5]}],
        "time": {"start": "2025-01-01", "end": "2028-01-01"},
        "output": {"fields": ["csv"]}
    })
}

#[test]
fn a_run_ends_with_its_verdicts_and_dates_its_tables() {
    let desk = Desk::new();
    fs::write(desk.path("input.json"), site().to_string()).unwrap();
    let answer = String::from_utf8(desk.command("run input.json --out out").stdout).unwrap();
    let lines = Vec::from_iter(answer.lines());
    assert_says(lines[1], &["weak", "fails at 200.5 day (2025-07-20)", " 0.995 ", "300 day (2025-10-28)", " 4.01"]);
    assert_says(lines[2], &["<strong>", "holds", "1 ", " 8"]);
    for name in ["probes.csv", "cracks.csv", "fields-0000.csv"] {
        let table = String::from_utf8(desk.read(name)).unwrap();
        let mut lines = table.lines();
        assert!(lines.next().unwrap().ends_with(",date") && lines.all(|line| line.ends_with(",2028-01-01")), "{table}");
    }
}

#[test]
fn the_pictures_show_what_passes_between_the_outputs() {
    let desk = Desk::solved(&site());
    let histories: Value = serde_json::from_slice(&desk.read("histories.json")).unwrap();
    let times = histories["times"].as_array().unwrap();
    assert!(times.len() > 48);
    for (row, time) in times.iter().map(|time| time.as_f64().unwrap()).enumerate() {
        let pressure = (time / 50.0).min(15.0 - 0.03 * time).max(0.0);
        let fault = &histories["cracks"]["<strong>"];
        for (curve, want) in [
            (&histories["probes"]["p"]["pressure"], pressure),
            (&fault["max_coulomb_stress"], 0.5 * pressure - 4.0),
            (&fault["effective_normal_stress"], pressure - 10.0),
            (&fault["shear_stress"], 4.0),
        ] {
            assert!((curve[row].as_f64().unwrap() - want).abs() < 1e-4, "{} for {want} at {time}", curve[row]);
        }
    }
    check_texts(&desk.svg("probes", "--quantity pressure"), &["Probes over time", "date", "2026-01"]);
    check_texts(&desk.svg("faults", ""), &["1 of 2 faults fail", "peak Coulomb stress [MPa]", "&lt;strong&gt;"]);
    check_texts(&desk.svg("ranking", ""), &["fails 2025-07-20", "weak"]);
    check_texts(&desk.svg("mohr", ""), &["effective compression [MPa]", "failure, μ = 0.5"]);
    assert!(!desk.svg("margins", "--only weak").contains("strong"));
}

#[test]
fn an_uncertainty_study_has_its_pictures() {
    let parameters = json!({"/in_situ/stress/xy": {"uniform": [2, 4]}});
    let desk = Desk::solved(&json!({"case": site(), "uncertainty": {"samples": 400, "parameters": parameters}}));
    check_texts(&desk.svg("faults", ""), &["probability of failure [%]", "weak"]);
    // The weak fault fails from a shear of 3.005 on. Wilson's interval reaches 4.9% from a half of 400.
    check_texts(&desk.svg("ranking", ""), &["49.75 ± 4.9 %", "0 ± 0.95 %"]);
    check_texts(&desk.svg("probability", ""), &["date", "weak"]);
    check_texts(&desk.svg("sensitivity", "--only weak"), &["xy", "share of the variance [%]"]);
}
