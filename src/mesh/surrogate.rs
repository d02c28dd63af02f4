//! The surrogate interface, and how it splits the nodes at its vertices (the paper's section 3).

use std::{array::from_fn, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    face::SurrogateFace,
    grid::{Grid, HangingVertex},
};
use crate::geometry::{Shape, is_clear};

pub struct Surrogate<const D: usize> {
    /// In order of their cells.
    pub faces: Vec<SurrogateFace<D>>,
    /// In order of their numbers in the grid.
    pub vertices: Vec<SurrogateVertex>,
    /// The 2^(D−1) vertices of each face, as indices into `vertices`.
    face_vertices: Vec<usize>,
    /// In 3D, each vertex that lies in the middle of a face's edge, with that edge's ends, likewise.
    pub midpoints: Vec<(usize, [usize; 2])>,
}

/// The grid's vertices, followed by the further copies of those that are split.
pub struct Nodes {
    /// Those of each cell.
    pub corners: Arc<[u32]>,
    /// The grid vertex of each further copy.
    pub copies: Vec<u32>,
    /// By a cell and a vertex that lies on it between its corners: the cell's node there, if that is a further copy.
    pub between_corners: FxHashMap<[usize; 2], u32>,
}

pub struct SurrogateVertex {
    /// Its number in the grid.
    pub number: usize,
    /// In ascending order.
    pub cracks: Vec<usize>,
    /// For each cell around the vertex, by the corner that the vertex is to it, which copy of the node it takes.
    copy_of: [Option<u8>; 8],
}

impl SurrogateVertex {
    /// Where the node is whole, the surrogate ends.
    pub fn is_split(&self) -> bool {
        self.copy_of.contains(&Some(1))
    }

    /// Joins the cells around a vertex across every face but the surrogate's, which `face_of` finds by their cells.
    pub fn new<'a, const D: usize>(
        grid: &Grid<D>,
        number: usize,
        face_of: impl Fn([usize; 2]) -> Option<&'a SurrogateFace<D>>,
    ) -> Self {
        let cells: [Option<usize>; 8] =
            from_fn(|corner| if corner < 1 << D { grid.cell_around(number, corner) } else { None });
        // Each corner's group is known by its first corner.
        let (mut groups, mut cracks): ([usize; 8], _) = (from_fn(|corner| corner), Vec::new());
        for (upper, axis) in (0..1 << D).flat_map(|corner| (0..D).map(move |axis| (corner, axis))) {
            let lower = upper | 1 << axis;
            let Some(pair) = cells[lower].zip(cells[upper]).filter(|_| lower != upper) else { continue };
            if let Some(face) = face_of(pair.into()) {
                cracks.extend(face.crossings.iter().map(|crossing| crossing.crack));
            } else {
                let (kept, merged) = (groups[lower].min(groups[upper]), groups[lower].max(groups[upper]));
                groups = groups.map(|group| if group == merged { kept } else { group });
            }
        }
        let earlier_groups =
            |group: usize| (0..group).filter(|&first| groups[first] == first && cells[first].is_some());
        let copy_of = from_fn(|corner| cells[corner].map(|_| earlier_groups(groups[corner]).count() as u8));
        cracks.sort_unstable();
        cracks.dedup();
        Self { number, cracks, copy_of }
    }

    /// Makes two copies one.
    fn join(&mut self, copies: [u8; 2]) {
        let (kept, merged) = (copies[0].min(copies[1]), copies[0].max(copies[1]));
        let renumbered = |copy: u8| if copy == merged { kept } else { copy - u8::from(copy > merged) };
        self.copy_of = self.copy_of.map(|copy| if kept == merged { copy } else { copy.map(renumbered) });
    }

    /// That of one of the cells around it.
    fn copy_in<const D: usize>(&self, grid: &Grid<D>, cell: usize) -> Option<u8> {
        self.copy_of[(0..1 << D).find(|&corner| grid.cell_around(self.number, corner) == Some(cell))?]
    }
}

impl<const D: usize> Surrogate<D> {
    /// A crack that only grazes a link counts once or not at all. A face that it crosses there and back stays
    /// if another branch ends on it, since that joint would leak without it.
    pub fn without_grazes(grid: &Grid<D>, mut faces: Vec<SurrogateFace<D>>) -> Self {
        for face in faces.iter_mut().filter(|face| face.is_grazed() && face.crossings.len() % 2 == 1) {
            let mut middle = face.crossings[face.crossings.len() / 2];
            middle.upward = face.crossings[0].upward;
            face.crossings = vec![middle];
        }
        let whole = Self::new(grid, faces);
        let has_free_end = |face: usize| whole.vertices_of(face).iter().any(|&end| !whole.vertices[end].is_split());
        let dropped: Vec<bool> =
            whole.faces.iter().enumerate().map(|(index, face)| face.is_grazed() && has_free_end(index)).collect();
        if !dropped.contains(&true) {
            return whole;
        }
        let kept = whole.faces.into_iter().zip(dropped).filter_map(|(face, dropped)| (!dropped).then_some(face));
        Self::new(grid, kept.collect())
    }

