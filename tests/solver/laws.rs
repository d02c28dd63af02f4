//! Weakening, rate and state, dilation and the cubic law, against closed forms in 2D and in 3D.

use serde_json::{Value, json};

use crate::{
    friction::{assert_series, lone_crack, ramps},
    support::{assert_near, crack_columns, last, numbers, refusal, relative_error, solve, try_solve, warns, with},
};

/// A block of unit size with ν = 0, cut by a level fault. Its base is held, and its top may only rise. The rock does not feel
/// the pressure. So the block is a spring of stiffness G behind its fault.
struct Block {
    dimension: usize,
    modulus: f64,
}

const BLOCKS: [Block; 2] = [Block { dimension: 2, modulus: 1e3 }, Block { dimension: 3, modulus: 1e3 }];

impl Block {
    /// `along` x, and `up`.
    fn vector(&self, along: Value, across: Value, up: Value) -> Value {
        if self.dimension == 2 { json!([along, up]) } else { json!([along, across, up]) }
    }

    fn sides(&self) -> [&'static str; 2] {
        if self.dimension == 2 { ["ymin", "ymax"] } else { ["zmin", "zmax"] }
    }

    /// The parts along x and y of a unit of shear, which in 3D is oblique to the grid.
    fn direction(&self) -> [f64; 2] {
        if self.dimension == 2 { [1.0, 0.0] } else { [0.6, 0.8] }
    }

    /// The fault is under this effective `compression` and `shear` in situ.
    fn case(&self, [compression, shear]: [f64; 2], friction: Value, time: Value) -> Value {
        let ([x, y], [base, top]) = (self.direction().map(|part| part * shear), self.sides());
        let level = json!({"displacement": self.vector(Value::Null, Value::Null, json!(0))});
        let mut case = json!({
            "domain": {"min": vec![0; self.dimension], "max": vec![1; self.dimension]},
            "mesh": {"cells": self.vector(json!(3), json!(2), json!(3))},
            "material": {
                "shear_modulus": self.modulus, "poisson_ratio": 0, "biot_coefficient": 0, "compressibility": 1,
                "permeability": 1, "viscosity": 1,
            },
            "boundaries": {"xmin": level, "xmax": level, "ymin": level, "ymax": level},
            "in_situ": {"stress": {"xx": -compression, "yy": -compression}},
            "cracks": [{"name": "fault", "friction": with(json!({"coefficient": 0.5, "slips": true}), friction)}],
            "time": time,
        });
        case["boundaries"][base] = json!({"displacement": vec![0; self.dimension]});
        case["boundaries"][top] = json!({"displacement": self.vector(json!(0), json!(0), Value::Null)});
        if self.dimension == 2 {
            case["cracks"][0]["points"] = json!([[0, 0.46], [1, 0.46]]);
            with(case, json!({"in_situ": {"stress": {"xy": x}}}))
        } else {
            case["cracks"][0]["polygon"] = json!([[0, 0, 0.46], [1, 0, 0.46], [1, 1, 0.46], [0, 1, 0.46]]);
            with(case, json!({"in_situ": {"stress": {"zz": -compression, "xz": x, "yz": y}}}))
        }
    }

    fn under(&self, pressure: Value, case: Value) -> Value {
        with(case.clone(), json!({"regions": [{"box": case["domain"], "pressure": pressure}]}))
    }

    /// With G = 1000, `4 − 1000 δ = (10 − t) (0.5 − 0.2 δ/D)` from t = 2 on.
    fn weakening(&self, distance: f64) -> Value {
        let friction = json!({"weakening": {"residual": 0.3, "distance": distance}});
        let case = self.case([10.0, 4.0], friction, json!({"end": 6, "outputs": [1, 3, 6]}));
        self.under(ramps(&[0.0, 10.0], &[0.0, 10.0]), case)
    }

