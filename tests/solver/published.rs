//! The paper's `weak` and `strong` schemes.

use serde_json::{Value, json};

use crate::support::{
    assert_near, at_probes, crack_columns, last, numbers, reference, refusal, relative_error, solve, unit_square,
    warns, with,
};

const SCHEMES: [&str; 2] = ["weak", "strong"];

fn under(case: &Value, scheme: &str) -> Value {
    with(case.clone(), json!({"method": {"enforcement": scheme}}))
}

/// Both schemes, without and with the Hessian terms.
fn variants(case: &Value) -> impl Iterator<Item = Value> {
    let hessian = |case: Value, on: bool| with(case, json!({"method": {"hessian_terms": on}}));
    SCHEMES.into_iter().flat_map(move |scheme| [false, true].map(|on| hessian(under(case, scheme), on)))
}

/// A unit square with λ = G = 1 on rollers, pulled by 1 along x, with a pressure that falls from 1 to 0 along x.
fn pulled(cells: usize, cracks: Value) -> Value {
    let changes = json!({
        "boundaries": {
            "xmin": {"displacement": [0, 0], "pressure": 1}, "xmax": {"traction": [1, 0], "pressure": 0},
            "ymin": {"displacement": [null, 0]}, "ymax": {"displacement": [null, 0]},
        },
        "cracks": cracks,
        "probes": [{"name": "left", "position": [0.2, 0.55]}, {"name": "right", "position": [0.8, 0.35]}],
    });
    with(unit_square(cells), changes)
}

/// The same in a unit cube.
fn pulled_cube(cells: usize, cracks: Value) -> Value {
    let changes = json!({
        "domain": {"min": [0, 0, 0], "max": [1, 1, 1]},
        "mesh": {"cells": [cells, cells, cells]},
        "boundaries": {
            "xmin": {"displacement": [0, 0, 0]}, "xmax": {"traction": [1, 0, 0]},
            "ymin": {"displacement": [null, 0, null]}, "ymax": {"displacement": [null, 0, null]},
            "zmin": {"displacement": [null, null, 0]}, "zmax": {"displacement": [null, null, 0]},
        },
        "probes": [{"name": "left", "position": [0.2, 0.55, 0.4]}, {"name": "right", "position": [0.8, 0.35, 0.7]}],
    });
    with(pulled(cells, cracks), changes)
}

/// A crack across `pulled`, off the grid's lines, whose normal is +x.
fn upright(law: Value) -> Value {
    with(json!({"name": "crack", "points": [[0.47, 1], [0.47, 0]]}), law)
}

/// Checks `pulled` against a bar that holds, between its probes, this compliance and this resistance to flow.
#[track_caller]
fn assert_bar(case: &Value, compliance: f64, resistance: f64, tolerance: f64) -> Value {
    let result = solve(case);
    let flux = 1.0 / (1.0 + resistance);
    for (name, displacement, pressure) in
        [("left", 0.2 / 3.0, 1.0 - 0.2 * flux), ("right", 0.8 / 3.0 + compliance, 0.2 * flux)]
    {
        let probe = &result["probes"][name];
        assert_near(numbers(&probe["displacement"])[0], displacement, tolerance);
        assert_near(numbers(&probe["displacement"])[1], 0.0, tolerance);
        assert_near(last(&probe["pressure"]), pressure, tolerance);
    }
    result
}

fn example(name: &str, cells: usize) -> Value {
    with(reference(name).0, json!({"mesh": {"cells": [cells, cells]}}))
}

#[test]
fn welded_permeable_cracks_pass_the_patch_test() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..6 {
        let mut point = || [0.1 + 0.8 * random.f64(), 1.2 * random.f64() - 0.1];
        let cracks = json!([
            {"name": "kinked", "points": [point(), point(), point()], "transmissivity": "infinite"},
            {"name": "straight", "points": [point(), point()], "transmissivity": "infinite"},
            {"name": "arc", "transmissivity": "infinite",
             "arc": {"center": [0.5, 0.5], "radius": 0.27, "start_degrees": 10, "end_degrees": 200}},
        ]);
        for case in variants(&pulled(12, cracks)) {
            assert_bar(&case, 0.0, 0.0, 1e-5);
        }
    }
}

