//! GMRES with a fixed-stress block preconditioner: one multigrid cycle for the scalar, then one for the vector.
//!
//! The split is that of Kim, Tchelepi and Juanes (2011), used as a preconditioner as by White, Castelletto and Tchelepi
//! (2016). The vector is the displacement, and the scalar is the pressure.

mod algebraic;
mod blocks;
mod condensation;
mod geometric;
mod gmres;
mod lists;
mod means;
mod multigrid;
mod numbering;
mod smoother;
mod stencil_matrix;
mod transfer;

use self::{
    algebraic::AlgebraicCoarsening,
    blocks::BlockSystem,
    condensation::Condensation,
    geometric::GeometricCoarsening,
    gmres::{RESTART, gmres},
    means::Means,
    multigrid::Multigrid,
    numbering::{COMPONENTS, PointNumbering, SCALAR},
    stencil_matrix::{StencilMatrix, WHOLE_ROW, add_scaled, for_each_row},
};
use super::{system::SystemMatrix, vector::Workspace};
use crate::failure::Failure;

/// What the Krylov basis takes for each point.
pub const BASIS_BYTES: f64 = (8 * COMPONENTS * RESTART) as f64;

/// A cycle that may leave more than this share of its load multiplies by the rounded stiffness.
const ROUNDED_REDUCTION: f64 = 1e-5;

pub struct IterativeSolver {
    numbering: PointNumbering,
    condensation: Condensation,
    means: Means,
    /// By point; 0 in the components that are fixed or eliminated.
    row_scales: Vec<[f64; COMPONENTS]>,
    vector: Multigrid<COMPONENTS, 3>,
    scalar: Multigrid<1, 1>,
    coupling: StencilMatrix<COMPONENTS, 1>,
    compliance: Vec<f64>,
    /// See [`contrast`].
    pub contrast: f64,
    workspace: Workspace<(Vec<Vec<f64>>, SplitVectors)>,
}

#[derive(Default)]
struct SplitVectors {
    vector: CycleVectors<COMPONENTS>,
    scalar: CycleVectors<1>,
}

#[derive(Default)]
struct CycleVectors<const R: usize> {
    rhs: Vec<[f64; R]>,
    x: Vec<[f64; R]>,
    scratch: Vec<[f64; R]>,
    /// Whether nothing loads this field, as in flow that does not deform the rock.
    is_zero: bool,
}

impl<const R: usize> CycleVectors<R> {
    /// Runs one cycle on the right-hand side that `load` gives by point.
    fn cycle<const C: usize>(&mut self, multigrid: &Multigrid<R, C>, load: impl Fn(usize, &mut [f64; R]) + Sync) {
        let size = multigrid.matrix.size();
        self.rhs.resize(size, [0.0; R]);
        self.x.resize(size, [0.0; R]);
        self.scratch.resize(multigrid.scratch_size(), [0.0; R]);
        for_each_row(&mut self.rhs, load);
        self.is_zero = self.rhs.iter().all(|load| load[..C].iter().all(|&part| part == 0.0));
        if self.is_zero { self.x.fill([0.0; R]) } else { multigrid.cycle(&self.rhs, &mut self.x, &mut self.scratch) }
    }
}

impl IterativeSolver {
    pub fn new<const D: usize>(system: &SystemMatrix<D>) -> Result<Self, Failure> {
        let lines = system.dofs().grid.lines();
        let (numbering, condensation) = (PointNumbering::new(system, &lines), Condensation::new(system));
        let mut row_scales = numbering.spread(&system.row_scales);
        let (means, lumped) = Means::new(system, &numbering);
        for unknown in condensation.eliminated(system).map(|(.., unknown)| unknown).chain(means.unknowns()) {
            row_scales[numbering.place(unknown).0] = [0.0; COMPONENTS];
        }
        let BlockSystem { vector, coupling, scalar, compliance } =
            BlockSystem::new(system, &numbering, &condensation, &row_scales, &lumped)?;
        let (vector, scalar) = rayon::join(
            || Multigrid::new(vector, &mut GeometricCoarsening::new(system.dofs(), &lines, &numbering), system.control),
            || Multigrid::new(scalar, &mut AlgebraicCoarsening { vertices: &numbering.vertices }, system.control),
        );
        let (vector, scalar, workspace) = (vector?, scalar?, Workspace::default());
        let contrast = contrast(system, &numbering, &row_scales);
        Ok(Self {
            numbering,
            condensation,
            means,
            row_scales,
            vector,
            scalar,
            coupling,
            compliance,
            contrast,
            workspace,
        })
    }

