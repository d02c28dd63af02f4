//! One cell property from Eclipse's GRDECL keywords.

mod deck;
mod edits;
mod orientation;

use indexmap::IndexMap;

pub use self::deck::{is_in, uncommented};
use self::{
    deck::{EDITS, Keyword, items, words},
    edits::Recipe,
};
use super::{
    DataFile, Location,
    repeats::{Convert, Flaw},
    values::Axes,
};
use crate::case::text::{alternatives, quoted};

/// Keywords that shape the grid.
const SHAPES: &str = "COORD ZCORN DX DY DZ DXV DYV DZV TOPS";
/// Others whose numbers are no cell property.
const OTHERS: &str = "SPECGRID DIMENS ACTNUM MAPAXES COORDSYS PINCH BOX MINPV MINPORV GRIDFILE MESSAGES START";

pub fn looks_like_one(text: &str) -> bool {
    let ends = |word: &str| {
        word.strip_suffix('/').is_some_and(|value| {
            !value.contains(char::is_alphabetic) || value.starts_with(|first: char| first.is_ascii_digit())
        })
    };
    words(text).next().is_some_and(|word| word.starts_with(char::is_alphabetic)) && words(text).any(ends)
}

/// A deck, and what the case asks of it.
struct Reading<'a> {
    keywords: &'a [Keyword<'a>],
    recipe: Recipe<'a>,
    counts: &'a [usize],
    given: Option<&'a Axes>,
    is_underground: bool,
}

/// The values with x fastest and every axis rising.
pub fn read(
    file: &DataFile,
    text: &str,
    property: Option<&str>,
    (counts, given): (&[usize], Option<&Axes>),
    convert: Convert,
) -> Option<Vec<f64>> {
    let keywords = deck::keywords(text).map_or_else(|flaw| flaw.refuse(file, text), Some)?;
    let (listed, edited) = properties(&keywords);
    let all = [&listed[..], &edited].concat();
    let known = if all.is_empty() { "it has none".into() } else { format!("it has {}", alternatives(&all)) };
    let property = match (property, &listed[..], &edited[..]) {
        (Some(property), ..) => property.trim(),
        (None, [only], _) | (None, [], [only]) => only,
        _ => return file.refuse(Location::Whole, format!("give the \"keyword\" of a cell property to read; {known}")),
    };
    let recipe = Recipe::new(&keywords, property).map_or_else(|flaw| flaw.refuse(file, text), Some)?;
    if recipe.is_empty() {
        return file.refuse(Location::Whole, format!("has no keyword {}; {known}", quoted(property)));
    }
    warn_of_the_rest(file, &keywords, property);
    let is_underground = file.entry.reader.site.get().is_underground;
    let reading = Reading { keywords: &keywords, recipe, counts, given, is_underground };
    let (values, doubts) = reading.placed(convert).map_or_else(|flaw| flaw.refuse(file, text), Some)?;
    doubts.into_iter().for_each(|doubt| file.warn(Location::Whole, doubt));
    Some(values)
}

/// The names of the arrays that a deck lists, and of those that only its edits make.
fn properties<'a>(keywords: &[Keyword<'a>]) -> (Vec<&'a str>, Vec<&'a str>) {
    let is_array = |keyword: &&Keyword| !keyword.is(EDITS) && !keyword.is_worded() && !keyword.records.is_empty();
    let listed = keywords.iter().filter(is_array).map(|keyword| (keyword.name, true));
    let edits = keywords.iter().filter(|keyword| keyword.is(EDITS));
    let edited =
        edits.flat_map(|edit| edit.records.iter().filter_map(|record| Some((edits::target(edit, record)?, false))));
    let mut names = IndexMap::new();
    for (name, is_listed) in listed.chain(edited) {
        if !name.is_empty() && !deck::is_in(name, SHAPES) && !deck::is_in(name, OTHERS) {
            names.entry(name.to_ascii_uppercase()).or_insert((name, is_listed));
        }
    }
    let those = |is_listed| names.values().filter(|name| name.1 == is_listed).map(|name| name.0).collect();
    (those(true), those(false))
}

/// The shapes that a grid may have whose indices have these counts, once one with a single cell is dropped in 2D.
fn shapes(counts: &[usize]) -> Vec<[usize; 3]> {
    match *counts {
        [first, second] => vec![[first, second, 1], [first, 1, second], [1, first, second]],
        _ => vec![std::array::from_fn(|index| counts[index])],
    }
}

