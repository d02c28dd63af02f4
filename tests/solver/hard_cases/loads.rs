//! Awkward loads, times and scales.

use serde_json::{Value, json};

use super::{bar, open, sealed_box, sealing};
use crate::support::{assert_near, last, numbers, relative_error, solve, warns, with};

fn well(rate: Value) -> Value {
    json!({"name": "well", "rate": rate, "position": [0.6, 0.5], "radius": 0.25})
}

#[test]
fn any_well_delivers_exactly_its_rate() {
    for (position, radius) in
        [([0.63, 0.52], 1e-9), ([0.6, 0.5], 0.01), ([0.0, 0.47], 0.01), ([2.0, 1.0], 0.3), ([1.0, 0.0], 0.3)]
    {
        let well =
            with(well(json!({"times": [0, 1], "values": [3, 0]})), json!({"position": position, "radius": radius}));
        let result = solve(&sealed_box(json!({"wells": [well], "time": {"end": 100, "tolerance": 1e-7}})));
        // It spreads over an area of 2, which stores 1 per unit of pressure and cannot swell.
        assert_near(last(&result["probes"]["right"]["pressure"]), 1.5, 1e-5);
        assert_near(last(&result["wells"]["well"]["volume"]), 3.0, 1e-12);
        assert_eq!(warns(&result, &["\"well\"", "resolve"]), radius < 0.1);
    }
}

#[test]
fn the_pressure_just_after_a_sudden_load_does_not_overshoot() {
    let probes: Vec<_> =
        (0..=20).map(|step| json!({"name": format!("{step}"), "position": [1, 0.05 * f64::from(step)]})).collect();
    for compressibility in [0.0, 0.1, 10.0] {
        let storage = compressibility + 0.8 * 0.8 / 3.0;
        let result = solve(&sealed_box(json!({
            "material": {"compressibility": compressibility},
            "boundaries": {"ymax": {"displacement": null, "traction": [0, -1], "pressure": 0}},
            "time": {"end": 1, "outputs": [1e-4 * 0.01 * storage, 1]},
            "probes": probes
        })));
        let undrained = 0.8 / 3.0 / storage;
        let first = |probe: &Value| numbers(&probe["pressure"])[0] / undrained;
        assert!(
            result["probes"].as_object().unwrap().values().all(|probe| (-1e-4..=1.0 + 1e-4).contains(&first(probe)))
        );
        assert_near(first(&result["probes"]["0"]), 1.0, 1e-4);
    }
}

#[test]
fn a_pulse_of_a_day_in_ten_years_has_its_exact_volume() {
    for integrator in [Value::Null, json!("sdirk2")] {
        let pulse = json!({"times": ["1000 day", "1001 day"], "values": ["5 m2/day", 0]});
        let time = json!({"end": "3650 day", "outputs": ["500 day", "1000 day", "1001 day", "3650 day"]});
        let changes = json!({"wells": [well(pulse)], "time": time, "material": {"permeability": 1e-6}});
        let result = solve(&sealed_box(with(changes, json!({"method": {"integrator": integrator}}))));
        assert_eq!(numbers(&result["times"]), [500.0, 1000.0, 1001.0, 3650.0].map(|days| days * 86400.0));
        for volumes in [&result["wells"]["well"]["volume"], &result["mass_balance"]["stored"]] {
            assert!(relative_error(&numbers(volumes), &[0.0, 0.0, 5.0, 5.0]) < 1e-6, "{volumes}");
        }
        assert_near(last(&result["probes"]["right"]["pressure"]), 2.5, 1e-3);
    }
}

#[test]
fn outputs_that_miss_the_end_or_a_schedule_by_rounding_come_once_each() {
    let outputs: Vec<f64> = (1..=10).map(|count| std::iter::repeat_n(0.1, count).sum()).collect();
    assert!(outputs[2] > 0.3 && outputs[9] < 1.0);
    for integrator in [Value::Null, json!("sdirk2")] {
        let rate = json!({"times": [0, 0.3, 0.8], "values": [1, 0, 2]});
        let changes =
            json!({"wells": [well(rate)], "time": {"outputs": outputs}, "method": {"integrator": integrator}});
        let result = solve(&sealed_box(changes));
        assert!(relative_error(&numbers(&result["times"]), &outputs) < 1e-12);
        let volumes = [0.1, 0.2, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3, 0.5, 0.7];
        assert!(relative_error(&numbers(&result["mass_balance"]["stored"]), &volumes) < 1e-6);
    }
}

