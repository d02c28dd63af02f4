//! Sums the cells and patches into one stencil for each site, split by fields.

use rayon::prelude::*;

use super::{
    condensation::Condensation,
    lists::Lists,
    sites::{LANES, SCALAR, Sites, lane},
    sparse::{BAND, BandBuilder, Block, RowSum, Sparse},
};
use crate::{
    failure::Failure,
    linear::{Lattice, problem::Problem},
};

/// How many kinds' matrices a task remembers: enough for two lines of cells that all differ.
const REMEMBERED: usize = 509;

/// The matrix `[K G; B S]`, with zeros in the fixed rows and columns. The parts are apart so that a permeability that
/// differs in every cell leaves the stencils of the large ones shared.
pub struct Blocks {
    /// K, with B in the last lane.
    pub vector: Sparse<LANES, 3>,
    /// G
    pub coupling: Sparse<LANES, 1>,
    /// S plus `compliance`.
    pub scalar: Sparse<1, 1>,
    /// A diagonal stand-in for `−B K⁻¹ G`: the storage of fixed-stress splitting.
    pub compliance: Vec<f64>,
}

struct Assembly<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    sites: &'a Sites,
    condensation: &'a Condensation,
    /// 1 in the free lanes, and 0 in the others.
    free: Vec<[f64; LANES]>,
    /// The corners of cells at each site.
    corners: Lists<u32>,
    /// Each site's rows of patches, as (patch, row).
    patch_rows: Lists<(u32, u32)>,
}

#[derive(Clone, Default)]
struct Remembered {
    kind: Option<u32>,
    /// By the row's corner, then the column's.
    blocks: Vec<Block<LANES, LANES>>,
    /// Of one corner.
    compliance: f64,
}

impl Blocks {
    /// The lanes whose `row_scales` are 0 count as fixed.
    pub fn new<const D: usize>(
        problem: &Problem<D>,
        sites: &Sites,
        condensation: &Condensation,
        row_scales: &[[f64; LANES]],
    ) -> Result<Self, Failure> {
        let count = sites.count();
        let corners = problem.lattice().corners.iter().map(|&node| sites.of_node(node)).zip(0..);
        let patch_rows = (0..problem.patches().count()).flat_map(|patch| {
            let unknowns = problem.patch(patch).unknowns.iter().zip(0..);
            unknowns.map(move |(&unknown, row)| (sites.place(unknown as usize).0, (patch as u32, row)))
        });
        let assembly = Assembly {
            problem,
            sites,
            condensation,
            free: row_scales.iter().map(|scales| scales.map(|scale| f64::from(scale != 0.0))).collect(),
            corners: Lists::gather(count, corners),
            patch_rows: Lists::gather(count, patch_rows),
        };
        let mut compliance = vec![0.0; count];
        let scratch = || (RowSum::new(count, Block::default()), vec![Remembered::default(); REMEMBERED]);
        let bands =
            compliance.par_chunks_mut(BAND).enumerate().map_init(scratch, |(sum, memory), (band, compliance)| {
                let mut bands = (BandBuilder::default(), BandBuilder::default(), BandBuilder::default());
                for (site, compliance) in (band * BAND..).zip(compliance) {
                    problem.control.check()?;
                    *compliance = assembly.sum_row(site, sum, memory);
                    let sorted = sum.sorted();
                    bands.0.push(site, nonzero(&sorted, |block| [block[0], block[1], block[2]]));
                    bands.1.push(
                        site,
                        nonzero(&sorted, |block| [[block[SCALAR][0], block[SCALAR][1], block[SCALAR][2], 0.0]]),
                    );
                    bands.2.push(site, nonzero(&sorted, |block| [[block[SCALAR][SCALAR]]]));
                }
                Ok((bands.0.finish(), (bands.1.finish(), bands.2.finish())))
            });
        let (vector, (coupling, scalar)) = bands.collect::<Result<_, Failure>>()?;
        let (vector, coupling, scalar) =
            (Sparse { bands: vector }, Sparse { bands: coupling }, Sparse { bands: scalar });
        Ok(Self { vector, coupling, scalar, compliance })
    }
}

fn nonzero<const R: usize, const C: usize>(
    entries: &[(usize, &Block<LANES, LANES>)],
    part: impl Fn(&Block<LANES, LANES>) -> Block<R, C>,
) -> impl Iterator<Item = (usize, Block<R, C>)> {
    entries.iter().map(move |&(column, block)| (column, part(block))).filter(|entry| entry.1 != [[0.0; R]; C])
}

