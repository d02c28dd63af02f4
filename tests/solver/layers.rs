//! Edges of regions and tables against closed forms: beds in series and side by side, thin ones, and wells among them.

use serde_json::{Value, json};

use crate::support::{
    assert_near, at_probes, last, numbers, probes_at, relative_error, solve, unit_square, warns, with,
};

fn warning_count(result: &Value) -> usize {
    result["warnings"].as_array().unwrap().len()
}

/// The band `low < y − slope (x − ½) < high`, right across the unit square.
fn bed(low: f64, high: f64, slope: f64, material: Value) -> Value {
    let corner = |x: f64, level: f64| [x, level + slope * (x - 0.5)];
    json!({"name": "bed", "polygon": [corner(-1.0, low), corner(2.0, low), corner(2.0, high), corner(-1.0, high)], "material": material})
}

/// A steady flow up through the unit square, from a pressure of 1 to 0.
fn upflow(cells: [usize; 2], changes: Value) -> Value {
    let boundaries = json!({"xmax": null, "ymin": {"pressure": 1}, "ymax": {"pressure": 0}});
    with(with(unit_square(1), json!({"mesh": {"cells": cells}, "boundaries": boundaries})), changes)
}

/// 100 m of sand between shales, in uniaxial strain, drawn down by 20 MPa in a year.
fn depleted(cells: usize, rock: Value) -> Value {
    let case = json!({
        "units": {"pressure": "MPa", "time": "year"},
        "domain": {"min": [0, 0], "max": [500, 500]},
        "mesh": {"cells": [2, cells]},
        "material": {
            "shear_modulus": 4000, "poisson_ratio": 0.25, "biot_coefficient": 1, "compressibility": 1e-4,
            "permeability": "0.01 nD", "viscosity": "1 cP"
        },
        "boundaries": {"xmin": {"displacement": [0, null]}, "xmax": {"displacement": [0, null]}, "ymin": {"displacement": [null, 0]}},
        "wells": [{"name": "producer", "box": {"min": [0, 200], "max": [500, 300]}, "rate": -183.333}],
        "probes": probes_at(&[[250.0, 500.0], [250.0, 300.0], [250.0, 330.0]]),
        "time": {"end": 1}
    });
    with(case, rock)
}

#[test]
fn a_reservoir_in_tight_caprock_takes_all_of_the_drawdown() {
    let sand = json!({"box": {"min": [0, 200], "max": [500, 300]}, "material": {"permeability": "100 mD"}});
    let table = json!({"cells": [1, 5], "values": [1e-8, 1e-8, 100, 1e-8, 1e-8], "unit": "mD"});
    // Nothing varies along x, so the permeability that way cannot matter.
    let laminated = json!({"regions": [sand], "material": {"permeability": ["0.01 mD", "0.01 nD"]}});
    for rock in [json!({"regions": [sand]}), json!({"material": {"permeability": table}}), laminated] {
        // On 23 and 14 cells the sand's edges lie inside cells.
        for cells in [10, 14, 20, 23] {
            let result = solve(&depleted(cells, rock.clone()));
            // The volume over the storage of the layer, β + 1/(λ + 2G); the surface sinks by p H/(λ + 2G).
            assert_near(last(&result["wells"]["producer"]["pressure"]), -19.99, 0.02);
            assert_near(numbers(&result["probes"]["0"]["displacement"])[1], -20.0 * 100.0 / 12000.0, 2e-4);
            // A probe on the edge reads the sand, and one in the shale next to nothing.
            assert_near(last(&result["probes"]["1"]["pressure"]), -19.99, 0.02);
            assert_near(last(&result["probes"]["2"]["pressure"]), 0.0, 0.02);
            assert!(last(&result["mass_balance"]["relative_error"]) < 1e-6);
            assert_eq!(result["warnings"], json!([]));
        }
    }
}

