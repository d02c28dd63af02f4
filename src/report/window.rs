//! The part of a mesh whose fields are written, in rock without sides.

use rustc_hash::FxHashMap;

use super::frame::{Column, FieldMesh};
use crate::{fem::Space, mesh::Grid};

pub struct Window<const D: usize> {
    grid: Grid<D>,
    /// The whole mesh's cell for each of its own.
    cells: Vec<usize>,
    /// The same for its points: its grid's vertices, then their further copies.
    nodes: Vec<usize>,
    /// The other way round.
    point_of: FxHashMap<u32, u32>,
    /// Its surrogate faces in order, each by its own cells and by its place among those of the whole mesh.
    faces: Vec<([usize; 2], usize)>,
}

impl<const D: usize> Window<D> {
    /// None if the whole mesh is written.
    pub fn new(space: &Space<'_, D>) -> Option<Self> {
        let mesh = space.mesh;
        let (grid, cells) = space.model.unbounded.and_then(|_| mesh.grid.part(&space.model.window))?;
        let mut nodes = vec![0; grid.vertex_count()];
        for (own, &cell) in cells.iter().enumerate() {
            (0..1 << D)
                .for_each(|corner| nodes[grid.corner_vertex(own, corner)] = mesh.grid.corner_vertex(cell, corner));
        }
        let cell_of: FxHashMap<usize, usize> = cells.iter().copied().zip(0..).collect();
        let own_cells = |[lower, upper]: [usize; 2]| Some([*cell_of.get(&lower)?, *cell_of.get(&upper)?]);
        let mut faces: Vec<_> =
            mesh.faces.iter().zip(0..).filter_map(|(face, at)| Some((own_cells(face.cells)?, at))).collect();
        faces.sort_unstable();

        let mut point_of: FxHashMap<u32, u32> = nodes.iter().map(|&node| node as u32).zip(0..).collect();
        let on_faces = faces.iter().map(|&(_, face)| &mesh.faces[face]).flat_map(|face| {
            face.vertices(&mesh.grid).flat_map(|vertex| face.cells.map(|cell| mesh.node_on(cell, vertex)))
        });
        for node in cells.iter().flat_map(|&cell| mesh.nodes_of(cell)).copied().chain(on_faces) {
            point_of.entry(node).or_insert_with(|| {
                nodes.push(node as usize);
                nodes.len() as u32 - 1
            });
        }
        Some(Self { grid, cells, nodes, point_of, faces })
    }

    pub fn crop(&self, whole: &FieldMesh, space: &Space<'_, D>) -> FieldMesh {
        let points = |list: &[u32], item: usize| {
            list[item << D..][..1 << D].iter().map(|node| self.point_of[node]).collect::<Vec<_>>()
        };
        let vertex_count = self.grid.vertex_count();
        FieldMesh {
            points: self.nodes.iter().map(|&node| whole.points[node]).collect(),
            corners: self.cells.iter().flat_map(|&cell| points(&whole.corners, cell)).collect(),
            lines: super::fields::lines(&self.grid, &space.model.origin),
            levels: (0..self.cells.len()).map(|cell| self.grid.level(cell)).collect(),
            vertex_count,
            moved: (0..vertex_count).filter(|&vertex| whole.moved.binary_search(&self.nodes[vertex]).is_ok()).collect(),
            faces: self.faces.iter().map(|&(cells, face)| (cells, whole.faces[face].1)).collect(),
            face_points: self.faces.iter().flat_map(|&(_, face)| points(&whole.face_points, face)).collect(),
        }
    }

    pub fn keep_nodes(&self, column: &mut Column) {
        keep(&self.nodes, column);
    }

    pub fn keep_cells(&self, column: &mut Column) {
        keep(&self.cells, column);
    }
}

fn keep(items: &[usize], column: &mut Column) {
    let width = column.components.len();
    column.values = items.iter().flat_map(|item| &column.values[item * width..][..width]).copied().collect();
}
