//! A material's table of values from a file: plain numbers, `.npy` or GRDECL.

mod axes;

pub use self::axes::Axes;
use super::{
    DataFile, Location, grdecl, npy,
    numbers::Style,
    repeats::{Convert, expand},
    title::other_units,
};
use crate::case::{
    keys::{TableKeys, TextFileKeys},
    quantity::Conversion,
    reader::Node,
    text::quoted,
};

/// So many lines above the numbers are searched for a unit.
const MOST_TITLES: usize = 50;

/// The values with x fastest and every axis ascending.
pub fn read(entry: &Node, counts: &[usize], convert: Convert) -> Option<Vec<f64>> {
    let file = DataFile::open(entry, TableKeys::file, TableKeys::unit)?;
    let keyword = entry.optional(TableKeys::keyword, Node::text)?;
    let given = Axes::read(entry, counts.len())?;
    let axes = given.clone().unwrap_or(Axes::rising(counts.len()));
    let shape = axes.shape(counts);
    if file.bytes.starts_with(npy::MAGIC) {
        let for_text = [TableKeys::keyword, TextFileKeys::decimal, TextFileKeys::encoding];
        entry.forbid(&for_text, "does not go with a .npy file; remove it");
        file.scan()?;
        return Some(axes.arrange(file.accept(Location::Whole, npy::read(&file.bytes, &shape, convert))?, counts));
    }
    let text = file.text()?;
    if keyword.is_some() || grdecl::looks_like_one(&text) {
        return grdecl::read(&file, &text, keyword, (counts, given.as_ref()), convert);
    }
    check_titles(&file, &text)?;
    Some(axes.arrange(plain(&file, &text, &shape, convert)?, counts))
}

/// The lines above the numbers may name another unit than the case does, or another order.
fn check_titles(file: &DataFile, text: &str) -> Option<()> {
    let wanted = file.entry.measure.dimension;
    let used = file.entry.conversion(file.unit, wanted)?.unwrap_or(Conversion::NONE);
    let is_above = |line: &&str| is_title(line) || line.is_empty() || line.starts_with('#') || line.starts_with("--");
    for line in text.lines().map(str::trim).take_while(is_above).take(MOST_TITLES).filter(|line| line.len() < 1000) {
        if line.to_lowercase().starts_with("ncols") && file.entry.get(TableKeys::axes).is_none() {
            let detail = r#"an ESRI grid has its first row in the north; if this is one, give "axes": ["+x", "-y"]"#;
            return file.refuse(Location::of(line, text), detail);
        }
        if let [unit, ..] = other_units(line, used, wanted, file)[..] {
            let detail =
                format!("it names {}, but the values are read in another unit; give that as \"unit\"", quoted(unit));
            if is_title(&line) {
                return file.refuse(Location::of(unit, text), detail + ", or remove the line");
            }
            file.warn(Location::of(unit, text), detail + " if it is theirs");
        }
    }
    Some(())
}

fn is_title(line: &&str) -> bool {
    line.trim_start_matches('"').starts_with(char::is_alphabetic) && !line.to_lowercase().starts_with("nan")
}

fn plain(file: &DataFile, text: &str, counts: &[usize], convert: Convert) -> Option<Vec<f64>> {
    let lines = text.lines().map(|line| grdecl::uncommented(line.split('#').next().unwrap_or_default()).trim());
    let mut lines = lines.filter(|line| line.contains(|letter| !matches!(letter, ',' | ';' | '\t' | ' '))).peekable();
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
    let values = expand(words(commas), style, (wanted, "\"cells\""), convert);
    let values = values.map_or_else(|flaw| flaw.refuse(file, text), Some)?;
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
