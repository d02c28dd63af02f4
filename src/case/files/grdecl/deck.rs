//! A deck's text to its keywords and their records.

use crate::case::{
    files::{numbers, repeats::Flaw},
    text::quoted,
};

/// Keywords that change other keywords' values.
pub const EDITS: &str =
    "EQUALS MULTIPLY ADD COPY COPYBOX COPYREG OPERATE OPERATER EQUALREG MULTIREG ADDREG MINVALUE MAXVALUE";
/// With the edits, those whose records run to an empty one.
const LISTS: &str = "FAULTS MULTFLT MULTREGT MULTREGP NNC EDITNNC EDITNNCR PATHS THPRESFT AQUNUM AQUCON AQUANCON";
/// Those with one record, which may start with a word.
const WORDED: &str = "INCLUDE IMPORT GDFILE MAPUNITS GRIDUNIT FILEUNIT GDORIENT GRIDOPTS CARFIN RADFIN RADFIN4 REFINE \
    RPTGRID RPTGRIDL RPTINIT RPTRST RPTSOL RPTPROPS RPTREGS RPTRUNSP RPTSCHED";
/// Each ends a box.
pub const BOX_ENDS: &str = "ENDBOX GRID EDIT PROPS REGIONS SOLUTION SCHEDULE";
/// No record of an edit has more.
const MOST_ITEMS: usize = 14;

/// A keyword, and the text of each of its records without the slash.
pub struct Keyword<'a> {
    pub name: &'a str,
    pub records: Vec<&'a str>,
    /// Whether its last slash is there.
    pub closed: bool,
}

impl<'a> Keyword<'a> {
    /// Whether it is in a list of names that spaces part.
    pub fn is(&self, names: &str) -> bool {
        is_in(self.name, names)
    }

    pub fn data(&self) -> &'a str {
        self.records.first().copied().unwrap_or_default()
    }

    /// Whether its data may name arrays without changing them.
    pub fn is_worded(&self) -> bool {
        self.is(WORDED) || self.is(LISTS)
    }
}

pub fn is_in(word: &str, names: &str) -> bool {
    names.split(' ').any(|name| name.eq_ignore_ascii_case(word))
}

pub fn uncommented(line: &str) -> &str {
    line.split("--").next().unwrap_or_default()
}

pub fn words(data: &str) -> impl Iterator<Item = &str> + Clone {
    data.lines().flat_map(|line| uncommented(line).split_whitespace())
}

pub fn unquoted(word: &str) -> &str {
    word.trim_matches(['\'', '"', '‘', '’'])
}

/// Each word as a count and what it repeats: `3*7` or `2*`.
fn runs<'a>(words: impl Iterator<Item = &'a str>) -> impl Iterator<Item = (usize, &'a str)> {
    let run = |word| str::split_once(word, '*').and_then(|(count, item)| Some((count.parse().ok()?, item)));
    // A name may be padded inside its quotes.
    words.map(unquoted).filter(|word| !word.is_empty()).map(move |word| run(word).unwrap_or((1, word)))
}

/// The first items of a short record. One that is left to its default is empty.
pub fn items(record: &str) -> Vec<&str> {
    // Commas may part the items, but one that stands only between digits may be a decimal mark.
    let parts =
        |[before, comma, after]: &[u8; 3]| *comma == b',' && !(before.is_ascii_digit() && after.is_ascii_digit());
    let has_commas =
        record.lines().any(|line| format!(" {} ", uncommented(line)).as_bytes().array_windows().any(parts));
    let words = words(record).flat_map(|word| word.split(|letter| has_commas && letter == ','));
    runs(words).flat_map(|(count, item)| std::iter::repeat_n(item, count)).take(MOST_ITEMS).collect()
}

