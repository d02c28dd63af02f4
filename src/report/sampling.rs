//! Ties the points at which a crack is reported to the scheme's Gauss points.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::stencil::{Stencil, StencilSample};
use crate::{
    fem::{GaussPoint, Space, face::FaceView},
    geometry::{Bounds, BoxTree, Foot, Tessellation, Vector},
    model::{FaultPressure, Formation},
};

/// The radius of the plane fitted to jumps and pressures, in cells: enough for Gauss points on both sides of any point.
const FIT_RADIUS: f64 = 1.25;
/// That of the mean of tractions and fluxes, which scatter along the staircase, so it spans a few of its steps.
const MEAN_RADIUS: f64 = 2.5;
/// A flat stretch is read alone if it has this share of the weight. Beside a kink it has half.
const FLAT_SHARE: f64 = 0.35;
/// No tip or edge has a bearing on a point that is more cells away than this.
const FARTHEST: f64 = 5.0;

pub struct Sampling<const D: usize> {
    pub tessellation: Tessellation<D>,
    /// The crack's Gauss points that stand for some area. With none, the mesh does not see the crack.
    pub gauss_points: Vec<usize>,
    /// For each point of the tessellation, over all the scheme's Gauss points: for jumps and pressures.
    pub sharp: Vec<Stencil>,
    /// The same for tractions and fluxes.
    pub smooth: Vec<Stencil>,
    /// From each point of the tessellation to where the mesh closes the crack, in cells; infinite if that is far.
    pub tip_distances: Vec<f64>,
    /// The same to where the edges of regions meet a crack with friction.
    pub edge_distances: Vec<f64>,
    /// For each point, whether its jump counts for the crack's largest. On a chosen mesh, those do not that are read from
    /// faces which cracks share at a junction: their shares of the jump are as rough on any mesh.
    pub counts_for_peaks: Vec<bool>,
    /// With a reservoir: at each point.
    pub pressures: Vec<FaultPressure>,
}

