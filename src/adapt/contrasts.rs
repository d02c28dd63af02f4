//! Vertices at which two permeable rocks touch between two tight ones, as on a chessboard.
//!
//! The pressure there goes as `r^γ` with a small γ, and the errors as `h^2γ`. Halving the cells then shows only a small part
//! of them.

use std::f64::consts::FRAC_2_PI;

use super::{features::Features, observation::Solution};
use crate::{fem::element::corner_place, geometry::Vector};

#[derive(Default)]
pub struct Contrasts<const D: usize> {
    /// The error on the finer mesh over the difference from the coarser, by how much of that these vertices cause.
    pub error_per_difference: f64,
    /// Their errors over all the dissipation. No difference need show it, since other errors have the opposite sign.
    pub relative_error: f64,
    /// The same of those whose cells are the finest that there can be.
    pub lasting_error: f64,
    vertices: Vec<SingularVertex<D>>,
}

struct SingularVertex<const D: usize> {
    position: Vector<D>,
    /// 2γ
    order: f64,
    /// In the dissipation, `∫ k |∇p|²`.
    error: f64,
}

impl<const D: usize> Contrasts<D> {
    /// From the coarser and the finer solve. A pressure of `rounding` is noise.
    pub fn new(features: &Features<'_, D>, solutions: &[Solution<'_, D>; 2], rounding: f64) -> Self {
        let [coarse, fine] = solutions.each_ref().map(|solution| &solution.space.mesh.grid);
        // In 3D the rocks meet along an edge from the vertex, and the corners of any two axes surround one.
        let planes = [[0, 1, 3, 2], [0, 1, 5, 4], [0, 2, 6, 4]].into_iter().take(2 * D - 3);
        let places = (0..coarse.vertex_count()).flat_map(|vertex| planes.clone().map(move |corners| (vertex, corners)));
        let vertices =
            places.filter_map(|(vertex, corners)| SingularVertex::at(features, solutions, vertex, corners, rounding));
        let vertices: Vec<_> = vertices.collect();
        if vertices.is_empty() {
            return Self::default();
        }
        let sum = |of_cell: &dyn Fn(usize) -> f64| (0..fine.cell_count()).map(of_cell).sum::<f64>();
        let errors: f64 = vertices.iter().map(|vertex| vertex.error).sum();
        let differences: f64 = vertices.iter().map(|vertex| vertex.error * (vertex.order.exp2() - 1.0)).sum();
        let all = errors.max(sum(&|cell| dissipation_in(&solutions[1], cell, Vector::zeros())));
        let lasting = vertices.iter().filter(|vertex| coarse.size_near(&vertex.position).max() < features.finest);
        Self {
            error_per_difference: errors / differences.max(sum(&|cell| difference_in(solutions, cell))),
            relative_error: errors / all,
            lasting_error: lasting.map(|vertex| vertex.error).sum::<f64>() / all,
            vertices,
        }
    }

    /// The one with the largest error.
    pub fn worst_place(&self) -> Option<Vector<D>> {
        self.vertices.iter().max_by(|a, b| a.error.total_cmp(&b.error)).map(|vertex| vertex.position)
    }

    /// The places whose cells must be narrower for their errors to fall by a factor in all, each with how much narrower.
    pub fn narrowings(&self, reduction: f64) -> impl Iterator<Item = (Vector<D>, f64)> {
        let sum_below = |most: f64| self.vertices.iter().map(|vertex| vertex.error.min(most)).sum::<f64>();
        let mut most = self.vertices.iter().map(|vertex| vertex.error).fold(0.0, f64::max);
        let target = sum_below(most) / reduction;
        while sum_below(most) > target {
            most *= 0.8;
        }
        let over = self.vertices.iter().filter(move |vertex| vertex.error > most);
        over.map(move |vertex| (vertex.position, (vertex.error / most).powf(vertex.order.recip())))
    }
}