#[test]
fn beds_in_series_are_exact_wherever_their_edges_fall() {
    // Thicker than a cell, holding one centre, and holding none.
    for (low, high, is_thin) in [(0.33, 0.58, false), (0.42, 0.48, false), (0.46, 0.47, true), (0.49, 0.500_01, true)] {
        for permeability in [0.1, 1e-6] {
            let regions = json!([bed(low, high, 0.0, json!({"permeability": permeability}))]);
            let result =
                solve(&upflow([3, 10], json!({"regions": regions, "probes": probes_at(&[[0.5, 0.2], [0.5, 0.8]])})));
            let flux = 1.0 / (1.0 + (high - low) * (1.0 / permeability - 1.0));
            let losses = [1.0 - at_probes(&result, "pressure")[0], at_probes(&result, "pressure")[1]];
            assert!(relative_error(&losses, &[0.2 * flux; 2]) < 1e-7, "{low} {permeability}: {losses:?}");
            assert_eq!(warns(&result, &["\"bed\"", "thinner"]), is_thin, "{}", result["warnings"]);
        }
    }
}

#[test]
fn a_seal_in_a_table_finer_than_the_mesh_still_seals() {
    for row in [20, 21] {
        let values: Vec<_> = (0..40).map(|cell| if cell == row { 1e-6 } else { 1.0 }).collect();
        let material = json!({"permeability": {"cells": [1, 40], "values": values}});
        let result = solve(&upflow([2, 20], json!({"material": material, "probes": probes_at(&[[0.5, 0.2]])})));
        assert_near(1.0 - at_probes(&result, "pressure")[0], 0.2 / (0.975 + 0.025e6), 1e-10);
        assert!(warns(&result, &["table", "narrower"]));
    }
}

#[test]
fn a_thin_dipping_seal_seals_and_a_thin_dipping_sand_conducts_or_warns() {
    for (thickness, slope) in [(0.002, 0.3), (0.02, 0.1), (0.03, 0.6)] {
        let regions = json!([bed(0.5, 0.5 + thickness, slope, json!({"permeability": 1e-8}))]);
        let result =
            solve(&upflow([20, 20], json!({"regions": regions, "probes": probes_at(&[[0.5, 0.1], [0.5, 0.9]])})));
        assert!(relative_error(&at_probes(&result, "pressure"), &[1.0, 0.0]) < 1e-4);
        assert!(warns(&result, &["\"bed\"", "thinner"]));
    }
    // Along a sand of thickness t cos θ and length 1/cos θ, a unit rate needs the pressure 1/(t cos²θ).
    for (thickness, tolerance) in [(0.15, 0.03), (0.055, 0.5)] {
        let result = solve(&with(
            unit_square(20),
            json!({
                "material": {"permeability": 1e-8},
                "regions": [bed(0.5, 0.5 + thickness, 0.3, json!({"permeability": 1}))],
                "wells": [{"name": "w", "box": {"min": [0, 0], "max": [0.1, 1]}, "rate": 1}],
                "probes": probes_at(&[[0.5, 0.5 + 0.5 * thickness]])
            }),
        ));
        assert_near(at_probes(&result, "pressure")[0] * thickness / (0.5 * 1.09), 1.0, tolerance);
        assert_eq!(warns(&result, &["\"bed\"", "thinner"]), thickness < 0.1, "{}", result["warnings"]);
    }
}

#[test]
fn a_layer_between_a_side_and_the_nearest_centres_is_named() {
    let regions = json!([{"name": "skin", "polygon": [[0, 0.98], [0.9, 0.98], [0.9, 0], [1, 0], [1, 1], [0, 1]], "material": {"permeability": 1e-6}}]);
    assert!(warns(&solve(&upflow([20, 10], json!({"regions": regions}))), &["\"skin\"", "thinner"]));
}

#[test]
fn a_held_pressure_stops_at_its_true_edge() {
    let held = |edge: f64, pressure: f64| json!({"box": {"min": [0, 0], "max": [edge, 1]}, "pressure": pressure});
    let probes = probes_at(&[[0.2, 0.3], [0.36, 0.3], [0.38, 0.3], [0.8, 0.3]]);
    let result =
        solve(&with(unit_square(10), json!({"regions": [held(0.37, 4.0), held(0.23, 9.0)], "probes": probes})));
    assert!(relative_error(&at_probes(&result, "pressure"), &[9.0, 4.0, 4.0 * 0.62 / 0.63, 4.0 * 0.2 / 0.63]) < 1e-10);
}

