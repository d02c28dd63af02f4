//! Block Gauss–Seidel sweeps that solve for all the copies of a vertex together, so that a stiff crack does not lock
//! them.

use std::{array::from_fn, mem::replace, ops::Range};

use rayon::prelude::*;

use super::stencil_matrix::{Block, CHUNK_ROWS, ChunkBuilder, StencilMatrix, add_scaled};
use crate::linear::vector::vectorized;

/// The most points that are solved for together: twice the eight copies that a vertex of the finest grid can have.
const GROUP: usize = 16;
/// The share by which a diagonal grows before it is inverted. Coarse functions on a sliver of rock may be dependent.
const REGULARIZATION: f64 = 1e-12;

pub struct Smoother<const R: usize, const C: usize> {
    /// The inverses of the groups' diagonal blocks.
    inverses: StencilMatrix<R, C>,
    /// Only the far-reaching groups read farther than this from their first row.
    bandwidth: usize,
    /// Their rows, ascending. On a tree, a large cell reaches past the rows of many small ones.
    far_reaching: Vec<usize>,
}

impl<const R: usize, const C: usize> Smoother<R, C> {
    /// Neighbouring points with the same vertex are a group. With no `vertices`, each point is alone.
    pub fn new(matrix: &StencilMatrix<R, C>, vertices: &[usize]) -> Self {
        let size = matrix.size();
        let chunk = |first: usize| {
            let (mut chunk, mut group, mut inverter) = (ChunkBuilder::default(), 0..0, BlockInverter::default());
            let end = size.min(first + CHUNK_ROWS);
            for row in first..end {
                if row >= group.end {
                    group = group_of(row, vertices);
                    inverter.invert(matrix, group.clone());
                }
                chunk.push(row, group.clone().zip(inverter.row(row - group.start)));
            }
            chunk.finish()
        };
        let chunks = (0..size).into_par_iter().step_by(CHUNK_ROWS).map(chunk).collect();
        let of_group = |row: usize| group_of(row, vertices).map(|member| matrix.reach(member)).max().unwrap_or(0);
        let reaches: Vec<usize> = (0..size).map(of_group).collect();
        let usual = *reaches.clone().select_nth_unstable(size * 17 / 20).1;
        let band =
            reaches.iter().copied().filter(|&reach| 2 * reach <= 3 * usual).max().unwrap_or(0).max(CHUNK_ROWS / 2);
        let far_reaching = (0..size).filter(|&row| reaches[row] > band).collect();
        Self { inverses: StencilMatrix(chunks), bandwidth: band + GROUP, far_reaching }
    }

    /// Even ranges of rows, then odd ones, then the far-reaching rows, or all that in reverse. A range is twice the
    /// bandwidth, so each task can own all that it reads.
    pub fn sweep(&self, matrix: &StencilMatrix<R, C>, rhs: &[[f64; R]], x: &mut [[f64; R]], forward: bool) {
        let (size, half) = (x.len(), self.bandwidth);
        if !forward {
            self.relax_all(matrix, self.far_reaching.iter().rev().copied(), rhs, x, 0);
        }
        for odd in [!forward, forward] {
            let (head, rest) = x.split_at_mut(size.min(if odd { half } else { 3 * half }));
            let start = head.len();
            let rest = rest.par_chunks_mut(4 * half).enumerate().map(|(i, x)| (start + 4 * half * i, half, x));
            let head = (!odd).then_some((0, 0, head));
            head.into_par_iter().chain(rest).for_each(|(first, margin, x)| {
                let range = first + margin..size.min(first + margin + 2 * half);
                let before = |row: usize| self.far_reaching.partition_point(|&other| other < row);
                let mut skipped = self.far_reaching[before(range.start)..].iter().peekable();
                let mut rows: Vec<usize> = range.filter(|row| skipped.next_if_eq(&row).is_none()).collect();
                if !forward {
                    rows.reverse();
                }
                self.relax_all(matrix, rows.into_iter(), rhs, x, first);
            });
        }
        if forward {
            self.relax_all(matrix, self.far_reaching.iter().copied(), rhs, x, 0);
        }
    }

    /// `x` starts at the row `first`.
    fn relax_all(
        &self,
        matrix: &StencilMatrix<R, C>,
        mut rows: impl Iterator<Item = usize>,
        rhs: &[[f64; R]],
        x: &mut [[f64; R]],
        first: usize,
    ) {
        vectorized(
            #[inline(always)]
            || {
                let mut residuals = [[0.0; R]; GROUP];
                for row in &mut rows {
                    self.relax(matrix, row, rhs, &mut residuals, x, row - first);
                }
            },
        );
    }