    /// Under 10 MPa, with f₀ = 0.5 at 1 µm/s, a = 0.01, b = 0.015 and D = 1 mm.
    fn rate_state(&self, friction: f64, law: &str, time: Value) -> Value {
        let law = json!({
            "a": 0.01, "b": 0.015, "distance": 1e-3, "reference_velocity": 1e-6, "initial_velocity": 1e-6, "law": law,
        });
        let case = self.case([1e7, 1e7 * friction], json!({"rate_state": law}), time);
        self.under(json!(0), with(case, json!({"material": {"density": 2500}})))
    }
}

#[test]
fn a_block_that_is_stiffer_than_its_fault_weakens_slides_slowly() {
    let slip = |time: f64| (0.5 * (time - 2.0) / (1000.0 - 20.0 * (10.0 - time))).max(0.0);
    for block in BLOCKS {
        let result = solve(&block.weakening(0.01));
        assert_series(&result, "mean_slip", &[1.0, 3.0, 6.0].map(slip), 1e-5);
        assert_eq!(result["cracks"]["fault"]["instability_time"], Value::Null);
        assert!(result["verdicts"][0].get("instability_time").is_none() && !warns(&result, &["at t = "]), "{result}");
    }
}

#[test]
fn a_softer_one_runs_away_as_it_fails_and_stops_at_its_residual_strength() {
    let slip = |time: f64| (4.0 - 0.3 * (10.0 - time)) / 1000.0;
    for block in BLOCKS {
        let result = solve(&block.weakening(1e-3));
        assert_series(&result, "mean_slip", &[0.0, slip(3.0), slip(6.0)], 1e-5);
        assert_near(last(&result["verdicts"][0]["instability_time"]), 2.0, 0.01);
        assert!(warns(&result, &["fewer than three cells"]), "G D/(Δf σ′) is 1.5 cells: {}", result["warnings"]);
    }
}

#[test]
fn a_steady_load_tells_whether_slip_runs_away_on_its_way() {
    for (distance, slip, instability) in [(0.01, 2.0 / 920.0, Value::Null), (1e-3, 2.8e-3, json!(0.0))] {
        let case = with(BLOCKS[0].weakening(distance), json!({"time": {"steady": true, "end": null, "outputs": null}}));
        let result = solve(&BLOCKS[0].under(json!(6), case));
        assert_series(&result, "mean_slip", &[slip], 1e-5);
        assert_eq!(result["cracks"]["fault"]["instability_time"], instability);
    }
}

/// Under an even load it runs away if it is longer than `1.158 G D/((1 − ν) Δf σ′)` (Uenishi and Rice, 2003), however far the load overshoots.
#[test]
fn a_sudden_load_does_not_hide_an_instability() {
    for (share, is_unstable) in [(0.8, false), (1.3, true), (8.0, true)] {
        // It fails under σ′ = 20, and is 2 long.
        let distance = 2.0 / share * 0.75 * 0.2 * 20.0 / (1.158 * 1000.0);
        let friction = json!({"coefficient": 0.6, "weakening": {"residual": 0.4, "distance": distance}});
        let mut case =
            lone_crack(0.6, json!({"mesh": {"cells": [48, 4], "refine": {"min": [-1.2, -0.1], "max": [1.2, 0.1]}}}));
        case["cracks"][0] =
            with(case["cracks"][0].take(), json!({"points": [[-1, 0.01], [1, 0.01]], "friction": friction}));
        let in_situ = |stress: f64| json!({"in_situ": {"stress": {"xx": -stress, "yy": -stress, "xy": 12}}});
        let overstressed = with(case.clone(), json!({"in_situ": {"stress": {"xx": -20, "yy": -20, "xy": 14}}}));
        let steady = BLOCKS[0].under(json!(16), with(case.clone(), in_situ(30.0)));
        let time = json!({"time": {"steady": null, "end": 2}});
        let jump = BLOCKS[0].under(json!({"times": [1], "values": [16]}), with(steady.clone(), time));
        for (case, time) in [(overstressed, 0.0), (steady, 0.0), (jump, 1.0)] {
            let got = solve(&case)["cracks"]["fault"]["instability_time"].as_f64();
            assert_eq!(got, is_unstable.then_some(time), "at {share} of the critical length, in {case}");
        }
    }
}

