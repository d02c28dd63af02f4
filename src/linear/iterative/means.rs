//! Eliminates the unknowns that are weighted means of many others. Their rows are too wide for a multigrid, and the matrix
//! without them would be dense, so they are applied apart from it.

use std::collections::BTreeMap;

use super::numbering::{COMPONENTS, PointNumbering, SCALAR};
use crate::linear::system::SystemMatrix;

/// The share of a coupling that the preconditioner keeps on its diagonal, where it only evens out the means. It is enough to
/// hold a compartment that nothing else does.
const KEPT_IF_EVENING: f64 = 0.03;

#[derive(Default)]
pub struct Means {
    /// The first of their unknowns.
    first: usize,
    /// Each depends on earlier ones only.
    means: Vec<Mean>,
}

#[derive(Clone, Default)]
struct Mean {
    diagonal: f64,
    /// Its row at the earlier means.
    earlier: Vec<(usize, f64)>,
    /// Its row and its column at each point.
    points: Vec<(usize, [f64; 2])>,
}

impl Means {
    /// Also gives, for each point, a diagonal that stands for them in the preconditioner.
    pub fn new<const D: usize>(system: &SystemMatrix<D>, numbering: &PointNumbering) -> (Self, Vec<f64>) {
        let (dofs, mut lumped) = (system.dofs(), vec![0.0; numbering.count()]);
        let mut means = vec![Mean::default(); dofs.means];
        let (first, mut entries) = (dofs.unknowns - dofs.means, BTreeMap::<[usize; 2], [f64; 2]>::new());
        let mut among = BTreeMap::<[usize; 2], f64>::new();
        for patch in system.patches().filter(|patch| dofs.has_means(patch)) {
            let unknowns = || patch.unknowns.iter().map(|&unknown| unknown as usize).enumerate();
            let kept = if patch.stiffness.column_sum().iter().all(|&sum| sum == 0.0) { KEPT_IF_EVENING } else { 1.0 };
            for ((row, mean), (column, other)) in
                unknowns().filter(|it| it.1 >= first).flat_map(|it| unknowns().map(move |other| (it, other)))
            {
                let pair = [patch.stiffness[(row, column)], patch.stiffness[(column, row)]];
                if other >= first {
                    *among.entry([mean - first, other - first]).or_default() += pair[0];
                    continue;
                }
                let sources = dofs.sources_of(other as u32);
                let share = (sources.len() as f64).recip();
                for (point, _) in sources
                    .filter(|&source| !system.fixed[source as usize])
                    .map(|source| numbering.place(source as usize))
                {
                    let sums = entries.entry([mean - first, point]).or_default();
                    *sums = [0, 1].map(|part| sums[part] + share * pair[part]);
                    lumped[point] += kept * share * pair[0].abs();
                }
            }
        }
        entries.into_iter().for_each(|([mean, point], pair)| means[mean].points.push((point, pair)));
        for ([mean, other], entry) in among.into_iter().filter(|entry| entry.1 != 0.0) {
            debug_assert!(other <= mean, "a mean depends on earlier ones only");
            if other == mean { means[mean].diagonal = entry } else { means[mean].earlier.push((other, entry)) }
        }
        (Self { first, means }, lumped)
    }

    pub fn unknowns(&self) -> std::ops::Range<usize> {
        self.first..self.first + self.means.len()
    }

    /// Their values, from the `rhs` of all unknowns and the scalar at each point. Either is zero if it is empty.
    pub fn values(&self, rhs: &[f64], scalars: &[[f64; 1]]) -> Vec<f64> {
        let mut values = Vec::<f64>::with_capacity(self.means.len());
        for (unknown, Mean { diagonal, earlier, points }) in self.unknowns().zip(&self.means) {
            let of_points: f64 =
                points.iter().filter_map(|&(point, [entry, _])| Some(entry * scalars.get(point)?[0])).sum();
            let of_earlier: f64 = earlier.iter().map(|&(other, entry)| entry * values[other]).sum();
            values.push((rhs.get(unknown).unwrap_or(&0.0) - of_points - of_earlier) / diagonal);
        }
        values
    }

    /// Adds `factor` times their columns at these `values` to the scaled rows.
    pub fn add_columns(
        &self,
        values: &[f64],
        factor: f64,
        scales: &[[f64; COMPONENTS]],
        rows: &mut [[f64; COMPONENTS]],
    ) {
        for (mean, value) in self.means.iter().zip(values) {
            mean.points
                .iter()
                .for_each(|&(point, [_, entry])| rows[point][SCALAR] += factor * entry * value * scales[point][SCALAR]);
        }
    }
}
