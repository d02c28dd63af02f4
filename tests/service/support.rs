//! Starts the binary and talks to it.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Child, Command, ExitStatus, Output, Stdio},
    thread,
    time::{Duration, Instant},
};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use sqlx::{Connection, SqliteConnection, sqlite::SqliteConnectOptions};
use tempfile::TempDir;
use ureq::http::{HeaderMap, Request};

/// Only a hang takes this long, however busy the machine.
const PATIENCE: Duration = Duration::from_secs(300);
pub const WAIT: &str = "wait=300";

/// `POROSHIFT` names another build to test, such as an installed one.
fn program() -> PathBuf {
    let named = std::env::var_os("POROSHIFT").map(|path| std::path::absolute(path).unwrap());
    named.unwrap_or_else(|| env!("CARGO_BIN_EXE_poroshift").into())
}

/// The program, with none of the caller's settings.
pub fn poroshift() -> Command {
    let mut command = Command::new(program());
    command.env_clear().stdin(Stdio::null());
    command
}

/// The program, unable to write a file of over about a megabyte.
pub fn poroshift_with_small_files() -> Command {
    let mut command = Command::new("/bin/sh");
    command.env_clear().stdin(Stdio::null()).args(["-c", r#"ulimit -f 2400; exec "$0" "$@""#]).arg(program());
    command
}

pub fn until<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

pub struct Server {
    child: Child,
    pub home: TempDir,
    pub url: String,
}

impl Server {
    pub fn start(flags: &[&str]) -> Self {
        Self::start_in(TempDir::new().unwrap(), poroshift(), flags)
    }

    pub fn start_in(home: TempDir, program: Command, flags: &[&str]) -> Self {
        let (child, url) = launch(home.path(), program, "127.0.0.1:0", flags).unwrap();
        Self { child, home, url }
    }

    /// After [`Server::kill`] or [`Server::terminate`].
    pub fn restart(&mut self, flags: &[&str]) {
        (self.child, self.url) = launch(self.home.path(), poroshift(), "127.0.0.1:0", flags).unwrap();
    }

    /// Gives the log of a start that must fail.
    pub fn refuses_to_restart(&self, flags: &[&str]) -> String {
        launch(self.home.path(), poroshift(), "127.0.0.1:0", flags).map(|(mut child, _)| child.kill()).unwrap_err()
    }

    pub fn restart_on_the_same_port(&mut self) {
        let address = self.url.trim_start_matches("http://");
        (self.child, _) = until("the port is free", || launch(self.home.path(), poroshift(), address, &[]).ok());
    }

    pub fn kill(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }

    pub fn terminate(&mut self) -> ExitStatus {
        kill_process(Pid::from_child(&self.child), Signal::TERM).unwrap();
        until("the server has stopped", || self.child.try_wait().unwrap())
    }

    pub fn data(&self) -> PathBuf {
        self.home.path().join("poroshift-data")
    }

    /// Changes the database of a server that is down.
    pub fn alter_database(&self, statement: &'static str) {
        tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
            let options = SqliteConnectOptions::new().filename(self.data().join("poroshift.sqlite"));
            let mut database = SqliteConnection::connect_with(&options).await.unwrap();
            assert_eq!(sqlx::query(statement).execute(&mut database).await.unwrap().rows_affected(), 1);
            database.close().await.unwrap();
        });
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.home.path().join("log")).unwrap()
    }

    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        send(method, &format!("{}{path}", self.url), headers, body).unwrap()
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], b"")
    }

    pub fn post(&self, path: &str, json: &Value) -> Reply {
        self.send("POST", path, &[], json.to_string().as_bytes())
    }

    pub fn post_parts(&self, path: &str, parts: &[(&str, &[u8])]) -> Reply {
        let mut body = Vec::new();
        for (name, content) in parts {
            let head = format!("--cut\r\nContent-Disposition: form-data; name=\"{name}\"; filename=\"any\"\r\n\r\n");
            body.extend([head.as_bytes(), content, b"\r\n"].concat());
        }
        body.extend(b"--cut--\r\n");
        self.send("POST", path, &[("content-type", "multipart/form-data; boundary=cut")], &body)
    }

    pub fn cancel(&self, path: &str) -> Value {
        self.send("POST", &format!("{path}/cancel"), &[], b"").json(200)
    }

    pub fn delete(&self, path: &str) -> Reply {
        self.send("DELETE", path, &[], b"")
    }

    /// Gives the job's path.
    pub fn submit(&self, case: &Value) -> String {
        self.post("/v1/jobs", case).created()
    }

    /// Gives the path of a job that has succeeded.
    pub fn solve(&self, case: &Value) -> String {
        let job = self.submit(case);
        self.succeeds(&job);
        job
    }

    pub fn status(&self, path: &str) -> String {
        text(&self.get(path).json(200)["status"]).into()
    }

    pub fn reaches(&self, path: &str, status: &str) {
        until(&format!("{path} is {status}"), || (self.status(path) == status).then_some(()));
    }

    pub fn ended(&self, path: &str) -> Value {
        self.get(&format!("{path}?{WAIT}")).json(200)
    }

    #[track_caller]
    pub fn succeeds(&self, path: &str) -> Value {
        let ended = self.ended(path);
        assert_eq!(ended["status"], "succeeded", "{ended}");
        ended
    }

    /// Every file that a job lists.
    pub fn files(&self, job: &str) -> Files {
        let listed = self.get(&format!("{job}/files")).json(200);
        let download = |file: &Value| {
            let content = self.get(text(&file["url"])).bytes(200);
            assert_eq!(file["bytes"], content.len());
            (text(&file["name"]).to_owned(), content)
        };
        list(&listed["files"]).iter().map(download).collect()
    }

    /// Waits until nothing is left in a subfolder of the data folder.
    pub fn empties(&self, folder: &str) {
        until("a folder is empty", || (fs::read_dir(self.data().join(folder)).unwrap().count() == 0).then_some(()));
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
    }
}

