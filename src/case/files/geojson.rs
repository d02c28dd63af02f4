//! 2D cracks from the lines of a GeoJSON file, whose coordinates are the case's own.

use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use super::{
    DataFile, Location,
    crack_record::{CrackRecord, LawColumn, flag, given_scale, pressure_side},
    title::{NAME, Title},
};
use crate::{
    case::{
        declaration::Key,
        json::{Document, Refusal},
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

pub fn read(file: &DataFile, text: &str) -> Option<Vec<CrackRecord>> {
    let root = match Document::read(text.as_bytes(), file.entry.reader.limits) {
        Ok(document) if document.errors.is_empty() => document.value,
        Ok(Document { errors, .. }) | Err(Refusal::Invalid(errors)) => {
            return file.refuse(Location::Whole, errors.first()?);
        }
        Err(Refusal::Syntax { line, column, detail }) => return file.refuse(Location::At(line, column), detail),
    };
    let system = root["crs"]["properties"]["name"].as_str().unwrap_or_default();
    if system.ends_with("CRS84") || system.ends_with(":4326") {
        let detail = "says that it is in longitude and latitude, but is read as lengths; project it first";
        file.warn(Location::Whole, detail);
    }
    let features = match (root["type"].as_str(), root["features"].as_array()) {
        (Some("FeatureCollection"), Some(features)) => features.iter().zip(places(text)).collect(),
        (Some("FeatureCollection") | None, _) => {
            return file
                .refuse(Location::At(1, 1), "is not GeoJSON; give a FeatureCollection with LineString \"features\"");
        }
        _ => vec![(&root, Location::At(1, 1))],
    };
    let scale = given_scale(file)?;
    let records = file.each(features, |(feature, place)| Feature { file, place, scale }.read(feature))?;
    let records: Vec<_> = records.into_iter().flatten().collect();
    file.node.count(Counted::Cracks, records.len().saturating_sub(1))?;
    Some(records)
}

/// Where each feature of a collection starts.
fn places(text: &str) -> impl Iterator<Item = Location> {
    #[derive(Default, Deserialize)]
    struct Collection<'a> {
        #[serde(borrow)]
        features: Vec<&'a RawValue>,
    }
    let (mut rest, mut at) = (text, (1, 1));
    let starts =
        serde_json::from_str::<Collection>(text).unwrap_or_default().features.into_iter().map(move |feature| {
            let (passed, from) = rest.split_at(feature.get().as_ptr().addr() - rest.as_ptr().addr());
            let (lines, column) = crate::case::text::place_after(passed);
            at = (at.0 + lines - 1, if lines == 1 { at.1 + column - 1 } else { column });
            rest = from;
            Location::At(at.0, at.1)
        });
    starts.chain(std::iter::repeat(Location::Whole))
}

struct Feature<'a> {
    file: &'a DataFile<'a>,
    place: Location,
    scale: Conversion,
}

