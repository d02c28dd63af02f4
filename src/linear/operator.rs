//! Multiplies by one combination of a pencil's matrices, cell by cell.

use faer::{MatMut, MatRef};
use rayon::prelude::*;

use super::{
    grid::Slab,
    pencil::{DofMap, Patch, Pencil},
    product::{multiply, multiply_add},
    vector::CHUNK,
};

/// The kinds' matrices are tabled up to this many entries, 64 MB. Beyond it each is made when it is needed.
const TABLE_ENTRIES: usize = 1 << 23;
/// Neighbouring cells of one kind are multiplied together, up to this many, which the first-level cache still holds.
const RUN: usize = 64;
/// The fewest cells that are worth a task.
const SLAB: usize = 2048;

/// `a A + m M`.
pub struct Operator<'a, const D: usize> {
    pub pencil: &'a Pencil<D>,
    pub a: f64,
    pub m: f64,
    table: Vec<f64>,
}

impl<'a, const D: usize> Operator<'a, D> {
    const ENTRIES: usize = DofMap::<D>::CELL * DofMap::<D>::CELL;

    pub fn new(pencil: &'a Pencil<D>, a: f64, m: f64) -> Self {
        let kinds = pencil.matrices.kind_count();
        let tabled = 2 * kinds <= pencil.kinds.len() && kinds * Self::ENTRIES <= TABLE_ENTRIES;
        let mut table = vec![0.0; if tabled { kinds * Self::ENTRIES } else { 0 }];
        let matrices = table.par_chunks_mut(Self::ENTRIES).with_min_len(64).enumerate();
        matrices.for_each(|(kind, matrix)| pencil.matrices.fill(kind, a, m, matrix));
        Self { pencil, a, m, table }
    }

    /// One kind's matrix, by columns, from the table or else in `scratch`.
    pub fn matrix<'s>(&'s self, kind: usize, scratch: &'s mut Vec<f64>) -> &'s [f64] {
        self.table.get(kind * Self::ENTRIES..(kind + 1) * Self::ENTRIES).unwrap_or_else(|| {
            scratch.resize(Self::ENTRIES, 0.0);
            self.pencil.matrices.fill(kind, self.a, self.m, scratch);
            scratch
        })
    }

    pub fn apply(&self, transposed: bool, x: &[f64], product: &mut [f64]) {
        let size = DofMap::<D>::CELL;
        self.sum_cells(product, |matrix, nodes, gathered, local| {
            for (values, &node) in gathered.chunks_exact_mut(D + 1).zip(nodes) {
                values.copy_from_slice(&x[node as usize * (D + 1)..][..D + 1]);
            }
            let matrix = MatRef::from_column_major_slice(matrix, size, size);
            let (matrix, cells) = (if transposed { matrix.transpose() } else { matrix }, nodes.len() >> D);
            let target = MatMut::from_column_major_slice_mut(local, size, cells);
            multiply(target, matrix, MatRef::from_column_major_slice(gathered, size, cells));
        });
        add_products(&self.pencil.patches, [self.a, self.m], transposed, x, product);
    }

