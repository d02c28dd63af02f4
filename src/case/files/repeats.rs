//! Lists of numbers in which `n*value` stands for n of them, as Eclipse writes them.

use super::{DataFile, Location, numbers::Style};
use crate::case::text::quoted;

/// Takes a bare number into the case's units, and checks it.
pub type Convert<'a> = &'a dyn Fn(f64) -> Result<f64, String>;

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
            Err(detail) => return file.refuse(Location::of(word, text), detail),
        };
        count = count.saturating_add(repeats);
        if count <= wanted {
            values.resize(count, value);
        } else {
            first_extra.get_or_insert(word);
        }
    }
    if count != wanted {
        let place = first_extra.map_or(Location::Whole, |word| Location::of(word, text));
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
