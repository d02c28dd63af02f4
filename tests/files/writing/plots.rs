//! `poroshift plot`: what it draws, what it says on the axes, and what it refuses.

use serde_json::{Value, json};

use super::{Desk, barrier, changed, decode_png, paths};

fn injection() -> Value {
    let well = json!([{ "name": "injector", "position": [0.2, 0.6], "radius": 0.15, "rate": 2 }]);
    let case = changed(changed(barrier(0.0, 0.0), "wells", well), "time", json!({ "end": 3, "outputs": [1, 3] }));
    changed(case, "units", json!({ "length": "km", "pressure": "MPa", "time": "h" }))
}

#[track_caller]
pub fn check_texts(svg: &str, texts: &[&str]) {
    for text in texts {
        assert!(svg.contains(&format!(">{text}</text>")), "{text} is not in the picture");
    }
}

#[test]
fn every_plot_comes_in_both_formats_with_its_units() {
    let desk = Desk::solved(&injection());
    desk.succeeds("plot out --width 240");
    let fields = "pressure displacement darcy_flux stress effective_stress mean_effective_stress sqrt_j2";
    for name in fields.split(' ').chain(["mesh", "probes", "wells", "mass_balance", "crack-fault"]) {
        let png = desk.read(&format!("{name}.png"));
        assert_eq!((&png[1..4], &png[16..20]), (&b"PNG"[..], &240_u32.to_be_bytes()[..]), "{name}");
        assert!(desk.read(&format!("{name}.svg")).ends_with(b"</svg>\n"), "{name}");
    }
    let pressure = desk.svg("pressure", "--time 1");
    check_texts(&pressure, &["Pressure at t = 1 h", "x [km]", "y [km]", "pressure [MPa]", "injector", "fault"]);
    check_texts(&desk.svg("wells", ""), &["time [h]", "volume [km²]", "injector"]);
    check_texts(&desk.svg("mesh", ""), &["Mesh of 9 × 7 cells", "true crack", "surrogate crack", "west"]);
    check_texts(&desk.svg("crack-fault", "--quantity slip"), &["distance along the crack [km]", "t = 1 h", "t = 3 h"]);
    assert!(!desk.svg("probes", "--only east").contains(">west<"));
}

#[test]
fn a_bore_has_its_limits_its_test_and_its_intakes() {
    let well =
        json!([{ "name": "=I", "position": [0.2, 0.6], "bore": { "radius": 1e-4 }, "rate": 2, "max_pressure": 1e3 }]);
    let desk = Desk::solved(&changed(injection(), "wells", well));
    let (wells, test) = (desk.svg("wells", "--quantity pressure"), desk.svg("well_test", ""));
    check_texts(&wells, &["thin dashes: the limits on the pressure, and the rate that was asked for", "1000"]);
    check_texts(&test, &["=I, from t = 0 h", "elapsed time [h]", "change", "derivative"]);
    let table = String::from_utf8(desk.read("intakes.csv")).unwrap();
    assert!(
        table.starts_with("well,stretch,region,conduit,time [h],rate [km2/h],volume [km2]\n'=I,0,,,1.0,2.0,"),
        "{table}"
    );
}

