//! `run`, `check` and `submit`.

use std::{
    fs,
    process::{Command, Stdio},
};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{
    cases::{FAULTS, chosen, endless, small, sweep, with, with_data_file},
    support::{Server, assert_same_files, list, poroshift, read_folder, stderr, until},
};

/// A user's folder, with `in.json` and its data file.
struct Desk(TempDir);

impl Desk {
    fn new(input: &Value) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("in.json"), input.to_string()).unwrap();
        fs::write(folder.path().join("faults.csv"), FAULTS).unwrap();
        Self(folder)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = poroshift();
        command.current_dir(&self.0).args(line.split(' '));
        command
    }

    /// Gives all that the command said.
    #[track_caller]
    fn expect(&self, status: i32, line: &str) -> String {
        let output = self.command(line).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{}", stderr(&output));
        String::from_utf8_lossy(&output.stdout).into_owned() + &stderr(&output)
    }

    #[track_caller]
    fn assert_same(&self, found: &str, expected: &str) {
        assert_same_files(&read_folder(&self.0.path().join(found)), &read_folder(&self.0.path().join(expected)));
    }
}

#[test]
fn bad_input_exits_with_2_and_writes_nothing() {
    for (input, words) in [
        (with(small(), "/material/poisson_ratio", json!(0.7)), "/material/poisson_ratio"),
        (with(small(), "/mesh/cells", json!([1_000_000, 1_000_000])), "of memory"),
        (with(small(), "/boundaries", json!({})), "displacement"),
        (sweep(small(), "/mesh/cells", json!([[8, 8], [1_000_000, 1_000_000]])), "of memory"),
    ] {
        let desk = Desk::new(&input);
        for line in ["check in.json", "run in.json --out out"] {
            assert!(desk.expect(2, line).contains(words), "{line}: {words}");
        }
        assert!(!desk.0.path().join("out").exists());
    }
    let desk = Desk::new(&small());
    assert!(desk.expect(2, "check absent.json").contains("absent.json"));
    assert!(desk.expect(0, "check in.json").contains("unknowns"));
    assert!(desk.expect(1, "run in.json --out faults.csv/out").contains("cannot write"));
}

#[test]
fn the_number_of_threads_changes_no_digit() {
    let desk = Desk::new(&with(small(), "/mesh/cells", json!([24, 24])));
    desk.expect(0, "run in.json --out one --threads 1");
    desk.expect(0, "run in.json --out five --threads 5");
    desk.assert_same("five", "one");
}

#[test]
fn a_failed_member_spoils_no_other_in_a_run() {
    let desk = Desk::new(&sweep(small(), "/wells/0/rate", json!([1e-5, 2e-5])));
    fs::create_dir(desk.0.path().join("out")).unwrap();
    fs::write(desk.0.path().join("out/member-0000"), "in the way").unwrap();
    assert!(desk.expect(1, "run in.json --out out").contains("error: member-0000: cannot write"));
    let table: Value = serde_json::from_slice(&read_folder(&desk.0.path().join("out"))["table.json"]).unwrap();
    assert_eq!([&table["table"][0]["status"], &table["table"][1]["status"]], ["failed", "succeeded"]);
}

#[test]
fn a_study_run_again_clears_its_old_pictures_and_nothing_else() {
    let desk = Desk::new(&sweep(small(), "/wells/0/rate", json!([1e-5, 2e-5])));
    let out = desk.0.path().join("out");
    desk.expect(0, "run in.json --out out");
    desk.expect(0, "plot out --format svg");
    assert!(out.join("sweep.svg").exists());
    fs::write(out.join("sweep-notes.svg"), "the user's own").unwrap();
    desk.expect(0, "run in.json --out out");
    assert!(read_folder(&out).keys().eq(["study.json", "sweep-notes.svg", "table.csv", "table.json"]));
}

