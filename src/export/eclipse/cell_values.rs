//! A value for each cell of the plain grid: the mean over its volume of those on the split mesh.

use std::{array::from_fn, sync::Arc};

use nalgebra::{Matrix3, Vector3};
use rustc_hash::FxHashSet;

use super::plain::PlainGrid;
use crate::{
    export::{face::SplitFace, grid::ResultGrid},
    report::FieldMesh,
};

pub struct CellValues {
    /// Of the plain cells.
    count: usize,
    dimension: usize,
    corners: Arc<[u32]>,
    overlaps: Vec<Overlap>,
    /// For each overlap, the weights of its mesh cell's corners in the value at its centre, which is the mean over it.
    weights: Vec<f64>,
}

/// The box that a cell of the mesh and a plain cell have in common.
struct Overlap {
    cell: u32,
    plain: u32,
    /// Of the plain cell's volume.
    share: f64,
}

impl CellValues {
    /// Where an edge has moved a cell's corners, they give the value at another place than the overlap's centre, and it is
    /// carried there along the cell's gradient. On a tree the same holds at a crack, whose cells may be large.
    pub fn new(mesh: &FieldMesh, grid: &ResultGrid, plain: &PlainGrid, faces: &[SplitFace]) -> Self {
        let carried = faces.iter().filter(|face| grid.is_tree() || !face.is_crack);
        let mut moved: FxHashSet<u32> = carried.flat_map(|face| face.sides.iter().flatten().copied()).collect();
        moved.extend(mesh.moved.iter().filter(|_| grid.is_tree()).map(|&vertex| vertex as u32));
        let (dimension, mut overlaps, mut weights) = (grid.dimension(), Vec::new(), Vec::new());
        for (cell, corners) in mesh.corners.chunks_exact(1 << dimension).enumerate() {
            let (bounds @ [low, high], is_moved) =
                (grid.bounds(cell), corners.iter().any(|point| moved.contains(point)));
            for index in plain.cells_in(bounds) {
                let (mut share, mut centre) = (1.0, Vector3::zeros());
                for (axis, line) in plain.lines.iter().enumerate() {
                    let [start, end] = [line[index[axis]], line[index[axis] + 1]];
                    let [from, to] = [start.max(low[axis]), end.min(high[axis])];
                    (share, centre[axis]) = (share * (to - from) / (end - start), from.midpoint(to));
                }
                overlaps.push(Overlap { cell: cell as u32, plain: plain.number(index) as u32, share });
                let offsets = corners.iter().map(|&point| Vector3::from(mesh.points[point as usize]) - centre);
                match is_moved.then(|| centre_weights(&offsets.collect::<Vec<_>>(), dimension)).flatten() {
                    Some(carried) => weights.extend(carried),
                    None => weights.extend(box_weights(bounds, &centre, dimension)),
                }
            }
        }
        Self { count: plain.shape().iter().product(), dimension, corners: mesh.corners.clone(), overlaps, weights }
    }

    /// From the values at the mesh's points, in Eclipse's order.
    pub fn of_points(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let count = 1 << self.dimension;
        self.means(|overlap, cell| {
            let parts = self.corners[cell * count..][..count].iter().zip(&self.weights[overlap * count..]);
            parts.map(|(&point, weight)| value(point as usize) * weight).sum()
        })
    }

    /// The same from the values in the mesh's cells.
    pub fn of_cells(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        self.means(|_, cell| value(cell))
    }

    fn means(&self, value: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        // As a sum does, which keeps the sign of a zero.
        let mut means = vec![-0.0; self.count];
        for (index, overlap) in self.overlaps.iter().enumerate() {
            means[overlap.plain as usize] += overlap.share * value(index, overlap.cell as usize);
        }
        means
    }
}

/// The shape functions of a box at a position.
fn box_weights([low, high]: [[f64; 3]; 2], position: &Vector3<f64>, dimension: usize) -> impl Iterator<Item = f64> {
    let offsets: [f64; 3] =
        from_fn(|axis| (position[axis] - low[axis].midpoint(high[axis])) / (high[axis] - low[axis]));
    let factor = move |corner: usize, axis: usize| 0.5 + [-1.0, 1.0][corner >> axis & 1] * offsets[axis];
    (0..1 << dimension).map(move |corner| (0..dimension).map(|axis| factor(corner, axis)).product())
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
