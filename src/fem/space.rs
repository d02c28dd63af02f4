//! The finite element space: a split mesh with an element in each cell.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    bulk::Bulk,
    element::Element,
    fields::{Fields, Jet},
};
use crate::{
    control::Control,
    failure::Failure,
    geometry::Vector,
    mesh::{Grid, SplitMesh},
    model::{Model, Region},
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
            let element = Element { size: grid.size(cell), rock: model.rock_at(&grid.centre(cell)), has_bubble };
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

    pub fn element(&self, cell: usize) -> &Element<D> {
        &self.bulk.elements[self.kinds[cell] as usize]
    }

    pub fn has_one_rock(&self) -> bool {
        self.bulk.elements.iter().all(|element| element.rock == self.bulk.elements[0].rock)
    }

    pub fn unknowns_of(&self, cell: usize) -> impl Iterator<Item = u32> + use<'a, D> {
        self.mesh.nodes_of(cell).iter().flat_map(|&node| (0..=D).map(move |field| unknown::<D>(node, field)))
    }

    /// The place of a position in a cell's own coordinates.
    pub fn place(&self, cell: usize, position: &Vector<D>) -> Vector<D> {
        (position - self.mesh.grid.low_corner(cell)).component_div(&self.element(cell).size)
    }

    /// A cell's solution at a place in it or beyond it.
    pub fn jet(&self, values: &[f64], cell: usize, place: &Vector<D>) -> Jet<D> {
        let nodes = self.mesh.nodes_of(cell);
        self.element(cell).jet(|corner| Fields::at_node(values, nodes[corner] as usize), place)
    }
}

/// The cells that a region takes: those whose centre it holds.
pub fn cells_of<const D: usize>(grid: &Grid<D>, region: &Region<D>) -> impl Iterator<Item = usize> {
    grid.cells_in(region.shape.bounds()).filter(|&cell| region.shape.contains(&grid.centre(cell)))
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
