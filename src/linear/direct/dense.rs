//! Dense products and substitutions on faer's kernels.
//!
//! Large ones are cut into tiles by their sizes alone, so that the rounding does not depend on the threads. Once a run
//! is cancelled the tiles are skipped, and the caller must drop the result.

use std::sync::{Mutex, PoisonError};

use faer::{
    Accum, MatMut, MatRef, Par,
    linalg::matmul::triangular::{self, BlockStructure},
    reborrow::{Reborrow, ReborrowMut},
};

use crate::{
    control::Control,
    linear::product::{multiply, multiply_add},
};

/// The width of the diagonal blocks that are kept as inverses: the usual block size of a blocked factorization.
pub const PANEL: usize = 64;
/// The most multiplications in a product that is not cut, unless its result is already small. It is under a
/// millisecond's work, so threads stay busy and a cancellation is soon seen.
const TILE: usize = 1 << 23;
/// Below this side, packing the operands would take a large share of a product.
const TILE_SIDE: usize = 384;

/// A matrix by columns, with no padding.
#[derive(Default)]
pub struct Dense {
    pub rows: usize,
    pub columns: usize,
    pub values: Vec<f64>,
}

impl Dense {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, values: vec![0.0; rows * columns] }
    }

    pub fn view(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(&self.values, self.rows, self.columns)
    }

    pub fn view_mut(&mut self) -> MatMut<'_, f64> {
        MatMut::from_column_major_slice_mut(&mut self.values, self.rows, self.columns)
    }

    pub fn columns_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.values.chunks_exact_mut(self.rows.max(1))
    }

    /// Copies the lower triangle to the upper.
    pub fn mirror(&mut self) {
        // Two cache lines of each column at a time.
        const BLOCK: usize = 16;
        let size = self.rows;
        for first in (0..size).step_by(BLOCK) {
            for column in first + 1..size {
                let (before, rest) = self.values.split_at_mut(column * size);
                let sources = before[first * size + column..].iter().step_by(size);
                rest[first..column.min(first + BLOCK)].iter_mut().zip(sources).for_each(|(to, from)| *to = *from);
            }
        }
    }
}

/// The memory of used matrices, by capacity. Fresh pages cost more than assembling on them.
#[derive(Default)]
pub struct MatrixPool(Mutex<Vec<Vec<f64>>>);

impl MatrixPool {
    /// The allocator reuses smaller ones well by itself.
    const SMALLEST: usize = 1 << 13;

    /// A matrix with any values in it.
    pub fn take(&self, rows: usize, columns: usize) -> Dense {
        let size = rows * columns;
        let free = (size >= Self::SMALLEST).then(|| {
            let mut buffers = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let fit = buffers.partition_point(|free| free.capacity() < size);
            // If none fits, the largest grows, so that the pool holds no more than was once in use.
            let index = fit.min(buffers.len().checked_sub(1)?);
            Some(buffers.remove(index))
        });
        let Some(mut values) = free.flatten() else { return Dense::zeros(rows, columns) };
        values.reserve_exact(size.saturating_sub(values.len()));
        values.resize(size, 0.0);
        Dense { rows, columns, values }
    }

    pub fn give(&self, Dense { values, .. }: Dense) {
        if values.len() >= Self::SMALLEST {
            let mut buffers = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let index = buffers.partition_point(|free| free.capacity() < values.capacity());
            buffers.insert(index, values);
        }
    }
}

/// The start and width of each panel.
pub fn panels(size: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (0..size).step_by(PANEL).map(move |start| (start, PANEL.min(size - start)))
}

fn is_one_tile(target: MatRef<f64>, depth: usize) -> bool {
    target.nrows().max(target.ncols()) <= TILE_SIDE || target.nrows() * target.ncols() * depth <= TILE
}

/// A cut near the middle that suits the kernels' registers.
fn middle(size: usize) -> usize {
    (size / 2).next_multiple_of(48)
}

