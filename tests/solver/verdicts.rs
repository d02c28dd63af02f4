//! Which fault fails, when and how much, from a case in a field's own words.

use std::f64::consts::PI;

use nalgebra::{Matrix3, Vector3};
use serde_json::{Value, json};

use crate::{
    bores::well_function,
    friction::{layer, ramps},
    support::{assert_near, last, numbers, solve, unit_square, warns, with},
};

/// The total stress from the vertical and the two horizontal compressions, and the bearing of the larger.
fn in_situ([vertical, larger, smaller]: [f64; 3], azimuth: f64) -> Matrix3<f64> {
    let (sin, cos) = azimuth.to_radians().sin_cos();
    let (xx, yy) = (larger * sin * sin + smaller * cos * cos, larger * cos * cos + smaller * sin * sin);
    let xy = (larger - smaller) * sin * cos;
    -Matrix3::new(xx, xy, 0.0, xy, yy, 0.0, 0.0, 0.0, vertical)
}

/// With a friction of 0.6, on a plane that dips to the right of its strike.
fn coulomb(stress: &Matrix3<f64>, pressure: f64, [strike, dip]: [f64; 2]) -> f64 {
    let (strike, dip) = (strike.to_radians(), dip.to_radians());
    let normal = Vector3::new(strike.cos() * dip.sin(), -strike.sin() * dip.sin(), dip.cos());
    let across = normal.dot(&(stress * normal));
    (stress * normal - across * normal).norm() + 0.6 * (across + pressure)
}

/// A well injects 4,000 m³ a day for 100 days into 50 m of endless rock, 600 m from a short fault that the flow passes.
fn distant_well(biot: f64, [strike, dip]: [f64; 2]) -> Value {
    json!({
        "units": {"pressure": "MPa", "time": "day"},
        "domain": {"min": [-1000, -1000], "max": [1000, 1000], "thickness": 50},
        "boundaries": "unbounded",
        "material": {
            "shear_modulus": 1e4, "poisson_ratio": 0.25, "biot_coefficient": biot, "porosity": 0.1,
            "fluid_compressibility": 1e-3, "permeability": "1e-14 m2", "viscosity": "1 cP"
        },
        "in_situ": {
            "principal": {
                "depth": 2000, "vertical": "25 MPa/km", "max_horizontal": "23 MPa/km", "min_horizontal": 33,
                "azimuth_degrees": 40
            },
            "pressure": "10 MPa/km"
        },
        "wells": [{
            "name": "w", "position": [0, 0], "bore": {"radius": 0.1},
            "rate": {"times": [0, 100], "values": ["4000 m3/day", 0]}
        }],
        "cracks": [{
            "name": "f", "transmissivity": "infinite", "friction": {"coefficient": 0.6},
            "plane": {"center": [600, 0], "strike_degrees": strike, "dip_degrees": dip, "length": 200}
        }],
        "time": {"start": "2025-01-01", "end": 400}
    })
}

