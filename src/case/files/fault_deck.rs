//! The FAULTS of a simulator's deck, and of the files that it includes.

use std::{
    borrow::Cow,
    collections::HashMap,
    fmt::Write,
    io::{self, BufRead, Read},
};

use encoding_rs::WINDOWS_1252;

use super::{DataFile, Location, grdecl::is_in};
use crate::{case::text::quoted, content::Content};

/// A deck may include so many files in all.
const MOST_INCLUDES: usize = 1000;
/// In bytes. Eclipse reads 132.
const LONGEST_LINE: u64 = 1 << 26;
/// No record that is read has more items.
const MOST_ITEMS: usize = 16;
/// No fault is named after any of these, so the files that they include need not be there.
const LATER_SECTIONS: &str = "PROPS REGIONS SOLUTION SUMMARY SCHEDULE END";

/// The faces on one side of a box of cells.
pub struct FaceRecord {
    pub fault: String,
    /// The first and the last index along each axis, from 1. None for a default.
    pub ranges: [[Option<usize>; 2]; 3],
    pub axis: usize,
    /// Whether the faces are those towards the higher index.
    pub is_upper: bool,
    /// The file and the line.
    pub place: String,
}

#[derive(Default)]
pub struct Deck {
    pub records: Vec<FaceRecord>,
    /// That of DIMENS or SPECGRID.
    pub shape: Option<[usize; 3]>,
}

pub fn is_deck(file: &DataFile) -> bool {
    let lines = file.bytes.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    let mut worded = lines.filter(|line| line.first().is_some_and(|first| b"FfRrIi\xEF".contains(first)));
    worded.any(|line| matches!(&items(&decoded(line)).0[..], [word] if is_in(word, "FAULTS RUNSPEC INCLUDE")))
}

/// From then on its FAULTS alone stand for the file, so that a copy of it includes nothing.
pub fn read(file: &DataFile) -> Option<Deck> {
    let mut reader = DeckReader {
        file,
        open: Vec::new(),
        includes: 0,
        is_local: false,
        aliases: HashMap::new(),
        deck: Deck::default(),
    };
    file.node.accept(reader.read(file.name, &file.bytes.to_vec().into()))?;
    let mut text = String::from("FAULTS\n");
    for FaceRecord { fault, ranges, axis, is_upper, .. } in &reader.deck.records {
        let indices = ranges.as_flattened().iter().map(|index| index.map_or("1*".into(), |it| it.to_string()));
        let (indices, sign) = (Vec::from_iter(indices).join(" "), if *is_upper { "" } else { "-" });
        let quote = if fault.contains('\'') { '"' } else { '\'' };
        writeln!(text, " {quote}{fault}{quote} {indices} {}{sign} /", ["X", "Y", "Z"][*axis]).ok()?;
    }
    file.node.reader.cache.extracts.borrow_mut().insert(file.name.into(), (text + "/\n").into_bytes().into());
    Some(reader.deck)
}

struct DeckReader<'a> {
    file: &'a DataFile<'a>,
    /// The files that are being read, from the main one down.
    open: Vec<String>,
    includes: usize,
    /// Whether a local grid is being described.
    is_local: bool,
    /// Those of PATHS.
    aliases: HashMap<String, String>,
    deck: Deck,
}

/// The lines of one file, each as its items and whether a slash ends them.
struct Lines<'a> {
    name: &'a str,
    stream: Box<dyn BufRead + 'a>,
    /// The rest of a line that has old Macintosh line ends in it, last first.
    pending: Vec<Vec<u8>>,
    number: usize,
}

