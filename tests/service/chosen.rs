//! Jobs on a mesh that the program chooses: their tolerance, and their memory pass by pass.

use serde_json::{Value, json};

use crate::{
    cases::{chosen, endless, small, sweep, with},
    support::{Server, assert_same_files, text, unbroken_run, until},
};

/// It refines until something stops it.
fn insatiable() -> Value {
    chosen(1e-4)
}

fn first_bytes(server: &Server, case: &Value) -> u64 {
    server.post("/v1/validate", case).json(200)["memory_bytes"].as_u64().unwrap()
}

/// Has room for [`endless`] beside the first passes of so many [`insatiable`] jobs, and no more. Also gives that room.
fn tight_server(jobs: u64) -> (Server, u64) {
    let mut server = Server::start(&[]);
    let bytes = first_bytes(&server, &endless()) + jobs * first_bytes(&server, &insatiable());
    server.kill();
    server.restart(&["--workers", "4", "--max-memory", &bytes.to_string()]);
    (server, bytes)
}

fn waits_for_memory(server: &Server, job: &str) {
    let id = job.rsplit('/').next().unwrap();
    let has_waited = || server.log().lines().any(|line| line.contains(id) && line.contains("waiting for memory"));
    until("the job waits for memory", || (has_waited() || server.status(job) == "succeeded").then_some(()));
    assert!(has_waited(), "it never needed more");
}

fn running_bytes(server: &Server) -> u64 {
    let page = server.get("/metrics").text(200);
    page.lines().find_map(|line| line.strip_prefix("poroshift_running_memory_bytes ")).unwrap().parse().unwrap()
}

#[test]
fn a_job_shows_its_tolerance_at_once_and_whether_it_was_met_at_the_end() {
    let server = Server::start(&["--workers", "1"]);
    let shown = |job: &Value| json!([job.get("tolerance").unwrap(), job.get("met").unwrap()]);
    let blocker = server.submit(&endless());
    let mut by_default = small();
    by_default.as_object_mut().unwrap().remove("mesh");
    let cut_short = with(insatiable(), "/mesh/max_unknowns", json!(3000));
    let [by_default, loose, cut_short] = [by_default, chosen(0.2), cut_short].map(|case| server.submit(&case));
    assert_eq!(shown(&server.get(&loose).json(200)), json!([0.2, null]));
    assert_eq!(shown(&server.cancel(&by_default)), json!([0.01, null]));
    assert_eq!(shown(&server.cancel(&blocker)), json!([null, null]));

    assert_eq!(shown(&server.succeeds(&loose)), json!([0.2, true]));
    assert_eq!(shown(&server.succeeds(&cut_short)), json!([1e-4, false]));
    assert_eq!(shown(&server.get("/v1/jobs").json(200)["jobs"][0]), json!([1e-4, false]));
    assert_eq!(shown(&server.succeeds(&server.submit(&small()))), json!([null, null]));
}

#[test]
fn a_job_stops_refining_at_its_memory_limit_and_says_so() {
    let mut server = Server::start(&[]);
    let limit = first_bytes(&server, &insatiable()) + 20_000_000;
    server.kill();
    server.restart(&["--max-job-memory", &limit.to_string()]);
    let most = server.post("/v1/validate", &insatiable()).json(200)["unknowns_range"][1].as_u64().unwrap();
    let job = server.submit(&insatiable());
    let ended = server.succeeds(&job);
    assert!(ended["met"] == false && ended["warnings"].to_string().contains("the job's memory"), "{ended}");
    assert!(server.get(&format!("{job}/result")).json(200)["solver"]["unknowns"].as_u64().unwrap() <= most);
}

#[test]
fn a_job_that_waits_for_memory_holds_up_new_ones_and_can_be_cancelled() {
    let (server, _) = tight_server(1);
    let [blocker, job] = [endless(), insatiable()].map(|case| server.submit(&case));
    waits_for_memory(&server, &job);
    let later = server.submit(&small());
    assert_eq!(server.get(&format!("{later}?wait=0.3")).json(200)["status"], "queued");
    assert_eq!(server.cancel(&job)["status"], "cancelled");
    server.succeeds(&later);
    assert_eq!(server.status(&blocker), "running");
}

#[test]
fn jobs_that_outgrow_the_memory_take_turns_and_give_the_numbers_of_a_lone_one() {
    let (server, most) = tight_server(2);
    let blocker = server.submit(&endless());
    // A study's members start together.
    let study = server.post("/v1/studies", &sweep(insatiable(), "/wells/0/rate", json!([1e-5, 2e-5]))).json(201);
    let [first, second] = [0, 1].map(|member| format!("/v1/jobs/{}", text(&study["jobs"][member])));
    waits_for_memory(&server, &first);
    waits_for_memory(&server, &second);
    server.cancel(&blocker);
    until("both have ended", || {
        assert!(running_bytes(&server) <= most);
        [&first, &second].iter().all(|job| server.status(job) != "running").then_some(())
    });
    for job in [first, second] {
        server.succeeds(&job);
        let alone = server.send("POST", "/v1/jobs", &[], &server.get(&format!("{job}/case")).bytes(200)).created();
        server.succeeds(&alone);
        assert_same_files(&server.files(&job), &server.files(&alone));
    }
    until("all memory is given back", || (running_bytes(&server) == 0).then_some(()));
}

#[test]
fn a_job_that_goes_down_between_its_passes_gives_the_same_bits() {
    let (mut server, _) = tight_server(1);
    let most = server.post("/v1/validate", &insatiable()).json(200)["unknowns_range"][1].as_u64().unwrap();
    let case = with(insatiable(), "/mesh/max_unknowns", json!(most - 10));
    let [blocker, job] = [&endless(), &case].map(|case| server.submit(case));
    waits_for_memory(&server, &job);
    server.kill();
    server.restart(&[]);
    server.cancel(&blocker);
    server.succeeds(&job);
    assert_same_files(&server.files(&job), &unbroken_run(&case));
}

#[test]
fn cancelling_and_the_time_limit_stop_a_job_in_mid_pass() {
    let case = with(endless(), "/mesh", json!({"tolerance": 1e-3}));
    let server = Server::start(&["--workers", "1"]);
    let job = server.submit(&case);
    until("it makes progress", || (server.get(&job).json(200)["progress"].as_f64() > Some(0.0)).then_some(()));
    assert_eq!(server.cancel(&job)["status"], "cancelled");
    server.solve(&small());
    assert!(server.files(&job).is_empty());

    let server = Server::start(&["--max-job-time", "0.3s"]);
    let ended = server.ended(&server.submit(&case));
    assert!(ended["met"].is_null() && text(&ended["error"]).contains("mesh.tolerance"), "{ended}");
}