#[test]
fn a_distant_well_fails_a_dipping_fault_as_theis_and_mohr_coulomb_say() {
    // With no coupling this is Theis's well alone. With it, the stress of a line source joins in (Rudnicki, 1986).
    for (biot, attitude) in [(0.0, [30.0, 62.0]), (0.7, [65.0, 70.0])] {
        let (mobility, share) = (1e-14 / 1e-9 * 86_400.0, 2e4 * biot / 3e4);
        let storage = 0.1 * 1e-3 + (biot - 0.1) * (1.0 - biot) / (5e4 / 3.0) + biot * biot / 3e4;
        // The pressure at a distance, and its mean within that.
        let pressures = |distance: f64, time: f64| {
            let of_step = |lag: f64| match distance * distance * storage / (4.0 * mobility * lag) {
                u if u > 0.0 && u < 15.0 => [well_function(u), well_function(u) + (1.0 - (-u).exp()) / u],
                u => [0.0, if u > 0.0 { 1.0 / u } else { 0.0 }],
            };
            [0, 1].map(|it| 80.0 / (4.0 * PI * mobility) * (of_step(time)[it] - of_step(time - 100.0)[it]))
        };
        let at_rest = in_situ([50.0, 46.0, 33.0], 40.0);
        let worst = |time: f64| {
            let (east, north) = f64::to_radians(attitude[0]).sin_cos();
            let at = |step: i32| {
                let place = Vector3::new(600.0, 0.0, 0.0) + 10.0 * f64::from(step) * Vector3::new(east, north, 0.0);
                let ([pressure, mean], radial) = (pressures(place.norm(), time), place.normalize());
                let around = Vector3::z().cross(&radial);
                let change = -0.5 * mean * radial * radial.transpose()
                    + (0.5 * mean - pressure) * around * around.transpose()
                    - pressure * Vector3::z() * Vector3::z().transpose();
                coulomb(&(at_rest + share * change), 20.0 + pressure, attitude)
            };
            (-10..=10).map(at).fold(f64::MIN, f64::max)
        };
        let course = Vec::from_iter((1..=4000).map(|step| 0.1 * f64::from(step)).map(|time| (time, worst(time))));
        let failure = course.iter().find(|at| at.1 > 0.0).unwrap().0;
        let peak = course.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        let margin = coulomb(&at_rest, 20.0, attitude);
        assert!(worst(400.0) < 0.0 && failure > 20.0, "the only output must not show the failure at {failure}");

        let result = solve(&distant_well(biot, attitude));
        let (verdict, errors) = (&result["verdicts"][0], &result["accuracy"]["errors"]);
        assert_eq!([&result["accuracy"]["met"], &verdict["marginal"]], [true, false], "{}", result["warnings"]);
        assert_near(last(&verdict["first_failure_time"]), failure, 0.015 * failure);
        assert_near(last(&verdict["peak_coulomb_stress"]["value"]), peak.1, 0.01 * (peak.1 - margin));
        assert_near(last(&verdict["peak_coulomb_stress"]["time"]), peak.0, 2.0);
        assert_near(last(&result["cracks"]["f"]["pressure_to_slip"]), -margin / 0.6, 1e-9);
        let (well, at_shut_in) = (&result["wells"]["w"], pressures(0.1, 100.0)[0]);
        assert_near(last(&well["peak_pressure"]["value"]), at_shut_in, last(&errors["/wells/w/peak_pressure/value"]));
        assert_eq!([&well["peak_pressure"]["date"], &result["dates"][0]], ["2025-04-11T00:00:00Z", "2026-02-05"]);
        assert_near(last(&well["volume"]), 4e5, 1e-6);

        // With just the cohesion that the peak takes, no mesh can tell whether it fails.
        let mut on_edge = with(distant_well(biot, attitude), json!({"mesh": {"tolerance": 0.1}}));
        on_edge["cracks"][0]["friction"]["cohesion"] = json!(peak.1);
        let result = solve(&on_edge);
        assert!(
            result["verdicts"][0]["marginal"] == true && warns(&result, &["\"f\"", "not sure whether"]),
            "{result}"
        );
    }
}

#[test]
fn peaks_lie_between_the_outputs_and_faults_are_ranked() {
    // The pressure rises to 6 at t = 3, and is gone by the only output. A fault with the cohesion c fails at 2 + 2c.
    let mut case = layer(ramps(&[0.0, 3.0, 5.0], &[0.0, 6.0, 0.0]), json!({}), json!({"end": 10}));
    let fault = |(name, height, cohesion): (&str, f64, f64)| {
        let friction = json!({"coefficient": 0.5, "cohesion": cohesion});
        json!({"name": name, "points": [[0, height], [1, height]], "friction": friction})
    };
    case["cracks"] = [("far", 0.2, 4.0), ("late", 0.4, 1.5), ("near", 0.6, 3.0), ("first", 0.8, 1.0)].map(fault).into();
    case["probes"] = json!([{"name": "p", "position": [0.5, 0.5]}]);
    for method in [Value::Null, json!({"integrator": "sdirk2"})] {
        let result = solve(&with(case.clone(), json!({"method": method})));
        let wanted = [("first", Some(2.0), 1.0), ("late", Some(2.5), 0.5), ("near", None, -1.0), ("far", None, -2.0)];
        assert_eq!(result["verdicts"].as_array().unwrap().len(), 4);
        for (rank, (name, failure, peak)) in wanted.into_iter().enumerate() {
            let verdict = &result["verdicts"][rank];
            assert_eq!(verdict["crack"], name);
            assert_near(verdict["first_failure_time"].as_f64().unwrap_or(-1.0), failure.unwrap_or(-1.0), 1e-6);
            assert_near(last(&verdict["peak_coulomb_stress"]["value"]), peak, 1e-6);
            assert_near(last(&verdict["peak_coulomb_stress"]["time"]), 3.0, 1e-6);
            assert_near(last(&result["cracks"][name]["pressure_to_slip"]), 6.0 - 2.0 * peak, 1e-9);
        }
        let peak = &result["probes"]["p"]["peak_pressure"];
        assert_near(last(&peak["value"]), 6.0, 1e-6);
        assert_near(last(&peak["time"]), 3.0, 1e-6);
    }
}

