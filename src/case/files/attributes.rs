//! Which of a file's columns or attributes give a crack's law. Surveys use some of the same words for other things.

use std::{collections::HashSet, sync::LazyLock};

use super::{
    DataFile, Location, axes,
    crack_record::flag,
    title::{Title, fold},
};
use crate::{
    case::{
        declaration::Key,
        keys::{CrackKeys, FrictionKeys, FrictionLawKeys, LawKeys, PRESSURE_SIDES},
        law::path,
        quantity::Conversion,
        reader::Node,
        text::{self, nearest, quoted},
    },
    model::Dimension,
};

pub const DIP: [&str; 2] = ["dip", "dipangle"];
/// A title that is more like a property's than this may be a slip of the pen.
const MISSPELT: f64 = 0.8;

/// What a column, or a feature's property, says of a crack's law.
#[derive(Clone, Copy, PartialEq)]
pub enum LawColumn {
    Number(Key),
    Slips,
    Pressure,
}

/// Each title that a column may have. The keys of friction go by their path, and by a short name.
static TITLES: LazyLock<Vec<(String, LawColumn)>> = LazyLock::new(|| {
    let numbers =
        [LawKeys::OWN, FrictionLawKeys::OWN].concat().into_iter().map(|key| (path(key), LawColumn::Number(key)));
    let others = [
        ("friction".into(), LawColumn::Number(FrictionLawKeys::coefficient)),
        ("cohesion".into(), LawColumn::Number(FrictionLawKeys::cohesion)),
        ("slips".into(), LawColumn::Slips),
        (path(FrictionKeys::slips), LawColumn::Slips),
        ("averaging_length".into(), LawColumn::Number(FrictionLawKeys::averaging_length)),
        (path(FrictionKeys::pressure), LawColumn::Pressure),
    ];
    numbers.chain(others).collect()
});

impl LawColumn {
    /// The property that a title names, unless none of the `values` under it could be one of its. A title that nearly
    /// names one is an error if they could, and any other gets a warning.
    pub fn of<'a>(
        title: &Title,
        values: impl Iterator<Item = &'a str> + Clone,
        file: &DataFile,
        place: Location,
    ) -> Option<Option<Self>> {
        let (given, mut values) = (quoted(&title.text), values.filter(|value| !value.is_empty()));
        // A survey's dips count only where the case is a map at a depth.
        let is_dip = file.entry.reader.site.get().has_depth && DIP.contains(&axes::without_degrees(title));
        let (known, property, likeness) = match is_dip {
            true => (CrackKeys::dip_degrees.name.into(), Self::Number(CrackKeys::dip_degrees), 1.0),
            false => nearest_title(title),
        };
        let first = values.clone().next();
        if is_dip || fold(&known) == title.key {
            match first.filter(|_| !values.any(|value| property.could_be(value))) {
                Some(value) => file.warn(
                    Location::Whole,
                    format!(
                        "{given} holds values such as {}, which a crack's {known} cannot have, and is not used",
                        quoted(value)
                    ),
                ),
                None => return Some(Some(property)),
            }
            return Some(None);
        }
        let is_meant = match property {
            // A survey's "slip" is a sense of motion, or a distance.
            Self::Slips => first.is_some() && values.all(|value| flag(value).is_ok() && value.len() > 1),
            _ => values.any(|value| property.could_be(value)),
        };
        if likeness > MISSPELT && is_meant {
            let remedy = "A unit goes in brackets. If it is something else, list it under \"ignore\"";
            return file.refuse(place, format!("{given} is not a property; did you mean {known:?}? {remedy}"));
        }
        let hint = if likeness > 0.5 && is_meant { format!("; did you mean {known:?}?") } else { String::new() };
        file.warn(Location::Whole, format!("{given} is not a property of a crack, and is not used{hint}"));
        Some(None)
    }

    /// What the unit in its title does to its numbers.
    pub fn conversion(self, title: &Title, file: &DataFile) -> Result<Option<Conversion>, String> {
        match self {
            Self::Number(key) if key == CrackKeys::dip_degrees => axes::in_degrees(title).map(|()| None),
            Self::Number(key) => title.conversion(key.own_measure().dimension, file),
            _ => title.conversion(Dimension::NONE, file),
        }
    }

    /// Whether the values under a title have any bearing on [`Self::of`].
    pub fn resembles(title: &Title) -> bool {
        nearest_title(title).2 > MISSPELT
    }

    /// The properties whose names a writer may have cut down to `start`.
    pub fn starting_with(start: &str) -> Vec<String> {
        let names = TITLES.iter().map(|known| known.0.replace('/', "_"));
        names.filter(|name| name.starts_with(&start.to_lowercase())).collect()
    }

    fn could_be(self, value: &str) -> bool {
        let value = value.trim().trim_start_matches(['+', '-', '−', '–', '.', ',']).to_lowercase();
        match self {
            Self::Number(_) => {
                value.starts_with(|first: char| first.is_numeric() || "{[∞".contains(first))
                    || value.starts_with("infi")
                    || value == "inf"
            }
            Self::Slips => flag(&value).is_ok(),
            Self::Pressure => pressure_side(&value).is_ok(),
        }
    }
}

/// The name of the property that is most like a title, and their likeness.
fn nearest_title(title: &Title) -> (String, LawColumn, f64) {
    let likeness =
        |name: &str| if fold(name) == title.key { 1.0 } else { nearest(&title.name, [name]).map_or(0.0, |it| it.1) };
    let rated = TITLES.iter().rev().map(|(name, property)| (name.replace('/', "_"), *property, likeness(name)));
    rated.max_by(|a, b| a.2.total_cmp(&b.2)).expect("there are properties")
}

/// The titles that the case lists under `ignore`.
pub struct Ignored(HashSet<String>);

impl Ignored {
    /// Warns of those that are not among the file's `titles`.
    pub fn read<'a>(file: &DataFile, titles: impl Iterator<Item = &'a Title>) -> Option<Self> {
        let present: HashSet<_> = titles.map(|title| &title.key).collect();
        let read = |item: &Node| {
            let key = Title::new(item.text()?).key;
            if !present.contains(&key) {
                item.warn("has no effect, since the file has no such column or attribute");
            }
            Some(key)
        };
        file.entry
            .or(CrackKeys::ignore, Vec::new(), |node| node.each(read))
            .map(|keys| Self(keys.into_iter().collect()))
    }

    pub fn has(&self, title: &Title) -> bool {
        self.0.contains(&title.key)
    }
}

/// The place of a word among [`PRESSURE_SIDES`].
pub fn pressure_side(word: &str) -> Result<usize, String> {
    let place = PRESSURE_SIDES.iter().position(|side| side.0.eq_ignore_ascii_case(word));
    place.ok_or_else(|| format!("{} is not {}", quoted(word), text::alternatives(PRESSURE_SIDES.map(|side| side.0))))
}
