//! Uniform states, which the default scheme must give to rounding wherever the cracks lie.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{assert_near, at_probes, last, numbers, probes_at, relative_error, solve, unit_square, with};

const PROBES: [[f64; 2]; 5] = [[0.03, 0.97], [0.31, 0.12], [0.5, 0.5], [0.77, 0.64], [1.0, 0.2]];

/// The square on a fixed base with u = (0.5 y, 0.25 y), so σ = [[0.25, 0.5], [0.5, 0.75]], and with p = 1 − x.
fn sheared(cells: usize, cracks: Value) -> Value {
    let boundaries = json!({
        "ymin": {"displacement": [0, 0]},
        "ymax": {"traction": [0.5, 0.75]},
        "xmin": {"displacement": null, "traction": [-0.25, -0.5], "flux": -1},
        "xmax": {"traction": [0.25, 0.5]}
    });
    with(unit_square(cells), json!({"boundaries": boundaries, "cracks": cracks, "probes": probes_at(&PROBES)}))
}

fn random_crack(rng: &mut Rng, name: usize) -> Value {
    let kind = rng.usize(0..4);
    let mut inside = || [0.1 + 0.8 * rng.f64(), 0.1 + 0.8 * rng.f64()];
    let (first, second, third) = (inside(), inside(), inside());
    let mut anywhere = || [2.0 * rng.f64() - 0.5, 2.0 * rng.f64() - 0.5];
    let shape = match kind {
        0 => json!({"points": [first, anywhere()]}),
        1 => json!({"points": [anywhere(), first, second, anywhere()]}),
        2 => json!({"spline": [first, second, third]}),
        _ => {
            json!({"arc": {"center": first, "radius": 0.3 * second[0] + 0.05, "start_degrees": 0, "end_degrees": 300}})
        }
    };
    with(shape, json!({"name": name.to_string(), "transmissivity": "infinite"}))
}

#[test]
fn welded_permeable_cracks_leave_a_uniform_state_alone() {
    for seed in 0..50 {
        let mut rng = Rng::with_seed(seed);
        let cracks = (0..rng.usize(1..=4)).map(|name| random_crack(&mut rng, name)).collect();
        let mesh = match seed % 3 {
            _ if seed >= 40 => json!({"cells": null, "tolerance": 0.05}),
            0 => json!({"cells": [6, 5], "refine": {"min": [0.3, 0.4], "max": [0.7, 0.6], "growth": 1.3}}),
            _ => json!({"cells": [rng.usize(7..16), rng.usize(7..16)]}),
        };
        let case = with(sheared(1, cracks), json!({"mesh": mesh}));
        let result = solve(&case);
        let displacements: Vec<_> = PROBES.iter().flat_map(|[_, y]| [0.5 * y, 0.25 * y]).collect();
        assert!(relative_error(&at_probes(&result, "displacement"), &displacements) < 1e-9, "{case}");
        assert!(relative_error(&at_probes(&result, "pressure"), &PROBES.map(|[x, _]| 1.0 - x)) < 1e-9, "{case}");
        assert!(relative_error(&at_probes(&result, "stress"), &[0.25, 0.75, 0.25, 0.5].repeat(5)) < 1e-8, "{case}");
        for crack in result["cracks"].as_object().unwrap().values() {
            let vanishing =
                ["residuals", "trimmed_residuals", "max_opening", "max_slip"].map(|key| numbers(&crack[key]));
            assert!(vanishing.concat().iter().all(|value| value.abs() < 1e-8), "{crack} in {case}");
        }
    }
}

#[test]
fn a_welded_crack_reports_the_traction_and_flow_in_its_own_frame() {
    // From (0.1, 0.2) to (0.9, 0.8): m = (0.8, 0.6) and n = (−0.6, 0.8). Reversing it flips both, and so the flow alone.
    for (points, sign) in [(json!([[0.1, 0.2], [0.9, 0.8]]), 1.0), (json!([[0.9, 0.8], [0.1, 0.2]]), -1.0)] {
        let result = solve(&sheared(17, json!([{"name": "c", "points": points, "transmissivity": "infinite"}])));
        let crack = &result["cracks"]["c"];
        assert_near(last(&crack["mean_normal_traction"]), 0.25 * 0.36 + 0.75 * 0.64 - 0.48, 1e-9);
        assert_near(last(&crack["mean_shear_traction"]), 0.5 * 0.48 + 0.5 * 0.28, 1e-9);
        assert_near(last(&crack["flow_across"]), -0.6 * sign, 1e-9);
    }
}

#[test]
fn coupled_springs_across_the_domain_jump_by_their_compliance() {
    let law =
        json!({"normal_stiffness": 3, "shear_stiffness": 2, "coupling_stiffness": 1, "transmissivity": "infinite"});
    let result = solve(&sheared(20, json!([with(law, json!({"name": "c", "points": [[-0.2, -0.04], [1.4, 1.16]]}))])));
    let (normal, shear) = (0.09, 0.38);
    let crack = &result["cracks"]["c"];
    assert_near(last(&crack["mean_opening"]), (2.0 * normal - shear) / 5.0, 1e-9);
    assert_near(last(&crack["mean_slip"]), (3.0 * shear - normal) / 5.0, 1e-9);
    assert_near(last(&crack["max_slip"]), (3.0 * shear - normal) / 5.0, 1e-9);
    assert_eq!(crack["tips"], json!([]));
}

#[test]
fn an_open_sealed_crack_along_the_load_and_the_flow_changes_nothing() {
    let crack =
        json!({"name": "c", "points": [[0.13, 0.437], [0.81, 0.437]], "normal_stiffness": 0, "shear_stiffness": 0});
    let boundaries = json!({"xmin": {"pressure": 1}, "xmax": {"traction": [1, 0]}});
    let result = solve(&with(
        unit_square(12),
        json!({"boundaries": boundaries, "cracks": [crack], "probes": probes_at(&PROBES)}),
    ));
    let displacements: Vec<_> = PROBES.iter().flat_map(|[x, y]| [0.375 * x, -0.125 * y]).collect();
    assert!(relative_error(&at_probes(&result, "displacement"), &displacements) < 1e-10);
    assert!(relative_error(&at_probes(&result, "pressure"), &PROBES.map(|[x, _]| 1.0 - x)) < 1e-10);
}
