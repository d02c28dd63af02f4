//! A deck's FAULTS as cracks.

use super::{writer::*, *};

const SHAPE: [usize; 3] = [20, 20, 2];
const WIDTH: f64 = 50.0;
const THROW: f64 = 30.0;

/// The count of the cells west of a line that runs 3 east for every 8 north, in a row.
fn west_of_fault(j: usize) -> usize {
    (6.2 + 0.375 * (j as f64 + 0.5)).round() as usize
}

/// Two layers of 20 m, thrown down to the east. Every pillar leans east by `lean` for each metre of depth.
fn thrown_grid(lean: f64) -> Arrays {
    let throw = |[i, j, _]: [usize; 3]| if i < west_of_fault(j) { 0.0 } else { THROW };
    let pillar =
        |[i, j]: [usize; 2], depth: f64| [100.0 + WIDTH * i as f64 + lean * (depth - 500.0), 100.0 + WIDTH * j as f64];
    grid(SHAPE, pillar, |cell, corner| 500.0 + throw(cell) + 20.0 * (cell[2] + corner[2]) as f64)
}

/// Its records name the cells of either side.
pub fn zigzag(with_steps: bool) -> String {
    let row = |j: usize| {
        let (i, row) = (west_of_fault(j), j + 1);
        let along = if j.is_multiple_of(3) {
            format!("F {0} {0} {row} {row} 1 2 I- /", i + 1)
        } else {
            format!("'F' 2*{i} 2*{row} 1 2 'X' / west")
        };
        let steps = with_steps && j > 0 && i > west_of_fault(j - 1);
        along + &if steps { format!("\n'F' {i} {i} {row} {row} 1 2 'Y-'/\n") } else { "\n".into() }
    };
    format!("FAULTS -- of the field\n{}/\n", String::from_iter((0..SHAPE[1]).map(row)))
}

fn case() -> Value {
    with(boxed([1200.0; 2]), json!({"/cracks": [{"file": "R.DATA"}], "/mesh/cells": [12, 12, 14]}))
}

/// Only the west block is depleted, by 10 bar.
fn files(lean: f64, deck: &str) -> Files {
    let restart = depletion(SHAPE, |[i, j, _]| if i < west_of_fault(j) { 10.0 } else { 0.0 });
    [pair(&thrown_grid(lean), &restart), vec![("R.DATA", deck.into())]].concat()
}

#[track_caller]
fn assert_attitude(crack: &Value, [strike, dip, area]: [f64; 3]) {
    assert_near(&crack["strike_degrees"], strike, 1.0 / strike);
    assert_near(&crack["dip_degrees"], dip, 1.0 / dip);
    assert_near(&crack["area"], area, 0.01);
}

#[test]
fn a_zigzag_becomes_a_plane_of_its_strike_dip_and_area() {
    // The plane is x = 0.375 y + 0.5 depth, over 1000 m of y and 70 m of depth.
    let (strike, slope) = (0.375_f64.atan().to_degrees(), 1_f64.hypot(0.375));
    let [dip, area] = [(slope / 0.5).atan().to_degrees(), 1000.0 * 70.0 * slope.hypot(0.5)];
    assert_attitude(&run(&case(), &files(0.5, &zigzag(true))).0["cracks"]["F"], [strike, dip, area]);
    let longer = run(&with(case(), json!({"/cracks/0/extend": 35})), &files(0.5, &zigzag(false))).0;
    assert_attitude(&longer["cracks"]["F"], [strike, dip, 2.0 * area]);
    assert_warns(&longer, "a face is missing where it steps aside");
}

