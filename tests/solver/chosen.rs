//! Meshes that the program chooses: that the results meet their tolerance, and that a run says when they do not.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::{
    estimates::{assert_covered, chosen, estimate, met},
    support::{assert_near, at_probes, last, numbers, probes_at, reference, refusal, solve, unit_square, warns, with},
};

fn square(mesh: Value, changes: Value) -> Value {
    with(chosen(unit_square(1), mesh), changes)
}

/// An open crack of half length 0.01 amid a square that is pulled along y by 1. The sides add 0.03% to its opening.
fn griffith(mesh: Value, [x, y]: [f64; 2]) -> Value {
    let crack =
        json!({"name": "c", "points": [[x - 0.01, y], [x + 0.01, y]], "normal_stiffness": 0, "shear_stiffness": 0});
    square(mesh, json!({"boundaries": {"ymax": {"traction": [0, 1]}}, "cracks": [crack]}))
}

#[test]
fn reference_cases_meet_the_default_tolerance_and_their_estimates_cover_the_errors() {
    let mut ratios = Vec::new();
    for name in ["paper-four-cracks", "curved-dashpot", "crossing-faults", "offset-layer", "terzaghi", "mandel"] {
        let (case, expected) = reference(name);
        let result = met(&with(case, json!({"mesh": null})));
        assert_eq!(result["accuracy"]["tolerance"], 0.01);
        for key in ["pressure", "displacement"] {
            let scale = at_probes(&expected, key).iter().fold(0.0, |most: f64, value| most.max(value.abs()));
            for (probe, want) in expected["probes"].as_object().unwrap() {
                let both = numbers(&result["probes"][probe][key]).into_iter().zip(numbers(&want[key]));
                let error = both.map(|(got, want)| (got - want).abs()).fold(0.0, f64::max);
                assert!(error <= 0.01 * scale, "{name}: the {key} at {probe} is off by {:.1e}", error / scale);
                // The references are good to about 1e-4.
                ratios.extend(
                    (error > 3e-4 * scale).then(|| estimate(&result, &format!("/probes/{probe}/{key}")) / error),
                );
            }
        }
    }
    ratios.sort_by(f64::total_cmp);
    assert!(ratios.len() >= 20 && ratios[ratios.len() / 20] >= 1.0 && ratios[ratios.len() / 2] <= 10.0, "{ratios:?}");
}

#[test]
fn a_small_crack_opens_as_griffith_s_does_wherever_its_tips_fall() {
    for centre in [[0.5, 0.5], [0.4713, 0.5291], [0.5207, 0.4389]] {
        let result = met(&griffith(json!({"tolerance": 0.01}), centre));
        // The opening is 2 (1 − ν) σ/G √(a² − x²), and K = σ √(π a).
        let (peak, factor) = (0.015, (PI * 0.01).sqrt());
        assert_covered(&result, "/cracks/c/max_opening", peak, 0.01 * peak);
        assert_covered(&result, "/cracks/c/mean_opening", 0.25 * PI * peak, 0.01 * peak);
        assert_covered(&result, "/cracks/c/tips/1/k_i", factor, 0.1 * factor);
    }
}

#[test]
fn close_cracks_and_a_thin_bed_each_resist_the_flow() {
    let barrier = |name, x: f64| json!({"name": name, "points": [[x, 0], [x, 1]], "transmissivity": 2});
    let bed = json!({"box": {"min": [0.7, 0], "max": [0.703, 1]}, "material": {"permeability": 0.003}});
    let changes = json!({
        "boundaries": {"xmin": {"pressure": 1}},
        "cracks": [barrier("a", 0.41), barrier("b", 0.414)],
        "regions": [bed],
        "probes": probes_at(&[[0.412, 0.37]])
    });
    let (result, flux) = (met(&square(json!({"tolerance": 0.01}), changes)), 1.0 / (0.997 + 0.5 + 0.5 + 1.0));
    assert_near(last(&result["probes"]["0"]["pressure"]), 1.0 - flux * (0.412 + 0.5), 1e-6);
    assert_near(last(&result["cracks"]["b"]["flow_across"]).abs(), flux, 1e-6);
}

