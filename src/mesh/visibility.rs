//! Finds the cell that a point should be read from: one on its own side of the true cracks and edges.
//!
//! This is the visibility criterion of meshfree methods (Belytschko, Lu and Gu, 1994): cracks are opaque.

use super::{grid::NUDGE, links::JOINT, split::SplitMesh};
use crate::geometry::{Bounds, Foot, Shape, Simplex, Vector, is_clear};

/// How many cells away to look. Further out, the cell's solution says little about the point.
const RANGE: f64 = 2.0;

/// The cracks and the edges whose faces lie around a point.
pub struct Surroundings<'a, const D: usize> {
    mesh: &'a SplitMesh<D>,
    cracks: Vec<&'a Shape<D>>,
    edges: Vec<&'a Shape<D>>,
}

impl<const D: usize> SplitMesh<D> {
    /// The cracks, then the edges.
    pub fn surfaces(&self) -> Vec<&Shape<D>> {
        self.shapes.iter().collect()
    }

    pub fn surroundings(&self, position: &Vector<D>) -> Surroundings<'_, D> {
        let vertices = self.grid.vertices_around(&self.window(position));
        let mut near: Vec<_> =
            vertices.filter_map(|vertex| self.gaps.get(&vertex)).flat_map(|gap| &gap.cracks).collect();
        near.sort_unstable();
        near.dedup();
        let mut cracks: Vec<_> = near.iter().map(|&&crack| &self.shapes[crack]).collect();
        let edges = cracks.split_off(near.partition_point(|&&crack| crack < self.crack_count));
        Surroundings { mesh: self, cracks, edges }
    }

    /// The facets of the cracks and the edges that pass through a cell, each after its surface.
    pub fn facets_through(&self, cell: usize) -> Vec<(usize, Simplex<D>)> {
        let bounds = Bounds::around(&self.grid.centre(cell), &(0.5 * self.grid.size(cell)));
        let Surroundings { cracks, edges, .. } = self.surroundings(&bounds.centre());
        let facets = cracks.iter().chain(&edges).enumerate();
        let facets = facets.flat_map(|(surface, shape)| shape.facets_in(&bounds).map(move |facet| (surface, facet)));
        facets.filter(|(_, facet)| facet.touches(&bounds)).collect()
    }

    /// For each corner of a cell, its node on the side of a point in the cell. Where it has none there, the nearest corner that has
    /// one stands in.
    pub fn nodes_seen_from(&self, cell: usize, point: &Vector<D>) -> [u32; 8] {
        let around = self.surroundings(&self.grid.centre(cell));
        let is_visible = |&other: &usize| {
            let is_open =
                is_clear(&around.cracks, point, &self.grid.nudged_centre(other)) && around.no_edge_hides(point, other);
            is_open && self.moved.binary_search(&other).is_err()
        };
        let seen = |corner: usize| {
            let vertex = self.grid.corner_vertex(cell, corner);
            let mut cells = (0..1 << D).filter_map(|place| self.grid.cell_around(vertex, place));
            cells.find(is_visible).map(|other| (corner, self.node_on(other, vertex)))
        };
        let seen = Vec::from_iter((0..1 << D).filter_map(seen));
        let nearest = |corner: usize| seen.iter().min_by_key(|(other, _)| (other ^ corner).count_ones()).map(|it| it.1);
        std::array::from_fn(|corner| nearest(corner).unwrap_or(self.nodes_of(cell)[corner % (1 << D)]))
    }

    /// The cell to read one side of a crack from: the plus side's if `sign` is 1, the minus side's if it is −1.
    pub fn cell_beside(&self, crack: usize, foot: &Foot<D>, sign: f64) -> usize {
        let point = self.step_off(&self.shapes[crack], &foot.position, sign * 1e-6);
        self.surroundings(&point).nearest_visible(&point, |_| true).unwrap_or_else(|| self.grid.locate(&point))
    }

    /// A point just off a crack, and beyond any edge that counts as lying on it.
    pub fn point_beside(&self, crack: usize, position: &Vector<D>, sign: f64) -> Vector<D> {
        self.step_off(&self.shapes[crack], position, sign * 2.0 * JOINT)
    }

    /// A point this many cells off a crack. It keeps clear of the domain's sides, where it could see round the crack's end.
    fn step_off(&self, shape: &Shape<D>, position: &Vector<D>, cells: f64) -> Vector<D> {
        let (size, domain) = (self.grid.size_near(position), self.grid.domain());
        let foot = shape.closest(&position.sup(&(domain.min + 1e-3 * size)).inf(&(domain.max - 1e-3 * size)));
        foot.position + cells * foot.normal().component_mul(&size).norm() * foot.normal()
    }

    fn window(&self, position: &Vector<D>) -> Bounds<D> {
        Bounds::around(position, &(RANGE * self.grid.size_near(position)))
    }
}

impl<const D: usize> Surroundings<'_, D> {
    pub fn has_edges(&self) -> bool {
        !self.edges.is_empty()
    }

    /// The points that may stand for a position: on a crack, one on its plus side; on an edge, some on either side; and
    /// else the position itself.
    pub fn offset_points(&self, position: &Vector<D>) -> Vec<Vector<D>> {
        let cells = if self.has_edges() { 2.0 * JOINT } else { 1e-6 };
        let under = self.cracks.iter().filter(|shape| shape.holds(position));
        let point = under.fold(*position, |point, shape| self.mesh.step_off(shape, &point, cells));
        let size = self.mesh.grid.size_near(position);
        let is_on_edge = |point: &Vector<D>| self.edges.iter().any(|shape| shape.holds(point));
        if point != *position || !is_on_edge(position) {
            return vec![point];
        }
        let sign =
            |corner: usize| Vector::<D>::from_fn(|axis, _| NUDGE[axis].copysign((corner >> axis & 1) as f64 - 0.5));
        let steps = (0..1 << D).map(|corner| point + sign(corner).component_mul(&size));
        steps.filter(|step| self.mesh.grid.domain().contains(step) && is_clear(&self.cracks, &point, step)).collect()
    }

    /// Whether no edge lies between a point and a cell's centre.
    pub fn no_edge_hides(&self, point: &Vector<D>, cell: usize) -> bool {
        is_clear(&self.edges, point, &self.mesh.grid.nudged_centre(cell))
    }

    /// The nearest cell that passes a test, and whose centre the point reaches without crossing a crack.
    pub fn nearest_visible(&self, point: &Vector<D>, test: impl Fn(usize) -> bool) -> Option<usize> {
        let (mesh, grid) = (self.mesh, &self.mesh.grid);
        let is_visible = |&cell: &usize| {
            mesh.moved.binary_search(&cell).is_err()
                && test(cell)
                && is_clear(&self.cracks, point, &grid.nudged_centre(cell))
        };
        // On a face between two cells, rounding must not pick the cell: their stresses differ.
        let own = grid.cell_near(point);
        Some(own).filter(is_visible).or_else(|| {
            let size = grid.size(own);
            let distance = |cell: usize| (grid.nudged_centre(cell) - point).component_div(&size).norm();
            let mut cells: Vec<_> = grid.cells_in(&mesh.window(point)).map(|cell| (distance(cell), cell)).collect();
            cells.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            cells.into_iter().map(|(_, cell)| cell).find(is_visible)
        })
    }
}