    /// Solves for the group that starts at `row`, if one does. That row's entry of `x` is at `own`.
    #[inline(always)]
    fn relax(
        &self,
        matrix: &StencilMatrix<R, C>,
        row: usize,
        rhs: &[[f64; R]],
        residuals: &mut [[f64; R]; GROUP],
        x: &mut [[f64; R]],
        own: usize,
    ) {
        let members @ [0, ..] = self.inverses.row(row).0 else { return };
        for (member, residual) in residuals[..members.len()].iter_mut().enumerate() {
            *residual = rhs[row + member];
            add_scaled(residual, -1.0, &matrix.rough_product(row + member, x, own + member));
        }
        for member in 0..members.len() {
            add_scaled(&mut x[own + member], 1.0, &self.inverses.product(row + member, residuals, member));
        }
    }
}

fn group_of(row: usize, vertices: &[usize]) -> Range<usize> {
    let Some(vertex) = vertices.get(row) else { return row..row + 1 };
    let start = row - vertices[..row].iter().rev().take_while(|&other| other == vertex).count() % GROUP;
    start..start + vertices[start..].iter().take(GROUP).take_while(|&other| other == vertex).count()
}

/// Inverts a matrix's diagonal blocks. A component with no diagonal entry is fixed, and gets zeros.
#[derive(Default)]
struct BlockInverter {
    block: Vec<f64>,
    scales: Vec<f64>,
    pivots: Vec<usize>,
}

impl BlockInverter {
    fn invert<const R: usize, const C: usize>(&mut self, matrix: &StencilMatrix<R, C>, group: Range<usize>) {
        let Self { block, scales, .. } = self;
        let size = C * group.len();
        block.clear();
        block.resize(size * size, 0.0);
        for row in group.clone() {
            for (column, entries) in matrix.entries(row).filter(|entry| group.contains(&entry.0)) {
                for (i, j) in (0..C).flat_map(|i| (0..C).map(move |j| (i, j))) {
                    block[((row - group.start) * C + i) * size + (column - group.start) * C + j] = entries[j][i];
                }
            }
        }
        scales.clear();
        scales.extend(
            block.iter().step_by(size + 1).map(|&entry| if entry == 0.0 { 0.0 } else { entry.abs().sqrt().recip() }),
        );
        self.scale();
        self.block.iter_mut().step_by(size + 1).for_each(|entry| *entry = (1.0 + REGULARIZATION).copysign(*entry));
        self.gauss_jordan();
        self.scale();
    }

    /// The blocks of the inverse's row for one member of the group.
    fn row<const R: usize, const C: usize>(&self, member: usize) -> impl Iterator<Item = Block<R, C>> {
        let size = self.scales.len();
        let entry =
            move |i: usize, column: usize| if i < C { self.block[(member * C + i) * size + column] } else { 0.0 };
        (0..size / C).map(move |other| from_fn(|j| from_fn(|i| entry(i, other * C + j))))
    }

    fn scale(&mut self) {
        for (row, scale) in self.block.chunks_exact_mut(self.scales.len()).zip(&self.scales) {
            row.iter_mut().zip(&self.scales).for_each(|(entry, other)| *entry *= scale * other);
        }
    }

    /// In place and with partial pivoting: there are a million blocks of three rows, too small for a library call.
    fn gauss_jordan(&mut self) {
        let (size, block) = (self.scales.len(), &mut self.block);
        self.pivots.clear();
        for step in 0..size {
            let magnitude = |row: usize| block[row * size + step].abs();
            let pivot = (step..size).max_by(|&a, &b| magnitude(a).total_cmp(&magnitude(b))).unwrap_or(step);
            self.pivots.push(pivot);
            (0..size).for_each(|column| block.swap(step * size + column, pivot * size + column));
            let (before, rest) = block.split_at_mut(step * size);
            let (own, after) = rest.split_at_mut(size);
            let reciprocal = replace(&mut own[step], 1.0).recip();
            own.iter_mut().for_each(|entry| *entry *= reciprocal);
            for row in before.chunks_exact_mut(size).chain(after.chunks_exact_mut(size)) {
                let factor = replace(&mut row[step], 0.0);
                row.iter_mut().zip(&*own).for_each(|(entry, own)| *entry -= factor * own);
            }
        }
        for (step, &pivot) in self.pivots.iter().enumerate().rev() {
            block.chunks_exact_mut(size).for_each(|row| row.swap(step, pivot));
        }
    }
}
