//! The condensed bubble against the element that the paper states, with the bubble as unknowns of its own.

use nalgebra::DMatrix;

use crate::{
    fem::{
        bulk::Bulk,
        element::Element,
        fields::{Fields, Jet},
        quadrature::{GAUSS_3, on_cube},
    },
    geometry::Vector,
    linear::CellMatrices,
    model::Rock,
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
