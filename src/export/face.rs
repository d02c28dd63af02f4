//! The surrogate faces of a run's results.

use std::array::from_fn;

use serde::{Deserialize, Serialize};

use super::grid::ResultGrid;
use crate::report::FieldMesh;

/// A piece of a surrogate crack or edge. Between cells of two levels, it is the finer one's face.
#[derive(Clone, Serialize, Deserialize)]
pub struct SplitFace {
    /// The lower and the upper cell.
    pub cells: [usize; 2],
    pub is_crack: bool,
    /// The points of the lower and of the upper cell, in order around the face.
    pub sides: [Vec<u32>; 2],
}

impl SplitFace {
    pub fn all(mesh: &FieldMesh) -> Vec<Self> {
        let count = 1 << (mesh.lines.len() - 1);
        let face = |(&(cells, is_crack), points): (&([usize; 2], bool), &[u32])| {
            let sides = [&points[..count], &points[count..]].map(|side| in_ring(side.to_vec()));
            Self { cells, is_crack, sides }
        };
        mesh.faces.iter().zip(mesh.face_points.chunks_exact(2 * count)).map(face).collect()
    }

    /// For a given mesh, which stores only those of edges: the faces at which two cells do not share all their `corners`.
    pub fn between(grid: &ResultGrid, corners: &[u32], edge_faces: &[[usize; 2]]) -> Vec<Self> {
        let (dimension, [row, column, _]) = (grid.dimension(), grid.shape());
        let face = |cells: [usize; 2]| {
            let axis = [row, row * column].iter().filter(|&&stride| stride <= cells[1] - cells[0]).count();
            let [lower, upper] = [0, 1].map(|side| {
                let on_face = (0..1 << dimension).filter(move |corner| corner >> axis & 1 != side);
                on_face.map(move |corner| corners[(cells[side] << dimension) + corner])
            });
            lower.clone().ne(upper.clone()).then(|| {
                let sides = [lower, upper].map(|side| in_ring(side.collect()));
                Self { cells, is_crack: edge_faces.binary_search(&cells).is_err(), sides }
            })
        };
        grid.inner_faces().filter_map(face).collect()
    }

    /// Where its points lie on the unmoved grid.
    pub fn vertices(&self, grid: &ResultGrid) -> Vec<[f64; 3]> {
        let (across, ends) = grid.face(self.cells);
        let corners = (0..1 << grid.dimension()).filter(|corner: &usize| corner >> across & 1 == 0);
        in_ring(corners.map(|corner| from_fn(|axis| ends[corner >> axis & 1][axis])).collect())
    }
}

/// A face's corners in order around it, from the order with x fastest.
fn in_ring<T>(mut corners: Vec<T>) -> Vec<T> {
    if corners.len() == 4 {
        corners.swap(2, 3);
    }
    corners
}