/// The count of an array's items, and its numbers at some places.
pub fn numbers_at<const N: usize>(data: &str, places: [usize; N]) -> (usize, Option<[f64; N]>) {
    let (mut total, mut found) = (0_usize, [f64::NAN; N]);
    for (count, item) in runs(words(data)) {
        let run = total..total.saturating_add(count);
        for (number, _) in found.iter_mut().zip(places).filter(|(_, place)| run.contains(place)) {
            *number = numbers::plain(item).unwrap_or(f64::NAN);
        }
        total = run.end;
    }
    (total, Some(found).filter(|found| found.iter().all(|number| number.is_finite())))
}

/// The place of the first slash outside quotes.
fn slash(line: &str) -> Option<usize> {
    let mut is_quoted = false;
    line.bytes().position(|byte| {
        is_quoted ^= byte == b'\'';
        byte == b'/' && !is_quoted
    })
}

/// Those that hold for the main grid, in order. Data that follows no keyword is one with an empty name.
pub fn keywords(text: &str) -> Result<Vec<Keyword<'_>>, Flaw<'_>> {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let mut lines = text.lines().map(|line| uncommented(line).trim()).filter(|line| !line.is_empty());
    let (mut keywords, mut start) = (Vec::<Keyword>::new(), None);
    while let Some(mut line) = lines.next() {
        let word = line.split(|letter: char| letter.is_whitespace() || letter == '/').next().unwrap_or_default();
        let open = keywords.last().filter(|keyword| !keyword.closed);
        let is_name = word.starts_with(char::is_alphabetic) && !is_in(word, "NAN INF");
        if is_name && is_in(word, "SKIP") {
            if start.is_some() {
                return Err(Flaw::at(word, "SKIP cuts a record in two; move it, or remove what it skips"));
            }
            lines.find(|line| is_in(line, "ENDSKIP"));
            continue;
        } else if let Some(edit) = open.filter(|open| is_name && (open.is(EDITS) || open.is(LISTS)))
            && [EDITS, BOX_ENDS, "BOX"].iter().any(|names| is_in(word, names))
        {
            return Err(unclosed(edit));
        } else if open.is_none_or(|open| is_name && !open.is(EDITS) && !open.is_worded()) {
            // Some keywords have no data and no slash, so any word at the start of a line opens the next.
            let name = if is_name { word } else { &line[..0] };
            if is_in(name, "END") {
                break;
            } else if is_in(name, "TITLE") {
                lines.next();
                continue;
            }
            keywords.push(Keyword { name, records: Vec::new(), closed: false });
            (line, start) = (line[name.len()..].trim_start(), None);
        }
        let Some(keyword) = keywords.last_mut().filter(|_| !line.is_empty()) else { continue };
        let (end, is_list) = (slash(line), keyword.is(EDITS) || keyword.is(LISTS));
        keyword.closed = end.is_some() && (!is_list || end == Some(0) && start.is_none());
        if start.is_some() {
            keyword.records.pop();
        }
        let record = &text[*start.get_or_insert(offset(line))..offset(line) + end.unwrap_or(line.len())];
        keyword.records.extend(Some(record).filter(|record| !record.is_empty()));
        start = start.filter(|_| end.is_none());
    }
    match keywords.last().filter(|last| !last.closed && (last.is(EDITS) || last.is_worded())) {
        Some(last) => Err(unclosed(last)),
        None => Ok(of_main_grid(keywords)),
    }
}

fn unclosed<'a>(keyword: &Keyword<'a>) -> Flaw<'a> {
    let detail = "lacks a \"/\": each record ends with one, and a list of records with one more on a line of its own";
    Flaw::at(keyword.name, format!("{} {detail}", quoted(keyword.name)))
}

/// Without what local grids hold.
fn of_main_grid(mut keywords: Vec<Keyword>) -> Vec<Keyword> {
    let mut is_local = false;
    keywords.retain(|keyword| {
        let was_local = is_local;
        is_local = keyword.is("CARFIN RADFIN RADFIN4 REFINE") || is_local && !keyword.is("ENDFIN");
        !was_local
    });
    keywords
}
