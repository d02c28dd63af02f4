//! `/v1/jobs/{id}/events`.

use std::io::{BufRead, BufReader};

use serde_json::Value;

use crate::{
    cases::{endless, small},
    support::{Server, agent},
};

/// Each event's name and data.
fn events(server: &Server, job: &str) -> impl Iterator<Item = (String, Value)> + use<> {
    let response = agent().get(format!("{}{job}/events", server.url)).call().unwrap();
    assert_eq!(response.headers()["content-type"], "text/event-stream");
    let mut lines = BufReader::new(response.into_body().into_reader()).lines().map(Result::unwrap);
    std::iter::from_fn(move || {
        let mut field = |name| lines.find_map(|line| Some(line.strip_prefix(name)?.to_owned()));
        Some((field("event: ")?, serde_json::from_str(&field("data: ")?).unwrap()))
    })
}

#[test]
fn a_job_is_followed_from_the_queue_to_its_end() {
    let server = Server::start(&["--workers", "1"]);
    let (blocker, job) = (server.submit(&endless()), server.submit(&endless()));
    let mut events = events(&server, &job);
    assert_eq!(events.next().unwrap().1["status"], "queued");
    server.cancel(&blocker);
    assert_eq!(events.next().unwrap().1["status"], "running");
    let [first, second] = [(); 2].map(|()| events.next().unwrap());
    assert_eq!([first.0, second.0], ["progress"; 2]);
    assert!(first.1["progress"].as_f64() < second.1["progress"].as_f64());
    assert!(server.get(&job).json(200)["progress"].as_f64() >= second.1["progress"].as_f64());
    let cancelled = server.cancel(&job);
    assert!(cancelled["progress"].as_f64() >= second.1["progress"].as_f64());
    assert_eq!(events.last().unwrap(), ("status".into(), cancelled));
}

#[test]
fn a_stream_ends_at_once_for_an_ended_job_and_when_the_server_stops() {
    let mut server = Server::start(&[]);
    let job = server.solve(&small());
    assert_eq!(events(&server, &job).collect::<Vec<_>>(), [("status".into(), server.succeeds(&job))]);

    let open = events(&server, &server.submit(&endless()));
    assert!(server.terminate().success());
    assert!(open.into_iter().all(|(_, job)| job["status"] == "queued" || job["status"] == "running"));
}
