//! `/v1/jobs`.

use std::thread;

use serde_json::{Value, json};

use crate::{
    cases::{FAULTS, endless, small, with, with_data_file},
    support::{Server, WAIT, list, text},
};

#[test]
fn a_case_is_solved_while_the_client_waits() {
    let server = Server::start(&[]);
    let sent = format!("\u{feff}{:#}\r\n", small());
    let as_curl_sends = [("content-type", "application/x-www-form-urlencoded")];
    let reply = server.send("POST", &format!("/v1/jobs?{WAIT}"), &as_curl_sends, sent.as_bytes());
    let job = reply.json(201);
    assert_eq!([&job["status"], &job["name"], &job["progress"]], [&json!("succeeded"), &json!("small"), &json!(1.0)]);
    assert!(["created_at", "started_at", "finished_at"].map(|time| text(&job[time])).is_sorted());
    assert_eq!(server.get(&reply.created()).json(200), job);
    assert_eq!(server.get(text(&job["links"]["case"])).text(200), sent);

    let result = server.get(text(&job["links"]["result"])).json(200);
    assert!((result["wells"]["injector"]["volume"][1].as_f64().unwrap() - 2e-5).abs() < 1e-14);
    assert_eq!(job["residuals"]["fault"].as_object().unwrap().len(), 6);
    assert_eq!(job["residuals"]["fault"], result["cracks"]["fault"]["residuals"]);
    assert_eq!(job["warnings"], result["warnings"]);
}

#[test]
fn a_bad_case_gets_all_its_errors_and_makes_no_job() {
    let server = Server::start(&[]);
    let bad = with(with(small(), "/cracks/0/normal_stiffness", json!(-1)), "/material/poisson_ratio", json!(0.7));
    let problem = server.post("/v1/jobs", &bad).problem(422, "/cracks/0/normal_stiffness");
    assert!(list(&problem["errors"]).iter().any(|error| error["pointer"] == "/material/poisson_ratio"));

    let problem = server.send("POST", "/v1/jobs", &[], b"{\n  \"name\": oops}").problem(400, "line 2");
    assert_eq!([&problem["line"], &problem["column"]], [2, 11]);
    server.send("POST", "/v1/jobs", &[], b"").problem(400, "");
    // Only the mesh shows that nothing holds the rock.
    server.post("/v1/jobs", &with(small(), "/boundaries", json!({}))).problem(422, "displacement");
    server.post("/v1/jobs", &json!({"case": small(), "convergence": {"cells": [4, 8]}})).problem(422, "/v1/studies");
    assert_eq!(server.get("/v1/jobs").json(200), json!({"jobs": [], "next_cursor": null}));
}

#[test]
fn data_files_come_as_parts_and_never_from_the_servers_disk() {
    let server = Server::start(&[]);
    let case = with_data_file().to_string();
    let job = server.post_parts("/v1/jobs", &[("faults.csv", FAULTS), ("case", case.as_bytes())]).created();
    assert_eq!(server.succeeds(&job)["residuals"], server.succeeds(&server.submit(&small()))["residuals"]);

    let on_disk = server.home.path().join("faults.csv");
    std::fs::write(&on_disk, FAULTS).unwrap();
    for name in ["faults.csv", on_disk.to_str().unwrap()] {
        server.post("/v1/jobs", &with(with_data_file(), "/cracks/0/file", json!(name))).problem(422, "/cracks/0");
    }
    server.post_parts("/v1/jobs", &[("faults.csv", FAULTS)]).problem(400, "no part is named `case`");
    server.post_parts("/v1/jobs", &[("case", case.as_bytes()), ("case", b"{}")]).problem(400, "a name of its own");
}

#[test]
fn a_repeated_key_gives_the_same_job() {
    let mut server = Server::start(&[]);
    let post = |server: &Server, key, case: &Value| {
        server.send("POST", "/v1/jobs", &[("idempotency-key", key)], case.to_string().as_bytes())
    };
    let racing = thread::scope(|scope| {
        [(); 6].map(|()| scope.spawn(|| post(&server, "one", &small()).created())).map(|it| it.join().unwrap())
    });
    assert!(racing.iter().all(|job| *job == racing[0]));
    server.kill();
    server.restart(&[]);
    assert_eq!(post(&server, "one", &small()).created(), racing[0]);
    post(&server, "one", &with(small(), "/name", json!("other"))).problem(422, "Idempotency-Key");
    assert_ne!(post(&server, "two", &small()).created(), racing[0]);
    assert_eq!(list(&server.get("/v1/jobs").json(200)["jobs"]).len(), 2);
}

#[test]
fn pages_hold_each_job_once_while_jobs_come_and_go() {
    let server = Server::start(&["--workers", "1"]);
    let running = server.submit(&endless());
    server.reaches(&running, "running");
    let queued: Vec<_> = (0..5).map(|_| server.submit(&small())).collect();
    let page = |query: &str| {
        let page = server.get(&format!("/v1/jobs?{query}")).json(200);
        let paths: Vec<_> = list(&page["jobs"]).iter().map(|job| text(&job["links"]["self"]).to_owned()).collect();
        (paths, page["next_cursor"].as_str().map(str::to_owned))
    };
    let (first, cursor) = page("limit=3");
    assert!(first.iter().eq(queued[2..].iter().rev()));
    server.delete(&queued[2]).bytes(204);
    server.submit(&small());
    let rest = vec![queued[1].clone(), queued[0].clone(), running.clone()];
    assert_eq!(page(&format!("limit=3&cursor={}", cursor.unwrap())), (rest, None));
    assert_eq!(page("status=running").0, [running]);
    for query in ["status=done", "limit=0", "limit=-1", "cursor=next"] {
        server.get(&format!("/v1/jobs?{query}")).problem(400, query.split_once('=').unwrap().0);
    }
}

#[test]
fn cancelling_stops_a_job_and_frees_its_worker() {
    let server = Server::start(&["--workers", "1"]);
    let [running, queued, next] = [endless(), endless(), small()].map(|case| server.submit(&case));
    server.reaches(&running, "running");
    assert_eq!(server.get(&format!("{queued}?wait=0.05")).json(200)["status"], "queued");
    server.get(&format!("{queued}?wait=-1")).problem(400, "wait");
    server.get(&format!("{running}/result")).problem(409, "running");
    assert!(server.files(&running).is_empty());

    thread::scope(|scope| {
        let waiter = scope.spawn(|| server.ended(&running));
        assert_eq!(server.cancel(&queued)["started_at"], Value::Null);
        assert_eq!(server.cancel(&running)["status"], "cancelled");
        assert_eq!(waiter.join().unwrap()["status"], "cancelled");
    });
    let finished = server.succeeds(&next);
    assert_eq!(server.cancel(&next), finished);
    assert_eq!([server.status(&running), server.status(&queued)], ["cancelled"; 2]);
    server.get(&format!("{running}/result")).problem(409, "cancelled");
    server.empties("work");
}

#[test]
fn deleting_leaves_nothing() {
    let server = Server::start(&[]);
    let (finished, running) = (server.solve(&small()), server.submit(&endless()));
    server.reaches(&running, "running");
    for job in [finished, running] {
        server.delete(&job).bytes(204);
        server.delete(&job).problem(404, "no job");
        for route in ["", "/case", "/result", "/events", "/files", "/files/result.json", "/files.zip"] {
            server.get(&format!("{job}{route}")).problem(404, "no job");
        }
    }
    server.empties("work");
    server.empties("results");
    assert!(server.get("/metrics").text(200).contains("poroshift_stored_bytes 0\n"));
}
