//! The linear crack law at one point, and several such laws in series.

use super::fields::Fields;
use crate::{
    geometry::{Matrix, Vector},
    model::{CrackLaw, Tensor},
};

/// A symmetric tensor in a crack's frame. Its diagonal may be infinite.
#[derive(Clone, Copy, Debug)]
pub struct FrameTensor {
    pub normal: f64,
    pub shear: f64,
    pub coupling: f64,
}

impl FrameTensor {
    fn at(tensor: &Tensor, along: f64) -> Self {
        Self { normal: tensor.normal.at(along), shear: tensor.shear.at(along), coupling: tensor.coupling.at(along) }
    }

    pub fn matrix<const D: usize>(&self) -> Matrix<D> {
        Matrix::from_fn(|row, column| match (row, column) {
            (0, 0) => self.normal,
            (0, 1) | (1, 0) => self.coupling,
            _ if row == column => self.shear,
            _ => 0.0,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct PointLaw {
    /// K
    pub stiffness: FrameTensor,
    /// H
    pub viscosity: FrameTensor,
    /// T
    pub transmissivity: f64,
    /// Permeability times aperture.
    pub conductivity: f64,
    /// b
    pub biot_coefficient: f64,
}

impl PointLaw {
    pub fn at(law: &CrackLaw, along: f64) -> Self {
        Self {
            stiffness: FrameTensor::at(&law.stiffness, along),
            viscosity: FrameTensor::at(&law.viscosity, along),
            transmissivity: law.transmissivity.at(along),
            conductivity: law.conductivity_at(along),
            biot_coefficient: law.biot_coefficient.at(along),
        }
    }

    /// That of an edge: welded, and fully permeable.
    const CONTINUOUS: Self = Self {
        stiffness: FrameTensor { normal: f64::INFINITY, shear: f64::INFINITY, coupling: 0.0 },
        viscosity: FrameTensor { normal: 0.0, shear: 0.0, coupling: 0.0 },
        transmissivity: f64::INFINITY,
        conductivity: 0.0,
        biot_coefficient: 0.0,
    };

    /// Compliances add; the coupling and the dashpots are the softest crack's. With no laws, nothing jumps.
    pub fn in_series(laws: &[Self]) -> Self {
        let softness = |law: &&Self| (law.stiffness.normal.recip() + law.stiffness.shear.recip()).min(f64::MAX);
        let softest = laws.iter().max_by(|a, b| softness(a).total_cmp(&softness(b))).unwrap_or(&Self::CONTINUOUS);
        if laws.len() <= 1 {
            return *softest;
        }
        let normal = in_series(laws.iter().map(|law| law.stiffness.normal));
        let shear = in_series(laws.iter().map(|law| law.stiffness.shear));
        // The coupling shrinks with the diagonal, so that K stays positive semi-definite.
        let own = &softest.stiffness;
        let coupling =
            if own.coupling == 0.0 { 0.0 } else { own.coupling * (normal / own.normal * shear / own.shear).sqrt() };
        Self {
            stiffness: FrameTensor { normal, shear, coupling },
            transmissivity: in_series(laws.iter().map(|law| law.transmissivity)),
            ..*softest
        }
    }

    /// The share of each component of the jump that falls to one of several laws in series.
    pub fn share_of_jump<const D: usize>(laws: &[Self], index: usize) -> Fields<D> {
        let share = |entry: fn(&Self) -> f64| share_in_series(laws.iter().map(entry), index);
        let (normal, shear) = (share(|law| law.stiffness.normal), share(|law| law.stiffness.shear));
        Fields {
            solid: Vector::from_fn(|axis, _| if axis == 0 { normal } else { shear }),
            fluid: share(|law| law.transmissivity),
        }
    }
}

/// The harmonic sum of stiffnesses or transmissivities, from zero to infinite.
pub fn in_series(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(|value| value.abs().recip()).sum::<f64>().abs().recip()
}

/// The share of the jump that falls to one of several stiffnesses or transmissivities in series.
pub fn share_in_series(values: impl Iterator<Item = f64> + Clone, index: usize) -> f64 {
    // Bounded compliances split the jump evenly among open cracks, and among welded ones.
    let compliances = values.map(|value| value.abs().recip().clamp(1e-200, 1e200));
    compliances.clone().nth(index).unwrap_or(0.0) / compliances.sum::<f64>()
}
