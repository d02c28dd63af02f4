//! Threaded operations on long vectors, whose rounding does not depend on the threads.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// The entries that one task takes.
pub const CHUNK: usize = 1 << 14;

/// Calls `work(first index, chunk)` on every chunk of `values`, and sums the results in order.
pub fn sum_chunks<const N: usize>(values: &mut [f64], work: impl Fn(usize, &mut [f64]) -> [f64; N] + Sync) -> [f64; N] {
    let sums: Vec<_> = values.par_chunks_mut(CHUNK).enumerate().map(|(i, chunk)| work(i * CHUNK, chunk)).collect();
    std::array::from_fn(|i| sums.iter().map(|sums| sums[i]).sum())
}

/// Keeps a workspace between calls, since fresh pages cost more than the arithmetic on them.
#[derive(Default)]
pub struct Spare<T>(Mutex<T>);

impl<T: Default> Spare<T> {
    /// The lock is not held during `work`: a second caller starts from an empty workspace.
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = std::mem::take(&mut *lock());
        let result = work(&mut workspace);
        *lock() = workspace;
        result
    }
}
