//! The JSON Schema of a case. It has no references, so it can be set into any other document.

use serde_json::{Map, Value, json};

use super::{dates, files, schedule::INTERPOLATIONS, settings};

/// A key, what it holds, and its schema. A key that ends in `!` is required; any other may be null.
type Entry<'a> = (&'a str, &'a str, Value);

fn object<'a>(entries: impl IntoIterator<Item = Entry<'a>>) -> Value {
    let (mut properties, mut required) = (Map::new(), Vec::new());
    for (key, description, mut schema) in entries {
        let name = key.trim_end_matches('!');
        if name == key {
            schema = or_null(schema);
        } else {
            required.push(name);
        }
        schema["description"] = description.into();
        properties.insert(name.into(), schema);
    }
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

/// Lets a schema take further types, on which its other keywords have no hold.
fn also(mut schema: Value, types: &[&str]) -> Value {
    let mut all = schema["type"].as_array().cloned().unwrap_or_else(|| vec![schema["type"].clone()]);
    all.extend(types.iter().map(|&name| Value::from(name)));
    schema["type"] = all.into();
    schema
}

fn or_null(mut schema: Value) -> Value {
    if let Some(Value::Array(options)) = schema.get_mut("enum") {
        options.push(Value::Null);
    }
    also(schema, &["null"])
}

fn or_quantity(schema: Value) -> Value {
    also(schema, &["number", "string"])
}

fn quantity() -> Value {
    json!({"type": ["number", "string"]})
}

fn text() -> Value {
    json!({"type": "string"})
}

fn flag() -> Value {
    json!({"type": "boolean"})
}

fn whole(least: usize) -> Value {
    json!({"type": "integer", "minimum": least})
}

fn choice<T>(options: &[(&str, T)]) -> Value {
    json!({"type": "string", "enum": options.iter().map(|option| option.0).collect::<Vec<_>>()})
}

fn list(items: Value) -> Value {
    json!({"type": "array", "items": items})
}

fn sized(items: Value, least: usize, most: usize) -> Value {
    json!({"type": "array", "items": items, "minItems": least, "maxItems": most})
}

fn per_axis(items: Value) -> Value {
    sized(items, 2, 3)
}

fn point() -> Value {
    per_axis(quantity())
}

fn corners() -> [Entry<'static>; 2] {
    [("min!", "The lowest corner.", point()), ("max!", "The highest corner.", point())]
}

fn file_options() -> [Entry<'static>; 2] {
    [
        ("decimal", "The file's decimal mark, where it could be either.", choice(&files::MARKS)),
        ("encoding", "The file's code page, such as windows-1250, if it is not Unicode.", text()),
    ]
}

fn schedule() -> Value {
    let entries = [
        ("times", "Rising times, or dates. The load is zero before the first.", list(quantity())),
        ("values", "One per time. The last one is kept.", list(quantity())),
        ("interpolation", "Between the times; step by default.", choice(&INTERPOLATIONS)),
        ("unit", "The unit of the bare values.", text()),
        ("file", "A CSV file with a time or a date column, in place of times and values.", text()),
        ("column", "The file's column of values.", text()),
        ("date_order", "Whether 03/04/2025 has the day or the month first.", choice(&dates::ORDERS)),
    ];
    or_quantity(object(entries.into_iter().chain(file_options())))
}

fn property() -> Value {
    let entries = [
        ("cells!", "The table's even cells along each axis of the domain.", per_axis(whole(1))),
        ("values", "One per cell, x fastest.", list(quantity())),
        ("unit", "The unit of the bare values.", text()),
        ("file", "Plain numbers, .npy or GRDECL, in place of values.", text()),
        ("keyword", "The GRDECL keyword to read.", text()),
        ("minimum", "Smaller values are lifted to this one.", quantity()),
    ];
    or_quantity(object(entries.into_iter().chain(file_options())))
}

fn material() -> Value {
    let mut permeability = also(property(), &["array"]);
    permeability["items"] = property();
    object([
        ("shear_modulus", "G. Give this or youngs_modulus.", property()),
        ("youngs_modulus", "E, drained.", property()),
        ("poisson_ratio", "Drained; above -1 and below 0.5.", property()),
        ("biot_coefficient", "α, from 0 to 1.", property()),
        ("compressibility", "β, the storage at constant strain; may be 0. Give this or biot_modulus.", property()),
        ("biot_modulus", "1/β.", property()),
        ("permeability", "One value, or one per axis.", permeability),
        ("viscosity", "The fluid's.", property()),
    ])
}

fn region() -> Value {
    object([
        ("name", "Its name.", text()),
        ("box", "Its corners. Give this or polygon.", object(corners())),
        ("polygon", "Its outline in x and y.", list(sized(quantity(), 2, 2))),
        ("z_range", "In 3D, a polygon's lowest and highest z; the domain's by default.", sized(quantity(), 2, 2)),
        ("material", "The keys that differ from the case's material.", material()),
        ("pressure", "Holds the pressure in it.", schedule()),
    ])
}

fn boundaries() -> Value {
    let side = object([
        ("displacement", "Per component; null leaves one free.", per_axis(or_null(schedule()))),
        ("traction", "Total, on the free components.", per_axis(or_null(schedule()))),
        ("pressure", "Holds the pressure. Give this or flux.", schedule()),
        ("flux", "Darcy flux, outward.", schedule()),
    ]);
    object(
        ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"]
            .map(|name| (name, "Free and sealed by default.", side.clone())),
    )
}

fn well() -> Value {
    object([
        ("name!", "Its name in the results.", text()),
        ("rate!", "Volume per time, in 2D per unit thickness. Positive injects.", schedule()),
        ("position", "Its centre. Give this, path or box.", point()),
        ("path", "The points of its open stretch.", list(point())),
        ("radius", "The distance from the position or the path over which the rate is spread.", quantity()),
        ("box", "A box with an even source.", object(corners())),
    ])
}

fn crack_shapes() -> [Entry<'static>; 6] {
    let circle = || [("center!", "Its centre.", point()), ("radius!", "Its radius.", quantity())].into_iter();
    let angles =
        ["start_degrees!", "end_degrees!"].map(|key| (key, "Anticlockwise from x.", json!({"type": "number"})));
    let surface = object([
        ("vertices!", "Its points.", list(point())),
        ("triangles!", "Three vertex numbers each, counted from 0.", list(sized(whole(0), 3, 3))),
    ]);
    [
        ("points", "2D: a polyline. The same first and last point close it.", list(point())),
        ("arc", "2D: a circular arc, from start to end.", object(circle().chain(angles))),
        ("spline", "2D: the natural cubic spline through these points.", list(point())),
        ("polygon", "3D: a flat polygon.", list(point())),
        ("disc", "3D: a penny-shaped crack.", object(circle().chain([("normal!", "Of any length.", point())]))),
        ("surface", "3D: a triangulated surface.", surface),
    ]
}

fn crack() -> Value {
    let profile = or_quantity(object([
        ("along!", "2D: rising fractions of the crack's length, from 0 to 1.", list(quantity())),
        ("values!", "One per fraction, linear between them.", list(quantity())),
    ]));
    let friction = object([
        ("coefficient", "μ.", profile.clone()),
        ("cohesion", "0 by default.", profile.clone()),
        ("slips", "Whether it obeys contact and Coulomb's law; false by default.", flag()),
    ]);
    let law = [
        ("transmissivity", "Flux across it per jump in pressure: 0 (the default) seals, up to \"infinite\"."),
        ("normal_stiffness", "Traction per opening: 0 is open, \"infinite\" (the default) is welded."),
        ("shear_stiffness", "Traction per slip: 0 slides freely, \"infinite\" (the default) is welded."),
        ("coupling_stiffness", "2D: the normal-shear entry of the stiffness."),
        ("normal_viscosity", "Traction per rate of opening."),
        ("shear_viscosity", "Traction per rate of slip."),
        ("coupling_viscosity", "2D: the normal-shear entry of the viscosity."),
        ("conductivity", "Permeability times aperture, for flow along it."),
        ("biot_coefficient", "For a conduit: the part of its pressure that pushes its lips apart."),
    ];
    let others = [
        ("name", "Its name in the results; with a file, what starts its cracks' names.", text()),
        ("friction", "Gives the Coulomb stress results.", friction),
        ("file", "CSV or GeoJSON in 2D, TSurf or STL in 3D, in place of a shape.", text()),
        (
            "skip_outside",
            "Leaves out the file's cracks that lie outside the domain, which are otherwise faults.",
            flag(),
        ),
        ("unit", "The unit of the file's coordinates, if it names none.", text()),
    ];
    let law = law.map(|(key, description)| (key, description, profile.clone()));
    object(others.into_iter().chain(crack_shapes()).chain(law).chain(file_options()))
}

fn in_situ() -> Value {
    let stress = object(["xx", "yy", "zz", "xy", "xz", "yz"].map(|key| (key, "0 by default.", quantity())));
    object([
        ("stress", "Total, at the origin. Compression is negative.", stress.clone()),
        ("pressure", "At the origin.", quantity()),
        ("stress_gradient", "Per unit of the last coordinate.", stress),
        ("pressure_gradient", "Per unit of the last coordinate.", quantity()),
    ])
}

fn time() -> Value {
    object([
        ("end", "The time or the date to stop at.", quantity()),
        (
            "outputs",
            "Rising times, or a count of even steps; the end by default.",
            also(list(quantity()), &["integer"]),
        ),
        ("tolerance", "The relative error of the time integration; 1e-4 by default.", quantity()),
        ("steady", "Solves for the state that the last loads lead to.", flag()),
        ("start", "The date of t = 0, such as 2025-01-31.", text()),
    ])
}

/// The JSON Schema of a case.
pub fn schema() -> Value {
    let units = [("length", "m by default."), ("pressure", "Pa by default."), ("time", "s by default.")];
    let growth = ("growth", "The most that a cell outside it outgrows the last; 1.2 by default.", quantity());
    let mesh = object([
        ("cells!", "The count along each axis.", per_axis(whole(1))),
        ("refine", "A box for the cells to fill evenly.", object(corners().into_iter().chain([growth]))),
    ]);
    let method = object([
        ("enforcement", "One of the published schemes, in place of the default one.", choice(&settings::ENFORCEMENTS)),
        ("hessian_terms", "Adds the second-derivative corrections to a published scheme.", flag()),
        ("integrator", "Forces step-by-step integration.", choice(&settings::INTEGRATORS)),
    ]);
    let fields = ("fields", "The formats of the fields; [\"vtu\"] by default.", list(choice(&settings::FIELD_FORMATS)));
    let probe = object([("name!", "Its name in the results.", text()), ("position!", "In the domain.", point())]);
    let mut schema = object([
        ("name", "Free text.", text()),
        (
            "units",
            "The units of bare numbers and of the results.",
            object(units.map(|(key, what)| (key, what, text()))),
        ),
        ("domain!", "A rectangle, or a box in 3D.", object(corners())),
        ("mesh!", "The grid, which need not fit the cracks.", mesh),
        ("material!", "The rock and its fluid.", material()),
        ("regions", "Parts with their own rock or a held pressure. A later one wins.", list(region())),
        ("boundaries", "The conditions on each side.", boundaries()),
        ("wells", "Sources of fluid.", list(well())),
        ("cracks", "Cracks and faults, each with one shape.", list(crack())),
        ("in_situ", "The state that the results are changes from; used for friction.", in_situ()),
        ("initial", "The state at t = 0.", object([("pressure", "The change in pressure.", quantity())])),
        ("time!", "The span and the outputs, or a steady state.", time()),
        ("method", "The scheme and the integrator.", method),
        ("output", "The files to write.", object([fields])),
        ("probes", "Points at which to report the fields.", list(probe)),
        ("$schema", "Where an editor finds this schema.", text()),
    ]);
    schema["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    schema["title"] = "poroshift case".into();
    schema["description"] = "A bare number is in the case's units; a string such as \"22 GPa\" carries its own.".into();
    schema
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::{super::keys, *};

    fn key_sets(schema: &Value, found: &mut BTreeSet<BTreeSet<String>>) {
        if let Some(properties) = schema["properties"].as_object() {
            found.insert(properties.keys().cloned().collect());
            properties.values().for_each(|inner| key_sets(inner, found));
        }
        if let Some(items) = schema.get("items") {
            key_sets(items, found);
        }
    }

    #[test]
    fn its_objects_have_the_keys_that_the_parser_takes() {
        use keys::*;
        let lists = [
            CASE, UNITS, BOX, MESH, REFINE, MATERIAL, TABLE, REGION, BOUNDARIES, SIDE, SCHEDULE, WELL, CRACK, ARC,
            DISC, SURFACE, PROFILE, FRICTION, IN_SITU, STRESS, INITIAL, TIME, METHOD, OUTPUT, PROBE,
        ];
        let mut found = BTreeSet::new();
        key_sets(&schema(), &mut found);
        assert_eq!(found, lists.iter().map(|list| list.iter().map(|&key| key.to_owned()).collect()).collect());
    }
}
