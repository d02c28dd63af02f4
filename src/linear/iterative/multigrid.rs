//! A V(1,1) cycle with Galerkin coarse matrices, for any way of coarsening (Trottenberg, Oosterlee and Schüller, 2001).

use rayon::prelude::*;

use super::{
    smoother::Smoother,
    stencil_matrix::{Block, CHUNK_ROWS, ChunkBuilder, RowAccumulator, StencilMatrix, add_scaled},
    transfer::{Transfer, add_product, weights},
};
use crate::{control::Control, failure::Failure, linear::direct::DenseSolver};

/// A level with no more unknowns than this is solved exactly. Its dense factor takes 4 MB and some milliseconds.
const COARSEST: usize = 700;
/// The share by which the coarsest diagonal grows. Coarse functions on a sliver of rock may be dependent.
const REGULARIZATION: f64 = 1e-11;

pub trait Coarsening<const R: usize, const C: usize> {
    /// Whether a cycle may read its matrices in single precision.
    const IS_ROUNDED: bool;

    /// The vertex of each point on the present level, or nothing if they have none.
    fn vertices(&self) -> &[usize];

    /// Moves to the next level. Gives the interpolation from it, or `None` if there is none.
    fn coarsen(&mut self, matrix: &StencilMatrix<R, C>, control: &Control) -> Result<Option<Transfer>, Failure>;
}

pub struct Multigrid<const R: usize, const C: usize> {
    pub matrix: StencilMatrix<R, C>,
    solver: LevelSolver<R, C>,
}

enum LevelSolver<const R: usize, const C: usize> {
    Exact(DenseSolver),
    Cycle(Smoother<R, C>, Option<Box<CoarseLevel<R, C>>>),
}

struct CoarseLevel<const R: usize, const C: usize> {
    interpolation: Transfer,
    restriction: Transfer,
    level: Multigrid<R, C>,
}

impl<const R: usize, const C: usize> Multigrid<R, C> {
    pub fn new(
        matrix: StencilMatrix<R, C>,
        coarsening: &mut impl Coarsening<R, C>,
        control: &Control,
    ) -> Result<Self, Failure> {
        Self::level(matrix, true, coarsening, control)
    }

    /// Only the finest matrix keeps its exact entries.
    fn level<G: Coarsening<R, C>>(
        mut matrix: StencilMatrix<R, C>,
        is_finest: bool,
        coarsening: &mut G,
        control: &Control,
    ) -> Result<Self, Failure> {
        if let Some(exact) = exact(&matrix, control) {
            return Ok(Self { matrix, solver: LevelSolver::Exact(exact) });
        }
        let smoother = Smoother::new(&matrix, coarsening.vertices());
        let coarser = coarsening.coarsen(&matrix, control)?.map(|interpolation| {
            assert_eq!(interpolation.rows(), matrix.size());
            let restriction = interpolation.transpose_view().to_csr();
            let coarse = galerkin(&restriction, &matrix, &interpolation, control)?;
            if G::IS_ROUNDED {
                matrix.round(is_finest);
            }
            let level = Self::level(coarse, false, coarsening, control)?;
            Ok::<_, Failure>(Box::new(CoarseLevel { interpolation, restriction, level }))
        });
        Ok(Self { solver: LevelSolver::Cycle(smoother, coarser.transpose()?), matrix })
    }

    /// The points of scratch space that a cycle needs.
    pub fn scratch_size(&self) -> usize {
        match &self.solver {
            LevelSolver::Cycle(_, Some(coarser)) => {
                2 * coarser.restriction.rows() + coarser.level.scratch_size().max(self.matrix.size())
            }
            _ => 0,
        }
    }

    /// Sets `x` near the solution. Its fixed components, and those from `C` on, mean nothing.
    pub fn cycle(&self, rhs: &[[f64; R]], x: &mut [[f64; R]], scratch: &mut [[f64; R]]) {
        let (smoother, coarser) = match &self.solver {
            LevelSolver::Cycle(smoother, coarser) => (smoother, coarser),
            LevelSolver::Exact(exact) => {
                let mut values: Vec<f64> = rhs.iter().flat_map(|point| &point[..C]).copied().collect();
                exact.solve(&mut values);
                return x.iter_mut().zip(values.chunks_exact(C)).for_each(|(x, values)| x[..C].copy_from_slice(values));
            }
        };
        smoother.forward(&self.matrix, rhs, x);
        if let Some(CoarseLevel { interpolation, restriction, level }) = coarser.as_deref() {
            let (coarse, scratch) = scratch.split_at_mut(2 * restriction.rows());
            let (coarse_rhs, coarse_x) = coarse.split_at_mut(restriction.rows());
            smoother.residual(&self.matrix, rhs, x, &mut scratch[..x.len()]);
            coarse_rhs.fill([0.0; R]);
            add_product(restriction, scratch, coarse_rhs);
            level.cycle(coarse_rhs, coarse_x, scratch);
            add_product(interpolation, coarse_x, x);
        }
        smoother.backward(&self.matrix, rhs, x);
    }
}

fn exact<const R: usize, const C: usize>(matrix: &StencilMatrix<R, C>, control: &Control) -> Option<DenseSolver> {
    let size = Some(C * matrix.size()).filter(|&size| size <= COARSEST)?;
    let mut entries = vec![0.0; size * size];
    for row in 0..size {
        for (point, block) in matrix.entries(row / C) {
            (0..C).for_each(|component| entries[(point * C + component) * size + row] = block[component][row % C]);
        }
        let diagonal = &mut entries[row * (size + 1)];
        *diagonal = if *diagonal == 0.0 { 1.0 } else { *diagonal * (1.0 + REGULARIZATION) };
    }
    DenseSolver::new(size, entries, control)
}

/// `restriction matrix interpolation`, row by row (Gustavson, 1978). Two products of `sprs` take a fifth more
/// instructions even for the scalar, need every row stored, and cannot be cancelled.
fn galerkin<const R: usize, const C: usize>(
    restriction: &Transfer,
    matrix: &StencilMatrix<R, C>,
    interpolation: &Transfer,
    control: &Control,
) -> Result<StencilMatrix<R, C>, Failure> {
    #[inline(always)]
    fn add<const R: usize, const C: usize>(sum: &mut Block<R, C>, weight: f64, block: &Block<R, C>) {
        for column in 0..C {
            add_scaled(&mut sum[column], weight, &block[column]);
        }
    }
    let size = restriction.rows();
    let chunk = |(fine, coarse): &mut (RowAccumulator<Block<R, C>>, RowAccumulator<Block<R, C>>), first: usize| {
        let mut chunk = ChunkBuilder::default();
        for row in first..size.min(first + CHUNK_ROWS) {
            control.check()?;
            fine.clear();
            coarse.clear();
            for (source, weight) in weights(restriction, row) {
                matrix.entries(source).for_each(|(column, block)| add(fine.at(column), weight, block));
            }
            for (column, block) in &fine.entries {
                weights(interpolation, *column).for_each(|(to, weight)| add(coarse.at(to), weight, block));
            }
            chunk.push(row, coarse.sorted().into_iter().map(|(column, block)| (column, *block)));
        }
        Ok(chunk.finish())
    };
    let sums = || (RowAccumulator::new(interpolation.rows(), [[0.0; R]; C]), RowAccumulator::new(size, [[0.0; R]; C]));
    let chunks = (0..size).into_par_iter().step_by(CHUNK_ROWS).map_init(sums, chunk);
    chunks.collect::<Result<_, Failure>>().map(StencilMatrix)
}
