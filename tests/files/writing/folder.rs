//! Which files a run leaves, and which it leaves alone.

use std::fs;

use serde_json::{Value, json};

use super::{Desk, barrier, changed};

fn transient(outputs: usize, fields: Value) -> Value {
    let case = changed(barrier(3.0, 1.0), "time", json!({ "end": 1e-3, "outputs": outputs }));
    changed(case, "output", json!({ "fields": fields }))
}

#[test]
fn a_run_replaces_an_earlier_one_and_keeps_other_files() {
    let desk = Desk::solved(&transient(3, json!(["vtu", "csv", "eclipse"])));
    desk.succeeds("plot out pressure crack-fault --width 200");
    for own in ["notes.txt", "fields-final.vtu", "sketch.png"] {
        fs::write(desk.path("out").join(own), "mine").unwrap();
    }
    desk.run(&changed(transient(1, json!(["vtu"])), "cracks", json!([])));
    let wanted = "case.json fields-0000.vtu fields-final.vtu fields.pvd histories.json layout.json notes.txt \
        probes.csv result.json sketch.png";
    assert_eq!(desk.files().join(" "), wanted);
}

#[test]
fn the_same_case_gives_the_same_bytes_on_any_number_of_threads() {
    let desk = Desk::solved(&transient(2, json!(["vtu", "csv", "eclipse"])));
    desk.succeeds("run input.json --out again --threads 1");
    for name in desk.files().iter().filter(|name| *name != "result.json") {
        assert!(desk.read(name) == fs::read(desk.path("again").join(name)).unwrap(), "{name} differs");
    }
}

#[test]
fn plots_are_the_same_from_tables_as_from_vtu_files() {
    let desks = ["vtu", "csv"].map(|format| Desk::solved(&transient(2, json!([format]))));
    assert!(!desks[1].files().iter().any(|name| name.ends_with(".vtu") || name.ends_with(".pvd")));
    for (name, flags) in [("stress_xy", "--deformed --streamlines"), ("crack-fault", "--time 5e-4")] {
        assert!(desks[0].svg(name, flags) == desks[1].svg(name, flags), "{name} differs");
    }
}

#[test]
fn a_run_without_fields_still_has_its_other_plots() {
    let desk = Desk::solved(&transient(2, json!([])));
    assert_eq!(
        desk.files().join(" "),
        "case.json cracks.csv histories.json layout.json probes.csv residuals.csv result.json"
    );
    desk.fails("plot out pressure", 2, r#"run it again with "output": {"fields": ["vtu"]}"#);
    desk.succeeds("plot out --format svg");
    let pictures: Vec<_> = desk.files().into_iter().filter(|name| name.ends_with(".svg")).collect();
    assert_eq!(pictures, ["crack-fault.svg", "mass_balance.svg", "mesh.svg", "probes.svg"]);
}

#[test]
fn data_files_are_copied_and_never_overwritten() {
    const TRACES: &str = "name,x,y\nfault,0.3,0\nfault,0.7,1\n";
    let desk = Desk::new();
    fs::write(desk.path("cracks.csv"), TRACES).unwrap();
    desk.run(&changed(barrier(3.0, 1.0), "cracks", json!([{ "file": "cracks.csv" }])));
    desk.fails("run input.json --out .", 1, "would replace the case's data file cracks.csv");
    assert_eq!(fs::read_to_string(desk.path("cracks.csv")).unwrap(), TRACES);

    let profile = desk.read("cracks.csv");
    for _ in 0..2 {
        desk.succeeds("run out/case.json --out out");
        assert_eq!(desk.read("input-0000.csv"), TRACES.as_bytes());
        assert!(desk.read("cracks.csv") == profile);
    }
}

#[test]
fn a_run_that_stops_leaves_the_outputs_that_it_reached() {
    let desk = Desk::new();
    fs::write(desk.path("input.json"), transient(3, json!(["vtu"])).to_string()).unwrap();
    // A folder stands where the second output is to be drafted.
    fs::create_dir_all(desk.path("out/.fields-0001.vtu.poroshift-draft")).unwrap();
    desk.fails("run input.json --out out", 1, "fields-0001.vtu");
    let wanted = "case.json cracks-0000.vtu cracks.csv cracks.pvd fields-0000.vtu fields.pvd layout.json";
    assert_eq!(desk.files()[1..].join(" "), wanted);
    assert!(desk.svg("pressure", "").contains("Pressure at t = 3.333×10⁻⁴ s"));
}

#[test]
fn damaged_or_newer_results_are_refused_by_name() {
    let desk = Desk::solved(&barrier(3.0, 1.0));
    desk.fails("plot .", 2, "there are no results");
    let grid = desk.read("fields-0000.vtu");
    fs::write(desk.path("out/fields-0000.vtu"), &grid[..grid.len() / 2]).unwrap();
    desk.fails("plot out pressure", 1, "fields-0000.vtu");

    let layout: Value = serde_json::from_slice(&desk.read("layout.json")).unwrap();
    for (key, value, words) in [("dimension", json!(3), "layout.json"), ("version", json!(4), "a newer release")] {
        fs::write(desk.path("out/layout.json"), changed(layout.clone(), key, value).to_string()).unwrap();
        desk.fails("plot out mesh", 2, words);
    }
}