#[test]
fn submit_gives_the_files_of_a_run() {
    let server = Server::start(&["--token", "secret", "--max-outputs", "2"]);
    let submit = format!("submit in.json --out there --server {}", server.url);
    let desk = Desk::new(&with_data_file());
    assert!(desk.expect(1, &submit).contains("POROSHIFT_TOKEN"));
    let submit = format!("{submit} --token secret");
    fs::write(desk.0.path().join("there/fields-0009.vtu"), "of an earlier run").unwrap();
    desk.expect(0, &submit);
    desk.expect(0, "run in.json --out here");
    desk.assert_same("there", "here");

    let desk = Desk::new(&sweep(with_data_file(), "/wells/0/rate", json!([1e-5, 2e-5])));
    desk.expect(0, &submit);
    desk.expect(0, "run in.json --out here");
    desk.assert_same("there/member-0001", "here/member-0001");
    assert!(read_folder(&desk.0.path().join("there")).keys().eq(["study.json", "table.csv", "table.json"]));

    assert!(Desk::new(&with(small(), "/time/outputs", json!(3))).expect(2, &submit).contains("--max-outputs"));
}

#[test]
fn the_commands_end_by_saying_whether_the_tolerance_was_met() {
    let server = Server::start(&[]);
    let submit = format!("submit in.json --out out --server {}", server.url);
    let limited = with(chosen(0.2), "/mesh/max_unknowns", json!(20_000));
    assert!(Desk::new(&limited).expect(0, "check in.json").contains("may reach 20000 unknowns"));
    for (input, start) in [
        (with(limited.clone(), "/mesh/tolerance", json!(1e-5)), "the tolerance of 0.00001 was not met in "),
        (sweep(limited.clone(), "/mesh/tolerance", json!([0.2, 1e-5])), "1 of 2 members met their tolerance"),
        (limited, "the tolerance of 0.2 was met in "),
    ] {
        for line in ["run in.json --out out", &submit] {
            let said = Desk::new(&input).expect(0, line);
            assert!(said.lines().rfind(|line| !line.starts_with("warning: ")).unwrap().starts_with(start), "{said}");
        }
    }
    assert!(!Desk::new(&small()).expect(0, &submit).contains("the tolerance of"));
}

#[test]
fn submit_outlasts_a_restart_of_the_server() {
    let mut server = Server::start(&["--workers", "1"]);
    let blocker = server.submit(&endless());
    let desk = Desk::new(&small());
    let mut submit = desk.command(&format!("submit in.json --out there --server {}", server.url));
    let submit = submit.stderr(Stdio::piped()).spawn().unwrap();
    let jobs = |server: &Server| list(&server.get("/v1/jobs").json(200)["jobs"]).len();
    until("the job is queued", || (jobs(&server) == 2).then_some(()));
    server.kill();
    server.restart_on_the_same_port();
    server.cancel(&blocker);

    let output = submit.wait_with_output().unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    assert_eq!(jobs(&server), 2);
    desk.expect(0, "run in.json --out here");
    desk.assert_same("there", "here");
}

#[test]
fn run_shows_its_stages_only_when_asked() {
    let desk = Desk::new(&small());
    let quiet = desk.command("run in.json --out quiet").env_remove("RUST_LOG").output().unwrap();
    assert!(quiet.status.success() && !stderr(&quiet).contains("time.busy"), "{}", stderr(&quiet));
    let log = stderr(&desk.command("run in.json --out out").env("RUST_LOG", "poroshift=debug").output().unwrap());
    for stage in ["read_case{bytes=", "mesh{cells=", "assemble{unknowns=", "solve{unknowns="] {
        assert!(log.lines().any(|line| line.contains(stage) && line.contains("close time.busy=")), "{stage}: {log}");
    }
}

#[test]
fn a_jobs_span_encloses_its_stages() {
    let mut program = poroshift();
    program.env("RUST_LOG", "poroshift=debug");
    let server = Server::start_in(TempDir::new().unwrap(), program, &[]);
    let path = server.solve(&small());
    let (id, log) = (path.rsplit('/').next().unwrap(), server.log());
    assert!(log.lines().any(|line| line.contains("read_case{") && line.contains(id)), "{log}");
    for stage in ["mesh{", "assemble{", "solve{unknowns=", "report{", "write{"] {
        let lines: Vec<_> = log.lines().filter(|line| line.contains(stage)).collect();
        assert!(lines.iter().any(|line| line.contains(id)), "{stage}: {log}");
        // The request that posts a case meshes it too, to check it.
        assert!(lines.iter().all(|line| line.contains(id) || line.contains("request{")), "{stage}: {log}");
    }
}
