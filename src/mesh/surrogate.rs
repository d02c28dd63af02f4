//! The surrogate interface, and how it splits the nodes at its vertices (the paper's section 3).

use std::{array::from_fn, sync::Arc};

use super::{face::SurrogateFace, grid::Grid};
use crate::geometry::{Shape, is_clear};

pub struct Surrogate<const D: usize> {
    /// In order of their cells.
    pub faces: Vec<SurrogateFace<D>>,
    /// In order of their numbers in the grid.
    pub vertices: Vec<SurrogateVertex>,
    /// The 2^(D−1) vertices of each face, as indices into `vertices`.
    face_vertices: Vec<usize>,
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

    /// Joins the cells around a vertex across every face that is not among `faces`.
    pub fn new<const D: usize>(grid: &Grid<D>, number: usize, faces: &[&SurrogateFace<D>]) -> Self {
        let cells: [Option<usize>; 8] =
            from_fn(|corner| if corner < 1 << D { grid.cell_with_corner(number, corner) } else { None });
        // Each corner's group is known by its first corner.
        let mut groups: [usize; 8] = from_fn(|corner| corner);
        for (upper, axis) in (0..1 << D).flat_map(|corner| (0..D).map(move |axis| (corner, axis))) {
            let lower = upper | 1 << axis;
            let Some(pair) = cells[lower].zip(cells[upper]).filter(|_| lower != upper) else { continue };
            if faces.iter().all(|face| face.cells != [pair.0, pair.1]) {
                let (kept, merged) = (groups[lower].min(groups[upper]), groups[lower].max(groups[upper]));
                groups = groups.map(|group| if group == merged { kept } else { group });
            }
        }
        let earlier_groups =
            |group: usize| (0..group).filter(|&first| groups[first] == first && cells[first].is_some());
        let copy_of = from_fn(|corner| cells[corner].map(|_| earlier_groups(groups[corner]).count() as u8));
        let mut cracks: Vec<_> = faces.iter().flat_map(|face| &face.crossings).map(|crossing| crossing.crack).collect();
        cracks.sort_unstable();
        cracks.dedup();
        Self { number, cracks, copy_of }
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
        let mut slots: Vec<(usize, usize)> = faces.iter().flat_map(|face| face.vertices(grid)).zip(0..).collect();
        slots.sort_unstable();
        let (mut vertices, mut face_vertices, mut around) = (Vec::new(), vec![0; slots.len()], Vec::new());
        for group in slots.chunk_by(|a, b| a.0 == b.0) {
            around.clear();
            for &(_, slot) in group {
                face_vertices[slot] = vertices.len();
                around.push(&faces[slot >> (D - 1)]);
            }
            vertices.push(SurrogateVertex::new(grid, group[0].0, &around));
        }
        Self { faces, vertices, face_vertices }
    }

    /// Lets two cells that touch only at a vertex share their node there, if only edges split it and none lies between
    /// their centres. A dipping bed that is about a cell thick then still conducts along itself.
    pub fn join_thin_beds(&mut self, grid: &Grid<D>, shapes: &[Shape<D>], cracks: usize) {
        for vertex in self.vertices.iter_mut().filter(|vertex| vertex.cracks.len() > 1 && vertex.cracks[0] >= cracks) {
            let edges: Vec<_> = vertex.cracks.iter().map(|&edge| &shapes[edge]).collect();
            let centre = |corner| grid.cell_with_corner(vertex.number, corner).map(|cell| grid.nudged_centre(cell));
            for (one, other) in (0..1 << D).flat_map(|one: usize| (0..one).map(move |other| (one, other))) {
                let (Some(a), Some(b)) = (vertex.copy_of[one], vertex.copy_of[other]) else { continue };
                let is_diagonal = (one ^ other).count_ones() > 1;
                if a != b
                    && is_diagonal
                    && centre(one).zip(centre(other)).is_some_and(|(from, to)| is_clear(&edges, &from, &to))
                {
                    let renumbered =
                        |copy: u8| if copy == a.max(b) { a.min(b) } else { copy - u8::from(copy > a.max(b)) };
                    vertex.copy_of = vertex.copy_of.map(|copy| copy.map(renumbered));
                }
            }
        }
    }

    pub fn vertex(&self, number: usize) -> Option<&SurrogateVertex> {
        self.vertices.binary_search_by_key(&number, |vertex| vertex.number).ok().map(|index| &self.vertices[index])
    }

    /// The face between two neighbouring cells, if it is surrogate.
    pub fn face(&self, one: usize, other: usize) -> Option<&SurrogateFace<D>> {
        let found = self.faces.binary_search_by_key(&[one.min(other), one.max(other)], |face| face.cells);
        found.ok().map(|index| &self.faces[index])
    }

    pub fn vertices_of(&self, face: usize) -> &[usize] {
        &self.face_vertices[face << (D - 1)..(face + 1) << (D - 1)]
    }

    /// The nodes at each cell's corners, and the vertex of each node beyond the grid's own.
    pub fn number_nodes(&self, grid: &Grid<D>) -> (Arc<[u32]>, Vec<u32>) {
        let (mut corners, mut copies) = (grid.corner_vertices(), Vec::new());
        for vertex in &self.vertices {
            let first = grid.vertex_count() + copies.len();
            for (corner, copy) in vertex.copy_of.iter().enumerate() {
                if let (Some(copy @ 1..), Some(cell)) = (copy, grid.cell_with_corner(vertex.number, corner)) {
                    corners[(cell << D) + corner] = first as u32 + u32::from(copy - 1);
                }
            }
            let further = vertex.copy_of.iter().flatten().max().map_or(0, |&last| usize::from(last));
            copies.extend(std::iter::repeat_n(vertex.number as u32, further));
        }
        (corners.into(), copies)
    }
}
