//! The paper's self-convergence error, ‖f − Π f_fine‖ / ‖Π f_fine‖ in the coarse mass matrix's norm.
//!
//! Π takes the fine values at matching nodes where the split meshes are nested, and is the L² projection otherwise.
//! The nodal values are the shifted ones, so the fine field is read on cells whose crack nodes lie on the true crack.

use std::{array::from_fn, io, path::Path};

use nalgebra::Vector4;

use crate::{
    export::Results,
    geometry::{Matrix, Vector},
    report::FieldMesh,
};

/// The pressure, then the displacement.
type Values = Vector4<f64>;

/// A member's fields at its last output time.
pub struct Solution {
    mesh: FieldMesh,
    values: Vec<Values>,
}

impl Solution {
    pub fn read(folder: &Path) -> io::Result<Self> {
        let results = Results::open(folder)?;
        let last = results.layout.times.len() - 1;
        let (pressure, displacement) = (results.field(last, "pressure")?, results.field(last, "displacement")?);
        let values = pressure.iter().zip(displacement.as_chunks().0).map(|(&p, &[x, y, z])| Values::new(p, x, y, z));
        let solution = Self { mesh: results.mesh()?, values: values.collect() };
        if solution.values.len() == solution.mesh.points.len() {
            Ok(solution)
        } else {
            Err(io::ErrorKind::InvalidData.into())
        }
    }

    /// The usual width along the first axis: on a graded mesh, that of the cells in the refined box.
    pub fn cell_size(&self) -> f64 {
        let widths: Vec<f64> = self.mesh.lines[0].array_windows().map(|[low, high]| high - low).collect();
        let even = widths.chunk_by(|a, b| (a - b).abs() < 1e-6 * a).max_by_key(|run| run.len()).unwrap_or(&widths);
        even.iter().sum::<f64>() / even.len() as f64
    }
}

/// The relative errors of pressure and displacement. A field that is zero on both meshes has none.
pub fn errors(coarse: &Solution, fine: &Solution) -> [Option<f64>; 2] {
    match [coarse, fine].map(|solution| solution.mesh.lines.len()) {
        [2, 2] => Cells::<2>(coarse).errors(&Cells(fine)),
        [3, 3] => Cells::<3>(coarse).errors(&Cells(fine)),
        _ => [None; 2],
    }
}

struct Cells<'a, const D: usize>(&'a Solution);

/// The weight of a corner's value at a place, which runs from 0 to 1 across the cell.
fn shape<const D: usize>(corner: usize, place: &Vector<D>) -> f64 {
    (0..D).map(|axis| if corner >> axis & 1 == 1 { place[axis] } else { 1.0 - place[axis] }).product()
}

/// Every index below `counts`, the first axis fastest.
fn indices<const D: usize>(counts: [usize; D]) -> impl Iterator<Item = [usize; D]> {
    (0..counts.iter().product()).map(move |mut rest: usize| {
        from_fn(|axis| {
            let index = rest % counts[axis];
            rest /= counts[axis];
            index
        })
    })
}

