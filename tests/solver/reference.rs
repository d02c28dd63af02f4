//! The reference cases and published benchmarks, each within the limits of `tests/reference/limits.json`.

use serde_json::Value;

use crate::support::{last, numbers, reference, relative_error, solve};

fn limits() -> Value {
    serde_json::from_str(include_str!("../reference/limits.json")).unwrap()
}

/// An error is the largest difference over all places and times, as a fraction of the largest expected value.
fn check(name: &str) {
    let (case, expected) = reference(name);
    let result = solve(&case);
    for (quantity, limit) in limits()[name].as_object().unwrap() {
        let (group, keys) = match quantity.as_str() {
            "jump" => ("cracks", vec!["mean_opening", "mean_slip"]),
            "flow" => ("cracks", vec!["flow_across"]),
            key => ("probes", vec![key]),
        };
        let (mut got, mut want) = (Vec::new(), Vec::new());
        for (place, entry) in expected[group].as_object().unwrap() {
            for key in keys.iter().filter(|key| entry.get(key).is_some()) {
                got.extend(numbers(&result[group][place][key]));
                want.extend(numbers(&entry[key]));
            }
        }
        assert!(!want.is_empty(), "{name}: no {quantity} is expected");
        let error = relative_error(&got, &want);
        assert!(error <= last(limit), "{name}: the {quantity} is off by {error:.1e}, over {limit}");
    }
    assert!(last(&result["mass_balance"]["relative_error"]) < 1e-6, "{}", result["mass_balance"]);
}

macro_rules! within_limits {
    ($($name:ident),+ $(,)?) => {
        $(
            #[test]
            fn $name() {
                check(&stringify!($name).replace('_', "-"));
            }
        )+

        #[test]
        fn every_limit_has_its_test() {
            for name in limits().as_object().unwrap().keys() {
                assert!([$(stringify!($name)),+].contains(&name.replace('-', "_").as_str()), "no test reads {name}");
            }
        }
    };
}

within_limits!(
    paper_offset,
    paper_angled,
    paper_embedded,
    paper_four_cracks,
    open_leaky_crack,
    curved_dashpot,
    crossing_faults,
    dipping_layer,
    offset_layer,
    terzaghi,
    mandel,
    rudnicki,
    griffith,
    displaced_fault,
    displaced_fault_slip,
    inclined_friction,
    penny,
);
