//! Bytes to text, and text to the pieces that messages show.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. On other bytes it gives the text before them.
pub fn unicode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    let (encoding, body) = match bytes {
        [0xFF, 0xFE, 0, 0, body @ ..] => return utf32(body, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, body @ ..] => return utf32(body, u32::from_be_bytes),
        [1..=0x7F, 0, 0, 0, ..] => return utf32(bytes, u32::from_le_bytes),
        [0, 0, 0, 1..=0x7F, ..] => return utf32(bytes, u32::from_be_bytes),
        [1..=0x7F, 0, ..] => (UTF_16LE, bytes),
        [0, 1..=0x7F, ..] => (UTF_16BE, bytes),
        _ => Encoding::for_bom(bytes).map_or((UTF_8, bytes), |(encoding, mark)| (encoding, &bytes[mark..])),
    };
    // A file that was saved twice may have two marks.
    match encoding.decode_with_bom_removal(body) {
        (text, false) => Ok(text),
        (text, true) => Err(text.split('\u{FFFD}').next().unwrap_or_default().to_owned()),
    }
}

fn utf32(body: &[u8], number: fn([u8; 4]) -> u32) -> Result<Cow<'static, str>, String> {
    let text: String = body.as_chunks().0.iter().map_while(|&bytes| char::from_u32(number(bytes))).collect();
    if 4 * text.chars().count() == body.len() { Ok(text.into()) } else { Err(text) }
}

/// The line and the column, from 1, of the character that follows `before`.
pub fn place_after(before: &str) -> (usize, usize) {
    let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    (breaks + 1, before.chars().rev().take_while(|letter| !matches!(letter, '\n' | '\r')).count() + 1)
}

/// A user's text in quotes, cut short and with its control characters escaped.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// A number with the digits that a message needs.
pub fn shown(number: f64) -> String {
    let rounded: f64 = format!("{number:.11e}").parse().unwrap_or(number);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// `"a", "b" or "c"`
pub fn alternatives<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> String {
    let words: Vec<_> = words.into_iter().take(30).map(|word| quoted(word.as_ref())).collect();
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// The known word that is most like `word`, with their likeness from 0 to 1.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<(&'a str, f64)> {
    let fold = |word: &str| word.chars().take(64).collect::<String>().to_lowercase();
    let word = fold(word);
    let likeness = |other: String| {
        let part = word.len().min(other.len()) > 2 && (other.contains(&word) || word.contains(&other));
        let spelling = strsim::normalized_damerau_levenshtein(&word, &other);
        if part { 0.5 + 0.5 * spelling } else { spelling }
    };
    let rated = known.into_iter().map(|other| (other, likeness(fold(other))));
    rated.reduce(|best, next| if next.1 > best.1 { next } else { best })
}
