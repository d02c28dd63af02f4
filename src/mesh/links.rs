//! Finds the links between cell centres that the cracks cross, at a cost that follows the cracks' size.

use std::{array::from_fn, ops::Range};

use super::{Crossing, Face, Grid, grid::indices};
use crate::{
    control::Control,
    failure::Failure,
    geometry::{Shape, Simplex, Tip, Vector, unit},
};

/// The links join points this part of a cell off the centres. Cracks through centres, and joints on links, are
/// ordinary input; off the centres in an irrational direction, neither rounding nor the order of a crack's points
/// decides which links it crosses. The scheme is consistent on any surrogate, so this costs no accuracy.
pub const NUDGE: [f64; 3] = [3e-3 * 0.754_877_666_2, 3e-3 * 0.569_840_291_0, 3e-3 * 0.430_159_709_0];
/// Cracks within this part of a cell meet. Tips reach this much further, so that no link slips through a joint.
pub const JOINT: f64 = 1e-3;

/// A crossed link.
pub struct Link<const D: usize> {
    pub face: Face,
    /// The crack's unit normal at each crossing.
    pub normals: Vec<Vector<D>>,
}

struct Hit<const D: usize> {
    cell: usize,
    axis: usize,
    crossing: Crossing,
    normal: Vector<D>,
}

/// The end of a cell's links.
pub fn nudged_centre<const D: usize>(grid: &Grid<D>, cell: usize) -> Vector<D> {
    let index = grid.cell_index(cell);
    Vector::from_fn(|axis, _| nudged(grid, axis, index[axis]))
}

fn nudged<const D: usize>(grid: &Grid<D>, axis: usize, index: usize) -> f64 {
    grid.lines[axis][index] + (0.5 + NUDGE[axis]) * grid.widths[axis][index]
}

/// In order of their lower cell, then their axis.
pub fn crossed<const D: usize>(
    grid: &Grid<D>,
    shapes: &[Shape<D>],
    control: &Control,
) -> Result<Vec<Link<D>>, Failure> {
    let centres = from_fn(|axis| (0..grid.widths[axis].len()).map(|index| nudged(grid, axis, index)).collect());
    let mut search = Search { grid, centres, hits: Vec::new() };
    for (crack, shape) in shapes.iter().enumerate() {
        let overshoot = |tip: Tip<D>| tip.extension(JOINT * grid.size_near(&tip.foot.position).min());
        for facet in shape.facets().copied().chain(shape.tips().into_iter().map(overshoot)) {
            control.check()?;
            search.add(crack, &facet);
        }
    }
    let mut hits = search.hits;
    hits.sort_unstable_by(|a, b| {
        (a.cell, a.axis).cmp(&(b.cell, b.axis)).then(a.crossing.fraction.total_cmp(&b.crossing.fraction))
    });
    let link = |hits: &[Hit<D>]| {
        let (cell, axis) = (hits[0].cell, hits[0].axis);
        let cells = [cell, cell + grid.shape()[..axis].iter().product::<usize>()];
        let (crossings, normals) = hits.iter().map(|hit| (hit.crossing, hit.normal)).unzip();
        Link { face: Face { axis, cells, crossings }, normals }
    };
    Ok(hits.chunk_by(|a, b| (a.cell, a.axis) == (b.cell, b.axis)).map(link).collect())
}

struct Search<'a, const D: usize> {
    grid: &'a Grid<D>,
    centres: [Vec<f64>; D],
    hits: Vec<Hit<D>>,
}

impl<const D: usize> Search<'_, D> {
    /// Tries every row of centres that passes through the facet's box.
    fn add(&mut self, crack: usize, facet: &Simplex<D>) {
        let bounds = facet.bounds();
        let inside: [Range<usize>; D] = from_fn(|axis| {
            let before = |level: f64| self.centres[axis].partition_point(|&centre| centre < level);
            before(bounds.min[axis])..before(bounds.max[axis])
        });
        for axis in 0..D {
            for index in indices(from_fn(|other| if other == axis { 0..1 } else { inside[other].clone() })) {
                self.hits.extend(self.hit(crack, facet, axis, index));
            }
        }
    }

    /// Where a facet crosses the row of centres that runs along `axis` from the cell at `index`.
    fn hit(&self, crack: usize, facet: &Simplex<D>, axis: usize, mut index: [usize; D]) -> Option<Hit<D>> {
        let at = |level: f64| {
            Vector::from_fn(|other, _| if other == axis { level } else { self.centres[other][index[other]] })
        };
        let row = &self.centres[axis];
        if !facet.covers(axis, &at(row[0])) {
            return None;
        }
        let upward = facet.normal_along(axis) > 0.0;
        let upper = row.partition_point(|&level| facet.faces(&at(level)) != upward);
        if upper == 0 || upper == row.len() {
            return None;
        }
        let normal = facet.area_vector().try_normalize(0.0).unwrap_or_else(|| unit(axis));
        let [low, high] =
            [upper - 1, upper].map(|cell| self.grid.lines[axis][cell] + 0.5 * self.grid.widths[axis][cell]);
        let fraction = (facet.corners()[0] - at(low)).dot(&normal) / (normal[axis] * (high - low));
        let fraction = if fraction.is_nan() { 0.5 } else { fraction.clamp(0.0, 1.0) };
        index[axis] = upper - 1;
        Some(Hit { cell: self.grid.cell_at(index), axis, crossing: Crossing { crack, upward, fraction }, normal })
    }
}

impl<const D: usize> Link<D> {
    /// Whether one crack alone weaves back and forth across the link, never turning by as much as a fold does.
    pub fn is_grazed(&self) -> bool {
        let weaves = |pair: &[Crossing]| pair[0].crack == pair[1].crack && pair[0].upward != pair[1].upward;
        self.normals.len() > 1
            && self.face.crossings.windows(2).all(weaves)
            && self.normals.windows(2).all(|pair| !is_fold(&pair[0], &pair[1]))
    }

    pub fn keep_middle_crossing(&mut self) {
        let middle = self.normals.len() / 2;
        let upward = self.face.crossings[0].upward;
        self.face.crossings = vec![Crossing { upward, ..self.face.crossings[middle] }];
        self.normals = vec![self.normals[middle]];
    }
}

/// Whether a crack turns by clearly more than a right angle between two normals.
pub fn is_fold<const D: usize>(one: &Vector<D>, other: &Vector<D>) -> bool {
    one.dot(other) < -0.55
}
