//! The L² projection onto the continuous Q1 space of the split mesh.
//!
//! The unsplit grid's mass matrix is a product of tridiagonal ones, so it is solved directly. What splitting changes
//! decays by a factor of 2 − √3 per cell, so it is corrected by conjugate gradients in a band around the cracks.

use rustc_hash::FxHashMap;

use crate::{fem::Space, mesh::SplitMesh};

/// One value for each corner of a cell; 2D uses the first four.
pub type CornerValues = [f64; 8];

/// `∫ f N` for each corner's `N`, where `f` is multilinear with these values at the corners.
#[inline(always)]
pub fn moments<const D: usize>(mut values: CornerValues, volume: f64) -> CornerValues {
    let mut scale = volume;
    for axis in 0..D {
        // One axis's mass matrix is [[2, 1], [1, 2]] / 6.
        let before = values;
        for corner in 0..1 << D {
            values[corner] += before[corner] + before[corner ^ 1 << axis];
        }
        scale *= 1.0 / 6.0;
    }
    values[..1 << D].iter_mut().for_each(|value| *value *= scale);
    values
}

pub struct Projector<'a, const D: usize> {
    mesh: &'a SplitMesh<D>,
    axes: [Tridiagonal; D],
    correction: LocalCorrection<D>,
}

impl<'a, const D: usize> Projector<'a, D> {
    pub fn new(space: &Space<'a, D>) -> Self {
        let mesh = space.mesh;
        Self {
            mesh,
            axes: mesh.grid.widths().each_ref().map(|widths| Tridiagonal::mass(widths)),
            correction: LocalCorrection::new(space),
        }
    }

    /// Turns `∫ f N` at each node into the projection of `f`.
    pub fn solve(&self, values: &mut [f64]) {
        let loads: Vec<_> = self.correction.nodes.iter().map(|&node| values[node]).collect();
        let (vertices, copies) = values.split_at_mut(self.mesh.grid.vertex_count());
        for (&vertex, copy) in self.mesh.copies.iter().zip(&*copies) {
            vertices[vertex as usize] += copy;
        }
        let mut stride = 1;
        for axis in &self.axes {
            vertices.chunks_exact_mut(stride * axis.pivots.len()).for_each(|block| axis.solve(block, stride));
            stride *= axis.pivots.len();
        }
        for (&vertex, copy) in self.mesh.copies.iter().zip(copies) {
            *copy = vertices[vertex as usize];
        }
        self.correction.correct(&loads, values);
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
            before
                .iter_mut()
                .zip(&*after)
                .for_each(|(value, after)| *value = *value * self.pivots[line] - multiplier * after);
        }
    }
}

/// The cells near the cracks, with their nodes numbered anew.
struct LocalCorrection<const D: usize> {
    nodes: Vec<usize>,
    is_split: Vec<bool>,
    /// The inverse of the mass matrix's diagonal, but for a constant.
    preconditioner: Vec<f64>,
    corners: Vec<u32>,
    volumes: Vec<f64>,
}

impl<const D: usize> LocalCorrection<D> {
    /// In cells.
    const REACH: u8 = if D == 2 { 9 } else { 7 };

    fn new(space: &Space<'_, D>) -> Self {
        let mesh = space.mesh;
        let mut correction = Self {
            nodes: Vec::new(),
            is_split: Vec::new(),
            preconditioner: Vec::new(),
            corners: Vec::new(),
            volumes: Vec::new(),
        };
        let mut numbers = FxHashMap::default();
        let distances = distances_from_faces(mesh);
        for cell in (0..mesh.grid.cell_count()).filter(|&cell| distances[cell] <= Self::REACH) {
            let volume = space.element(cell).volume();
            correction.volumes.push(volume);
            for &node in mesh.nodes_of(cell) {
                let number = *numbers.entry(node).or_insert_with(|| {
                    correction.nodes.push(node as usize);
                    correction.preconditioner.push(0.0);
                    correction.nodes.len() - 1
                });
                correction.preconditioner[number] += volume;
                correction.corners.push(number as u32);
            }
        }
        correction.preconditioner.iter_mut().for_each(|volume| *volume = volume.recip());
        correction.is_split = correction.nodes.iter().map(|&node| node >= mesh.grid.vertex_count()).collect();
        for vertex in &mesh.copies {
            correction.is_split[numbers[vertex]] = true;
        }
        correction
    }

    fn multiply(&self, values: &[f64], product: &mut [f64]) {
        product.fill(0.0);
        for (nodes, &volume) in self.corners.chunks_exact(1 << D).zip(&self.volumes) {
            let mut local: CornerValues = [0.0; 8];
            for corner in 0..1 << D {
                local[corner] = values[nodes[corner] as usize];
            }
            let local = moments::<D>(local, volume);
            for corner in 0..1 << D {
                product[nodes[corner] as usize] += local[corner];
            }
        }
    }

    /// The unsplit grid's solution already satisfies the rows of the nodes that are not split.
    fn correct(&self, loads: &[f64], values: &mut [f64]) {
        let count = self.nodes.len();
        let mut solution: Vec<_> = self.nodes.iter().map(|&node| values[node]).collect();
        let mut product = vec![0.0; count];
        self.multiply(&solution, &mut product);
        let mut residual: Vec<_> =
            (0..count).map(|row| if self.is_split[row] { loads[row] - product[row] } else { 0.0 }).collect();
        let mut direction = vec![0.0; count];
        let energy =
            |residual: &[f64]| residual.iter().zip(&self.preconditioner).map(|(r, weight)| r * r * weight).sum::<f64>();
        let (mut current, mut momentum) = (energy(&residual), 0.0);
        let enough = current * (2.0 - 3.0_f64.sqrt()).powi(2 * i32::from(Self::REACH));
        // The condition number is at most 3^D, so the bound on the count matters only if the values overflow.
        for _ in 0..100 {
            if current <= enough.max(f64::MIN_POSITIVE) {
                break;
            }
            for row in 0..count {
                direction[row] = self.preconditioner[row] * residual[row] + momentum * direction[row];
            }
            self.multiply(&direction, &mut product);
            let step = current / direction.iter().zip(&product).map(|(a, b)| a * b).sum::<f64>();
            for row in 0..count {
                solution[row] += step * direction[row];
                residual[row] -= step * product[row];
            }
            let next = energy(&residual);
            (current, momentum) = (next, next / current);
        }
        for (&node, value) in self.nodes.iter().zip(solution) {
            values[node] = value;
        }
    }
}

/// Each cell's count of steps along the axes to a cell with a surrogate face.
fn distances_from_faces<const D: usize>(mesh: &SplitMesh<D>) -> Vec<u8> {
    let mut distances = vec![u8::MAX; mesh.grid.cell_count()];
    for cell in mesh.faces.iter().flat_map(|face| face.cells) {
        distances[cell] = 0;
    }
    let mut stride = 1;
    for count in mesh.grid.widths().iter().map(Vec::len) {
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