/// Geertsma (1973): over the centre of a disc the surface sinks by `2 c (1 − ν) p H (1 − D/√(D² + R²))`, `c = α/(λ + 2G)`.
#[test]
fn a_depleted_disc_lowers_the_surface_as_geertsma_found() {
    let arc =
        (0..=45).map(|step| f64::from(2 * step).to_radians()).map(|angle| [3000.0 * angle.cos(), 3000.0 * angle.sin()]);
    let result = solve(&json!({
        "domain": {"min": [0, 0, -6e4], "max": [6e4, 6e4, 0]},
        "mesh": {"cells": [8, 8, 2], "refine": {"min": [0, 0, -2550], "max": [4000, 4000, -2450], "growth": 1.45}},
        "material": {
            "shear_modulus": 6e9, "poisson_ratio": 0.25, "biot_coefficient": 0.8, "compressibility": 1e-10,
            "permeability": 1e-21, "viscosity": 1e-3
        },
        "regions": [
            {"box": {"min": [0, 0, -6e4], "max": [6e4, 6e4, 0]}, "pressure": 0},
            {"polygon": arc.chain([[0.0, 0.0]]).collect::<Vec<_>>(), "z_range": [-2550, -2450], "pressure": -1e7}
        ],
        "boundaries": {
            "xmin": {"displacement": [0, null, null]}, "xmax": {"displacement": [0, null, null]},
            "ymin": {"displacement": [null, 0, null]}, "ymax": {"displacement": [null, 0, null]},
            "zmin": {"displacement": [null, null, 0]}
        },
        "probes": probes_at(&[[0.0, 0.0, 0.0]]),
        "time": {"steady": true}
    }));
    let sinking = 2.0 * 0.8 / 18e9 * 0.75 * 1e7 * 100.0 * (1.0 - 2500.0 / 2500_f64.hypot(3000.0));
    assert_near(-at_probes(&result, "displacement")[2] / sinking, 1.0, 0.03);
    assert_eq!(result["warnings"], json!([]));
}

#[test]
fn a_source_that_reaches_into_caprock_stays_in_its_sand() {
    let case = |permeability: f64| {
        let changes = json!({
            "material": {"permeability": permeability},
            "boundaries": {"xmin": {"pressure": 0}},
            "regions": [bed(0.4, 0.6, 0.0, json!({"permeability": 1}))],
            "wells": [{"name": "w", "path": [[0.5, 0.3], [0.5, 0.7]], "radius": 0.05, "rate": 1}],
            "probes": probes_at(&[[0.25, 0.5], [0.5, 0.625]])
        });
        solve(&with(unit_square(40), changes))
    };
    // Half of the rate flows each way through a thickness of 0.2, which gives 1.25 at a line source.
    let result = case(1e-6);
    let [along, caprock] = at_probes(&result, "pressure")[..] else { panic!() };
    assert_near(along, 0.625, 1e-3);
    assert_near(last(&result["wells"]["w"]["pressure"]), 1.22, 0.02);
    assert!(caprock < 1.25 && warning_count(&result) == 0, "{caprock} {}", result["warnings"]);
    assert!(warns(&case(0.02), &["\"w\"", "tighter"]));
}

#[test]
fn a_source_that_meets_a_conduit_in_any_way_feeds_it() {
    // All of a unit rate leaves along a conduit of unit conductivity, half each way. By its Green's function, the mean
    // pressure over a source with the standard deviation σ along it is 1/4 − σ/√π, if the source is nearly Gaussian.
    let (uniform, ball) = (|width: f64| width / 12_f64.sqrt(), |radius: f64| radius / 14_f64.sqrt());
    for (shape, deviation) in [
        (json!({"path": [[0.4, 0.52], [0.6, 0.52]], "radius": 0.15}), uniform(0.2).hypot(ball(0.15))),
        (json!({"path": [[0.45, 0.2], [0.55, 0.84]], "radius": 0.001}), 0.0),
        (json!({"position": [0.5, 0.57], "radius": 0.1}), ball(0.0866)),
        (json!({"box": {"min": [0.4, 0.4], "max": [0.6, 0.6]}}), uniform(0.2)),
        (json!({"box": {"min": [0.4, 0.52], "max": [0.6, 0.7]}}), uniform(0.2)),
    ] {
        let result = solve(&with(
            unit_square(20),
            json!({
                "material": {"permeability": 1e-6},
                "boundaries": {"xmin": {"pressure": 0}},
                "cracks": [{"name": "c", "points": [[0, 0.52], [1, 0.52]], "conductivity": 1, "transmissivity": "infinite"}],
                "wells": [with(shape.clone(), json!({"name": "w", "rate": 1}))],
                "probes": probes_at(&[[0.2, 0.52]])
            }),
        ));
        assert_near(at_probes(&result, "pressure")[0], 0.1, 2e-3);
        assert_near(last(&result["wells"]["w"]["pressure"]), 0.25 - deviation / std::f64::consts::PI.sqrt(), 0.01);
    }
}

