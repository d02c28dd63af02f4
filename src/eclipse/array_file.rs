//! Finds the arrays of a binary or a text file, and reads one at a time.

use std::{
    io::{self, BufRead, ErrorKind, Seek, SeekFrom},
    ops::Range,
};

use super::{NUMBERS_PER_BLOCK, TEXTS_PER_BLOCK, text};
use crate::content::{Content, Stream};

/// A binary header: its length, the name, the count, the type, and its length again.
const HEADER_BYTES: usize = 24;
const HEADER_MARK: [u8; 4] = 16_u32.to_be_bytes();

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Integer,
    Real,
    Double,
    Flag,
    /// Of so many characters.
    Text(usize),
    Message,
}

#[derive(Clone, Debug)]
pub struct Array {
    pub name: String,
    pub kind: Kind,
    pub count: usize,
    /// With its header.
    pub bytes: Range<u64>,
}

/// Its errors are phrases that follow the file's name.
#[derive(Debug)]
pub struct ArrayFile {
    pub content: Content,
    pub arrays: Vec<Array>,
    is_text: bool,
}

impl Kind {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "INTE" => Self::Integer,
            "REAL" => Self::Real,
            "DOUB" => Self::Double,
            "LOGI" => Self::Flag,
            "CHAR" => Self::Text(8),
            "MESS" => Self::Message,
            _ => Self::Text(name.strip_prefix('C')?.parse().ok().filter(|&width| (1..1000).contains(&width))?),
        })
    }

    /// The bytes of an item, and the items in a full block.
    fn layout(self) -> [usize; 2] {
        match self {
            Self::Integer | Self::Real | Self::Flag | Self::Message => [4, NUMBERS_PER_BLOCK],
            Self::Double => [8, NUMBERS_PER_BLOCK],
            Self::Text(width) => [width, TEXTS_PER_BLOCK],
        }
    }
}

impl ArrayFile {
    /// Goes through all headers. A binary file's items are passed over unread.
    pub fn open(content: Content) -> Result<Self, String> {
        let mut stream = content.open().map_err(describe)?;
        let start = stream.fill_buf().map_err(describe)?;
        let is_text = text::starts_a_file(start);
        if !is_text && !start.starts_with(&HEADER_MARK) {
            return Err(match start {
                [] => "is empty; copy it again",
                [16, 0, 0, 0, ..] => {
                    "has its bytes in little-endian order; convert it to Eclipse's usual big-endian one"
                }
                _ => "is not an output file of Eclipse or Flow; give one, unpacked",
            }
            .into());
        }
        let arrays =
            if is_text { text::arrays(&mut *stream) } else { binary_arrays(&mut *stream) }.map_err(describe)?;
        drop(stream);
        Ok(Self { content, arrays, is_text })
    }

    /// A flag is 0 or not.
    pub fn numbers(&self, array: &Array) -> Result<Vec<f64>, String> {
        let mut numbers = Vec::with_capacity(array.count);
        let decode = |item: &[u8]| match array.kind {
            Kind::Text(_) | Kind::Message => None,
            _ if self.is_text => text::number(item),
            Kind::Integer | Kind::Flag => Some(i32::from_be_bytes(item.try_into().ok()?).into()),
            Kind::Real => Some(f32::from_be_bytes(item.try_into().ok()?).into()),
            Kind::Double => Some(f64::from_be_bytes(item.try_into().ok()?)),
        };
        self.read(array, &mut |item| numbers.extend(decode(item).filter(|number| number.is_finite())))?;
        if numbers.len() < array.count {
            return Err(format!("has items in {} that are no finite numbers; write it again", array.name));
        }
        Ok(numbers)
    }

    pub fn texts(&self, array: &Array) -> Result<Vec<String>, String> {
        let mut texts = Vec::new();
        self.read(array, &mut |item| texts.push(printable(item)))?;
        Ok(texts)
    }

    fn read(&self, array: &Array, take: &mut dyn FnMut(&[u8])) -> Result<(), String> {
        let mut read = || {
            let mut stream = self.content.open()?;
            stream.seek(SeekFrom::Start(array.bytes.start))?;
            let found = if self.is_text { text::array(&mut *stream, take)? } else { binary_array(&mut *stream, take)? };
            match found.filter(|found| (&found.name, found.kind, found.count) == (&array.name, array.kind, array.count))
            {
                Some(_) => Ok(()),
                None => Err(damage("has changed since it was opened; run the case again once the simulator has ended")),
            }
        };
        read().map_err(describe)
    }
}

/// A file's text, for a message or another file.
pub(super) fn printable(bytes: &[u8]) -> String {
    bytes.trim_ascii().iter().map(|&byte| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '?' }).collect()
}

pub(super) fn damage(detail: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, detail.into())
}

pub(super) fn cut_off(name: &str) -> io::Error {
    damage(format!("is cut off in {name}; copy it again, or wait until the simulator has ended"))
}

fn describe(cause: io::Error) -> String {
    if cause.kind() == ErrorKind::InvalidData { cause.to_string() } else { format!("cannot be read: {cause}") }
}

fn binary_arrays(stream: &mut dyn Stream) -> io::Result<Vec<Array>> {
    let (size, mut arrays, mut start) = (stream.seek(SeekFrom::End(0))?, Vec::new(), 0);
    while start < size {
        stream.seek(SeekFrom::Start(start))?;
        let array = binary_header(stream)?;
        if array.bytes.end > size {
            return Err(cut_off(&array.name));
        }
        start = array.bytes.end;
        arrays.push(array);
    }
    Ok(arrays)
}

fn binary_header(stream: &mut dyn Stream) -> io::Result<Array> {
    let (start, mut head) = (stream.stream_position()?, [0; HEADER_BYTES]);
    stream.read_exact(&mut head).map_err(|_| cut_off("the header of an array"))?;
    let count = usize::try_from(i32::from_be_bytes([head[12], head[13], head[14], head[15]])).ok();
    let is_framed = head.starts_with(&HEADER_MARK) && head.ends_with(&HEADER_MARK);
    let (kind, count) = Kind::named(&printable(&head[16..20]))
        .zip(count.filter(|_| is_framed))
        .ok_or_else(|| damage(format!("is damaged at byte {start}; copy it again, as a binary file")))?;
    let ([width, per_block], count) = (kind.layout(), if kind == Kind::Message { 0 } else { count });
    let size = HEADER_BYTES + count * width + 8 * count.div_ceil(per_block);
    Ok(Array { name: printable(&head[4..12]), kind, count, bytes: start..start + size as u64 })
}

fn binary_array(stream: &mut dyn Stream, take: &mut dyn FnMut(&[u8])) -> io::Result<Option<Array>> {
    let array = binary_header(stream)?;
    let ([width, per_block], mut block) = (array.kind.layout(), Vec::new());
    for first in (0..array.count).step_by(per_block) {
        let size = width * per_block.min(array.count - first);
        block.resize(size + 8, 0);
        stream.read_exact(&mut block).map_err(|_| cut_off(&array.name))?;
        let mark = (size as u32).to_be_bytes();
        if !(block.starts_with(&mark) && block.ends_with(&mark)) {
            return Err(damage(format!("is damaged in {}; copy it again, as a binary file", array.name)));
        }
        block[4..4 + size].chunks_exact(width).for_each(&mut *take);
    }
    Ok(Some(array))
}
