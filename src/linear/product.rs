//! Dense products on one thread: faer's, but for a single column.
//!
//! A matrix times one vector is bound by memory, which delivers faster along several lines at once.

use std::array::from_fn;

use faer::{Accum, MatMut, MatRef, Par, linalg::matmul::matmul};
use pulp::{Arch, Simd, WithSimd};

/// The columns or rows that are read at once. Their sums and factors still fit in 16 vector registers.
const LINES: usize = 8;

/// `target = left right`
pub fn multiply(mut target: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>) {
    if target.ncols() == 1 {
        target.fill(0.0);
        multiply_add(target, 1.0, left, right);
    } else {
        matmul(target, Accum::Replace, left, right, 1.0, Par::Seq);
    }
}

/// `target += factor left right`
pub fn multiply_add(mut target: MatMut<f64>, factor: f64, left: MatRef<f64>, right: MatRef<f64>) {
    if target.ncols() == 1
        && (left.row_stride() == 1 || left.col_stride() == 1)
        && let Some(column) = target.as_mut().col_mut(0).try_as_col_major_mut()
        && let Some(x) = right.col(0).try_as_col_major()
    {
        Arch::new().dispatch(MatrixVector { target: column.as_slice_mut(), factor, matrix: left, x: x.as_slice() });
    } else {
        matmul(target, Accum::Add, left, right, factor, Par::Seq);
    }
}

struct MatrixVector<'a> {
    target: &'a mut [f64],
    factor: f64,
    matrix: MatRef<'a, f64>,
    x: &'a [f64],
}

impl WithSimd for MatrixVector<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let lines = if self.matrix.row_stride() == 1 { self.matrix } else { self.matrix.transpose() };
        // Lines that lie far apart are each a stream of their own.
        let stride = lines.ncols() / LINES;
        for first in 0..stride {
            self.step::<S, LINES>(simd, lines, from_fn(|i| first + i * stride));
        }
        for index in stride * LINES..lines.ncols() {
            self.step(simd, lines, [index]);
        }
    }
}

impl MatrixVector<'_> {
    /// Takes `N` of the matrix's columns if they are contiguous, or else of its rows.
    #[inline(always)]
    fn step<S: Simd, const N: usize>(&mut self, simd: S, lines: MatRef<f64>, indices: [usize; N]) {
        let count = lines.nrows() / S::F64_LANES;
        let (mut heads, mut tails) = ([&[][..]; N], [&[][..]; N]);
        for i in 0..N {
            let line = lines.col(indices[i]).try_as_col_major().map_or(&[][..], |line| line.as_slice());
            let (head, tail) = S::as_simd_f64s(line);
            (heads[i], tails[i]) = (&head[..count], tail);
        }
        if self.matrix.row_stride() == 1 {
            let (head, tail) = S::as_mut_simd_f64s(self.target);
            let mut factors = [self.factor; N];
            for i in 0..N {
                factors[i] *= self.x[indices[i]];
            }
            for (place, value) in head[..count].iter_mut().enumerate() {
                for i in 0..N {
                    *value = simd.mul_add_e_f64s(heads[i][place], simd.splat_f64s(factors[i]), *value);
                }
            }
            for (place, value) in tail.iter_mut().enumerate() {
                for i in 0..N {
                    *value += tails[i][place] * factors[i];
                }
            }
        } else {
            let (head, tail) = S::as_simd_f64s(self.x);
            let mut sums = [simd.splat_f64s(0.0); N];
            for (place, &value) in head[..count].iter().enumerate() {
                for i in 0..N {
                    sums[i] = simd.mul_add_e_f64s(heads[i][place], value, sums[i]);
                }
            }
            for i in 0..N {
                let rest: f64 = tails[i].iter().zip(tail).map(|(a, b)| a * b).sum();
                self.target[indices[i]] += self.factor * (simd.reduce_sum_f64s(sums[i]) + rest);
            }
        }
    }
}
