//! A multigrid cycle with Galerkin coarse matrices, for any way of coarsening.

use rayon::prelude::*;

use super::{
    lists::Lists,
    smoother::Smoother,
    sparse::{BAND, BandBuilder, Block, RowSum, Sparse, add_scaled, for_each_row},
};
use crate::{control::Control, failure::Failure, linear::direct::DenseSolver};

/// A level with no more unknowns than this is solved exactly.
const COARSEST: usize = 700;
/// The share by which the coarsest diagonal grows. Coarse functions on a sliver of rock may be dependent.
const REGULARIZATION: f64 = 1e-11;

/// For each row, its columns and their weights.
pub type Weights = Lists<(u32, f32)>;

pub trait Coarsening<const R: usize, const C: usize> {
    /// The vertex of each site on the present level, or nothing if they have none.
    fn vertices(&self) -> &[u32];

    /// Moves to the next level. Gives the interpolation from it and its count of sites, or `None` if there is none.
    fn coarsen(&mut self, matrix: &Sparse<R, C>, control: &Control) -> Result<Option<(Weights, usize)>, Failure>;
}

pub struct Multigrid<const R: usize, const C: usize> {
    pub matrix: Sparse<R, C>,
    method: Method<R, C>,
}

enum Method<const R: usize, const C: usize> {
    Exact(DenseSolver),
    Cycle(Smoother<R, C>, Option<Box<Coarser<R, C>>>),
}

struct Coarser<const R: usize, const C: usize> {
    interpolation: Weights,
    restriction: Weights,
    level: Multigrid<R, C>,
}

impl<const R: usize, const C: usize> Multigrid<R, C> {
    pub fn new(
        matrix: Sparse<R, C>,
        coarsening: &mut impl Coarsening<R, C>,
        control: &Control,
    ) -> Result<Self, Failure> {
        if let Some(exact) = exact(&matrix, control) {
            return Ok(Self { matrix, method: Method::Exact(exact) });
        }
        let smoother = Smoother::new(&matrix, coarsening.vertices());
        let coarser = coarsening.coarsen(&matrix, control)?.map(|(interpolation, size)| {
            let transposed = (0..interpolation.count()).flat_map(|row| {
                interpolation[row].iter().map(move |&(column, weight)| (column as usize, (row as u32, weight)))
            });
            let restriction = Lists::gather(size, transposed);
            let level = Self::new(galerkin(&restriction, &matrix, &interpolation, control)?, coarsening, control)?;
            Ok::<_, Failure>(Box::new(Coarser { interpolation, restriction, level }))
        });
        Ok(Self { method: Method::Cycle(smoother, coarser.transpose()?), matrix })
    }

    /// The sites of scratch space that a cycle needs.
    pub fn scratch_size(&self) -> usize {
        match &self.method {
            Method::Cycle(_, Some(coarser)) => {
                2 * coarser.restriction.count() + coarser.level.scratch_size().max(self.matrix.size())
            }
            _ => 0,
        }
    }

    /// Sets `x` near the solution. Its fixed lanes, and those from `C` on, mean nothing.
    pub fn cycle(&self, rhs: &[[f64; R]], x: &mut [[f64; R]], scratch: &mut [[f64; R]]) {
        let (smoother, coarser) = match &self.method {
            Method::Cycle(smoother, coarser) => (smoother, coarser),
            Method::Exact(exact) => {
                let mut values: Vec<f64> = rhs.iter().flat_map(|site| &site[..C]).copied().collect();
                exact.solve(&mut values);
                return x.iter_mut().zip(values.chunks_exact(C)).for_each(|(x, values)| x[..C].copy_from_slice(values));
            }
        };
        for_each_row(x, |_, x| *x = [0.0; R]);
        smoother.sweep(&self.matrix, rhs, x, true);
        if let Some(Coarser { interpolation, restriction, level }) = coarser.as_deref() {
            let (coarse, scratch) = scratch.split_at_mut(2 * restriction.count());
            let (coarse_rhs, coarse_x) = coarse.split_at_mut(restriction.count());
            for_each_row(
                &mut scratch[..x.len()],
                #[inline(always)]
                |row, residual| {
                    *residual = rhs[row];
                    add_scaled(residual, -1.0, &self.matrix.product(row, x, row));
                },
            );
            for_each_row(coarse_rhs, |row, value| *value = combine(&restriction[row], scratch, [0.0; R]));
            level.cycle(coarse_rhs, coarse_x, scratch);
            for_each_row(x, |row, value| *value = combine(&interpolation[row], coarse_x, *value));
        }
        smoother.sweep(&self.matrix, rhs, x, false);
    }
}

#[inline(always)]
fn combine<const R: usize>(weights: &[(u32, f32)], values: &[[f64; R]], mut sum: [f64; R]) -> [f64; R] {
    for &(column, weight) in weights {
        add_scaled(&mut sum, weight.into(), &values[column as usize]);
    }
    sum
}

fn exact<const R: usize, const C: usize>(matrix: &Sparse<R, C>, control: &Control) -> Option<DenseSolver> {
    let size = Some(C * matrix.size()).filter(|&size| size <= COARSEST)?;
    let mut entries = vec![0.0; size * size];
    for row in 0..size {
        for (site, block) in matrix.entries(row / C) {
            (0..C).for_each(|lane| entries[(site * C + lane) * size + row] = block[lane][row % C]);
        }
        let diagonal = &mut entries[row * (size + 1)];
        *diagonal = if *diagonal == 0.0 { 1.0 } else { *diagonal * (1.0 + REGULARIZATION) };
    }
    DenseSolver::new(size, entries, control)
}

/// `restriction matrix interpolation`
fn galerkin<const R: usize, const C: usize>(
    restriction: &Weights,
    matrix: &Sparse<R, C>,
    interpolation: &Weights,
    control: &Control,
) -> Result<Sparse<R, C>, Failure> {
    #[inline(always)]
    fn add<const R: usize, const C: usize>(sum: &mut Block<R, C>, weight: f32, block: &Block<R, C>) {
        for column in 0..C {
            add_scaled(&mut sum[column], weight.into(), &block[column]);
        }
    }
    let size = restriction.count();
    let band = |(fine, coarse): &mut (RowSum<Block<R, C>>, RowSum<Block<R, C>>), first: usize| {
        let mut band = BandBuilder::default();
        for row in first..size.min(first + BAND) {
            control.check()?;
            fine.clear();
            coarse.clear();
            for &(source, weight) in &restriction[row] {
                matrix.entries(source as usize).for_each(|(column, block)| add(fine.at(column), weight, block));
            }
            for (column, block) in &fine.entries {
                interpolation[*column].iter().for_each(|&(to, weight)| add(coarse.at(to as usize), weight, block));
            }
            band.push(row, coarse.sorted().into_iter().map(|(column, block)| (column, *block)));
        }
        Ok(band.finish())
    };
    let sums = || (RowSum::new(interpolation.count(), [[0.0; R]; C]), RowSum::new(size, [[0.0; R]; C]));
    Ok(Sparse { bands: (0..size).into_par_iter().step_by(BAND).map_init(sums, band).collect::<Result<_, Failure>>()? })
}
