//! Units as people write them: `MPa`, `km/(MPa h)`, `m²`, `mD-ft`, `s^-1`.

use std::{collections::HashSet, sync::LazyLock};

use super::Dimension;

/// A unit, as a multiple of metres, pascals and seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub factor: f64,
    pub dimension: Dimension,
}

const AREA: Dimension = Dimension::new(2, 0, 0);
const VOLUME: Dimension = Dimension::new(3, 0, 0);
const FORCE: Dimension = Dimension::new(2, 1, 0);
const MASS: Dimension = Dimension::new(1, 1, 2);
const VISCOSITY: Dimension = Dimension::new(0, 1, 1);
const INCH: f64 = 0.0254;
const POUND_FORCE: f64 = 0.453_592_37 * 9.806_65;
const PSI: f64 = POUND_FORCE / (INCH * INCH);
const GALLON: f64 = 231.0 * INCH * INCH * INCH;
const DARCY: f64 = 1e-7 / 101_325.0;

/// Each unit's spellings. Of two that differ only in case, the earlier is the one that a column header means.
const UNITS: &[(&str, f64, Dimension)] = &[
    ("m meter meters metre metres", 1.0, Dimension::LENGTH),
    ("km kilometer kilometers kilometre kilometres", 1e3, Dimension::LENGTH),
    ("dm", 0.1, Dimension::LENGTH),
    ("cm", 1e-2, Dimension::LENGTH),
    ("mm", 1e-3, Dimension::LENGTH),
    ("um µm μm micron microns", 1e-6, Dimension::LENGTH),
    ("nm", 1e-9, Dimension::LENGTH),
    ("in inch inches", INCH, Dimension::LENGTH),
    ("ft foot feet", 0.3048, Dimension::LENGTH),
    ("ftUS", 1200.0 / 3937.0, Dimension::LENGTH),
    ("yd", 0.9144, Dimension::LENGTH),
    ("mi mile miles", 1609.344, Dimension::LENGTH),
    ("Pa pascal pascals", 1.0, Dimension::PRESSURE),
    ("hPa mbar", 1e2, Dimension::PRESSURE),
    ("kPa", 1e3, Dimension::PRESSURE),
    ("MPa", 1e6, Dimension::PRESSURE),
    ("GPa", 1e9, Dimension::PRESSURE),
    ("TPa", 1e12, Dimension::PRESSURE),
    ("mPa", 1e-3, Dimension::PRESSURE),
    ("uPa µPa μPa", 1e-6, Dimension::PRESSURE),
    ("bar bars", 1e5, Dimension::PRESSURE),
    ("kbar", 1e8, Dimension::PRESSURE),
    ("atm", 101_325.0, Dimension::PRESSURE),
    ("psi", PSI, Dimension::PRESSURE),
    ("ksi kpsi", 1e3 * PSI, Dimension::PRESSURE),
    ("s sec secs second seconds", 1.0, Dimension::TIME),
    ("ms", 1e-3, Dimension::TIME),
    ("us µs μs", 1e-6, Dimension::TIME),
    ("min mins minute minutes", 60.0, Dimension::TIME),
    ("h hr hrs hour hours", 3600.0, Dimension::TIME),
    ("day d days", 86_400.0, Dimension::TIME),
    ("week wk weeks", 604_800.0, Dimension::TIME),
    ("year yr y a yrs years", 31_557_600.0, Dimension::TIME),
    ("kyr", 31_557_600e3, Dimension::TIME),
    ("Myr", 31_557_600e6, Dimension::TIME),
    ("D darcy Darcy darcies", DARCY, AREA),
    ("mD md millidarcy millidarcies", 1e-3 * DARCY, AREA),
    ("uD µD μD microdarcy", 1e-6 * DARCY, AREA),
    ("nD nanodarcy", 1e-9 * DARCY, AREA),
    ("P poise", 0.1, VISCOSITY),
    ("cP cp centipoise mPas", 1e-3, VISCOSITY),
    ("L l liter liters litre litres", 1e-3, VOLUME),
    ("mL ml cc", 1e-6, VOLUME),
    ("gal gallon gallons", GALLON, VOLUME),
    ("bbl rb bbls barrel barrels", 42.0 * GALLON, VOLUME),
    ("bpd", 42.0 * GALLON / 86_400.0, Dimension::new(3, 0, -1)),
    ("bpm", 42.0 * GALLON / 60.0, Dimension::new(3, 0, -1)),
    ("bph", 42.0 * GALLON / 3600.0, Dimension::new(3, 0, -1)),
    ("gpd", GALLON / 86_400.0, Dimension::new(3, 0, -1)),
    ("gph", GALLON / 3600.0, Dimension::new(3, 0, -1)),
    ("gpm", GALLON / 60.0, Dimension::new(3, 0, -1)),
    ("lpm", 1e-3 / 60.0, Dimension::new(3, 0, -1)),
    ("lps", 1e-3, Dimension::new(3, 0, -1)),
    ("N", 1.0, FORCE),
    ("kN", 1e3, FORCE),
    ("MN", 1e6, FORCE),
    ("GN", 1e9, FORCE),
    ("lbf", POUND_FORCE, FORCE),
    ("kgf", 9.806_65, FORCE),
    ("kg", 1.0, MASS),
    ("g", 1e-3, MASS),
    ("t tonne tonnes", 1e3, MASS),
    ("% percent pct", 0.01, Dimension::NONE),
];

