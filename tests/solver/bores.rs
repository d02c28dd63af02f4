//! Wells with a bore, against closed forms.

use std::f64::consts::{LN_2, PI};

use serde_json::{Value, json};

use crate::support::{assert_near, at_probes, last, numbers, probes_at, refusal, relative_error, solve, warns, with};

const RADIUS: f64 = 1e-4;

/// A steady unit square or cube with k/η = β = 1 and no coupling, drained at xmin and xmax.
fn strip(cells: &[usize], changes: Value) -> Value {
    let (zeros, ones) = (vec![0; cells.len()], vec![1; cells.len()]);
    let case = json!({
        "domain": {"min": zeros, "max": ones},
        "mesh": {"cells": cells},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
            "permeability": 1, "viscosity": 1
        },
        "boundaries": {"xmin": {"displacement": zeros, "pressure": 0}, "xmax": {"pressure": 0}},
        "time": {"steady": true}
    });
    with(case, changes)
}

fn bore(place: Value, control: Value) -> Value {
    let key = if place[0].is_array() { "path" } else { "position" };
    with(json!({"name": "w", key: place, "bore": {"radius": RADIUS}}), control)
}

/// The pressure of a unit rate in that square, whose sealed sides lie `width` apart: a row of images of a strip's source.
fn green([x, y]: [f64; 2], [from_x, from_y]: [f64; 2], width: f64) -> f64 {
    let image = |away: f64| {
        let term = |along: f64| (0.5 * PI * away).sinh().powi(2) + (0.5 * PI * along).sin().powi(2);
        (term(x + from_x) / term(x - from_x)).ln() / (4.0 * PI)
    };
    let shifts = (-20..=20).map(|count| 2.0 * f64::from(count) * width);
    shifts.map(|shift| image(y - from_y + shift) + image(y + from_y + shift)).sum()
}

/// That at the wall of the bore which takes the rate.
fn at_wall(position: [f64; 2]) -> f64 {
    green([position[0], position[1] + RADIUS], position, 1.0)
}

/// The exponential integral, for small arguments.
pub fn well_function(u: f64) -> f64 {
    let terms = (1..60).scan(-1.0, |term, index| {
        *term *= -u / f64::from(index);
        Some(*term / f64::from(index))
    });
    -0.577_215_664_901_532_9 - u.ln() + terms.sum::<f64>()
}

fn well(result: &Value, key: &str) -> f64 {
    last(&result["wells"]["w"][key])
}

#[track_caller]
fn assert_within(got: f64, want: f64, share: f64) {
    assert_near(got, want, share * want.abs());
}

#[track_caller]
fn assert_balanced(result: &Value) {
    assert!(last(&result["mass_balance"]["relative_error"]) < 1e-6, "{}", result["mass_balance"]);
}

/// On a chosen mesh: a result is within its estimate, and that within the tolerance.
#[track_caller]
fn assert_estimated(result: &Value, pointer: &str, want: &[f64]) {
    let (got, accuracy) = (numbers(result.pointer(pointer).unwrap()), &result["accuracy"]);
    let size = want.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    assert_eq!(accuracy["met"], true, "{}", result["warnings"]);
    assert!(
        relative_error(&got, want) * size <= last(&accuracy["errors"][pointer]),
        "{got:?} for {want:?}: {accuracy}"
    );
}

#[test]
fn a_bore_has_its_pressure_wherever_it_lies_in_its_cell_and_with_any_skin() {
    for (position, skin) in [([0.5, 0.5], 0.0), ([0.4125, 0.6125], 3.0), ([0.307, 0.518], -2.0)] {
        let near = [position[0] + 0.003, position[1] - 0.004];
        let wells = [bore(json!(position), json!({"rate": 2, "bore": {"skin": skin}}))];
        let result = solve(&strip(&[40, 40], json!({"wells": wells, "probes": probes_at(&[near])})));
        assert_within(well(&result, "pressure"), 2.0 * at_wall(position) + skin / PI, 2e-3);
        assert_within(at_probes(&result, "pressure")[0], 2.0 * green(near, position, 1.0), 0.01);
        assert_eq!((well(&result, "rate"), &result["warnings"]), (2.0, &json!([])));
    }
}

