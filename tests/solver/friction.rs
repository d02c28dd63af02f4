//! Contact and Coulomb slip, against closed forms.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{assert_near, last, numbers, refusal, relative_error, solve, try_solve, warns, with};

/// A layer of unit thickness with G = 1000, cut by a level fault and held at its top and its base. In situ the fault
/// carries a shear of 4 and an effective compression of 10. The rock does not feel the pressure, which is `pressure`
/// everywhere, so the fault fails where `4 = 1 + 0.5 (10 − p)`, at 4, and slips by `0.5 (p − 4) / G`.
pub fn layer(pressure: Value, friction: Value, time: Value) -> Value {
    json!({
        "domain": {"min": [0, 0], "max": [1, 1]},
        "mesh": {"cells": [5, 7]},
        "material": {
            "shear_modulus": 1000, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1, "viscosity": 1,
        },
        "regions": [{"name": "all", "box": {"min": [0, 0], "max": [1, 1]}, "pressure": pressure}],
        "boundaries": {
            "xmin": {"displacement": [null, 0]}, "xmax": {"displacement": [null, 0]},
            "ymin": {"displacement": [0, 0]}, "ymax": {"displacement": [0, null]},
        },
        "in_situ": {"stress": {"xx": -20, "yy": -13, "xy": 4}, "pressure": 3},
        "cracks": [{
            "name": "fault", "points": [[0, 0.46], [1, 0.46]],
            "friction": with(json!({"coefficient": 0.5, "cohesion": 1, "slips": true}), friction),
        }],
        "time": time,
    })
}

pub fn ramps(times: &[f64], values: &[f64]) -> Value {
    json!({"times": times, "values": values, "interpolation": "linear"})
}

/// A crack of half-length 1 at 25° in all but infinite rock, with G = 1000 and ν = 0.25.
pub fn lone_crack(coefficient: f64, changes: Value) -> Value {
    let (sine, cosine) = 25_f64.to_radians().sin_cos();
    let held = json!({"displacement": [0, 0], "pressure": 0});
    let case = json!({
        "domain": {"min": [-30, -30], "max": [30, 30]},
        "mesh": {"cells": [36, 36], "refine": {"min": [-1.2, -1.2], "max": [1.2, 1.2], "growth": 1.4}},
        "material": {
            "shear_modulus": 1000, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1, "viscosity": 1,
        },
        "boundaries": {"xmin": held, "xmax": held, "ymin": held, "ymax": held},
        "cracks": [{
            "name": "fault", "points": [[-cosine, -sine], [cosine, sine]],
            "friction": {"coefficient": coefficient, "slips": true},
        }],
        "time": {"steady": true},
    });
    with(case, changes)
}

/// The largest jump of that crack under a unit drop in traction: `2 (1 − ν) a / G`.
const COMPLIANCE: f64 = 1.5e-3;

#[track_caller]
pub fn assert_series(result: &Value, key: &str, want: &[f64], tolerance: f64) {
    let got = numbers(&result["cracks"]["fault"][key]);
    assert!(relative_error(&got, want) < tolerance, "{key}: got {got:?}, want {want:?}");
}

#[test]
fn a_block_slides_at_coulombs_pressure_and_keeps_its_slip() {
    let pressure = ramps(&[0.0, 7.0, 14.0, 22.0], &[0.0, 7.0, 0.0, 8.0]);
    let result = solve(&layer(pressure, json!({}), json!({"end": 22, "outputs": [3, 6, 14, 20, 22]})));
    let slips = [0.0, 1e-3, 1.5e-3, 1.5e-3, 2e-3];
    assert_series(&result, "mean_slip", &slips, 1e-6);
    assert_series(&result, "seismic_moment", &slips.map(|slip| 1000.0 * slip), 1e-6);
    assert_series(&result, "mean_shear_traction", &slips.map(|slip| -1000.0 * slip), 1e-6);
    assert_series(&result, "slipping_fraction", &[0.0, 1.0, 0.0, 0.0, 1.0], 1e-9);
    assert_series(&result, "max_coulomb_stress", &[-0.5, 0.0, -3.5, -0.5, 0.0], 1e-6);
    assert_near(last(&result["cracks"]["fault"]["first_failure_time"]), 4.0, 0.012);
    assert!(!warns(&result, &["at t = "]), "nothing is eased: {}", result["warnings"]);
}

