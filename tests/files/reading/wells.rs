//! Wells' paths and tables of wells, against the same wells written in the case.

use super::*;

pub const SURVEY: &str = "MD [m],Inclination [deg],Azimuth [deg]\n0,0,0\n1,0,0\n2.5,60,90\n3,60,90\n";
pub const WELLS: &str = "name,x,y,skin,pressure [MPa]\nw,700,800,2,\nnorth,2200,1500,,\nout,2500,400,-1,-0.5\n";
pub const RATES: &str = "date,w [m2/day],north [m2/day]\n2025-01-01,1,\n2025-02-01,2,-1\n2025-03-01,0.5,-2\n";

fn bored(path: Value) -> Value {
    with(solid(), json!({"/wells/0": {"name": "w", "path": path, "bore": {"radius": 0.01}, "rate": 1e-5}}))
}

pub fn surveyed() -> Value {
    bored(json!({"file": "data", "head": [1, 2, 0.5], "open": [[0.75, 1], [2.5, 3]]}))
}

pub fn field() -> Value {
    let wells = json!({"file": "wells", "bore": {"radius": 0.1}, "rate": {"file": "rates"}, "max_pressure": "2 MPa"});
    with(plane(), json!({"/time/start": "2025-01-01", "/wells/0": wells}))
}

pub fn tabled() -> Value {
    with(field(), json!({"/wells/0/file": "data", "/wells/0/rate": 1e-5}))
}

fn ends(result: &Value, key: &str) -> Vec<f64> {
    let stretches = result["wells"]["w"]["stretches"].as_array().unwrap();
    let numbers = |value: &Value| value.as_array().map_or(vec![value.clone()], Vec::clone);
    stretches
        .iter()
        .flat_map(|stretch| numbers(&stretch[key]))
        .flat_map(|it| numbers(&it))
        .map(|it| it.as_f64().unwrap())
        .collect()
}

#[test]
fn a_survey_follows_circular_arcs_and_is_open_only_where_it_says() {
    // An arc of 1.5 that turns by 60° to the east, and then a straight line.
    let (radius, sine) = (4.5 / std::f64::consts::PI, 0.75_f64.sqrt());
    let [x, z] = [1.0 + 0.5 * radius, -0.5 - sine * radius];
    let want = [1.0, 2.0, -0.25, 1.0, 2.0, -0.5, x, 2.0, z, x + 0.5 * sine, 2.0, z - 0.25];
    let tables = [
        "# From the driller\nMeasured depth;Inc;Azi;Remark\n1;0;;kick-off\n2,5;60;90;\n3;60;-270;\n",
        "DEPT DEVI [rad] AZIM\n1 0 0\n1.75 0.523598775598 90\n2.5 1.047197551197 90\n3 1.047197551197 90\n",
    ];
    for bytes in [savings(SURVEY), tables.map(Vec::from).into()].concat() {
        let result = solve(&surveyed(), &[("data", &bytes)]);
        assert!(
            ends(&result, "positions").iter().zip(want).all(|(got, want)| (got - want).abs() < 1e-9),
            "{}",
            result["wells"]
        );
        assert_eq!(ends(&result, "measured_depths"), [0.75, 1.0, 2.5, 3.0]);
    }
}

#[test]
fn rows_of_points_are_the_path_that_they_list() {
    let want = solve(&bored(json!([[1, 2, -0.5], [1, 2, -2], [2.5, 3, -3]])), &[]);
    for (table, options) in [
        ("1 2 -0.5\n1 2 -2\n2.5 3 -3\n", json!({})),
        ("100,200,50\n100,200,200\n250,300,300\n", json!({"/unit": "cm", "/depth": true})),
        ("Easting;Northing;TVDSS\n1;2;0,5\n1;2;2\n1;2;2\n2,5;3;3\n", json!({"/depth": true})),
        (
            "#=====\n MD X Y Z TVD AZIM INCL\n#=====\n0 1 2 3 0 0 0\n5 1 2 -2 5 0 0\n7.0615528128 2.5 3 -3 6 56 61\n",
            json!({"/open": [[3.5, 7.061_552_812_8]]}),
        ),
    ] {
        assert_same(
            &solve(&bored(with(json!({"file": "data"}), options)), &[("data", table.as_bytes())]),
            &want,
            table,
        );
    }
    let listed = json!({"points": [[1, 2, 1], [1, 2, -2], [2.5, 3, -3]], "open": [[1.5, 3.0 + 4.25_f64.sqrt()]]});
    assert_same(&solve(&bored(listed), &[]), &want, "listed points");
}

#[test]
fn a_bad_path_names_its_place() {
    for (table, changes, words) in [
        (SURVEY, json!({"/wells/0/path/head": null}), ["/wells/0/path/head", "missing"]),
        (SURVEY, json!({"/wells/0/path/open": null}), ["measured depth of 0", "outside the domain"]),
        (SURVEY, json!({"/wells/0/path/open/1/1": 4}), ["/wells/0/path/open/1", "from 0 to 3"]),
        (SURVEY, json!({"/wells/0/path/open/1/0": 0.9}), ["/wells/0/path/open/1", "sort"]),
        ("md,inc,azi\n0,0,0\n3,200,0\n", json!({}), ["line 3, column 2", "not an angle"]),
        ("md,inc,azi\n0,0,0\n3,0,0\n2,0,0\n", json!({}), ["line 4, column 1", "sort"]),
        ("md,inc,azi\n0,0,0\n3,180,0\n", json!({}), ["line 3", "turns back"]),
        ("0 0 0\n3 0 0\n", json!({}), ["/wells/0/path/head", "header"]),
        ("x,y,depth\n1,1,1\n1,1,2\n", json!({"/wells/0/path": {"file": "data"}}), ["line 1, column 3", "either sign"]),
    ] {
        assert_refused(&with(surveyed(), changes), &[("data", table.as_bytes())], &words);
    }
}