#[test]
fn the_png_has_its_lines_dots_and_text_where_the_svg_has_them() {
    let desk = Desk::solved(&injection());
    desk.succeeds("plot out wells --quantity volume --width 1600");
    let (svg, png) = (String::from_utf8(desk.read("wells.svg")).unwrap(), desk.read("wells.png"));
    let (width, pixels) = decode_png(&png);
    // A single panel is 800 units wide.
    let colour_at = |[x, y]: [f64; 2]| pixels[(2.0 * y) as usize * width + (2.0 * x) as usize];
    let curve = paths(&svg, r#"stroke-width="16""#).pop().unwrap();
    let (blue, [x, y]) = (colorous::CATEGORY10[0].as_array(), [0, 1].map(|it| 0.6 * curve[0][it] + 0.4 * curve[1][it]));
    assert_eq!(colour_at([x, y]), blue);
    assert_ne!(colour_at([x, y + 1.8]), blue);
    assert_eq!(colour_at([curve[0][0], curve[0][1] + 1.8]), blue, "the dot is wider than the line");
    // The title's baseline starts at (14, 30), and its first letter is a capital of 17 units.
    let is_dark = |y: f64| (14..30).any(|x| colour_at([f64::from(x), y])[0] < 100);
    assert_eq!([14.0, 20.0, 28.0, 33.0].map(is_dark), [false, true, true, false]);
    desk.succeeds("plot out wells --quantity volume --width 1600");
    assert!(desk.read("wells.png") == png);
}

#[test]
fn the_program_carries_the_licences_of_its_font_and_its_libraries() {
    let notices = String::from_utf8(Desk::new().command("notices").stdout).unwrap();
    for words in ["Bitstream Vera Fonts Copyright", "Swagger UI", "plotters", "tiny-skia", "@codemirror/view"] {
        assert!(notices.contains(words), "{words}");
    }
}

#[test]
fn a_profile_shows_friction_and_flow_only_where_the_crack_has_them() {
    let mut case = barrier(3.0, 1.0);
    case["cracks"] = json!([
        { "name": "fault", "points": [[0.3, 0], [0.3, 1]], "friction": { "coefficient": 0.6 } },
        { "name": "joint", "points": [[0.5, 0.4], [0.9, 0.7]], "conductivity": 1, "transmissivity": 10 },
    ]);
    let desk = Desk::solved(&case);
    let [fault, joint] = ["crack-fault", "crack-joint"].map(|name| desk.svg(name, ""));
    check_texts(&fault, &["Coulomb stress", "failure", "slip tendency", "plus side", "law normal"]);
    check_texts(&joint, &["crack pressure", "flow along"]);
    assert!(!fault.contains("flow along") && !joint.contains("Coulomb"));
}

#[test]
fn map_coordinates_keep_their_digits_and_no_load_draws_zeros() {
    let mut case = changed(changed(barrier(0.0, 0.0), "probes", json!([])), "cracks", json!([]));
    case["domain"] = json!({ "min": [500_000, 6_200_000], "max": [500_001, 6_200_001] });
    let svg = Desk::solved(&case).svg("pressure", "--deformed --streamlines");
    check_texts(&svg, &["500000.4", "6200000.4"]);
    assert!(svg.contains("everywhere 0 Pa") && !svg.contains(">NaN"));
}

#[test]
fn extreme_limits_are_drawn() {
    let desk = Desk::solved(&injection());
    for limits in ["--min=-9e99 --max 9e99", "--min 0 --max 1e-90", "--min 1 --max 1.00000001"] {
        desk.succeeds(&format!("plot out pressure {limits} --width 200"));
        desk.succeeds(&format!("plot out wells --quantity volume {limits} --width 200"));
    }
    check_texts(&desk.svg("pressure", "--min 0 --max 3e-20"), &["pressure [10⁻²¹ MPa]", "0", "15", "30"]);
}

#[test]
fn names_stay_text_and_reach_no_path() {
    let mut case = barrier(3.0, 1.0);
    case["cracks"][0]["name"] = json!("../<b>&");
    let desk = Desk::solved(&case);
    desk.succeeds("plot out crack-../<b>& --format svg");
    let svg = String::from_utf8(desk.read("crack-..__b__~0.svg")).unwrap();
    assert!(svg.contains("../&lt;b&gt;&amp;") && !svg.contains("<b>"));
}

#[test]
fn bad_options_are_refused_with_the_remedy() {
    let desk = Desk::solved(&injection());
    for (line, words) in [
        ("presure", "this run has: pressure, displacement"),
        ("pressure --time 2", "the nearest are 1, 3"),
        ("pressure --time NaN", "time must be a finite number"),
        ("pressure --min 2 --max 1", "min must be below max"),
        ("pressure --width 9000", "from 200 to 4000"),
        ("pressure --window 0,1,0", "four numbers"),
        ("pressure --window 5,6,0,1", "outside the domain, which is 0,1,0,1"),
        ("pressure --exaggeration 1e30", "or less"),
        ("pressure --slice z", "slice does not apply"),
        ("mesh --streamlines", "streamlines does not apply"),
        ("probes --only north", "is not one of: west, east"),
        ("wells --quantity skin", "is not one of: pressure, volume, rate"),
        ("crack-fault --min 0", "need quantity"),
    ] {
        desk.fails(&format!("plot out {line}"), 2, words);
    }
}

#[test]
fn a_convergence_study_has_guides_of_the_first_and_second_order() {
    let case = changed(injection(), "time", json!({ "steady": true }));
    let desk = Desk::solved(&json!({ "case": case, "convergence": { "cells": [9, 18, 27] } }));
    check_texts(&desk.svg("convergence", ""), &["cells along x", "18", "order 1", "order 2", "flux law", "5%"]);
    let svg = desk.svg("convergence", "--quantity cracks.fault.residuals.traction_law_normal");
    let dashes = paths(&svg, r##""#6B6B6B" stroke-width="10""##);
    let guides: Vec<_> = dashes.chunk_by(|dash, next| dash[0][0] < next[0][0]).map(<[_]>::concat).collect();
    let [first, second] = &guides[..] else { panic!("there must be two guides") };
    let slope = |guide: &[[f64; 2]]| guide.last().map(|[x, y]| (y - guide[0][1]) / (x - guide[0][0])).unwrap();
    assert!((slope(second) / slope(first) - 2.0).abs() < 0.02);
    let curve = &paths(&svg, r#"stroke-width="16""#)[1];
    assert!(((curve[1][0] - curve[0][0]) / (curve[2][0] - curve[0][0]) - 2_f64.log(3.0)).abs() < 1e-3);
}

#[test]
fn a_sweep_is_drawn_against_each_parameter() {
    let sweep = json!({ "/boundaries/xmin/pressure": ["4 Pa", "1 Pa", "2 Pa"], "/material/viscosity": [1, 2] });
    let desk = Desk::solved(&json!({ "case": barrier(3.0, 1.0), "sweep": sweep }));
    desk.succeeds("plot out --width 200");
    assert!(["sweep.png", "sweep-2.svg"].iter().all(|name| desk.files().contains(&name.to_string())));
    // West of the barrier the pressure is that of the swept side.
    let svg = desk.svg("sweep", "--quantity probes.west.pressure");
    check_texts(&svg, &["/boundaries/xmin/pressure [Pa]", "pressure [Pa]"]);
    let curve = paths(&svg, r#"stroke-width="16""#).pop().unwrap();
    let shares = [0, 1].map(|axis| (curve[1][axis] - curve[0][axis]) / (curve[2][axis] - curve[0][axis]));
    assert!(shares.iter().all(|share| (share - 1.0 / 3.0).abs() < 1e-3), "{shares:?}");
    desk.fails("plot out sweep --time 1", 2, "time does not apply");
}
