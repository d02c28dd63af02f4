//! Slow bodies, long names and blank parameters.

use std::{
    io::{Read, Write},
    net::TcpStream,
};

use serde_json::json;

use crate::{
    cases::{small, sweep, with},
    support::{Server, list},
};

#[test]
fn a_body_that_does_not_arrive_is_given_up() {
    let server = Server::start(&["--max-body-time=1s"]);
    for (route, kind) in [("jobs", "application/json"), ("validate", "multipart/form-data; boundary=b")] {
        let mut connection = TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
        let head =
            format!("POST /v1/{route} HTTP/1.1\r\nHost: localhost\r\nContent-Type: {kind}\r\nContent-Length: 99");
        write!(connection, "{head}\r\n\r\n--b").unwrap();
        let mut answer = String::new();
        connection.read_to_string(&mut answer).unwrap();
        assert!(answer.starts_with("HTTP/1.1 408") && answer.contains("--max-body-time"), "{answer}");
    }
    server.solve(&small());
}

#[test]
fn a_blank_parameter_takes_its_default() {
    let server = Server::start(&[]);
    let job = server.post("/v1/jobs?wait=", &small()).created();
    server.succeeds(&job);
    assert_eq!(list(&server.get("/v1/jobs?status=&limit=&cursor=&study=").json(200)["jobs"]).len(), 1);
    assert!(list(&server.get("/v1/jobs?limit&status=failed&study=").json(200)["jobs"]).is_empty());
    server.get("/v1/studies?status=&limit=").json(200);
    server.post("/v1/validate?soft=&outlines=", &json!({})).problem(422, "errors");
    let plot = |query: &str| server.get(&format!("{job}/plots/pressure.svg{query}")).bytes(200);
    assert!(plot("?time=&width=") == plot(""));
    server.get("/v1/jobs?status=&limit=0").problem(400, "`limit`");
}

#[test]
fn a_name_may_not_swell_the_listings() {
    let mut server = Server::start(&[]);
    let (longest, too_long) = (json!("é".repeat(1000)), json!("é".repeat(1001)));
    for pointer in ["/name", "/cracks/0/name", "/wells/0/name", "/probes/0/name"] {
        let refusal = server.post("/v1/jobs", &with(small(), pointer, too_long.clone())).problem(422, "--max-name");
        assert!(refusal["errors"][0]["pointer"] == pointer && refusal.to_string().len() < 1000, "{refusal}");
    }
    let study = sweep(small(), "/wells/0/rate", json!([1e-5]));
    server.post("/v1/studies", &with(study.clone(), "/name", too_long)).problem(422, "--max-name");
    server.post("/v1/validate", &with(study, "/name", longest.clone())).json(200);

    // One that an earlier release took stays whole in its job.
    let job = server.solve(&with(small(), "/name", longest));
    server.kill();
    server.alter_database("UPDATE jobs SET name = hex(zeroblob(500000))");
    server.restart(&[]);
    assert!(server.get("/v1/jobs").bytes(200).len() < 10_000);
    assert_eq!(server.get(&job).json(200)["name"].as_str().map(str::len), Some(1_000_000));
}