#[test]
fn unequal_permeabilities_make_the_bore_an_ellipse() {
    // Scaling y by 4 makes them equal.
    let changes =
        json!({"material": {"permeability": [1, 0.0625]}, "wells": [bore(json!([0.43, 0.52]), json!({"rate": 1}))]});
    let want = 4.0 * green([0.43, 2.08 + 2.5 * RADIUS], [0.43, 2.08], 4.0);
    assert_within(well(&solve(&strip(&[40, 80], changes)), "pressure"), want, 3e-3);
}

#[test]
fn a_held_bore_fixes_a_sealed_quarter_of_a_five_spot() {
    // Muskat (1937), with a quarter of each bore in its corner.
    let wells = [bore(json!([0, 0]), json!({"rate": 1})), bore(json!([1, 1]), json!({"name": "out", "pressure": -3}))];
    let result =
        solve(&strip(&[30, 30], json!({"boundaries": {"xmin": {"pressure": null}, "xmax": null}, "wells": wells})));
    assert_within(well(&result, "pressure") + 3.0, 4.0 / PI * ((2_f64.sqrt() / RADIUS).ln() - 0.619), 2e-3);
    assert_within(last(&result["wells"]["out"]["rate"]), -1.0, 1e-9);
    assert_eq!((last(&result["wells"]["out"]["pressure"]), &result["warnings"]), (-3.0, &json!([])));
    assert_balanced(&result);
}

#[test]
fn a_damaged_zone_within_one_cell_is_a_skin() {
    // Hawkins (1956), for a polygon that is all but a circle of 16 radii.
    let corner = |step: i32| (f64::from(step) * PI / 32.0).sin_cos();
    let outline: Vec<_> =
        (0..64).map(corner).map(|(sin, cos)| [0.51 + 16.0 * RADIUS * cos, 0.52 + 16.0 * RADIUS * sin]).collect();
    let regions = json!([{"polygon": outline, "material": {"permeability": 0.5}}]);
    let result =
        solve(&strip(&[40, 40], json!({"regions": regions, "wells": [bore(json!([0.51, 0.52]), json!({"rate": 1}))]})));
    assert_within(well(&result, "pressure"), at_wall([0.51, 0.52]) + 16_f64.ln() / (2.0 * PI), 0.03);
}

#[test]
fn a_drawdown_and_a_build_up_beside_a_seal_are_theis_with_an_image() {
    let times = [1e-4, 1e-3, 2e-3, 2.1e-3, 4e-3];
    let result = solve(&strip(
        &[1, 1],
        json!({
            "mesh": {"cells": null, "tolerance": 3e-3},
            "cracks": [{"name": "seal", "points": [[0.52, 0], [0.52, 1]]}],
            "wells": [bore(json!([0.5, 0.5]), json!({"rate": {"times": [0, 2e-3], "values": [-1, 0]}}))],
            "time": {"steady": null, "end": 4e-3, "outputs": times},
        }),
    ));
    let both = |age: f64| {
        if age > 0.0 { [RADIUS, 0.04].map(|r| well_function(r * r / (4.0 * age))).iter().sum() } else { 0.0 }
    };
    // At the moment of shutting in, the rate has dropped and the pressure has not yet.
    assert_estimated(&result, "/wells/w/pressure", &times.map(|time| (both(time - 2e-3) - both(time)) / (4.0 * PI)));
    assert_eq!(numbers(&result["wells"]["w"]["rate"]), [-1.0, -1.0, 0.0, 0.0, 0.0]);
}

#[test]
fn a_held_bore_declines_as_jacob_and_lohman_found_from_any_initial_pressure() {
    // The series of Ritchie and Sakakura (1956), which errs by under 1e-4 here.
    let rate = |time: f64| {
        let y = (4.0 * time / (RADIUS * RADIUS)).ln() - 2.0 * 0.577_215_664_9;
        4.0 * PI * (1.0 / y - 0.577_215_664_9 / y.powi(2) - 1.311_756 / y.powi(3) + 0.252 / y.powi(4))
    };
    let sealed = json!({"xmin": {"pressure": null}, "xmax": null});
    for (initial, integrator) in [(0.0, None), (-2.0, None), (-2.0, Some("sdirk2"))] {
        let changes = json!({
            "boundaries": sealed, "initial": {"pressure": initial}, "method": {"integrator": integrator},
            "wells": [bore(json!([0.51, 0.49]), json!({"pressure": initial + 1.0}))],
            "time": {"steady": null, "end": 0.02, "outputs": [0.005, 0.02]},
        });
        let result = solve(&strip(&[60, 60], changes));
        assert!(
            relative_error(&numbers(&result["wells"]["w"]["rate"]), &[0.005, 0.02].map(rate)) < 3e-3,
            "{}",
            result["wells"]
        );
        assert_within(well(&result, "volume"), last(&result["mass_balance"]["stored"]), 1e-6);
    }
}

