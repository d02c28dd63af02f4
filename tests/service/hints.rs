//! What a user is told about a key that is not ours, a number in the wrong unit, and an order below 0.

use serde_json::{Value, json};

use crate::{
    cases::{injection, small, with},
    support::{Server, list, text},
};

#[test]
fn a_key_is_suggested_only_if_it_is_near_in_spelling_or_in_meaning() {
    let server = Server::start(&[]);
    let hint = |pointer: &str| {
        let refusal = server.post("/v1/validate", &with(small(), pointer, json!(1))).json(422);
        text(&refusal["errors"][0]["detail"]).to_owned()
    };
    for (pointer, meant) in [
        ("/faults", "cracks"),
        ("/Fractures", "cracks"),
        ("/layers", "regions"),
        ("/grid", "mesh"),
        ("/boundary_conditions", "boundaries"),
        ("/wels", "wells"),
        ("/material/YoungsModulus", "youngs_modulus"),
        ("/material/perm", "permeability"),
        ("/material/nu", "poisson_ratio"),
        ("/wells/0/raduis", "radius"),
        ("/wells/0/bhp", "pressure"),
    ] {
        assert!(hint(pointer).ends_with(&format!("did you mean {meant:?}?")), "{pointer}: {}", hint(pointer));
    }
    for pointer in ["/limits", "/gravity", "/material/cohesion", "/material/velocity", "/wells/0/date", "/time/step"] {
        assert!(!hint(pointer).contains("did you mean") && hint(pointer).contains("takes"), "{}", hint(pointer));
    }
    let porosity = hint("/material/porosity");
    assert!(porosity.contains("\"compressibility\"") && !porosity.contains("viscosity"), "{porosity}");
    assert!(hint("/permeability").contains("under \"material\""), "{}", hint("/permeability"));
}

#[test]
fn a_value_that_no_rock_or_fluid_has_is_named_with_the_unit_that_would_fit() {
    let server = Server::start(&[]);
    let warnings = |case: &Value| server.post("/v1/validate", case).json(200)["warnings"].to_string();
    assert_eq!(warnings(&injection(2, 40)), "[]");
    let table = json!({"cells": [2, 1], "values": [100, 200]});
    for (key, value, words) in [
        ("youngs_modulus", json!(25e9), ["no rock is this stiff", "2.5e10 Pa\\\""]),
        ("youngs_modulus", json!("25 Pa"), ["no rock is this soft", "25 GPa"]),
        ("permeability", json!(10), ["no rock is this permeable", "10 mD"]),
        ("permeability", json!(["10 mD", 2]), ["permeability/1", "2 mD"]),
        ("permeability", table, ["its median", "the table is in mD"]),
        ("viscosity", json!(0.001), ["this viscous", "0.001 Pa s"]),
        ("viscosity", json!(0.5), ["in MPa day", "0.5 cP"]),
        ("compressibility", json!(1e-10), ["stores this little", "1e-10 1/Pa"]),
    ] {
        let said = warnings(&with(injection(2, 40), &format!("/material/{key}"), value));
        assert!(said.contains(key) && words.iter().all(|words| said.contains(words)), "{said}");
    }
    let said = warnings(&with(injection(2, 40), "/in_situ", json!({"stress": {"xx": -75e6, "yy": -46}})));
    assert!(said.contains("/in_situ/stress/xx") && said.contains("-75000000 Pa") && !said.contains("/yy"), "{said}");

    let said = warnings(&with(injection(2, 40), "/cracks/0/friction", json!({"coefficient": 30, "cohesion": 1e6})));
    assert!(said.contains("in degrees, give 0.577") && said.contains("1000000 Pa"), "{said}");
    let bare = json!({"youngs_modulus": 20, "poisson_ratio": 0.2, "biot_coefficient": 1, "compressibility": 4e-5, "permeability": 100, "viscosity": 0.5});
    let said = warnings(&with(with(injection(2, 40), "/units", Value::Null), "/material", bare));
    assert!(said.contains("20 GPa") && said.contains("100 mD"), "{said}");

    let rock = json!({"shear_modulus": 1, "poisson_ratio": 0.2, "biot_coefficient": 1, "compressibility": 0, "permeability": 1, "viscosity": 1});
    assert!(!warnings(&with(with(small(), "/units", Value::Null), "/material", rock)).contains("no rock"));
}

#[test]
fn an_order_below_zero_comes_with_its_reason_and_what_to_do() {
    let server = Server::start(&[]);
    let study = json!({"case": injection(2, 100), "convergence": {"cells": [25, 50, 100]}});
    let study = server.succeeds(&server.post("/v1/studies", &study).created());
    let warning = text(&study["warnings"][0]);
    assert!(warning.contains("agree by chance") && warning.contains("add a finer mesh"), "{warning}");
    let orders = study["orders"].as_object().unwrap().iter().filter(|(column, _)| column.starts_with("probes."));
    for (column, orders) in orders {
        let is_negative = list(orders).iter().any(|order| order.as_f64().is_some_and(|order| order < 0.0));
        assert_eq!(warning.contains(&format!("{column} (")), is_negative, "{column}: {warning}");
    }
}
