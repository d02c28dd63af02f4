//! The files and the plots of a run on a chosen mesh.

use std::fs;

use serde_json::{Value, json};

use super::{Desk, barrier, changed};

fn injection() -> Value {
    let well = json!([{ "name": "injector", "position": [0.2, 0.6], "radius": 0.1, "rate": 2 }]);
    let case = changed(changed(barrier(0.0, 0.0), "wells", well), "time", json!({ "end": 3e-4, "outputs": 2 }));
    changed(case, "mesh", json!({ "tolerance": 0.03 }))
}

fn document(desk: &Desk, name: &str) -> Value {
    serde_json::from_slice(&desk.read(name)).unwrap()
}

#[test]
fn every_plot_is_drawn_and_the_mesh_shows_its_leaves() {
    let desk = Desk::solved(&injection());
    desk.succeeds("plot out --width 240");
    for name in ["pressure", "stress", "darcy_flux", "mesh", "probes", "wells", "mass_balance", "crack-fault"] {
        assert!(desk.read(&format!("{name}.svg")).ends_with(b"</svg>\n"), "{name}");
    }
    let leaves = document(&desk, "layout.json")["mesh"]["levels"].as_array().unwrap().len();
    assert!(desk.svg("mesh", "").contains(&format!(">Mesh of {leaves} cells<")));
    assert!(desk.svg("probes", "").contains("the tolerance of 0.03 was met"));
}

#[test]
fn the_tables_have_the_errors_of_the_result() {
    let desk = Desk::solved(&injection());
    let errors = &document(&desk, "result.json")["accuracy"]["errors"];
    for (table, title, pointer) in [
        ("probes.csv", "pressure_error [Pa]", "/probes/west/pressure"),
        ("probes.csv", "stress_xy_error [Pa]", "/probes/west/stress"),
        ("wells.csv", "pressure_error [Pa]", "/wells/injector/pressure"),
    ] {
        let mut reader = csv::Reader::from_path(desk.path("out").join(table)).unwrap();
        let column = reader.headers().unwrap().iter().position(|own| own == title).unwrap();
        let error: f64 = reader.records().next().unwrap().unwrap()[column].parse().unwrap();
        assert!(error > 0.0 && errors[pointer] == error, "{table}: {title}");
    }
}

#[test]
fn the_bytes_are_the_same_on_any_number_of_threads() {
    let desk = Desk::solved(&injection());
    let files = || ["fields-0001.vtu", "cracks.csv", "probes.csv", "layout.json"].map(|name| desk.read(name));
    let first = files();
    for threads in [1, 3] {
        desk.succeeds(&format!("run input.json --out out --threads {threads}"));
        assert!(files() == first);
    }
}

#[test]
fn rock_without_sides_is_written_and_drawn_within_its_window() {
    let plane = changed(injection(), "boundaries", json!("half_space"));
    let mut solid = changed(plane.clone(), "domain", json!({ "min": [0, 0, 0], "max": [1, 1, 1] }));
    for (key, value) in [
        (
            "cracks",
            json!([{ "name": "fault", "disc": { "center": [0.8, 0.5, 0.5], "normal": [2, 0, 1], "radius": 0.45 } }]),
        ),
        ("wells", json!([{ "name": "injector", "position": [0.2, 0.5, 0.5], "radius": 0.3, "rate": 2 }])),
        ("probes", json!([])),
        ("mesh", json!({ "tolerance": 0.5, "goals": ["wells"] })),
        ("time", json!({ "steady": true })),
    ] {
        solid[key] = value;
    }
    for (case, dimension) in [(plane, 2), (solid, 3)] {
        let desk = Desk::solved(&changed(case, "output", json!({ "fields": ["vtu", "csv", "eclipse"] })));
        desk.succeeds("plot out pressure mesh crack-fault --width 240");
        let layout = document(&desk, "layout.json");
        for lines in layout["mesh"]["lines"].as_array().unwrap().iter().map(|lines| lines.as_array().unwrap()) {
            assert!(lines[0] == 0.0 && lines[lines.len() - 1] == 1.0, "{lines:?}");
        }
        let leaves = layout["mesh"]["levels"].as_array().unwrap().iter().map(|level| level.as_f64().unwrap());
        let roots: usize =
            (0..dimension).map(|axis| layout["mesh"]["lines"][axis].as_array().unwrap().len() - 1).product();
        assert_eq!(leaves.map(|level| (-level * dimension as f64).exp2()).sum::<f64>(), roots as f64);
    }
}

#[test]
fn a_damaged_tree_is_refused_by_name() {
    let desk = Desk::solved(&injection());
    let layout = document(&desk, "layout.json");
    for (pointer, value) in [
        ("/mesh/levels/0", json!(200)),
        ("/mesh/vertex_count", json!(7)),
        ("/mesh/faces/0/cells/1", json!(1_000_000)),
        ("/mesh/faces/0/sides/0", json!([])),
    ] {
        let mut damaged = layout.clone();
        *damaged.pointer_mut(pointer).unwrap() = value;
        fs::write(desk.path("out/layout.json"), damaged.to_string()).unwrap();
        desk.fails("plot out mesh", 1, "layout.json");
    }
}
