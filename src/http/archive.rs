//! A zip archive that is made a piece at a time.

use std::{
    fs::File,
    io::{self, Read, Write},
    sync::mpsc,
};

use zip::{DateTime, ZipWriter, write::SimpleFileOptions};

use crate::jobs::folder::StoredFile;

/// Read from a file for each piece.
const PIECE_BYTES: u64 = 256 << 10;

/// The archive's bytes, piece by piece. `time` is the files' date, in RFC 3339.
pub fn pieces(files: Vec<StoredFile>, time: &str) -> impl Iterator<Item = io::Result<Vec<u8>>> + use<> {
    let time = zip_time(time).unwrap_or_default();
    let options = SimpleFileOptions::default().compression_level(Some(1)).last_modified_time(time);
    let (outlet, written) = mpsc::channel();
    let mut unfinished = Some(ZipWriter::new_stream(ChannelWriter(outlet)));
    let (mut waiting, mut reading) = (files.into_iter(), None::<File>);
    let mut next_piece = move || {
        let Some(mut zip) = unfinished.take() else { return Ok(None) };
        if let Some(file) = &mut reading {
            if io::copy(&mut file.take(PIECE_BYTES), &mut zip)? < PIECE_BYTES {
                reading = None;
            }
            unfinished = Some(zip);
        } else if let Some(next) = waiting.next() {
            zip.start_file(next.name, options.large_file(next.bytes > 1 << 31))?;
            reading = Some(File::open(next.path)?);
            unfinished = Some(zip);
        } else {
            zip.finish()?;
        }
        Ok(Some(written.try_iter().collect::<Vec<_>>().concat()))
    };
    std::iter::from_fn(move || next_piece().transpose())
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
