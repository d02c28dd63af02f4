//! The finite element space: a split mesh with an element in each cell.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    bulk::Bulk,
    element::{Element, shape},
    fields::{Fields, Jet},
};
use crate::{
    control::Control,
    failure::Failure,
    geometry::Vector,
    mesh::{Cut, Grid, RockEdges, SplitMesh, Surroundings},
    model::{CrackLaw, Edges, Model},
};

pub struct Space<'a, const D: usize> {
    pub model: &'a Model<D>,
    pub mesh: &'a SplitMesh<D>,
    pub bulk: Arc<Bulk<D>>,
    /// Each cell's index into the bulk's elements.
    pub kinds: Vec<u32>,
}

impl<'a, const D: usize> Space<'a, D> {
    /// Each cell takes the rock at its centre.
    pub fn new(model: &'a Model<D>, mesh: &'a SplitMesh<D>, control: &Control) -> Result<Self, Failure> {
        let grid = &mesh.grid;
        let has_bubble = model.method.enforcement.is_some();
        let mut elements: Vec<Element<D>> = Vec::new();
        let mut known = FxHashMap::default();
        let mut kinds: Vec<u32> = Vec::with_capacity(grid.cell_count());
        for cell in 0..grid.cell_count() {
            control.check()?;
            let mut rock = model.rock_at(&rock_point(model, grid, cell));
            // A reservoir's load has the coefficient in it.
            rock.biot = if model.reservoir.is_some() { 1.0 } else { rock.biot };
            let element = Element { size: grid.size(cell), rock, has_bubble };
            let repeated = kinds.last().copied().filter(|&kind| elements[kind as usize] == element);
            kinds.push(repeated.unwrap_or_else(|| {
                *known.entry(bits(&element)).or_insert_with(|| {
                    elements.push(element);
                    elements.len() as u32 - 1
                })
            }));
        }
        Ok(Self { model, mesh, bulk: Arc::new(Bulk::new(elements)), kinds })
    }

    /// The count of the unknowns at nodes. Those of conduits and of the strong scheme follow them.
    pub fn nodal_unknowns(&self) -> usize {
        self.mesh.node_count() * (D + 1)
    }

