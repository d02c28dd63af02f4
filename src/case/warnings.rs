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

    /// Warnings are of one kind if their details differ only in their numbers.
    pub fn gathered(&self) -> Vec<String> {
        let mut kinds = IndexMap::<String, Vec<_>>::new();
        for warning in &self.0 {
            let kind = warning.1.split(' ').filter(|word| !word.contains(|letter: char| letter.is_ascii_digit()));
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
    let places = |skipped: usize| listed(same[skipped..].iter().map(|warning| warning.0.clone())).unwrap_or_default();
    let (place, detail) = same[0];
    if same.iter().all(|other| other.1 == *detail) {
        vec![line(&places(0), detail)]
    } else if same.len() <= NAMED {
        same.iter().map(|(place, detail)| line(place, detail)).collect()
    } else {
        vec![format!("{}; likewise {}", line(place, detail), places(1))]
    }
}