impl<const D: usize> Assembly<'_, D> {
    /// Leaves the site's row in `sum`, and gives the compliance that it has added to it.
    fn sum_row(&self, site: usize, sum: &mut RowSum<Block<LANES, LANES>>, memory: &mut [Remembered]) -> f64 {
        let pencil = self.problem.operator.pencil;
        let mut compliance = 0.0;
        sum.clear();
        if self.free[site] == [0.0; LANES] {
            return 0.0;
        }
        for &corner in &self.corners[site] {
            let (cell, corner) = (corner as usize >> D, corner as usize % (1 << D));
            let known = &mut memory[pencil.kinds[cell] as usize % REMEMBERED];
            if known.kind != Some(pencil.kinds[cell]) {
                self.remember(pencil.kinds[cell], known);
            }
            compliance += known.compliance;
            for (&node, block) in pencil.lattice.nodes_of(cell).iter().zip(&known.blocks[corner << D..]) {
                let total = sum.at(self.sites.of_node(node)).as_flattened_mut();
                total.iter_mut().zip(block.as_flattened()).for_each(|(total, entry)| *total += entry);
            }
        }
        for &(patch, row) in &self.patch_rows[site] {
            let entries = self.condensation.row(self.problem, patch as usize, row as usize);
            let patch = self.problem.patch(patch as usize);
            let own = self.sites.place(patch.unknowns[row as usize] as usize).1;
            for (&unknown, entry) in patch.unknowns.iter().zip(entries) {
                let (other, lane) = self.sites.place(unknown as usize);
                sum.at(other)[lane][own] += entry;
            }
        }
        if self.corners[site].is_empty() {
            compliance = self.own_compliance(site, sum);
        }
        sum.at(site)[SCALAR][SCALAR] += compliance;
        let rows = self.free[site];
        for (other, block) in sum.entries.iter_mut().filter(|entry| [rows, self.free[entry.0]] != [[1.0; LANES]; 2]) {
            for (column, free) in block.iter_mut().zip(self.free[*other]) {
                column.iter_mut().zip(rows).for_each(|(entry, row)| *entry *= row * free);
            }
        }
        compliance * rows[SCALAR]
    }

    fn remember(&self, kind: u32, known: &mut Remembered) {
        let (size, mut scratch) = (Lattice::<D>::CELL, Vec::new());
        let matrix = self.problem.operator.matrix(kind as usize, &mut scratch);
        known.kind = Some(kind);
        known.blocks.resize(1 << (2 * D), Block::default());
        for (column, entries) in matrix.chunks_exact(size).enumerate() {
            for (row, &entry) in entries.iter().enumerate() {
                let block = &mut known.blocks[((row / (D + 1)) << D) + column / (D + 1)];
                block[lane(column % (D + 1), D + 1)][lane(row % (D + 1), D + 1)] = entry;
            }
        }
        // A uniform scalar against a uniform stretch along x. For a Biot cell this is σ α² |cell| / (λ + 2G).
        let form = |row: usize, column: usize| -> f64 {
            let weight = |corner: usize, lane: usize| if lane == SCALAR { 1.0 } else { (corner & 1) as f64 - 0.5 };
            let blocks = known.blocks.iter().enumerate();
            blocks.map(|(pair, block)| weight(pair >> D, row) * block[column][row] * weight(pair, column)).sum()
        };
        known.compliance = (form(SCALAR, 0) * form(0, SCALAR) / form(0, 0)).abs() / f64::from(1 << D);
    }

    /// For an unknown that only patches touch, `−B K⁻¹ G` with K's diagonal, taking `G = −Bᵀ / σ`.
    fn own_compliance(&self, site: usize, sum: &RowSum<Block<LANES, LANES>>) -> f64 {
        let (shift, mut seen, mut compliance) = (self.problem.shift(), Vec::new(), 0.0);
        for &(patch, _) in self.patch_rows[site].iter().filter(|_| shift > 0.0) {
            seen.extend(&self.problem.patch(patch as usize).unknowns);
        }
        seen.sort_unstable();
        seen.dedup();
        for unknown in seen.into_iter().map(|unknown: u32| unknown as usize) {
            let (other, lane) = self.sites.place(unknown);
            if let Some(place) = sum.place(other).filter(|_| lane != SCALAR) {
                compliance += (sum.entries[place].1[lane][SCALAR] * self.problem.scales[unknown]).powi(2) / shift;
            }
        }
        compliance
    }
}
