//! The blocks into which the cracks cut the rock.

use std::collections::BTreeSet;

use crate::{
    disjoint_sets::DisjointSets,
    geometry::{Foot, Vector},
    mesh::{SplitMesh, SurrogateFace},
    model::Model,
    wording::{coordinates, named},
};

/// How many errors of one kind are listed: a dense network may cut hundreds of blocks loose.
pub const MOST_ERRORS: usize = 5;

/// Sets of cells that no crack parts.
pub struct RockBlocks<'a, const D: usize> {
    pub mesh: &'a SplitMesh<D>,
    pub count: usize,
    of_cell: Vec<u32>,
}

impl<'a, const D: usize> RockBlocks<'a, D> {
    pub fn new(mesh: &'a SplitMesh<D>) -> Self {
        let mut cells = DisjointSets::new(mesh.grid.cell_count());
        let mut surrogate = mesh.faces.iter().filter(|face| !face.crossings.is_empty()).peekable();
        for [lower, upper] in mesh.grid.inner_faces() {
            if surrogate.next_if(|face| face.cells == [lower, upper]).is_none() {
                cells.join(lower, upper);
            }
        }
        assert!(surrogate.next().is_none(), "the surrogate's faces are in the grid's order");
        let (mut of_cell, mut count) = (Vec::with_capacity(mesh.grid.cell_count()), 0);
        for cell in 0..mesh.grid.cell_count() {
            let first = cells.find(cell);
            of_cell.push(if first == cell { count as u32 } else { of_cell[first] });
            count += usize::from(first == cell);
        }
        Self { mesh, count, of_cell }
    }

    pub fn of(&self, cell: usize) -> usize {
        self.of_cell[cell] as usize
    }

    /// Where a crack lies at each vertex of a face.
    pub fn feet(&self, model: &Model<D>, face: &SurrogateFace<D>, crack: usize) -> impl Iterator<Item = Foot<D>> {
        face.vertices(&self.mesh.grid)
            .map(move |vertex| model.cracks[crack].shape.closest(&self.mesh.projection(vertex)))
    }

    /// For a message about some blocks: the pointer of a crack on their edge, and where they are.
    /// None if they are the whole domain.
    pub fn describe(&self, model: &Model<D>, is_member: impl Fn(usize) -> bool) -> Option<(String, String)> {
        let is_edge = |face: &&SurrogateFace<D>| is_member(self.of(face.cells[0])) != is_member(self.of(face.cells[1]));
        let crossings = self.mesh.faces.iter().filter(is_edge).flat_map(|face| &face.crossings);
        let cracks: BTreeSet<usize> = crossings.map(|crossing| crossing.crack).collect();
        let pointer = model.cracks[*cracks.first()?].pointer.clone();
        let names = named("crack", cracks.iter().map(|&crack| &model.cracks[crack].name))?;

        let grid = &self.mesh.grid;
        let centres = || (0..grid.cell_count()).filter(|&cell| is_member(self.of(cell))).map(|cell| grid.centre(cell));
        let middle = centres().sum::<Vector<D>>() / centres().count() as f64;
        let inside = centres().min_by(|a, b| (a - middle).norm().total_cmp(&(b - middle).norm()))?;
        let place = coordinates(&(inside + model.origin), grid.size_near(&inside).min());
        Some((pointer, format!("around {place}, bounded by {names},")))
    }
}
