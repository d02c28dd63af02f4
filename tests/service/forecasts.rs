//! The forecasts of memory and disk, against what jobs take. `benches/forecasts.py` has larger cases.

use serde_json::{Value, json};

use crate::{
    cases::{chosen, injection, small, sweep, with},
    support::Server,
};

fn forecast(server: &Server, case: &Value, field: &str) -> u64 {
    server.post("/v1/validate", case).json(200)[field].as_u64().unwrap()
}

fn slipping(case: Value) -> Value {
    let case = with(case, "/in_situ", json!({"stress": {"xx": -75, "yy": -46, "zz": -60}, "pressure": 28}));
    with(case, "/cracks/0/friction", json!({"coefficient": 0.6, "slips": true}))
}

#[test]
fn a_job_fits_in_the_memory_that_was_forecast() {
    let briefly = |case| with(case, "/time", json!({"end": 100, "outputs": 1, "tolerance": 0.01}));
    let incompressible = with(briefly(injection(3, 24)), "/material/poisson_ratio", json!(0.49));
    for case in [injection(2, 150), slipping(briefly(injection(3, 10))), incompressible] {
        let mut server = Server::start(&[]);
        let bytes = forecast(&server, &case, "memory_bytes");
        server.kill();
        server.restart(&[&format!("--max-job-memory={bytes}")]);
        server.solve(&case);
    }
}

#[test]
fn the_files_take_about_what_was_forecast() {
    let server = Server::start(&[]);
    let formats = |case, formats: &[&str]| with(case, "/output", json!({"fields": formats}));
    let probes = (0..300).map(|index| json!({"name": index.to_string(), "position": [5 * index + 100, 777]}));
    let zigzag = (0..400).map(|corner| json!([1200 + corner % 2, 200 + 4 * corner]));
    let probed = with(with(injection(2, 12), "/probes", probes.collect()), "/time/outputs", json!(20));
    for case in [
        injection(2, 60),
        formats(injection(2, 60), &["csv"]),
        formats(injection(2, 60), &[]),
        formats(injection(3, 10), &["eclipse", "vtu"]),
        formats(probed, &[]),
        formats(with(injection(2, 20), "/cracks/0/points", zigzag.collect()), &[]),
    ] {
        let written: usize = server.files(&server.solve(&case)).values().map(Vec::len).sum();
        let ratio = forecast(&server, &case, "disk_bytes") as f64 / written as f64;
        assert!((0.75..1.33).contains(&ratio), "{ratio} for {}", case["output"]);
    }
    let study = sweep(small(), "/wells/0/rate", json!([1, 2, 3]));
    assert!(forecast(&server, &study, "disk_bytes").abs_diff(3 * forecast(&server, &small(), "disk_bytes")) < 1000);
}

#[test]
fn a_refusal_for_size_blames_what_is_large() {
    let server = Server::start(&["--max-job-memory=20GB"]);
    let blamed = |route: &str, input: &Value, words: &str| {
        server.post(route, input).problem(422, words)["errors"][0]["pointer"].clone()
    };
    let often = |case| with(case, "/time/outputs", json!(10_000));
    let probes = (0..100_000).map(|index| json!({"name": index.to_string(), "position": [0.5, 0.5]}));
    let probes: Value = probes.collect();
    for case in [small(), chosen(0.1)] {
        assert_eq!(blamed("/v1/validate", &often(with(case, "/probes", probes.clone())), "of memory"), "/probes");
    }
    assert_eq!(blamed("/v1/jobs", &injection(2, 20_000), "of memory"), "/mesh/cells");

    // A million nodes have 24 numbers of 8 bytes and a cell of 21, at 10,000 times. No disk holds 1,000 such runs.
    let large = often(injection(2, 1000));
    let answer = server.post("/v1/validate?soft=true", &large).json(200);
    match answer["disk_bytes"].as_f64() {
        Some(bytes) => assert!((2.1e12..2.2e12).contains(&bytes), "{answer}"),
        None => assert_eq!(blamed("/v1/jobs", &large, "about 2.1 TB, more than"), "/time/outputs"),
    }
    let study = sweep(large, "/wells/0/radius", (100..1100).collect());
    assert_eq!(blamed("/v1/studies", &study, "PB, more than"), "/case/time/outputs");
}
