//! Horizons that the case itself gives, and the layers between them.

use super::*;

fn plane_layer(top: Value, base: Value) -> Value {
    section(json!({"layer": {"top": top, "base": base}}), json!([]))
}

fn solid_layer(top: Value, base: Value) -> Value {
    block(json!({"layer": {"top": top, "base": base}}), json!([]))
}

#[test]
fn a_level_layer_holds_its_edges_as_a_box_does() {
    let case = read(&plane_layer(json!(0), json!("-0.03 km")), b"");
    assert_eq!([0.0, -15.0, -30.0, -30.001].map(|y| holds(&case, &[200.0, y])), [true, true, true, false]);
    assert!(case.warnings.is_empty());
}

#[test]
fn a_plane_in_a_section_dips_towards_plus_x() {
    for (dip, drop) in [(45.0, 20.0), (-45.0, -20.0), (0.0, 0.0)] {
        let case = read(&plane_layer(json!({"point": [150, -40], "dip_degrees": dip}), json!(-500)), b"");
        assert_top(&case, &[[170.0, -40.0 - drop], [130.0, -40.0 + drop]]);
    }
}

#[test]
fn a_plane_dips_along_a_bearing_clockwise_from_north() {
    let half = 50.0 * 2_f64.sqrt();
    // The drop 100 m to the east, and 100 m to the north.
    for (bearing, east, north) in [(0, 0.0, 100.0), (90, 100.0, 0.0), (225, -half, -half), (-90, -100.0, 0.0)] {
        let top = json!({"point": [1200, 5100, -2000], "dip_degrees": 45, "dip_direction_degrees": bearing});
        let case = read(&solid_layer(top, json!(-3000)), b"");
        assert_top(&case, &[[1300.0, 5100.0, -2000.0 - east], [1200.0, 5200.0, -2000.0 - north]]);
    }
}

#[test]
fn a_line_may_run_either_way_and_step() {
    let mut points = vec![[50, -10], [150, -30], [150, -60], [150, -60], [250, -80]];
    for _ in 0..2 {
        let case = read(&plane_layer(json!(points), json!(-90)), b"");
        assert_top(&case, &[[100.0, -20.0], [149.0, -29.8], [151.0, -60.2], [200.0, -70.0]]);
        assert!(case.warnings.is_empty());
        points.reverse();
    }
}

#[test]
fn a_short_line_goes_on_level_and_says_so() {
    let case = read(&plane_layer(json!([[120, -10], [170, -30]]), json!(-90)), b"");
    assert_top(&case, &[[100.0, -10.0], [145.0, -20.0], [199.0, -30.0]]);
    assert_warns(&case, &["/regions/0/layer/top", "50.0%", "level"]);
}

#[test]
fn a_layer_pinches_out_where_its_horizons_cross() {
    let case = read(&plane_layer(json!([[100, -20], [200, -80]]), json!(-50)), b"");
    assert!(holds(&case, &[110.0, -40.0]) && holds(&case, &[149.0, -49.9]));
    assert!(
        (0..=100).all(|depth| !holds(&case, &[151.0, -f64::from(depth)]) && !holds(&case, &[190.0, -f64::from(depth)]))
    );

    let top = json!({"point": [1200, 5150, -2000], "dip_degrees": 45, "dip_direction_degrees": 0});
    let case = read(&solid_layer(top, json!(-2000)), b"");
    assert!(holds(&case, &[1100.0, 5050.0, -1950.0]) && !holds(&case, &[1100.0, 5250.0, -2050.0]));
}

#[test]
fn a_depth_given_as_a_height_is_pointed_out() {
    assert_warns(&read(&plane_layer(json!(40), json!(-60)), b""), &["/layer/top", "at 40", "negative"]);
    assert!(read(&plane_layer(json!(1e6), json!(-1e6)), b"").warnings.is_empty());
    assert_refused(&plane_layer(json!(40), json!(60)), b"", &["/layer:", "nowhere above", "signs"]);
}

#[test]
fn what_is_no_layer_is_refused_at_its_place() {
    for (top, words) in [
        (json!(-95), ["/layer:", "swap them"]),
        (json!(-90), ["/layer:", "nowhere above"]),
        (json!(null), ["/layer/top:", "is missing"]),
        (json!("3 MPa"), ["/layer/top:", "MPa"]),
        (json!({}), ["/layer/top:", "needs one of"]),
        (json!([[100, -10]]), ["/layer/top:", "at least 2 points"]),
        (json!([[100, -10], [160, -10], [150, -20], [200, -20]]), ["/layer/top/2:", "turns back"]),
        (json!([[300, -10], [400, -10]]), ["/layer/top:", "outside the domain"]),
        (json!({"point": [150, -40]}), ["/top/dip_degrees:", "is missing"]),
        (json!({"point": [150, -40], "dip_degrees": 90}), ["/top/dip_degrees:", "89.9"]),
        (json!({"point": [150, -40], "dip_degrees": 5, "dip_direction_degrees": 0}), ["direction_degrees:", "3D"]),
        (json!({"point": [150, -40], "dip_degrees": 5, "depth": true}), ["/top/depth:", "\"file\""]),
        (json!({"file": "data"}), ["/top/file:", "3D"]),
    ] {
        assert_refused(&plane_layer(top, json!(-90)), b"", &words);
    }
    assert_refused(&plane_layer(json!(-200), json!(-300)), b"", &["/layer:", "outside the domain"]);
    let dipping = json!({"point": [0, 0, -2000], "dip_degrees": 5});
    assert_refused(&solid_layer(dipping, json!(-3000)), b"", &["/top/dip_direction_degrees:", "is missing"]);
    assert_refused(&solid_layer(json!([[0, 0, 0]]), json!(-3000)), b"", &["/layer/top:", "in a file"]);
}

#[test]
fn three_hundred_layers_give_one_warning() {
    let mut case = plane_layer(json!(0), json!(-1));
    let layer = |index: i32| json!({"layer": {"top": [[100, -1], [110.0 + 0.1 * f64::from(index), -2]], "base": -9}, "pressure": 1});
    case["regions"] = (0..300).map(layer).collect();
    let case = read(&case, b"");
    assert_eq!(case.warnings.len(), 1);
    assert_warns(&case, &["/regions/0/layer/top: leaves 90.0%", "/regions/5/layer/top and 294 more"]);
}
