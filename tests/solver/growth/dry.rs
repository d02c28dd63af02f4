//! Growth under load.

use std::f64::consts::PI;

use serde_json::{Value, json};

use super::{MODULUS, TOUGHNESS, of_crack, plate};
use crate::support::{assert_near, crack_columns, last, numbers, relative_error, solve, try_solve, with};

fn ramp(end: f64, value: f64) -> Value {
    json!({"times": [0, end], "values": [0, value], "interpolation": "linear"})
}

/// The sides of [`plate`] move so that the stress along y alone reaches this by the `end`.
fn stretched(stress: f64, end: f64) -> Value {
    let [across, along] = [-1.0 / 3.0, 1.0].map(|share| 500.0 * share * stress / MODULUS);
    let side = |displacement: Value| json!({"displacement": displacement, "pressure": 0});
    json!({
        "xmin": side(json!([ramp(end, -across), null])), "xmax": side(json!([ramp(end, across), null])),
        "ymin": side(json!([null, ramp(end, -along)])), "ymax": side(json!([null, ramp(end, along)])),
    })
}

#[test]
fn wings_leave_a_sliding_crack_at_the_largest_hoop_stress() {
    let end = 0.5_f64.sqrt();
    let crack =
        json!({"points": [[-end, -end], [end, end]], "friction": {"coefficient": 0.5}, "growth": {"toughness": 1.8e6}});
    let changes = json!({
        "boundaries": stretched(-12e6, 10.0), "in_situ": {"stress": {"xx": -2.4e5, "yy": -2.4e5}},
        "time": {"steady": null, "end": 10, "outputs": [3, 6, 10]},
    });
    let result = solve(&with(plate([50, 80], [1.0, 1.6], crack), changes));
    // The driving shear is a quarter of the load, less the friction of the stress in situ. The hoop intensity is 2/√3 of its factor.
    let onset = (1.8e6 * 0.75_f64.sqrt() / PI.sqrt() + 1.2e5) / 3e5;
    assert_near(last(&result["cracks"]["c"]["first_growth_time"]), onset, 0.03 * onset);
    // By boundary elements, for the same ratios of stress and toughness.
    assert!(relative_error(&of_crack(&result, "length"), &[2.0, 2.484, 3.504]) < 0.04, "{result}");
    let tips = numbers(&result["cracks"]["c"]["tips"][1]["positions"]);
    assert!(relative_error(&tips, &[end, end, 0.6225, 0.9331, 0.5388, 1.4356]) < 0.05, "{tips:?}");
    assert_eq!(result["cracks"]["c"]["instability_time"], Value::Null);
    assert_eq!(result["cracks"]["c"]["path"].as_array().unwrap().last().map(numbers).unwrap(), tips[4..]);
}

/// An edge crack under a tension `t − y/8` MPa, where y is the depth, has this factor (Tada, Paris and Irwin, 2000).
fn edge_factor(time: f64, depth: f64) -> f64 {
    1e6 * (PI * depth).sqrt() * (1.1215 * time - 0.683 * depth / 8.0)
}

fn edge_crack(time: Value) -> Value {
    let mut case = plate([12, 160], [0.3, 4.0], json!({"points": [[0.01, 0], [0.01, 1]]}));
    case["domain"]["min"][1] = json!(0);
    case["mesh"]["refine"] = json!({"min": [-0.3, 0], "max": [0.3, 8], "growth": 1.4});
    let pulled = |way: f64| json!({"displacement": [ramp(1.0, way * 5e8 / MODULUS), null]});
    case["boundaries"] =
        json!({"xmin": pulled(-1.0), "xmax": pulled(1.0), "ymax": {"displacement": [null, 0], "pressure": 0}});
    case["in_situ"] = json!({"stress": {"xx": 0, "yy": 0}, "stress_gradient": {"xx": -1.25e5, "yy": 0}});
    case["time"] = time;
    case
}

fn arrest(time: f64) -> f64 {
    (0..).map(|step| 5.0 + 1e-3 * f64::from(step)).find(|&depth| edge_factor(time, depth) < TOUGHNESS).unwrap()
}

#[test]
fn unstable_growth_runs_to_its_arrest_and_says_when() {
    let result = solve(&edge_crack(json!({"end": 0.7, "outputs": [0.5, 0.6, 0.7]})));
    let onset = (1.0 / PI.sqrt() + 0.683 / 8.0) / 1.1215;
    for key in ["first_growth_time", "instability_time"] {
        assert_near(last(&result["cracks"]["c"][key]), onset, 0.02 * onset);
    }
    assert!(relative_error(&of_crack(&result, "length"), &[1.0, arrest(0.6), arrest(0.7)]) < 0.02, "{result}");
}

