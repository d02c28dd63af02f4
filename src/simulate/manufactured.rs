//! Steady solutions that no case's sides can impose, held on the boundary nodes and compared with the others.

use serde_json::{Value, json};

use crate::{
    case,
    control::Control,
    fem::{Fields, Jet, Load, Rows, Source, Space, assemble},
    geometry::{Matrix, Vector},
    model::{AnyModel, Model, Schedule},
    report::Recorder,
    time::{self, State},
};

const WAVE: f64 = 2.0;
const JUMP: f64 = 0.4;
const BIOT: f64 = 0.9;
const OPENING: f64 = 0.05;
const POISSON: f64 = 0.25;

fn crack_coordinates(position: &Vector<2>) -> (f64, f64) {
    let (x, y) = (position[0], position[1] - 0.137);
    (0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x)
}

/// One side of a solution that jumps across an oblique crack, continued smoothly beyond it. In the crack's coordinates
/// `(s, n)`, with ± for its sides and `c = α/(λ + 2G)`:
///
/// - `p = cos ks (sinh kn ± B cosh kn)` is harmonic, and obeys the flux law for `T = k/2B`.
/// - `∇φ`, with `φ = c cos ks (n cosh kn − sinh(kn)/k ± B n sinh kn)/2k`, balances it and leaves the crack alone.
/// - A periodic opening that grows away from the crack obeys the traction law for `K = Gk/2(1 − ν)`, with no shear.
fn jumping(position: &Vector<2>, side: f64) -> Fields<2> {
    let (s, n) = crack_coordinates(position);
    let (k, b, c) = (WAVE, side * JUMP, BIOT / 3.0);
    let ((sin, cos), sinh, cosh) = ((k * s).sin_cos(), (k * n).sinh(), (k * n).cosh());
    let profile = (n * cosh - sinh / k + b * n * sinh) / (2.0 * k);
    let slope = (k * n * sinh + b * (sinh + k * n * cosh)) / (2.0 * k);
    let (depth, growth) = (k * n * side, OPENING * (k * n * side).exp());
    let along = -c * k * sin * profile + growth * sin * (depth + 1.0 - 2.0 * POISSON);
    let across = c * cos * slope + side * growth * cos * (2.0 - 2.0 * POISSON - depth);
    Fields { solid: [0.8 * along - 0.6 * across, 0.6 * along + 0.8 * across].into(), fluid: cos * (sinh + b * cosh) }
}

/// A steady unit cube, held on all sides, with these further keys.
fn model(cells: &[usize], biot: f64, keys: Value) -> AnyModel {
    let held = json!({"displacement": vec![0; cells.len()], "pressure": 0});
    let sides = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"].map(|name| (name.to_owned(), held.clone()));
    let mut case = json!({
        "domain": {"min": vec![0; cells.len()], "max": vec![1; cells.len()]},
        "mesh": {"cells": cells},
        "material": {
            "shear_modulus": 1, "poisson_ratio": POISSON, "biot_coefficient": biot, "compressibility": 1,
            "permeability": 1, "viscosity": 1
        },
        "boundaries": Value::from_iter(sides.into_iter().take(2 * cells.len())),
        "time": {"steady": true}
    });
    case.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    case::parse(case.to_string().as_bytes(), &case::Files::none(), &case::Limits::default()).unwrap().model
}

/// The root mean square errors over the nodes, of the displacement and of the pressure, and the flux that is reported
/// at each point of the cracks. `exact` gives the solution at its first point, continued from the side that its second is on.
fn solve<const D: usize>(
    model: &Model<D>,
    exact: impl Fn(&Vector<D>, &Vector<D>) -> Fields<D>,
) -> ([f64; 2], Vec<([f64; 3], f64)>) {
    let control = Control::default();
    let mesh = crate::simulate::given_mesh(model);
    let space = Space::new(model, &mesh, &control).unwrap();
    let mut assembly = assemble(&space, &control).unwrap();
    let system = &mut assembly.system;

    let mut wanted = vec![0.0; system.fixed.len()];
    for cell in 0..mesh.grid.cell_count() {
        for node in mesh.nodes_of(cell).iter().map(|&node| node as usize) {
            let fields = exact(&mesh.grid.position(mesh.vertex_of(node)), &space.rock_point(cell));
            (0..=D).for_each(|field| wanted[(D + 1) * node + field] = fields.dot(&Fields::unit(field)));
        }
    }
    let prescribed = (0..wanted.len()).filter(|&row| system.fixed[row]).map(|row| (row as u32, wanted[row])).collect();
    system.loads =
        vec![Load { source: Source::Boundary, schedule: Schedule::constant(1.0), force: Vec::new(), prescribed }];
    let mut recorder = Recorder::new(&space, &assembly, Vec::new(), &control).unwrap();
    let (mut solution, mut columns) = (Vec::new(), Vec::new());
    let mut keep = |state: &State<'_>| {
        (solution, columns) = (state.values.to_vec(), recorder.record(state, false)?.cracks);
        Ok(())
    };
    time::integrate(&assembly.system, &model.time, false, (None, None), &mut keep, &control).unwrap();

    let errors = [false, true].map(|is_pressure| {
        let rows = (0..wanted.len()).filter(|row| (row % (D + 1) == D) == is_pressure);
        (rows.map(|row| (solution[row] - wanted[row]).powi(2)).sum::<f64>() / mesh.node_count() as f64).sqrt()
    });
    let fluxes = columns.into_iter().filter(|column| column.name == "flux").flat_map(|column| column.values);
    (errors, recorder.setup().cracks.points.into_iter().zip(fluxes).collect())
}

