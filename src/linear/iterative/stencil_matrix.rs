//! A sparse matrix of small blocks whose equal rows are stored once, so that a regular grid costs only its stencils.
//!
//! It is not a `sprs` matrix, which stores every row: 27 blocks of 96 bytes for each vertex in 3D, against 12 bytes
//! here.

use std::{hash::BuildHasher, ops::Range};

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::linear::vector::{prefetch, vectorized};

/// The rows that are made, stored and multiplied together: one task, and enough rows for most to find an equal.
pub const CHUNK_ROWS: usize = 1 << 11;

/// The blocks of a chunk with no more than these stay in the cache while it is multiplied, so rounding them gains nothing.
const CACHED_BLOCKS: usize = 2 * CHUNK_ROWS;
/// A chunk whose largest entry lies in this range, in whatever units, has room in single precision for its smaller ones.
const SINGLE_RANGE: Range<f64> = 1e-15..1e35;

/// The part of a row that has all its entries.
pub const WHOLE_ROW: Range<usize> = 0..usize::MAX;

/// `C` columns of `R` rows.
pub type Block<const R: usize, const C: usize> = [[f64; R]; C];

pub struct StencilMatrix<const R: usize, const C: usize>(pub Vec<RowChunk<R, C>>);

#[derive(Default)]
pub struct RowChunk<const R: usize, const C: usize> {
    /// For each row: where its offsets start, where its blocks start, and their count.
    rows: Vec<[u32; 3]>,
    /// Column minus row, ascending.
    offsets: Vec<i32>,
    blocks: Vec<Block<R, C>>,
    /// The same in single precision, or none. See [`StencilMatrix::round`].
    rounded: Vec<[[f32; R]; C]>,
}

impl<const R: usize, const C: usize> StencilMatrix<R, C> {
    pub fn size(&self) -> usize {
        self.0.iter().map(|chunk| chunk.rows.len()).sum()
    }

    /// The farthest that one of a row's entries is from the diagonal.
    pub fn reach(&self, row: usize) -> usize {
        self.row(row).0.iter().map(|offset| offset.unsigned_abs() as usize).max().unwrap_or(0)
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> (&[i32], &[Block<R, C>]) {
        let chunk = &self.0[row / CHUNK_ROWS];
        chunk.row(row, WHOLE_ROW, &chunk.blocks)
    }

    /// Each column with its block.
    pub fn entries(&self, row: usize) -> impl Iterator<Item = (usize, &Block<R, C>)> + Clone {
        let (offsets, blocks) = self.row(row);
        offsets.iter().map(move |&offset| row.wrapping_add_signed(offset as isize)).zip(blocks)
    }

    /// One row times `x`, whose entry for that same row is at `own`.
    #[inline(always)]
    pub fn product<const X: usize>(&self, row: usize, x: &[[f64; X]], own: usize) -> [f64; R] {
        row_product(self.row(row), x, own)
    }

    /// The same for a `part` of its entries, which may end past the last, and with the rounded blocks where there are any.
    #[inline(always)]
    pub fn rough_product(&self, row: usize, part: Range<usize>, x: &[[f64; R]], own: usize) -> [f64; R] {
        let chunk = &self.0[row / CHUNK_ROWS];
        if chunk.rounded.is_empty() {
            row_product(chunk.row(row, part, &chunk.blocks), x, own)
        } else {
            row_product(chunk.row(row, part, &chunk.rounded), x, own)
        }
    }

    /// What a rough product with this `part` of a row will read, if there is such a row. Stencils that are shared stay in the cache.
    #[inline(always)]
    pub fn prefetch(&self, row: usize, part: Range<usize>) {
        let is_streamed = |chunk: &&RowChunk<R, C>| chunk.blocks.len().max(chunk.rounded.len()) > CACHED_BLOCKS;
        let Some(chunk) = self.0.get(row / CHUNK_ROWS).filter(is_streamed) else { return };
        if row % CHUNK_ROWS < chunk.rows.len() {
            if chunk.rounded.is_empty() {
                let (offsets, blocks) = chunk.row(row, part, &chunk.blocks);
                prefetch(offsets);
                prefetch(blocks);
            } else {
                let (offsets, blocks) = chunk.row(row, part, &chunk.rounded);
                prefetch(offsets);
                prefetch(blocks);
            }
        }
    }

    /// Rounds the blocks to single precision, which halves what a rough product reads from memory. Unless it `keeps_exact` ones
    /// too, only rough products can follow.
    pub fn round(&mut self, keeps_exact: bool) {
        self.0.par_iter_mut().filter(|chunk| chunk.blocks.len() > CACHED_BLOCKS).for_each(|chunk| {
            let entries = chunk.blocks.as_flattened().iter().flat_map(|column| &column[..C]);
            if SINGLE_RANGE.contains(&entries.fold(0.0, |most: f64, entry| most.max(entry.abs()))) {
                chunk.rounded =
                    chunk.blocks.iter().map(|block| block.map(|column| column.map(|it| it as f32))).collect();
                if !keeps_exact {
                    chunk.blocks = Vec::new();
                }
            }
        });
    }
}

impl<const R: usize, const C: usize> RowChunk<R, C> {
    #[inline(always)]
    fn row<'a, B>(&'a self, row: usize, part: Range<usize>, blocks: &'a [B]) -> (&'a [i32], &'a [B]) {
        let [offsets, first, count] = self.rows[row % CHUNK_ROWS].map(|number| number as usize);
        let end = part.end.min(count);
        (&self.offsets[offsets + part.start..offsets + end], &blocks[first + part.start..first + end])
    }
}

