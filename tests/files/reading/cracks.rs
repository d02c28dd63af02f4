//! Cracks from files, against the same cracks written in the case.

use super::*;

pub const VERTICES: &str = "name,x,y,transmissivity\nSüd,1400.5,0,2.5e-14\nSüd,1900,1300,\n\
    b,200,1600,\nb,1300,1400,\n";
pub const GEOJSON: &str = r#"{"type": "FeatureCollection", "features": [
  {"type": "Feature", "properties": {"Name": "Süd", "transmissivity": "2.5e-8 m/(MPa s)"},
   "geometry": {"type": "LineString", "coordinates": [[1400.5, 0], [1900, 1300]]}},
  {"type": "Feature", "id": "b", "properties": null,
   "geometry": {"type": "MultiLineString", "coordinates": [[[200, 1600, 0], [1300, 1400, 0]]]}}]}"#;
pub const TSURF: &str = "GOCAD TSurf 1\nHEADER {\nname:f\n*solid*color:1 0 0 1\n}\nGOCAD_ORIGINAL_COORDINATE_SYSTEM\n\
    NAME Default\nAXIS_UNIT \"m\" \"m\" \"cm\"\nZPOSITIVE Depth\nEND_ORIGINAL_COORDINATE_SYSTEM\nTFACE\n\
    VRTX 1 1.1 0 400\nVRTX 2 1.7 3 400\nPVRTX 7 1.7 3 0 5.5\nTRGL 1 2 7\n\
    TFACE\nATOM 8 1\nVRTX 9 1.1 0 0\nTRGL 8 7 9\nEND\n";
pub const STL: &str = "solid f\n\
    facet normal 0 0 0\n outer loop\n  vertex 1.1 0 -4\n  vertex 1.7 3 -4\n  vertex 1.7 3 0\n \
    endloop\nendfacet\n\
    facet normal 0 0 0\n outer loop\n  vertex 1.1 0 -4\n  vertex 1.7 3 0\n  vertex 1.1 0 0\n endloop\n\
    endfacet\nendsolid f\n";

pub fn binary_stl() -> Vec<u8> {
    let corners: [[f32; 3]; 4] = [[1.1, 0.0, -4.0], [1.7, 3.0, -4.0], [1.7, 3.0, 0.0], [1.1, 0.0, 0.0]];
    let mut bytes = format!("{:80}\x02\0\0\0", "solid, and yet binary").into_bytes();
    for triangle in [[0, 1, 2], [0, 2, 3]] {
        bytes.extend([0; 12]);
        bytes.extend(triangle.iter().flat_map(|&corner| corners[corner]).flat_map(f32::to_le_bytes));
        bytes.extend([0; 2]);
    }
    bytes
}

pub fn from_file(case: Value) -> Value {
    with(case, json!({"/cracks": [{"file": "data", "transmissivity": 1e-15}]}))
}

fn written() -> Value {
    solve(
        &with(
            plane(),
            json!({"/cracks": [
                {"name": "Süd", "points": [[1400.5, 0], [1900, 1300]], "transmissivity": 2.5e-14},
                {"name": "b", "points": [[200, 1600], [1300, 1400]], "transmissivity": 1e-15}
            ]}),
        ),
        &[],
    )
}

