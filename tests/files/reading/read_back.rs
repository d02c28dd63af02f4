//! What the program made of a table, read back from its results.

use super::*;

/// A box in metres, bars and days whose mesh has these cells.
fn block(cells: &[usize]) -> Value {
    let (min, max) = (vec![0; cells.len()], vec![1; cells.len()]);
    with(
        plane(),
        json!({
            "/units": {"length": "m", "pressure": "bar", "time": "day"},
            "/domain": {"min": min, "max": max}, "/mesh/cells": cells, "/cracks": [], "/probes": [],
            "/material/shear_modulus": "10 GPa", "/material/viscosity": "1 cP",
            "/boundaries/xmin/displacement": min, "/wells/0/box": {"min": min, "max": max}, "/time": {"steady": true}
        }),
    )
}

/// Its permeability is the table in `data`, in mD, with these further keys.
pub fn rock(cells: &[usize], keys: Value) -> Value {
    let mut table = json!({"cells": cells, "file": "data", "unit": "mD"});
    table.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    with(block(cells), json!({"/material/permeability": table, "/output/fields": ["eclipse"]}))
}

/// `want` is in mD, with x fastest and every axis rising.
#[track_caller]
pub fn assert_rock(case: &Value, data: &[u8], want: &[f64]) {
    let what = format!("{}\n{}", case["material"]["permeability"], String::from_utf8_lossy(data));
    let folder = tempfile::tempdir().unwrap();
    load(case, &[("data", data)]).unwrap_or_else(|error| panic!("{error}\nin {what}")).run(folder.path()).unwrap();
    let init = fs::read(folder.path().join("POROSHIFT.INIT")).unwrap();
    let start = init.windows(8).position(|name| name == b"PERMX   ").unwrap() + 24;
    let stored: Vec<_> =
        init[start..].as_chunks().0[..want.len()].iter().map(|&it| f32::from_be_bytes(it).into()).collect();
    let layers = case["mesh"]["cells"][2].as_u64().unwrap_or(1) as usize;
    assert_near(&Vec::from_iter(stored.rchunks(want.len() / layers).flatten().copied()), want, &what);
}

/// A 3D case from 1 January 2025, whose well `w` takes its rate from `data`, with these further keys.
pub fn pumped(days: &[f64], keys: Value) -> Value {
    let mut rate = json!({"file": "data"});
    rate.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    let time = json!({"start": "2025-01-01", "end": days.last(), "outputs": days});
    with(block(&[1, 1, 1]), json!({"/wells/0/rate": rate, "/time": time}))
}

/// `want` is the first well's volume at each output, in m³. Gives the result.
#[track_caller]
pub fn assert_volumes(case: &Value, data: &[u8], want: &[f64]) -> Value {
    let result = solve(case, &[("data", data)]);
    let volumes = result["wells"].as_object().unwrap().values().next().unwrap()["volume"].clone();
    assert_near(&serde_json::from_value::<Vec<f64>>(volumes).unwrap(), want, &String::from_utf8_lossy(data));
    result
}

#[track_caller]
fn assert_near(got: &[f64], want: &[f64], what: &str) {
    let is_near = got.len() == want.len() && got.iter().zip(want).all(|(got, want)| (got / want - 1.0).abs() < 1e-6);
    assert!(is_near, "{got:?} is not {want:?}, for\n{what}");
}
