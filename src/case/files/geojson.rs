//! The lines of a GeoJSON file (RFC 7946), and the `crs` member of its older form.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use super::{
    DataFile, Location,
    crack_record::CrackRecord,
    features::{self, Feature},
    placing::Claim,
};
use crate::case::{
    json::{Document, Refusal},
    limits::Counted,
    text::quoted,
};

pub fn read(file: &DataFile, text: &str) -> Option<(Vec<CrackRecord>, Claim)> {
    let root = match Document::read(text.as_bytes(), file.entry.reader.limits) {
        Ok(document) if document.errors.is_empty() => document.value,
        Ok(Document { errors, .. }) | Err(Refusal::Invalid(errors)) => {
            return file.refuse(Location::Whole, errors.first()?);
        }
        Err(Refusal::Syntax { line, column, detail }) => return file.refuse(Location::At(line, column), detail),
    };
    let features: Vec<_> = match (root["type"].as_str(), root["features"].as_array()) {
        (Some("FeatureCollection"), Some(features)) => features.iter().zip(places(text)).collect(),
        (Some("FeatureCollection") | None, _) => {
            return file
                .refuse(Location::At(1, 1), "is not GeoJSON; give a FeatureCollection with LineString \"features\"");
        }
        _ => vec![(&root, Location::At(1, 1))],
    };
    // The older form lets a feature or a geometry name its system too.
    let mut system = None;
    let features = file.each(features, |(feature, place)| {
        let geometry = if feature["type"] == "Feature" { &feature["geometry"] } else { feature };
        let own = [geometry, feature, &root].into_iter().map(|object| &object["crs"]).find(|crs| !crs.is_null());
        if !geometry.is_null() && *system.get_or_insert(own) != own {
            return file.refuse(place, "this feature's \"crs\" is not that of those above; give the file one system");
        }
        let lines = if geometry.is_null() { Vec::new() } else { lines(file, geometry, place)? };
        Some(Feature { place, id: &feature["id"], lines, attributes: attributes(&feature["properties"]) })
    })?;
    let claim = system.flatten().map_or(Claim::GeoJson, |crs| Claim::System(system_name(crs)));
    Some((features::cracks(file, &features, &[])?, claim))
}

/// The member's own text stands in for a name that it lacks, and is then no known system.
fn system_name(crs: &Value) -> String {
    match (crs["properties"]["name"].as_str().or(crs.as_str()), &crs["properties"]["code"]) {
        (Some(name), _) => name.into(),
        (None, Value::Null) => crs.to_string(),
        (None, code) => format!("EPSG:{}", code.to_string().trim_matches('"')),
    }
}

fn lines(file: &DataFile, geometry: &Value, place: Location) -> Option<Vec<Vec<[f64; 3]>>> {
    let mut lines = Vec::new();
    let lines = file.accept(place, collect_lines(geometry, &mut lines).map(|()| lines))?;
    let point = |position: &Value| match [0, 1, 2].map(|axis| position[axis].as_f64()) {
        [Some(x), Some(y), z] => Some([x, y, z.unwrap_or_default()]),
        _ => file.refuse(place, format!("{} is not a position; give [x, y]", quoted(&position.to_string()))),
    };
    file.each(lines, |line| {
        file.node.count(Counted::Points, line.len())?;
        line.iter().map(point).collect()
    })
}

/// The keys of an object under `friction` stand for themselves.
fn attributes(properties: &Value) -> Vec<(Cow<'_, str>, Cow<'_, Value>)> {
    let mut all = Vec::new();
    for (key, value) in properties.as_object().into_iter().flatten() {
        match value.as_object().filter(|inner| key == "friction" && !inner.contains_key("along")) {
            Some(inner) => all.extend(inner.iter().map(|(key, value)| (format!("friction_{key}").into(), value))),
            None => all.push((key.into(), value)),
        }
    }
    all.into_iter()
        .filter(|(_, value)| !value.is_null() && *value != "")
        .map(|(key, value)| (key, Cow::Borrowed(value)))
        .collect()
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
