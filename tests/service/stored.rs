//! Data folders of this release, and of a later one.

use std::fs;

use crate::{
    cases::small,
    support::{Server, poroshift, read_folder, stderr},
};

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