    fn product(&self, transposed: bool, x: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; x.len()];
        self.apply(transposed, x, &mut product);
        product
    }

    pub fn diagonal(&self) -> Vec<f64> {
        let size = DofMap::<D>::CELL;
        let mut diagonal = vec![0.0; self.pencil.unknowns()];
        self.sum_cells(&mut diagonal, |matrix, _, _, local| {
            local.iter_mut().enumerate().for_each(|(place, value)| *value = matrix[place % size * (size + 1)]);
        });
        add_diagonals(&self.pencil.patches, [self.a, self.m], &mut diagonal);
        diagonal
    }

    /// Sums what `kernel(matrix, nodes, scratch, result)` gives for each run of like cells.
    ///
    /// Even slabs of cells go first and odd ones second, so that no two tasks meet at a vertex and the order of the
    /// sums does not depend on the threads.
    fn sum_cells(&self, sum: &mut [f64], kernel: impl Fn(&[f64], &[u32], &mut [f64], &mut [f64]) + Sync) {
        sum.par_chunks_mut(CHUNK).for_each(|chunk| chunk.fill(0.0));
        for parity in 0..2 {
            let (mut rest, mut passed, mut tasks) = (&mut *sum, 0, Vec::new());
            for Slab { cells, vertices } in self.pencil.dofs.grid.slabs(SLAB).skip(parity).step_by(2) {
                let [first, end] = [vertices.start, vertices.end].map(|vertex| vertex * (D + 1));
                let (owned, after) = rest[first - passed..].split_at_mut(end - first);
                tasks.push((cells, first, owned));
                (rest, passed) = (after, end);
            }
            let sums = tasks.into_par_iter().map(|(cells, first, owned)| self.sum_slab(cells, first, owned, &kernel));
            sums.collect::<Vec<_>>().into_iter().flatten().for_each(|(unknown, value)| sum[unknown] += value);
        }
    }

    /// `owned` starts at unknown `first`. Gives the terms that fall outside it, such as those on copies of vertices.
    fn sum_slab(
        &self,
        cells: std::ops::Range<usize>,
        first: usize,
        owned: &mut [f64],
        kernel: &impl Fn(&[f64], &[u32], &mut [f64], &mut [f64]),
    ) -> Vec<(usize, f64)> {
        let (mut outside, mut matrix) = (Vec::new(), Vec::new());
        let [mut scratch, mut local] = [(); 2].map(|()| vec![0.0; RUN * DofMap::<D>::CELL]);
        let mut cell = cells.start;
        for run in self.pencil.kinds[cells].chunk_by(|a, b| a == b).flat_map(|run| run.chunks(RUN)) {
            let nodes = &self.pencil.dofs.corners[cell << D..(cell + run.len()) << D];
            let length = nodes.len() * (D + 1);
            kernel(self.matrix(run[0] as usize, &mut matrix), nodes, &mut scratch[..length], &mut local[..length]);
            for (values, &node) in local.chunks_exact(D + 1).zip(nodes) {
                let unknown = node as usize * (D + 1);
                match unknown.checked_sub(first).and_then(|start| owned.get_mut(start..start + D + 1)) {
                    Some(sums) => (0..D + 1).for_each(|field| sums[field] += values[field]),
                    None => outside.extend((unknown..).zip(values.iter().copied())),
                }
            }
            cell += run.len();
        }
        outside
    }
}

impl<const D: usize> Pencil<D> {
    /// `(a A + m M) x`, in every row.
    pub fn apply(&self, a: f64, m: f64, x: &[f64]) -> Vec<f64> {
        Operator::new(self, a, m).product(false, x)
    }

    /// `(a A + m M)ᵀ x`, in every row.
    pub fn apply_transposed(&self, a: f64, m: f64, x: &[f64]) -> Vec<f64> {
        Operator::new(self, a, m).product(true, x)
    }

    /// The diagonal of `a A + m M`.
    pub fn diagonal(&self, a: f64, m: f64) -> Vec<f64> {
        Operator::new(self, a, m).diagonal()
    }
}

/// Adds the patches' `(a A + m M) x` to `sum`.
pub fn add_products(patches: &[Patch], [a, m]: [f64; 2], transposed: bool, x: &[f64], sum: &mut [f64]) {
    let products = |patches: &[Patch]| {
        let (mut products, mut gathered) = (Vec::new(), Vec::new());
        for patch in patches {
            let (size, start) = (patch.unknowns.len(), products.len());
            gathered.clear();
            gathered.extend(patch.unknowns.iter().map(|&unknown| x[unknown as usize]));
            products.resize(start + size, 0.0);
            for (factor, matrix) in [(a, Some(&patch.stiffness)), (m, patch.storage.as_ref())] {
                let Some(matrix) = matrix.filter(|_| factor != 0.0) else { continue };
                let matrix = MatRef::from_column_major_slice(matrix.as_slice(), size, size);
                let matrix = if transposed { matrix.transpose() } else { matrix };
                let target = MatMut::from_column_major_slice_mut(&mut products[start..], size, 1);
                multiply_add(target, factor, matrix, MatRef::from_column_major_slice(&gathered, size, 1));
            }
        }
        products
    };
    let products: Vec<Vec<f64>> = patches.par_chunks(256).map(products).collect();
    for (&unknown, value) in patches.iter().flat_map(|patch| &patch.unknowns).zip(products.iter().flatten()) {
        sum[unknown as usize] += value;
    }
}

/// Adds the diagonal of the patches' `a A + m M` to `sum`.
pub fn add_diagonals(patches: &[Patch], [a, m]: [f64; 2], sum: &mut [f64]) {
    for patch in patches {
        for (row, &unknown) in patch.unknowns.iter().enumerate() {
            let repeats = patch.unknowns.iter().enumerate().filter(|&(_, &other)| other == unknown);
            sum[unknown as usize] += repeats.map(|(column, _)| patch.entry(a, m, row, column)).sum::<f64>();
        }
    }
}