impl<'a> Reading<'a> {
    /// The values, and the axes if the file's geometry has changed their order.
    /// The values, with warnings. A file that could be either is a map, unless the domain looks like a section.
    fn placed(&self, convert: Convert) -> Result<(Vec<f64>, Vec<String>), Flaw<'a>> {
        let place = |shape| {
            let axes = self.axes(shape)?;
            Ok((axes.arrange(self.recipe.values(shape, convert)?, self.counts), axes))
        };
        let candidates = self.candidates()?;
        let (values, axes) = place(candidates[0])?;
        let mut doubts = Vec::new();
        if let Some(&other) = candidates.get(1)
            && place(other)?.0 != values
        {
            let remedy = match self.given {
                None => {
                    r#"give "axes": ["+x", "+y"] for a map, or ["+x", "-y"] for a section with its first layer on top"#
                }
                Some(_) => "its boxes depend on that, so give its SPECGRID",
            };
            let question = "is it a map or a vertical section? No SPECGRID tells";
            if self.is_underground || self.given.is_some() {
                return Err(Flaw { word: None, detail: format!("{question}; {remedy}") });
            }
            doubts.push(format!("{question}, so it is read as a map; {remedy}"));
        }
        let is_section = self.counts.len() == 2 && candidates[0][2] > 1;
        let is_turned = self.given.is_none() && !is_section && axes.0[..2] != Axes::rising(2).0;
        doubts.extend(
            is_turned
                .then(|| format!("its grid is mirrored or turned on the map, so it is read with \"axes\": {axes}")),
        );
        Ok((values, doubts))
    }

    /// The grid's shape. A 2D case whose file does not tell has two: a map's and a section's.
    fn candidates(&self) -> Result<Vec<[usize; 3]>, Flaw<'a>> {
        let counts = self.given.map_or(self.counts.to_vec(), |axes| axes.shape(self.counts));
        let Some(grid) = self.keywords.iter().find(|keyword| keyword.is("SPECGRID DIMENS")) else {
            let fits = |&shape: &_| self.recipe.fits(shape) && orientation::has_pillars_of(self.keywords, shape);
            let mut fitting: Vec<_> = shapes(&counts).into_iter().take(2).filter(fits).collect();
            if fitting.is_empty() {
                fitting.push(shapes(&counts).into_iter().find(fits).unwrap_or(shapes(&counts)[0]));
            }
            return Ok(fitting);
        };
        let own: Vec<usize> = items(grid.data()).iter().take(3).map(|item| item.parse().unwrap_or(0)).collect();
        let swapped = [&[counts[1], counts[0]], &counts[2..]].concat();
        let found = [counts, swapped].iter().flat_map(|counts| shapes(counts)).find(|shape| *shape == *own);
        found.map(|shape| vec![shape]).ok_or_else(|| self.misfit(&own, None))
    }

    fn misfit(&self, shape: &[usize], axes: Option<&Axes>) -> Flaw<'a> {
        let along = axes.map(|axes| format!(" along the \"axes\" {axes}")).unwrap_or_default();
        let word = self.keywords.iter().find(|keyword| keyword.is("SPECGRID DIMENS")).map(|grid| grid.name);
        Flaw {
            word,
            detail: format!("its grid has {shape:?} cells{along}, but \"cells\" is {:?}; make them agree", self.counts),
        }
    }

    fn axes(&self, shape: [usize; 3]) -> Result<Axes, Flaw<'a>> {
        let ask = |flaw: Flaw<'a>| {
            let example = if self.counts.len() == 2 { r#"["+x", "-y"]"# } else { r#"["+x", "+y", "-z"]"# };
            let remedy = format!("Which way does each index run in the case? Give \"axes\", such as {example}");
            Flaw { detail: format!("{}. {remedy}", flaw.detail), ..flaw }
        };
        let own = || orientation::axes(self.keywords, shape, self.counts.len()).map_err(ask);
        let axes = self.given.cloned().map_or_else(own, Ok)?;
        if shapes(&axes.shape(self.counts)).contains(&shape) { Ok(axes) } else { Err(self.misfit(&shape, Some(&axes))) }
    }
}

fn warn_of_the_rest(file: &DataFile, keywords: &[Keyword], property: &str) {
    let has = |names: &str| {
        let sets = |edit: &Keyword| {
            edit.records.iter().filter_map(|it| edits::target(edit, it)).any(|it| deck::is_in(it, names))
        };
        keywords.iter().any(|keyword| keyword.is(names) || keyword.is(EDITS) && sets(keyword))
    };
    let inactive = |keyword: &Keyword| match keyword.is("ACTNUM") {
        true => words(keyword.data()).any(|word| word == "0" || word.ends_with("*0")),
        false => keyword.is(EDITS) && keyword.records.iter().any(|it| edits::target(keyword, it) == Some("ACTNUM")),
    };
    let permeability = property.to_ascii_uppercase().starts_with("PERM");
    for (applies, detail) in [
        (has("INCLUDE IMPORT GDFILE"), "the files that it includes are not read"),
        (has(SHAPES), "its grid's shape is not used: the values fill even cells over the domain"),
        (has("CARFIN RADFIN RADFIN4 REFINE"), "its local grids are not used"),
        (keywords.iter().any(inactive), "its ACTNUM is not used: inactive cells are rock with their values too"),
        (
            permeability && has("MULTX MULTY MULTZ MULTX- MULTY- MULTZ- MULTFLT MULTREGT NTG"),
            "its multipliers and NTG are not applied",
        ),
        (
            permeability && file.entry.get(file.unit).is_none(),
            "its permeability is read in the case's units; \
             if it is in millidarcies, as is usual, give \"unit\": \"mD\"",
        ),
    ] {
        if applies {
            file.warn(Location::Whole, detail);
        }
    }
}
