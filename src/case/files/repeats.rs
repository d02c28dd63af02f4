//! Lists of numbers in which `n*value` stands for n of them, as Eclipse writes them.

use super::{DataFile, Location, numbers::Style};
use crate::case::text::quoted;

/// Takes a bare number into the case's units, and checks it.
pub type Convert<'a> = &'a dyn Fn(f64) -> Result<f64, String>;

/// Why a file cannot be read, and the word at fault, which is a slice of its text.
pub struct Flaw<'a> {
    pub word: Option<&'a str>,
    pub detail: String,
}

impl<'a> Flaw<'a> {
    pub fn at(word: &'a str, detail: impl Into<String>) -> Self {
        Self { word: Some(word), detail: detail.into() }
    }

    pub fn refuse<T>(self, file: &DataFile, text: &str) -> Option<T> {
        file.refuse(self.word.map_or(Location::Whole, |word| Location::of(word, text)), self.detail)
    }
}

/// Reads exactly `wanted` values from words like `12.5` and `400*12.5`. The `asker` is what wants so many.
pub fn expand<'a>(
    words: impl Iterator<Item = &'a str>,
    style: Style,
    (wanted, asker): (usize, &str),
    convert: Convert,
) -> Result<Vec<f64>, Flaw<'a>> {
    let (mut values, mut count, mut first_extra) = (Vec::new(), 0_usize, None);
    for word in words {
        let (repeats, value) = repeated(word, style, convert).map_err(|detail| Flaw::at(word, detail))?;
        count = count.saturating_add(repeats);
        if count <= wanted {
            values.resize(count, value);
        } else {
            first_extra.get_or_insert(word);
        }
    }
    if count != wanted {
        return Err(Flaw { word: first_extra, detail: format!("has {count} values, but {asker} asks for {wanted}") });
    }
    Ok(values)
}

/// The word that gives the value at `index`.
pub fn word_at<'a>(mut words: impl Iterator<Item = &'a str>, index: usize) -> Option<&'a str> {
    let mut count = 0_usize;
    words.find(|word| {
        count = count.saturating_add(word.split_once('*').and_then(|parts| parts.0.parse().ok()).unwrap_or(1));
        count > index
    })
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
