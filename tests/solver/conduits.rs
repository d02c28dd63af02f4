//! Flow along cracks, against closed forms.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{
    assert_near, at_probes, last, numbers, probes_at, relative_error, solve, unit_square, warns, with,
};

fn conduit(name: &str, points: Value, conductivity: f64) -> Value {
    json!({"name": name, "points": points, "conductivity": conductivity, "transmissivity": "infinite"})
}

/// Cracks in rock so tight that only conduits carry the flow from a pressure of 1 on xmin.
fn tight(cracks: Value, probes: &[[f64; 2]]) -> Value {
    let changes = json!({
        "material": {"permeability": 1e-7}, "boundaries": {"xmin": {"pressure": 1}},
        "cracks": cracks, "probes": probes_at(probes)
    });
    with(unit_square(40), changes)
}

#[test]
fn a_straight_conduit_in_a_uniform_flow_leaves_it_uniform() {
    let probes = [[0.2, 0.1], [0.5, 0.5], [0.7, 0.9]];
    let case = tight(json!([conduit("c", json!([[0, 0.13], [1, 0.78]]), 5.0)]), &probes);
    let result = solve(&with(case, json!({"material": {"permeability": 1}})));
    assert!(relative_error(&at_probes(&result, "pressure"), &probes.map(|[x, _]| 1.0 - x)) < 1e-5);
    assert_near(last(&result["cracks"]["c"]["flow_across"]), -0.65, 1e-4);
    assert!(numbers(&result["cracks"]["c"]["residuals"]).iter().all(|&norm| norm < 1e-3), "{}", result["cracks"]);
}

#[test]
fn conduits_exchange_at_a_junction_by_their_conductances() {
    let joint = [0.4, 0.5];
    let cracks = json!([
        conduit("stem", json!([[0, 0.2], joint]), 1.0),
        conduit("upper", json!([joint, [1, 0.95]]), 2.0),
        conduit("lower", json!([[1, 0.25], joint]), 0.5)
    ]);
    let (inlet, outlet) = (1.0 / 0.5, 2.0 / 0.75 + 0.5 / 0.65);
    let at_joint = inlet / (inlet + outlet);
    let result = solve(&tight(cracks, &[[0.2, 0.35], [0.7, 0.725], [0.7, 0.375]]));
    let pressures = at_probes(&result, "pressure");
    assert!(
        relative_error(&pressures, &[0.5 + 0.5 * at_joint, 0.5 * at_joint, 0.5 * at_joint]) < 1e-2,
        "{pressures:?}"
    );
}

#[test]
fn conduits_that_nearly_meet_exchange_nothing() {
    let cracks = json!([
        conduit("in", json!([[0, 0.51], [0.497, 0.51]]), 1.0),
        conduit("out", json!([[0.503, 0.51], [1, 0.51]]), 1.0)
    ]);
    let pressures = at_probes(&solve(&tight(cracks, &[[0.25, 0.51], [0.75, 0.51]])), "pressure");
    assert!(relative_error(&pressures, &[1.0, 0.0]) < 1e-3, "{pressures:?}");
}

#[test]
fn a_barrier_closes_a_conduit_that_it_crosses_or_ends_on() {
    for (barrier, transmissivity, is_cut) in [
        (json!([[0.4, 0.2], [0.6, 0.8]]), json!(1), true),
        (json!([[0.5, 0.5], [0.45, 0.9]]), json!(0), true),
        (json!([[0.5, 0.1], [0.5, 0.5]]), json!(0), true),
        (json!([[0.4, 0.2], [0.6, 0.8]]), json!("infinite"), false),
    ] {
        let other = json!({"name": "other", "points": barrier, "transmissivity": transmissivity});
        let case = tight(json!([conduit("c", json!([[0, 0.4], [1, 0.6]]), 1.0), other]), &[[0.25, 0.45], [0.75, 0.55]]);
        let pressures = at_probes(&solve(&case), "pressure");
        let wanted = if is_cut { [1.0, 0.0] } else { [0.75, 0.25] };
        assert!(relative_error(&pressures, &wanted) < 5e-3, "{pressures:?} in {case}");
    }
}

