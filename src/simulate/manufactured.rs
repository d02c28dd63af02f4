//! A manufactured steady solution that jumps across an oblique crack: the default scheme's error falls at second order.
//!
//! In the crack's coordinates `(s, n)`, with ± for its sides and `c = α/(λ + 2G)`:
//!
//! - `p = cos ks (sinh kn ± B cosh kn)` is harmonic, and obeys the flux law for `T = k/2B`.
//! - `∇φ`, with `φ = c cos ks (n cosh kn − sinh(kn)/k ± B n sinh kn)/2k`, balances it and leaves the crack alone.
//! - A periodic opening that grows away from the crack obeys the traction law for `K = Gk/2(1 − ν)`, with no shear.

use serde_json::json;

use crate::{
    case,
    control::Control,
    fem::{Load, Source, Space, assemble},
    geometry::Vector,
    mesh::{Cut, Grid, SplitMesh},
    model::{AnyModel, Schedule},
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

/// `(u_x, u_y, p)` of one side, continued smoothly beyond the crack.
fn exact(position: &Vector<2>, side: f64) -> [f64; 3] {
    let (s, n) = crack_coordinates(position);
    let (k, b, c) = (WAVE, side * JUMP, BIOT / 3.0);
    let ((sin, cos), sinh, cosh) = ((k * s).sin_cos(), (k * n).sinh(), (k * n).cosh());
    let profile = (n * cosh - sinh / k + b * n * sinh) / (2.0 * k);
    let slope = (k * n * sinh + b * (sinh + k * n * cosh)) / (2.0 * k);
    let (depth, growth) = (k * n * side, OPENING * (k * n * side).exp());
    let along = -c * k * sin * profile + growth * sin * (depth + 1.0 - 2.0 * POISSON);
    let across = c * cos * slope + side * growth * cos * (2.0 - 2.0 * POISSON - depth);
    [0.8 * along - 0.6 * across, 0.6 * along + 0.8 * across, cos * (sinh + b * cosh)]
}

/// The root mean square error over the nodes, of the displacement and of the pressure.
fn errors(cells: usize) -> [f64; 2] {
    let held = json!({"displacement": [0, 0], "pressure": 0});
    let case = json!({
        "domain": {"min": [0, 0], "max": [1, 1]},
        "mesh": {"cells": [cells, cells]},
        "material": {
            "shear_modulus": 1, "poisson_ratio": POISSON, "biot_coefficient": BIOT, "compressibility": 1,
            "permeability": 1, "viscosity": 1
        },
        "boundaries": {"xmin": held, "xmax": held, "ymin": held, "ymax": held},
        "cracks": [{
            "name": "c", "points": [[0, 0.137], [1, 0.887]], "transmissivity": WAVE / (2.0 * JUMP),
            "normal_stiffness": WAVE / (2.0 - 2.0 * POISSON), "shear_stiffness": 1
        }],
        "time": {"steady": true}
    });
    let case = case::parse(case.to_string().as_bytes(), &case::Files::none(), &case::Limits::default()).unwrap();
    let (AnyModel::Plane(model), control) = (case.model, Control::default()) else { unreachable!() };
    let grid = Grid::new(&model.size, model.mesh.cells, &model.domain(), 1.0);
    let mesh =
        SplitMesh::new(grid, &[Cut { name: "c", shape: &model.cracks[0].shape, lengthen: false }], &control).unwrap();
    let space = Space::new(&model, &mesh, &control).unwrap();
    let mut system = assemble(&space, &control).unwrap().system;

    let mut wanted = vec![0.0; system.fixed.len()];
    for cell in 0..mesh.grid.cell_count() {
        let side = crack_coordinates(&mesh.grid.nudged_centre(cell)).1.signum();
        for node in mesh.nodes_of(cell).iter().map(|&node| node as usize) {
            wanted[3 * node..][..3].copy_from_slice(&exact(&mesh.grid.position(mesh.vertex_of(node)), side));
        }
    }
    let prescribed = (0..wanted.len()).filter(|&row| system.fixed[row]).map(|row| (row as u32, wanted[row])).collect();
    system.loads =
        vec![Load { source: Source::Boundary, schedule: Schedule::constant(1.0), force: Vec::new(), prescribed }];
    let mut solution = Vec::new();
    let mut keep = |state: &State<'_>| {
        solution = state.values.to_vec();
        Ok(())
    };
    time::integrate(&system, &model.time, false, None, &mut keep, &control).unwrap();

    [false, true].map(|is_pressure| {
        let rows = (0..wanted.len()).filter(|row| (row % 3 == 2) == is_pressure);
        (rows.map(|row| (solution[row] - wanted[row]).powi(2)).sum::<f64>() / mesh.node_count() as f64).sqrt()
    })
}

#[test]
fn the_error_falls_at_second_order() {
    let [coarse, middle, fine] = [20, 40, 80].map(errors);
    for field in 0..2 {
        let order = (coarse[field] / fine[field]).log2() / 2.0;
        assert!(order > 1.8 && middle[field] < coarse[field] && fine[field] < 1e-4, "{coarse:?} {middle:?} {fine:?}");
    }
}
