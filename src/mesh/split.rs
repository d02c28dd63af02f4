//! The grid with its nodes split along the surrogate, and the gap at each of the surrogate's vertices.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{
    edges::RockEdges,
    face::SurrogateFace,
    gap::{self, Neighbourhood, VertexGap},
    grid::{Grid, HangingVertex},
    isolated, limiter, links,
    shortfalls::Shortfalls,
    surrogate::{Nodes, Surrogate, SurrogateVertex},
    tips::TipCorrection,
};
use crate::{
    control::Control,
    failure::Failure,
    geometry::{Shape, Vector},
    hanging::HangingNodes,
};

/// Nodes are numbered as the grid's vertices, followed by the further copies of those that cracks and edges split.
#[derive(Debug)]
pub struct SplitMesh<const D: usize> {
    pub grid: Grid<D>,
    /// The 2^D nodes of each cell. Bit `axis` of a corner's place is set at the upper end of that axis.
    pub corners: Arc<[u32]>,
    /// The grid vertex of each further copy.
    pub copies: Vec<u32>,
    pub hanging: Arc<HangingNodes>,
    /// See [`Nodes::between_corners`].
    between_corners: FxHashMap<[usize; 2], u32>,
    /// In order of their cells.
    pub faces: Vec<SurrogateFace<D>>,
    pub shortfalls: Shortfalls,
    /// The cracks, then the edges.
    pub(super) shapes: Vec<Shape<D>>,
    pub(super) crack_count: usize,
    /// By the vertices of the faces.
    pub(super) gaps: FxHashMap<usize, VertexGap<D>>,
    /// The cells, in ascending order, that stand on the other side of a crack than their centres do.
    pub(super) moved: Vec<usize>,
}

/// A crack to split the grid along.
pub struct Cut<'a, const D: usize> {
    pub shape: &'a Shape<D>,
    /// Whether to carry it a little beyond its free tips, which makes up for the stiffness of the cells there.
    pub lengthen: bool,
}

impl<const D: usize> SplitMesh<D> {
    pub fn new(grid: Grid<D>, cracks: &[Cut<D>], edges: &RockEdges<D>, control: &Control) -> Result<Self, Failure> {
        let count = cracks.len();
        let shapes: Vec<_> = cracks.iter().map(|cut| cut.shape).chain(edges.shapes).cloned().collect();
        let tips = TipCorrection::new(&grid, &shapes);
        let as_meshed =
            |(crack, cut): (usize, &Cut<D>)| if cut.lengthen { tips.lengthen(crack) } else { cut.shape.clone() };
        let meshed: Vec<_> = cracks.iter().enumerate().map(as_meshed).collect();
        let of_cracks = Surrogate::without_grazes(&grid, links::crossed(&grid, &meshed, 0, control)?);
        let (of_cracks, moved) = isolated::reattach(&grid, &meshed, of_cracks);
        let on_cracks = |vertex: &SurrogateVertex| {
            let neighbourhood = Neighbourhood::new(&grid, &shapes, vertex.number);
            let mut gap = neighbourhood.project(vertex);
            if let [crack] = vertex.cracks[..]
                && cracks[crack].lengthen
                && neighbourhood.is_near_rim(crack)
            {
                let longer = Neighbourhood::new(&grid, &meshed, vertex.number).project(vertex).full;
                gap.is_lengthened = true;
                gap.limited = if vertex.is_split() { longer } else { tips.stretch(crack, vertex.number, &longer) };
            }
            gap
        };

        let faces = [of_cracks.faces.clone(), links::crossed(&grid, edges.shapes, count, control)?].concat();
        let mut surrogate = Surrogate::new(&grid, edges.merge(&grid, count, faces));
        surrogate.join_thin_beds(&grid, &shapes, count);
        let nodes = surrogate.number_nodes(&grid);
        let project = |vertex: &SurrogateVertex| {
            control.check()?;
            let neighbourhood = Neighbourhood::new(&grid, &shapes, vertex.number);
            Ok(match of_cracks.vertex(vertex.number) {
                Some(own) => neighbourhood.slide_to_edges(on_cracks(own), &vertex.cracks),
                None => VertexGap { is_crack_front: false, ..neighbourhood.project(vertex) },
            })
        };
        let mut gaps = surrogate.vertices.par_iter().map(project).collect::<Result<Vec<_>, Failure>>()?;
        limiter::close_reversed_chords(&grid, &surrogate, &mut gaps);
        limiter::shorten(&grid, &surrogate, &mut gaps);

        let shortfalls = Shortfalls::new(&grid, &shapes, count, &surrogate, &gaps);
        let gaps = surrogate.vertices.iter().map(|vertex| vertex.number).zip(gaps).collect();
        let mut faces = surrogate.faces;
        faces.iter_mut().for_each(|face| face.crossings.retain(|crossing| crossing.crack < count));
        let hanging = Arc::new(hanging_nodes(&grid, &nodes));
        let Nodes { corners, copies, between_corners } = nodes;
        let mesh = Self {
            grid,
            corners,
            copies,
            hanging,
            between_corners,
            faces,
            shortfalls,
            shapes,
            crack_count: count,
            gaps,
            moved,
        };
        debug_assert!(mesh.is_consistent());
        Ok(mesh)
    }

