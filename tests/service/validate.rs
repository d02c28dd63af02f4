//! `/v1/validate` and `/v1/schema`.

use serde_json::json;

use crate::{
    cases::{FAULTS, chosen, small, sweep, with, with_data_file},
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
    assert_eq!(verdict["unknowns_range"], json!([verdict["unknowns"], verdict["unknowns"]]));
    assert!(verdict["warnings"].to_string().contains("injector"), "{verdict}");

    let study = sweep(with_data_file(), "/wells/0/rate", json!([1, 2, 3])).to_string();
    let verdict = server.post_parts("/v1/validate", &[("case", study.as_bytes()), ("faults.csv", FAULTS)]).json(200);
    assert_eq!(verdict["members"], 3);
    assert!(list(&server.get("/v1/jobs").json(200)["jobs"]).is_empty());
}

#[test]
fn a_chosen_mesh_ranges_from_its_first_pass_to_the_nearer_limit() {
    let server = Server::start(&["--max-job-memory", "500MB"]);
    let verdict =
        |most: u64| server.post("/v1/validate", &with(chosen(0.1), "/mesh/max_unknowns", json!(most))).json(200);
    let (by_case, by_memory) = (verdict(30_000), verdict(1_000_000_000));
    assert_eq!(by_case["unknowns_range"], json!([by_case["unknowns"], 30_000]));
    assert!(by_case["unknowns"].as_u64().unwrap() < 30_000 && by_case["memory_bytes"].is_u64(), "{by_case}");
    let by_default = server.post("/v1/validate", &chosen(0.1)).json(200)["unknowns_range"][1].as_u64().unwrap();
    assert!((30_000..2_000_000).contains(&by_default), "{by_default}");
    assert!(by_memory["unknowns_range"][1].as_u64().unwrap().abs_diff(by_default) <= 1, "{by_memory}");
}

#[test]
fn a_first_pass_that_does_not_fit_is_not_blamed_on_cells() {
    let mut case = small();
    case.as_object_mut().unwrap().remove("mesh");
    let problem = Server::start(&["--max-job-memory", "1MB"]).post("/v1/jobs", &case).problem(422, "--max-job-memory");
    assert_eq!(problem["errors"][0]["pointer"], "/mesh");
    assert!(!problem.to_string().contains("cells"), "{problem}");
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