#[inline(always)]
fn row_product<T: Copy + Into<f64>, const R: usize, const C: usize, const X: usize>(
    (offsets, blocks): (&[i32], &[[[T; R]; C]]),
    x: &[[f64; X]],
    own: usize,
) -> [f64; R] {
    // Three sums keep the additions independent: one for each column, or else for each of three entries.
    const { assert!(C <= 3) };
    let mut sums = [[0.0; R]; 3];
    let mut done = 0;
    if C == 1 {
        for (offsets, blocks) in offsets.as_chunks::<3>().0.iter().zip(blocks.as_chunks::<3>().0) {
            for entry in 0..3 {
                add_scaled(&mut sums[entry], x[own.wrapping_add_signed(offsets[entry] as isize)][0], &blocks[entry][0]);
            }
        }
        done = offsets.len() / 3 * 3;
    }
    for (&offset, block) in offsets[done..].iter().zip(&blocks[done..]) {
        let values = &x[own.wrapping_add_signed(offset as isize)];
        for column in 0..C {
            add_scaled(&mut sums[column], values[column], &block[column]);
        }
    }
    let [mut sum, second, third] = sums;
    add_scaled(&mut sum, 1.0, &second);
    add_scaled(&mut sum, 1.0, &third);
    sum
}

#[inline(always)]
pub fn add_scaled<T: Copy + Into<f64>, const R: usize>(sum: &mut [f64; R], factor: f64, term: &[T; R]) {
    for component in 0..R {
        sum[component] += factor * term[component].into();
    }
}

/// Calls `visit(row, value)` on all threads, compiled for the widest vectors at hand if it is inlined.
pub fn for_each_row<T: Send>(values: &mut [T], visit: impl Fn(usize, &mut T) + Sync) {
    values.par_chunks_mut(CHUNK_ROWS).enumerate().for_each(|(chunk, values)| {
        vectorized(
            #[inline(always)]
            || {
                for (row, value) in (chunk * CHUNK_ROWS..).zip(&mut *values) {
                    visit(row, value);
                }
            },
        );
    });
}

/// Takes a chunk's rows in order.
#[derive(Default)]
pub struct ChunkBuilder<const R: usize, const C: usize> {
    chunk: RowChunk<R, C>,
    known_offsets: FxHashMap<u64, usize>,
    known_blocks: FxHashMap<u64, usize>,
}

impl<const R: usize, const C: usize> ChunkBuilder<R, C> {
    /// The entries come by ascending column.
    pub fn push(&mut self, row: usize, entries: impl Iterator<Item = (usize, Block<R, C>)>) {
        let RowChunk { rows, offsets, blocks, .. } = &mut self.chunk;
        let starts = (offsets.len(), blocks.len());
        for (column, block) in entries {
            offsets.push(column.wrapping_sub(row) as i32);
            blocks.push(block);
        }
        let count = offsets.len() - starts.0;
        debug_assert!(offsets[starts.0..].is_sorted());
        let bytes: &[u8] = bytemuck::cast_slice(blocks[starts.1..].as_flattened().as_flattened());
        let hashes = (FxBuildHasher.hash_one(&offsets[starts.0..]), FxBuildHasher.hash_one(bytes));
        let starts = (
            share(offsets, starts.0, *self.known_offsets.entry(hashes.0).or_insert(starts.0)),
            share(blocks, starts.1, *self.known_blocks.entry(hashes.1).or_insert(starts.1)),
        );
        rows.push([starts.0, starts.1, count].map(|number| number as u32));
    }

    pub fn finish(mut self) -> RowChunk<R, C> {
        self.chunk.offsets.shrink_to_fit();
        self.chunk.blocks.shrink_to_fit();
        self.chunk
    }
}

/// Drops the items from `start` on if those from `earlier` on equal them. Gives where they now start.
fn share<T: PartialEq>(items: &mut Vec<T>, start: usize, earlier: usize) -> usize {
    if earlier == start || !items[earlier..start].starts_with(&items[start..]) {
        return start;
    }
    items.truncate(start);
    earlier
}

/// One sparse row while it is summed: the sparse accumulator of Gilbert, Moler and Schreiber (1992).
pub struct RowAccumulator<T> {
    /// For each column, 1 more than its place in `entries`, or else 0.
    slots: Vec<u32>,
    pub entries: Vec<(usize, T)>,
    zero: T,
}

impl<T: Copy> RowAccumulator<T> {
    pub fn new(columns: usize, zero: T) -> Self {
        Self { slots: vec![0; columns], entries: Vec::new(), zero }
    }

    /// Where a column is in `entries`.
    #[inline(always)]
    pub fn place(&self, column: usize) -> Option<usize> {
        (self.slots[column] as usize).checked_sub(1)
    }

    #[inline(always)]
    pub fn at(&mut self, column: usize) -> &mut T {
        let slot = &mut self.slots[column];
        if *slot == 0 {
            self.entries.push((column, self.zero));
            *slot = self.entries.len() as u32;
        }
        &mut self.entries[*slot as usize - 1].1
    }

    /// The entries by ascending column.
    pub fn sorted(&self) -> Vec<(usize, &T)> {
        let mut sorted: Vec<_> = self.entries.iter().map(|(column, value)| (*column, value)).collect();
        sorted.sort_unstable_by_key(|entry| entry.0);
        sorted
    }

    pub fn clear(&mut self) {
        self.entries.iter().for_each(|&(column, _)| self.slots[column] = 0);
        self.entries.clear();
    }
}
