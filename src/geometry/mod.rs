//! True cracks: which links they cross, closest points, tips and junctions.

mod bounds;
mod shape;

pub use bounds::Bounds;
pub use shape::{Foot, Outline, Shape, Sketch, Tip, overlaps};

pub type Vector<const D: usize> = nalgebra::SVector<f64, D>;
pub type Matrix<const D: usize> = nalgebra::SMatrix<f64, D, D>;
