//! Sums a front from its cells, its patches and what is left of its halves.

use rayon::prelude::*;

use super::{
    dense::{Dense, Pool},
    front::Front,
    pattern::{NOWHERE, Pattern, Source},
};
use crate::linear::{Lattice, problem::Problem};

/// The entries that one task sums.
const TASK: usize = 1 << 16;

/// The factor on the scalar's rows that makes the cells symmetric.
pub fn scalar_weight<const D: usize>(problem: &Problem<D>) -> f64 {
    Some(-problem.shift().recip()).filter(|weight| weight.is_normal()).unwrap_or(1.0)
}

/// A part's matrix, with its rows as (own row, row of the block) among the pivots and on the rim, by the latter.
struct Term<'a> {
    values: &'a [f64],
    size: usize,
    rows: [Vec<(u32, u32)>; 2],
}

/// `halves` has what is left of each half, and whether that is symmetric.
pub fn assemble<const D: usize>(
    problem: &Problem<D>,
    pattern: &Pattern,
    halves: &[(&Dense, bool)],
    pool: &Pool,
) -> Front {
    let (values, own_symmetric) = own_matrices(problem, pattern);
    let symmetric = own_symmetric && halves.iter().all(|half| half.1);
    let (pivots, rim) = (pattern.pivots, pattern.rim);
    let mut rest = &values[..];
    let mut terms = Vec::with_capacity(pattern.parts.len());
    for (index, part) in pattern.parts.iter().enumerate() {
        let size = part.places.len();
        let values =
            halves.get(index).map_or_else(|| rest.split_off(..size * size).unwrap_or(&[]), |half| &half.0.values);
        let mut rows = [Vec::with_capacity(size), Vec::with_capacity(size)];
        for (row, &place) in (0..).zip(&part.places).filter(|&(_, &place)| place != NOWHERE) {
            let on_rim = place >= pivots as u32;
            rows[usize::from(on_rim)].push((row, if on_rim { place - pivots as u32 } else { place }));
        }
        rows.iter_mut().for_each(|rows| rows.sort_by_key(|row| row.1));
        terms.push(Term { values, size, rows });
    }
    let block = |rows: usize, columns: usize| {
        let mut block = if rows + columns == 2 {
            pool.take(rim, rim)
        } else {
            Dense::zeros([pivots, rim][rows], [pivots, rim][columns])
        };
        sum_block(&mut block, &terms, [rows, columns], symmetric && rows == columns);
        block
    };
    let lower = if symmetric { Dense::default() } else { block(1, 0) };
    Front { symmetric, pivots: block(0, 0), upper: block(0, 1), lower, rim: block(1, 1) }
}

fn sum_block(block: &mut Dense, terms: &[Term], [rows, columns]: [usize; 2], lower_only: bool) {
    let height = block.rows.max(1);
    let width = TASK.div_ceil(height);
    block.values.par_chunks_mut(width * height).enumerate().for_each(|(task, values)| {
        let first = task * width;
        // A fresh page that is read before it is written faults twice.
        values.fill(0.0);
        for term in terms {
            let from = |list: usize, first: usize| {
                &term.rows[list][term.rows[list].partition_point(|&(_, place)| (place as usize) < first)..]
            };
            for &(own, place) in from(columns, first).iter().take_while(|column| (column.1 as usize) < first + width) {
                let source = &term.values[own as usize * term.size..][..term.size];
                let target = &mut values[(place as usize - first) * height..][..height];
                for &(own, place) in if lower_only { from(rows, place as usize) } else { &term.rows[rows] } {
                    target[place as usize] += source[own as usize];
                }
            }
        }
    });
}

/// The weighted matrices of the cells and patches, one after the other, and whether all are symmetric.
fn own_matrices<const D: usize>(problem: &Problem<D>, pattern: &Pattern) -> (Vec<f64>, bool) {
    let (weight, lattice) = (scalar_weight(problem), problem.lattice());
    let (mut values, mut scratch, mut symmetric) = (Vec::new(), Vec::new(), true);
    for part in &pattern.parts {
        let start = values.len();
        match part.source {
            Source::Half(_) => {}
            Source::Cell(kind) => {
                values.extend_from_slice(problem.operator.matrix(kind, &mut scratch));
                values[start..].chunks_exact_mut(D + 1).for_each(|node| node[D] *= weight);
                symmetric = symmetric && is_symmetric(&values[start..], Lattice::<D>::CELL);
            }
            Source::Patch(index) => {
                let patch = problem.patch(index);
                for column in 0..patch.unknowns.len() {
                    values.extend(patch.unknowns.iter().enumerate().map(|(row, &unknown)| {
                        let weight = if lattice.is_scalar(unknown as usize) { weight } else { 1.0 };
                        weight * patch.entry(1.0, problem.shift(), row, column)
                    }));
                }
                // Even a symmetric patch may be indefinite, and need pivoting.
                symmetric = false;
            }
        }
    }
    (values, symmetric)
}

fn is_symmetric(matrix: &[f64], size: usize) -> bool {
    (0..size).all(|column| {
        (0..column).all(|row| {
            let (above, below) = (matrix[column * size + row], matrix[row * size + column]);
            let diagonals = (matrix[row * (size + 1)] * matrix[column * (size + 1)]).abs();
            (above - below).powi(2) <= 1e-27 * (diagonals + above * above)
        })
    })
}
