//! Data folders of every release so far, and of a later one.
//!
//! Each folder of `stored/` was written by a release, with the answers that it gave. None is ever changed.

use std::{
    fs,
    path::{Path, PathBuf},
};

use serde_json::{Map, Value, json};
use tempfile::TempDir;

use crate::{
    cases::{FAULTS, chosen, endless, small, sweep, uncertain, with, with_data_file},
    support::{Server, list, poroshift, read_folder, stderr, text},
};

const KEY: [(&str, &str); 1] = [("idempotency-key", "stored")];

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/service/stored")
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy(&entry.path(), &to.join(entry.file_name()));
        } else if entry.file_name() != "reserve" {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

/// A later release may add fields, and nothing else.
fn holds(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| holds(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| holds(now, then))
        }
        _ => now == then,
    }
}

#[test]
fn every_stored_folder_opens_whole() {
    let folders: Vec<_> = fs::read_dir(fixtures()).unwrap().map(|entry| entry.unwrap().path()).collect();
    for folder in &folders {
        let record: Value = serde_json::from_slice(&fs::read(folder.join("record.json")).unwrap()).unwrap();
        let home = TempDir::new().unwrap();
        copy(&folder.join("data"), &home.path().join("poroshift-data"));
        let server = Server::start_in(home, poroshift(), &[]);
        let format = fs::read_to_string(server.data().join("format")).unwrap();
        assert!(folders.contains(&fixtures().join(format!("format-{}", format.trim()))), "store this format too");

        server.cancel(text(&record["running"]));
        assert!(server.succeeds(text(&record["queued"]))["residuals"]["fault"].is_object());
        for (path, then) in record["answers"].as_object().unwrap() {
            let now = server.get(path).json(200);
            assert!(holds(&now, then), "{path} was {then} and is {now}");
        }
        let job = text(&record["succeeded"]);
        let given = server.get(job).json(200);
        assert_eq!([given.get("tolerance"), given.get("met")], [Some(&Value::Null); 2]);
        // Format 1 has no job on a chosen mesh.
        for job in [job].into_iter().chain(record["chosen"].as_str()) {
            assert!(
                server.files(job) == read_folder(&folder.join("data/results").join(job.rsplit('/').next().unwrap()))
            );
            let plots = ["plots/pressure.svg?width=400", "plots/crack-fault.svg", "plots/mesh.svg"];
            for route in ["files.zip", "files/fields-0000.csv"].into_iter().chain(plots) {
                assert!(!server.get(&format!("{job}/{route}")).bytes(200).is_empty());
            }
        }
        let sent = server.get(&format!("{job}/case")).bytes(200);
        assert_eq!(server.send("POST", "/v1/jobs", &KEY, &sent).created(), job);
    }
    assert!(folders.contains(&fixtures().join("format-1")));
}

#[test]
#[ignore = "run once for each new format, to store its folder"]
fn store_a_folder_of_this_format() {
    const FLAGS: [&str; 4] = ["--workers", "1", "--max-attempts", "1"];
    let coarse = |case| with(with(case, "/mesh/cells", json!([4, 4])), "/time/outputs", json!(1));
    let with_faults = |server: &Server, path, json: Value| {
        server.post_parts(path, &[("case", json.to_string().as_bytes()), ("faults.csv", FAULTS)]).created()
    };
    let mut server = Server::start(&FLAGS);
    let failed = server.submit(&endless());
    server.reaches(&failed, "running");
    server.kill();
    server.restart(&FLAGS);
    let succeeded = server.send("POST", "/v1/jobs", &KEY, coarse(small()).to_string().as_bytes()).created();
    let members = with(coarse(with_data_file()), "/output", json!({"fields": []}));
    let study = with_faults(&server, "/v1/studies", sweep(members, "/wells/0/rate", json!([1e-5, 2e-5])));
    let member = format!("/v1/jobs/{}", text(&list(&server.succeeds(&study)["jobs"])[0]));
    let mut draws = with(uncertain(), "/uncertainty/samples", json!(5));
    draws["case"] = with(coarse(draws["case"].take()), "/output", json!({"fields": []}));
    let draws = with_faults(&server, "/v1/studies", draws);
    let shared = format!("/v1/jobs/{}", text(&list(&server.succeeds(&draws)["jobs"])[0]));
    let on_tree = server.submit(&with(with(chosen(0.5), "/mesh/max_unknowns", json!(900)), "/time/outputs", json!(1)));
    server.succeeds(&on_tree);
    let [running, cancelled] = [endless(), chosen(0.1)].map(|case| server.submit(&case));
    let queued = with_faults(&server, "/v1/jobs", coarse(with_data_file()));
    server.cancel(&cancelled);

    let owners = [&failed, &succeeded, &on_tree, &cancelled, &study, &member, &draws, &shared];
    let paths = owners.into_iter().flat_map(|path| [path.clone(), format!("{path}/case")]);
    let paths = paths.chain(
        [&succeeded, &on_tree, &member].into_iter().flat_map(|job| ["result", "files"].map(|it| format!("{job}/{it}"))),
    );
    let answers: Map<_, _> = paths.map(|path| (path.clone(), server.get(&path).json(200))).collect();
    assert!(server.terminate().success());
    let format = fs::read_to_string(server.data().join("format")).unwrap();
    let folder = fixtures().join(format!("format-{}", format.trim()));
    assert!(!folder.exists(), "a stored folder is never replaced");
    copy(&server.data(), &folder.join("data"));
    let record =
        json!({"succeeded": succeeded, "chosen": on_tree, "running": running, "queued": queued, "answers": answers});
    fs::write(folder.join("record.json"), format!("{record}\n")).unwrap();
}

#[test]
fn a_folder_from_a_newer_release_is_refused_untouched() {
    let mut server = Server::start(&[]);
    server.solve(&small());
    server.kill();
    fs::write(server.data().join("format"), "9999\n").unwrap();
    fs::remove_file(server.data().join("lock")).unwrap();
    let before = read_folder(&server.data());
    let output = poroshift().current_dir(&server.home).args(["serve", "--listen", "127.0.0.1:0"]).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(stderr(&output).contains("newer release"), "{}", stderr(&output));
    assert!(read_folder(&server.data()) == before);
}
