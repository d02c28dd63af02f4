//! 2D cracks from the features of a GIS file: lines with attributes.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde_json::Value;

use super::{
    DataFile, Location,
    attributes::{Ignored, LawColumn, pressure_side},
    crack_record::{CrackRecord, LONGEST_NAME, flag, given_scale},
    rows::MOST_COLUMNS,
    title::{NAME, Title},
};
use crate::{
    case::{
        declaration::Key,
        keys::PRESSURE_SIDES,
        law::{self, GivenLaw},
        limits::Counted,
        quantity::Conversion,
        reader::{Node, Reader},
        text::quoted,
    },
    failure::InputError,
    model::Profile,
};

pub struct Feature<'a> {
    pub place: Location,
    /// Its name, unless an attribute gives one.
    pub id: &'a Value,
    /// With a height of 0 where it has none.
    pub lines: Vec<Vec<[f64; 3]>>,
    /// Those that have a value.
    pub attributes: Vec<(Cow<'a, str>, Cow<'a, Value>)>,
}

/// What an attribute is for.
#[derive(Clone, Copy)]
enum Role {
    /// With its place in [`NAME`].
    Name(usize),
    Law(LawColumn),
    Unused,
}

struct Layer<'a> {
    file: &'a DataFile<'a>,
    roles: IndexMap<&'a str, (Title, Role)>,
}

/// `unread` are the titles of attributes whose values were left out, since they can have no bearing.
pub fn cracks<'a>(file: &'a DataFile<'a>, features: &'a [Feature], unread: &[Title]) -> Option<Vec<CrackRecord>> {
    let (layer, scale) = (Layer::new(file, features, unread)?, given_scale(file)?);
    if features.iter().flat_map(|feature| &feature.lines).flatten().any(|point| point[2] != 0.0) {
        file.warn(Location::Whole, "its third coordinates are not used in a 2D case");
    }
    let count: usize = features.iter().map(|feature| feature.lines.len()).sum();
    file.node.count(Counted::Cracks, count.saturating_sub(1))?;
    let records = file.each(features, |feature| {
        if feature.lines.is_empty() {
            file.warn(feature.place, "this feature has no geometry, and is left out");
            return Some(Vec::new());
        }
        let (name, law) = (layer.name(feature)?, layer.law(feature)?);
        file.each(feature.lines.iter().zip(1..), |(line, part)| {
            file.node.count(Counted::Points, law.knots())?;
            Some(CrackRecord {
                part: Some(part).filter(|_| feature.lines.len() > 1),
                points: line.iter().map(|&[x, y, _]| [scale.apply(x), scale.apply(y), 0.0]).collect(),
                law: law.clone(),
                ..CrackRecord::new(&name, feature.place)
            })
        })
    })?;
    Some(records.into_iter().flatten().collect())
}

fn text(value: &Value) -> Cow<'_, str> {
    value.as_str().map_or_else(|| value.to_string().into(), Cow::from)
}

impl<'a> Layer<'a> {
    /// An attribute is judged by its values in all the features.
    fn new(file: &'a DataFile<'a>, features: &'a [Feature], unread: &[Title]) -> Option<Self> {
        let mut columns = IndexMap::<&str, (Title, Location, Vec<&Value>)>::new();
        for feature in features {
            for (key, value) in &feature.attributes {
                columns.entry(key).or_insert_with(|| (Title::new(key), feature.place, Vec::new())).2.push(value);
                if columns.len() > MOST_COLUMNS {
                    return file
                        .refuse(feature.place, format!("has over {MOST_COLUMNS} kinds of attribute; remove some"));
                }
            }
        }
        let ignored = Ignored::read(file, columns.values().map(|column| &column.0).chain(unread))?;
        for title in unread.iter().filter(|title| !ignored.has(title)) {
            LawColumn::of(title, [].into_iter(), file, Location::Whole)?;
        }
        let roles = file.each(columns, |(key, (title, place, values))| {
            let role = match NAME.iter().position(|name| title.key == *name) {
                _ if ignored.has(&title) => Role::Unused,
                Some(rank) => Role::Name(rank),
                None => {
                    let texts: Vec<_> = values.into_iter().map(text).collect();
                    LawColumn::of(&title, texts.iter().map(|text| &**text), file, place)?
                        .map_or(Role::Unused, Role::Law)
                }
            };
            Some((key, (title, role)))
        })?;
        Some(Self { file, roles: roles.into_iter().collect() })
    }

    fn name(&self, feature: &Feature) -> Option<String> {
        let mut names: Vec<_> = (feature.attributes.iter())
            .filter_map(|(key, value)| match &self.roles[&**key] {
                (title, Role::Name(rank)) => Some((rank, title, &**value)),
                _ => None,
            })
            .collect();
        names.sort_by_key(|name| name.0);
        for (_, title, _) in names.iter().skip(1) {
            self.file.warn(
                Location::Whole,
                format!("{} is not a property of a crack, and is not used", quoted(&title.text)),
            );
        }
        let name = names.first().map_or(feature.id, |name| name.2);
        match if name.is_null() { "".into() } else { text(name) } {
            name if name.len() > LONGEST_NAME => {
                self.file.refuse(feature.place, format!("the name {} is too long; shorten it", quoted(&name)))
            }
            name => Some(name.into()),
        }
    }

    fn law(&self, feature: &Feature) -> Option<GivenLaw> {
        let (file, place, mut law) = (self.file, feature.place, GivenLaw::default());
        file.each(&feature.attributes, |(key, value)| {
            let (title, Role::Law(property)) = &self.roles[&**key] else { return Some(()) };
            let about = |error: String| format!("under {}, {error}", quoted(&title.name));
            let repeated = match *property {
                LawColumn::Number(key) => {
                    let profile = file.accept(place, self.profile(title, value, key).map_err(about))?;
                    law.profiles.insert(key.name, profile).is_some()
                }
                LawColumn::Slips => law.slips.replace(file.accept(place, flag(&text(value)).map_err(about))?).is_some(),
                LawColumn::Pressure => {
                    let side = file.accept(place, pressure_side(&text(value)).map_err(about))?;
                    law.pressure.replace(PRESSURE_SIDES[side].1).is_some()
                }
            };
            if repeated { file.refuse(place, about("the property is given twice; keep one".into())) } else { Some(()) }
        })?;
        Some(law)
    }

    /// A property takes the forms that it takes in a case.
    fn profile(&self, title: &Title, value: &Value, key: Key) -> Result<Profile, String> {
        let (measure, outer) = (key.own_measure(), self.file.entry.reader);
        let conversion = LawColumn::Number(key).conversion(title, self.file)?;
        if let Some(bare) = value.as_f64().or_else(|| super::numbers::plain(value.as_str()?.trim())) {
            return measure.check(conversion.unwrap_or(Conversion::NONE).apply(bare)).map(Profile::Uniform);
        } else if conversion.is_some() && value.is_object() {
            return Err("a unit in the key goes only with one number; give each value its unit".into());
        }
        let reader = Reader::new(outer.limits, outer.files, Vec::new());
        reader.units.get_or_init(|| self.file.entry.units().clone());
        let profile = law::profile(&Node { measure, ..reader.root(value) }, false);
        let first = |errors: Vec<InputError>| errors.first().map(InputError::to_string).unwrap_or_default();
        reader.finish(profile).map(|read| read.0).map_err(first)
    }
}
