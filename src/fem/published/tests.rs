//! What no case can show: the condensed bubble, and the Hessian terms on fields that no boundary can impose.

use nalgebra::DMatrix;

use crate::{
    case,
    control::Control,
    fem::{
        Space, assemble,
        bulk::Bulk,
        element::Element,
        fields::{Fields, Jet},
        quadrature::{GAUSS_3, on_cube},
    },
    geometry::Vector,
    linear::CellMatrices,
    model::{AnyModel, Rock},
};

/// The Q1 functions, then a bubble for each component of the displacement.
fn basis<const D: usize>(element: &Element<D>, place: &Vector<D>) -> Vec<Jet<D>> {
    let bubble: f64 = place.iter().map(|x| x * (1.0 - x)).product();
    let gradient = place.zip_map(&element.size, |x, width| bubble * (1.0 / x - 1.0 / (1.0 - x)) / width);
    let bubbles = (0..D).map(|axis| Jet::product(&Fields::unit(axis), bubble, &gradient));
    (0..Element::<D>::UNKNOWNS).map(|unknown| element.test(unknown, place)).chain(bubbles).collect()
}

fn check_condensation<const D: usize>() {
    let mobility = Vector::from_fn(|axis, _| 0.4 + axis as f64);
    let rock = Rock { shear_modulus: 1.3, lame: 2.1, biot: 0.7, compressibility: 0.2, mobility };
    let element = Element::<D> { size: Vector::from_fn(|axis, _| [0.5, 1.7, 0.9][axis]), rock, has_bubble: true };
    let count = Element::<D>::UNKNOWNS;
    let [mut stiffness, mut storage] = [0; 2].map(|_| DMatrix::<f64>::zeros(count + D, count + D));
    for (place, weight) in on_cube::<D>(GAUSS_3) {
        let (basis, weight) = (basis(&element, &place), weight * element.volume());
        for (column, trial) in basis.iter().enumerate() {
            let content = rock.compressibility * trial.value.fluid + rock.biot * trial.gradient.solid.trace();
            for (row, test) in basis.iter().enumerate() {
                stiffness[(row, column)] += trial.flux(&rock).contract(&test.gradient) * weight;
                storage[(row, column)] += content * test.value.fluid * weight;
            }
        }
    }
    let own = stiffness.view((count, count), (D, D)).into_owned();
    let mut expansion = DMatrix::identity(count + D, count);
    expansion.rows_mut(count, D).copy_from(&-own.lu().solve(&stiffness.view((count, 0), (D, count))).unwrap());

    let mut condensed = DMatrix::zeros(count, count);
    for (whole, a, m) in [(&stiffness, 1.0, 0.0), (&storage, 0.0, 1.0)] {
        Bulk::new(vec![element]).fill(0, a, m, condensed.as_mut_slice());
        assert!((whole.rows(0, count) * &expansion - &condensed).amax() < 1e-13);
    }

    let place = Vector::from_fn(|axis, _| [0.2, 0.9, 0.35][axis]);
    for unknown in 0..count {
        let terms = basis(&element, &place).into_iter().enumerate();
        let want: Jet<D> = terms.map(|(index, jet)| jet * expansion[(index, unknown)]).sum();
        let values = |corner| Fields::unit(unknown % (D + 1)) * f64::from(corner == unknown / (D + 1));
        for got in [element.trial(unknown, &place), element.jet(values, &place)] {
            let miss = got - want;
            assert!(miss.value.dot(&miss.value) + miss.gradient.contract(&miss.gradient) < 1e-26);
        }
    }
}

#[test]
fn the_condensed_bubble_equals_a_bubble_with_its_own_unknowns() {
    check_condensation::<2>();
    check_condensation::<3>();
}

/// The largest imbalance at an inner node under `p = x y`, measured from a point on a sealing crack at 45°.
/// That field is harmonic and sends nothing across the crack, and its flux varies over the gap.
fn largest_flow_residual(enforcement: &str, hessian_terms: bool) -> f64 {
    let json = serde_json::json!({
        "domain": {"min": [0, 0], "max": [1, 1]},
        "mesh": {"cells": [8, 6]},
        "material": {"shear_modulus": 1, "poisson_ratio": 0.25, "biot_coefficient": 0, "compressibility": 1,
                     "permeability": 1, "viscosity": 1},
        "boundaries": {"xmin": {"displacement": [0, 0], "pressure": 0}},
        "cracks": [{"name": "crack", "points": [[0.13, 0], [1, 0.87]]}],
        "time": {"end": 1},
        "method": {"enforcement": enforcement, "hessian_terms": hessian_terms},
    });
    let case = case::parse(json.to_string().as_bytes(), &case::Files::none(), &case::Limits::default()).unwrap();
    let AnyModel::Plane(model) = &case.model else { panic!("the case is in 2D") };
    let control = Control::default();
    let mesh = crate::simulate::given_mesh(model);
    let space = Space::new(model, &mesh, &control).unwrap();
    let pencil = assemble(&space, &control).unwrap().system.pencil;
    let position = |node| mesh.grid.position(mesh.vertex_of(node));
    let mut values = vec![0.0; pencil.unknowns()];
    for node in 0..mesh.node_count() {
        values[3 * node + 2] = (position(node).x - 0.13) * position(node).y;
    }
    let forces = pencil.apply(1.0, 0.0, &values);
    let inner = (0..mesh.node_count()).filter(|&node| mesh.grid.sides_of(mesh.vertex_of(node)) == [None; 2]);
    inner.map(|node| forces[3 * node + 2].abs()).fold(0.0, f64::max)
}

#[test]
fn the_hessian_terms_make_a_linear_flux_exact() {
    for enforcement in ["weak", "strong"] {
        assert!(largest_flow_residual(enforcement, false) > 1e-3);
        assert!(largest_flow_residual(enforcement, true) < 1e-14);
    }
}