#[test]
fn a_uniform_pore_pressure_passes_the_patch_test() {
    // The mismatch terms carry −α p, and the wrong sign there moves the rock.
    let crack = json!([{"name": "crack", "points": [[0.3, 0.2], [0.71, 0.83]]}]);
    let changes = json!({"material": {"biot_coefficient": 0.8}, "boundaries": {"xmax": {"pressure": 1}}});
    for case in variants(&with(pulled(10, crack), changes)) {
        let result = solve(&case);
        assert!(relative_error(&at_probes(&result, "displacement"), &[0.12, 0.0, 0.48, 0.0]) < 1e-5);
    }
}

#[test]
fn a_spring_and_a_barrier_off_the_grid_give_the_closed_form() {
    let crack = upright(json!({"normal_stiffness": 4, "shear_stiffness": 1, "transmissivity": 2}));
    for case in variants(&pulled(10, json!([crack]))) {
        let crack = &assert_bar(&case, 0.25, 0.5, 1e-11)["cracks"]["crack"];
        assert_near(last(&crack["mean_opening"]), 0.25, 1e-11);
        assert_near(last(&crack["mean_normal_traction"]), 1.0, 1e-11);
        assert_near(last(&crack["flow_across"]), 2.0 / 3.0, 1e-11);
    }
}

#[test]
fn infinite_is_a_layer_of_the_rock_a_millionth_of_a_cell_thick() {
    for law in [json!("infinite"), json!(1e30)] {
        let crack = upright(json!({"normal_stiffness": law, "transmissivity": law}));
        for scheme in SCHEMES {
            assert_bar(&under(&pulled(10, json!([crack])), scheme), 1e-7 / 3.0, 1e-7, 5e-9);
        }
    }
}

#[test]
fn cracks_on_one_face_act_in_series() {
    let soft = upright(json!({"normal_stiffness": 2, "shear_stiffness": 1, "transmissivity": 4}));
    let stiff = json!({"name": "stiff", "points": [[0.49, 0], [0.49, 1]], "normal_stiffness": 8, "transmissivity": 1});
    for scheme in SCHEMES {
        let result = assert_bar(&under(&pulled(10, json!([soft, stiff])), scheme), 0.625, 1.25, 1e-11);
        assert_near(last(&result["cracks"]["crack"]["mean_opening"]), 0.5, 1e-11);
        assert_near(last(&result["cracks"]["stiff"]["mean_opening"]), 0.125, 1e-11);
        assert_near(last(&result["cracks"]["stiff"]["flow_across"]), -1.0 / 2.25, 1e-11);
    }
}

/// With ν = 0 and free flanks the stress is a plain pull, whatever the crack does.
fn pulled_freely(cells: usize, crack: Value) -> Value {
    let changes = json!({"material": {"poisson_ratio": 0}, "boundaries": {"ymin": null, "ymax": null}});
    with(pulled(cells, json!([crack])), changes)
}

#[test]
fn coupled_springs_on_a_slanted_crack_give_the_closed_form() {
    // n = (0.96, 0.28) and m = (0.28, −0.96), so the traction is (0.96², 0.96 · 0.28).
    let law = json!({"name": "crack", "points": [[0.35, 1], [0.35 + 0.28 / 0.96, 0]],
                     "normal_stiffness": 5, "shear_stiffness": 2, "coupling_stiffness": 1});
    let (normal, shear) = (0.96 * 0.96, 0.96 * 0.28);
    for case in variants(&pulled_freely(10, law)) {
        let crack = &solve(&case)["cracks"]["crack"];
        assert_near(last(&crack["mean_opening"]), (2.0 * normal - shear) / 9.0, 2e-2);
        assert_near(last(&crack["mean_slip"]), (5.0 * shear - normal) / 9.0, 2e-2);
    }
}

