//! Writes binary arrays: a header, then blocks of big-endian items, each in a Fortran record.

use std::io::{self, Write};

use super::{NUMBERS_PER_BLOCK, TEXTS_PER_BLOCK};

pub struct Records<'a>(pub &'a mut dyn Write);

/// A list whose length is known before it is gone through.
pub trait KnownLength<T>: IntoIterator<Item = T, IntoIter: ExactSizeIterator> {}
impl<T, L: IntoIterator<Item = T, IntoIter: ExactSizeIterator>> KnownLength<T> for L {}

impl Records<'_> {
    pub fn integers(&mut self, keyword: &str, values: impl KnownLength<i32>) -> io::Result<()> {
        self.array(keyword, "INTE", NUMBERS_PER_BLOCK, values.into_iter().map(i32::to_be_bytes))
    }

    /// In single precision.
    pub fn reals(&mut self, keyword: &str, values: impl KnownLength<f64>) -> io::Result<()> {
        self.array(keyword, "REAL", NUMBERS_PER_BLOCK, values.into_iter().map(|value| (value as f32).to_be_bytes()))
    }

    pub fn doubles(&mut self, keyword: &str, values: impl KnownLength<f64>) -> io::Result<()> {
        self.array(keyword, "DOUB", NUMBERS_PER_BLOCK, values.into_iter().map(f64::to_be_bytes))
    }

    pub fn flags(&mut self, keyword: &str, values: impl KnownLength<bool>) -> io::Result<()> {
        self.array(keyword, "LOGI", NUMBERS_PER_BLOCK, values.into_iter().map(|flag| (-i32::from(flag)).to_be_bytes()))
    }

    /// ASCII texts, padded to eight letters or to the longest.
    pub fn texts(&mut self, keyword: &str, values: &[&str]) -> io::Result<()> {
        let width = values.iter().map(|text| text.len()).fold(8, usize::max);
        let kind = if width == 8 { "CHAR".into() } else { format!("C{width:03}") };
        self.array(keyword, &kind, TEXTS_PER_BLOCK, values.iter().map(|text| format!("{text:width$}")))
    }

    pub fn message(&mut self, keyword: &str) -> io::Result<()> {
        self.array(keyword, "MESS", 1, std::iter::empty::<String>())
    }

    fn array(
        &mut self,
        keyword: &str,
        kind: &str,
        per_block: usize,
        mut items: impl ExactSizeIterator<Item: AsRef<[u8]>>,
    ) -> io::Result<()> {
        let count =
            i32::try_from(items.len()).map_err(|_| io::Error::other("the grid is too large for Eclipse files"))?;
        self.record(&[format!("{keyword:8}").as_bytes(), &count.to_be_bytes(), kind.as_bytes()].concat())?;
        let mut block = Vec::new();
        for _ in 0..items.len().div_ceil(per_block) {
            block.clear();
            items.by_ref().take(per_block).for_each(|item| block.extend_from_slice(item.as_ref()));
            self.record(&block)?;
        }
        Ok(())
    }

    fn record(&mut self, bytes: &[u8]) -> io::Result<()> {
        let length = (bytes.len() as u32).to_be_bytes();
        [&length, bytes, &length].into_iter().try_for_each(|part| self.0.write_all(part))
    }
}