impl Lines<'_> {
    fn place(&self) -> String {
        format!("{}, line {}", self.name.escape_debug(), self.number)
    }

    fn refuse<T>(&self, detail: &str) -> Result<T, String> {
        Err(format!("{}: {detail}", self.place()))
    }

    fn next_line(&mut self) -> Result<Option<Vec<u8>>, String> {
        if self.pending.is_empty() {
            let mut line = Vec::new();
            let read = self.stream.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line);
            if read.or_else(|cause: io::Error| self.refuse(&format!("cannot be read: {cause}")))? == 0 {
                return Ok(None);
            } else if line.contains(&0) {
                return self.refuse("is not plain text; save it as ASCII or UTF-8");
            }
            self.pending = line.trim_ascii_end().rsplit(|&byte| byte == b'\r').map(<[u8]>::to_vec).collect();
        }
        self.number += 1;
        Ok(self.pending.pop())
    }

    /// The first word of the next line that starts with a letter.
    fn keyword(&mut self) -> Result<Option<(String, bool)>, String> {
        while let Some(line) = self.next_line()? {
            if line.trim_ascii_start().first().is_some_and(|first| first.is_ascii_alphabetic() || *first == 0xEF) {
                let (items, is_closed) = items(&decoded(&line));
                if let Some(word) = items.first() {
                    return Ok(Some((word.to_uppercase(), items.len() == 1 && !is_closed)));
                }
            }
        }
        Ok(None)
    }

    /// The items up to the next slash.
    fn record(&mut self, keyword: &str) -> Result<Vec<String>, String> {
        let mut record = Vec::new();
        while let Some(line) = self.next_line()?.filter(|_| record.len() <= MOST_ITEMS) {
            let (items, is_closed) = items(&decoded(&line));
            if matches!(&items[..], [word] if is_in(word, "SKIP") && !is_closed) {
                self.skip_to("ENDSKIP")?;
                continue;
            }
            record.extend(items);
            if is_closed {
                return Ok(record);
            }
        }
        self.refuse(&format!("{keyword} lacks a \"/\": each record ends with one, and a list of records with one more"))
    }

    fn skip_to(&mut self, end: &str) -> Result<(), String> {
        while self.keyword()?.is_some_and(|(word, _)| word != end) {}
        Ok(())
    }
}

impl DeckReader<'_> {
    /// Gives whether the deck goes on after this file.
    fn read(&mut self, name: &str, content: &Content) -> Result<bool, String> {
        let stream = content.open().map_err(|cause| format!("cannot read {}: {cause}", quoted(name)))?;
        let mut lines = Lines { name, stream, pending: Vec::new(), number: 0 };
        self.open.push(name.replace('\\', "/"));
        while let Some((keyword, is_alone)) = lines.keyword()? {
            match keyword.as_str() {
                "FAULTS" | "INCLUDE" if !is_alone => {
                    return lines.refuse(&format!("{keyword} must stand alone on its line"));
                }
                _ if !is_alone => {}
                "TITLE" => drop(lines.next_line()?),
                "SKIP" => lines.skip_to("ENDSKIP")?,
                "SKIP100" | "SKIP300" => self.file.warn(
                    Location::Whole,
                    format!(
                        "{}: what follows {keyword} is read; if your simulator skips it, write SKIP",
                        lines.place()
                    ),
                ),
                "RPTGRID" | "RPTGRIDL" | "RPTINIT" => {
                    while lines.next_line()?.is_some_and(|line| !line.contains(&b'/')) {}
                }
                "CARFIN" | "RADFIN" | "RADFIN4" | "REFINE" | "ENDFIN" => self.is_local = keyword != "ENDFIN",
                "FAULTS" if self.is_local => {
                    return lines
                        .refuse("names faults within a local grid, which are not read; name them in the main one");
                }
                "DIMENS" | "SPECGRID" => {
                    let counts = Vec::from_iter(lines.record(&keyword)?.iter().map_while(|item| item.parse().ok()));
                    self.deck.shape = self.deck.shape.or(counts.first_chunk().copied());
                }
                "PATHS" => {
                    while let [alias, path, ..] = &lines.record(&keyword)?[..] {
                        self.aliases.insert(alias.clone(), path.clone());
                    }
                }
                "FAULTS" => {
                    while let items @ [_, ..] = &lines.record(&keyword)?[..] {
                        let record = face_record(items, lines.place()).or_else(|error| lines.refuse(&error))?;
                        self.deck.records.push(record);
                    }
                }
                "INCLUDE" => {
                    let path = lines.record(&keyword)?.into_iter().next().unwrap_or_default();
                    let (name, content) = self.included(&path).or_else(|error| lines.refuse(&error))?;
                    if !self.read(&name, &content)? {
                        return Ok(false);
                    }
                }
                "ENDINC" => break,
                _ if is_in(&keyword, LATER_SECTIONS) => return Ok(false),
                _ => {}
            }
        }
        self.open.pop();
        Ok(true)
    }

    /// A path starts at the main deck's folder.
    fn included(&mut self, path: &str) -> Result<(String, Content), String> {
        let (shown, mut steps) = (quoted(path), Vec::from_iter(self.file.name.split(['/', '\\'])));
        let mut path = path.replace('\\', "/");
        if let Some(rest) = path.strip_prefix('$') {
            let (alias, rest) = rest.split_once('/').unwrap_or((rest, ""));
            let unknown = || format!("{shown} starts with an alias that no PATHS gives; add it there");
            path = format!("{}/{rest}", self.aliases.get(alias).ok_or_else(unknown)?.replace('\\', "/"));
        }
        let mut stays = steps.pop().is_some() && !path.starts_with('/') && path.get(1..2) != Some(":");
        for step in path.split('/') {
            match step {
                "" | "." => {}
                ".." => stays &= steps.pop().is_some(),
                _ => steps.push(step),
            }
        }
        self.includes += 1;
        let (name, reader) = (steps.join("/"), self.file.node.reader);
        if !stays {
            return Err(format!(
                "{shown} lies outside the case's folder; move the case to a folder that holds it, {SHORTCUT}"
            ));
        } else if self.open.contains(&name) {
            return Err(format!("{shown} is included within itself; remove that INCLUDE"));
        } else if self.includes > MOST_INCLUDES || self.open.len() > 50 {
            return Err(format!("the deck has too many includes; merge them, {SHORTCUT}"));
        }
        let name = reader.files.attached_as(name);
        let content = reader.files.open(&name).map_err(|error| format!("{error}; {SHORTCUT}"))?;
        reader.cache.included.borrow_mut().push(name.clone());
        Ok((name, content))
    }
}

