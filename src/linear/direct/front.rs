//! One frontal matrix: eliminates its pivots, and applies the result to many subdomains at once.

use faer::{
    MatMut, MatRef, Par,
    dyn_stack::{MemBuffer, MemStack},
    linalg::{
        cholesky::ldlt::factor::{LdltError, cholesky_in_place, cholesky_in_place_scratch},
        lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch},
        triangular_inverse::{invert_unit_lower_triangular, invert_upper_triangular},
    },
    reborrow::{Reborrow, ReborrowMut},
};

use super::dense::{Dense, PANEL, Triangular, multiply_in_place, panels, subtract, subtract_lower};
use crate::{control::Control, linear::product::multiply};

/// A pivot this far below its row's first diagonal entry is rounding noise: fewer than four of its digits are left.
const SMALLEST_PIVOT: f64 = 1e-12;

/// A front by blocks. A symmetric one has no `lower`, and only the lower triangles of its square blocks count.
pub struct FrontalMatrix {
    pub symmetric: bool,
    pub pivots: Dense,
    pub upper: Dense,
    pub lower: Dense,
    pub update: Dense,
}

/// `L D Lᵀ`, or `P S F = L U` with the row scales `S`.
#[derive(Default)]
pub struct FrontFactor {
    /// L and U, with the inverses of L's diagonal blocks in those blocks' places.
    pivots: Dense,
    /// U's columns on the boundary, or Lᵀ's.
    upper: Dense,
    /// `D⁻¹`, or `P S`'s entries.
    scales: Vec<f64>,
    unsymmetric: Option<Unsymmetric>,
}

struct Unsymmetric {
    /// L's rows on the boundary.
    lower: Dense,
    /// Those of U's diagonal blocks.
    inverses: Dense,
    /// The row that each pivot came from.
    order: Vec<usize>,
}

impl FrontalMatrix {
    /// Gives the factor and the update matrix, or else the pivot that vanished. `scales` has each pivot's row
    /// scale and column scale.
    pub fn eliminate(self, scales: &[[f64; 2]], control: &Control) -> Result<(FrontFactor, Dense), usize> {
        debug_assert_eq!(scales.len(), self.pivots.rows);
        if self.symmetric { self.eliminate_symmetric(scales, control) } else { self.eliminate_general(scales, control) }
    }

