//! Block Gauss–Seidel sweeps that solve for all the copies of a vertex together, so that a stiff crack does not lock
//! them.

use std::{array::from_fn, mem::replace, ops::Range};

use rayon::prelude::*;

use super::stencil_matrix::{Block, CHUNK_ROWS, ChunkBuilder, StencilMatrix, WHOLE_ROW, add_scaled, for_each_row};
use crate::linear::vector::vectorized;

/// The most points that are solved for together: twice the eight copies that a vertex of the finest grid can have.
const GROUP: usize = 16;
/// The rows by which reading from memory runs ahead.
const AHEAD: usize = 4;
/// The share by which a diagonal grows before it is inverted. Coarse functions on a sliver of rock may be dependent.
const REGULARIZATION: f64 = 1e-12;

/// The rows are visited in ranges of twice the bandwidth, so that each task can own all that it reads.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Phase {
    EvenRange,
    OddRange,
    /// On a tree, a large cell reaches past the rows of many small ones.
    FarReaching,
}

/// Which of a row's entries a forward sweep from zero can skip.
#[derive(Clone, Copy, Default)]
struct Triangle {
    /// No entry from this one on belongs to a group that is visited earlier.
    earlier_end: u32,
    /// The entries from this one on are just those of the groups that are visited later. It is 0 if those are scattered.
    later_start: u32,
}

