//! Hydraulic fractures in plane strain. Their limits are those of Adachi and Detournay (2002) and of Carter (1957).

use std::f64::consts::PI;

use serde_json::{Value, json};

use super::{MODULUS, TOUGHNESS, of_crack, plate};
use crate::support::{assert_near, last, numbers, relative_error, solve, warns, with};

const RATE: f64 = 1e-4;

fn fracture(cells: [usize; 2], reach: [f64; 2], crack: Value, outputs: &[f64]) -> Value {
    let changes = json!({
        "wells": [{"name": "w", "position": [0, 0.02], "radius": 0.1, "rate": RATE}],
        "time": {"steady": null, "end": outputs.last(), "outputs": outputs},
    });
    with(plate(cells, reach, with(json!({"aperture": 1e-6, "transmissivity": 0}), crack)), changes)
}

/// With this volume, and no viscosity.
fn tough_length(volume: f64) -> f64 {
    2.0 * (MODULUS * volume / (2.0 * PI.sqrt() * TOUGHNESS)).powf(2.0 / 3.0)
}

/// Also checks its volume balance.
fn balanced(case: &Value) -> Value {
    let result = solve(case);
    assert!(last(&result["mass_balance"]["relative_error"]) < 1e-6, "{}", result["mass_balance"]);
    result
}

#[test]
fn a_tough_fracture_holds_all_of_a_rising_rate_and_stops_when_that_does() {
    let mut case = fracture([128, 8], [8.0, 0.5], json!({}), &[10.0, 20.0, 30.0]);
    case["wells"][0]["rate"] =
        json!({"times": [0, 20, 20.001], "values": [0, 2.0 * RATE, 0], "interpolation": "linear"});
    let (result, volumes) = (balanced(&case), [5e-4, 2e-3, 2e-3]);
    let lengths = of_crack(&result, "length");
    assert!(relative_error(&lengths, &volumes.map(tough_length)) < 0.025, "{lengths:?}");
    let held =
        Vec::from_iter(lengths.iter().zip(of_crack(&result, "mean_opening")).map(|(length, opening)| length * opening));
    assert!(relative_error(&held, &volumes) < 1e-3, "{held:?}");
    let pressure = TOUGHNESS / (0.5 * PI * tough_length(2e-3)).sqrt();
    assert_near(last(&result["wells"]["w"]["pressure"]), pressure, 0.03 * pressure);
    assert_eq!(result["cracks"]["c"]["instability_time"], Value::Null);
}

#[test]
fn a_viscous_fracture_grows_as_the_power_two_thirds_whatever_the_steps() {
    let length = |time: f64| 2.0 * 0.6152 * (MODULUS * RATE.powi(3) * time.powi(4) / 12e-3).powf(1.0 / 6.0);
    for tolerance in [4e-4, 2e-5] {
        let case = fracture([64, 6], [8.0, 0.75], json!({"growth": {"toughness": 1e4}}), &[15.0, 30.0]);
        let result = balanced(&with(case, json!({"material": {"viscosity": 1e-3}, "time": {"tolerance": tolerance}})));
        let lengths = of_crack(&result, "length");
        assert!(relative_error(&lengths, &[15.0, 30.0].map(length)) < 0.04, "{lengths:?} at {tolerance}");
    }
}

#[test]
fn a_fracture_that_is_turned_with_its_stresses_is_as_long_and_stays_straight() {
    let lengths = [0.0_f64, 17.0, 45.0].map(|degrees| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let reach = [4.8 * cos + 0.4, 4.8 * sin + 0.4];
        let crack = json!({"points": [[-2.0 * cos, 0.02 - 2.0 * sin], [2.0 * cos, 0.02 + 2.0 * sin]]});
        let case = fracture(reach.map(|half| (20.0 * half) as usize), reach, crack, &[10.0]);
        let stress = json!({"xx": -2e6 - 2e5 * cos * cos, "yy": -2e6 - 2e5 * sin * sin, "xy": -2e5 * sin * cos});
        let result = balanced(&with(case, json!({"in_situ": {"stress": stress}, "time": {"tolerance": 4e-4}})));
        for &[x, y] in of_crack(&result, "path").as_chunks().0 {
            assert_near(((y - 0.02) / x).atan().to_degrees(), degrees, 1.0);
        }
        of_crack(&result, "length")[0]
    });
    assert!(
        relative_error(&lengths, &[lengths[0]; 3]) < 0.02 && relative_error(&lengths, &[tough_length(1e-3); 3]) < 0.03,
        "{lengths:?}"
    );
}

/// A notch at 20° to the larger of two compressions.
fn inclined(cells: [usize; 2], larger: f64, crack: Value) -> Value {
    let (sin, cos) = 20.0_f64.to_radians().sin_cos();
    let notch = json!({"points": [[-2.0 * cos, 0.02 - 2.0 * sin], [2.0 * cos, 0.02 + 2.0 * sin]], "aperture": 1e-4});
    let changes = json!({"in_situ": {"stress": {"xx": -larger, "yy": -1e6}}, "time": {"tolerance": 4e-4}});
    with(fracture(cells, [6.0, 1.2], with(notch, crack), &[12.0]), changes)
}

