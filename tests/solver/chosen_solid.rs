//! Meshes that the program chooses in 3D, at tolerances loose enough to be quick. `benches/chosen_solid.py` has the default.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::{
    estimates::{assert_covered, chosen, estimate, met},
    support::{at_probes, numbers, probes_at, reference, relative_error, solve, warns, with},
    unbounded::endless,
};

#[test]
fn a_tilted_penny_has_its_jumps_and_all_three_factors() {
    let (case, expected) = reference("penny");
    let (result, want) = (met(&chosen(case, json!({"tolerance": 0.06}))), &expected["cracks"]["crack"]);
    let opening = numbers(&want["mean_opening"])[0];
    assert_covered(&result, "/cracks/crack/mean_opening", opening, 0.07 * opening);
    assert!(relative_error(&at_probes(&result, "displacement"), &at_probes(&expected, "displacement")) < 0.06);
    // Sneddon (1946) and Kassir and Sih (1966), for a radius of 1 whose normal is 6/7 along a tension of 1e7.
    let (normal, shear) = (1e7 * 36.0 / 49.0, 1e7 * 6.0 * 13_f64.sqrt() / 49.0);
    let sliding = 4.0 * shear / (1.75 * PI.sqrt());
    for (key, want) in [("k_i", 2.0 * normal / PI.sqrt()), ("k_ii", sliding), ("k_iii", 0.75 * sliding)] {
        let factors = numbers(&result["cracks"]["crack"]["rim"][key]);
        let largest = factors.iter().fold(0.0, |most: f64, factor| most.max(factor.abs()));
        let error = estimate(&result, &format!("/cracks/crack/rim/{key}"));
        assert!((largest - want).abs() < error.min(1.5e6), "{key}: {largest} ± {error}, and not {want}");
    }
}

#[test]
fn a_disc_slips_with_the_moment_of_its_stress_drop() {
    // M = 16/7 Δτ a³ at ν = 1/4 (Keilis-Borok, 1959).
    let disc = json!({"center": [0, 0, 0], "normal": [1, 0, 1], "radius": 0.8});
    let changes = json!({
        "mesh": {"tolerance": 0.1},
        "material": {"biot_coefficient": 0},
        "in_situ": {"stress": {"xx": -1, "yy": -2, "zz": -4}},
        "cracks": [{"name": "f", "disc": disc, "friction": {"coefficient": 0.3, "slips": true}}]
    });
    let want = 16.0 / 7.0 * (1.5 - 0.3 * 2.5) * 0.8_f64.powi(3);
    assert_covered(&met(&endless(3, "unbounded", changes)), "/cracks/f/seismic_moment", want, 0.11 * want);
}

#[test]
fn a_thin_dipping_seal_between_rollers_gives_the_flow_of_its_series() {
    let plane = |x: f64| json!({"point": [x, 0, 0.5], "dip_degrees": 89, "dip_direction_degrees": 90});
    let bed = json!({"layer": {"top": plane(0.55), "base": plane(0.45)}, "material": {"permeability": 1e-8}});
    let changes = json!({
        "domain": {"min": [0, 0, 0], "max": [1, 1, 1]},
        "mesh": {"tolerance": 0.03},
        "material": {"biot_coefficient": 0, "poisson_ratio": 0.49},
        "boundaries": {"xmin": {"displacement": [0, 0, 0], "flux": -1e-7}, "xmax": {"pressure": 0, "traction": [1, 0, 0]}},
        "regions": [bed],
        "probes": [{"name": "0", "position": [0.2, 0.4, 0.6]}]
    });
    let want = 89_f64.to_radians().sin().powi(2);
    let result = met(&with(endless(3, "unbounded", json!({"boundaries": null})), changes));
    assert!((numbers(&result["probes"]["0"]["pressure"])[0] - want).abs() < 0.01, "{}", result["probes"]);
}

#[test]
fn a_steady_source_in_unbounded_rock_has_the_pressure_of_a_point() {
    let changes = json!({
        "mesh": {"tolerance": 0.03},
        "material": {"biot_coefficient": 0},
        "wells": [{"name": "w", "position": [0, 0, 0], "radius": 0.5, "rate": 1}],
        "probes": [{"name": "p", "position": [0.6, 0, 0.8]}]
    });
    let result = met(&endless(3, "unbounded", changes));
    assert_covered(&result, "/probes/p/pressure", 0.25 / PI, 0.03 * 0.25 / PI);
    assert!(result["solver"]["iterations"].as_u64().unwrap() < 25, "{}", result["solver"]);
}

/// A well of this radius in the lower of two dipping sands, which are 1e8 times as permeable as the rest.
fn two_sands(radius: f64, mesh: Value) -> Value {
    let plane = |z: f64| json!({"point": [0.5, 0.5, z], "dip_degrees": 12, "dip_direction_degrees": 30});
    let sand =
        |top: f64| json!({"layer": {"top": plane(top), "base": plane(top - 0.2)}, "material": {"permeability": 1}});
    let changes = json!({
        "domain": {"min": [0, 0, 0], "max": [1, 1, 1]},
        "mesh": mesh,
        "material": {"permeability": 1e-8},
        "boundaries": {"zmin": {"displacement": [0, 0, 0]}, "xmin": {"pressure": 0}},
        "regions": [sand(0.4), sand(0.8)],
        "wells": [{"name": "w", "position": [0.52, 0.47, 0.3], "radius": radius, "rate": 1}],
        "probes": [{"name": "p", "position": [0.3, 0.3, 0.3]}]
    });
    with(endless(3, "unbounded", json!({"boundaries": null})), changes)
}

