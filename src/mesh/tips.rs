//! Makes up for the stiffness of the cells around a tip.
//!
//! Bilinear cells cannot follow the square root at a tip, so a crack acts as if it were a fixed part of a cell too
//! short. That is most of the first-order error of a crack that ends in the rock. The mesh sees it longer by as much.

use super::grid::Grid;
use crate::geometry::{Bounds, BoxTree, Shape, Vector};

/// In cells. Against closed forms it is 0.1 for a sealing crack in a uniform flow, and 0.2 for an open one.
/// `benches/tips.py` measures both, and what is left with this correction.
const SHORTFALL: f64 = 0.16;
/// The last vertex's gap along the crack moves the tip by only a quarter of its length, so it is drawn out this much.
const STRETCH: f64 = 3.0;
/// A tip stays put if another crack or a side is within this many cells: its gap of up to one must not reach them.
const CLEARANCE: f64 = 1.5 + 1e-5;

pub struct TipCorrection<'a, const D: usize> {
    grid: &'a Grid<D>,
    shapes: &'a [Shape<D>],
    tree: BoxTree<D>,
}

impl<'a, const D: usize> TipCorrection<'a, D> {
    pub fn new(grid: &'a Grid<D>, shapes: &'a [Shape<D>]) -> Self {
        Self { grid, shapes, tree: BoxTree::new(shapes.iter().map(Shape::bounds)) }
    }

    pub fn lengthen(&self, crack: usize) -> Shape<D> {
        let reach = |tip: &Vector<D>, outward: &Vector<D>| {
            let cell = 1.0 / outward.component_div(&self.grid.size_near(tip)).norm();
            let ahead = tip + cell * outward;
            // A crack that curls back would run into itself. A straight one lies a whole cell from the point ahead.
            let is_free = self.is_clear(crack, tip, outward) && self.shapes[crack].distance(&ahead) > 0.7 * cell;
            if is_free { SHORTFALL * cell } else { 0.0 }
        };
        self.shapes[crack].lengthened(&reach, &|position| {
            // A rim is followed in steps of a cell's least width, but with at most eight to its longest.
            let size = self.grid.size_near(position);
            size.min().max(0.125 * size.max())
        })
    }

    /// Whether a tip is clear of the other cracks, and of the sides that a move along `direction` would leave or near.
    fn is_clear(&self, crack: usize, tip: &Vector<D>, direction: &Vector<D>) -> bool {
        let (cell, domain) = (self.grid.size_near(tip), self.grid.domain());
        let window = Bounds::around(tip, &(CLEARANCE * cell));
        let is_inside = |axis: usize| window.min[axis] > 0.0 && window.max[axis] < domain.max[axis];
        let others = self.tree.touching(&window).filter(|&other| other != crack);
        let in_cells = |corner: &Vector<D>| (corner - tip).component_div(&cell);
        let mut facets = others.flat_map(|other| self.shapes[other].facets_in(&window));
        (0..D).all(|axis| is_inside(axis) || direction[axis].abs() <= 1e-7 * direction.norm())
            && facets.all(|facet| facet.map(in_cells).distance(&Vector::zeros()) > CLEARANCE)
    }

    /// The gap of a vertex at the end of the surrogate, with its part along the crack drawn out, to at most a cell.
    pub fn stretch(&self, crack: usize, vertex: usize, gap: &Vector<D>) -> Vector<D> {
        let foot = self.shapes[crack].closest(&(self.grid.position(vertex) + gap));
        let along = gap - foot.normal() * gap.dot(&foot.normal());
        let cells = along.component_div(&self.grid.size_around(vertex)).norm();
        if cells < 1e-6 || !self.is_clear(crack, &foot.position, &along) {
            return *gap;
        }
        gap + along * (cells.recip().clamp(1.0, STRETCH) - 1.0)
    }
}
