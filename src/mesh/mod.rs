//! The grid, split along the faces that stand in for the cracks.

mod axis;
mod grid;
mod islands;
mod landing;
mod limiter;
mod links;
mod sight;
mod surrogate;
#[cfg(test)]
mod tests;
mod tips;
mod warnings;

use std::sync::Arc;

pub use grid::Grid;
use landing::{Landing, Neighbourhood};
pub use links::nudged_centre;
use rustc_hash::FxHashMap;
use surrogate::Surrogate;
use tips::Tips;

use crate::{
    control::Control,
    failure::Failure,
    geometry::{Shape, Vector},
};

/// Nodes are numbered as the grid's vertices, followed by the further copies of those that cracks split.
#[derive(Debug)]
pub struct SplitMesh<const D: usize> {
    pub grid: Grid<D>,
    /// The 2^D nodes of each cell. Bit `axis` of a corner's place is set at the upper end of that axis.
    pub corners: Arc<[u32]>,
    /// The grid vertex of each further copy.
    pub copies: Vec<u32>,
    /// In order of their lower cell, then their axis.
    pub faces: Vec<Face>,
    pub warnings: Vec<String>,
    shapes: Vec<Shape<D>>,
    /// By the vertices of the faces.
    landings: FxHashMap<usize, Landing<D>>,
    /// The cells, in ascending order, that stand on the other side of a crack than their centres do.
    moved: Vec<usize>,
}

/// A crack to split the grid along.
pub struct Cut<'a, const D: usize> {
    /// For the warnings.
    pub name: &'a str,
    pub shape: &'a Shape<D>,
    /// Whether to carry it a little beyond its free tips, which makes up for the stiffness of the cells there.
    pub lengthen: bool,
}

/// A surrogate face: the link between its cells' centres crosses a crack.
#[derive(Clone, Debug)]
pub struct Face {
    pub axis: usize,
    /// The lower and the upper cell along `axis`.
    pub cells: [usize; 2],
    /// Not empty; in order from the lower cell to the upper. A crack that folds may stand here more than once.
    pub crossings: Vec<Crossing>,
}

#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub crack: usize,
    /// Whether the crack's normal points to the upper cell.
    pub upward: bool,
    /// Where on the link: 0 at the lower centre, 1 at the upper.
    pub fraction: f64,
}

impl Face {
    /// Its 2^(D−1) grid vertices, in the order of the cells' corners.
    pub fn vertices<const D: usize>(&self, grid: &Grid<D>) -> impl Iterator<Item = usize> {
        let corners = (0..1 << D).filter(|corner| corner >> self.axis & 1 == 1);
        corners.map(|corner| grid.corner_vertex(self.cells[0], corner))
    }
}

impl<const D: usize> SplitMesh<D> {
    pub fn new(grid: Grid<D>, cracks: &[Cut<D>], control: &Control) -> Result<Self, Failure> {
        let (names, shapes): (Vec<&str>, Vec<Shape<D>>) =
            cracks.iter().map(|cut| (cut.name, cut.shape.clone())).unzip();
        let tips = Tips::new(&grid, &shapes);
        let as_meshed =
            |(crack, cut): (usize, &Cut<D>)| if cut.lengthen { tips.lengthen(crack) } else { cut.shape.clone() };
        let meshed: Vec<_> = cracks.iter().enumerate().map(as_meshed).collect();
        let surrogate = Surrogate::new(&grid, links::crossed(&grid, &meshed, control)?);
        let (surrogate, moved) = islands::absorb(&grid, &meshed, surrogate);
        let (corners, copies) = surrogate.number_nodes(&grid);
        let mut landings = Vec::with_capacity(surrogate.sites.len());
        for site in &surrogate.sites {
            control.check()?;
            let truly = Neighbourhood::new(&grid, &shapes, site.vertex);
            let mut landing = truly.land(site);
            if let [crack] = site.cracks[..]
                && cracks[crack].lengthen
                && truly.is_near_rim(crack)
            {
                let gap = Neighbourhood::new(&grid, &meshed, site.vertex).land(site).gap;
                landing.is_lengthened = true;
                landing.gap = if site.is_split() { gap } else { tips.stretch(crack, site.vertex, &gap) };
            }
            landings.push(landing);
        }
        limiter::shorten(&grid, &surrogate, &mut landings);
        let warnings = warnings::collect(&grid, &shapes, &names, &surrogate, &landings);
        let landings = surrogate.sites.iter().map(|site| site.vertex).zip(landings).collect();
        let faces = surrogate.links.into_iter().map(|link| link.face).collect();
        Ok(Self { grid, corners, copies, faces, warnings, shapes, landings, moved })
    }

    pub fn node_count(&self) -> usize {
        self.grid.vertex_count() + self.copies.len()
    }

    pub fn nodes_of(&self, cell: usize) -> &[u32] {
        &self.corners[cell << D..(cell + 1) << D]
    }

    pub fn vertex_of(&self, node: usize) -> usize {
        node.checked_sub(self.grid.vertex_count()).map_or(node, |copy| self.copies[copy] as usize)
    }

    /// From a grid vertex to its landing on the true crack, after the limiter. Zero off the surrogate.
    /// Near a lengthened tip it may end up to a cell before or beyond the crack's end.
    pub fn gap(&self, vertex: usize) -> Vector<D> {
        self.landings.get(&vertex).map_or_else(Vector::zeros, |landing| landing.gap)
    }

    /// The same with no limiter and no lengthening. It ends on a crack, or on its extension to a side, or between cracks that the
    /// mesh does not separate. On a side of the domain, both gaps run along that side.
    pub fn full_gap(&self, vertex: usize) -> Vector<D> {
        self.landings.get(&vertex).map_or_else(Vector::zeros, |landing| landing.full_gap)
    }

    /// How far a gap reaches past the full one, near a lengthened tip. Zero elsewhere.
    pub fn overreach(&self, vertex: usize) -> Vector<D> {
        let landing = self.landings.get(&vertex).filter(|landing| landing.is_lengthened);
        landing.map_or_else(Vector::zeros, |landing| landing.gap - landing.full_gap)
    }

    /// The cracks whose faces touch a vertex, in ascending order.
    pub fn cracks_at(&self, vertex: usize) -> &[usize] {
        self.landings.get(&vertex).map_or(&[], |landing| &landing.cracks)
    }

    /// The nearest point, within two cells of a vertex, where all these cracks truly meet.
    pub fn junction(&self, vertex: usize, cracks: &[usize]) -> Option<Vector<D>> {
        Neighbourhood::new(&self.grid, &self.shapes, vertex).junction(cracks, landing::REACH)
    }
}
