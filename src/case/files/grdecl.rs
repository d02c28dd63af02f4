//! One cell property from Eclipse's GRDECL keywords.

use super::{
    DataFile, Location,
    numbers::Style,
    repeats::{Convert, expand},
};
use crate::case::text::{alternatives, quoted};

/// Keywords that change other keywords' values. Their records run to an empty one.
const EDITS: [&str; 13] = [
    "EQUALS", "MULTIPLY", "ADD", "COPY", "COPYBOX", "COPYREG", "OPERATE", "OPERATER", "EQUALREG", "MULTIREG", "ADDREG",
    "MINVALUE", "MAXVALUE",
];
/// Keywords that hold no cell property.
const OTHERS: [&str; 13] = [
    "SPECGRID", "DIMENS", "COORD", "ZCORN", "ACTNUM", "MAPAXES", "MAPUNITS", "GRIDUNIT", "GDORIENT", "COORDSYS",
    "PINCH", "INCLUDE", "BOX",
];

/// A keyword, and the text of its data without the slash that ends it.
struct KeywordData<'a> {
    keyword: &'a str,
    data: &'a str,
    closed: bool,
}

pub fn uncommented(line: &str) -> &str {
    line.split("--").next().unwrap_or_default()
}

fn words(data: &str) -> impl Iterator<Item = &str> {
    data.lines().flat_map(|line| uncommented(line).split_whitespace())
}

pub fn looks_like_one(text: &str) -> bool {
    let ends = |word: &str| {
        word.strip_suffix('/').is_some_and(|value| {
            !value.contains(char::is_alphabetic) || value.starts_with(|first: char| first.is_ascii_digit())
        })
    };
    words(text).next().is_some_and(|word| word.starts_with(char::is_alphabetic)) && words(text).any(ends)
}

impl<'a> KeywordData<'a> {
    fn is_any(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.keyword.eq_ignore_ascii_case(keyword))
    }

    /// Whether this is an edit with `keyword` as its target.
    fn changes(&self, keyword: &str) -> bool {
        let place = usize::from(self.is_any(&["COPY", "COPYREG"]));
        let target = |record: &str| {
            words(record).nth(place).is_some_and(|word| word.trim_matches(['\'', '"']).eq_ignore_ascii_case(keyword))
        };
        self.is_any(&EDITS) && self.data.lines().any(target)
    }
}

fn blocks(text: &str) -> Vec<KeywordData<'_>> {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let mut blocks: Vec<KeywordData> = Vec::new();
    for line in text.lines().map(|line| uncommented(line).trim()) {
        let editing = blocks.last().is_some_and(|block| !block.closed && block.is_any(&EDITS));
        let word = line.split(|letter: char| letter.is_whitespace() || letter == '/').next().unwrap_or_default();
        // Some keywords have no data and no slash, so any word at the start of a line opens the next.
        if !editing && word.starts_with(char::is_alphabetic) && !word.eq_ignore_ascii_case("nan") {
            blocks.pop_if(|block| !block.closed && words(block.data).next().is_none());
            blocks.push(KeywordData { keyword: word, data: &line[word.len()..word.len()], closed: false });
        }
        let Some(block) = blocks.last_mut().filter(|block| !block.closed) else { continue };
        let slash = if editing { line.starts_with('/').then_some(0) } else { line.find('/') };
        block.data = &text[offset(block.data)..offset(line) + slash.unwrap_or(line.len())];
        block.closed = slash.is_some();
    }
    blocks
}