#[test]
fn limits_cut_back_each_other_s_rates_but_never_reverse_them() {
    let (one, other) = ([0.4, 0.5], [0.6, 0.45]);
    let (own, shared) = ([at_wall(one), at_wall(other)], green(one, other, 1.0));
    let rates = |limits: [f64; 2], sign: f64| {
        let key = if sign > 0.0 { "max_pressure" } else { "min_pressure" };
        let well =
            |name, position, limit: f64| bore(json!(position), json!({"name": name, "rate": sign, key: sign * limit}));
        let result =
            solve(&strip(&[40, 40], json!({"wells": [well("w", one, limits[0]), well("other", other, limits[1])]})));
        assert_balanced(&result);
        ["w", "other"].map(|name| sign * last(&result["wells"][name]["rate"]))
    };
    let both =
        [(own[1] - 0.8 * shared), (0.8 * own[0] - shared)].map(|part| part / (own[0] * own[1] - shared * shared));
    assert!(relative_error(&rates([1.0, 0.8], 1.0), &both) < 3e-3);
    assert!(relative_error(&rates([1.0, 9.0], -1.0), &[(1.0 - shared) / own[0], 1.0]) < 3e-3);
    assert_eq!(rates([0.5 * shared, 9.0], 1.0), [0.0, 1.0]);
}

#[test]
fn a_limit_applies_from_its_first_time_and_the_volumes_still_balance() {
    let control = json!({"rate": 1, "max_pressure": {"times": [2], "values": [1]}});
    let time = json!({"steady": null, "end": 6, "outputs": [1.9, 2.01, 6]});
    let result = solve(&strip(&[30, 30], json!({"wells": [bore(json!([0.5, 0.5]), control)], "time": time})));
    let (own, full) = (&result["wells"]["w"], at_wall([0.5, 0.5]));
    assert!(relative_error(&numbers(&own["pressure"]), &[full, 1.0, 1.0]) < 2e-3, "{own}");
    assert_within(well(&result, "rate"), 1.0 / full, 2e-3);
    assert_within(well(&result, "volume"), last(&result["mass_balance"]["injected"]), 1e-12);
    assert_within(well(&result, "volume"), 2.0 + 4.0 / full, 0.01);
    assert_balanced(&result);
}

#[test]
fn a_limit_loses_no_digits_to_a_huge_rate_and_leaves_no_noise_in_a_well_that_it_shuts() {
    let run =
        |control: Value| solve(&strip(&[1, 1], json!({"mesh": null, "wells": [bore(json!([0.5, 0.5]), control)]})));
    assert_estimated(&run(json!({"rate": 1e15, "max_pressure": 1})), "/wells/w/rate", &[1.0 / at_wall([0.5, 0.5])]);
    let shut = run(json!({"rate": -1, "min_pressure": 20}));
    assert_eq!([well(&shut, "pressure"), well(&shut, "rate")], [0.0; 2]);
    assert!(shut["accuracy"]["met"] == true && warns(&shut, &["keeps it shut", "absolute"]), "{}", shut["warnings"]);
}

