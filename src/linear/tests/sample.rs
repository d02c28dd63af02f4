//! Biot problems on a cracked grid, made without the rest of the crate.

use std::{array::from_fn, sync::Arc};

use nalgebra::DMatrix;
use rustc_hash::FxHashMap;

use crate::linear::{CellMatrices, DofMap, Patch, Pencil, SolverGrid};

/// Pa
pub const MODULUS: f64 = 2e10;
/// m²/(Pa s)
pub const MOBILITY: f64 = 1e-15;
/// m
pub const WIDTH: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct BiotSample<const D: usize> {
    pub cells: [usize; D],
    /// Of the widths, from each cell to the next in the upper half of each axis.
    pub growth: f64,
    /// Of the mobility, between blocks of three cells.
    pub contrast: f64,
    pub compressibility: f64,
    /// The stiffness and transmissivity of a slanted crack, over a cell's own.
    pub crack: Option<f64>,
    /// Whether the crack has a pressure of its own.
    pub conduit: bool,
}

struct SampleCells<const D: usize> {
    /// Widths and mobility.
    kinds: Vec<([f64; D], f64)>,
    compressibility: f64,
}

impl<const D: usize> CellMatrices for SampleCells<D> {
    fn kind_count(&self) -> usize {
        self.kinds.len()
    }

    fn fill(&self, kind: usize, a: f64, m: f64, matrix: &mut [f64]) {
        let ((widths, mobility), size) = (self.kinds[kind], DofMap::<D>::CELL);
        for (i, j) in (0..1usize << D).flat_map(|i| (0..1usize << D).map(move |j| (i, j))) {
            // ∫ ∂ᵣNᵢ ∂ₛNⱼ, where an axis of D stands for no derivative.
            let integral = |r: usize, s: usize| -> f64 {
                let slope = |corner: usize, axis: usize| if corner >> axis & 1 == 1 { 1.0 } else { -1.0 };
                let along = |axis: usize| match (r == axis, s == axis) {
                    (true, true) => slope(i, axis) * slope(j, axis) / widths[axis],
                    (true, false) => slope(i, axis) / 2.0,
                    (false, true) => slope(j, axis) / 2.0,
                    (false, false) => widths[axis] / if (i ^ j) >> axis & 1 == 0 { 3.0 } else { 6.0 },
                };
                (0..D).map(along).product()
            };
            let laplacian: f64 = (0..D).map(|axis| integral(axis, axis)).sum();
            let lumped = if i == j { widths.iter().product::<f64>() / f64::from(1 << D) } else { 0.0 };
            for (r, s) in (0..=D).flat_map(|r| (0..=D).map(move |s| (r, s))) {
                matrix[(j * (D + 1) + s) * size + i * (D + 1) + r] = match (r == D, s == D) {
                    (false, false) => a * MODULUS * (integral(r, s) + integral(s, r) + f64::from(r == s) * laplacian),
                    (false, true) => -a * integral(r, D),
                    (true, false) => m * integral(D, s),
                    (true, true) => {
                        let storage = self.compressibility * lumped + 0.5 / MODULUS * (lumped - integral(D, D));
                        a * mobility * laplacian + m * storage
                    }
                };
            }
        }
    }
}

impl<const D: usize> BiotSample<D> {
    pub fn plain(cells: [usize; D]) -> Self {
        Self { cells, growth: 1.0, contrast: 1.0, compressibility: 1e-10, crack: None, conduit: false }
    }

    pub fn cracked(cells: [usize; D], law: f64) -> Self {
        Self { crack: Some(law), ..Self::plain(cells) }
    }

    /// The side of the crack's plane that a cell is on.
    fn is_above(&self, index: [usize; D]) -> bool {
        let place = |axis: usize| (index[axis] as f64 + 0.5) / self.cells[axis] as f64 - 0.5;
        (0..D).map(|axis| place(axis) * [-0.55, 1.0, 0.3][axis]).sum::<f64>() > 0.013
    }

    /// The pencil, and a clamped and drained side at the low end of x.
    pub fn build(&self) -> (Pencil<D>, Vec<bool>) {
        let widths = self.cells.map(|count| {
            (0..count).map(|i| WIDTH * self.growth.powi(i.saturating_sub(count / 2) as i32)).collect::<Vec<_>>()
        });
        let (count, points) = (self.cells.iter().product::<usize>(), self.cells.map(|count| count + 1));
        let vertex = |cell: usize, corner: usize| {
            let index = unravel(cell, self.cells);
            ravel(from_fn(|axis| index[axis] + (corner >> axis & 1)), points)
        };
        let mut vertices: Vec<usize> = (0..points.iter().product()).collect();
        let mut sides = vec![0; vertices.len()];
        let above: Vec<bool> = (0..count).map(|cell| self.is_above(unravel(cell, self.cells))).collect();
        (0..count << D).for_each(|i| sides[vertex(i >> D, i % (1 << D))] |= 1 << usize::from(above[i >> D]));
        // The crack ends inside the rock at a fifth of x.
        let is_split =
            |vertex: usize| self.crack.is_some() && sides[vertex] == 3 && 5 * (vertex % points[0]) > points[0];
        let mut copies = FxHashMap::default();
        let node = |i: usize| match vertex(i >> D, i % (1 << D)) {
            vertex if is_split(vertex) && above[i >> D] => *copies.entry(vertex).or_insert_with(|| {
                vertices.push(vertex);
                vertices.len() as u32 - 1
            }),
            vertex => vertex as u32,
        };
        let corners = (0..count << D).map(node).collect();
        let unknowns = vertices.len() * (D + 1) + if self.conduit { copies.len() } else { 0 };
        let dofs = DofMap {
            means: 0,
            grid: SolverGrid::new(widths.clone()),
            corners,
            nodes: vertices.len(),
            hanging: Default::default(),
            unknowns,
        };
        let fixed = (0..unknowns).map(|i| vertices.get(i / (D + 1)).is_some_and(|v| v % points[0] == 0)).collect();
        let (kinds, matrices) = self.kinds(&widths);
        let faces = (0..count).flat_map(|cell| (0..D).map(move |axis| (cell, axis)));
        let patches = faces.filter_map(|(cell, axis)| self.patch(&dofs, cell, axis)).collect();
        (Pencil { dofs, kinds, matrices: Arc::new(matrices), patches, stalls_multigrid: false }, fixed)
    }