#[test]
fn traces_in_every_form() {
    let forms = [
        "Name; X ;Y;Transmissivity\nSüd;1.400,5;0;2,5E-14\n;1900;1.300;\n;;;\nb;200;1600\nb;1300;1400\n",
        "Faults of the field, \"draft\n\nY [KM]\tx (km)\tNAME\ttransmissivity [m/(MPa s)]\n0\t1.4005\tSüd\t2.5e-8\n\
         1.3\t1.9\tSüd\t2.5e-8\n1.6\t0.2\tb\n1.4\t1.3\tb",
        "# name, x and y\nname, x0, y0, x1, y1, transmissivity\n\"Süd\",\"1,400.5\",0,1900,1300,2.5D-14\n\n\
         # a remark\nb, 200, 1600, 750, 1500,\nb, 750, 1500, 1300, 1400,\n",
        "name  x1  y1  x2  y2  transmissivity\n-  m  m  m  m  -\n\
         Süd 1400.5 0 1900 1300 2.5e-14\nb 200 1600 1300 1400\n",
    ];
    let (case, want) = (from_file(plane()), written());
    for bytes in [savings(VERTICES), savings(GEOJSON), forms.map(Vec::from).into()].concat() {
        assert_same(&solve(&case, &[("data", &bytes)]), &want, &String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_code_page_is_never_guessed_in_silence() {
    let latin: Vec<u8> = VERTICES.chars().map(|letter| letter as u8).collect();
    let result = solve(&from_file(plane()), &[("data", &latin)]);
    assert_same(&result, &written(), "Windows-1252");
    assert_warns(&result, &["Windows-1252", "\"encoding\""]);
    let named = with(from_file(plane()), json!({"/cracks/0/encoding": "windows-1251"}));
    assert!(solve(&named, &[("data", &latin)])["cracks"]["Sьd"].is_object());
}

#[test]
fn a_property_may_vary_from_vertex_to_vertex() {
    let table = b"name,x,y,transmissivity,colour\nf,1400,0,0,red\nf,1400,500,1e-13\nf,1400,2000,0\n";
    let profile = json!({"along": [0, 0.25, 1], "values": [0, 1e-13, 0]});
    let want = with(plane(), json!({"/cracks/0/points/1": [1400, 2000], "/cracks/0/transmissivity": profile}));
    let result = solve(&from_file(plane()), &[("data", table)]);
    assert_same(&result, &solve(&want, &[]), "a profile");
    assert_warns(&result, &["\"colour\"", "not used"]);
}

#[test]
fn cracks_outside_are_left_out_only_on_request() {
    let table = format!("{VERTICES}far,5000,0\nfar,6000,9\n");
    let files = [("data", table.as_bytes())];
    assert_refused(&from_file(plane()), &files, &["data, line 6", "\"far\"", "skip_outside"]);
    let result = solve(&with(from_file(plane()), json!({"/cracks/0/skip_outside": true})), &files);
    assert_same(&result, &written(), "a wider map");
    assert_warns(&result, &["1 of its 3 cracks"]);
}

#[test]
fn surfaces_in_every_form() {
    let polygon = json!([[1.1, 0, -4], [1.7, 3, -4], [1.7, 3, 0], [1.1, 0, 0]]);
    let want =
        solve(&with(solid(), json!({"/cracks": [{"name": "f", "polygon": polygon, "transmissivity": 1e-15}]})), &[]);
    for text in [TSURF, STL, &STL.replace('\n', "\r\n").replace("vertex", "VERTEX")] {
        assert_same(&solve(&from_file(solid()), &[("data", text.as_bytes())]), &want, text);
    }
    let named = with(from_file(solid()), json!({"/cracks/0/name": "f"}));
    assert_same(&solve(&named, &[("data", &binary_stl())]), &want, "binary STL");
}

#[test]
fn an_error_names_the_file_the_line_and_the_column() {
    for (text, words) in [
        ("title\n\nname,x,y\n\n\na,1,2\n\na,3,four\n", ["data, line 8, column 3", "\"four\""]),
        ("name,x,y\r\n\"a\r\nb\",1,2\r\nc,,2\r\n", ["data, line 4, column 2", "empty"]),
        ("name;x;y\na;1.400;0\na;1900;1300\n", ["line 2, column 2", "ambiguous"]),
        ("name,x,y\na,1,5,2,5\n", ["line 2, column 4", "decimals"]),
        ("name,x,y,x\na,1,2,3\n", ["line 1, column 4", "repeats"]),
        ("name,x [km],y\na,1,2\n", ["line 1, column 3", "no unit"]),
        ("name,x,y,transmisivity\na,1,2,3\n", ["line 1, column 4", "did you mean \"transmissivity\""]),
        ("name,x,y,normal_stiffness\na,1,2,-3\na,9,9\n", ["line 2, column 4", "negative"]),
        ("name,x,y\na,1,1\na,9,9\nb,1,5\nb,1,9\na,50,5\na,90,9\n", ["line 6", "repeated"]),
        ("name,x,y\na,1,1\n", ["line 2", "\"a\""]),
        ("x,y\n1,1\n9,9\n", ["line 1", "\"name\""]),
        ("x0,y0,x1,y1\n#N/A,1,9,9\n5,5,9,1\n", ["line 2, column 1", "not a number"]),
        ("1,1,9,9\n", ["line 1", "no header"]),
        ("PK\x03\x04", ["data", "save it as CSV"]),
        (&GEOJSON.replace("Multi", ""), ["line 4, column 3", "not a position"]),
        (&GEOJSON.replace("null,", "null"), ["data, line 5, column 4", "comma"]),
        (STL, ["STL", "2D"]),
    ] {
        assert_refused(&from_file(plane()), &[("data", text.as_bytes())], &words);
    }
    for (bytes, words) in [
        (TSURF.replace("8 7 9", "8 7 3").as_bytes(), ["data, line 19, column 10", "vertex"]),
        (TSURF.replace("END\n", "").as_bytes(), ["line 1", "cut short"]),
        (STL.replace("1.7 3 0", "1.7 x 0").as_bytes(), ["line 6, column 14", "not a number"]),
        (&binary_stl()[..150], ["data", "count of triangles"]),
    ] {
        assert_refused(&from_file(solid()), &[("data", bytes)], &words);
    }
}

#[test]
fn a_run_keeps_a_copy_of_a_shapefile_that_runs_again() {
    let folder = tempfile::tempdir().unwrap();
    let (path, out) = (folder.path().join("case.json"), folder.path().join("out"));
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/reading/data/shapefile")).unwrap() {
        let file = file.unwrap();
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let changes = json!({
        "/crs": "EPSG:32632",
        "/domain": {"min": [385e3, 5255e3], "max": [405e3, 5280e3]},
        "/wells/0/box": {"min": [386e3, 5270e3], "max": [390e3, 5275e3]},
        "/probes/0/position": [388e3, 5272e3],
        "/cracks": [{"file": "faults.shp"}]
    });
    fs::write(&path, with(plane(), changes).to_string()).unwrap();
    let result = Case::from_file(path).unwrap().run(&out).unwrap();
    assert!(result["cracks"]["Süd"].is_object());
    assert_same(&Case::from_file(out.join("case.json")).unwrap().solve().unwrap(), &result, "the copy");
}
