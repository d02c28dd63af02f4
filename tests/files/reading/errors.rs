//! What is refused, where, and with what remedy.

use super::*;

/// Each row has changes to a good case, and the words that one line of the refusal must hold.
fn check(case: &Value, rows: Value) {
    for row in rows.as_array().unwrap() {
        let words: Vec<_> = row.as_array().unwrap()[1..].iter().map(|word| word.as_str().unwrap()).collect();
        assert_refused(&with(case.clone(), row[0].clone()), &[], &words);
    }
}

#[test]
fn all_errors_come_at_once() {
    let case = with(
        plane(),
        json!({
            "/domain/max": [3000, -1],
            "/mesh/cells/0": 0,
            "/material/viscosity": null,
            "/material/permeabilty": 1,
            "/cracks/0/normal_stiffness": -1,
            "/wells/0/rate": "3 MPa",
            "/time/outputs": [1, 1e9],
            "/probes/0/position/1": true
        }),
    );
    let message = load(&case, &[]).unwrap_err();
    let pointers: Vec<_> = message.lines().map(|line| line.split(": ").next().unwrap()).collect();
    assert_eq!(
        pointers,
        [
            "/domain/max",
            "/mesh/cells/0",
            "/material/permeabilty",
            "/material/viscosity",
            "/wells/0/rate",
            "/cracks/0/normal_stiffness",
            "/time/outputs/1",
            "/probes/0/position/1"
        ]
    );
    assert_says(&message, &["did you mean \"permeability\""]);
    assert_says(&message, &["must not be negative; use 0 for an open crack"]);
}

#[test]
fn bad_quantities() {
    check(
        &plane(),
        json!([
            [{"/material/permeability": "10 MPa"}, "/material/permeability", "wrong dimension", "\"mD\""],
            [{"/wells/0/rate": "100 m3/day"}, "/wells/0/rate", "\"m2/day\"", "per unit thickness"],
            [{"/material/shear_modulus": "22 Gpa"}, "unknown unit", "\"GPa\""],
            [{"/material/shear_modulus": "22,5 GPa"}, "decimal comma"],
            [{"/material/shear_modulus": "22 000 MPa"}, "thousands"],
            [{"/material/shear_modulus": "22"}, "has no unit"],
            [{"/material/shear_modulus": 1e300}, "too large"],
            [{"/material/shear_modulus": "1e999 Pa"}, "too large"],
            [{"/material/viscosity": 1e-300}, "too small"],
            [{"/material/poisson_ratio": 0.5}, "below 0.5"],
            [{"/material/permeability": 0}, "above 0", "1e-24"],
            [{"/material/youngs_modulus": 1}, "/material/youngs_modulus", "cannot go with"],
            [{"/cracks/0/transmissivity": "1e999 m/(Pa s)"}, "too large", "infinite"],
            [{"/cracks/0/transmissivity": "1 km/MPa h"}, "two ways"],
            [{"/units/length": "MPa"}, "/units/length", "\"km\""]
        ]),
    );
}

#[test]
fn misplaced_things() {
    check(
        &plane(),
        json!([
            [{"/probes/0/position": [700, 2001]}, "/probes/0/position", "outside", "0 to 2000"],
            [{"/probes/0/position": [1, 2, 3]}, "/probes/0/position", "2 coordinates"],
            [{"/wells/0": {"name": "w", "position": [-5, 5], "radius": 1, "rate": 1}}, "/wells/0/position", "outside"],
            [{"/wells/0/box": {"min": [3000, 0], "max": [4000, 1]}}, "/wells/0/box", "outside"],
            [{"/cracks/0/points": [[-2, 0], [-1, 5]]}, "/cracks/0/points", "outside"],
            [{"/regions": [{"polygon": [[-9, 1], [1, -9], [-9, -9]], "pressure": 0}]}, "/regions/0/polygon", "outside"],
            [{"/regions": [{"polygon": [[0, 0], [9, 9], [9, 0], [0, 5]], "pressure": 0}]}, "crosses itself"],
            [{"/mesh/refine": {"min": [5, 5], "max": [9, 2500]}}, "/mesh/refine/max", "outside"],
            [{"/mesh/cells": [1e30, 1e30]}, "/mesh/cells", "memory"],
            [{"/boundaries/zmin/pressure": 0}, "/boundaries/zmin", "2D"],
            [{"/cracks": [{"name": "a", "points": [[9, 9], [99, 99]]},
                {"name": "b", "points": [[50, 50], [200, 200]]}]},
                "/cracks/1", "\"a\"", "\"b\"", "overlaps"],
            [{"/probes": [{"name": "p", "position": [1, 1]}, {"name": "p", "position": [2, 2]}]},
                "/probes/1/name", "repeated"]
        ]),
    );
}

