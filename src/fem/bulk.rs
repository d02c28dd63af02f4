//! The bulk forms: `∫ Φ(y) : ∇v` in A, and `∫ (β p + α div u) v` in M.

use super::{
    element::{Element, shape, shape_gradient},
    quadrature::{GAUSS_2, on_cube},
};
use crate::{
    geometry::{Matrix, Vector},
    linear::CellMatrices,
};

/// Integrals of a test and a trial shape function over the unit cube.
struct ShapeIntegrals<const D: usize> {
    gradient_gradient: Matrix<D>,
    /// The same by the value at the centre alone.
    centred: Matrix<D>,
    gradient_value: Vector<D>,
    value_gradient: Vector<D>,
    value_value: f64,
}

/// The distinct elements of a mesh.
pub struct Bulk<const D: usize> {
    pub elements: Vec<Element<D>>,
    /// By trial corner, then test corner.
    pairs: Vec<ShapeIntegrals<D>>,
}

impl<const D: usize> Bulk<D> {
    pub fn new(elements: Vec<Element<D>>) -> Self {
        let unit = Vector::<D>::repeat(1.0);
        let at_centre = |corner: usize| shape_gradient(corner, &Vector::repeat(0.5), &unit);
        let integrate = |test: usize, trial: usize| {
            let mut pair = ShapeIntegrals {
                gradient_gradient: Matrix::zeros(),
                centred: at_centre(test) * at_centre(trial).transpose(),
                gradient_value: Vector::zeros(),
                value_gradient: Vector::zeros(),
                value_value: 0.0,
            };
            for (place, weight) in on_cube::<D>(GAUSS_2) {
                let [v, y] = [test, trial].map(|corner| shape(corner, &place));
                let [grad_v, grad_y] = [test, trial].map(|corner| shape_gradient(corner, &place, &unit));
                pair.gradient_gradient += grad_v * grad_y.transpose() * weight;
                pair.gradient_value += grad_v * (y * weight);
                pair.value_gradient += grad_y * (v * weight);
                pair.value_value += v * y * weight;
            }
            pair
        };
        let corners = Element::<D>::CORNERS;
        Self { elements, pairs: (0..corners * corners).map(|pair| integrate(pair % corners, pair / corners)).collect() }
    }

    /// Adds what the bubble of each trial function does to the Q1 test functions.
    fn add_bubble(element: &Element<D>, a: f64, m: f64, matrix: &mut [f64]) {
        let forces: Vec<_> = (0..Element::<D>::UNKNOWNS).map(|unknown| element.bubble_force(unknown)).collect();
        for (trial, column) in matrix.chunks_exact_mut(Element::<D>::UNKNOWNS).enumerate() {
            let amplitude = element.bubble_amplitude(trial);
            for (test, (entry, force)) in column.iter_mut().zip(&forces).enumerate() {
                // A pressure's force is −∫ α v ∇b, and its row of M holds +∫ α v div(b u).
                *entry += force.dot(&amplitude) * if test % (D + 1) == D { -m } else { a };
            }
        }
    }
}

impl<const D: usize> CellMatrices for Bulk<D> {
    fn kind_count(&self) -> usize {
        self.elements.len()
    }

    fn fill(&self, kind: usize, a: f64, m: f64, matrix: &mut [f64]) {
        let element = &self.elements[kind];
        let (rock, volume, corners) = (&element.rock, element.volume(), Element::<D>::CORNERS);
        let per_width = element.size.map(f64::recip);
        let per_widths = per_width * per_width.transpose() * volume;
        let coupling = per_width * (rock.biot * volume);
        // Without a bubble, lumping this much storage keeps the pressure from overshooting after a sudden load.
        // The 1.5 is the weight of the stabilization of Aguilar, Gaspar, Lisbona and Rodrigo (2008), h²/4 (λ + 2G).
        let lumped = match element.has_bubble {
            true => 0.0,
            false => rock.compressibility + 1.5 * rock.biot * rock.biot / rock.constrained_modulus(),
        };
        for (index, pair) in self.pairs.iter().enumerate() {
            let (test, trial) = (index % corners, index / corners);
            let mut set = |row: usize, column: usize, value: f64| {
                matrix[(trial * (D + 1) + column) * Element::<D>::UNKNOWNS + test * (D + 1) + row] = value;
            };
            let products = pair.gradient_gradient.component_mul(&per_widths);
            // Selective reduced integration (Malkus and Hughes, 1978): div u at the centre keeps Q1 from locking.
            let dilations = if element.has_bubble { products } else { pair.centred.component_mul(&per_widths) };
            let laplacian = rock.shear_modulus * products.trace();
            let mut flow = 0.0;
            for i in 0..D {
                for j in 0..D {
                    // ∫ (λ tr(ε) I + 2 G ε) : ∇v
                    let elastic = rock.lame * dilations[(i, j)] + rock.shear_modulus * products[(j, i)];
                    set(i, j, a * if i == j { elastic + laplacian } else { elastic });
                }
                set(i, D, -a * coupling[i] * pair.gradient_value[i]); // −∫ α p div v
                set(D, i, m * coupling[i] * pair.value_gradient[i]); // ∫ α v div u
                flow += rock.mobility[i] * products[(i, i)];
            }
            let lumping = if test == trial { 1.0 / corners as f64 } else { 0.0 } - pair.value_value;
            set(D, D, a * flow + m * volume * (rock.compressibility * pair.value_value + lumped * lumping));
        }
        if element.has_bubble {
            Self::add_bubble(element, a, m, matrix);
        }
    }
}