    /// A quasi-definite matrix has an `L D Lᵀ` factorization in any order (Vanderbei, 1995), so it needs no pivoting.
    fn eliminate_symmetric(self, scales: &[[f64; 2]], control: &Control) -> Result<(FrontFactor, Dense), usize> {
        let Self { mut pivots, mut upper, mut update, .. } = self;
        let mut reciprocals = Vec::with_capacity(pivots.rows);
        let mut memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(PANEL, Par::Seq, Default::default()));
        for (start, width) in panels(pivots.rows).take_while(|_| !control.is_cancelled()) {
            let (mut block, _, mut below, rest) =
                pivots.view_mut().get_mut(start.., start..).split_at_mut(width, width);
            let stack = MemStack::new(&mut memory);
            cholesky_in_place(block.rb_mut(), Default::default(), Par::Seq, stack, Default::default())
                .map_err(|LdltError::ZeroPivot { index }| start + index)?;
            check_pivots(block.rb(), start, |pivot| scales[pivot][0] * scales[pivot][1])?;
            reciprocals.extend((0..width).map(|i| block[(i, i)].recip()));
            invert_lower(block.rb_mut());
            let mut unscaled = Dense::zeros(below.nrows(), width);
            multiply(unscaled.view_mut(), below.rb(), block.rb().transpose());
            for (column, (values, reciprocal)) in unscaled.columns_mut().zip(&reciprocals[start..]).enumerate() {
                below.rb_mut().col_mut(column).iter_mut().zip(values).for_each(|(to, from)| *to = *from * reciprocal);
            }
            subtract_lower(rest, below.rb(), unscaled.view().transpose(), control);
        }
        let mut factor = FrontFactor { pivots, upper: Dense::default(), scales: reciprocals, unsymmetric: None };
        factor.lower_triangle().solve_wide(upper.view_mut(), control);
        let unscaled = Dense { values: upper.values.clone(), ..upper };
        upper.columns_mut().for_each(|column| scale(column, &factor.scales));
        subtract_lower(update.view_mut(), upper.view().transpose(), unscaled.view(), control);
        update.mirror();
        factor.upper = upper;
        Ok((factor, update))
    }

    /// Right-looking blocked LU, with partial pivoting among the fully summed rows.
    fn eliminate_general(self, scales: &[[f64; 2]], control: &Control) -> Result<(FrontFactor, Dense), usize> {
        let Self { mut pivots, mut upper, mut lower, mut update, .. } = self;
        let size = pivots.rows;
        let row_scales: Vec<f64> = scales.iter().map(|scales| scales[0]).collect();
        pivots.columns_mut().for_each(|column| scale(column, &row_scales));
        let mut inverses = Dense::zeros(PANEL.min(size), size);
        let mut order: Vec<usize> = (0..size).collect();
        let mut scratch = Vec::new();
        for (start, width) in panels(size).take_while(|_| !control.is_cancelled()) {
            pivot_panel(&mut pivots, start, width, &mut order);
            let (mut block, mut beside, below, rest) =
                pivots.view_mut().get_mut(start.., start..).split_at_mut(width, width);
            check_pivots(block.rb(), start, |pivot| scales[pivot][1])?;
            invert_upper_triangular(inverses.view_mut().submatrix_mut(0, start, width, width), block.rb(), Par::Seq);
            invert_lower(block.rb_mut());
            multiply_in_place(block.rb(), beside.rb_mut(), &mut scratch);
            subtract(rest, below.rb(), beside.rb(), control);
        }
        let scales: Vec<f64> = order.iter().map(|&row| row_scales[row]).collect();
        upper.columns_mut().for_each(|column| permute(column, &order, &scales, &mut scratch));
        let mut factor = FrontFactor { pivots, upper: Dense::default(), scales, unsymmetric: None };
        let above = Triangular { inverses: Some(inverses.view()), lower: false, ..factor.lower_triangle() };
        rayon::join(
            || factor.lower_triangle().solve_wide(upper.view_mut(), control),
            || above.transpose().solve_wide(lower.view_mut().transpose_mut(), control),
        );
        subtract(update.view_mut(), lower.view(), upper.view(), control);
        factor.upper = upper;
        factor.unsymmetric = Some(Unsymmetric { lower, inverses, order });
        Ok((factor, update))
    }
}

impl FrontFactor {
    pub fn is_symmetric(&self) -> bool {
        self.unsymmetric.is_none()
    }

    pub fn into_blocks(self) -> impl Iterator<Item = Dense> {
        [self.pivots, self.upper].into_iter().chain(self.unsymmetric.map(|parts| parts.lower))
    }

    fn lower_triangle(&self) -> Triangular<'_> {
        Triangular { body: self.pivots.view(), inverses: None, lower: true, transposed: false }
    }

    fn split<'w>(&self, work: &'w mut [f64]) -> (MatMut<'w, f64>, MatMut<'w, f64>) {
        let size = self.upper.rows + self.upper.columns;
        MatMut::from_column_major_slice_mut(work, size, work.len() / size).split_at_row_mut(self.upper.rows)
    }

    /// `work` has one column for each subdomain. Passes the loads on its pivots to its boundary.
    pub fn forward(&self, work: &mut [f64], scratch: &mut Vec<f64>, control: &Control) {
        let size = self.upper.rows + self.upper.columns;
        if let Some(Unsymmetric { order, .. }) = &self.unsymmetric {
            work.chunks_exact_mut(size).for_each(|column| permute(column, order, &self.scales, scratch));
        }
        let (mut pivots, update) = self.split(work);
        self.lower_triangle().solve(pivots.rb_mut(), scratch, control);
        let lower = self.unsymmetric.as_ref().map_or(self.upper.view().transpose(), |parts| parts.lower.view());
        subtract(update, lower, pivots.rb(), control);
        if self.is_symmetric() {
            work.chunks_exact_mut(size).for_each(|column| scale(column, &self.scales));
        }
    }

    /// Solves for the pivots, once the boundary holds its solution.
    pub fn backward(&self, work: &mut [f64], scratch: &mut Vec<f64>, control: &Control) {
        let (mut pivots, update) = self.split(work);
        subtract(pivots.rb_mut(), self.upper.view(), update.rb(), control);
        let triangle = match &self.unsymmetric {
            Some(parts) => Triangular { inverses: Some(parts.inverses.view()), lower: false, ..self.lower_triangle() },
            None => self.lower_triangle().transpose(),
        };
        triangle.solve(pivots, scratch, control);
    }
}