#[test]
fn slip_in_a_passing_peak_is_kept_although_no_output_sees_it() {
    let pulse = json!({"times": [5, 5.01], "values": [6, 0]});
    let result = solve(&layer(pulse, json!({}), json!({"end": 1000})));
    assert_series(&result, "mean_slip", &[1e-3], 1e-6);
    assert_eq!(result["cracks"]["fault"]["first_failure_time"], 5.0);
}

#[test]
fn springs_and_dashpots_act_in_series_with_the_slip() {
    // The spring gives way as the shear drops, and the fault slips further to make up for that.
    let mut case = layer(json!(6), json!({}), json!({"end": 40}));
    let springs = json!({"shear_stiffness": 1000, "normal_stiffness": 3000, "shear_viscosity": 2000});
    case["cracks"][0] = with(case["cracks"][0].take(), springs);
    let result = solve(&case);
    assert_series(&result, "mean_slip", &[1e-3], 1e-4);
    assert_series(&result, "mean_shear_traction", &[-1.0], 1e-4);
}

#[test]
fn a_block_with_nothing_to_stop_it_fails_with_the_time_and_the_crack() {
    let case = layer(ramps(&[0.0, 8.0], &[0.0, 8.0]), json!({}), json!({"end": 8, "outputs": [2, 8]}));
    let case = with(case, json!({"boundaries": {"ymax": null}}));
    let folder = tempfile::tempdir().unwrap();
    let error = poroshift::Case::from_json(case.to_string()).unwrap().run(folder.path()).unwrap_err().to_string();
    assert!(error.contains("\"fault\""), "{error}");
    let time = error.strip_prefix("at t = ").and_then(|rest| rest.split(' ').next()).unwrap();
    assert_near(time.parse().unwrap(), 4.0, 1e-3);
    assert!(folder.path().join("fields-0000.vtu").exists());

    let error = try_solve(&with(case, json!({"time": {"steady": true, "end": null, "outputs": null}}))).unwrap_err();
    assert!(error.to_string().contains("in the steady state"), "{error}");
}

#[test]
fn a_fault_past_failure_in_situ_slips_at_once_with_a_warning() {
    for time in [json!({"end": 1, "outputs": [0, 1]}), json!({"steady": true})] {
        for (coefficient, slip) in [(0.2, 1e-3), (0.0, 3e-3)] {
            let result = solve(&layer(json!(0), json!({"coefficient": coefficient}), time.clone()));
            assert!(warns(&result, &["\"fault\"", "past failure"]));
            assert_eq!(result["cracks"]["fault"]["first_failure_time"], 0.0);
            numbers(&result["cracks"]["fault"]["mean_slip"]).iter().for_each(|&got| assert_near(got, slip, 1e-9));
        }
    }
}

#[test]
fn a_huge_coefficient_locks_the_fault_and_no_load_moves_nothing() {
    let time = json!({"end": 9, "outputs": 3});
    for (pressure, coefficient) in [(ramps(&[0.0, 9.0], &[0.0, 9.0]), 1e9), (json!(0), 0.5)] {
        let result = solve(&layer(pressure, json!({"coefficient": coefficient}), time.clone()));
        let fault = &result["cracks"]["fault"];
        assert_eq!(numbers(&fault["max_slip"]), [0.0; 3]);
        assert_eq!(fault["first_failure_time"], Value::Null);
        assert_eq!(warns(&result, &["t = 0", "\"fault\"", "capped at 1000", "friction.slips"]), coefficient > 1e3);
    }
}

