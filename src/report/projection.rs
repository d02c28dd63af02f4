//! The L² projection onto the continuous Q1 space of the split mesh, as in section 4.5.1 of the paper.
//!
//! The unsplit grid's mass matrix is solved directly. What splitting changes decays by a factor of 2 − √3 per cell, so
//! it is corrected near the cracks, by conjugate gradients with Jacobi's preconditioner (Wathen, 1987).
//!
//! On a tree, where that projection is of first order at each change of level, a node takes the mean of its cells' values
//! there, each by the inverse of its width. That is exact for the slope of a parabola.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::tensor_grid::{UnsplitMass, distances_from_faces};
use crate::{fem::Space, geometry::Vector, mesh::SplitMesh};

/// One value for each corner of a cell; 2D uses the first four.
pub type CornerValues = [f64; 8];

/// `∫ f N` for each corner's `N`, where `f` is multilinear with these values at the corners.
#[inline(always)]
fn moments<const D: usize>(mut values: CornerValues, volume: f64) -> CornerValues {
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
    /// See [`Space::node_kinds`].
    pub node_kinds: Option<Arc<[u32]>>,
    mass: Mass<D>,
}

enum Mass<const D: usize> {
    Consistent(UnsplitMass<D>, LocalCorrection<D>),
    /// The sum of each node's weights.
    Weights(Vec<f64>),
}

impl<'a, const D: usize> Projector<'a, D> {
    pub fn new(space: &Space<'a, D>) -> Self {
        let mesh = space.mesh;
        let mass = if mesh.grid.leaves().is_none() {
            Mass::Consistent(UnsplitMass::new(mesh.grid.roots()), LocalCorrection::new(space))
        } else {
            let mut sums = vec![0.0; mesh.node_count()];
            for (cell, nodes) in mesh.corners.chunks_exact(1 << D).enumerate() {
                nodes.iter().for_each(|&node| sums[node as usize] += space.element(cell).size.sum().recip());
            }
            Mass::Weights(sums)
        };
        Self { mesh, node_kinds: space.node_kinds().map(Arc::from), mass }
    }

    /// What a cell of this size gives to each of its nodes, for the multilinear function with these values over `divisor`.
    #[inline(always)]
    pub fn moments(&self, values: CornerValues, size: &Vector<D>, divisor: f64) -> CornerValues {
        match self.mass {
            Mass::Consistent(..) => moments::<D>(values, size.product() / divisor),
            Mass::Weights(_) => {
                let weight = (divisor * size.sum()).recip();
                values.map(|value| value * weight)
            }
        }
    }

    /// A field at the nodes, projected from its means in the cells as the strain is. Where a reservoir's load jumps, the two then
    /// still balance.
    pub fn of_cell_means(&self, space: &Space<'_, D>, at_node: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.mesh.node_count()];
        for (cell, nodes) in self.mesh.corners.chunks_exact(1 << D).enumerate() {
            let mean = nodes.iter().map(|&node| at_node(node as usize)).sum::<f64>() / nodes.len() as f64;
            let moments = self.moments([mean; 8], &space.element(cell).size, 1.0);
            nodes.iter().zip(moments).for_each(|(&node, moment)| sums[node as usize] += moment);
        }
        self.solve(&mut sums);
        sums
    }

    /// Turns the sum of a function's moments at each node into its projection.
    pub fn solve(&self, values: &mut [f64]) {
        debug_assert_eq!(values.len(), self.mesh.node_count());
        let (unsplit, correction) = match &self.mass {
            Mass::Consistent(unsplit, correction) => (unsplit, correction),
            Mass::Weights(sums) => {
                values.iter_mut().zip(sums).for_each(|(value, sum)| *value /= sum);
                return self.mesh.hanging.interpolate(values, 1);
            }
        };
        let loads: Vec<_> = correction.nodes.iter().map(|&node| values[node]).collect();
        let (vertices, copies) = values.split_at_mut(self.mesh.grid.vertex_count());
        for (&vertex, copy) in self.mesh.copies.iter().zip(&*copies) {
            vertices[vertex as usize] += copy;
        }
        unsplit.solve(vertices);
        for (&vertex, copy) in self.mesh.copies.iter().zip(copies) {
            *copy = vertices[vertex as usize];
        }
        correction.correct(&loads, values);
    }
}

/// The cells near the cracks, with their nodes numbered anew.
#[derive(Default)]
struct LocalCorrection<const D: usize> {
    nodes: Vec<usize>,
    is_split: Vec<bool>,
    /// The inverse of the mass matrix's diagonal, but for a constant.
    preconditioner: Vec<f64>,
    corners: Vec<u32>,
    volumes: Vec<f64>,
}

impl<const D: usize> LocalCorrection<D> {
    /// In cells. The correction has then decayed to 7e-6, or to 1e-4 in 3D, where each layer costs more.
    const REACH: u8 = if D == 2 { 9 } else { 7 };

    fn new(space: &Space<'_, D>) -> Self {
        let mesh = space.mesh;
        let mut correction = Self::default();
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
