//! The two integrators, against closed forms and against each other.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{assert_near, last, numbers, relative_error, solve, try_solve, with};

/// A sealed unit square between rollers, with a free top. λ + 2G is 3, and the mobility is 1.
fn column(changes: Value) -> Value {
    let case = json!({
        "domain": {"min": [0, 0], "max": [1, 1]},
        "mesh": {"cells": [4, 20]},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0.8, "compressibility": 0.1,
            "permeability": 1, "viscosity": 1,
        },
        "boundaries": {
            "xmin": {"displacement": [0, null]}, "xmax": {"displacement": [0, null]}, "ymin": {"displacement": [0, 0]},
        },
        "probes": [
            {"name": "base", "position": [0.5, 0]}, {"name": "middle", "position": [0.25, 0.6]},
            {"name": "high", "position": [0.5, 0.95]}, {"name": "top", "position": [0.5, 1]},
        ],
    });
    with(case, changes)
}

fn embedded() -> Value {
    serde_json::from_str(include_str!("../../examples/paper-embedded.json")).unwrap()
}

fn both(case: &Value) -> [Value; 2] {
    let results = [solve(case), solve(&with(case.clone(), json!({"method": {"integrator": "sdirk2"}})))];
    assert_eq!(results.each_ref().map(|result| result["solver"]["integrator"].clone()), ["krylov", "sdirk2"]);
    for (result, limit) in results.iter().zip([1e-6, 1e-10]) {
        assert!(last(&result["mass_balance"]["relative_error"]) < limit, "{}", result["mass_balance"]);
    }
    results
}

fn field(result: &Value, name: &str) -> Vec<f64> {
    result["probes"].as_object().unwrap().values().flat_map(|probe| numbers(&probe[name])).collect()
}

#[track_caller]
fn assert_agree(got: &Value, want: &Value, tolerance: f64) {
    for name in ["pressure", "displacement"] {
        let error = relative_error(&field(got, name), &field(want, name));
        assert!(error < tolerance, "{name} is off by {error:e} with {}", got["solver"]);
    }
}

#[test]
fn drainage_over_seven_decades_meets_each_tolerance() {
    // With no coupling and lumped storage, the mesh's own modes are cosines, so only the error in time is left.
    let exact = |node: f64, time: f64| -> f64 {
        let mode = |index: i32| {
            let angle = (f64::from(index) + 0.5) * PI / 20.0;
            let rate = 1600.0 * (angle / 2.0).sin().powi(2);
            (-1.0_f64).powi(index) / 20.0 / (angle / 2.0).tan() * (angle * node).cos() * (-rate * time).exp()
        };
        (0..20).map(mode).sum()
    };
    let times = [1e-7, 1e-4, 1e-3, 0.02, 0.3, 1.0];
    for tolerance in [1e-2, 1e-4, 1e-6] {
        let case = column(json!({
            "material": {"biot_coefficient": 0, "compressibility": 1},
            "initial": {"pressure": 1},
            "boundaries": {"ymax": {"pressure": 0}},
            "time": {"end": 1, "outputs": times, "tolerance": tolerance},
        }));
        let want: Vec<_> =
            [0.0, 12.0, 19.0, 20.0].iter().flat_map(|&node| times.map(|time| exact(node, time))).collect();
        for result in both(&case) {
            let error = relative_error(&field(&result, "pressure"), &want);
            assert!(error < tolerance, "{error:e} at {tolerance:e} with {}", result["solver"]);
        }
    }
}

#[test]
fn an_output_on_a_jump_holds_the_undrained_response() {
    let load = json!({"times": [0, 1], "values": [-1, -3]});
    let case = column(json!({
        "boundaries": {"ymax": {"traction": [0, load]}},
        "time": {"end": 2, "outputs": [0, 0.5, 1, 2]},
    }));
    let skempton = 0.8 / (0.8 * 0.8 + 0.1 * 3.0);
    for result in both(&case) {
        let want = [1.0, 1.0, 3.0, 3.0].map(|load| skempton * load);
        assert!(relative_error(&numbers(&result["probes"]["middle"]["pressure"]), &want) < 1e-6, "{result}");
    }
}

#[test]
fn a_prescribed_displacement_squeezes_a_sealed_column_as_it_jumps_and_ramps() {
    let squeeze = json!({"times": [0.5, 1.5, 2], "values": [-1, -3, 1], "interpolation": "linear"});
    let case = column(json!({
        "boundaries": {"ymax": {"displacement": [null, squeeze]}},
        "time": {"end": 3, "outputs": [0.25, 0.5, 1, 1.75, 3]},
    }));
    for result in both(&case) {
        let want = [0.0, 1.0, 2.0, 1.0, -1.0].map(|strain| 0.8 * strain / 0.1);
        assert!(relative_error(&numbers(&result["probes"]["middle"]["pressure"]), &want) < 1e-6, "{result}");
    }
}

