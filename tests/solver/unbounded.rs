//! Rock without sides, against closed forms.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::{
    estimates::{assert_covered, met},
    support::{assert_near, last, probes_at, refusal, unit_square, with},
};

/// The rock of [`unit_square`] with α = 1, seen through a window from −1 to 1.
pub fn endless(dimension: usize, boundaries: &str, changes: Value) -> Value {
    let domain = json!({"min": vec![-1; dimension], "max": vec![1; dimension]});
    let base = json!({"domain": domain, "mesh": null, "boundaries": boundaries, "material": {"biot_coefficient": 1}});
    with(with(unit_square(1), base), changes)
}

fn well(position: &[f64], rate: f64) -> Value {
    json!({"name": rate.to_string(), "position": position, "radius": 0.1, "rate": rate})
}

#[test]
fn a_well_in_a_plane_follows_theis() {
    // p = q/(4π) E₁(r²/4ct), with c = 1/(β + α²/(λ + 2G)) = 3/4. The front is then far beyond the window. E₁(0.01) = 4.037930.
    let changes = json!({"wells": [well(&[0.0; 2], 1.0)], "probes": probes_at(&[[0.6, 0.0]]), "time": {"steady": null, "end": 12}});
    let want = 4.037_930 / (4.0 * PI);
    assert_covered(&met(&endless(2, "unbounded", changes)), "/probes/0/pressure", want, 0.01 * 0.8);
}

#[test]
fn a_drained_surface_acts_as_the_well_s_image() {
    let changes = json!({"wells": [well(&[0.0, 0.2], 1.0)], "probes": probes_at(&[[0.6, 0.2], [0.0, -3.0]])});
    let result = met(&endless(2, "half_space", with(changes, json!({"material": {"biot_coefficient": 0}}))));
    for (probe, ratio) in [("0", 0.6_f64.hypot(1.6) / 0.6), ("1", 4.8 / 3.2)] {
        assert_covered(&result, &format!("/probes/{probe}/pressure"), ratio.ln() / (2.0 * PI), 2e-3);
    }
}

#[test]
fn a_held_region_far_outside_the_window_is_not_missed() {
    let beneath = |region: Value| {
        let changes =
            json!({"material": {"biot_coefficient": 0}, "regions": [region], "probes": probes_at(&[[0.0; 2]])});
        met(&endless(2, "half_space", changes))
    };
    assert_covered(
        &beneath(json!({"layer": {"top": -6, "base": -6.5}, "pressure": 7})),
        "/probes/0/pressure",
        1.0,
        0.01,
    );
    // A square of side s acts as a disc of radius 0.59017 s (Pólya and Szegő, 1951), here with its image in the surface.
    let square = json!({"box": {"min": [9.8, -3.2], "max": [10.2, -2.8]}, "pressure": 1});
    let want = (10_f64.hypot(5.0) / 10_f64.hypot(3.0)).ln() / (8.0_f64 / (0.59017 * 0.4)).ln();
    assert_near(last(&beneath(square)["probes"]["0"]["pressure"]), want, 0.015 * want);
}

#[test]
fn a_crack_longer_than_the_window_keeps_its_length() {
    // A stress drop s on a half length a gives a mean slip of π (1 − ν) s a/(2G).
    let friction = json!({"coefficient": 0.5, "slips": true});
    let changes = json!({
        "material": {"biot_coefficient": 0},
        "in_situ": {"stress": {"xx": -2, "yy": -2, "xy": 1.4}},
        "cracks": [{"name": "c", "points": [[-3, 0.1], [3, 0.1]], "friction": friction}]
    });
    let want = PI * 0.75 * 0.4 * 3.0 / 2.0;
    assert_covered(&met(&endless(2, "unbounded", changes)), "/cracks/c/mean_slip", want, 0.01 * want);
}

#[test]
fn a_depleted_block_lowers_the_surface_as_geertsma_s_nuclei_do() {
    // Above its centre, u = (1 − ν)/π · αΔp/(λ + 2G) ∫ Ω dz, where Ω is the solid angle of a square of side 2a at depth z.
    let (half, depths) = (0.5_f64, [0.75, 1.0]);
    let angle = |depth: f64| 4.0 * (half * half / (half * half + depth * depth)).asin();
    let integral = (angle(depths[0]) + 4.0 * angle(0.875) + angle(depths[1])) * 0.25 / 6.0;
    let block = json!({"min": [-half, -half, 1.0 - depths[1]], "max": [half, half, 1.0 - depths[0]]});
    let changes = json!({
        "mesh": {"tolerance": 0.05},
        "regions": [{"layer": {"top": 1, "base": -1e6}, "pressure": 0}, {"box": block, "pressure": -1}],
        "probes": probes_at(&[[0.0, 0.0, 1.0]])
    });
    let want = -0.75 / PI / 3.0 * integral;
    assert_covered(&met(&endless(3, "half_space", changes)), "/probes/0/displacement", want, -0.05 * want);
}

#[test]
fn a_steady_doublet_in_a_plane_has_an_answer_and_one_well_has_none() {
    let wells = [well(&[-0.5, 0.0], 1.0), well(&[0.5, 0.0], -1.0)];
    let changes = json!({"wells": wells, "probes": probes_at(&[[-0.25, 0.0]]), "material": {"biot_coefficient": 0}});
    let doublet = endless(2, "unbounded", changes);
    assert_near(last(&met(&doublet)["probes"]["0"]["pressure"]), 3_f64.ln() / (2.0 * PI), 2e-3);
    let message = refusal(&with(doublet, json!({"wells": [wells[0]]})));
    assert!(message.contains("/boundaries") && message.contains("no steady state"), "{message}");
}

#[test]
fn what_needs_sides_is_refused() {
    for (boundaries, changes, words) in [
        ("endless", json!({}), "\"half_space\""),
        ("unbounded", json!({"regions": [{"box": {"min": [0, 0], "max": [1, 1]}, "pressure": 1}]}), "no steady state"),
        ("unbounded", json!({"regions": [{"layer": {"top": 0.1, "base": 0}, "pressure": 1}]}), "of a held layer"),
        ("unbounded", json!({"mesh": {"cells": [4, 4]}}), "/mesh/cells"),
        ("unbounded", json!({"method": {"enforcement": "weak"}}), "published schemes"),
        ("unbounded", json!({"initial": {"pressure": 1}, "time": {"steady": null, "end": 1}}), "/initial/pressure"),
        ("unbounded", json!({"probes": probes_at(&[[1e5, 0.0]])}), "too far from the domain"),
        ("half_space", json!({"probes": probes_at(&[[0.0, 1.5]])}), "above the surface"),
    ] {
        let message = refusal(&endless(2, boundaries, changes));
        assert!(message.contains(words), "{message}");
    }
}
