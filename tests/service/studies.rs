//! `/v1/studies`.

use serde_json::{Value, json};

use crate::{
    cases::{FAULTS, endless, small, sweep, uncertain, with, with_data_file},
    support::{Server, WAIT, list, text},
};

fn members(study: &Value) -> Vec<String> {
    list(&study["jobs"]).iter().map(|id| format!("/v1/jobs/{}", text(id))).collect()
}

#[test]
fn a_sweep_solves_each_member_with_the_shared_data_files() {
    let mut server = Server::start(&[]);
    let rates = [1e-5, 3e-5, -2e-5];
    let sent = sweep(with_data_file(), "/wells/0/rate", json!(rates)).to_string();
    let reply = server.post_parts(&format!("/v1/studies?{WAIT}"), &[("case", sent.as_bytes()), ("faults.csv", FAULTS)]);
    let (study, path) = (reply.json(201), reply.created());
    assert_eq!([&study["status"], &study["counts"]["succeeded"]], [&json!("succeeded"), &json!(3)]);
    for ((job, rate), row) in members(&study).iter().zip(rates).zip(list(&study["table"])) {
        let volume = server.get(&format!("{job}/result")).json(200)["wells"]["injector"]["volume"][1].take();
        assert!((volume.as_f64().unwrap() - 2.0 * rate).abs() < 1e-14);
        assert!(job.ends_with(text(&row["job"])));
        assert_eq!(server.get(job).json(200)["study"], study["id"]);
    }
    let link = |name: &str| server.get(text(&study["links"][name]));
    assert_eq!(link("table").json(200)["table"], study["table"]);
    assert_eq!(link("csv").text(200).lines().count(), 4);
    assert_eq!(link("case").text(200), sent);
    assert_eq!(list(&link("jobs").json(200)["jobs"]).len(), 3);
    assert!(list(&server.get("/v1/jobs?study=none").json(200)["jobs"]).is_empty());

    server.kill();
    server.restart(&[]);
    assert_eq!(server.get(&path).json(200), study);
    server.delete(&members(&study)[0]).problem(409, "delete the study");
    server.delete(&path).bytes(204);
    server.get(&path).problem(404, "no study");
    server.get(&members(&study)[0]).problem(404, "no job");
    server.empties("results");
    assert!(server.get("/metrics").text(200).contains("poroshift_stored_bytes 0\n"));
}

#[test]
fn draws_that_share_a_solve_are_one_job_and_count_as_one_member() {
    let mut server = Server::start(&["--max-study-members", "3"]);
    let post = |study: &Value| {
        server.post_parts("/v1/studies", &[("case", study.to_string().as_bytes()), ("faults.csv", FAULTS)])
    };
    let path = post(&uncertain()).created();
    let study = server.succeeds(&path);
    assert_eq!([members(&study).len(), list(&study["table"]).len()], [1, 100]);
    assert!((study["failure_probability"]["fault"][1].as_f64().unwrap() - 0.4).abs() < 0.011);
    assert!(server.get(&format!("{path}/plots/faults.svg")).text(200).contains("probability of failure"));

    // The job is that of the median friction, at which the fault holds.
    let listed = server.get("/v1/jobs").json(200)["jobs"][0].take();
    assert_eq!(listed["verdicts"], server.get(&format!("{}/result", members(&study)[0])).json(200)["verdicts"]);
    assert_eq!([&listed["verdicts"][0]["first_failure_time"], &listed["units"]["time"]], [&Value::Null, &json!("h")]);

    let mut apart = uncertain();
    apart["uncertainty"]["parameters"]["/material/shear_modulus"] = json!({"lognormal": ["20 GPa", 1.2]});
    post(&apart).problem(422, "--max-study-members");
    let apart = server.succeeds(&post(&with(apart, "/uncertainty/samples", json!(3))).created());
    assert_eq!(members(&apart).len(), 3);
    assert!(apart["quantiles"]["wells.injector.peak_pressure"]["p50"].is_number());

    server.kill();
    server.restart(&[]);
    assert_eq!(server.get(&path).json(200), study);
}

#[test]
fn a_convergence_study_has_orders() {
    let server = Server::start(&[]);
    let sent = json!({"case": small(), "convergence": {"cells": [4, 8, 16]}}).to_string();
    let post = || server.send("POST", "/v1/studies", &[("idempotency-key", "k")], sent.as_bytes()).created();
    let study = server.succeeds(&post());
    assert_eq!(list(&study["table"]).iter().map(|row| &row["cells"]).collect::<Vec<_>>(), [4, 8, 16]);
    assert!(!study["orders"].is_null());
    assert_eq!(study["links"]["self"], post());
}

#[test]
fn one_bad_member_keeps_all_from_the_queue() {
    let server = Server::start(&[]);
    for (pointer, values, words) in [
        ("/material/poisson_ratio", json!([0.2, 0.9]), "poisson_ratio"),
        ("/mesh/cells", json!([[8, 8], [1_000_000, 1_000_000]]), "/case/mesh/cells"),
        ("/boundaries", json!([small()["boundaries"], {}]), "displacement"),
    ] {
        server.post("/v1/studies", &sweep(small(), pointer, values)).problem(422, words);
    }
    server.post("/v1/studies", &small()).problem(422, "case");
    assert!(list(&server.get("/v1/jobs").json(200)["jobs"]).is_empty());
    assert_eq!(server.get("/v1/studies").json(200), json!({"studies": [], "next_cursor": null}));
}

#[test]
fn a_study_starves_no_later_job_and_can_be_cancelled() {
    let server = Server::start(&["--workers", "1"]);
    let sent = sweep(with(endless(), "/name", json!("long")), "/wells/0/rate", json!([1e-5, 2e-5, 3e-5, 4e-5]));
    let path = server.post("/v1/studies", &sent).created();
    let jobs = members(&server.get(&path).json(200));
    server.reaches(&jobs[0], "running");
    let [single, second_single] = [small(), endless()].map(|case| server.submit(&case));

    // They take turns: one single job, one member, one single job.
    server.cancel(&jobs[0]);
    server.succeeds(&single);
    server.reaches(&jobs[1], "running");
    server.cancel(&jobs[1]);
    server.reaches(&second_single, "running");
    let listed = |status| list(&server.get(&format!("/v1/studies?status={status}")).json(200)["studies"]).len();
    assert_eq!(["running", "cancelled"].map(listed), [1, 0]);

    let cancelled = server.cancel(&path);
    assert_eq!([&cancelled["status"], &cancelled["counts"]["cancelled"]], [&json!("cancelled"), &json!(4)]);
    assert_eq!(["running", "cancelled"].map(listed), [0, 1]);
    assert_eq!(server.status(&second_single), "running");
}
