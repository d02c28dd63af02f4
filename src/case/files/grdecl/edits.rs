//! The arrays and edits that make one property, applied in order. They mean what the OPM Flow Reference Manual says.

use std::{collections::HashMap, ops::Range};

use super::deck::{BOX_ENDS, EDITS, Keyword, items, unquoted, words};
use crate::{
    case::{
        files::{
            numbers::{self, Style},
            repeats::{Convert, Flaw, expand, word_at},
        },
        text::quoted,
    },
    multi_index::{indices, ravel, unravel},
};

/// A property may come from so many arrays, and be gone over so many times, and over so many cells more.
const MOST_ARRAYS: usize = 8;
const PASSES: usize = 100;
const FREE_CELLS: usize = 1 << 27;

/// I1, I2, J1, J2, K1 and K2, from 1. None stands for the default.
type Limits = [Option<usize>; 6];

enum Action<'a> {
    Array(&'a Keyword<'a>),
    Equals(f64),
    Add(f64),
    Multiply(f64),
    /// From the array with this number.
    Copy(usize),
}

/// An array of values, or a record of an edit.
struct Step<'a> {
    /// Its first word.
    place: &'a str,
    /// The number of its array. The property's own is 0.
    target: usize,
    action: Action<'a>,
    limits: Limits,
    /// Those that held before its own.
    outer: Limits,
}

pub struct Recipe<'a> {
    steps: Vec<Step<'a>>,
    /// The arrays' names.
    names: Vec<&'a str>,
}

/// The record's limits, and those before them. With all six left out, the earlier ones hold.
fn narrowed<'a>(items: &[&'a str], outer: Limits) -> Result<(Limits, Limits), Flaw<'a>> {
    let mut limits = Limits::default();
    for (index, &item) in items.iter().enumerate().filter(|(_, item)| !item.is_empty()) {
        let flaw =
            || Flaw::at(item, format!("{} is not one of a box's six indices; is a \"/\" missing?", quoted(item)));
        *limits.get_mut(index).ok_or_else(flaw)? = Some(item.parse().ok().filter(|&index| index > 0).ok_or_else(flaw)?);
    }
    Ok((if limits == Limits::default() { outer } else { limits }, outer))
}

/// The array that a record of an edit changes.
pub fn target<'a>(edit: &Keyword, record: &'a str) -> Option<&'a str> {
    items(record).get(usize::from(edit.is("COPY COPYREG"))).copied()
}

impl<'a> Recipe<'a> {
    pub fn new(keywords: &'a [Keyword<'a>], property: &'a str) -> Result<Self, Flaw<'a>> {
        let (mut records, mut within) = (Vec::new(), (Limits::default(), Limits::default()));
        for keyword in keywords {
            if keyword.is("BOX") {
                within = narrowed(&items(keyword.data()), within.0)?;
            } else if keyword.is(BOX_ENDS) {
                within = Default::default();
            } else if keyword.is("SKIP100 SKIP300") {
                return Err(Flaw::at(
                    keyword.name,
                    "what is skipped depends on the simulator; export the final values",
                ));
            }
            let mut own = within;
            for &record in &keyword.records {
                if keyword.is("EQUALS MULTIPLY ADD COPY MINVALUE MAXVALUE") {
                    own = narrowed(items(record).get(2..).unwrap_or_default(), own.0)?;
                }
                records.push((keyword, record, own));
            }
        }
        // From the end, since a copy makes its source matter only up to there.
        let mut recipe = Self { steps: Vec::new(), names: vec![property] };
        for (keyword, record, (limits, outer)) in records.into_iter().rev() {
            if let Some((place, target, action)) = recipe.action(keyword, record)? {
                recipe.steps.push(Step { place, target, action, limits, outer });
            }
        }
        recipe.steps.reverse();
        Ok(recipe)
    }

