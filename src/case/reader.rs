//! A walk over a case that goes on after an error, so that all of them are found at once.
//!
//! Whatever reads a node gives `None` only after it has recorded an error.

use std::{
    cell::{Cell, OnceCell, RefCell},
    collections::HashMap,
    fmt::Write,
    sync::LazyLock,
};

use serde_json::Value;

use super::{
    declaration::{Key, Keys},
    hints,
    limits::{Counted, Limits, MOST_ERRORS},
    quantity::{self, Conversion, Measure},
    source::{FileCache, Files},
    text::{alternatives, quoted},
    warnings::Warnings,
};
use crate::{
    failure::{InputError, pointer_to},
    model::{Dimension, Reservoir, Unit, Units},
};

/// What the domain hints at, for values that could be meant in two ways.
#[derive(Clone, Copy, Default)]
pub struct Site {
    /// Whether its last coordinate is nowhere above 0, as in a vertical section.
    pub is_underground: bool,
    /// Its longest side.
    pub extent: f64,
    /// Whether a rate is the whole well's, and not that of a unit of thickness.
    pub has_total_rates: bool,
    /// Whether it is a 2D map at a given depth.
    pub has_depth: bool,
    /// Whether it is 2D, and its principal stresses make it a section.
    pub is_section: bool,
    /// Whether a simulator gives its pressures, so that no flow is solved.
    pub has_reservoir: bool,
}

impl Site {
    pub fn rate(self) -> Dimension {
        Dimension::new(2 + i32::from(self.has_total_rates), 0, -1)
    }
}

pub struct Reader<'a> {
    pub limits: &'a Limits,
    pub files: &'a Files,
    pub cache: FileCache,
    /// Set before the first quantity is read.
    pub units: OnceCell<Units>,
    /// Set once the domain is read.
    pub site: Cell<Site>,
    errors: RefCell<Vec<InputError>>,
    warnings: RefCell<Warnings>,
    counts: RefCell<HashMap<Counted, usize>>,
}

impl<'a> Reader<'a> {
    pub fn new(limits: &'a Limits, files: &'a Files, errors: Vec<InputError>) -> Self {
        let (cache, site, warnings, counts) = Default::default();
        Self { limits, files, cache, units: OnceCell::new(), site, errors: errors.into(), warnings, counts }
    }

    pub fn root(&'a self, value: &'a Value) -> Node<'a> {
        Node { value, pointer: String::new(), measure: Measure::NUMBER, reader: self }
    }

    pub fn error(&self, pointer: &str, detail: impl Into<String>) {
        let mut errors = self.errors.borrow_mut();
        if errors.len() < MOST_ERRORS {
            errors.push(InputError::new(pointer, detail));
        } else if errors.len() == MOST_ERRORS {
            errors.push(InputError::new("", format!("there are more errors; mend these {MOST_ERRORS} first")));
        }
    }

    /// `place` is a pointer, which a place in a data file may follow.
    pub fn warn(&self, place: &str, detail: &str) {
        self.warnings.borrow_mut().add(place, detail);
    }

    /// About how many bytes the things that were counted take in a model.
    pub fn footprint(&self) -> usize {
        let bytes = |what| match what {
            Counted::Values | Counted::Outputs => 8,
            Counted::Points | Counted::Probes => 100,
            Counted::ReservoirCells => Reservoir::BYTES_PER_CELL,
            Counted::Cracks | Counted::Wells | Counted::Regions => 2000,
        };
        self.counts.borrow().iter().map(|(&what, &count)| count * bytes(what)).sum()
    }

    /// What was read with its warnings, or else every error.
    pub fn finish<T>(&self, read: Option<T>) -> Result<(T, Vec<String>), Vec<InputError>> {
        let errors = self.errors.take();
        match read {
            Some(read) if errors.is_empty() => Ok((read, self.warnings.take().gathered())),
            _ => Err(errors),
        }
    }
}

/// A value and its place.
#[derive(Clone)]
pub struct Node<'a> {
    pub value: &'a Value,
    pub pointer: String,
    /// What the nearest key above it that has a measure declares.
    pub measure: Measure,
    pub reader: &'a Reader<'a>,
}

impl<'a> Node<'a> {
    pub fn error(&self, detail: impl Into<String>) {
        self.reader.error(&self.pointer, detail);
    }

    pub fn refuse<T>(&self, detail: impl Into<String>) -> Option<T> {
        self.error(detail);
        None
    }