#[test]
fn a_chosen_mesh_resolves_the_weakening_and_its_estimate_covers_the_instability() {
    let result = solve(&with(BLOCKS[0].weakening(1e-3), json!({"mesh": null})));
    let error = (last(&result["cracks"]["fault"]["instability_time"]) - 2.0).abs();
    assert!(error <= last(&result["accuracy"]["errors"]["/cracks/fault/instability_time"]) && error < 0.02);
    assert!(!warns(&result, &["fewer than three cells"]), "{}", result["warnings"]);
}

/// Behind a rigid spring, the state has a closed form in the slip after a step from 1 to 10 µm/s.
#[test]
fn a_step_in_the_rate_gives_the_direct_effect_and_then_that_of_the_state() {
    let (times, step) = ([20.0, 100.0, 200.0, 600.0], 10_f64.ln());
    let aging: fn(f64) -> f64 = |left| (9.0 * left).ln_1p();
    for (law, log_ratio) in [("aging", aging), ("slip", |left| 10_f64.ln() * left)] {
        let log_ratios = times.map(|time| log_ratio((-1e-5 * time / 1e-3_f64).exp()));
        for dimension in [2, 3] {
            let block = Block { dimension, modulus: 1e12 };
            let mut case = block.rate_state(0.5, law, json!({"end": 600, "outputs": times}));
            let [x, y] = block.direction().map(|part| ramps(&[0.0, 600.0], &[0.0, 6e-3 * part]));
            case["boundaries"][block.sides()[1]]["displacement"] = block.vector(x, y, Value::Null);
            let (result, column) = crack_columns(&case);
            let rise = log_ratios.map(|log_ratio| 1e7 * (0.01 * step + 0.015 * (log_ratio - step)));
            let firsts = |name| Vec::from_iter(column(name).chunks(column(name).len() / 4).map(|own| own[0]));
            let got = Vec::from_iter(firsts("shear_stress").iter().map(|shear| shear - 5e6));
            assert!(relative_error(&got, &rise) < 0.01, "{law} in {dimension}D: got {got:?}, want {rise:?}");
            assert!(relative_error(&firsts("state"), &log_ratios.map(|it| 100.0 * it.exp())) < 0.01);
            assert_series(&result, "max_slip_rate", &[1e-5; 4], 0.01);
            assert_eq!(result["cracks"]["fault"]["instability_time"], Value::Null);
        }
    }
}

/// Far above steady sliding the rate has no bound at `a / (V (b/D − G/σ′))` (Dieterich, 1992).
#[test]
fn an_old_fault_under_a_soft_spring_accelerates_to_an_earthquake_and_heals() {
    for dimension in [2, 3] {
        let block = Block { dimension, modulus: 5e7 };
        let result = solve(&block.rate_state(0.65, "aging", json!({"end": 2000, "outputs": [500, 2000]})));
        let fault = &result["cracks"]["fault"];
        assert_near(last(&fault["instability_time"]), 1000.0, 5.0);
        let rates = numbers(&fault["max_slip_rate"]);
        assert!((rates[0] / 2e-6 - 1.0).abs() < 0.01 && rates[1] < 1e-9, "{rates:?}");
        assert!(last(&fault["peak_slip_rate"]["value"]) > 0.01 * 1e7 / (0.5 * (5e7_f64 * 2500.0).sqrt()));
    }
}

/// The threshold follows the effective stress: here it falls to a twentieth of that in situ.
#[test]
fn an_earthquake_under_a_high_pressure_is_told() {
    let block = Block { dimension: 2, modulus: 5e5 };
    let mut case = block.rate_state(0.01, "aging", json!({"end": 4e4, "tolerance": 1e-3}));
    case["cracks"][0]["friction"]["rate_state"]["initial_velocity"] = json!(1e-30);
    case["boundaries"]["ymax"]["displacement"][0] = ramps(&[0.0, 4e4], &[0.0, 0.5]);
    let fault = solve(&block.under(json!(9.5e6), case))["cracks"]["fault"].take();
    let in_situ = 0.01 * 1e7 / (0.5 * (5e5_f64 * 2500.0).sqrt());
    assert!((0.05 * in_situ..in_situ).contains(&last(&fault["peak_slip_rate"]["value"])), "{fault}");
    assert!(fault["instability_time"].is_number());
}

