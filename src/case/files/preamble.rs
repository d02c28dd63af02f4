//! What Petrel, EarthVision and RMS write above a list of points.

use super::{DataFile, Location, numbers};
use crate::{
    case::{keys::HorizonKeys, text::quoted},
    model::Unit,
};

/// The words with which RMS declares an attribute.
const ATTRIBUTE_TYPES: [&str; 6] = ["string", "str", "int", "discrete", "float", "flt"];

#[derive(Default)]
pub struct Preamble<'a> {
    /// Whether it says that each row starts with x, y and z. Attributes may follow them.
    pub names_columns: bool,
    /// That of x and y, and that of z.
    pub units: [Option<&'a str>; 2],
    /// The mark for an undefined height.
    pub undefined: Option<f64>,
}

/// `lines` are those of `text` above its first row of numbers.
pub fn read<'a>(file: &DataFile, text: &str, lines: impl Iterator<Item = &'a str>) -> Option<Preamble<'a>> {
    let (mut preamble, mut columns, mut in_header) = (Preamble::default(), Vec::new(), false);
    for line in lines.map(str::trim).filter(|line| !line.is_empty()) {
        if let Some((key, value)) = line.strip_prefix('#').and_then(|remark| remark.split_once(':')) {
            let unit = |word: Option<&'a str>| {
                word.filter(|word| !["unknown", "unspecified"].iter().any(|none| word.eq_ignore_ascii_case(none)))
            };
            let mut words = value.split_whitespace();
            match key.trim().to_ascii_lowercase().as_str() {
                "unit in x and y direction" => preamble.units[0] = unit(words.next()),
                // Anyone's remark may start so.
                "units" if Unit::parse_any_case(value.trim()).is_ok() => preamble.units[0] = Some(value.trim()),
                "unit in depth" | "z_units" => preamble.units[1] = unit(words.next()).or(preamble.units[1]),
                "null_value" => preamble.undefined = numbers::plain(value.trim()),
                "field" if words.next().is_some_and(|number| number.parse() == Ok(columns.len() + 1)) => {
                    columns.extend(words.next());
                    if columns.len() == 3 {
                        preamble.units[1] = unit(words.next()).or(preamble.units[1]);
                    }
                }
                _ => {}
            }
        } else if line.eq_ignore_ascii_case("begin header") || line.eq_ignore_ascii_case("end header") {
            in_header = !in_header;
        } else if in_header {
            columns.push(line);
        } else if let [kind, _] = line.split_whitespace().take(3).collect::<Vec<_>>()[..] {
            preamble.names_columns |= ATTRIBUTE_TYPES.iter().any(|known| kind.eq_ignore_ascii_case(known));
        }
    }
    if let Some((name, axis)) =
        columns.iter().zip(["x", "y", "z"]).find(|(name, axis)| !name.eq_ignore_ascii_case(axis))
    {
        let detail = format!("its header has {} in place of {axis}; export it with x, y and z first", quoted(name));
        return file.refuse(Location::of(name, text), detail);
    }
    preamble.names_columns |= columns.len() >= 3;
    if file.entry.get(HorizonKeys::z_unit).is_none() {
        preamble.units[1] = preamble.units[1].or(preamble.units[0]);
    }
    Some(preamble)
}
