//! One cycle of GMRES (Saad and Schultz, 1986), for a preconditioned matrix that is near the identity.

use crate::{
    failure::Failure,
    linear::vector::{CHUNK, dot, sum_chunks},
};
use rayon::prelude::*;

/// The most iterations in a cycle, each of which keeps a vector. A sound case needs fewer, and so never restarts.
pub const RESTART: usize = 40;

/// Replaces the load in `basis[0]` by a solution that leaves `reduction` of it, or by the best of a full cycle.
/// The other vectors are scratch space. Gives the count of iterations.
pub fn gmres(
    basis: &mut Vec<Vec<f64>>,
    reduction: f64,
    mut multiply: impl FnMut(&[f64], &mut [f64]) -> Result<(), Failure>,
) -> Result<usize, Failure> {
    let length = basis[0].len();
    let load = combine(&mut basis[0], 1.0, &[], &[]);
    if load == 0.0 {
        return Ok(0);
    }
    combine(&mut basis[0], load.recip(), &[], &[]);
    let (mut triangle, mut rotations, mut rhs) = (Vec::<Vec<f64>>::new(), Vec::<(f64, f64)>::new(), vec![load]);
    while triangle.len() < RESTART && rhs[triangle.len()].abs() > reduction * load {
        let step = triangle.len();
        basis.resize_with(basis.len().max(step + 2), || vec![0.0; length]);
        let (known, rest) = basis.split_at_mut(step + 1);
        let next = &mut rest[0];
        multiply(&known[step], next)?;
        // With the identity taken out first, little cancels, and one pass of Gram–Schmidt is enough.
        let mut column = project(next, known);
        let height = combine(next, 1.0, known, &column.iter().map(|entry| -entry).collect::<Vec<_>>());
        combine(next, if height > 0.0 { height.recip() } else { 0.0 }, &[], &[]);
        column[step] += 1.0;
        // Givens rotations keep the Hessenberg matrix triangular.
        for (i, (cos, sin)) in rotations.iter().enumerate() {
            (column[i], column[i + 1]) = (cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]);
        }
        let radius = column[step].hypot(height);
        let (cos, sin) = (column[step] / radius, height / radius);
        column[step] = radius;
        rhs.push(-sin * rhs[step]);
        rhs[step] *= cos;
        rotations.push((cos, sin));
        triangle.push(column);
    }
    for (step, column) in triangle.iter().enumerate().rev() {
        rhs[step] /= column[step];
        (0..step).for_each(|i| rhs[i] -= column[i] * rhs[step]);
    }
    let (first, others) = basis.split_at_mut(1);
    combine(&mut first[0], rhs[0], others, &rhs[1..triangle.len().max(1)]);
    Ok(triangle.len())
}

/// Subtracts the last known vector from `next`, and gives the products of the result with all of them.
fn project(next: &mut [f64], known: &[Vec<f64>]) -> Vec<f64> {
    let chunk = |(index, chunk): (usize, &mut [f64])| -> Vec<f64> {
        chunk.iter_mut().zip(&known[known.len() - 1][index * CHUNK..]).for_each(|(value, last)| *value -= last);
        known.iter().map(|vector| dot(chunk, &vector[index * CHUNK..][..chunk.len()])).collect()
    };
    let sums: Vec<_> = next.par_chunks_mut(CHUNK).enumerate().map(chunk).collect();
    (0..known.len()).map(|i| sums.iter().map(|sums| sums[i]).sum()).collect()
}

/// `target = own target + Σ factor vector`. Gives its norm.
fn combine(target: &mut [f64], own: f64, vectors: &[Vec<f64>], factors: &[f64]) -> f64 {
    let [square] = sum_chunks(target, |first, chunk| {
        chunk.iter_mut().for_each(|value| *value *= own);
        for (vector, factor) in vectors.iter().zip(factors) {
            chunk.iter_mut().zip(&vector[first..]).for_each(|(value, term)| *value += factor * term);
        }
        [dot(chunk, chunk)]
    });
    square.sqrt()
}
