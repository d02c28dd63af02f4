//! Threaded work on long vectors. Sums run over fixed chunks, so their bits do not depend on the thread count.

use rayon::prelude::*;

use crate::linear;

/// A chunk of each of a few dozen vectors stays in cache.
const CHUNK: usize = 2048;
/// The fewest chunks that are worth a thread.
const GRAIN: usize = 8;

/// `target += Σ factor · vector`
pub fn add(target: &mut [f64], terms: &[(f64, &[f64])]) {
    target.par_chunks_mut(CHUNK).with_min_len(GRAIN).enumerate().for_each(|(chunk, target)| {
        for &(factor, vector) in terms.iter().filter(|term| term.0 != 0.0) {
            for (target, value) in target.iter_mut().zip(&vector[chunk * CHUNK..]) {
                *target += factor * value;
            }
        }
    });
}

/// `Σ factor · vector`
pub fn combine(length: usize, terms: &[(f64, &[f64])]) -> Vec<f64> {
    let mut sum = vec![0.0; length];
    add(&mut sum, terms);
    sum
}

/// `target += factor · entries`
pub fn add_sparse(target: &mut [f64], factor: f64, entries: &[(u32, f64)]) {
    for &(row, value) in entries {
        target[row as usize] += factor * value;
    }
}

pub fn scale(target: &mut [f64], factor: f64) {
    target.par_chunks_mut(CHUNK).with_min_len(GRAIN).for_each(|chunk| chunk.iter_mut().for_each(|x| *x *= factor));
}

/// The weighted products of `vector` with each of `others`, and last with itself.
pub fn weighted_dots(vector: &[f64], weights: &[f64], others: &[Vec<f64>]) -> Vec<f64> {
    let parts = by_chunks(vector.len(), |rows| {
        let weighted: Vec<f64> = vector[rows.clone()].iter().zip(&weights[rows.clone()]).map(|(x, w)| x * w).collect();
        let all = others.iter().map(Vec::as_slice).chain([vector]);
        all.map(|other| linear::dot(&weighted, &other[rows.clone()])).collect::<Vec<_>>()
    });
    (0..=others.len()).map(|index| parts.iter().map(|part| part[index]).sum()).collect()
}

/// The results of `work` on each chunk of `0..length`, in order.
pub fn by_chunks<T: Send>(length: usize, work: impl Fn(std::ops::Range<usize>) -> T + Sync) -> Vec<T> {
    let chunks = (0..length.div_ceil(CHUNK)).into_par_iter().with_min_len(GRAIN);
    chunks.map(|chunk| work(chunk * CHUNK..length.min((chunk + 1) * CHUNK))).collect()
}