/// `target −= left right`.
pub fn subtract(target: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>, control: &Control) {
    if control.is_cancelled() {
    } else if is_one_tile(target.rb(), left.ncols()) {
        multiply_add(target, -1.0, left, right);
    } else if target.nrows() > target.ncols() {
        let cut = middle(target.nrows());
        let (target, left) = (target.split_at_row_mut(cut), left.split_at_row(cut));
        rayon::join(|| subtract(target.0, left.0, right, control), || subtract(target.1, left.1, right, control));
    } else {
        let cut = middle(target.ncols());
        let (target, right) = (target.split_at_col_mut(cut), right.split_at_col(cut));
        rayon::join(|| subtract(target.0, left, right.0, control), || subtract(target.1, left, right.1, control));
    }
}

/// The same in the lower triangle alone.
pub fn subtract_lower(target: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>, control: &Control) {
    if control.is_cancelled() {
    } else if is_one_tile(target.rb(), left.ncols()) {
        let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        triangular::matmul(target, lower, Accum::Add, left, full, right, full, -1.0, Par::Seq);
    } else {
        let cut = middle(target.nrows());
        let (first, _, below, last) = target.split_at_mut(cut, cut);
        let (left, right) = (left.split_at_row(cut), right.split_at_col(cut));
        let triangles = || {
            rayon::join(
                || subtract_lower(first, left.0, right.0, control),
                || subtract_lower(last, left.1, right.1, control),
            )
        };
        rayon::join(|| subtract(below, left.1, right.0, control), triangles);
    }
}

/// `target = square target`.
pub fn multiply_in_place(square: MatRef<f64>, target: MatMut<f64>, scratch: &mut Vec<f64>) {
    let (rows, columns) = target.shape();
    scratch.resize(scratch.len().max(rows * columns), 0.0);
    let mut copy = if target.row_stride() == 1 {
        MatMut::from_column_major_slice_mut(&mut scratch[..rows * columns], rows, columns)
    } else {
        MatMut::from_row_major_slice_mut(&mut scratch[..rows * columns], rows, columns)
    };
    copy.copy_from(target.rb());
    multiply(target, square, copy.rb());
}

/// A triangular matrix whose diagonal blocks are given as inverses.
#[derive(Clone, Copy)]
pub struct Triangular<'a> {
    pub body: MatRef<'a, f64>,
    /// The inverses side by side, if they are not in the body's diagonal.
    pub inverses: Option<MatRef<'a, f64>>,
    pub lower: bool,
    pub transposed: bool,
}

impl Triangular<'_> {
    pub fn transpose(self) -> Self {
        Self { transposed: !self.transposed, ..self }
    }

    /// Overwrites `target` with the solution. The body is read along its columns.
    pub fn solve(&self, mut target: MatMut<f64>, scratch: &mut Vec<f64>, control: &Control) {
        let size = self.body.nrows();
        let step = |(start, width): (usize, usize)| {
            let (blocks, row) = self.inverses.map_or((self.body, start), |inverses| (inverses, 0));
            let inverse = blocks.submatrix(row, start, width, width);
            let (before, rest) = target.rb_mut().split_at_row_mut(start);
            let (mut own, after) = rest.split_at_row_mut(width);
            let (others, first) = if self.lower { (after, start + width) } else { (before, 0) };
            let panel = self.body.submatrix(first, start, others.nrows(), width);
            if self.transposed {
                subtract(own.rb_mut(), panel.transpose(), others.rb(), control);
                multiply_in_place(inverse.transpose(), own, scratch);
            } else {
                multiply_in_place(inverse, own.rb_mut(), scratch);
                subtract(others, panel, own.rb(), control);
            }
        };
        if self.lower == self.transposed { panels(size).rev().for_each(step) } else { panels(size).for_each(step) }
    }

    /// The same on all threads, for many columns.
    pub fn solve_wide(&self, target: MatMut<f64>, control: &Control) {
        if target.ncols() <= TILE_SIDE {
            self.solve(target, &mut Vec::new(), control);
        } else if !control.is_cancelled() {
            let cut = middle(target.ncols());
            let (first, second) = target.split_at_col_mut(cut);
            rayon::join(|| self.solve_wide(first, control), || self.solve_wide(second, control));
        }
    }
}