#[test]
fn a_gap_stays_open_beside_a_side_or_a_crack_that_is_touched_elsewhere() {
    // A sealed box around the source, with a slit of 1e-4, drawn as one crack and as several.
    let (hook, ring) = (
        [[0.3, 0.0], [0.3, 0.4], [0.7, 0.4], [0.7, 1e-4]],
        [[0.3, 0.1], [0.3, 0.4], [0.7, 0.4], [0.7, 0.1], [0.3001, 0.1]],
    );
    for points in [&hook[..], &ring[..]] {
        let [whole, pieces] = [points.len(), 2].map(|count| {
            let cracks: Value = points
                .windows(count)
                .zip(["a", "b", "c", "d"])
                .map(|(points, name)| json!({"name": name, "points": points}))
                .collect();
            let source = json!([{"name": "w", "position": [0.5, 0.25], "radius": 0.1, "rate": 1}]);
            let changes = json!({"cracks": cracks, "wells": source, "probes": probes_at(&[[0.4, 0.3]])});
            last(&met(&square(json!({"tolerance": 0.03, "goals": ["probes"]}), changes))["probes"]["0"]["pressure"])
        });
        assert_near(whole, pieces, 0.03 * pieces);
    }
}

#[test]
fn the_slow_convergence_at_a_chessboard_s_corner_is_counted() {
    // Between two opposite sides it conducts as the geometric mean of its two rocks (Dykhne, 1971).
    let chessboard = |contrast: f64| {
        let changes = json!({
            "boundaries": {"xmin": {"pressure": 1}},
            "material": {"permeability": {"cells": [2, 2], "values": [contrast, 1, 1, contrast]}},
            "cracks": [{"name": "c", "points": [[0.8, 0], [0.8, 1]], "transmissivity": "infinite"}]
        });
        square(json!({"tolerance": 0.02, "max_unknowns": 60_000}), changes)
    };
    for mean in [3.0, 5.0] {
        assert_covered(&met(&chessboard(mean * mean)), "/cracks/c/flow_across", -mean, 0.02 * mean);
    }
    let result = solve(&chessboard(1e4));
    assert_eq!(result["accuracy"]["met"], false);
    assert!(warns(&result, &["touch only at a corner", "0.5"]), "{}", result["warnings"]);
}

#[test]
fn the_stress_on_a_drained_side_is_right_soon_after_a_load_and_unsure_at_once() {
    let column = |time: f64| {
        let changes = json!({"probes": probes_at(&[[0.5, 10.0]]), "time": {"outputs": [time, 90]}});
        solve(&chosen(with(reference("terzaghi").0, changes), json!({"tolerance": 0.003})))
    };
    let soon = column(1e-4);
    assert_eq!(soon["accuracy"]["met"], true, "{}", soon["warnings"]);
    assert_near(last(&soon["probes"]["0"]["stress"][0]["yy"]), -1.0, 0.03);
    assert!(warns(&column(0.0), &["not met", "/probes/0/stress"]));
}

#[test]
fn a_probe_sees_the_thin_skin_of_a_side_that_changes_late() {
    // A time t after a step, a held pressure gives erfc(x/2√t), and a flux 2√(t/π) at the side (Carslaw and Jaeger, 1959).
    for start in [0.0, 5.0] {
        let step = |size: f64| json!({"times": [start], "values": [size]});
        for (side, x, want) in
            [(json!({"pressure": step(1.0)}), 1e-3, 0.479_500_1), (json!({"flux": step(-1.0)}), 0.0, 2e-3 / PI.sqrt())]
        {
            let changes = json!({
                "boundaries": {"xmin": side},
                "probes": probes_at(&[[x, 0.37]]),
                "time": {"steady": null, "end": start + 1e-6}
            });
            assert_covered(&met(&square(json!({"tolerance": 0.02}), changes)), "/probes/0/pressure", want, 0.02 * want);
        }
    }
}