const SHORTCUT: &str = "or name the file that holds FAULTS in place of the deck";

fn decoded(line: &[u8]) -> Cow<'_, str> {
    let line = line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(line);
    str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Cow::from)
}

/// Those of a line, and whether a slash follows them. A default is empty.
fn items(line: &str) -> (Vec<String>, bool) {
    let (mut items, mut rest) = (Vec::new(), line);
    loop {
        rest = rest.trim_start_matches(|letter: char| letter.is_whitespace() || letter == ',' || letter == '\u{1A}');
        if rest.is_empty() || rest.starts_with("--") || rest.starts_with('/') || items.len() > MOST_ITEMS {
            return (items, rest.starts_with('/'));
        } else if let Some(quote) = rest.chars().next().filter(|first| ['\'', '"'].contains(first)) {
            let (item, after) = rest[1..].split_once(quote).unwrap_or((&rest[1..], ""));
            items.push(item.trim().to_owned());
            rest = after;
            continue;
        }
        // A path may go without quotes, but a number or a face may touch the slash that ends its record.
        let word = rest.split(|letter: char| letter.is_whitespace() || letter == ',').next().unwrap_or_default();
        let word = word.split("--").next().filter(|word| !word.is_empty()).unwrap_or(word);
        let word =
            word.split_once('/').filter(|(_, after)| after.is_empty() || !word.contains('.')).map_or(word, |it| it.0);
        let (count, item) =
            word.split_once('*').and_then(|(count, item)| Some((count.parse().ok()?, item))).unwrap_or((1, word));
        items.extend(std::iter::repeat_n(item.to_owned(), usize::min(count, MOST_ITEMS)));
        rest = &rest[word.len()..];
    }
}

fn face_record(items: &[String], place: String) -> Result<FaceRecord, String> {
    let [fault, indices @ .., face] = items else { return Err(MALFORMED.into()) };
    let indices: &[String; 6] = indices.try_into().map_err(|_| MALFORMED)?;
    let mut ranges = [[None; 2]; 3];
    for (index, item) in ranges.as_flattened_mut().iter_mut().zip(indices).filter(|(_, item)| !item.is_empty()) {
        *index = Some(item.parse().map_err(|_| format!("{} is no index of a cell; {MALFORMED}", quoted(item)))?);
    }
    let letter = face.trim_matches(['+', '-']);
    let axis = ["X I", "Y J", "Z K"].iter().position(|names| is_in(letter, names));
    let axis =
        axis.ok_or_else(|| format!("{} is no face; give X, Y or Z, with a minus for the near one", quoted(face)))?;
    if fault.is_empty() || fault.contains(char::is_control) {
        return Err(MALFORMED.into());
    }
    Ok(FaceRecord { fault: fault.clone(), ranges, axis, is_upper: !face.contains('-'), place })
}

const MALFORMED: &str = "a record of FAULTS is a name, i1 i2 j1 j2 k1 k2 and a face, then \"/\"";