#[test]
fn a_source_that_reaches_over_a_sealing_crack_is_named() {
    for (shape, reaches) in [
        (json!({"position": [0.45, 0.5], "radius": 0.2}), true),
        (json!({"position": [0.35, 0.5], "radius": 0.2}), false),
        (json!({"position": [0.3, 0.5], "radius": 0.2}), false),
        (json!({"path": [[0.2, 0.5], [0.8, 0.5]], "radius": 1e-4}), true),
        (json!({"box": {"min": [0.3, 0], "max": [0.7, 1]}}), true),
        (json!({"box": {"min": [0.3, 0], "max": [0.52, 1]}}), false),
    ] {
        let changes = json!({
            "boundaries": {"xmin": {"pressure": 0}},
            "cracks": [{"name": "seal", "points": [[0.52, 0], [0.52, 1]]}],
            "wells": [with(shape.clone(), json!({"name": "w", "rate": 1}))]
        });
        assert_eq!(warns(&solve(&with(unit_square(10), changes)), &["\"w\" over \"seal\""]), reaches, "{shape}");
    }
    // With no side to drain it, the block beyond keeps what the fringe gives it.
    let changes = json!({
        "cracks": [{"name": "seal", "points": [[0.52, 0], [0.52, 1]]}],
        "wells": [{"name": "w", "position": [0.69, 0.5], "radius": 0.2, "rate": 1}],
        "time": {"steady": null, "end": 1}
    });
    assert!(warns(&solve(&with(unit_square(10), changes)), &["\"w\" over \"seal\""]));
}

#[test]
fn a_source_that_reaches_over_a_tight_bed_is_named() {
    for (top, radius, reaches) in [(0.62, 0.3, true), (0.505, 0.3, true), (0.62, 0.2, false)] {
        let changes = json!({
            "regions": [bed(0.5, top, 0.0, json!({"permeability": 1e-8}))],
            "wells": [{"name": "w", "position": [0.5, 0.38], "radius": radius, "rate": 1}]
        });
        assert_eq!(
            warns(&solve(&with(unit_square(20), changes)), &["\"w\" over a tight bed"]),
            reaches,
            "{top} {radius}"
        );
    }
}

#[test]
fn a_long_well_feeds_a_thin_sand_and_its_shale_to_one_pressure() {
    let changes = json!({
        "material": {"permeability": 1e-5},
        "regions": [bed(0.5, 0.55, 0.0, json!({"permeability": 1}))],
        "wells": [{"name": "w", "box": {"min": [0, 0], "max": [0.1, 1]}, "rate": 0.05}],
        "probes": probes_at(&[[0.5, 0.1], [0.5, 0.52]])
    });
    // The rate over the sand's permeability and thickness, times the distance to the drained side.
    let result = solve(&with(unit_square(40), changes));
    assert!(relative_error(&at_probes(&result, "pressure"), &[0.5; 2]) < 1e-3);
}

#[test]
fn half_of_a_symmetric_case_shares_its_source_with_a_conduit_as_the_whole_does() {
    let pressure = |low: f64| {
        let changes = json!({
            "domain": {"min": [low, 0]},
            "mesh": {"cells": [(20.0 * (1.0 - low)) as usize, 20]},
            "boundaries": {"xmax": null, "ymin": {"pressure": 0}},
            "cracks": [{"name": "c", "points": [[-1, 0.56], [1, 0.56]], "conductivity": 0.1, "transmissivity": 1}],
            "wells": [{"name": "w", "position": [0, 0.5], "radius": 0.2, "rate": 1.0 - low}],
            "probes": probes_at(&[[0.5, 0.8]])
        });
        at_probes(&solve(&with(unit_square(1), changes)), "pressure")[0]
    };
    assert_near(pressure(0.0) / pressure(-1.0), 1.0, 1e-3);
}

