//! Carries values from a reservoir's cells to the nodes of the mesh, by the L² projection with a lumped mass.
//!
//! A node takes the mean of the values around it, weighted by its shape function. That keeps each cell's integral on any mesh,
//! and makes no new extremes. What lies beyond a crack or an edge goes to the nodes of that side.

use std::{array::from_fn, sync::Arc};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::slivers::{self, Handover};
use crate::{
    control::Control,
    failure::Failure,
    fem::{Space, element::shape},
    geometry::{Bounds, Hexahedron, Simplex, Vector, padded},
    hanging::HangingNodes,
    mesh::SplitMesh,
    model::Reservoir,
};

/// The midpoints of a reservoir's cell for each width of the mesh's cells. With n of them, an even value comes out with a ripple
/// of at most 2/(π n)².
const POINTS_PER_WIDTH: f64 = 4.0;
/// A part of a reservoir's cell is halved until it spans no more of the mesh's cells, which may differ in size.
const WIDEST_PART: f64 = 2.0;
/// The count and the generator of a rank-1 lattice in the unit cube. It finds the volume beyond a plane to about 1%.
const LATTICE: (usize, [usize; 3]) = (151, [1, 59, 127]);

/// A bit for each surface that lies between a point and the centre of its cell.
type Side = u64;
/// One entry for each corner of a cell.
type Corners<T> = [T; 8];

pub struct Transfer {
    /// For each of the reservoir's cells: `∫ N dV` over it, for the nodes that it reaches.
    rows: Vec<Box<[(u32, f64)]>>,
    /// The same over each node's side of the rock, with that of the nodes that hang on it.
    volumes: Vec<f64>,
    handovers: Vec<Handover>,
    hanging: Arc<HangingNodes>,
}

/// A cell of the mesh that cracks or edges pass through.
struct CutCell<const D: usize> {
    /// Each after its surface.
    facets: Vec<(usize, Simplex<D>)>,
    /// For each side: the nodes that stand for the cell's corners there, and `∫ N dV` over it.
    sides: Vec<(Side, Corners<u32>, Corners<f64>)>,
}

struct Cells<'a, const D: usize> {
    mesh: &'a SplitMesh<D>,
    /// Only those near the reservoir.
    cut: FxHashMap<usize, CutCell<D>>,
}

impl Transfer {
    pub fn new<const D: usize>(
        space: &Space<'_, D>,
        reservoir: &Reservoir,
        control: &Control,
    ) -> Result<Self, Failure> {
        let (mesh, grid) = (space.mesh, &space.mesh.grid);
        let is_near =
            |cell: usize| reservoir.touches(&Bounds::around(&grid.centre(cell), &(2.5 * grid.size(cell))).in_space());
        let near = (0..grid.cell_count()).into_par_iter().filter(|&cell| mesh.touches_surrogate(cell) && is_near(cell));
        let cells = Cells { mesh, cut: near.filter_map(|cell| Some((cell, CutCell::new(mesh, cell)?))).collect() };

        let mut volumes = vec![0.0; mesh.node_count()];
        for cell in 0..grid.cell_count() {
            let whole = [(0, own_nodes(mesh, cell), [grid.size(cell).product() / 8.0; 8])];
            for (_, nodes, own) in cells.cut.get(&cell).map_or(&whole[..], |cut| &cut.sides) {
                nodes.iter().zip(own).for_each(|(&node, volume)| volumes[node as usize] += volume);
            }
        }
        mesh.hanging.condense(&mut volumes, 1);
        let handovers = slivers::handovers(space, &volumes, is_near);
        slivers::hand_over(&handovers, &mut volumes);
        let rows = reservoir.cells.par_iter().map(|cell| control.check().map(|()| cells.row(cell)));
        Ok(Self { rows: rows.collect::<Result<_, _>>()?, volumes, handovers, hanging: mesh.hanging.clone() })
    }

    pub fn apply(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.volumes.len()];
        for (row, value) in self.rows.iter().zip((0..).map(value)) {
            row.iter().for_each(|&(node, weight)| sums[node as usize] += weight * value);
        }
        self.hanging.condense(&mut sums, 1);
        slivers::hand_over(&self.handovers, &mut sums);
        sums.iter_mut()
            .zip(&self.volumes)
            .for_each(|(sum, &volume)| *sum = if volume > 0.0 { *sum / volume } else { 0.0 });
        self.hanging.interpolate(&mut sums, 1);
        sums
    }

    pub fn hangs(&self, node: u32) -> bool {
        !self.hanging.parents_of(node as usize).is_empty()
    }
}

fn own_nodes<const D: usize>(mesh: &SplitMesh<D>, cell: usize) -> Corners<u32> {
    from_fn(|corner| mesh.nodes_of(cell)[corner])
}

