//! A table's header: which line it is, and what its cells say.

use std::collections::HashSet;

use super::starts_with_digit;
use crate::{
    case::{
        dates,
        files::{
            rows::{MOST_COLUMNS, SheetRow, records},
            title::Title,
        },
    },
    model::Unit,
};

/// The header is among so many first lines.
const MOST_TITLE_LINES: usize = 200;

/// Whether a line with these titles is the header.
pub type HeaderTest<'a> = &'a dyn Fn(&[Title]) -> bool;

pub fn titles(header: &SheetRow, read: fn(&str) -> Title) -> Vec<Title> {
    let mut titles: Vec<_> =
        (0..header.cells.len().min(MOST_COLUMNS)).map(|column| read(header.cell(column))).collect();
    while titles.pop_if(|title| title.text.is_empty()).is_some() {}
    // Beside `x`, `x_ft` is another column.
    let keys: HashSet<_> = titles.iter().filter(|title| !title.is_bare).map(|title| title.key.clone()).collect();
    for title in titles.iter_mut().filter(|title| title.is_bare && keys.contains(&title.key)) {
        title.key = Title::bracketed(&title.text).key;
    }
    titles
}

fn is_unit(cell: &str) -> bool {
    let title = Title::new(cell);
    title.is_bare && title.name == title.text
}

/// Where spaces part the cells and no row is as wide as the header, a unit belongs to the heading before it.
pub fn join_units(titles: &mut Vec<Title>, widest: usize) {
    if titles.len() > widest {
        titles.dedup_by(|next, last| {
            let joined = Title::new(&format!("{} {}", last.text, next.text));
            let belongs = last.text.len() < 100
                && (["in", "per"].contains(&&*next.key) || joined.is_bare && joined.name.len() <= last.text.len());
            if belongs {
                *last = joined;
            }
            belongs
        });
    }
}

/// Takes a row of units under the header into the titles.
pub fn take_units(row: &SheetRow, titles: &mut [Title]) -> bool {
    let unit = |column| {
        let cell = row.cell(column);
        let inner =
            [('[', ']'), ('(', ')')].iter().find_map(|&(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
        Some(inner.unwrap_or(cell)).filter(|unit| !matches!(*unit, "" | "-"))
    };
    let units = || (0..titles.len()).filter_map(unit);
    let numbers =
        units().any(|unit| starts_with_digit(unit.trim_start_matches(['-', '+', '.'])) && !unit.starts_with("1/"));
    let known = units().next().is_none() || units().any(|unit| Unit::parse_any_case(unit).is_ok() || is_unit(unit));
    let clash = (0..titles.len())
        .any(|column| unit(column).is_some() && titles[column].unit.is_some() && !titles[column].is_bare);
    if numbers || clash || !known {
        return false;
    }
    for (column, title) in titles.iter_mut().enumerate() {
        if let Some(unit) = unit(column) {
            // The name keeps a bare unit, so that the two are held against each other.
            let key = std::mem::take(&mut title.key);
            *title = Title { key, ..Title::new(&format!("{} [{unit}]", title.text)) };
        }
    }
    true
}

/// The header's line, the place of its first byte, and the separator.
pub fn find_header(text: &str, tests: &[HeaderTest]) -> Option<(usize, usize, u8)> {
    let starts: Vec<_> =
        [0].into_iter().chain(text.match_indices('\n').map(|end| end.0 + 1)).take(MOST_TITLE_LINES + 4).collect();
    // A heading in quotes may run over a few lines.
    let lines = |index: usize| &text[starts[index]..starts.get(index + 4).copied().unwrap_or(text.len())];
    let fits = |index: usize, separator: u8, test: HeaderTest, read: fn(&str) -> Title| {
        let header = records(lines(index), 0, separator).next().map(|row| titles(&row, read)).unwrap_or_default();
        test(&header) && !header.iter().any(|title| dates::looks_like_one(&title.text))
    };
    let search = |separators: &[u8], remark: bool, test: HeaderTest, read: fn(&str) -> Title| {
        let may_be = |&index: &usize| lines(index).starts_with('#') == remark && !lines(index).starts_with('\n');
        (0..starts.len().min(MOST_TITLE_LINES))
            .filter(may_be)
            .find_map(|index| Some((index, *separators.iter().find(|&&separator| fits(index, separator, test, read))?)))
    };
    // A title or a remark may hold the same words, so the least likely forms are tried last.
    let forms = [(&b"\t;,|"[..], false), (b"\t;,|", true), (b" ", false), (b" ", true)];
    let (index, found) = forms.into_iter().find_map(|(separators, remark)| {
        let readings = [Title::bracketed as fn(&str) -> Title, Title::new];
        tests.iter().find_map(|&test| readings.into_iter().find_map(|read| search(separators, remark, test, read)))
    })?;
    // The comma of `Time, min` parts no cells if something else parts both the header and the rows.
    let parts_rows = |&separator: &u8| {
        let mut rows =
            records(&text[starts[index]..], 0, separator).skip(1).filter(|row| !row.cell(0).starts_with('#'));
        tests.iter().any(|&test| fits(index, separator, test, Title::new))
            && rows.next().is_some_and(|row| row.cells.len() > 1)
    };
    Some((
        index + 1,
        starts[index],
        b"\t;|".iter().copied().filter(|_| found == b',').find(parts_rows).unwrap_or(found),
    ))
}
