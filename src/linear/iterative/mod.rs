//! GMRES with a fixed-stress block preconditioner: one multigrid cycle for the scalar, then one for the vector.

mod algebraic;
mod blocks;
mod condensation;
mod geometric;
mod gmres;
mod lists;
mod multigrid;
mod sites;
mod smoother;
mod sparse;

use self::{
    algebraic::Algebraic,
    blocks::Blocks,
    condensation::Condensation,
    geometric::Geometric,
    gmres::{RESTART, gmres},
    multigrid::Multigrid,
    sites::{LANES, SCALAR, Sites},
    sparse::{Sparse, add_scaled, for_each_row},
};
use super::{Cost, problem::Problem, vector::Spare};
use crate::failure::Failure;

pub struct Iterative {
    sites: Sites,
    condensation: Condensation,
    /// By site; 0 in the lanes that are fixed or eliminated.
    row_scales: Vec<[f64; LANES]>,
    vector: Multigrid<LANES, 3>,
    scalar: Multigrid<1, 1>,
    coupling: Sparse<LANES, 1>,
    compliance: Vec<f64>,
    workspace: Spare<(Vec<Vec<f64>>, Fields)>,
}

#[derive(Default)]
struct Fields {
    vector: Field<LANES>,
    scalar: Field<1>,
}

#[derive(Default)]
struct Field<const R: usize> {
    rhs: Vec<[f64; R]>,
    x: Vec<[f64; R]>,
    scratch: Vec<[f64; R]>,
}

impl<const R: usize> Field<R> {
    /// Runs one cycle on the right-hand side that `load` gives by site.
    fn cycle<const C: usize>(&mut self, multigrid: &Multigrid<R, C>, load: impl Fn(usize, &mut [f64; R]) + Sync) {
        let size = multigrid.matrix.size();
        self.rhs.resize(size, [0.0; R]);
        self.x.resize(size, [0.0; R]);
        self.scratch.resize(multigrid.scratch_size(), [0.0; R]);
        for_each_row(&mut self.rhs, load);
        multigrid.cycle(&self.rhs, &mut self.x, &mut self.scratch);
    }
}

impl Iterative {
    pub fn new<const D: usize>(problem: &Problem<D>) -> Result<Self, Failure> {
        let (sites, condensation) = (Sites::new(problem), Condensation::new(problem));
        let mut row_scales = sites.spread(&problem.row_scales);
        condensation.eliminated(problem).for_each(|(.., unknown)| row_scales[sites.place(unknown).0] = [0.0; LANES]);
        let Blocks { vector, coupling, scalar, compliance } = Blocks::new(problem, &sites, &condensation, &row_scales)?;
        let (vector, scalar) = rayon::join(
            || Multigrid::new(vector, &mut Geometric::new(problem.lattice(), &sites), problem.control),
            || Multigrid::new(scalar, &mut Algebraic { vertices: &sites.vertices }, problem.control),
        );
        let (vector, scalar) = (vector?, scalar?);
        Ok(Self { sites, condensation, row_scales, vector, scalar, coupling, compliance, workspace: Spare::default() })
    }

    /// One cycle of GMRES that aims to leave `reduction` of the scaled `rhs`, unchecked. Gives its iterations.
    pub fn solve<const D: usize>(
        &self,
        problem: &Problem<D>,
        rhs: &[f64],
        solution: &mut [f64],
        reduction: f64,
    ) -> Result<usize, Failure> {
        self.workspace.with(|(basis, fields)| {
            basis.resize_with(basis.len().max(1), || vec![0.0; LANES * self.sites.count()]);
            basis[0].fill(0.0);
            let mut add = |unknown: usize, load: f64| {
                let (site, lane) = self.sites.place(unknown);
                basis[0][site * LANES + lane] += load * self.row_scales[site][lane];
            };
            (0..rhs.len()).filter(|&unknown| !problem.fixed[unknown]).for_each(|unknown| add(unknown, rhs[unknown]));
            self.condensation.pass_on(problem, rhs, add);
            let iterations = gmres(basis, reduction, |load, product| {
                self.precondition(load.as_chunks().0, fields);
                self.multiply(fields, product.as_chunks_mut().0);
                problem.control.check()
            })?;
            self.precondition(basis[0].as_chunks().0, fields);
            for_each_row(solution, |unknown, value| {
                *value = match self.sites.place(unknown) {
                    (site, lane) if self.row_scales[site][lane] == 0.0 => 0.0,
                    (site, SCALAR) => fields.scalar.x[site][0],
                    (site, lane) => fields.vector.x[site][lane],
                };
            });
            self.condensation.recover(problem, rhs, solution);
            Ok(iterations)
        })
    }

    /// Leaves the answer to a scaled load in the fields' `x`.
    fn precondition(&self, load: &[[f64; LANES]], Fields { vector, scalar }: &mut Fields) {
        let unscaled = |site: usize, lane: usize| match self.row_scales[site][lane] {
            0.0 => 0.0,
            scale => load[site][lane] / scale,
        };
        scalar.cycle(&self.scalar, |site, rhs| *rhs = [unscaled(site, SCALAR)]);
        vector.cycle(
            &self.vector,
            #[inline(always)]
            |site, rhs| {
                *rhs = [unscaled(site, 0), unscaled(site, 1), unscaled(site, 2), 0.0];
                add_scaled(rhs, -1.0, &self.coupling.product(site, &scalar.x, site));
            },
        );
    }

    /// The scaled matrix times the fields' `x`.
    fn multiply(&self, Fields { vector, scalar }: &Fields, product: &mut [[f64; LANES]]) {
        for_each_row(
            product,
            #[inline(always)]
            |site, product| {
                let mut sum = self.vector.matrix.product(site, &vector.x, site);
                add_scaled(&mut sum, 1.0, &self.coupling.product(site, &scalar.x, site));
                let [flow] = self.scalar.matrix.product(site, &scalar.x, site);
                *product = sum;
                product[SCALAR] += flow - self.compliance[site] * scalar.x[site][0];
                product.iter_mut().zip(&self.row_scales[site]).for_each(|(value, scale)| *value *= scale);
            },
        );
    }
}

/// What the solver costs, from the grid's shape alone.
pub fn estimate<const D: usize>(cells: [usize; D], irregular: f64) -> Cost {
    let sites: f64 = cells.iter().map(|&count| count as f64 + 1.0).product();
    // An irregular cell spoils the stencils around it, on every level.
    let unshared = (4.0 * irregular).min(1.0);
    Cost {
        bytes: sites * (800.0 + 8.0 * (LANES * RESTART) as f64 + 4500.0 * unshared),
        setup: sites * 1.2e5 * (1.0 + unshared),
        solve: sites * 1.5e5 * (1.0 + unshared),
    }
}
