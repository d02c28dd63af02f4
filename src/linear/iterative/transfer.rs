//! The matrices that carry a vector from one level of multigrid to the next.

use rayon::prelude::*;

use super::stencil_matrix::{CHUNK_ROWS, add_scaled};
use crate::{control::Control, failure::Failure};

/// An interpolation or a restriction, by rows. Single precision is enough for a preconditioner's weights.
pub type Transfer = sprs::CsMatI<f32, u32, usize>;

/// Builds the rows on all threads. `fill(scratch, row, entries)` appends one row's columns and weights, in any order.
pub fn from_rows<S>(
    (rows, columns): (usize, usize),
    scratch: impl Fn() -> S + Sync + Send,
    fill: impl Fn(&mut S, usize, &mut Vec<(u32, f32)>) + Sync,
    control: &Control,
) -> Result<Transfer, Failure> {
    let chunk = |scratch: &mut S, first: usize| {
        let (mut ends, mut entries) = (Vec::new(), Vec::new());
        for row in first..rows.min(first + CHUNK_ROWS) {
            let start = entries.len();
            fill(scratch, row, &mut entries);
            entries[start..].sort_unstable_by_key(|entry| entry.0);
            ends.push(entries.len());
        }
        control.check().map(|()| (ends, entries))
    };
    let chunks: Vec<_> =
        (0..rows).into_par_iter().step_by(CHUNK_ROWS).map_init(scratch, chunk).collect::<Result<_, _>>()?;
    let count = chunks.iter().map(|chunk| chunk.1.len()).sum();
    let (mut starts, mut all) = (vec![0], (Vec::with_capacity(count), Vec::with_capacity(count)));
    for (ends, entries) in chunks {
        starts.extend(ends.iter().map(|end| end + all.0.len()));
        all.extend(entries);
    }
    Ok(Transfer::new((rows, columns), starts, all.0, all.1))
}

/// One row's columns and weights.
#[inline(always)]
pub fn weights(transfer: &Transfer, row: usize) -> impl Iterator<Item = (usize, f64)> {
    let range = transfer.indptr().outer_inds_sz(row);
    let entries = transfer.indices()[range.clone()].iter().zip(&transfer.data()[range]);
    entries.map(|(&column, &weight)| (column as usize, weight.into()))
}

/// `y += transfer x`, on all threads. The products of `sprs` itself would take only one.
pub fn add_product<const R: usize>(transfer: &Transfer, x: &[[f64; R]], y: &mut [[f64; R]]) {
    y.par_chunks_mut(CHUNK_ROWS).enumerate().for_each(|(chunk, y)| {
        let rows = transfer.slice_outer(chunk * CHUNK_ROWS..chunk * CHUNK_ROWS + y.len());
        for (row, y) in rows.outer_iterator().zip(y) {
            let mut sum = *y;
            row.iter().for_each(|(column, &weight)| add_scaled(&mut sum, weight.into(), &x[column]));
            *y = sum;
        }
    });
}