    fn number(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known.eq_ignore_ascii_case(name))
    }

    /// What a record does, if that bears on the property.
    fn action(
        &mut self,
        keyword: &'a Keyword,
        record: &'a str,
    ) -> Result<Option<(&'a str, usize, Action<'a>)>, Flaw<'a>> {
        let unapplied = |name: &str| {
            let by = if keyword.name.is_empty() { "this record" } else { keyword.name };
            let remedy = "only COPY, EQUALS, MULTIPLY and ADD are applied; export the final values";
            Err(Flaw::at(keyword.name, format!("{by} sets {}, and {remedy}", quoted(name))))
        };
        if !keyword.is(EDITS) {
            let named = words(record).next().map(unquoted).filter(|word| self.number(word).is_some());
            return match (self.number(keyword.name), named) {
                (Some(target), _) => Ok(Some((keyword.name, target, Action::Array(keyword)))),
                (None, Some(name)) if !keyword.is_worded() => unapplied(name),
                _ => Ok(None),
            };
        }
        let is_plain =
            |name: &&str| name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_+-".contains(letter));
        if let Some(name) = target(keyword, record).filter(|name| !is_plain(name)) {
            return Err(Flaw::at(
                name,
                format!("{} is not one array's name; give each in a record of its own", quoted(name)),
            ));
        }
        let Some((name, target)) = target(keyword, record).and_then(|name| Some((name, self.number(name)?))) else {
            return Ok(None);
        };
        let items = items(record);
        let number = || {
            let number = items.get(1).and_then(|item| numbers::plain(item));
            number.ok_or_else(|| {
                Flaw::at(name, format!("{} needs a number after {}; give one", keyword.name, quoted(name)))
            })
        };
        let action = match keyword.name.to_ascii_uppercase().as_str() {
            "EQUALS" => Action::Equals(number()?),
            "ADD" => Action::Add(number()?),
            "MULTIPLY" => Action::Multiply(number()?),
            "COPY" => Action::Copy(self.number(items[0]).unwrap_or_else(|| {
                self.names.push(items[0]);
                self.names.len() - 1
            })),
            _ => return unapplied(name),
        };
        if self.names.len() > MOST_ARRAYS {
            return Err(Flaw::at(name, format!("is copied from over {MOST_ARRAYS} arrays; export the final values")));
        }
        Ok(Some((items[0], target, action)))
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// Whether a grid of this shape holds every box.
    pub fn fits(&self, shape: [usize; 3]) -> bool {
        self.steps.iter().all(|step| (0..6).all(|item| step.limits[item] <= Some(shape[item / 2])))
    }

    /// The property in the case's units, with I fastest.
    pub fn values(&self, shape: [usize; 3], convert: Convert) -> Result<Vec<f64>, Flaw<'a>> {
        let count: usize = shape.iter().product();
        let (mut arrays, mut work) = (HashMap::<usize, Vec<f64>>::new(), 0);
        let mut is_whole = [false; MOST_ARRAYS];
        for step in &self.steps {
            let ranges = step.ranges(shape)?;
            let size = ranges.iter().map(Range::len).product();
            work += size;
            if work > FREE_CELLS + PASSES * count {
                return Err(Flaw::at(step.place, "is edited too many times; export the final values"));
            }
            let given = match step.action {
                Action::Array(keyword) if size == count && std::mem::replace(&mut is_whole[step.target], true) => {
                    return Err(Flaw::at(keyword.name, format!("{} is given twice; keep one", quoted(keyword.name))));
                }
                Action::Array(keyword) => array(keyword, size, count)?,
                Action::Copy(source) => {
                    cells(&ranges, shape).map(|cell| arrays.get(&source).map_or(f64::NAN, |from| from[cell])).collect()
                }
                _ => Vec::new(),
            };
            let values = arrays.entry(step.target).or_insert_with(|| vec![f64::NAN; count]);
            for (index, cell) in cells(&ranges, shape).enumerate() {
                match step.action {
                    Action::Array(_) | Action::Copy(_) => values[cell] = given[index],
                    Action::Equals(number) => values[cell] = number,
                    Action::Add(number) => values[cell] += number,
                    Action::Multiply(number) => values[cell] *= number,
                }
            }
        }
        let mut values = arrays.remove(&0).unwrap_or_default();
        for (cell, value) in values.iter_mut().enumerate() {
            let unset = "has no value: the file gives it none, or edits or copies it before it has one";
            let read = if value.is_nan() { Err(unset.into()) } else { convert(*value) };
            *value = read.map_err(|detail| self.blame(cell, shape, &detail))?;
        }
        Ok(values)
    }

    /// At the number or the record that last set a cell.
    fn blame(&self, cell: usize, shape: [usize; 3], detail: &str) -> Flaw<'a> {
        let [i, j, k] = unravel(cell, shape);
        let word = self.steps.iter().rev().filter(|step| step.target == 0).find_map(|step| {
            let index = cells(&step.ranges(shape).ok()?, shape).position(|other| other == cell)?;
            if let Action::Array(keyword) = step.action {
                word_at(words(keyword.data()), index)
            } else {
                Some(step.place)
            }
        });
        Flaw {
            word,
            detail: format!("{} in the cell ({}, {}, {}) {detail}", quoted(self.names[0]), i + 1, j + 1, k + 1),
        }
    }
}

impl<'a> Step<'a> {
    /// Its box, from 0.
    fn ranges(&self, shape: [usize; 3]) -> Result<[Range<usize>; 3], Flaw<'a>> {
        let filled = |limits: Limits| -> [_; 3] {
            std::array::from_fn(|axis| limits[2 * axis].unwrap_or(1) - 1..limits[2 * axis + 1].unwrap_or(shape[axis]))
        };
        let ranges = filled(self.limits);
        if ranges.iter().zip(shape).any(|(range, count)| range.is_empty() || range.end > count) {
            let remedy = "mend it, or give the grid's SPECGRID";
            Err(Flaw::at(self.place, format!("its box is empty, or leaves the grid of {shape:?} cells; {remedy}")))
        } else if ranges != filled(std::array::from_fn(|item| self.limits[item].or(self.outer[item]))) {
            let detail = "the indices that its box leaves out may be the grid's or the last box's; write all six";
            Err(Flaw::at(self.place, detail))
        } else {
            Ok(ranges)
        }
    }
}

/// The numbers of a box's cells, with I fastest.
fn cells(ranges: &[Range<usize>; 3], shape: [usize; 3]) -> impl Iterator<Item = usize> + use<> {
    indices(ranges.clone()).map(move |index| ravel(index, shape))
}

fn array<'a>(keyword: &Keyword<'a>, size: usize, count: usize) -> Result<Vec<f64>, Flaw<'a>> {
    if !keyword.closed {
        let detail = "its values are not all numbers, or lack the \"/\" that ends them; the file may be cut short";
        return Err(Flaw::at(keyword.name, detail));
    }
    let asker = if size == count { "\"cells\"" } else { "its BOX" };
    let values = expand(words(keyword.data()), Style::Plain, (size, asker), &Ok);
    values.map_err(|flaw| Flaw { word: flaw.word.or(Some(keyword.name)), ..flaw })
}
