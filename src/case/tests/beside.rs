//! Regions on one side of a crack.

use super::*;

fn bed(beside: Value, cracks: Value) -> Value {
    section(json!({"layer": {"top": -40, "base": -60}, "beside": beside}), cracks)
}

fn side(crack: &str, side: &str) -> Value {
    json!({"crack": crack, "side": side})
}

fn fault(points: Value) -> Value {
    json!([{"name": "fault", "points": points}])
}

#[test]
fn the_plus_side_is_where_the_normal_points() {
    // Points that run down have their normal towards +x. The tips lie in the rock, or just on the layer's edges.
    for points in [json!([[140, -30], [160, -70]]), json!([[145, -40], [155, -60]]), json!([[100, 50], [200, -150]])] {
        for (name, is_right) in [("plus", true), ("minus", false)] {
            let case = read(&bed(side("fault", name), fault(points.clone())), b"");
            let right = [[199.0, -59.0], [147.0, -42.0]].map(|point| holds(&case, &point));
            let left = [[101.0, -41.0], [153.0, -58.0]].map(|point| holds(&case, &point));
            assert_eq!([right, left], [[is_right; 2], [!is_right; 2]], "{points} {name}");
            assert!(case.warnings.is_empty() && !holds(&case, &[190.0, -30.0]));
        }
    }
}

#[test]
fn a_fault_throws_a_layer_in_3d() {
    let region = json!({"layer": {"top": -1900, "base": -2100}, "beside": side("fault", "plus")});
    // By the right-hand rule its normal points east, and up.
    let fault = |north: i32| {
        let corners = [[1100, 4000, -1500], [1300, 4000, -2500], [1300, north, -2500], [1100, north, -1500]];
        json!([{"name": "fault", "polygon": corners}])
    };
    let case = read(&block(region.clone(), fault(6000)), b"");
    assert!(holds(&case, &[1190.0, 5100.0, -1910.0]) && !holds(&case, &[1210.0, 5100.0, -2090.0]));
    assert_refused(&block(region, fault(5200)), b"", &["/beside:", "ends in it", "5200", "lengthen"]);
}

#[test]
fn a_list_keeps_the_block_between_two_faults() {
    let cracks =
        json!([{"name": "a", "points": [[120, 0], [140, -100]]}, {"name": "b", "points": [[180, 0], [160, -100]]}]);
    let case = read(&bed(json!([side("a", "plus"), side("b", "minus")]), cracks), b"");
    assert_eq!([125.0, 135.0, 165.0, 175.0].map(|x| holds(&case, &[x, -50.0])), [false, true, true, false]);

    // The second ends on the first, within the layer.
    let cracks =
        json!([{"name": "a", "points": [[150, 0], [150, -100]]}, {"name": "b", "points": [[180, -20], [150, -50]]}]);
    let case = read(&bed(json!([side("a", "plus"), side("b", "minus")]), cracks.clone()), b"");
    assert_eq!([149.0, 152.0, 159.0].map(|x| holds(&case, &[x, -43.0])), [false, true, false]);
    assert_refused(&bed(json!([side("b", "minus"), side("a", "plus")]), cracks), b"", &["/beside/0:", "ends in it"]);
}

#[test]
fn a_side_that_is_not_plain_is_refused() {
    let through = || fault(json!([[150, 0], [150, -100]]));
    for (beside, cracks, words) in [
        (side("fault", "plus"), fault(json!([[150, 0], [150, -50]])), ["ends in it at (150.00, -50.00)", "lengthen"]),
        (side("fault", "plus"), fault(json!([[150, 0], [150, -30]])), ["ambiguous near (150.00", "lengthen"]),
        (side("fault", "plus"), fault(json!([[100, -10], [200, -10]])), ["no part", "normal"]),
        (side("falt", "plus"), through(), ["/beside/crack:", "did you mean \"fault\""]),
        (side("fault", "plus"), json!([]), ["/beside/crack:", "no cracks"]),
        (side("fault", "left"), through(), ["/beside/side:", "\"minus\""]),
        (json!([]), through(), ["/beside:", "a list of 1 to"]),
        (json!([side("fault", "plus"), side("fault", "minus")]), through(), ["/beside/1:", "no part"]),
    ] {
        assert_refused(&bed(beside, cracks), b"", &words);
    }
    let case = read(&bed(side("fault", "minus"), fault(json!([[100, -10], [200, -10]]))), b"");
    assert_warns(&case, &["/beside:", "no effect"]);
}
