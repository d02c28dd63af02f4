//! Finds the surrogate faces: those whose links the cracks cross.

use super::{
    face::{Crossing, SurrogateFace},
    grid::Grid,
};
use crate::{
    control::Control,
    failure::Failure,
    geometry::{Shape, Simplex, Tip, Vector, unit},
};

/// Cracks within this part of a cell meet: far over the rounding of typed coordinates, and far under what a mesh shows.
/// Tips reach this much further, so that no link slips through a joint.
pub const JOINT: f64 = 1e-3;

/// `JOINT` as a length. In 3D one very thin or very long axis does not decide it.
pub fn joint_width<const D: usize>(cell: &Vector<D>) -> f64 {
    JOINT * if D == 2 { cell.min() } else { cell[0].min(cell[1]).max(cell[0].max(cell[1]).min(cell[2])) }
}

/// In order of their cells. The shapes are numbered from `first`.
pub fn crossed<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    first: usize,
    control: &Control,
) -> Result<Vec<SurrogateFace<D>>, Failure> {
    let mut found = Vec::new();
    for (crack, shape) in (first..).zip(shapes) {
        let overshoot = |tip: Tip<D>| tip.extension(joint_width(&grid.size_near(&tip.foot.position)));
        for facet in shape.facets().copied().chain(shape.tips().into_iter().map(overshoot)) {
            control.check()?;
            let links = grid.links_through(&facet);
            found.extend(links.map(|(axis, cells)| (cells, axis, crossing(grid, crack, &facet, axis, cells))));
        }
    }
    found.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.2.fraction.total_cmp(&b.2.fraction)));
    let faces = found.chunk_by(|a, b| a.0 == b.0).map(|found| {
        let (cells, axis, _) = found[0];
        SurrogateFace::new(grid, axis, cells, found.iter().map(|found| found.2).collect())
    });
    Ok(faces.collect())
}

fn crossing<const D: usize>(
    grid: &Grid<D>,
    crack: usize,
    facet: &Simplex<D>,
    axis: usize,
    cells: [usize; 2],
) -> Crossing<D> {
    let normal = facet.area_vector().try_normalize(0.0).unwrap_or_else(|| unit(axis));
    let [lower, upper] = cells.map(|cell| grid.nudged_centre(cell));
    let fraction = (facet.corners()[0] - lower).dot(&normal) / (upper - lower).dot(&normal);
    let fraction = if fraction.is_nan() { 0.5 } else { fraction.clamp(0.0, 1.0) };
    Crossing { crack, upward: facet.faces(&upper), fraction, normal }
}