/// In another case these mean something else: `MM` is a million, `ML` a megalitre.
const CASE_MATTERS: [&str; 4] = ["mm", "ml", "ms", "mn"];

impl Unit {
    pub const ONE: Self = Self { factor: 1.0, dimension: Dimension::NONE };

    pub fn parse(text: &str) -> Result<Self, String> {
        Self::read(text, false)
    }

    /// For headers, which come in any letter case: `M3/DAY`.
    pub fn parse_any_case(text: &str) -> Result<Self, String> {
        Self::read(text, true)
    }

    /// Whether a word names a unit in some letter case.
    pub fn is_spelling(word: &str) -> bool {
        static SPELLINGS: LazyLock<HashSet<String>> =
            LazyLock::new(|| UNITS.iter().flat_map(|unit| unit.0.split(' ')).map(str::to_lowercase).collect());
        word.len() < 20 && SPELLINGS.contains(&word.to_lowercase())
    }

    fn read(text: &str, any_case: bool) -> Result<Self, String> {
        // This bounds the depth of the parentheses and, with one-digit powers, every exponent.
        if text.len() > 64 {
            return Err("the unit is too long; write one such as \"km/(MPa h)\"".into());
        }
        let plain = without_superscripts(text).replace("**", "^");
        let mut parser = Parser { rest: &plain, any_case };
        let unit = parser.quotient()?;
        match parser.rest.trim() {
            "" if unit.factor.is_normal() => Ok(unit),
            "" => Err("the unit's powers are too large".into()),
            rest => Err(unreadable(rest)),
        }
    }

    fn times(self, other: Self, power: i32) -> Result<Self, String> {
        let [ours, theirs] = [self.dimension, other.dimension];
        let roots = i32::from(ours.has_root) + power * i32::from(theirs.has_root);
        let dimension = Dimension {
            length: ours.length + power * theirs.length + roots.div_euclid(2),
            pressure: ours.pressure + power * theirs.pressure,
            time: ours.time + power * theirs.time,
            has_root: roots % 2 != 0,
        };
        if [dimension.length, dimension.pressure, dimension.time].iter().any(|power| power.abs() > 99) {
            return Err("the unit's powers are too large".into());
        }
        let scale = other.factor.powi(power.abs());
        Ok(Self { factor: if power < 0 { self.factor / scale } else { self.factor * scale }, dimension })
    }
}

