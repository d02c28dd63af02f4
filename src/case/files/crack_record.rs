//! One crack as a file gives it, whatever the kind of file.

use std::sync::LazyLock;

use super::{
    DataFile, Location,
    title::{Title, fold},
};
use crate::{
    case::{
        coordinates::CoordinateMap,
        declaration::Key,
        keys::{FrictionKeys, FrictionLawKeys, LawKeys, PRESSURE_SIDES},
        law::{GivenLaw, path},
        quantity::Conversion,
        text::{self, nearest, quoted},
    },
    geometry::Outline,
    model::Dimension,
};

/// In bytes. Each part of a crack repeats its name.
pub const LONGEST_NAME: usize = 1000;

/// One crack as a file gives it, in the case's units.
pub struct CrackRecord {
    pub name: Option<String>,
    pub place: Location,
    /// In 2D, the third coordinate is not used.
    pub points: Vec<[f64; 3]>,
    /// Empty in 2D.
    pub triangles: Vec<[usize; 3]>,
    /// The properties that the file gives it.
    pub law: GivenLaw,
}

impl CrackRecord {
    pub fn new(name: &str, place: Location) -> Self {
        let name = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
        Self { name, place, points: Vec::new(), triangles: Vec::new(), law: GivenLaw::default() }
    }

    pub fn outline<const D: usize>(&mut self, map: &CoordinateMap<D>) -> Result<Outline<D>, String> {
        let placed = self.points.iter().map(|point| map.place(std::array::from_fn(|axis| point[axis])));
        let vertices = placed.collect::<Result<_, _>>()?;
        Ok(match D {
            2 => Outline::Polyline(vertices),
            _ => Outline::Surface { vertices, triangles: std::mem::take(&mut self.triangles) },
        })
    }
}

/// What the `unit` beside `file` does to coordinates.
pub fn given_scale(file: &DataFile) -> Option<Conversion> {
    Some(file.entry.conversion(file.unit, Dimension::LENGTH)?.unwrap_or(Conversion::NONE))
}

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
    /// A title that is nearly a property's is an error, and any other unknown one gets a warning.
    pub fn of(title: &Title, file: &DataFile, place: Location) -> Option<Option<Self>> {
        if let Some(&(_, property)) = TITLES.iter().find(|(name, _)| fold(name) == title.key) {
            return Some(Some(property));
        }
        let (known, likeness) = nearest(&title.name, TITLES.iter().map(|known| known.0.as_str()))?;
        let (given, known) = (quoted(&title.text), known.replace('/', "_"));
        if likeness > 0.8 {
            return file
                .refuse(place, format!("{given} is not a property; did you mean {known:?}? A unit goes in brackets"));
        }
        let hint = if likeness > 0.5 { format!("; did you mean {known:?}?") } else { String::new() };
        file.warn(Location::Whole, format!("{given} is not a property of a crack, and is not used{hint}"));
        Some(None)
    }
}

/// The place of a word among [`PRESSURE_SIDES`].
pub fn pressure_side(word: &str) -> Result<usize, String> {
    let place = PRESSURE_SIDES.iter().position(|side| side.0.eq_ignore_ascii_case(word));
    place.ok_or_else(|| format!("{} is not {}", quoted(word), text::alternatives(PRESSURE_SIDES.map(|side| side.0))))
}

pub fn flag(text: &str) -> Result<bool, String> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "1" => Ok(true),
        "false" | "no" | "0" => Ok(false),
        _ => Err(format!("{} is neither true nor false", text::quoted(text))),
    }
}