#[test]
fn a_pulse_peaks_where_it_has_diffused_to_long_before_the_output() {
    // A volume V that is let in at a sealed end gives V exp(−x²/(4t))/√(πt), which at x = 1 peaks at t = ½.
    let case = json!({
        "domain": {"min": [0, 0], "max": [60, 1]},
        "mesh": {"cells": [60, 2], "refine": {"min": [0, 0], "max": [2, 1], "growth": 1.1}},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1, "viscosity": 1
        },
        "boundaries": {"xmin": {"displacement": [0, 0], "flux": {"times": [0, 0.001], "values": [1000, 0]}}},
        "probes": [{"name": "p", "position": [1, 0.5]}],
        "time": {"end": 50}
    });
    for method in [Value::Null, json!({"integrator": "sdirk2"})] {
        let peak = solve(&with(case.clone(), json!({"method": method})))["probes"]["p"]["peak_pressure"].take();
        assert_near(last(&peak["value"]), -(2.0 / PI / 1_f64.exp()).sqrt(), 2e-3);
        assert_near(last(&peak["time"]), 0.5, 0.06);
    }
}

#[test]
fn mandels_rise_is_found_in_the_first_millionth_of_a_run() {
    // A square is squeezed and drained at its sides. As they drain, they press on its core.
    let case = with(
        unit_square(12),
        json!({
            "material": {"poisson_ratio": 0, "biot_coefficient": 1, "compressibility": 0.01},
            "boundaries": {"xmax": {"traction": [-1, 0]}, "ymax": {"traction": [0, -1], "pressure": 0}},
            "probes": [{"name": "p", "position": [0, 0]}],
            "time": {"steady": null, "end": 0.1, "outputs": 200}
        }),
    );
    let highest = numbers(&solve(&case)["probes"]["p"]["pressure"]).into_iter().fold(0.0, f64::max);
    assert!(highest > 1.1);
    for method in [Value::Null, json!({"integrator": "sdirk2"})] {
        let result = solve(&with(case.clone(), json!({"time": {"end": 1e5, "outputs": 1}, "method": method})));
        assert_near(last(&result["probes"]["p"]["peak_pressure"]["value"]), highest, 3e-3 * highest);
    }
}

#[test]
fn a_fault_that_slips_fails_as_briefly_after_a_sudden_load_as_a_locked_one() {
    let times = [false, true].map(|slips| {
        let friction = json!({"coefficient": 0.1, "slips": slips});
        let result = solve(&json!({
            "units": {"pressure": "MPa", "time": "day"},
            "domain": {"min": [0, 0], "max": [100, 100]},
            "mesh": {"tolerance": 0.1},
            "material": {
                "youngs_modulus": "30 GPa", "poisson_ratio": 0.1, "biot_coefficient": 1, "porosity": 0.01,
                "fluid_compressibility": "4.4e-10 1/Pa", "permeability": "25 mD", "viscosity": "0.5 cP"
            },
            "boundaries": {
                "xmin": {"displacement": [0, null]}, "xmax": {"pressure": 0, "traction": [-10, 0]},
                "ymin": {"displacement": [null, 0]}, "ymax": {"pressure": 0, "traction": [0, -10]}
            },
            "in_situ": {"stress": {"xx": -26, "yy": -30}, "pressure": 7},
            "cracks": [{"name": "f", "points": [[75, 10], [90, 25]], "transmissivity": "infinite", "friction": friction}],
            "time": {"end": 100}
        }));
        last(&result["verdicts"][0]["first_failure_time"])
    });
    assert!(times[0] > 0.0 && times[0] < 1e-3);
    assert_near(times[1], times[0], 0.1 * times[0]);
}

