//! The Coulomb stress on faults that stay locked, and the time at which they first fail.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::{
    friction::{layer, only_warning, ramps},
    support::{assert_near, last, numbers, refusal, relative_error, solve, warns, with},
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

fn coulomb_stress(result: &Value) -> f64 {
    last(&result["cracks"]["fault"]["max_coulomb_stress"])
}

#[test]
fn depletion_does_not_fail_a_fault_where_it_enters_the_caprock() {
    // In situ the Coulomb stress is −1.5625 MPa. In uniaxial strain the caprock keeps that, and the reservoir's falls.
    let rollers = json!({"displacement": [0, null]});
    let reservoir = json!({"min": [0, 200], "max": [500, 300]});
    let result = solve(&json!({
        "units": {"pressure": "MPa", "time": "year"},
        "domain": {"min": [0, 0], "max": [500, 500]},
        "mesh": {"cells": [20, 20]},
        "material": {
            "shear_modulus": 4000, "poisson_ratio": 0.25, "biot_coefficient": 1, "compressibility": 1e-4,
            "permeability": "0.01 nD", "viscosity": "1 cP",
        },
        "regions": [{"name": "reservoir", "box": reservoir, "material": {"permeability": "100 mD"}}],
        "boundaries": {"xmin": rollers, "xmax": rollers, "ymin": {"displacement": [null, 0]}},
        "wells": [{"name": "producer", "box": reservoir, "rate": -183.333}],
        "in_situ": {"stress": {"xx": -51, "yy": -90}, "pressure": 30},
        "cracks": [{
            "name": "fault", "points": [[100, 0], [388.675, 500]], "transmissivity": "infinite",
            "friction": {"coefficient": 0.6},
        }],
        "time": {"end": 1},
    }));
    assert_eq!(failure_time(&result), None);
    assert_near(coulomb_stress(&result), -1.5625, 2e-3);
}

/// The layer with its sealing fault between pressures of 5 and 9.
fn between_pressures(friction: Value) -> Value {
    let sides = json!({"ymin": {"pressure": 5}, "ymax": {"pressure": 9}});
    with(layer(json!(0), friction, json!({"steady": true})), json!({"regions": null, "boundaries": sides}))
}

#[test]
fn the_chosen_sides_pressure_acts_on_a_locked_fault_and_on_one_that_slips() {
    for (side, pressure) in [(Value::Null, 9.0), (json!("max"), 9.0), (json!("min"), 5.0), (json!("mean"), 7.0)] {
        let locked = solve(&between_pressures(json!({"pressure": side, "slips": false})));
        assert_near(coulomb_stress(&locked), 0.5 * (pressure - 4.0), 1e-9);
        let slipping = solve(&between_pressures(json!({"pressure": side})));
        assert_near(last(&slipping["cracks"]["fault"]["mean_slip"]), 0.5e-3 * (pressure - 4.0), 1e-9);
    }
    let mut conduit = between_pressures(json!({"pressure": "min", "slips": false}));
    conduit["cracks"][0] = with(conduit["cracks"][0].take(), json!({"conductivity": 1, "transmissivity": 1}));
    assert!(warns(&solve(&conduit), &["friction/pressure", "no effect on a conduit"]));
    assert!(refusal(&between_pressures(json!({"pressure": "upper"}))).contains("\"mean\""));
}

#[test]
fn a_crack_file_may_give_the_side_and_the_averaging_length() {
    let table = "name,x0,y0,x1,y1,friction_pressure,averaging_length [cm]\nfault,0,0.46,1,0.46,Mean,1\n";
    let feature = json!({
        "type": "Feature", "geometry": {"type": "LineString", "coordinates": [[0, 0.46], [1, 0.46]]},
        "properties": {"name": "fault", "friction": {"pressure": "mean", "averaging_length": "1 cm"}},
    });
    for (name, text) in [("faults.csv", table.to_owned()), ("faults.geojson", feature.to_string())] {
        let mut case = between_pressures(json!({"slips": false, "pressure": "min"}));
        case["cracks"][0] = with(case["cracks"][0].take(), json!({"name": null, "points": null, "file": name}));
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
        std::fs::write(folder.path().join("case.json"), case.to_string()).unwrap();
        let result = poroshift::Case::from_file(folder.path().join("case.json")).unwrap().solve().unwrap();
        assert_near(coulomb_stress(&result), 1.5, 1e-9);
        assert!(warns(&result, &["averaging_length", "\"fault\"", "under 2 cells"]));
    }
}

