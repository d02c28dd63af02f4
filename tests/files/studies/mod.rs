//! Studies, through `poroshift run`.

mod uncertainty;

use std::{f64::consts::PI, fs, process::Command};

use serde_json::{Value, json};

use crate::reading::{Files, assert_says, plane, planes, solve, with};

struct Run {
    status: Option<i32>,
    /// Its standard output and its standard error.
    answer: String,
    messages: String,
    table: Value,
    csv: String,
}

fn run(study: &Value, files: Files) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("study.json"), study.to_string()).unwrap();
    for (name, bytes) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_poroshift"));
    let output = command.args(["run", "study.json", "--out", "out"]).current_dir(folder.path()).output().unwrap();
    let read = |name| fs::read_to_string(folder.path().join("out").join(name)).unwrap_or_default();
    Run {
        status: output.status.code(),
        answer: String::from_utf8(output.stdout).unwrap(),
        messages: String::from_utf8(output.stderr).unwrap(),
        table: serde_json::from_str(&read("table.json")).unwrap_or_default(),
        csv: read("table.csv"),
    }
}

#[test]
fn a_sweep_holds_every_combination_and_a_failed_member_spoils_no_other() {
    let case = with(plane(), json!({"/cracks/0/name": "=f"}));
    let sweep = json!({"/cracks/0/transmissivity": [0, "infinite"], "/wells/0/rate": ["-1 m2/day", {"file": "q.csv"}]});
    // A file stands where the second member's folder would go.
    let files: Files = &[("q.csv", b"time,rate\n0,2e-5\n"), ("out/member-0001", b"")];
    let Run { status, table, csv, .. } = run(&json!({"case": case, "sweep": sweep}), files);
    assert_eq!(status, Some(1));
    let rows = table["table"].as_array().unwrap();
    assert_eq!(
        rows.iter().map(|row| row["status"].as_str().unwrap()).collect::<Vec<_>>(),
        ["succeeded", "failed", "succeeded", "succeeded"]
    );
    assert!(rows[1]["error"].is_string() && rows[1]["probes.p.pressure"].is_null());
    for (row, transmissivity, rate) in [(0, json!(0), -1.0 / 86_400.0), (3, json!("infinite"), 2e-5)] {
        assert_eq!(rows[row]["/cracks/0/transmissivity"], transmissivity);
        let alone =
            solve(&with(case.clone(), json!({"/cracks/0/transmissivity": transmissivity, "/wells/0/rate": rate})), &[]);
        assert_eq!(rows[row]["probes.p.pressure"], alone["probes"]["p"]["pressure"][0]);
    }
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let titles = reader.headers().unwrap().clone();
    let first = reader.records().map(Result::unwrap).collect::<Vec<_>>().remove(0);
    let cell = |title| &first[titles.iter().position(|known| known == title).unwrap()];
    assert_eq!(cell("/wells/0/rate"), "'-1 m2/day");
    assert!((cell("wells.w.volume [m2]").parse::<f64>().unwrap() + 100.0).abs() < 1e-9);
}

#[test]
fn errors_point_into_the_study() {
    for (plan, words) in [
        (
            json!({"sweep": {"/cracks/0/transmissivity": [1, -1]}}),
            ["/sweep/~1cracks~10~1transmissivity/1: ", "negative"],
        ),
        (
            json!({"sweep": {"/cracks/0/transmisivity": [1, 2]}}),
            ["/sweep/~1cracks~10~1transmisivity: ", "did you mean"],
        ),
        (json!({"sweep": {"/cracks/3/name": ["a"]}}), ["/sweep/~1cracks~13~1name: ", "no entry"]),
        (json!({"sweep": {"name": ["a"]}}), ["/sweep/name: ", "pointer"]),
        (json!({"sweep": {"/time": [{}], "/time/end": [1]}}), ["/sweep/~1time~1end: ", "same place"]),
        (json!({"sweep": {"/name": []}}), ["/sweep/~1name: ", "one or more"]),
        (json!({"sweep": {"/domain/max/1": [2000, 1100]}}), ["/case/probes/0/position: ", "{\"/domain/max/1\":1100}"]),
        (json!({"sweep": {"/time/end": vec![1; 101], "/name": vec!["a"; 100]}}), ["/sweep: ", "--max-study-members"]),
        (json!({"convergence": {"cells": [8, 4]}}), ["/convergence/cells/1: ", "sort"]),
        (json!({"convergence": {"cells": [8]}}), ["/convergence/cells: ", "two meshes"]),
        (json!({"convergence": {"cells": [4, 1e12]}}), ["/convergence/cells/1: ", "memory"]),
        (json!({}), ["\"convergence\"", "\"sweep\""]),
    ] {
        let Run { status, messages, table, .. } = run(&with(plan, json!({"/case": plane()})), &[]);
        assert_eq!((status, table), (Some(2), Value::Null), "{messages}");
        assert_says(&messages, &words);
    }
    let shared = json!({"case": with(plane(), json!({"/material": null})), "sweep": {"/time/end": [1, 2, 3]}});
    assert_eq!(run(&shared, &[]).messages.matches("/case/material: is missing").count(), 1);
    let chosen = json!({"case": with(plane(), json!({"/mesh": null})), "convergence": {"cells": [4, 8]}});
    assert_says(&run(&chosen, &[]).messages, &["/case/mesh: ", "needs mesh.cells"]);
}