fn without_superscripts(text: &str) -> String {
    let plain = |raised| "⁰¹²³⁴⁵⁶⁷⁸⁹⁻−".chars().zip("0123456789--".chars()).find(|pair| pair.0 == raised);
    text.chars().map(|letter| plain(letter).map_or(letter, |pair| pair.1)).collect()
}

fn unreadable(rest: &str) -> String {
    let place = if rest.is_empty() { "its end".into() } else { format!("{rest:?}") };
    format!("cannot read the unit at {place}; units compose like \"Pa s\", \"1/Pa\" and \"km2/(MPa h)\"")
}

struct Parser<'a> {
    rest: &'a str,
    any_case: bool,
}

impl Parser<'_> {
    fn take(&mut self, signs: &[char]) -> bool {
        self.rest.trim_start().strip_prefix(signs).map(|rest| self.rest = rest).is_some()
    }

    fn take_any(&mut self, texts: &[&str]) -> bool {
        texts.iter().find_map(|text| self.rest.trim_start().strip_prefix(text)).map(|rest| self.rest = rest).is_some()
    }

    fn quotient(&mut self) -> Result<Unit, String> {
        let mut unit = if self.rest.trim_start().starts_with('/') { Unit::ONE } else { self.factor(Unit::ONE, 1)? };
        let mut divided = false;
        while !self.rest.trim().is_empty() && !self.rest.trim_start().starts_with(')') {
            if self.take(&['/']) {
                divided = true;
                unit = self.factor(unit, -1)?;
            } else if divided {
                return Err("a product after \"/\" can be read two ways; write \"a/(b c)\" or \"a c/b\"".into());
            } else {
                self.take(&['*', '·', '⋅', '×', '.', '-']);
                unit = self.factor(unit, 1)?;
            }
        }
        Ok(unit)
    }

    /// `so_far` times the next factor, or over it if `sign` is -1.
    fn factor(&mut self, so_far: Unit, sign: i32) -> Result<Unit, String> {
        if self.take(&['1']) {
            return Ok(so_far);
        }
        let is_under_root = self.take_any(&["√", "sqrt"]);
        let base = if self.take(&['(']) {
            let inner = self.quotient()?;
            if !self.take(&[')']) {
                return Err("the unit lacks a closing parenthesis".into());
            }
            inner
        } else {
            let text = self.rest.trim_start();
            let end = text.find(|letter: char| !letter.is_alphabetic() && letter != '%').unwrap_or(text.len());
            if end == 0 {
                return Err(unreadable(text));
            }
            self.rest = &text[end..];
            named(&text[..end], self.any_case)?
        };
        let has_whole = self.take_any(&["^1.5", "^(3/2)", "^3/2"]);
        if is_under_root || has_whole || self.take_any(&["^0.5", "0.5", "^(1/2)", "^1/2", "½"]) {
            if base.dimension != Dimension::LENGTH {
                return Err("only a length can have a root, as in \"MPa m^0.5\"".into());
            }
            let dimension = Dimension { has_root: true, ..Dimension::NONE };
            let so_far = so_far.times(base, sign * i32::from(has_whole))?;
            return so_far.times(Unit { factor: base.factor.sqrt(), dimension }, sign);
        }
        so_far.times(base, sign * self.power()?)
    }

    fn power(&mut self) -> Result<i32, String> {
        let marked = self.take(&['^']);
        let unsigned = self.rest.strip_prefix('-');
        let digits = unsigned.unwrap_or(self.rest);
        match digits.as_bytes() {
            [b'0'..=b'9', b'0'..=b'9', ..] | [b'0'..=b'9', b'.', b'0'..=b'9', ..] => Err(unreadable(digits)),
            [digit @ b'1'..=b'9', ..] => {
                self.rest = &digits[1..];
                Ok(i32::from(digit - b'0') * if unsigned.is_some() { -1 } else { 1 })
            }
            _ if marked => Err(unreadable(self.rest)),
            _ => Ok(1),
        }
    }
}