    /// Every node stands at its corner's vertex, and no gap leaves a side of the domain.
    fn is_consistent(&self) -> bool {
        let vertices = self.corners.iter().map(|&node| self.vertex_of(node as usize) as u32);
        let stays = |(&vertex, gap): (&usize, &VertexGap<D>)| {
            self.grid.sides_of(vertex).iter().zip(&gap.full).all(|(side, &across)| side.is_none() || across == 0.0)
        };
        vertices.eq(self.grid.corner_vertices()) && self.gaps.iter().all(stays)
    }

    pub fn node_count(&self) -> usize {
        self.grid.vertex_count() + self.copies.len()
    }

    pub fn nodes_of(&self, cell: usize) -> &[u32] {
        &self.corners[cell << D..(cell + 1) << D]
    }

    /// A cell's node at a vertex that lies on it. Between its corners, that node hangs on it.
    pub fn node_on(&self, cell: usize, vertex: usize) -> u32 {
        let at_corner = self.nodes_of(cell).iter().find(|&&node| self.vertex_of(node as usize) == vertex);
        at_corner.or_else(|| self.between_corners.get(&[cell, vertex])).copied().unwrap_or(vertex as u32)
    }

    pub fn vertex_of(&self, node: usize) -> usize {
        node.checked_sub(self.grid.vertex_count()).map_or(node, |copy| self.copies[copy] as usize)
    }

    /// `Δ`, from a grid vertex to its projection on the true crack, after the limiter. Zero off the surrogate.
    /// Near a lengthened tip it may end up to a cell before or beyond the crack's end.
    pub fn gap(&self, vertex: usize) -> Vector<D> {
        self.gaps.get(&vertex).map_or_else(Vector::zeros, |gap| gap.limited)
    }

    /// The same with no limiter and no lengthening. It ends on a crack, or on its extension to a side, or between cracks
    /// that the mesh does not separate. On a side of the domain, both gaps run along that side.
    pub fn full_gap(&self, vertex: usize) -> Vector<D> {
        self.gaps.get(&vertex).map_or_else(Vector::zeros, |gap| gap.full)
    }

    /// Where a vertex's full gap ends.
    pub fn projection(&self, vertex: usize) -> Vector<D> {
        self.grid.position(vertex) + self.full_gap(vertex)
    }

    /// How far a gap reaches past the full one, near a lengthened tip. Zero elsewhere.
    pub fn excess_gap(&self, vertex: usize) -> Vector<D> {
        self.gaps.get(&vertex).filter(|gap| gap.is_lengthened).map_or_else(Vector::zeros, |gap| gap.limited - gap.full)
    }

    /// The cracks whose faces touch a vertex, in ascending order.
    pub fn cracks_at(&self, vertex: usize) -> &[usize] {
        let all = self.gaps.get(&vertex).map_or(&[][..], |gap| &gap.cracks);
        &all[..all.partition_point(|&crack| crack < self.crack_count)]
    }

    /// The edges whose faces touch a vertex, by their place in [`RockEdges::shapes`].
    pub fn edges_at(&self, vertex: usize) -> impl Iterator<Item = usize> {
        let all = self.gaps.get(&vertex).into_iter().flat_map(|gap| &gap.cracks);
        all.filter_map(|crack| crack.checked_sub(self.crack_count))
    }

    /// Whether the cracks' faces end at a vertex, which they leave whole.
    pub fn is_crack_front(&self, vertex: usize) -> bool {
        self.gaps.get(&vertex).is_some_and(|gap| gap.is_crack_front)
    }

    pub fn is_on_surrogate(&self, vertex: usize) -> bool {
        self.gaps.contains_key(&vertex)
    }

    /// Whether a crack or an edge may pass through a cell.
    pub fn touches_surrogate(&self, cell: usize) -> bool {
        self.nodes_of(cell).iter().any(|&node| self.is_on_surrogate(self.vertex_of(node as usize)))
    }

    /// The nearest point, within two cells of a vertex, where all these cracks truly meet.
    pub fn junction(&self, vertex: usize, cracks: &[usize]) -> Option<Vector<D>> {
        Neighbourhood::new(&self.grid, &self.shapes, vertex).junction(cracks, gap::REACH)
    }
}

/// A node hangs on a coarser cell that it is joined to.
fn hanging_nodes<const D: usize>(grid: &Grid<D>, nodes: &Nodes) -> HangingNodes {
    let on_cell = |hanging: &HangingVertex| {
        let node = nodes.between_corners.get(&[hanging.cell, hanging.vertex]).copied().unwrap_or(hanging.vertex as u32);
        (node, hanging.corners::<D>().map(|corner| nodes.corners[(hanging.cell << D) + corner]).collect())
    };
    HangingNodes::new(grid.vertex_count() + nodes.copies.len(), grid.hanging_vertices().iter().map(on_cell).collect())
}