    /// One cycle of GMRES that aims to leave `reduction` of the scaled `rhs`, unchecked. Gives its iterations.
    pub fn solve<const D: usize>(
        &self,
        system: &SystemMatrix<D>,
        rhs: &[f64],
        solution: &mut [f64],
        reduction: f64,
    ) -> Result<usize, Failure> {
        self.workspace.with(|(basis, fields)| {
            basis.resize_with(basis.len().max(1), || vec![0.0; COMPONENTS * self.numbering.count()]);
            basis[0].fill(0.0);
            let mut add = |unknown: usize, load: f64| {
                let (point, component) = self.numbering.place(unknown);
                basis[0][point * COMPONENTS + component] += load * self.row_scales[point][component];
            };
            (0..rhs.len()).filter(|&unknown| !system.fixed[unknown]).for_each(|unknown| add(unknown, rhs[unknown]));
            self.condensation.condense_rhs(system, rhs, add);
            self.means.add_columns(&self.means.values(rhs, &[]), -1.0, &self.row_scales, basis[0].as_chunks_mut().0);
            let iterations = gmres(basis, reduction, |load, product| {
                self.precondition(load.as_chunks().0, fields);
                self.multiply(fields, reduction > ROUNDED_REDUCTION, product.as_chunks_mut().0);
                system.control.check()
            })?;
            self.precondition(basis[0].as_chunks().0, fields);
            for_each_row(solution, |unknown, value| {
                *value = match self.numbering.place(unknown) {
                    (point, component) if self.row_scales[point][component] == 0.0 => 0.0,
                    (point, SCALAR) => fields.scalar.x[point][0],
                    (point, component) => fields.vector.x[point][component],
                };
            });
            self.condensation.back_substitute(system, rhs, solution);
            solution[self.means.unknowns()].copy_from_slice(&self.means.values(rhs, &fields.scalar.x));
            Ok(iterations)
        })
    }

    /// Leaves the answer to a scaled load in the fields' `x`.
    fn precondition(&self, load: &[[f64; COMPONENTS]], SplitVectors { vector, scalar }: &mut SplitVectors) {
        let unscaled = |point: usize, component: usize| match self.row_scales[point][component] {
            0.0 => 0.0,
            scale => load[point][component] / scale,
        };
        scalar.cycle(&self.scalar, |point, rhs| *rhs = [unscaled(point, SCALAR)]);
        vector.cycle(
            &self.vector,
            #[inline(always)]
            |point, rhs| {
                *rhs = [unscaled(point, 0), unscaled(point, 1), unscaled(point, 2), 0.0];
                add_scaled(rhs, -1.0, &self.coupling.product(point, &scalar.x, point));
            },
        );
    }

    /// The scaled matrix times the fields' `x`.
    fn multiply(
        &self,
        SplitVectors { vector, scalar }: &SplitVectors,
        is_rough: bool,
        product: &mut [[f64; COMPONENTS]],
    ) {
        for_each_row(
            product,
            #[inline(always)]
            |point, product| {
                let mut sum = if vector.is_zero {
                    [0.0; COMPONENTS]
                } else if is_rough {
                    self.vector.matrix.rough_product(point, WHOLE_ROW, &vector.x, point)
                } else {
                    self.vector.matrix.product(point, &vector.x, point)
                };
                add_scaled(&mut sum, 1.0, &self.coupling.product(point, &scalar.x, point));
                let [flow] = self.scalar.matrix.product(point, &scalar.x, point);
                *product = sum;
                product[SCALAR] += flow - self.compliance[point] * scalar.x[point][0];
                product.iter_mut().zip(&self.row_scales[point]).for_each(|(value, scale)| *value *= scale);
            },
        );
        self.means.add_columns(&self.means.values(&[], &scalar.x), 1.0, &self.row_scales, product);
    }
}

/// The largest diagonal entry of the scalar's A, over the smallest of its `A + σM`. Each is taken over the vector's entry at
/// its place, so that the cells' sizes cancel.
fn contrast<const D: usize>(
    system: &SystemMatrix<D>,
    numbering: &PointNumbering,
    row_scales: &[[f64; COMPONENTS]],
) -> f64 {
    let (of_a, scales) =
        (numbering.spread(&system.operator.pencil.diagonal(1.0, 0.0)), numbering.spread(&system.scales));
    let (mut stiffness, mut most, mut least) = (0.0, 0.0_f64, f64::INFINITY);
    for point in 0..numbering.count() {
        // An unknown that only patches touch follows a node at its vertex.
        stiffness = Some(of_a[point][..SCALAR].iter().sum::<f64>().abs()).filter(|&own| own > 0.0).unwrap_or(stiffness);
        if row_scales[point][SCALAR] != 0.0 && stiffness > 0.0 {
            most = most.max(of_a[point][SCALAR].abs() / stiffness);
            least = least.min(scales[point][SCALAR].powi(-2) / stiffness);
        }
    }
    most / least
}
