//! `/v1/jobs/{id}/files`.

use std::io::{Cursor, Read};

use serde_json::json;

use crate::{
    cases::{small, with},
    support::{Files, Server, assert_same_files, text, unbroken_run},
};

#[test]
fn the_files_and_the_zip_are_those_of_a_plain_run() {
    let server = Server::start(&[]);
    // The table of this mesh takes the archive several pieces.
    let case = with(with(small(), "/mesh/cells", json!([26, 26])), "/output", json!({"fields": ["vtu", "csv"]}));
    let job = server.solve(&case);
    let files = server.files(&job);
    assert_same_files(&files, &unbroken_run(&case));

    let reply = server.get(&format!("{job}/files.zip"));
    assert_eq!(reply.header("content-type"), "application/zip");
    let mut zip = zip::ZipArchive::new(Cursor::new(reply.bytes(200))).unwrap();
    let unpack = |name: &String| {
        let mut content = Vec::new();
        zip.by_name(name).unwrap().read_to_end(&mut content).unwrap();
        (name.clone(), content)
    };
    assert!(files.keys().map(unpack).collect::<Files>() == files);
    assert_eq!(zip.len(), files.len());
    let year = zip.by_index(0).unwrap().last_modified().unwrap().year();
    assert!(text(&server.ended(&job)["finished_at"]).starts_with(&format!("{year}-")));
}

#[test]
fn a_field_table_is_made_on_request() {
    let server = Server::start(&[]);
    let job = server.solve(&small());
    assert!(!server.files(&job).contains_key("fields-0001.csv"));
    let written = unbroken_run(&with(small(), "/output", json!({"fields": ["csv"]})));
    let reply = server.get(&format!("{job}/files/fields-0001.csv"));
    assert!(reply.bytes(200) == written["fields-0001.csv"]);
    assert_eq!(reply.header("content-type"), "text/csv; charset=utf-8");
    server.get(&format!("{job}/files/fields-0002.csv")).problem(404, "numbered 0 to 1");
}

#[test]
fn a_file_comes_in_ranges() {
    let server = Server::start(&[]);
    let file = format!("{}/files/fields-0000.vtu", server.solve(&small()));
    let whole = server.get(&file).bytes(200);
    let size = whole.len();
    let range = |range: &str| server.send("GET", &file, &[("range", &format!("bytes={range}"))], b"");
    assert_eq!(range("10-19").bytes(206), whole[10..20]);
    assert_eq!(range("10-19").header("content-range"), format!("bytes 10-19/{size}"));
    assert_eq!(range("100-").bytes(206), whole[100..]);
    assert_eq!(range("-7").bytes(206), whole[size - 7..]);
    let beyond = range(&format!("{size}-"));
    beyond.problem(416, "range");
    assert_eq!(beyond.header("content-range"), format!("bytes */{size}"));
    assert_eq!(server.send("HEAD", &file, &[], b"").header("content-length"), size.to_string());
}

#[test]
fn no_name_reaches_a_path() {
    let server = Server::start(&[]);
    let job = server.solve(&with(small(), "/cracks/0/name", json!("../../../escaped")));
    let format = server.data().join("format").to_str().unwrap().replace('/', "%2F");
    for name in ["..%2F..%2Fformat", "../../format", "%2E%2E", "result.json%00", &format] {
        server.get(&format!("{job}/files/{name}")).problem(404, "");
    }
    server.get("/v1/jobs/..%2F/files/format").problem(404, "no job");
    assert!(server.files(&job).keys().all(|name| !name.contains("escaped")));
    assert_eq!(std::fs::read_dir(server.home.path()).unwrap().count(), 2, "only the log and the data folder");
}