#[test]
fn a_probe_sees_the_thin_front_from_a_held_region_that_changes_late() {
    // The front is 2e-4 deep, and the probe lies twice that times z away. These are erfc z.
    for (edge, z, want) in [(0.5291, 0.6, 0.396_143_9), (0.3087, 0.3, 0.671_373_2), (0.4452, 1.0, 0.157_299_2)] {
        let held = json!({"box": {"min": [0, 0], "max": [edge, 1]}, "pressure": {"times": [0, 50], "values": [1, 2]}});
        let changes = json!({
            "boundaries": {"xmax": null},
            "regions": [held],
            "probes": probes_at(&[[edge + 4e-4 * z, 0.37]]),
            "time": {"steady": null, "end": 50.0 + 4e-8}
        });
        assert_near(
            last(&met(&square(json!({}), changes))["probes"]["0"]["pressure"]),
            1.0 + want,
            0.01 * (1.0 + want),
        );
    }
}

#[test]
fn a_short_leak_in_a_long_seal_is_found_wherever_it_lies() {
    // It is so tight that the rock adds under a thousandth to its resistance.
    for start in [0.313, 0.5, 0.741] {
        let along = [0.0, start, start + 1e-4, start + 0.004, start + 0.0041, 1.0];
        let leak = json!({"along": along, "values": [0, 0, 0.01, 0.01, 0, 0]});
        let seal = json!({"name": "c", "points": [[0.43, 1], [0.43, 0]], "transmissivity": leak});
        let result = met(&square(json!({}), json!({"boundaries": {"xmin": {"pressure": 1}}, "cracks": [seal]})));
        assert_near(last(&result["cracks"]["c"]["flow_across"]), 4e-5, 4e-7);
    }
}

#[test]
fn a_tip_s_factor_settles_in_nearly_incompressible_rock() {
    let case = with(griffith(json!({}), [0.47, 0.52]), json!({"material": {"poisson_ratio": 0.499}}));
    assert_covered(&met(&case), "/cracks/c/tips/1/k_i", (PI * 0.01).sqrt(), 0.1 * (PI * 0.01).sqrt());
}

#[test]
fn every_cell_of_a_table_counts() {
    // Of 21 slabs in series, the one that a coarse cell's centre would miss is a hundred times tighter.
    let slabs: Vec<f64> = (0..21).map(|slab| if slab == 8 { 0.01 } else { 1.0 + f64::from(slab % 3) }).collect();
    let changes = json!({
        "boundaries": {"xmin": {"flux": -1}},
        "material": {"permeability": {"cells": [21, 1], "values": slabs}},
        "probes": probes_at(&[[0.0, 0.4]])
    });
    let resistance = slabs.iter().map(|slab| slab.recip()).sum::<f64>() / 21.0;
    assert_covered(&met(&square(json!({}), changes)), "/probes/0/pressure", resistance, 0.01 * resistance);
}

#[test]
fn the_skin_of_caprock_takes_its_share_of_the_fluid() {
    // Sand of thickness h, at one pressure, leaks into shale of diffusivity c. To first order in the skin's depth √(c t),
    // p = q t/h (1 − 4 √(c t)/(3 √π h)); the next term is c t/(2 h²).
    let (thickness, depth) = (0.13_f64, 0.004_f64);
    let sand = json!({"min": [0, 0], "max": [1, thickness]});
    let changes = json!({
        "material": {"permeability": depth * depth},
        "regions": [{"box": sand, "material": {"permeability": 100}}],
        "boundaries": {"xmax": null},
        "wells": [{"name": "w", "box": sand, "rate": thickness}],
        "probes": probes_at(&[[0.4, 0.05]]),
        "time": {"steady": null, "end": 1, "outputs": [1]}
    });
    let share = depth / thickness;
    let want = 1.0 - 4.0 * share / (3.0 * PI.sqrt()) + 0.5 * share * share;
    assert_covered(&met(&square(json!({"tolerance": 0.005}), changes)), "/probes/0/pressure", want, 0.005);
}

