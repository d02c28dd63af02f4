//! The data files that a case names.

mod attributes;
mod axes;
pub mod crack_record;
pub mod cracks;
mod dbase;
pub mod fault_deck;
mod features;
mod geojson;
mod grdecl;
mod height_grid;
pub mod horizon;
mod irap;
mod law_columns;
mod npy;
mod numbers;
pub mod placing;
mod planes;
mod preamble;
mod repeats;
mod rows;
pub mod schedule;
mod shapefile;
mod sheet;
mod stl;
mod title;
mod trace_rows;
mod traces;
mod tsurf;
pub mod values;
pub mod well_path;
pub mod well_table;
mod xyz;
mod zmap;

use std::{borrow::Cow, cell::Cell, fmt::Display, rc::Rc};

use encoding_rs::{Encoding, WINDOWS_1252};

use super::{
    declaration::Key,
    keys::TextFileKeys,
    reader::Node,
    shapefile_set,
    text::{self, quoted},
};

/// After so many errors in one file, the rest of it is not worth reading.
const MOST_ERRORS: usize = 20;
/// A case may go over its files so many times, and over so many bytes more.
const PASSES: usize = 32;
const FREE_BYTES: usize = 1 << 28;

/// A file, with the object that names it and holds its options.
pub struct DataFile<'a> {
    entry: Node<'a>,
    node: Node<'a>,
    /// The entry's key for the unit of bare numbers.
    unit: Key,
    name: &'a str,
    bytes: Rc<Vec<u8>>,
    errors: Cell<usize>,
    /// Whether its text was read in a code page that nobody named.
    guessed: Cell<bool>,
}

/// Where in a file: a line, and the character or the cell in it, both from 1.
#[derive(Clone, Copy, PartialEq)]
pub enum Location {
    Whole,
    Line(usize),
    At(usize, usize),
    /// Of a shapefile.
    Record(usize),
}

impl Location {
    /// Of `part`, which is a slice of `text`.
    fn of(part: &str, text: &str) -> Self {
        let (line, column) = text::place_after(&text[..part.as_ptr().addr() - text.as_ptr().addr()]);
        Self::At(line, column)
    }
}

impl<'a> DataFile<'a> {
    pub fn open(entry: &Node<'a>, file: Key, unit: Key) -> Option<Self> {
        let node = entry.get(file)?;
        let name = node.text()?;
        let mut cache = entry.reader.cache.bytes.borrow_mut();
        if !cache.contains_key(name) {
            let files = entry.reader.files;
            let bytes = files.read(name).and_then(|bytes| shapefile_set::gather(files, name, bytes));
            cache.insert(name.into(), node.accept(bytes)?.into());
        }
        let bytes = cache[name].clone();
        if bytes.trim_ascii().is_empty() {
            return node.refuse(format!("{} is empty; save it again", quoted(name)));
        }
        Some(Self { entry: entry.clone(), node, unit, name, bytes, errors: Cell::new(0), guessed: Cell::new(false) })
    }

    pub fn describe(&self, place: Location) -> String {
        let name = self.name.escape_debug();
        match place {
            Location::Whole => name.to_string(),
            Location::Line(line) => format!("{name}, line {line}"),
            Location::At(line, column) => format!("{name}, line {line}, column {column}"),
            Location::Record(record) => format!("{name}, record {record}"),
        }
    }

    pub fn refuse<T>(&self, place: Location, detail: impl Display) -> Option<T> {
        match self.errors.replace(self.errors.get() + 1) {
            ..MOST_ERRORS => self.node.error(format!("{}: {detail}", self.describe(place))),
            MOST_ERRORS => {
                self.node.error(format!("{} has more errors; mend these first", self.describe(Location::Whole)))
            }
            _ => {}
        }
        None
    }

    /// Refuses `word`, which is a slice of the file's `text`, and quotes it before the `detail`.
    fn refuse_word<T>(&self, word: &str, text: &str, detail: &str) -> Option<T> {
        self.refuse(Location::of(word, text), format!("{} {detail}", quoted(word)))
    }

