//! An Arnoldi basis of `S = (A + σM)⁻¹ M` for one drive.
//!
//! With `(A + σM) b = f`, and `b = g` in the fixed rows, the response is `s b + z`, where
//! `S ż + (I − σS) z = (σ s − ṡ) S b`. The basis holds z. It lies in the range of S, so the prescribed values and the
//! equilibrium of forces hold however short the basis is.

use crate::{
    failure::Failure,
    fem::{Role, System},
    time::{
        drive::Drive,
        engine::Engine,
        fields::{Fields, Pair},
        vectors,
    },
};

/// The first vectors' extremes show where the fields are large.
const TELLING_VECTORS: usize = 8;

pub struct Basis {
    /// b, then the orthonormal vectors. The last of those only gives the residual.
    pub vectors: Vec<Vec<f64>>,
    /// The columns of the Hessenberg matrix of `σS`, after that of `σS b`.
    pub columns: Vec<Vec<f64>>,
    pub sizes: Vec<Pair>,
    /// The fluid that each vector stores in the free rows, and the rate at which it drains them.
    pub volumes: Vec<[f64; 2]>,
    /// Rows at which the vectors are largest.
    pub landmarks: Vec<usize>,
}

/// What the bases of all drives share.
pub struct Gauge<'a> {
    pub fields: &'a Fields<'a>,
    /// The sums of the free pressure rows of M and of A.
    row_sums: [Vec<f64>; 2],
    /// The inner product, and the shift that it is for.
    weights: (f64, Vec<f64>),
}

impl<'a> Gauge<'a> {
    pub fn new<const D: usize>(system: &System<D>, fields: &'a Fields<'a>) -> Self {
        let rows = system.roles.iter().zip(&system.fixed);
        let free: Vec<f64> = rows.map(|(&role, &fixed)| f64::from(role == Role::Pressure && !fixed)).collect();
        let row_sums = [(0.0, 1.0), (1.0, 0.0)].map(|(a, m)| {
            let mut sums = vec![0.0; free.len()];
            system.pencil.apply_transposed(a, m, &free, &mut sums);
            sums
        });
        Self { fields, row_sums, weights: (f64::NAN, Vec::new()) }
    }

    /// Close to the stored energy, in which S is all but symmetric. A smooth field's energy is smaller than the
    /// diagonal of A says, by about the square of the count of cells along an axis.
    fn weights<const D: usize>(&mut self, system: &System<D>, shift: f64) -> &[f64] {
        if self.weights.0 != shift {
            let Fields { stiffness, storage, .. } = self.fields;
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

impl Basis {
    pub fn new<const D: usize>(
        engine: &mut Engine<'_, D>,
        gauge: &mut Gauge<'_>,
        drive: &Drive,
        shift: f64,
    ) -> Result<Self, Failure> {
        let mut force = vec![0.0; engine.unknowns()];
        vectors::add_sparse(&mut force, 1.0, &drive.force);
        let mut basis =
            Self { vectors: vec![], columns: vec![], sizes: vec![], volumes: vec![], landmarks: Vec::new() };
        basis.push(engine.solve_held(shift, force, &drive.prescribed)?, gauge);
        basis.extend(engine, gauge, shift)?;
        basis.extend(engine, gauge, shift)?;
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

    pub fn extend<const D: usize>(
        &mut self,
        engine: &mut Engine<'_, D>,
        gauge: &mut Gauge<'_>,
        shift: f64,
    ) -> Result<(), Failure> {
        if self.is_complete() {
            return Ok(());
        }
        let mut next = engine.solve(shift, &engine.apply(0.0, shift, &self.vectors[self.vectors.len() - 1]))?;
        let (earlier, weights) = (&self.vectors[1..], gauge.weights(engine.system, shift));
        let mut column = vec![0.0; earlier.len()];
        let (mut whole, mut rest) = (0.0, 0.0);
        // Gram-Schmidt, again if the first pass cancelled most digits. The Arnoldi relation holds either way.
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
        let is_new = rest > 1e-26 * whole;
        column.push(if is_new { rest.sqrt() } else { 0.0 });
        self.columns.push(column);
        if is_new {
            vectors::scale(&mut next, 1.0 / rest.sqrt());
            self.push(next, gauge);
        }
        Ok(())
    }

    fn push(&mut self, vector: Vec<f64>, gauge: &Gauge<'_>) {
        let extremes = gauge.fields.extremes(&vector);
        self.sizes.push(extremes.map(|(size, _)| size));
        if self.vectors.len() < TELLING_VECTORS {
            self.landmarks.extend(extremes.map(|(_, row)| row));
        }
        self.volumes.push(gauge.row_sums.each_ref().map(|sums| vectors::dot(sums, &vector)));
        self.vectors.push(vector);
    }
}
