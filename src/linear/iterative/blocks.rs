//! Sums the cells and patches into one stencil for each point, split by fields.

use std::ops::Range;

use rayon::prelude::*;

use super::{
    condensation::Condensation,
    lists::Lists,
    numbering::{COMPONENTS, PointNumbering, SCALAR, component},
    stencil_matrix::{Block, CHUNK_ROWS, ChunkBuilder, RowAccumulator, StencilMatrix},
};
use crate::{
    failure::Failure,
    linear::{
        pencil::{DofMap, Patch},
        system::SystemMatrix,
    },
};

/// How many kinds' matrices a task caches: enough for two lines of cells that all differ, and a prime, so that
/// the lines do not evict each other.
const CACHED_KINDS: usize = 509;

/// The matrix `[K G; B S]`, with zeros in the fixed rows and columns. The parts are apart so that a permeability that
/// differs in every cell leaves the stencils of the large ones shared.
pub struct BlockSystem {
    /// K, with B in the last component.
    pub vector: StencilMatrix<COMPONENTS, 3>,
    /// G
    pub coupling: StencilMatrix<COMPONENTS, 1>,
    /// S plus `compliance`.
    pub scalar: StencilMatrix<1, 1>,
    /// A diagonal approximation of `−B K⁻¹ G`, the storage of fixed-stress splitting, and of what the means add to S.
    pub compliance: Vec<f64>,
}

/// All that couples two points.
type PointBlock = Block<COMPONENTS, COMPONENTS>;

struct RowAssembler<'a, const D: usize> {
    system: &'a SystemMatrix<'a, D>,
    numbering: &'a PointNumbering,
    condensation: &'a Condensation,
    lumped_means: &'a [f64],
    /// 1 in the free components, and 0 in the others.
    free: Vec<[f64; COMPONENTS]>,
    /// The corners of cells at each point, and those that hang on it.
    corners: Lists<u32>,
    /// The same for the rows of patches, as the patch, the first row and the count of rows.
    patch_rows: Lists<[u32; 3]>,
}

#[derive(Clone, Default)]
struct CachedCell {
    kind: Option<u32>,
    /// By the row's corner, then the column's.
    blocks: Vec<PointBlock>,
    /// Of one corner.
    compliance: f64,
}

impl BlockSystem {
    /// The components whose `row_scales` are 0 count as fixed.
    pub fn new<const D: usize>(
        system: &SystemMatrix<D>,
        numbering: &PointNumbering,
        condensation: &Condensation,
        row_scales: &[[f64; COMPONENTS]],
        lumped_means: &[f64],
    ) -> Result<Self, Failure> {
        let count = numbering.count();
        let dofs = system.dofs();
        let corners = dofs.corners.iter().zip(0..).flat_map(|(node, corner)| {
            dofs.hanging.sources_of(node).iter().map(move |&source| (numbering.of_node(source), corner))
        });
        // A tangent is zero wherever nothing yields.
        let acts = |patch: &Patch| patch.storage.is_some() || patch.stiffness.iter().any(|&entry| entry != 0.0);
        let acting = system.patches().zip(0..).filter(|(patch, _)| !dofs.has_means(patch) && acts(patch));
        let acting: Vec<_> = acting.collect();
        let patch_rows = acting.iter().flat_map(|&(patch, index)| {
            points_of(dofs, patch).flat_map(move |rows| {
                let entry = [index, rows.start as u32, rows.len() as u32];
                dofs.sources_of(patch.unknowns[rows.start])
                    .map(move |source| (numbering.place(source as usize).0, entry))
            })
        });
        let (corners, patch_rows) = (Lists::gather(count, corners), Lists::gather(count, patch_rows));
        let free = row_scales.iter().map(|scales| scales.map(|scale| f64::from(scale != 0.0))).collect();
        let assembler = RowAssembler { system, numbering, condensation, lumped_means, free, corners, patch_rows };
        let mut compliance = vec![0.0; count];
        let scratch = || (RowAccumulator::new(count, Block::default()), vec![CachedCell::default(); CACHED_KINDS]);
        let chunks =
            compliance.par_chunks_mut(CHUNK_ROWS).enumerate().map_init(scratch, |(sum, cache), (chunk, compliance)| {
                let mut chunks = (ChunkBuilder::default(), ChunkBuilder::default(), ChunkBuilder::default());
                for (point, compliance) in (chunk * CHUNK_ROWS..).zip(compliance) {
                    system.control.check()?;
                    *compliance = assembler.sum_row(point, sum, cache);
                    let sorted = sum.sorted();
                    chunks.0.push(point, nonzero(&sorted, |block| [block[0], block[1], block[2]]));
                    chunks.1.push(point, nonzero(&sorted, |&[.., [x, y, z, _]]| [[x, y, z, 0.0]]));
                    chunks.2.push(point, nonzero(&sorted, |block| [[block[SCALAR][SCALAR]]]));
                }
                Ok((chunks.0.finish(), (chunks.1.finish(), chunks.2.finish())))
            });
        let (vector, (coupling, scalar)) = chunks.collect::<Result<_, Failure>>()?;
        let (vector, coupling, scalar) = (StencilMatrix(vector), StencilMatrix(coupling), StencilMatrix(scalar));
        Ok(Self { vector, coupling, scalar, compliance })
    }
}

