//! The headings of columns, and the keys of features' properties.

mod bare;
mod words;

use std::rc::Rc;

use super::{DataFile, Location};
use crate::{
    case::{declaration::Key, keys::HorizonKeys, quantity::Conversion, text::quoted},
    model::{Dimension, Unit},
};

/// The keys that give a crack's name, the likeliest first.
pub const NAME: &[&str] = &["name", "faultname", "crackname", "fault", "crack", "faultid", "id", "fid"];

/// The same for a well.
pub const WELL_NAME: &[&str] = &["well", "wellname", "name", "wellbore", "wellid", "id"];

/// A short word after one of the first may be a unit, unless it is one of the second.
const QUANTITIES: &str = "rate flow q pressure press p bhp whp";
const PLAIN_WORDS: &str =
    "rate flow avg mean total sum net gross min max inj prod water oil gas co2 in out well limit value";

/// In bytes. A longer heading is not searched for a bare unit.
const LONGEST: usize = 300;

/// A column's heading, such as `Rate [m3/day]`.
#[derive(Clone)]
pub struct Title {
    pub text: String,
    /// Without the unit.
    pub name: String,
    /// The name's letters and digits, in lower case.
    pub key: String,
    pub unit: Option<String>,
    /// Whether its unit stands without brackets, as in `x_ft`.
    pub is_bare: bool,
    /// The lines above its table, which may name a unit too.
    pub caption: Rc<str>,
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

/// The units of the `wanted` dimension that a remark names, but for those that `used` stands for.
pub fn other_units<'a>(remark: &'a str, used: Conversion, wanted: Dimension, file: &DataFile) -> Vec<&'a str> {
    let size = used.apply(1.0) * file.entry.units().in_si(wanted);
    let others = bare::mentioned(remark, wanted).into_iter().filter(|(_, unit)| differ(unit.factor, size));
    others.map(|(spelled, _)| spelled).collect()
}

fn differ(one: f64, other: f64) -> bool {
    (one / other - 1.0).abs() > 1e-12
}

impl Title {
    pub fn new(text: &str) -> Self {
        let title = Self::bracketed(text);
        if title.text.len() > LONGEST || title.name != title.text && !title.name.ends_with('/') {
            return title;
        }
        // As in `Rate (bpd) I-1`.
        let inner = |(open, close)| {
            let (before, rest) = title.text.split_once(open)?;
            let (unit, after) = rest.split_once(close).filter(|_| !before.ends_with('/'))?;
            let is_unit = bare::split(&format!("x, {unit}")).is_some_and(|parts| parts == ("x", unit));
            is_unit.then(|| (format!("{} {}", before.trim(), after.trim()).trim().to_owned(), unit))
        };
        let last = || bare::split(&title.text).map(|(name, unit)| (name.to_owned(), unit));
        let Some((name, unit)) = [('[', ']'), ('(', ')')].into_iter().find_map(inner).or_else(last) else {
            return title;
        };
        let split = Self { key: fold(&name), name, unit: Some(unit.into()), is_bare: true, ..title.clone() };
        if split.is_name() { title } else { split }
    }

    /// With a unit only if it ends in brackets.
    pub fn bracketed(text: &str) -> Self {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let split = |(open, close)| text.strip_suffix(close)?.split_once(open);
        let parts = [('[', ']'), ('(', ')')].into_iter().find_map(split);
        let (name, unit) = parts.map_or((&*text, None), |(name, unit)| (name.trim(), Some(unit.trim())));
        let unit = unit.filter(|unit| !matches!(*unit, "" | "-")).map(str::to_owned);
        Self { name: name.into(), key: fold(name), unit, text, is_bare: false, caption: Rc::default() }
    }

    /// The same without its name, for a column that the case shows to be named after a well.
    pub fn of_well(&self, well: &str) -> Self {
        match well {
            _ if well == self.text => Self { name: String::new(), unit: None, is_bare: false, ..self.clone() },
            _ if well == self.name => Self { name: String::new(), ..self.clone() },
            _ => self.clone(),
        }
    }

    /// Whether the cells under it are names, however much they look like numbers.
    pub fn is_name(&self) -> bool {
        [NAME, WELL_NAME].iter().any(|keys| keys.contains(&self.key.as_str()))
    }

    /// Whether its name has one of these lower-case words, which spaces part.
    pub fn has_word(&self, list: &str) -> bool {
        self.name.len() <= LONGEST && words::words(&self.name).iter().any(|word| word.is_in(list))
    }

