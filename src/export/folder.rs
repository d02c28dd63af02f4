//! The names in a result folder, and files that appear whole or not at all.

use std::{
    collections::HashSet,
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use tempfile::TempPath;

pub const CASE: &str = "case.json";
pub const RESULT: &str = "result.json";
pub const LAYOUT: &str = "layout.json";
pub const HISTORIES: &str = "histories.json";
pub const DRAWS: &str = "draws.json";
pub const CRACK_TABLE: &str = "cracks.csv";
pub const INTAKE_TABLE: &str = "intakes.csv";
pub const ECLIPSE_GRID: &str = "POROSHIFT.EGRID";
pub const ECLIPSE_INIT: &str = "POROSHIFT.INIT";
pub const ECLIPSE_RESTART: &str = "POROSHIFT.UNRST";
pub const ECLIPSE_SPECIFICATION: &str = "POROSHIFT.SMSPEC";
pub const ECLIPSE_SUMMARY: &str = "POROSHIFT.UNSMRY";
pub const ECLIPSE_NOTE: &str = "POROSHIFT.txt";
pub const RESERVOIR_GRID: &str = "POROSHIFT_RESERVOIR.EGRID";
pub const RESERVOIR_RESTART: &str = "POROSHIFT_RESERVOIR.UNRST";
pub const SUBSIDENCE_TABLE: &str = "subsidence.csv";
const PENDING_SUFFIX: &str = ".poroshift-draft";

/// The bytes that a run may write into a folder, which need not exist: those that are free on its disk, and those of
/// the earlier results in it.
pub fn room(folder: &Path) -> Option<u64> {
    let disk = std::path::absolute(folder).ok()?.ancestors().find_map(|path| rustix::fs::statvfs(path).ok())?;
    let earlier = fs::read_dir(folder).into_iter().flatten().filter(|_| folder.join(LAYOUT).exists());
    let replaced: u64 = earlier.filter_map(|file| Some(file.ok()?.metadata().ok()?.len())).sum();
    // Some network file systems report no size at all.
    (disk.f_blocks > 0).then(|| disk.f_bavail.saturating_mul(disk.f_frsize).saturating_add(replaced))
}

/// Such as `fields-0003.vtu`.
pub fn numbered(stem: &str, index: usize, extension: &str) -> String {
    format!("{stem}-{index:04}.{extension}")
}

/// The index in a name that [`numbered`] gives.
pub fn number_in(name: &str, stem: &str, extension: &str) -> Option<usize> {
    let index = name.strip_prefix(stem)?.strip_prefix('-')?.split('.').next()?.parse().ok()?;
    (numbered(stem, index, extension) == name).then_some(index)
}

/// The index in the name of a data file's copy, such as `input-0000.csv`.
pub fn input_number(name: &str) -> Option<usize> {
    number_in(name, "input", name.rsplit_once('.')?.1)
}

/// Whether a run writes a file of this name, `case.json` aside.
pub fn is_result(name: &str) -> bool {
    let names = [
        RESULT,
        LAYOUT,
        HISTORIES,
        DRAWS,
        "fields.pvd",
        "cracks.pvd",
        CRACK_TABLE,
        "probes.csv",
        "wells.csv",
        INTAKE_TABLE,
        "residuals.csv",
        SUBSIDENCE_TABLE,
    ];
    is_distinctive(name) || names.contains(&name)
}

/// Whether nothing but a run would give a file this name.
fn is_distinctive(name: &str) -> bool {
    let kinds = [("fields", "vtu"), ("fields", "csv"), ("cracks", "vtu")];
    kinds.iter().any(|(stem, extension)| number_in(name, stem, extension).is_some())
        || [ECLIPSE_GRID, ECLIPSE_INIT, ECLIPSE_RESTART, ECLIPSE_SPECIFICATION, ECLIPSE_SUMMARY, ECLIPSE_NOTE]
            .contains(&name)
        || [RESERVOIR_GRID, RESERVOIR_RESTART].contains(&name)
}

/// Removes what an earlier run left. A name as common as `wells.csv` counts only where a run has ended before.
pub fn clear(folder: &Path, pictures: &HashSet<String>) -> io::Result<()> {
    let used = folder.join(LAYOUT).exists() && folder.join(CASE).exists();
    if used && folder.join(RESULT).exists() {
        // First, so that a folder in mid-change never passes for a finished run.
        fs::remove_file(folder.join(RESULT))?;
    }
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let Ok(name) = entry.file_name().into_string() else { continue };
        if entry.file_type()?.is_dir() {
            continue;
        }
        if is_distinctive(&name)
            || name.ends_with(PENDING_SUFFIX)
            || used && (is_result(&name) || pictures.contains(&name) || input_number(&name).is_some())
        {
            fs::remove_file(entry.path()).map_err(|cause| with_path(&entry.path(), &cause))?;
        }
    }
    Ok(())
}

/// The same error, with the path in its text.
pub fn with_path(path: &Path, cause: &io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("{}: {cause}", path.display()))
}

/// A file under a hidden name. It takes its own when published, and vanishes if dropped before.
pub struct PendingFile {
    file: BufWriter<File>,
    hidden: TempPath,
    path: PathBuf,
}

impl PendingFile {
    pub fn create(folder: &Path, name: &str) -> io::Result<Self> {
        let hidden = TempPath::try_from_path(folder.join(format!(".{name}{PENDING_SUFFIX}")))?;
        let path = folder.join(name);
        let file = File::create(&hidden).map_err(|cause| with_path(&path, &cause))?;
        Ok(Self { file: BufWriter::with_capacity(1 << 16, file), hidden, path })
    }

    pub fn publish(mut self) -> io::Result<()> {
        self.flush()?;
        self.hidden.persist(&self.path).map_err(|failure| with_path(&self.path, &failure.error))
    }
}

impl Write for PendingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|cause| with_path(&self.path, &cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush().map_err(|cause| with_path(&self.path, &cause))
    }
}

/// Writes one file through `fill`, so that nobody sees a part of it.
pub fn publish(folder: &Path, name: &str, fill: impl FnOnce(&mut PendingFile) -> io::Result<()>) -> io::Result<()> {
    let mut file = PendingFile::create(folder, name)?;
    fill(&mut file)?;
    file.publish()
}