#[test]
fn a_dashpot_takes_a_sudden_load_and_hands_it_to_the_spring() {
    let times = [0.0, 0.1, 1.0, 6.0];
    let case = column(json!({
        "material": {"biot_coefficient": 0},
        "boundaries": {"ymax": {"traction": [0, 1]}},
        "cracks": [{"name": "joint", "points": [[0, 0.41], [1, 0.41]], "normal_stiffness": 2, "normal_viscosity": 4}],
        "time": {"end": 6, "outputs": times},
    }));
    for result in both(&case) {
        let joint = &result["cracks"]["joint"];
        let opening = times.map(|time: f64| 0.5 * (1.0 - (-0.5 * time).exp()));
        assert!(relative_error(&numbers(&joint["mean_opening"]), &opening) < 2e-4, "{joint}");
        assert!(relative_error(&numbers(&joint["mean_normal_traction"]), &[1.0; 4]) < 1e-4, "{joint}");
    }
}

#[test]
fn a_one_day_pulse_in_ten_years_leaves_its_exact_volume() {
    let case = column(json!({
        "mesh": {"cells": [10, 10]},
        "material": {"permeability": 0.01},
        "boundaries": {"ymax": {"displacement": [0, 0]}},
        "cracks": [{"name": "fault", "points": [[0.2, 0.3], [0.8, 0.65]]}],
        "wells": [{"name": "well", "position": [0.4, 0.7], "radius": 0.2, "rate": {"times": [400, 401], "values": [2, 0]}}],
        "time": {"end": 3650, "outputs": [100, 401, 3650]},
    }));
    let results = both(&case);
    assert_agree(&results[0], &results[1], 2e-4);
    for result in results {
        assert!(relative_error(&numbers(&result["mass_balance"]["stored"]), &[0.0, 2.0, 2.0]) < 1e-6);
        assert_near(last(&result["probes"]["base"]["pressure"]), 2.0 / 0.1, 2e-3);
    }
}

/// Every kind of load, each on its own schedule, with outputs on a jump and just after one.
fn busy(pressure_unit: f64, time_unit: f64, tolerance: f64) -> Value {
    let schedule = |times: &[f64], values: &[f64], unit: f64, interpolation: &str| {
        let scaled = |list: &[f64], unit: f64| list.iter().map(|entry| entry * unit).collect::<Vec<_>>();
        json!({"times": scaled(times, time_unit), "values": scaled(values, unit), "interpolation": interpolation})
    };
    column(json!({
        "mesh": {"cells": [10, 10]},
        "material": {
            "shear_modulus": pressure_unit, "compressibility": 0.1 / pressure_unit,
            "viscosity": 5.0 * pressure_unit * time_unit,
        },
        "initial": {"pressure": 0.3 * pressure_unit},
        "boundaries": {
            "ymax": {
                "traction": [0, schedule(&[0.2, 1.0], &[-1.0, 0.5], pressure_unit, "step")],
                "pressure": schedule(&[0.0, 0.7, 2.0], &[0.0, 1.0, -0.5], pressure_unit, "linear"),
            },
            "ymin": {"flux": schedule(&[0.5], &[0.1], 1.0 / time_unit, "step")},
        },
        "cracks": [{
            "name": "fault", "points": [[0.15, 0.25], [0.85, 0.55]], "shear_stiffness": pressure_unit,
            "shear_viscosity": 0.3 * pressure_unit * time_unit,
        }],
        "wells": [{
            "name": "well", "position": [0.3, 0.6], "radius": 0.2,
            "rate": schedule(&[0.0, 0.6, 1.3], &[0.4, -0.3, 0.0], 1.0 / time_unit, "step"),
        }],
        "time": {
            "end": 3.0 * time_unit, "tolerance": tolerance,
            "outputs": ([0.1, 0.2, 0.8, 1.01, 1.5, 3.0].map(|time| time * time_unit)),
        },
    }))
}

#[test]
fn the_integrators_agree_within_the_tolerance_in_any_units() {
    let [reference, stepped] = both(&busy(1.0, 1.0, 1e-5));
    assert_agree(&stepped, &reference, 2e-5);
    for (pressure_unit, time_unit) in [(1.0, 1.0), (1e10, 1e7), (1e-4, 1e-6)] {
        for result in both(&busy(pressure_unit, time_unit, 1e-3)) {
            let pressures: Vec<_> = field(&result, "pressure").iter().map(|value| value / pressure_unit).collect();
            assert!(relative_error(&pressures, &field(&reference, "pressure")) < 1e-3);
            assert!(relative_error(&field(&result, "displacement"), &field(&reference, "displacement")) < 1e-3);
        }
    }
}