    /// Whether its name is worded as if it told a unit, although none that we know: `Menge pro Tag`, `monthly volume`.
    pub fn may_hide_unit(&self) -> bool {
        let is_quotient = self.name.split('/').skip(1).any(|below| below.trim_start().starts_with(char::is_alphabetic));
        let is_short =
            |word: &words::Word| (2..6).contains(&word.text.len()) && word.text.starts_with(char::is_alphabetic);
        let ends_oddly = self.name.len() <= LONGEST
            && matches!(&words::words(&self.name)[..], [first, last] if first.is_in(QUANTITIES) && is_short(last) && !last.is_in(PLAIN_WORDS));
        is_quotient
            || ends_oddly
            || self.name.contains(", ")
            || self.has_word("per pro par por hourly daily weekly monthly yearly annual")
    }

    /// What its unit does to its numbers, if it has one. Anything in it that may be a unit is read, or is an error.
    pub fn conversion(&self, wanted: Dimension, file: &DataFile) -> Result<Option<Conversion>, String> {
        self.own_conversion(wanted, file).map_err(|error| format!("in the heading {}, {error}", quoted(&self.text)))
    }

    fn own_conversion(&self, wanted: Dimension, file: &DataFile) -> Result<Option<Conversion>, String> {
        let name = if self.is_bare && self.name == self.text { "" } else { &self.name };
        if self.text.len() > LONGEST {
            return Err("there are too many words to tell its unit; shorten it".into());
        }
        let stray = match self.unit {
            Some(_) if !self.is_bare => bare::multiplier(name, false),
            _ => bare::stray(name, wanted).or_else(|| bare::multiplier(name, self.is_bare)),
        };
        if let Some(word) = stray {
            return Err(format!(
                "{} may belong to a unit; end the heading with its whole unit in brackets",
                quoted(word)
            ));
        }
        let Some(text) = &self.unit else { return Ok(None) };
        // By these the industry means normal cubic metres, thousands of them, and millions.
        let (folded, is_exact) = (fold(text).replace('³', "3"), !self.is_bare && Unit::parse(text).is_ok());
        if folded.starts_with("nm3") || !is_exact && ["km3", "mm3"].iter().any(|cube| folded.starts_with(cube)) {
            return Err(format!("{} can be read two ways; give the volume in \"m3\"", quoted(text)));
        }
        let conversion = Conversion::new(bare::read(text, wanted)?, text, wanted, file.entry.units())?;
        match other_units(name, conversion, wanted, file)[..] {
            [other, ..] => Err(format!("{} and {} are two units; remove one", quoted(other), quoted(text))),
            [] => Ok(Some(conversion)),
        }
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

    pub fn conversion_or(&self, key: Key, wanted: Dimension, file: &DataFile, place: Location) -> Option<Conversion> {
        let (heading, key_name) = (quoted(&self.text), key.name);
        let clash = || file.refuse(place, format!("the unit in {heading} is not the case's {key_name:?}; remove one"));
        match (self.conversion(wanted, file), file.entry.conversion(key, wanted)?) {
            (Ok(Some(own)), Some(given)) if differ(own.apply(1.0), given.apply(1.0)) => clash(),
            (Ok(_), Some(given)) | (Ok(Some(given)), None) => Some(given),
            (Ok(None), None) => {
                if let [.., unit] = other_units(&self.caption, Conversion::NONE, wanted, file)[..] {
                    let detail =
                        format!("{} is named above the table, but {heading} is read in the case's units", quoted(unit));
                    file.warn(place, format!("{detail}; if that is wrong, give {key_name:?}"));
                }
                Some(Conversion::NONE)
            }
            (Err(error), None) => file.refuse(place, format!("{error}. Or give its {key_name:?} beside \"file\"")),
            (Err(_), Some(given)) if self.text.len() > LONGEST => Some(given),
            (Err(_), Some(given)) if !other_units(&self.text, given, wanted, file).is_empty() => clash(),
            (Err(_), Some(given)) => {
                // What is in the brackets may be a remark.
                let agrees = !bare::mentioned(&self.text, wanted).is_empty();
                if !agrees && bare::stray(&self.text, wanted).is_some()
                    || bare::multiplier(&self.name, self.is_bare).is_some()
                {
                    file.warn(place, format!("{heading} is read in the case's {key_name:?}, whatever unit it names"));
                }
                Some(given)
            }
        }
    }
}
