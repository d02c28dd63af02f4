//! Cases that have no one answer, and their near twins that do.

use serde_json::{Value, json};

use super::{bar, open, sealed_box, sealing};
use crate::support::{assert_near, last, numbers, refusal, solve, with};

#[track_caller]
fn assert_refused(case: &Value, words: &[&str]) {
    let message = refusal(case);
    assert!(words.iter().all(|word| message.contains(word)), "{message}\nlacks one of {words:?}");
}

fn ring(law: Value) -> Value {
    with(
        json!({"name": "ring", "arc": {"center": [1, 0.5], "radius": 0.3, "start_degrees": 0, "end_degrees": 360}}),
        law,
    )
}

fn held_by(boundaries: Value, changes: Value) -> Value {
    let mut case = bar(changes);
    case["boundaries"] = with(boundaries, json!({"xmin": {"pressure": 0}}));
    case
}

#[test]
fn a_crack_given_twice_or_along_another_is_refused() {
    for twin in
        [json!([[0.5, 0.2], [1.5, 0.7]]), json!([[1.5, 0.7], [0.5, 0.2]]), json!([[0.9, 0.9], [1.1, 0.5], [1.9, 0.9]])]
    {
        let cracks = [sealing("first", json!([[0.5, 0.2], [1.5, 0.7]])), sealing("second", twin)];
        assert_refused(&bar(json!({"cracks": cracks})), &["/cracks/1", "first", "second"]);
    }
}

#[test]
fn what_is_outside_misspelt_or_repeated_is_refused_at_its_place() {
    let probe = json!({"name": "twin", "position": [1, 0.5]});
    let region = json!({"name": "r", "box": {"min": [3, 0], "max": [4, 1]}, "pressure": 1});
    for (changes, words) in [
        (json!({"wells": [{"name": "w", "rate": 1, "position": [3, 0.5], "radius": 0.1}]}), ["/wells/0", "outside"]),
        (json!({"probes": [{"name": "p", "position": [1, -0.1]}]}), ["/probes/0", "outside"]),
        (json!({"regions": [region]}), ["/regions/0", "outside"]),
        (json!({"cracks": [sealing("a", json!([[3, 0], [4, 1]]))]}), ["/cracks/0", "outside"]),
        (json!({"cracks": [sealing("a", json!([[0, 0], [2, 0]]))]}), ["/cracks/0", "on a side"]),
        (json!({"cracks": [sealing("a", json!([[0.5, 0.2], [1.5, 0.7], [1.1, 0.5]]))]}), ["/cracks/0", "of itself"]),
        (json!({"material": {"permeabilty": 1}}), ["/material/permeabilty", "permeability"]),
        (json!({"probes": [probe, probe]}), ["/probes/1", "twin"]),
    ] {
        assert_refused(&bar(changes), &words);
    }
    let twice = bar(json!({})).to_string().replace("\"viscosity\":1", "\"viscosity\":1,\"viscosity\":2");
    assert!(poroshift::Case::from_json(twice).unwrap_err().to_string().contains("/material/viscosity"));
}

#[test]
fn rock_that_the_sides_leave_free_is_refused() {
    let (x, y) = (json!({"displacement": [0, null]}), json!({"displacement": [null, 0]}));
    for (boundaries, words) in [
        (json!({}), "no side has a fixed displacement"),
        (json!({"xmin": x, "xmax": x}), "along y"),
        (json!({"ymin": x, "xmin": y}), "free to rotate"),
    ] {
        assert_refused(&held_by(boundaries, json!({})), &["/boundaries", words, "fix"]);
    }
    let result = solve(&held_by(json!({"ymin": x, "ymax": x, "xmin": {"displacement": [null, 0.5]}}), json!({})));
    assert_near(last(&result["probes"]["right"]["displacement"]), 0.5, 1e-9);
}

#[test]
fn a_block_that_cracks_leave_free_is_refused() {
    let shear_free = |name: &str, points: Value| with(open(name, points), json!({"normal_stiffness": null}));
    let singular = json!({"normal_stiffness": 1, "shear_stiffness": 1, "coupling_stiffness": 1});
    let dashpots = json!({"transmissivity": 1, "normal_stiffness": 0, "shear_stiffness": 0, "normal_viscosity": 1, "shear_viscosity": 1});
    let triangle = [[[0.6, 0.2], [1.5, 0.3]], [[1.4, 0.1], [1.0, 0.9]], [[1.2, 0.9], [0.6, 0.1]]];
    let triangle: Vec<_> = ["a", "b", "c"].iter().zip(triangle).map(|(name, ends)| open(name, json!(ends))).collect();
    for (cracks, words) in [
        (json!(triangle), ["\"a\", \"b\", \"c\"", "cut loose"]),
        (json!([open("a", json!([[1, 0], [1.2, 1]]))]), ["\"a\"", "cut loose"]),
        (json!([shear_free("a", json!([[0.5, 0], [1.25, 1]]))]), ["\"a\"", "slide along (0.60, 0.80)"]),
        (json!([with(open("a", json!([[1, 0], [1, 1]])), singular)]), ["\"a\"", "slide along (0.71, 0.71)"]),
        (json!([ring(json!({"transmissivity": 1, "shear_stiffness": 0}))]), ["\"ring\"", "rotate"]),
        (json!([ring(dashpots)]), ["\"ring\"", "viscosity holds nothing"]),
    ] {
        let case = held_by(json!({"xmin": {"displacement": [0, 0]}}), json!({"cracks": cracks}));
        assert_refused(&case, &[&words[..], &["/cracks/0", "stiffness above 0"]].concat());
    }
}

