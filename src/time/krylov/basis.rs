//! An Arnoldi basis of `S = (A + σM)⁻¹ M` for one forcing.
//!
//! With `(A + σM) b = f`, and `b = g` in the fixed rows, the response is `s b + z`, where
//! `S ż + (I − σS) z = (σ s − ṡ) S b`. The basis holds z. It lies in the range of S, so the prescribed values and the
//! equilibrium of forces hold however short the basis is.

use crate::{
    failure::Failure,
    fem::Role,
    linear,
    time::{
        forcing::Forcing,
        norms::{FieldNorms, PerField},
        solver::PencilSolver,
        vectors,
    },
};

/// The first vectors' extremes show where the fields are large.
const LEADING_VECTORS: usize = 8;

/// About the count of vectors that a basis needs at the default tolerance.
pub const USUAL_BASIS: usize = 16;

/// The most long vectors that the bases may hold: a gigabyte's worth, and enough for a few loads on any mesh.
pub fn most_vectors(unknowns: usize) -> usize {
    ((1 << 27) / unknowns.max(1)).clamp(56, 4000)
}

#[derive(Default)]
pub struct ArnoldiBasis {
    /// b, then the orthonormal vectors. The last of those only gives the residual.
    pub vectors: Vec<Vec<f64>>,
    /// The columns of the Hessenberg matrix of `σS`, after that of `σS b`.
    pub columns: Vec<Vec<f64>>,
    pub sizes: Vec<PerField>,
    /// The fluid that each vector stores in the free rows, and the rate at which it drains them.
    pub volumes: Vec<[f64; 2]>,
    /// Rows at which the vectors are largest.
    pub peak_rows: Vec<usize>,
}

/// What all the bases share: the solver that applies S, their inner product, and the sums that give fluid volumes.
pub struct Arnoldi<'a, 's, const D: usize> {
    pub solver: &'a mut PencilSolver<'s, D>,
    pub norms: &'a FieldNorms<'a>,
    /// The sums of the free pressure rows of M and of A.
    row_sums: [Vec<f64>; 2],
    /// The inner product, and the shift that it is for.
    weights: (f64, Vec<f64>),
}

impl<'a, 's, const D: usize> Arnoldi<'a, 's, D> {
    pub fn new(solver: &'a mut PencilSolver<'s, D>, norms: &'a FieldNorms<'a>) -> Self {
        let system = solver.system;
        let rows = system.roles.iter().zip(&system.fixed);
        let mut free: Vec<f64> = rows.map(|(&role, &fixed)| f64::from(role == Role::Pressure && !fixed)).collect();
        system.pencil.dofs.interpolate(&mut free);
        let row_sums = [(0.0, 1.0), (1.0, 0.0)].map(|(a, m)| system.pencil.apply_transposed(a, m, &free));
        Self { solver, norms, row_sums, weights: (f64::NAN, Vec::new()) }
    }

    /// Close to the stored energy, in which S is all but symmetric. A smooth field's energy is smaller than the
    /// diagonal of A says, by about the square of the count of cells along an axis.
    fn weights(&mut self, shift: f64) -> &[f64] {
        if self.weights.0 != shift {
            let (system, FieldNorms { stiffness, storage, .. }) = (self.solver.system, self.norms);
            let smooth = (system.pencil.kinds.len() as f64).powf(-2.0 / D as f64);
            let weight = |row: usize| match system.roles[row] {
                Role::Displacement => smooth * stiffness[row].abs(),
                Role::Pressure => storage[row].abs() + smooth * stiffness[row].abs() / shift,
                Role::Interface => 0.0,
            };
            self.weights = (shift, (0..storage.len()).map(weight).collect());
        }
        &self.weights.1
    }
}

impl ArnoldiBasis {
    pub fn new<const D: usize>(arnoldi: &mut Arnoldi<D>, forcing: &Forcing, shift: f64) -> Result<Self, Failure> {
        let mut force = vec![0.0; arnoldi.solver.unknowns()];
        vectors::add_sparse(&mut force, 1.0, &forcing.force);
        let mut basis = Self::default();
        basis.push(arnoldi.solver.solve_held(shift, force, &forcing.prescribed, None)?, arnoldi);
        basis.extend(arnoldi, shift, 1.0)?;
        basis.extend(arnoldi, shift, 1.0)?;
        Ok(basis)
    }

    /// The count of vectors that z is made of.
    pub fn order(&self) -> usize {
        self.columns.len() - 1
    }

    /// Whether S leads nowhere new, so that the basis is exact.
    pub fn is_complete(&self) -> bool {
        self.vectors.len() == self.columns.len()
    }

    /// `weight` is about the last vector's share in the solution. The less it is, the rougher the solve may be (Simoncini and
    /// Szyld, 2003).
    pub fn extend<const D: usize>(&mut self, arnoldi: &mut Arnoldi<D>, shift: f64, weight: f64) -> Result<(), Failure> {
        if self.is_complete() {
            return Ok(());
        }
        let last = &self.vectors[self.vectors.len() - 1];
        let mut next = arnoldi.solver.solve(shift, &arnoldi.solver.system.pencil.apply(0.0, shift, last), weight)?;
        let (earlier, weights) = (&self.vectors[1..], arnoldi.weights(shift));
        let mut column = vec![0.0; earlier.len()];
        let (mut whole, mut rest) = (0.0, 0.0);
        // Gram-Schmidt, again if the first pass cancelled most digits (Daniel et al. 1976).
        // The Arnoldi relation holds either way.
        for _ in 0..3 {
            let mut shares = vectors::weighted_dots(&next, weights, earlier);
            let before = shares.pop().unwrap_or_default();
            let terms: Vec<_> = shares.iter().zip(earlier).map(|(share, vector)| (-share, vector.as_slice())).collect();
            vectors::add(&mut next, &terms);
            column.iter_mut().zip(&shares).for_each(|(entry, share)| *entry += share);
            (whole, rest) = (before.max(whole), vectors::weighted_dots(&next, weights, &[])[0]);
            if rest >= 0.02 * before {
                break;
            }
        }
        // A remainder under 1e-13 of the vector is rounding: Arnoldi has broken down on an invariant subspace.
        let is_new = rest > 1e-26 * whole;
        column.push(if is_new { rest.sqrt() } else { 0.0 });
        self.columns.push(column);
        if is_new {
            vectors::scale(&mut next, 1.0 / rest.sqrt());
            self.push(next, arnoldi);
        }
        Ok(())
    }

    fn push<const D: usize>(&mut self, vector: Vec<f64>, arnoldi: &Arnoldi<D>) {
        let extremes = arnoldi.norms.extremes(&vector);
        self.sizes.push(extremes.map(|(size, _)| size));
        if self.vectors.len() < LEADING_VECTORS {
            self.peak_rows.extend(extremes.map(|(_, row)| row));
        }
        self.volumes.push(arnoldi.row_sums.each_ref().map(|sums| linear::dot(sums, &vector)));
        self.vectors.push(vector);
    }
}
