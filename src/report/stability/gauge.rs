//! Reads the stresses along one fault from the scheme's sites.

use super::stress::{Strength, Stress};
use crate::{
    fem::{Reading, Site, Space, face::FaceView},
    geometry::Vector,
    model::Friction,
    report::{stencil::Stencil, survey::Survey},
};

/// Within this many cells of a tip, the traction depends on the mesh more than on the problem.
const TIP_REACH: f64 = 2.5;

pub struct Gauge<const D: usize> {
    /// At each point of the crack's sketch.
    pub strengths: Vec<Strength<D>>,
    /// Beside a tip, that of the nearest point that is not.
    tractions: Vec<Stencil>,
    pressures: Vec<Stencil>,
}

impl<const D: usize> Gauge<D> {
    pub fn new(space: &Space<'_, D>, friction: &Friction, survey: &Survey<D>, sites: &[Site<D>]) -> Self {
        let (grid, points) = (&space.mesh.grid, &survey.sketch.points);
        let rim = rim(space, survey, sites);
        let is_clear = |position: &Vector<D>| {
            let cell = grid.size(grid.locate(position));
            rim.iter().all(|tip| (tip - position).component_div(&cell).norm_squared() > TIP_REACH.powi(2))
        };
        let clear: Vec<usize> = (0..points.len()).filter(|&point| is_clear(&points[point].position)).collect();
        let stand_in = |point: usize| {
            let distance = |other: &usize| (points[*other].position - points[point].position).norm_squared();
            let nearest = || clear.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)));
            // A crack too short to have a clear point is read at its middle.
            let deepest =
                || (0..points.len()).max_by(|&a, &b| survey.sketch.depths[a].total_cmp(&survey.sketch.depths[b]));
            if clear.binary_search(&point).is_ok() { point } else { nearest().or_else(deepest).unwrap_or(point) }
        };
        Self {
            strengths: points.iter().map(|foot| Strength::new(friction, &space.model.in_situ, foot)).collect(),
            tractions: (0..points.len()).map(|point| survey.smooth[stand_in(point)].clone()).collect(),
            pressures: survey.sharp.clone(),
        }
    }

    /// At each point, from the reading at each site.
    pub fn stresses<'a>(&'a self, reading: impl Fn(usize) -> &'a Reading<D>) -> impl Iterator<Item = Stress> {
        (0..self.strengths.len()).map(move |point| {
            let traction = self.tractions[point].terms().map(|(site, weight)| reading(site).traction * weight).sum();
            let on_side = |side: usize| {
                self.pressures[point].apply(|site| {
                    reading(site).conduit.map_or(reading(site).pressures[side], |conduit| conduit.pressure)
                })
            };
            self.strengths[point].after(&traction, on_side(0).max(on_side(1)))
        })
    }
}

/// Where the crack ends inside the rock: the landings of its surrogate's nodes that are not split.
fn rim<const D: usize>(space: &Space<'_, D>, survey: &Survey<D>, sites: &[Site<D>]) -> Vec<Vector<D>> {
    let mut vertices = Vec::new();
    for &site in &survey.sites {
        let view = FaceView::new(space, sites[site].face);
        let whole = view.corners().filter(|&corner| view.node(0, corner) == view.node(1, corner));
        vertices.extend(whole.map(|corner| view.vertex(corner)));
    }
    vertices.sort_unstable();
    vertices.dedup();
    vertices.into_iter().map(|vertex| space.mesh.grid.position(vertex) + space.mesh.full_gap(vertex)).collect()
}