impl<const D: usize> Cells<'_, D> {
    fn counts(&self) -> [usize; D] {
        from_fn(|axis| self.0.mesh.lines[axis].len() - 1)
    }

    fn nodes(&self, cell: [usize; D]) -> impl Iterator<Item = usize> + Clone {
        let counts = self.counts();
        let number = (0..D).rev().fold(0, |number, axis| number * counts[axis] + cell[axis]);
        self.0.mesh.corners[number << D..(number + 1) << D].iter().map(|&node| node as usize)
    }

    /// The lowest corner and the size of a cell of the unmoved grid.
    fn frame(&self, cell: [usize; D]) -> (Vector<D>, Vector<D>) {
        let corner = |end| Vector::from_fn(|axis, _| self.0.mesh.lines[axis][cell[axis] + end]);
        (corner(0), corner(1) - corner(0))
    }

    fn point(&self, node: usize) -> Vector<D> {
        Vector::from_fn(|axis, _| self.0.mesh.points[node][axis])
    }

    fn position(&self, cell: [usize; D], place: &Vector<D>) -> Vector<D> {
        let (low, _) = self.frame(cell);
        let parts = self.nodes(cell).enumerate().map(|(corner, node)| shape(corner, place) * (self.point(node) - low));
        parts.fold(Vector::zeros(), |sum, part| sum + part) + low
    }

    fn grid_cell_at(&self, position: &Vector<D>) -> [usize; D] {
        from_fn(|axis| {
            let lines = &self.0.mesh.lines[axis];
            lines[1..lines.len() - 1].partition_point(|&line| line <= position[axis])
        })
    }

    /// The place in a moved cell that is nearest to a position, and how far off it is, in cells.
    fn place_in(&self, cell: [usize; D], position: &Vector<D>) -> (Vector<D>, f64) {
        let (low, size) = self.frame(cell);
        let inside = |place: Vector<D>| place.map(|along| along.clamp(0.0, 1.0));
        let miss = |place: &Vector<D>| (position - self.position(cell, place)).component_div(&size);
        let mut place = inside((position - low).component_div(&size));
        for _ in 0..12 {
            let off = miss(&place);
            if off.norm() < 1e-7 {
                break;
            }
            // The map is linear along each axis, so these differences are its exact derivatives.
            let slope = |axis| off - miss(&(place + crate::geometry::unit(axis)));
            let slopes = Matrix::<D>::from_columns(&from_fn::<_, D, _>(slope));
            let damped = slopes.transpose() * slopes + 1e-9 * Matrix::identity();
            let Some(inverse) = damped.try_inverse() else { break };
            place = inside(place + inverse * (slopes.transpose() * off));
        }
        (place, miss(&place).norm())
    }

    fn value_at(&self, position: &Vector<D>) -> Values {
        let (home, counts) = (self.grid_cell_at(position), self.counts());
        let mut best = (home, self.place_in(home, position));
        // A node moves by at most about a cell, so the cell that now holds the position is near.
        for reach in [1, 2] {
            let low: [usize; D] = from_fn(|axis| home[axis].saturating_sub(reach));
            for step in indices::<D>(from_fn(|axis| (home[axis] + reach + 1).min(counts[axis]) - low[axis])) {
                if best.1.1 < 1e-6 {
                    break;
                }
                let cell = from_fn(|axis| low[axis] + step[axis]);
                let found = self.place_in(cell, position);
                if found.1 < best.1.1 {
                    best = (cell, found);
                }
            }
        }
        self.nodes(best.0).enumerate().map(|(corner, node)| shape(corner, &best.1.0) * self.0.values[node]).sum()
    }

    /// The fine values at this mesh's nodes, if each has one fine node at its place and on its side.
    fn matching_values(&self, fine: &Self) -> Option<Vec<Values>> {
        let mut matches = vec![None; self.0.values.len()];
        for cell in indices(self.counts()) {
            let (low, size) = self.frame(cell);
            for (corner, node) in self.nodes(cell).enumerate() {
                let near = Vector::<D>::from_fn(|axis, _| [1e-4, 1.0 - 1e-4][corner >> axis & 1]);
                let other = fine.nodes(fine.grid_cell_at(&(low + near.component_mul(&size)))).nth(corner)?;
                let apart = (fine.point(other) - self.point(node)).component_div(&size).amax() > 1e-6;
                if apart || *matches[node].get_or_insert(other) != other {
                    return None;
                }
            }
        }
        matches.into_iter().map(|other| Some(fine.0.values[other?])).collect()
    }

    /// The consistent mass matrix times nodal values.
    fn mass_times(&self, values: &[Values]) -> Vec<Values> {
        let mut product = vec![Values::zeros(); values.len()];
        for cell in indices(self.counts()) {
            let (nodes, least) = (self.nodes(cell).enumerate(), self.frame(cell).1.product() / 6_f64.powi(D as i32));
            for (row, node) in nodes.clone() {
                let entry = |column: usize| least * f64::from((1 << D) >> (row ^ column).count_ones());
                product[node] += nodes.clone().map(|(column, other)| entry(column) * values[other]).sum::<Values>();
            }
        }
        product
    }

    fn projection(&self, fine: &Self) -> Vec<Values> {
        // Two Gauss points on each of about as many stretches as the fine mesh has in a cell.
        let stretches = fine.counts()[0].div_ceil(self.counts()[0]).clamp(1, 6 - D);
        let along =
            |point: usize| ((point / 2) as f64 + 0.5 + [-0.5, 0.5][point % 2] / 3_f64.sqrt()) / stretches as f64;
        let places: Vec<Vector<D>> = indices([2 * stretches; D]).map(|point| point.map(along).into()).collect();
        let mut load = vec![Values::zeros(); self.0.values.len()];
        for cell in indices(self.counts()) {
            let weight = self.frame(cell).1.product() / places.len() as f64;
            for place in &places {
                let value = weight * fine.value_at(&self.position(cell, place));
                self.nodes(cell).enumerate().for_each(|(corner, node)| load[node] += shape(corner, place) * value);
            }
        }
        self.solve_mass(&load)
    }

    /// Conjugate gradients from this mesh's own values, scaled by the lumped mass. The condition number is at most 3^D.
    fn solve_mass(&self, load: &[Values]) -> Vec<Values> {
        let over = |above: Values, below: Values| above.zip_map(&below, |a, b| if b > 0.0 { a / b } else { 0.0 });
        let lumped = self.mass_times(&vec![Values::repeat(1.0); load.len()]);
        let mut solution = self.0.values.clone();
        let mut residual: Vec<_> =
            load.iter().zip(self.mass_times(&solution)).map(|(load, mass)| load - mass).collect();
        let (mut direction, mut last) = (vec![Values::zeros(); load.len()], Values::zeros());
        for _ in 0..20 * D {
            let scaled: Vec<_> = residual.iter().zip(&lumped).map(|(&left, &mass)| over(left, mass)).collect();
            let size = dot(&residual, &scaled);
            let kept = over(size, std::mem::replace(&mut last, size));
            direction.iter_mut().zip(scaled).for_each(|(old, new)| *old = new + old.component_mul(&kept));
            let image = self.mass_times(&direction);
            let step = over(size, dot(&direction, &image));
            solution.iter_mut().zip(&direction).for_each(|(value, along)| *value += along.component_mul(&step));
            residual.iter_mut().zip(image).for_each(|(left, along)| *left -= along.component_mul(&step));
        }
        solution
    }

    fn errors(&self, fine: &Self) -> [Option<f64>; 2] {
        let moved = self.matching_values(fine).unwrap_or_else(|| self.projection(fine));
        let difference: Vec<_> = self.0.values.iter().zip(&moved).map(|(own, moved)| own - moved).collect();
        let [error, size] = [difference, moved].map(|values| dot(&values, &self.mass_times(&values)));
        let parts = |squares: Values| [squares[0], squares[1] + squares[2] + squares[3]];
        from_fn(|field| Some((parts(error)[field] / parts(size)[field]).sqrt()).filter(|error| error.is_finite()))
    }
}

