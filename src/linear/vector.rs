//! Threaded operations on long vectors, whose rounding does not depend on the threads.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// The entries that one task takes: 128 kB, which outweighs the scheduling and stays in the second-level cache.
pub const CHUNK: usize = 1 << 14;

/// Calls `work(first index, chunk)` on every chunk of `values`, and sums the results in order.
pub fn sum_chunks<const N: usize>(values: &mut [f64], work: impl Fn(usize, &mut [f64]) -> [f64; N] + Sync) -> [f64; N] {
    let sums: Vec<_> = values.par_chunks_mut(CHUNK).enumerate().map(|(i, chunk)| work(i * CHUNK, chunk)).collect();
    std::array::from_fn(|i| sums.iter().map(|sums| sums[i]).sum())
}

/// Keeps a workspace between calls, since fresh pages cost more than the arithmetic on them.
#[derive(Default)]
pub struct Workspace<T>(Mutex<T>);

impl<T: Default> Workspace<T> {
    /// The lock is not held during `work`: a second caller starts from an empty workspace.
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = std::mem::take(&mut *lock());
        let result = work(&mut workspace);
        *lock() = workspace;
        result
    }
}

/// On one thread, with independent sums that the compiler can put in vectors.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    debug_assert_eq!(a.len(), b.len());
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// Runs `work` as compiled for the widest vectors that this processor has. That reaches only as far as is inlined.
#[inline(always)]
pub fn vectorized(work: impl FnMut()) {
    struct Kernel<F>(F);
    impl<F: FnMut()> pulp::WithSimd for Kernel<F> {
        type Output = ();

        #[inline(always)]
        fn with_simd<S: pulp::Simd>(mut self, _: S) {
            self.0();
        }
    }
    pulp::Arch::new().dispatch(Kernel(work));
}

/// Starts to bring `items` into the cache, where the processor would not foresee that they are read.
#[inline(always)]
pub fn prefetch<T>(items: &[T]) {
    for line in (0..size_of_val(items)).step_by(64).map(|byte| items.as_ptr().cast::<i8>().wrapping_add(byte)) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every such processor has this instruction, which reads nothing and cannot fault.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(line);
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = line;
    }
}
