//! A table's text to rows of cells, each with its line.

use csv::StringRecord;

use super::Location;

/// More than a spreadsheet holds, which is 16,384.
pub const MOST_COLUMNS: usize = 20_000;

pub struct SheetRow {
    pub line: usize,
    pub cells: StringRecord,
}

impl SheetRow {
    pub fn cell(&self, column: usize) -> &str {
        unquoted(self.cells.get(column).unwrap_or_default())
    }

    pub fn place(&self, column: usize) -> Location {
        Location::At(self.line, column + 1)
    }
}

/// A space before a quote hides it from the CSV reader.
fn unquoted(cell: &str) -> &str {
    let quoted =
        cell.strip_prefix(char::is_whitespace).and_then(|cell| cell.trim().strip_prefix('"')?.strip_suffix('"'));
    quoted.unwrap_or(cell).trim()
}

/// The rows of a text that starts on `first_line`.
pub fn records(text: &str, first_line: usize, separator: u8) -> Box<dyn Iterator<Item = SheetRow> + '_> {
    if separator == b' ' {
        let row = move |(text, line)| SheetRow { line, cells: words(text, line == first_line) };
        return Box::new(text.lines().zip(first_line..).map(row));
    }
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    Box::new(reader.into_records().map_while(Result::ok).map(move |cells| {
        // A record's position is that of the empty lines before it.
        let (byte, line) = cells.position().map_or((0, 1), |start| (start.byte() as usize, start.line() as usize));
        let empty = text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        SheetRow { line: first_line + line - 1 + empty, cells }
    }))
}

/// Cells that spaces part. In a header, a unit in brackets stays with its name.
fn words(line: &str, header: bool) -> StringRecord {
    let mut cells: Vec<String> = Vec::new();
    for word in line.trim_start_matches(|first| header && first == '#').split_whitespace().take(MOST_COLUMNS + 1) {
        match cells.last_mut() {
            Some(last) if header && (word.starts_with(['[', '(']) || last.contains('[') && !last.ends_with(']')) => {
                last.extend([" ", word]);
            }
            _ => cells.push(word.trim_matches('"').into()),
        }
    }
    cells.into()
}