#[test]
fn coupled_dashpots_creep_as_the_closed_form_does() {
    // H = 2 K, so the jump is K⁻¹ (1, 0) (1 − exp(−t/2)).
    let crack = upright(json!({"normal_stiffness": 5, "shear_stiffness": 2, "coupling_stiffness": 1,
                               "normal_viscosity": 10, "shear_viscosity": 4, "coupling_viscosity": 2}));
    let time = json!({"time": {"steady": null, "end": 3, "outputs": [0.5, 3], "tolerance": 1e-5}});
    let creep = [0.5, 3.0].map(|time: f64| 1.0 - (-time / 2.0).exp());
    for scheme in SCHEMES {
        for integrator in [Value::Null, json!("sdirk2")] {
            let case = with(under(&pulled_freely(6, crack.clone()), scheme), time.clone());
            let result = solve(&with(case, json!({"method": {"integrator": integrator}})));
            let crack = &result["cracks"]["crack"];
            assert!(relative_error(&numbers(&crack["mean_opening"]), &creep.map(|part| part * 2.0 / 9.0)) < 2e-4);
            assert!(relative_error(&numbers(&crack["mean_slip"]), &creep.map(|part| -part / 9.0)) < 2e-4);
            assert!(relative_error(&numbers(&crack["mean_normal_traction"]), &[1.0, 1.0]) < 1e-3);
            assert!(scheme == "weak" || crack["closure_residual"].as_f64().unwrap() < 1e-6, "{crack}");
        }
    }
}

#[test]
fn a_law_that_varies_along_the_crack_acts_where_it_is_given() {
    // The rock is so stiff and so permeable that the jumps are 1 everywhere, and the crack carries its law.
    let rising = json!({"along": [0, 0.5, 1], "values": [1, 1, 5]});
    let crack = upright(json!({"normal_stiffness": rising, "transmissivity": rising}));
    let changes = json!({"material": {"shear_modulus": 1e7, "permeability": 1e7},
                         "boundaries": {"xmax": {"traction": null, "displacement": [1, 0]}}});
    let case = with(pulled(10, json!([crack])), changes);
    for scheme in SCHEMES {
        let crack = &solve(&under(&case, scheme))["cracks"]["crack"];
        assert_near(last(&crack["mean_normal_traction"]), 2.0, 1e-5);
        assert_near(last(&crack["flow_across"]), 2.0, 1e-5);
    }
    let (_, column) = crack_columns(&under(&case, "strong"));
    for name in ["flux_plus", "flux_minus", "normal_traction_plus", "normal_traction_minus"] {
        let values = column(&format!("unknown_{name}"));
        for (along, value) in column("along").into_iter().zip(values) {
            if along < 0.25 {
                assert_near(value, 1.0, 1e-4);
            } else if (0.7..0.8).contains(&along) {
                assert_near(value, 8.0 * along - 3.0, 0.05);
            }
        }
    }
}

#[test]
fn only_the_strong_scheme_has_unknowns_on_the_crack_and_they_obey_their_closure() {
    let case = example("paper-angled", 20);
    let [weak, strong] = SCHEMES.map(|scheme| solve(&under(&case, scheme)));
    let unknowns = |result: &Value| result["solver"]["unknowns"].as_u64().unwrap();
    // 32 faces, with a flux and a traction on two sides of two corners.
    assert_eq!(unknowns(&strong) - unknowns(&weak), 32 * 12);
    assert!(weak["cracks"]["fault"].get("closure_residual").is_none());
    assert!(strong["cracks"]["fault"]["closure_residual"].as_f64().unwrap() < 1e-9);
}

#[test]
fn the_patch_test_and_the_closed_form_hold_in_three_dimensions() {
    let disc = json!([{"name": "disc", "disc": {"center": [0.5, 0.48, 0.53], "normal": [3, 2, 1], "radius": 0.36},
                       "transmissivity": "infinite"}]);
    let wall = json!([{"name": "wall", "polygon": [[0.47, 0, 0], [0.47, 1, 0], [0.47, 1, 1], [0.47, 0, 1]],
                       "normal_stiffness": 4, "shear_stiffness": 1, "transmissivity": 2}]);
    for case in variants(&pulled_cube(6, disc)) {
        assert_bar(&case, 0.0, 0.0, 1e-5);
    }
    for case in variants(&pulled_cube(5, wall)) {
        let result = assert_bar(&case, 0.25, 0.5, 1e-10);
        assert_near(last(&result["cracks"]["wall"]["flow_across"]), 2.0 / 3.0, 1e-10);
    }
}

/// The largest errors of pressure and displacement at the probes, against the fitted mesh's values.
fn errors(name: &str, result: &Value) -> [f64; 2] {
    let expected = reference(name).1;
    ["pressure", "displacement"].map(|field| relative_error(&at_probes(result, field), &at_probes(&expected, field)))
}