#[test]
fn an_inclined_crack_slips_as_the_closed_form_says() {
    let (sine, cosine) = 25_f64.to_radians().sin_cos();
    for coefficient in [0.0, 0.6] {
        let result = solve(&lone_crack(coefficient, json!({"in_situ": {"stress": {"xx": -10}}})));
        let slip = COMPLIANCE * 10.0 * sine * (cosine - coefficient * sine);
        assert_series(&result, "max_slip", &[slip], 0.04);
        assert_series(&result, "mean_slip", &[slip * PI / 4.0], 0.05);
        assert!(last(&result["cracks"]["fault"]["max_opening"]) < 0.02 * slip);
    }
}

#[test]
fn a_crack_opens_once_its_pressure_beats_the_compression_and_its_sides_never_cross() {
    let pressure = json!({"times": [0, 1, 2], "values": [4, 8, -20]});
    let case = lone_crack(
        0.6,
        json!({
            "in_situ": {"stress": {"xx": -7, "yy": -7}, "pressure": 2},
            "regions": [{"name": "all", "box": {"min": [-30, -30], "max": [30, 30]}, "pressure": pressure}],
            "time": {"steady": null, "end": 2, "outputs": [0, 1, 2]},
        }),
    );
    let result = solve(&case);
    assert_series(&result, "max_opening", &[0.0, 3.0 * COMPLIANCE, 0.0], 0.03);
    assert_series(&result, "mean_normal_traction", &[0.0, -3.0, 0.0], 0.01);
    let openings = numbers(&result["cracks"]["fault"]["mean_opening"]);
    assert!(openings[0].abs() < 1e-12 && openings[2].abs() < 1e-12, "{openings:?}");
}

#[test]
fn crossing_faults_slip_alike() {
    let fault = |name: &str, rise: f64| json!({"name": name, "points": [[-0.8, -rise], [0.8, rise]], "friction": {"coefficient": 0.3, "slips": true}});
    let changes =
        json!({"in_situ": {"stress": {"xx": -10, "yy": -2}}, "cracks": [fault("up", 0.53), fault("down", -0.53)]});
    let cracks = &solve(&lone_crack(0.0, changes))["cracks"];
    let [up, down] = ["up", "down"].map(|name| last(&cracks[name]["mean_slip"]));
    assert!(up > 1e-3);
    assert_near(down, -up, 0.03 * up);
}

#[test]
fn networks_far_past_failure_find_an_equilibrium() {
    let mut random = fastrand::Rng::with_seed(11);
    for round in 0..12 {
        let crack = |index: usize| {
            let points: Vec<_> = (0..2 + round % 2).map(|_| [0; 2].map(|_| 2.2 * random.f64() - 1.1)).collect();
            let friction = json!({"coefficient": random.f64(), "cohesion": 0.3 * random.f64(), "slips": true});
            json!({"name": index.to_string(), "points": points, "transmissivity": 1, "friction": friction})
        };
        let changes = json!({
            "domain": {"min": [-1, -1], "max": [1, 1]},
            "mesh": {"cells": [16, 16], "refine": null},
            "in_situ": {"stress": {"xx": -10, "yy": -1.5, "xy": 1}},
            "cracks": (0..3).map(crack).collect::<Vec<_>>(),
        });
        for crack in solve(&lone_crack(0.0, changes))["cracks"].as_object().unwrap().values() {
            assert!(last(&crack["mean_opening"]) >= 0.0 && last(&crack["max_slip"]) < 0.1, "{crack}");
            assert!(last(&crack["max_coulomb_stress"]) < 1e-9, "{crack}");
        }
    }
}

#[test]
fn a_conduit_fails_by_its_own_pressure() {
    // The conduit is fed from its ends, and passes nothing to the rock around it.
    let mut case = with(
        layer(json!(0), json!({}), json!({"steady": true})),
        json!({"regions": null, "boundaries": {"xmin": {"pressure": 6}, "xmax": {"pressure": 6}, "ymin": {"pressure": 0}}}),
    );
    case["cracks"][0] = with(case["cracks"][0].take(), json!({"conductivity": 1, "transmissivity": 0}));
    assert_series(&solve(&case), "mean_slip", &[1e-3], 1e-6);
}