#[test]
fn a_front_that_one_cell_cannot_follow_is_named_where_it_is_read() {
    // In a year the pressure soaks 0.04 m into 0.01 nD, 4 m into 100 nD and 40 m into 0.01 mD. A cell is 25 m thick.
    for (permeability, is_misread) in [("0.01 nD", false), ("100 nD", true), ("0.01 mD", false)] {
        let sand = json!({"box": {"min": [0, 200], "max": [500, 300]}, "pressure": -20});
        let fault = json!({"name": "f", "points": [[0, 320], [500, 320]], "friction": {"coefficient": 0.6}});
        let changes = json!({
            "material": {"permeability": permeability}, "regions": [sand], "wells": null, "cracks": [fault],
            "probes": probes_at(&[[250.0, 305.0], [250.0, 400.0]])
        });
        let result = solve(&depleted(20, changes));
        assert_eq!(warns(&result, &["half a cell", "crack \"f\", probe \"0\";"]), is_misread, "{}", result["warnings"]);
    }
}

#[test]
fn the_beds_of_a_noisy_table_are_sharp_or_named() {
    // Neighbours within a bed differ by a factor of `noise`, and the sand is 200 times as permeable as the shale.
    for (noise, is_sharp) in [(3.0, true), (50.0, false)] {
        let value = |cell: usize| {
            let (column, row) = (cell % 20, cell / 20);
            let bed = if (8..12).contains(&row) { 2e-6 } else { 1e-8 };
            if (column + row) % 2 == 0 { bed } else { bed * noise }
        };
        let table = json!({"cells": [20, 20], "values": (0..400).map(value).collect::<Vec<f64>>(), "unit": "mD"});
        let changes = json!({"mesh": {"cells": [20, 20]}, "material": {"permeability": table}, "time": {"end": 100}});
        let result = solve(&depleted(20, changes));
        assert_eq!(warns(&result, &["table's permeability falls"]), !is_sharp, "{}", result["warnings"]);
    }
}

#[test]
fn the_iterative_solver_finds_the_leak_through_two_seals() {
    let seal = |base: f64| json!({"layer": {"top": base + 0.11, "base": base}, "material": {"permeability": 1e-10}});
    let result = solve(&with(
        unit_square(1),
        json!({
            "domain": {"min": [0, 0, 0], "max": [1, 1, 1]},
            "mesh": {"cells": [22, 22, 22]},
            "regions": [seal(0.26), seal(0.63)],
            "boundaries": {"xmin": null, "xmax": null, "ymin": null, "zmin": {"displacement": [0, 0, 0], "pressure": 1}, "zmax": {"pressure": 0}},
            "cracks": [{"name": "c", "polygon": [[0, 0, 0.1], [1, 0, 0.1], [1, 1, 0.1], [0, 1, 0.1]], "transmissivity": "infinite"}],
            "probes": probes_at(&[[0.5, 0.5, 0.5]])
        }),
    ));
    assert!(last(&result["solver"]["iterations"]) > 0.0);
    assert_near(last(&result["cracks"]["c"]["flow_across"]) * 0.22e10, 1.0, 0.01);
    assert_near(at_probes(&result, "pressure")[0], 0.5, 1e-3);
}

#[test]
fn no_mode_grows_where_unlike_rocks_meet() {
    let mut random = fastrand::Rng::with_seed(2);
    for trial in 0..30 {
        let mut region = || {
            let [low, thickness, slope, stiffness, permeability] = [(); 5].map(|()| random.f64());
            let material = json!({
                "shear_modulus": 20_f64.powf(2.0 * stiffness - 1.0), "permeability": 10_f64.powf(8.0 * permeability - 5.0)
            });
            with(bed(0.6 * low, 0.6 * low + 0.15 + 0.3 * thickness, 2.0 * slope - 1.0, material), json!({"name": null}))
        };
        let changes = json!({
            "material": {"biot_coefficient": 1, "compressibility": 0.01, "poisson_ratio": 0.4},
            "regions": [region(), region()],
            "boundaries": {"xmax": {"pressure": 1}},
            "probes": probes_at(&[[0.1, 0.2], [0.5, 0.5], [0.3, 0.9]]),
            "time": {"steady": null, "end": 1e7, "outputs": [1e-3, 0.1, 10, 1e3, 1e7]}
        });
        for probe in solve(&with(unit_square(14), changes))["probes"].as_object().unwrap().values() {
            assert!((last(&probe["pressure"]) - 1.0).abs() < 1e-2, "trial {trial}: {probe}");
        }
    }
}