impl<const D: usize> Sampling<D> {
    /// `own` are the indices of the crack's Gauss points.
    pub fn new(space: &Space<'_, D>, crack: usize, all: &[GaussPoint<D>], own: &[usize]) -> Self {
        let grid = &space.mesh.grid;
        let cell_size = |position: &Vector<D>| grid.size(grid.locate(position));
        let (mesh, view) = (space.mesh, |gauss: usize| FaceView::new(space, all[gauss].face));
        let of_fault = own.iter().filter(|_| space.model.cracks[crack].law.friction.is_some());
        let vertices = of_fault.flat_map(|&gauss| view(gauss).face.vertices(grid));
        let on_edges: BTreeSet<usize> = vertices.filter(|&vertex| mesh.edges_at(vertex).next().is_some()).collect();
        // A surface has many points, so it gets half a cell only where a peak at an edge could fall between them.
        let share = if D == 2 || !on_edges.is_empty() { 0.5 } else { 1.0 };
        let tessellation = space.model.cracks[crack].shape.tessellate(&|position| grid.spacing(position, share));
        let counts = |&gauss: &usize| all[gauss].area > 1e-9 * view(gauss).area();
        let gauss_points: Vec<_> = own.iter().copied().filter(counts).collect();
        let mut by_cell = FxHashMap::<usize, Vec<usize>>::default();
        for &gauss in &gauss_points {
            by_cell.entry(grid.locate(&all[gauss].foot.position)).or_default().push(gauss);
        }
        let beside = |&gauss: &usize| {
            (gauss, view(gauss).face.cells_by_side(crack).map(|cell| space.model.formation_at(&space.rock_point(cell))))
        };
        let formations = gauss_points.par_iter().map(beside).collect();
        let stencils = |point: &Foot<D>| {
            let size = cell_size(&point.position);
            let cells = grid.cells_in(&Bounds::around(&point.position, &(size * MEAN_RADIUS)));
            let mut nearby: Vec<_> = cells.filter_map(|cell| by_cell.get(&cell)).flatten().copied().collect();
            keep_own_rock(space, crack, point, &formations, &mut nearby);
            let within = |reach| {
                let found = samples(point, &size, reach, all, &nearby);
                if grid.leaves().is_some() { on_flat_stretch(point, all, found) } else { found }
            };
            let nearest = || {
                let distance = |gauss: &usize| (all[*gauss].foot.position - point.position).norm();
                let candidates = if nearby.is_empty() { &gauss_points } else { &nearby };
                let nearest = candidates.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
                nearest.map(|&gauss| (gauss, Vector::zeros(), 1.0)).into_iter().collect()
            };
            let or_nearest = |found: Vec<StencilSample<D>>| if found.is_empty() { nearest() } else { found };
            (Stencil::plane(&or_nearest(within(FIT_RADIUS))), Stencil::mean(&or_nearest(within(MEAN_RADIUS))))
        };
        let (sharp, smooth): (Vec<_>, Vec<_>) = tessellation.points.par_iter().map(stencils).unzip();
        let distances = |places: Vec<Vector<D>>| {
            let tree = BoxTree::new(places.iter().map(|&place| Bounds::of(&[place])));
            let of_point = |point: &Foot<D>| {
                let size = cell_size(&point.position);
                let near = tree.touching(&Bounds::around(&point.position, &(size * FARTHEST)));
                let squares = near.map(|place| (places[place] - point.position).component_div(&size).norm_squared());
                squares.fold(f64::INFINITY, f64::min).sqrt()
            };
            tessellation.points.iter().map(of_point).collect()
        };
        let tip_distances = distances(crack_front(space, own, all));
        let edge_distances = distances(on_edges.iter().map(|&vertex| mesh.projection(vertex)).collect());
        let is_shared = |gauss: usize| view(gauss).face.vertices(grid).any(|vertex| mesh.cracks_at(vertex).len() > 1);
        let counts = |stencil: &Stencil| grid.leaves().is_none() || !stencil.terms().any(|(gauss, _)| is_shared(gauss));
        let mut counts_for_peaks: Vec<bool> = smooth.iter().map(counts).collect();
        if !counts_for_peaks.contains(&true) {
            counts_for_peaks.fill(true);
        }
        let fault = &space.model.cracks[crack];
        let pressure =
            |foot: &Foot<D>| space.model.fault_pressure(fault, foot, share * cell_size(&foot.position)[D - 1]);
        let pressures =
            tessellation.points.par_iter().filter(|_| space.model.reservoir.is_some()).filter_map(pressure).collect();
        Self { tessellation, gauss_points, sharp, smooth, tip_distances, edge_distances, counts_for_peaks, pressures }
    }

    /// Whether the mesh sees the crack.
    pub fn is_seen(&self) -> bool {
        !self.gauss_points.is_empty()
    }

    /// Whether a point of the tessellation is on a tip or a rim in whole rock, where nothing jumps.
    pub fn is_tip(&self, point: usize) -> bool {
        self.tessellation.depths[point] < 1e-12 && self.tip_distances[point] < 1.0
    }

    /// The length or the area of one of the tessellation's elements.
    pub fn measure(&self, element: &[usize; D]) -> f64 {
        let corners = element.map(|point| self.tessellation.points[point].position);
        let (first, last) = (corners[1] - corners[0], corners[D - 1] - corners[0]);
        match D {
            2 => first.norm(),
            _ => 0.5 * (first.norm_squared() * last.norm_squared() - first.dot(&last).powi(2)).max(0.0).sqrt(),
        }
    }