    /// The changes in a reservoir's cells, which follow the unknowns in a solution. Empty without one.
    pub fn reservoir_changes<'v>(&self, values: &'v [f64]) -> &'v [f64] {
        if self.model.reservoir.is_some() { &values[self.nodal_unknowns()..] } else { &[] }
    }

    pub fn element(&self, cell: usize) -> &Element<D> {
        &self.bulk.elements[self.kinds[cell] as usize]
    }

    pub fn rock_point(&self, cell: usize) -> Vector<D> {
        rock_point(self.model, &self.mesh.grid, cell)
    }

    /// The region that holds a cell's pressure.
    pub fn held_region(&self, cell: usize) -> Option<usize> {
        self.model.held_region_at(&self.rock_point(cell))
    }

    /// The cell to read a position from: the nearest on its own side of the true cracks and edges. On a crack that is the
    /// plus side. On an edge it is the side whose pressure the other follows: a held one, or the more permeable.
    /// None if cracks or edges hide the position from every centre nearby.
    pub fn cell_at(&self, position: &Vector<D>) -> Option<usize> {
        self.cell_among(&self.mesh.surroundings(position), position)
    }

    /// The cell that holds a position, unless a crack or an edge nearby makes another the one to read it from.
    pub fn cell_for(&self, position: &Vector<D>) -> usize {
        let own = self.mesh.grid.locate(position);
        self.mesh.touches_surrogate(own).then(|| self.cell_at(position)).flatten().unwrap_or(own)
    }

    /// As [`Self::cell_at`], with the surroundings of a point in the same cell.
    pub fn cell_among(&self, around: &Surroundings<'_, D>, position: &Vector<D>) -> Option<usize> {
        let rank = |point: &Vector<D>| (self.model.held_region_at(point), self.model.rock_at(point).mobility.max());
        let point = around
            .offset_points(position)
            .into_iter()
            .reduce(|one, next| if rank(&next) > rank(&one) { next } else { one })?;
        let is_alike = |cell| around.has_edges() && !self.model.differs(&point, &self.rock_point(cell));
        around
            .nearest_visible(&point, |cell| around.no_edge_hides(&point, cell))
            .or_else(|| around.nearest_visible(&point, is_alike))
    }

    pub fn has_one_rock(&self) -> bool {
        self.bulk.elements.iter().all(|element| element.rock == self.bulk.elements[0].rock)
    }

    /// For each node, a kind of cell that has its rock. None if unlike rocks share a node.
    pub fn node_kinds(&self) -> Option<Vec<u32>> {
        if self.has_one_rock() {
            return Some(vec![0; self.mesh.node_count()]);
        }
        let rock = |kind: u32| &self.bulk.elements[kind as usize].rock;
        let mut kinds = vec![None; self.mesh.node_count()];
        for (nodes, &kind) in self.mesh.corners.chunks_exact(1 << D).zip(&self.kinds) {
            let mut firsts = nodes.iter().map(|&node| *kinds[node as usize].get_or_insert(kind));
            if firsts.any(|first| first != kind && rock(first) != rock(kind)) {
                return None;
            }
        }
        for (node, parents) in self.mesh.hanging.iter() {
            kinds[node] = kinds[node].or(kinds[parents[0] as usize]);
        }
        kinds.into_iter().collect()
    }

    pub fn unknowns_of(&self, cell: usize) -> impl Iterator<Item = u32> + use<'a, D> {
        self.mesh.nodes_of(cell).iter().flat_map(|&node| (0..=D).map(move |field| unknown::<D>(node, field)))
    }

    /// The place of a position in a cell's own coordinates.
    pub fn place(&self, cell: usize, position: &Vector<D>) -> Vector<D> {
        (position - self.mesh.grid.low_corner(cell)).component_div(&self.element(cell).size)
    }

    /// A cell's multilinear fields at a place in it or beyond it.
    pub fn value(&self, values: &[f64], cell: usize, place: &Vector<D>) -> Fields<D> {
        let nodes = self.mesh.nodes_of(cell).iter().enumerate();
        nodes.map(|(corner, &node)| Fields::at_node(values, node as usize) * shape(corner, place)).sum()
    }

    /// A cell's solution at a place in it or beyond it.
    pub fn jet(&self, values: &[f64], cell: usize, place: &Vector<D>) -> Jet<D> {
        let nodes = self.mesh.nodes_of(cell);
        self.element(cell).jet(|corner| Fields::at_node(values, nodes[corner] as usize), place)
    }
}

/// The point whose rock a cell takes. In the default scheme it is where the cell's links end, so that the surrogate parts
/// exactly the cells that differ.
pub fn rock_point<const D: usize>(model: &Model<D>, grid: &Grid<D>, cell: usize) -> Vector<D> {
    if model.method.enforcement.is_none() { grid.nudged_centre(cell) } else { grid.centre(cell) }
}

/// A grid, split along a model's cracks and its edges.
pub fn split_mesh<const D: usize>(
    model: &Model<D>,
    grid: Grid<D>,
    edges: &Edges<D>,
    control: &Control,
) -> Result<SplitMesh<D>, Failure> {
    // The published schemes keep the paper's surrogate, and a longer conduit would carry too much. Friction and
    // dashpots act on the singular stress in the last cell, and lose accuracy by its long gap.
    let lengthen =
        |law: &CrackLaw| model.method.enforcement.is_none() && !(law.is_conduit() || law.slips() || law.has_dashpots());
    let cuts: Vec<_> =
        model.cracks.iter().map(|crack| Cut { shape: &crack.shape, lengthen: lengthen(&crack.law) }).collect();
    let rock =
        RockEdges { shapes: &edges.shapes, owners: &edges.regions, differs: &|one, other| model.differs(one, other) };
    SplitMesh::new(grid, &cuts, &rock, control)
}

/// The number of a node's field, the pressure being field `D`.
pub fn unknown<const D: usize>(node: u32, field: usize) -> u32 {
    node * (D as u32 + 1) + field as u32
}

fn bits<const D: usize>(element: &Element<D>) -> ([u64; 4], [[u64; D]; 2]) {
    let rock = &element.rock;
    (
        [rock.shear_modulus, rock.lame, rock.biot, rock.compressibility].map(f64::to_bits),
        [element.size, rock.mobility].map(|vector| std::array::from_fn(|axis| vector[axis].to_bits())),
    )
}