fn named(word: &str, any_case: bool) -> Result<Unit, String> {
    let spellings = || {
        let units = UNITS.iter().map(|&(names, factor, dimension)| (names, Unit { factor, dimension }));
        units.flat_map(|(names, unit)| names.split(' ').map(move |name| (name, unit)))
    };
    let lower = word.to_lowercase();
    let folded = any_case && word != "mPa" && !CASE_MATTERS.contains(&lower.as_str());
    if let Some((_, unit)) = spellings().find(|(name, _)| *name == word || folded && name.to_lowercase() == lower) {
        return Ok(unit);
    }
    let remedy = match lower.as_str() {
        "month" | "months" | "mo" => "months differ in length, so use \"day\"".into(),
        "sm" | "stb" | "scf" | "mscf" | "mmscf" | "bopd" | "bwpd" | "bwipd" => {
            "give the volume at reservoir conditions, in \"m3\" or \"bbl\"".into()
        }
        "psia" | "psig" | "bara" | "barg" | "barsa" => {
            "loads are changes from the in-situ state, so give the change in \"psi\" or \"bar\"".into()
        }
        _ => {
            let nearest = spellings().min_by_key(|(name, _)| strsim::damerau_levenshtein(&name.to_lowercase(), &lower));
            format!("the nearest known one is {:?}", nearest.map_or("m", |(name, _)| name))
        }
    };
    Err(format!("unknown unit {word:?}; {remedy}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dashboard_knows_the_same_lengths() {
        let theirs: Vec<(String, f64)> = serde_json::from_str(include_str!("../../web/src/case/lengths.json")).unwrap();
        let ours = UNITS.iter().filter(|unit| unit.2 == Dimension::LENGTH);
        assert_eq!(theirs, ours.map(|unit| (unit.0.to_owned(), unit.1)).collect::<Vec<_>>());
    }

    /// The factors are those of NIST Special Publication 811, appendix B.
    #[test]
    fn units_have_their_published_sizes() {
        for (text, factor, [length, pressure, time]) in [
            ("psi", 6.894_757e3, [0, 1, 0]),
            ("psi/ft", 6.894_757e3 / 0.3048, [-1, 1, 0]),
            ("D", 9.869_233e-13, [2, 0, 0]),
            ("mD-ft", 9.869_233e-16 * 0.3048, [3, 0, 0]),
            ("bbl/day", 0.158_987_3 / 86_400.0, [3, 0, -1]),
            ("L/min", 1e-3 / 60.0, [3, 0, -1]),
            ("mPa·s", 1e-3, [0, 1, 1]),
            ("kg/(m s)", 1.0, [0, 1, 1]),
            ("kg m⁻¹ s^-2", 1.0, [0, 1, 0]),
            ("N/mm²", 1e6, [0, 1, 0]),
            ("kgf/cm**2", 9.806_65e4, [0, 1, 0]),
            ("1/bar", 1e-5, [0, -1, 0]),
            ("/Pa", 1.0, [0, -1, 0]),
            ("m/s/Pa", 1.0, [1, -1, -1]),
            ("km/(MPa h)", 1e-3 / 3600.0, [1, -1, -1]),
            ("(m/year)2", 1.0 / 3.155_76e7_f64.powi(2), [2, 0, -2]),
        ] {
            let unit = Unit::parse(text).unwrap();
            assert_eq!(unit.dimension, Dimension::new(length, pressure, time), "{text}");
            assert!((unit.factor / factor - 1.0).abs() < 1e-6, "{text}: {}", unit.factor);
        }
    }

    #[test]
    fn doubtful_units_are_refused() {
        for text in ["km/MPa h", "Mpa", "m^", "m22", "m2.5", "(m", "m)", "", "month", "sm3/day", "(((m9)9)9)9"] {
            assert!(Unit::parse(text).is_err(), "{text}");
        }
        assert!(Unit::parse_any_case("MM3/DAY").is_err());
        assert_eq!(Unit::parse_any_case("M3/D"), Unit::parse("m3/day"));
    }
}