/// A small matrix on its own, as one front with no boundary.
pub struct DenseSolver(FrontFactor);

impl DenseSolver {
    /// `values` run by columns, and have no zero on the diagonal. A singular matrix gives `None`.
    pub fn new(size: usize, values: Vec<f64>, control: &Control) -> Option<Self> {
        let scales: Vec<_> = values.iter().step_by(size + 1).map(|entry| [entry.abs().sqrt().recip(); 2]).collect();
        let (upper, lower, update) = (Dense::zeros(size, 0), Dense::zeros(0, size), Dense::default());
        let pivots = Dense { rows: size, columns: size, values };
        let front = FrontalMatrix { symmetric: false, pivots, upper, lower, update };
        front.eliminate(&scales, control).ok().map(|(factor, _)| Self(factor))
    }

    pub fn solve(&self, values: &mut [f64]) {
        let (mut scratch, control) = (Vec::new(), Control::default());
        self.0.forward(values, &mut scratch, &control);
        self.0.backward(values, &mut scratch, &control);
    }
}

/// Factorizes one panel, and exchanges the same rows in the other columns and in `order`.
fn pivot_panel(matrix: &mut Dense, start: usize, width: usize, order: &mut [usize]) {
    let height = matrix.rows - start;
    let (mut sources, mut inverse) = (vec![0usize; height], vec![0usize; height]);
    let mut memory = MemBuffer::new(lu_in_place_scratch::<usize, f64>(height, width, Par::Seq, Default::default()));
    let panel = matrix.view_mut().submatrix_mut(start, start, height, width);
    lu_in_place(panel, &mut sources, &mut inverse, Par::Seq, MemStack::new(&mut memory), Default::default());
    let moves: Vec<_> = (start..).zip(sources.iter().map(|row| start + row)).filter(|(to, from)| to != from).collect();
    fn exchange<T: Copy>(values: &mut [T], moves: &[(usize, usize)], held: &mut Vec<T>) {
        held.clear();
        held.extend(moves.iter().map(|&(_, from)| values[from]));
        moves.iter().zip(held).for_each(|(&(to, _), value)| values[to] = *value);
    }
    exchange(order, &moves, &mut Vec::new());
    let mut held = Vec::new();
    let others = matrix.columns_mut().enumerate().filter(|(column, _)| !(start..start + width).contains(column));
    others.for_each(|(_, column)| exchange(column, &moves, &mut held));
}

fn check_pivots(block: MatRef<f64>, start: usize, scale: impl Fn(usize) -> f64) -> Result<(), usize> {
    let is_sound = |&i: &usize| (SMALLEST_PIVOT..f64::INFINITY).contains(&(block[(i, i)] * scale(start + i)).abs());
    (0..block.nrows()).find(|i| !is_sound(i)).map_or(Ok(()), |i| Err(start + i))
}

/// Replaces a block by the inverse of its unit lower triangle.
fn invert_lower(mut block: MatMut<f64>) {
    let mut inverse = Dense::zeros(block.nrows(), block.nrows());
    invert_unit_lower_triangular(inverse.view_mut(), block.rb(), Par::Seq);
    inverse.values.iter_mut().step_by(block.nrows() + 1).for_each(|entry| *entry = 1.0);
    block.copy_from(inverse.view());
}

fn scale(column: &mut [f64], scales: &[f64]) {
    column.iter_mut().zip(scales).for_each(|(value, scale)| *value *= scale);
}

fn permute(column: &mut [f64], order: &[usize], scales: &[f64], scratch: &mut Vec<f64>) {
    scratch.resize(scratch.len().max(order.len()), 0.0);
    scratch[..order.len()].copy_from_slice(&column[..order.len()]);
    column.iter_mut().zip(order).zip(scales).for_each(|((value, &row), scale)| *value = scratch[row] * scale);
}
