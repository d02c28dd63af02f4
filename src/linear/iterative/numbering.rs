//! Groups the unknowns into points, the block rows of the matrices: a node with all its fields, or one unknown that
//! only patches touch. They are numbered by their vertex, which makes every matrix about banded.
//! All the nodes that hang share one point, which is fixed.

use rayon::prelude::*;

use crate::linear::{lines::GridLines, system::SystemMatrix};

/// A point has this many components: three for a vector, then a scalar. They fill one AVX register. Those that it
/// does not use are as if fixed.
pub const COMPONENTS: usize = 4;
pub const SCALAR: usize = 3;

pub struct PointNumbering {
    /// The point of each node, then of each unknown that only patches touch.
    points: Vec<u32>,
    nodes: usize,
    fields: usize,
    /// The grid vertex of each point, ascending.
    pub vertices: Vec<usize>,
}

impl PointNumbering {
    pub fn new<const D: usize>(system: &SystemMatrix<D>, lines: &GridLines<'_, D>) -> Self {
        let dofs = system.dofs();
        let nodal = dofs.nodes * (D + 1);
        let mut vertex_of = vec![0; dofs.unknowns - dofs.nodes * D];
        for (cell, nodes) in dofs.corners.chunks_exact(1 << D).enumerate() {
            nodes.iter().zip(lines.vertices_of(cell)).for_each(|(&node, vertex)| vertex_of[node as usize] = vertex);
        }
        for patch in system.patches() {
            let vertex = patch.cells.last().and_then(|&cell| lines.vertices_of(cell).next()).unwrap_or(0);
            let own = patch.unknowns.iter().filter(|&&unknown| unknown as usize >= nodal);
            let own = own.filter(|&&unknown| !dofs.has_means(patch) || unknown as usize >= dofs.unknowns - dofs.means);
            own.for_each(|&unknown| vertex_of[unknown as usize - dofs.nodes * D] = vertex);
        }
        let mut order: Vec<usize> =
            (0..vertex_of.len()).filter(|&item| dofs.hanging.parents_of(item).is_empty()).collect();
        order.par_sort_by_key(|&item| vertex_of[item]);
        let mut points = vec![order.len() as u32; vertex_of.len()];
        order.iter().zip(0..).for_each(|(&item, point)| points[item] = point);
        let of_hanging = (dofs.hanging.count() > 0).then_some(usize::MAX);
        let vertices = order.iter().map(|&item| vertex_of[item]).chain(of_hanging).collect();
        Self { points, nodes: dofs.nodes, fields: D + 1, vertices }
    }

    pub fn count(&self) -> usize {
        self.vertices.len()
    }

    pub fn of_node(&self, node: u32) -> usize {
        self.points[node as usize] as usize
    }

    /// An unknown's point and component.
    pub fn place(&self, unknown: usize) -> (usize, usize) {
        match unknown.checked_sub(self.nodes * self.fields) {
            Some(own) => (self.points[self.nodes + own] as usize, SCALAR),
            None => (self.points[unknown / self.fields] as usize, component(unknown % self.fields, self.fields)),
        }
    }

    /// Lays out one value for each unknown by points.
    pub fn spread(&self, values: &[f64]) -> Vec<[f64; COMPONENTS]> {
        let mut spread = vec![[0.0; COMPONENTS]; self.count()];
        for (unknown, &value) in values.iter().enumerate() {
            let (point, component) = self.place(unknown);
            spread[point][component] = value;
        }
        spread
    }
}

pub fn component(field: usize, fields: usize) -> usize {
    if field + 1 == fields { SCALAR } else { field }
}
