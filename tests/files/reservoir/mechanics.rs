//! What a simulator's pressures and temperatures do to the rock, against closed forms.

use super::{writer::*, *};

#[test]
fn a_thin_layer_compacts_by_its_integral_on_any_mesh_and_under_any_overburden() {
    // The layers' own boundary is warped, but together they are 30 m thick.
    let depth = |[i, j, k]: [usize; 3], corner: [usize; 3]| match k + corner[2] {
        1 => 510.0 + 5.0 * (((i + corner[0]) * (j + corner[1])) % 3) as f64,
        level => 500.0 + 15.0 * level as f64,
    };
    let layer = grid([5, 4, 2], |[i, j], _| [60.0 * i as f64, 75.0 * j as f64], depth);
    let soft = json!([{"layer": {"top": 0, "base": -240}, "material": {"shear_modulus": 1e9, "biot_coefficient": 1}}]);
    for regions in [json!([]), soft] {
        let (result, folder) =
            run(&with(boxed([300.0; 2]), json!({"/regions": regions})), &pair(&layer, &depletion([5, 4, 2], |_| 50.0)));
        assert_near(&result["reservoir"]["max_subsidence"][0], 50.0 * STRAIN_PER_BAR * 30.0, 2e-3);
        for [sunk] in columns(&folder, "subsidence.csv", ["subsidence"]) {
            assert_near(&json!(sunk), 50.0 * STRAIN_PER_BAR * 30.0, 2e-3);
        }
    }
}

#[test]
fn a_cooled_disc_lowers_the_ground_as_geertsma_s_does() {
    // Each square ring of pillars lies on a circle.
    let (radius, [top, base], shape) = (1000.0_f64, [950.0, 1000.0], [16, 16, 1]);
    let on_disc = |at: [usize; 2], _| {
        let [x, y] = at.map(|index| index as f64 / 8.0 - 1.0);
        [x, y].map(|along| radius * along * x.abs().max(y.abs()) / x.hypot(y).max(1e-9))
    };
    let disc = grid(shape, on_disc, |_, corner| [top, base][corner[2]]);
    // In degrees Fahrenheit: 30 K colder.
    let steps = [(1, 200.0), (11, 146.0)]
        .map(|(day, degrees)| and(state(day, 2, shape, vec![3000.0; 256]), "TEMP", Items::Reals(vec![degrees; 256])));
    let files = pair(&and(disc, "GRIDUNIT", Items::Texts(vec!["METRES"])), &unified(steps));
    let changes = json!({
        "/domain": null, "/boundaries": null, "/mesh": {"tolerance": 0.05},
        "/material/thermal_expansion": "1e-5 1/K", "/probes": [{"name": "p", "position": [0, 0, 0]}]
    });
    let result = run(&with(boxed([0.0; 2]), changes.clone()), &files).0;
    // u = 2 (1 − ν) ε ∫ (1 − z/√(z² + R²)) dz, with the uniaxial strain ε = α_T ΔT (1 + ν)/(1 − ν).
    let want = 2.0 * 1.25 * 1e-5 * 30.0 * (base - top - base.hypot(radius) + top.hypot(radius));
    let (sunk, error) =
        (&result["reservoir"]["max_subsidence"][0], &result["accuracy"]["errors"]["/reservoir/max_subsidence"]);
    assert_near(sunk, want, 0.02);
    assert_near(sunk, want, error.as_f64().unwrap() / want);
    assert_near(&result["probes"]["p"]["displacement"][0][2], -want, 0.02);
    assert_eq!((&result["accuracy"]["met"], &result["warnings"]), (&json!(true), &json!([])));
    let unexpanding = with(boxed([900.0; 2]), json!({"/domain/min/2": -1200}));
    assert_warns(&run(&unexpanding, &files).0, "its TEMP changes by up to 30.00 K, which is left out");
}

