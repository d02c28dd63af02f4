//! How much each cell adds to an error, by the dual-weighted residual method (Becker and Rannacher, 2001).
//!
//! A cell's share is the product of what it misses of the solution and of the dual one. The jumps in the normal flux between
//! the cells' centres stand for both. Only the ratios between the cells count: the estimates give their sum.

use rayon::prelude::*;

use crate::{
    fem::{Assembly, Interface, Rows, Space, face::FaceView},
    geometry::{Vector, unit},
};

/// About the share of a cell's residual that a bore's well index does not make up for.
const LEFT_UNDER_SOURCES: f64 = 0.3;

/// A cell's share in the displacement and in the pressure, each as the root of an energy.
type PerField = [f64; 2];

/// What the cells miss of one solution.
pub struct Roughness {
    /// Of its second derivatives.
    pub residuals: Vec<PerField>,
    /// Of its first ones.
    gradients: Vec<PerField>,
}

pub struct Indicators<'a, const D: usize> {
    space: &'a Space<'a, D>,
    assembly: &'a Assembly<'a, D>,
    /// The axis and the cells of each face that is not surrogate, and the distance between their centres.
    faces: Vec<(usize, [usize; 2], f64)>,
    /// Each cell's largest gap to a true surface, over its width. The shift over it misses second derivatives too.
    gaps: Vec<f64>,
}

impl<'a, const D: usize> Indicators<'a, D> {
    pub fn new(space: &'a Space<'a, D>, assembly: &'a Assembly<'a, D>) -> Self {
        let (mesh, grid) = (space.mesh, &space.mesh.grid);
        let is_plain = |cells: [usize; 2]| mesh.faces.binary_search_by_key(&cells, |face| face.cells).is_err();
        let upper = |lower: usize| grid.neighbours(lower).map(move |(axis, upper)| (axis, [lower, upper]));
        let plain = (0..grid.cell_count()).flat_map(upper).filter(|&(_, cells)| cells[0] < cells[1] && is_plain(cells));
        let apart =
            |axis: usize, cells: [usize; 2]| cells.iter().map(|&cell| 0.5 * space.element(cell).size[axis]).sum();
        let mut gaps = vec![0.0_f64; grid.cell_count()];
        for view in (0..mesh.faces.len()).map(|face| FaceView::new(space, face)) {
            let gap = view.corners().map(|corner| mesh.gap(view.vertex(corner)).component_div(view.size()).norm());
            let gap = gap.fold(0.0, f64::max);
            view.face.cells.into_iter().for_each(|cell| gaps[cell] = gaps[cell].max(gap));
        }
        Self { space, assembly, faces: plain.map(|(axis, cells)| (axis, cells, apart(axis, cells))).collect(), gaps }
    }

    pub fn roughness(&self, values: &[f64]) -> Roughness {
        let space = self.space;
        let flux = |cell: usize| space.jet(values, cell, &Vector::repeat(0.5)).flux(&space.element(cell).rock);
        let fluxes: Vec<Rows<D>> = (0..self.gaps.len()).into_par_iter().with_min_len(1024).map(flux).collect();
        let energy = |cell: usize, flux: &Rows<D>, axis: usize| {
            let (element, normal) = (space.element(cell), flux.along(&unit(axis)));
            let rock = &element.rock;
            [normal.solid.norm_squared() / rock.shear_modulus, normal.fluid.powi(2) / rock.mobility[axis]]
                .map(|density| density * element.volume())
        };
        let add = |sum: &mut PerField, term: PerField, weight: f64| {
            *sum = [0, 1].map(|field| sum[field] + weight * term[field])
        };

        // Along each axis, the mean over the faces that a cell has there.
        let mut sums = vec![[([0.0; 2], 0.0); D]; fluxes.len()];
        for &(axis, cells, apart) in &self.faces {
            let jump = fluxes[cells[1]] - fluxes[cells[0]];
            for cell in cells {
                let (sum, count) = &mut sums[cell][axis];
                add(sum, energy(cell, &jump, axis), (space.element(cell).size[axis] / apart).powi(2));
                *count += 1.0;
            }
        }
        let (mut residuals, mut gradients) = (vec![[0.0; 2]; fluxes.len()], vec![[0.0; 2]; fluxes.len()]);
        for (cell, sums) in sums.into_iter().enumerate() {
            for (axis, (sum, count)) in sums.into_iter().enumerate() {
                add(&mut residuals[cell], sum, f64::max(count, 1.0).recip());
                add(&mut gradients[cell], energy(cell, &fluxes[cell], axis), 1.0);
            }
        }
        if let Interface::Default(scheme) = &self.assembly.interface {
            for point in &scheme.points {
                let shortfalls = scheme.pressure_shortfalls(point, values);
                for (side, cell) in space.mesh.faces[point.face].cells.into_iter().enumerate() {
                    residuals[cell][1] += point.side_penalties[side] * shortfalls[side].powi(2) * point.area;
                }
            }
        }
        let mut is_source = vec![false; fluxes.len()];
        for piece in self.assembly.bores.iter().flat_map(|bore| &bore.pieces).filter(|piece| piece.source.is_some()) {
            piece.cells.iter().for_each(|&cell| is_source[cell] = true);
        }
        residuals
            .iter_mut()
            .zip(is_source)
            .filter(|it| it.1)
            .for_each(|(residual, _)| residual[1] *= LEFT_UNDER_SOURCES);
        let roots = |squares: Vec<PerField>| squares.into_iter().map(|square| square.map(f64::sqrt)).collect();
        Roughness { residuals: roots(residuals), gradients: roots(gradients) }
    }

    /// Each cell's share of an error, with a weight for each field.
    pub fn product(&self, one: &Roughness, other: &Roughness, weights: PerField) -> Vec<f64> {
        let of_cell = |(cell, gap): (usize, &f64)| {
            let of_field = |field: usize| {
                let [a, b] = [one, other].map(|it| it.residuals[cell][field]);
                let shifted = a * other.gradients[cell][field] + b * one.gradients[cell][field];
                weights[field] * (a * b + 0.5 * gap * shifted)
            };
            of_field(0) + of_field(1)
        };
        self.gaps.iter().enumerate().map(of_cell).collect()
    }
}

impl Roughness {
    /// The larger of the two in each cell.
    pub fn max(mut self, other: Self) -> Self {
        for (own, theirs) in [(&mut self.residuals, other.residuals), (&mut self.gradients, other.gradients)] {
            own.as_flattened_mut()
                .iter_mut()
                .zip(theirs.as_flattened())
                .for_each(|(own, theirs)| *own = own.max(*theirs));
        }
        self
    }

    /// The weights with which each field's residuals sum to 1. A field that is smooth but for rounding gets none.
    pub fn even_weights(&self, is_rounding: [bool; 2]) -> PerField {
        let sum = |cells: &[PerField], field: usize| cells.iter().map(|cell| cell[field].powi(2)).sum::<f64>();
        [0, 1].map(|field| {
            let missed = sum(&self.residuals, field);
            if !is_rounding[field] && missed > 1e-16 * sum(&self.gradients, field) { missed.recip() } else { 0.0 }
        })
    }
}