    pub fn new(grid: &Grid<D>, faces: Vec<SurrogateFace<D>>) -> Self {
        assert!(faces.is_sorted_by(|a, b| a.cells < b.cells), "each face stands once, in order of its cells");
        let by_cells: FxHashMap<_, _> = faces.iter().map(|face| (face.cells, face)).collect();
        let is_amid_a_face = |hanging: &&HangingVertex| {
            let around = (0..1 << D).filter_map(|corner| grid.cell_around(hanging.vertex, corner));
            let mut peers = around.filter(|&other| grid.level(other) == grid.level(hanging.cell));
            D == 3 && peers.any(|other| by_cells.contains_key(&[hanging.cell, other]))
        };
        let amid: Vec<_> = grid.hanging_vertices().iter().filter(is_amid_a_face).collect();
        let corners: Vec<usize> = faces.iter().flat_map(|face| face.vertices(grid)).collect();
        let mut numbers: Vec<usize> = corners.iter().copied().chain(amid.iter().map(|it| it.vertex)).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let vertex = |&number: &usize| SurrogateVertex::new(grid, number, |cells| by_cells.get(&cells).copied());
        let index = |number: usize| numbers.partition_point(|&other| other < number);
        let with_ends = |hanging: &HangingVertex| {
            let mut ends = hanging.corners::<D>().map(|corner| index(grid.corner_vertex(hanging.cell, corner)));
            Some((index(hanging.vertex), [ends.next()?, ends.next()?]))
        };
        let mut midpoints: Vec<_> = amid.into_iter().filter_map(with_ends).collect();
        midpoints.dedup();
        let (vertices, face_vertices) =
            (numbers.iter().map(vertex).collect(), corners.into_iter().map(index).collect());
        let mut surrogate = Self { faces, vertices, face_vertices, midpoints };
        surrogate.join_parents(grid);
        surrogate
    }

    /// Lets two cells that touch only at a vertex share their node there, if only edges split it and none lies between
    /// their centres. A dipping bed that is about a cell thick then still conducts along itself.
    pub fn join_thin_beds(&mut self, grid: &Grid<D>, shapes: &[Shape<D>], cracks: usize) {
        for vertex in self.vertices.iter_mut().filter(|vertex| vertex.cracks.len() > 1 && vertex.cracks[0] >= cracks) {
            let edges: Vec<_> = vertex.cracks.iter().map(|&edge| &shapes[edge]).collect();
            let number = vertex.number;
            let centre = |corner| grid.cell_around(number, corner).map(|cell| grid.nudged_centre(cell));
            for (one, other) in (0..1 << D).flat_map(|one: usize| (0..one).map(move |other| (one, other))) {
                let (Some(a), Some(b)) = (vertex.copy_of[one], vertex.copy_of[other]) else { continue };
                let is_diagonal = (one ^ other).count_ones() > 1;
                if a != b
                    && is_diagonal
                    && centre(one).zip(centre(other)).is_some_and(|(from, to)| is_clear(&edges, &from, &to))
                {
                    vertex.join([a, b]);
                }
            }
        }
        self.join_parents(grid);
    }

    /// Two coarser cells that share the node which hangs on their common edge must share that edge's ends too.
    fn join_parents(&mut self, grid: &Grid<D>) {
        for on_edge in grid.hanging_vertices().chunk_by(|a, b| a.vertex == b.vertex) {
            let Some(middle) = self.index_of(on_edge[0].vertex) else { continue };
            for (index, one) in on_edge.iter().enumerate() {
                for cells in on_edge[..index].iter().map(|other| [one.cell, other.cell]) {
                    let copies = |vertex: &SurrogateVertex| cells.map(|cell| vertex.copy_in(grid, cell));
                    for end in one.corners::<D>().map(|corner| grid.corner_vertex(one.cell, corner)) {
                        if let ([a, b], Some(end)) = (copies(&self.vertices[middle]), self.index_of(end))
                            && a == b
                            && let [Some(a), Some(b)] = copies(&self.vertices[end])
                        {
                            self.vertices[end].join([a, b]);
                        }
                    }
                }
            }
        }
    }

    fn index_of(&self, number: usize) -> Option<usize> {
        self.vertices.binary_search_by_key(&number, |vertex| vertex.number).ok()
    }

    pub fn vertex(&self, number: usize) -> Option<&SurrogateVertex> {
        self.index_of(number).map(|index| &self.vertices[index])
    }

    /// The face between two neighbouring cells, if it is surrogate.
    pub fn face(&self, one: usize, other: usize) -> Option<&SurrogateFace<D>> {
        let found = self.faces.binary_search_by_key(&[one.min(other), one.max(other)], |face| face.cells);
        found.ok().map(|index| &self.faces[index])
    }

    pub fn vertices_of(&self, face: usize) -> &[usize] {
        &self.face_vertices[face << (D - 1)..(face + 1) << (D - 1)]
    }

    pub fn number_nodes(&self, grid: &Grid<D>) -> Nodes {
        let (mut corners, mut copies) = (grid.corner_vertices(), Vec::new());
        let mut between_corners = FxHashMap::default();
        for vertex in &self.vertices {
            let first = grid.vertex_count() + copies.len();
            for (corner, copy) in vertex.copy_of.iter().enumerate() {
                let (Some(copy @ 1..), Some(cell)) = (copy, grid.cell_around(vertex.number, corner)) else { continue };
                let node = first as u32 + u32::from(copy - 1);
                if grid.corner_vertex(cell, corner) == vertex.number {
                    corners[(cell << D) + corner] = node;
                } else {
                    between_corners.insert([cell, vertex.number], node);
                }
            }
            let further = vertex.copy_of.iter().flatten().max().map_or(0, |&last| usize::from(last));
            copies.extend(std::iter::repeat_n(vertex.number as u32, further));
        }
        Nodes { corners: corners.into(), copies, between_corners }
    }
}