#[test]
fn each_face_of_a_conduit_passes_twice_its_transmissivity() {
    // In rock held at 0, C p'' = 4 T p along the conduit. A well at one sealed end feeds it, and the other is sealed too.
    let result = solve(&with(
        unit_square(100),
        json!({
            "material": {"permeability": 1e6},
            "cracks": [{"name": "c", "points": [[0.1, 0.2], [0.9, 0.8]], "conductivity": 1, "transmissivity": 1}],
            "wells": [{"name": "w", "position": [0.1, 0.2], "radius": 1e-3, "rate": 1}]
        }),
    ));
    assert_near(last(&result["wells"]["w"]["pressure"]), 0.5 / 2.0_f64.tanh(), 5e-3);
    assert!(last(&result["mass_balance"]["relative_error"]) < 1e-9);
}

#[test]
fn leak_off_that_the_mesh_cannot_hold_is_named() {
    // The diffusivity is 1 and a cell is 0.05 wide, so the fluid has soaked a quarter of a cell at t = 1.6e-4.
    let warnings = |end: f64| {
        let changes = json!({
            "cracks": [conduit("c", json!([[0.2, 0.51], [0.8, 0.51]]), 1.0)],
            "wells": [{"name": "w", "position": [0.5, 0.51], "radius": 0.001, "rate": 1}],
            "time": {"steady": null, "end": end}
        });
        solve(&with(unit_square(20), changes))
    };
    assert!(warns(&warnings(1e-4), &["\"c\"", "leak-off"]));
    assert_eq!(warnings(1e-2)["warnings"], json!([]));
}

#[test]
fn fluid_pumped_into_an_open_crack_opens_it_as_sneddon_found() {
    // The volume is V = 2π p a² (1 − ν)/(2G) with a = 1, and K = p √(πa).
    let result = solve(&with(
        unit_square(60),
        json!({
            "domain": {"min": [-60, -60], "max": [60, 60]},
            "mesh": {"refine": {"min": [-1.2, -1.2], "max": [1.2, 1.2]}},
            "cracks": [{
                "name": "c", "points": [[-0.8, -0.6], [0.8, 0.6]], "normal_stiffness": 0, "shear_stiffness": 0,
                "conductivity": 1e4, "biot_coefficient": 1
            }],
            "wells": [{"name": "w", "position": [0, 0], "radius": 0.1, "rate": 0.01}],
            "time": {"steady": null, "end": 2}
        }),
    ));
    let (crack, pressure) = (&result["cracks"]["c"], 0.02 / (0.75 * PI));
    assert_near(last(&crack["mean_opening"]), 0.01, 1e-5);
    assert_near(last(&crack["max_opening"]), 1.5 * pressure, 0.02 * 1.5 * pressure);
    assert_near(last(&result["wells"]["w"]["pressure"]), pressure, 0.02 * pressure);
    assert_near(last(&crack["mean_normal_traction"]), -pressure, 0.02 * pressure);
    assert_near(last(&crack["tips"][0]["k_i"]), pressure * PI.sqrt(), 0.02 * pressure * PI.sqrt());
    assert!(last(&result["mass_balance"]["relative_error"]) < 1e-6);
}

#[test]
fn a_tilted_sheet_carries_the_flow_until_a_barrier_cuts_it() {
    let sheet = json!({
        "name": "sheet", "polygon": [[0, 0, 0.3], [1, 0, 0.5], [1, 1, 0.7], [0, 1, 0.5]],
        "conductivity": 1, "transmissivity": "infinite"
    });
    let barrier = json!({"name": "barrier", "polygon": [[0.45, 0, 0], [0.55, 1, 0], [0.55, 1, 1], [0.45, 0, 1]]});
    let solid = json!({
        "domain": {"min": [0, 0, 0], "max": [1, 1, 1]},
        "mesh": {"cells": [8, 8, 8]},
        "boundaries": {"xmin": {"displacement": [0, 0, 0]}, "ymin": null},
        "probes": probes_at(&[[0.25, 0.5, 0.45], [0.75, 0.5, 0.55]])
    });
    for (cracks, wanted) in [(json!([sheet]), [0.75, 0.25]), (json!([sheet, barrier]), [1.0, 0.0])] {
        let pressures = at_probes(&solve(&with(tight(cracks, &[]), solid.clone())), "pressure");
        assert!(relative_error(&pressures, &wanted) < 1e-2, "{pressures:?}");
    }
}
