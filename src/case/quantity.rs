//! Numbers with units, and the values that each kind of number may take.

use super::text::{alternatives, quoted, shown};
use crate::model::{Dimension, Unit, Units};

/// Products of a few such numbers, and of their reciprocals, stay finite.
const LARGEST: f64 = 1e50;

#[derive(Clone, Copy)]
pub enum Range {
    Any,
    Positive,
    NotNegative,
    /// From 0 to `"infinite"`, with what 0 means.
    Law(&'static str),
    Fraction,
    PoissonRatio,
    /// At least the first number and below the second, with the error for any other.
    Within(f64, f64, &'static str),
}

/// What kind of number a key takes.
#[derive(Clone, Copy)]
pub struct Measure {
    pub dimension: Dimension,
    pub range: Range,
}

impl Measure {
    pub const LENGTH: Self = Self::any(Dimension::LENGTH);
    pub const RADIUS: Self = Self::new(Dimension::LENGTH, Range::Positive);
    pub const PRESSURE: Self = Self::any(Dimension::PRESSURE);
    pub const TIME: Self = Self::new(Dimension::TIME, Range::NotNegative);
    pub const NUMBER: Self = Self::any(Dimension::NONE);
    pub const FRACTION: Self = Self::new(Dimension::NONE, Range::Fraction);

    pub const fn new(dimension: Dimension, range: Range) -> Self {
        Self { dimension, range }
    }

    pub const fn any(dimension: Dimension) -> Self {
        Self::new(dimension, Range::Any)
    }

    pub const fn positive(dimension: Dimension) -> Self {
        Self::new(dimension, Range::Positive)
    }

    pub const fn not_negative(dimension: Dimension) -> Self {
        Self::new(dimension, Range::NotNegative)
    }

    pub const fn within(least: f64, above: f64, error: &'static str) -> Self {
        Self::new(Dimension::NONE, Range::Within(least, above, error))
    }

    pub fn check(self, value: f64) -> Result<f64, String> {
        let error = match self.range {
            _ if value.is_nan() => "is not a number".into(),
            Range::Law(zero) if value < 0.0 => format!("must not be negative; use 0 for {zero}"),
            Range::Law(_) if value == f64::INFINITY => return Ok(value),
            Range::Law(_) if value > LARGEST => "is too large to compute with; use \"infinite\"".into(),
            _ if value.abs() > LARGEST => "is too large to compute with; keep it under 1e50 in the case's units".into(),
            Range::Positive if value <= 0.0 => format!("must be above 0, not {}", shown(value)),
            Range::NotNegative if value < 0.0 => format!("must not be negative, but is {}", shown(value)),
            Range::Positive | Range::NotNegative | Range::Law(_) if value > 0.0 && value < 1.0 / LARGEST => {
                "is too small to compute with; keep it over 1e-50 in the case's units".into()
            }
            Range::Fraction if !(0.0..=1.0).contains(&value) => format!("must be from 0 to 1, not {}", shown(value)),
            Range::PoissonRatio if value <= -1.0 || value >= 0.5 => {
                format!("must be above -1 and below 0.5, not {}; give the drained ratio", shown(value))
            }
            Range::Within(least, above, error) if !(least..above).contains(&value) => error.into(),
            // Adding zero turns -0 into 0.
            _ => return Ok(value + 0.0),
        };
        Err(error)
    }
}

/// Takes numbers from some unit into the case's.
#[derive(Clone, Copy)]
pub struct Conversion {
    from: f64,
    to: f64,
}

impl Conversion {
    pub const NONE: Self = Self { from: 1.0, to: 1.0 };

    /// `text` is how `unit` was spelled.
    pub fn new(unit: Unit, text: &str, wanted: Dimension, units: &Units) -> Result<Self, String> {
        if unit.dimension == wanted {
            return Ok(Self { from: unit.factor, to: units.in_si(wanted) });
        }
        let hint = match (unit.dimension, wanted) {
            (
                Dimension { length: 3, pressure: 0, time: -1, .. },
                Dimension { length: 2, pressure: 0, time: -1, .. },
            ) => " (in 2D a rate is per unit thickness: divide it by the layer's, or give \"domain.thickness\")",
            (
                Dimension { length: 2, pressure: 0, time: -1, .. },
                Dimension { length: 3, pressure: 0, time: -1, .. },
            ) => " (in 3D, and with \"domain.thickness\", a rate is the whole well's)",
            (Dimension { length: 1, pressure: 1, time: 1, .. }, Dimension { pressure: 0, time: -1, .. }) => {
                " (divide a mass rate by the fluid's density)"
            }
            _ => "",
        };
        Err(format!("the unit {} has the wrong dimension; {}{hint}", quoted(text), what_fits(wanted)))
    }

    pub fn apply(self, value: f64) -> f64 {
        // Dividing last keeps round numbers round: 300 m is 0.3 km.
        if self.from == self.to { value } else { value * self.from / self.to }
    }
}

fn what_fits(dimension: Dimension) -> String {
    let examples: &[&str] = match (dimension.length, dimension.pressure, dimension.time) {
        _ if dimension.has_root => &["MPa m^0.5", "psi in^0.5"],
        (0, 0, 0) => return "this is a pure number, so give it no unit".into(),
        (1, 0, 0) => &["km", "ft"],
        (0, 1, 0) => &["MPa", "GPa", "bar", "psi"],
        (0, 0, 1) => &["h", "day", "year"],
        (2, 0, 0) => &["mD", "D"],
        (3, 0, 0) => &["mD m", "mD ft"],
        (0, 1, 1) => &["cP"],
        (0, -1, 0) => &["1/MPa", "1/bar", "1/psi"],
        (1, 0, -1) => &["m/day"],
        (2, 0, -1) => &["m2/day", "bbl/(day ft)"],
        (3, 0, -1) => &["m3/day", "L/s", "bbl/day"],
        (-2, 1, 2) => &["kg/m3", "g/cm3"],
        (-1, 1, 0) => &["MPa/km", "GPa/m", "psi/ft"],
        (1, -1, -1) => &["m/(bar day)", "mD/(cP m)"],
        _ => &[],
    };
    let si = Units::si().label(dimension);
    format!("what fits here is a unit like {}", alternatives([si.as_str()].iter().chain(examples)))
}

pub fn is_infinite(text: &str) -> bool {
    ["infinite", "infinity", "inf"].iter().any(|word| text.trim().eq_ignore_ascii_case(word))
}

/// Reads a text like `"22 GPa"` into the case's units.
pub fn read(text: &str, measure: Measure, units: &Units) -> Result<f64, String> {
    let law = matches!(measure.range, Range::Law(_));
    if is_infinite(text) {
        return if law { Ok(f64::INFINITY) } else { Err("cannot be infinite; give a number".into()) };
    }
    let plain = text.trim().replace('−', "-");
    let Some((number, unit)) = split(&plain) else {
        let or_infinite = if law { ", or \"infinite\"" } else { "" };
        return Err(format!("{} is not a number; give one, with a unit or without{or_infinite}", quoted(text)));
    };
    let grouped = unit.trim_start_matches([',', '.', '\'', '_']).starts_with(|next: char| next.is_ascii_digit());
    if grouped && !unit.strip_prefix('1').is_some_and(|rest| rest.trim_start().starts_with('/')) {
        return Err(format!("{} has a decimal comma or a thousands separator; write it like 1234.5", quoted(text)));
    }
    if unit.is_empty() && measure.dimension != Dimension::NONE {
        let remedy = format!("drop the quotes, or add one: {}", what_fits(measure.dimension));
        return Err(format!("{} has no unit; {remedy}", quoted(text)));
    }
    let parsed = if unit.is_empty() { Unit::ONE } else { Unit::parse(unit)? };
    // Only the word means infinity; a number that overflows is a mistake.
    measure.check(Conversion::new(parsed, unit, measure.dimension, units)?.apply(number).min(f64::MAX))
}

/// The number that a text starts with, and the rest.
pub fn split(text: &str) -> Option<(f64, &str)> {
    let longest = text.bytes().take(400).take_while(|byte| b"0123456789+-.eE".contains(byte)).count();
    (1..=longest).rev().find_map(|end| Some((text[..end].parse().ok()?, text[end..].trim_start())))
}
