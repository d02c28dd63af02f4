//! The matrix that one solver inverts, and the scales that take the units out of it.

use std::{borrow::Cow, sync::Arc};

use rayon::prelude::*;

use super::{
    operator::{Operator, add_diagonals, add_products},
    pencil::{DofMap, Patch, Pencil},
    vector::{CHUNK, sum_chunks},
};
use crate::{control::Control, failure::Failure};

/// Beside a diagonal of 1, less is rounding, as in the row of a shut conduit. Scaled up, it would spoil the pivots.
const ROUNDED_COUPLING: f64 = 1e-12;

/// `A + σM + tangent`, without the fixed rows and columns, and with the hanging ones added to their parents'.
pub struct SystemMatrix<'a, const D: usize> {
    pub operator: Operator<'a, D>,
    /// With the hanging unknowns.
    pub fixed: Cow<'a, [bool]>,
    /// They have no storage.
    pub tangent: Arc<[Patch]>,
    pub control: &'a Control,
    /// `1/√|diagonal|`, and 0 where fixed.
    pub scales: Vec<f64>,
    /// Rows times these are of one size, whatever their units; 0 where fixed.
    pub row_scales: Vec<f64>,
}

impl<'a, const D: usize> SystemMatrix<'a, D> {
    pub fn new(
        pencil: &'a Pencil<D>,
        shift: f64,
        fixed: &'a [bool],
        tangent: Arc<[Patch]>,
        control: &'a Control,
    ) -> Result<Self, Failure> {
        assert_eq!(fixed.len(), pencil.unknowns());
        assert_eq!(pencil.dofs.corners.len(), pencil.kinds.len() << D);
        let operator = Operator::new(pencil, 1.0, shift);
        debug_assert!(tangent.iter().all(|patch| patch.storage.is_none()));
        let mut fixed = Cow::from(fixed);
        for (node, _) in pencil.dofs.hanging.iter() {
            fixed.to_mut()[node * (D + 1)..][..D + 1].fill(true);
        }
        let mut system = Self { operator, fixed, tangent, control, scales: Vec::new(), row_scales: Vec::new() };
        system.scales = system.diagonal_scales()?;
        system.row_scales = system.balanced_scales();
        Ok(system)
    }

