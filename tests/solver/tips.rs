//! Stress intensity factors, against closed forms.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};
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

/// `K` of a crack of half-length 1 with springs, under a tension of 1, from its integral equation (Rose, 1987).
///
/// At `x = cos θ`, an opening of `sin nθ` needs a pressure of `(E'n / 4 sin θ + k) sin nθ`, and has `K = E'n √π / 4`.
/// The odd terms are collocated, as in Prandtl's lifting line.
fn bridged_factor(stiffness: f64) -> f64 {
    const MODULUS: f64 = 8.0 / 3.0;
    const TERMS: usize = 400;
    let order = |term: usize| (2 * term + 1) as f64;
    let pressures = DMatrix::from_fn(TERMS, TERMS, |row, term| {
        let angle = 0.5 * PI * (row + 1) as f64 / TERMS as f64;
        (0.25 * MODULUS * order(term) / angle.sin() + stiffness) * (order(term) * angle).sin()
    });
    let opening = pressures.lu().solve(&DVector::repeat(TERMS, 1.0)).unwrap();
    0.25 * MODULUS * PI.sqrt() * (0..TERMS).map(|term| order(term) * opening[term]).sum::<f64>()
}

#[test]
fn springs_shield_a_tip_as_the_integral_equation_says() {
    assert_near(bridged_factor(0.0), PI.sqrt(), 1e-9);
    // The report takes the first two from the interaction integral, and the others from the balance of energy.
    // The series does not resolve the stiffest springs, which have its limit, √(E'/2k).
    let solved = [(1.0, 0.02), (5.0, 0.05), (30.0, 0.05)].map(|(k, tolerance)| (k, bridged_factor(k), tolerance));
    for (stiffness, wanted, tolerance) in solved.into_iter().chain([(1e4, f64::sqrt(8.0 / 3.0 / 2e4), 0.01)]) {
        let case = straight(json!({"normal_stiffness": stiffness, "shear_stiffness": stiffness}));
        assert_factors(&case, [[wanted, 0.0]; 2], tolerance * wanted);
    }
}

#[test]
fn a_welded_crack_has_no_factors() {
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
