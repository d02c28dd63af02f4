//! Cracks from files as surveys publish them: where each ends, what it is called, and which attributes count.

use super::*;

const WEST: [[f64; 2]; 2] = [[300.0, 300.0], [300.0, 1700.0]];
const EAST: [[f64; 2]; 2] = [[1700.0, 300.0], [1700.0, 1700.0]];

fn square(keys: Value) -> Value {
    faulted(&[0.0; 2], &[2000.0; 2], keys)
}

/// The vertices of [`WEST`] and [`EAST`], each after its cells.
fn table(header: &str, cells: [&str; 4]) -> Vec<u8> {
    let rows = cells.iter().zip([WEST, EAST].concat()).map(|(cells, [x, y])| format!("{cells},{x},{y}\n"));
    format!("{header}\n{}", rows.collect::<String>()).into()
}

#[test]
fn any_column_of_ids_parts_traces_of_one_name() {
    for id in
        ["fid", "ID", "OBJECTID", "ORIG_FID", "TraceID", "fault_id", "part", "vertex_part", "Segment No", "GlobalID"]
    {
        for cells in [["1,Main", "1,Main", "2,Main", "2,Main"], ["a,Main", ",", "b,Main", ","]] {
            let case = read(&square(json!({})), &table(&format!("{id},name,x,y"), cells));
            assert_traces(&case, &[("Main-1", WEST), ("Main-2", EAST)], 0.0);
            assert_warns(&case, &["several cracks are named \"Main\""]);
        }
    }
    for (header, cells) in [
        ("vertex_index,name,x,y", ["0,Main", "1,Main", "0,Main", "1,Main"]),
        ("fid,name,part,x,y", ["1,Main,0", "2,Main,0", "3,Main,1", "4,Main,1"]),
    ] {
        assert_traces(&read(&square(json!({})), &table(header, cells)), &[("Main-1", WEST), ("Main-2", EAST)], 0.0);
    }
    let segments = b"fid,name,x0,y0,x1,y1\n1,Main,300,300,300,1700\n2,Main,1700,300,1700,1700\n";
    assert_traces(&read(&square(json!({})), segments), &[("Main-1", WEST), ("Main-2", EAST)], 0.0);
    let apart = b"id,name,x,y\n1,a,300,300\n1,a,300,1700\n2,b,9,9\n2,b,9,99\n3,a,1700,300\n3,a,1700,1700\n";
    assert_traces(
        &read(&square(json!({})), apart),
        &[("a-1", WEST), ("b", [[9.0, 9.0], [9.0, 99.0]]), ("a-2", EAST)],
        0.0,
    );
}

#[test]
fn a_number_of_something_else_parts_nothing_but_is_named() {
    for column in ["sheet_no", "survey_id", "ZoneID"] {
        let file = table(&format!("{column},name,x,y"), ["1,Main", "1,Main", "2,Main", "2,Main"]);
        let case = read(&square(json!({})), &file);
        assert_traces(&case, &[("Main", [WEST, EAST].concat())], 0.0);
        assert_warns(&case, &[&format!("{column:?} changes, but the crack goes on")]);
    }
}

#[test]
fn an_id_for_each_row_parts_nothing() {
    let zigzag = [("Main", [WEST, EAST].concat())];
    let vertices = table("fid,name,x,y", ["1,Main", "2,Main", "3,Main", "4,Main"]);
    let segments =
        b"fid,name,x0,y0,x1,y1\n1,Main,300,300,300,1700\n2,Main,300,1700,1700,300\n3,Main,1700,300,1700,1700\n";
    for file in [&vertices[..], segments] {
        assert_traces(&read(&square(json!({})), file), &zigzag, 0.0);
    }
    let parts = table("part,name,x,y", ["1,Main", "1,Main", "2,Main", "2,Main"]);
    assert_traces(&read(&square(json!({"ignore": ["Part"]})), &parts), &zigzag, 0.0);
}

#[test]
fn a_doubtful_join_is_never_made_in_silence() {
    let case = square(json!({}));
    assert_warns(&read(&case, &table("Ast,name,x,y", ["1,a", "1,a", "2,a", "2,a"])), &["line 4", "\"Ast\" changes"]);
    assert_warns(&read(&case, &table("name,x,y", ["a", "a", "\na", "a"])), &["line 5", "a gap"]);
    assert_refused(&case, &table("fid,name,x,y", ["1,a", "2,a", "1,a", "2,a"]), &["line 4", "rows together"]);
    assert_refused(&case, &table("fid,name,x,y", ["1,a", "1,a", "1,a", "2,a"]), &["line 5", "\"a-2\""]);
}

