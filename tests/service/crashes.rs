//! Kills, stops, a disk that takes no more, and a second server.

use std::{
    collections::BTreeMap,
    sync::atomic::{AtomicBool, Ordering::SeqCst},
    thread,
    time::Duration,
};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{
    cases::{endless, small, sweep, with},
    support::{
        Server, assert_same_files, list, poroshift, poroshift_with_small_files, send, stderr, text, unbroken_run,
    },
};

/// Each job's key is a number, which also picks its case.
struct Client {
    next_key: usize,
    accepted: BTreeMap<usize, String>,
}

impl Client {
    /// A request that got no answer is sent again to the next server, with the same key.
    fn submit(&mut self, url: &str, cases: &[Value]) -> bool {
        let (key, case) = (self.next_key.to_string(), cases[self.next_key % cases.len()].to_string());
        let reply = send("POST", &format!("{url}/v1/jobs"), &[("idempotency-key", &key)], case.as_bytes());
        let Ok(reply) = reply else { return false };
        self.accepted.insert(self.next_key, reply.created());
        self.next_key += 1;
        true
    }
}

#[test]
fn every_accepted_job_outlives_kills_at_random_moments() {
    const FLAGS: [&str; 4] = ["--workers", "3", "--max-attempts", "100"];
    let cases = [4, 5, 7].map(|cells| with(small(), "/mesh/cells", json!([cells, cells])));
    let mut clients = [0, 1000, 2000].map(|next_key| Client { next_key, accepted: BTreeMap::new() });
    let mut random = fastrand::Rng::with_seed(4);
    let mut server = Server::start(&FLAGS);
    let study = server.post("/v1/studies", &sweep(small(), "/mesh/cells", json!([[4, 4], [5, 5], [7, 7]]))).created();
    let (mut kills, mut interrupted) = (0, 0);
    while kills < 25 || interrupted < 5 {
        let (url, is_over) = (server.url.clone(), AtomicBool::new(false));
        thread::scope(|scope| {
            for client in &mut clients {
                scope.spawn(|| (0..2).all(|_| !is_over.load(SeqCst) && client.submit(&url, &cases)));
            }
            thread::sleep(Duration::from_micros(random.u64(..80_000) >> random.u8(..4)));
            is_over.store(true, SeqCst);
            server.kill();
        });
        server.restart(&FLAGS);
        kills += 1;
        interrupted += server.log().matches("tried again").count();
    }

    assert!(clients.iter_mut().all(|client| client.submit(&server.url, &cases)));
    let mut jobs: Vec<_> = clients.into_iter().flat_map(|client| client.accepted).collect();
    let members = server.succeeds(&study)["jobs"].take();
    jobs.extend(list(&members).iter().map(|id| format!("/v1/jobs/{}", text(id))).enumerate());
    let expected = cases.each_ref().map(unbroken_run);
    for (key, job) in &jobs {
        server.succeeds(job);
        let mut files = server.files(job);
        let expected = &expected[key % cases.len()];
        // A member's case is laid out afresh.
        files.insert("case.json".into(), expected["case.json"].clone());
        assert_same_files(&files, expected);
    }
    assert_eq!(list(&server.get("/v1/jobs?limit=1000").json(200)["jobs"]).len(), jobs.len(), "none was made twice");
    server.empties("work");
}

#[test]
fn a_job_that_keeps_going_down_with_the_server_is_given_up_alone() {
    const FLAGS: [&str; 4] = ["--workers", "2", "--max-attempts", "3"];
    let mut server = Server::start(&FLAGS);
    let (culprit, bystander) = (server.submit(&endless()), server.submit(&endless()));
    for attempt in 1..=3 {
        server.reaches(&culprit, "running");
        server.reaches(&bystander, if attempt < 3 { "running" } else { "queued" });
        server.kill();
        server.restart(&FLAGS);
    }
    let ended = server.ended(&culprit);
    assert!(ended["status"] == "failed" && text(&ended["error"]).contains("3 attempts (--max-attempts)"), "{ended}");
    server.reaches(&bystander, "running");
}

#[test]
fn results_that_a_power_cut_may_have_torn_are_solved_again() {
    let mut server = Server::start(&[]);
    let job = server.solve(&small());
    let (id, files) = (server.ended(&job)["id"].take(), server.files(&job));
    server.kill();
    server.alter_database("UPDATE jobs SET unflushed_on = 'an earlier boot'");
    std::fs::write(server.data().join("results").join(text(&id)).join("fields-0000.vtu"), "").unwrap();
    server.restart(&[]);
    server.succeeds(&job);
    assert_same_files(&server.files(&job), &files);
}

#[test]
fn a_stop_keeps_the_queue_and_costs_no_attempt() {
    const FLAGS: [&str; 4] = ["--workers", "1", "--max-attempts", "1"];
    let mut server = Server::start(&FLAGS);
    let (running, queued) = (server.submit(&endless()), server.submit(&small()));
    for _ in 0..2 {
        server.reaches(&running, "running");
        assert!(server.terminate().success());
        server.restart(&FLAGS);
    }
    server.reaches(&running, "running");
    server.cancel(&running);
    server.succeeds(&queued);
}

#[test]
fn a_file_that_cannot_be_written_fails_its_member_and_no_other() {
    let server = Server::start_in(TempDir::new().unwrap(), poroshift_with_small_files(), &[]);
    let case = with(with(small(), "/output", json!({"fields": ["csv"]})), "/time", json!({"steady": true}));
    let case = with(case, "/boundaries/xmin/pressure", json!(0));
    let study = server.post("/v1/studies", &sweep(case, "/mesh/cells", json!([[64, 64], [8, 8]]))).created();
    let study = server.ended(&study);
    assert_eq!([&study["status"], &study["error"]], ["failed", "1 of 2 members failed"]);
    assert_eq!([&study["table"][0]["status"], &study["table"][1]["status"]], ["failed", "succeeded"]);
    let failed = format!("/v1/jobs/{}", text(&study["jobs"][0]));
    assert!(text(&server.ended(&failed)["error"]).contains("cannot write the results"));
    assert!(server.files(&failed).is_empty());
    server.empties("work");
    server.solve(&small());
}

#[test]
fn a_second_server_on_a_folder_refuses_to_start() {
    let server = Server::start(&[]);
    let running = server.submit(&endless());
    server.reaches(&running, "running");
    let second = poroshift().env("POROSHIFT_LISTEN", "127.0.0.1:0").current_dir(&server.home).output().unwrap();
    assert_eq!(second.status.code(), Some(1));
    assert!(stderr(&second).contains("another server is using it"), "{}", stderr(&second));
    assert_eq!(server.status(&running), "running");
}
