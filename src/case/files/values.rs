//! A material's table of values from a file: plain numbers, `.npy` or GRDECL.

use super::{DataFile, Place, grdecl, npy, numbers::Style};
use crate::case::{reader::Node, text::quoted};

/// Takes a bare number into the case's units, and checks it.
pub type Convert<'a> = &'a dyn Fn(f64) -> Result<f64, String>;

/// The values with x fastest and every axis ascending.
pub fn read(entry: &Node, counts: &[usize], convert: Convert) -> Option<Vec<f64>> {
    let file = DataFile::open(entry)?;
    let keyword = entry.optional("keyword", Node::text)?;
    if file.bytes.starts_with(npy::MAGIC) {
        entry.forbid(&["keyword", "decimal", "encoding"], "does not go with a .npy file; remove it");
        file.scan()?;
        return file.accept(Place::Whole, npy::read(&file.bytes, counts, convert));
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
        file.warn(
            Place::of(title, text),
            format!("{} is passed over as a title; a unit goes in \"unit\"", quoted(title)),
        );
        while lines.next_if(is_title).is_some() {}
    }
    let words = |commas: bool| lines.clone().flat_map(move |line| cells(line, commas));
    // Commas part the numbers, unless something else does and they make the count come out right.
    let semicolons = lines.clone().any(|line| line.contains(';'));
    let wanted: usize = counts.iter().product();
    let commas = !semicolons && file.entry.value["decimal"] != "," && words(false).count() != wanted;
    let style = Style::of(file, words(commas), semicolons)?;
    let values = expand(file, text, words(commas), style, wanted, convert)?;
    let per_line = |count: usize| lines.clone().all(|line| cells(line, commas).count() == count);
    if let [nx, ny] = *counts
        && nx != ny
        && nx.min(ny) > 1
        && per_line(ny)
    {
        file.warn(
            Place::Whole,
            format!(
                "has {nx} lines of {ny} values, but is read with x fastest, {nx} to a row; \
                                         check that it is not transposed"
            ),
        );
    }
    Some(values)
}

fn cells(line: &str, commas: bool) -> impl Iterator<Item = &str> + Clone {
    let words = line.split(move |letter: char| letter.is_whitespace() || letter == ';' || commas && letter == ',');
    words.map(|word| word.trim_matches(['"', ','])).filter(|word| !word.is_empty())
}

/// Reads exactly `wanted` values from words like `12.5` and `400*12.5`, which are slices of `text`.
pub fn expand<'a>(
    file: &DataFile,
    text: &str,
    words: impl Iterator<Item = &'a str>,
    style: Style,
    wanted: usize,
    convert: Convert,
) -> Option<Vec<f64>> {
    let (mut values, mut count, mut first_extra) = (Vec::new(), 0_usize, None);
    for word in words {
        let (repeats, value) = match repeated(word, style, convert) {
            Ok(read) => read,
            Err(detail) => return file.refuse(Place::of(word, text), detail),
        };
        count = count.saturating_add(repeats);
        if count <= wanted {
            values.resize(count, value);
        } else {
            first_extra.get_or_insert(word);
        }
    }
    if count != wanted {
        let place = first_extra.map_or(Place::Whole, |word| Place::of(word, text));
        return file.refuse(place, format!("has {count} values, but \"cells\" asks for {wanted}"));
    }
    Some(values)
}

fn repeated(word: &str, style: Style, convert: Convert) -> Result<(usize, f64), String> {
    let (repeats, number) = match word.split_once('*') {
        Some((_, "")) => {
            return Err(format!("{} asks for default values, and there are none; give them", quoted(word)));
        }
        Some((repeats, number)) => (repeats.parse().ok().filter(|&repeats| repeats > 0), number),
        None => (Some(1), word),
    };
    let (repeats, number) =
        repeats.zip(style.read(number)?).ok_or_else(|| format!("{} is not a number, or n*value", quoted(word)))?;
    Ok((repeats, convert(number)?))
}
