//! The result files.

use std::{io, path::Path};

use crate::report::{Frame, Scene, Summary};

/// Writes one run's files, each output time as it comes. What it has written stays readable if the run then fails.
pub struct Writer<'a> {
    scene: &'a Scene,
}

impl<'a> Writer<'a> {
    /// Makes the folder, clears out an earlier run's result files (and nothing else), and writes `case.json`
    /// with the data files that it names.
    pub fn create(
        _folder: &Path,
        scene: &'a Scene,
        _case_json: &[u8],
        _data_files: &[(String, Vec<u8>)],
    ) -> io::Result<Self> {
        Ok(Self { scene })
    }

    pub fn frame(&mut self, _frame: &Frame) -> io::Result<()> {
        Ok(())
    }

    /// Writes the tables over time, and `result.json` last.
    pub fn finish(self, _summary: &Summary) -> io::Result<()> {
        todo!()
    }
}