    fn kinds(&self, widths: &[Vec<f64>; D]) -> (Vec<u32>, SampleCells<D>) {
        let (mut known, mut kinds) = (FxHashMap::default(), Vec::new());
        let kind = |cell: usize| {
            let index = unravel(cell, self.cells);
            let widths: [f64; D] = from_fn(|axis| widths[axis][index[axis]]);
            let open = fastrand::Rng::with_seed(ravel(index.map(|i| i / 3), self.cells) as u64).f64() < 0.3;
            let mobility = MOBILITY * if open { self.contrast } else { 1.0 };
            *known.entry((widths.map(f64::to_bits), mobility.to_bits())).or_insert_with(|| {
                kinds.push((widths, mobility));
                kinds.len() as u32 - 1
            })
        };
        let of_cells = (0..self.cells.iter().product()).map(kind).collect();
        (of_cells, SampleCells { kinds, compressibility: self.compressibility })
    }

    /// Springs between the sides of the face above `cell`, with an unsymmetric part over both cells.
    fn patch(&self, dofs: &DofMap<D>, cell: usize, axis: usize) -> Option<Patch> {
        let mut index = unravel(cell, self.cells);
        index[axis] += 1;
        let other = (index[axis] < self.cells[axis]).then(|| ravel(index, self.cells))?;
        let nodes = [dofs.nodes_of(cell), dofs.nodes_of(other)].concat();
        let sides = (0..1usize << D).filter(|corner| corner >> axis & 1 == 1).map(|i| (i, (1 << D) + (i ^ 1 << axis)));
        let sides: Vec<_> = sides.filter(|&(i, j)| nodes[i] != nodes[j]).collect();
        let law = self.crack.filter(|_| !sides.is_empty())?;
        let mut unknowns: Vec<u32> =
            nodes.iter().flat_map(|&n| (0..=D as u32).map(move |f| n * (D as u32 + 1) + f)).collect();
        let (nodal, vertices) = (unknowns.len(), self.cells.iter().map(|count| count + 1).product::<usize>());
        let own = |&(i, j): &(usize, usize)| nodes[i].max(nodes[j]) + (dofs.nodes * (D + 1) - vertices) as u32;
        unknowns.extend(sides.iter().filter(|_| self.conduit).map(own));
        let mut stiffness = DMatrix::zeros(unknowns.len(), unknowns.len());
        let mut coupling = |[i, j]: [usize; 2], [k, l]: [usize; 2], size: f64| {
            for (row, column, sign) in [(i, k, 1.0), (i, l, -1.0), (j, k, -1.0), (j, l, 1.0)] {
                stiffness[(row, column)] += sign * size * WIDTH.powi(D as i32 - 2);
            }
        };
        for (side, &(i, j)) in sides.iter().enumerate() {
            for field in 0..=D {
                let size = if field == D { MOBILITY } else { MODULUS };
                let [pair, behind] = [[i, j], [i ^ 1 << axis, j ^ 1 << axis]].map(|at| at.map(|i| i * (D + 1) + field));
                coupling(pair, pair, law * size);
                coupling(pair, behind, 0.03 * law.min(1.0) * size);
            }
            if self.conduit {
                [i, j]
                    .map(|i| [i * (D + 1) + D, nodal + side])
                    .into_iter()
                    .for_each(|pair| coupling(pair, pair, MOBILITY));
                (0..side).for_each(|other| {
                    coupling([nodal + side, nodal + other], [nodal + side, nodal + other], 1e4 * MOBILITY)
                });
            }
        }
        Some(Patch { cells: vec![cell, other], unknowns, stiffness, storage: None })
    }
}

/// The sample numbers its cells and vertices by itself, x fastest, so that it also checks the solvers' grid.
fn unravel<const D: usize>(number: usize, shape: [usize; D]) -> [usize; D] {
    from_fn(|axis| number / shape[..axis].iter().product::<usize>() % shape[axis])
}

fn ravel<const D: usize>(index: [usize; D], shape: [usize; D]) -> usize {
    (0..D).map(|axis| index[axis] * shape[..axis].iter().product::<usize>()).sum()
}