/// Held at its top, the block is pressed by `2 G tan ψ δ`, so `4 − G δ = 0.5 (4 + 2 G tan ψ δ)`.
#[test]
fn dilation_opens_a_fault_and_clamps_it() {
    let tangent = 20_f64.to_radians().tan();
    let slip = 2e-3 / (1.0 + tangent);
    for block in BLOCKS {
        let mut case = block.case([10.0, 4.0], json!({"dilation_degrees": 20}), json!({"steady": true}));
        case["boundaries"][block.sides()[1]]["displacement"] = json!(vec![0; block.dimension]);
        // The sides must let it rise, so they carry the shear of the closed form.
        for (axis, part) in ["x", "y"].into_iter().zip(block.direction()).take(block.dimension - 1) {
            for (end, sign) in [("min", 1.0), ("max", -1.0)] {
                let traction = block.vector(json!(0), json!(0), json!(sign * part * 1000.0 * slip));
                case["boundaries"][format!("{axis}{end}")] = json!({"traction": traction});
            }
        }
        let result = solve(&block.under(json!(6), case));
        assert_series(&result, "mean_slip", &[slip], 1e-5);
        assert_series(&result, "mean_opening", &[tangent * slip], 1e-5);
    }
}

#[test]
fn a_law_may_vary_along_its_crack() {
    let angles = json!({"dilation_degrees": {"along": [0, 1], "values": [0, 20]}});
    let case = BLOCKS[0].under(json!(6), BLOCKS[0].case([10.0, 4.0], angles, json!({"steady": true})));
    let (_, column) = crack_columns(&with(case, json!({"mesh": {"cells": [40, 9]}})));
    let points = column("along").into_iter().zip(column("slip")).zip(column("opening"));
    for ((along, slip), opening) in points.filter(|it| (0.1..0.9).contains(&it.0.0)) {
        assert_near(opening / slip.abs(), (20.0 * along).to_radians().tan(), 0.005);
    }
}

/// A joint under a cover that bends freely, between two pressures.
fn joint(block: &Block) -> Value {
    let mut case = block.case([10.0, 4.0], json!({}), json!({"steady": true}));
    let law = json!({"friction": null, "aperture": 1e-3, "normal_stiffness": 1e3, "biot_coefficient": 1, "transmissivity": 0});
    case["cracks"][0] = with(case["cracks"][0].take(), law);
    let outline = &mut case["cracks"][0][if block.dimension == 2 { "points" } else { "polygon" }];
    outline.as_array_mut().unwrap().iter_mut().for_each(|point| point[0] = json!(1e3 * last(&point[0])));
    case["boundaries"] = json!({"xmin": {"pressure": 1}, "xmax": {"pressure": 0}});
    case["boundaries"][block.sides()[0]] = json!({"displacement": vec![0; block.dimension]});
    let (max, cells) = (block.vector(json!(1e3), json!(1), json!(1)), block.vector(json!(40), json!(2), json!(3)));
    with(case, json!({"domain": {"max": max}, "mesh": {"cells": cells}, "in_situ": null}))
}

/// The fourth power of the aperture is linear along it.
#[test]
fn a_joint_that_its_pressure_opens_passes_the_cubic_law_s_flow() {
    for block in BLOCKS {
        let (result, column) = crack_columns(&joint(&block));
        let mean = 0.8 * 31.0 / 15.0 - 1.0;
        assert_series(&result, "mean_opening", &[1e-3 * mean], 3e-3);
        let want = Vec::from_iter(column("x").iter().map(|x| 1e-3 * (16.0 - 15.0 * x / 1e3).powf(0.25)));
        assert!(relative_error(&column("aperture"), &want) < 0.01);
        // At the outlet itself it is extrapolated along a steep gradient.
        let flows = Vec::from_iter(
            column("flow_along_x").into_iter().zip(column("x")).filter(|it| it.1 < 950.0).map(|it| it.0),
        );
        assert!(relative_error(&flows, &vec![1e3 * 15e-12 / (48.0 * 1e3); flows.len()]) < 0.01, "{flows:?}");
    }
}

