//! The report on fields that are linear on each side of an oblique crack, where all that it gives has a closed form.

use serde_json::{Value, json};

use super::{
    crack::{CrackReader, ProfilePoint},
    probes::ProbeReader,
    projection::Projector,
    recovery::Recovered,
    residuals::{self, ResidualTerms},
    traces::SideTrace,
};
use crate::{
    case,
    control::Control,
    fem::{Fields, Reading, Space, assemble},
    geometry::Vector,
    mesh::SplitMesh,
    model::AnyModel,
};

/// On the minus and the plus side, for `u_x`, `u_y` and `p`: the value at the origin, and the slopes along x and y.
const FIELDS: [[[f64; 3]; 3]; 2] =
    [[[0.1, 1.0, 2.0], [0.2, -3.0, 0.5], [4.0, 1.5, -1.0]], [[0.7, -2.0, 1.0], [-0.4, 0.25, 3.0], [1.0, -0.5, 2.0]]];
/// The correction near the crack stops at 7e-6 of what it removes, which is a jump of about 4 in the slopes.
const PROJECTED: f64 = 2e-4;

fn exact(side: usize, position: &Vector<2>) -> [f64; 3] {
    FIELDS[side].map(|[value, x, y]| value + x * position[0] + y * position[1])
}

/// `[xx, yy, zz, xy]` of the total stress, for λ = G = 1 and α = 1/2.
fn exact_stress(side: usize, position: &Vector<2>) -> [f64; 4] {
    let [[_, xx, xy], [_, yx, yy], _] = FIELDS[side];
    let isotropic = xx + yy - 0.5 * exact(side, position)[2];
    [isotropic + 2.0 * xx, isotropic + 2.0 * yy, isotropic, xy + yx]
}

/// The crack is 1.25 long, with the normal (−0.6, 0.8).
fn side_of(position: &Vector<2>) -> usize {
    usize::from(0.8 * (position[1] - 0.137) > 0.6 * position[0])
}

#[track_caller]
fn assert_near<const N: usize>(got: [f64; N], wanted: [f64; N], tolerance: f64) {
    assert!(got.iter().zip(wanted).all(|(got, wanted)| (got - wanted).abs() <= tolerance), "{got:?} for {wanted:?}");
}

/// Calls `check` with a graded mesh of the unit square, and `FIELDS` at its nodes.
fn with_fields(regions: Value, check: impl Fn(&Space<'_, 2>, &Recovered<'_, 2>)) {
    let held = json!({"displacement": [0, 0], "pressure": 0});
    let case = json!({
        "domain": {"min": [0, 0], "max": [1, 1]},
        "mesh": {"cells": [24, 20], "refine": {"min": [0.1, 0.1], "max": [0.8, 0.9]}},
        "material": {
            "shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0.5, "compressibility": 1,
            "permeability": 2, "viscosity": 1
        },
        "regions": regions,
        "boundaries": {"xmin": held, "xmax": held},
        "cracks": [{
            "name": "c", "points": [[0, 0.137], [1, 0.887]], "transmissivity": 3, "normal_stiffness": 5, "shear_stiffness": 7
        }],
        "probes": [{"name": "below", "position": [0.5, 0.511]}, {"name": "above", "position": [0.5, 0.513]}],
        "time": {"steady": true}
    });
    let case = case::parse(case.to_string().as_bytes(), &case::Files::none(), &case::Limits::default()).unwrap();
    let (AnyModel::Plane(model), control) = (case.model, Control::default()) else { unreachable!() };
    let mesh = crate::simulate::given_mesh(&model);
    let space = Space::new(&model, &mesh, &control).unwrap();
    let mut values = vec![0.0; space.nodal_unknowns()];
    for (node, side, position) in nodes(&mesh) {
        values[3 * node..][..3].copy_from_slice(&exact(side, &position));
    }
    check(&space, &Recovered::new(&space, &Projector::new(&space), &values, true));
}

/// The corners of every cell, each with its side and its position.
fn nodes(mesh: &SplitMesh<2>) -> impl Iterator<Item = (usize, usize, Vector<2>)> {
    (0..mesh.grid.cell_count()).flat_map(move |cell| {
        let side = side_of(&mesh.grid.nudged_centre(cell));
        mesh.nodes_of(cell)
            .iter()
            .map(move |&node| (node as usize, side, mesh.grid.position(mesh.vertex_of(node as usize))))
    })
}

/// The crack's reader, and the profile that it gives.
fn crack_reader<'a>(
    space: &'a Space<'a, 2>,
    recovered: &Recovered<'_, 2>,
) -> (CrackReader<'a, 2>, Vec<ProfilePoint<2>>) {
    let assembly = assemble(space, &Control::default()).unwrap();
    let scheme = assembly.interface.scheme();
    let mut reader = CrackReader::all(space, &assembly, &|_| true, &Control::default()).unwrap().remove(0);
    let profile = reader.record(recovered, scheme.gauss_points(), &scheme.read(recovered.values, None));
    (reader, profile)
}