#[test]
fn ten_levels_take_at_most_twice_the_iterations_of_a_plain_grid() {
    // The roots are a quarter wide, and the cells at a well no wider than its radius.
    let meshes = [(0.07, json!({"cells": [24, 24, 24]})), (2e-4, json!({"tolerance": 0.2, "goals": ["probes"]}))];
    let [plain, tree] = meshes.map(|(radius, mesh)| {
        let solver = &solve(&two_sands(radius, mesh))["solver"];
        solver["iterations"].as_f64().unwrap() / -solver["linear_residual"].as_f64().unwrap().log10()
    });
    assert!(tree > 0.0 && tree <= 2.0 * plain, "{plain} iterations for each digit became {tree}");
}

#[test]
fn the_staircase_of_unresolved_beds_does_not_swamp_the_estimates() {
    let result = solve(&two_sands(0.08, json!({"tolerance": 0.2, "max_unknowns": 12_000})));
    let pressure = numbers(&result["wells"]["w"]["pressure"])[0];
    assert!(warns(&result, &["too few to resolve"]), "{}", result["warnings"]);
    assert!(estimate(&result, "/wells/w/pressure") < pressure, "{pressure}: {}", result["accuracy"]);
}

/// A conduit in a unit cube of tight rock, with a pressure of 1 on xmin and 0 on xmax.
fn conduit_in_a_cube(shape: Value, changes: Value) -> Value {
    let conduit = with(json!({"name": "c", "transmissivity": "infinite", "conductivity": 1}), shape);
    let cube = json!({
        "domain": {"min": [0, 0, 0], "max": [1, 1, 1]},
        "material": {"biot_coefficient": 0, "permeability": 1e-3},
        "boundaries": {"xmin": {"displacement": [0, 0, 0], "pressure": 1}, "xmax": {"pressure": 0}},
        "cracks": [conduit]
    });
    met(&with(with(endless(3, "unbounded", json!({"boundaries": null})), cube), changes))
}

#[test]
fn a_conduit_keeps_a_uniform_flow_across_changes_of_level() {
    let plane = json!({"polygon": [[-1, -1, 0.21], [2, -1, 0.21], [2, 2, 0.81], [-1, 2, 0.81]]});
    let probes = [[0.27, 0.41], [0.35, 0.45], [0.5, 0.4], [0.8, 0.8]].map(|[x, y]| [x, y, 0.412 + 0.2 * y]);
    // The idle well only asks for small cells.
    let changes = json!({
        "mesh": {"tolerance": 0.03, "goals": ["probes"]}, "probes": probes_at(&probes),
        "wells": [{"name": "w", "position": [0.3, 0.4, 0.52], "radius": 0.03, "rate": 1e-9}]
    });
    let pressures = at_probes(&conduit_in_a_cube(plane, changes), "pressure");
    assert!(relative_error(&pressures, &probes.map(|[x, ..]| 1.0 - x)) < 1.5e-3, "{pressures:?}");
}

#[test]
fn a_conduit_s_rim_among_hanging_nodes_takes_few_iterations() {
    let disc = json!({"disc": {"center": [0.5, 0.5, 0.5], "normal": [-0.37, -0.09, 0.92], "radius": 0.3}});
    let changes = json!({"mesh": {"tolerance": 0.1, "goals": ["probes"]}, "probes": probes_at(&[[0.5; 3]])});
    let result = conduit_in_a_cube(disc, changes);
    // The case is odd about the centre.
    assert_covered(&result, "/probes/0/pressure", 0.5, 0.05);
    assert!((1.0..30.0).contains(&numbers(&result["solver"]["iterations"])[0]), "{}", result["solver"]);
}

#[test]
fn a_source_in_anisotropic_rock_is_followed_or_else_named() {
    let case = |vertical: f64| {
        let changes = json!({
            "mesh": {"tolerance": 0.1, "goals": ["probes"]},
            "material": {"biot_coefficient": 0, "permeability": [1, 1, vertical]},
            "wells": [{"name": "w", "position": [0, 0, 0], "radius": 0.05, "rate": 1}],
            "probes": probes_at(&[[0.0, 0.0, 0.3]])
        });
        endless(3, "unbounded", changes)
    };
    // Above a steady source the pressure does not depend on the vertical permeability.
    let want = 0.25 / (PI * 0.3);
    assert_covered(&met(&case(1e-3)), "/probes/0/pressure", want, 0.1 * want);
    let result = solve(&case(1e-4));
    assert!(
        result["accuracy"]["met"] == false && warns(&result, &["well \"w\"", "anisotropy"]),
        "{}",
        result["warnings"]
    );
}

#[test]
fn a_steady_flow_along_an_endless_bed_converges() {
    let changes = json!({
        "mesh": {"tolerance": 0.1, "goals": ["probes"]},
        "material": {"biot_coefficient": 0, "permeability": 0.01},
        "regions": [{"layer": {"top": 0.2, "base": -0.2}, "material": {"permeability": 1}}],
        "wells": [{"name": "w", "position": [0, 0, 0], "radius": 0.06, "rate": 1}],
        "probes": probes_at(&[[0.6, 0.0, 0.0]])
    });
    let result = met(&endless(3, "unbounded", changes));
    // By images, each weaker than the last by the reflection coefficient 99/101.
    let image = |n: i32| (99.0_f64 / 101.0).powi(n.abs()) / 0.6_f64.hypot(0.4 * f64::from(n));
    let want = (-1000..=1000).map(image).sum::<f64>() / (4.0 * PI);
    assert_covered(&result, "/probes/0/pressure", want, 0.1 * want);
    assert!((1.0..80.0).contains(&numbers(&result["solver"]["iterations"])[0]), "{}", result["solver"]);
}
