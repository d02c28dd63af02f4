//! Phrases that the warnings share. One warning stands for all of its kind, and names the first few.

use crate::geometry::Vector;

/// How many names a warning gives.
pub const NAMED: usize = 5;

/// The first few phrases, with the count of the rest. None if there are none.
pub fn listed(phrases: impl IntoIterator<Item = String>) -> Option<String> {
    let mut phrases = phrases.into_iter();
    let first: Vec<_> = phrases.by_ref().take(NAMED).collect();
    let more = Some(phrases.count()).filter(|&count| count > 0).map(|count| format!(" and {count} more"));
    (!first.is_empty()).then(|| first.join(", ") + &more.unwrap_or_default())
}

/// Such as `crack "a"`, or `cracks "a", "b"`. None if there are no names.
pub fn named<'a>(noun: &str, names: impl IntoIterator<Item = &'a String>) -> Option<String> {
    let names: Vec<_> = names.into_iter().map(|name| format!("\"{name}\"")).collect();
    let plural = if names.len() > 1 { "s" } else { "" };
    listed(names).map(|names| format!("{noun}{plural} {names}"))
}

/// A share that is not zero, such as `12.5%`.
pub fn percent(share: f64) -> String {
    if share < 1e-3 { "under 0.1%".into() } else { format!("{:.1}%", 100.0 * share) }
}

/// A position, with enough decimals to tell places that lie `resolution` apart.
pub fn coordinates<const D: usize>(position: &Vector<D>, resolution: f64) -> String {
    let decimals = (1.0 - resolution.log10()).ceil().max(0.0) as usize;
    format!("({})", position.iter().map(|value| format!("{value:.decimals$}")).collect::<Vec<_>>().join(", "))
}