pub fn read(
    file: &DataFile,
    text: &str,
    keyword: Option<&str>,
    counts: &[usize],
    convert: Convert,
) -> Option<Vec<f64>> {
    let blocks = blocks(text);
    let place = |block: &KeywordData| Location::of(block.keyword, text);
    let is_property = |block: &&KeywordData| !block.is_any(&EDITS) && !block.is_any(&OTHERS);
    let properties: Vec<_> = blocks.iter().filter(is_property).map(|block| block.keyword).collect();
    let known =
        if properties.is_empty() { "it has none".into() } else { format!("it has {}", alternatives(&properties)) };
    let keyword = match (keyword, &properties[..]) {
        (Some(keyword), _) => keyword.trim(),
        (None, [only]) => only,
        (None, _) => {
            return file.refuse(Location::Whole, format!("give the \"keyword\" of a cell property to read; {known}"));
        }
    };
    if let Some(edit) = blocks.iter().find(|block| block.changes(keyword)) {
        let remedy = "edits are not applied; export the final values";
        return file.refuse(place(edit), format!("{} sets {}, and {remedy}", edit.keyword, quoted(keyword)));
    }
    let mut found = blocks.iter().filter(|block| block.is_any(&[keyword]));
    let block = match (found.next(), found.next()) {
        (None, _) => return file.refuse(Location::Whole, format!("has no keyword {}; {known}", quoted(keyword))),
        (_, Some(again)) => return file.refuse(place(again), format!("{} is given twice; keep one", quoted(keyword))),
        (Some(block), _) if !block.closed => {
            let detail = "its values are not all numbers, or lack the \"/\" that ends them; the file may be cut short";
            return file.refuse(place(block), detail);
        }
        (Some(block), _) => block,
    };
    warn_of_the_rest(file, &blocks, keyword);
    let layers = layers(file, text, &blocks, counts)?;
    let values = expand(file, text, words(block.data), Style::Given('.'), counts.iter().product(), convert)?;
    // The first layer is the top one.
    Some(values.rchunks(values.len() / layers).flatten().copied().collect())
}

/// A 2D case is one layer, unless the file's own grid is a vertical section.
fn layers(file: &DataFile, text: &str, blocks: &[KeywordData], counts: &[usize]) -> Option<usize> {
    let Some(grid) = blocks.iter().find(|block| block.is_any(&["SPECGRID", "DIMENS"])) else {
        return Some(counts.get(2).copied().unwrap_or(1));
    };
    let repeated = |word: &str| {
        let (repeats, count) = word.split_once('*').unwrap_or(("1", word));
        std::iter::repeat_n(count.parse().unwrap_or(0), repeats.parse().unwrap_or(1))
    };
    let own: Vec<usize> = words(grid.data).flat_map(repeated).take(3).collect();
    match (counts, &own[..]) {
        (&[nx, ny], &[i, j, k]) if [[nx, ny, 1], [nx, 1, ny], [1, nx, ny]].contains(&[i, j, k]) => Some(k),
        (&[.., nz], _) if own == counts && own.len() == 3 => Some(nz),
        _ => file.refuse(
            Location::of(grid.keyword, text),
            format!("its grid has {own:?} cells, but \"cells\" is {counts:?}; make them agree"),
        ),
    }
}

fn warn_of_the_rest(file: &DataFile, blocks: &[KeywordData], keyword: &str) {
    let has = |keywords: &[&str]| blocks.iter().any(|block| block.is_any(keywords));
    let inactive = |block: &KeywordData| {
        block.is_any(&["ACTNUM"]) && words(block.data).any(|word| word == "0" || word.ends_with("*0"))
    };
    let permeability = keyword.to_ascii_uppercase().starts_with("PERM");
    let has_multipliers = has(&["MULTX", "MULTY", "MULTZ", "MULTFLT", "NTG"]);
    for (applies, detail) in [
        (has(&["INCLUDE"]), "the files that it includes are not read"),
        (has(&["COORD", "ZCORN"]), "its grid's shape is not used: the values fill even cells over the domain"),
        (blocks.iter().any(inactive), "its ACTNUM is not used: inactive cells are rock with their values too"),
        (permeability && has_multipliers, "its multipliers and NTG are not applied"),
        (
            permeability && file.entry.get(file.unit).is_none(),
            "its permeability is read in the case's units; \
             if it is in millidarcies, as is usual, give \"unit\": \"mD\"",
        ),
    ] {
        if applies {
            file.warn(Location::Whole, detail);
        }
    }
}
