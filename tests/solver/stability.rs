//! The Coulomb stress on faults that stay locked, and the time at which they first fail.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::{
    friction::{layer, ramps},
    support::{assert_near, last, numbers, relative_error, solve, warns, with},
};

const INTEGRATORS: [fn(&Value) -> Value; 2] =
    [solve, |case| solve(&with(case.clone(), json!({"method": {"integrator": "sdirk2"}})))];

fn locked(pressure: Value, time: Value) -> Value {
    layer(pressure, json!({"slips": false}), time)
}

fn failure_time(result: &Value) -> Option<f64> {
    result["cracks"]["fault"]["first_failure_time"].as_f64()
}

#[test]
fn failure_is_found_between_the_outputs_and_after_the_last() {
    let ramp = ramps(&[0.0, 10.0], &[0.0, 10.0]);
    for run in INTEGRATORS {
        let result = run(&locked(ramp.clone(), json!({"end": 10, "outputs": [1, 10]})));
        let fault = &result["cracks"]["fault"];
        assert!(relative_error(&numbers(&fault["max_coulomb_stress"]), &[-1.5, 3.0]) < 1e-9);
        assert_eq!(numbers(&fault["slipping_fraction"]), [0.0, 1.0]);
        assert_near(failure_time(&result).unwrap(), 4.0, 1e-6);

        let early = run(&locked(ramp.clone(), json!({"end": 10, "outputs": [1]})));
        assert_near(failure_time(&early).unwrap(), 4.0, 1e-6);
        assert_eq!(failure_time(&run(&locked(ramp.clone(), json!({"end": 3.9})))), None);
        let pulse = json!({"times": [2, 2.5], "values": [5, 0]});
        assert_eq!(failure_time(&run(&locked(pulse, json!({"end": 10})))), Some(2.0));
    }
}

/// The layer, deep and with a diffusivity of 1, with the fault 1 above a base that `base` loads.
fn diffusing(base: Value, end: f64) -> Value {
    let mut case = with(
        locked(json!(0), json!({"end": end})),
        json!({
            "regions": null,
            "domain": {"max": [1, 60]},
            "mesh": {"cells": [2, 60], "refine": {"min": [0, 0], "max": [1, 2], "growth": 1.1}},
            "boundaries": {"ymin": base},
        }),
    );
    case["cracks"][0] =
        with(case["cracks"][0].take(), json!({"points": [[0, 1], [1, 1]], "transmissivity": "infinite"}));
    case
}

#[test]
fn a_diffusing_front_fails_the_fault_on_time_with_no_further_factorization() {
    // p = P erfc(1/(2√t)), which is 4 at t = 1.
    let mut case = diffusing(json!({"pressure": 4.0 / 0.479_500_122}), 50.0);
    let [few, stepped] = INTEGRATORS.map(|run| run(&case));
    assert_near(failure_time(&few).unwrap(), 1.0, 3e-3);
    assert_near(failure_time(&stepped).unwrap(), failure_time(&few).unwrap(), 2e-3);
    case["cracks"][0] = with(case["cracks"][0].take(), json!({"friction": null}));
    assert_eq!(few["solver"]["factorizations"], solve(&case)["solver"]["factorizations"]);
}

#[test]
fn a_peak_that_passes_long_before_the_only_output_is_seen() {
    // A volume V gives V exp(−1/(4t))/√(πt), which peaks at t = 1/2.
    let critical = 4.0 * (0.5 * PI).sqrt() * 0.5_f64.exp();
    for run in INTEGRATORS {
        let pulse = |share: f64| {
            let flux = json!({"times": [0, 0.01], "values": [-share * critical / 0.01, 0]});
            failure_time(&run(&diffusing(json!({"flux": flux}), 100.0)))
        };
        assert_eq!(pulse(0.98), None);
        // 1.02 exp(1/2 − 1/(4t))/√(2t) = 1 at t = 0.3825, counted from the pulse's middle.
        assert_near(pulse(1.02).unwrap(), 0.3875, 0.01);
    }
}

#[test]
fn gradients_in_situ_fail_the_top_of_a_fault_and_the_files_say_where() {
    // On the upright fault τ = 4, and σn + p = −12 + 10 y, so the Coulomb stress is 5 y − 3 before the load.
    let mut case = with(
        locked(json!(1), json!({"steady": true})),
        json!({"in_situ": {"stress": {"xx": -15}, "stress_gradient": {"xx": 14}, "pressure_gradient": -4}}),
    );
    case["cracks"][0]["points"] = json!([[0.5, 0], [0.5, 1]]);
    let folder = tempfile::tempdir().unwrap();
    let result = poroshift::Case::from_json(case.to_string()).unwrap().run(folder.path()).unwrap();
    assert!(warns(&result, &["\"fault\"", "past failure"]));
    assert_eq!(failure_time(&result), Some(0.0));
    assert_near(last(&result["cracks"]["fault"]["slipping_fraction"]), 0.5, 1e-8);
    assert_near(last(&result["cracks"]["fault"]["max_coulomb_stress"]), 2.5, 1e-8);

    let table = std::fs::read_to_string(folder.path().join("cracks.csv")).unwrap();
    let mut lines = table.lines();
    let names: Vec<_> = lines.next().unwrap().split(',').map(|name| name.split(' ').next().unwrap()).collect();
    let first: Vec<_> = lines.next().unwrap().split(',').collect();
    for (name, want) in [
        ("effective_normal_stress", -11.0),
        ("shear_stress", 4.0),
        ("slip_tendency", 4.0 / 11.0),
        ("coulomb_stress", -2.5),
        ("coulomb_stress_change", 0.5),
    ] {
        assert_near(first[names.iter().position(|&found| found == name).unwrap()].parse().unwrap(), want, 1e-8);
    }
}

#[test]
fn no_load_gives_no_failure_with_or_without_a_stress_in_situ() {
    let case = locked(json!(0), json!({"end": 1}));
    let mut bare = with(case.clone(), json!({"in_situ": null}));
    bare["cracks"][0]["friction"]["cohesion"] = json!(0);
    for (case, coulomb) in [(case, -2.0), (bare, 0.0)] {
        for result in INTEGRATORS.map(|run| run(&case)) {
            let fault = &result["cracks"]["fault"];
            assert_eq!(failure_time(&result), None);
            let series = ["max_coulomb_stress", "slipping_fraction", "seismic_moment"].map(|key| last(&fault[key]));
            assert_eq!(series, [coulomb, 0.0, 0.0]);
        }
    }
}

#[test]
fn the_first_failure_of_a_fault_with_tips_settles_as_the_mesh_is_refined() {
    let example: Value = serde_json::from_str(include_str!("../../examples/fault-injection.json")).unwrap();
    let [coarse, fine, finer] = [12, 24, 48].map(|cells| {
        let mesh = json!({"cells": [cells, cells], "refine": {"min": [400, 200], "max": [1000, 800], "growth": 1.3}});
        let mut case = with(example.clone(), json!({"mesh": mesh, "time": {"end": 30, "outputs": 1}}));
        case["cracks"][0]["friction"]["slips"] = json!(false);
        case["wells"][0] =
            with(case["wells"][0].take(), json!({"position": [650, 750], "radius": 200, "rate": "40 m2/day"}));
        solve(&case)
    });
    assert!(warns(&coarse, &["\"fault\"", "within a few cells of a tip"]), "{}", coarse["warnings"]);
    let want = failure_time(&finer).unwrap();
    assert_near(failure_time(&fine).unwrap(), want, 0.03 * want);
}
