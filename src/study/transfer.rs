//! The paper's self-convergence error, ‖f − Π f_fine‖ / ‖Π f_fine‖ in the coarse mass matrix's norm.
//!
//! Π takes the fine values at matching nodes where the split meshes are nested, and is the L² projection otherwise.
//! The nodal values are the shifted ones, so the fine field is read on cells whose crack nodes lie on the true crack.

use std::{array::from_fn, path::Path};

use nalgebra::Vector4;

use crate::{
    export::{ReadError, ResultMesh, Results},
    fem::{
        element::{corner_place, shape},
        quadrature::{GAUSS_2, on_cube},
    },
    geometry::{Matrix, Vector},
    multi_index::{indices, ravel, unravel},
};

/// The pressure, then the displacement.
type NodalValues = Vector4<f64>;

/// Positions that are closer than this, in cells, differ only by rounding.
const SAME_POSITION: f64 = 1e-6;

/// A member's fields at its last output time.
pub struct MemberFields {
    pub mesh: ResultMesh,
    values: Vec<NodalValues>,
}

impl MemberFields {
    pub fn read(folder: &Path) -> Result<Self, ReadError> {
        let results = Results::open(folder)?;
        let last = results.layout.times.len() - 1;
        let (pressure, displacement) = (results.field(last, "pressure")?, results.field(last, "displacement")?);
        let values =
            pressure.iter().zip(displacement.as_chunks().0).map(|(&p, &[x, y, z])| NodalValues::new(p, x, y, z));
        Ok(Self { mesh: results.mesh()?, values: values.collect() })
    }
}

/// The relative errors of pressure and displacement. A field that is zero on both meshes has none.
pub fn errors(coarse: &MemberFields, fine: &MemberFields) -> [Option<f64>; 2] {
    match [coarse, fine].map(|solution| solution.mesh.grid.dimension()) {
        [2, 2] => Interpolant::<2>(coarse).errors(&Interpolant(fine)),
        [3, 3] => Interpolant::<3>(coarse).errors(&Interpolant(fine)),
        _ => [None; 2],
    }
}

/// The cells of a given mesh at most `reach` cells away along each axis, from the lowest to the highest.
fn cells_around(shape: [usize; 3], cell: usize, reach: usize) -> impl Iterator<Item = usize> {
    let index = unravel(cell, shape);
    let near = |axis: usize| index[axis].saturating_sub(reach)..shape[axis].min(index[axis] + reach + 1);
    indices(from_fn(near)).map(move |index| ravel(index, shape))
}

/// The finite element function of a member's nodal values.
struct Interpolant<'a, const D: usize>(&'a MemberFields);

