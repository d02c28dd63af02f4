//! A material's table of values from a file: plain numbers, `.npy` or GRDECL.

use super::{
    DataFile, Location, grdecl, npy,
    numbers::Style,
    repeats::{Convert, expand},
};
use crate::case::{
    keys::{TableKeys, TextFileKeys},
    reader::Node,
    text::quoted,
};

/// The values with x fastest and every axis ascending.
pub fn read(entry: &Node, counts: &[usize], convert: Convert) -> Option<Vec<f64>> {
    let file = DataFile::open(entry, TableKeys::file, TableKeys::unit)?;
    let keyword = entry.optional(TableKeys::keyword, Node::text)?;
    if file.bytes.starts_with(npy::MAGIC) {
        let for_text = [TableKeys::keyword, TextFileKeys::decimal, TextFileKeys::encoding];
        entry.forbid(&for_text, "does not go with a .npy file; remove it");
        file.scan()?;
        return file.accept(Location::Whole, npy::read(&file.bytes, counts, convert));
    }
    let text = file.text()?;
    if keyword.is_some() || grdecl::looks_like_one(&text) {
        return grdecl::read(&file, &text, keyword, counts, convert);
    }
    plain(&file, &text, counts, convert)
}

fn plain(file: &DataFile, text: &str, counts: &[usize], convert: Convert) -> Option<Vec<f64>> {
    let lines = text.lines().map(|line| grdecl::uncommented(line.split('#').next().unwrap_or_default()).trim());
    let mut lines = lines.filter(|line| line.contains(|letter| !matches!(letter, ',' | ';' | '\t' | ' '))).peekable();
    let is_title = |line: &&str| {
        line.trim_start_matches('"').starts_with(char::is_alphabetic) && !line.to_lowercase().starts_with("nan")
    };
    if let Some(title) = lines.peek().copied().filter(is_title) {
        let detail = format!("{} is passed over as a title; a unit goes in \"unit\"", quoted(title));
        file.warn(Location::of(title, text), detail);
        while lines.next_if(is_title).is_some() {}
    }
    let words = |commas: bool| lines.clone().flat_map(move |line| cells(line, commas));
    // Commas part the numbers, unless something else does and they make the count come out right.
    let semicolons = lines.clone().any(|line| line.contains(';'));
    let wanted: usize = counts.iter().product();
    let commas = !semicolons && file.entry.value[TextFileKeys::decimal.name] != "," && words(false).count() != wanted;
    let style = Style::of(file, words(commas), semicolons)?;
    let values = expand(file, text, words(commas), style, wanted, convert)?;
    let per_line = |count: usize| lines.clone().all(|line| cells(line, commas).count() == count);
    if let [nx, ny] = *counts
        && nx != ny
        && nx.min(ny) > 1
        && per_line(ny)
    {
        let detail = format!("has {nx} lines of {ny} values, but is read with x fastest, {nx} to a row");
        file.warn(Location::Whole, format!("{detail}; check that it is not transposed"));
    }
    Some(values)
}

fn cells(line: &str, commas: bool) -> impl Iterator<Item = &str> + Clone {
    let words = line.split(move |letter: char| letter.is_whitespace() || letter == ';' || commas && letter == ',');
    words.map(|word| word.trim_matches(['"', ','])).filter(|word| !word.is_empty())
}