#[test]
fn a_thrown_reservoir_gives_the_tractions_of_jansen_and_meulenbroek() {
    // Two cells, 225 m thick and thrown 75 m by a fault that dips at 70°. The closed form is at these heights, and their mirror images.
    let want = [
        (200.0, 0.141, 2.186),
        (120.0, 7.758, 2.336),
        (100.0, 6.687, 5.278),
        (50.0, 14.103, 10.354),
        (0.0, 14.548, 9.130),
    ];
    let pillar =
        |[i, j]: [usize; 2], depth: f64| [[-2000.0, -depth / 70_f64.to_radians().tan(), 2000.0][i], 100.0 * j as f64];
    let blocks = grid([2, 1, 1], pillar, |cell, corner| [-75.0, -150.0][cell[0]] + 225.0 * corner[2] as f64);
    let mut files =
        pair(&blocks, &unified([(1, 350.0), (11, 100.0)].map(|(day, bars)| state(day, 1, [2, 1, 1], vec![bars; 2]))));
    files.push(("R.DATA", "FAULTS\n F 1 1 1 1 1 1 X /\n/\n".into()));
    let changes = json!({
        "/domain": {"min": [-2e4, 0, -2e4], "max": [2e4, 100, 2e4]},
        "/mesh": {"cells": [50, 1, 100], "refine": {"min": [-100, 0, -210], "max": [100, 100, 210], "growth": 1.3}},
        "/material": {"shear_modulus": 6.5e9, "poisson_ratio": 0.15, "biot_coefficient": 0.9},
        "/boundaries/zmax/displacement": [null, null, 0],
        "/cracks": [{"file": "R.DATA", "extend": 225}]
    });
    let (_, folder) = run(&with(boxed([0.0; 2]), changes), &files);
    let mut rows = columns(&folder, "cracks.csv", ["z", "normal_traction", "shear_traction"]);
    rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
    for (height, normal, shear) in want.into_iter().flat_map(|it| [it, (-it.0, it.1, it.2)]) {
        let next = rows.partition_point(|row| row[0] < height);
        let (below, above) = (rows[next - 1], rows[next]);
        let got =
            [1, 2].map(|it| 1e-6 * (below[it] + (above[it] - below[it]) * (height - below[0]) / (above[0] - below[0])));
        assert!((got[0] - normal).abs().max((got[1] - shear).abs()) < 0.03 * 14.548, "{got:?} at z = {height}");
    }
}

/// A reservoir that fills the rock from side to side and is depleted by 100 bar in ten days. A small fault dips at 60° within it.
fn slab(friction: Value) -> (Value, Files) {
    let plane =
        json!({"center": [300, 300, -500], "strike_degrees": 0, "dip_degrees": 60, "length": 200, "width": 160});
    let changes = json!({
        "/units": {"pressure": "MPa", "time": "day"}, "/material/shear_modulus": "10 GPa",
        "/mesh": {"cells": [12, 12, 12], "refine": {"min": [200, 160, -600], "max": [400, 440, -400], "growth": 1.5}},
        "/in_situ": {"stress": {"xx": -30, "yy": -35, "zz": -46}, "pressure": 5},
        "/cracks": [{"name": "f", "plane": plane, "friction": friction}]
    });
    (
        with(boxed([600.0; 2]), changes),
        pair(&block([2, 2, 1], [300.0, 300.0, 1000.0], 0.0), &depletion([2, 2, 1], |_| 100.0)),
    )
}

/// The Coulomb stress on the fault of [`slab`] with μ = 0.5, in situ and by how much it rises. The reservoir's 20 MPa hold there, and
/// the horizontal stress follows 2α/3 of the pressure.
fn coulomb_in_slab() -> [f64; 2] {
    let at = |fall: f64| {
        let (horizontal, vertical) = (30.0 - 0.8 * 2.0 / 3.0 * fall, 46.0);
        (vertical - horizontal) * 0.75_f64.sqrt() / 2.0 - 0.5 * (0.75 * horizontal + 0.25 * vertical - 20.0 + fall)
    };
    [at(0.0), at(10.0) - at(0.0)]
}

#[test]
fn a_fault_feels_the_reservoir_s_own_pressure_in_situ() {
    let ((case, files), [in_situ, rise]) = (slab(json!({"coefficient": 0.5})), coulomb_in_slab());
    let fault = &run(&case, &files).0["cracks"]["f"];
    assert_near(&fault["pressure_to_slip"], -in_situ / 0.5, 1e-6);
    assert_near(&fault["max_coulomb_stress"][0], in_situ + rise, 0.05);
}

#[test]
fn a_fault_fails_between_two_steps_and_then_slips_as_a_crack_does() {
    // With α = 1 and ν = 0 the horizontal stress follows all of the pressure. The Coulomb stress is then linear in the fall, with μ = 0.5
    // and a cohesion of 1 MPa.
    let rock = json!({"/material/poisson_ratio": 0, "/material/biot_coefficient": 1});
    let (in_situ, per_day) = (16.0 * 0.75_f64.sqrt() / 2.0 - 0.5 * 14.0 - 1.0, 0.75_f64.sqrt() / 2.0 - 0.5 * 0.25);
    let disc = json!({"center": [300, 300, -500], "normal": [0.75_f64.sqrt(), 0, 0.5], "radius": 80});
    for slips in [false, true] {
        let (case, files) = slab(json!({"coefficient": 0.5, "cohesion": 1, "slips": slips}));
        let case = with(with(case, rock.clone()), json!({"/cracks/0/plane": null, "/cracks/0/disc": disc}));
        let fault = &run(&case, &files).0["cracks"]["f"];
        assert_near(&fault["first_failure_time"], -in_situ / per_day, 0.03);
        // A disc's mean slip is 16 (1 − ν) Δτ a/(3π (2 − ν) G). So coarse a mesh makes it too large.
        let slip = 16.0 * (in_situ + 10.0 * per_day) * 80.0 / (6.0 * std::f64::consts::PI * 1e4);
        assert_near(&fault["mean_slip"][0], f64::from(slips) * slip, 0.25);
    }
}
