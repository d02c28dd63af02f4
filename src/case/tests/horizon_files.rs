//! Horizons from files: where each format puts its heights, and what becomes of those that it lacks.

use std::fs;

use super::*;

/// The nodes of every sample, whose values are depths.
const NODES: [[f64; 3]; 6] = [
    [1000.0, 5000.0, -2010.5],
    [1200.0, 5000.0, -2020.5],
    [1400.0, 5000.0, -2040.5],
    [1000.0, 5300.0, -2110.5],
    [1200.0, 5300.0, -2150.5],
    [1400.0, 5300.0, -2190.5],
];

fn sample(name: &str) -> Vec<u8> {
    fs::read(format!("{}/tests/files/reading/data/horizons/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A sample with each of some texts replaced.
fn edited(name: &str, changes: &[(&str, &str)]) -> Vec<u8> {
    let change = |text: String, (old, new): &(&str, &str)| {
        assert!(text.contains(old), "{name} has no {old:?}");
        text.replace(old, new)
    };
    changes.iter().fold(String::from_utf8(sample(name)).unwrap(), change).into()
}

/// A layer under the file's horizon, with these keys beside `file`.
fn under(mut keys: Value) -> Value {
    keys["file"] = "data".into();
    block(json!({"layer": {"top": keys, "base": -3000}}), json!([]))
}

fn depths() -> Value {
    under(json!({"depth": true}))
}

/// An IRAP grid with the origin, the spacing and the rotation of `placing`.
fn irap(placing: [f64; 5], [columns, rows]: [u32; 2], height: impl Fn(u32, u32) -> f64) -> Vec<u8> {
    let [x, y, dx, dy, rotation] = placing;
    let (x_end, y_end) = (x + dx * f64::from(columns - 1), y + dy * f64::from(rows - 1));
    let heights: Vec<_> = (0..columns * rows).map(|node| height(node % columns, node / columns).to_string()).collect();
    let header = format!("-996 {rows} {dx} {dy}\n{x} {x_end} {y} {y_end}\n{columns} {rotation} {x} {y}\n0 0 0 0 0 0 0");
    format!("{header}\n{}\n", heights.join(" ")).into()
}

#[test]
fn every_format_puts_its_heights_at_its_nodes() {
    let quiet = [
        "irap.txt",
        "irap.gri",
        "zmap.txt",
        "tsurf.txt",
        "bare.xyz",
        "headed.csv",
        "petrel.txt",
        "earthvision.txt",
        "rms.txt",
    ];
    for name in quiet.into_iter().chain(["seismic.txt"]) {
        let case = read(&depths(), &sample(name));
        assert_top(&case, &NODES);
        assert_top(&case, &[[1050.0, 5000.0, -2013.0], [1200.0, 5150.0, -2085.5]]);
        assert_eq!(case.warnings.is_empty(), quiet.contains(&name), "{name}: {:?}", case.warnings);
    }
    assert_warns(&read(&depths(), &sample("seismic.txt")), &["inline, crossline, x, y and z"]);
}

#[test]
fn an_irap_grid_turns_anticlockwise_about_its_first_node_and_may_be_flipped() {
    let plane = |x: f64, y: f64| -2000.0 + 0.1 * (x - 1000.0) - 0.25 * (y - 5000.0);
    // The first axis is (0.8, 0.6) times 100, and the second (-0.6, 0.8) times 150, or its opposite.
    for ([x, y], flip) in [([1150.0, 4650.0], 1.0), ([650.0, 5250.0], -1.0)] {
        let height = |column: u32, row: u32| {
            let (along, across) = (f64::from(column), flip * f64::from(row));
            plane(x + 80.0 * along - 90.0 * across, y + 60.0 * along + 120.0 * across)
        };
        let file = irap([x, y, 100.0, flip * 150.0, 0.75_f64.atan().to_degrees()], [8, 6], height);
        let case = read(&under(json!({})), &file);
        assert_top(&case, &[[1000.0, 5000.0], [1400.0, 5000.0], [1111.0, 5300.0]].map(|[x, y]| [x, y, plane(x, y)]));
        assert!(case.warnings.is_empty(), "{:?}", case.warnings);
    }
}

#[test]
fn a_flipped_grid_has_the_same_triangles_and_they_face_up() {
    let flipped = irap([1000.0, 5300.0, 200.0, -300.0, 0.0], [3, 2], |i, j| -NODES[(i + 3 * (1 - j)) as usize][2]);
    let turned = irap([1400.0, 5000.0, 300.0, 200.0, 90.0], [2, 3], |i, j| -NODES[(3 * i + 2 - j) as usize][2]);
    for file in [sample("irap.txt"), sample("zmap.txt"), sample("tsurf.txt"), flipped, turned] {
        let case = read(&depths(), &file);
        assert_top(&case, &NODES);
        // The middle of the diagonal from south-west to north-east.
        assert_top(&case, &[[1100.0, 5150.0, -2080.5]]);
        let AnyModel::Solid(model) = &case.model else { panic!() };
        let facets = model.regions[0].shape.boundary(&model.domain()).concat();
        assert!(facets.iter().all(|facet| facet.area_vector().z >= 0.0));
    }
}

#[test]
fn zmap_heights_may_run_together_or_drop_a_point() {
    let packed = "@t, GRID, 2\n7, , *******, 1, 1\n2, 3, 1000, 1400, 5000, 5300\n0, 0, 0\n@\n\
                  -2110.5-2010.5\n-2150.5-2020.5\n-2190.5-2040.5\n";
    assert_top(&read(&under(json!({})), packed.as_bytes()), &NODES);
    assert_top(&read(&depths(), &edited("zmap.txt", &[("2110.5000", "2110")])), &[[1000.0, 5300.0, -2110.0]]);
    assert_refused(&depths(), &edited("zmap.txt", &[(".5000", "5000")]), &["line 8, column 7", "no decimal point"]);
    let moved = edited("zmap.txt", &[("   0.0000, 0.0000,", "   30.0, 0.0000,")]);
    assert_warns(&read(&depths(), &moved), &["line 5", "not used"]);
}

#[test]
fn a_hole_is_bridged_and_named() {
    let height = |i: u32, j: u32| if (i, j) == (2, 1) { 9_999_900.0 } else { -2000.0 - 10.0 * f64::from(i + 2 * j) };
    let case = read(&under(json!({})), &irap([1000.0, 5000.0, 100.0, 100.0, 0.0], [5, 4], height));
    assert_top(&case, &[[1200.0, 5100.0, -2040.0], [1230.0, 5150.0, -2053.0]]);
    // The six triangles at the node, of 24.
    assert_warns(&case, &["/layer/top/file: data", "no heights over 25.0%", "near (1"]);
}

#[test]
fn beyond_its_edge_a_horizon_keeps_the_nearest_height() {
    let undefined = |name: &str, mark: &str| edited(name, &[("2040.5000", mark), ("2190.5000", mark)]);
    let rows = |mark: &str| edited("bare.xyz", &[("2040.5", mark), ("2190.5", mark)]);
    let narrow = irap([1000.0, 5000.0, 200.0, 300.0, 0.0], [2, 2], |i, j| -NODES[(i + 3 * j) as usize][2]);
    for (file, is_guessed) in [
        (narrow, false),
        (undefined("zmap.txt", "-99999.0"), false),
        (rows("NaN"), false),
        (rows("1e30"), false),
        (rows("-999.25"), true),
    ] {
        let case = read(&depths(), &file);
        assert_top(&case, &[NODES[0], NODES[4], [1300.0, 5150.0, -2085.5], [1400.0, 5000.0, -2020.5]]);
        assert_warns(&case, &["no heights over 50.0%", "nearest point"]);
        assert_eq!(case.warnings.iter().any(|warning| warning.contains("-999.25 is taken to mark")), is_guessed);
    }
}

#[test]
fn a_height_that_looks_like_a_mark_stays_among_its_like() {
    let file = b"1000 5000 -999\n1400 5000 -1001\n1000 5300 -1003\n1400 5300 -1005\n999 999 999\n";
    let case = read(&under(json!({})), file);
    assert_top(&case, &[[1000.0, 5000.0, -999.0]]);
    assert!(case.warnings.is_empty(), "{:?}", case.warnings);
}

#[test]
fn the_gap_of_a_normal_fault_is_bridged_and_an_overhang_is_refused() {
    let sheet = |west: i32, east: i32, z: i32| {
        format!(
            "GOCAD TSurf 1\nVRTX 1 {west} 4900 {z}\nVRTX 2 {east} 4900 {z}\nVRTX 3 {east} 5400 {z}\nVRTX 4 {west} 5400 {z}\n\
             TRGL 1 2 3\nTRGL 1 3 4\nEND\n"
        )
    };
    let thrown = |edge: i32| (sheet(900, 1200, -2000) + &sheet(edge, 1500, -2040)).into_bytes();
    let case = read(&under(json!({})), &thrown(1208));
    assert_top(&case, &[[1199.0, 5100.0, -2000.0], [1202.0, 5100.0, -2010.0], [1209.0, 5100.0, -2040.0]]);
    assert_warns(&case, &["no heights over 2.0%"]);
    for edge in [1200, 1190, 950] {
        assert_refused(&under(json!({})), &thrown(edge), &["more than one height near (1", "\"beside\""]);
    }
    let repeated = edited("bare.xyz", &[("1200 5000", "1000 5000")]);
    assert_refused(&depths(), &repeated, &["more than one height near (1000.0, 5000.0"]);
}

#[test]
fn the_sign_of_a_file_is_never_guessed() {
    assert_refused(&under(json!({})), &sample("irap.txt"), &["from 2010.5 to 2190.5", "give \"depth\": true"]);
    assert_refused(&depths(), &edited("bare.xyz", &[(" 2", " -2")]), &["remove \"depth\""]);
    assert_warns(&read(&under(json!({"depth": false})), &sample("irap.txt")), &["wholly outside"]);
    for heading in ["depth [m]", "Z_TVDSS"] {
        let file = edited("headed.csv", &[("depth [m]", heading)]);
        assert_refused(&under(json!({})), &file, &["line 1, column 3", "either sign"]);
    }
    assert_top(&read(&under(json!({})), &sample("tsurf.txt")), &NODES);
    assert_refused(&under(json!({"depth": false})), &sample("tsurf.txt"), &["ZPOSITIVE Depth", "remove one"]);
}

#[test]
fn a_unit_above_bare_rows_is_not_passed_over() {
    let rows = String::from_utf8(sample("bare.xyz")).unwrap();
    for title in ["# Z in feet", "X Y Top ft"] {
        assert_warns(&read(&depths(), format!("{title}\n{rows}").as_bytes()), &["is named above the table"]);
    }
}

#[test]
fn z_may_have_its_own_unit() {
    let in_feet = |keys: Value, file: &[u8]| {
        let mut case = under(keys);
        case["domain"]["max"][2] = 0.into();
        assert_top(&read(&case, file), &NODES.map(|[x, y, z]| [x, y, 0.3048 * z]));
    };
    for name in ["irap.gri", "zmap.txt", "bare.xyz"] {
        in_feet(json!({"depth": true, "unit": "m", "z_unit": "ft"}), &sample(name));
    }
    for (name, old, new) in [
        ("petrel.txt", "depth: m", "depth: ft"),
        ("earthvision.txt", "z meters", "z feet"),
        ("headed.csv", "[m]", "[ft]"),
        ("tsurf.txt", "\"m\"\n", "\"ft\"\n"),
    ] {
        in_feet(json!({"depth": true}), &edited(name, &[(old, new)]));
        assert_refused(&under(json!({"depth": true, "z_unit": "ft"})), &sample(name), &["\"z_unit\"", "remove one"]);
    }
    assert_refused(&depths(), &edited("petrel.txt", &[("depth: m", "depth: ms")]), &["z [ms]"]);

    let rows = "1 5 -2\n1.4 5 -2\n1 5.3 -2.3\n1.4 5.3 -2.3\n";
    for (keys, remark) in [(json!({"unit": "km"}), "# Units: see the report\n"), (json!({}), "# Units: km\n")] {
        assert_top(&read(&under(keys), format!("{remark}{rows}").as_bytes()), &[[1100.0, 5100.0, -2100.0]]);
    }
}

#[test]
fn rows_are_read_however_they_are_parted() {
    for changes in
        [&[(" ", ",")][..], &[(" ", " ,")], &[(" ", ", ")], &[(" ", "\t")], &[(" ", ";"), (".", ",")], &[(".", ",")]]
    {
        assert_top(&read(&depths(), &edited("bare.xyz", changes)), &NODES);
    }
}

#[test]
fn a_file_that_is_no_horizon_is_refused_with_its_cause() {
    let binary = sample("irap.gri");
    let whole_numbers = edited("seismic.txt", &[(".5", "")]);
    for (file, words) in [
        (edited("irap.txt", &[(" 2190.5", "")]), ["3 by 2 nodes", "only 5 heights"]),
        (edited("irap.txt", &[("2190.5", "2190.5 7")]), ["3 by 2 nodes", "too many"]),
        (edited("irap.txt", &[("2150.5", "21x0")]), ["line 6, column 1", "not a number"]),
        (edited("irap.txt", &[("1400.0", "1500.0")]), ["limits do not fit", "export it again"]),
        (edited("irap.txt", &[("3 0.000000 1000.0", "3 30 0.0")]), ["rotated about", "rows of x, y, z"]),
        (edited("irap.txt", &[("-996 2", "-996 99999999999")]), ["limit", "--max-values"]),
        (irap([0.0, 0.0, 9.0, 9.0, 0.0], [2, 2], |_, _| 2000.0), ["x from 0 to 9", "the domain x from 1000 to 1400"]),
        (irap([1000.0, 5000.0, 9.0, 9.0, 0.0], [2, 2], |_, _| 9_999_900.0), ["no defined heights", "export"]),
        (binary[..binary.len() - 6].to_vec(), ["IRAP binary", "cut short"]),
        (edited("zmap.txt", &[("2, 3,", "2, 4,")]), ["2 by 4 nodes", "only 6 heights"]),
        (edited("zmap.txt", &[("\n@\n", "\n")]), ["ZMAP+ header", "export it again"]),
        (edited("petrel.txt", &[("X\nY", "Y\nX")]), ["line 6", "in place of x"]),
        (edited("bare.xyz", &[("2020.5", "2020.5 1")]), ["line 2", "not three numbers"]),
        (whole_numbers, ["not three numbers", "need a header"]),
        (b"1000 5000 2000\n1100 5100 2000\n1200 5200 2000\n".into(), ["covers none", "in a line"]),
        (b"FSASCI 0 1 COMPUTED 0 1E30\n1000 5000 2000\n".into(), ["CPS-3", "IRAP"]),
        (b"#POINTS\n3\n#ROWS\n1\n#GRID\n1000 5000 2000\n".into(), ["GXF", "IRAP"]),
    ] {
        assert_refused(&depths(), &file, &words);
    }
}
