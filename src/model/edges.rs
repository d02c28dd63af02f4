//! The surfaces across which the rock or its held pressure may change suddenly: the edges of regions, and the faces
//! between unlike cells of a table.

use std::{array::from_fn, collections::BTreeMap, sync::Arc};

use super::{Model, Property};
use crate::{
    geometry::{Bounds, Shape, Simplex, Vector},
    multi_index::unravel,
};

/// A table with few changes describes beds or blocks, and each is an edge. If its beds vary within themselves, each change
/// by this factor or more is.
pub const LOW_CONTRAST: f64 = 2.0;
/// Or else each change by this factor, which the noise within a bed seldom reaches. Such a change parts tight rock from
/// permeable.
pub const MODERATE_CONTRAST: f64 = 30.0;
/// How many surfaces through the whole mesh count as few.
const FEW_SURFACES: f64 = 10.0;
/// In any other table, a face is an edge from this contrast on. The pressure then soaks thirty times less far into the
/// tight side, which a continuous pressure cannot follow.
pub const HIGH_CONTRAST: f64 = 1e3;
/// The most surrogate faces for one table, by the dimension: about a gigabyte of matrices.
const MOST_FACES: [f64; 2] = [1e5, 2e4];

pub struct Edges<const D: usize> {
    /// The regions' come first. Parts of them may be hidden under later regions, or have the same rock on both sides.
    pub shapes: Vec<Shape<D>>,
    /// The region of each shape; none for a table's.
    pub regions: Vec<Option<usize>>,
    /// The largest contrast in a table that is no edge, if it is high but there were too many such faces.
    pub unsplit_contrast: Option<f64>,
}

impl<const D: usize> Edges<D> {
    /// For a mesh with this many cells along each axis. The published schemes have none.
    pub fn of(model: &Model<D>, cells: [usize; D]) -> Self {
        let mut edges = Self { shapes: Vec::new(), regions: Vec::new(), unsplit_contrast: None };
        if model.method.enforcement.is_some() {
            return edges;
        }
        for (index, region) in model.regions.iter().enumerate() {
            edges.extend(Some(index), region.shape.boundary(&model.domain()), model);
        }
        let mut seen = Vec::new();
        for property in model.materials().flat_map(|material| material.properties()) {
            // Regions inherit the case's tables, and one table may serve every axis.
            if let Property::Cells { counts, values } = property
                && !seen.iter().any(|&other| Arc::ptr_eq(other, values))
            {
                seen.push(values);
                let table = Table { counts: *counts, values };
                let threshold = table.threshold(cells);
                let left =
                    table.faces().map(|face| face.2).filter(|&ratio| (HIGH_CONTRAST..threshold).contains(&ratio));
                edges.unsplit_contrast = left.chain(edges.unsplit_contrast).reduce(f64::max);
                edges.extend(None, table.planes(threshold, model), model);
            }
        }
        edges
    }

    fn extend(&mut self, region: Option<usize>, pieces: Vec<Vec<Simplex<D>>>, model: &Model<D>) {
        self.shapes.extend(pieces.iter().filter_map(|piece| Shape::of_facets(piece, &model.domain(), model.extent())));
        self.regions.resize(self.shapes.len(), region);
    }
}

struct Table<'a, const D: usize> {
    counts: [usize; D],
    values: &'a [f64],
}

impl<const D: usize> Table<'_, D> {
    /// The axis, the upper cell and the ratio of the values, of each face between two cells.
    fn faces(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..D).flat_map(move |axis| {
            let stride: usize = self.counts[..axis].iter().product();
            let block = stride * self.counts[axis];
            let uppers = (0..self.values.len()).step_by(block).flat_map(move |first| first + stride..first + block);
            uppers.map(move |upper| {
                let [one, other] = [upper - stride, upper].map(|cell| self.values[cell].abs());
                (axis, upper, if one == other { 1.0 } else { (one.max(other) / one.min(other)).min(f64::MAX) })
            })
        })
    }

    /// The least contrast that is an edge on a mesh with this many cells along each axis.
    fn threshold(&self, cells: [usize; D]) -> f64 {
        // How many faces of the mesh one of the table's covers. One that covers less still has to be searched.
        let covered = |axis: usize| {
            let ratios =
                (0..D).filter(|&other| other != axis).map(|other| cells[other] as f64 / self.counts[other] as f64);
            ratios.product::<f64>().max(0.1)
        };
        let covered: [f64; D] = from_fn(covered);
        let count = |least: f64| self.faces().filter(|face| face.2 >= least).map(|face| covered[face.0]).sum::<f64>();
        let surface = cells.iter().map(|&count| count as f64).product::<f64>().powf(1.0 - 1.0 / D as f64);
        let is_few = |&least: &f64| count(least) <= MOST_FACES[D - 2].min(FEW_SURFACES * surface);
        if let Some(least) = [1_f64.next_up(), LOW_CONTRAST, MODERATE_CONTRAST].into_iter().find(is_few) {
            return least;
        }
        let mut thresholds = (0..12).map(|decades| HIGH_CONTRAST * 10_f64.powi(decades));
        thresholds.find(|&threshold| count(threshold) <= MOST_FACES[D - 2]).unwrap_or(f64::INFINITY)
    }

    /// The facets of the faces with this contrast or more, plane by plane. The outermost cells reach to the domain's sides.
    fn planes(&self, threshold: f64, model: &Model<D>) -> Vec<Vec<Simplex<D>>> {
        let mut planes = BTreeMap::<_, Vec<_>>::new();
        for (axis, upper, _) in self.faces().filter(|face| face.2 >= threshold) {
            let index = unravel(upper, self.counts);
            let corner = |end: usize| {
                Vector::from_fn(|axis, _| match index[axis] + end {
                    0 => 0.0,
                    line if line == self.counts[axis] => model.size[axis],
                    line => {
                        model.window.min[axis] + model.window.size()[axis] * (line as f64 / self.counts[axis] as f64)
                    }
                })
            };
            let cell = Bounds { min: corner(0), max: corner(1) };
            planes.entry((axis, index[axis])).or_default().extend(cell.facets(axis, 0));
        }
        planes.into_values().collect()
    }
}