#[test]
fn a_well_props_a_sealed_conduit_open_by_the_volume_that_it_injects() {
    let mut case = lone_crack(
        0.6,
        json!({
            "in_situ": {"stress": {"xx": -7, "yy": -7}, "pressure": 2},
            "wells": [{"name": "well", "position": [0, 0], "radius": 0.2, "rate": {"times": [0, 1], "values": [0.01, 0]}}],
            "time": {"steady": null, "end": 2, "outputs": [0.5, 2], "tolerance": 1e-2},
        }),
    );
    let conduit = json!({"conductivity": 0.1, "transmissivity": 1e-7, "biot_coefficient": 1});
    case["cracks"][0] = with(case["cracks"][0].take(), conduit);
    let result = solve(&case);
    assert_series(&result, "mean_opening", &[0.0025, 0.005], 0.01);
    assert!(last(&result["mass_balance"]["relative_error"]) < 1e-7, "{}", result["mass_balance"]);
    // The compression of 5, and the pressure that an ellipse of this area needs.
    assert_near(last(&result["wells"]["well"]["pressure"]), 5.0 + 0.005 / (COMPLIANCE * PI / 4.0), 0.3);
}

/// A shut conduit of half-length 10 m at 30°, under a shear of 4.33 MPa and an effective compression of 7.5 MPa.
fn hydroshearing(rate: Value, permeability: f64) -> Value {
    let changes = json!({
        "domain": {"min": [-200, -200], "max": [200, 200]},
        "mesh": {"cells": [16, 16], "refine": {"min": [-15, -15], "max": [15, 15], "growth": 1.7}},
        "material": {
            "shear_modulus": 1e10, "biot_coefficient": 0.8, "compressibility": 1e-10,
            "permeability": permeability, "viscosity": 1e-3,
        },
        "in_situ": {"stress": {"xx": -35e6, "yy": -25e6, "zz": -30e6}, "pressure": 20e6},
        "cracks": [{
            "name": "fault", "points": [[-8.66, -5], [8.66, 5]], "conductivity": 1e-12, "biot_coefficient": 1,
            "transmissivity": "infinite", "friction": {"coefficient": 0.6, "slips": true},
        }],
        "wells": [{"name": "well", "position": [0, 0], "radius": 0.1, "rate": rate}],
        "time": {"steady": null, "end": 200},
    });
    lone_crack(0.0, changes)
}

#[test]
fn injection_shears_a_shut_conduit_and_then_props_it_open() {
    let step = json!({"times": [0, 100], "values": [1e-4, 0]});
    for rate in [step, ramps(&[0.0, 10.0, 100.0, 110.0], &[0.0, 1e-4, 1e-4, 0.0])] {
        let result = solve(&hydroshearing(rate, 1e-19));
        // It holds the 0.01 m² that went in, at the compression plus the pressure that such an ellipse needs.
        assert_series(&result, "mean_opening", &[5e-4], 0.01);
        assert_near(last(&result["wells"]["well"]["pressure"]), 7.5e6 + 5e-4 / (1.5e-9 * PI / 4.0), 0.15e6);
    }
}

#[test]
fn a_conduit_that_is_propped_open_slips_alike_with_any_cohesion() {
    let mut case = hydroshearing(json!(5e-5), 1e-19);
    case["cracks"][0]["friction"]["cohesion"] = json!(1e6);
    assert_series(&solve(&case), "mean_slip", &[1.5e-9 * 4.33e6 * PI / 4.0], 0.06);
}

#[test]
fn steps_grow_again_after_a_stiff_conduit_has_shrunk_them() {
    let mut case = hydroshearing(json!({"times": [0, 100], "values": [1e-4, 0]}), 1e-19);
    case["cracks"][0]["normal_stiffness"] = json!("10000 GPa/m");
    let result = solve(&case);
    assert_series(&result, "mean_opening", &[5e-4], 0.01);
    assert!(last(&result["solver"]["steps"]) < 1000.0, "{}", result["solver"]);
}

