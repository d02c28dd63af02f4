//! The bytes of a case's data file. A simulator's files run to gigabytes, so they stay on their disk, and only the parts that
//! are read are sent or copied.

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

/// Each after the name that the case gives it.
pub type DataFiles = [(String, Content)];

pub trait Stream: BufRead + Seek {}
impl<T: BufRead + Seek> Stream for T {}

#[derive(Clone, Debug)]
pub struct Content {
    source: Source,
    /// The parts of the source that a copy has.
    kept: Vec<Range<u64>>,
}

#[derive(Clone, Debug)]
enum Source {
    Memory(Arc<Vec<u8>>),
    Disk(PathBuf),
}

impl From<Vec<u8>> for Content {
    fn from(bytes: Vec<u8>) -> Self {
        Self::whole(bytes.len() as u64, Source::Memory(bytes.into()))
    }
}

impl Content {
    pub fn on_disk(path: PathBuf, size: u64) -> Self {
        Self::whole(size, Source::Disk(path))
    }

    fn whole(size: u64, source: Source) -> Self {
        Self { source, kept: Vec::from_iter(Some(0..size)) }
    }

    pub fn only(&self, kept: Vec<Range<u64>>) -> Self {
        Self { source: self.source.clone(), kept }
    }

    /// That of a copy.
    pub fn size(&self) -> u64 {
        self.kept.iter().map(|part| part.end - part.start).sum()
    }

    pub fn is_on_disk(&self) -> bool {
        matches!(self.source, Source::Disk(_))
    }

    /// All of the source.
    pub fn open(&self) -> io::Result<Box<dyn Stream + '_>> {
        Ok(match &self.source {
            Source::Memory(bytes) => Box::new(Cursor::new(&bytes[..])),
            Source::Disk(path) => Box::new(BufReader::new(File::open(path)?)),
        })
    }

    /// Whether the file at this path is its source, or holds the same.
    pub fn lies_at(&self, path: &Path) -> bool {
        match &self.source {
            Source::Memory(bytes) => fs::read(path).is_ok_and(|present| present == **bytes),
            Source::Disk(own) => path.canonicalize().is_ok_and(|path| own.canonicalize().is_ok_and(|own| own == path)),
        }
    }

    pub fn copy_to(&self, target: &mut impl Write) -> io::Result<()> {
        let mut source = self.open()?;
        for &Range { start, end } in &self.kept {
            source.seek(SeekFrom::Start(start))?;
            if io::copy(&mut source.by_ref().take(end - start), target)? < end - start {
                return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "a data file has shrunk since it was read"));
            }
        }
        Ok(())
    }

    pub fn to_vec(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.size() as usize);
        self.copy_to(&mut bytes).map(|()| bytes)
    }
}