#[test]
fn tight_stiff_rock_at_map_coordinates_gives_the_answer_of_its_twin_at_the_origin() {
    let case = |origin: [f64; 2], length: f64, stress: f64, permeability: f64, viscosity: f64| {
        let at = |x: f64, y: f64| json!([origin[0] + length * x, origin[1] + length * y]);
        let time = length * length * viscosity / (permeability * stress);
        let result = solve(&json!({
            "domain": {"min": at(0.0, 0.0), "max": at(2.0, 1.0)},
            "mesh": {"cells": [20, 10]},
            "material": {
                "youngs_modulus": stress, "poisson_ratio": 0.25, "biot_coefficient": 0.8, "compressibility": 0.5 / stress,
                "permeability": permeability, "viscosity": viscosity
            },
            "boundaries": {"xmin": {"displacement": [0, 0]}, "xmax": {"pressure": 0}},
            "wells": [{"name": "well", "rate": 1e-4 * length * length / time, "position": at(0.6, 0.5), "radius": 0.25 * length}],
            "cracks": [{"name": "a", "points": [at(0.75, 0.15), at(1.45, 0.85)], "shear_stiffness": stress / length}],
            "probes": [{"name": "near", "position": at(1.0, 0.5)}],
            "time": {"end": time, "outputs": 3, "tolerance": 1e-7}
        }));
        let scaled = |series: &Value, unit: f64| numbers(series).iter().map(|value| value / unit).collect::<Vec<_>>();
        let probe = &result["probes"]["near"];
        [scaled(&probe["pressure"], stress), scaled(&probe["stress"], stress), scaled(&probe["displacement"], length)]
    };
    let (field, twin) = (case([500_000.1, 6_200_000.3], 30.0, 50e9, 1e-21, 1e-3), case([0.0; 2], 1.0, 1.0, 1.0, 1.0));
    for (field, twin) in field.iter().zip(&twin) {
        assert!(relative_error(field, twin) < 1e-6, "{field:?} against {twin:?}");
    }
}

#[test]
fn no_load_gives_zeros() {
    let cracks = json!([open("a", json!([[0.7, 0.2], [1.3, 0.7]])), sealing("b", json!([[1.5, 0], [1.6, 1]]))]);
    for method in [json!({}), json!({"integrator": "sdirk2"})] {
        let mut result = solve(&sealed_box(json!({"cracks": cracks, "wells": [well(json!(0))], "method": method})));
        for tip in result["cracks"]["a"].get_mut("tips").and_then(Value::as_array_mut).into_iter().flatten() {
            tip["position"] = json!(0);
        }
        for crack in result["cracks"].as_object_mut().unwrap().values_mut() {
            assert_eq!(crack.as_object_mut().unwrap().remove("instability_time"), Some(Value::Null));
        }
        for list in ["probes", "wells"] {
            result[list].as_object_mut().unwrap().values_mut().for_each(|it| it["peak_pressure"]["time"] = json!(0));
        }
        let figures = ["probes", "cracks", "wells", "mass_balance"].map(|key| numbers(&result[key])).concat();
        assert!(figures.len() > 50 && figures.iter().all(|&figure| figure == 0.0), "{result}");
        assert_eq!(result["solver"]["linear_residual"], 0.0);
    }
}

#[test]
fn a_rate_per_day_and_per_second_give_the_same_answer() {
    let [daily, each_second] =
        ["43200 m2/day", "0.5 m2/s"].map(|rate| solve(&sealed_box(json!({"wells": [well(json!(rate))]}))));
    assert!(relative_error(&numbers(&daily["probes"]), &numbers(&each_second["probes"])) < 1e-9);
    assert_near(last(&daily["mass_balance"]["injected"]), 0.5, 1e-12);
}

#[test]
fn a_sealed_box_with_a_crack_keeps_its_mass() {
    let law = json!({"transmissivity": 0.1, "normal_stiffness": 2, "shear_stiffness": 0});
    let crack = with(sealing("a", json!([[0.53, 0.12], [1.41, 0.83]])), law);
    for (method, tolerance) in [(json!({}), 1e-6), (json!({"integrator": "sdirk2"}), 1e-10)] {
        let changes = json!({"cracks": [crack], "wells": [well(json!(2))], "time": {"outputs": 4}, "method": method});
        let balance = &solve(&sealed_box(changes))["mass_balance"];
        assert!(relative_error(&numbers(&balance["stored"]), &[0.5, 1.0, 1.5, 2.0]) < tolerance, "{balance}");
        assert!(last(&balance["relative_error"]) < tolerance);
    }
}

#[test]
fn a_corner_between_two_fixed_values_takes_their_mean_in_any_order() {
    let sides = [
        ("xmin", json!({"displacement": [0, 0.2], "pressure": 1})),
        ("ymin", json!({"displacement": [0, 0], "pressure": 4})),
    ];
    for order in [[0, 1], [1, 0]] {
        let mut case = bar(json!({"probes": [{"name": "corner", "position": [0, 0]}]}));
        case["boundaries"] = order.into_iter().map(|side| sides[side].clone()).collect();
        let result = solve(&case);
        assert_near(last(&result["probes"]["corner"]["pressure"]), 2.5, 1e-12);
        assert_near(last(&result["probes"]["corner"]["displacement"]), 0.1, 1e-12);
        assert!(warns(&result, &["xmin", "ymin", "pressure"]) && warns(&result, &["xmin", "ymin", "displacement"]));
    }
}
