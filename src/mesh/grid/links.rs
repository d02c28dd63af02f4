//! Finds the links of a tensor grid that a facet crosses, at a cost that follows the facet's size.

use std::{array::from_fn, ops::Range};

use super::{
    NUDGE,
    tensor::{TensorGrid, pick},
};
use crate::{
    geometry::{Simplex, Vector},
    multi_index::indices,
};

impl<const D: usize> TensorGrid<D> {
    /// The axis, the lower cell and the upper cell of each link that passes through a facet.
    pub fn links_through(&self, facet: &Simplex<D>) -> impl Iterator<Item = (usize, [usize; 2])> {
        let bounds = facet.bounds();
        let inside: [Range<usize>; D] = from_fn(|axis| {
            let before = |level: f64| self.link_ends[axis].partition_point(|&end| end < level);
            before(bounds.min[axis])..before(bounds.max[axis])
        });
        (0..D).flat_map(move |axis| {
            let rows = indices(from_fn(|other| if other == axis { 0..1 } else { inside[other].clone() }));
            rows.filter_map(move |row| Some((axis, self.link_in_row(facet, axis, row)?)))
        })
    }

    /// The link that a facet crosses in the row of cells that runs along `axis` from the cell at `index`.
    fn link_in_row(&self, facet: &Simplex<D>, axis: usize, index: [usize; D]) -> Option<[usize; 2]> {
        let at = |level: f64| {
            Vector::from_fn(|other, _| if other == axis { level } else { self.link_ends[other][index[other]] })
        };
        let row = &self.link_ends[axis];
        if !facet.covers(axis, &at(row[0])) {
            return None;
        }
        let upward = facet.normal_along(axis) > 0.0;
        let upper = row.partition_point(|&level| facet.faces(&at(level)) != upward);
        let cell = |place: usize| self.cell_at(from_fn(|other| if other == axis { place } else { index[other] }));
        (0 < upper && upper < row.len()).then(|| [cell(upper - 1), cell(upper)])
    }

    /// About how many links a facet crosses: along each axis, as many as it covers cells when seen along that axis.
    pub fn count_links_through(&self, facet: &Simplex<D>) -> f64 {
        let in_cells = |position: &Vector<D>| {
            let cell = self.locate(position);
            let place = (position - self.low_corner(cell)).component_div(&self.size(cell));
            place + Vector::from(self.cell_index(cell).map(|index| index as f64))
        };
        facet.map(in_cells).area_vector().abs().sum()
    }

    /// The point of a cell at which its links end.
    pub fn nudged_centre(&self, cell: usize) -> Vector<D> {
        pick(&self.link_ends, self.cell_index(cell))
    }
}

/// The coordinates of the nudged centres along one axis.
pub(super) fn ends(axis: usize, lines: &[f64], widths: &[f64]) -> Vec<f64> {
    lines.iter().zip(widths).map(|(line, width)| line + (0.5 + NUDGE[axis]) * width).collect()
}
