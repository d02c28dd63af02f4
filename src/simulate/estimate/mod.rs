//! What a case would take, found before anything is allocated for it.

pub mod disk;
pub mod memory;
mod need;

pub use need::Need;

use crate::{
    adapt::{self, Features},
    case::Case,
    geometry::{Shape, Vector},
    mesh::TensorGrid,
    model::{Edges, GridPlan, MeshPlan, Model, Timeline, Well},
};

/// Beyond this count of cells along an axis, no machine holds the case, and the cracks' share is not worth finding.
const MOST_CELLS_PER_AXIS: usize = 10_000_000;

/// On a chosen mesh, that of its first pass.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub unknowns: u64,
    pub memory: Need,
    /// For the result files.
    pub disk: Need,
    /// On a chosen mesh: the case's limit on the unknowns, and the memory that so many take.
    pub most: Option<[u64; 2]>,
}

/// How large a given mesh would be.
struct MeshCounts<const D: usize> {
    shape: [usize; D],
    /// The cells outside the box that a graded mesh refines.
    graded_cells: f64,
    /// The surrogate faces of all cracks, and of those that slip.
    crack_faces: f64,
    slipping_faces: f64,
    /// Those of the edges of regions.
    edge_faces: f64,
    /// The bores' patches, counted in faces that take as much.
    bore_faces: f64,
}

impl<const D: usize> MeshCounts<D> {
    fn new(model: &Model<D>, GridPlan { cells: even, refine }: &GridPlan<D>) -> Self {
        let shape = TensorGrid::planned_shape(&model.size, *even, &refine.bounds, refine.growth);
        let graded_cells = product(shape, 0.0) - product(*even, 0.0);
        let mut counts =
            Self { shape, graded_cells, crack_faces: 0.0, slipping_faces: 0.0, edge_faces: 0.0, bore_faces: 0.0 };
        if shape.iter().all(|&count| count <= MOST_CELLS_PER_AXIS) {
            let grid = TensorGrid::new(&model.size, *even, &refine.bounds, refine.growth);
            let faces = |shape: &Shape<D>| shape.facets().map(|facet| grid.count_links_through(facet)).sum::<f64>();
            for crack in &model.cracks {
                let own = faces(&crack.shape);
                counts.crack_faces += own;
                counts.slipping_faces += if crack.law.is_nonlinear() { own } else { 0.0 };
            }
            counts.edge_faces = Edges::of(model, shape).shapes.iter().map(faces).sum();
            counts.bore_faces = model.wells.iter().map(|well| bore_faces(well, &grid)).sum();
        }
        counts
    }

    fn cells(&self) -> f64 {
        product(self.shape, 0.0)
    }

    fn faces(&self) -> f64 {
        (self.crack_faces + self.edge_faces).min(self.cells() * D as f64)
    }

    fn nodes(&self) -> f64 {
        product(self.shape, 1.0) + self.faces()
    }
}

/// A bore joins the cells around each part of its path. At a point only one that is held at a pressure needs a patch.
fn bore_faces<const D: usize>(well: &Well<D>, grid: &TensorGrid<D>) -> f64 {
    let Some(bore) = well.bore() else { return 0.0 };
    if D == 2 {
        return if well.control.pressure.is_some() { 7.0 } else { 0.0 };
    }
    let cells = |[from, to]: [Vector<D>; 2]| {
        (to - from).component_div(&grid.size(grid.locate(&(0.5 * (from + to))))).abs().sum()
    };
    1.2 * bore.path.segments().map(cells).sum::<f64>()
}

fn product<const D: usize>(counts: [usize; D], more: f64) -> f64 {
    counts.iter().map(|&count| count as f64 + more).product()
}

fn outputs<const D: usize>(model: &Model<D>) -> f64 {
    match &model.time {
        Timeline::Steady => 1.0,
        Timeline::Transient(transient) => transient.outputs.len() as f64,
    }
}

pub fn size<const D: usize>(case: &Case, model: &Model<D>) -> Size {
    let (unknowns, memory, [cells, nodes, crack_faces], most) = match &model.mesh {
        MeshPlan::Given(plan) => {
            let counts = MeshCounts::new(model, plan);
            let memory = memory::of_given(model, &counts, case);
            (memory::unknowns(model, &counts), memory, [counts.cells(), counts.nodes(), counts.crack_faces], None)
        }
        MeshPlan::Chosen(choice) => {
            let edges = adapt::edges(model);
            let start = adapt::first_mesh(&Features::new(model, &edges), choice, choice.max_unknowns);
            let unknowns = adapt::expected_unknowns(&start.forest).min(choice.max_unknowns);
            let most = [choice.max_unknowns as u64, memory::of_pass(model, choice.max_unknowns).bytes()];
            let nodes = unknowns as f64 / (D + 1) as f64;
            // A tree is finest along its cracks, where about a twentieth of its cells then lie.
            let crack_faces = if model.cracks.is_empty() { 0.0 } else { nodes / 20.0 };
            (unknowns as f64, memory::of_pass(model, unknowns), [nodes, nodes, crack_faces], Some(most))
        }
    };
    let points = disk::Points { cells, nodes, on_cracks: disk::points_on_cracks(model, crack_faces) };
    let input_bytes = case.json.len() + case.data_files.iter().map(|file| file.1.size() as usize).sum::<usize>();
    Size { unknowns: unknowns as u64, memory, disk: disk::of_files(model, points, input_bytes), most }
}