#[test]
fn a_sealed_shut_conduit_is_refused_with_a_remedy_that_works() {
    let mut case = hydroshearing(json!(5e-5), 1e-19);
    case["cracks"][0]["transmissivity"] = json!(0);
    assert!(refusal(&case).contains("finite normal_stiffness"));
    case["cracks"][0]["normal_stiffness"] = json!(1e11);
    assert_series(&solve(&case), "mean_opening", &[5e-4], 0.01);
}

#[test]
fn a_cohesive_fault_opens_from_its_shallow_end() {
    let rollers = |displacement: Value| json!({"displacement": displacement});
    let result = solve(&json!({
        "domain": {"min": [0, -3000], "max": [1000, -2000]},
        "mesh": {"cells": [20, 20]},
        "material": {
            "shear_modulus": 1e10, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1e-10,
            "permeability": 1e-14, "viscosity": 1e-3,
        },
        "boundaries": {
            "xmin": rollers(json!([0, null])), "xmax": rollers(json!([0, null])),
            "ymin": rollers(json!([null, 0])), "ymax": rollers(json!([null, 0])),
        },
        "in_situ": {"stress_gradient": {"xx": 16e3, "yy": 25e3, "zz": 18e3}, "pressure_gradient": -10e3},
        "regions": [{
            "name": "all", "box": {"min": [0, -3000], "max": [1000, -2000]}, "pressure": ramps(&[0.0, 10.0], &[0.0, 1e7]),
        }],
        "cracks": [{
            "name": "fault", "points": [[211.325, -3000], [788.675, -2000]],
            "friction": {"coefficient": 0.6, "cohesion": 1e6, "slips": true},
        }],
        "time": {"end": 10},
    }));
    // At a depth of 2 km the shear is 7.794 MPa and the effective compression 16.5 MPa.
    let fault = &result["cracks"]["fault"];
    assert_near(last(&fault["first_failure_time"]), 16.5 - (7.794 - 1.0) / 0.6, 0.1);
    assert!(last(&fault["max_opening"]) > 0.0);
}

#[test]
fn slip_in_a_drained_steady_state_moves_no_fluid() {
    let pressed = json!({"displacement": [null, null], "traction": [0, -10]});
    let probe = json!({"name": "beside", "position": [0.5, 0.5]});
    let changes = json!({"material": {"biot_coefficient": 0.8}, "boundaries": {"ymax": pressed}, "probes": [probe]});
    let result = solve(&lone_crack(0.1, changes));
    assert!(last(&result["cracks"]["fault"]["max_slip"]) > 0.0);
    // The mobility is 1, so a pressure of the load's size would drive a flow of about 10.
    assert_near(last(&result["mass_balance"]["boundary_outflow"]), 0.0, 1e-9);
    assert_near(last(&result["probes"]["beside"]["pressure"]), 0.0, 1e-9);
}

#[test]
fn slip_in_3d_follows_the_shear_and_turns_with_it() {
    // The shear in situ is 4 along (3, 4)/5, and the top is then dragged along x.
    let side = json!({"displacement": [null, null, 0]});
    let drag = json!({"times": [1, 2], "values": [0, 0.05], "interpolation": "linear"});
    let case = layer(json!(6), json!({}), json!({"end": 2, "outputs": [1, 2]}));
    let changes = json!({
        "domain": {"min": [0, 0, 0], "max": [1, 1, 1]},
        "mesh": {"cells": [2, 2, 3]},
        "regions": [{"name": "all", "box": {"min": [0, 0, 0], "max": [1, 1, 1]}, "pressure": 6}],
        "boundaries": {
            "xmin": side, "xmax": side, "ymin": side, "ymax": side,
            "zmin": {"displacement": [0, 0, 0]}, "zmax": {"displacement": [drag, 0, null]},
        },
        "in_situ": {"stress": {"xy": null, "zz": -13, "xz": 2.4, "yz": 3.2}},
        "cracks": [{
            "name": "fault", "polygon": [[0, 0, 0.4], [1, 0, 0.4], [1, 1, 0.4], [0, 1, 0.4]],
            "friction": {"coefficient": 0.5, "cohesion": 1, "slips": true},
        }],
        "probes": [{"name": "rock", "position": [0.5, 0.5, 0.8]}],
    });
    let stress = &solve(&with(case, changes))["probes"]["rock"]["stress"];
    for (output, want) in [(0, [1.8, 2.4]), (1, [3.0, 0.0])] {
        assert_near(2.4 + last(&stress[output]["xz"]), want[0], 1e-3);
        assert_near(3.2 + last(&stress[output]["yz"]), want[1], 1e-3);
    }
}