#[test]
fn a_rate_that_is_ramped_from_rest_can_be_stepped() {
    let mut case: Value = serde_json::from_str(include_str!("../../examples/fault-injection.json")).unwrap();
    case = with(case, json!({"mesh": {"cells": [16, 16]}, "time": {"end": 90, "outputs": 1}}));
    case["wells"][0] = with(case["wells"][0].take(), json!({"radius": 300, "rate": null}));
    case["wells"][0]["rate"] = ramps(&[0.0, 90.0], &[0.0, 60.0]);
    case["cracks"][0]["friction"]["slips"] = json!(false);
    let [closed, stepped] = [Value::Null, json!({"integrator": "sdirk2"})].map(|method| {
        last(&solve(&with(case.clone(), json!({"method": method})))["verdicts"][0]["first_failure_time"])
    });
    assert_near(stepped, closed, 3e-3 * closed);
}

#[test]
fn a_thickness_gives_slip_a_magnitude() {
    // At a pressure of 8 the fault, 1 m long, slips by 2 mm under G = 1000 MPa.
    let case = layer(ramps(&[0.0, 8.0], &[0.0, 8.0]), json!({}), json!({"end": 8, "outputs": [1, 8]}));
    let in_megapascals = with(case, json!({"units": {"pressure": "MPa"}}));
    assert!(solve(&in_megapascals)["cracks"]["fault"]["magnitude"].is_null());
    let fault = solve(&with(in_megapascals, json!({"domain": {"thickness": 500}})))["cracks"]["fault"].take();
    assert_near(last(&fault["seismic_moment"]), 1000.0, 1e-3);
    assert!(fault["magnitude"][0].is_null());
    assert_near(last(&fault["magnitude"][1]), (9.0 - 9.1) / 1.5, 1e-6);
}

#[test]
fn a_plane_in_3d_has_its_attitude_and_feels_the_gradients() {
    let plane =
        json!({"center": [500, 500, -2000], "strike_degrees": 250, "dip_degrees": 55, "length": 600, "width": 400});
    let fault = solve(&json!({
        "units": {"pressure": "MPa"},
        "domain": {"min": [0, 0, -2500], "max": [1000, 1000, -1500]},
        "mesh": {"cells": [8, 8, 8]},
        "material": {
            "shear_modulus": 1e4, "poisson_ratio": 0.25, "biot_coefficient": 1, "compressibility": 1e-4,
            "permeability": "10 mD", "viscosity": "1 cP"
        },
        "boundaries": {"zmin": {"displacement": [0, 0, 0], "pressure": 0}},
        "in_situ": {
            "principal": {
                "vertical": "25 MPa/km", "max_horizontal": "21 MPa/km", "min_horizontal": "17 MPa/km",
                "azimuth_degrees": 100
            },
            "pressure": "10 MPa/km"
        },
        "cracks": [{"name": "f", "plane": plane, "friction": {"coefficient": 0.6}}],
        "time": {"steady": true}
    }))["cracks"]["f"]
        .take();
    for (key, wanted) in [("area", 240e3), ("strike_degrees", 250.0), ("dip_degrees", 55.0)] {
        assert_near(last(&fault[key]), wanted, 1e-6);
    }
    // Every stress grows with depth, so the upper edge is nearest to failure.
    let top = 2000.0 - 200.0 * 55_f64.to_radians().sin();
    let margin = 1e-3 * top * coulomb(&in_situ([25.0, 21.0, 17.0], 100.0), 10.0, [250.0, 55.0]);
    assert_near(last(&fault["peak_coulomb_stress"]["value"]), margin, 1e-6);
    assert_near(numbers(&fault["peak_coulomb_stress"]["position"])[2], -top, 1e-6);
    assert_near(last(&fault["pressure_to_slip"]), -margin / 0.6, 1e-6);
}
