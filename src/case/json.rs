//! JSON text to a tree, with the cause of each syntax error and every repeated key.

use std::{collections::HashMap, fmt};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::{
    limits::{Limits, MOST_ERRORS},
    text,
};
use crate::failure::{InputError, pointer_to};

/// In bytes. Every error's pointer repeats the keys above it.
const LONGEST_KEY: usize = 1000;
/// serde_json stops at 128 levels, whatever the limit.
const DEEPEST: usize = 120;

/// The entries that a text may have beside those of its points.
const SPARE_ENTRIES: usize = 2_000_000;

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    /// The text is not JSON.
    #[error("line {line}, column {column}: {detail}")]
    Syntax { line: usize, column: usize, detail: String },
    #[error("{}", InputError::list(.0))]
    Invalid(Vec<InputError>),
}

pub struct Document {
    pub value: Value,
    /// As UTF-8, without a byte-order mark.
    pub text: String,
    /// Its repeated keys.
    pub errors: Vec<InputError>,
}

impl Document {
    pub fn read(bytes: &[u8], limits: &Limits) -> Result<Self, Refusal> {
        let text = text::unicode(bytes).map_err(|before| {
            syntax(&before, "this is not UTF-8 text, but perhaps a legacy code page; save the file as UTF-8")
        })?;
        // A point is a list of up to three numbers. The tree takes far more memory than the text.
        let room = limits.points.saturating_mul(4).saturating_add(SPARE_ENTRIES);
        let mut builder =
            TreeBuilder { path: Vec::new(), errors: Vec::new(), nesting: limits.nesting.min(DEEPEST), room };
        let mut parser = serde_json::Deserializer::from_str(&text);
        match (&mut builder).deserialize(&mut parser).and_then(|value| parser.end().map(|()| value)) {
            Ok(value) => Ok(Self { value, text: text.into_owned(), errors: builder.errors }),
            Err(error) if error.is_data() => Err(Refusal::Invalid(builder.errors)),
            Err(error) => Err(diagnose(&text, &error)),
        }
    }
}

/// Whether a text is a JSON object with one of these keys. It builds no tree.
pub fn has_any_key(bytes: &[u8], keys: &[&str]) -> bool {
    let own =
        text::unicode(bytes).ok().and_then(|text| serde_json::from_str::<HashMap<String, de::IgnoredAny>>(&text).ok());
    own.is_some_and(|own| keys.iter().any(|&key| own.contains_key(key)))
}

fn syntax(before: &str, detail: &str) -> Refusal {
    let (line, column) = text::place_after(before);
    Refusal::Syntax { line, column, detail: detail.into() }
}