#[test]
fn a_strength_that_varies_along_a_sliding_fault_leaves_no_coulomb_stress() {
    // The strength is least in the middle, where a mean of the tractions would exceed it.
    let coefficient = json!({"along": [0, 0.5, 1], "values": [0.3, 0.05, 0.3]});
    let case = layer(json!(6), json!({"coefficient": coefficient}), json!({"steady": true}));
    let fault = &solve(&case)["cracks"]["fault"];
    assert_eq!(last(&fault["slipping_fraction"]), 1.0);
    assert_near(last(&fault["max_coulomb_stress"]), 0.0, 1e-11);
}

/// The layer with free sides, which a rising pressure opens at t = 10 while its cohesion still holds the shear.
fn opening_layer(crack: Value, time: Value) -> Value {
    let mut case = layer(ramps(&[0.0, 20.0], &[0.0, 20.0]), json!({"cohesion": 5}), time);
    case["cracks"][0] = with(case["cracks"][0].take(), crack);
    let sides = json!({"xmin": null, "xmax": null, "ymax": {"displacement": [0, 0]}});
    with(case, json!({"mesh": {"cells": [2, 3]}, "boundaries": sides}))
}

/// The one warning that holds `words`.
#[track_caller]
pub fn only_warning<'a>(result: &'a Value, words: &str) -> &'a str {
    let warnings = result["warnings"].as_array().unwrap().iter().map(|warning| warning.as_str().unwrap());
    let found: Vec<_> = warnings.filter(|warning| warning.contains(words)).collect();
    assert_eq!(found.len(), 1, "{}", result["warnings"]);
    found[0]
}

#[test]
fn steps_over_the_tolerance_warn_once_with_the_time_the_crack_and_the_remedy() {
    // The output comes just after the crack opens, while the steps across that kink still weigh in it.
    let conduit = json!({"conductivity": 1, "biot_coefficient": 1, "transmissivity": 1});
    for (case, kind, remedy) in [
        (opening_layer(json!({}), json!({"end": 10.001})), "the shortest step", "finer mesh"),
        (
            opening_layer(conduit, json!({"end": 10.02, "tolerance": 1e-2})),
            "steps at their floor",
            "lower time.tolerance",
        ),
    ] {
        let result = solve(&case);
        let warning = only_warning(&result, kind);
        assert!(warning.contains("crack \"fault\"") && warning.contains(remedy), "{warning}");
        assert_near(warning.split(' ').nth(3).unwrap().parse().unwrap(), 10.0, 0.1);
    }
}

/// A fault across that layer, with the pressure that just opens it in one steady step.
fn snapping_layer(pressure: f64, cohesion: f64) -> Value {
    let crack = json!({"points": [[0, 0.3], [1, 0.62]], "friction": {"cohesion": cohesion}});
    let changes = json!({"mesh": {"cells": [3, 5]}});
    let mut case = with(opening_layer(crack, json!({"steady": true})), changes);
    case["regions"][0]["pressure"] = json!(pressure);
    case
}

#[test]
fn an_equilibrium_that_only_viscous_sliding_reaches_obeys_the_law_and_warns() {
    let result = solve(&snapping_layer(13.6, 5.0));
    let warning = only_warning(&result, "against a viscosity");
    assert!(
        warning.starts_with("in the steady state crack \"fault\"") && warning.contains("ramp the loads"),
        "{warning}"
    );
    assert!(last(&result["cracks"]["fault"]["max_coulomb_stress"]) < 1e-9);
}