pub struct Smoother<const R: usize, const C: usize> {
    /// The inverses of the groups' diagonal blocks.
    inverses: StencilMatrix<R, C>,
    /// Only the far-reaching groups read farther than this from their first row.
    bandwidth: usize,
    /// Their rows, ascending.
    far_reaching: Vec<usize>,
    /// By row.
    phases: Vec<Phase>,
    triangles: Vec<Triangle>,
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
        // The rows along a crack reach twice as far as usual. They join the band if that leaves enough ranges.
        let widest = (size / 16).clamp(3 * usual / 2, 5 * usual / 2);
        let band = reaches.iter().copied().filter(|&reach| reach <= widest).max().unwrap_or(0).max(CHUNK_ROWS / 2);
        let bandwidth = band + GROUP;
        let phase = |row: usize| match group_of(row, vertices).start / (2 * bandwidth) % 2 {
            _ if reaches[row] > band => Phase::FarReaching,
            0 => Phase::EvenRange,
            _ => Phase::OddRange,
        };
        let phases: Vec<Phase> = (0..size).map(phase).collect();
        let far_reaching = (0..size).filter(|&row| phases[row] == Phase::FarReaching).collect();
        let mut triangles = vec![Triangle::default(); size];
        for_each_row(&mut triangles, |row, it| *it = Triangle::new(matrix, row, group_of(row, vertices), &phases));
        Self { inverses: StencilMatrix(chunks), bandwidth, far_reaching, phases, triangles }
    }

    /// Sets `x` by a sweep from zero.
    pub fn forward(&self, matrix: &StencilMatrix<R, C>, rhs: &[[f64; R]], x: &mut [[f64; R]]) {
        for_each_row(x, |_, x| *x = [0.0; R]);
        self.relax_ranges::<true>(Phase::EvenRange, matrix, rhs, x);
        self.relax_ranges::<true>(Phase::OddRange, matrix, rhs, x);
        self.relax_all::<true>(matrix, self.far_reaching.iter().copied(), rhs, x, 0);
    }

    /// What [`Self::forward`] has left. A row was in balance when it was visited, so only later ones count.
    pub fn residual(&self, matrix: &StencilMatrix<R, C>, rhs: &[[f64; R]], x: &[[f64; R]], residual: &mut [[f64; R]]) {
        for_each_row(
            residual,
            #[inline(always)]
            |row, residual| {
                matrix.prefetch(row + AHEAD, self.triangle(row + AHEAD).later());
                let part = self.triangle(row).later();
                *residual = if part == WHOLE_ROW { rhs[row] } else { [0.0; R] };
                add_scaled(residual, -1.0, &matrix.rough_product(row, part, x, row));
            },
        );
    }

    /// Improves `x` by a sweep in the reverse order.
    pub fn backward(&self, matrix: &StencilMatrix<R, C>, rhs: &[[f64; R]], x: &mut [[f64; R]]) {
        self.relax_all::<false>(matrix, self.far_reaching.iter().rev().copied(), rhs, x, 0);
        self.relax_ranges::<false>(Phase::OddRange, matrix, rhs, x);
        self.relax_ranges::<false>(Phase::EvenRange, matrix, rhs, x);
    }

    #[inline(always)]
    fn triangle(&self, row: usize) -> Triangle {
        self.triangles.get(row).copied().unwrap_or_default()
    }

    fn relax_ranges<const FORWARD: bool>(
        &self,
        phase: Phase,
        matrix: &StencilMatrix<R, C>,
        rhs: &[[f64; R]],
        x: &mut [[f64; R]],
    ) {
        let (size, half, is_odd) = (x.len(), self.bandwidth, phase == Phase::OddRange);
        let (head, rest) = x.split_at_mut(size.min(if is_odd { half } else { 3 * half }));
        let start = head.len();
        let rest = rest.par_chunks_mut(4 * half).enumerate().map(|(i, x)| (start + 4 * half * i, half, x));
        let head = (!is_odd).then_some((0, 0, head));
        head.into_par_iter().chain(rest).for_each(|(first, margin, x)| {
            let rows = (first + margin..size.min(first + margin + 2 * half)).filter(|&row| self.phases[row] == phase);
            if FORWARD {
                self.relax_all::<FORWARD>(matrix, rows, rhs, x, first);
            } else {
                self.relax_all::<FORWARD>(matrix, rows.rev(), rhs, x, first);
            }
        });
    }

    /// Solves for each group that starts at one of the `rows`. `x` starts at the row `first`.
    fn relax_all<const FORWARD: bool>(
        &self,
        matrix: &StencilMatrix<R, C>,
        mut rows: impl Iterator<Item = usize>,
        rhs: &[[f64; R]],
        x: &mut [[f64; R]],
        first: usize,
    ) {
        let part = |row: usize| if FORWARD { self.triangle(row).earlier() } else { WHOLE_ROW };
        vectorized(
            #[inline(always)]
            || {
                let mut residuals = [[0.0; R]; GROUP];
                for row in &mut rows {
                    let members @ [0, ..] = self.inverses.row(row).0 else { continue };
                    for (row, residual) in (row..).zip(&mut residuals[..members.len()]) {
                        let ahead = if FORWARD { row + AHEAD } else { row.wrapping_sub(AHEAD) };
                        matrix.prefetch(ahead, part(ahead));
                        *residual = rhs[row];
                        add_scaled(residual, -1.0, &matrix.rough_product(row, part(row), x, row - first));
                    }
                    for member in 0..members.len() {
                        let change = self.inverses.product(row + member, &residuals, member);
                        add_scaled(&mut x[row + member - first], 1.0, &change);
                    }
                }
            },
        );
    }
}

impl Triangle {
    fn new<const R: usize, const C: usize>(
        matrix: &StencilMatrix<R, C>,
        row: usize,
        group: Range<usize>,
        phases: &[Phase],
    ) -> Self {
        let (mut earlier_end, mut later_start, mut later_count, mut count) = (0, 0, 0, 0);
        for (column, _) in matrix.entries(row) {
            count += 1;
            if (phases[column], column) >= (phases[row], group.end) {
                later_count += 1;
            } else {
                later_start = count;
                earlier_end = if group.contains(&column) { earlier_end } else { count };
            }
        }
        let later_start = if later_start + later_count == count { later_start } else { 0 };
        Self { earlier_end, later_start }
    }

    fn earlier(self) -> Range<usize> {
        0..self.earlier_end as usize
    }

    fn later(self) -> Range<usize> {
        self.later_start as usize..WHOLE_ROW.end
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