fn diagnose(text: &str, error: &serde_json::Error) -> Refusal {
    let message = error.to_string();
    let message = message.split(" at line ").next().unwrap_or_default();
    if text.trim().is_empty() {
        return syntax("", "the text is empty; a case is one JSON object");
    } else if error.is_eof() {
        return syntax(text.trim_end(), "the text ends too soon; close each string, list and object that it opens");
    }
    let line: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let (before, rest) = text.split_at(text.floor_char_boundary((line + error.column()).saturating_sub(1)));
    let starts = |words: &[&str]| words.iter().any(|word| rest.starts_with(word));
    let after_comma = before.trim_end().strip_suffix(',');
    let digit = |letter: char| letter.is_ascii_digit();
    let cause = match after_comma {
        Some(before) if starts(&["}", "]"]) => return syntax(before, "JSON allows no trailing comma; remove it"),
        Some(before) if before.ends_with(digit) && rest.starts_with(digit) => {
            return syntax(before, "a number has a decimal comma or a thousands separator; write it like 1234.5");
        }
        _ if message.contains("escape") => "a backslash in a string must be doubled; in a file name, use \"/\"",
        _ if message.contains("control character") => "a string holds a line break or a tab; close it, or write \\n",
        _ if starts(&["```"]) => "a Markdown fence is not part of the JSON; remove it",
        _ if starts(&["//", "/*", "#"]) => "JSON allows no comments; remove this one",
        _ if starts(&["'", "“", "”", "„", "‘", "’"]) => {
            "JSON takes only straight double quotes; write \"text\""
        }
        _ if starts(&["NaN", "Infinity", "inf"]) => "JSON has no NaN or Infinity; give a number, or \"infinite\"",
        _ if starts(&["True", "False", "None"]) => "JSON spells these true, false and null",
        _ if starts(&["\u{A0}", "\u{202F}", "\u{200B}", "\u{FEFF}"]) => "a no-break or invisible space; delete it",
        _ if message.contains("out of range") => "the number is too large; a crack's law takes \"infinite\"",
        _ if message.contains("invalid number") || starts(&[".", "+", "−"]) => "write a number like 0.5, -2 or 1e-3",
        _ if message.contains("key must be") => "a key must be in double quotes",
        _ if message.contains("trailing characters") => "more text follows the JSON value; send one object",
        _ if message.contains("expected `,`") => {
            return syntax(before, &format!("{message}; add the comma, or quote a number with its unit: \"5 MPa\""));
        }
        _ => return syntax(before, &format!("this is not JSON: {message}")),
    };
    syntax(before, cause)
}

enum PathStep {
    Key(String),
    Index(usize),
}

/// Builds a tree as serde_json does, but knows where it is.
struct TreeBuilder {
    path: Vec<PathStep>,
    errors: Vec<InputError>,
    nesting: usize,
    /// How many more entries it takes.
    room: usize,
}

impl TreeBuilder {
    fn error(&mut self, detail: &str) {
        let pointer = self.path.iter().fold(String::new(), |parent, step| match step {
            PathStep::Key(key) => pointer_to(&parent, key),
            PathStep::Index(index) => format!("{parent}/{index}"),
        });
        self.errors.push(InputError::new(pointer, detail));
    }

    fn stop<E: de::Error>(&mut self, detail: &str) -> E {
        self.error(detail);
        E::custom(detail)
    }

    fn enter<E: de::Error>(&mut self) -> Result<(), E> {
        if self.path.len() < self.nesting {
            return Ok(());
        }
        Err(self.stop(&format!("is nested deeper than the limit of {} levels (--max-nesting)", self.nesting)))
    }
}

impl<'de> DeserializeSeed<'de> for &mut TreeBuilder {
    type Value = Value;

    fn deserialize<P: de::Deserializer<'de>>(self, parser: P) -> Result<Value, P::Error> {
        let full = "brings the text over its limit of entries; put large tables in data files, or raise --max-points";
        self.room = self.room.checked_sub(1).ok_or_else(|| self.stop::<P::Error>(full))?;
        parser.deserialize_any(self)
    }
}

/// A visitor's methods for the values that hold no others.
macro_rules! visit_scalars {
    ($($method:ident($scalar:ty)),*) => {$(
        fn $method<E>(self, value: $scalar) -> Result<Value, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for &mut TreeBuilder {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    visit_scalars!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        self.enter()?;
        let mut items = Vec::new();
        loop {
            self.path.push(PathStep::Index(items.len()));
            let item = access.next_element_seed(&mut *self)?;
            self.path.pop();
            let Some(item) = item else { break };
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        self.enter()?;
        let mut entries = Map::new();
        while let Some(key) = access.next_key::<String>()? {
            if key.len() > LONGEST_KEY {
                return Err(self.stop(&format!("has the key {}, which is too long for one", text::quoted(&key))));
            }
            self.path.push(PathStep::Key(key.clone()));
            if entries.contains_key(&key) && self.errors.len() < MOST_ERRORS {
                self.error("this key is repeated; give it once");
            }
            entries.insert(key, access.next_value_seed(&mut *self)?);
            self.path.pop();
        }
        Ok(entries.into())
    }
}
