//! A zip archive that is made a piece at a time.

use std::{
    fs::File,
    io::{self, Read, Write},
    sync::mpsc,
    vec,
};

use zip::{
    DateTime, ZipWriter,
    write::{SimpleFileOptions, StreamWriter},
};

use crate::jobs::folder::StoredFile;

/// Read from a file for each piece.
const PIECE_BYTES: u64 = 256 << 10;

pub struct Archive {
    waiting: vec::IntoIter<StoredFile>,
    reading: Option<File>,
    options: SimpleFileOptions,
    /// None once it is finished.
    zip: Option<ZipWriter<StreamWriter<ChannelWriter>>>,
    written: mpsc::Receiver<Vec<u8>>,
}

impl Archive {
    /// `time` is the files' date, in RFC 3339.
    pub fn new(files: Vec<StoredFile>, time: &str) -> Self {
        let time = zip_time(time).unwrap_or_default();
        let options = SimpleFileOptions::default().compression_level(Some(1)).last_modified_time(time);
        let (outlet, written) = mpsc::channel();
        Self {
            waiting: files.into_iter(),
            reading: None,
            options,
            zip: Some(ZipWriter::new_stream(ChannelWriter(outlet))),
            written,
        }
    }

    fn advance(&mut self, mut zip: ZipWriter<StreamWriter<ChannelWriter>>) -> io::Result<()> {
        if let Some(file) = &mut self.reading {
            if io::copy(&mut file.take(PIECE_BYTES), &mut zip)? < PIECE_BYTES {
                self.reading = None;
            }
        } else if let Some(next) = self.waiting.next() {
            zip.start_file(next.name, self.options.large_file(next.bytes > 1 << 31))?;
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

fn zip_time(time: &str) -> Option<DateTime> {
    let two_digits = |at: usize| time.get(at..at + 2)?.parse().ok();
    let [month, day, hour, minute, second] = [5, 8, 11, 14, 17].map(two_digits);
    DateTime::from_date_and_time(time.get(..4)?.parse().ok()?, month?, day?, hour?, minute?, second?).ok()
}

struct ChannelWriter(mpsc::Sender<Vec<u8>>);

impl Write for ChannelWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
