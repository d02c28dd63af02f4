//! Regions, wells and crack laws in problems of one dimension, against their closed forms.

use serde_json::{Value, json};

use crate::support::{
    assert_near, at_probes, last, numbers, probes_at, relative_error, solve, unit_square, warns, with,
};

/// A crack across the square at x = 0.437, with its plus side on the right.
fn across(law: Value) -> Value {
    json!([with(json!({"name": "c", "points": [[0.437, 1], [0.437, 0]]}), law)])
}

#[test]
fn a_leaky_crack_and_a_tight_layer_resist_in_series() {
    let result = solve(&with(
        unit_square(10),
        json!({
            "boundaries": {"xmin": {"pressure": 1}},
            "material": {"permeability": [2, 7]},
            "regions": [{"name": "tight", "box": {"min": [0.7, 0], "max": [0.9, 1]}, "material": {"permeability": 0.1}}],
            "cracks": across(json!({"transmissivity": 0.5})),
            "probes": probes_at(&[[0.43, 0.5], [0.437, 0.5], [0.44, 0.5]])
        }),
    ));
    let flux = 1.0 / (0.8 / 2.0 + 0.2 / 0.1 + 1.0 / 0.5);
    assert_near(last(&result["cracks"]["c"]["flow_across"]), flux, 1e-10);
    let pressures = [1.0 - flux * 0.215, 1.0 - flux * (0.2185 + 2.0), 1.0 - flux * (0.22 + 2.0)];
    assert!(relative_error(&at_probes(&result, "pressure"), &pressures) < 1e-10);
}

#[test]
fn a_transmissivity_that_varies_passes_its_integral() {
    // The rock is so permeable that the whole drop falls on the crack.
    let profile = json!({"transmissivity": {"along": [0, 0.25, 1], "values": [0, 4, 1]}});
    let changes =
        json!({"boundaries": {"xmin": {"pressure": 1}}, "material": {"permeability": 1e6}, "cracks": across(profile)});
    let result = solve(&with(unit_square(12), changes));
    assert_near(last(&result["cracks"]["c"]["flow_across"]), 0.25 * 2.0 + 0.75 * 2.5, 1e-4);
}

#[test]
fn a_dashpot_creeps_to_its_spring() {
    let result = solve(&with(
        unit_square(8),
        json!({
            "boundaries": {"xmax": {"traction": [3, 0]}},
            "cracks": across(json!({"normal_stiffness": 2, "normal_viscosity": 10})),
            "time": {"steady": null, "end": 10, "outputs": [1, 5, 10], "tolerance": 1e-6}
        }),
    ));
    let crack = &result["cracks"]["c"];
    let openings = [1.0, 5.0, 10.0].map(|time: f64| 1.5 * (1.0 - (-time / 5.0).exp()));
    assert!(relative_error(&numbers(&crack["mean_opening"]), &openings) < 1e-5, "{crack}");
    assert!(relative_error(&numbers(&crack["mean_normal_traction"]), &[3.0; 3]) < 1e-5, "{crack}");
    assert!(last(&crack["residuals"]["traction_law_normal"]) < 1e-4, "{crack}");
}

#[test]
fn a_well_feeds_its_own_side_of_the_true_crack() {
    // The surrogate is at x = 0.4, so this well lies beyond it, but short of the crack.
    let result = solve(&with(
        unit_square(10),
        json!({
            "boundaries": {"xmin": {"pressure": 0}},
            "cracks": across(json!({})),
            "wells": [{"name": "w", "position": [0.42, 0.5], "radius": 0.01, "rate": 1}],
            "probes": probes_at(&[[0.3, 0.5], [0.5, 0.5]])
        }),
    ));
    let pressures = at_probes(&result, "pressure");
    assert!(pressures[0] > 0.3 && pressures[1].abs() < 1e-12, "{pressures:?}");
    assert!(warns(&result, &["resolve", "\"w\""]));
}

#[test]
fn a_sealing_crack_splits_a_wide_well_by_area() {
    let result = solve(&with(
        unit_square(10),
        json!({
            "boundaries": {"xmin": {"pressure": 0}},
            "cracks": across(json!({})),
            "wells": [{"name": "w", "box": {"min": [0.3, 0], "max": [0.7, 1]}, "rate": 1}],
            "probes": probes_at(&[[0.2, 0.5], [0.8, 0.5]])
        }),
    ));
    assert!(relative_error(&at_probes(&result, "pressure"), &[0.2 * 0.137 / 0.4, 0.2 * 0.263 / 0.4]) < 1e-3);
}

#[test]
fn a_region_holds_its_pressure_and_takes_what_flows_in() {
    let result = solve(&with(
        unit_square(10),
        json!({
            "regions": [{"name": "held", "polygon": [[0, 0], [0.2, 0], [0.2, 1], [0, 1]], "pressure": 4}],
            "wells": [{"name": "w", "box": {"min": [0, 0], "max": [0.1, 1]}, "rate": 3}],
            "probes": probes_at(&[[0.1, 0.3], [0.6, 0.3]])
        }),
    ));
    assert!(relative_error(&at_probes(&result, "pressure"), &[4.0, 2.0]) < 1e-10);
    assert_near(last(&result["wells"]["w"]["pressure"]), 4.0, 1e-10);
    assert_near(last(&result["mass_balance"]["boundary_outflow"]), 3.0, 1e-10);
}

#[test]
fn a_region_that_the_mesh_misses_or_misfits_is_named() {
    let with_shale = |shape: Value, method: Value| {
        let shale = with(json!({"name": "shale", "material": {"permeability": 1e-6}}), shape);
        solve(&with(unit_square(10), json!({"regions": [shale], "method": method})))
    };
    let (weak, thin) = (json!({"enforcement": "weak"}), json!({"box": {"min": [0, 0.49], "max": [1, 0.51]}}));
    assert!(warns(&with_shale(thin.clone(), weak.clone()), &["\"shale\"", "no effect"]));
    assert!(warns(&with_shale(thin, json!({})), &["\"shale\"", "no cell"]));
    // The cells make up 80% of this one, but the default scheme moves their faces to its edges.
    let bed = json!({"polygon": [[-1, 0.4], [2, 0.4], [2, 0.525], [-1, 0.525]]});
    assert!(warns(&with_shale(bed.clone(), weak), &["\"shale\"", "misplaces"]));
    assert_eq!(with_shale(bed, json!({}))["warnings"], json!([]));
    assert_eq!(with_shale(json!({"polygon": [[0, 0], [1, 0], [1, 0.9], [0, 0.3]]}), json!({}))["warnings"], json!([]));
}

#[test]
fn a_probe_beside_another_rock_reads_its_own_rock() {
    // Two layers stretched alike along x: σxx = 4G(λ + G)/(λ + 2G) ε in each.
    let result = solve(&with(
        unit_square(10),
        json!({
            "boundaries": {"xmax": {"displacement": [0.3, null]}},
            "regions": [{"name": "stiff", "box": {"min": [0, 0.5], "max": [1, 1]}, "material": {"shear_modulus": 5}}],
            "probes": probes_at(&[[0.5, 0.49], [0.5, 0.51], [0.5, 0.38]])
        }),
    ));
    for (probe, stress) in [("0", 0.8), ("1", 4.0), ("2", 0.8)] {
        assert_near(last(&result["probes"][probe]["stress"][0]["xx"]), stress, 1e-9);
    }
}