#[test]
fn a_sweep_on_chosen_meshes_has_each_result_with_its_error() {
    let case = with(plane(), json!({"/mesh": {"tolerance": 0.1}}));
    let Run { table, csv, messages, .. } = run(&json!({"case": case, "sweep": {"/mesh/tolerance": [0.2, 0.05]}}), &[]);
    let alone = solve(&with(case, json!({"/mesh/tolerance": 0.05})), &[]);
    let row = &table["table"][1];
    assert_eq!([&row["tolerance"], &row["met"]], [&json!(0.05), &json!(true)], "{messages}");
    assert_eq!(row["wells.w.pressure"], alone["wells"]["w"]["pressure"][0]);
    assert_eq!(row["wells.w.peak_pressure_error"], alone["accuracy"]["errors"]["/wells/w/pressure"]);
    assert!(csv.contains("probes.p.displacement_x_error [m]"), "{csv}");
}

#[test]
fn a_convergence_study_finds_the_order_and_bounds_the_error() {
    // With no coupling, a unit pressure diffuses out of a slab. The crack lies along the flow.
    let case = json!({
        "domain": {"min": [0, 0], "max": [1, 0.5]},
        "mesh": {"cells": [8, 4]},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0, "biot_coefficient": 0,
            "compressibility": 1, "permeability": 1, "viscosity": 1
        },
        "boundaries": {"xmin": {"displacement": [0, 0]}, "xmax": {"pressure": 0}},
        "cracks": [{"name": "f", "points": [[0, 0.25], [1, 0.25]]}],
        "initial": {"pressure": 1},
        "time": {"end": 0.2, "tolerance": 1e-7},
        "output": {"fields": []},
        "probes": [{"name": "p", "position": [0, 0.4]}]
    });
    let Run { table, csv, messages, .. } = run(&json!({"case": case, "convergence": {"cells": [8, 16, 32]}}), &[]);
    let number = |value: &Value| value.as_f64().unwrap_or_else(|| panic!("{messages}{table}"));
    let (finest, orders) = (&table["table"][2], &table["orders"]);
    for order in [&orders["pressure_error"][1], &orders["probes.p.pressure"][2]] {
        assert!((number(order) - 2.0).abs() < 0.15, "{order}");
    }
    let mode = |index: i32| {
        (-1_f64).powi(index) * 4.0 / PI / f64::from(2 * index + 1)
            * (-0.2 * (PI * (f64::from(index) + 0.5)).powi(2)).exp()
    };
    let error = (number(&finest["probes.p.pressure"]) - (0..9).map(mode).sum::<f64>()).abs();
    let estimate = number(&finest["probes.p.pressure_error_estimate"]);
    // The estimate trusts only the first order, and doubles that: ten times a second-order error.
    assert!(error < estimate && estimate < 12.0 * error, "{error} against {estimate}");
    assert_eq!((number(&finest["cell_size"]), &finest["pressure_error"]), (1.0 / 32.0, &Value::Null));
    assert!(finest["cracks.f.trimmed_residuals.20.flux_law"].is_number());
    assert!(csv.lines().count() == 4 && csv.contains("pressure_error.order"));
}
