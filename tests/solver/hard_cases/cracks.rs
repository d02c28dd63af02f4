//! Cracks in awkward places.

use serde_json::{Value, json};

use super::{bar, open, sealed_box, sealing};
use crate::support::{assert_near, at_probes, last, numbers, probes_at, solve, warns, with};

/// With a transmissivity of 2 and a stiffness of 4 every way.
fn leaky(name: &str, points: Value) -> Value {
    json!({"name": name, "points": points, "transmissivity": 2, "normal_stiffness": 4, "shear_stiffness": 4})
}

/// Straight leaky cracks across the bar leave its flux and stress uniform. Each adds a jump in proportion to the x
/// of its normal, and `crossed` is the sum of those.
#[track_caller]
fn assert_uniform_bar(result: &Value, crossed: f64, tolerance: f64) {
    let flux = 1.0 / (2.0 + crossed / 2.0);
    let [left, right] = ["left", "right"].map(|name| &result["probes"][name]);
    assert_near(last(&left["pressure"]), 1.0 - 0.25 * flux, tolerance);
    assert_near(last(&right["pressure"]), 0.25 * flux, tolerance);
    assert_near(numbers(&right["displacement"])[0], 1.75 * 3.0 / 8.0 + crossed / 4.0, tolerance);
}

#[test]
fn a_crack_on_a_grid_line_through_centres_or_through_nodes_is_exact() {
    for (bottom, top) in [(1.0, 1.0), (1.05, 1.05), (0.5, 1.5), (1.5, 0.5), (0.55, 1.55), (0.75, 1.25)] {
        for shift in [-1e-12, 0.0, 1e-12] {
            let result = solve(&bar(json!({"cracks": [leaky("a", json!([[top + shift, 1], [bottom + shift, 0]]))]})));
            let normal = 1.0 / f64::hypot(1.0, top - bottom);
            assert_uniform_bar(&result, normal, 1e-9);
            assert_near(last(&result["cracks"]["a"]["flow_across"]), 1.0 / (2.0 + normal / 2.0), 1e-9);
            assert_near(last(&result["cracks"]["a"]["mean_opening"]), normal * normal / 4.0, 1e-9);
            assert_eq!(result["warnings"], json!([]));
        }
    }
}

#[test]
fn cracks_a_fiftieth_of_a_cell_apart_both_act() {
    // Within one link, to either side of a column of centres, and across the grid.
    for (bottom, top) in [(1.02, 1.02), (1.049, 1.049), (0.7, 1.33), (0.499, 1.499)] {
        let third = json!({"name": "third", "points": [[0.4, 0.3], [1.6, 0.62]], "transmissivity": "infinite"});
        let [a, b] =
            [("a", 0.0), ("b", 0.002)].map(|(name, shift)| leaky(name, json!([[top + shift, 1], [bottom + shift, 0]])));
        let result = solve(&bar(json!({"cracks": [a, third, b]})));
        let normal = 1.0 / f64::hypot(1.0, top - bottom);
        assert_uniform_bar(&result, 2.0 * normal, 5e-3);
        for name in ["a", "b"] {
            assert_near(last(&result["cracks"][name]["mean_opening"]), normal * normal / 4.0, 1e-2);
        }
        assert!(warns(&result, &["\"a\"", "\"b\"", "does not separate"]), "{}", result["warnings"]);
    }
}

#[test]
fn both_branches_of_a_hairpin_act() {
    for x in [1.02, 1.049] {
        let result = solve(&bar(json!({"cracks": [leaky("pin", json!([[x, 0], [x, 1.5], [x + 0.003, 0]]))]})));
        assert_uniform_bar(&result, 2.0, 1e-3);
        assert!(warns(&result, &["\"pin\"", "folds"]));
    }
}

#[test]
fn a_crack_shorter_than_a_cell_is_named() {
    for points in [json!([[1.01, 0.51], [1.02, 0.53]]), json!([[1.02, 0.54], [1.02, 0.56]])] {
        let result = solve(&bar(json!({"cracks": [open("tiny", points)]})));
        assert_uniform_bar(&result, 0.0, 1e-2);
        assert!(warns(&result, &["\"tiny\"", "too small"]));
    }
}

#[test]
fn a_tip_beside_a_side_is_extended_to_it() {
    let result = solve(&bar(json!({"cracks": [leaky("a", json!([[1.191, 0.97], [0.9, 0]]))]})));
    assert_uniform_bar(&result, 1.0 / f64::hypot(1.0, 0.3), 1e-9);
    assert!(warns(&result, &["\"a\"", "ymax", "extended"]));
}

#[test]
fn sealing_cracks_do_not_leak_across_themselves_or_at_their_joints() {
    let arc = json!({"name": "a", "arc": {"center": [1, 0], "radius": 0.45, "start_degrees": 0, "end_degrees": 180}});
    for cracks in [
        json!([sealing("a", json!([[0.7, 0], [1.37, 1]]))]),
        json!([sealing("a", json!([[0.7, 0], [1.05, 0.55]])), sealing("b", json!([[0.9, 1], [1.05, 0.55]]))]),
        json!([sealing("a", json!([[0.6, 0], [1.5, 0.9]])), sealing("b", json!([[0.8, 1], [1.05, 0.45]]))]),
        json!([sealing("a", json!([[0.6, 0], [1.5, 0.7]])), sealing("b", json!([[0.8, 1], [0.9, 0.7 / 3.0]]))]),
        json!([sealing("a", json!([[0.6, 0], [1.3, 0.7]])), sealing("b", json!([[1.45, 1], [0.85, 0.25]]))]),
        json!([arc, sealing("b", json!([[1.3, 1], [1.0 + 0.45 * 0.6, 0.45 * 0.8]]))]),
    ] {
        let time = json!({"steady": null, "end": 1e4});
        let result =
            solve(&bar(json!({"cracks": cracks, "time": time, "boundaries": {"xmin": {"pressure": "1 MPa"}}})));
        assert_near(last(&result["probes"]["left"]["pressure"]), 1e6, 100.0);
        assert_near(last(&result["probes"]["right"]["pressure"]), 0.0, 1e-6);
        assert_near(last(&result["cracks"]["a"]["flow_across"]), 0.0, 1e-6);
    }
}