#[test]
fn the_mean_over_the_averaging_length_crosses_edges() {
    // The pressure rises to 20 in a band 0.2 wide, and stays 0 beside it.
    let region = |name: &str, [from, to]: [f64; 2], pressure: Value| json!({"name": name, "box": {"min": [from, 0], "max": [to, 1]}, "pressure": pressure});
    let band = region("band", [0.4, 0.6], ramps(&[0.0, 20.0], &[0.0, 20.0]));
    let changes = json!({"mesh": {"cells": [20, 3]}, "regions": [region("all", [0.0, 1.0], json!(0)), band]});
    for run in INTEGRATORS {
        let friction = json!({"slips": false, "averaging_length": 0.5});
        let result = run(&with(layer(json!(0), friction, json!({"end": 20})), changes.clone()));
        assert_near(coulomb_stress(&result), -2.0 + 0.5 * 20.0 * 0.2 / 0.5, 1e-8);
        assert_near(failure_time(&result).unwrap(), 10.0, 1e-5);
        // It holds half of the band while its centre is within 0.25 of the band's.
        assert_near(last(&result["cracks"]["fault"]["slipping_fraction"]), 0.5, 1e-3);
        assert!(!warns(&result, &["averaging_length"]));
    }
}

#[test]
fn a_fault_that_slips_fails_when_its_mean_reaches_its_strength() {
    // A band 0.2 wide slips from t = 4. All of a window 0.1 wide soon does, and all of one 0.9 wide never.
    let region = |[from, to]: [f64; 2], pressure: Value| json!({"box": {"min": [from, 0], "max": [to, 1]}, "pressure": pressure});
    let regions = json!([region([0.0, 1.0], json!(0)), region([0.4, 0.6], ramps(&[0.0, 20.0], &[0.0, 20.0]))]);
    for (length, fails) in [(0.1, true), (0.9, false)] {
        let case = layer(json!(0), json!({"slips": true, "averaging_length": length}), json!({"end": 9}));
        let result = solve(&with(case, json!({"mesh": {"cells": [40, 9]}, "regions": regions})));
        assert_eq!(coulomb_stress(&result) > -1e-6, fails);
        assert_eq!((failure_time(&result).is_some(), warns(&result, &["may not count that slip"])), (fails, !fails));
        failure_time(&result).inspect(|&time| assert_near(time, 4.0, 1e-2));
    }
}

#[test]
fn the_window_is_cut_off_at_the_faults_end_and_is_a_disc_in_3d() {
    // On the upright fault the Coulomb stress is 5 h − 4.5 at the height h, so only its top tenth is past failure.
    let mut flat = with(
        layer(json!(0), json!({"slips": false, "averaging_length": 0.6}), json!({"steady": true})),
        json!({"mesh": {"cells": [3, 10]}, "in_situ": {"stress": {"xx": -18}, "stress_gradient": {"xx": 10}}}),
    );
    flat["cracks"][0]["points"] = json!([[0.5, 0], [0.5, 1]]);
    let (cube, held) = (json!({"min": [0, 0, 0], "max": [1, 1, 1]}), json!({"displacement": [0, 0, 0], "pressure": 0}));
    let mut solid = with(flat.clone(), json!({"domain": cube, "mesh": {"cells": [3, 10, 10]}, "regions": null}));
    solid["boundaries"] = json!({"xmin": held, "xmax": held});
    let polygon = json!([[0.5, 0, 0], [0.5, 1, 0], [0.5, 1, 1], [0.5, 0, 1]]);
    solid["cracks"][0] = with(solid["cracks"][0].take(), json!({"points": null, "polygon": polygon}));
    // The centroid of half a segment, and of half a disc.
    for (case, depth) in [(flat, 0.15), (solid, 0.4 / PI)] {
        let result = solve(&case);
        assert_near(coulomb_stress(&result), 0.5 - 5.0 * depth, 0.01);
        assert!(failure_time(&result).is_none() && !warns(&result, &["past failure"]));
    }
}

#[test]
fn many_faults_past_failure_share_one_warning() {
    let fault = |index: u8| {
        let height = f64::from(index) / 9.0 + 0.01;
        json!({"name": index.to_string(), "points": [[0, height], [1, height]], "friction": {"coefficient": 0.1}})
    };
    let changes = json!({"mesh": {"cells": [2, 27]}, "cracks": (1..9).map(fault).collect::<Vec<_>>()});
    let result = solve(&with(locked(json!(0), json!({"steady": true})), changes));
    assert!(only_warning(&result, "past failure").contains("and 3 more"));
}