#[test]
fn a_table_of_wells_takes_its_rates_from_columns_or_from_rows() {
    let rate = |times: Value, values: Value| json!({"times": times, "values": values, "unit": "m2/day"});
    let wells = json!([
        {"name": "w", "position": [700, 800], "bore": {"radius": 0.1, "skin": 2}, "max_pressure": 2e6,
            "rate": rate(json!([0, "31 day", "59 day"]), json!([1, 2, 0.5]))},
        {"name": "north", "position": [2200, 1500], "bore": {"radius": 0.1}, "rate": rate(json!(["31 day", "59 day"]), json!([-1, -2]))},
        {"name": "out", "position": [2500, 400], "bore": {"radius": 0.1, "skin": -1}, "pressure": -5e5},
    ]);
    let want = solve(&with(plane(), json!({"/wells": wells})), &[]);
    let rows = "Well;Date;Rate [m2/day]\nw;1 Jan 2025;1\nnorth;1 Feb 2025;-1\n;1 Mar 2025;-2\nw;1 Feb 2025;2\nw;1 Mar 2025;0,5\n";
    for (wells, rates) in savings(WELLS).into_iter().zip(savings(RATES)).chain([(WELLS.into(), rows.into())]) {
        let got = solve(&field(), &[("wells", &wells), ("rates", &rates)]);
        assert_same(&got, &want, &String::from_utf8_lossy(&rates));
        assert_eq!(got["warnings"], want["warnings"]);
    }
}

#[test]
fn one_well_takes_its_own_rows_of_a_table_and_its_radius_the_table_s_unit() {
    let case = with(plane(), json!({"/wells/0/rate": {"file": "rates"}}));
    let rows = b"time,well,rate\n0,w,1e-5\n10,other,-3\n";
    assert_same(&solve(&case, &[("rates", rows)]), &solve(&plane(), &[]), "rows of two wells");
    assert_refused(&with(case, json!({"/wells/0/name": "x"})), &[("rates", rows)], &["line 1, column 2", "\"x\""]);
    let written = json!({"/wells/0": {"name": "w", "position": [700, 800], "bore": {"radius": 0.1}, "rate": 1e-5}});
    let tabled = with(plane(), json!({"/wells/0": {"file": "wells", "unit": "km", "rate": 1e-5}}));
    assert_same(
        &solve(&tabled, &[("wells", b"name,x,y,bore_radius\nw,0.7,0.8,1e-4\n")]),
        &solve(&with(plane(), written), &[]),
        "km",
    );
}

#[test]
fn a_table_gives_upright_and_deviated_wells_in_3d() {
    let listed = json!({"points": [[1, 2, -0.5], [1, 2, -3]], "open": [[0, 0.5], [1.5, 2.5]]});
    let want = solve(&bored(listed), &[]);
    for (table, depth) in [
        ("well,x,y,top,base,bore_radius [cm]\nw,1,2,0.5,1,1\nw,1,2,2,3,\n", true),
        ("name,x,y,z,open,bore_radius\nw,1,2,-0.5,yes,0.01\n,1,2,-1,no,\n,1,2,-2,yes,\n,1,2,-3,,\n", false),
    ] {
        let case = with(solid(), json!({"/wells/0": {"file": "wells", "rate": 1e-5, "depth": depth}}));
        assert_same(&solve(&case, &[("wells", table.as_bytes())]), &want, table);
    }
}

#[test]
fn no_part_of_a_table_is_ignored_in_silence() {
    let result = solve(&field(), &[("wells", b"name,x,y,operator\nw,700,800,A\n"), ("rates", RATES.as_bytes())]);
    assert_warns(&result, &["\"operator\"", "not used"]);
    assert_warns(&result, &["\"north\"", "not used"]);
    for (wells, words) in [
        ("name,x,y\nsouth,1,1\n", ["line 2", "no rate"]),
        ("name,x,y\nw,1,1\nw,2,2\n", ["line 3", "has a row already"]),
        ("name,x,y\nw,1,9999\n", ["line 2", "outside the domain"]),
        ("name,x,y,max_presure\nw,1,1,1\n", ["column 4", "\"max_pressure\""]),
        ("name,x,y,rate,pressure\nw,1,1,1,1\n", ["line 2", "both"]),
        ("name,x,y,min_pressure\nw,1,1,3e6\n", ["line 2", "limits cross"]),
        ("name,x,y,skin\nw,1,1,-12\n", ["line 2", "too negative"]),
    ] {
        assert_refused(&field(), &[("wells", wells.as_bytes()), ("rates", RATES.as_bytes())], &words);
    }
    let twice = with(solid(), json!({"/wells/0": {"file": "wells", "rate": 1, "bore": {"radius": 0.01}}}));
    for table in ["well,x,y,top,base\nw,1,2,-1,-2\nw,1,2,-1,-2\n", "well,x,y,top,base\nw,1,2,-1,-2\nw,1,2,-1.9,-3\n"] {
        assert_refused(&twice, &[("wells", table.as_bytes())], &["line 2", "count twice"]);
    }
    let gap = b"date,w,north\n2025-01-01,1,1\n2025-02-01,,1\n";
    assert_refused(&field(), &[("wells", WELLS.as_bytes()), ("rates", gap)], &["line 3, column 2", "empty"]);
}