    pub fn accept<T>(&self, result: Result<T, String>) -> Option<T> {
        result.map_err(|detail| self.error(detail)).ok()
    }

    pub fn warn(&self, detail: &str) {
        self.reader.warn(&self.pointer, detail);
    }

    pub fn units(&self) -> &'a Units {
        self.reader.units.get_or_init(Units::si)
    }

    /// Adds to one of the case's counts. Only the addition that passes its limit records an error.
    pub fn count(&self, what: Counted, more: usize) -> Option<()> {
        let mut counts = self.reader.counts.borrow_mut();
        let count = counts.entry(what).or_default();
        self.reader.limits.admit(what, *count).ok()?;
        *count = count.saturating_add(more);
        self.accept(self.reader.limits.admit(what, *count))
    }

    pub fn expected<T>(&self, wanted: &str) -> Option<T> {
        let found = match self.value {
            Value::String(text) => quoted(text),
            Value::Array(items) => format!("a list of {}", items.len()),
            Value::Object(_) => "an object".into(),
            plain => plain.to_string(),
        };
        self.refuse(format!("must be {wanted}, not {found}"))
    }

    /// Checks that this is an object, and records each key that is unknown, or does not go with the others.
    pub fn object(&self, declared: Keys) -> Option<()> {
        let declared = declared.concat();
        let keys: Vec<_> = declared.iter().map(|key| key.name).collect();
        let Value::Object(entries) = self.value else {
            return self.expected(&format!("an object with keys like {}", alternatives(&keys)));
        };
        for key in entries.keys().filter(|key| !keys.contains(&key.as_str())).take(MOST_ERRORS) {
            if self.reader.errors.borrow().len() > MOST_ERRORS {
                break;
            }
            self.reader.error(&pointer_to(&self.pointer, key), hints::unknown_key(key, &keys));
        }
        for (key, (partner, wanted)) in declared.iter().filter_map(|&key| Some((key, key.partner?))) {
            match (wanted, self.value[partner].is_null()) {
                (true, true) => self.forbid(&[key], &format!("goes only with {partner:?}; remove it")),
                (false, false) => self.forbid(&[key], &format!("cannot go with {partner:?}; give one of them")),
                _ => {}
            }
        }
        Some(())
    }

    /// A key's value. A null counts as absent.
    pub fn get(&self, key: Key) -> Option<Self> {
        let value = self.value.get(key.name).filter(|value| !value.is_null())?;
        let measure = key.measure.unwrap_or(self.measure);
        Some(Self { value, pointer: pointer_to(&self.pointer, key.name), measure, reader: self.reader })
    }

    /// A key's object, or an empty one in its place.
    pub fn object_or_empty(&self, key: Key) -> Self {
        static EMPTY: LazyLock<Value> = LazyLock::new(|| Value::Object(Default::default()));
        self.get(key).unwrap_or_else(|| Self { value: &EMPTY, pointer: pointer_to(&self.pointer, key.name), ..*self })
    }

    /// Records that a key is missing; `wanted` says what to give for it.
    pub fn missing<T>(&self, key: Key, wanted: &str) -> Option<T> {
        self.reader.error(&pointer_to(&self.pointer, key.name), format!("is missing; give {wanted}"));
        None
    }

    /// Reads a key that must be there.
    pub fn need<T>(&self, key: Key, read: impl FnOnce(&Self) -> Option<T>) -> Option<T> {
        read(&self.get(key).or_else(|| self.missing(key, key.wanted))?)
    }

    /// Reads a key that may be absent.
    pub fn optional<T>(&self, key: Key, read: impl FnOnce(&Self) -> Option<T>) -> Option<Option<T>> {
        self.get(key).map_or(Some(None), |node| read(&node).map(Some))
    }

    /// Reads a key that stands for `default` where it is absent.
    pub fn or<T>(&self, key: Key, default: T, read: impl FnOnce(&Self) -> Option<T>) -> Option<T> {
        self.get(key).map_or(Some(default), |node| read(&node))
    }

    /// The one of `keys` that is there.
    pub fn one_of(&self, keys: &[Key]) -> Option<(Key, Self)> {
        let mut given = keys.iter().filter_map(|&key| Some((key, self.get(key)?)));
        match (given.next(), given.next()) {
            (None, _) => self.refuse(format!("needs one of {}", alternatives(keys.iter().map(|key| key.name)))),
            (Some((first, _)), Some((_, second))) => {
                second.refuse(format!("cannot go with {:?}; give one of them", first.name))
            }
            (one, None) => one,
        }
    }

    /// Records each of `keys` that is there.
    pub fn forbid(&self, keys: &[Key], reason: &str) {
        keys.iter().filter_map(|&key| self.get(key)).for_each(|node| node.error(reason));
    }

    /// Reads every item of a list, also those after a bad one.
    pub fn each<T>(&self, mut read: impl FnMut(&Self) -> Option<T>) -> Option<Vec<T>> {
        let Value::Array(items) = self.value else { return self.expected("a list") };
        let mut item = self.clone();
        let mut good = Vec::new();
        for (index, value) in items.iter().enumerate() {
            item.value = value;
            item.pointer.truncate(self.pointer.len());
            write!(item.pointer, "/{index}").ok()?;
            match read(&item) {
                Some(read) => good.push(read),
                None if self.reader.errors.borrow().len() > MOST_ERRORS => break,
                None => {}
            }
        }
        (good.len() == items.len()).then_some(good)
    }

    /// As [`Node::each`], after counting the items against a limit.
    pub fn list<T>(&self, what: Counted, read: impl FnMut(&Self) -> Option<T>) -> Option<Vec<T>> {
        self.count(what, self.value.as_array().map_or(0, Vec::len))?;
        self.each(read)
    }

    /// A list of exactly `N` items; `what` says what they are.
    pub fn array<T, const N: usize>(&self, what: &str, read: impl FnMut(&Self) -> Option<T>) -> Option<[T; N]> {
        if self.value.as_array().is_none_or(|items| items.len() != N) {
            return self.expected(&format!("a list of {N} {what}"));
        }
        self.each(read)?.try_into().ok()
    }

    pub fn text(&self) -> Option<&'a str> {
        self.value.as_str().or_else(|| self.expected("text in quotes"))
    }

    /// A name, which listings and results repeat.
    pub fn name(&self) -> Option<&'a str> {
        self.text().filter(|name| self.accept(self.reader.limits.admit_name(name)).is_some())
    }

    pub fn flag(&self) -> Option<bool> {
        self.value.as_bool().or_else(|| self.expected("true or false"))
    }

    pub fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Option<T> {
        let chosen = options.iter().find(|option| self.value.as_str() == Some(option.0));
        chosen.map(|option| option.1).or_else(|| self.expected(&alternatives(options.iter().map(|option| option.0))))
    }

    /// A whole number, at least `least`. It saturates.
    pub fn whole(&self, least: usize) -> Option<usize> {
        let number = self.value.as_f64().filter(|&number| number.fract() == 0.0 && number >= least as f64);
        number.map(|number| number as usize).or_else(|| self.expected(&format!("a whole number, {least} or more")))
    }

    /// A number of the declared measure, in the case's units.
    pub fn quantity(&self) -> Option<f64> {
        self.quantity_of(self.measure)
    }

    pub fn quantity_of(&self, measure: Measure) -> Option<f64> {
        match self.value {
            Value::Number(number) => self.accept(measure.check(number.as_f64().unwrap_or(f64::NAN))),
            Value::String(text) => self.accept(quantity::read(text, measure, self.units())),
            _ => self.expected("a number, or a number and its unit in quotes"),
        }
    }

    /// What the key `unit`, if this object has it, does to the bare numbers under it.
    pub fn conversion(&self, unit: Key, wanted: Dimension) -> Option<Option<Conversion>> {
        self.optional(unit, |node| {
            let text = node.text()?;
            node.accept(Unit::parse(text).and_then(|unit| Conversion::new(unit, text, wanted, node.units())))
        })
    }
}

/// The names in one of a case's lists, each with the place that gave it.
#[derive(Default)]
pub struct Names(HashMap<String, String>);

impl Names {
    pub fn read(&mut self, entry: &Node, key: Key) -> Option<String> {
        entry.need(key, |node| {
            let name = node.text()?;
            node.accept(self.claim(name, &entry.pointer, node.reader.limits)).map(|()| name.into())
        })
    }

    pub fn claim(&mut self, name: &str, place: &str, limits: &Limits) -> Result<(), String> {
        limits.admit_name(name)?;
        if name.is_empty() {
            return Err("the name is empty; give one".into());
        } else if let Some(first) = self.0.get(name) {
            return Err(format!("the name {} is repeated: {first} has it too; give each its own", quoted(name)));
        }
        self.0.insert(name.into(), place.into());
        Ok(())
    }
}
