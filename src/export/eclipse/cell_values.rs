//! A value for each cell of the plain grid, from those at the points of the split mesh.

use nalgebra::{Matrix3, Vector3};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    export::{grid::ResultGrid, mesh::SplitFace},
    report::FieldMesh,
};

/// A cell takes the mean of its corners. Where an edge has moved some, that is the value at another place than the
/// plain cell's centre, and it is carried there along the cell's gradient.
pub struct CellValues {
    /// Of the corners of the cells at an edge.
    weights: FxHashMap<usize, Vec<f64>>,
}

impl CellValues {
    pub fn new(mesh: &FieldMesh, grid: &ResultGrid, faces: &[SplitFace]) -> Self {
        let on_edges = faces.iter().filter(|face| !face.is_crack).flat_map(|face| face.sides.iter().flatten());
        let on_edges: FxHashSet<_> = on_edges.collect();
        let cells = mesh.corners.chunks_exact(1 << grid.dimension()).enumerate();
        let at_edges = cells.filter(|(_, corners)| corners.iter().any(|point| on_edges.contains(point)));
        let weights = at_edges.filter_map(|(cell, corners)| {
            let [low, high] = [0, corners.len() - 1].map(|corner| Vector3::from(grid.corner(cell, corner)));
            let offsets =
                corners.iter().map(|&point| Vector3::from(mesh.points[point as usize]) - low.lerp(&high, 0.5));
            Some((cell, centre_weights(&offsets.collect::<Vec<_>>(), grid.dimension())?))
        });
        Self { weights: weights.collect() }
    }

    /// `corners` are the values at the cell's corners.
    pub fn at(&self, cell: usize, corners: impl ExactSizeIterator<Item = f64>) -> f64 {
        let count = corners.len() as f64;
        match self.weights.get(&cell) {
            Some(weights) => corners.zip(weights).map(|(value, weight)| value * weight).sum(),
            None => corners.sum::<f64>() / count,
        }
    }
}

/// The weights that give a linear field's value at zero from those at a cell's corners. None if the cell has collapsed,
/// so that zero lies over a cell's length from its middle.
fn centre_weights(corners: &[Vector3<f64>], dimension: usize) -> Option<Vec<f64>> {
    let share = 1.0 / corners.len() as f64;
    // The corners' local coordinates. The cell is `middle + jacobian * local` to first order.
    let local = |corner: usize| {
        Vector3::from_fn(|axis, _| if axis < dimension { [-1.0, 1.0][corner >> axis & 1] } else { 0.0 })
    };
    let middle = share * corners.iter().sum::<Vector3<f64>>();
    let mut jacobian: Matrix3<f64> =
        corners.iter().enumerate().map(|(corner, point)| share * point * local(corner).transpose()).sum();
    if dimension == 2 {
        jacobian[(2, 2)] = 1.0;
    }
    let centre = jacobian.lu().solve(&-middle).filter(|centre| centre.iter().all(|along| along.abs() <= 2.0))?;
    Some((0..corners.len()).map(|corner| share * (1.0 + centre.dot(&local(corner)))).collect())
}