#[test]
fn wells_on_one_schedule_cost_as_one_and_many_schedules_are_stepped() {
    let field_of_wells = |stop: fn(f64) -> f64, then: f64| {
        let well = |index: u8| {
            let at = f64::from(index);
            let rate = json!({"times": [0, stop(at)], "values": [1.0 + at, then * (1.0 + at)]});
            json!({"name": index.to_string(), "position": [0.5, 0.1 + at / 100.0], "radius": 0.3, "rate": rate})
        };
        solve(&column(json!({"wells": (0..80).map(well).collect::<Vec<_>>(), "time": {"end": 1}})))
    };
    // They go on injecting, since peaks just after a shut-in would take solves of their own.
    let together = field_of_wells(|_| 0.5, 2.0);
    assert!(last(&together["solver"]["solves"]) < 20.0, "{}", together["solver"]);
    assert_near(last(&together["mass_balance"]["stored"]), 1.5 * 3240.0, 2e-3);

    let apart = field_of_wells(|index| (1.0 + index) / 100.0, 0.0);
    assert_eq!(apart["solver"]["integrator"], "sdirk2");
    assert_near(last(&apart["mass_balance"]["stored"]), 80.0 * 81.0 * 161.0 / 600.0, 1e-7);
}

#[test]
fn the_embedded_crack_takes_one_factorization_and_few_solves() {
    let [few, stepped] = both(&with(embedded(), json!({"mesh": {"cells": [24, 24]}})));
    assert_agree(&few, &stepped, 2e-4);
    assert_eq!(few["solver"]["factorizations"], 1);
    assert!(last(&few["solver"]["solves"]) <= 18.0, "{}", few["solver"]);
}

#[test]
fn no_load_gives_exact_zeros_with_no_solve() {
    for result in both(&column(json!({"time": {"end": 1, "outputs": [0, 0.5, 1]}}))) {
        assert!(numbers(&result["probes"]).iter().chain(&numbers(&result["mass_balance"])).all(|&value| value == 0.0));
        assert_eq!(result["solver"]["solves"], 0);
    }
}

#[test]
fn a_growing_mode_ends_the_run_however_fast_it_is_beside_the_outputs() {
    let open = |name: &str, points: Value| json!({"name": name, "points": points, "normal_stiffness": 0, "shear_stiffness": 0});
    let changes = json!({
        "mesh": {"cells": [10, 10]},
        "material": {"biot_coefficient": 1, "compressibility": 1e-6},
        "cracks": [open("a", json!([[0.26, 0.15], [-0.43, 0.2]])), open("b", json!([[0.43, 0.45], [0.18, -0.41]]))],
    });
    let case = with(embedded(), changes);
    for end in [30.0, 1e7] {
        let case = with(case.clone(), json!({"time": {"end": end, "outputs": 1}}));
        both(&case);
        for method in [json!({"enforcement": "weak"}), json!({"enforcement": "weak", "integrator": "sdirk2"})] {
            let error = try_solve(&with(case.clone(), json!({"method": method}))).unwrap_err();
            assert!(error.to_string().contains("grows by itself"), "{error}");
        }
    }
}

#[test]
fn a_curved_dashpot_is_stable_just_after_a_sudden_load() {
    let arc = json!({"center": [0.53, 0.38], "radius": 0.31, "start_degrees": 20, "end_degrees": 170});
    let [few, stepped] = both(&column(json!({
        "mesh": {"cells": [20, 20]},
        "boundaries": {"ymax": {"traction": [0.1, -1]}},
        "cracks": [{
            "name": "arc", "arc": arc, "normal_stiffness": 4, "shear_stiffness": 2, "normal_viscosity": 80,
            "shear_viscosity": 40,
        }],
        "time": {"end": 30, "outputs": [0, 1e-5, 1e-2, 30]},
    })));
    assert_agree(&few, &stepped, 2e-4);
    let tractions = numbers(&few["cracks"]["arc"]["mean_normal_traction"]);
    assert_near(tractions[0], tractions[1], 5e-3 * tractions[1].abs());
}

#[test]
fn many_wells_with_long_histories_take_a_basis_each_and_agree_with_stepping() {
    let mut random = fastrand::Rng::with_seed(3);
    let times: Vec<f64> = (0..1500).map(|entry| f64::from(entry) / 1500.0).collect();
    let well = |index: u8| {
        let rate = json!({"times": times, "values": times.iter().map(|time| time * random.f64()).collect::<Vec<_>>()});
        let position = [0.1 + 0.11 * f64::from(index), 0.2 + 0.05 * f64::from(index % 3)];
        json!({"name": index.to_string(), "position": position, "radius": 0.1, "rate": rate})
    };
    // The first output lies so soon after a change that the lags need two windows, of which one slides over many knots.
    let case = column(json!({
        "mesh": {"cells": [24, 24]},
        "wells": (0..8).map(well).collect::<Vec<_>>(),
        "in_situ": {"stress": {"xx": -1, "yy": -1, "xy": 0.4}},
        "cracks": [{"name": "fault", "points": [[0.2, 0.5], [0.8, 0.55]], "friction": {"coefficient": 0.6}}],
        "time": {"end": 1, "outputs": [0.5001, 1], "tolerance": 1e-5},
    }));
    let [default, stepped] = both(&case);
    assert_agree(&default, &stepped, 5e-5);
    assert_eq!(default["solver"]["factorizations"], 2);
    let failures = [&default, &stepped].map(|result| last(&result["cracks"]["fault"]["first_failure_time"]));
    assert!(failures[0] > 0.1);
    assert_near(failures[0], failures[1], 1e-4);
}