#[test]
fn the_error_falls_at_second_order() {
    let cracks = json!([{
        "name": "c", "points": [[0, 0.137], [1, 0.887]], "transmissivity": WAVE / (2.0 * JUMP),
        "normal_stiffness": WAVE / (2.0 - 2.0 * POISSON), "shear_stiffness": 1
    }]);
    let [coarse, middle, fine] = [20, 40, 80].map(|cells| {
        let AnyModel::Plane(model) = model(&[cells; 2], BIOT, json!({"cracks": cracks})) else { unreachable!() };
        solve(&model, |position, side| jumping(position, crack_coordinates(side).1.signum())).0
    });
    for field in 0..2 {
        let order = (coarse[field] / fine[field]).log2() / 2.0;
        assert!(order > 1.8 && middle[field] < coarse[field] && fine[field] < 1e-4, "{coarse:?} {middle:?} {fine:?}");
    }
}

/// The patch test across the plane through `point`: linear fields with the kink that keeps `Φ n` continuous. The pressure
/// has a slope only if it loads no rock, since it would else need a body force.
fn patch_errors<const D: usize>(model: &Model<D>, point: &Vector<D>, normal: &Vector<D>) -> [f64; 2] {
    let [below, above] = [-0.01, 0.01].map(|step| model.rock_at(&(point + step * normal)));
    let slope = Vector::from_fn(|axis, _| f64::from(below.biot == 0.0) * (1.0 - 0.8 * axis as f64));
    let gradient = Rows { solid: Matrix::from_fn(|i, j| (1.0 + i as f64 + 2.5 * j as f64).sin()), fluid: slope };
    let jet = Jet { value: Fields::unit(D), gradient };
    let excess = (jet.flux(&below) - jet.flux(&above)).along(normal);
    let acoustic =
        Matrix::identity() * above.shear_modulus + normal * normal.transpose() * (above.lame + above.shear_modulus);
    let kink = Fields {
        solid: acoustic.try_inverse().unwrap() * excess.solid,
        fluid: excess.fluid / above.mobility_along(normal),
    };
    assert!(kink.solid.norm() > 0.1);
    let exact = |position: &Vector<D>, side: &Vector<D>| {
        jet.shifted(&(position - point))
            + kink * (f64::from((side - point).dot(normal) > 0.0) * (position - point).dot(normal))
    };
    solve(model, exact).0
}

#[test]
fn a_patch_test_is_exact_across_a_dipping_edge_between_unlike_rocks() {
    let mut random = fastrand::Rng::with_seed(1);
    for trial in 0..24 {
        let (biot, dip, bearing) = (f64::from(trial % 2) * 0.9, 3.0 + 30.0 * random.f64(), 360.0 * random.f64());
        let point = Vector::<3>::from_fn(|_, _| 0.45 + 0.1 * random.f64());
        let layer = |base: Value, permeability: Value| {
            let material = json!({
                "shear_modulus": 7, "poisson_ratio": 0.4, "biot_coefficient": 0.3 * biot, "permeability": permeability
            });
            json!({"regions": [{"layer": {"top": 9, "base": base}, "material": material}]})
        };
        let ((sine, cosine), (east, north)) = (dip.to_radians().sin_cos(), bearing.to_radians().sin_cos());
        let plane = layer(json!({"point": [point.x, point.y], "dip_degrees": dip}), json!([1e6, 3e5]));
        let AnyModel::Plane(plane) = model(&[9, 14], biot, plane) else { unreachable!() };
        let solid = json!({"point": point.as_slice(), "dip_degrees": 0.8 * dip, "dip_direction_degrees": bearing});
        let AnyModel::Solid(solid) = model(&[4, 5, 7], biot, layer(solid, json!([1e6, 5e5, 3e5]))) else {
            unreachable!()
        };
        let (lower, upright) = (0.8 * dip).to_radians().sin_cos();
        let errors = [
            patch_errors(&plane, &point.xy(), &Vector::from([sine, cosine])),
            patch_errors(&solid, &point, &Vector::from([lower * east, lower * north, upright])),
        ];
        assert!(errors.as_flattened().iter().all(|&error| error < 1e-10), "trial {trial}: {errors:?}");
    }
}

#[test]
fn the_flux_on_a_fault_between_sand_and_shale_is_as_smooth_as_the_true_one() {
    const SHALE: f64 = 1e-6;
    let keys = json!({
        "regions": [{"polygon": [[0, 0.137], [1, 0.887], [1, 1], [0, 1]], "material": {"permeability": SHALE}}],
        "cracks": [{"name": "c", "points": [[0, 0.137], [1, 0.887]], "transmissivity": "infinite"}]
    });
    let AnyModel::Plane(model) = model(&[40; 2], 0.0, keys) else { unreachable!() };
    // Both sides are harmonic, and pass the flux `−k ε cos ks`.
    let (_, fluxes) = solve(&model, |position, side| {
        let ((s, n), slope) = (crack_coordinates(position), if crack_coordinates(side).1 > 0.0 { 1.0 } else { SHALE });
        Fields::unit(2) * ((WAVE * s).cos() * ((WAVE * n).cosh() + slope * (WAVE * n).sinh()))
    });
    let error = |&([x, y, _], flux): &([f64; 3], f64)| {
        flux / (WAVE * SHALE) + (WAVE * crack_coordinates(&[x, y].into()).0).cos()
    };
    let errors: Vec<_> = fluxes.iter().map(error).collect();
    // A cell's flux is of first order, so it may be off by what the true one changes over a cell. Its error may not change
    // faster from point to point than the true flux does.
    let over_a_cell = WAVE / 40.0;
    assert!(errors.len() > 40 && errors.iter().all(|error| error.abs() < over_a_cell), "{errors:?}");
    assert!(errors.array_windows().all(|[a, b]| (a - b).abs() < 0.5 * over_a_cell), "{errors:?}");
}
