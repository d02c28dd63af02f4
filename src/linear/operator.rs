//! Multiplies by one combination of a pencil's matrices, cell by cell.

use faer::{MatMut, MatRef};
use rayon::prelude::*;

use super::{
    Lattice, Patch, Pencil,
    product::{multiply, multiply_add},
};

/// The kinds' matrices are tabled up to this many entries. Beyond it each is made when it is needed.
const TABLE_ENTRIES: usize = 1 << 23;
/// Neighbouring cells of one kind are multiplied together, up to this many.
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
    const ENTRIES: usize = Lattice::<D>::CELL * Lattice::<D>::CELL;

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
        let size = Lattice::<D>::CELL;
        self.sum_cells(product, |matrix, nodes, gathered, local| {
            for (values, &node) in gathered.chunks_exact_mut(D + 1).zip(nodes) {
                values.copy_from_slice(&x[node as usize * (D + 1)..][..D + 1]);
            }
            let matrix = MatRef::from_column_major_slice(matrix, size, size);
            multiply(
                MatMut::from_column_major_slice_mut(local, size, nodes.len() >> D),
                if transposed { matrix.transpose() } else { matrix },
                MatRef::from_column_major_slice(gathered, size, nodes.len() >> D),
            );
        });
        add_products(&self.pencil.patches, [self.a, self.m], transposed, x, product);
    }

    pub fn diagonal(&self) -> Vec<f64> {
        let size = Lattice::<D>::CELL;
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
        let shape = self.pencil.lattice.shape();
        let layer_cells: usize = shape[..D - 1].iter().product();
        let layer_values = (D + 1) * shape[..D - 1].iter().map(|count| count + 1).product::<usize>();
        let layers = SLAB.div_ceil(layer_cells);
        let (slab_cells, slab_values) = (layers * layer_cells, layers * layer_values);
        let vertex_values = layer_values * (shape[D - 1] + 1);
        sum.par_chunks_mut(1 << 16).for_each(|chunk| chunk.fill(0.0));
        for parity in 0..2 {
            let owned = sum[(parity * slab_values).min(vertex_values)..vertex_values].par_chunks_mut(2 * slab_values);
            let sum_slab = |(pair, owned): (usize, &mut [f64])| {
                let slab = 2 * pair + parity;
                let cells = slab * slab_cells..((slab + 1) * slab_cells).min(self.pencil.kinds.len());
                self.sum_slab(cells, slab * slab_values, owned, &kernel)
            };
            let strays: Vec<_> = owned.enumerate().map(sum_slab).collect();
            strays.into_iter().flatten().for_each(|(unknown, value)| sum[unknown] += value);
        }
    }

    /// `owned` starts at unknown `first`. Gives the terms that fall outside it, on copies of vertices.
    fn sum_slab(
        &self,
        cells: std::ops::Range<usize>,
        first: usize,
        owned: &mut [f64],
        kernel: &impl Fn(&[f64], &[u32], &mut [f64], &mut [f64]),
    ) -> Vec<(usize, f64)> {
        let (mut strays, mut matrix) = (Vec::new(), Vec::new());
        let [mut scratch, mut local] = [(); 2].map(|()| vec![0.0; RUN * Lattice::<D>::CELL]);
        let mut cell = cells.start;
        for run in self.pencil.kinds.get(cells).unwrap_or(&[]).chunk_by(|a, b| a == b).flat_map(|run| run.chunks(RUN)) {
            let nodes = &self.pencil.lattice.corners[cell << D..(cell + run.len()) << D];
            let length = nodes.len() * (D + 1);
            kernel(self.matrix(run[0] as usize, &mut matrix), nodes, &mut scratch[..length], &mut local[..length]);
            for (values, &node) in local.chunks_exact(D + 1).zip(nodes) {
                let unknown = node as usize * (D + 1);
                match owned.get_mut(unknown - first..unknown - first + D + 1) {
                    Some(sums) => (0..D + 1).for_each(|field| sums[field] += values[field]),
                    None => strays.extend((unknown..).zip(values.iter().copied())),
                }
            }
            cell += run.len();
        }
        strays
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
                multiply_add(
                    MatMut::from_column_major_slice_mut(&mut products[start..], size, 1),
                    factor,
                    if transposed { matrix.transpose() } else { matrix },
                    MatRef::from_column_major_slice(&gathered, size, 1),
                );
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
            let twins = patch.unknowns.iter().enumerate().filter(|&(_, &other)| other == unknown);
            sum[unknown as usize] += twins.map(|(column, _)| patch.entry(a, m, row, column)).sum::<f64>();
        }
    }
}
