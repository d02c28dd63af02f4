//! Sums a frontal matrix from its cells, its patches and its children's update matrices: the extend-add (Liu, 1992).

use std::{iter::repeat_n, ops::Range};

use rayon::prelude::*;

use super::{
    dense::{Dense, MatrixPool},
    front::FrontalMatrix,
    pattern::{FrontPattern, NO_ROW, Origin},
};
use crate::linear::{pencil::DofMap, system::SystemMatrix};

/// The entries that one task sums: half a megabyte, which stays in the second-level cache.
const TASK: usize = 1 << 16;

/// The factor on the scalar's rows that makes the cells symmetric.
pub fn scalar_weight<const D: usize>(system: &SystemMatrix<D>) -> f64 {
    Some(-system.shift().recip()).filter(|weight| weight.is_normal()).unwrap_or(1.0)
}

/// A contribution's matrix, with its rows among the pivots and on the boundary.
struct Summand<'a> {
    values: &'a [f64],
    size: usize,
    runs: [Vec<Run>; 2],
}

/// Rows that follow each other both in a contribution and in a block.
#[derive(Clone, Copy)]
struct Run {
    own: usize,
    place: usize,
    length: usize,
}

impl Run {
    /// The part of it with these places.
    fn within(self, places: Range<usize>) -> Option<Self> {
        let (place, end) = (self.place.max(places.start), (self.place + self.length).min(places.end));
        (place < end).then(|| Self { own: self.own + place - self.place, place, length: end - place })
    }
}

/// `children` has each child's update matrix, and whether that is symmetric. It reuses those of the `spent` blocks that fit.
pub fn assemble<const D: usize>(
    system: &SystemMatrix<D>,
    pattern: &FrontPattern,
    children: &[(&Dense, bool)],
    mut spent: Vec<Dense>,
    pool: &MatrixPool,
) -> FrontalMatrix {
    let (values, own_symmetric) = own_matrices(system, pattern);
    let symmetric = own_symmetric && children.iter().all(|child| child.1);
    let (pivots, boundary) = (pattern.pivots, pattern.boundary);
    let mut rest = &values[..];
    let mut summands = Vec::with_capacity(pattern.contributions.len());
    for (index, contribution) in pattern.contributions.iter().enumerate() {
        let size = contribution.places.len();
        debug_assert!(children.get(index).is_none_or(|child| child.0.rows == size));
        let values =
            children.get(index).map_or_else(|| rest.split_off(..size * size).unwrap_or(&[]), |child| &child.0.values);
        let mut runs = [(); 2].map(|()| Vec::<Run>::with_capacity(size.div_ceil(D + 1)));
        for (own, &place) in contribution.places.iter().enumerate().filter(|&(_, &place)| place != NO_ROW) {
            let (runs, place) = match (place as usize).checked_sub(pivots) {
                Some(place) => (&mut runs[1], place),
                None => (&mut runs[0], place as usize),
            };
            match runs.last_mut() {
                Some(run) if (run.own + run.length, run.place + run.length) == (own, place) => run.length += 1,
                _ => runs.push(Run { own, place, length: 1 }),
            }
        }
        summands.push(Summand { values, size, runs });
    }
    let mut block = |rows: usize, columns: usize| {
        let [height, width] = [rows, columns].map(|kind| [pivots, boundary][kind]);
        let mut block = match spent.iter().position(|block| [block.rows, block.columns] == [height, width]) {
            Some(index) => spent.swap_remove(index),
            None if rows + columns == 2 => pool.take(height, width),
            None => Dense::zeros(height, width),
        };
        sum_block(&mut block, &summands, [rows, columns], symmetric && rows == columns);
        block
    };
    let lower = if symmetric { Dense::default() } else { block(1, 0) };
    FrontalMatrix { symmetric, pivots: block(0, 0), upper: block(0, 1), lower, update: block(1, 1) }
}