impl<const D: usize> Interpolant<'_, D> {
    fn nodes(&self, cell: usize) -> impl Iterator<Item = usize> + Clone {
        self.0.mesh.corners[cell << D..(cell + 1) << D].iter().map(|&node| node as usize)
    }

    /// The lowest corner and the size of a cell of the unmoved grid.
    fn cell_box(&self, cell: usize) -> (Vector<D>, Vector<D>) {
        let [low, high] = self.0.mesh.grid.bounds(cell).map(|corner| Vector::from_row_slice(&corner[..D]));
        (low, high - low)
    }

    fn point(&self, node: usize) -> Vector<D> {
        Vector::from_fn(|axis, _| self.0.mesh.points[node][axis])
    }

    fn position(&self, cell: usize, local: &Vector<D>) -> Vector<D> {
        // Relative to one corner, so that map coordinates lose no digits.
        let low = self.point(self.0.mesh.corners[cell << D] as usize);
        let parts = self.nodes(cell).enumerate().map(|(corner, node)| shape(corner, local) * (self.point(node) - low));
        parts.fold(Vector::zeros(), |sum, part| sum + part) + low
    }

    /// The local coordinates in a moved cell that are nearest to a position, and how far off they are, in cells.
    /// Gauss–Newton needs a few steps; its slight damping lets it pass a cell that has collapsed onto the crack.
    fn local_coordinates(&self, cell: usize, position: &Vector<D>) -> (Vector<D>, f64) {
        let (low, size) = self.cell_box(cell);
        let inside = |local: Vector<D>| local.map(|along| along.clamp(0.0, 1.0));
        let miss = |local: &Vector<D>| (position - self.position(cell, local)).component_div(&size);
        let mut local = inside((position - low).component_div(&size));
        for _ in 0..12 {
            let off = miss(&local);
            if off.norm() < 1e-7 {
                break;
            }
            // The map is linear along each axis, so these differences are its exact derivatives.
            let slope = |axis| off - miss(&(local + crate::geometry::unit(axis)));
            let slopes = Matrix::<D>::from_columns(&from_fn::<_, D, _>(slope));
            let damped = slopes.transpose() * slopes + 1e-9 * Matrix::identity();
            let Some(inverse) = damped.try_inverse() else { break };
            local = inside(local + inverse * (slopes.transpose() * off));
        }
        (local, miss(&local).norm())
    }

    fn value_at(&self, position: &Vector<D>) -> NodalValues {
        let grid = &self.0.mesh.grid;
        let home = grid.locate(position.as_slice());
        // A node moves by at most about a cell, so the cell that now holds the position is near.
        let (mut cell, (mut local, mut miss)) = (home, self.local_coordinates(home, position));
        for other in [1, 2].into_iter().flat_map(|reach| cells_around(grid.shape(), home, reach)) {
            if miss < SAME_POSITION {
                break;
            }
            let found = self.local_coordinates(other, position);
            if found.1 < miss {
                (cell, (local, miss)) = (other, found);
            }
        }
        self.nodes(cell).enumerate().map(|(corner, node)| shape(corner, &local) * self.0.values[node]).sum()
    }

    /// The fine values at this mesh's nodes, if each has one fine node at its place and on its side.
    fn matching_values(&self, fine: &Self) -> Option<Vec<NodalValues>> {
        let mut matches = vec![None; self.0.values.len()];
        for cell in self.0.mesh.grid.cells() {
            let (low, size) = self.cell_box(cell);
            for (corner, node) in self.nodes(cell).enumerate() {
                // Just inside the corner, so that the fine cell there lies on the same side of a crack.
                let near = corner_place::<D>(corner).map(|end| (end - 1e-4).abs());
                let other =
                    fine.nodes(fine.0.mesh.grid.locate((low + near.component_mul(&size)).as_slice())).nth(corner)?;
                let apart = (fine.point(other) - self.point(node)).component_div(&size).amax() > SAME_POSITION;
                if apart || *matches[node].get_or_insert(other) != other {
                    return None;
                }
            }
        }
        matches.into_iter().map(|other| Some(fine.0.values[other?])).collect()
    }

    /// The consistent mass matrix times nodal values.
    fn mass_times(&self, values: &[NodalValues]) -> Vec<NodalValues> {
        let mut product = vec![NodalValues::zeros(); values.len()];
        for cell in self.0.mesh.grid.cells() {
            let (nodes, least) = (self.nodes(cell).enumerate(), self.cell_box(cell).1.product() / 6_f64.powi(D as i32));
            for (row, node) in nodes.clone() {
                let entry = |column: usize| least * f64::from((1 << D) >> (row ^ column).count_ones());
                product[node] +=
                    nodes.clone().map(|(column, other)| entry(column) * values[other]).sum::<NodalValues>();
            }
        }
        product
    }

    fn projection(&self, fine: &Self) -> Vec<NodalValues> {
        // Two Gauss points on each of about as many intervals as the fine mesh has in a cell.
        // At most 4 in 2D and 3 in 3D, which bounds the work.
        let intervals = fine.0.mesh.grid.shape()[0].div_ceil(self.0.mesh.grid.shape()[0]).clamp(1, 6 - D);
        let start = |part: usize| Vector::from_fn(|axis, _| (part / intervals.pow(axis as u32) % intervals) as f64);
        let in_part = |part| on_cube::<D>(GAUSS_2).map(move |(local, _)| (start(part) + local) / intervals as f64);
        let gauss_points: Vec<_> = (0..intervals.pow(D as u32)).flat_map(in_part).collect();
        let mut load = vec![NodalValues::zeros(); self.0.values.len()];
        for cell in self.0.mesh.grid.cells() {
            let weight = self.cell_box(cell).1.product() / gauss_points.len() as f64;
            for local in &gauss_points {
                let value = weight * fine.value_at(&self.position(cell, local));
                self.nodes(cell).enumerate().for_each(|(corner, node)| load[node] += shape(corner, local) * value);
            }
        }
        self.solve_mass(&load)
    }

    /// The heavy-ball method (Polyak 1964, USSR Comput. Math. Math. Phys. 4(5), 1) from this mesh's own values. Scaled by
    /// the lumped mass, the eigenvalues lie between 3⁻ᴰ and 1 (Wathen 1987, IMA J. Numer. Anal. 7, 449). That gives the
    /// best step and momentum, with which 30 D steps reach rounding.
    fn solve_mass(&self, load: &[NodalValues]) -> Vec<NodalValues> {
        let root = 3_f64.powi(-(D as i32)).sqrt();
        let (length, momentum) = (4.0 / (1.0 + root).powi(2), ((1.0 - root) / (1.0 + root)).powi(2));
        let lumped = self.mass_times(&vec![NodalValues::repeat(1.0); load.len()]);
        let (mut solution, mut steps) = (self.0.values.clone(), vec![NodalValues::zeros(); load.len()]);
        for _ in 0..30 * D {
            for (node, image) in self.mass_times(&solution).iter().enumerate().filter(|(node, _)| lumped[*node].x > 0.0)
            {
                steps[node] = momentum * steps[node] + length / lumped[node].x * (load[node] - image);
                solution[node] += steps[node];
            }
        }
        solution
    }

    fn errors(&self, fine: &Self) -> [Option<f64>; 2] {
        let transferred = self.matching_values(fine).unwrap_or_else(|| self.projection(fine));
        let difference: Vec<_> = self.0.values.iter().zip(&transferred).map(|(own, other)| own - other).collect();
        let [error, size] = [difference, transferred].map(|values| {
            values.iter().zip(self.mass_times(&values)).map(|(value, image)| value.component_mul(&image)).sum()
        });
        let parts = |squares: NodalValues| [squares[0], squares[1] + squares[2] + squares[3]];
        from_fn(|field| Some((parts(error)[field] / parts(size)[field]).sqrt()).filter(|error| error.is_finite()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::ResultGrid;

    /// The unit square, split along its grid line `split`, whose nodes are moved to x = 0.43.
    fn square(cells: usize, split: Option<usize>, field: impl Fn(f64, f64, bool) -> f64) -> MemberFields {
        let line: Vec<f64> = (0..=cells).map(|index| index as f64 / cells as f64).collect();
        let x = |index| if Some(index) == split { 0.43 } else { line[index] };
        let vertices =
            indices([0..cells + 1, 0..cells + 1]).map(|[i, j]| (x(i), line[j], split.is_some_and(|split| i > split)));
        let nodes: Vec<_> = vertices.chain(split.iter().flat_map(|_| &line).map(|&y| (0.43, y, true))).collect();
        let corner = |[i, j]: [usize; 2], [di, dj]: [usize; 2]| match Some(i) == split && di == 0 {
            true => ((cells + 1).pow(2) + j + dj) as u32,
            false => (i + di + (cells + 1) * (j + dj)) as u32,
        };
        let corners = indices([0..cells, 0..cells])
            .flat_map(|cell| indices([0..2, 0..2]).map(move |step| corner(cell, step)))
            .collect();
        let points = nodes.iter().map(|&(x, y, _)| [x, y, 0.0]).collect();
        let values = nodes.iter().map(|&(x, y, right)| NodalValues::new(field(x, y, right), 0.0, 0.0, 0.0)).collect();
        let grid = ResultGrid::new(&[line.clone(), line], &[]).unwrap();
        MemberFields { mesh: ResultMesh { grid, points, corners }, values }
    }

    #[test]
    fn the_norm_is_that_of_l2_on_nested_meshes_and_others() {
        // ∫ (xy)² = 1/9 and ∫ 2² = 4.
        for cells in [8, 7] {
            let [pressure, displacement] =
                errors(&square(4, None, |x, y, _| 2.0 + x * y), &square(cells, None, |_, _, _| 2.0));
            assert!((pressure.unwrap() - 1.0 / 6.0).abs() < 1e-9);
            assert_eq!(displacement, None);
        }
    }

    #[test]
    fn a_jump_is_carried_over_between_different_surrogates() {
        let field = |x: f64, y: f64, right| if right { 5.0 - x + y } else { x * y };
        let [pressure, _] = errors(&square(4, Some(2), field), &square(8, Some(3), field));
        assert!(pressure.unwrap() < 1e-6, "{pressure:?}");
    }
}
