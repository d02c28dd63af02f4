//! Coarsens the grid for the vector field.
//!
//! Only the narrowest cells merge, so that stretched ones become cubes before they coarsen in every direction. A coarse
//! vertex gets one site for each connected part of its support, so that every level keeps the cracks' jumps.

use std::array::from_fn;

use rustc_hash::FxHashSet;

use super::{
    lists::Lists,
    multigrid::{Coarsening, Weights},
    sites::{LANES, Sites},
    sparse::Sparse,
};
use crate::{
    control::Control,
    failure::Failure,
    linear::{
        Lattice,
        pencil::{ravel, unravel},
    },
};

/// A level keeps at most this share of the vertices of the one before it.
const LEAST_GAIN: f64 = 0.8;
/// In the narrowest cell's widths. Cells up to about √2 times as wide coarsen with it.
const FIRST_LIMIT: f64 = 2.9;

pub struct Geometric<const D: usize> {
    widths: [Vec<f64>; D],
    /// Two cells merge if together they are no wider than this.
    limit: f64,
    vertices: Vec<u32>,
    /// The sites at the corners of each piece of a cell. A coarse cell that cracks cut has several pieces.
    pieces: Vec<u32>,
}

/// One axis of the next level.
struct Axis {
    widths: Vec<f64>,
    /// For each fine line: the coarse line at or below it, and its weight on the one after that.
    lines: Vec<(usize, f32)>,
}

impl Axis {
    fn new(mut fine: &[f64], limit: f64) -> Self {
        let mut axis = Self { widths: Vec::new(), lines: vec![(0, 0.0)] };
        while let [first, rest @ ..] = fine {
            let second = rest.first().filter(|&second| first + second <= limit);
            axis.lines.extend(second.map(|second| (axis.widths.len(), (first / (first + second)) as f32)));
            axis.widths.push(first + second.unwrap_or(&0.0));
            axis.lines.push((axis.widths.len(), 0.0));
            fine = &rest[usize::from(second.is_some())..];
        }
        axis
    }
}

impl<const D: usize> Geometric<D> {
    pub fn new(lattice: &Lattice<D>, sites: &Sites) -> Self {
        let narrowest = lattice.widths.iter().flatten().copied().fold(f64::INFINITY, f64::min);
        Self {
            widths: lattice.widths.clone(),
            limit: FIRST_LIMIT * narrowest.max(f64::MIN_POSITIVE),
            vertices: sites.vertices.clone(),
            pieces: lattice.corners.iter().map(|&node| sites.of_node(node) as u32).collect(),
        }
    }

    fn next_axes(&mut self) -> Option<[Axis; D]> {
        while self.limit.is_finite() && self.widths.iter().any(|widths| widths.len() > 1) {
            let axes: [Axis; D] = from_fn(|axis| Axis::new(&self.widths[axis], self.limit));
            let kept: f64 = axes.iter().map(|axis| (axis.widths.len() + 1) as f64 / axis.lines.len() as f64).product();
            self.limit *= if kept <= LEAST_GAIN { 2.0 } else { 1.2 };
            if kept <= LEAST_GAIN {
                return Some(axes);
            }
        }
        None
    }

    /// The multilinear weights of each site on the coarse vertices. A site in no cell has none.
    fn on_vertices(&self, axes: &[Axis; D], control: &Control) -> Result<Weights, Failure> {
        let mut in_cell = vec![false; self.vertices.len()];
        self.pieces.iter().for_each(|&site| in_cell[site as usize] = true);
        let (fine, coarse) = points(axes);
        let weights = |(): &mut (), site: usize, weights: &mut Vec<(u32, f32)>| {
            let index: [usize; D] = unravel(self.vertices[site] as usize, fine);
            let lines: [_; D] = from_fn(|axis| axes[axis].lines[index[axis]]);
            for corner in (0..1 << D).filter(|_| in_cell[site]) {
                let along = |axis: usize| if corner >> axis & 1 == 1 { lines[axis].1 } else { 1.0 - lines[axis].1 };
                let weight: f32 = (0..D).map(along).product();
                if weight > 0.0 {
                    weights.push((ravel(from_fn(|axis| lines[axis].0 + (corner >> axis & 1)), coarse) as u32, weight));
                }
            }
        };
        Lists::build(self.vertices.len(), || (), weights, control)
    }