#[test]
fn a_steady_case_grows_to_the_same_arrest() {
    let mut case = edge_crack(json!({"steady": true}));
    for (side, way) in [("xmin", -1.0), ("xmax", 1.0)] {
        case["boundaries"][side]["displacement"][0] = json!(way * 0.7 * 5e8 / MODULUS);
    }
    let result = solve(&case);
    assert_near(of_crack(&result, "length")[0], arrest(0.7), 0.02 * arrest(0.7));
    assert_eq!([of_crack(&result, "first_growth_time"), of_crack(&result, "instability_time")], [[0.0], [0.0]]);
}

/// A square of side 10, which is pulled apart.
fn small_plate(cracks: Value) -> Value {
    let mut case = with(plate([60, 60], [5.0, 5.0], json!({})), json!({"mesh": {"refine": null}, "cracks": cracks}));
    let pulled = |way: f64| json!({"displacement": [0, ramp(1.0, way * 2e-4)], "pressure": 0});
    (case["domain"], case["boundaries"]) =
        (json!({"min": [-5, -5], "max": [5, 5]}), json!({"ymin": pulled(-1.0), "ymax": pulled(1.0)}));
    with(case, json!({"time": {"steady": null, "end": 1, "outputs": [0.1, 1]}}))
}

#[test]
fn two_cracks_join_each_other_and_the_sides() {
    let crack = |name: &str, [from, to]: [f64; 2]| json!({"name": name, "points": [[from, 0.03], [to, 0.03]], "growth": {"toughness": 1e6}});
    let result = solve(&small_plate(json!([crack("c", [-3.0, -1.0]), crack("d", [0.5, 2.5])])));
    let [left, right] = ["c", "d"].map(|name| numbers(&result["cracks"][name]["path"]));
    assert_eq!([left[0], right[right.len() - 2]], [-5.0, 5.0]);
    assert_near(last(&result["cracks"]["c"]["length"]) + last(&result["cracks"]["d"]["length"]), 10.0, 0.1);
    // The two halves have parted, and no tip is left.
    assert_near(last(&result["cracks"]["c"]["max_opening"]), 4e-4, 4e-6);
    let tips = result["cracks"]["c"]["tips"].as_array().unwrap();
    assert!(
        tips.len() == 2 && tips.iter().all(|tip| numbers(&tip["k_i"])[0] > 0.0 && last(&tip["k_i"]) == 0.0),
        "{result}"
    );
}

#[test]
fn a_property_along_a_crack_stays_where_it_was_given() {
    // Only the second tip is weak enough to grow, and it keeps its toughness.
    let toughness = json!({"along": [0, 1], "values": [1e8, 1e6]});
    let aperture = json!({"along": [0, 0.5, 1], "values": [1e-2, 3e-2, 2e-2]});
    let crack = json!({
        "name": "c", "points": [[-1, 0.03], [1, 0.03]], "growth": {"toughness": toughness}, "aperture": aperture,
        "transmissivity": "infinite", "biot_coefficient": 0,
    });
    let (result, column) = crack_columns(&with(
        small_plate(json!([crack])),
        json!({"material": {"permeability": 1e-13}, "time": {"outputs": [1]}}),
    ));
    assert_near(of_crack(&result, "length")[0], 6.0, 0.02);
    let places = column("x").into_iter().zip(column("along"));
    for (((x, along), aperture), opening) in places.zip(column("aperture")).zip(column("opening")) {
        assert_near(along, (x + 1.0) / 6.0, 0.005);
        assert_near(aperture - opening, if x < 0.0 { 3e-2 + 2e-2 * x } else { 3e-2 - 1e-2 * x.min(1.0) }, 1.5e-3);
    }
}

#[test]
fn a_crack_that_nothing_arrests_in_rock_without_sides_says_so() {
    let changes = json!({
        "domain": {"min": [-2, -2], "max": [2, 2]}, "boundaries": "unbounded", "in_situ": {"stress": {"xx": 0, "yy": 1e6}},
        "mesh": {"cells": null, "refine": null, "tolerance": 0.1},
    });
    let error = try_solve(&with(plate([1, 1], [1.0, 1.0], json!({})), changes)).unwrap_err().to_string();
    assert!(error.contains("crack \"c\" grows on") && error.contains("nothing arrests it"), "{error}");
}
