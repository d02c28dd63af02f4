//! The routes about the server itself, and its log.

use std::{env, fs};

use serde_json::{Value, json};

use crate::{
    cases::{small, with},
    support::{Server, until},
};

#[test]
fn unknown_routes_and_wrong_methods_are_problems() {
    let server = Server::start(&[]);
    for path in ["/v2/jobs", "/v1/jobs/1/2/3", "/docs/absent.js"] {
        server.get(path).problem(404, "");
    }
    let reply = server.send("PUT", "/v1/jobs", &[], b"{}");
    reply.problem(405, "PUT");
    assert!(reply.header("allow").contains("POST"));
    server.delete("/healthz").problem(405, "DELETE");
    server.get("/v1/jobs/%FF").problem(400, "UTF-8");
}

#[test]
fn the_api_describes_itself_offline() {
    let server = Server::start(&[]);
    assert_eq!(server.get("/healthz").json(200)["status"], "ok");
    assert_eq!(server.get("/openapi.json").json(200)["openapi"], "3.1.0");
    assert!(!server.get("/docs").text(200).contains("//"), "the page names no other site");
    let settings = server.get("/docs/swagger-initializer.js").text(200);
    assert!(settings.contains("/openapi.json") && settings.contains(r#""validatorUrl": "none""#));
}

#[test]
fn the_committed_openapi_document_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/api/openapi.json");
    let current = format!("{:#}\n", Server::start(&[]).get("/openapi.json").json(200));
    if env::var_os("UPDATE_OPENAPI").is_some() {
        fs::write(path, &current).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == current, "run `UPDATE_OPENAPI=1 cargo test --test service openapi`");
}

#[test]
fn metrics_count_jobs_and_requests_by_route() {
    let server = Server::start(&["--workers", "3"]);
    server.solve(&small());
    for id in ["a", "b"] {
        server.get(&format!("/v1/jobs/{id}"));
    }
    let metrics = server.get("/metrics").text(200);
    for line in [
        r#"poroshift_jobs{status="succeeded"} 1"#,
        r#"poroshift_jobs{status="queued"} 0"#,
        r#"poroshift_http_requests_total{method="GET",route="/v1/jobs/{id}",status="404"} 2"#,
        "poroshift_workers 3",
    ] {
        assert!(metrics.lines().any(|found| found == line), "{line} is not in {metrics}");
    }
}

#[test]
fn the_json_log_has_request_ids_and_only_its_own_lines() {
    let server = Server::start(&["--log-format", "json"]);
    let case = with(small(), "/name", json!("two\nlines")).to_string();
    let reply = server.send("POST", "/v1/jobs", &[("x-request-id", "run-7")], case.as_bytes());
    assert_eq!(reply.header("x-request-id"), "run-7");
    server.succeeds(&reply.created());
    let replaced = server.send("GET", "/nowhere", &[("x-request-id", "not \"plain\"")], b"");
    assert_eq!(replaced.header("x-request-id").len(), 36);

    let log = until("the job's end is logged", || Some(server.log()).filter(|log| log.contains("\"ended\"")));
    let lines: Vec<Value> = log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let said = |id: &str| {
        lines.iter().filter(|line| line["span"]["request_id"] == id).map(|line| &line["message"]).collect::<Vec<_>>()
    };
    assert_eq!(said("run-7"), ["accepted", "answered"]);
    assert_eq!(said(replaced.header("x-request-id")), ["answered"]);
}