#[test]
fn both_lips_obey_a_fixed_side_or_corner() {
    for end in [[0.0, 0.43], [0.0, 0.5], [0.0, 0.0], [0.0, 1.0]] {
        let probes = [-0.004_f64, 0.004]
            .map(|off| json!({"name": format!("{off}"), "position": [0, (end[1] + off).clamp(0.0, 1.0)]}));
        let crack = with(open("a", json!([end, [0.8, 0.6]])), json!({"transmissivity": 0}));
        let boundaries = json!({"xmin": {"displacement": [0.5, 0.25]}, "ymin": null});
        let result = solve(&bar(json!({"cracks": [crack], "probes": probes, "boundaries": boundaries})));
        // In a corner the point on the crack belongs to the lip that has no length of the side.
        let on_side = result["probes"].as_object().unwrap().values().zip([end[1] > 0.0, end[1] < 1.0]);
        for (probe, _) in on_side.filter(|(_, is_on_side)| *is_on_side) {
            assert_near(last(&probe["pressure"]), 1.0, 1e-12);
            assert_near(numbers(&probe["displacement"])[0], 0.5, 1e-12);
            assert_near(numbers(&probe["displacement"])[1], 0.25, 1e-12);
        }
    }
}

#[test]
fn a_sealing_crack_from_corner_to_corner_does_not_leak() {
    for points in [json!([[0, 0], [2, 1]]), json!([[0, 1], [2, 0]])] {
        let well = json!({"name": "well", "rate": 1, "position": [0.35, 0.5], "radius": 0.15});
        let changes = json!({"cracks": [sealing("a", points)], "wells": [well], "material": {"biot_coefficient": 0}});
        let result = solve(&sealed_box(with(changes, json!({"time": {"end": 1000}}))));
        // Half the box, of unit area and storage, takes it all.
        assert_near(last(&result["probes"]["left"]["pressure"]), 1000.0, 5.0);
        assert_near(last(&result["probes"]["right"]["pressure"]), 0.0, 1e-6);
    }
}

#[test]
fn open_sealing_cracks_that_cross_sharply_cut_nothing_loose() {
    for step in 0..12 {
        let y = 0.45 + 0.009 * f64::from(step);
        let crack = |name: &str, rise: f64| {
            with(open(name, json!([[0.7, y - rise], [1.3, y + rise]])), json!({"transmissivity": 0}))
        };
        let boundaries = json!({"xmax": {"pressure": 1, "traction": null}, "xmin": {"displacement": [0.5, null]}});
        let result = solve(&bar(json!({"cracks": [crack("a", 0.22), crack("b", 0.33)], "boundaries": boundaries})));
        assert_near(last(&result["probes"]["right"]["pressure"]), 1.0, 1e-9);
        // The mean comes from the Gauss points themselves, and so passes through no limiter.
        for key in ["max_opening", "mean_opening"] {
            assert_near(last(&result["cracks"]["a"][key]), 0.0, 1e-9);
        }
    }
}

#[test]
fn a_crack_that_ends_in_the_rock_acts_at_its_true_length_wherever_its_tips_fall() {
    // In a far flux of 1 at the angle θ to its normal, a sealing crack's pressure jumps by 2 a cos θ at its middle.
    // Under a far tension of 1 the same way, it opens there by 2 a (1 − ν) cos² θ / G.
    let mut random = fastrand::Rng::with_seed(4);
    let excess = |_| {
        let ((sine, cosine), half) = ((0.8 * random.f64()).sin_cos(), 0.9 + 0.2 * random.f64());
        let middle = [0.2 * random.f64() - 0.1, 0.2 * random.f64() - 0.1];
        let at =
            |along: f64, off: f64| [middle[0] + off * cosine + along * sine, middle[1] + off * sine - along * cosine];
        let result = solve(&bar(json!({
            "domain": {"min": [-40, -40], "max": [40, 40]},
            "mesh": {"cells": [16, 16], "refine": {"min": [-1.6, -1.6], "max": [1.6, 1.6], "growth": 1.4}},
            "boundaries": {"xmin": {"pressure": 80}},
            "cracks": [with(open("a", json!([at(-half, 0.0), at(half, 0.0)])), json!({"transmissivity": 0}))],
            "probes": probes_at(&[at(0.0, -1e-5), at(0.0, 1e-5)])
        })));
        let (p, u) = (at_probes(&result, "pressure"), at_probes(&result, "displacement"));
        let opening = (u[2] - u[0]) * cosine + (u[3] - u[1]) * sine;
        [(p[0] - p[1]) / (2.0 * cosine), opening / (1.5 * cosine * cosine)].map(|acting| (acting - half) / 0.2)
    };
    let cells: Vec<f64> = (0..8).flat_map(excess).collect();
    assert!(cells.iter().all(|excess| excess.abs() < 0.35), "{cells:?}");
    assert_near(cells.iter().sum::<f64>() / 16.0, 0.0, 0.08);
}
