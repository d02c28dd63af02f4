//! The rock's properties.

use std::sync::Arc;

use crate::geometry::Vector;

/// The constants of Biot's equations at one place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rock<const D: usize> {
    /// G
    pub shear_modulus: f64,
    /// λ
    pub lame: f64,
    /// α
    pub biot: f64,
    /// β
    pub compressibility: f64,
    /// k/η along each axis.
    pub mobility: Vector<D>,
}

impl<const D: usize> Rock<D> {
    /// λ + 2G
    pub fn constrained_modulus(&self) -> f64 {
        self.lame + 2.0 * self.shear_modulus
    }

    /// `β + α²/(λ + 2G)`: the storage in uniaxial strain.
    pub fn storage(&self) -> f64 {
        self.compressibility + self.biot.powi(2) / self.constrained_modulus()
    }

    /// `n · (k/η) n`
    pub fn mobility_along(&self, normal: &Vector<D>) -> f64 {
        self.mobility.component_mul(normal).dot(normal)
    }

    /// `E′ = E/(1 − ν²)`
    pub fn plane_strain_modulus(&self) -> f64 {
        4.0 * self.shear_modulus * (self.lame + self.shear_modulus) / self.constrained_modulus()
    }

    /// λ + 2G/3
    pub fn bulk_modulus(&self) -> f64 {
        self.lame + 2.0 * self.shear_modulus / 3.0
    }
}

/// A complete material: a region's has the case's values for the keys that it leaves out.
#[derive(Clone, Debug)]
pub struct Material<const D: usize> {
    pub stiffness: Stiffness<D>,
    pub poisson_ratio: Property<D>,
    pub biot_coefficient: Property<D>,
    pub storage: Storage<D>,
    pub permeability: [Property<D>; D],
    pub viscosity: Property<D>,
    /// Linear, per kelvin.
    pub thermal_expansion: Property<D>,
    /// 0 if none is given.
    pub density: Property<D>,
}

#[derive(Clone, Debug)]
pub enum Stiffness<const D: usize> {
    ShearModulus(Property<D>),
    YoungsModulus(Property<D>),
}

#[derive(Clone, Debug)]
pub enum Storage<const D: usize> {
    Compressibility(Property<D>),
    BiotModulus(Property<D>),
    /// The porosity, and the fluid's compressibility.
    Pores([Property<D>; 2]),
}

impl<const D: usize> Storage<D> {
    pub fn properties(&self) -> &[Property<D>] {
        match self {
            Self::Compressibility(one) | Self::BiotModulus(one) => std::slice::from_ref(one),
            Self::Pores(both) => both,
        }
    }
}

impl<const D: usize> Material<D> {
    /// `place` runs from 0 to 1 across the window. Beyond it, a table keeps the values at its edge.
    pub fn rock_at(&self, place: &Vector<D>) -> Rock<D> {
        let poisson = self.poisson_ratio.at(place);
        let shear_modulus = match &self.stiffness {
            Stiffness::ShearModulus(modulus) => modulus.at(place),
            Stiffness::YoungsModulus(modulus) => modulus.at(place) / (2.0 + 2.0 * poisson),
        };
        let (lame, biot) = (2.0 * shear_modulus * poisson / (1.0 - 2.0 * poisson), self.biot_coefficient.at(place));
        Rock {
            shear_modulus,
            lame,
            biot,
            compressibility: match &self.storage {
                Storage::Compressibility(value) => value.at(place),
                Storage::BiotModulus(modulus) => 1.0 / modulus.at(place),
                // β = φ c_f + (α − φ)/K_s, with the grains' modulus K_s = K/(1 − α).
                Storage::Pores([porosity, fluid]) => {
                    let porosity = porosity.at(place);
                    porosity * fluid.at(place) + (biot - porosity) * (1.0 - biot) / (lame + 2.0 * shear_modulus / 3.0)
                }
            },
            mobility: self.permeability_at(place) / self.viscosity.at(place),
        }
    }

    pub fn permeability_at(&self, place: &Vector<D>) -> Vector<D> {
        Vector::from_fn(|axis, _| self.permeability[axis].at(place))
    }

    pub fn properties(&self) -> impl Iterator<Item = &Property<D>> {
        let (Stiffness::ShearModulus(stiffness) | Stiffness::YoungsModulus(stiffness)) = &self.stiffness;
        let scalars = [stiffness, &self.poisson_ratio, &self.biot_coefficient, &self.viscosity];
        scalars.into_iter().chain(self.storage.properties()).chain(&self.permeability)
    }

    /// The count of cells in the largest table of values; 1 for a uniform material.
    pub fn table_size(&self) -> usize {
        let size = |property: &Property<D>| match property {
            Property::Uniform(_) => 1,
            Property::Cells { values, .. } => values.len(),
        };
        self.properties().map(size).max().unwrap_or(1)
    }
}

#[derive(Clone, Debug)]
pub enum Property<const D: usize> {
    Uniform(f64),
    /// Even cells over the window, x fastest, every axis ascending.
    Cells {
        counts: [usize; D],
        values: Arc<[f64]>,
    },
}

impl<const D: usize> Property<D> {
    pub fn values(&self) -> &[f64] {
        match self {
            Self::Uniform(value) => std::slice::from_ref(value),
            Self::Cells { values, .. } => values,
        }
    }

    /// The centre of each of its cells, from 0 to 1 across the window.
    pub fn places(&self) -> impl Iterator<Item = Vector<D>> {
        let counts = if let Self::Cells { counts, .. } = self { *counts } else { [1; D] };
        (0..self.values().len()).map(move |cell| {
            let along = |axis: usize| cell / counts[..axis].iter().product::<usize>() % counts[axis];
            Vector::from_fn(|axis, _| (along(axis) as f64 + 0.5) / counts[axis] as f64)
        })
    }

    pub(super) fn at(&self, place: &Vector<D>) -> f64 {
        match self {
            Self::Uniform(value) => *value,
            Self::Cells { counts, values } => {
                let along = |axis: usize| ((place[axis] * counts[axis] as f64) as usize).min(counts[axis] - 1);
                values[(0..D).rev().fold(0, |index, axis| index * counts[axis] + along(axis))]
            }
        }
    }
}
