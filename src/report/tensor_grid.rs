//! What the projection makes of a tensor-product grid.

use crate::mesh::{SplitMesh, TensorGrid};

/// The unsplit grid's mass matrix. It is a Kronecker product of tridiagonal ones, so it is solved axis by axis
/// (Lynch, Rice and Thomas, 1964).
pub struct UnsplitMass<const D: usize>([Tridiagonal; D]);

impl<const D: usize> UnsplitMass<D> {
    pub fn new(grid: &TensorGrid<D>) -> Self {
        Self(grid.widths().each_ref().map(|widths| Tridiagonal::mass(widths)))
    }

    /// In place, with one value for each vertex.
    pub fn solve(&self, values: &mut [f64]) {
        let mut stride = 1;
        for axis in &self.0 {
            values.chunks_exact_mut(stride * axis.pivots.len()).for_each(|block| axis.solve(block, stride));
            stride *= axis.pivots.len();
        }
    }
}

/// The `L D Lᵀ` factors of one axis's mass matrix.
struct Tridiagonal {
    /// Of each line against the one before it.
    multipliers: Vec<f64>,
    /// Inverted.
    pivots: Vec<f64>,
}

impl Tridiagonal {
    fn mass(widths: &[f64]) -> Self {
        let (mut multipliers, mut pivots) = (Vec::new(), vec![3.0 / widths[0]]);
        for (cell, width) in widths.iter().enumerate() {
            let multiplier = width / 6.0 * pivots[cell];
            let diagonal = (width + widths.get(cell + 1).unwrap_or(&0.0)) / 3.0;
            multipliers.push(multiplier);
            pivots.push((diagonal - multiplier * width / 6.0).recip());
        }
        Self { multipliers, pivots }
    }

    /// Solves `stride` interleaved systems.
    fn solve(&self, block: &mut [f64], stride: usize) {
        for (line, multiplier) in self.multipliers.iter().enumerate() {
            let (before, after) = block[line * stride..][..2 * stride].split_at_mut(stride);
            after.iter_mut().zip(&*before).for_each(|(value, before)| *value -= multiplier * before);
        }
        let last = self.multipliers.len();
        block[last * stride..].iter_mut().for_each(|value| *value *= self.pivots[last]);
        for (line, multiplier) in self.multipliers.iter().enumerate().rev() {
            let (before, after) = block[line * stride..][..2 * stride].split_at_mut(stride);
            let pivot = self.pivots[line];
            before.iter_mut().zip(&*after).for_each(|(value, after)| *value = *value * pivot - multiplier * after);
        }
    }
}

/// Each cell's count of steps along the axes to a cell with a surrogate face.
pub fn distances_from_faces<const D: usize>(mesh: &SplitMesh<D>) -> Vec<u8> {
    let mut distances = vec![u8::MAX; mesh.grid.cell_count()];
    for cell in mesh.faces.iter().flat_map(|face| face.cells) {
        distances[cell] = 0;
    }
    let mut stride = 1;
    for count in mesh.grid.roots().shape() {
        for block in distances.chunks_exact_mut(stride * count) {
            for cell in stride..block.len() {
                block[cell] = block[cell].min(block[cell - stride].saturating_add(1));
            }
            for cell in (stride..block.len()).rev() {
                block[cell - stride] = block[cell - stride].min(block[cell].saturating_add(1));
            }
        }
        stride *= count;
    }
    distances
}