    /// `∫ f` over the points at least `trim` deep, for an `f` that is linear on each element of the tessellation.
    pub fn integrate(&self, trim: f64, value: impl Fn(usize) -> f64) -> f64 {
        let of_element = |element: &[usize; D]| {
            let depths = element.map(|point| self.tessellation.depths[point]);
            let [least, most] = [f64::min, f64::max].map(|pick| depths.into_iter().fold(depths[0], pick));
            let kept = if trim <= least { 1.0 } else { ((most - trim) / (most - least)).clamp(0.0, 1.0) };
            self.measure(element) * kept * element.iter().map(|&point| value(point)).sum::<f64>() / D as f64
        };
        self.tessellation.elements.iter().map(of_element).sum()
    }
}

/// Leaves the Gauss points that have the same rock on each side as a point of the crack has, if there are any. Tractions,
/// fluxes and pressures jump where an edge meets the crack. `formations` are those on each one's minus and plus side.
fn keep_own_rock<const D: usize>(
    space: &Space<'_, D>,
    crack: usize,
    point: &Foot<D>,
    formations: &FxHashMap<usize, [Formation<'_, D>; 2]>,
    nearby: &mut Vec<usize>,
) {
    let mesh = space.mesh;
    if !mesh.surroundings(&point.position).has_edges() {
        return;
    }
    let sides = [-1.0, 1.0].map(|sign| space.model.formation_at(&mesh.point_beside(crack, &point.position, sign)));
    let is_own = |gauss: &usize| sides.iter().zip(&formations[gauss]).all(|(own, theirs)| own.is_same(theirs));
    if nearby.iter().any(is_own) {
        nearby.retain(is_own);
    }
}

/// The Gauss points within `reach` cells of a point and on its stretch of the crack, weighted by area and nearness.
fn samples<const D: usize>(
    point: &Foot<D>,
    cell: &Vector<D>,
    reach: f64,
    all: &[GaussPoint<D>],
    nearby: &[usize],
) -> Vec<StencilSample<D>> {
    // A normal that has turned by 60° or more belongs to another stretch, beyond a kink.
    let normal = point.normal();
    let sample = |&index: &usize| {
        let gauss = &all[index];
        let offset = gauss.foot.position - point.position;
        let nearness = 1.0 - offset.component_div(cell).norm() / reach;
        let in_plane = (offset - normal * normal.dot(&offset)).component_div(cell);
        (nearness > 1e-6 && gauss.foot.normal().dot(&normal) > 0.5).then_some((index, in_plane, gauss.area * nearness))
    };
    nearby.iter().filter_map(sample).collect()
}

/// Leaves out the samples beyond a kink, where the crack's frame turns and so every component jumps.
fn on_flat_stretch<const D: usize>(
    point: &Foot<D>,
    all: &[GaussPoint<D>],
    mut found: Vec<StencilSample<D>>,
) -> Vec<StencilSample<D>> {
    let is_parallel = |sample: &StencilSample<D>| (all[sample.0].foot.normal() - point.normal()).norm() < 1e-6;
    let own: f64 = found.iter().filter(|sample| is_parallel(sample)).map(|sample| sample.2).sum();
    if own >= FLAT_SHARE * found.iter().map(|sample| sample.2).sum::<f64>() {
        found.retain(is_parallel);
    }
    found
}

/// Where the crack ends inside the rock: the projections of its surrogate's nodes that are not split.
fn crack_front<const D: usize>(space: &Space<'_, D>, own: &[usize], gauss_points: &[GaussPoint<D>]) -> Vec<Vector<D>> {
    let mut vertices = Vec::new();
    for &gauss in own {
        let view = FaceView::new(space, gauss_points[gauss].face);
        // An edge may split a node that the crack leaves whole.
        let is_whole = |&corner: &usize| {
            view.node(0, corner) == view.node(1, corner) || space.mesh.is_crack_front(view.vertex(corner))
        };
        vertices.extend(view.corners().filter(is_whole).map(|corner| view.vertex(corner)));
    }
    vertices.sort_unstable();
    vertices.dedup();
    vertices.into_iter().map(|vertex| space.mesh.projection(vertex)).collect()
}
