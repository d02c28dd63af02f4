//! Cracks in three dimensions.

use std::f64::consts::PI;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{assert_near, at_probes, last, numbers, probes_at, refusal, relative_error, solve, with};

const PROBES: [[f64; 3]; 4] = [[0.03, 0.93, 0.41], [0.47, 0.52, 0.55], [0.61, 0.33, 0.27], [0.97, 0.12, 0.88]];

/// A steady unit cube with a pressure of 1 over it and a tension of 1 on it, both along x. E = 2.5 and ν = 0.25.
fn cube(cells: usize, cracks: Value) -> Value {
    json!({
        "domain": {"min": [0, 0, 0], "max": [1, 1, 1]},
        "mesh": {"cells": [cells, cells, cells]},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1, "viscosity": 1
        },
        "boundaries": {
            "xmin": {"displacement": [0, null, null], "pressure": 1},
            "xmax": {"traction": [1, 0, 0], "pressure": 0},
            "ymin": {"displacement": [null, 0, null]},
            "zmin": {"displacement": [null, null, 0]}
        },
        "cracks": cracks,
        "probes": probes_at(&PROBES),
        "time": {"steady": true}
    })
}

#[track_caller]
fn assert_undisturbed(case: &Value) {
    let result = solve(case);
    let displacements = PROBES.map(|[x, y, z]| [0.4 * x, -0.1 * y, -0.1 * z]).concat();
    assert!(relative_error(&at_probes(&result, "displacement"), &displacements) < 1e-8, "{case}");
    assert!(relative_error(&at_probes(&result, "pressure"), &PROBES.map(|[x, ..]| 1.0 - x)) < 1e-8, "{case}");
}

#[test]
fn welded_permeable_discs_and_polygons_pass_the_patch_test() {
    let mut random = Rng::with_seed(6);
    for round in 0..8 {
        let mut point = |low: f64, high: f64| [(); 3].map(|()| low + (high - low) * random.f64());
        let disc = json!({"center": point(0.2, 0.8), "normal": point(-1.0, 1.0), "radius": point(0.2, 0.7)[0]});
        let mut cracks = vec![json!({"name": "disc", "disc": disc, "transmissivity": "infinite"})];
        for name in ["ell", "other ell"] {
            let (centre, one, other) = (point(0.4, 0.6), point(-0.6, 0.6), point(-0.6, 0.6));
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 0.2], [0.2, 0.2], [0.2, 1.0], [-1.0, 1.0]];
            let corners = corners.map(|[a, b]| [0, 1, 2].map(|axis| centre[axis] + a * one[axis] + b * other[axis]));
            cracks.push(json!({"name": name, "polygon": corners, "transmissivity": "infinite"}));
        }
        assert_undisturbed(&cube(6, json!(cracks)));
        // On a tree, whose level changes along the cracks.
        let mesh = json!({"cells": null, "tolerance": 0.04, "goals": ["probes"]});
        if round < 2 {
            assert_undisturbed(&with(cube(6, json!(cracks)), json!({"mesh": mesh})));
        }
    }
}

#[test]
fn an_open_sealing_strip_along_the_load_and_the_flow_changes_nothing() {
    for [(y0, z0), (y1, z1)] in [[(0.2, 0.47), (0.77, 0.47)], [(0.25, 0.4), (0.8, 0.61)]] {
        let strip = [[0.0, y0, z0], [1.0, y0, z0], [1.0, y1, z1], [0.0, y1, z1]];
        assert_undisturbed(&cube(
            8,
            json!([{"name": "a", "polygon": strip, "normal_stiffness": 0, "shear_stiffness": 0}]),
        ));
    }
}

#[test]
fn a_leaky_spring_across_the_cube_takes_its_jumps() {
    // A chord's area is taken to first order in the gap. That is exact but where a plane leaves the cube askew.
    for (normal, tolerance) in [([0.8_f64, 0.0, -0.6], 1e-8), ([6.0 / 7.0, 2.0 / 7.0, -3.0 / 7.0], 2e-3)] {
        let disc = json!({"center": [0.5, 0.5, 0.5], "normal": normal, "radius": 3});
        let crack =
            json!({"name": "a", "disc": disc, "transmissivity": 2, "normal_stiffness": 4, "shear_stiffness": 4});
        let (crack, x) = (&solve(&cube(7, json!([crack])))["cracks"]["a"], normal[0]);
        assert_near(last(&crack["flow_across"]), 1.0 / (1.0 + x / 2.0), tolerance);
        assert_near(last(&crack["mean_opening"]), x * x / 4.0, tolerance);
        assert_near(last(&crack["mean_slip"]), x * (1.0 - x * x).sqrt() / 4.0, tolerance);
    }
}

