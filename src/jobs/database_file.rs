//! Where the database lies: in the data folder, or at a path of its own that the folder remembers.

use std::{
    ffi::OsStr,
    fs, io,
    os::unix::{ffi::OsStrExt, fs::MetadataExt},
    path::{Path, PathBuf},
};

use super::folder::{if_found, write_whole};

const NAME: &str = "poroshift.sqlite";
/// The file that holds the path of a database outside the folder.
const POINTER: &str = "database";
/// The kinds of file system that several machines share, as Linux names them. FUSE puts `fuse.` before its own.
const SHARED: [&str; 22] = [
    "9p",
    "afs",
    "beegfs",
    "blobfuse2",
    "ceph",
    "ceph-fuse",
    "cifs",
    "daos",
    "gcsfuse",
    "gfs2",
    "glusterfs",
    "gpfs",
    "juicefs",
    "lustre",
    "nfs",
    "nfs4",
    "ocfs2",
    "panfs",
    "s3fs",
    "smb3",
    "sshfs",
    "wekafs",
];

/// Refuses whatever would part a folder from its jobs, since the server would then start empty, or with another's.
pub fn locate(root: &Path, wanted: Option<&Path>) -> io::Result<PathBuf> {
    let (inside, pointer) = (root.canonicalize()?.join(NAME), root.join(POINTER));
    let remembered = if_found(fs::read(&pointer))?.map(|path| PathBuf::from(OsStr::from_bytes(path.trim_ascii_end())));
    let last = remembered.clone().unwrap_or_else(|| inside.clone());
    let path = wanted.map_or(Ok(last.clone()), resolved)?;
    if path == inside && remembered.is_none() {
        return Ok(path);
    }
    let exists = |path: &Path| path.metadata().is_ok_and(|file| file.len() > 0);
    let results = if_found(fs::read_dir(root.join("results")))?;
    let (is_used, has_results) = (results.is_some(), results.is_some_and(|mut jobs| jobs.next().is_some()));
    let [shown, shown_last] = [&path, &last].map(|path| path.display());
    // The log beside a database holds its latest jobs.
    let log = PathBuf::from([last.as_os_str(), "-wal".as_ref()].join(OsStr::new("")));
    let objection = if path != last && (exists(&last) || exists(&log)) {
        format!(
            "its jobs are in {shown_last}; move that file to {shown}, with any -wal file beside it, or leave out --database"
        )
    } else if has_results && !exists(&path) {
        format!("its database {shown} is missing; give --database the file's present path, or give a new --data")
    } else if !is_used && exists(&path) {
        format!("it is new, and {shown} holds the jobs of another; give that folder as --data, or a new --database")
    } else if path != last && exists(&path) && lock_of(&path).exists() {
        format!("another folder may be using {shown}; if it is this one's, remove {}", lock_of(&path).display())
    } else {
        match path == inside {
            true => fs::remove_file(pointer)?,
            false => write_whole(&pointer, &[path.as_os_str().as_bytes(), b"\n"].concat())?,
        }
        return Ok(path);
    };
    Err(io::Error::other(objection))
}

/// What a server locks beside a database of its own path. It stays there, and so tells that some folder has used it.
pub fn lock_of(database: &Path) -> PathBuf {
    database.with_added_extension("lock")
}

/// The one spelling of a database's path. A folder stands for the usual file in it.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(if path.is_dir() { path.join(NAME) } else { path.into() })?;
    let (folder, name) = (path.parent().unwrap_or(&path), path.file_name().unwrap_or_default());
    let made = fs::create_dir_all(folder).and_then(|()| folder.canonicalize());
    Ok(made.map_err(|cause| io::Error::other(format!("cannot make the folder of --database: {cause}")))?.join(name))
}

/// SQLite's write-ahead log needs shared memory and working locks (<https://sqlite.org/wal.html>).
pub fn warn_if_shared(database: &Path) {
    let Ok(device) = database.metadata().map(|file| file.dev()) else { return };
    let device = format!("{}:{}", rustix::fs::major(device as _), rustix::fs::minor(device as _));
    if let Some(kind) = shared_kind(&fs::read_to_string("/proc/self/mountinfo").unwrap_or_default(), &device) {
        tracing::warn!(
            ?database,
            "the database is on a network file system ({kind}), where SQLite may corrupt it; stop the server, move the \
             file to a local disk, and name it with --database"
        );
    }
}

/// By proc_pid_mountinfo(5), a mount's third field is its device, and its kind follows a lone dash.
fn shared_kind<'a>(mounts: &'a str, device: &str) -> Option<&'a str> {
    let mount = mounts.lines().find(|line| line.split(' ').nth(2) == Some(device))?;
    let kind = mount.split_once(" - ")?.1.split(' ').next()?;
    SHARED.contains(&kind.trim_start_matches("fuse.")).then_some(kind)
}

#[cfg(test)]
mod tests {
    use super::shared_kind;

    #[test]
    fn network_file_systems_are_told_from_local_ones() {
        let mounts = "29 1 254:0 / / rw,relatime shared:1 - ext4 /dev/vda rw\n\
                      61 29 0:52 / /home rw shared:9 master:2 - nfs4 files:/home rw,vers=4.2\n\
                      62 29 0:53 / /my\\040runs rw - fuse.sshfs ann@login:/runs rw\n\
                      63 29 0:54 / /nfs rw - fuse.fuse-overlayfs nfs rw\n";
        let kinds = ["254:0", "0:52", "0:53", "0:54", "0:5"].map(|device| shared_kind(mounts, device));
        assert_eq!(kinds, [None, Some("nfs4"), Some("fuse.sshfs"), None, None]);
    }
}