/// The runs of a patch's rows that belong to one node, or to one unknown that only patches touch.
fn points_of<'p, const D: usize>(
    dofs: &DofMap<D>,
    patch: &'p Patch,
) -> impl Iterator<Item = Range<usize>> + Clone + use<'p, D> {
    let (nodal, unknowns) = (dofs.nodes * (D + 1), &patch.unknowns);
    let follows = move |row: usize| {
        let unknown = unknowns[row] as usize;
        unknown == unknowns[row - 1] as usize + 1 && unknown < nodal && !unknown.is_multiple_of(D + 1)
    };
    let from = move |start: usize| {
        (start < unknowns.len())
            .then(|| start..(start + 1..unknowns.len()).find(|&row| !follows(row)).unwrap_or(unknowns.len()))
    };
    std::iter::successors(from(0), move |run| from(run.end))
}

fn nonzero<const R: usize, const C: usize>(
    entries: &[(usize, &PointBlock)],
    part: impl Fn(&PointBlock) -> Block<R, C>,
) -> impl Iterator<Item = (usize, Block<R, C>)> {
    entries.iter().map(move |&(column, block)| (column, part(block))).filter(|entry| entry.1 != [[0.0; R]; C])
}

impl<const D: usize> RowAssembler<'_, D> {
    /// Leaves the point's row in `sum`, and gives the compliance that it has added to it.
    fn sum_row(&self, point: usize, sum: &mut RowAccumulator<PointBlock>, cache: &mut [CachedCell]) -> f64 {
        let pencil = self.system.operator.pencil;
        let mut compliance = 0.0;
        sum.clear();
        if self.free[point] == [0.0; COMPONENTS] {
            return 0.0;
        }
        for &corner in &self.corners[point] {
            let (cell, corner) = (corner as usize >> D, corner as usize % (1 << D));
            let known = &mut cache[pencil.kinds[cell] as usize % CACHED_KINDS];
            if known.kind != Some(pencil.kinds[cell]) {
                self.cache(pencil.kinds[cell], known);
            }
            let nodes = pencil.dofs.nodes_of(cell);
            let own_share = (pencil.dofs.hanging.sources_of(&nodes[corner]).len() as f64).recip();
            compliance += own_share * known.compliance;
            for (node, block) in nodes.iter().zip(&known.blocks[corner << D..]) {
                let sources = pencil.dofs.hanging.sources_of(node);
                let share = own_share / sources.len() as f64;
                for &source in sources {
                    let total = sum.at(self.numbering.of_node(source)).as_flattened_mut();
                    total.iter_mut().zip(block.as_flattened()).for_each(|(total, entry)| *total += share * entry);
                }
            }
        }
        for &[patch, first, count] in &self.patch_rows[point] {
            self.add_patch(patch as usize, first as usize..(first + count) as usize, sum);
        }
        if self.corners[point].is_empty() {
            compliance = self.own_compliance(point, sum);
        }
        compliance += self.lumped_means[point];
        sum.at(point)[SCALAR][SCALAR] += compliance;
        let rows = self.free[point];
        let has_fixed = |other: usize| [rows, self.free[other]] != [[1.0; COMPONENTS]; 2];
        for (other, block) in sum.entries.iter_mut().filter(|entry| has_fixed(entry.0)) {
            for (column, free) in block.iter_mut().zip(self.free[*other]) {
                column.iter_mut().zip(rows).for_each(|(entry, row)| *entry *= row * free);
            }
        }
        compliance * rows[SCALAR]
    }

    /// Adds those of a patch's rows that belong to the point.
    fn add_patch(&self, index: usize, rows: Range<usize>, sum: &mut RowAccumulator<PointBlock>) {
        let (dofs, patch, shift) = (self.system.dofs(), self.system.patch(index), self.system.shift());
        let component_of = |row: usize| self.numbering.place(patch.unknowns[row] as usize).1;
        let own: [usize; COMPONENTS] = std::array::from_fn(|row| component_of((rows.start + row).min(rows.end - 1)));
        let condensed: Vec<_> = rows.clone().map_while(|row| self.condensation.row(self.system, index, row)).collect();
        let own_sources = dofs.sources_of(patch.unknowns[rows.start]).len();
        for columns in points_of(dofs, patch) {
            let (mut block, sources) = (PointBlock::default(), dofs.sources_of(patch.unknowns[columns.start]));
            for column in columns {
                let entries = &mut block[component_of(column)];
                for (place, row) in rows.clone().enumerate() {
                    entries[own[place]] =
                        condensed.get(place).map_or_else(|| patch.entry(1.0, shift, row, column), |row| row[column]);
                }
            }
            let share = ((own_sources * sources.len()) as f64).recip();
            for source in sources {
                let total = sum.at(self.numbering.place(source as usize).0).as_flattened_mut();
                total.iter_mut().zip(block.as_flattened()).for_each(|(total, entry)| *total += share * entry);
            }
        }
    }

    fn cache(&self, kind: u32, known: &mut CachedCell) {
        let (size, mut scratch) = (DofMap::<D>::CELL, Vec::new());
        let matrix = self.system.operator.matrix(kind as usize, &mut scratch);
        known.kind = Some(kind);
        known.blocks.resize(1 << (2 * D), Block::default());
        for (column, entries) in matrix.chunks_exact(size).enumerate() {
            for (row, &entry) in entries.iter().enumerate() {
                let block = &mut known.blocks[((row / (D + 1)) << D) + column / (D + 1)];
                block[component(column % (D + 1), D + 1)][component(row % (D + 1), D + 1)] = entry;
            }
        }
        // A uniform scalar against a uniform stretch along x. For a Biot cell this is σ α² |cell| / (λ + 2G).
        let form = |row: usize, column: usize| -> f64 {
            let weight = |corner: usize, field: usize| if field == SCALAR { 1.0 } else { (corner & 1) as f64 - 0.5 };
            let blocks = known.blocks.iter().enumerate();
            blocks.map(|(pair, block)| weight(pair >> D, row) * block[column][row] * weight(pair, column)).sum()
        };
        known.compliance = (form(SCALAR, 0) * form(0, SCALAR) / form(0, 0)).abs() / f64::from(1 << D);
    }

    /// For an unknown that only patches touch, `−B K⁻¹ G` with K's diagonal, taking `G = −Bᵀ / σ`.
    fn own_compliance(&self, point: usize, sum: &RowAccumulator<PointBlock>) -> f64 {
        let (shift, mut seen, mut compliance) = (self.system.shift(), Vec::new(), 0.0);
        for &[patch, ..] in self.patch_rows[point].iter().filter(|_| shift > 0.0) {
            seen.extend(&self.system.patch(patch as usize).unknowns);
        }
        seen.sort_unstable();
        seen.dedup();
        for unknown in seen.into_iter().map(|unknown: u32| unknown as usize) {
            let (other, component) = self.numbering.place(unknown);
            if let Some(place) = sum.place(other).filter(|_| component != SCALAR) {
                compliance += (sum.entries[place].1[component][SCALAR] * self.system.scales[unknown]).powi(2) / shift;
            }
        }
        compliance
    }
}
