//! Measures the displacement and the pressure apart, so that no choice of units hides the error in either.

use std::array::from_fn;

use super::vectors;
use crate::fem::{Role, System};

/// One number for the displacement, then one for the pressure.
pub type PerField = [f64; 2];

/// A field that has fallen below this share of its peak is held to the tolerance of that share, or a decay to nothing
/// would ask for ever smaller errors.
const DECAYED: f64 = 1e-3;
/// A field below this share of what the other one would cause is only rounding error.
const UNCOUPLED: f64 = 1e-6;

pub struct FieldNorms<'a> {
    roles: &'a [Role],
    /// The diagonal of A.
    pub stiffness: Vec<f64>,
    /// The diagonal of M.
    pub storage: Vec<f64>,
    /// About the fastest decay rate that the mesh holds; 0 if nothing is stored.
    pub fastest_rate: f64,
    /// About the slowest rate at which a dashpot relaxes; infinite if there are none.
    pub slowest_dashpot_rate: f64,
    /// A pressure that goes with a unit displacement: a modulus over the domain's size.
    pressure_per_length: f64,
}

impl<'a> FieldNorms<'a> {
    pub fn new<const D: usize>(system: &'a System<D>) -> Self {
        let (stiffness, storage) =
            rayon::join(|| system.pencil.diagonal(1.0, 0.0), || system.pencil.diagonal(0.0, 1.0));
        let stores = (0..storage.len()).filter(|&row| storage[row] > 0.0);
        let rate = |row: usize| stiffness[row].abs() / storage[row];
        let fastest_rate = stores.clone().map(rate).fold(0.0, f64::max);
        let dashpots = stores.filter(|&row| system.roles[row] == Role::Displacement);
        let slowest_dashpot_rate = dashpots.map(rate).fold(f64::INFINITY, f64::min);

        let dofs = &system.pencil.dofs;
        let nodes = (0..dofs.nodes).step_by(dofs.nodes.div_ceil(101));
        let mut samples: Vec<f64> = nodes.map(|node| stiffness[node * (D + 1)].abs()).collect();
        samples.sort_by(f64::total_cmp);
        let [size, stiffness_per_modulus] = dofs.grid.length_scales();
        let modulus = samples[samples.len() / 2] / stiffness_per_modulus;
        Self {
            roles: &system.roles,
            stiffness,
            storage,
            fastest_rate,
            slowest_dashpot_rate,
            pressure_per_length: modulus / size,
        }
    }

    /// The place of a row's field in a [`PerField`].
    pub fn of_row(&self, row: usize) -> Option<usize> {
        match self.roles[row] {
            Role::Displacement => Some(0),
            Role::Pressure => Some(1),
            Role::Interface => None,
        }
    }

    /// Each field's largest magnitude and its row. What is not a number counts as infinite.
    pub fn extremes(&self, vector: &[f64]) -> [(f64, usize); 2] {
        let parts = vectors::by_chunks(vector.len(), |rows| {
            let mut best = [(0.0, 0); 2];
            for row in rows {
                let size = if vector[row].is_nan() { f64::INFINITY } else { vector[row].abs() };
                if let Some(field) = self.of_row(row).filter(|&field| size > best[field].0) {
                    best[field] = (size, row);
                }
            }
            best
        });
        from_fn(|field| parts.iter().map(|part| part[field]).fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a }))
    }

    pub fn sizes(&self, vector: &[f64]) -> PerField {
        self.extremes(vector).map(|(size, _)| size)
    }

    /// What errors are measured against: the fields' present `sizes`, or more where these say little.
    pub fn error_scale(&self, sizes: PerField, peaks: PerField) -> PerField {
        let [length, pressure] = larger(sizes, peaks.map(|peak| DECAYED * peak));
        let ratio = self.pressure_per_length;
        larger([length, pressure], [UNCOUPLED * pressure / ratio, UNCOUPLED * length * ratio])
    }
}

pub fn larger(left: PerField, right: PerField) -> PerField {
    from_fn(|field| left[field].max(right[field]))
}

/// The larger of the two relative errors. No error is none, whatever the scale.
pub fn relative(errors: PerField, error_scale: PerField) -> f64 {
    let share = |field: usize| match errors[field] / error_scale[field] {
        _ if errors[field] == 0.0 => 0.0,
        share if share.is_nan() => f64::INFINITY,
        share => share,
    };
    share(0).max(share(1))
}
