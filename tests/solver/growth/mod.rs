//! Cracks that grow, against closed forms.

mod dry;
mod fluid;

use serde_json::{Value, json};

use crate::support::{numbers, refusal, solve, warns, with};

/// E′ of the rock of [`plate`].
const MODULUS: f64 = 32e9;
const TOUGHNESS: f64 = 1e6;

/// A large, held square of tight rock that does not feel its pressure, with even `cells` in a box of these half widths.
fn plate(cells: [usize; 2], [x, y]: [f64; 2], crack: Value) -> Value {
    let held = json!({"displacement": [0, 0], "pressure": 0});
    json!({
        "domain": {"min": [-500, -500], "max": [500, 500]},
        "mesh": {"cells": cells, "refine": {"min": [-x, -y], "max": [x, y], "growth": 1.5}},
        "material": {
            "shear_modulus": 12e9, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1e-10,
            "permeability": 1e-20, "viscosity": 1e-5,
        },
        "boundaries": {"xmin": held, "xmax": held, "ymin": held, "ymax": held},
        "cracks": [with(json!({"name": "c", "points": [[-1, 0.02], [1, 0.02]], "growth": {"toughness": TOUGHNESS}}), crack)],
        "time": {"steady": true},
    })
}

fn of_crack(result: &Value, key: &str) -> Vec<f64> {
    numbers(&result["cracks"]["c"][key])
}

#[test]
fn growth_is_refused_in_3d_under_a_published_scheme_and_on_a_locked_fault() {
    let case = |crack: Value| plate([8, 4], [2.0, 1.0], crack);
    let published = refusal(&with(case(json!({})), json!({"method": {"enforcement": "weak"}})));
    assert!(published.contains("/cracks/0/growth") && published.contains("published schemes"), "{published}");
    let locked = refusal(&case(json!({"friction": {"coefficient": 0.6, "slips": false}})));
    assert!(locked.contains("/cracks/0/friction/slips") && locked.contains("growth"), "{locked}");
    let no_toughness = refusal(&case(json!({"growth": {"toughness": null}})));
    assert!(no_toughness.contains("/cracks/0/growth/toughness"), "{no_toughness}");
    let solid = json!({
        "domain": {"min": [-2, -2, -2], "max": [2, 2, 2]}, "mesh": null, "boundaries": "unbounded",
        "cracks": [{"name": "c", "disc": {"center": [0, 0, 0], "normal": [0, 0, 1], "radius": 1}, "growth": {"toughness": 1e6}}],
    });
    let solid = refusal(&with(case(json!({})), solid));
    assert!(solid.contains("/cracks/0/growth") && solid.contains("2D"), "{solid}");
}

#[test]
fn a_toughness_takes_its_usual_units() {
    // Under this tension in situ the factor is 1 MPa √m.
    let tension = json!({"in_situ": {"stress": {"xx": 0, "yy": 1e6 / std::f64::consts::PI.sqrt()}}});
    let case = |toughness: &str| {
        with(plate([32, 8], [2.0, 0.5], json!({"growth": {"toughness": toughness}})), tension.clone())
    };
    for toughness in
        ["1.05 MPa m^0.5", "1.05 MPa√m", "1.05 MPa sqrt(m)", "1.05 MPa m^(1/2)", "1.05 MN/m^1.5", "955 psi in^0.5"]
    {
        let result = solve(&case(toughness));
        assert_eq!(
            (of_crack(&result, "length"), &result["cracks"]["c"]["first_growth_time"]),
            (vec![2.0], &Value::Null)
        );
        assert!(!warns(&result, &["in_situ"]) && result["verdicts"] == json!([]), "{result}");
    }
    assert!(of_crack(&solve(&case("820 psi in^0.5")), "length")[0] > 10.0);
    assert!(refusal(&case("1 MPa")).contains("MPa m^0.5"));
}
