//! Gathers the warnings of one kind into one, which names the first few places and counts the rest.

use indexmap::{IndexMap, IndexSet};

use crate::wording::{NAMED, listed};

/// More than anyone reads; they are stored with each job.
const MOST_SHOWN: usize = 100;
/// Bounds the memory for a file that gives a warning on every line.
const MOST_KEPT: usize = 200_000;

/// Each warning's place and detail, in the order in which they came.
#[derive(Default)]
pub struct Warnings(IndexSet<(String, String)>);

impl Warnings {
    pub fn add(&mut self, place: &str, detail: &str) {
        if self.0.len() < MOST_KEPT {
            self.0.insert((place.into(), detail.into()));
        }
    }

    /// Warnings are of one kind if their details differ only in their numbers, and in what they quote.
    pub fn gathered(&self) -> Vec<String> {
        let mut kinds = IndexMap::<String, Vec<_>>::new();
        for warning in &self.0 {
            let words = warning.1.split('"').step_by(2).flat_map(|unquoted| unquoted.split(' '));
            let kind = words.filter(|word| !word.contains(|letter: char| letter.is_ascii_digit()));
            kinds.entry(kind.collect()).or_default().push(warning);
        }
        let mut lines: Vec<_> = kinds.values().flat_map(|same| lines(same)).collect();
        if lines.len() > MOST_SHOWN || self.0.len() == MOST_KEPT {
            lines.truncate(MOST_SHOWN);
            lines.push(format!("the case gives more warnings than these {}", lines.len()));
        }
        lines
    }
}

fn lines(same: &[&(String, String)]) -> Vec<String> {
    let line =
        |place: &str, detail: &str| if place.is_empty() { detail.to_owned() } else { format!("{place}: {detail}") };
    let (place, detail) = same[0];
    if same.iter().all(|other| other.1 == *detail) {
        vec![line(&listed(same.iter().map(|warning| warning.0.clone())).unwrap_or_default(), detail)]
    } else if same.len() <= NAMED {
        same.iter().map(|(place, detail)| line(place, detail)).collect()
    } else {
        let others = same[1..].iter().map(|other| difference(other, same[0])).collect::<Option<Vec<_>>>();
        let others = others.and_then(listed).unwrap_or_else(|| format!("{} more times", same.len() - 1));
        vec![format!("{}; likewise {others}", line(place, detail))]
    }
}

/// What tells a warning from the first of its kind: its place, what it quotes, or both. None if only its numbers do.
fn difference((place, detail): &(String, String), first: &(String, String)) -> Option<String> {
    let mut quotes = detail.split('"').zip(first.1.split('"')).skip(1).step_by(2);
    let quote = quotes.find(|(own, other)| own != other).map(|(own, _)| format!("\"{own}\""));
    match (quote, *place != first.0) {
        (Some(quote), true) => Some(format!("{quote} at {place}")),
        (None, true) => Some(place.clone()),
        (quote, false) => quote,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gathered(count: usize, warning: impl Fn(usize) -> (String, String)) -> Vec<String> {
        let mut warnings = Warnings::default();
        (0..count).map(warning).for_each(|(place, detail)| warnings.add(&place, &detail));
        warnings.gathered()
    }

    #[test]
    fn one_detail_names_the_first_places_and_counts_the_rest() {
        let idle = |index: usize| (format!("/{index}"), "is idle".to_owned());
        assert_eq!(gathered(1, idle), ["/0: is idle"]);
        assert_eq!(gathered(300, idle), ["/0, /1, /2, /3, /4 and 295 more: is idle"]);
        assert_eq!(gathered(9, |_| idle(0)), ["/0: is idle"]);
    }

    #[test]
    fn a_few_that_differ_keep_their_numbers_and_many_are_one() {
        let open = |index: usize| (format!("/{index}"), format!("leaves {index}% open"));
        assert_eq!(gathered(2, open), ["/0: leaves 0% open", "/1: leaves 1% open"]);
        assert_eq!(gathered(8, open), ["/0: leaves 0% open; likewise /1, /2, /3, /4, /5 and 2 more"]);
        assert_eq!(gathered(8, |index| (String::new(), open(index).1)), ["leaves 0% open; likewise 7 more times"]);
    }

    #[test]
    fn those_that_quote_other_names_are_one_and_give_the_names() {
        let unused = |index: usize| format!("\"{} column\" is not used", char::from(b'a' + index as u8));
        let [line] = &gathered(7, |index| ("/f".into(), unused(index)))[..] else { panic!() };
        assert!(line.starts_with("/f: \"a column\" is not used; likewise \"b column\", \"c column\""), "{line}");
        assert!(line.ends_with("\"f column\" and 1 more"), "{line}");
        assert!(gathered(7, |index| (format!("/{index}"), unused(index)))[0].contains("\"b column\" at /1, "));
    }

    #[test]
    fn too_many_kinds_are_cut_off_with_a_word() {
        let lines = gathered(150, |index| (String::new(), "x".repeat(index + 1)));
        assert_eq!(lines.len(), 101);
        assert!(lines[100].contains("more warnings"));
    }
}