/// A unit square or cube with G = 1 and a level fault at mid-height, whose top is dragged by `drag`.
fn dragged(drag: &[Value], friction: f64, compression: f64, time: Value) -> Value {
    let (axes, top) = (drag.len() + 1, ["y", "z"][drag.len() - 1]);
    let with_zero = |along: &[Value]| json!({"displacement": ([along, &[json!(0)]].concat())});
    let mut case = json!({
        "domain": {"min": vec![0; axes], "max": vec![1; axes]},
        "mesh": {"cells": ([2, 2, 4][3 - axes..])},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1, "viscosity": 1,
        },
        "in_situ": {"stress": {top.repeat(2): -compression}},
        "cracks": [{"name": "fault", "friction": {"coefficient": friction, "slips": true}}],
        "probes": [{"name": "rock", "position": vec![0.8; axes]}],
        "time": time,
    });
    for side in &["xmin", "xmax", "ymin", "ymax"][..2 * drag.len()] {
        case["boundaries"][side] = with_zero(&vec![Value::Null; drag.len()]);
    }
    case["boundaries"][format!("{top}min")] = with_zero(&vec![json!(0); drag.len()]);
    case["boundaries"][format!("{top}max")] = with_zero(drag);
    match axes {
        2 => case["cracks"][0]["points"] = json!([[0, 0.52], [1, 0.52]]),
        _ => case["cracks"][0]["polygon"] = json!([[0, 0, 0.52], [1, 0, 0.52], [1, 1, 0.52], [0, 1, 0.52]]),
    }
    case
}

#[test]
fn slip_that_turns_meets_the_tolerance() {
    // The slip trails the top by 0.5. When the top turns through a right angle, it follows a tractrix.
    let drag = [ramps(&[0.0, 1.0], &[0.0, 1.0]), ramps(&[1.0, 2.0], &[0.0, 1.0])];
    for tolerance in [1e-2, 1e-3, 1e-4] {
        let result = solve(&dragged(&drag, 0.5, 1.0, json!({"end": 2, "tolerance": tolerance})));
        assert_near(last(&result["probes"]["rock"]["stress"][0]["xz"]), 0.5 / 2_f64.cosh(), tolerance);
    }
}

#[test]
fn slip_that_peaks_between_the_outputs_meets_the_tolerance() {
    // A volume V that enters 1 below the fault raises its pressure to V exp(−1/2) √(2/π), here 8, and then drains away.
    let volume = 8.0 * (0.5 * PI).sqrt() * 0.5_f64.exp();
    let flux = json!({"times": [0, 0.01], "values": [-volume / 0.01, 0]});
    let slip = |tolerance: f64| {
        let changes = json!({
            "regions": null,
            "domain": {"max": [1, 10]},
            "mesh": {"cells": [1, 20], "refine": {"min": [0, 0], "max": [1, 2], "growth": 1.3}},
            "boundaries": {"ymin": {"flux": flux}},
        });
        let mut case = with(layer(json!(0), json!({}), json!({"end": 20, "tolerance": tolerance})), changes);
        case["cracks"][0] =
            with(case["cracks"][0].take(), json!({"points": [[0, 1], [1, 1]], "transmissivity": "infinite"}));
        last(&solve(&case)["cracks"]["fault"]["mean_slip"])
    };
    let settled = slip(1e-5);
    assert_near(settled, 0.5 * (8.0 - 4.0) * 10.0 / 1000.0, 2e-4);
    for tolerance in [1e-2, 1e-3, 1e-4] {
        assert_near(slip(tolerance), settled, 2.0 * tolerance * settled);
    }
}

