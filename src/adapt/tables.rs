//! What tables of material values ask of a chosen mesh.

use std::array::from_fn;

use super::demand::{Refiner, TooManyLeaves};
use crate::{
    geometry::{Bounds, Vector},
    model::{Edges, Model, Property},
    multi_index::{indices, ravel},
};

/// The edges of a model, which are the same in every pass: those of a mesh with a cell for each of a table's.
pub fn edges<const D: usize>(model: &Model<D>) -> Edges<D> {
    Edges::of(model, from_fn(|axis| tables(model).map(|(counts, _)| counts[axis]).fold(32, usize::max)))
}

/// The counts of cells and the values of each.
fn tables<const D: usize>(model: &Model<D>) -> impl Iterator<Item = ([usize; D], &[f64])> {
    model.materials().flat_map(|material| material.properties()).filter_map(|property| match property {
        Property::Cells { counts, values } => Some((*counts, &values[..])),
        Property::Uniform(_) => None,
    })
}

/// Along each axis, the odd part of the largest table's count of cells. With a multiple of that many roots, its faces lie
/// on grid lines.
pub fn odd_counts<const D: usize>(model: &Model<D>) -> [usize; D] {
    let largest = tables(model).max_by_key(|(_, values)| values.len());
    largest.map_or([1; D], |(counts, _)| counts.map(|count| count >> count.trailing_zeros()))
}

/// Splits each cell in which a table changes, until it is no wider than `cells` of the table's own. A cell takes the rock
/// at its centre, so it would miss the rest in every pass alike.
pub fn resolve<const D: usize>(model: &Model<D>, cells: f64, refiner: &mut Refiner<D>) -> Result<(), TooManyLeaves> {
    let mut seen = Vec::new();
    for (counts, values) in tables(model) {
        if seen.contains(&values.as_ptr()) {
            continue;
        }
        seen.push(values.as_ptr());
        let per_length = Vector::from(counts.map(|count| count as f64)).component_div(&model.window.size());
        refiner.split_where(&model.window, |bounds: &Bounds<D>| {
            let [low, high] =
                [bounds.min, bounds.max].map(|corner| (corner - model.window.min).component_mul(&per_length));
            let covered =
                |axis: usize| (low[axis] + 1e-6) as usize..((high[axis] - 1e-6).ceil() as usize).min(counts[axis]);
            let changes_along = |axis: usize| {
                let mut later = indices(from_fn(covered)).filter(|index| index[axis] > covered(axis).start);
                let stride: usize = counts[..axis].iter().product();
                later.any(|index| values[ravel(index, counts)] != values[ravel(index, counts) - stride])
            };
            (0..D).any(|axis| high[axis] - low[axis] > cells * (1.0 + 1e-6) && changes_along(axis))
        })?;
    }
    Ok(())
}
