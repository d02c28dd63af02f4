//! The rock's properties, and the regions in which they differ.

use std::sync::Arc;

use super::Schedule;
use crate::geometry::{Bounds, Vector};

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
}

impl<const D: usize> Material<D> {
    /// `place` runs from 0 to 1 across the domain.
    pub fn rock_at(&self, place: &Vector<D>) -> Rock<D> {
        let poisson = self.poisson_ratio.at(place);
        let shear_modulus = match &self.stiffness {
            Stiffness::ShearModulus(modulus) => modulus.at(place),
            Stiffness::YoungsModulus(modulus) => modulus.at(place) / (2.0 + 2.0 * poisson),
        };
        Rock {
            shear_modulus,
            lame: 2.0 * shear_modulus * poisson / (1.0 - 2.0 * poisson),
            biot: self.biot_coefficient.at(place),
            compressibility: match &self.storage {
                Storage::Compressibility(value) => value.at(place),
                Storage::BiotModulus(modulus) => 1.0 / modulus.at(place),
            },
            mobility: self.permeability_at(place) / self.viscosity.at(place),
        }
    }

    pub fn permeability_at(&self, place: &Vector<D>) -> Vector<D> {
        Vector::from_fn(|axis, _| self.permeability[axis].at(place))
    }

    /// The count of cells in the largest table of values; 1 for a uniform material.
    pub fn table_size(&self) -> usize {
        let (Stiffness::ShearModulus(stiffness) | Stiffness::YoungsModulus(stiffness)) = &self.stiffness;
        let (Storage::Compressibility(storage) | Storage::BiotModulus(storage)) = &self.storage;
        let scalars = [stiffness, storage, &self.poisson_ratio, &self.biot_coefficient, &self.viscosity];
        let size = |property: &Property<D>| match property {
            Property::Uniform(_) => 1,
            Property::Cells { values, .. } => values.len(),
        };
        scalars.into_iter().chain(&self.permeability).map(size).max().unwrap_or(1)
    }
}

#[derive(Clone, Debug)]
pub enum Property<const D: usize> {
    Uniform(f64),
    /// Even cells over the domain, x fastest, every axis ascending.
    Cells {
        counts: [usize; D],
        values: Arc<[f64]>,
    },
}

impl<const D: usize> Property<D> {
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

#[derive(Clone, Debug)]
pub struct Region<const D: usize> {
    pub name: String,
    pub shape: RegionShape<D>,
    pub material: Option<Material<D>>,
    pub pressure: Option<Schedule>,
}

#[derive(Clone, Debug)]
pub enum RegionShape<const D: usize> {
    Box(Bounds<D>),
    /// An outline in the first two coordinates, cut to `bounds`, which in 3D hold its range of depth.
    Polygon {
        outline: Vec<[f64; 2]>,
        bounds: Bounds<D>,
    },
}

impl<const D: usize> RegionShape<D> {
    pub fn contains(&self, position: &Vector<D>) -> bool {
        match self {
            Self::Box(bounds) => bounds.contains(position),
            Self::Polygon { outline, bounds } => {
                // The even-odd rule, along a ray towards +x.
                let crossed = outline_crossings(outline, position[1]).filter(|&x| position[0] < x);
                bounds.contains(position) && crossed.count() % 2 == 1
            }
        }
    }

    pub fn bounds(&self) -> &Bounds<D> {
        let (Self::Box(bounds) | Self::Polygon { bounds, .. }) = self;
        bounds
    }
}

/// The x at which each edge of a closed outline crosses the level `y`.
pub fn outline_crossings(outline: &[[f64; 2]], y: f64) -> impl Iterator<Item = f64> {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1)).filter(move |(a, b)| (a[1] > y) != (b[1] > y));
    edges.map(move |(a, b)| a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))
}
