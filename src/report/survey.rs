//! Ties the points at which a crack is reported to the scheme's sites.

use rustc_hash::FxHashMap;

use super::stencil::{Sample, Stencil};
use crate::{
    fem::{GaussPoint, Space, face::FaceView},
    geometry::{Bounds, Foot, Sketch, Vector},
};

/// How far the stencils reach, in cells. Tractions scatter along the staircase, and jumps do not.
const SHARP_REACH: f64 = 1.25;
const SMOOTH_REACH: f64 = 2.5;

pub struct Survey<const D: usize> {
    pub sketch: Sketch<D>,
    /// The crack's sites that stand for some area. With none, the mesh does not see the crack.
    pub sites: Vec<usize>,
    /// For each point of the sketch, over all the scheme's sites: for jumps and pressures.
    pub sharp: Vec<Stencil>,
    /// The same for tractions and fluxes.
    pub smooth: Vec<Stencil>,
    /// From each point of the sketch to where the mesh closes the crack, in cells; infinite if it does so nowhere.
    pub tip_distances: Vec<f64>,
}

impl<const D: usize> Survey<D> {
    /// `own` are the indices of the crack's sites.
    pub fn new(space: &Space<'_, D>, crack: usize, all: &[GaussPoint<D>], own: &[usize]) -> Self {
        let grid = &space.mesh.grid;
        let cell_size = |position: &Vector<D>| grid.size(grid.locate(position));
        let spacing = |position: &Vector<D>| {
            // A thin cell far out in a graded mesh does not call for points as close as its width.
            let size = cell_size(position);
            size.min().max(0.125 * size.max()) * if D == 2 { 0.5 } else { 1.0 }
        };
        let sketch = space.model.cracks[crack].shape.sketch(&spacing);
        let counts =
            |&site: &usize| all[site].area > 1e-9 * cell_size(&all[site].foot.position).min().powi(D as i32 - 1);
        let sites: Vec<_> = own.iter().copied().filter(counts).collect();
        let mut by_cell = FxHashMap::<usize, Vec<usize>>::default();
        for &site in &sites {
            by_cell.entry(grid.locate(&all[site].foot.position)).or_default().push(site);
        }
        let stencils = |point: &Foot<D>| {
            let size = cell_size(&point.position);
            let cells = grid.cells_in(&Bounds::around(&point.position, &(size * SMOOTH_REACH)));
            let nearby: Vec<_> = cells.filter_map(|cell| by_cell.get(&cell)).flatten().copied().collect();
            let within = |reach| samples(point, &size, reach, all, &nearby);
            let nearest = || {
                let distance = |site: &usize| (all[*site].foot.position - point.position).norm();
                let candidates = if nearby.is_empty() { &sites } else { &nearby };
                candidates
                    .iter()
                    .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                    .map(|&site| (site, Vector::zeros(), 1.0))
            };
            let or_nearest =
                |found: Vec<Sample<D>>| if found.is_empty() { nearest().into_iter().collect() } else { found };
            (Stencil::plane(&or_nearest(within(SHARP_REACH))), Stencil::mean(&or_nearest(within(SMOOTH_REACH))))
        };
        let (sharp, smooth) = sketch.points.iter().map(stencils).unzip();
        let rim = rim(space, own, all);
        let tip_distance = |point: &Foot<D>| {
            let size = cell_size(&point.position);
            rim.iter()
                .map(|tip| (tip - point.position).component_div(&size).norm_squared())
                .fold(f64::INFINITY, f64::min)
                .sqrt()
        };
        Self { tip_distances: sketch.points.iter().map(tip_distance).collect(), sketch, sites, sharp, smooth }
    }

    /// Whether a point of the sketch is on a tip or a rim in whole rock, where nothing jumps.
    pub fn is_tip(&self, point: usize) -> bool {
        self.sketch.depths[point] < 1e-12 && self.tip_distances[point] < 1.0
    }

    /// The length or the area of one of the sketch's elements.
    pub fn measure(&self, element: &[usize; D]) -> f64 {
        let corners = element.map(|point| self.sketch.points[point].position);
        let (first, last) = (corners[1] - corners[0], corners[D - 1] - corners[0]);
        match D {
            2 => first.norm(),
            _ => 0.5 * (first.norm_squared() * last.norm_squared() - first.dot(&last).powi(2)).max(0.0).sqrt(),
        }
    }

    /// `∫ f` over the points at least `trim` deep, for an `f` that is linear on each element of the sketch.
    pub fn integrate(&self, trim: f64, value: impl Fn(usize) -> f64) -> f64 {
        let of_element = |element: &[usize; D]| {
            let depths = element.map(|point| self.sketch.depths[point]);
            let [least, most] = [f64::min, f64::max].map(|pick| depths.into_iter().fold(depths[0], pick));
            let kept = if trim <= least { 1.0 } else { ((most - trim) / (most - least)).clamp(0.0, 1.0) };
            self.measure(element) * kept * element.iter().map(|&point| value(point)).sum::<f64>() / D as f64
        };
        self.sketch.elements.iter().map(of_element).sum()
    }
}

/// The sites within `reach` cells of a point and on its stretch of the crack, weighted by area and nearness.
fn samples<const D: usize>(
    point: &Foot<D>,
    cell: &Vector<D>,
    reach: f64,
    all: &[GaussPoint<D>],
    nearby: &[usize],
) -> Vec<Sample<D>> {
    let normal = point.normal();
    let sample = |&index: &usize| {
        let site = &all[index];
        let offset = site.foot.position - point.position;
        let nearness = 1.0 - offset.component_div(cell).norm() / reach;
        let in_plane = (offset - normal * normal.dot(&offset)).component_div(cell);
        (nearness > 1e-6 && site.foot.normal().dot(&normal) > 0.5).then_some((index, in_plane, site.area * nearness))
    };
    nearby.iter().filter_map(sample).collect()
}

/// Where the crack ends inside the rock: the landings of its surrogate's nodes that are not split.
fn rim<const D: usize>(space: &Space<'_, D>, own: &[usize], sites: &[GaussPoint<D>]) -> Vec<Vector<D>> {
    let mut vertices = Vec::new();
    for &site in own {
        let view = FaceView::new(space, sites[site].face);
        let whole = view.corners().filter(|&corner| view.node(0, corner) == view.node(1, corner));
        vertices.extend(whole.map(|corner| view.vertex(corner)));
    }
    vertices.sort_unstable();
    vertices.dedup();
    vertices.into_iter().map(|vertex| space.mesh.grid.position(vertex) + space.mesh.full_gap(vertex)).collect()
}
