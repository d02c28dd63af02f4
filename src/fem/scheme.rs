//! What every interface scheme tells of the cracks once there is a solution.

use rayon::prelude::*;

use super::fields::Fields;
use crate::{
    geometry::{Foot, Vector},
    model::Dimension,
};

/// A quadrature point of one crack.
#[derive(Clone, Copy, Debug)]
pub struct GaussPoint<const D: usize> {
    pub crack: usize,
    /// Its index among the mesh's surrogate faces.
    pub face: usize,
    pub foot: Foot<D>,
    /// The part of the true crack that it stands for; may be 0.
    pub area: f64,
}

/// The solution at a Gauss point. Vectors are in the crack's frame, and a jump is plus minus minus.
#[derive(Clone, Copy, Debug)]
pub struct Reading<const D: usize> {
    /// Opening, slip and `[[p]]`.
    pub jump: Fields<D>,
    /// `σ n`
    pub traction: Vector<D>,
    /// The part of the law's traction that is not `K [[u]]`: the dashpots and a conduit's pressure.
    pub inelastic_traction: Vector<D>,
    /// `q·n`
    pub flux: f64,
    /// The volume per time that the scheme passes here from the minus side to the plus side.
    pub flow: f64,
    /// On the minus and the plus side.
    pub pressures: [f64; 2],
    /// Only on a conduit.
    pub conduit: Option<ConduitReading<D>>,
}

#[derive(Clone, Copy, Debug)]
pub struct ConduitReading<const D: usize> {
    pub pressure: f64,
    /// Volume per time and per unit width along the crack, in the domain's axes.
    pub flow: Vector<D>,
}

/// A scalar at every Gauss point, which a scheme adds to the crack files.
pub struct GaussColumn {
    pub name: &'static str,
    pub dimension: Dimension,
    pub values: Vec<f64>,
}

pub trait Scheme<const D: usize>: Sync {
    /// Face by face.
    fn gauss_points(&self) -> &[GaussPoint<D>];

    /// The reading at one Gauss point, from `y` and `ẏ`. They matter only at the unknowns of its face.
    fn read_gauss_point(&self, index: usize, values: &[f64], rates: Option<&[f64]>) -> Reading<D>;

    /// The same, at less cost, but without what flows in and out of a conduit.
    fn read_stress(&self, index: usize, values: &[f64], rates: Option<&[f64]>) -> Reading<D> {
        self.read_gauss_point(index, values, rates)
    }

    /// One reading for each Gauss point.
    fn read(&self, values: &[f64], rates: Option<&[f64]>) -> Vec<Reading<D>> {
        let indices = (0..self.gauss_points().len()).into_par_iter();
        indices.map(|index| self.read_gauss_point(index, values, rates)).collect()
    }

    /// The scheme's own unknowns, if it has any.
    fn columns(&self, _values: &[f64]) -> Vec<GaussColumn> {
        Vec::new()
    }

    /// What a user should know of those unknowns.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// For each crack, how far those unknowns are from their closure, relative to their size.
    fn closure_residuals(&self, _values: &[f64], _rates: Option<&[f64]>) -> Option<Vec<f64>> {
        None
    }
}