#[test]
fn with_no_probe_well_or_crack_the_fields_decide() {
    let (case, _) = reference("terzaghi");
    let result = met(&chosen(with(case, json!({"probes": null})), json!({"tolerance": 0.002})));
    let errors = result["accuracy"]["errors"].as_object().unwrap();
    assert_eq!(Vec::from_iter(errors.keys()), ["/fields/pressure", "/fields/displacement"]);
    assert!(errors.values().all(|error| (1e-7..=0.002).contains(&last(error))), "{errors:?}");
}

#[test]
fn results_that_are_no_goal_have_estimates_and_cost_no_cells() {
    let probes = json!({"probes": probes_at(&[[0.9, 0.9]])});
    let [few, all] = [json!(["probes"]), json!(["probes", "cracks"])]
        .map(|goals| met(&with(griffith(json!({"goals": goals}), [0.47, 0.52]), probes.clone())));
    assert!(last(&few["solver"]["unknowns"]) < last(&all["solver"]["unknowns"]));
    assert_covered(&few, "/cracks/c/mean_opening", 0.25 * PI * 0.015, 0.01);
}

#[test]
fn the_limit_on_unknowns_keeps_the_best_answer_and_names_what_is_missed() {
    let result = solve(&griffith(json!({"tolerance": 1e-4, "max_unknowns": 20_000}), [0.47, 0.52]));
    assert_eq!(result["accuracy"]["met"], false);
    assert!(warns(&result, &["not met", "/cracks/c", "near", "max_unknowns"]), "{}", result["warnings"]);
    assert!(last(&result["solver"]["unknowns"]) <= 20_000.0);
    assert_covered(&result, "/cracks/c/mean_opening", 0.25 * PI * 0.015, 0.001);
    for most in [200, 1000] {
        let result = solve(&griffith(json!({"max_unknowns": most}), [0.47, 0.52]));
        assert!(result["accuracy"]["met"] == false && warns(&result, &["max_unknowns"]), "{}", result["warnings"]);
    }
}

#[test]
fn the_stress_at_a_tip_has_no_finite_value_and_the_run_says_so() {
    let probes = json!({"probes": probes_at(&[[0.48, 0.52], [0.9, 0.9]])});
    let result = solve(&with(griffith(json!({"goals": ["probes"]}), [0.47, 0.52]), probes));
    assert_eq!(result["accuracy"]["met"], false);
    assert!(warns(&result, &["/probes/0/stress", "0.48", "no finite value"]), "{}", result["warnings"]);
    assert!(estimate(&result, "/probes/1/stress") < 0.1);
    assert!(!warns(&result, &["/probes/1/"]) && last(&result["solver"]["unknowns"]) < 1e5, "{}", result["solver"]);
}

#[test]
fn cells_beside_a_tolerance_are_only_the_start() {
    let result = met(&griffith(json!({"tolerance": 0.02, "cells": [5, 3]}), [0.47, 0.52]));
    assert_covered(&result, "/cracks/c/max_opening", 0.015, 0.02 * 0.015);
    assert!(solve(&unit_square(4)).get("accuracy").is_none());
}

#[test]
fn what_cannot_be_honoured_is_refused() {
    let crack = json!({"cracks": griffith(json!({}), [0.5, 0.5])["cracks"]});
    for (mesh, changes, words) in [
        (json!({"tolerance": 0}), json!({}), "/mesh/tolerance"),
        (json!({"max_unknowns": 5}), json!({}), "/mesh/max_unknowns"),
        (json!({"goals": []}), json!({}), "one or more"),
        (json!({"goals": ["wells"]}), crack, "names nothing that the case has"),
        (json!({"cells": [4, 4], "goals": ["probes"]}), json!({}), "no effect on a given mesh"),
        (json!({"tolerance": 0.1}), json!({"method": {"enforcement": "weak"}}), "only a given mesh"),
    ] {
        let message = refusal(&square(mesh, changes));
        assert!(message.contains(words), "{message}");
    }
}