impl<const D: usize> CutCell<D> {
    /// None if nothing passes through it after all.
    fn new(mesh: &SplitMesh<D>, cell: usize) -> Option<Self> {
        let (grid, facets) = (&mesh.grid, mesh.facets_through(cell));
        let mut cut = Self { facets: Some(facets).filter(|facets| !facets.is_empty())?, sides: Vec::new() };
        let (count, generator) = LATTICE;
        let (low, size, centre) = (grid.low_corner(cell), grid.size(cell), grid.nudged_centre(cell));
        let mut sides = Vec::<(Side, Vec<Vector<D>>)>::new();
        for index in 0..count {
            let place = Vector::<D>::from_fn(|axis, _| ((index * generator[axis] % count) as f64 + 0.5) / count as f64);
            let side = cut.side_of(&centre, &(low + place.component_mul(&size)));
            match sides.iter_mut().find(|known| known.0 == side) {
                Some((_, places)) => places.push(place),
                None => sides.push((side, vec![place])),
            }
        }
        for (side, places) in sides {
            let middle = low + (places.iter().sum::<Vector<D>>() / places.len() as f64).component_mul(&size);
            let nodes = if side == 0 { own_nodes(mesh, cell) } else { mesh.nodes_seen_from(cell, &middle) };
            let sum = |corner: usize| places.iter().map(|place| shape(corner, place)).sum::<f64>();
            cut.sides.push((side, nodes, from_fn(|corner| sum(corner) * size.product() / count as f64)));
        }
        Some(cut)
    }

    fn side_of(&self, centre: &Vector<D>, point: &Vector<D>) -> Side {
        let between = self.facets.iter().filter(|(_, facet)| facet.parts(centre, point));
        between.fold(0, |side, (surface, _)| side ^ 1 << (surface % 64))
    }
}

/// What one cell of the reservoir has in one cell of the mesh, on one side.
struct Overlap {
    cell: usize,
    side: Side,
    nodes: Corners<u32>,
    weights: Corners<f64>,
}

impl<const D: usize> Cells<'_, D> {
    fn row(&self, whole: &Hexahedron) -> Box<[(u32, f64)]> {
        let (mut pending, mut row, mut volume) = (vec![*whole], Vec::new(), 0.0);
        let (grid, domain) = (&self.mesh.grid, self.mesh.grid.domain().in_space());
        while let Some(part) = pending.pop() {
            let size_at = |point: &Vector<3>| {
                Vector::from(padded(&grid.size(grid.locate(&Vector::from_fn(|axis, _| point[axis])))))
            };
            let size = part.0.iter().map(size_at).fold(size_at(&part.centre()), |least, size| least.inf(&size));
            let span = |axis: usize| {
                let edges =
                    (0..8).filter(|corner| corner >> axis & 1 == 0).map(|from| part.0[from | 1 << axis] - part.0[from]);
                edges.map(|edge| edge.component_div(&size).amax()).fold(0.0, f64::max)
            };
            let spans = Vector::<3>::from_fn(|axis, _| span(axis));
            if !domain.touches(&part.bounds()) {
                volume += part.signed_volume();
            } else if spans.max() > WIDEST_PART {
                pending.extend(part.halves(spans.imax()));
            } else {
                let counts = spans.map(|span| (POINTS_PER_WIDTH * span).ceil().max(1.0));
                volume += self.add_midpoints(&part, &counts, &mut row);
            }
        }
        row.sort_unstable_by_key(|entry| entry.0);
        // The midpoints miss a little of a warped cell's volume.
        let exact = whole.signed_volume();
        let scale = exact.signum() * Some(exact / volume).filter(|ratio| (0.5..2.0).contains(ratio)).unwrap_or(1.0);
        let summed = |same: &[(u32, f64)]| (same[0].0, scale * same.iter().map(|entry| entry.1).sum::<f64>());
        row.chunk_by(|a, b| a.0 == b.0).map(summed).filter(|entry| entry.1 != 0.0).collect()
    }

    /// Gives the signed volume that they stand for, outside the domain too.
    fn add_midpoints(&self, part: &Hexahedron, counts: &Vector<3>, row: &mut Vec<(u32, f64)>) -> f64 {
        let (mesh, grid, mut overlaps, mut whole) = (self.mesh, &self.mesh.grid, Vec::<Overlap>::new(), 0.0);
        let ([across, along, all], domain) =
            ([counts.x, counts.y, counts.product()].map(|it| it as usize), grid.domain());
        for index in 0..all {
            let steps =
                [index % across, index / across % along, index / (across * along)].map(|step| step as f64 + 0.5);
            let (position, slope) = part.at(&Vector::from(steps).component_div(counts));
            let (position, volume) = (Vector::<D>::from_fn(|axis, _| position[axis]), slope.determinant() / all as f64);
            whole += volume;
            if !domain.contains(&position) {
                continue;
            }
            let cell = grid.locate(&position);
            let cut = self.cut.get(&cell);
            let side = cut.map_or(0, |cut| cut.side_of(&grid.nudged_centre(cell), &position));
            let known = overlaps.iter().rposition(|it| (it.cell, it.side) == (cell, side));
            let overlap = known.unwrap_or_else(|| {
                let nodes = match cut.and_then(|cut| cut.sides.iter().find(|known| known.0 == side)) {
                    Some(known) => known.1,
                    None if side == 0 => own_nodes(mesh, cell),
                    None => mesh.nodes_seen_from(cell, &position),
                };
                overlaps.push(Overlap { cell, side, nodes, weights: [0.0; 8] });
                overlaps.len() - 1
            });
            let place = (position - grid.low_corner(cell)).component_div(&grid.size(cell));
            (0..)
                .zip(&mut overlaps[overlap].weights)
                .for_each(|(corner, weight)| *weight += volume * shape(corner, &place));
        }
        row.extend(overlaps.iter().flat_map(|overlap| overlap.nodes.into_iter().zip(overlap.weights)));
        whole
    }
}
