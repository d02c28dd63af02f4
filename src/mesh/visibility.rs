//! Finds the cell that a point should be read from: one on its own side of the true cracks.
//!
//! This is the visibility criterion of meshfree methods (Belytschko, Lu and Gu, 1994): cracks are opaque.

use super::split::SplitMesh;
use crate::geometry::{Bounds, Foot, Shape, Vector, is_clear};

/// How many cells away to look. Further out, the cell's solution says little about the point.
const RANGE: f64 = 2.0;

impl<const D: usize> SplitMesh<D> {
    /// The nearest cell whose centre `position` reaches without crossing a crack. On a crack, the plus side's.
    /// A point that cracks hide from every centre nearby gets the cell that holds it.
    pub fn cell_seen_from(&self, position: &Vector<D>) -> usize {
        self.cell_in_sight(position).unwrap_or_else(|| self.grid.locate(position))
    }

    /// The same, but none for a hidden point.
    pub fn cell_in_sight(&self, position: &Vector<D>) -> Option<usize> {
        let shapes = self.shapes_near(position);
        let under = shapes.iter().filter(|shape| shape.holds(position));
        let point = under.fold(*position, |point, shape| self.step_off(shape, &point, 1.0));
        self.nearest_visible(&point, &shapes)
    }

    /// The cell to read one lip of a crack from: the plus side's if `sign` is 1, the minus side's if it is −1.
    pub fn cell_beside(&self, crack: usize, foot: &Foot<D>, sign: f64) -> usize {
        let point = self.step_off(&self.shapes[crack], &foot.position, sign);
        self.nearest_visible(&point, &self.shapes_near(&point)).unwrap_or_else(|| self.grid.locate(&point))
    }

    /// A point just off a crack. It keeps clear of the domain's sides, where it could see round the crack's end.
    fn step_off(&self, shape: &Shape<D>, position: &Vector<D>, sign: f64) -> Vector<D> {
        let cell = self.grid.size_near(position).min();
        let foot = shape.closest(&self.grid.domain().grown(-1e-3 * cell).clamp(position));
        foot.position + sign * 1e-6 * cell * foot.normal()
    }

    fn window(&self, position: &Vector<D>) -> Bounds<D> {
        Bounds::around(position, &(RANGE * self.grid.size_near(position)))
    }

    /// The cracks whose faces touch the cells in range.
    fn shapes_near(&self, position: &Vector<D>) -> Vec<&Shape<D>> {
        let mut cracks = Vec::new();
        for vertex in self.grid.vertices_around(&self.window(position)) {
            cracks.extend_from_slice(self.cracks_at(vertex));
        }
        cracks.sort_unstable();
        cracks.dedup();
        cracks.into_iter().map(|crack| &self.shapes[crack]).collect()
    }

    fn nearest_visible(&self, point: &Vector<D>, shapes: &[&Shape<D>]) -> Option<usize> {
        let is_visible = |cell: &usize| {
            self.moved.binary_search(cell).is_err() && is_clear(shapes, point, &self.grid.nudged_centre(*cell))
        };
        // On a face between two cells, rounding must not pick the cell: their stresses differ.
        let own = self.grid.cell_near(point);
        Some(own).filter(is_visible).or_else(|| {
            let size = self.grid.size(own);
            let distance = |cell: usize| (self.grid.nudged_centre(cell) - point).component_div(&size).norm();
            let mut cells: Vec<_> =
                self.grid.cells_in(&self.window(point)).map(|cell| (distance(cell), cell)).collect();
            cells.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            cells.into_iter().map(|(_, cell)| cell).find(is_visible)
        })
    }
}