impl<const D: usize> SingularVertex<D> {
    /// At a vertex of the coarser mesh, unless halving the cells there halves the error.
    ///
    /// The dissipation within `r` of it goes as `r^2γ`, so the ring from `h` to `2h` gives that within `h`. The error is
    /// none of that for 2γ = 1, and all of it for γ = 0. The tight rocks hold half of it, and none of a flow that passes by.
    fn at(
        features: &Features<'_, D>,
        [coarse, fine]: &[Solution<'_, D>; 2],
        vertex: usize,
        corners: [usize; 4],
        rounding: f64,
    ) -> Option<Self> {
        let grid = &coarse.space.mesh.grid;
        let [Some(a), Some(b), Some(c), Some(d)] = corners.map(|at| grid.cell_around(vertex, at)) else { return None };
        let (cells, mobility) = ([a, b, c, d], |cell: usize| coarse.space.element(cell).rock.mobility.mean());
        let order = Some(2.0 * exponent(cells.map(mobility))).filter(|&order| order < 1.0)?;
        let tight = if mobility(a) * mobility(c) < mobility(b) * mobility(d) { [0, 2] } else { [1, 3] };
        // Where a tight cell has permeable children, the corner is only that of a staircase. Their flow overstates its error, which
        // is worth the cells that then remove it only at a point of the core.
        let counts_all = D == 2 && features.core.contains(&grid.position(vertex));
        let in_ring = |quadrant: usize| {
            let children = (0..1 << D).filter(|&child| child & corners[2] != corners[quadrant]);
            let children = children.map(|child| (cells[quadrant] << D) + child);
            let counted = children.filter(|&child| counts_all || has_rock_of_parent(coarse, fine, child));
            counted.map(|child| dissipation_in(fine, child, Vector::zeros())).sum::<f64>()
        };
        let ring = 2.0 * tight.into_iter().map(in_ring).sum::<f64>();
        let error = (1.0 - order) * ring / (order.exp2() - 1.0);
        let noise = tight.into_iter().map(|quadrant| mobility(cells[quadrant])).sum::<f64>()
            * rounding.powi(2)
            * grid.size(a).max().powi(D as i32 - 2);
        (ring > noise).then(|| Self { position: grid.position(vertex), order, error })
    }
}

/// γ where four quadrants of these mobilities meet, in order around the vertex. For a chessboard it is Kellogg's (1975).
fn exponent(mobilities: [f64; 4]) -> f64 {
    let [a, b, c, d] = mobilities.map(|mobility| mobility / mobilities[0]);
    let square = (a + b + c + d) * (a * b * (c + d) + c * d * (a + b)) / ((a + b) * (b + c) * (c + d) * (d + a));
    FRAC_2_PI * square.min(1.0).sqrt().asin()
}

/// `∫ k |∇p − less|²` over a cell, at the last output.
fn dissipation_in<const D: usize>(solution: &Solution<'_, D>, cell: usize, less: Vector<D>) -> f64 {
    let jet = solution.space.jet(solution.observation.last_values(), cell, &Vector::repeat(0.5));
    let (element, slope) = (solution.space.element(cell), jet.gradient.fluid - less);
    slope.dot(&slope.component_mul(&element.rock.mobility)) * element.volume()
}

/// That of the difference between the solves, in a finer cell that has its parent's rock.
fn difference_in<const D: usize>([coarse, fine]: &[Solution<'_, D>; 2], cell: usize) -> f64 {
    let (parent, centre) = (cell >> D, 0.5 * (Vector::repeat(0.5) + corner_place(cell % (1 << D))));
    let theirs = coarse.space.jet(coarse.observation.last_values(), parent, &centre).gradient.fluid;
    f64::from(has_rock_of_parent(coarse, fine, cell)) * dissipation_in(fine, cell, theirs)
}

fn has_rock_of_parent<const D: usize>(coarse: &Solution<'_, D>, fine: &Solution<'_, D>, cell: usize) -> bool {
    fine.space.element(cell).rock.mobility == coarse.space.element(cell >> D).rock.mobility
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponent_is_that_of_known_corners() {
        // Kellogg's problem, as Morin, Nochetto and Siebert (2000) set it; a plane edge; and a tight corner.
        for (mobilities, want) in [
            ([161.447_638_8, 1.0, 161.447_638_8, 1.0], 0.1),
            ([5.0, 5.0, 1.0, 1.0], 1.0),
            ([1.0, 1e-12, 1.0, 1.0], 2.0 / 3.0),
        ] {
            assert!((exponent(mobilities) - want).abs() < 1e-6, "{mobilities:?}");
        }
    }
}
