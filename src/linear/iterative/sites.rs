//! Numbers the nodes and the patches' own unknowns by their place in the grid, which makes every matrix banded.

use std::array::from_fn;

use super::lists::Lists;
use crate::linear::{
    pencil::{ravel, unravel},
    problem::Problem,
};

/// A site has this many lanes: three for a vector, then a scalar. Those that it does not use are as if fixed.
pub const LANES: usize = 4;
pub const SCALAR: usize = 3;

pub struct Sites {
    /// The site of each node, then of each unknown that only patches touch.
    sites: Vec<u32>,
    nodes: usize,
    fields: usize,
    /// The grid vertex of each site, ascending.
    pub vertices: Vec<u32>,
}

impl Sites {
    pub fn new<const D: usize>(problem: &Problem<D>) -> Self {
        let lattice = problem.lattice();
        let (shape, nodal) = (lattice.shape(), lattice.nodes * (D + 1));
        let points = shape.map(|count| count + 1);
        let steps: Vec<usize> = (0..1 << D).map(|corner| ravel(from_fn(|axis| corner >> axis & 1), points)).collect();
        let mut homes = vec![0; lattice.unknowns - lattice.nodes * D];
        for (cell, nodes) in lattice.corners.chunks_exact(1 << D).enumerate() {
            let first = ravel(unravel(cell, shape), points);
            nodes.iter().zip(&steps).for_each(|(&node, step)| homes[node as usize] = first + step);
        }
        for patch in problem.patches() {
            let home = ravel(unravel(patch.cells.last().copied().unwrap_or(0), shape), points);
            let own = patch.unknowns.iter().filter(|&&unknown| unknown as usize >= nodal);
            own.for_each(|&unknown| homes[unknown as usize - lattice.nodes * D] = home);
        }
        let order = Lists::gather(points.iter().product(), homes.iter().copied().zip(0..homes.len())).items;
        let mut sites = vec![0; homes.len()];
        order.iter().zip(0..).for_each(|(&item, site)| sites[item] = site);
        let vertices = order.iter().map(|&item| homes[item] as u32).collect();
        Self { sites, nodes: lattice.nodes, fields: D + 1, vertices }
    }

    pub fn count(&self) -> usize {
        self.sites.len()
    }

    pub fn of_node(&self, node: u32) -> usize {
        self.sites[node as usize] as usize
    }

    /// An unknown's site and lane.
    pub fn place(&self, unknown: usize) -> (usize, usize) {
        match unknown.checked_sub(self.nodes * self.fields) {
            Some(own) => (self.sites[self.nodes + own] as usize, SCALAR),
            None => (self.sites[unknown / self.fields] as usize, lane(unknown % self.fields, self.fields)),
        }
    }

    /// Lays out one value for each unknown by sites.
    pub fn spread(&self, values: &[f64]) -> Vec<[f64; LANES]> {
        let mut spread = vec![[0.0; LANES]; self.count()];
        for (unknown, &value) in values.iter().enumerate() {
            let (site, lane) = self.place(unknown);
            spread[site][lane] = value;
        }
        spread
    }
}

pub fn lane(field: usize, fields: usize) -> usize {
    if field + 1 == fields { SCALAR } else { field }
}