#[test]
fn the_volumes_balance_while_a_crack_slides_opens_and_shuts() {
    let laws = json!({"weakening": {"residual": 0.45, "distance": 0.01}, "dilation_degrees": 5});
    for block in BLOCKS {
        let mut case = block.case([10.0, 4.0], laws.clone(), json!({"end": 3, "outputs": 3}));
        let conduit = json!({"aperture": 0.1, "normal_stiffness": 1e3, "biot_coefficient": 1, "transmissivity": 1e-4});
        case["cracks"][0] = with(case["cracks"][0].take(), conduit);
        let rate = json!({"times": [0, 1, 2], "values": [0.2, -0.18, 0]});
        let well = json!({"name": "well", "position": block.vector(json!(0.5), json!(0.5), json!(0.46)), "radius": 0.3, "rate": rate});
        let rock = json!({"compressibility": 1e-3, "permeability": 1e-3});
        let (result, column) = crack_columns(&with(case, json!({"wells": [well], "material": rock})));
        let stresses = column("effective_normal_stress");
        let [first, .., end] = Vec::from_iter(stresses.chunks(stresses.len() / 3))[..] else { panic!() };
        assert!(first.iter().any(|&stress| stress > -1e-9) && end.iter().all(|&stress| stress < -1.0), "{stresses:?}");
        assert!(last(&result["mass_balance"]["relative_error"]) < 1e-6, "{}", result["mass_balance"]);
    }
}

#[test]
fn a_block_that_nothing_stops_fails_with_the_time_and_the_place() {
    let free = json!({"boundaries": {"ymax": {"displacement": null, "traction": [0, 0]}}});
    let error = try_solve(&with(BLOCKS[0].weakening(0.01), free)).unwrap_err().to_string();
    assert!(error.contains("at t = ") && error.contains("\"fault\"") && error.contains("near ("), "{error}");
}

#[test]
fn numbers_that_make_no_sense_are_refused_with_the_remedy() {
    let changed = |mut case: Value, law: Value| {
        case["cracks"][0] = with(case["cracks"][0].take(), law);
        case
    };
    let (weakening, creeping) = (BLOCKS[0].weakening(0.01), BLOCKS[0].rate_state(0.5, "aging", json!({"end": 1})));
    let residual = json!({"along": [0, 0.5, 1], "values": [0.3, 0.6, 0.3]});
    for (case, words) in [
        (changed(weakening.clone(), json!({"friction": {"weakening": {"residual": residual}}})), "0.6, above the peak"),
        (changed(weakening.clone(), json!({"friction": {"weakening": {"distance": 0}}})), "weakening/distance"),
        (changed(weakening.clone(), json!({"friction": {"dilation_degrees": 75}})), "below 60 degrees"),
        (changed(weakening.clone(), json!({"aperture": 1e-4, "conductivity": 1e-12})), "a second time"),
        (changed(creeping.clone(), json!({"friction": {"rate_state": {"law": "ageing"}}})), "\"aging\""),
        (with(creeping.clone(), json!({"material": {"density": null}})), "/material/density"),
        (with(creeping.clone(), json!({"in_situ": {"stress": {"xy": 0}}})), "check \"in_situ\""),
        (with(creeping, json!({"time": {"end": null, "steady": true}})), "needs time steps"),
    ] {
        assert!(refusal(&case).contains(words), "{}", refusal(&case));
    }
    let stateless =
        changed(BLOCKS[0].rate_state(0.45, "aging", json!({"end": 1})), json!({"friction": {"rate_state": {"b": 0}}}));
    assert!(warns(&solve(&stateless), &["no real state", "initial_velocity"]));
    let wide = solve(&changed(joint(&BLOCKS[0]), json!({"aperture": 0.5})));
    assert!(warns(&wide, &["this wide", "write \"0.5 mm\""]), "{}", wide["warnings"]);
    let locked = solve(&changed(weakening, json!({"friction": {"slips": false}})));
    assert!(warns(&locked, &["weakening", "no effect on a locked fault"]), "{}", locked["warnings"]);
}
