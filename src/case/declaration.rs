//! What can be declared of a key, and the JSON Schema that follows from it.

use serde_json::{Map, Value, json};

use super::quantity::Measure;

/// One key of an object. Reading, checking and the schema all go by it.
#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    /// The dimension and the range of the numbers under it. Without one, those of the key above it hold.
    pub measure: Option<Measure>,
    /// What to give, for the error where it is missing.
    pub wanted: &'static str,
    /// Another key of the object, and whether that must be there or be absent for this one to be given.
    pub partner: Option<(&'static str, bool)>,
    required: bool,
    description: &'static str,
    schema: fn() -> Value,
}

/// An object's own keys, and each group that it shares with others.
pub type Keys = &'static [&'static [Key]];

impl Key {
    pub const fn new(name: &'static str, description: &'static str, schema: fn() -> Value) -> Self {
        Self { name, measure: None, wanted: "one", partner: None, required: false, description, schema }
    }

    /// For a name that is no identifier in Rust.
    pub const fn spelled(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub const fn of(self, measure: Measure) -> Self {
        Self { measure: Some(measure), ..self }
    }

    /// It must always be there.
    pub const fn required(self, wanted: &'static str) -> Self {
        Self { required: true, wanted, ..self }
    }

    /// It must be there in some cases, which its reader knows.
    pub const fn needed(self, wanted: &'static str) -> Self {
        Self { wanted, ..self }
    }

    pub const fn only_with(self, other: Self) -> Self {
        Self { partner: Some((other.name, true)), ..self }
    }

    pub const fn not_with(self, other: Self) -> Self {
        Self { partner: Some((other.name, false)), ..self }
    }

    /// For a value that stands apart from the keys above it, as in a data file.
    pub fn own_measure(self) -> Measure {
        self.measure.unwrap_or(Measure::NUMBER)
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// Declares objects. A key is its description as a doc comment, then `name: schema, rule(argument), …;`, where a rule
/// is a method of [`Key`]. `Object: Group` puts the keys of another declaration before its own, and `..Group` after.
///
/// Each key becomes a constant, so a misspelt one does not compile, and one that nothing reads is dead code.
macro_rules! objects {
    ($($object:ident $(: $base:ident)? {
        $(#[doc = $text:literal] $key:ident: $schema:expr $(, $rule:ident($argument:expr))*;)* $(..$group:ident)*
    })*) => {$(
        pub struct $object;

        #[allow(non_upper_case_globals)]
        impl $object {
            $(pub const $key: Key = Key::new(stringify!($key), $text, || $schema)$(.$rule($argument))*;)*
            // Built anew, since naming the constants here would count as reading them.
            pub const OWN: &[Key] = &[$(Key::new(stringify!($key), $text, || $schema)$(.$rule($argument))*),*];
            #[allow(dead_code, reason = "a group may never stand alone")]
            pub const ALL: &[&[Key]] = &[$($base::OWN,)? Self::OWN $(, $group::OWN)*];
        }
    )*};
}
pub(crate) use objects;

/// A key that is not required may be null.
pub fn object(keys: Keys) -> Value {
    let keys = keys.concat();
    let property = |key: &Key| {
        let mut schema = if key.required { (key.schema)() } else { or_null((key.schema)()) };
        schema["description"] = key.description.trim().into();
        (key.name.to_owned(), schema)
    };
    let properties: Map<_, _> = keys.iter().map(property).collect();
    let required: Vec<_> = keys.iter().filter(|key| key.required).map(|key| key.name).collect();
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

/// Lets a schema take further types, on which its other keywords have no hold.
pub fn also(mut schema: Value, types: &[&str]) -> Value {
    let mut all = schema["type"].as_array().cloned().unwrap_or_else(|| vec![schema["type"].clone()]);
    all.extend(types.iter().map(|&name| Value::from(name)));
    schema["type"] = all.into();
    schema
}

pub fn or_null(mut schema: Value) -> Value {
    if let Some(Value::Array(options)) = schema.get_mut("enum") {
        options.push(Value::Null);
    }
    also(schema, &["null"])
}

/// One value, or an object that makes it vary.
pub fn quantity_or(keys: Keys) -> Value {
    also(object(keys), &["number", "string"])
}

/// One such value, or a list of them.
pub fn or_list(items: Value) -> Value {
    let mut schema = also(items.clone(), &["array"]);
    schema["items"] = items;
    schema
}

pub fn quantity() -> Value {
    json!({"type": ["number", "string"]})
}

pub fn text() -> Value {
    json!({"type": "string"})
}

pub fn flag() -> Value {
    json!({"type": "boolean"})
}

pub fn whole(least: usize) -> Value {
    json!({"type": "integer", "minimum": least})
}

pub fn choice<T>(options: &[(&str, T)]) -> Value {
    json!({"type": "string", "enum": options.iter().map(|option| option.0).collect::<Vec<_>>()})
}

pub fn list(items: Value) -> Value {
    json!({"type": "array", "items": items})
}

pub fn sized(items: Value, least: usize, most: usize) -> Value {
    json!({"type": "array", "items": items, "minItems": least, "maxItems": most})
}

pub fn per_axis(items: Value) -> Value {
    sized(items, 2, 3)
}

pub fn point() -> Value {
    per_axis(quantity())
}