    pub fn dofs(&self) -> &'a DofMap<D> {
        &self.operator.pencil.dofs
    }

    pub fn shift(&self) -> f64 {
        self.operator.m
    }

    /// The pencil's patches, then the tangent ones.
    pub fn patches(&self) -> impl Iterator<Item = &Patch> {
        self.operator.pencil.patches.iter().chain(self.tangent.iter())
    }

    pub fn patch(&self, index: usize) -> &Patch {
        let own = &self.operator.pencil.patches;
        own.get(index).unwrap_or_else(|| &self.tangent[index - own.len()])
    }

    /// With the row scales, these make the diagonal ±1.
    pub fn column_scale(&self, unknown: usize) -> f64 {
        self.scales[unknown] * (self.scales[unknown] / self.row_scales[unknown])
    }

    /// Sets `residual = rhs − matrix x` in the free rows. Gives its scaled norm and that of `x`, over that of `rhs`.
    pub fn residual(&self, rhs: &[f64], x: &[f64], residual: &mut [f64]) -> [f64; 2] {
        self.operator.apply(false, x, residual);
        add_products(&self.tangent, [1.0, 0.0], false, x, residual);
        self.dofs().condense(residual);
        let [left, answer, load] = sum_chunks(residual, |first, chunk| {
            let mut sums = [0.0; 3];
            for (row, value) in (first..).zip(chunk) {
                let scale = self.row_scales[row];
                *value = if self.fixed[row] { 0.0 } else { rhs[row] - *value };
                if !self.fixed[row] {
                    let terms = [*value, x[row] / self.scales[row].powi(2), rhs[row]];
                    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += (term * scale).powi(2));
                }
            }
            sums
        });
        [left, answer].map(|square| if square == 0.0 { 0.0 } else { (square / load).sqrt() })
    }

    /// The failure for a matrix that does not determine `unknown`.
    pub fn singular(&self, unknown: usize) -> Failure {
        let dofs = self.dofs();
        let corner = dofs.corners.iter().position(|&node| node as usize == unknown / (D + 1));
        let what = corner.map_or("an unknown on a crack".to_owned(), |corner| {
            let field = if dofs.is_scalar(unknown) { "pressure" } else { "displacement" };
            format!("the {field} near cell {}", dofs.grid.describe(corner >> D))
        });
        Failure::Numerical(format!(
            "the equations are singular to rounding: nothing determines {what}. Hold every block of rock in place, give \
             every sealed compartment a fixed pressure or some storage, and keep contrasts of properties below 1e10"
        ))
    }

    fn diagonal_scales(&self) -> Result<Vec<f64>, Failure> {
        let mut diagonal = self.operator.diagonal();
        add_diagonals(&self.tangent, [1.0, 0.0], &mut diagonal);
        if diagonal.iter().zip(&self.fixed[..]).any(|(&entry, &fixed)| entry == 0.0 && !fixed) {
            self.replace_zeros(&mut diagonal);
        }
        if !diagonal.iter().all(|entry| entry.is_finite()) {
            return Err(Failure::Numerical(
                "the equations overflow: check the sizes and units of the material, the cracks and the times".into(),
            ));
        }
        let scales = diagonal.par_iter_mut().zip(&self.fixed[..]).with_min_len(CHUNK);
        scales.for_each(|(entry, &fixed)| *entry = if fixed { 0.0 } else { entry.abs().sqrt().recip() });
        let undetermined = diagonal.iter().position(|scale| scale.is_infinite());
        undetermined.map_or(Ok(diagonal), |unknown| Err(self.singular(unknown)))
    }

    /// A zero on the diagonal gets the size that eliminating its neighbours would give it, or else 1.
    fn replace_zeros(&self, diagonal: &mut [f64]) {
        let mut replacements = vec![None; diagonal.len()];
        self.for_each_pair(
            |unknown| diagonal[unknown] == 0.0,
            |unknown, other, along, across| {
                let size = replacements[unknown].get_or_insert(0.0);
                if diagonal[other] != 0.0 {
                    *size += (along * across / diagonal[other]).abs();
                }
            },
        );
        for (entry, size) in diagonal.iter_mut().zip(replacements) {
            *entry = size.map_or(*entry, |size| if size > 0.0 { size } else { 1.0 });
        }
    }

    /// The diagonal alone leaves a factor between rows of different units. This picks it so that the couplings
    /// between them are about as strong in both directions.
    fn balanced_scales(&self) -> Vec<f64> {
        let dofs = self.dofs();
        let nodal = dofs.nodes * (D + 1);
        let mut scales = self.scales.clone();
        let factor = self.scalar_balance();
        scales[..nodal].iter_mut().skip(D).step_by(D + 1).for_each(|scale| *scale *= factor);
        let mut norms = vec![[0.0; 2]; dofs.unknowns - nodal];
        self.for_each_pair(
            |unknown| unknown >= nodal,
            |unknown, other, along, across| {
                if other < nodal {
                    norms[unknown - nodal][0] += (along * self.scales[other].powi(2) / scales[other]).abs();
                    norms[unknown - nodal][1] += (across * scales[other]).abs();
                }
            },
        );
        for (scale, [row, column]) in scales[nodal..].iter_mut().zip(norms) {
            match (row > 0.0, column > 0.0) {
                (true, true) => *scale *= (column / row).sqrt(),
                (true, false) if row * *scale * factor > ROUNDED_COUPLING => *scale = row.recip(),
                (false, true) => *scale = scale.powi(2) * column,
                (_, false) => {}
            }
        }
        scales
    }

    /// `1/√σ` makes the cells symmetric. As σ falls it would drown the vector's rows, so it stops where the scalar's
    /// strongest coupling to them is of the order of their diagonal.
    fn scalar_balance(&self) -> f64 {
        let (size, matrices) = (DofMap::<D>::CELL, &self.operator.pencil.matrices);
        let coupling = |scratch: &mut Vec<f64>, kind: usize| {
            let matrix = self.operator.matrix(kind, scratch);
            let coupling =
                |row: usize| matrix[D * size + row].powi(2) / (matrix[row * (size + 1)] * matrix[D * (size + 1)]);
            (0..D).map(|row| coupling(row).abs()).filter(|coupling| coupling.is_finite()).fold(0.0, f64::max)
        };
        let kinds = (0..matrices.kind_count()).into_par_iter().with_min_len(256);
        let strongest = kinds.map_init(Vec::new, coupling).reduce(|| 0.0, f64::max);
        let limit = if strongest > 0.0 { 16.0 * strongest } else { f64::INFINITY };
        Some(limit.min(self.shift().abs().recip()).sqrt()).filter(|factor| factor.is_finite()).unwrap_or(1.0)
    }

    /// Calls `visit(unknown, other, entry in unknown's row, entry in its column)` for the patches' free unknowns.
    fn for_each_pair(&self, wanted: impl Fn(usize) -> bool, mut visit: impl FnMut(usize, usize, f64, f64)) {
        for patch in self.patches() {
            let free =
                || patch.unknowns.iter().map(|&unknown| unknown as usize).enumerate().filter(|x| !self.fixed[x.1]);
            for (i, unknown) in free().filter(|&(_, unknown)| wanted(unknown)) {
                for (j, other) in free() {
                    visit(unknown, other, patch.entry(1.0, self.shift(), i, j), patch.entry(1.0, self.shift(), j, i));
                }
            }
        }
    }
}
