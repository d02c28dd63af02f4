//! The split mesh of a run's results: as `layout.json` stores it, and unpacked.

use serde::{Deserialize, Serialize};

use super::{face::SplitFace, grid::ResultGrid};
use crate::report::FieldMesh;

/// The split mesh, with its nodes on the true cracks and edges.
pub struct ResultMesh {
    pub grid: ResultGrid,
    /// The grid's vertices, then the further copies of the split ones. On a tree, a few may belong to no cell.
    pub points: Vec<[f64; 3]>,
    /// The points of each cell, in the grid's order of cells and of corners.
    pub corners: Vec<u32>,
}

/// A split mesh as its differences from the grid.
#[derive(Clone, Serialize, Deserialize)]
pub struct PackedMesh {
    /// As [`FieldMesh::lines`].
    lines: Vec<Vec<f64>>,
    /// Only on a tree.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    levels: Vec<u8>,
    /// Only on a tree, so that its fields can be read without building it.
    #[serde(skip_serializing_if = "Option::is_none")]
    vertex_count: Option<usize>,
    /// The grid vertices that lie elsewhere, each with its position.
    moved: Vec<(usize, [f64; 3])>,
    /// The points that follow the grid's vertices.
    copies: Vec<[f64; 3]>,
    /// The places in the list of corners that hold a copy, each with its point.
    relinked: Vec<(usize, u32)>,
    /// Only on a tree.
    #[serde(skip_serializing_if = "Option::is_none")]
    faces: Option<Vec<SplitFace>>,
    /// Only on a given mesh: the cells of each face that an edge splits, and no crack. In ascending order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    edge_faces: Vec<[usize; 2]>,
}

impl PackedMesh {
    pub fn new(mesh: &FieldMesh) -> Self {
        let (is_tree, corners) = (!mesh.levels.is_empty(), mesh.corners.iter().copied().enumerate());
        Self {
            lines: mesh.lines.clone(),
            levels: mesh.levels.clone(),
            vertex_count: is_tree.then_some(mesh.vertex_count),
            moved: mesh.moved.iter().map(|&vertex| (vertex, mesh.points[vertex])).collect(),
            copies: mesh.points[mesh.vertex_count..].to_vec(),
            relinked: corners.filter(|&(_, point)| point as usize >= mesh.vertex_count).collect(),
            faces: is_tree.then(|| SplitFace::all(mesh)),
            edge_faces: mesh.faces.iter().filter(|(_, is_crack)| !is_tree && !is_crack).map(|face| face.0).collect(),
        }
    }

    /// Whether a mesh that was read from a file can answer the queries below.
    pub fn is_valid(&self, dimension: usize) -> bool {
        let crossings = self.lines.iter().try_fold(1_u32, |count, line| count.checked_mul(line.len().try_into().ok()?));
        let fits_tree = |vertices: usize| {
            self.faces.is_some() && self.root_count() <= self.levels.len() && vertices <= self.levels.len() << dimension
        };
        matches!(dimension, 2 | 3)
            && self.lines.len() == dimension
            && self.lines.iter().all(|line| line.len() > 1 && line.is_sorted())
            && crossings.is_some()
            && self.vertex_count.map_or(!self.is_tree(), fits_tree)
    }

    pub fn is_tree(&self) -> bool {
        !self.levels.is_empty()
    }

    /// The domain's lowest and highest coordinate.
    pub fn span(&self, axis: usize) -> [f64; 2] {
        let line = &self.lines[axis];
        [line[0], line[line.len() - 1]]
    }

    pub fn cell_count(&self) -> usize {
        if self.is_tree() { self.levels.len() } else { self.root_count() }
    }

    fn root_count(&self) -> usize {
        self.lines.iter().map(|line| line.len() - 1).product()
    }

    pub fn point_count(&self) -> usize {
        self.vertex_count.unwrap_or_else(|| self.lines.iter().map(Vec::len).product()) + self.copies.len()
    }

    /// None if the leaves do not fill the roots, or an index is out of range.
    pub fn unpack(&self) -> Option<ResultMesh> {
        let grid = ResultGrid::new(&self.lines, &self.levels)?;
        let mut points: Vec<_> = grid.vertices().chain(self.copies.iter().copied()).collect();
        for &(vertex, position) in &self.moved {
            *points.get_mut(vertex)? = position;
        }
        let mut corners = grid.corner_vertices();
        for &(place, point) in &self.relinked {
            *corners.get_mut(place).filter(|_| (point as usize) < points.len())? = point;
        }
        let is_side = |side: &Vec<u32>| {
            side.len() == 1 << (grid.dimension() - 1) && side.iter().all(|&point| (point as usize) < points.len())
        };
        let is_face = |face: &SplitFace| {
            face.cells.iter().all(|cell| grid.cells().contains(cell)) && face.sides.iter().all(is_side)
        };
        let fits = points.len() == self.point_count() && self.faces.iter().flatten().all(is_face);
        fits.then_some(ResultMesh { grid, points, corners })
    }

    /// The surrogate faces of the mesh that [`Self::unpack`] gave.
    pub fn faces(&self, mesh: &ResultMesh) -> Vec<SplitFace> {
        self.faces.clone().unwrap_or_else(|| SplitFace::between(&mesh.grid, &mesh.corners, &self.edge_faces))
    }
}