#[test]
fn the_projection_recovers_slopes_that_jump_across_a_crack() {
    // A second rock that differs in no stress or flux makes those be projected themselves.
    let other = json!([{"name": "other", "box": {"min": [0, 0], "max": [0.4, 1]}, "material": {"compressibility": 2}}]);
    for regions in [json!([]), other] {
        with_fields(regions, |space, recovered| {
            for (node, side, position) in nodes(space.mesh) {
                let (gradient, at_node) = (recovered.jet(node).gradient, recovered.stress_and_flux(node));
                let [[_, xx, xy], [_, yx, yy], [_, px, py]] = FIELDS[side];
                assert_near(gradient.solid.data.0.concat().try_into().unwrap(), [xx, yx, xy, yy], PROJECTED);
                assert_near(at_node.darcy_flux, [-2.0 * px, -2.0 * py, 0.0], 2.0 * PROJECTED);
                let [xx, yy, zz, xy] = exact_stress(side, &position);
                assert_near(at_node.total_stress(), [xx, yy, zz, xy, 0.0, 0.0], 4.0 * PROJECTED);
            }
        });
    }
}

#[test]
fn a_probe_reads_its_own_side_of_the_true_crack() {
    with_fields(json!([]), |space, recovered| {
        for (side, probe) in space.model.probes.iter().enumerate() {
            let mut reader = ProbeReader::new(space, &[], probe);
            reader.record(recovered, &[]);
            let (summary, stress) = (&reader.summary, reader.summary.stress[0]);
            let values = [summary.displacement[0][0], summary.displacement[0][1], summary.pressure[0]];
            assert_near(values, exact(side, &probe.position), 1e-12);
            assert_near(
                [stress.xx, stress.yy, stress.zz, stress.xy],
                exact_stress(side, &probe.position),
                8.0 * PROJECTED,
            );
        }
    });
}

#[test]
fn the_traces_are_each_sides_values_on_the_true_crack() {
    with_fields(json!([]), |space, recovered| {
        let profile = crack_reader(space, recovered).1;
        // Near its ends the surrogate's projection may stop short of the crack's.
        let inner: Vec<_> = profile.iter().filter(|point| (0.1..0.9).contains(&point.foot.along)).collect();
        assert!(inner.len() > 20);
        for point in inner {
            let (foot, normal) = (point.foot, point.foot.normal());
            for (trace, sign) in point.traces.iter().zip([-1.0, 1.0]) {
                let side = side_of(&(foot.position + normal * sign));
                let displacement = foot.frame.tr_mul(&trace.value.solid);
                assert_near(
                    [displacement[0], displacement[1], trace.value.fluid],
                    exact(side, &foot.position),
                    PROJECTED,
                );
                let [_, px, py] = FIELDS[side][2];
                assert_near([trace.normal_flux.fluid], [2.0 * (px * normal[0] + py * normal[1])], 4.0 * PROJECTED);
            }
        }
    });
}

#[test]
fn the_norms_integrate_over_what_trimming_leaves() {
    with_fields(json!([]), |space, recovered| {
        let sampling = crack_reader(space, recovered).0.sampling;
        let at = |along: f64| [0.0, -2.0, 1e200, along.abs().sqrt(), 1.0, 3.0];
        let residuals: Vec<_> = sampling.tessellation.points.iter().map(|point| at(point.along)).collect();
        let (whole, trimmed) = residuals::norms(&sampling, &residuals);
        let wanted = |length: f64| [0.0, 2.0, 1.0, 0.5f64.sqrt(), 1.0, 3.0].map(|size| size * length.sqrt());
        assert_eq!(trimmed.keys().collect::<Vec<_>>(), ["1", "2", "5", "10", "20"]);
        for (percent, norms) in trimmed.into_iter().chain([("0".to_owned(), whole)]) {
            let (mut got, mut wanted) = (norms.values(), wanted(1.25 * (1.0 - 0.02 * percent.parse::<f64>().unwrap())));
            got[2] /= 1e200;
            // An element that is trimmed in part keeps its whole mean, which is exact only for a constant.
            assert_near([got[3]], [wanted[3]], if percent == "0" { 1e-12 } else { 1e-3 });
            wanted[3] = got[3];
            assert_near(got, wanted, 1e-12);
        }
    });
}

#[test]
fn each_residual_is_what_its_law_or_balance_lacks() {
    with_fields(json!([]), |space, _| {
        let fields = |normal, shear, fluid| Fields { solid: Vector::<2>::new(normal, shear), fluid };
        let traces = [
            SideTrace { value: fields(1.0, 1.0, 1.0), normal_flux: fields(10.0, 20.0, 30.0) },
            SideTrace { value: fields(3.0, 2.0, 5.0), normal_flux: fields(12.0, 26.0, 40.0) },
        ];
        let zero = Vector::zeros();
        let reading = Reading {
            jump: Fields::zero(),
            traction: zero,
            inelastic_traction: zero,
            flux: 0.0,
            flow: 0.0,
            pressures: [0.0; 2],
            conduit: None,
        };
        let (law, element, share) = (&space.model.cracks[0].law, space.element(0), &fields(1.0, 1.0, 1.0));
        let terms = ResidualTerms {
            law,
            foot: &space.model.cracks[0].shape.closest(&Vector::zeros()),
            element,
            traces: &traces,
            share,
            reading: &reading,
        };
        assert_near(terms.residuals(), [-35.0 + 3.0 * 4.0, -10.0, 11.0 - 5.0 * 2.0, 23.0 - 7.0, 2.0, 6.0], 1e-12);
    });
}
