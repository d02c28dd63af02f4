//! The blocks into which the cracks cut the rock.

use std::collections::BTreeSet;

use crate::{
    disjoint_sets::DisjointSets,
    geometry::{Bounds, Foot, Vector},
    mesh::{Face, SplitMesh},
    model::Model,
};

/// Sets of cells that no surrogate face parts. Two blocks share no node.
pub struct Blocks<'a, const D: usize> {
    pub mesh: &'a SplitMesh<D>,
    pub count: usize,
    of_cell: Vec<u32>,
}

impl<'a, const D: usize> Blocks<'a, D> {
    /// Joins whole runs of cells along x, which are far fewer than the cells.
    pub fn new(mesh: &'a SplitMesh<D>) -> Self {
        let (shape, cells) = (mesh.grid.shape(), mesh.grid.cell_count());
        // Bit `axis` is set if a face or a side parts a cell from the one below it along that axis.
        let mut parted = vec![0_u8; cells];
        for face in &mesh.faces {
            parted[face.cells[1]] |= 1 << face.axis;
        }
        for axis in 0..D {
            mesh.grid.cells_in(&side(mesh, axis, 0)).for_each(|cell| parted[cell] |= 1 << axis);
        }
        let strides: [usize; D] = std::array::from_fn(|axis| shape[..axis].iter().product());
        let (mut runs, mut of_cell) = (DisjointSets::new(0), Vec::with_capacity(cells));
        let mut last_joined = [(0, 0); D];
        for (cell, parted) in parted.into_iter().enumerate() {
            let run = if parted & 1 == 1 { runs.add() as u32 } else { of_cell[cell - 1] };
            of_cell.push(run);
            for axis in (1..D).filter(|axis| parted >> axis & 1 == 0) {
                let pair = (run, of_cell[cell - strides[axis]]);
                if std::mem::replace(&mut last_joined[axis], pair) != pair {
                    runs.join(pair.0 as usize, pair.1 as usize);
                }
            }
        }
        let (mut numbers, mut count) = (runs.labels(), 0);
        for run in 0..numbers.len() {
            let is_first = numbers[run] == run;
            numbers[run] = if is_first { count } else { numbers[numbers[run]] };
            count += usize::from(is_first);
        }
        of_cell.iter_mut().for_each(|run| *run = numbers[*run as usize] as u32);
        Self { mesh, count, of_cell }
    }

    pub fn of(&self, cell: usize) -> usize {
        self.of_cell[cell] as usize
    }

    /// Where a crack lies at each vertex of a face.
    pub fn feet(&self, model: &Model<D>, face: &Face, crack: usize) -> impl Iterator<Item = Foot<D>> {
        let landing = |vertex: usize| self.mesh.grid.position(vertex) + self.mesh.full_gap(vertex);
        face.vertices(&self.mesh.grid).map(move |vertex| model.cracks[crack].shape.closest(&landing(vertex)))
    }

    /// For a message about some blocks: the pointer of a crack on their edge, and where they are.
    /// None if they are the whole domain.
    pub fn describe(&self, model: &Model<D>, is_member: impl Fn(usize) -> bool) -> Option<(String, String)> {
        let is_edge = |face: &&Face| is_member(self.of(face.cells[0])) != is_member(self.of(face.cells[1]));
        let crossings = self.mesh.faces.iter().filter(is_edge).flat_map(|face| &face.crossings);
        let cracks: BTreeSet<usize> = crossings.map(|crossing| crossing.crack).collect();
        let pointer = model.cracks[*cracks.first()?].pointer.clone();
        let mut names: Vec<_> =
            cracks.iter().take(6).map(|&crack| format!("\"{}\"", model.cracks[crack].name)).collect();
        if cracks.len() > names.len() {
            names.push(format!("{} more", cracks.len() - names.len()));
        }

        let grid = &self.mesh.grid;
        let centres = || (0..grid.cell_count()).filter(|&cell| is_member(self.of(cell))).map(|cell| grid.centre(cell));
        let middle = centres().sum::<Vector<D>>() / centres().count() as f64;
        let inside = centres().min_by(|a, b| (a - middle).norm().total_cmp(&(b - middle).norm()))?;
        let decimals = (1.0 - grid.size(grid.locate(&inside)).min().log10()).ceil().max(0.0) as usize;
        let place = coordinates(&(inside + model.origin), decimals);
        let noun = if cracks.len() == 1 { "crack" } else { "cracks" };
        Some((pointer, format!("around {place}, bounded by {noun} {},", names.join(", "))))
    }
}

/// The lower (0) or upper (1) side of the domain along an axis.
pub fn side<const D: usize>(mesh: &SplitMesh<D>, axis: usize, end: usize) -> Bounds<D> {
    let mut side = mesh.grid.domain();
    let level = [side.min[axis], side.max[axis]][end];
    (side.min[axis], side.max[axis]) = (level, level);
    side
}

pub fn coordinates<const D: usize>(vector: &Vector<D>, decimals: usize) -> String {
    format!("({})", vector.iter().map(|value| format!("{value:.decimals$}")).collect::<Vec<_>>().join(", "))
}
