//! The shapes that regions, cracks and wells get from a case.

mod beside;
mod crack_files;
mod horizon_files;
mod layers;
mod shapefiles;
mod spellings;
mod systems;

use serde_json::{Value, json};

use super::{Case, Files, Limits, from_value};
use crate::{
    geometry::Vector,
    model::{AnyModel, Model, RegionShape},
};

/// A case with one region, which holds its pressure.
fn case(min: &[f64], max: &[f64], mut region: Value, cracks: Value) -> Value {
    region["pressure"] = 1.into();
    json!({
        "domain": {"min": min, "max": max},
        "mesh": {"cells": vec![2; min.len()]},
        "material": {
            "shear_modulus": 1e9, "poisson_ratio": 0.25, "biot_coefficient": 1, "compressibility": 1e-10,
            "permeability": 1e-15, "viscosity": 1e-3
        },
        "regions": [region],
        "cracks": cracks,
        "time": {"steady": true}
    })
}

/// From 100 to 200 along x, and from -100 to 0 in height.
fn section(region: Value, cracks: Value) -> Value {
    case(&[100.0, -100.0], &[200.0, 0.0], region, cracks)
}

/// The map of the files in `tests/files/reading/data/horizons`.
fn block(region: Value, cracks: Value) -> Value {
    case(&[1000.0, 5000.0, -3000.0], &[1400.0, 5300.0, -1000.0], region, cracks)
}

/// A case with no regions, and the cracks of the file "data". `keys` stand beside its name.
fn faulted(min: &[f64], max: &[f64], mut keys: Value) -> Value {
    keys["file"] = "data".into();
    let mut case = case(min, max, json!({}), json!([keys]));
    case["regions"].take();
    case
}

/// A collection with a line for each feature's properties and coordinates.
fn geojson(crs: Option<&str>, features: &[(Value, Value)]) -> Vec<u8> {
    let feature = |(properties, line): &(Value, Value)| {
        let kind = if line[0][0].is_array() { "MultiLineString" } else { "LineString" };
        json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": line}})
    };
    let mut root = json!({"type": "FeatureCollection", "features": features.iter().map(feature).collect::<Vec<_>>()});
    if let Some(name) = crs {
        root["crs"] = json!({"type": "name", "properties": {"name": name}});
    }
    root.to_string().into()
}

/// `file` is attached as "data". The errors come a line each.
fn try_read(case: &Value, file: &[u8]) -> Result<Case, String> {
    try_attached(case, vec![("data".into(), file.into())])
}

fn try_attached(case: &Value, parts: Vec<(String, Vec<u8>)>) -> Result<Case, String> {
    from_value(case, &Files::attached(parts), &Limits::default())
        .map_err(|errors| errors.iter().map(|error| format!("{}: {}\n", error.pointer, error.detail)).collect())
}

#[track_caller]
fn read(case: &Value, file: &[u8]) -> Case {
    try_read(case, file).unwrap_or_else(|errors| panic!("{errors}in {}", String::from_utf8_lossy(file)))
}

#[track_caller]
fn assert_says(lines: &str, words: &[&str]) {
    assert!(lines.lines().any(|line| words.iter().all(|word| line.contains(word))), "no {words:?} in:\n{lines}");
}

#[track_caller]
fn assert_refused(case: &Value, file: &[u8], words: &[&str]) {
    let Err(errors) = try_read(case, file) else { panic!("it was taken, not refused with {words:?}") };
    assert_says(&errors, words);
}

#[track_caller]
fn assert_warns(case: &Case, words: &[&str]) {
    assert_says(&case.warnings.join("\n"), words);
}

fn plane(case: &Case) -> &Model<2> {
    let AnyModel::Plane(model) = &case.model else { panic!("it is not 2D") };
    model
}

fn solid(case: &Case) -> &Model<3> {
    let AnyModel::Solid(model) = &case.model else { panic!("it is not 3D") };
    model
}

/// The 2D cracks have these names and vertices, in the user's coordinates.
#[track_caller]
fn assert_traces<S: AsRef<str>, P: AsRef<[[f64; 2]]>>(case: &Case, wanted: &[(S, P)], tolerance: f64) {
    let model = plane(case);
    let names: Vec<_> = model.cracks.iter().map(|crack| &crack.name).collect();
    assert_eq!(names, wanted.iter().map(|crack| crack.0.as_ref()).collect::<Vec<_>>());
    for (crack, (_, points)) in model.cracks.iter().zip(wanted) {
        let found: Vec<_> =
            crack.shape.facets().flat_map(|facet| facet.corners()).map(|it| it + model.origin).collect();
        let points: Vec<_> = points.as_ref().windows(2).flatten().map(|&point| Vector::from(point)).collect();
        let agree = found.len() == points.len() && found.iter().zip(&points).all(|(a, b)| (a - b).norm() <= tolerance);
        assert!(agree, "{} is at {found:?}, not at {points:?}", crack.name);
    }
}

/// Whether the region holds a position in the user's coordinates.
fn holds(case: &Case, position: &[f64]) -> bool {
    fn holds<const D: usize>(model: &Model<D>, position: &[f64]) -> bool {
        model.regions[0].shape.contains(&(Vector::from_column_slice(position) - model.origin))
    }
    match &case.model {
        AnyModel::Plane(model) => holds(model, position),
        AnyModel::Solid(model) => holds(model, position),
    }
}

/// The height of the layer's top over a place on the map, in the user's coordinates.
fn top(case: &Case, place: &[f64]) -> f64 {
    fn top<const D: usize>(model: &Model<D>, place: &[f64]) -> f64 {
        let RegionShape::Layer { top, .. } = &model.regions[0].shape else { panic!("it is no layer") };
        let position = Vector::from_fn(|axis, _| place.get(axis).copied().unwrap_or_default());
        top.height(&(position - model.origin)) + model.origin[D - 1]
    }
    match &case.model {
        AnyModel::Plane(model) => top(model, place),
        AnyModel::Solid(model) => top(model, place),
    }
}

/// The layer's top passes through each of the points.
#[track_caller]
fn assert_top<const D: usize>(case: &Case, points: &[[f64; D]]) {
    for point in points {
        let height = top(case, &point[..D - 1]);
        assert!((height - point[D - 1]).abs() < 1e-6, "the top is at {height}, not at {point:?}");
    }
}
