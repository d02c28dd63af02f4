//! What a good case means, and what is said about its idle parts.

use super::*;

#[test]
fn the_examples_are_good() {
    let examples = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let paths =
        examples.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|it| it == "json"));
    let cases: Result<Vec<_>, _> = paths.map(Case::from_file).collect();
    assert!(cases.unwrap().len() >= 4);
}

#[test]
fn field_units_mean_what_they_say() {
    let case = with(
        plane(),
        json!({
            "/domain/max": ["3 km", "6561.679790026247 ft"],
            "/material": {
                "youngs_modulus": "3625943.443 psi", "poisson_ratio": "25 %", "biot_coefficient": 0.8,
                "biot_modulus": "1e5 bar", "permeability": ["10.1325 mD", "1e-10 cm²"], "viscosity": "1 cP"
            },
            "/wells/0/rate": "864 L/(m day)",
            "/time/end": "100 day"
        }),
    );
    assert_same(&solve(&case, &[]), &solve(&plane(), &[]), "field units");
}

#[test]
fn a_region_takes_the_keys_that_it_leaves_out_from_the_case() {
    let cover = json!([[-9000, -10], [9000, -10], [0, 9000]]);
    let case = with(
        plane(),
        json!({
            "/material/shear_modulus": 7e9,
            "/regions": [{"name": "all", "polygon": cover, "material": {"youngs_modulus": 2.5e10}}]
        }),
    );
    assert_same(&solve(&case, &[]), &solve(&plane(), &[]), "a region over all");
}

#[test]
fn a_polygon_over_a_range_of_z_is_a_prism() {
    let region = |shape| with(solid(), json!({"/regions": [with(shape, json!({"/material/permeability": 1e-15}))]}));
    let prism = region(json!({"polygon": [[0, 0], [4, 0], [4, 2.5], [0, 2.5]], "z_range": [-4, -2]}));
    let block = region(json!({"box": {"min": [0, 0, -4], "max": [4, 2.5, -2]}}));
    assert_same(&solve(&prism, &[]), &solve(&block, &[]), "a prism");
}

#[test]
fn outputs_land_on_schedule_times_and_the_end() {
    let sums: Vec<f64> = (1..=10).map(|count| vec![0.1; count].iter().fold(0.0, |sum, step| sum + step)).collect();
    assert!(sums[2] != 0.3 && sums[9] != 1.0);
    let rate = json!({"times": [0, 0.3], "values": [1, 0]});
    let result = solve(&with(plane(), json!({"/time": {"end": 1, "outputs": sums}, "/wells/0/rate": rate})), &[]);
    assert_eq!((result["times"][2].as_f64(), result["times"][9].as_f64()), (Some(0.3), Some(1.0)));
    let time = json!({"start": "2024-02-28", "end": "2024-03-01", "outputs": 2});
    assert_eq!(solve(&with(plane(), json!({"/time": time})), &[])["times"], json!([86_400.0, 172_800.0]));
}

#[test]
fn in_situ_holds_at_the_origin_of_the_users_coordinates() {
    // At y = -1100 the stress across the fault is -1e6 - 1100 × 2e4, and the pressure is 1100 × 1e4.
    let case = with(
        plane(),
        json!({
            "/domain": {"min": [0, -2000], "max": [3000, 0]},
            "/wells": [],
            "/probes": [],
            "/cracks/0": {"name": "f", "points": [[0, -1100], [3000, -1100]], "friction": {"coefficient": 0.5}},
            "/in_situ": {"stress": {"yy": -1e6}, "stress_gradient": {"yy": "20 MPa/km"}, "pressure_gradient": -1e4}
        }),
    );
    let coulomb = solve(&case, &[])["cracks"]["f"]["max_coulomb_stress"][0].as_f64().unwrap();
    assert!((coulomb - 0.5 * (-23e6 + 11e6)).abs() < 1.0, "{coulomb}");
}

#[test]
fn nothing_is_ignored_in_silence() {
    let steady = json!({"steady": true});
    for (changes, words) in [
        (json!({"/boundaries/xmin/traction": [0, 5]}), ["/boundaries/xmin/traction/1", "fixed"]),
        (json!({"/cracks/0/biot_coefficient": 1}), ["/cracks/0/biot_coefficient", "conductivity"]),
        (json!({"/cracks/0/shear_viscosity": 1}), ["/cracks/0/shear_viscosity", "infinite"]),
        (
            json!({"/cracks/0/conductivity": 1e-12, "/cracks/0/points/0": [3000, 100]}),
            ["/cracks/0/conductivity", "no fluid"],
        ),
        (json!({"/time": steady, "/initial/pressure": 1}), ["/initial", "steady"]),
        (json!({"/time": steady, "/wells/0/rate": {"times": [0, 1], "values": [1, 2]}}), ["/rate", "last value, 2"]),
        (json!({"/wells/0/rate": {"times": [1e9], "values": [1]}}), ["/wells/0/rate", "after the end"]),
        (json!({"/regions": [{"box": {"min": [0, 0], "max": [900, 900]}}]}), ["/regions/0", "no effect"]),
        (json!({"/in_situ/stress": {"xx": 1e7, "yy": 2e7}}), ["/in_situ", "compression as negative"]),
        (json!({"/in_situ/stress": {"xx": -1e7}}), ["/in_situ", "friction"]),
        (json!({"/material/permeability": 10}), ["/material/permeability", "write \"10 mD\""]),
    ] {
        assert_warns(&solve(&with(plane(), changes), &[]), &words);
    }
    let quiet = solve(&with(plane(), json!({"/boundaries/xmin/traction": [0, null], "/cracks": []})), &[]);
    assert_eq!(quiet["warnings"], json!([]));
}