#[test]
fn the_errors_are_those_of_an_independent_program_of_the_same_schemes() {
    // From a program in Python that keeps the bubbles as unknowns, on 40 × 40 cells.
    for (name, scheme, want) in [
        ("paper-angled", "weak", [2.63e-2, 3.72e-2]),
        ("paper-angled", "strong", [2.63e-2, 4.20e-2]),
        ("paper-embedded", "weak", [1.94e-2, 3.86e-2]),
        ("paper-embedded", "strong", [1.94e-2, 6.48e-2]),
        ("curved-dashpot", "weak", [1.80e-2, 1.39e-2]),
        ("curved-dashpot", "strong", [1.80e-2, 1.38e-2]),
    ] {
        let got = errors(name, &solve(&under(&example(name, 40), scheme)));
        assert!(relative_error(&got, &want) < 1e-2, "{name} {scheme}: {got:?}");
    }
}

#[test]
fn sdirk2_gives_the_same_answer_on_the_four_cracks() {
    for scheme in SCHEMES {
        let case = under(&example("paper-four-cracks", 24), scheme);
        let [fast, stepped] =
            [case.clone(), with(case, json!({"method": {"integrator": "sdirk2"}}))].map(|case| solve(&case));
        assert_eq!(stepped["solver"]["integrator"], "sdirk2");
        for field in ["pressure", "displacement"] {
            assert!(relative_error(&at_probes(&stepped, field), &at_probes(&fast, field)) < 1e-3);
        }
    }
}

#[test]
fn the_residuals_are_the_papers() {
    let result = solve(&with(
        under(&example("paper-angled", 160), "weak"),
        json!({"time": {"end": null, "outputs": null, "steady": true}}),
    ));
    let flux_law = result["cracks"]["fault"]["trimmed_residuals"]["5"]["flux_law"].as_f64().unwrap();
    assert!((3e-8..1.2e-7).contains(&flux_law), "the paper has 6e-8, not {flux_law:e}");
    assert_eq!(result["warnings"], json!([]));
}

#[test]
fn lost_fluid_is_warned_of() {
    let case = example("paper-four-cracks", 24);
    assert!(warns(&solve(&under(&case, "weak")), &["do not conserve fluid"]));
    assert!(!warns(&solve(&case), &["do not conserve fluid"]));
}

#[test]
fn a_solution_that_is_far_off_is_warned_of() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut far_off = 0;
    for _ in 0..60 {
        let mut point = || [0.9 * random.f64() - 0.45, 0.9 * random.f64() - 0.45];
        let cracks = [0, 1, 2].map(|name| json!({"name": format!("c{name}"), "points": [point(), point()]}));
        let changes = json!({"cracks": cracks, "time": {"end": null, "outputs": null, "steady": true}});
        let case = with(example("paper-embedded", 20), changes);
        let (sound, published) = (solve(&case), solve(&under(&case, SCHEMES[random.usize(..2)])));
        if relative_error(&at_probes(&published, "displacement"), &at_probes(&sound, "displacement")) > 0.4 {
            far_off += 1;
            assert!(warns(&published, &["published scheme"]), "{case}");
        }
    }
    assert!(far_off > 0);
}

#[test]
fn an_overshoot_is_warned_of() {
    let result = solve(&under(&reference("terzaghi").0, "weak"));
    assert!(at_probes(&result, "pressure").iter().any(|&pressure| pressure > 1.3));
    assert!(warns(&result, &["overshoot"]));
}

#[test]
fn scattering_unknowns_are_warned_of_and_a_state_at_rest_is_not() {
    let crack = json!([{"name": "welded", "points": [[0.3, 0.2], [0.71, 0.83]]}]);
    let case = with(pulled(10, crack), json!({"boundaries": {"xmax": {"pressure": 1, "traction": null}}}));
    assert_eq!(solve(&under(&case, "weak"))["warnings"], json!([]));
    assert!(warns(&solve(&under(&case, "strong")), &["welded", "scatter"]));
}

#[test]
fn conduits_and_slip_are_refused_by_name() {
    for scheme in SCHEMES {
        for (law, key) in [
            (json!({"conductivity": 1, "transmissivity": 1}), "conductivity"),
            (json!({"friction": {"coefficient": 0.6, "slips": true}}), "slips"),
        ] {
            let message = refusal(&under(&pulled(4, json!([upright(law)])), scheme));
            assert!(message.contains(key), "{message}");
        }
    }
}