/// Gives the log if the server does not come up.
fn launch(home: &Path, mut program: Command, address: &str, flags: &[&str]) -> Result<(Child, String), String> {
    let log = home.join("log");
    program.current_dir(home).args(["serve", "--listen", address]).args(flags).stderr(File::create(&log).unwrap());
    let mut child = program.spawn().unwrap();
    let url = until("the server listens", || {
        let has_exited = child.try_wait().unwrap().is_some();
        let said = fs::read_to_string(&log).unwrap();
        let url = said.split_once("listening on ").and_then(|(_, rest)| rest.split_once([' ', '"']));
        url.map(|(url, _)| Ok(url.to_owned())).or(has_exited.then_some(Err(said.clone())))
    });
    url.map(|url| (child, url))
}

pub fn agent() -> ureq::Agent {
    ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into()
}

pub fn send(method: &str, url: &str, headers: &[(&str, &str)], body: &[u8]) -> Result<Reply, ureq::Error> {
    let request = Request::builder().method(method).uri(url);
    let request = headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
    let response = if body.is_empty() { agent().run(request.body(())?) } else { agent().run(request.body(body)?) };
    let (head, body) = response?.into_parts();
    Ok(Reply { status: head.status.as_u16(), headers: head.headers, body: body.into_with_config().read_to_vec()? })
}

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    body: Vec<u8>,
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    #[track_caller]
    pub fn bytes(&self, status: u16) -> Vec<u8> {
        assert_eq!(self.status, status, "{}", String::from_utf8_lossy(&self.body));
        self.body.clone()
    }

    #[track_caller]
    pub fn text(&self, status: u16) -> String {
        String::from_utf8(self.bytes(status)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, status: u16) -> Value {
        serde_json::from_slice(&self.bytes(status)).unwrap()
    }

    /// The path of what was made.
    #[track_caller]
    pub fn created(&self) -> String {
        assert_eq!(self.json(201)["links"]["self"], self.header("location"));
        self.header("location").into()
    }

    /// An error in the standard form that says `words` somewhere.
    #[track_caller]
    pub fn problem(&self, status: u16, words: &str) -> Value {
        let problem = self.json(status);
        assert_eq!(self.header("content-type"), "application/problem+json");
        assert!(problem["status"] == status && problem["title"].is_string() && problem["detail"].is_string());
        assert!(problem.to_string().contains(words), "{problem} does not say {words:?}");
        problem
    }
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub type Files = BTreeMap<String, Vec<u8>>;

pub fn read_folder(folder: &Path) -> Files {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file());
    entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())).collect()
}

/// The files of `poroshift run`, which no server has touched.
pub fn unbroken_run(case: &Value) -> Files {
    let home = TempDir::new().unwrap();
    fs::write(home.path().join("in.json"), case.to_string()).unwrap();
    let output = poroshift().current_dir(&home).args(["run", "in.json", "--out", "out"]).output().unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    read_folder(&home.path().join("out"))
}

/// Byte for byte, but for the seconds that the solver took.
#[track_caller]
pub fn assert_same_files(found: &Files, expected: &Files) {
    assert!(found.keys().eq(expected.keys()), "{:?} are not {:?}", found.keys(), expected.keys());
    let timeless = |json: &[u8]| {
        let mut result: Value = serde_json::from_slice(json).unwrap();
        result["solver"]["seconds"].take();
        result
    };
    for (name, content) in found {
        match name.as_str() {
            "result.json" => assert_eq!(timeless(content), timeless(&expected[name])),
            _ => assert!(*content == expected[name], "{name} differs"),
        }
    }
}