#[test]
fn anisotropy_at_a_dipping_layer_is_named_where_it_misleads() {
    // The vertical permeability, the dip, and whether the cells are too long and the axes miss the bedding.
    for (vertical, dip, wanted) in
        [(0.5, 10, [false; 2]), (0.1, 10, [false, true]), (1e-3, 10, [true; 2]), (1e-3, 0, [false; 2])]
    {
        let horizon = |level: f64| json!({"point": [0.5, level], "dip_degrees": dip});
        let sand = json!({"layer": {"top": horizon(0.63), "base": horizon(0.37)}, "material": {"permeability": [1, vertical]}});
        let result = solve(&with(unit_square(20), json!({"material": {"permeability": 1e-7}, "regions": [sand]})));
        assert_eq!(["too long", "bedding"].map(|words| warns(&result, &[words])), wanted, "{vertical} {dip}");
    }
}

#[test]
fn a_peak_where_an_edge_meets_a_fault_asks_for_an_averaging_length() {
    // A fault throws a depleted sand by half of its thickness, which makes the stress at the corners unbounded.
    for length in [Value::Null, json!(80)] {
        let sand = |top: f64, side: &str| json!({"layer": {"top": top, "base": top - 100.0}, "beside": {"crack": "f", "side": side}, "pressure": -20});
        let fault = json!({"name": "f", "points": [[160, 500], [340, 0]], "friction": {"coefficient": 0.6, "averaging_length": length}});
        let changes = json!({
            "mesh": {"cells": [40, 40]}, "regions": [sand(320.0, "minus"), sand(270.0, "plus")], "wells": null, "cracks": [fault],
            "in_situ": {"stress": {"xx": -45, "yy": -70}, "pressure": 30}
        });
        assert_eq!(warns(&solve(&depleted(40, changes)), &["\"f\"", "no finite peak"]), length.is_null());
    }
}

#[test]
fn three_hundred_regions_that_the_mesh_misses_give_one_warning() {
    let lens = |index: usize| {
        let low = [0.01 + 0.003 * index as f64, 0.51];
        json!({"name": index.to_string(), "polygon": [low, [low[0] + 0.002, 0.51], [low[0], 0.52]], "pressure": index})
    };
    let result = solve(&with(unit_square(10), json!({"regions": (0..300).map(lens).collect::<Vec<_>>()})));
    assert!(warns(&result, &["\"0\"", "295 more"]) && warning_count(&result) <= 2, "{}", result["warnings"]);
}

#[test]
fn a_slab_gives_the_same_for_any_thickness() {
    let slab = |thickness: f64| {
        let wall = [[0.2, 0.35, -1.0], [0.8, 0.7, -1.0], [0.8, 0.7, 2.0], [0.2, 0.35, 2.0]]
            .map(|[x, y, z]| [x, y, z * thickness]);
        let roller = json!({"displacement": [null, null, 0]});
        let result = solve(&with(
            unit_square(1),
            json!({
                "domain": {"min": [0, 0, 0], "max": [1, 1, thickness]},
                "mesh": {"cells": [14, 14, 1]},
                "material": {"biot_coefficient": 0.8},
                "regions": [bed(0.4, 0.66, -0.3, json!({"permeability": 100, "shear_modulus": 3}))],
                "boundaries": {"xmin": {"displacement": [0, 0, 0], "pressure": 1}, "ymin": null, "zmin": roller, "zmax": roller},
                "cracks": [{"name": "c", "polygon": wall, "transmissivity": 2, "normal_stiffness": 50, "shear_stiffness": 1}],
                "probes": probes_at(&[[0.5, 0.45, 0.0], [0.7, 0.8, 0.0]])
            }),
        ));
        let crack = ["mean_opening", "mean_slip", "max_slip", "mean_normal_traction"]
            .map(|key| last(&result["cracks"]["c"][key]));
        [at_probes(&result, "pressure"), at_probes(&result, "displacement"), crack.to_vec()].concat()
    };
    let cubes = slab(1.0 / 14.0);
    for thickness in [1e-3, 10.0] {
        assert!(relative_error(&slab(thickness), &cubes) < 1e-6, "{thickness}: {:?} {cubes:?}", slab(thickness));
    }
}