#[test]
fn each_cell_s_change_stays_on_its_own_side_and_keeps_its_integral() {
    let fine = json!({"/mesh/cells": [30, 30, 40], "/cracks/0/extend": 100, "/output/fields": ["csv"]});
    let (_, folder) = run(&with(case(), fine), &files(0.0, &zigzag(true)));
    let east = |x: f64, y: f64| x - 100.0 - WIDTH * 6.2 - 0.375 * (y - 100.0);
    let inner = |y: f64| (200.0..1000.0).contains(&y);
    for [x, y, z, minus, plus] in columns(&folder, "cracks.csv", ["x", "y", "z", "pressure_minus", "pressure_plus"]) {
        assert!(east(x, y).abs() < 0.2 * WIDTH, "the crack strays from its plane at {x}, {y}");
        if inner(y) && (-527.0..-513.0).contains(&z) {
            assert_eq!([minus.min(plus), minus.max(plus)], [-1e6, 0.0], "at {x}, {y}");
        }
    }
    // A node on the fault has a copy for each side. Those beyond it have nothing, although the zigzag reaches half a cell through it.
    let nodes = columns(&folder, "fields-0000.csv", ["x", "y", "pressure"]);
    assert!(nodes.iter().filter(|&&[x, y, _]| inner(y) && east(x, y) > 0.2 * WIDTH).all(|node| node[2] == 0.0));
    assert!(nodes.iter().all(|node| (-1.05e6..=0.0).contains(&node[2])));
    // Between rollers, the ground's mean sinks by the integral of the strain.
    let cells: usize = (0..SHAPE[1]).map(west_of_fault).sum();
    let weight = |along: f64| if along == 0.0 || along == 1200.0 { 0.5 } else { 1.0 };
    let map = columns(&folder, "subsidence.csv", ["x", "y", "subsidence"]);
    let mean = map.iter().map(|&[x, y, sunk]| weight(x) * weight(y) * sunk).sum::<f64>() / 2500.0;
    assert_near(&json!(mean), 10.0 * STRAIN_PER_BAR * cells as f64 * WIDTH * WIDTH * 40.0 / 1200_f64.powi(2), 0.01);
}

#[test]
fn a_fault_that_steps_from_layer_to_layer_is_a_plane() {
    let shape = [8, 4, 6];
    let stair = String::from_iter(
        (1..=6).map(|k| format!("S {0} {0} 1 4 {k} {k} X /\nS {1} {1} 1 4 {k} {k} Z /\n", k + 1, k + 2)),
    );
    let model = pair(&block(shape, [50.0, 100.0, 50.0], 300.0), &depletion(shape, |_| 1.0));
    let result = run(&case(), &[model, vec![("R.DATA", format!("FAULTS\n{stair}/\n").into())]].concat()).0;
    assert_near(&result["cracks"]["S"]["dip_degrees"], 45.0, 1e-6);
    assert_near(&result["cracks"]["S"]["area"], 400.0 * 300.0 * 2_f64.sqrt(), 1e-6);
    assert_warns(&result, "steps from layer to layer");
}

/// A deck in a folder of its own, whose fault `G` comes through two includes.
fn nested(innermost: &str) -> (Value, Files) {
    let deck = "RUNSPEC\nTITLE\nFAULTS\nDIMENS\n 20 20 2 /\nPATHS\n 'INC' '../include' /\n/\nGRID\nINCLUDE\n '$INC\\outer.inc' /\n\
                SKIP\nINCLUDE\n 'absent' /\nENDSKIP\nPROPS\nINCLUDE\n 'not-needed' /\n";
    let outer = format!("{}INCLUDE\n ../include/inner.inc /\n", zigzag(true));
    let included = [("model/R.DATA", deck), ("include/outer.inc", &outer), ("include/inner.inc", innermost)];
    let files = [files(0.0, ""), included.map(|(name, text)| (name, text.into())).into()].concat();
    (with(case(), json!({"/cracks/0/file": "model/R.DATA"})), files)
}

#[test]
fn includes_nest_and_names_pick_faults() {
    let (case, files) = nested("FAULTS\r\n \"G 1\" 1 4 5 5 1* 1* J+\r\n /\r\n/\r\n");
    let (result, folder) = run(&case, &files);
    assert_eq!(Vec::from_iter(result["cracks"].as_object().unwrap().keys()), ["F", "G 1"]);
    assert_near(&result["cracks"]["G 1"]["area"], 200.0 * 40.0, 1e-6);
    let again = Case::from_file(folder.path().join("out/case.json")).unwrap().solve().unwrap();
    assert_eq!(again["cracks"], result["cracks"]);
    let picked = run(&with(case.clone(), json!({"/cracks/0/names": ["G 1"]})), &files).0;
    assert_eq!(picked["cracks"].as_object().unwrap().len(), 1);
    assert_refused(&with(case, json!({"/cracks/0/names": ["H"]})), &files, &["/cracks/0/names/0", "\"F\" or \"G 1\""]);
}