    pub fn accept<T>(&self, place: Location, result: Result<T, String>) -> Option<T> {
        result.map_or_else(|detail| self.refuse(place, detail), Some)
    }

    pub fn warn(&self, place: Location, detail: impl Display) {
        self.node.reader.warn(&format!("{}: {}", self.node.pointer, self.describe(place)), &detail.to_string());
    }

    /// Reads every item, also those after a bad one, until there are errors enough.
    pub fn each<I, T>(
        &self,
        items: impl IntoIterator<Item = I>,
        mut read: impl FnMut(I) -> Option<T>,
    ) -> Option<Vec<T>> {
        let (mut good, mut bad) = (Vec::new(), 0);
        for item in items {
            match read(item) {
                Some(read) => good.push(read),
                None if bad >= MOST_ERRORS => return None,
                None => bad += 1,
            }
        }
        (bad == 0).then_some(good)
    }

    /// Counts one pass over the file.
    fn scan(&self) -> Option<()> {
        let cache = &self.entry.reader.cache;
        cache.scanned.set(cache.scanned.get() + self.bytes.len());
        if cache.scanned.get() > FREE_BYTES + PASSES * cache.bytes_held() {
            return self.refuse(Location::Whole, "is too large to be read so many times; split it into smaller files");
        }
        Some(())
    }

    /// The text, with plain spaces, and every line ending in `\n`.
    fn text(&self) -> Option<Cow<'_, str>> {
        self.scan()?;
        if shapefile_set::is_shapes(self.name) && self.bytes.starts_with(b"PK") {
            return self.refuse(Location::Whole, "is a shapefile, which gives only cracks; save it as CSV");
        }
        let packed = [
            ("a workbook or a zip archive", &b"PK\x03\x04"[..]),
            ("a workbook", b"\xD0\xCF\x11\xE0"),
            ("compressed", b"\x1F\x8B"),
        ];
        if let Some((what, _)) = packed.iter().find(|(_, mark)| self.bytes.starts_with(mark)) {
            return self.refuse(Location::Whole, format!("is {what}; unpack it, or save it as CSV"));
        }
        let named = self.named_encoding()?;
        let text = match text::unicode(&self.bytes) {
            Ok(text) => text,
            Err(before) => {
                self.guessed.set(named.is_none());
                let (text, broken) = named.unwrap_or(WINDOWS_1252).decode_without_bom_handling(&self.bytes);
                if broken || Encoding::for_bom(&self.bytes).is_some() {
                    let (line, column) = text::place_after(&before);
                    return self.refuse(Location::At(line, column), "the text's encoding is broken; save it as UTF-8");
                }
                text
            }
        };
        if text.contains('\0') {
            return self.refuse(Location::Whole, "is not text; save it as UTF-8");
        }
        // Old tools end a file with Ctrl-Z, and joined files have byte-order marks inside.
        let marks = ['\u{1A}', '\u{FEFF}', '\u{200B}'];
        if text.contains(['\r', '\u{A0}']) || text.contains(marks) {
            let lines = text.replace("\r\n", "\n").replace('\r', "\n");
            return Some(lines.replace('\u{A0}', " ").replace(marks, "").into());
        }
        Some(text)
    }

    fn named_encoding(&self) -> Option<Option<&'static Encoding>> {
        self.entry.optional(TextFileKeys::encoding, |node| {
            let encoding = Encoding::for_label_no_replacement(node.text()?.as_bytes());
            encoding.or_else(|| node.expected("an encoding's name, such as \"windows-1250\""))
        })
    }

    /// Warns if a name from the file rests on a guess of its code page.
    fn doubt_spelling(&self, name: &str, place: Location) {
        if !name.is_ascii() && self.guessed.replace(false) {
            let remedy = "if that is wrong, save it as UTF-8 or give its \"encoding\"";
            self.warn(place, format!("is not Unicode, so {} was read as Windows-1252; {remedy}", quoted(name)));
        }
    }
}