#[test]
fn an_injector_meets_its_limit_when_a_radial_model_does() {
    // 3,000 rings of finite volumes, which match Theis to 1e-4 before the limit.
    let case = json!({
        "domain": {"min": [-3e4, -3e4], "max": [3e4, 3e4]},
        "material": {
            "shear_modulus": 6e9, "poisson_ratio": 0.25, "biot_coefficient": 0.8, "compressibility": 1e-10,
            "permeability": "10 mD", "viscosity": 1e-3
        },
        "boundaries": {"xmin": {"displacement": [0, 0]}, "xmax": {"displacement": [0, 0]}},
        "wells": [{"name": "w", "position": [13, 7], "bore": {"radius": 0.1}, "rate": "8 m2/day", "max_pressure": "12 MPa"}],
        "time": {"end": "200 day", "outputs": ["4 day", "16 day", "200 day"]},
    });
    let result = solve(&case);
    assert_estimated(&result, "/wells/w/pressure", &[11_607_501.0, 12e6, 12e6]);
    assert_estimated(&result, "/wells/w/rate", &[9.259_259e-5, 8.749_612e-5, 7.613_207e-5]);
    assert_estimated(&result, "/wells/w/volume", &[32.0, 125.581_8, 1_387.677]);
}

fn layer(name: &str, [base, top]: [f64; 2], permeability: f64) -> Value {
    json!({"name": name, "layer": {"top": top, "base": base}, "material": {"permeability": permeability}})
}

#[test]
fn each_sand_takes_by_its_permeability_times_thickness_and_shale_next_to_nothing() {
    let changes = json!({
        "material": {"permeability": 1e-8},
        "regions": [layer("upper", [0.62, 0.83], 3.0), layer("lower", [0.13, 0.41], 1.0)],
        "wells": [bore(json!([[0.47, 0.52, 0.9], [0.47, 0.52, 0.05]]), json!({"rate": 1}))],
    });
    // The second is large enough for the iterative solver.
    for cells in [[14, 14, 8], [32, 32, 24]] {
        let result = solve(&strip(&cells, changes.clone()));
        assert_eq!(result["solver"]["iterations"] == 0, cells[0] == 14);
        assert_within(well(&result, "pressure"), at_wall([0.47, 0.52]) / 0.91, 0.01);
        let stretches = result["wells"]["w"]["stretches"].as_array().unwrap();
        let of_each = |key: &str| stretches.iter().map(|stretch| stretch[key].clone()).collect::<Value>();
        assert_eq!(of_each("region"), json!([null, "upper", null, "lower", null]));
        assert!(relative_error(&numbers(&of_each("measured_depths"))[2..4], &[0.07, 0.28]) < 1e-9);
        assert!(relative_error(&numbers(&of_each("rate")), &[0.0, 0.63 / 0.91, 0.0, 0.28 / 0.91, 0.0]) < 5e-3);
        assert_balanced(&result);
    }
}

#[test]
fn a_shut_bore_carries_fluid_across_a_seal() {
    let (shut, open) = ([0.4, 0.5], [0.7, 0.3]);
    let upright = |[x, y]: [f64; 2], base: f64| json!([[x, y, 1], [x, y, base]]);
    let changes = json!({
        "cracks": [{"name": "seal", "polygon": [[0, 0, 0.5], [1, 0, 0.5], [1, 1, 0.5], [0, 1, 0.5]]}],
        "wells": [bore(upright(shut, 0.0), json!({"rate": 0})), bore(upright(open, 0.5), json!({"name": "in", "rate": 1}))],
    });
    let result = solve(&strip(&[20, 20, 5], changes));
    let (own, across) = (&result["wells"]["w"], 0.5 * green(shut, open, 1.0) / at_wall(shut));
    assert!(
        relative_error(&[0, 1].map(|stretch| last(&own["stretches"][stretch]["rate"])), &[-across, across]) < 0.01,
        "{own}"
    );
    assert_within(well(&result, "pressure"), green(shut, open, 1.0), 0.01);
}

#[test]
fn a_deviated_bore_in_endless_rock_takes_as_a_charged_wire_does() {
    // Jackson (2000), in axes that are scaled by 1, 1 and 2.
    let (length, radius) = (0.5_f64.hypot(2.0 * 0.375), 1e-3);
    // The bore's section keeps one radius, and volumes give the other.
    let across = 2.0 * 0.625 / length;
    let log = (length / (0.5 * radius * (1.0 + across))).ln();
    let capacity = 2.0 * PI * length / log
        * (1.0 + (1.0 - LN_2) / log + (1.0 + (1.0 - LN_2).powi(2) - PI * PI / 12.0) / log.powi(2));
    let changes = json!({
        "mesh": {"cells": null, "tolerance": 0.03}, "boundaries": "unbounded", "material": {"permeability": [1, 1, 0.25]},
        "wells": [bore(json!([[0.3, 0.3, 0.7], [0.6, 0.7, 0.325]]), json!({"pressure": 1, "bore": {"radius": radius}}))],
    });
    assert_estimated(&solve(&strip(&[1, 1, 1], changes)), "/wells/w/rate", &[0.5 * capacity]);
}

