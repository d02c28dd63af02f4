//! Numbers as spreadsheets write them: `1,234.5`, `1.234,5`, `1 234,5`, `1.5D+03`.

use super::DataFile;
use crate::case::{
    keys::{DECIMAL_MARKS, TextFileKeys},
    text::quoted,
};

/// How one file marks its decimals.
#[derive(Clone, Copy)]
pub enum Style {
    /// A format that has only decimal points, and no thousands separators.
    Plain,
    /// The case says so.
    Given(char),
    /// The mark for a number like `1,234`, which could be read both ways, if the file shows it.
    Seen(Option<char>),
}

impl Style {
    pub fn of<'a>(file: &DataFile, cells: impl Iterator<Item = &'a str> + Clone, semicolons: bool) -> Option<Self> {
        if let Some(mark) = file.entry.optional(TextFileKeys::decimal, |node| node.choice(&DECIMAL_MARKS))? {
            return Some(Self::Given(mark));
        }
        let with = |mark: char| cells.clone().filter(move |cell| cell.contains(mark));
        let needs =
            |mark, other| with(mark).any(|cell| read_as(cell, mark).is_some() && read_as(cell, other).is_none());
        let numeric = |mark| with(mark).any(|cell| read_as(cell, mark).is_some());
        Some(Self::Seen(match (needs('.', ','), needs(',', '.')) {
            (true, false) => Some('.'),
            (false, true) => Some(','),
            // Semicolons are what spreadsheets put between cells where the comma marks decimals.
            (false, false) if semicolons && !numeric('.') => Some(','),
            (false, false) if !semicolons && !numeric(',') => Some('.'),
            _ => None,
        }))
    }

    pub fn has_points(self) -> bool {
        matches!(self, Self::Given('.') | Self::Seen(Some('.')))
    }

    /// None if the cell is no number at all.
    pub fn read(self, cell: &str) -> Result<Option<f64>, String> {
        let seen = match self {
            Self::Plain => return Ok(plain(cell)),
            Self::Given(mark) => return Ok(read_as(cell, mark)),
            Self::Seen(seen) => seen,
        };
        if let Some(number) = seen.and_then(|mark| read_as(cell, mark)) {
            return Ok(Some(number));
        }
        match ['.', ','].map(|mark| read_as(cell, mark)) {
            [Some(one), Some(other)] if one != other => Err(format!(
                "{} is ambiguous: it may be {one} or {other}; give \"decimal\": \".\" or \",\" beside \"file\"",
                quoted(cell)
            )),
            [one, other] => Ok(one.or(other)),
        }
    }
}

/// A finite number with a decimal point and nothing else, but for Fortran's exponent.
pub fn plain(text: &str) -> Option<f64> {
    let fortran = || text.replace(['d', 'D'], "e").parse().ok();
    text.parse().ok().or_else(fortran).filter(|number: &f64| number.is_finite())
}

fn read_as(cell: &str, mark: char) -> Option<f64> {
    if let Some(number) = plain(cell).filter(|_| mark == '.' || !cell.contains('.')) {
        return Some(number);
    } else if cell.len() > 100 {
        return None;
    }
    let cell = cell.replace(['−', '–'], "-");
    let (whole, fraction) = cell.split_once(mark).unwrap_or((&cell, ""));
    let is_gap = |letter: char| ".,'’".contains(letter) || letter.is_whitespace();
    let mut groups = whole.trim_start_matches(['+', '-']).split(is_gap);
    let (first, mut others) = (groups.next()?, groups.peekable());
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0');
    let grouped = others.peek().is_some();
    if grouped && !(leads && digits(fraction) && others.all(|group| group.len() == 3 && digits(group))) {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    plain(&format!("{}{point}{fraction}", whole.replace(is_gap, "")))
}

/// The number that was most likely meant: 0.1, not 0.10000000149.
pub fn widened(single: f32) -> f64 {
    ryu::Buffer::new().format(single).parse().unwrap_or(f64::NAN)
}