#[test]
fn an_inclined_fracture_turns_towards_the_larger_compression() {
    for crack in [json!({}), json!({"friction": {"coefficient": 0.6}})] {
        let result = solve(&inclined([120, 24], 1.5e6, crack));
        let path = of_crack(&result, "path");
        let beyond = Vec::from_iter(path.as_chunks().0.iter().filter(|[x, _]| x.abs() > 3.0).map(|[_, y]| y.abs()));
        // It has left the notch's plane, and does not swing past the well's.
        assert!(beyond.len() > 3 && beyond.iter().all(|y| (0.1..0.75).contains(y)), "{path:?}");
        assert_near(of_crack(&result, "length")[0], tough_length(1.2e-3), 0.06 * tough_length(1.2e-3));
        assert!(!warns(&result, &["zigzag"]), "{result}");
    }
}

#[test]
fn a_path_that_turns_within_a_cell_is_warned_of() {
    let case = inclined([48, 10], 4e6, json!({"friction": {"coefficient": 0.6}}));
    assert!(warns(&solve(&case), &["crack \"c\"", "zigzag"]));
}

#[test]
fn with_leak_off_it_approaches_carters_limit() {
    // The rock takes fluid only across the fracture, as Carter has it.
    let (stress, permeability, storage, times) = (2e7, 1e-19, 1e-9, [2e3, 2e4, 2e5]);
    let mut case = fracture([80, 10], [20.0, 0.1], json!({"transmissivity": "infinite", "aperture": 1e-4}), &times);
    case["mesh"]["refine"]["growth"] = json!(1.3);
    case["wells"][0]["rate"] = json!(1e-5);
    let material = json!({"permeability": [1e-26, permeability], "compressibility": storage});
    let result = balanced(&with(
        case,
        json!({"material": material, "in_situ": {"stress": {"xx": -2.0 * stress, "yy": -stress}}}),
    ));
    let (pressures, lengths) = (numbers(&result["wells"]["w"]["pressure"]), of_crack(&result, "length"));
    let shares = [0, 1, 2].map(|output| {
        let coefficient = pressures[output] * (permeability / 1e-5 * storage / PI).sqrt();
        lengths[output] / (1e-5 * times[output].sqrt() / (PI * coefficient))
    });
    assert!((shares[2] - 1.0).abs() < 0.03, "{shares:?}");
}

#[test]
fn it_crosses_a_layer_and_joins_a_conduit_with_the_fluid_of_its_bore_kept() {
    // Softer rock of the same toughness takes more energy, so the other tip would grow in its place if it could.
    let growth = json!({"toughness": {"along": [0, 1], "values": [1e8, TOUGHNESS]}});
    let crack = json!({"transmissivity": "infinite", "aperture": 1e-5, "growth": growth});
    let mut case = fracture([96, 32], [6.0, 2.0], crack, &[2.0, 30.0]);
    case["wells"][0] =
        json!({"name": "w", "position": [0, 0.02], "bore": {"radius": 0.05}, "rate": RATE, "max_pressure": 1e8});
    let joint = json!({"name": "joint", "points": [[4, -1.5], [4.3, 1.5]], "conductivity": 1e-15, "transmissivity": "infinite"});
    case["cracks"].as_array_mut().unwrap().push(joint);
    let changes = json!({
        "material": {"biot_coefficient": 0.6, "permeability": 1e-19}, "in_situ": {"stress": {"xx": -3e6, "yy": -1e6}},
        "regions": [{"name": "soft", "box": {"min": [2, -500], "max": [500, 500]}, "material": {"shear_modulus": 6e9}}],
        "probes": [{"name": "joint", "position": [4.25, 1]}],
    });
    let result = balanced(&with(case, changes));
    let tip = numbers(&result["cracks"]["c"]["tips"][1]["position"]);
    assert_near(tip[0], 4.15 + 0.1 * tip[1], 1e-6);
    let pressures = numbers(&result["probes"]["joint"]["pressure"]);
    assert!(pressures[0].abs() < 1e5 && pressures[1] > 0.5 * last(&result["wells"]["w"]["pressure"]), "{pressures:?}");
    let well = &result["wells"]["w"];
    assert!(relative_error(&numbers(&well["volume"]), &[2.0 * RATE, 30.0 * RATE]) < 1e-6, "{well}");
    assert_near(last(&well["conduits"]["c"]["volume"]) + last(&well["stretches"][0]["volume"]), 30.0 * RATE, 1e-9);
}

#[test]
fn a_tip_that_ends_at_an_edge_between_rocks_is_warned_of() {
    let is_warned = |edge: f64| {
        let soft = json!({"name": "soft", "box": {"min": [edge, -500], "max": [500, 500]}, "material": {"shear_modulus": 3e9}});
        let case = fracture([48, 8], [3.0, 0.5], json!({}), &[0.1]);
        warns(&solve(&with(case, json!({"regions": [soft]}))), &["crack \"c\"", "ends at an edge"])
    };
    assert_eq!([0.9, 1.1, 2.0].map(is_warned), [true, true, false]);
}

#[test]
fn on_a_chosen_mesh_the_estimate_covers_the_error_of_the_length() {
    let mesh = json!({"cells": null, "refine": null, "tolerance": 0.05});
    let result = balanced(&with(
        fracture([1, 1], [1.0, 1.0], json!({}), &[3.0, 6.0]),
        json!({"mesh": mesh, "material": {"viscosity": 5e-6}}),
    ));
    let (want, accuracy) = ([3e-4, 6e-4].map(tough_length), &result["accuracy"]);
    let (error, estimate) =
        (relative_error(&of_crack(&result, "length"), &want) * want[1], last(&accuracy["errors"]["/cracks/c/length"]));
    assert!(accuracy["met"] == true && error < estimate && estimate < 0.05 * want[1], "{error} {accuracy}");
}
