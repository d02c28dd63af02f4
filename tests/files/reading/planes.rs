//! Faults by their strike and dip, and the other words of a field: principal stresses, porosity and thickness.

use super::*;

pub const ON_A_MAP: &str = "name,center_x,center_y,strike,dip,length,cohesion\nf,1500,900,30,60,800,1e5\n";
pub const IN_SPACE: &str = "name,center_x,center_y,center_z,strike,dip,length,width\nf,2,2,-2,30,60,3,2\n";

pub fn map() -> Value {
    let principal = json!({"depth": 2000, "vertical": "25 MPa/km", "max_horizontal": 46e6, "min_horizontal": 36e6, "azimuth_degrees": 40});
    let cracks = json!([{"file": "data", "friction": {"coefficient": 0.6}}]);
    with(plane(), json!({"/in_situ": {"principal": principal, "pressure": "10 MPa/km"}, "/cracks": cracks}))
}

#[test]
fn a_table_of_planes_is_the_same_as_the_faults_written_out() {
    let (east, north) = (200.0, 400.0 * 0.75_f64.sqrt());
    let written = json!({"/cracks/0": {
        "name": "f", "points": [[1500.0 - east, 900.0 - north], [1500.0 + east, 900.0 + north]], "dip_degrees": 60,
        "friction": {"coefficient": 0.6, "cohesion": 1e5}
    }});
    let want = solve(&with(map(), written), &[]);
    let other =
        "Name;Centre X [km];Centre Y [km];Strike (deg);Dip_deg;Length [km];Cohesion [bar]\nf;1,5;0,9;390;60;0,8;1\n";
    for bytes in [ON_A_MAP, other].into_iter().flat_map(savings) {
        let got = solve(&map(), &[("data", &bytes)]);
        assert_same(&got, &want, &String::from_utf8_lossy(&bytes));
        let [got, want] = [&got, &want].map(|it| it["verdicts"][0]["peak_coulomb_stress"]["value"].as_f64().unwrap());
        assert!((got / want - 1.0).abs() < 1e-7, "{got} for {want}");
    }

    let fault = &solve(&cracks::from_file(solid()), &[("data", IN_SPACE.as_bytes())])["cracks"]["f"];
    for (key, want) in [("area", 6.0), ("strike_degrees", 30.0), ("dip_degrees", 60.0)] {
        assert!((fault[key].as_f64().unwrap() - want).abs() < 1e-9, "{key} is {}", fault[key]);
    }
}

#[test]
fn a_bad_table_of_planes_is_refused_with_its_place() {
    for (table, words) in [
        (ON_A_MAP.replace(",60,", ",120,"), ["line 2", "from 0 to 90"]),
        (ON_A_MAP.replace("strike", "strike [rad]"), ["line 1", "degrees"]),
        (ON_A_MAP.replace("center_", ""), ["line 1", "if those are centres"]),
        (ON_A_MAP.replace("length", "size"), ["line 1", "\"length\""]),
    ] {
        assert_refused(&map(), &[("data", table.as_bytes())], &words);
    }
    assert_refused(&cracks::from_file(solid()), &[("data", ON_A_MAP.as_bytes())], &["line 1", "\"center_z\""]);
}

#[test]
fn what_a_fields_words_cannot_mean_is_refused() {
    for (changes, words) in [
        (json!({"/in_situ/principal/vertical": -5e7}), ["/in_situ/principal/vertical: ", "positive"]),
        (json!({"/in_situ/principal/min_horizontal": 47e6}), ["/in_situ/principal/max_horizontal: ", "swap"]),
        (json!({"/in_situ/principal/depth": null}), ["/in_situ/principal: ", "\"depth\""]),
        (
            json!({"/in_situ/principal/depth": null, "/in_situ/principal/vertical": 5e7}),
            ["/cracks/0/file: ", "needs a map"],
        ),
        (json!({"/in_situ/principal": null, "/in_situ/stress": {"zz": -5e7}}), ["/in_situ/pressure: ", "at no depth"]),
        (json!({"/in_situ/stress": {"xx": -1}}), ["/in_situ/principal: ", "\"stress\""]),
        (json!({"/in_situ": {"stress": {"xx": -1}}}), ["dip_degrees", "needs a map"]),
        (json!({"/cracks/0/friction/slips": true}), ["dip_degrees", "must be 90"]),
        (json!({"/material/porosity": 0.2}), ["/material/porosity: ", "\"fluid_compressibility\""]),
        (
            json!({"/material/porosity": 0.2, "/material/compressibility": null}),
            ["/material/fluid_compressibility: ", "missing"],
        ),
        (json!({"/domain/thickness": 10, "/wells/0/rate": "1 m2/day"}), ["/wells/0/rate: ", "the whole well's"]),
        (json!({"/wells/0/rate": "1 m3/day"}), ["/wells/0/rate: ", "domain.thickness"]),
    ] {
        assert_refused(&with(map(), changes), &[("data", ON_A_MAP.as_bytes())], &words);
    }
}