#[test]
fn a_slanted_bore_in_a_bed_thinner_than_its_source_has_besson_s_skin() {
    let (thickness, length) = (0.02, 0.02 * 2_f64.sqrt());
    let changes = json!({
        "domain": {"max": [1, 1, 0.06]}, "material": {"permeability": 1e-8}, "regions": [layer("sand", [0.02, 0.04], 1.0)],
        "wells": [bore(json!([[0.48, 0.5, 0.05], [0.52, 0.5, 0.01]]), json!({"rate": thickness}))],
    });
    let slab = json!({
        "domain": {"max": [1, 1, thickness]},
        "wells": [bore(json!([[0.49, 0.5, thickness], [0.51, 0.5, 0]]), json!({"rate": thickness}))],
    });
    let skin = (4.0 * RADIUS / length).ln() + thickness / length * ((length * thickness).sqrt() / (4.0 * RADIUS)).ln();
    for case in [strip(&[20, 20, 6], changes), strip(&[20, 20, 2], slab)] {
        assert_within(well(&solve(&case), "pressure"), at_wall([0.5, 0.5]) + skin / (2.0 * PI), 0.03);
    }
}

#[test]
fn a_conduit_is_at_the_bore_s_pressure_in_2d_and_has_radial_flow_in_3d() {
    let conduit = |shape: Value| json!([with(json!({"name": "c", "conductivity": 2, "transmissivity": 0}), shape)]);
    let taken = |result: &Value| last(&result["wells"]["w"]["conduits"]["c"]["rate"]);
    let changes = json!({
        "cracks": conduit(json!({"points": [[0, 0.2], [1, 0.95]]})), "material": {"permeability": 1e-9},
        "wells": [bore(json!([0.4, 0.5]), json!({"pressure": 1}))],
    });
    assert_within(taken(&solve(&strip(&[40, 40], changes))), 2.0 / 0.5 + 2.0 / 0.75, 5e-3);

    let changes = json!({
        "cracks": conduit(json!({"polygon": [[0, 0, 0.47], [1, 0, 0.47], [1, 1, 0.47], [0, 1, 0.47]]})),
        "wells": [bore(json!([[0.45, 0.52, 1], [0.45, 0.52, 0]]), json!({"rate": 3}))],
    });
    let result = solve(&strip(&[20, 20, 4], changes));
    assert_within(taken(&result), 2.0, 5e-3);
    assert_within(well(&result, "pressure"), at_wall([0.45, 0.52]), 5e-3);
}

#[test]
fn a_bore_that_lies_in_a_conduit_feeds_it_all_along() {
    let changes = json!({
        "material": {"permeability": 1e-9},
        "cracks": [{"name": "c", "conductivity": 2, "polygon": [[0, 0.2, 0], [1, 0.95, 0], [1, 0.95, 1], [0, 0.2, 1]]}],
        "wells": [bore(json!([[0.4, 0.5, 1], [0.4, 0.5, 0]]), json!({"pressure": 1}))],
    });
    assert_within(well(&solve(&strip(&[20, 20, 5], changes)), "rate"), 2.0 / 0.5 + 2.0 / 0.75, 0.02);
}

#[test]
fn a_limit_keeps_a_fault_from_slipping_that_the_full_rate_would_slip() {
    let case = |limit: Option<f64>| {
        let fault = json!({
            "name": "fault", "points": [[0.2, 0.35], [0.8, 0.65]], "conductivity": 1, "transmissivity": 10, "biot_coefficient": 1,
            "normal_stiffness": 100, "friction": {"coefficient": 0.6, "slips": true}
        });
        let changes = json!({
            "cracks": [fault], "in_situ": {"stress": {"xx": -2, "yy": -1}}, "time": {"steady": null, "end": 0.3},
            "wells": [bore(json!([0.5, 0.5]), json!({"rate": 7, "max_pressure": limit}))],
        });
        solve(&strip(&[24, 24], changes))
    };
    // It fails at a pressure of 1.2 − 0.4/0.6.
    let [free, limited, higher] = [None, Some(0.5), Some(0.7)].map(case);
    let slips = [&free, &limited, &higher].map(|result| last(&result["cracks"]["fault"]["max_slip"]));
    assert!(slips[0] > slips[2] && slips[2] > 1e-4 && slips[1] < 1e-9, "{slips:?}");
    assert_within(well(&higher, "pressure"), 0.7, 1e-9);
    assert!(well(&free, "pressure") > 0.8 && well(&higher, "rate") < 7.0);
}