#[test]
fn an_id_stands_in_for_the_name() {
    for header in ["#FID, PT_X, PT_Y", "# FID,PT_X,PT_Y", "ORIG_FID,POINT_X,POINT_Y", "trace,xcoord,ycoord"] {
        let case = read(&square(json!({})), &table(header, ["1", "1", "2", "2"]));
        assert_traces(&case, &[("1", WEST), ("2", EAST)], 0.0);
        assert!(case.warnings.is_empty(), "{:?}", case.warnings);
    }
    let counted = table("id,line,x,y", ["1,a", "2,a", "3,b", "4,b"]);
    assert_traces(&read(&square(json!({})), &counted), &[("a", WEST), ("b", EAST)], 0.0);
}

#[test]
fn repeated_names_are_numbered_past_those_that_are_taken() {
    let line = |x: f64| [[x, 300.0], [x, 1700.0]];
    let named = |name: &str, lines: Value| (json!({"name": name}), lines);
    let features = [
        named("a", json!(line(100.0))),
        named("a-2", json!(line(200.0))),
        named("a", json!(line(300.0))),
        named("b", json!([line(400.0), line(500.0)])),
        named("b", json!([line(600.0), line(700.0)])),
        named("c", json!([line(800.0), line(900.0)])),
        named("c", json!(line(1000.0))),
    ];
    let names = ["a-1", "a-2", "a-3", "b-1", "b-2", "b-3", "b-4", "c-1", "c-2", "c"];
    let wanted: Vec<_> = names.into_iter().zip((1..).map(|step| line(100.0 * f64::from(step)))).collect();
    assert_traces(&read(&square(json!({})), &geojson(Some("urn:ogc:def:crs:EPSG::32632"), &features)), &wanted, 0.0);
}

#[test]
fn an_attribute_that_only_shares_a_name_is_not_used() {
    let both = |key: &str, values: Value| {
        let features = [(json!({key: values[0]}), json!(WEST)), (json!({key: values[1]}), json!(EAST))];
        let [first, second] = [0, 1].map(|index| format!("{index},{}", values[index]));
        [geojson(None, &features), table(&format!("name,{key},x,y"), [&first, &first, &second, &second])]
    };
    for (key, values) in [
        ("slip", json!(["normal", "reverse"])),
        ("SLIP", json!([1, 2.5])),
        ("slips", json!(["dextral", "normal"])),
        ("friction", json!(["high", "low"])),
        ("cohesion", json!(["cohesive", "inferred"])),
        ("Conductivity", json!(["sealing", "open"])),
    ] {
        for file in both(key, values) {
            let case = read(&square(json!({})), &file);
            assert_warns(&case, &[key, "not used"]);
            assert!(plane(&case).cracks.iter().all(|crack| crack.law.friction.is_none() && !crack.law.is_conduit()));
        }
    }
    for (key, values, words) in [
        ("friction", json!([0.6, "high"]), "\"high\""),
        ("slip", json!([true, false]), "did you mean \"slips\""),
        ("fraction", json!([0.6, 0.7]), "\"ignore\""),
    ] {
        for file in both(key, values) {
            assert_refused(&square(json!({})), &file, &[words]);
            let case = read(&square(json!({"ignore": [key, "other"]})), &file);
            assert!(plane(&case).cracks.iter().all(|crack| crack.law.friction.is_none()));
            assert_warns(&case, &["/ignore/1", "no such column"]);
        }
    }
}

pub fn binary_stl(title: &str, triangles: &[[[f32; 3]; 3]]) -> Vec<u8> {
    let mut bytes = format!("{title:80}").into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for corners in triangles {
        bytes.extend(
            [0.0; 3].iter().chain(corners.as_flattened()).flat_map(|number| number.to_le_bytes()).chain([0; 2]),
        );
    }
    bytes
}

#[test]
fn binary_stl_may_be_padded_but_may_not_hide_triangles() {
    let triangles =
        [[[2.0, 2.0, 2.0], [8.0, 2.0, 2.0], [8.0, 2.0, 8.0]], [[2.0, 2.0, 2.0], [8.0, 2.0, 8.0], [2.0, 2.0, 8.0]]];
    let case = faulted(&[0.0; 3], &[10.0; 3], json!({}));
    for title in ["part", "solid part"] {
        for padding in [&b""[..], b"\0", b"\r\n", b"\x1A", b"endsolid part\n", &[0; 328], &[b' '; 328]] {
            let read = read(&case, &[&binary_stl(title, &triangles), padding].concat());
            assert_eq!(solid(&read).cracks[0].shape.measure(), 36.0);
            assert!(read.warnings.is_empty(), "{:?}", read.warnings);
        }
        let mut bytes = binary_stl(title, &triangles);
        assert_warns(&read(&case, &[&bytes[..], b"\x01\x02"].concat()), &["2 bytes after the 2 triangles"]);
        for count in [0, 1] {
            bytes[80] = count;
            assert_refused(&case, &bytes, &["may be more triangles"]);
        }
        bytes[82] = 99;
        assert_refused(&case, &bytes, &["count of triangles"]);
    }
}
