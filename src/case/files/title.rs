//! The headings of columns, and the keys of features' properties.

use super::{DataFile, Location};
use crate::{
    case::{declaration::Key, keys::HorizonKeys, quantity::Conversion, text::quoted},
    model::{Dimension, Unit},
};

/// The keys that give a crack's name, the likeliest first.
pub const NAME: &[&str] = &["name", "faultname", "crackname", "fault", "crack", "faultid", "id", "fid"];

/// The same for a well.
pub const WELL_NAME: &[&str] = &["well", "wellname", "name", "wellbore", "wellid", "id"];

/// A column's heading, such as `Rate [m3/day]`.
#[derive(Clone)]
pub struct Title {
    pub text: String,
    /// Without the unit.
    pub name: String,
    /// The name's letters and digits, in lower case.
    pub key: String,
    pub unit: Option<String>,
}

pub fn fold(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// What takes a file's x, y and z to the case's units. `units` are those that it names for x and y, and for z.
pub fn axis_scales(file: &DataFile, units: [Option<&str>; 2]) -> Option<[Conversion; 3]> {
    let scale = |axis: usize| {
        let title = Title::new(&format!("{} [{}]", ["x, y", "z"][axis / 2], units[axis / 2].unwrap_or_default()));
        title.axis_conversion(axis, file, Location::Whole)
    };
    let level = scale(0)?;
    Some([level, level, scale(2)?])
}

impl Title {
    pub fn new(text: &str) -> Self {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let split = |(open, close)| text.strip_suffix(close)?.split_once(open);
        let parts = [('[', ']'), ('(', ')')].into_iter().find_map(split);
        let (name, unit) = parts.map_or((&*text, None), |(name, unit)| (name.trim(), Some(unit.trim())));
        let unit = unit.filter(|unit| !matches!(*unit, "" | "-")).map(str::to_owned);
        Self { name: name.into(), key: fold(name), unit, text }
    }

    /// Whether the cells under it are names, however much they look like numbers.
    pub fn is_name(&self) -> bool {
        [NAME, WELL_NAME].iter().any(|keys| keys.contains(&self.key.as_str()))
    }

    /// What its unit does to its numbers, if it has one.
    pub fn conversion(&self, wanted: Dimension, file: &DataFile) -> Result<Option<Conversion>, String> {
        let Some(text) = &self.unit else { return Ok(None) };
        let exact = Unit::parse(text).ok().filter(|unit| unit.dimension == wanted);
        let unit = exact.map_or_else(|| Unit::parse_any_case(text), Ok);
        let conversion = unit.and_then(|unit| Conversion::new(unit, text, wanted, file.entry.units()));
        conversion.map(Some).map_err(|error| format!("in the heading {}, {error}", quoted(&self.text)))
    }

    /// As [`Title::conversion`], where the `unit` beside `file` may stand in for it.
    pub fn conversion_or_given(&self, wanted: Dimension, file: &DataFile, place: Location) -> Option<Conversion> {
        self.conversion_or(file.unit, wanted, file, place)
    }

    /// As [`Title::conversion_or_given`], for x, y or z. A horizon's `z_unit` stands for `unit` along z.
    pub fn axis_conversion(&self, axis: usize, file: &DataFile, place: Location) -> Option<Conversion> {
        let has_own = axis == 2 && file.entry.get(HorizonKeys::z_unit).is_some();
        self.conversion_or(if has_own { HorizonKeys::z_unit } else { file.unit }, Dimension::LENGTH, file, place)
    }

    fn conversion_or(&self, key: Key, wanted: Dimension, file: &DataFile, place: Location) -> Option<Conversion> {
        match (self.conversion(wanted, file), file.entry.conversion(key, wanted)?) {
            (Ok(Some(own)), Some(given)) if (own.apply(1.0) / given.apply(1.0) - 1.0).abs() > 1e-12 => file.refuse(
                place,
                format!("the unit in {} is not the case's {:?}; remove one", quoted(&self.text), key.name),
            ),
            // What is in the brackets may be a remark.
            (_, Some(given)) => Some(given),
            (own, None) => Some(file.accept(place, own)?.unwrap_or(Conversion::NONE)),
        }
    }
}
