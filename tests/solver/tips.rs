//! Stress intensity factors, against closed forms.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{assert_near, last, reference, solve, unit_square, warns, with};

/// One crack in a wide plate under a tension of 1 in all directions.
fn plate(crack: Value) -> Value {
    let changes = json!({
        "domain": {"min": [-80, -80], "max": [80, 80]},
        "mesh": {"refine": {"min": [-1.3, -1.3], "max": [1.3, 1.3]}},
        "boundaries": {"xmax": {"traction": [1, 0]}, "ymax": {"traction": [0, 1]}},
        "cracks": [with(json!({"name": "c", "normal_stiffness": 0, "shear_stiffness": 0, "transmissivity": "infinite"}), crack)]
    });
    with(unit_square(80), changes)
}

fn straight(law: Value) -> Value {
    plate(with(json!({"points": [[-0.8, 0.6], [0.8, -0.6]]}), law))
}

/// `[k_i, k_ii]` at each tip.
fn factors(case: &Value) -> Vec<[f64; 2]> {
    let result = solve(case);
    let tips = result["cracks"].as_object().unwrap().values().next().unwrap()["tips"].as_array().unwrap();
    tips.iter().map(|tip| [last(&tip["k_i"]), last(&tip["k_ii"])]).collect()
}

#[track_caller]
fn assert_factors(case: &Value, wanted: [[f64; 2]; 2], tolerance: f64) {
    let got = factors(case);
    assert_eq!(got.len(), 2);
    for (got, want) in got.concat().into_iter().zip(wanted.concat()) {
        assert_near(got, want, tolerance);
    }
}

#[test]
fn an_inclined_crack_has_griffiths_factors() {
    let (case, expected) = reference("griffith");
    let wanted = ["k_i", "k_ii"].map(|key| last(&expected["cracks"]["crack"][key]));
    assert_factors(&case, [wanted; 2], 0.02 * wanted[1]);
}

#[test]
fn a_shut_crack_that_slides_has_phans_factor_wherever_its_tips_fall() {
    let (case, expected) = reference("inclined-friction");
    let sliding = last(&expected["cracks"]["crack"]["k_ii"]);
    for cells in [77, 80, 86] {
        assert_factors(
            &with(case.clone(), json!({"mesh": {"cells": [cells, cells]}})),
            [[0.0, sliding]; 2],
            0.03 * sliding,
        );
    }
}

#[test]
fn a_sliding_crack_of_few_cells_is_named() {
    let (case, _) = reference("inclined-friction");
    let is_named = |cells: usize| {
        warns(
            &solve(&with(case.clone(), json!({"mesh": {"cells": [cells, cells]}}))),
            &["\"crack\"", "slip that reaches"],
        )
    };
    assert!(is_named(20) && !is_named(30));
}

#[test]
fn an_arc_has_muskhelishvilis_factors() {
    // For a half-angle a: K = σ √(πR sin a) (cos a/2, sin a/2) / (1 + sin² a/2), with opposite sliding at the two tips.
    let half = PI / 4.0;
    let scale = (PI * 1.2 * half.sin()).sqrt() / (1.0 + (0.5 * half).sin().powi(2));
    let [opening, sliding] = [scale * (0.5 * half).cos(), scale * (0.5 * half).sin()];
    let got =
        factors(&plate(json!({"arc": {"center": [0, -0.8], "radius": 1.2, "start_degrees": 55, "end_degrees": 145}})));
    for [k_i, k_ii] in &got {
        assert_near(*k_i, opening, 0.02 * opening);
        assert_near(k_ii.abs(), sliding, 0.02 * opening);
    }
    assert!(got[0][1] * got[1][1] < 0.0);
}

#[test]
fn depletion_between_fixed_sides_pulls_a_crack_open() {
    // The rock cannot shrink, so its total stress is −α p everywhere.
    let boundaries = json!({
        "xmax": {"traction": null, "displacement": [0, null], "pressure": -2},
        "ymax": {"traction": null, "displacement": [null, 0]}
    });
    let case = with(straight(json!({})), json!({"material": {"biot_coefficient": 0.5}, "boundaries": boundaries}));
    assert_factors(&case, [[PI.sqrt(), 0.0]; 2], 0.02 * PI.sqrt());
}

#[test]
fn springs_shield_a_tip_as_the_balance_of_energy_says() {
    // K = σ √(E'/2k) once E'/k is far shorter than the crack, whether or not the mesh resolves that length.
    let modulus = 8.0 / 3.0;
    for (stiffness, tolerance) in [(30.0, 0.05), (1e4, 0.01)] {
        let wanted = f64::sqrt(modulus / (2.0 * stiffness));
        let case = straight(json!({"normal_stiffness": stiffness, "shear_stiffness": stiffness}));
        assert_factors(&case, [[wanted, 0.0]; 2], tolerance * wanted);
    }
    assert_factors(
        &straight(json!({"normal_stiffness": "infinite", "shear_stiffness": "infinite"})),
        [[0.0; 2]; 2],
        0.0,
    );
}

#[test]
fn an_end_on_another_crack_is_no_tip_and_one_close_to_it_is_rough() {
    let case = |end: f64| {
        let cracks = json!([
            {"name": "branch", "points": [[0.5, 0.8], [0.5, end]], "normal_stiffness": 0, "transmissivity": 1},
            {"name": "main", "points": [[0.1, 0.31], [0.9, 0.31]], "transmissivity": 1}
        ]);
        solve(&with(unit_square(40), json!({"cracks": cracks})))
    };
    let (abutting, short) = (case(0.31), case(0.36));
    assert_eq!(abutting["cracks"]["branch"]["tips"], json!([{"position": [0.5, 0.8], "k_i": [0.0], "k_ii": [0.0]}]));
    assert!(!warns(&abutting, &["stress intensity"]));
    assert!(warns(&short, &["stress intensity", "\"branch\""]));
}
