//! The limits and expiry.

use serde_json::json;

use crate::{
    cases::{endless, small, sweep, with},
    support::{Server, agent, text, until},
};

#[test]
fn each_refusal_names_its_flag() {
    let flags = ["cracks", "probes", "wells", "regions", "outputs", "study-members"].map(|of| format!("--max-{of}=2"));
    let more = ["--max-body=20kB", "--max-nesting=6", "--max-points=20", "--max-values=3", "--max-job-memory=2GB"];
    let server = Server::start(&flags.iter().map(String::as_str).chain(more).collect::<Vec<_>>());
    let three = |item: serde_json::Value| json!(["a", "b", "c"].map(|name| with(item.clone(), "/name", json!(name))));
    let zigzag: Vec<_> = (0..21).map(|point| [0.1 + 0.04 * f64::from(point), 0.5]).collect();
    let table = [
        ("/cracks", three(small()["cracks"][0].take()), "--max-cracks"),
        ("/probes", three(small()["probes"][0].take()), "--max-probes"),
        ("/wells", three(small()["wells"][0].take()), "--max-wells"),
        ("/regions", three(json!({"box": {"min": [0, 0], "max": [1, 1]}, "pressure": 0})), "--max-regions"),
        ("/time/outputs", json!(3), "--max-outputs"),
        ("/cracks/0/points", json!(zigzag), "--max-points"),
        ("/material/permeability", json!({"cells": [2, 2], "values": [1, 2, 3, 4], "unit": "mD"}), "--max-values"),
        ("/mesh/cells", json!([1_000_000, 1_000_000]), "--max-job-memory"),
    ];
    for (pointer, value, flag) in table {
        server.post("/v1/jobs", &with(small(), pointer, value)).problem(422, flag);
    }
    let nested = server.post("/v1/jobs", &with(small(), "/name", json!([[[[[[[1]]]]]]])));
    assert!(matches!(nested.status, 400 | 422));
    nested.problem(nested.status, "--max-nesting");
    server.post("/v1/studies", &sweep(small(), "/wells/0/rate", json!([1, 2, 3]))).problem(422, "--max-study-members");

    server.send("POST", "/v1/jobs", &[], &vec![b' '; 5_000_000]).problem(413, "--max-body");
    server.post_parts("/v1/validate", &[("case", &[b' '; 20_000])]).problem(413, "--max-body");
    let of_unknown_length = ureq::SendBody::from_owned_reader(&[b' '; 21_000][..]);
    assert_eq!(agent().post(format!("{}/v1/jobs", server.url)).send(of_unknown_length).unwrap().status(), 413);
    server.solve(&small());
}

#[test]
fn a_full_queue_says_when_to_come_back() {
    let server = Server::start(&["--workers", "1", "--max-queue", "2"]);
    server.reaches(&server.submit(&endless()), "running");
    let keyed = || server.send("POST", "/v1/jobs", &[("idempotency-key", "k")], small().to_string().as_bytes());
    let first = keyed().created();
    server.post("/v1/studies", &sweep(small(), "/wells/0/rate", json!([1, 2]))).problem(429, "--max-queue");
    server.post("/v1/studies", &sweep(small(), "/wells/0/rate", json!([1, 2, 3]))).problem(422, "--max-queue");
    server.submit(&small());

    let refusal = server.post("/v1/jobs", &small());
    refusal.problem(429, "--max-queue");
    assert!(refusal.header("retry-after").parse::<u32>().unwrap() > 0);
    assert_eq!(keyed().created(), first);
    server.cancel(&first);
    server.submit(&small());
}

#[test]
fn jobs_start_only_while_their_memory_fits() {
    let mut server = Server::start(&[]);
    let each = server.post("/v1/validate", &endless()).json(200)["memory_bytes"].as_u64().unwrap();
    server.kill();
    server.restart(&["--workers", "3", "--max-memory", &(each * 5 / 2).to_string()]);
    let [first, second, third] = [(); 3].map(|()| server.submit(&endless()));
    server.reaches(&first, "running");
    server.reaches(&second, "running");
    assert_eq!(server.get(&format!("{third}?wait=0.3")).json(200)["status"], "queued");
    server.cancel(&first);
    server.reaches(&third, "running");
}

#[test]
fn a_job_out_of_time_fails_and_keeps_the_outputs_that_it_reached() {
    // On a busy machine the first limit may pass before the first output.
    let reached = ["0.3s", "1s", "3s", "10s", "30s"].into_iter().any(|limit| {
        let server = Server::start(&["--max-job-time", limit]);
        let job = server.submit(&with(endless(), "/mesh/cells", json!([10, 10])));
        let ended = server.ended(&job);
        assert!(ended["status"] == "failed" && text(&ended["error"]).contains("--max-job-time"), "{ended}");
        server.get(&format!("{job}/result")).problem(409, "--max-job-time");
        let files = server.files(&job);
        assert!(!files.contains_key("result.json"));
        files.contains_key("cracks.csv")
    });
    assert!(reached);
}

#[test]
fn ended_jobs_expire_by_size_and_by_age() {
    let mut server = Server::start(&[]);
    let jobs = [(); 4].map(|()| server.solve(&small()));
    let each: usize = server.files(&jobs[0]).values().map(Vec::len).sum();
    let is_gone = |server: &Server, path: &str| server.get(path).status == 404;

    server.kill();
    server.restart(&["--max-stored", &(each * 5 / 2).to_string()]);
    until("the older jobs expire", || is_gone(&server, &jobs[1]).then_some(()));
    assert_eq!(jobs.each_ref().map(|job| is_gone(&server, job)), [true, true, false, false]);

    server.kill();
    server.restart(&["--expire-after", "1s", "--workers", "2"]);
    let running = server.submit(&endless());
    let study = server.post("/v1/studies", &sweep(small(), "/wells/0/rate", json!([1e-5, 2e-5]))).created();
    until("the study expires", || is_gone(&server, &study).then_some(()));
    server.empties("results");
    assert!(is_gone(&server, &jobs[3]));
    assert_eq!(server.status(&running), "running");
}
