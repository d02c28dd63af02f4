//! `/v1/validate` and `/v1/schema`.

use serde_json::json;

use crate::{
    cases::{FAULTS, small, sweep, with, with_data_file},
    support::{Server, list},
};

#[test]
fn a_good_case_gets_its_size_and_warnings_and_no_job() {
    let server = Server::start(&[]);
    let narrow_well = with(with(small(), "/wells/0/radius", json!(0.001)), "/cracks", json!([]));
    let verdict = server.post("/v1/validate", &narrow_well).json(200);
    // Three unknowns at each of 11 × 11 nodes, less at most the two fixed sides.
    assert!((3 * 121 - 44..=3 * 121).contains(&verdict["unknowns"].as_u64().unwrap()), "{verdict}");
    assert!(verdict["memory_bytes"].as_u64().unwrap() > 0);
    assert!(verdict["warnings"].to_string().contains("injector"), "{verdict}");

    let study = sweep(with_data_file(), "/wells/0/rate", json!([1, 2, 3])).to_string();
    let verdict = server.post_parts("/v1/validate", &[("case", study.as_bytes()), ("faults.csv", FAULTS)]).json(200);
    assert_eq!(verdict["members"], 3);
    assert!(list(&server.get("/v1/jobs").json(200)["jobs"]).is_empty());
}

#[test]
fn a_region_is_outlined_inside_the_domain() {
    let bed = json!([{"name": "bed", "box": {"min": [0, 0], "max": [1, 0.25]}, "material": {"poisson_ratio": 0.3}}]);
    let verdict = Server::start(&[]).post("/v1/validate?outlines=true", &with(small(), "/regions", bed)).json(200);
    let top = json!([[0.0, 0.25], [1.0, 0.25]]);
    assert_eq!(verdict["region_outlines"], json!([{"name": "bed", "segments": [top], "triangles": []}]));
}

#[test]
fn a_bad_case_gets_what_a_submission_would() {
    let server = Server::start(&[]);
    let misspelt = with(small(), "/wels", json!([]));
    let problem = server.post("/v1/jobs", &misspelt).problem(422, "wells");
    assert_eq!(server.post("/v1/validate", &misspelt).problem(422, ""), problem);
    assert_eq!(server.post("/v1/validate?soft=true", &misspelt).json(200), problem);
}

#[test]
fn the_schema_has_the_keys_of_a_case() {
    let schema = Server::start(&[]).get("/v1/schema").json(200);
    assert!(small().as_object().unwrap().keys().all(|key| schema["properties"][key].is_object()));
}
