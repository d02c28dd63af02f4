//! A face of the surrogate interface: the staircase of cell faces that stands in for a crack or an edge.

use super::grid::Grid;
use crate::geometry::Vector;

/// A face is surrogate if a crack or an edge crosses its *link*, the segment between its two cells' centres. Between cells
/// of two levels, it is the finer one's.
#[derive(Clone, Debug)]
pub struct SurrogateFace<const D: usize> {
    pub axis: usize,
    /// The lower and the upper cell along `axis`.
    pub cells: [usize; 2],
    /// Only between cells of two levels.
    pub coarser: Option<CoarserSide>,
    /// In order from the lower cell to the upper. A crack that folds may stand here more than once. In a finished mesh
    /// only the true cracks are left, so a face that stands for an edge alone has none.
    pub crossings: Vec<Crossing<D>>,
    pub beds: Vec<ThinBed<D>>,
}

/// The larger of a face's two cells.
#[derive(Clone, Copy, Debug)]
pub struct CoarserSide {
    /// 0 if it is the lower cell, and 1 if the upper.
    pub side: usize,
    /// Its one corner that lies on the face.
    pub corner: usize,
}

/// Rock that a link passes through between an edge and another edge or a crack, and that neither of its cells has.
#[derive(Clone, Copy, Debug)]
pub struct ThinBed<const D: usize> {
    /// A point in it.
    pub position: Vector<D>,
    pub normal: Vector<D>,
    pub thickness: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Crossing<const D: usize> {
    pub crack: usize,
    /// Whether the crack's normal points to the upper cell.
    pub upward: bool,
    /// Where on the link: 0 at the lower centre, 1 at the upper.
    pub fraction: f64,
    /// The crack's unit normal there.
    pub normal: Vector<D>,
}

impl<const D: usize> SurrogateFace<D> {
    pub fn new(grid: &Grid<D>, axis: usize, cells: [usize; 2], crossings: Vec<Crossing<D>>) -> Self {
        let side = (0..2).find(|&side| grid.level(cells[side]) < grid.level(cells[1 - side]));
        let coarser = side.map(|side| {
            let offset = grid.centre(cells[1 - side]) - grid.centre(cells[side]);
            CoarserSide { side, corner: (0..D).map(|axis| usize::from(offset[axis] > 0.0) << axis).sum() }
        });
        Self { axis, cells, coarser, crossings, beds: Vec::new() }
    }

    /// Its cells on the minus and the plus side of a crack that crosses it.
    pub fn cells_by_side(&self, crack: usize) -> [usize; 2] {
        let is_upward = self.crossings.iter().any(|crossing| crossing.crack == crack && crossing.upward);
        if is_upward { self.cells } else { [self.cells[1], self.cells[0]] }
    }

    /// A side whose cell has all of this face as its own: 1, unless that is the coarser.
    pub fn finer_side(&self) -> usize {
        self.coarser.map_or(1, |coarser| 1 - coarser.side)
    }

    /// The share of one cell's own face that it covers.
    pub fn share_of(&self, side: usize) -> f64 {
        if self.coarser.is_some_and(|coarser| coarser.side == side) { 0.5_f64.powi(D as i32 - 1) } else { 1.0 }
    }

    /// Its 2^(D−1) grid vertices, in the order of the cells' corners.
    pub fn vertices(&self, grid: &Grid<D>) -> impl Iterator<Item = usize> {
        let side = self.finer_side();
        let corners = (0..1 << D).filter(move |corner| corner >> self.axis & 1 != side);
        corners.map(move |corner| grid.corner_vertex(self.cells[side], corner))
    }

    /// Where one of its crossings lies.
    pub fn crossing_point(&self, grid: &Grid<D>, crossing: &Crossing<D>) -> Vector<D> {
        let [lower, upper] = self.cells.map(|cell| grid.nudged_centre(cell));
        lower.lerp(&upper, crossing.fraction)
    }

    /// Whether one crack alone crosses the link back and forth, never turning by as much as a fold does.
    pub(super) fn is_grazed(&self) -> bool {
        let weaves = |pair: &[Crossing<D>]| {
            pair[0].crack == pair[1].crack && pair[0].upward != pair[1].upward && !pair[0].folds_into(&pair[1])
        };
        self.crossings.len() > 1 && self.crossings.windows(2).all(weaves)
    }
}

impl<const D: usize> Crossing<D> {
    /// 1 if the crack's plus side is the upper cell, else −1.
    pub fn orientation(&self) -> f64 {
        if self.upward { 1.0 } else { -1.0 }
    }

    /// Whether a crack turns by over 123° between two crossings: clearly more than the right angle of a box's corner.
    pub(super) fn folds_into(&self, other: &Self) -> bool {
        self.normal.dot(&other.normal) < -0.55
    }
}
