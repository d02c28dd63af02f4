//! Probabilities of failure, against closed forms.

use super::*;

/// The level fault carries a shear of 4 and an effective compression of 10, less a pressure that rises by 1 in a unit of time.
fn loaded(end: f64) -> Value {
    json!({
        "domain": {"min": [0, 0], "max": [1, 1]},
        "mesh": {"cells": [3, 5]},
        "material": {
            "shear_modulus": 1000, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1, "viscosity": 1
        },
        "regions": [{
            "box": {"min": [0, 0], "max": [1, 1]},
            "pressure": {"times": [0, 5], "values": [0, 5], "interpolation": "linear"}
        }],
        "boundaries": {"ymin": {"displacement": [0, 0]}},
        "in_situ": {"stress": {"xx": -20, "yy": -13, "xy": 4}, "pressure": 3},
        "cracks": [{"name": "f", "points": [[0, 0.46], [1, 0.46]], "friction": {"coefficient": 0.5}}],
        "time": {"end": end, "outputs": 4}
    })
}

const FRICTION: &str = "/cracks/0/friction/coefficient";

fn study(case: Value, samples: usize, parameters: Value) -> Value {
    json!({"case": case, "uncertainty": {"samples": samples, "parameters": parameters}})
}

fn solved(study: &Value) -> Value {
    let Run { status, table, messages, .. } = run(study, &[]);
    assert_eq!(status, Some(0), "{messages}");
    table
}

fn column(table: &Value, name: &str) -> Vec<Option<f64>> {
    table["table"].as_array().unwrap().iter().map(|row| row[name].as_f64()).collect()
}

#[track_caller]
fn assert_near(got: &Value, want: f64, tolerance: f64) {
    assert!(got.as_f64().is_some_and(|got| (got - want).abs() <= tolerance), "{got} for {want}");
}

#[test]
fn with_no_load_a_fault_fails_in_the_share_of_draws_whose_friction_is_too_low() {
    let at_rest = with(loaded(1.0), json!({"/regions": null, "/boundaries/ymin/pressure": 0}));
    // It fails under 0.4. Φ(−1) and Φ(−2) are from the tables.
    for (distribution, share) in [
        (json!({"uniform": [0.3, 0.8]}), 0.2),
        (json!({"triangular": [0.3, 0.5, 0.8]}), 0.1),
        (json!({"normal": [0.45, 0.05]}), 0.158_655),
        (json!({"lognormal": [0.9, 1.5]}), 0.022_750),
    ] {
        let table = solved(&study(at_rest.clone(), 1000, json!({FRICTION: distribution})));
        // A Latin hypercube in one parameter misses by at most one draw.
        assert_near(&table["failure_probability"]["f"][0], share, 1e-3);
        assert_near(&table["failure_probability"]["f"][3], share, 1e-3);
    }
}

#[test]
fn the_probability_rises_with_the_pressure_and_the_draws_share_one_solve() {
    let parameters = json!({FRICTION: {"uniform": [0.3, 0.8]}, "/in_situ/stress/xx": {"normal": [-20, 2]}});
    let Run { table, answer, messages, .. } = run(&study(loaded(4.0), 2000, parameters), &[]);
    assert_says(&messages, &["solved 1 of 1 members"]);
    for output in 0..4 {
        let share = (4.0 / (9.0 - output as f64) - 0.3) / 0.5;
        assert_near(&table["failure_probability"]["f"][output], share, 1e-3);
        assert_near(
            &table["failure_probability_error"]["f"][output],
            1.96 * (share * (1.0 - share) / 2e3).sqrt(),
            1e-3,
        );
    }
    let [coefficients, failures] = [FRICTION, "cracks.f.first_failure_time"].map(|name| column(&table, name));
    for (coefficient, failure) in coefficients.into_iter().flatten().zip(failures) {
        let wanted = Some((10.0 - 4.0 / coefficient).max(0.0)).filter(|&time| time < 4.0);
        assert!((failure.unwrap_or(-1.0) - wanted.unwrap_or(-1.0)).abs() < 1e-6, "{failure:?} at {coefficient}");
    }
    // The peak is 4 − 6μ, and the stress along the fault has no part in it.
    let peak = "cracks.f.peak_coulomb_stress";
    assert_near(&table["quantiles"][peak]["p10"], 4.0 - 6.0 * 0.75, 5e-3);
    assert_near(&table["quantiles"][peak]["p90"], 4.0 - 6.0 * 0.35, 5e-3);
    let ranked = &table["sensitivity"][peak];
    assert_eq!(ranked[0]["parameter"], FRICTION);
    assert_near(&ranked[0]["share"], 1.0, 0.01);
    assert_near(&ranked[0]["correlation"], -1.0, 1e-9);
    assert_near(&ranked[1]["share"], 0.0, 0.02);
    assert_says(&answer, &["f ", "73.", FRICTION]);
    assert_says(&messages, &["warning: up to 400 of 2000 draws fail crack \"f\" from the start"]);
}

