//! A zip archive that is made a piece at a time.

use std::{
    fs::File,
    io::{self, Read, Write},
    sync::mpsc,
    vec,
};

use zip::{
    ZipWriter,
    write::{SimpleFileOptions, StreamWriter},
};

use crate::jobs::folder::StoredFile;

/// Read from a file for each piece.
const PIECE_BYTES: u64 = 256 << 10;

pub struct Archive {
    waiting: vec::IntoIter<StoredFile>,
    reading: Option<File>,
    /// None once it is finished.
    zip: Option<ZipWriter<StreamWriter<Outlet>>>,
    written: mpsc::Receiver<Vec<u8>>,
}

impl Archive {
    pub fn new(files: Vec<StoredFile>) -> Self {
        let (outlet, written) = mpsc::channel();
        Self { waiting: files.into_iter(), reading: None, zip: Some(ZipWriter::new_stream(Outlet(outlet))), written }
    }

    fn advance(&mut self, mut zip: ZipWriter<StreamWriter<Outlet>>) -> io::Result<()> {
        if let Some(file) = &mut self.reading {
            if io::copy(&mut file.take(PIECE_BYTES), &mut zip)? < PIECE_BYTES {
                self.reading = None;
            }
        } else if let Some(next) = self.waiting.next() {
            let options = SimpleFileOptions::default().compression_level(Some(1)).large_file(next.bytes > 1 << 31);
            zip.start_file(next.name, options)?;
            self.reading = Some(File::open(next.path)?);
        } else {
            zip.finish()?;
            return Ok(());
        }
        self.zip = Some(zip);
        Ok(())
    }
}

impl Iterator for Archive {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let zip = self.zip.take()?;
        Some(self.advance(zip).map(|()| self.written.try_iter().collect::<Vec<_>>().concat()))
    }
}

struct Outlet(mpsc::Sender<Vec<u8>>);

impl Write for Outlet {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
