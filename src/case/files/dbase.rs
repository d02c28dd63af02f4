//! A shapefile's attributes: a dBASE table, whose cells are text of a fixed width.

use std::{borrow::Cow, ops::Range};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use serde_json::Value;

use super::{
    DataFile, Location,
    attributes::LawColumn,
    numbers,
    title::{NAME, Title},
};
use crate::case::{
    keys::CrackKeys,
    limits::Counted,
    text::{alternatives, quoted},
};

/// In bytes, of the table's header and of each field's after it.
const BLOCK: usize = 32;
/// Writers cut a field's name down to so many letters.
const LONGEST_NAME: usize = 10;

pub struct Table<'a> {
    /// Those that may name a crack or give its law.
    fields: Vec<Field>,
    /// The titles of the others.
    pub unread: Vec<Title>,
    rows: &'a [u8],
    width: usize,
    encoding: Option<&'static Encoding>,
}

struct Field {
    name: String,
    kind: u8,
    decimals: u8,
    /// Its bytes in a row.
    span: Range<usize>,
    /// Whether its name was restored from its start.
    was_cut: bool,
}

type Attributes<'a> = Vec<(Cow<'a, str>, Cow<'a, Value>)>;

impl<'a> Table<'a> {
    /// It must have a row for each of `count` shapes. `code_page` is the text of the `.cpg`.
    pub fn read(file: &DataFile, bytes: &'a [u8], code_page: Option<&[u8]>, count: usize) -> Option<Self> {
        let damaged = || file.refuse(Location::Whole, "its .dbf is cut short or damaged; export it again");
        let Some(head) = bytes.first_chunk::<BLOCK>() else { return damaged() };
        let [start, width] = [8, 10].map(|offset| usize::from(u16::from_le_bytes([head[offset], head[offset + 1]])));
        let own = u32::from_le_bytes([head[4], head[5], head[6], head[7]]) as usize;
        if own != count {
            let detail = format!("has {count} shapes, but its .dbf has {own} rows; export them again, together");
            return file.refuse(Location::Whole, detail);
        }
        let rows = bytes.get(start..).and_then(|rows| rows.get(..count.checked_mul(width)?));
        let (Some(blocks), Some(rows)) = (bytes.get(BLOCK..start), rows) else { return damaged() };
        let encoding = file.named_encoding()?.or_else(|| encoding(code_page?));
        let mut table = Self { fields: Vec::new(), unread: Vec::new(), rows, width, encoding };
        // A row starts with a mark for whether it is deleted.
        let mut end = 1;
        for block in blocks.as_chunks::<BLOCK>().0.iter().take_while(|block| block[0] != b'\r') {
            let name = table.text(file, block[..11].split(|&byte| byte == 0).next().unwrap_or_default());
            let span = end..end + usize::from(block[16]);
            end = span.end;
            let whole = whole_name(file, &name)?;
            let title = Title::new(whole.as_ref().unwrap_or(&name));
            if NAME.contains(&title.key.as_str()) || LawColumn::resembles(&title) {
                let (kind, decimals, was_cut) = (block[11], block[17], whole.is_some());
                table.fields.push(Field { name: title.text, kind, decimals, span, was_cut });
            } else {
                table.unread.push(title);
            }
        }
        if end != width {
            return damaged();
        }
        file.accept(Location::Whole, file.entry.reader.limits.admit(Counted::Points, count * table.fields.len()))?;
        Some(table)
    }

    /// The cells that have a value, or None within if the row is deleted.
    pub fn row(&self, file: &DataFile, index: usize) -> Option<Option<Attributes<'_>>> {
        let (row, place) = (&self.rows[index * self.width..][..self.width], Location::Record(index + 1));
        if row[0] == b'*' {
            return Some(None);
        }
        let cells = file.each(&self.fields, |field| {
            let (cell, name) = (self.text(file, &row[field.span.clone()]), quoted(&field.name));
            let value = match (field.kind, cell.as_str()) {
                (b'C' | b'N' | b'F' | b'L' | b'D', "") | (b'L', "?") => Value::Null,
                (b'C' | b'D', _) => cell.into(),
                (b'L', _) => cell.starts_with(['T', 't', 'Y', 'y']).into(),
                (b'N' | b'F', _) if cell.bytes().all(|byte| byte == b'*') => Value::Null,
                (b'N' | b'F', _) => field.number(file, cell, place),
                _ => {
                    return file
                        .refuse(place, format!("{name} is neither text nor a number; export it as one of those"));
                }
            };
            Some((Cow::from(&field.name), Cow::Owned(value)))
        })?;
        Some(Some(cells.into_iter().filter(|cell: &(_, Cow<Value>)| !cell.1.is_null()).collect()))
    }

    fn text(&self, file: &DataFile, bytes: &[u8]) -> String {
        let decode = |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes);
        let text = decode(self.encoding.unwrap_or(UTF_8)).unwrap_or_else(|| {
            file.guessed.set(true);
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        });
        text.trim_matches([' ', '\0']).to_owned()
    }
}

impl Field {
    /// A cell that is no number stays text, and is refused where it is used.
    fn number(&self, file: &DataFile, cell: String, place: Location) -> Value {
        let Some(number) = numbers::plain(&cell.replace(',', ".")) else { return cell.into() };
        // A conductivity in SI units is smaller than the last of the 15 decimals that most writers keep.
        if self.was_cut
            && self.decimals > 6
            && !cell.contains(['e', 'E'])
            && number.abs() < 0.1_f64.powi(i32::from(self.decimals) - 2)
        {
            let (name, decimals) = (quoted(&self.name), self.decimals);
            file.warn(
                place,
                format!("{name} keeps only {decimals} decimals, which may have rounded it; store it as text"),
            );
        }
        if number.fract() == 0.0 && number.abs() < 1e15 { (number as i64).into() } else { number.into() }
    }
}

/// The property whose name a writer has cut down to this one, if there is any.
fn whole_name(file: &DataFile, name: &str) -> Option<Option<String>> {
    let mut ignored =
        file.entry.value[CrackKeys::ignore.name].as_array().into_iter().flatten().filter_map(Value::as_str);
    if name.len() != LONGEST_NAME || ignored.any(|other| other.eq_ignore_ascii_case(name)) {
        return Some(None);
    }
    let (given, remedy) = (quoted(name), "list it under \"ignore\"");
    match &LawColumn::starting_with(name)[..] {
        [] => Some(None),
        // One letter tells too little: `friction_a` is mostly an angle.
        [_] if name.rsplit('_').next().is_some_and(|last| last.len() < 2) => Some(None),
        [whole] => {
            file.warn(Location::Whole, format!("{given} is taken to be short for {whole:?}; if it is not, {remedy}"));
            Some(Some(whole.clone()))
        }
        several => file.refuse(
            Location::Whole,
            format!(
                "{given} may be short for {}; rename it \"friction\" or \"cohesion\", or {remedy}",
                alternatives(several)
            ),
        ),
    }
}

/// A `.cpg` holds a name such as `UTF-8`, or a number such as `1252`, `ANSI 1251` or `88591`.
fn encoding(code_page: &[u8]) -> Option<&'static Encoding> {
    let text = String::from_utf8_lossy(code_page);
    let label = match text.trim().trim_start_matches(|letter: char| !letter.is_ascii_digit()) {
        "65001" => "utf-8".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        number => number
            .strip_prefix("8859")
            .map_or(format!("windows-{number}"), |part| format!("iso-8859-{}", part.trim_start_matches(['-', '_']))),
    };
    [text.as_bytes(), label.as_bytes()].into_iter().find_map(Encoding::for_label_no_replacement)
}