#[test]
fn a_dashpot_on_a_fault_that_may_slip_creeps_in_2d_and_3d_however_fast_the_fluid() {
    for (drag, permeability) in [(&[json!(1)][..], 1.0), (&[json!(1)], 1e9), (&[json!(1), json!(0)], 1.0)] {
        let mut case = dragged(drag, 0.6, 10.0, json!({"end": 1}));
        case["material"]["permeability"] = json!(permeability);
        case["cracks"][0] = with(case["cracks"][0].take(), json!({"shear_stiffness": 1, "shear_viscosity": 2}));
        assert_series(&solve(&case), "max_slip", &[0.5 * (1.0 - (-1.0_f64).exp())], 2e-4);
    }
}

#[test]
fn a_fault_that_nothing_presses_shut_slides_freely_under_any_coefficient() {
    for coefficient in [0.0, 100.0, 1e3, 1e9] {
        let mut case = dragged(&[json!(0.01)], coefficient, 0.0, json!({"end": 1}));
        case["mesh"]["cells"] = json!([10, 10]);
        let result = solve(&case);
        assert_series(&result, "mean_slip", &[0.01], 1e-6);
        assert_near(last(&result["cracks"]["fault"]["mean_shear_traction"]), 0.0, 1e-8);
    }
}

#[test]
fn a_slab_of_any_thickness_fails_when_the_plane_case_does() {
    let time_in = |thickness: Option<f64>| {
        let point = |x: f64, y: f64, z: f64| [x, y].into_iter().chain(thickness.map(|all| z * all)).collect::<Vec<_>>();
        let (held, rollers) = (point(0.0, 0.0, 0.0), json!({"displacement": [null, null, 0]}));
        let (drained, sealed) = (json!({"displacement": held, "pressure": 0}), json!({"displacement": held}));
        let well = json!({"min": point(0.4, 0.2, 0.0), "max": point(0.6, 0.3, 1.0)});
        let mut case = json!({
            "domain": {"min": held, "max": point(1.0, 1.0, 1.0)},
            "mesh": {"cells": ([30, 30, 1][..held.len()])},
            "material": {
                "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0.8, "compressibility": 1,
                "permeability": 1, "viscosity": 1,
            },
            "boundaries": {"xmin": drained, "xmax": drained, "ymin": sealed, "ymax": sealed},
            "in_situ": {"stress": {"xx": -3, "yy": -1.3}, "pressure": 0.2},
            "wells": [{"name": "well", "box": well, "rate": 3.0 * thickness.unwrap_or(1.0)}],
            "cracks": [{"name": "fault", "friction": {"coefficient": 0.6, "slips": true}}],
            "time": {"end": 0.06, "tolerance": 1e-2},
        });
        let corners = [point(0.2, 0.35, -1.0), point(0.8, 0.7, -1.0), point(0.8, 0.7, 2.0), point(0.2, 0.35, 2.0)];
        if thickness.is_some() {
            case = with(case, json!({"boundaries": {"zmin": rollers, "zmax": rollers}}));
            case["cracks"][0]["polygon"] = json!(corners);
        } else {
            case["cracks"][0]["points"] = json!(corners[..2]);
        }
        last(&solve(&case)["cracks"]["fault"]["first_failure_time"])
    };
    let plane = time_in(None);
    for thickness in [1e-3, 10.0] {
        assert_near(time_in(Some(thickness)), plane, 0.01 * plane);
    }
}

#[test]
fn slip_on_few_cells_warns_in_2d_and_3d() {
    let warning = ["\"fault\"", "slip that reaches the tip or rim"];
    assert!(warns(&solve(&lone_crack(0.3, json!({"mesh": {"cells": [12, 12]}}))), &warning));
    assert!(!warns(&solve(&lone_crack(0.3, json!({}))), &warning));
    let mut cube = dragged(&[json!(0), json!(0)], 0.3, 1.0, json!({"end": 1}));
    assert!(!warns(&solve(&cube), &warning), "it has no rim in the rock");
    let disc = json!({"center": [0.5, 0.5, 0.5], "normal": [2, 0, 3], "radius": 0.3});
    cube["cracks"][0] = with(cube["cracks"][0].take(), json!({"polygon": null, "disc": disc}));
    assert!(warns(&solve(&with(cube, json!({"mesh": {"cells": [5, 5, 5]}}))), &warning));
}
