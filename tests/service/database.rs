//! A database outside the data folder.

use std::fs;

use crate::{cases::small, support::Server};

#[test]
fn a_database_can_be_moved_out_and_back_and_is_never_left_behind() {
    let mut server = Server::start(&[]);
    let job = server.solve(&small());
    let files = server.files(&job);
    server.terminate();
    let (inside, outside) = (server.data().join("poroshift.sqlite"), server.home.path().join("local/jobs.db"));
    assert!(server.refuses_to_restart(&["--database=local/jobs.db"]).contains("move that file to"));

    fs::rename(&inside, &outside).unwrap();
    let log = server.data().join("poroshift.sqlite-wal");
    fs::write(&log, "what a crash leaves").unwrap();
    assert!(server.refuses_to_restart(&["--database=local/jobs.db"]).contains("-wal"));
    fs::remove_file(log).unwrap();
    assert!(server.refuses_to_restart(&["--database=local/mistyped.db"]).contains("mistyped.db is missing"));
    for flags in [&["--database=local/jobs.db"][..], &[]] {
        server.restart(flags);
        assert!(server.files(&job) == files && !inside.exists());
        server.solve(&small());
        server.terminate();
    }
    assert!(server.refuses_to_restart(&["--data=new", "--database=local/jobs.db"]).contains("the jobs of another"));

    fs::rename(&outside, &inside).unwrap();
    assert!(server.refuses_to_restart(&[]).contains("jobs.db is missing"));
    server.restart(&["--database=poroshift-data"]);
    assert!(server.files(&job) == files && !server.data().join("database").exists());
}

#[test]
fn a_copy_of_the_folder_cannot_share_its_database() {
    let server = Server::start(&["--database=jobs.db"]);
    let copy = server.home.path().join("copy");
    fs::create_dir_all(copy.join("results")).unwrap();
    fs::copy(server.data().join("database"), copy.join("database")).unwrap();
    assert!(server.refuses_to_restart(&["--data=copy"]).contains("another server is using its database"));
    fs::remove_file(copy.join("database")).unwrap();
    assert!(server.refuses_to_restart(&["--data=copy", "--database=jobs.db"]).contains("another folder may be using"));
}
