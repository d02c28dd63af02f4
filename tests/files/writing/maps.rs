//! Maps of fields, held against closed forms pixel by pixel.

use base64::{Engine, engine::general_purpose::STANDARD};
use colorous::{Color, RED_BLUE, VIRIDIS};
use serde_json::{Value, json};

use super::{Desk, barrier, changed, decode_png, paths};

/// Checks the SVG's first image, at fractions of its width and height from the bottom left. `None` skips a pixel.
#[track_caller]
pub fn check_colours(svg: &str, wanted: impl Fn(f64, f64) -> Option<Color>) {
    let bytes = STANDARD.decode(svg.split_once("base64,").unwrap().1.split_once('"').unwrap().0).unwrap();
    let (width, pixels) = decode_png(&bytes);
    let height = pixels.len() / width;
    let mut checked = 0;
    for (index, pixel) in pixels.iter().enumerate().step_by(7) {
        let x = ((index % width) as f64 + 0.5) / width as f64;
        let y = 1.0 - ((index / width) as f64 + 0.5) / height as f64;
        let Some(colour) = wanted(x, y) else { continue };
        let near = pixel.iter().zip(colour.as_array()).all(|(&got, want)| got.abs_diff(want) <= 4);
        assert!(near, "at ({x}, {y}) the colour is {pixel:?}, not {colour:?}");
        checked += 1;
    }
    assert!(checked > width * height / 8);
}

/// A colour for each side, from a fiftieth of a cell off the crack.
fn by_side(distance: f64, left: Color, right: Color) -> Option<Color> {
    (distance.abs() > 0.002).then_some(if distance < 0.0 { left } else { right })
}

fn solid_barrier() -> Value {
    let mut case = changed(barrier(3.0, 1.0), "probes", json!([]));
    case["domain"] = json!({ "min": [0, 0, 0], "max": [1, 1, 1] });
    case["mesh"]["cells"] = json!([5, 3, 4]);
    case["boundaries"]["xmin"]["displacement"] = json!([0, 0, 0]);
    let plane = json!([[0.3, 0, 0], [0.3, 1, 0], [0.7, 1, 1], [0.7, 0, 1]]);
    changed(case, "cracks", json!([{ "name": "fault", "polygon": plane }]))
}

#[test]
fn the_jump_is_sharp_on_the_true_crack() {
    let [low, middle, high] = [0.0, 0.5, 1.0].map(|share| VIRIDIS.eval_continuous(share));
    let desk = Desk::solved(&barrier(3.0, 1.0));
    check_colours(&desk.svg("pressure", ""), |x, y| by_side(x - 0.3 - 0.4 * y, high, low));
    let zoomed = desk.svg("pressure", "--window 0.25,0.75,0,0.5 --min 1 --max 5");
    check_colours(&zoomed, |x, y| by_side(0.25 + 0.5 * x - 0.3 - 0.2 * y, middle, low));
}

#[test]
fn slices_and_fault_maps_show_a_solid() {
    let [low, middle, high] = [0.0, 0.5, 1.0].map(|share| VIRIDIS.eval_continuous(share));
    let desk = Desk::solved(&solid_barrier());
    check_colours(&desk.svg("pressure", "--slice y --at 0.4"), |x, z| by_side(x - 0.3 - 0.4 * z, high, low));
    check_colours(&desk.svg("pressure", "--slice z --at 1"), |x, _| by_side(x - 0.7, high, low));
    // The normal points towards +x, so the plus side has the pressure 1.
    let map = desk.svg("crack-fault", "--quantity pressure_plus --min 0.5 --max 1.5");
    check_colours(&map, |x, y| ((x - 0.5).abs().max((y - 0.5).abs()) < 0.469).then_some(middle));
    assert!(map.contains(">along strike [m]<") && map.contains(">up dip [m]<"));
    desk.fails("plot out pressure --slice z --at 2", 2, "z runs from 0 to 1");
    desk.fails("plot out pressure --window 0,1,0,1", 2, "window needs slice");
    desk.succeeds("plot out mesh crack-fault displacement --deformed --streamlines --format png --width 300");
}

#[test]
fn a_signed_field_is_white_at_zero() {
    let desk = Desk::solved(&changed(barrier(3.0, -1.0), "cracks", json!([])));
    // The pressure is 3 − 4x, on a scale from −3 in blue to 3 in red.
    check_colours(&desk.svg("pressure", ""), |x, _| Some(RED_BLUE.eval_continuous(0.5 - (3.0 - 4.0 * x) / 6.0)));
}

#[test]
fn streamlines_cross_a_crack_only_if_it_leaks() {
    let crossings = |transmissivity: Value| {
        let crack = json!([{ "name": "fault", "points": [[0.5, 0.2], [0.5, 0.8]], "transmissivity": transmissivity }]);
        let case = changed(changed(barrier(3.0, 1.0), "cracks", crack), "mesh", json!({ "cells": [21, 21] }));
        let svg = Desk::solved(&case).svg("pressure", "--streamlines");
        let crack = paths(&svg, r##""#1A1A1A" stroke-width="13""##).concat();
        let ([x, bottom], [_, top]) = (crack[0], crack[crack.len() - 1]);
        let lines = paths(&svg, r##""#FFFFFF" stroke-width="9""##);
        assert!(lines.len() > 20);
        let crosses =
            |ends: &[[f64; 2]]| (ends[0][0] < x) != (ends[1][0] < x) && (top + 3.0..bottom - 3.0).contains(&ends[0][1]);
        lines.iter().filter(|line| line.len() > 3 && line.windows(2).any(crosses)).count()
    };
    assert_eq!(crossings(json!(0)), 0);
    assert!(crossings(json!("infinite")) > 10);
}

#[test]
fn a_deformed_crack_opens_by_the_stated_multiple() {
    // A traction of 1 opens a spring of stiffness 500 by 0.002, which is drawn as a tenth of the domain.
    let crack = json!([{ "name": "fault", "points": [[0.4, 0], [0.4, 1]], "normal_stiffness": 500 }]);
    let mut case = changed(barrier(0.0, 0.0), "cracks", crack);
    case["material"]["poisson_ratio"] = json!(0);
    case["boundaries"]["xmax"]["traction"] = json!([1, 0]);
    let svg = Desk::solved(&case).svg("displacement", "--exaggeration 50");
    let width = |style: &str| {
        let across: Vec<_> = paths(&svg, style).concat().iter().map(|point| point[0]).collect();
        across.iter().copied().fold(f64::MIN, f64::max) - across.iter().copied().fold(f64::MAX, f64::min)
    };
    let share = width(r#"stroke-width="11""#) / width(r##""#6B6B6B" stroke-width="8""##);
    assert!((share - 0.1).abs() < 1e-3 && svg.contains("drawn 50 times"), "{share}");
}
