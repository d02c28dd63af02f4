//! The files and plots of a crack that grows, and a kill in the middle of it.

use serde_json::{Value, json};

use crate::support::{Server, assert_same_files, list, unbroken_run};

fn fracture() -> Value {
    let held = json!({"displacement": [0, 0], "pressure": 0});
    json!({
        "domain": {"min": [-100, -100], "max": [100, 100]},
        "mesh": {"cells": [64, 6], "refine": {"min": [-6, -0.6], "max": [6, 0.6], "growth": 1.6}},
        "material": {
            "shear_modulus": 12e9, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1e-10,
            "permeability": 1e-20, "viscosity": 1e-5,
        },
        "boundaries": {"xmin": held, "xmax": held, "ymin": held, "ymax": held},
        "cracks": [{"name": "c", "points": [[-1, 0.02], [1, 0.02]], "aperture": 1e-6, "growth": {"toughness": 1e6}}],
        "wells": [{"name": "w", "position": [0, 0.02], "radius": 0.1, "rate": 1e-4}],
        "probes": [{"name": "beside", "position": [3, 0.1]}],
        "output": {"fields": ["vtu", "csv", "eclipse"]},
        "time": {"end": 12, "outputs": [0.25, 0.5, 4, 12], "tolerance": 4e-4},
    })
}

#[test]
fn a_killed_run_gives_the_same_bits_and_its_files_follow_the_crack() {
    let mut server = Server::start(&["--workers", "2"]);
    let job = server.submit(&fracture());
    server.reaches(&job, "running");
    server.kill();
    server.restart(&["--workers", "1"]);
    server.succeeds(&job);
    let files = server.files(&job);
    assert_same_files(&files, &unbroken_run(&fracture()));

    let [result, layout] =
        ["result.json", "layout.json"].map(|name| serde_json::from_slice::<Value>(&files[name]).unwrap());
    let numbers = |series: &Value| Vec::from_iter(list(series).iter().map(|it| it.as_f64().unwrap()));
    let (times, crack) = (numbers(&result["times"]), &result["cracks"]["c"]);
    let untils = Vec::from_iter(list(&layout["earlier"]).iter().map(|it| it["until"].clone()));
    assert!(layout["version"] == 3 && untils.ends_with(&[json!(2), json!(3)]), "{untils:?}");

    let mut table = csv::Reader::from_reader(&files["cracks.csv"][..]);
    let headings = table.headers().unwrap().clone();
    let column = |name: &str| headings.iter().position(|it| it.split(' ').next() == Some(name)).unwrap();
    let rows = table
        .records()
        .map(|row| ["time", "x"].map(|name| row.as_ref().unwrap()[column(name)].parse::<f64>().unwrap()));
    let rows = Vec::from_iter(rows);
    for (time, tip) in times.iter().zip(list(&crack["tips"][1]["positions"])) {
        let furthest = rows.iter().filter(|row| row[0] == *time).map(|row| row[1]).fold(0.0, f64::max);
        assert!((furthest - numbers(tip)[0]).abs() < 0.2, "{furthest} is not at {tip}");
    }
    // The probe is lifted only once the fracture has passed it.
    let lifts = Vec::from_iter(list(&result["probes"]["beside"]["displacement"]).iter().map(|it| numbers(it)[1]));
    assert!(lifts[3] > 0.3 * numbers(&crack["max_opening"])[3] && lifts[1] < 0.05 * lifts[3], "{lifts:?}");

    for name in ["pressure", "mesh", "crack-c"] {
        let drawn = [0.5, 12.0].map(|time| server.get(&format!("{job}/plots/{name}.svg?time={time}")).text(200));
        assert!(drawn[0] != drawn[1], "{name}");
    }
}
