//! Shortens the gaps that would make the scheme unstable. Any continuous gap is consistent.

use super::{Grid, landing::Landing, surrogate::Surrogate};
use crate::geometry::Vector;

/// The least part of its volume and of its widths that a cell keeps. The offsets keep rounding from deciding.
const LEAST_KEPT: f64 = 0.3 - 1e-6;
/// The longest gap along an axis, in cells.
const LONGEST: f64 = 1.0 + 1e-6;
const SHORTENING: f64 = 0.8;

/// A face as one of its cells sees it.
struct Wall {
    cell: usize,
    link: usize,
    /// The outward normal along the face's axis, over the cell's width.
    outward: f64,
}

/// Each round shortens all the offending gaps at once, so that no numbering shows in the result.
pub fn shorten<const D: usize>(grid: &Grid<D>, surrogate: &Surrogate<D>, landings: &mut [Landing<D>]) {
    let mut walls = Vec::with_capacity(2 * surrogate.links.len());
    for (link, face) in surrogate.links.iter().map(|link| &link.face).enumerate() {
        let wall = |(cell, sign): (usize, f64)| Wall { cell, link, outward: sign / grid.size(cell)[face.axis] };
        walls.extend(face.cells.into_iter().zip([1.0, -1.0]).map(wall));
    }
    walls.sort_by_key(|wall| wall.cell);
    let sizes: Vec<_> = surrogate.sites.iter().map(|site| grid.size_around(site.vertex)).collect();
    let mut changed = vec![true; landings.len()];
    while changed.contains(&true) {
        let is_long = |site: usize| changed[site] && landings[site].gap.component_div(&sizes[site]).amax() > LONGEST;
        let mut offending: Vec<bool> = (0..landings.len()).map(is_long).collect();
        for walls in walls.chunk_by(|a, b| a.cell == b.cell) {
            let sites = || walls.iter().flat_map(|wall| surrogate.sites_of(wall.link));
            if sites().any(|&site| changed[site]) && is_thin(walls, surrogate, landings) {
                sites().for_each(|&site| offending[site] = true);
            }
        }
        for (landing, _) in landings.iter_mut().zip(&offending).filter(|(_, offends)| **offends) {
            landing.gap *= SHORTENING;
        }
        changed = offending;
    }
}

/// A cell's width grows by Σ mean(Δ)·ν / h over the faces of that axis, and its volume by the sum over all.
fn is_thin<const D: usize>(walls: &[Wall], surrogate: &Surrogate<D>, landings: &[Landing<D>]) -> bool {
    let mut gained = Vector::<D>::zeros();
    for wall in walls {
        let (axis, sites) = (surrogate.links[wall.link].face.axis, surrogate.sites_of(wall.link));
        let sum: f64 = sites.iter().map(|&site| landings[site].gap[axis]).sum();
        gained[axis] += wall.outward * sum / sites.len() as f64;
    }
    1.0 + gained.min().min(gained.sum()) < LEAST_KEPT
}
