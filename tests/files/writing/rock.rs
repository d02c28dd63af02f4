//! Maps of the rock, and the edges of regions on every map.

use colorous::VIRIDIS;
use serde_json::{Value, json};

use super::{Desk, barrier, changed, maps::check_colours, paths};

const EDGE: &str = r##""#484848" stroke-width="5""##;

/// Sand below y = 0.3 + 0.4 x, and a hundred times tighter shale above it.
fn dipping() -> Value {
    let shale = json!({ "name": "<shale>", "polygon": [[0, 0.3], [1, 0.7], [1, 1], [0, 1]], "material": { "permeability": 0.01 } });
    changed(changed(barrier(3.0, 1.0), "cracks", json!([])), "regions", json!([shale]))
}

/// The lines in a style, at fractions of the first image's width and height from its bottom left.
fn segments(svg: &str, style: &str) -> Vec<Vec<[f64; 2]>> {
    let tag = svg.split_once("<image").unwrap().1;
    let number = |key: &str| -> f64 {
        tag.split_once(&format!(" {key}=\"")).unwrap().1.split('"').next().unwrap().parse().unwrap()
    };
    let [left, top, width, height] = ["x", "y", "width", "height"].map(number);
    let fractions = |[x, y]: [f64; 2]| [(x - left) / width, 1.0 - (y - top) / height];
    paths(svg, style).into_iter().map(|path| path.into_iter().map(fractions).collect()).collect()
}

#[track_caller]
fn check_length(svg: &str, wanted: f64) {
    let lines = segments(svg, EDGE);
    let length: f64 =
        lines.iter().flat_map(|line| line.array_windows()).map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1])).sum();
    assert!((length - wanted).abs() < 0.005 * wanted, "the edges are {length} long, not {wanted}");
}

#[test]
fn the_rock_changes_colour_on_the_true_edge() {
    let desk = Desk::solved(&dipping());
    let by_side = |below: f64, above: f64| {
        move |x: f64, y: f64| {
            let height = y - 0.3 - 0.4 * x;
            (height.abs() > 0.002).then(|| VIRIDIS.eval_continuous(if height < 0.0 { below } else { above }))
        }
    };
    // 1 and 0.01 on a logarithmic bar from 0.0001 to 1.
    check_colours(&desk.svg("permeability", "--min 0.0001"), by_side(1.0, 0.5));
    let regions = desk.svg("region", "");
    check_colours(&regions, by_side(0.25, 0.75));
    assert!(regions.contains("0: &lt;shale&gt;") && regions.contains("outside the regions"));
    for svg in [regions, desk.svg("pressure", "--streamlines")] {
        assert!(segments(&svg, EDGE).concat().iter().all(|[x, y]| (y - 0.3 - 0.4 * x).abs() < 0.002));
        check_length(&svg, 1.0_f64.hypot(0.4));
    }
    desk.fails("plot out region --min 0", 2, "min does not apply");
    desk.succeeds("plot out permeability --min 0 --format png --width 200");
}

#[test]
fn hidden_edges_are_left_out_and_thin_beds_are_not() {
    for dimension in [2, 3] {
        let extended = |point: [f64; 2], z: f64| json!([point[0], point[1], z][..dimension]);
        let region = |min, max, permeability: f64| json!({ "box": { "min": extended(min, 0.0), "max": extended(max, 1.0) }, "material": { "permeability": permeability } });
        let mut case = changed(dipping(), "probes", json!([]));
        case["domain"] = json!({ "min": extended([0.0; 2], 0.0), "max": extended([1.0; 2], 1.0) });
        case["mesh"]["cells"] = json!([7, 6, 2][..dimension]);
        case["boundaries"]["xmin"]["displacement"] = extended([0.0; 2], 0.0);
        // A square covers 0.4 of each face of a bed that is a fortieth of a cell thick, and a third region abuts it.
        case["regions"] = json!([
            region([0.0, 0.45], [1.0, 0.454], 0.1),
            region([0.3, 0.3], [0.7, 0.7], 0.2),
            region([0.4, 0.7], [0.6, 1.0], 0.3),
        ]);
        let svg = Desk::solved(&case).svg("youngs_modulus", if dimension == 3 { "--slice z --at 0.4" } else { "" });
        check_length(&svg, 2.0 * 0.6 + 4.0 * 0.4 + 2.0 * 0.3);
    }
}

#[test]
fn the_edges_of_a_thrown_layer_end_at_its_fault() {
    let sand = |top: f64, side: &str| json!({ "layer": { "top": top, "base": top - 0.2 }, "beside": { "crack": "f", "side": side }, "material": { "permeability": 9 } });
    let case =
        changed(dipping(), "cracks", json!([{ "name": "f", "points": [[0.3, 1], [0.7, 0]], "transmissivity": 1 }]));
    let desk = Desk::solved(&changed(case, "regions", json!([sand(0.8, "minus"), sand(0.7, "plus")])));
    // The fault is at x = 0.7 − 0.4 y.
    check_length(&desk.svg("region", ""), 0.38 + 0.46 + 0.58 + 0.5);
}

#[test]
fn an_edge_is_not_drawn_as_a_crack() {
    let desk = Desk::solved(&dipping());
    let mesh = desk.svg("mesh", "");
    assert!(mesh.contains(">surrogate edge<") && mesh.contains(">true edge<") && !mesh.contains("crack"));
    let deformed = desk.svg("pressure", "--deformed");
    assert!(paths(&deformed, r#"stroke-width="11""#).is_empty() && !paths(&deformed, EDGE).is_empty());
}

#[test]
fn one_uniform_rock_is_not_written() {
    let desk = Desk::solved(&barrier(3.0, 1.0));
    assert!(!String::from_utf8_lossy(&desk.read("fields-0000.vtu")).contains("<CellData"));
    desk.fails("plot out permeability", 2, "there is no plot named");
}
