//! What was likely meant by a key or a name that is not known.

use std::sync::LazyLock;

use super::{keys::schema, text::alternatives};

/// Our keys, with what other programs and the textbooks call the same thing.
const OTHER_NAMES: [(&str, &[&str]); 29] = [
    ("cracks", &["fault", "fracture", "joint", "discontinuities", "interface"]),
    ("regions", &["layer", "zone", "formation", "material", "rock types"]),
    ("material", &["rock", "fluid", "properties"]),
    ("mesh", &["grid"]),
    ("boundaries", &["boundary", "boundary conditions", "bc", "side"]),
    ("wells", &["source", "injector", "producer"]),
    ("probes", &["monitor", "observation", "observation points", "sensor", "gauge"]),
    ("in_situ", &["initial stress", "prestress"]),
    ("name", &["title", "label", "id"]),
    ("youngs_modulus", &["e", "elastic modulus", "modulus"]),
    ("shear_modulus", &["g", "rigidity"]),
    ("poisson_ratio", &["nu"]),
    ("biot_coefficient", &["alpha", "biot", "biot willis"]),
    ("permeability", &["k"]),
    ("porosity", &["phi", "poro"]),
    ("vertical", &["sv", "overburden"]),
    ("max_horizontal", &["shmax"]),
    ("min_horizontal", &["shmin"]),
    ("azimuth_degrees", &["shmax azimuth", "direction"]),
    ("viscosity", &["fluid viscosity", "dynamic viscosity"]),
    ("position", &["location", "coordinates", "point"]),
    ("center", &["centre"]),
    ("points", &["vertices", "coordinates", "trace"]),
    ("rate", &["q", "flow rate", "injection rate"]),
    ("pressure", &["bhp", "pore pressure"]),
    ("coefficient", &["mu", "friction coefficient"]),
    ("end", &["duration", "stop", "final time", "total time"]),
    ("cells", &["resolution", "elements"]),
    ("file", &["filename", "path"]),
];

/// Without letter case, the marks between words, and a plural's ending.
fn folded(word: &str) -> String {
    let word: String =
        word.chars().take(64).filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    word.strip_suffix('s').unwrap_or(&word).to_owned()
}

/// The known word of which this one is a mistyping, a shortening, or a longer form such as `radius_m`.
pub fn mistyped<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (plain, stem) = (folded(word), word.rsplit_once(['_', ' ']).map(|(stem, _)| folded(stem)));
    let distance = |other: &str| {
        let other = folded(other);
        // A short word with another first letter is another word, as "date" and "rate" are.
        let allowed = match plain.len().max(other.len()) {
            ..3 => 0,
            3..6 => usize::from(plain.chars().next() == other.chars().next()),
            6..9 => 1,
            _ => 2,
        };
        let is_part = (plain.len() >= 3 && other.starts_with(&plain)) || stem.as_ref() == Some(&other);
        Some(strsim::damerau_levenshtein(&plain, &other)).filter(|&edits| edits <= allowed).or(is_part.then_some(3))
    };
    known.into_iter().filter_map(|other| Some((distance(other)?, other))).min_by_key(|near| near.0).map(|near| near.1)
}

/// The keys of a case under which this one is declared.
fn homes(key: &str) -> Vec<&'static str> {
    static SCHEMA: LazyLock<serde_json::Value> = LazyLock::new(schema);
    let parts = SCHEMA["properties"].as_object().into_iter().flatten();
    let holders =
        parts.filter(|(_, part)| [part, &part["items"]].iter().any(|object| object["properties"].get(key).is_some()));
    holders.map(|(name, _)| name.as_str()).collect()
}

/// The error for a key that is not among an object's.
pub fn unknown_key(key: &str, known: &[&str]) -> String {
    let plain = folded(key);
    let is_meant =
        |(ours, others): &&(&str, &[&str])| known.contains(ours) && others.iter().any(|other| folded(other) == plain);
    let meant =
        OTHER_NAMES.iter().find(is_meant).map(|(ours, _)| *ours).or_else(|| mistyped(key, known.iter().copied()));
    let takes = format!("this object takes {}", alternatives(known));
    match (meant, &homes(key)[..]) {
        (Some(meant), _) => format!("unknown key; did you mean {meant:?}?"),
        (_, [home]) => format!("unknown key here, though a case has it under {home:?}; {takes}"),
        _ => format!("unknown key; {takes}"),
    }
}