#[test]
fn a_plane_case_extruded_between_rollers_gives_the_plane_answer() {
    let traces = [("a", [[0.13, 0.21], [0.83, 0.69]]), ("b", [[0.31, 0.83], [0.66, 0.0]])];
    let case = |dimension: usize| {
        let at = |[x, y]: [f64; 2], z: f64| [x, y, z][..dimension].to_vec();
        let cracks = traces.map(|(name, [start, end])| {
            let shape = match dimension {
                2 => json!({"points": [start, end]}),
                _ => json!({"polygon": [at(end, -1.0), at(start, -1.0), at(start, 0.3), at(end, 0.3)]}),
            };
            with(shape, json!({"name": name, "transmissivity": 0.5, "normal_stiffness": 3, "shear_stiffness": 0}))
        });
        let probes = PROBES.map(|[x, y, z]| json!({"name": format!("{x}"), "position": at([x, y], 0.3 * z)}));
        let rollers = if dimension == 3 { json!({"displacement": [null, null, 0]}) } else { Value::Null };
        let sides = json!({"xmin": {"displacement": at([0.0; 2], 0.0), "pressure": 1}, "ymax": {"traction": at([0.2, -1.0], 0.0)}});
        let mut case = with(
            cube(0, json!(cracks)),
            json!({
                "domain": {"min": at([0.0; 2], 0.0), "max": at([1.0; 2], 0.3)},
                "mesh": {"cells": ([10, 10, 2][..dimension])},
                "material": {"biot_coefficient": 0.8},
                "probes": probes,
                "time": {"steady": null, "end": 0.2, "outputs": 2, "tolerance": 1e-7}
            }),
        );
        case["boundaries"] = with(sides, json!({"zmin": rollers, "zmax": rollers}));
        solve(&case)
    };
    let (plane, solid) = (case(2), case(3));
    let in_plane: Vec<_> =
        at_probes(&solid, "displacement").chunks(3).flat_map(|vector| [vector[0], vector[1]]).collect();
    assert!(relative_error(&in_plane, &at_probes(&plane, "displacement")) < 1e-6);
    assert!(relative_error(&at_probes(&solid, "pressure"), &at_probes(&plane, "pressure")) < 1e-6);
    for (name, _) in traces {
        let [plane, solid] = [&plane, &solid].map(|result| &result["cracks"][name]);
        assert!(relative_error(&numbers(&solid["mean_opening"]), &numbers(&plane["mean_opening"])) < 1e-6);
        assert!(relative_error(&[last(&solid["flow_across"]) / 0.3], &[last(&plane["flow_across"])]) < 1e-6);
    }
}

#[test]
fn sealing_surfaces_across_the_cube_do_not_leak() {
    // A tent whose triangles come in mixed orientation; and a wall that ends on a ramp.
    let vertices = [[0.3, 0.0, 0.0], [0.4, 1.0, 0.0], [0.25, 1.0, 1.0], [0.5, 0.0, 1.0], [0.75, 0.5, 0.5]];
    let tent = json!({"vertices": vertices, "triangles": [[0, 1, 4], [2, 1, 4], [2, 3, 4], [4, 0, 3]]});
    let ramp = [[0.2, 0.0, 0.0], [0.2, 1.0, 0.0], [0.8, 1.0, 0.75], [0.8, 0.0, 0.75]];
    let wall = [[0.44, 0.0, 0.3], [0.6, 1.0, 0.5], [0.6, 1.0, 1.0], [0.44, 0.0, 1.0]];
    for cracks in [
        json!([{"name": "a", "surface": tent}]),
        json!([{"name": "a", "polygon": ramp}, {"name": "b", "polygon": wall}]),
    ] {
        let result = solve(&cube(7, cracks));
        assert!(relative_error(&at_probes(&result, "pressure"), &[1.0, 1.0, 0.0, 0.0]) < 1e-9, "{}", result["probes"]);
        assert_near(last(&result["cracks"]["a"]["flow_across"]), 0.0, 1e-12);
    }
}

#[test]
fn a_one_sided_surface_and_a_block_that_can_spin_are_refused() {
    let vertices = [[0.1, 0.1, 0.1], [0.5, 0.1, 0.2], [0.6, 0.5, 0.1], [0.3, 0.8, 0.4], [0.1, 0.4, 0.7]];
    let strip = json!({"vertices": vertices, "triangles": [[0, 1, 2], [1, 2, 3], [2, 3, 4], [3, 4, 0], [4, 0, 1]]});
    let message = refusal(&cube(4, json!([{"name": "a", "surface": strip}])));
    assert!(message.contains("/cracks/0") && message.contains("cannot be oriented"), "{message}");

    // Each side holds one direction along the cut, but both only on lines through one point.
    let cut =
        json!({"name": "a", "disc": {"center": [0.4, 0, 0], "normal": [1, 0, 0], "radius": 3}, "shear_stiffness": 0});
    let sides = json!({"xmin": {"displacement": [0, 0, 0]}, "ymin": {"displacement": [null, null, 0]}, "zmin": {"displacement": [null, 0, null]}});
    let message = refusal(&with(cube(4, json!([cut])), json!({"boundaries": sides})));
    assert!(message.contains("\"a\"") && message.contains("rotate"), "{message}");
}

#[test]
fn a_penny_shaped_crack_converges_to_its_mean_opening() {
    // Sneddon (1946): under a far tension s the mean opening is 16 (1 − ν²) s a / (3 π E).
    let exact = 16.0 * (1.0 - 0.25 * 0.25) / (3.0 * PI * 2.5);
    let error = |cells: usize| {
        let disc = json!({"center": [0, 0, 0], "normal": [6, 2, 3], "radius": 1});
        let crack = json!({"name": "a", "disc": disc, "transmissivity": "infinite", "normal_stiffness": 0, "shear_stiffness": 0});
        let result = solve(&with(
            cube(cells, json!([crack])),
            json!({
                "domain": {"min": [-5, -5, -5], "max": [5, 5, 5]},
                "mesh": {"refine": {"min": [-1.2, -1.2, -1.2], "max": [1.2, 1.2, 1.2], "growth": 2}},
                "boundaries": {"ymax": {"traction": [0, 1, 0]}, "zmax": {"traction": [0, 0, 1]}}
            }),
        ));
        (last(&result["cracks"]["a"]["mean_opening"]) / exact - 1.0).abs()
    };
    let (coarse, fine) = (error(6), error(12));
    assert!(fine < 0.7 * coarse && fine < 0.2, "{coarse} and {fine}");
}
