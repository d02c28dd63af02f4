//! The plain grid that stands in for a tree, since Eclipse's cells lie in rows and columns.

use std::ops::Range;

use crate::{export::grid::ResultGrid, multi_index::indices};

/// A restart file takes about 70 bytes for each cell and output time in 2D.
const MOST_CELLS: usize = 160_000;
/// No column is halved to less than this share of the domain, which single precision still holds to three digits.
const NARROWEST: f64 = 2e-4;

/// A given mesh itself. Of a tree, the roots, with their columns and rows halved wherever the leaves in them are finer.
pub struct PlainGrid {
    /// Rising, along each axis. Each is one at which a cell of the mesh ends.
    pub lines: Vec<Vec<f64>>,
}

impl PlainGrid {
    pub fn new(grid: &ResultGrid) -> Self {
        let mut lines = grid.lines().to_vec();
        let ends: Vec<_> = (0..lines.len()).map(|axis| grid.cell_ends(axis)).collect();
        let count = |lines: &[Vec<f64>]| lines.iter().map(|line| line.len() - 1).product::<usize>();
        loop {
            let before = count(&lines);
            for (axis, ends) in ends.iter().enumerate() {
                let finer = halved(&lines[axis], ends);
                if count(&lines) / (lines[axis].len() - 1) * (finer.len() - 1) <= MOST_CELLS {
                    lines[axis] = finer;
                }
            }
            if count(&lines) == before {
                return Self { lines };
            }
        }
    }

    pub fn shape(&self) -> [usize; 3] {
        std::array::from_fn(|axis| self.lines.get(axis).map_or(1, |line| line.len() - 1))
    }

    /// Eclipse's number of the cell at an index. Its layers start at the top.
    pub fn number(&self, [i, j, k]: [usize; 3]) -> usize {
        let [nx, ny, nz] = self.shape();
        i + nx * (j + ny * (nz - 1 - k))
    }

    /// The index of each cell that a box reaches into. Along an axis on which it is flat, that is each cell that it touches.
    pub fn cells_in(&self, [low, high]: [[f64; 3]; 2]) -> impl Iterator<Item = [usize; 3]> + use<> {
        let range = |axis: usize| -> Range<usize> {
            let Some(line) = self.lines.get(axis) else { return 0..1 };
            let after = line.partition_point(|&end| end <= low[axis]);
            let before = line.partition_point(|&end| end < high[axis]);
            after.min(before).saturating_sub(1)..after.max(before).min(line.len() - 1)
        };
        indices(std::array::from_fn(range))
    }
}

/// Adds the middle of each interval that holds some of `ends`. That is one of them, since leaves come from halving.
fn halved(line: &[f64], ends: &[f64]) -> Vec<f64> {
    let (mut finer, narrowest) = (vec![line[0]], NARROWEST * (line[line.len() - 1] - line[0]));
    for &[low, high] in line.array_windows() {
        let inside = ends.iter().skip(ends.partition_point(|&end| end <= low)).take_while(|&&end| end < high);
        let off_middle = |end: &f64| (end - low.midpoint(high)).abs();
        let middle = inside.min_by(|a, b| off_middle(a).total_cmp(&off_middle(b)));
        finer.extend(middle.filter(|_| high - low >= 2.0 * narrowest));
        finer.push(high);
    }
    finer
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_and_rows_are_halved_only_where_the_leaves_are_finer() {
        let grid = ResultGrid::new(&[vec![0.0, 4.0], vec![0.0, 8.0]], &[1, 2, 2, 2, 2, 1, 1]).unwrap();
        let plain = PlainGrid::new(&grid);
        assert_eq!(plain.lines, [[0.0, 2.0, 3.0, 4.0], [0.0, 2.0, 4.0, 8.0]]);
        assert_eq!(Vec::from_iter(plain.cells_in(grid.bounds(0))), [[0, 0, 0], [0, 1, 0]]);
        assert_eq!(Vec::from_iter(plain.cells_in(grid.face([0, 3]).1)), [[0, 1, 0], [1, 1, 0]]);
    }

    #[test]
    fn the_count_of_cells_is_bounded() {
        let grid = ResultGrid::new(&[vec![0.0, 1.0], vec![0.0, 1.0]], &vec![9; 512 * 512]).unwrap();
        assert_eq!(PlainGrid::new(&grid).shape(), [512, 256, 1]);
    }
}