#[test]
fn what_no_source_can_follow_is_warned_of_or_not_met() {
    let early = |time: f64, mesh: Value| {
        let changes = json!({"mesh": mesh, "wells": [bore(json!([0.5, 0.5]), json!({"rate": 1}))], "time": {"steady": null, "end": time}});
        solve(&strip(&[20, 20], changes))
    };
    assert!(warns(&early(1e-3, json!({})), &["past the cells", "\"w\"", "refine"]));
    let chosen = early(RADIUS * RADIUS, Value::Null);
    assert!(chosen["accuracy"]["met"] == false && warns(&chosen, &["on any mesh", "\"w\""]), "{}", chosen["warnings"]);
    // Between a cylinder and a plane, the resistance is acosh(d/r)/2π.
    let near =
        solve(&strip(&[1, 1], json!({"mesh": null, "wells": [bore(json!([3.0 * RADIUS, 0.5]), json!({"rate": 1}))]})));
    assert_near(
        well(&near, "pressure"),
        3_f64.acosh() / (2.0 * PI),
        last(&near["accuracy"]["errors"]["/wells/w/pressure"]),
    );
    assert!(near["accuracy"]["met"] == false && warns(&near, &["a few radii", "\"w\""]), "{}", near["warnings"]);
    let seal = json!([{"name": "seal", "points": [[0.53, 0.2], [0.53, 0.8]]}]);
    let crowded = strip(&[20, 20], json!({"cracks": seal, "wells": [bore(json!([0.5, 0.5]), json!({"rate": 1}))]}));
    assert!(warns(&solve(&crowded), &["bore of well \"w\"", "rough"]));
}

#[test]
fn a_bore_that_cannot_be_is_refused_with_its_place_and_the_remedy() {
    let ramp = json!({"times": [0, 1], "values": [0, 4], "interpolation": "linear"});
    for (changes, words) in [
        (json!({"position": [1.2, 0.5]}), ["/wells/0/position", "outside the domain"]),
        (json!({"min_pressure": 2, "max_pressure": 1}), ["/wells/0/min_pressure", "cross"]),
        (json!({"min_pressure": ramp, "max_pressure": 3}), ["/wells/0/min_pressure", "by t = 1"]),
        (json!({"bore": {"skin": -7.5}}), ["/wells/0/bore", "too negative"]),
        (json!({"bore": {"radius": 0.01, "skin": -3}}), ["/wells/0/bore", "keep it above -2.3"]),
        (json!({"bore": {"radius": 0.2}}), ["/wells/0/bore", "too wide"]),
        (json!({"bore": {"radius": null}}), ["/wells/0/bore/radius", "missing"]),
        (json!({"radius": 0.1}), ["/wells/0/radius", "cannot go with \"bore\""]),
        (json!({"pressure": 1}), ["/wells/0/pressure", "cannot go with \"rate\""]),
        (json!({"rate": null}), ["/wells/0/rate", "\"pressure\""]),
        (json!({"bore": null, "radius": 0.1, "max_pressure": 1}), ["/wells/0/max_pressure", "only with a \"bore\""]),
        (json!({"position": null, "path": [[0.2, 0.2], [0.4, 0.4]]}), ["/wells/0/bore", "\"position\""]),
        (json!({"position": [1, 0.5]}), ["/wells/0", "side xmax"]),
    ] {
        let well = with(bore(json!([0.5, 0.5]), json!({"rate": 1})), changes);
        let case = strip(&[8, 8], json!({"wells": [well], "time": {"steady": null, "end": 1}}));
        let message = refusal(&case);
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
}