#[test]
fn draws_that_share_a_solve_agree_with_a_solve_for_each() {
    let mut parameters = json!({
        FRICTION: {"uniform": [0.25, 0.5]},
        "/cracks/0/dip_degrees": {"uniform": [50, 90]},
        "/in_situ/principal/azimuth_degrees": {"normal": [60, 10]},
        "/in_situ/pressure": {"triangular": ["9 MPa/km", "10 MPa/km", "11000 Pa/m"]}
    });
    let shut_in = json!({"times": [0, 3e6], "values": [1.2e-3, 0]});
    let fault = json!({"name": "f", "points": [[1400, 0], [1900, 1300]], "friction": {"coefficient": 0.6}});
    let case = with(planes::map(), json!({"/cracks/0": fault, "/wells/0/rate": shut_in}));
    let shared = solved(&study(case.clone(), 12, parameters.clone()));
    parameters["/material/viscosity"] = json!({"uniform": [1e-3, 1e-3]});
    let apart = solved(&study(case, 12, parameters));
    assert_eq!([&shared, &apart].map(|it| it["table"][11]["job"].clone()), ["member-0000", "member-0011"]);
    let failures = column(&apart, "cracks.f.first_failure_time");
    assert!(failures.contains(&None) && failures.iter().flatten().any(|&time| time > 0.0), "{failures:?}");
    for (name, tolerance) in [("cracks.f.first_failure_time", 1e4), ("cracks.f.peak_coulomb_stress", 5e3)] {
        for (got, want) in column(&shared, name).into_iter().zip(column(&apart, name)) {
            assert!((got.unwrap_or(1e99) - want.unwrap_or(1e99)).abs() < tolerance, "{name}: {got:?} for {want:?}");
        }
    }
}

#[test]
fn draws_see_one_high_day_among_thousands() {
    let pressure = |day: u32| if day == 4321 { 5.0 } else { f64::from(day % 3) };
    let daily = json!({"times": Vec::from_iter(0..9000), "values": Vec::from_iter((0..9000).map(pressure))});
    let case = with(loaded(9000.0), json!({"/regions/0/pressure": daily}));
    let table = solved(&study(case, 100, json!({FRICTION: {"uniform": [0.6, 1]}})));
    assert_near(&table["failure_probability"]["f"][0], 0.0, 0.0);
    assert_near(&table["failure_probability"]["f"][3], 0.5, 0.01);
}

#[test]
fn draws_that_the_case_refuses_are_drawn_again_and_a_seed_fixes_them() {
    let mut cut_off = study(loaded(1.0), 200, json!({FRICTION: {"normal": [0.3, 0.3]}}));
    let [table, again] = [solved(&cut_off), solved(&cut_off)];
    assert!(column(&table, FRICTION).iter().all(|value| value.unwrap() >= 0.0));
    assert_says(table["warnings"][0].as_str().unwrap(), &["of 200 draws", "drawn again"]);
    assert_eq!(table["table"], again["table"]);
    cut_off["uncertainty"]["seed"] = json!(2);
    assert_ne!(column(&solved(&cut_off), FRICTION), column(&table, FRICTION));
}

#[test]
fn errors_point_at_the_distribution() {
    for (samples, parameters, words) in [
        (9, json!({FRICTION: {"uniform": [0.8, 0.3]}}), ["coefficient/uniform: ", "swap"]),
        (9, json!({FRICTION: {"gauss": [1, 2]}}), ["coefficient/gauss: ", "unknown key"]),
        (9, json!({FRICTION: {"lognormal": [0.6, 0.2]}}), ["coefficient/lognormal: ", "factor"]),
        (9, json!({FRICTION: {"uniform": [-2, -1]}}), ["~1coefficient: ", "median"]),
        (9, json!({"/in_situ/pressure": {"uniform": ["1 MPa", "2 m"]}}), ["pressure/uniform: ", "one kind"]),
        (9, json!({"/in_situ/presure": {"uniform": [1, 2]}}), ["~1presure: ", "did you mean"]),
        (9, json!({"/time/end": {"uniform": [1, 2]}}), ["~1time~1end: ", "sweep"]),
        (1, json!({FRICTION: {"uniform": [0.3, 0.8]}}), ["/uncertainty/samples: ", "2"]),
        (
            20_000,
            json!({"/material/viscosity": {"uniform": [1, 2]}}),
            ["/uncertainty/samples: ", "--max-study-members"],
        ),
    ] {
        let Run { status, messages, .. } = run(&study(loaded(1.0), samples, parameters), &[]);
        assert_eq!(status, Some(2), "{messages}");
        assert_says(&messages, &words);
    }
    let bare = study(planes::map(), 9, json!({"/in_situ/pressure": {"uniform": [9.8, 10.2]}}));
    assert_says(&run(&bare, &[]).messages, &["~1pressure: ", "replaces a gradient"]);
}