fn dot(one: &[Values], other: &[Values]) -> Values {
    one.iter().zip(other).map(|(one, other)| one.component_mul(other)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The unit square, split along its grid line `split`, whose nodes are moved to x = 0.43.
    fn square(cells: usize, split: Option<usize>, field: impl Fn(f64, f64, bool) -> f64) -> Solution {
        let line: Vec<f64> = (0..=cells).map(|index| index as f64 / cells as f64).collect();
        let x = |index| if Some(index) == split { 0.43 } else { line[index] };
        let vertices = indices([cells + 1; 2]).map(|[i, j]| (x(i), line[j], split.is_some_and(|split| i > split)));
        let nodes: Vec<_> = vertices.chain(split.iter().flat_map(|_| &line).map(|&y| (0.43, y, true))).collect();
        let corner = |[i, j]: [usize; 2], [di, dj]: [usize; 2]| match Some(i) == split && di == 0 {
            true => ((cells + 1).pow(2) + j + dj) as u32,
            false => (i + di + (cells + 1) * (j + dj)) as u32,
        };
        let corners =
            indices([cells; 2]).flat_map(|cell| indices([2; 2]).map(move |step| corner(cell, step))).collect();
        let points = nodes.iter().map(|&(x, y, _)| [x, y, 0.0]).collect();
        let values = nodes.iter().map(|&(x, y, right)| Values::new(field(x, y, right), 0.0, 0.0, 0.0)).collect();
        Solution { mesh: FieldMesh { points, corners, lines: vec![line; 2], rock: Vec::new() }, values }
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