#[test]
fn blocks_that_can_move_only_together_are_refused() {
    // The top block slides along x, and pushes the middle one up its ramp.
    let ramp = |name: &str, points: Value| with(open(name, points), json!({"normal_stiffness": null}));
    let cracks = [ramp("a", json!([[0, 0.2], [2, 0.4]])), ramp("b", json!([[0, 0.8], [2, 0.6]]))];
    let boundaries = json!({"ymin": {"displacement": [0, 0]}, "ymax": {"displacement": [null, 0]}});
    assert_refused(&held_by(boundaries, json!({"cracks": cracks})), &["free to slide"]);
}

#[test]
fn a_block_that_a_kink_or_a_dashpot_holds_is_solved() {
    let kinked = with(open("a", json!([[0.8, 0], [1.2, 0.5], [0.8, 1]])), json!({"normal_stiffness": null}));
    let result = solve(&held_by(json!({"xmin": {"displacement": [0.5, 0.25]}}), json!({"cracks": [kinked]})));
    assert_near(last(&result["probes"]["right"]["displacement"]), 0.25, 1e-9);

    let creeping = with(open("a", json!([[1.03, 0], [1.03, 1]])), json!({"normal_viscosity": 4, "shear_viscosity": 4}));
    let case = bar(json!({"cracks": [creeping], "time": {"steady": null, "end": 2}}));
    assert_near(last(&solve(&case)["cracks"]["a"]["mean_opening"]), 0.5, 1e-4);
    assert_refused(&with(case, json!({"initial": {"pressure": 1}})), &["\"a\"", "initial pressure"]);
}

#[test]
fn a_sealed_compartment_has_no_steady_state() {
    assert_refused(
        &bar(json!({"cracks": [ring(json!({}))]})),
        &["/cracks/0", "\"ring\"", "steady", "transmissivity above 0"],
    );
    assert_refused(
        &sealed_box(json!({"time": {"end": null, "steady": true}})),
        &["/boundaries", "steady", "set a pressure"],
    );

    let region = json!({"name": "held", "box": {"min": [0.9, 0.4], "max": [1.1, 0.6]}, "pressure": 7});
    let probes = [json!({"name": "inside", "position": [1.2, 0.5]})];
    let result = solve(&bar(json!({"cracks": [ring(json!({}))], "regions": [region], "probes": probes})));
    assert_near(last(&result["probes"]["inside"]["pressure"]), 7.0, 1e-9);
}

#[test]
fn a_compartment_that_can_store_nothing_is_refused() {
    let rigid = json!({"material": {"compressibility": 0}});
    assert_refused(&sealed_box(rigid.clone()), &["/boundaries", "compressibility above 0"]);
    let in_time = json!({"cracks": [ring(json!({}))], "time": {"steady": null, "end": 1}});
    assert_refused(&bar(with(in_time, rigid.clone())), &["/cracks/0", "\"ring\"", "compressibility above 0"]);

    // With one side free it swells: a load on that side goes wholly to the fluid.
    let lid = json!({"boundaries": {"ymax": {"displacement": null, "traction": [0, -0.8]}}});
    let result = solve(&sealed_box(with(rigid, lid)));
    assert_near(numbers(&result["probes"]["left"]["pressure"])[0], 1.0, 1e-6);
}

#[test]
fn a_conduit_fixes_the_pressure_that_it_reaches() {
    let wall = sealing("wall", json!([[0.53, 0], [0.53, 1]]));
    let conduit = |points: Value, transmissivity: f64| json!({"name": "pipe", "points": points, "conductivity": 1, "transmissivity": transmissivity});
    let case = |cracks: Value| bar(json!({"cracks": cracks, "boundaries": {"xmax": {"pressure": null}}}));
    assert_refused(
        &case(json!([conduit(json!([[0.5, 0.3], [1.5, 0.6]]), 0.0)])),
        &["\"pipe\"", "sealed from the rock"],
    );
    assert_refused(&case(json!([wall, conduit(json!([[0, 0.3], [1.5, 0.6]]), 1.0)])), &["\"wall\"", "steady"]);
    let result = solve(&case(json!([conduit(json!([[0, 0.3], [1.5, 0.6]]), 0.0)])));
    assert_near(last(&result["probes"]["right"]["pressure"]), 1.0, 1e-9);
}
