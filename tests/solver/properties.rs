//! What holds on any network of cracks, tried on seeded random ones.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{at_probes, last, numbers, probes_at, relative_error, solve, try_solve, with};

const CELLS: u32 = 10;

#[derive(Clone)]
struct Crack {
    name: String,
    kind: &'static str,
    points: Vec<[f64; 2]>,
    /// The transmissivity, and the normal and shear stiffness.
    law: [f64; 3],
}

/// Cracks in a unit square. Half of the networks keep to nodes, centres and the middles of faces.
#[derive(Clone)]
struct Network {
    cracks: Vec<Crack>,
    probes: Vec<[f64; 2]>,
}

/// How the same problem is written down.
#[derive(Clone, Copy)]
struct Frame {
    origin: [f64; 2],
    length: f64,
    pressure: f64,
    time: f64,
}

const PLAIN: Frame = Frame { origin: [0.0; 2], length: 1.0, pressure: 1.0, time: 1.0 };

impl Network {
    fn random(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let point = |random: &mut Rng| {
            let [x, y] = [(); 2].map(|()| 1.2 * random.f64() - 0.1);
            let steps = f64::from(2 * CELLS);
            if seed.is_multiple_of(2) { [x, y] } else { [x, y].map(|value| (value * steps).round() / steps) }
        };
        let crack = |place: u32| {
            let (kind, count) = random.choice([("points", 2), ("points", 2), ("points", 3), ("spline", 3)]).unwrap();
            let points = (0..count).map(|_| point(&mut random)).collect();
            let law = [(); 3].map(|()| random.choice([0.0, 0.3, 30.0, f64::INFINITY]).unwrap());
            Crack { name: format!("crack {place}"), kind, points, law }
        };
        let cracks = (0..2 + seed as u32 % 4).map(crack).collect();
        Self { cracks, probes: (0..8).map(|_| [random.f64(), random.f64()]).collect() }
    }

    /// A well injects a volume of 1 until t = 1, in rock that is clamped all round and drains at xmax.
    fn case(&self, Frame { origin, length, pressure, time }: Frame) -> Value {
        let at = |[x, y]: [f64; 2]| [origin[0] + length * x, origin[1] + length * y];
        let property = |value: f64| if value.is_finite() { json!(value) } else { json!("infinite") };
        let crack = |crack: &Crack| {
            json!({
                "name": crack.name,
                crack.kind: crack.points.iter().copied().map(at).collect::<Vec<_>>(),
                "transmissivity": property(crack.law[0] * length / (pressure * time)),
                "normal_stiffness": property(crack.law[1] * pressure / length),
                "shear_stiffness": property(crack.law[2] * pressure / length)
            })
        };
        let clamped = json!({"displacement": [0, 0]});
        let rate = json!({"times": [0, time], "values": [length * length / time, 0]});
        json!({
            "domain": {"min": at([0.0; 2]), "max": at([1.0; 2])},
            "mesh": {"cells": [CELLS, CELLS]},
            "material": {
                "shear_modulus": pressure, "poisson_ratio": 0.25, "biot_coefficient": 0.8, "compressibility": 0.1 / pressure,
                "permeability": length * length, "viscosity": pressure * time
            },
            "boundaries": {"xmin": clamped, "xmax": {"displacement": [0, 0], "pressure": 0}, "ymin": clamped, "ymax": clamped},
            "wells": [{"name": "well", "rate": rate, "box": {"min": at([0.13, 0.22]), "max": at([0.38, 0.42])}}],
            "cracks": self.cracks.iter().map(crack).collect::<Vec<_>>(),
            "probes": probes_at(&self.probes.iter().copied().map(at).collect::<Vec<_>>()),
            "time": {"end": time, "outputs": 2, "tolerance": 1e-7}
        })
    }

    /// The probes' pressures, displacements and stresses, and each crack's mean opening and slip, in plain units.
    fn answers(&self, frame: Frame) -> [Vec<f64>; 4] {
        let result = solve(&self.case(frame));
        let mut names: Vec<_> = self.cracks.iter().map(|crack| &crack.name).collect();
        names.sort();
        let jumps =
            names.iter().flat_map(|name| ["mean_opening", "mean_slip"].map(|key| last(&result["cracks"][name][key])));
        let probed =
            |key: &str, unit: f64| at_probes(&result, key).iter().map(|value| value / unit).collect::<Vec<_>>();
        let displacements = probed("displacement", frame.length);
        let jumps = jumps.map(|jump| jump / frame.length).chain(displacements.iter().copied()).collect();
        [probed("pressure", frame.pressure), probed("stress", frame.pressure), displacements, jumps]
    }
}

/// The first networks that are sound. The others must be refused as bad input: they overlap or cut a block loose.
fn networks(count: usize) -> Vec<(u64, Network)> {
    let is_sound = |(seed, network): &(u64, Network)| {
        try_solve(&network.case(PLAIN))
            .inspect_err(|error| assert!(error.is_bad_input(), "seed {seed}: {error}"))
            .is_ok()
    };
    let sound: Vec<_> =
        (0..2 * count as u64).map(|seed| (seed, Network::random(seed))).filter(is_sound).take(count).collect();
    assert_eq!(sound.len(), count);
    sound
}

#[test]
fn no_mode_grows_and_no_mass_is_lost() {
    for (seed, network) in networks(40) {
        let time = json!({"end": 1e4, "outputs": [1e-3, 1, 1e3, 1e4], "tolerance": 1e-4});
        for integrator in if seed % 5 == 0 { vec![Value::Null, json!("sdirk2")] } else { vec![Value::Null] } {
            let sealed =
                json!({"boundaries": {"xmax": {"pressure": null}}, "time": time, "method": {"integrator": integrator}});
            let result = solve(&with(network.case(PLAIN), sealed));
            assert!(
                relative_error(&numbers(&result["mass_balance"]["stored"]), &[1e-3, 1.0, 1.0, 1.0]) < 1e-6,
                "seed {seed}"
            );
            // Long after the well is shut, all is at rest. The fluid alone would hold the well's volume at 1 / (0.1 × 0.05).
            for probe in result["probes"].as_object().unwrap().values() {
                let pressures = numbers(&probe["pressure"]);
                assert!(
                    (pressures[3] - pressures[2]).abs() < 1e-2 && pressures[3].abs() < 200.0,
                    "seed {seed}: {pressures:?}"
                );
            }
        }
    }
}

#[test]
fn the_answer_does_not_depend_on_how_the_case_is_written() {
    for (seed, network) in networks(30) {
        let (mut reversed, mut reordered) = (network.clone(), network.clone());
        reversed.cracks.iter_mut().step_by(2).for_each(|crack| crack.points.reverse());
        reordered.cracks.reverse();
        let moved = Frame { origin: [-5000.3, 62000.7], ..PLAIN };
        let rescaled = Frame { length: 0.3048e3, pressure: 6.894_757e9, time: 86400.0, ..PLAIN };
        let plain = network.answers(PLAIN);
        for (change, answers) in [
            ("reversed", reversed.answers(PLAIN)),
            ("reordered", reordered.answers(PLAIN)),
            ("moved", network.answers(moved)),
            ("rescaled", network.answers(rescaled)),
        ] {
            for (quantity, (got, want)) in answers.iter().zip(&plain).enumerate() {
                let error = relative_error(got, want);
                assert!(
                    error < 1e-5,
                    "seed {seed}, {change}: quantity {quantity} differs by {error:e} in {}",
                    network.case(PLAIN)
                );
            }
        }
    }
}