    /// Joins the weights that one piece has on one coarse vertex. Gives each weight's representative, and one weight
    /// for each corner of each piece's coarse cell.
    fn connect(&self, axes: &[Axis; D], weights: &Weights, control: &Control) -> Result<(Vec<u32>, Vec<u32>), Failure> {
        let (fine, coarse) = points(axes);
        let mut parents: Vec<u32> = (0..weights.items.len() as u32).collect();
        let mut corners = vec![u32::MAX; self.pieces.len()];
        let steps: Vec<_> = (0..1 << D).map(|corner| ravel(from_fn(|axis| corner >> axis & 1), coarse)).collect();
        for (sites, corners) in self.pieces.chunks_exact(1 << D).zip(corners.chunks_exact_mut(1 << D)) {
            control.check()?;
            let index = unravel(self.vertices[sites[0] as usize] as usize, fine);
            let first = ravel(from_fn(|axis| axes[axis].lines[index[axis]].0), coarse);
            for weight in sites.iter().flat_map(|&site| weights.range(site as usize)) {
                let corner = steps.partition_point(|step| first + step < weights.items[weight].0 as usize);
                let own = root(&mut parents, weight as u32);
                let other = if corners[corner] == u32::MAX { own } else { root(&mut parents, corners[corner]) };
                corners[corner] = own.min(other);
                parents[own.max(other) as usize] = own.min(other);
            }
        }
        (0..parents.len()).for_each(|weight| parents[weight] = parents[parents[weight] as usize]);
        Ok((parents, corners))
    }
}

impl<const D: usize> Coarsening<LANES, 3> for Geometric<D> {
    fn vertices(&self) -> &[u32] {
        &self.vertices
    }

    fn coarsen(&mut self, _: &Sparse<LANES, 3>, control: &Control) -> Result<Option<(Weights, usize)>, Failure> {
        let Some(axes) = self.next_axes() else { return Ok(None) };
        let mut weights = self.on_vertices(&axes, control)?;
        let (roots, corners) = self.connect(&axes, &weights, control)?;
        let mut parts: Vec<u32> = (0..roots.len() as u32).filter(|&weight| roots[weight as usize] == weight).collect();
        parts.sort_by_key(|&weight| weights.items[weight as usize].0);
        self.vertices = parts.iter().map(|&weight| weights.items[weight as usize].0).collect();
        parts.iter().zip(0..).for_each(|(&weight, site)| weights.items[weight as usize].0 = site);
        (0..roots.len()).for_each(|weight| weights.items[weight].0 = weights.items[roots[weight] as usize].0);
        let corners: Vec<u32> = corners.iter().map(|&weight| weights.items[weight as usize].0).collect();
        let mut seen = FxHashSet::default();
        self.pieces = corners.chunks_exact(1 << D).filter(|&piece| seen.insert(piece)).flatten().copied().collect();
        self.widths = axes.map(|axis| axis.widths);
        Ok(Some((weights, parts.len())))
    }
}

/// The count of vertices along each axis, before and after.
fn points<const D: usize>(axes: &[Axis; D]) -> ([usize; D], [usize; D]) {
    (from_fn(|axis| axes[axis].lines.len()), from_fn(|axis| axes[axis].widths.len() + 1))
}

fn root(parents: &mut [u32], mut item: u32) -> u32 {
    while parents[item as usize] != item {
        parents[item as usize] = parents[parents[item as usize] as usize];
        item = parents[item as usize];
    }
    item
}
