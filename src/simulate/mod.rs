//! The pipeline from a case to its files.

mod estimate;
mod growing;
#[cfg(test)]
mod manufactured;
mod output;
mod passes;
mod solve;

use std::{path::Path, time::Instant};

pub use estimate::{Size, disk};
use growing::FixedCells;
use solve::{Solve, checked_mesh, early_warnings};

use crate::{
    adapt::{self, Features},
    case::Case,
    control::Control,
    failure::Failure,
    fem::{self, Space},
    growth,
    mesh::{Grid, TensorGrid},
    model::{AnyModel, Edges, GridPlan, MeshPlan, Model, Transient},
    report::Summary,
};

/// Estimates a case's size without building its mesh. Call it before `inspect` or `run`.
pub fn size(case: &Case) -> Size {
    match &case.model {
        AnyModel::Plane(model) => estimate::size(case, model),
        AnyModel::Solid(model) => estimate::size(case, model),
    }
}

/// Builds the mesh and makes the checks that need it. Gives all the warnings that are known before solving.
pub fn inspect(case: &Case, control: &Control) -> Result<Vec<String>, Failure> {
    match &case.model {
        AnyModel::Plane(model) => inspect_model(case, model, control),
        AnyModel::Solid(model) => inspect_model(case, model, control),
    }
}

/// Solves a case on the current rayon pool, and writes its files into `folder` if there is one.
pub fn run(case: &Case, folder: Option<&Path>, control: &Control) -> Result<Summary, Failure> {
    match &case.model {
        AnyModel::Plane(model) => run_model(case, model, folder, control),
        AnyModel::Solid(model) => run_model(case, model, folder, control),
    }
}

/// A given mesh before it is split, and the edges that split it.
fn given_grid<const D: usize>(model: &Model<D>, GridPlan { cells, refine }: &GridPlan<D>) -> (Grid<D>, Edges<D>) {
    let grid = TensorGrid::new(&model.size, *cells, &refine.bounds, refine.growth);
    let edges = Edges::of(model, grid.shape());
    (Grid::Tensor(grid), edges)
}

fn inspect_model<const D: usize>(case: &Case, model: &Model<D>, control: &Control) -> Result<Vec<String>, Failure> {
    let (grid, edges, unresolved) = match &model.mesh {
        MeshPlan::Given(plan) => {
            let (grid, edges) = given_grid(model, plan);
            (grid, edges, Vec::new())
        }
        MeshPlan::Chosen(choice) => {
            let edges = adapt::edges(model);
            let start = adapt::first_mesh(&Features::new(model, &edges), choice, choice.max_unknowns);
            (start.forest.halved().into(), edges, start.unresolved)
        }
    };
    let mesh = checked_mesh(model, grid, &edges, control)?;
    Ok([early_warnings(case, &Space::new(model, &mesh, control)?, &edges), unresolved].concat())
}

fn run_model<const D: usize>(
    case: &Case,
    model: &Model<D>,
    folder: Option<&Path>,
    control: &Control,
) -> Result<Summary, Failure> {
    let start = Instant::now();
    let solved = match &model.mesh {
        MeshPlan::Given(plan) => {
            control.reserve(size(case).memory.bytes())?;
            let (grid, edges) = given_grid(model, plan);
            let mesh = checked_mesh(model, grid, &edges, control)?;
            let space = Space::new(model, &mesh, control)?;
            let warnings = early_warnings(case, &space, &edges);
            let solve = Solve { case, timeline: &model.time, folder, warnings, start, control };
            if const { D == 2 } && model.grows() {
                let mut cells = FixedCells { grid: mesh.grid.clone(), edges: &edges, control };
                let tolerance = model.transient().map_or(Transient::TOLERANCE, |it| it.tolerance);
                let (mut solved, last) = solve.grow(model, &mut cells, growth::stride(tolerance), &mut |_, _, _| ())?;
                let (all, space) = (&mut solved.report.summary.warnings, Space::new(&last.model, &last.mesh, control)?);
                let further =
                    Vec::from_iter(fem::warnings::all(&space, &edges).into_iter().filter(|it| !all.contains(it)));
                all.extend(further);
                solved
            } else {
                solve.run(&space, &solve::assemble(&space, control)?, &mut |_, _| ())?
            }
        }
        MeshPlan::Chosen(choice) => passes::run(case, model, choice, folder, control)?,
    };
    let summary = solved.finish(model, folder, control)?;
    control.advance_to(1.0);
    Ok(summary)
}

#[cfg(test)]
pub fn given_mesh<const D: usize>(model: &Model<D>) -> crate::mesh::SplitMesh<D> {
    let MeshPlan::Given(plan) = &model.mesh else { panic!("the case gives its cells") };
    let (grid, edges) = given_grid(model, plan);
    solve::split_mesh(model, grid, &edges, &Control::default()).unwrap()
}
