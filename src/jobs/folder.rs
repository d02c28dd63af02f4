//! The data folder: its format version, its lock, and where each job's files lie.

use std::{
    fs::{self, File, TryLockError},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

use super::{Error, database_file};

/// Goes up with every migration, and with any change of the layout.
const FORMAT: u32 = 3;
/// Given up when the disk is full, so that the database can still record that a job failed.
const RESERVE_BYTES: usize = 1 << 20;

pub struct DataFolder {
    root: PathBuf,
    database: PathBuf,
    _locks: Vec<File>,
}

impl DataFolder {
    /// Makes or opens the folder for this server alone. A folder from a newer release is left untouched.
    pub fn open(root: &Path, database: Option<&Path>) -> io::Result<Self> {
        let root = std::path::absolute(root)?;
        let format = read_format(&root)?;
        fs::create_dir_all(&root)?;
        let mut locks = vec![lock(&root.join("lock"), "it", "--data")?];
        let database = database_file::locate(&root, database)?;
        // A copy of the folder would name the same database.
        if database.parent() != Some(&root.canonicalize()?) {
            locks.push(lock(&database_file::lock_of(&database), "its database", "--database")?);
        }
        let folder = Self { root, database, _locks: locks };
        if format != Some(FORMAT) {
            write_whole(&folder.root.join("format"), format!("{FORMAT}\n").as_bytes())?;
        }
        fs::create_dir_all(folder.root.join("work"))?;
        fs::create_dir_all(folder.root.join("results"))?;
        flush(&folder.root)?;
        Ok(folder)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn database(&self) -> PathBuf {
        self.database.clone()
    }

    pub fn results(&self, id: &str) -> PathBuf {
        self.root.join("results").join(id)
    }

    /// Each attempt has a folder of its own, so that one on a lost node cannot disturb the next.
    pub fn work(&self, id: &str, attempt: u32) -> PathBuf {
        self.root.join("work").join(format!("{id}.{attempt}"))
    }

    /// All folders that [`DataFolder::work`] has named.
    pub fn work_folders(&self) -> io::Result<Vec<PathBuf>> {
        let is_ours = |path: &PathBuf| {
            path.file_stem().is_some_and(|id| uuid::Uuid::try_parse_ascii(id.as_encoded_bytes()).is_ok())
        };
        let paths = fs::read_dir(self.root.join("work"))?.map(|entry| Ok(entry?.path()));
        Ok(paths.collect::<io::Result<Vec<_>>>()?.into_iter().filter(is_ours).collect())
    }

    /// Makes a job's results outlast a power cut.
    pub fn flush_results(&self, id: &str) -> io::Result<()> {
        let results = self.results(id);
        list(&results)?.iter().try_for_each(|file| flush(&file.path))?;
        flush(&results)?;
        flush(&self.root.join("results"))
    }

    /// Sets a little room aside, if there is any.
    pub fn keep_reserve(&self) {
        let reserve = self.root.join("reserve");
        if !reserve.exists() && fs::write(&reserve, vec![0xff; RESERVE_BYTES]).is_err() {
            self.release_reserve();
        }
    }

    /// For a write that must go through even on a full disk.
    pub async fn with_reserve<T, Writing>(&self, write: impl Fn() -> Writing) -> Result<T, Error>
    where
        Writing: Future<Output = Result<T, Error>>,
    {
        match write().await {
            Err(cause) if cause.is_disk_full() => self.release_reserve(),
            written => return written,
        }
        write().await
    }

    fn release_reserve(&self) {
        // It is gone already if the disk has been full before.
        fs::remove_file(self.root.join("reserve")).ok();
    }
}

fn read_format(root: &Path) -> io::Result<Option<u32>> {
    let Some(text) = if_found(fs::read_to_string(root.join("format")))? else { return Ok(None) };
    match text.trim().parse() {
        Ok(format) if format <= FORMAT => Ok(Some(format)),
        _ => Err(io::Error::other(format!(
            "it has format {:?} from a newer release, and this one reads up to format {FORMAT}; \
             upgrade poroshift, or give another --data",
            text.trim()
        ))),
    }
}

fn lock(path: &Path, what: &str, flag: &str) -> io::Result<File> {
    let file = File::options().create(true).append(true).open(path)?;
    // A server that was just killed holds the lock until the system has cleared it away.
    let deadline = Instant::now() + Duration::from_secs(2);
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) if Instant::now() < deadline => thread::sleep(Duration::from_millis(20)),
            Err(TryLockError::WouldBlock) => {
                return Err(io::Error::other(format!(
                    "another server is using {what}; stop that one, or give another {flag}"
                )));
            }
            Err(TryLockError::Error(cause)) => return Err(cause),
        }
    }
}

fn flush(path: &Path) -> io::Result<()> {
    File::open(path)?.sync_all()
}

/// Writes a file that readers see whole or not at all.
pub fn write_whole(path: &Path, content: &[u8]) -> io::Result<()> {
    let partial = path.with_extension("partial");
    let mut file = File::create(&partial)?;
    file.write_all(content)?;
    file.sync_all()?;
    fs::rename(partial, path)
}

/// Takes a file or a folder that is not there as no error.
pub fn if_found<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    result.map(Some).or_else(|cause| if cause.kind() == ErrorKind::NotFound { Ok(None) } else { Err(cause) })
}

/// Removes a folder, if it is there. A node whose job has just been cancelled may still write to it, so it tries again.
pub fn remove(folder: &Path) -> io::Result<()> {
    let attempt = || if_found(fs::remove_dir_all(folder)).map(drop);
    attempt().or_else(|_| attempt()).or_else(|_| attempt())
}

pub struct StoredFile {
    pub name: String,
    pub path: PathBuf,
    pub bytes: u64,
}

/// The files in a folder, by name; none if it is not there.
pub fn list(folder: &Path) -> io::Result<Vec<StoredFile>> {
    let mut files = Vec::new();
    for entry in if_found(fs::read_dir(folder))?.into_iter().flatten() {
        let entry = entry?;
        if let (Ok(name), metadata) = (entry.file_name().into_string(), entry.metadata()?)
            && metadata.is_file()
        {
            files.push(StoredFile { name, path: entry.path(), bytes: metadata.len() });
        }
    }
    files.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(files)
}