fn sum_block(block: &mut Dense, summands: &[Summand], [rows, columns]: [usize; 2], lower_only: bool) {
    let height = block.rows.max(1);
    let width = TASK.div_ceil(height);
    block.values.par_chunks_mut(width * height).enumerate().for_each(|(task, values)| {
        let first = task * width;
        // A fresh page that is read before it is written faults twice.
        values.fill(0.0);
        for summand in summands {
            let runs = summand.runs[columns].iter().filter_map(|run| run.within(first..first + width));
            for (own, place) in runs.flat_map(|run| (run.own..).zip(run.place..run.place + run.length)) {
                let source = &summand.values[own * summand.size..][..summand.size];
                let target = &mut values[(place - first) * height..][..height];
                let kept = if lower_only { place } else { 0 };
                for Run { own, place, length } in summand.runs[rows].iter().filter_map(|run| run.within(kept..height)) {
                    target[place..place + length].iter_mut().zip(&source[own..]).for_each(|(to, from)| *to += from);
                }
            }
        }
    });
}

/// The weighted matrices of the cells and patches, one after the other, and whether all are symmetric.
fn own_matrices<const D: usize>(system: &SystemMatrix<D>, pattern: &FrontPattern) -> (Vec<f64>, bool) {
    let (weight, dofs) = (scalar_weight(system), system.dofs());
    let (mut values, mut scratch, mut symmetric) = (Vec::new(), Vec::new(), true);
    for contribution in &pattern.contributions {
        let start = values.len();
        match contribution.origin {
            Origin::Child(_) => {}
            Origin::Cell { kind, hanging } => {
                let (matrix, size) = (system.operator.matrix(kind, &mut scratch), DofMap::<D>::CELL);
                if hanging == 0 {
                    values.extend_from_slice(matrix);
                } else {
                    let rows_of = |corner: usize| {
                        let count = 1 << (hanging >> (2 * corner) & 3);
                        (0..count * (D + 1)).map(move |row| (corner * (D + 1) + row % (D + 1), count))
                    };
                    append_shared(
                        (0..1 << D).flat_map(rows_of),
                        |row, column| matrix[column * size + row],
                        &mut values,
                    );
                }
                values[start..].chunks_exact_mut(D + 1).for_each(|node| node[D] *= weight);
                symmetric = symmetric && is_symmetric(&values[start..], contribution.places.len());
            }
            Origin::Patch(index) => {
                let patch = system.patch(index);
                let counts = patch.unknowns.iter().map(|&unknown| dofs.sources_of(unknown).len()).enumerate();
                let weight_of = |&unknown: &u32| if dofs.is_scalar(unknown as usize) { weight } else { 1.0 };
                let weights: Vec<f64> = patch.unknowns.iter().map(weight_of).collect();
                let entry = |row: usize, column| weights[row] * patch.entry(1.0, system.shift(), row, column);
                append_shared(counts.flat_map(|(row, count)| repeat_n((row, count), count)), entry, &mut values);
                // Even a symmetric patch may be indefinite, and need pivoting.
                symmetric = false;
            }
        }
    }
    (values, symmetric)
}

/// Appends `Cᵀ K C` by columns. Each of its `rows` names a row of `K`, and the count of rows that share that one evenly.
fn append_shared(
    rows: impl Iterator<Item = (usize, usize)>,
    entry: impl Fn(usize, usize) -> f64,
    values: &mut Vec<f64>,
) {
    let rows: Vec<_> = rows.map(|(row, count)| (row, (count as f64).recip())).collect();
    for &(column, share) in &rows {
        values.extend(rows.iter().map(|&(row, other)| share * other * entry(row, column)));
    }
}

/// To rounding: within 3e-14 of the diagonal, a hundred units in the last place or so.
fn is_symmetric(matrix: &[f64], size: usize) -> bool {
    (0..size).all(|column| {
        (0..column).all(|row| {
            let (above, below) = (matrix[column * size + row], matrix[row * size + column]);
            let diagonals = (matrix[row * (size + 1)] * matrix[column * (size + 1)]).abs();
            (above - below).powi(2) <= 1e-27 * (diagonals + above * above)
        })
    })
}
