//! The data files that a case names.

pub mod cracks;
mod geojson;
mod grdecl;
mod npy;
mod numbers;
mod rows;
pub mod schedule;
mod sheet;
mod source;
mod stl;
mod title;
mod traces;
mod tsurf;
pub mod values;

use std::{
    borrow::Cow,
    cell::{Cell, RefCell},
    collections::HashMap,
    fmt::Display,
    rc::Rc,
};

use encoding_rs::{Encoding, WINDOWS_1252};
use indexmap::IndexMap;

pub use numbers::MARKS;
pub use source::Files;

use super::{
    reader::Node,
    text::{self, quoted},
};

/// After so many faults in one file, the rest of it is not worth reading.
const MOST_FAULTS: usize = 20;
/// A case may go over its files so many times, and over so many bytes more.
const PASSES: usize = 32;
const FREE_BYTES: usize = 1 << 28;

/// The files that one case has read so far.
#[derive(Default)]
pub struct Shelf {
    bytes: RefCell<IndexMap<String, Rc<Vec<u8>>>>,
    /// By the name and the options that they were read with. Many wells may share one table of rates.
    sheets: RefCell<HashMap<String, Rc<sheet::Sheet>>>,
    scanned: Cell<usize>,
}

impl Shelf {
    pub fn take(&self) -> Vec<(String, Vec<u8>)> {
        self.bytes.take().into_iter().map(|(name, bytes)| (name, Rc::unwrap_or_clone(bytes))).collect()
    }
}

/// A file, with the object that names it and holds its options.
pub struct DataFile<'a> {
    entry: Node<'a>,
    node: Node<'a>,
    name: &'a str,
    bytes: Rc<Vec<u8>>,
    faults: Cell<usize>,
    /// Whether its text was read in a code page that nobody named.
    guessed: Cell<bool>,
}

/// Where in a file: a line, and the character or the cell in it, both from 1.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Whole,
    Line(usize),
    At(usize, usize),
}

impl Place {
    /// Of `part`, which is a slice of `text`.
    fn of(part: &str, text: &str) -> Self {
        let (line, column) = text::place_after(&text[..part.as_ptr().addr() - text.as_ptr().addr()]);
        Self::At(line, column)
    }
}

impl<'a> DataFile<'a> {
    pub fn open(entry: &Node<'a>) -> Option<Self> {
        let node = entry.get("file")?;
        let name = node.text()?;
        let mut shelf = entry.reader.shelf.bytes.borrow_mut();
        if !shelf.contains_key(name) {
            shelf.insert(name.into(), node.accept(entry.reader.files.read(name))?.into());
        }
        let bytes = shelf[name].clone();
        if bytes.trim_ascii().is_empty() {
            return node.refuse(format!("{} is empty; save it again", quoted(name)));
        }
        Some(Self { entry: entry.clone(), node, name, bytes, faults: Cell::new(0), guessed: Cell::new(false) })
    }

    pub fn describe(&self, place: Place) -> String {
        let name = self.name.escape_debug();
        match place {
            Place::Whole => name.to_string(),
            Place::Line(line) => format!("{name}, line {line}"),
            Place::At(line, column) => format!("{name}, line {line}, column {column}"),
        }
    }

    fn refuse<T>(&self, place: Place, detail: impl Display) -> Option<T> {
        match self.faults.replace(self.faults.get() + 1) {
            ..MOST_FAULTS => self.node.fault(format!("{}: {detail}", self.describe(place))),
            MOST_FAULTS => {
                self.node.fault(format!("{} has more faults; mend these first", self.describe(Place::Whole)))
            }
            _ => {}
        }
        None
    }

    pub fn accept<T>(&self, place: Place, result: Result<T, String>) -> Option<T> {
        result.map_or_else(|detail| self.refuse(place, detail), Some)
    }

    pub fn warn(&self, place: Place, detail: impl Display) {
        self.node.warn(&format!("{}: {detail}", self.describe(place)));
    }

    /// Reads every item, also those after a bad one, until there are faults enough.
    pub fn each<I, T>(
        &self,
        items: impl IntoIterator<Item = I>,
        mut read: impl FnMut(I) -> Option<T>,
    ) -> Option<Vec<T>> {
        let (mut good, mut bad) = (Vec::new(), 0);
        for item in items {
            match read(item) {
                Some(read) => good.push(read),
                None if bad >= MOST_FAULTS => return None,
                None => bad += 1,
            }
        }
        (bad == 0).then_some(good)
    }

    /// Counts one pass over the file.
    fn scan(&self) -> Option<()> {
        let shelf = &self.entry.reader.shelf;
        shelf.scanned.set(shelf.scanned.get() + self.bytes.len());
        let size: usize = shelf.bytes.borrow().values().map(|bytes| bytes.len()).sum();
        if shelf.scanned.get() > FREE_BYTES + PASSES * size {
            return self.refuse(Place::Whole, "is too large to be read so many times; split it into smaller files");
        }
        Some(())
    }

    /// The text, with plain spaces, and every line ending in `\n`.
    fn text(&self) -> Option<Cow<'_, str>> {
        self.scan()?;
        let packed = [
            ("a workbook or a zip archive", &b"PK\x03\x04"[..]),
            ("a workbook", b"\xD0\xCF\x11\xE0"),
            ("compressed", b"\x1F\x8B"),
        ];
        if let Some((what, _)) = packed.iter().find(|(_, mark)| self.bytes.starts_with(mark)) {
            return self.refuse(Place::Whole, format!("is {what}; unpack it, or save it as CSV"));
        }
        let named = self.entry.optional("encoding", |node| {
            let encoding = Encoding::for_label_no_replacement(node.text()?.as_bytes());
            encoding.or_else(|| node.expected("an encoding's name, such as \"windows-1250\""))
        })?;
        let text = match text::unicode(&self.bytes) {
            Ok(text) => text,
            Err(before) => {
                self.guessed.set(named.is_none());
                let (text, broken) = named.unwrap_or(WINDOWS_1252).decode_without_bom_handling(&self.bytes);
                if broken || Encoding::for_bom(&self.bytes).is_some() {
                    let (line, column) = text::place_after(&before);
                    return self.refuse(Place::At(line, column), "the text's encoding is broken; save it as UTF-8");
                }
                text
            }
        };
        if text.contains('\0') {
            return self.refuse(Place::Whole, "is not text; save it as UTF-8");
        }
        // Old tools end a file with Ctrl-Z, and joined files have byte-order marks inside.
        let marks = ['\u{1A}', '\u{FEFF}', '\u{200B}'];
        if text.contains(['\r', '\u{A0}']) || text.contains(marks) {
            return Some(
                text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{A0}', " ").replace(marks, "").into(),
            );
        }
        Some(text)
    }

    /// Warns if a name from the file rests on a guess of its code page.
    fn doubt_spelling(&self, name: &str, place: Place) {
        if !name.is_ascii() && self.guessed.replace(false) {
            let remedy = "if that is wrong, save it as UTF-8 or give its \"encoding\"";
            self.warn(place, format!("is not Unicode, so {} was read as Windows-1252; {remedy}", quoted(name)));
        }
    }
}
