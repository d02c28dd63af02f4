//! The split mesh of a run's results: as `layout.json` stores it, and unpacked.

use serde::{Deserialize, Serialize};

use super::grid::ResultGrid;
use crate::report::FieldMesh;

/// The split mesh, with its nodes on the true cracks and edges.
pub struct ResultMesh {
    pub grid: ResultGrid,
    /// The grid's vertices, then the further copies of the split ones.
    pub points: Vec<[f64; 3]>,
    /// The points of each cell, in the grid's order of cells and of corners.
    pub corners: Vec<u32>,
}

/// A split mesh as its differences from the grid.
#[derive(Serialize, Deserialize)]
pub struct PackedMesh {
    #[serde(rename = "lines")]
    pub grid: ResultGrid,
    /// The grid vertices that lie elsewhere, each with its position.
    moved: Vec<(usize, [f64; 3])>,
    /// The points that follow the grid's vertices.
    copies: Vec<[f64; 3]>,
    /// The places in the list of corners that hold a copy, each with its point.
    relinked: Vec<(usize, u32)>,
    /// As [`FieldMesh::edge_faces`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub edge_faces: Vec<[usize; 2]>,
}

impl PackedMesh {
    pub fn new(mesh: &FieldMesh) -> Self {
        let grid = ResultGrid::of(mesh);
        let vertex_count = grid.vertex_count();
        let pairs = mesh.points.iter().copied().enumerate().zip(grid.vertices());
        let corners = mesh.corners.iter().copied().enumerate();
        Self {
            moved: pairs.filter(|((_, point), vertex)| point != vertex).map(|(moved, _)| moved).collect(),
            copies: mesh.points.iter().skip(vertex_count).copied().collect(),
            relinked: corners.filter(|&(_, point)| point as usize >= vertex_count).collect(),
            edge_faces: mesh.edge_faces.clone(),
            grid,
        }
    }

    pub fn point_count(&self) -> usize {
        self.grid.vertex_count() + self.copies.len()
    }

    /// None if an index is out of range.
    pub fn unpack(&self) -> Option<ResultMesh> {
        let mut points: Vec<_> = self.grid.vertices().chain(self.copies.iter().copied()).collect();
        for &(vertex, position) in &self.moved {
            *points.get_mut(vertex)? = position;
        }
        let mut corners: Vec<_> = self.grid.corner_vertices().collect();
        for &(place, point) in &self.relinked {
            *corners.get_mut(place).filter(|_| (point as usize) < points.len())? = point;
        }
        Some(ResultMesh { grid: self.grid.clone(), points, corners })
    }
}

/// A face of the grid at which its two cells do not share all their points: a piece of a surrogate crack or edge.
pub struct SplitFace {
    pub is_crack: bool,
    /// The lower and the upper cell.
    pub cells: [usize; 2],
    /// The points of the lower and of the upper cell, in order around the face.
    pub sides: [Vec<u32>; 2],
    /// Where those points lie on the unmoved grid.
    pub vertices: Vec<[f64; 3]>,
}

/// `corners` are the points of each cell of the split mesh, and `edge_faces` its faces that are no crack's.
pub fn split_faces(grid: &ResultGrid, corners: &[u32], edge_faces: &[[usize; 2]]) -> Vec<SplitFace> {
    let (dimension, mut faces) = (grid.dimension(), Vec::new());
    for axis in 0..dimension {
        // The corners around a cell's lower face.
        let [first, second] = [1, 2].map(|turn| 1 << ((axis + turn) % dimension));
        let ring = &[0, first, first | second, second][..1 << (dimension - 1)];
        for cells in grid.neighbours(axis) {
            let lower = ring.iter().map(|corner| corners[(cells[0] << dimension) + corner + (1 << axis)]);
            let upper = ring.iter().map(|corner| corners[(cells[1] << dimension) + corner]);
            if lower.clone().ne(upper.clone()) {
                let vertices = ring.iter().map(|&corner| grid.corner(cells[1], corner)).collect();
                let is_crack = edge_faces.binary_search(&cells).is_err();
                faces.push(SplitFace { is_crack, cells, sides: [lower.collect(), upper.collect()], vertices });
            }
        }
    }
    faces
}