#[test]
fn contradictions() {
    let varying = json!({"along": [0, 0.5, 1], "values": [4, 1, 4]});
    check(
        &plane(),
        json!([
            [{"/boundaries/xmax/flux": 1}, "/boundaries/xmax/flux", "\"pressure\""],
            [{"/method/hessian_terms": true}, "/method/hessian_terms", "published"],
            [{"/method/enforcement": "weak", "/cracks/0/conductivity": 1}, "/cracks/0/conductivity", "conduit"],
            [{"/method/enforcement": "strong", "/cracks/0/friction": {"coefficient": 1, "slips": true}},
                "/friction/slips"],
            [{"/cracks/0/coupling_stiffness": 1}, "/cracks/0/coupling_stiffness", "infinite"],
            [{"/cracks/0/normal_stiffness": varying, "/cracks/0/shear_stiffness": 1,
                "/cracks/0/coupling_stiffness": 1.5},
                "positive semi-definite", "at 0.5"],
            [{"/cracks/0/transmissivity": {"along": [0, 0.9], "values": [1, 2]}}, "/transmissivity/along", "end at 1"],
            [{"/cracks/0/friction/slips": true}, "/cracks/0/friction/coefficient", "missing"],
            [{"/wells/0/rate": {"times": [0, 0], "values": [1, 2]}}, "/wells/0/rate/times/1"],
            [{"/wells/0/rate": {"times": [0, 1], "values": [1]}}, "/wells/0/rate/values", "has 1"],
            [{"/wells/0/rate": {"times": ["2025-01-01"], "values": [1]}}, "time.start"],
            [{"/time/start": "03/04/2025"}, "/time/start", "ambiguous"],
            [{"/time/outputs": [5, 1]}, "/time/outputs/1", "sort"],
            [{"/time/steady": true}, "/time/end", "steady"]
        ]),
    );
    let disc = json!({"name": "d", "disc": {"center": [2, 2, -2], "normal": [1, 0, 0], "radius": 1}});
    check(
        &with(solid(), json!({"/cracks": [disc]})),
        json!([
            [{"/cracks/0/coupling_viscosity": 1}, "/cracks/0/coupling_viscosity", "3D"],
            [{"/cracks/0/shear_stiffness": varying}, "/cracks/0/shear_stiffness", "only in 2D"],
            [{"/cracks/0/disc/normal": [0, 0, 0]}, "/cracks/0/disc/normal"],
            [{"/cracks/0": {"name": "d", "points": []}}, "/cracks/0/points", "\"disc\""],
            [{"/cracks/0": {"name": "d", "surface": {"vertices": [[1, 1, -1]], "triangles": [[0, 0, 1]]}}},
                "/triangles/0/2"],
            [{"/wells/0/rate": "1 m2/s"}, "\"m3/day\""]
        ]),
    );
}

#[test]
fn limits_name_their_flags() {
    check(
        &plane(),
        json!([
            [{"/time/outputs": 1e18}, "/time/outputs", "--max-outputs"],
            [{"/wells": vec![0; 10_001]}, "/wells", "--max-wells"],
            [{"/regions": vec![0; 10_001]}, "/regions", "--max-regions"],
            [{"/probes": vec![0; 100_001]}, "/probes", "--max-probes"],
            [{"/cracks": vec![0; 100_001]}, "/cracks", "--max-cracks"],
            [{"/material/permeability": {"cells": [100_000, 100_000], "values": [1]}}, "--max-values"]
        ]),
    );
    assert_says(&Case::from_json("[".repeat(100_000)).unwrap_err().to_string(), &["--max-nesting"]);

    let many = load(&with(plane(), json!({"/probes": vec![0; 50_000]})), &[]).unwrap_err();
    assert_eq!(many.lines().count(), 1001);
}

#[test]
fn a_file_must_lie_beside_the_case() {
    for name in ["../faults.csv", "/faults.csv", "C:\\faults.csv", ""] {
        assert_refused(&with(plane(), json!({"/cracks/0": {"file": name}})), &[], &["/cracks/0/file", "copy or link"]);
    }
    let case = with(plane(), json!({"/cracks/0": {"file": "faults.csv"}}));
    assert_refused(&case, &[], &["cannot read \"faults.csv\""]);
    assert_says(&Case::from_json(case.to_string()).unwrap_err().to_string(), &["-F faults.csv=@faults.csv"]);
}