#[test]
fn a_broken_deck_is_refused_with_its_place() {
    for (innermost, words) in [
        ("INCLUDE\n 'gone.inc' /\n", "line 2: cannot read \"model/gone.inc\""),
        ("INCLUDE\n '../include/outer.inc' /\n", "is included within itself"),
        ("INCLUDE\n '../../secret' /\n", "lies outside the case's folder"),
        ("INCLUDE\n '/etc/passwd' /\n", "lies outside the case's folder"),
        ("INCLUDE\n '$NONE/a' /\n", "an alias that no PATHS gives"),
        ("FAULTS\n G 1 1 1 21 1 2 X /\n/\n", "line 2: its indices must rise, within the grid's 20 × 20 × 2"),
        ("FAULTS\n G 1 2 1 2 1 2 X /\n/\n", "across its face differ"),
        ("FAULTS\n G 1 1 1 2 1 2 W /\n/\n", "\"W\" is no face"),
        ("FAULTS\n G 1 1 1 2 1 2 X /\n", "FAULTS lacks a \"/\""),
    ] {
        let (case, files) = nested(innermost);
        assert_refused(&case, &files, &["/cracks/0/file: include/inner.inc", words]);
    }
    assert_refused(
        &case(),
        &files(0.0, &format!("DIMENS\n 9 9 2 /\n{}", zigzag(true))),
        &["has 9 × 9 × 2 cells, unlike R.EGRID"],
    );
    let alone = with(crate::reading::solid(), json!({"/cracks": [{"file": "R.DATA"}]}));
    assert_refused(&alone, &files(0.0, &zigzag(true)), &["is a deck", "give \"reservoir\""]);
}

/// Three layers of 20 m under one that reaches the ground, with a column of 2 m west of x = 400. Only that column is depleted.
fn damage_zone(deck: &str, others: Files) -> Files {
    let (shape, lines, depths) =
        ([5, 3, 4], [0.0, 200.0, 398.0, 400.0, 600.0, 800.0], [0.0, 500.0, 520.0, 540.0, 560.0]);
    let grid = grid(shape, |[i, j], _| [lines[i], 200.0 * j as f64], |cell, corner| depths[cell[2] + corner[2]]);
    let grid = and(grid, "ACTNUM", Items::Integers(Vec::from_iter((0..60).map(|cell| i32::from(cell >= 15)))));
    let later = Vec::from_iter((0..45).map(|cell| if cell % 5 == 2 { 190.0 } else { 200.0 }));
    let restart = unified([state(1, 1, shape, vec![200.0; 45]), state(11, 1, shape, later)]);
    [pair(&grid, &restart), vec![("R.DATA", deck.into())], others].concat()
}

#[test]
fn a_fault_reads_a_narrow_cell_beside_it_up_to_its_rim_and_ends_with_the_active_cells() {
    let (result, folder) = run(&case(), &damage_zone("FAULTS\nF 3 3 1 3 1 4 X /\n/\n", Vec::new()));
    assert_near(&result["cracks"]["F"]["area"], 600.0 * 60.0, 1e-6);
    assert_warns(&result, "cut back to the heights of the active cells");
    for [minus, plus] in columns(&folder, "cracks.csv", ["pressure_minus", "pressure_plus"]) {
        assert_eq!([minus.min(plus), minus.max(plus)], [-1e6, 0.0]);
    }
}

#[test]
fn a_fault_after_a_local_grid_keeps_the_faces_that_no_other_has() {
    let deck = "RPTGRID\nFAULTS TRANX /\nFAULTS\nF 3 3 1 3 2 2 X /\n/\nCARFIN\nINCLUDE\n'local' /\nINCLUDE\n'more' /\n";
    let others = vec![("local", "ENDFIN\n".into()), ("more", "FAULTS\nG 3 3 1 3 2 4 X /\n/\n".into())];
    let result = run(&case(), &damage_zone(deck, others)).0;
    assert_near(&result["cracks"]["G"]["area"], 600.0 * 40.0, 1e-6);
    assert_warns(&result, "which keeps them");
}