impl Feature<'_> {
    fn read(&self, feature: &Value) -> Option<Vec<CrackRecord>> {
        let geometry = if feature["type"] == "Feature" { &feature["geometry"] } else { feature };
        if geometry.is_null() {
            self.file.warn(self.place, "this feature has no geometry, and is left out");
            return Some(Vec::new());
        }
        let mut lines = Vec::new();
        let lines = self.file.accept(self.place, collect_lines(geometry, &mut lines).map(|()| lines))?;
        let (name, law) = self.properties(feature)?;
        let several = lines.len() > 1 && !name.is_empty();
        self.file.each(lines.into_iter().zip(1..), |(line, part)| {
            self.file.node.count(Counted::Points, line.len() + law.knots())?;
            let mut record =
                CrackRecord::new(&if several { format!("{name}-{part}") } else { name.clone() }, self.place);
            record.points = line.iter().map(|position| self.point(position)).collect::<Option<_>>()?;
            record.law = law.clone();
            Some(record)
        })
    }

    fn point(&self, position: &Value) -> Option<[f64; 3]> {
        let Some((x, y)) = position[0].as_f64().zip(position[1].as_f64()) else {
            let detail = format!("{} is not a position; give [x, y]", quoted(&position.to_string()));
            return self.file.refuse(self.place, detail);
        };
        if position[2].as_f64().is_some_and(|z| z != 0.0) {
            self.file.warn(Location::Whole, "its third coordinates are not used in a 2D case");
        }
        Some([self.scale.apply(x), self.scale.apply(y), 0.0])
    }

    fn properties(&self, feature: &Value) -> Option<(String, GivenLaw)> {
        let mut properties = Vec::new();
        for (key, value) in feature["properties"].as_object().into_iter().flatten() {
            match value.as_object().filter(|inner| key == "friction" && !inner.contains_key("along")) {
                Some(inner) => {
                    properties.extend(inner.iter().map(|(key, value)| (Title::new(&format!("friction_{key}")), value)))
                }
                None => properties.push((Title::new(key), value)),
            }
        }
        properties.retain(|(_, value)| !value.is_null() && *value != "");
        let named = NAME.iter().find_map(|key| properties.iter().position(|(title, _)| title.key == *key));
        let name = named.map_or(&feature["id"], |index| properties.remove(index).1);
        let name =
            if name.is_null() { String::new() } else { name.as_str().map_or_else(|| name.to_string(), str::to_owned) };
        if name.len() > super::crack_record::LONGEST_NAME {
            return self.file.refuse(self.place, format!("the name {} is too long; shorten it", quoted(&name)));
        }
        let mut law = GivenLaw::default();
        self.file.each(properties, |(title, value)| {
            let about = |error: String| format!("under {}, {error}", quoted(&title.name));
            let repeated = match LawColumn::of(&title, self.file, self.place)? {
                Some(LawColumn::Number(key)) => {
                    let profile = self.file.accept(self.place, self.profile(&title, value, key).map_err(about))?;
                    law.profiles.insert(key.name, profile).is_some()
                }
                Some(LawColumn::Slips) => {
                    let slips = flag(value.to_string().trim_matches('"')).map_err(about);
                    law.slips.replace(self.file.accept(self.place, slips)?).is_some()
                }
                Some(LawColumn::Pressure) => {
                    let side = pressure_side(value.to_string().trim_matches('"')).map_err(about);
                    law.pressure.replace(PRESSURE_SIDES[self.file.accept(self.place, side)?].1).is_some()
                }
                None => false,
            };
            if repeated {
                self.file.refuse(self.place, about("the property is given twice; keep one".into()))
            } else {
                Some(())
            }
        })?;
        Some((name, law))
    }

    /// A property takes the forms that it takes in a case.
    fn profile(&self, title: &Title, value: &Value, key: Key) -> Result<Profile, String> {
        let (measure, outer) = (key.own_measure(), self.file.entry.reader);
        let conversion = title.conversion(measure.dimension, self.file)?;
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

fn collect_lines<'a>(geometry: &'a Value, lines: &mut Vec<&'a [Value]>) -> Result<(), String> {
    let list = |value: &'a Value| match value.as_array() {
        Some(items) if !items.is_empty() => Ok(&items[..]),
        _ => Err("a geometry has no list of coordinates; mend the feature, or remove it".to_owned()),
    };
    match geometry["type"].as_str().unwrap_or_default() {
        "LineString" => lines.push(list(&geometry["coordinates"])?),
        "MultiLineString" => {
            lines.extend(list(&geometry["coordinates"])?.iter().map(list).collect::<Result<Vec<_>, _>>()?)
        }
        "GeometryCollection" => {
            list(&geometry["geometries"])?.iter().try_for_each(|part| collect_lines(part, lines))?
        }
        other => {
            let remedy = "give a LineString or a MultiLineString";
            return Err(format!("a geometry of the type {} is not a crack; {remedy}", quoted(other)));
        }
    }
    Ok(())
}
