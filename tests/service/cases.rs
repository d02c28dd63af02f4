//! Cases that are quick, and one that is not.

use serde_json::{Value, json};

/// A well beside a sealing crack, in a sealed box. By the two outputs it has put in 1e-5 and 2e-5.
pub fn small() -> Value {
    json!({
        "name": "small",
        "units": {"length": "km", "pressure": "MPa", "time": "h"},
        "domain": {"min": [0, 0], "max": [1, 1]},
        "mesh": {"cells": [10, 10]},
        "material": {
            "shear_modulus": 22000, "poisson_ratio": 0.25, "biot_coefficient": 0.25,
            "compressibility": 8.5e-5, "permeability": "1e-14 m2", "viscosity": "2e-4 Pa s"
        },
        "boundaries": {"xmin": {"displacement": [0, 0]}, "xmax": {"displacement": [0, 0]}},
        "wells": [{"name": "injector", "position": [0.3, 0.3], "radius": 0.25, "rate": 1e-5}],
        "cracks": [{"name": "fault", "points": [[0.22, 0.43], [0.81, 0.67]]}],
        "time": {"end": 2, "outputs": 2},
        "probes": [{"name": "well", "position": [0.3, 0.3]}]
    })
}

/// An injector beside a sealing fault, between drained rollers 2 km apart.
pub fn injection(dimension: usize, cells: usize) -> Value {
    let sides = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"].into_iter().take(2 * dimension).enumerate();
    let roller = |axis: usize| Vec::from_iter((0..dimension).map(|other| (other == axis).then_some(0)));
    let sides = sides.map(|(side, name)| (name, json!({"displacement": roller(side / 2), "pressure": 0})));
    let at = |x: u32, y: u32| json!([x, y, 1000][..dimension]);
    let (well, crack) = match dimension {
        2 => (
            json!({"radius": 80, "rate": {"times": [0, 30], "values": [20, 0]}}),
            json!({"points": [[900, 400], [1200, 1500]]}),
        ),
        _ => (
            json!({"radius": 250, "rate": 2e4}),
            json!({"disc": {"center": at(1000, 1050), "normal": [-0.5, 0.866, 0.05], "radius": 650}}),
        ),
    };
    json!({
        "units": {"length": "m", "pressure": "MPa", "time": "day"},
        "domain": {"min": vec![0; dimension], "max": vec![2000; dimension]},
        "mesh": {"cells": vec![cells; dimension]},
        "material": {
            "youngs_modulus": "25 GPa", "poisson_ratio": 0.25, "biot_coefficient": 0.8,
            "compressibility": "1e-10 1/Pa", "permeability": "10 mD", "viscosity": "0.3 cP"
        },
        "boundaries": Value::from_iter(sides),
        "wells": [with(with(well, "/name", json!("injector")), "/position", at(800, 900))],
        "cracks": [with(crack, "/name", json!("fault"))],
        "probes": [{"name": "before", "position": at(1000, 900)}, {"name": "behind", "position": at(1100, 900)}],
        "time": {"end": 40, "outputs": [1, 10, 30, 40]}
    })
}

/// `case` with the value at `pointer` set. Its parent must be there.
pub fn with(mut case: Value, pointer: &str, value: Value) -> Value {
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    case.pointer_mut(parent).unwrap()[key] = value;
    case
}

/// Runs for far longer than any test, unless it is stopped.
pub fn endless() -> Value {
    let case = with(small(), "/mesh/cells", json!([56, 56]));
    let case = with(case, "/time", json!({"end": 1000, "outputs": 10_000}));
    with(with(case, "/method", json!({"integrator": "sdirk2"})), "/output", json!({"fields": []}))
}

/// [`small`] on a mesh that the program chooses.
pub fn chosen(tolerance: f64) -> Value {
    with(small(), "/mesh", json!({"tolerance": tolerance}))
}

/// [`small`], with its crack in [`FAULTS`].
pub fn with_data_file() -> Value {
    with(small(), "/cracks", json!([{"file": "faults.csv"}]))
}

pub const FAULTS: &[u8] = b"name,x,y\nfault,0.22,0.43\nfault,0.81,0.67\n";

pub fn sweep(case: Value, pointer: &str, values: Value) -> Value {
    json!({"case": case, "sweep": {pointer: values}})
}

/// [`with_data_file`], whose fault starts at a slip tendency of 0.5, under 100 draws of its friction from 0.3 to 0.8.
pub fn uncertain() -> Value {
    let case = with(with_data_file(), "/cracks/0/friction", json!({"coefficient": 0.6}));
    let (sin, cos) = (2.0 * 0.24_f64.atan2(0.59)).sin_cos();
    let stress = json!({"xx": -1e3 - 500.0 * sin, "yy": -1e3 + 500.0 * sin, "xy": 500.0 * cos});
    let parameters = json!({"/cracks/0/friction/coefficient": {"uniform": [0.3, 0.8]}});
    json!({"case": with(case, "/in_situ", json!({"stress": stress})), "uncertainty": {"samples": 100, "parameters": parameters}})
}
